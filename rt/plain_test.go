package rt_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/curryspec/curryspec/rt"
)

func attempt(op func(a, b int) int, a, b int) (result int, ok bool) {
	var err error
	defer rt.Finish(&err)
	return op(a, b), true
}

// Each operation gives the exact result, and gives up only if there is none that fits.
func TestPlainArithmetic(t *testing.T) {
	floor := func(z, a, b *big.Int) *big.Int {
		if b.Sign() < 0 { // Div rounds down for a positive divisor
			return z.Div(new(big.Int).Neg(a), new(big.Int).Neg(b))
		}
		return z.Div(a, b)
	}
	modulus := func(z, a, b *big.Int) *big.Int { return z.Sub(a, z.Mul(floor(z, a, b), b)) }
	anything := func(int) bool { return true }
	nonZero := func(b int) bool { return b != 0 }
	positive := func(b int) bool { return b > 0 }
	var edges []int
	for _, n := range []int{0, 3, 7, math.MaxInt16, math.MaxInt32 - 2, math.MaxInt >> 31, int(math.Sqrt(math.MaxInt)), math.MaxInt / 3, math.MaxInt / 2, math.MaxInt - 2} {
		edges = append(edges, n, n+1, n+2, -n, -n-1, -n-2, -n-3)
	}
	for _, c := range []struct {
		name    string
		op      func(a, b int) int
		exact   func(z, a, b *big.Int) *big.Int
		applies func(b int) bool
	}{
		{"PlusInt", rt.PlusInt, (*big.Int).Add, anything},
		{"PlusConst", rt.PlusConst, (*big.Int).Add, anything},
		{"MinusInt", rt.MinusInt, (*big.Int).Sub, anything},
		{"TimesInt", rt.TimesInt, (*big.Int).Mul, anything},
		{"TimesConst", rt.TimesConst, (*big.Int).Mul, positive},
		{"QuotInt", rt.QuotInt, (*big.Int).Quo, nonZero},
		{"RemInt", rt.RemInt, (*big.Int).Rem, nonZero},
		{"DivInt", rt.DivInt, floor, nonZero},
		{"DivConst", rt.DivConst, floor, positive},
		{"ModInt", rt.ModInt, modulus, nonZero},
	} {
		for _, a := range edges {
			for _, b := range edges {
				if !c.applies(b) {
					continue
				}
				exact := c.exact(new(big.Int), big.NewInt(int64(a)), big.NewInt(int64(b)))
				want, wantOK := 0, exact.IsInt64() && int64(int(exact.Int64())) == exact.Int64()
				if wantOK {
					want = int(exact.Int64())
				}
				if got, ok := attempt(c.op, a, b); got != want || ok != wantOK {
					t.Fatalf("%s(%d, %d) = %d, %v; want %d, %v", c.name, a, b, got, ok, want, wantOK)
				}
			}
		}
	}
}
