package plain

import (
	"slices"
	"unicode/utf8"

	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/source"
)

// The language is strict, typed and monomorphic, in A-normal form with join points
// (Maurer et al., "Compiling without Continuations", 2017). Each variable is bound once.
// Passes change a program in place, so no term is shared.

// A Program is the code of one entry.
type Program struct {
	*shapes
	// Entry is what Go calls. No other function does.
	Entry *Func
	// Funcs has the functions that the entry reaches, callees first.
	Funcs []*Func
	options

	// flagged says that the variables which may be lazy are marked so, settled that it is decided which
	// suspensions are left, and buffered that lists are built in buffers.
	flagged, settled, buffered bool
	// analysed is the fingerprint for which the classes and effects hold.
	analysed uint64
}

// options say what the code of a program must do besides computing its result.
type options struct {
	// appends says that the result is added to a buffer, which Go passes as the first parameter.
	appends bool
	// speculates allows work that lazy evaluation might not do, and that might fail, be
	// costly or never end. There must be another way to run the call after a [Retry].
	speculates bool
	// polls asks for loops that a context can stop, and guards for such as stop before the memory is full.
	polls, guards bool
}

// A Func is a function, or the code of a [Delay] or a [Lambda], which sees the variables around it.
type Func struct {
	source.Span
	Name   string
	Params []*Var
	// Results has a variable for each result. They are in head normal form.
	Results []*Var
	Body    *Term
	// Cached marks a top-level constant, which is computed once in a call from Go.
	Cached bool
	// Deep says that the result is sure to be read to its end.
	Deep bool
	// Repeated says that it may be called many times from outside its own recursion.
	Repeated bool

	// shallow is the function of which this is the deep copy, if the program has it.
	shallow *Func
	effect  Effect
	// rest is known only until it is settled which suspensions are left.
	rest *rest
	// group is the same for the functions of one recursion, and nil for a function in none.
	group *Func
	// simplified is the fingerprint that [simplify] has last started from.
	simplified uint64
}

// A Var is a variable or a constant.
type Var struct {
	Name  string
	Shape *Shape
	// Lazy says that it holds a suspension, which only [Force] can look into.
	// After [translate], each parameter and each field may be one.
	Lazy bool
	// Buffer says that it holds the start of a list that is being built, or a [Table]. It is changed once on each path.
	Buffer bool

	Const constant
	Lit   flat.Literal
	Tag   int
	Text  string
	Range analysis.Range

	class *class
	// pending is what may happen when it is forced.
	pending Effect
	// mayBeLazy bounds Lazy while that is found anew.
	mayBeLazy bool
	mark
}

type constant uint8

const (
	variable  constant = iota
	literal            // Lit
	bare               // the constructor Tag, which has no fields
	text               // Text, which is valid UTF-8 and not empty
	interval           // the numbers or characters in Range; only as a case, or in a Scan
	undefined          // a value that nothing reads
)

// A Term is an operation and what follows it.
type Term struct {
	source.Span
	Op Op
	// Vars are the variables that it binds in Next, and Args its operands.
	Vars, Args []*Var
	Next       *Term

	Func    *Func
	Prim    *prim.Info
	Foreign *gotypes.Foreign
	Tag     int
	Label   *Label
	Labels  []*Label
	Arms    []*Arm

	// Field marks a Delay whose value goes straight into a constructor.
	Field bool
	// Speculative says that a failure or an error in it is no outcome, but a [Retry].
	Speculative bool
	// Metered says that it is speculative work which must be paid for.
	Metered bool
	// Repeated says that it may run many times in one call from Go.
	Repeated bool
	// Partial marks a Switch without arms for constructors that its subject never has, and
	// a Spend for a list that is copied only if it is not in cells.
	Partial bool
	// Linked says that it puts cells before a list, which is not copied.
	Linked bool
	// Exact marks arithmetic that cannot overflow, and Natural such as has no negative
	// operand. For a Push, Natural says that the character is ASCII.
	Exact, Natural bool
	// Shrinks marks arithmetic that can be done again on its own result only a few times.
	Shrinks bool

	mark
}

// A Label is a join point. The labels of one [Join] may jump to each other, and so make loops.
type Label struct {
	source.Span
	Name   string
	Params []*Var
	Body   *Term

	// closure says that it is jumped to from within a continuation, and so is a Go function.
	closure bool
	mark
}

// An Arm is a branch of a [Switch], or a side of a [Choice].
type Arm struct {
	// Cases are the constants that select it. For a constructor with fields, the one
	// constant has its tag. The last arm may have none, and is then the default.
	Cases []*Var
	Vars  []*Var
	Body  *Term
}

// An Op is the kind of a term.
type Op uint8

// The operations that go on with Next.
const (
	Copy      Op = iota // Vars = Args
	Call                // Vars = Func(Args)
	Prim                // a total primitive; one on integers may overflow
	Ordinal             // the tag of a value of an enumeration
	Foreign             // a function of the user's Go package
	Make                // the constructor Tag applied to Args
	Update              // Make in the node that is the last of Args, whose fields stay where Args are undefined
	Delay               // a suspension of Func
	Hole                // a suspension whose code is yet to come, for a recursive let
	Fill                // gives the hole Args[0] the code Func
	Force               // the value of Args[0]
	Normalize           // forces all parts of Args[0], from left to right
	Lambda              // the function Func, of one parameter
	Apply               // Args[0] applied to Args[1]

	Append  // Args[0] ++ Args[1]
	Reverse // a list backwards
	Length  // the length of a list
	Prefix  // the elements of Args[0] before its suffix Args[1]
	Widen   // the text Args[0] up to the end of Args[2], which is a prefix of its tail Args[1]
	Drop    // Args[0] without its first Args[1] elements, and how many of those it lacks
	Equal   // whether two texts are equal
	Starts  // whether the text Args[0] starts with Args[1]
	Scan    // the text Args[0] without the characters at its start that are in the intervals Args[1:]
	Skip    // the text Args[0] without Args[1], which it starts with

	Open     // an empty buffer; [presize] says how many elements it gets
	Push     // the buffer Args[0] with the elements Args[1:] added
	PushAll  // the buffer Args[0] with the list Args[1] added
	Contents // the list in a buffer
	Reversed // the same from its end

	Lookup  // the constant at the index Args[0] of Args[1:]
	Table   // a table with the rows Args. Like a buffer, it is changed in place.
	Element // the row Args[1] of a table
	Replace // the table Args[0] with Args[2] in the row Args[1]

	Spend // pays for a step of speculative work, or for a walk over the list Args[0]
	Poll  // looks at the context and the memory
)

// The operations that end a block.
const (
	Return   Op = iota + 64
	Jump        // to Label
	Switch      // on Args[0]; the arms cover all values
	Join        // Next may jump to Labels
	Choice      // has the values of the first arm, and then those of the second
	Fail        // has no value
	Raise       // the error with the message Args[0]
	Overflow    // a number does not fit int
	Retry       // speculation has gone wrong, and the entry must be run without it
)

func (op Op) isStatement() bool { return op < Return }

// aborts reports whether a term ends the computation without a value.
func (op Op) aborts() bool { return op >= Fail }

// An Effect is what a term may do besides returning.
type Effect uint8

const (
	fails     Effect = 1 << iota // has no value, or raises an error
	chooses                      // has several values
	costly                       // takes more than a few steps
	unbounded                    // is not known to end in time linear in its operands
	applies                      // calls a function value
	foreign                      // calls a function of the Go package, which may be slow
	endless                      // is a part of a value that evidently has no end
	forces                       // evaluates a suspension, which a conversion for Go may rely on
)

// isTotal reports whether code with these effects may be dropped, moved or run without need.
func (e Effect) isTotal() bool { return e&(fails|chooses|unbounded|endless) == 0 }

func newVar(name string, t *Shape) *Var { return &Var{Name: name, Shape: t} }

func (v *Var) fresh() *Var { return &Var{Name: v.Name, Shape: v.Shape, Lazy: v.Lazy, Buffer: v.Buffer} }

func freshVars(vs []*Var) []*Var {
	copies := make([]*Var, len(vs))
	for i, v := range vs {
		copies[i] = v.fresh()
	}
	return copies
}

func tagged(t *Shape, tag int) *Var { return &Var{Shape: t, Const: bare, Tag: tag} }

func undefinedOf(t *Shape) *Var { return &Var{Shape: t, Const: undefined} }

func (s *shapes) literal(l flat.Literal) *Var {
	t := map[flat.LitKind]*Shape{flat.IntLit: s.Int, flat.FloatLit: s.Float, flat.CharLit: s.Char}[l.Kind]
	return &Var{Shape: t, Const: literal, Lit: l}
}

func (s *shapes) number(n int) *Var { return s.literal(flat.Int(int64(n))) }

func (s *shapes) boolean(b bool) *Var {
	if b {
		return tagged(s.Bool, trueTag)
	}
	return tagged(s.Bool, falseTag)
}

func (s *shapes) text(t string) *Var {
	if t == "" {
		return tagged(s.Text, nilTag)
	}
	return &Var{Shape: s.Text, Const: text, Text: t}
}

func (v *Var) isNil() bool { return v.Const == bare && v.Shape.kind == listKind }

// isChar reports whether v is a character that can be a part of a constant text.
func (v *Var) isChar() bool {
	return v.Const == literal && v.Lit.IsChar() && utf8.ValidRune(v.Lit.Char())
}

func (v *Var) integer() (int64, bool) {
	n, ok := v.Lit.Int64()
	return n, ok && v.Const == literal
}

func same(a, b *Var) bool {
	return a == b || a.Const != variable && a.Const == b.Const && a.Shape == b.Shape && a.Lit == b.Lit && a.Tag == b.Tag && a.Text == b.Text && a.Range == b.Range
}

func sameVars(a, b []*Var) bool { return slices.EqualFunc(a, b, same) }

func vars(vs ...*Var) []*Var { return vs }

// let returns the term that binds one variable.
func let(at source.Span, v *Var, op Op, args []*Var, next *Term) *Term {
	return &Term{Span: at, Op: op, Vars: vars(v), Args: args, Next: next}
}

func jump(to *Label, args ...*Var) *Term { return &Term{Op: Jump, Label: to, Args: args} }

func join(next *Term, labels ...*Label) *Term { return &Term{Op: Join, Labels: labels, Next: next} }

func copied(to, from []*Var, next *Term) *Term {
	return &Term{Op: Copy, Vars: to, Args: slices.Clone(from), Next: next}
}

// either returns the test of a Boolean.
func (s *shapes) either(condition *Var, yes, no *Term) *Term {
	return &Term{Op: Switch, Args: vars(condition), Arms: []*Arm{
		{Cases: vars(s.boolean(true)), Body: yes}, {Cases: vars(s.boolean(false)), Body: no},
	}}
}

// arm returns the arm of a switch for a constant, or for any value with the constant's tag.
func (t *Term) arm(c *Var) *Arm {
	for _, a := range t.Arms {
		if slices.ContainsFunc(a.Cases, func(other *Var) bool {
			return same(other, c) || other.Const == interval && c.Const == literal && c.bounds().Within(other.Range)
		}) {
			return a
		}
	}
	return t.Arms[len(t.Arms)-1]
}

// switchesOnText reports whether the cases of a switch are whole texts.
func (t *Term) switchesOnText() bool {
	return slices.ContainsFunc(t.Arms, func(a *Arm) bool {
		return slices.ContainsFunc(a.Cases, func(c *Var) bool { return c.Const == text })
	})
}

func (t *Term) cases() (all []*Var) {
	for _, a := range t.Arms {
		all = append(all, a.Cases...)
	}
	return all
}

// hasCode reports whether Func is a part of the term, and no function that it calls.
func (t *Term) hasCode() bool { return t.Op == Delay || t.Op == Fill || t.Op == Lambda }

// isTailCall reports whether t returns what it computes, and does nothing else.
func (t *Term) isTailCall() bool {
	return t.Op.isStatement() && !t.Speculative && t.Next.Op == Return && slices.Equal(t.Vars, t.Next.Args)
}

// isCons reports whether t makes a cell of a list.
func (t *Term) isCons() bool { return t.Op == Make && t.Vars[0].Shape.kind == listKind }

// effect returns the effects of t's own operation, as [Program.analyse] has found them.
func (t *Term) effect() Effect {
	switch t.Op {
	case Call:
		return t.Func.effect
	case Force:
		return t.Args[0].pending | forces
	case Apply:
		return t.Args[0].flow().slot(0, 1).effect | applies
	case Normalize:
		return t.Args[0].flow().pending()
	case Foreign:
		if t.Foreign.Fails {
			return foreign | fails
		}
		return foreign
	case Prim:
		if t.Prim.Partial && t.Prim.Op == prim.NoOp { // as truncate, which may turn out to need the machine
			return unbounded
		}
	case Append, Reverse, Length, Drop, Equal, PushAll:
		return costly
	case Choice:
		return chooses | fails
	case Fail, Raise, Retry:
		return fails
	case Overflow:
		return unbounded
	}
	return 0
}

// isPure reports whether a statement may be dropped or moved.
func (t *Term) isPure() bool {
	switch t.Op {
	case Call, Prim: // a call without results may be one that normalizes
		return t.effect().isTotal() && (len(t.Vars) > 0 || t.effect()&forces == 0)
	case Foreign, Fill, Force, Normalize, Apply, Spend, Poll:
		return false
	}
	return t.Op.isStatement()
}
