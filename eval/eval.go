// Package eval interprets lowered code on the machine of package rt, and counts
// its costs. Search, unification and the primitives are the machine's, so they
// are the same as in emitted Go.
//
// An executable that is too large to compile whole has a copy of the interpreter
// ([Source]), and holds some of its functions as data ([Encode], [Data]).
//
// It is a part of curryspec's implementation, not an API for other programs.
package eval

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/lower"
	"github.com/curryspec/curryspec/rt"
	"github.com/curryspec/curryspec/source"
)

// A Step is a step of the semantics that is about to be taken.
type Step struct {
	source.Span
	Kind StepKind
	// Func is the function whose rule the step is in.
	Func flat.QName
	// Values has the arguments of a call, or the subject of a case; a comparison
	// has none. They are valid until the hook returns; see [rt.Machine.Show].
	Values []rt.Word
	// Machine is another one within an encapsulated search.
	Machine *rt.Machine
}

// A StepKind names a rule of the semantics (Peemöller 2017, figure 5.2).
type StepKind uint8

// The kinds of steps.
const (
	Unfold StepKind = iota
	Select
	ChooseLeft
	ChooseRight
	Failure
)

// Load returns a program whose machines interpret the code. They call hook,
// unless that is nil, before each step.
func Load(code *lower.Code, hook func(Step)) *rt.Program {
	l := newLoader(code)
	l.hook = hook
	for _, f := range code.Funcs {
		l.function(f)
	}
	return l.prog
}
