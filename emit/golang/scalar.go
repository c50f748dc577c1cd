package golang

import (
	"go/token"
	"math"
	"math/bits"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/lower"
	"github.com/curryspec/curryspec/rt"
)

// Arithmetic goes through functions of rt, which Go inlines. So none of it is a
// constant expression, in which Go would reject an overflow or a zero divisor.

var operationNames = map[lower.Op]string{
	lower.Add: "Add", lower.Sub: "Sub", lower.Mul: "Mul",
	lower.And: "And", lower.Or: "Or", lower.Xor: "Xor", lower.ShiftLeft: "ShiftLeft", lower.ShiftRight: "ShiftRight",
	lower.Quot: "Quot", lower.Rem: "Rem", lower.Div: "Div", lower.Mod: "Mod",
}

var operators = map[lower.Op]token.Token{
	lower.AddFloat: token.ADD, lower.SubFloat: token.SUB, lower.MulFloat: token.MUL, lower.DivFloat: token.QUO,
	lower.EqFloat: token.EQL, lower.LessFloat: token.LSS, lower.LessEqFloat: token.LEQ,
	lower.EqChar: token.EQL, lower.LessChar: token.LSS, lower.LessEqChar: token.LEQ,
}

func (b *body) compute(in *lower.Compute) {
	t := in.Term
	x := t.Args[0].Atom
	switch {
	case t.Op.IsTest():
		b.add(g.Assign(b.set(in.To), g.Call(fromRT("Bool"), b.condition(t))))
	case b.f.Unboxed[in.To]:
		b.add(g.Assign(b.set(in.To), b.float(t)))
	case t.Op.GivesFloat():
		b.add(g.Assign(b.set(in.To), boxed(b.float(t))))
	case t.Op == lower.Ord:
		b.add(g.Assign(b.set(in.To), g.Call(fromRT("Small"), g.Call(g.Name("int64"), method(b.typed(x), "Rune")))))
	case t.Op == lower.Chr:
		b.add(g.Assign(b.set(in.To), machine("Chr", b.atom(x))))
	case t.Op == lower.Commit:
		b.add(when(nil, machine("Unsettled", b.atom(x)), b.save(in.Frame, machine("Commit"))))
		b.resumeHere(in.Frame, lower.NoVar)
	case t.Op == lower.ReadRef:
		b.add(g.Assign(b.set(in.To), machine("Field", b.atom(x), integer(0))))
	case t.Op == lower.WriteRef:
		b.add(g.Assign(b.use(word), b.atom(t.Args[1].Atom)),
			when(nil, not(machine("Store", b.atom(x), b.use(word))), g.Do(machine("Overwrite", b.atom(x), b.use(word)))))
	default:
		b.arithmetic(in, t.Op, x, t.Args[1].Atom)
	}
}

func (b *body) arithmetic(in *lower.Compute, op lower.Op, x, y lower.Atom) {
	slow := machine(operationNames[op]+"Int", b.atom(x), b.atom(y))
	if op.IsDivision() {
		slow = machine("Divide", fromRT(operationNames[op]), b.atom(x), b.atom(y))
	}
	switch {
	case b.isFast():
		b.onSmall(in.To, op, x, y, false, func() dst.Stmt { return b.save(in.Frame, slow) })
	case b.form == resumeOnly && b.searches && !op.IsDivision():
		b.onSmall(in.To, op, x, y, true, func() dst.Stmt { return g.Assign(b.set(in.To), slow) })
	case op.IsDivision() && in.Frame != nil:
		b.add(b.call(in.To, slow, in.Frame))
	default:
		b.add(g.Assign(b.set(in.To), slow))
	}
	if in.Frame != nil && (b.form == resumeOnly || op.IsDivision()) {
		b.resumeHere(in.Frame, in.To)
	}
}

// onSmall computes on small integers, or else leaves by a statement.
// With check, the operands may be any words.
func (b *body) onSmall(to lower.Var, op lower.Op, x, y lower.Atom, check bool, otherwise func() dst.Stmt) {
	var init dst.Stmt
	var fails dst.Expr
	switch {
	case !op.IsDivision():
		init, fails = g.AssignAll(g.Exprs(b.set(to), b.use(ok)), g.Exprs(b.checked(op, x, y))), not(b.use(ok))
	case !y.IsPositive():
		fails = not(g.Call(fromRT("Positive"), b.atom(y)))
	}
	if check {
		fails = g.Binary(not(g.Call(fromRT("AreSmall"), b.atom(x), b.atom(y))), token.LOR, fails)
	}
	if fails != nil {
		b.add(when(init, fails, otherwise()))
	}
	if op.IsDivision() {
		b.add(b.divideSmall(to, op, x, y))
	}
}

// checked returns the call that gives the result of an operation other than a division, and whether that is small.
func (b *body) checked(op lower.Op, x, y lower.Atom) dst.Expr {
	isShort := func(a lower.Atom) bool {
		return a.Word.IsSmall() && -math.MaxInt32 < a.Word.Int() && a.Word.Int() < math.MaxInt32
	}
	if isShort(x) && (op == lower.Add || op == lower.Mul) {
		x, y = y, x
	}
	switch n := y.Word.Int(); {
	case isShort(y) && (op == lower.Add && n >= 0 || op == lower.Sub && n < 0):
		return g.Call(fromRT("Up"), b.atom(x), integer(max(n, -n)))
	case isShort(y) && (op == lower.Add || op == lower.Sub):
		return g.Call(fromRT("Down"), b.atom(x), integer(max(n, -n)))
	case y.IsPositive() && op == lower.Mul:
		return g.Call(fromRT("Scale"), b.atom(x), integer(n), g.Hex(uint64(rt.ScaleBound(n))))
	default:
		return g.Call(fromRT(operationNames[op]), b.atom(x), b.atom(y))
	}
}

func (b *body) divideSmall(to lower.Var, op lower.Op, x, y lower.Atom) dst.Stmt {
	if n := uint64(y.Word.Int()); y.IsPositive() && bits.OnesCount64(n) == 1 && op >= lower.Div {
		return g.Assign(b.set(to), g.Call(fromRT(operationNames[op]+"Power"), b.atom(x), integer(bits.TrailingZeros64(n))))
	}
	return g.Assign(b.set(to), g.Call(fromRT(operationNames[op]+"Small"), b.atom(x), b.atom(y)))
}

func (b *body) try(t *lower.Try) {
	b.onSmall(t.To, t.Op, t.A, t.B, false, func() dst.Stmt { return b.jump(b.blockLabel(t.Else)) })
	b.goTo(t.Then)
}

func (b *body) condition(t *lower.Term) dst.Expr {
	x := t.Args[0].Atom
	switch t.Op {
	case lower.IsLazy:
		return method(b.typed(x), "Lazy")
	case lower.IsSmall, lower.IsSmallInteger:
		return method(b.typed(x), "IsSmall")
	}
	y := t.Args[1].Atom
	switch t.Op {
	case lower.EqInt:
		if b.isFast() || x.Word.IsSmall() || y.Word.IsSmall() {
			return b.compare(x, token.EQL, y)
		}
		return machine("Equal", b.atom(x), b.atom(y))
	case lower.LessInt:
		return b.less(x, y)
	case lower.LessEqInt:
		return not(b.less(y, x))
	case lower.EqChar, lower.LessChar, lower.LessEqChar:
		return b.compare(x, operators[t.Op], y)
	default:
		return g.Binary(b.float(t.Args[0]), operators[t.Op], b.float(t.Args[1]))
	}
}

func (b *body) less(x, y lower.Atom) dst.Expr {
	if b.isFast() {
		return g.Call(fromRT("Less"), b.atom(x), b.atom(y))
	}
	return machine("Less", b.atom(x), b.atom(y))
}

func (b *body) compare(x lower.Atom, op token.Token, y lower.Atom) dst.Expr {
	return g.Binary(b.atom(x), op, b.atom(y))
}

func boxed(float dst.Expr) dst.Expr { return method(machine("PutFloat", float), "TakeFloat") }

// float returns a term as a float64. Each conversion rounds, which keeps Go
// from fusing a multiplication with an addition.
func (b *body) float(t *lower.Term) dst.Expr {
	switch t.Op {
	case lower.Leaf:
		return b.floatOf(t.Atom)
	case lower.Sqrt:
		return g.Call(fromRT("SquareRoot"), b.float(t.Args[0]))
	case lower.IntToFloat:
		return machine("IntToFloat", b.atom(t.Args[0].Atom))
	case lower.NegateFloat:
		return g.Call(g.Name("float64"), &dst.UnaryExpr{Op: token.SUB, X: b.float(t.Args[0])})
	default:
		return g.Call(g.Name("float64"), g.Binary(b.float(t.Args[0]), operators[t.Op], b.float(t.Args[1])))
	}
}

func (b *body) floatOf(a lower.Atom) dst.Expr {
	switch {
	case a.IsConst() && !a.Word.Lazy():
		return g.Call(fromRT("FloatOfBits"), g.Hex(uint64(b.Static[int(a.Word>>32)-rt.StaticBase+1])))
	case b.f.Unboxed[a.Var]:
		return b.variable(a.Var)
	default:
		return machine("Float", b.atom(a))
	}
}
