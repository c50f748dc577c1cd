package lower

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/rt"
)

// A Term is a scalar operation on values. Only operations that give a float
// nest, so that the floats in between are never boxed.
type Term struct {
	Op   Op
	Atom Atom // of a Leaf
	Args []*Term
}

// An Op is a scalar operation that code does in place.
type Op uint8

// The operations, by their result.
const (
	Leaf Op = iota

	Add
	Sub
	Mul
	Quot // the divisions are in the order of rt's
	Rem
	Div
	Mod
	Ord
	Chr

	AddFloat
	SubFloat
	MulFloat
	DivFloat
	NegateFloat
	IntToFloat

	EqInt
	LessInt
	LessEqInt
	EqChar
	LessChar
	LessEqChar
	EqFloat
	LessFloat
	LessEqFloat
	IsLazy
)

// IsArithmetic reports whether op takes two integers and gives one.
func (op Op) IsArithmetic() bool { return Add <= op && op <= Mod }

// IsDivision reports whether op divides integers.
func (op Op) IsDivision() bool { return Quot <= op && op <= Mod }

// Division returns the machine's name for a division.
func (op Op) Division() rt.Division { return rt.Division(op - Quot) }

// GivesFloat reports whether the result of op is a float.
func (op Op) GivesFloat() bool { return AddFloat <= op && op <= IntToFloat }

// IsTest reports whether the result of op is a Bool.
func (op Op) IsTest() bool { return op >= EqInt }

// operations has the operation for each kind of primitive that code computes itself:
// by what it does, and by the types of its first operand and its result.
var operations = map[scalarKind]Op{
	{prim.Add, prim.Int, prim.Int}: Add, {prim.Sub, prim.Int, prim.Int}: Sub, {prim.Mul, prim.Int, prim.Int}: Mul,
	{prim.Quot, prim.Int, prim.Int}: Quot, {prim.Rem, prim.Int, prim.Int}: Rem,
	{prim.Div, prim.Int, prim.Int}: Div, {prim.Mod, prim.Int, prim.Int}: Mod,
	{prim.Cast, prim.Char, prim.Int}: Ord, {prim.Cast, prim.Int, prim.Char}: Chr, {prim.Cast, prim.Int, prim.Float}: IntToFloat,

	{prim.Add, prim.Float, prim.Float}: AddFloat, {prim.Sub, prim.Float, prim.Float}: SubFloat,
	{prim.Mul, prim.Float, prim.Float}: MulFloat, {prim.Div, prim.Float, prim.Float}: DivFloat,
	{prim.Negate, prim.Float, prim.Float}: NegateFloat,

	{prim.Equal, prim.Int, prim.Bool}: EqInt, {prim.Less, prim.Int, prim.Bool}: LessInt, {prim.LessEq, prim.Int, prim.Bool}: LessEqInt,
	{prim.Equal, prim.Char, prim.Bool}: EqChar, {prim.Less, prim.Char, prim.Bool}: LessChar, {prim.LessEq, prim.Char, prim.Bool}: LessEqChar,
	{prim.Equal, prim.Float, prim.Bool}: EqFloat, {prim.Less, prim.Float, prim.Bool}: LessFloat, {prim.LessEq, prim.Float, prim.Bool}: LessEqFloat,
}

type scalarKind struct {
	op              prim.Op
	operand, result prim.Type
}

// operation returns what code does in place of calling a primitive, or Leaf.
func operation(row *prim.Info) Op {
	if row.Op == prim.NoOp {
		return Leaf
	}
	return operations[scalarKind{row.Op, row.Params[0], row.Result}]
}

// scalar returns the operation that e is a call of, or Leaf.
func (l *lowerer) scalar(e flat.Expr) (Op, *flat.Call) {
	c, ok := e.(*flat.Call)
	if !ok || c.IsValue() {
		return Leaf, nil
	}
	return operation(prim.Implementing(l.prog.Func(c.Name))), c
}

// term evaluates the operands of a scalar call, from left to right.
func (f *function) term(op Op, c *flat.Call) *Term {
	t := &Term{Op: op}
	demand := &Demand{Span: c.Span, Operation: prim.Implementing(f.prog.Func(c.Name)).Written()}
	// Any word can be tested for being a certain small integer.
	demand.Integer = f.Shortcuts && (op.IsArithmetic() || op == LessInt || op == LessEqInt ||
		op == EqInt && !slices.ContainsFunc(c.Args, f.isSmallLiteral))
	for _, arg := range c.Args {
		if inner, call := f.scalar(arg); inner.GivesFloat() && op != IntToFloat && f.spend() {
			t.Args = append(t.Args, f.term(inner, call))
		} else {
			t.Args = append(t.Args, &Term{Atom: f.value(arg, demand)})
		}
	}
	return t
}

func (f *function) compute(op Op, c *flat.Call) Atom {
	in := &Compute{Term: f.term(op, c), To: f.newVar("")}
	if op.IsDivision() || op.IsArithmetic() && f.Shortcuts {
		in.Frame = &Frame{Span: c.Span}
	}
	f.emit(in)
	if f.learn(in.To, evaluated); op.IsArithmetic() || op == Ord {
		f.learn(in.To, integer)
	}
	return variable(in.To)
}

func (l *lowerer) isSmallLiteral(e flat.Expr) bool {
	lit, ok := e.(*flat.Lit)
	return ok && l.literal(lit.Value).IsSmall()
}

const (
	// maxSpeculated bounds the operations that are tried in place of one suspension.
	maxSpeculated = 8
	// maxSpeculations bounds such places in a function of the program; more are a table.
	maxSpeculations = 64
)

// speculable returns the number of operations of e if it is integer arithmetic
// on literals and on variables that exist already, and else more than the maximum.
func (f *function) speculable(e flat.Expr, allowed int) int {
	switch e := e.(type) {
	case *flat.Lit:
		if f.isSmallLiteral(e) {
			return 0
		}
	case *flat.Var:
		if b := f.env[e.Local]; !b.open && (b.owner != f || b.atom.IsConst() || !f.pending[b.atom.Var]) {
			return 0
		}
	case *flat.Call:
		if op, _ := f.scalar(e); op.IsArithmetic() && allowed > 0 {
			n := 1 + f.speculable(e.Args[0], allowed-1)
			return n + f.speculable(e.Args[1], allowed-n)
		}
	}
	return maxSpeculated + 1
}

// speculate computes e at once if its variables turn out to be small integers:
// that is cheaper than a suspension, and can have no effect.
func (f *function) speculate(e flat.Expr) Atom {
	f.speculations[f.Name]++
	objects := f.objects
	f.objects = nil
	slow, join := &Block{}, &Block{}
	result := f.newVar("")
	f.emit(&Move{result, f.try(e, slow)})
	f.finish(&Goto{join})

	f.block = slow
	f.emit(&Move{result, f.suspend(e, true)})
	f.finish(&Goto{join})
	f.block, f.objects = join, objects
	return variable(result)
}

func (f *function) try(e flat.Expr, slow *Block) Atom {
	op, c := f.scalar(e)
	if op == Leaf {
		return f.peek(f.build(e))
	}
	return f.tryOn(op, f.try(c.Args[0], slow), f.try(c.Args[1], slow), slow)
}

func (f *function) tryOn(op Op, a, b Atom, slow *Block) Atom {
	end := &Try{Op: op, A: a, B: b, To: f.newVar(""), Then: &Block{}, Else: slow}
	f.finish(end)
	f.block = end.Then
	return variable(end.To)
}

func (f *function) peek(a Atom) Atom {
	if f.isValue(a) {
		return a
	}
	in := &Peek{From: f.inVar(a), To: f.newVar("")}
	f.emit(in)
	return variable(in.To)
}
