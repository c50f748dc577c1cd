package rt

import (
	"math"
	"math/big"
	"math/bits"
)

func init() { provide(bitPrimitives) }

// bitPrimitives has those of Data.Bits. The tag of a small integer is its lowest bit, which is set.
func bitPrimitives() []Primitive {
	return []Primitive{
		{"Data.Bits.andInt", func(m *Machine, _ int, x, y Word) Word {
			if AreSmall(x, y) {
				return x & y
			}
			return m.onBig(x, y, (*big.Int).And)
		}},
		{"Data.Bits.orInt", func(m *Machine, _ int, x, y Word) Word {
			if AreSmall(x, y) {
				return x | y
			}
			return m.onBig(x, y, (*big.Int).Or)
		}},
		{"Data.Bits.xorInt", func(m *Machine, _ int, x, y Word) Word {
			if AreSmall(x, y) {
				return x ^ y | 1
			}
			return m.onBig(x, y, (*big.Int).Xor)
		}},
		{"Data.Bits.shiftLeftInt", func(m *Machine, _ int, x, y Word) Word { return m.shiftLeft(x, m.shiftCount(y)) }},
		{"Data.Bits.shiftRightInt", func(m *Machine, _ int, x, y Word) Word { return m.shiftRight(x, m.shiftCount(y)) }},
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
