package rt

import (
	"math"
	"math/big"
	"math/bits"
)

// The operations of Data.Bits. The first five are for small integers, as those of integer.go
// are. The tag of a small integer is its lowest bit, which is set.

// And returns the bits that are in both.
func And(a, b Word) (Word, bool) { return a & b, true }

// Or returns the bits that are in either.
func Or(a, b Word) (Word, bool) { return a | b, true }

// Xor returns the bits that are in just one.
func Xor(a, b Word) (Word, bool) { return a ^ b | 1, true }

// ShiftLeft returns a * 2^b. It reports false for a negative count, too.
func ShiftLeft(a, b Word) (Word, bool) {
	x, n := int64(a-1), b>>1&63
	return Word(x<<n) | 1, b < 128 && x<<n>>n == x
}

// ShiftRight returns a div 2^b. It reports false for a negative count, and for a large one.
func ShiftRight(a, b Word) (Word, bool) { return Word(int64(a)>>(b>>1&63)) | 1, b < 128 }

// AndInt is And for any integers.
func (m *Machine) AndInt(a, b Word) Word {
	if AreSmall(a, b) {
		return a & b
	}
	return m.onBig(a, b, (*big.Int).And)
}

// OrInt is Or for any integers.
func (m *Machine) OrInt(a, b Word) Word {
	if AreSmall(a, b) {
		return a | b
	}
	return m.onBig(a, b, (*big.Int).Or)
}

// XorInt is Xor for any integers.
func (m *Machine) XorInt(a, b Word) Word {
	if AreSmall(a, b) {
		return a ^ b | 1
	}
	return m.onBig(a, b, (*big.Int).Xor)
}

// ShiftLeftInt is ShiftLeft for any integers. A negative count is none.
func (m *Machine) ShiftLeftInt(a, b Word) Word { return m.shiftLeft(a, m.shiftCount(b)) }

// ShiftRightInt is ShiftRight for any integers. A negative count is none.
func (m *Machine) ShiftRightInt(a, b Word) Word { return m.shiftRight(a, m.shiftCount(b)) }

func init() { provide(bitPrimitives) }

func bitPrimitives() []Primitive {
	return []Primitive{
		{"Data.Bits.popCountInt", func(m *Machine, _ int, x, _ Word) Word {
			n, ones := m.arithmetic.x.set(m, x), 0
			for _, word := range n.Bits() {
				ones += bits.OnesCount(uint(word))
			}
			return Small(int64(ones * n.Sign()))
		}},
	}
}

// shiftCount clamps a count. No number has as many bits as the largest.
func (m *Machine) shiftCount(w Word) int64 {
	if w.IsSmall() {
		return max(w.Int(), 0)
	}
	return int64(max(m.Compare(w, Small(0)), 0)) * MaxSmall
}

func (m *Machine) shiftLeft(x Word, n int64) Word {
	if x.IsSmall() && x.Int()<<n>>n == x.Int() {
		return m.NewInt(x.Int() << n)
	}
	// math/big holds the result outside the heap first.
	if n/8 > m.budget/4 || n > math.MaxInt {
		panic(m.outOfMemory())
	}
	return m.NewBigInt(m.arithmetic.result.Lsh(m.arithmetic.x.set(m, x), uint(n)))
}

func (m *Machine) shiftRight(x Word, n int64) Word {
	if x.IsSmall() {
		return Small(x.Int() >> n)
	}
	return m.NewBigInt(m.arithmetic.result.Rsh(m.arithmetic.x.set(m, x), uint(min(n, math.MaxInt))))
}
