package lower

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
)

// A Term is a scalar operation on values. Only operations that give a float
// nest, so that the floats in between are never boxed.
type Term struct {
	Op   Op
	Atom Atom // of a Leaf
	Args []*Term
}

// operations has the operation for each kind of primitive that code computes itself:
// by what it does, and by the types of its first operand and its result.
var operations = map[scalarKind]Op{
	{prim.Add, prim.Int, prim.Int}: Add, {prim.Sub, prim.Int, prim.Int}: Sub, {prim.Mul, prim.Int, prim.Int}: Mul,
	{prim.Quot, prim.Int, prim.Int}: Quot, {prim.Rem, prim.Int, prim.Int}: Rem,
	{prim.Div, prim.Int, prim.Int}: Div, {prim.Mod, prim.Int, prim.Int}: Mod,
	{prim.BitAnd, prim.Int, prim.Int}: And, {prim.BitOr, prim.Int, prim.Int}: Or, {prim.BitXor, prim.Int, prim.Int}: Xor,
	{prim.ShiftLeft, prim.Int, prim.Int}: ShiftLeft, {prim.ShiftRight, prim.Int, prim.Int}: ShiftRight,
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
	if row.Name == flat.Prelude("sqrtFloat") { // the other floating functions take longer than a call
		return Sqrt
	}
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
	demand.Integer = f.Shortcuts && f.needsIntegers(op, c)
	for _, arg := range c.Args {
		if inner, call := f.scalar(arg); inner.GivesFloat() && f.spend() {
			t.Args = append(t.Args, f.term(inner, call))
		} else {
			t.Args = append(t.Args, &Term{Atom: f.value(arg, demand)})
		}
	}
	return t
}

// needsIntegers reports whether the code of an operation depends on the size of its
// operands. Any word can be tested for being a certain small integer.
func (l *lowerer) needsIntegers(op Op, c *flat.Call) bool {
	return op.IsArithmetic() || op == LessInt || op == LessEqInt || op == EqInt && !slices.ContainsFunc(c.Args, l.isSmallLiteral)
}

func onAtoms(op Op, atoms ...Atom) *Term {
	t := &Term{Op: op}
	for _, a := range atoms {
		t.Args = append(t.Args, &Term{Atom: a})
	}
	return t
}

func (f *function) compute(op Op, c *flat.Call) Atom {
	in := &Compute{Term: f.term(op, c), To: f.newVar("")}
	if op.IsArithmetic() && !isTotalDivision(op, in.Term.Args[1].Atom) && (op.IsDivision() || f.Shortcuts) {
		in.Frame = &Frame{Span: c.Span}
	}
	f.emit(in)
	switch {
	case op == Ord:
		f.learn(in.To, small)
	case op.IsArithmetic():
		f.learn(in.To, integer)
	default:
		f.learn(in.To, evaluated)
	}
	return variable(in.To)
}

// isTotalDivision reports whether op divides by a positive constant, which keeps a small integer small.
// That asks more than analysis.Total, for which any divisor but zero will do.
func isTotalDivision(op Op, divisor Atom) bool { return op.IsDivision() && divisor.IsPositive() }

func (l *lowerer) isSmallLiteral(e flat.Expr) bool {
	lit, ok := e.(*flat.Lit)
	return ok && l.literal(lit.Value).IsSmall()
}

func (l *lowerer) findIntegers(body flat.Expr) map[*flat.Local]bool {
	integers := map[*flat.Local]bool{}
	flat.Walk(body, func(e flat.Expr) {
		if op, c := l.scalar(e); op != Leaf && l.needsIntegers(op, c) {
			for _, arg := range c.Args {
				if v, ok := arg.(*flat.Var); ok {
					integers[v.Local] = true
				}
			}
		}
	})
	return integers
}
