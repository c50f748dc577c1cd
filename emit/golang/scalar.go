package golang

import (
	"go/token"

	"github.com/dave/dst"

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
		b.add(assign(b.set(in.To), call(fromRT("Bool"), b.condition(t))))
	case t.Op.GivesFloat():
		b.add(assign(b.set(in.To), machine("BoxFloat", b.float(t))))
	case t.Op == lower.Ord:
		b.add(assign(b.set(in.To), call(fromRT("Small"), call(name("int64"), method(b.typed(x), "Rune")))))
	case t.Op == lower.Chr:
		b.add(assign(b.set(in.To), machine("Chr", b.atom(x))))
	case t.Op.IsDivision():
		y := t.Args[1].Atom
		divide := when(nil, call(fromRT("Natural"), b.atom(x), b.atom(y)), b.divideNaturals(in.To, t.Op, x, y))
		divide.Else = when(assign(b.set(in.To), machine("Divide", fromRT(operationNames[t.Op]), b.atom(x), b.atom(y))),
			binary(b.get(in.To), token.EQL, integer(0)), returns(machine("Via", integer(0), hex(uint64(in.Blame)))))
		b.add(divide)
	default:
		y := t.Args[1].Atom
		b.add(when(b.onSmall(in.To, t.Op, x, y), not(b.use(ok)),
			assign(b.set(in.To), machine(operationNames[t.Op]+"Int", b.atom(x), b.atom(y)))))
	}
}

func (b *body) onSmall(to lower.Var, op lower.Op, x, y lower.Atom) dst.Stmt {
	return assignAll(exprs(b.set(to), b.use(ok)), exprs(call(fromRT(operationNames[op]), b.atom(x), b.atom(y))))
}

func (b *body) divideNaturals(to lower.Var, op lower.Op, x, y lower.Atom) dst.Stmt {
	function := "Quotient"
	if op == lower.Rem || op == lower.Mod {
		function = "Remainder"
	}
	return assign(b.set(to), call(fromRT(function), b.atom(x), b.atom(y)))
}

func (b *body) try(t *lower.Try) {
	if !t.Op.IsDivision() {
		b.branch(b.onSmall(t.To, t.Op, t.A, t.B), b.use(ok), t.Then, t.Else)
		return
	}
	b.add(when(nil, not(call(fromRT("Natural"), b.atom(t.A), b.atom(t.B))), b.jump(blockLabel(t.Else))))
	b.add(b.divideNaturals(t.To, t.Op, t.A, t.B))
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
		if x.IsConst() && x.Word.IsSmall() || y.IsConst() && y.Word.IsSmall() {
			return b.compare(x, token.EQL, y)
		}
		return machine("Equal", b.atom(x), b.atom(y))
	case lower.LessInt:
		return machine("Less", b.atom(x), b.atom(y))
	case lower.LessEqInt:
		return not(machine("Less", b.atom(y), b.atom(x)))
	case lower.EqChar, lower.LessChar, lower.LessEqChar:
		return b.compare(x, operators[t.Op], y)
	default:
		return binary(b.float(t.Args[0]), operators[t.Op], b.float(t.Args[1]))
	}
}

func (b *body) compare(x lower.Atom, op token.Token, y lower.Atom) dst.Expr {
	return binary(b.atom(x), op, b.atom(y))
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
		return call(name("float64"), &dst.UnaryExpr{Op: token.SUB, X: b.float(t.Args[0])})
	default:
		return call(name("float64"), binary(b.float(t.Args[0]), operators[t.Op], b.float(t.Args[1])))
	}
}
