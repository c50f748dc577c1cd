package rt

import (
	"context"
	"math/big"
	"testing"
)

// Every operation agrees with math/big on all pairs of numbers near the bounds of a word.
func TestIntegersAtTheBounds(t *testing.T) {
	m := (&Program{Sites: []Site{{}}}).NewMachine(context.Background(), Options{})
	var numbers []*big.Int
	for _, bits := range []uint{0, 2, 31, 32, 61, 62, 63, 64, 128} {
		for offset := int64(-1); offset <= 1; offset++ {
			n := new(big.Int).Lsh(big.NewInt(1), bits)
			n.Add(n, big.NewInt(offset))
			numbers = append(numbers, n, new(big.Int).Neg(n))
		}
	}
	for _, x := range numbers {
		for _, y := range numbers {
			a, b := m.NewBigInt(x), m.NewBigInt(y)
			check := func(operation string, got Word, want *big.Int) {
				if !m.Equal(got, m.NewBigInt(want)) {
					t.Errorf("%v %s %v = %v; want %v", x, operation, y, m.BigInt(got), want)
				}
			}
			check("+", m.AddInt(a, b), new(big.Int).Add(x, y))
			check("-", m.SubInt(a, b), new(big.Int).Sub(x, y))
			check("*", m.MulInt(a, b), new(big.Int).Mul(x, y))
			if m.Less(a, b) != (x.Cmp(y) < 0) || m.Equal(a, b) != (x.Cmp(y) == 0) {
				t.Errorf("%v and %v compare wrongly", x, y)
			}
			if n := int32(y.Int64()); a.IsSmall() && y.IsInt64() && int64(n) == y.Int64() {
				if got, ok := Offset(a, n); ok != m.AddInt(a, b).IsSmall() || ok && got != m.AddInt(a, b) {
					t.Errorf("%v offset by %v = %v, %t", x, y, got.Int(), ok)
				}
			}
			if AreSmall(a, b) && Positive(b) {
				if got, ok := Scale(a, b.Int()); ok && got != m.MulInt(a, b) || !ok && x.BitLen()+y.BitLen() < 61 {
					t.Errorf("%v scaled by %v = %v, %t", x, y, got.Int(), ok)
				}
				if n := y.TrailingZeroBits(); y.BitLen() == int(n)+1 {
					check("div power", DivPower(a, n), new(big.Int).Div(x, y))
					check("mod power", ModPower(a, n), new(big.Int).Mod(x, y))
				}
			}
			if y.Sign() == 0 {
				continue
			}
			quot, rem := new(big.Int).QuoRem(x, y, new(big.Int))
			div := new(big.Int).Div(new(big.Int).Mul(x, big.NewInt(int64(y.Sign()))), new(big.Int).Abs(y))
			mod := new(big.Int).Sub(x, new(big.Int).Mul(div, y))
			for op, want := range []*big.Int{Quot: quot, Rem: rem, Div: div, Mod: mod} {
				name := []string{"quot", "rem", "div", "mod"}[op]
				if check(name, m.Divide(Division(op), a, b), want); AreSmall(a, b) && Positive(b) {
					check(name, DivideSmall(Division(op), a, b), want)
				}
			}
		}
	}
}
