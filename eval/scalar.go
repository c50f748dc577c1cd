package eval

import (
	"math"

	"github.com/curryspec/curryspec/lower"
	"github.com/curryspec/curryspec/rt"
)

// A term is a [lower.Term] with its operands loaded.
type term struct {
	op   lower.Op
	leaf operand
	args []term
}

// compute returns the value of a scalar operation, or zero to unwind.
func compute(m *rt.Machine, in *instr, regs []rt.Word) rt.Word {
	a, b := in.a.in(regs), in.b.in(regs)
	switch op := in.scalar; {
	case op == lower.Add:
		return m.AddInt(a, b)
	case op == lower.Sub:
		return m.SubInt(a, b)
	case op == lower.Mul:
		return m.MulInt(a, b)
	case op.IsTest():
		return rt.Bool(holds(m, in, regs))
	case op.IsDivision():
		return m.Divide(op.Division(), a, b)
	case op.IsArithmetic():
		return onBits[op](m, a, b)
	case op == lower.Ord:
		return rt.Small(int64(a.Rune()))
	case op == lower.Chr:
		return m.Chr(a)
	case op == lower.Commit && m.Unsettled(a):
		return m.Commit()
	case op == lower.Commit:
		return rt.Unit
	case op == lower.ReadRef:
		return m.Field(a, 0)
	case op == lower.WriteRef:
		if !m.Store(a, b) {
			m.Overwrite(a, b)
		}
		return rt.Unit
	default:
		return m.NewFloat(float(m, in.term, regs))
	}
}

var onBits = [...]func(m *rt.Machine, a, b rt.Word) rt.Word{
	lower.And: (*rt.Machine).AndInt, lower.Or: (*rt.Machine).OrInt, lower.Xor: (*rt.Machine).XorInt,
	lower.ShiftLeft: (*rt.Machine).ShiftLeftInt, lower.ShiftRight: (*rt.Machine).ShiftRightInt,
}

var onSmallBits = [...]func(a, b rt.Word) (rt.Word, bool){
	lower.And: rt.And, lower.Or: rt.Or, lower.Xor: rt.Xor, lower.ShiftLeft: rt.ShiftLeft, lower.ShiftRight: rt.ShiftRight,
}

func try(op lower.Op, a, b rt.Word) (rt.Word, bool) {
	switch {
	case op == lower.Add:
		return rt.Add(a, b)
	case op == lower.Sub:
		return rt.Sub(a, b)
	case op == lower.Mul:
		return rt.Mul(a, b)
	case !op.IsDivision():
		return onSmallBits[op](a, b)
	case rt.Positive(b):
		return rt.DivideSmall(op.Division(), a, b), true
	}
	return 0, false
}

func holds(m *rt.Machine, in *instr, regs []rt.Word) bool {
	a, b := in.a.in(regs), in.b.in(regs)
	switch in.scalar {
	case lower.EqInt:
		return m.Equal(a, b)
	case lower.LessInt:
		return m.Less(a, b)
	case lower.LessEqInt:
		return !m.Less(b, a)
	case lower.EqChar:
		return a == b
	case lower.LessChar:
		return a < b
	case lower.LessEqChar:
		return a <= b
	case lower.IsLazy:
		return a.Lazy()
	case lower.IsSmall, lower.IsSmallInteger:
		return a.IsSmall()
	}
	x, y := float(m, &in.term.args[0], regs), float(m, &in.term.args[1], regs)
	return x < y && in.scalar != lower.EqFloat || x == y && in.scalar != lower.LessFloat
}

func float(m *rt.Machine, t *term, regs []rt.Word) float64 {
	switch t.op {
	case lower.Leaf:
		return m.Float(t.leaf.in(regs))
	case lower.IntToFloat:
		return m.IntToFloat(t.args[0].leaf.in(regs))
	case lower.Sqrt:
		return math.Sqrt(float(m, &t.args[0], regs))
	case lower.NegateFloat:
		return -float(m, &t.args[0], regs)
	}
	x, y := float(m, &t.args[0], regs), float(m, &t.args[1], regs)
	switch t.op {
	case lower.AddFloat:
		return x + y
	case lower.SubFloat:
		return x - y
	case lower.MulFloat:
		return x * y
	default:
		return x / y
	}
}
