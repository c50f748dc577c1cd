package rt

import (
	"context"
	"math/big"
	"math/rand/v2"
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
			if n := uint32(y.Int64()); a.IsSmall() && y.IsInt64() && int64(n) == y.Int64() {
				if got, ok := Up(a, n); ok != m.AddInt(a, b).IsSmall() || ok && got != m.AddInt(a, b) {
					t.Errorf("%v up by %v = %v, %t", x, y, got.Int(), ok)
				}
				if got, ok := Down(a, n); ok != m.SubInt(a, b).IsSmall() || ok && got != m.SubInt(a, b) {
					t.Errorf("%v down by %v = %v, %t", x, y, got.Int(), ok)
				}
			}
			if AreSmall(a, b) && Positive(b) {
				if got, ok := Scale(a, Word(b.Int()), ScaleBound(b.Int())); ok && got != m.MulInt(a, b) || !ok && x.BitLen()+y.BitLen() < 61 {
					t.Errorf("%v scaled by %v = %v, %t", x, y, got.Int(), ok)
				}
				if n := y.TrailingZeroBits(); y.BitLen() == int(n)+1 {
					check("div power", DivPower(a, n), new(big.Int).Div(x, y))
					check("mod power", ModPower(a, n), new(big.Int).Mod(x, y))
				}
			}
			if AreSmall(a, b) {
				checkBits(t, m, a, b)
			}
			if y.Sign() != 0 {
				checkDivisions(t, m, x, y)
			}
		}
	}
}

func checkBits(t *testing.T, m *Machine, a, b Word) {
	agree := func(name string, quick func(a, b Word) (Word, bool), slow func(a, b Word) Word, b Word) {
		if got, ok := quick(a, b); ok && got != slow(a, b) || !ok && b == Small(0) {
			t.Errorf("%d %s %d = %d, %t", a.Int(), name, b.Int(), got.Int(), ok)
		}
	}
	agree("and", And, m.AndInt, b)
	agree("or", Or, m.OrInt, b)
	agree("xor", Xor, m.XorInt, b)
	for _, count := range []int64{-1, 0, 1, 30, 31, 61, 62, 63, 64, 65} {
		agree("<<", ShiftLeft, m.ShiftLeftInt, Small(count))
		agree(">>", ShiftRight, m.ShiftRightInt, Small(count))
	}
}

func checkDivisions(t *testing.T, m *Machine, x, y *big.Int) {
	a, b := m.NewBigInt(x), m.NewBigInt(y)
	quot, rem := new(big.Int).QuoRem(x, y, new(big.Int))
	div := new(big.Int).Div(new(big.Int).Mul(x, big.NewInt(int64(y.Sign()))), new(big.Int).Abs(y))
	mod := new(big.Int).Sub(x, new(big.Int).Mul(div, y))
	for op, want := range []*big.Int{Quot: quot, Rem: rem, Div: div, Mod: mod} {
		results := []Word{m.Divide(Division(op), a, b)}
		if AreSmall(a, b) && Positive(b) {
			results = append(results, DivideSmall(Division(op), a, b))
		}
		for _, got := range results {
			if !m.Equal(got, m.NewBigInt(want)) {
				t.Fatalf("%v %s %v = %v; want %v", x, []string{"quot", "rem", "div", "mod"}[op], y, m.BigInt(got), want)
			}
		}
	}
}

// Long numbers have runs of ones and zeros here, which is where carries and estimates go wrong.
func TestLongIntegers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	number := func(length int) *big.Int {
		n := big.NewInt(1)
		for n.BitLen() < length {
			run := uint(min(1+random.IntN([]int{2, 200}[random.IntN(2)]), length-n.BitLen()))
			n.Add(n, big.NewInt(random.Int64N(2))).Lsh(n, run).Sub(n, big.NewInt(random.Int64N(2)))
		}
		if random.IntN(4) == 0 {
			n.Neg(n)
		}
		return n
	}
	program := &Program{Sites: []Site{{}}}
	for range 4000 {
		m, length := program.NewMachine(context.Background(), Options{MaxMemory: 1 << 30}), 64+random.IntN(3000)
		x, y := number(length), number(max(2, length+10-random.IntN(90)))
		multiple := new(big.Int).Mul(y, number(1+random.IntN(64)))
		checkDivisions(t, m, x, number(1+random.IntN(64)))
		checkDivisions(t, m, x, y)
		checkDivisions(t, m, multiple.Add(multiple, big.NewInt(random.Int64N(3)-1)), y)
		a, b := m.NewBigInt(x), m.NewBigInt(y)
		if !m.Equal(m.MulInt(a, b), m.NewBigInt(new(big.Int).Mul(x, y))) || !m.Equal(m.MulInt(a, a), m.NewBigInt(new(big.Int).Mul(x, x))) ||
			!m.Equal(m.SubInt(m.AddInt(a, b), a), b) || m.SubInt(a, a) != Small(0) {
			t.Fatalf("a sum or a product of %v and %v is wrong", x, y)
		}
	}
}
