package golang

import (
	"go/token"
	"math"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/lower"
)

// Arithmetic goes through functions of rt, which Go inlines. So none of it is a
// constant expression, in which Go would reject an overflow or a zero divisor.

var operationNames = map[lower.Op]string{
	lower.Add: "Add", lower.Sub: "Sub", lower.Mul: "Mul",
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
	case t.Op.GivesFloat():
		b.add(g.Assign(b.set(in.To), machine("BoxFloat", b.float(t))))
	case t.Op == lower.Ord:
		b.add(g.Assign(b.set(in.To), g.Call(fromRT("Small"), g.Call(g.Name("int64"), method(b.typed(x), "Rune")))))
	case t.Op == lower.Chr:
		b.add(g.Assign(b.set(in.To), machine("Chr", b.atom(x))))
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
		b.onSmall(in.To, op, x, y, false, b.save(in.Frame, slow))
	case b.form == resumeOnly && b.searches && op.IsDivision():
		b.add(&dst.IfStmt{
			Cond: g.Binary(g.Call(fromRT("AreSmall"), b.atom(x), b.atom(y)), token.LAND, g.Call(fromRT("Positive"), b.atom(y))),
			Body: g.Block(b.divideSmall(in.To, op, x, y)), Else: b.call(in.To, slow, in.Frame),
		})
	case b.form == resumeOnly && b.searches:
		b.onSmall(in.To, op, x, y, true, g.Assign(b.set(in.To), slow))
	case op.IsDivision():
		b.add(b.call(in.To, slow, in.Frame))
	default:
		b.add(g.Assign(b.set(in.To), slow))
	}
	if b.form == resumeOnly || op.IsDivision() {
		b.resumeHere(in.Frame, in.To)
	}
}

// onSmall computes on small integers, or else leaves by a statement.
// With check, the operands may be any words.
func (b *body) onSmall(to lower.Var, op lower.Op, x, y lower.Atom, check bool, otherwise dst.Stmt) {
	fails := not(g.Call(fromRT("Positive"), b.atom(y)))
	var init dst.Stmt
	if !op.IsDivision() {
		result := g.Call(fromRT(operationNames[op]), b.atom(x), b.atom(y))
		if n := y.Word.Int(); op != lower.Mul && y.Word.IsSmall() && -math.MaxInt32 < n && n < math.MaxInt32 {
			if op == lower.Sub {
				n = -n
			}
			result = g.Call(fromRT("Offset"), b.atom(x), integer(n))
		}
		init, fails = g.AssignAll(g.Exprs(b.set(to), b.use(ok)), g.Exprs(result)), not(b.use(ok))
	}
	if check {
		fails = g.Binary(not(g.Call(fromRT("AreSmall"), b.atom(x), b.atom(y))), token.LOR, fails)
	}
	if b.add(when(init, fails, otherwise)); op.IsDivision() {
		b.add(b.divideSmall(to, op, x, y))
	}
}

func (b *body) divideSmall(to lower.Var, op lower.Op, x, y lower.Atom) dst.Stmt {
	return g.Assign(b.set(to), g.Call(fromRT("DivideSmall"), fromRT(operationNames[op]), b.atom(x), b.atom(y)))
}

func (b *body) try(t *lower.Try) {
	b.onSmall(t.To, t.Op, t.A, t.B, true, b.jump(b.blockLabel(t.Else)))
	b.goTo(t.Then)
}

func (b *body) condition(t *lower.Term) dst.Expr {
	x := t.Args[0].Atom
	if t.Op == lower.IsLazy {
		return method(b.typed(x), "Lazy")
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

// float returns a term as a float64. Each conversion rounds, which keeps Go
// from fusing a multiplication with an addition.
func (b *body) float(t *lower.Term) dst.Expr {
	switch t.Op {
	case lower.Leaf:
		return machine("Float", b.atom(t.Atom))
	case lower.IntToFloat:
		return machine("IntToFloat", b.atom(t.Args[0].Atom))
	case lower.NegateFloat:
		return g.Call(g.Name("float64"), &dst.UnaryExpr{Op: token.SUB, X: b.float(t.Args[0])})
	default:
		return g.Call(g.Name("float64"), g.Binary(b.float(t.Args[0]), operators[t.Op], b.float(t.Args[1])))
	}
}
