// Package policy is the global control of the specializer (Peemöller 2017, §7.3). A term at which driving has stopped
// goes in, and a [Verdict] comes out, which says what code it gets. The terms that get code of their own form a [Tree].
//
// A term may be a variant of an earlier one, and is folded. It may be too like an ancestor, and is generalized
// (whistle.go), which keeps each path finite. Its place may have too many variants, and is joined (join.go), which keeps all
// paths together linear in the known data. Or its stack is cut into a call and the code that waits for it (stack.go, calls.go, deep.go),
// which may know the form of the result (forms.go).
//
// It is a part of curryspec's implementation, not an API for other programs.
package policy

import (
	"cmp"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/source"
)

type node = abstraction.Node

// A Policy has what has been found out about where to give up precision. It only
// grows, and outlives restarts and passes: to find it all again would take exponential time.
type Policy struct {
	Rules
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
	// frugal says that a place has been joined after many steps. Then no place gets variants for what is no key.
	frugal bool
	// collectors has the code of the frames that have piled up around the rest of a program.
	collectors map[*abstraction.Symbol]bool
	// piles has the code that has made the cells of a long list.
	piles map[source.Span]bool
	// forms has that of each call which has been fitted one. It is nil if the call returns its results whole.
	forms map[uint64]*Form
}

// Rules select a policy.
type Rules struct {
	Abstract abstraction.Operator
	Room     Allowances
	// Explain asks for the events of each configuration.
	Explain bool
}

// New returns a policy that has given nothing up yet.
func New(rules Rules) *Policy {
	return &Policy{
		Rules: rules, joined: map[uint64]*abstraction.Term{}, generalized: map[string]*generalized{}, called: map[uint64]bool{},
		waits: map[int32]int{}, proposed: map[uint64]bool{}, unbounded: map[uint64]bool{}, collectors: map[*abstraction.Symbol]bool{},
		piles: map[source.Span]bool{}, forms: map[uint64]*Form{},
	}
}

// A Verdict says what code a term gets. It is one of the types below.
type Verdict interface{ verdict() }

type (
	// Own gives it a function of its own, which is still to be developed.
	Own struct{ Config *Config }
	// Fold calls the function of an earlier configuration, on some parts of the term.
	Fold struct {
		Config *Config
		Args   []*node
	}
	// Generalize drives a more general term, whose parameters stand for some parts of this one.
	Generalize struct {
		Term *abstraction.Term
		Args []*node
		// Joins says that paths meet there. Otherwise one path would not have ended.
		Joins bool
	}
	// Cut makes a call that returns of so many inner frames.
	Cut struct{ Frames int }
	// Shorten drives a graph that means the same, and has a frame less.
	Shorten struct{ Root *node }
	// Leave writes it as it is.
	Leave struct{}
	// Unwind gives it no code, since an ancestor starts again.
	Unwind struct{}
)

func (Own) verdict()        {}
func (Fold) verdict()       {}
func (Generalize) verdict() {}
func (Cut) verdict()        {}
func (Shorten) verdict()    {}
func (Leave) verdict()      {}
func (Unwind) verdict()     {}

// Judge returns the verdict on a term at which a local run has stopped. It joins no term that is a generalization already.
func (t *Tree) Judge(term *abstraction.Term, st driving.Stop, at Path, general bool) Verdict {
	if c := t.Variant(term, at); c != nil {
		if at.spins(c) {
			return Leave{}
		}
		if c.Body == nil && t.proposeCall(c, term) {
			return Unwind{}
		}
		return Fold{c, term.Params}
	}
	frames := t.cutFrames(term, st, at)
	if t.restart != nil {
		return Unwind{}
	}
	address, joins := t.addressOf(term), !general && t.Abstract == abstraction.Embed
	var v Verdict
	var exemption exemption
	if joins {
		v = t.rejoin(term, address, at)
	}
	if v == nil && frames == 0 {
		v, exemption = t.whistle(term, st.Kind, at)
	}
	if v == nil {
		if t.earn(term, address); joins {
			v = t.admit(term, address, at)
		}
	}
	if v != nil {
		return v
	}
	c := t.Register(term, st.Kind, at)
	c.address, c.exemption, c.cut = address, exemption, frames
	t.enrol(c)
	return Own{c}
}

// Develop gets the body of a configuration from write, and again whenever a descendant asks for that.
// The verdict is nil for the usual body, which takes one step.
func (t *Tree) Develop(c *Config, st driving.Stop, write func(Verdict, Path) flat.Expr) {
	at := c.Below()
	at.Idle, at.Series = cmp.Or(at.Idle, c), 0
	for general := (*Generalize)(nil); ; {
		var body flat.Expr
		switch {
		case general != nil:
			body = write(*general, at)
		case c.cut > 0:
			t.asAncestor(c, func() { body = write(Cut{c.cut}, at) })
		default:
			t.asAncestor(c, func() { body = write(nil, at) })
		}
		if t.Finish(c, body); t.restart == nil || t.restart.target != c {
			return
		}
		if t.restart.general != nil {
			general, c.replaced = t.restart.general, true
		} else {
			for _, later := range t.Configs[c.ID+1:] {
				t.discard(later, c)
			}
		}
		t.restart, t.Size = nil, c.size
		c.Body, c.Loops, c.Gainful, c.Folds, c.idleCalls = nil, 0, 0, nil, nil
		if !c.replaced {
			c.cut = t.cutFrames(c.Term, st, at)
		}
	}
}
