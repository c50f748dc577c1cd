package rt_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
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

// A grower adds in place to its last result, and leaves all earlier ones as they were.
func TestGrowers(t *testing.T) {
	var slice rt.Grower[byte]
	var text rt.TextGrower
	r := rand.New(rand.NewPCG(1, 1))
	want, slices, texts := []string{""}, [][]byte{nil}, []string{""}
	for n := range 300 {
		i, more := max(0, len(want)-1-r.IntN(5)/3), strconv.Itoa(n)[r.IntN(2):]
		if i == len(want)-1 && slice.Copies(slices[i])+text.Copies(texts[i]) > 0 {
			t.Fatal("the last result would be copied")
		}
		want, slices, texts = append(want, want[i]+more), append(slices, slice.Append(slices[i], []byte(more))), append(texts, text.Append(texts[i], more))
		_ = append(slices[i], '!')
	}
	for i, s := range want {
		if string(slices[i]) != s || texts[i] != s {
			t.Fatalf("got %q and %q, want %q", slices[i], texts[i], s)
		}
	}
}
