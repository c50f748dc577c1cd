package prim

import (
	"math"
	"math/big"
	"strings"
	"unicode"

	"github.com/curryspec/curryspec/flat"
)

// maxFoldedWords bounds the operands of folded arithmetic: repeated squaring
// would otherwise fill the memory in a few steps.
const maxFoldedWords = 64

func scalars() map[string]Info {
	t := map[string]Info{
		"plusInt":  onInts((*big.Int).Add),
		"minusInt": onInts((*big.Int).Sub),
		"timesInt": onInts((*big.Int).Mul),
		"quotInt":  division((*big.Int).Quo),
		"remInt":   division((*big.Int).Rem),
		"divInt":   division(func(_, a, b *big.Int) *big.Int { q, _ := floorDivision(a, b); return q }),
		"modInt":   division(func(_, a, b *big.Int) *big.Int { _, r := floorDivision(a, b); return r }),

		"eqInt":     test(func(a, b flat.Literal) bool { return a == b }),
		"ltInt":     test(func(a, b flat.Literal) bool { return a.Big().Cmp(b.Big()) < 0 }),
		"ltEqInt":   test(func(a, b flat.Literal) bool { return a.Big().Cmp(b.Big()) <= 0 }),
		"eqChar":    test(func(a, b flat.Literal) bool { return a == b }),
		"ltChar":    test(func(a, b flat.Literal) bool { return a.Char() < b.Char() }),
		"ltEqChar":  test(func(a, b flat.Literal) bool { return a.Char() <= b.Char() }),
		"eqFloat":   test(func(a, b flat.Literal) bool { return a.Float() == b.Float() }),
		"ltFloat":   test(func(a, b flat.Literal) bool { return a.Float() < b.Float() }),
		"ltEqFloat": test(func(a, b flat.Literal) bool { return a.Float() <= b.Float() }),

		"plusFloat":   toFloat(func(a []flat.Literal) float64 { return a[0].Float() + a[1].Float() }),
		"minusFloat":  toFloat(func(a []flat.Literal) float64 { return a[0].Float() - a[1].Float() }),
		"timesFloat":  toFloat(func(a []flat.Literal) float64 { return a[0].Float() * a[1].Float() }),
		"divFloat":    toFloat(func(a []flat.Literal) float64 { return a[0].Float() / a[1].Float() }),
		"negateFloat": toFloat(func(a []flat.Literal) float64 { return -a[0].Float() }),
		"sqrtFloat":   toFloat(func(a []flat.Literal) float64 { return math.Sqrt(a[0].Float()) }),
		"intToFloat": toFloat(func(a []flat.Literal) float64 {
			f, _ := new(big.Float).SetInt(a[0].Big()).Float64()
			return f
		}),
		"truncateFloat": rounding(math.Trunc),
		"roundFloat":    rounding(math.RoundToEven),

		"ordChar": total(func(a []flat.Literal) (Result, bool) {
			return Result{Lit: flat.Int(int64(a[0].Char()))}, true
		}),
		// chrInt clamps its argument to the range of code points.
		"chrInt": total(func(a []flat.Literal) (Result, bool) {
			n, ok := a[0].Int64()
			return Result{Lit: flat.Char(rune(min(max(n, 0), unicode.MaxRune)))}, ok
		}),
	}
	for name := range strings.FieldsSeq("pow log exp sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh") {
		t[name+"Float"] = total(nil)
	}
	return t
}

func total(fold func([]flat.Literal) (Result, bool)) Info { return Info{Class: Scalar, fold: fold} }

func test(holds func(a, b flat.Literal) bool) Info {
	return total(func(a []flat.Literal) (Result, bool) { return Result{Bool: holds(a[0], a[1])}, true })
}

func onInts(op func(z, a, b *big.Int) *big.Int) Info {
	return total(func(a []flat.Literal) (Result, bool) {
		if a[0].Words()+a[1].Words() > maxFoldedWords {
			return Result{}, false
		}
		return Result{Lit: flat.BigInt(op(new(big.Int), a[0].Big(), a[1].Big()))}, true
	})
}

func division(op func(z, a, b *big.Int) *big.Int) Info {
	divide := onInts(op).fold
	return Info{Class: Scalar, Partial: true, fold: func(a []flat.Literal) (Result, bool) {
		if a[1] == flat.Int(0) {
			return Result{}, false
		}
		return divide(a)
	}}
}

func floorDivision(a, b *big.Int) (q, r *big.Int) {
	q, r = new(big.Int).QuoRem(a, b, new(big.Int))
	if r.Sign() != 0 && r.Sign() != b.Sign() {
		q.Sub(q, big.NewInt(1))
		r.Add(r, b)
	}
	return q, r
}

func toFloat(op func([]flat.Literal) float64) Info {
	return total(func(a []flat.Literal) (Result, bool) {
		f := op(a)
		return Result{Lit: flat.Float(f)}, finite(f)
	})
}

// rounding primitives raise an error for an infinity or a NaN.
func rounding(round func(float64) float64) Info {
	return Info{Class: Scalar, Partial: true, fold: func(a []flat.Literal) (Result, bool) {
		if !finite(a[0].Float()) {
			return Result{}, false
		}
		n, _ := big.NewFloat(round(a[0].Float())).Int(nil)
		return Result{Lit: flat.BigInt(n)}, true
	}}
}

func finite(f float64) bool { return !math.IsInf(f, 0) && !math.IsNaN(f) }
