package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// A specializer works on one expression.
type specializer struct {
	*language
	// limits are those of the job, base, and grow with the known data.
	limits, base limits
	trail        trail
	closed       closedCalls
	// steps counts the work done. gains counts the allocations, applications and
	// tests that the residual program is spared.
	steps, gains int
	// known is the size of the known data of a mark.
	known int
	// viewDepth is how many views are being made.
	viewDepth int
	// entered lists the functions that have been unfolded.
	entered []*flat.Func

	hints
	policy
	pass
}

// A policy has what has been found out about where to give up precision. It only
// grows, and outlives restarts and passes: to find it all again would take exponential time.
type policy struct {
	// joined has the generalization of each place that has used its allowance up.
	joined map[uint64]*abstraction.Term
	// waits counts, for the code of a frame, the procedures below it that have become calls.
	waits map[int32]int
	// generalized has what the whistle has put in place of a term, by its key.
	generalized map[string]*generalized
	// called has the inner frames that become a call wherever they stand. proposed has those, or
	// the code that waits for them, that do unless their results tell something; it is false once they have.
	called, proposed map[uint64]bool
	// unbounded has the places at which known data has turned out to be no automaton's state.
	unbounded map[uint64]bool
	// mappings has the functions of view.go, by their code. It is nil until a pass has lost keys.
	mappings map[string]*op
}

func newPolicy() policy {
	return policy{
		joined: map[uint64]*abstraction.Term{}, generalized: map[string]*generalized{}, called: map[uint64]bool{},
		waits: map[int32]int{}, proposed: map[uint64]bool{}, unbounded: map[uint64]bool{},
	}
}

// A generalized term was found embedded in a later one.
type generalized struct {
	abstraction.Generalization
	term, later *abstraction.Term
}

// A pass is one process tree.
type pass struct {
	// configs has every configuration after its ancestors.
	configs []*config
	memo    map[memoKey]*config
	size    int
	places  map[uint64]*place
	// seen has the pairs of code and known data that have met.
	seen map[uint64]bool
	// unsettled says that the policy has changed since code was made by it.
	unsettled bool

	// telling has the residual values that are of use to a consumer.
	telling map[flat.Expr]bool
	suspects

	// rootEvents came before the first configuration.
	rootEvents []event

	// While restart is set, driving returns at once, with dummy code.
	restart *restart
	// Once a budget is exhausted, what is still to be driven is written as it is.
	exhausted budget
}

func newPass() pass {
	return pass{
		memo: map[memoKey]*config{}, places: map[uint64]*place{}, seen: map[uint64]bool{},
		telling: map[flat.Expr]bool{}, suspects: suspects{noted: map[*node]Cause{}},
	}
}

// A memoKey identifies variants. Code for an action that is being run serves no other.
type memoKey struct {
	term    string
	running bool
}

// A budget names the limit that a pass has run into.
type budget string

const (
	outOfSteps budget = "steps"
	outOfSize  budget = "code size"
)

// A config is a node of the process tree, and a residual function.
type config struct {
	id      int
	params  []*flat.Local
	body    flat.Expr
	origin  *flat.Func
	term    *abstraction.Term // nil for the body of a partial call
	kind    stopKind
	address address
	// cut is the number of inner frames that it makes a call of, if any.
	cut int
	exemption

	from path
	// size is that of the pass when the configuration was met.
	size int
	// callers have code that calls it. It calls idleCalls without a step in between.
	callers, idleCalls []*config
	// replaced says that it only calls what it has been generalized or cut to.
	// discarded says that a restart has left it unfinished, or one that it calls.
	replaced, discarded bool
	// reachable says that the residual code calls it, and looping that its own code reaches a loop.
	reachable, looping bool
	// loops counts the descendants that fold to it; gainful, those that save work on the way.
	loops, gainful int

	// folds and events are for the report.
	folds  []*config
	events []event
}

func (c *config) isObsolete() bool { return c.replaced || c.discarded }

// A path is the way from the root to a configuration.
type path struct {
	parent *config
	gains  int
	// careful is set from a run that did not end up to the next branching.
	careful bool
	// idle is the oldest configuration since which the program has taken no step, if any.
	// To learn a fact, to speculate and to generalize are no steps.
	idle *config
	// running says that the result is an action which is run at once, and only then.
	running bool
	// tested is the variable of the last test, and series counts the tests of it since the last configuration.
	tested *flat.Local
	series int
}

// spins reports whether a call of c would close a loop in which the program takes no step.
// That loop would never end, though the program may.
func (at path) spins(c *config) bool {
	return at.idle != nil && (c.body == nil && c.id >= at.idle.id || slices.ContainsFunc(c.idleCalls, at.spins))
}

// apart returns the path to a computation of its own.
func (at path) apart() path {
	at.running = false
	return at
}

// A restart unwinds to an ancestor, and gives it another body. If that is nil,
// the policy has changed, and the ancestor is driven again.
type restart struct {
	target *config
	body   func(at path) flat.Expr
}

// spend accounts for residual code, and reports whether driving goes on.
func (s *specializer) spend(size int) bool {
	switch s.size += size; {
	case s.exhausted != "":
	case s.steps > s.limits.steps:
		s.exhausted = outOfSteps
	case s.size > s.limits.size:
		s.exhausted = outOfSize
	}
	return s.restart == nil && s.exhausted == ""
}
