package rt

import (
	"math"
	"math/bits"
)

// An integer is small if it can be; big.go has the others. The functions here
// compute on small integers, and report false if the result is not one.

// AreSmall reports whether two words, of any kind, are small integers.
func AreSmall(a, b Word) bool { return a&b&1 != 0 }

// Add returns a + b.
func Add(a, b Word) (c Word, ok bool) {
	c = a + b - 1
	return c, int64((a^c)&(b^c)) >= 0
}

// Sub returns a - b.
func Sub(a, b Word) (c Word, ok bool) {
	c = a - b + 1
	return c, int64((a^b)&(a^c)) >= 0
}

// Up returns a + n. It is quicker than Add where n is a constant.
func Up(a Word, n uint32) (c Word, ok bool) {
	c = a + Word(n)*2
	return c, int64(c) >= int64(a)
}

// Down returns a - n.
func Down(a Word, n uint32) (c Word, ok bool) {
	c = a - Word(n)*2
	return c, int64(c) <= int64(a)
}

// Mul returns a * b.
func Mul(a, b Word) (Word, bool) {
	x, y := uint64(a.Int()), uint64(b-1)
	high, low := bits.Mul64(x, y)
	high -= uint64(int64(x)>>63)&y + uint64(int64(y)>>63)&x
	return Word(low + 1), int64(high) == int64(low)>>63
}

// Scale returns a * n. It is quicker than Mul where n is a positive constant, and
// may report false for a product that is only just small. bound is ScaleBound(n).
func Scale(a, n, bound Word) (Word, bool) {
	a--
	return a*n + 1, a+bound <= 2*bound
}

// ScaleBound returns the third argument of Scale.
func ScaleBound(n int64) Word { return Word(math.MaxInt64 / n) }

// DivPower returns a div 2^n.
func DivPower(a Word, n uint) Word { return Word(int64(a)>>n) | 1 }

// ModPower returns a mod 2^n.
func ModPower(a Word, n uint) Word { return a & (2<<n - 1) }

// Less reports whether a < b.
func Less(a, b Word) bool { return int64(a) < int64(b) }

// Positive reports whether a small integer is above zero.
func Positive(b Word) bool { return b.Int() > 0 }

// The next four divide a small integer by a positive one. They divide without a sign, which
// is quicker, and leave the tag in place: (2x+1) mod 2y is 2(x mod y) + 1.

// QuotSmall rounds towards zero.
func QuotSmall(a, b Word) Word {
	if int64(a) < 0 {
		return 2 - ((2-a)/(b>>1) | 1)
	}
	return a/(b>>1) | 1
}

// RemSmall is what QuotSmall leaves.
func RemSmall(a, b Word) Word {
	b--
	if int64(a) < 0 {
		return 2 - (2-a)%b
	}
	return a % b
}

// DivSmall rounds down.
func DivSmall(a, b Word) (ones Word) {
	ones = Word(int64(a) >> 63) // the complement of a negative number rounds the other way
	return (a^ones)/(b>>1) ^ ones | 1
}

// ModSmall is what DivSmall leaves.
func ModSmall(a, b Word) Word {
	b--
	if int64(a) < 0 {
		return b - -a%b
	}
	return a % b
}

// DivideSmall is one of those four.
func DivideSmall(op Division, a, b Word) Word {
	switch op {
	case Quot:
		return QuotSmall(a, b)
	case Rem:
		return RemSmall(a, b)
	case Div:
		return DivSmall(a, b)
	default:
		return ModSmall(a, b)
	}
}
