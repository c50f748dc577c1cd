package rt

import (
	"math"
	"math/big"
	"math/bits"
	"unsafe"
)

// A big integer is a header with its sign and length, and then the words of its
// magnitude. The methods here take integers of any size.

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
		magnitude, negative = m.magnitude(w), m.isNegative(w)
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
	placed       big.Int // its words are in the heap
}

func (m *Machine) onBig(a, b Word, op func(z, x, y *big.Int) *big.Int) Word {
	s := &m.arithmetic
	return m.NewBigInt(op(&s.result, s.x.set(m, a), s.y.set(m, b)))
}

// inPlace is onBig for a result of at most n words, which math/big gets to write into the heap.
func (m *Machine) inPlace(a, b Word, n int, op func(z, x, y *big.Int) *big.Int) Word {
	words, at := m.allocWords(1 + n)
	s, room := &m.arithmetic, limbs(words[1:])
	result := op(s.placed.SetBits(room[:0]), s.x.set(m, a), s.y.set(m, b))
	if digits := result.Bits(); len(digits) > 0 && &digits[0] != &room[0] { // it has wanted more room for its work
		copy(room, digits)
	}
	clear(room[len(result.Bits()):])
	return m.trimBig(at, n, result.Sign() < 0)
}

// length returns the number of words of an integer's magnitude.
func (m *Machine) length(w Word) int {
	if w.IsSmall() {
		return 1
	}
	return m.Field(w, 0).index()
}

// AddInt returns a + b for any integers.
func (m *Machine) AddInt(a, b Word) Word {
	if c, ok := Add(a, b); ok && AreSmall(a, b) {
		return c
	}
	return m.inPlace(a, b, max(m.length(a), m.length(b))+1, (*big.Int).Add)
}

// SubInt returns a - b for any integers.
func (m *Machine) SubInt(a, b Word) Word {
	if c, ok := Sub(a, b); ok && AreSmall(a, b) {
		return c
	}
	return m.inPlace(a, b, max(m.length(a), m.length(b))+1, (*big.Int).Sub)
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
	return m.inPlace(a, b, m.length(a)+m.length(b), (*big.Int).Mul)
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
	if result, ok := m.divideQuickly(op, a, b); ok {
		return result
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

// divideQuickly does the divisions of divide.go, for a big dividend and a result that is rounded towards zero.
func (m *Machine) divideQuickly(op Division, a, b Word) (Word, bool) {
	if a.IsSmall() {
		return 0, false
	}
	negative := m.isNegative(a)
	differ, wantsRest := negative != m.isNegative(b), op == Rem || op == Mod
	if differ && op >= Div {
		return 0, false
	}
	if b.IsSmall() {
		d := uint64(max(b.Int(), -b.Int()))
		if wantsRest {
			return signed(remainderByWord(m.magnitude(a), d), negative), true
		}
		words, at := m.allocWords(m.size(a))
		divideByWord(words[1:], m.magnitude(a), d)
		return m.trimBig(at, len(words)-1, differ), true
	}
	if x, y := m.magnitude(a), m.magnitude(b); len(y) < 2 || len(x) < len(y) || bitLength(x) > bitLength(y)+maxShortQuotient {
		return 0, false
	}
	words, at := m.allocWords(m.size(b))
	q := divideAlike(words[1:], m.magnitude(a), m.magnitude(b))
	if wantsRest {
		return m.trimBig(at, len(words)-1, negative), true
	}
	m.hp = at.index()
	return signed(q, differ), true
}

func (m *Machine) isNegative(w Word) bool {
	if w.IsSmall() {
		return w.Int() < 0
	}
	return m.Field(w, 0).Is(markRawNegative)
}

// magnitude returns the words of a big integer. The view is valid until the next allocation.
func (m *Machine) magnitude(w Word) []Word {
	start := w.index() + 1
	return m.heap[start : start+m.Field(w, 0).index()]
}

func signed(n uint64, negative bool) Word {
	if negative {
		return Small(-int64(n))
	}
	return Small(int64(n))
}

// trimBig completes the integer that was allocated last, with room for a header before
// n words of magnitude. It gives back the words that are not needed.
func (m *Machine) trimBig(at Word, n int, negative bool) Word {
	words := m.heap[at.index():]
	for n > 0 && words[n] == 0 {
		n--
	}
	switch m.hp = at.index(); {
	case n == 0:
		return Small(0)
	case n == 1 && (words[1] <= MaxSmall || negative && words[1] == -MinSmall):
		return signed(uint64(words[1]), negative)
	case negative:
		words[0] = At(n, markRawNegative)
	default:
		words[0] = At(n, markRaw)
	}
	m.hp += 1 + n
	return at | bigTag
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
