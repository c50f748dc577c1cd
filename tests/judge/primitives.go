package judge

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
)

// DivisionByZero is the [Outcome.Message] of that error.
const DivisionByZero = "division by zero"

func truth(b bool) *value {
	if b {
		return &value{name: flat.True, cons: true}
	}
	return &value{name: flat.False, cons: true}
}

// primitive is §5.4.
func (j *judge) primitive(name flat.QName, args []*cell, k func(*value)) {
	holds := func() { k(truth(true)) }
	first := func() { j.force(args[0], k) }
	switch name.Name {
	case "failed":
	case "apply":
		j.rigid(args[0], func(f *value) {
			j.call(&value{name: f.name, cons: f.cons, missing: f.missing - 1, args: append(slices.Clip(f.args), args[1])}, k)
		})
	case "seq":
		j.force(args[0], func(*value) { j.force(args[1], k) })
	case "ensureNotFree":
		j.rigid(args[0], k)
	case "normalForm":
		j.normalize(args[0], first)
	case "groundNormalForm":
		j.ground(args[0], first)
	case "prim_error":
		j.ground(args[0], func() { j.raise(text(args[0])) })
	case "prim_prepend":
		j.force(args[0], func(text *value) {
			list := args[1]
			for _, char := range slices.Backward([]rune(text.lit.Text())) {
				list = &cell{value: &value{name: flat.Cons, cons: true, args: []*cell{{value: &value{lit: flat.Char(char)}}, list}}}
			}
			k(list.value)
		})
	case "&":
		j.all(2, func(i int, done func()) { j.unify(args[i], &cell{value: truth(true)}, done) }, holds)
	case "constrEq":
		j.unify(args[0], args[1], holds)
	case "nonstrictEq", "unifEqLinear":
		j.lazily(args[0], args[1], name.Name == "unifEqLinear", holds)
	default:
		j.literals(args, nil, func(operands []flat.Literal) {
			if v := j.scalar(name, operands); v != nil {
				k(v)
			}
		})
	}
}

func (j *judge) literals(args []*cell, done []flat.Literal, k func([]flat.Literal)) {
	if len(args) == 0 {
		k(done)
		return
	}
	j.rigid(args[0], func(v *value) { j.literals(args[1:], append(slices.Clip(done), v.lit), k) })
}

// scalar returns nil if it ends the search.
func (j *judge) scalar(name flat.QName, operands []flat.Literal) *value {
	switch name.Name {
	case "intToFloat":
		f, _ := new(big.Float).SetInt(operands[0].Big()).Float64()
		return &value{lit: flat.Float(f)}
	case WorkPrimitive:
		set(j, &j.work, j.work+1)
		n, _ := big.NewFloat(operands[0].Float()).Int(nil)
		return &value{lit: flat.BigInt(n)}
	case "eqInt", "eqChar":
		return truth(operands[0] == operands[1])
	case "ltChar":
		return truth(operands[0].Char() < operands[1].Char())
	case "ltEqChar":
		return truth(operands[0].Char() <= operands[1].Char())
	case "ltInt":
		return truth(operands[0].Big().Cmp(operands[1].Big()) < 0)
	case "ltEqInt":
		return truth(operands[0].Big().Cmp(operands[1].Big()) <= 0)
	}
	op, ok := arithmetic[name.Name]
	if !ok {
		panic(fmt.Sprintf("judge: no rule for %s", name))
	}
	a, b := operands[0].Big(), operands[1].Big()
	if a.BitLen()+b.BitLen() > maxBits {
		j.end(OutOfSteps)
		return nil
	}
	if op.divides && b.Sign() == 0 {
		j.raise(DivisionByZero)
		return nil
	}
	return &value{lit: flat.BigInt(op.apply(new(big.Int), a, b))}
}

// maxBits keeps every integer within the range of floats.
const maxBits = 1000

var arithmetic = map[string]struct {
	apply   func(z, a, b *big.Int) *big.Int
	divides bool
}{
	"plusInt":  {(*big.Int).Add, false},
	"minusInt": {(*big.Int).Sub, false},
	"timesInt": {(*big.Int).Mul, false},
	"quotInt":  {(*big.Int).Quo, true},
	"remInt":   {(*big.Int).Rem, true},
	"divInt":   {floor, true},
	"modInt":   {func(z, a, b *big.Int) *big.Int { return z.Sub(a, z.Mul(b, floor(z, a, b))) }, true},
}

func floor(z, a, b *big.Int) *big.Int {
	quotient := new(big.Rat).SetFrac(a, b)
	return z.Div(quotient.Num(), quotient.Denom())
}

// text reads a string in normal form.
func text(x *cell) string {
	var b strings.Builder
	for v := resolve(x).value; v.name == flat.Cons; v = resolve(v.args[1]).value {
		b.WriteRune(resolve(v.args[0]).value.lit.Char())
	}
	return b.String()
}

// show writes a term in normal form.
func (j *judge) show(root *cell) string {
	var variables []*cell
	var show func(x *cell, nested bool) string
	show = func(x *cell, nested bool) string {
		x = resolve(x)
		if x.free {
			if !slices.Contains(variables, x) {
				variables = append(variables, x)
			}
			return "_" + string(rune('a'+slices.Index(variables, x)))
		}
		s := x.value.name.Name
		if !x.value.cons {
			s = x.value.lit.String()
		}
		for _, arg := range x.value.args {
			s += " " + show(arg, true)
		}
		if nested && (len(x.value.args) > 0 || s[0] == '-') {
			return "(" + s + ")"
		}
		return s
	}
	return show(root, false)
}
