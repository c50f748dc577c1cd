package rt

import (
	"math"
	"math/big"
	"math/bits"
	"unsafe"
)

// An integer is small if it can be. A big one is a header with its sign and
// length, and then the words of its magnitude.

// The functions below compute on small integers. They report false if the
// result is not one.

// AreSmall reports whether two words, of any kind, are small integers.
func AreSmall(a, b Word) bool { return a&b&1 != 0 }

// Add returns a + b.
func Add(a, b Word) (Word, bool) {
	c := a + b - 1
	return c, int64((a^c)&(b^c)) >= 0
}

// Sub returns a - b.
func Sub(a, b Word) (Word, bool) {
	c := a - b + 1
	return c, int64((a^b)&(a^c)) >= 0
}

// Offset returns a + n. It is quicker than Add where n is a constant.
func Offset(a Word, n int32) (Word, bool) {
	c := a + Word(n)*2
	if n < 0 {
		return c, int64(c) < int64(a)
	}
	return c, int64(c) >= int64(a)
}

// Mul returns a * b.
func Mul(a, b Word) (Word, bool) {
	x, y := uint64(a.Int()), uint64(b-1)
	high, low := bits.Mul64(x, y)
	high -= uint64(int64(x)>>63)&y + uint64(int64(y)>>63)&x
	return Word(low + 1), int64(high) == int64(low)>>63
}

// Scale returns a * n. It is quicker than Mul where n is a positive constant, and
// may report false for a product that is only just small.
func Scale(a Word, n int64) (Word, bool) {
	bound := Word(math.MaxInt64 / n)
	return (a-1)*Word(n) + 1, a-1+bound <= 2*bound
}

// DivPower returns a div 2^n.
func DivPower(a Word, n uint) Word { return Word(int64(a)>>n) | 1 }

// ModPower returns a mod 2^n.
func ModPower(a Word, n uint) Word { return a & (2<<n - 1) }

// Less reports whether a < b.
func Less(a, b Word) bool { return int64(a) < int64(b) }

// Positive reports whether a small integer is above zero.
func Positive(b Word) bool { return b.Int() > 0 }

// DivideSmall divides a small integer by a positive one.
func DivideSmall(op Division, a, b Word) Word {
	x, y := int64(a)>>1, int64(b)>>1
	q, r := x/y, x%y
	if op >= Div {
		q, r = q+r>>63, r+y&(r>>63)
	}
	if op&1 != 0 {
		q = r
	}
	return Word(q)<<1 | 1
}

// Less reports whether a < b for any integers.
func (m *Machine) Less(a, b Word) bool {
	if a&b&1 == 0 {
		return m.less(a, b)
	}
	return int64(a) < int64(b)
}

//go:noinline
func (m *Machine) less(a, b Word) bool { return m.Compare(a, b) < 0 }

// Equal reports whether a == b for any integers.
func (m *Machine) Equal(a, b Word) bool { return a == b || (a|b)&1 == 0 && m.Same(a, b) }

// Compare returns the sign of a - b.
func (m *Machine) Compare(a, b Word) int {
	return m.arithmetic.x.set(m, a).Cmp(m.arithmetic.y.set(m, b))
}

// An operand holds an integer for math/big, without a copy of its words.
type operand struct {
	big.Int
	word Word
}

func (o *operand) set(m *Machine, w Word) *big.Int {
	magnitude, negative := unsafe.Slice(&o.word, 1), false
	if w.IsSmall() {
		o.word, negative = Word(max(w.Int(), -w.Int())), w.Int() < 0
	} else {
		magnitude, negative = m.words(w)[1:], m.Field(w, 0).Is(markRawNegative)
	}
	if o.SetBits(limbs(magnitude)); negative {
		o.Neg(&o.Int)
	}
	return &o.Int
}

// limbs views words as math/big's. Where those have 32 bits, the processor must be little-endian.
func limbs(words []Word) []big.Word {
	return unsafe.Slice((*big.Word)(unsafe.Pointer(unsafe.SliceData(words))), len(words)*64/bits.UintSize)
}

// BigInt returns the value of an integer.
func (m *Machine) BigInt(w Word) *big.Int { return new(big.Int).Set(new(operand).set(m, w)) }

// AppendBig appends the words of an integer that is not small, and returns their tag.
func AppendBig(words []Word, n *big.Int) ([]Word, Word) {
	start := len(words)
	words = append(words, make([]Word, bigSize(n))...)
	storeBig(words[start:], n)
	return words, bigTag
}

func bigSize(n *big.Int) int { return 1 + (n.BitLen()+63)/64 }

func storeBig(words []Word, n *big.Int) {
	words[0], words[len(words)-1] = At(len(words)-1, markRaw), 0
	if n.Sign() < 0 {
		words[0] = At(len(words)-1, markRawNegative)
	}
	copy(limbs(words[1:]), n.Bits())
}

// NewBigInt returns the word for an integer.
func (m *Machine) NewBigInt(n *big.Int) Word {
	if n.IsInt64() && MinSmall <= n.Int64() && n.Int64() <= MaxSmall {
		return Small(n.Int64())
	}
	words, at := m.allocWords(bigSize(n))
	storeBig(words, n)
	return at | bigTag
}

// NewInt returns the word for an integer.
func (m *Machine) NewInt(n int64) Word {
	if MinSmall <= n && n <= MaxSmall {
		return Small(n)
	}
	return m.NewBigInt(big.NewInt(n))
}

// arithmetic is the scratch space of the operations on big integers.
type arithmetic struct {
	x, y         operand
	result, rest big.Int
}

func (m *Machine) onBig(a, b Word, op func(z, x, y *big.Int) *big.Int) Word {
	s := &m.arithmetic
	return m.NewBigInt(op(&s.result, s.x.set(m, a), s.y.set(m, b)))
}

// AddInt returns a + b for any integers.
func (m *Machine) AddInt(a, b Word) Word {
	if c, ok := Add(a, b); ok && AreSmall(a, b) {
		return c
	}
	return m.onBig(a, b, (*big.Int).Add)
}

// SubInt returns a - b for any integers.
func (m *Machine) SubInt(a, b Word) Word {
	if c, ok := Sub(a, b); ok && AreSmall(a, b) {
		return c
	}
	return m.onBig(a, b, (*big.Int).Sub)
}

// MulInt returns a * b for any integers.
func (m *Machine) MulInt(a, b Word) Word {
	if c, ok := Mul(a, b); ok && AreSmall(a, b) {
		return c
	}
	// math/big needs several times the product's size, outside the heap.
	if !a.IsSmall() && !b.IsSmall() && int64(m.size(a)+m.size(b))*8*8 > m.budget {
		panic(m.outOfMemory())
	}
	return m.onBig(a, b, (*big.Int).Mul)
}

// A Division is one of the four operations that divide integers.
type Division uint8

// The divisions. Div and Mod round towards minus infinity; the odd ones give the remainder.
const (
	Quot Division = iota
	Rem
	Div
	Mod
)

// Divide divides any integers. It unwinds if b is zero.
func (m *Machine) Divide(op Division, a, b Word) Word {
	if b == Small(0) {
		return m.raise("division by zero")
	}
	if a&b&1 != 0 {
		x, y := a.Int(), b.Int()
		q, r := x/y, x%y
		if op >= Div && r != 0 && (r < 0) != (y < 0) {
			q, r = q-1, r+y
		}
		if op == Rem || op == Mod {
			return Small(r)
		}
		return m.NewInt(q)
	}
	s := &m.arithmetic
	y := s.y.set(m, b)
	q, r := s.result.QuoRem(s.x.set(m, a), y, &s.rest)
	if op >= Div && r.Sign() != 0 && r.Sign() != y.Sign() {
		q.Sub(q, big.NewInt(1))
		r.Add(r, y)
	}
	if op == Rem || op == Mod {
		return m.NewBigInt(r)
	}
	return m.NewBigInt(q)
}

// IntToFloat returns the float that is nearest to an integer.
func (m *Machine) IntToFloat(a Word) float64 {
	if a.IsSmall() {
		return float64(a.Int())
	}
	return m.bigToFloat(a)
}

func (m *Machine) bigToFloat(a Word) float64 {
	f, _ := m.arithmetic.x.set(m, a).Float64()
	return f
}

// Chr returns the character with a code, which is clamped to the range of Unicode.
func (m *Machine) Chr(code Word) Word {
	if !code.IsSmall() {
		code = Small(int64(m.Compare(code, Small(0))) * math.MaxInt32)
	}
	return Char(rune(min(max(code.Int(), 0), 0x10FFFF)))
}
