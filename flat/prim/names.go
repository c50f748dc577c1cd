package prim

import "github.com/curryspec/curryspec/flat"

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
	// Prepend puts known text before a list, and evaluates nothing; see [flat.Prepend].
	Prepend = flat.PrependText
)

// The primitives that passes learn from or build.
var (
	EqInt    = flat.Prelude("eqInt")
	EqChar   = flat.Prelude("eqChar")
	PlusInt  = flat.Prelude("plusInt")
	MinusInt = flat.Prelude("minusInt")
	TimesInt = flat.Prelude("timesInt")
	ReturnIO = flat.Prelude("returnIO")
	BindIO   = flat.Prelude("bindIO")
)

// SomeSearchTree is the opaque primitive that lets a program see its choices.
var SomeSearchTree = flat.QName{Module: "Control.Search.SearchTree", Name: "someSearchTree"}

// The primitives of the debuggers. They are opaque, but they change no value.
var (
	Observe = flat.QName{Module: "Debug.Observe", Name: "prim_observe"}
	Probe   = flat.QName{Module: "Curryspec.Trace", Name: "probe"}
)
