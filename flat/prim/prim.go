// Package prim says what the optimizer and the specializer may assume about
// the Prelude's external functions, and computes the scalar ones on literals.
//
// An external function that is not listed here is opaque: it may evaluate its
// arguments in any way, in a search of its own too, and may have any effect.
// So passes neither move code into or out of it, nor drop, share or repeat it.
//
// It is a part of curryspec's implementation, not an API for other programs.
package prim

import "github.com/curryspec/curryspec/flat"

// Class groups the primitives that evaluate their arguments alike.
type Class uint8

// The classes.
const (
	// Opaque is the class of every function that is not listed.
	Opaque Class = iota
	// Scalar primitives evaluate each argument to head normal form, from left to
	// right, waiting for a free variable before they turn to the next argument.
	// They return an Int, a Float, a Char or a Bool.
	Scalar
	// Action primitives evaluate nothing and return an IO action, which is a
	// value like a constructor. The arguments are evaluated when it is run.
	Action
	// Convert primitives are pure and total functions between numbers or
	// characters and text. Their arguments are in ground normal form already.
	Convert
	// Control primitives each have a rule of their own; see the names below.
	Control
)

// The control primitives, besides [flat.Apply], [flat.Failed] and [flat.Seq].
// The application primitive waits if the function is a free variable.
var (
	// EnsureNotFree is the head normal form of its argument; it waits for a free variable.
	EnsureNotFree = flat.Prelude("ensureNotFree")
	// NormalForm evaluates its argument and then, from left to right, the fields
	// of its constructors. It leaves the arguments of a partial call alone.
	NormalForm = flat.Prelude("normalForm")
	// GroundNormalForm is NormalForm that then waits until no free variable is left.
	GroundNormalForm = flat.Prelude("groundNormalForm")
	// Error raises a run-time error. The text is in ground normal form already.
	Error = flat.Prelude("prim_error")
	// And is the concurrent conjunction. It has a value if both sides are True,
	// binds a side that is a free variable to True, and runs the right side first
	// only as far as the left side waits.
	And = flat.Prelude("&")
	// Unify is strict unification (thesis §5.4.3). It evaluates the left side and
	// then the right side to head normal form. Fields are unified from left to
	// right, concurrently. A variable is bound to the normal form of a term,
	// after the occur check.
	Unify = flat.Prelude("constrEq")
	// MatchLinear is lazy unification as in thesis §5.4.4; the pattern comes first.
	MatchLinear = flat.Prelude("unifEqLinear")
	// Match is MatchLinear, except that a variable which the pattern yields again
	// is unified strictly with that part of the argument, on the spot. So the two
	// are the same if the argument has no free variable.
	Match = flat.Prelude("nonstrictEq")
)

// The scalar primitives that passes learn from or build.
var (
	EqInt  = flat.Prelude("eqInt")
	EqChar = flat.Prelude("eqChar")
)

// SomeSearchTree is the opaque primitive that lets a program see its choices.
var SomeSearchTree = flat.QName{Module: "Control.Search.SearchTree", Name: "someSearchTree"}

// Info describes a primitive.
type Info struct {
	Class Class
	// Partial marks a scalar primitive that raises an error for some arguments.
	Partial bool

	fold func(args []flat.Literal) (Result, bool)
}

// Of describes the function of that name.
func Of(name flat.QName) Info {
	if name.Module != "Prelude" {
		return Info{}
	}
	return table[name.Name]
}

// A Result is a literal, or a Bool if the literal is zero.
type Result struct {
	Lit  flat.Literal
	Bool bool
}

// Fold computes a scalar primitive. It declines where the machine raises an
// error, where the result may differ between processors or has no literal
// (an infinity, a NaN), and where an integer would grow very large.
func (info Info) Fold(args ...flat.Literal) (Result, bool) {
	if info.fold == nil {
		return Result{}, false
	}
	return info.fold(args)
}

var table = func() map[string]Info {
	t := scalars()
	for _, name := range []string{
		"returnIO", "bindIO", "catch", "getChar",
		"prim_putStr", "prim_readFile", "prim_writeFile", "prim_appendFile", "prim_ioError",
	} {
		t[name] = Info{Class: Action}
	}
	for _, name := range []string{
		"prim_showInt", "prim_showFloat", "prim_showChar", "prim_showString", "prim_readFloat",
	} {
		t[name] = Info{Class: Convert}
	}
	for _, name := range []flat.QName{
		flat.Apply, flat.Failed, flat.Seq, EnsureNotFree, NormalForm, GroundNormalForm,
		Error, And, Unify, Match, MatchLinear,
	} {
		t[name.Name] = Info{Class: Control}
	}
	return t
}()

// The primitives of the debuggers. They are opaque, but they change no value.
var (
	Observe = flat.QName{Module: "Debug.Observe", Name: "prim_observe"}
	Probe   = flat.QName{Module: "Curryspec.Trace", Name: "probe"}
)
