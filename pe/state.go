package pe

import (
	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// An ambition says how many distinctions an attempt keeps. When a budget runs
// out, the next attempt has the next one.
type ambition uint8

const (
	exact   ambition = iota // a place gets code for all that is known there
	joined                  // the paths that meet at one place share its code
	blended                 // even if they have built data with different keys
	coarse                  // and known data is generalized like any other
)

// A specializer works on one expression.
type specializer struct {
	*language
	limits limits
	trail  trail
	closed closedCalls
	// steps counts the work done. gains counts the allocations, applications and
	// tests that the residual program is spared.
	steps, gains int
	// entered lists the functions that have been unfolded.
	entered []*flat.Func
	// data has the atoms that the residual code calls as constants.
	data map[flat.QName]*node
	// regions numbers the keys of the configurations with which one begins.
	regions map[string]int

	attempt
}

// An attempt is the process tree for one ambition.
type attempt struct {
	ambition ambition
	// configs has every configuration after its ancestors.
	configs []*config
	memo    map[memoKey]*config
	size    int
	// variants counts the configurations of each skeleton; joins has their generalization.
	variants map[place]int
	joins    joinTable
	// calls has, by their focus, the inner frames that were cut off in a discarded part of the tree.
	calls map[*symbol][]innerFrames
	// unsettled says that a join has changed since code was made for it.
	unsettled bool

	// plainCode has the residual expressions that are known to be plain.
	plainCode map[flat.Expr]bool

	// While restart or exhausted is set, driving returns at once, with dummy code.
	restart   *restart
	exhausted budget
}

// A memoKey identifies variants. Code for an action that is being run serves no other.
type memoKey struct {
	term    string
	running bool
}

// A budget names the limit that an attempt has run into.
type budget string

const (
	outOfSteps    budget = "steps"
	outOfVariants budget = "variants"
	outOfSize     budget = "code size"
)

// A config is a node of the process tree, and a residual function.
type config struct {
	id     int
	params []*flat.Local
	body   flat.Expr
	origin *flat.Func
	term   *abstraction.Term // nil for the body of a partial call
	kind   stopKind
	place  place

	from path
	// size is that of the attempt when the configuration was met.
	size int
	// If it has been generalized or cut, what came of that takes its place among the ancestors.
	general *abstraction.Term
	cut     int // the number of inner frames
	// fused says that it is an ancestor with one more frame.
	fused bool
	// trusted says that code relies on its values being plain; distrusted, that they are not.
	trusted, distrusted bool
	// loops counts the descendants that fold to it; gainful, those that save work on the way.
	loops, gainful int

	// folds and events are for the report.
	folds  []int
	events []event
}

// A path is the way from the root to a configuration.
type path struct {
	parent *config
	gains  int
	// careful is set from a run that did not end up to the next branching.
	careful bool
	// region numbers the computation whose result is being made, or is 0 at its start.
	// Only the paths of one region meet again.
	region int
	// idle is the oldest configuration since which the program has taken no step, if any.
	// To learn a fact, to speculate and to generalize are no steps.
	idle *config
	// running says that the result is an action which is run at once, and only then.
	running bool
}

// spins reports whether a call of c would be a loop in which the program takes no step.
// That loop would never end, though the program may (Sands 1996, the improvement theorem).
func (at path) spins(c *config) bool { return at.idle != nil && c.id >= at.idle.id && c.body == nil }

// apart returns the path to a computation of its own.
func (at path) apart() path {
	at.region, at.running = 0, false
	return at
}

// A restart discards what has grown from an ancestor, and gives it another body.
type restart struct {
	target  *config
	general *abstraction.Term
	cut     int
	body    func(at path) flat.Expr
}

func (s *specializer) halted() bool { return s.restart != nil || s.exhausted != "" }

// spend accounts for residual code, and reports whether the attempt goes on.
func (s *specializer) spend(size int) bool {
	switch s.size += size; {
	case s.halted():
	case s.steps > s.limits.steps:
		s.exhausted = outOfSteps
	case s.size > s.limits.size:
		s.exhausted = outOfSize
	}
	return !s.halted()
}
