package prim

import (
	"cmp"
	"math"
	"math/big"
	"unicode"

	"github.com/curryspec/curryspec/flat"
)

// maxFoldedWords bounds the operands of folded arithmetic: repeated squaring
// would otherwise fill the memory in a few steps.
const maxFoldedWords = 64

func comparison(op Op) folder {
	return func(a []flat.Literal) (Result, bool) {
		var order int
		switch x, y := a[0], a[1]; x.Kind {
		case flat.FloatLit:
			if math.IsNaN(x.Float()) || math.IsNaN(y.Float()) {
				return Result{}, true
			}
			order = cmp.Compare(x.Float(), y.Float())
		case flat.CharLit:
			order = cmp.Compare(x.Char(), y.Char())
		default:
			order = compareInts(x, y)
		}
		return Result{Bool: order < 0 && op != Equal || order == 0 && op != Less}, true
	}
}

func compareInts(x, y flat.Literal) int {
	m, mFits := x.Int64()
	n, nFits := y.Int64()
	if mFits && nFits {
		return cmp.Compare(m, n)
	}
	return x.Big().Cmp(y.Big())
}

func onInts(op func(z, a, b *big.Int) *big.Int) folder {
	return func(a []flat.Literal) (Result, bool) {
		if a[0].Words()+a[1].Words() > maxFoldedWords {
			return Result{}, false
		}
		return Result{Lit: flat.BigInt(op(new(big.Int), a[0].Big(), a[1].Big()))}, true
	}
}

func division(op func(z, a, b *big.Int) *big.Int) folder {
	divide := onInts(op)
	return func(a []flat.Literal) (Result, bool) {
		if a[1] == flat.Int(0) {
			return Result{}, false
		}
		return divide(a)
	}
}

func floorQuotient(z, a, b *big.Int) *big.Int {
	return z.Quo(z.Sub(a, floorRemainder(new(big.Int), a, b)), b)
}

func floorRemainder(z, a, b *big.Int) *big.Int {
	z.Rem(a, b)
	if z.Sign() != 0 && z.Sign() != b.Sign() {
		z.Add(z, b)
	}
	return z
}

func float(f float64) (Result, bool) { return Result{Lit: flat.Float(f)}, finite(f) }

func finite(f float64) bool { return !math.IsInf(f, 0) && !math.IsNaN(f) }

func onFloat(op func(x float64) float64) folder {
	return func(a []flat.Literal) (Result, bool) { return float(op(a[0].Float())) }
}

func onFloats(op func(x, y float64) float64) folder {
	return func(a []flat.Literal) (Result, bool) { return float(op(a[0].Float(), a[1].Float())) }
}

func intToFloat(a []flat.Literal) (Result, bool) {
	f, _ := new(big.Float).SetInt(a[0].Big()).Float64()
	return float(f)
}

// rounding primitives raise an error for an infinity or a NaN.
func rounding(round func(float64) float64) folder {
	return func(a []flat.Literal) (Result, bool) {
		if !finite(a[0].Float()) {
			return Result{}, false
		}
		n, _ := big.NewFloat(round(a[0].Float())).Int(nil)
		return Result{Lit: flat.BigInt(n)}, true
	}
}

func ord(a []flat.Literal) (Result, bool) { return Result{Lit: flat.Int(int64(a[0].Char()))}, true }

// chr clamps its argument to the range of code points.
func chr(a []flat.Literal) (Result, bool) {
	n, ok := a[0].Int64()
	return Result{Lit: flat.Char(rune(min(max(n, 0), unicode.MaxRune)))}, ok
}

func showInt(a []flat.Literal) (Result, bool) { return Result{Lit: flat.TextOf(a[0].String())}, true }
