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
	if int64(a) < 0 {
		return 2 - (2-a)%(b-1)
	}
	return a % (b - 1)
}

// DivSmall rounds down.
func DivSmall(a, b Word) Word {
	if int64(a) < 0 {
		return ^(^a / (b >> 1)) | 1
	}
	return a/(b>>1) | 1
}

// ModSmall is what DivSmall leaves.
func ModSmall(a, b Word) Word {
	if int64(a) < 0 {
		return b - 1 - -a%(b-1)
	}
	return a % (b - 1)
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
