package rt

import "math/bits"

// Division of magnitudes, lowest word first, for the two cases that programs meet most and
// that math/big is slow at: a divisor of one word, and a quotient of one word, as in Euclid's algorithm.

// longDividend is the length from which multiplying by an inverse pays for finding it.
const longDividend = 12

// remainderByWord returns x mod d, for 0 < d <= 2^62.
func remainderByWord(x []Word, d uint64) uint64 {
	if len(x) < longDividend {
		return divideShort(nil, x, d)
	}
	return newPowers(d).remainder(0, x)
}

// divideByWord sets q, which is as long as x, to x / d, and returns the remainder.
//
// Once the remainder is known the division is exact, and so a multiplication by the inverse
// of d modulo 2^64 (Jebelean 1993). Each word waits for the one before, so two halves go side by side.
func divideByWord(q, x []Word, d uint64) uint64 {
	if len(x) < longDividend {
		return divideShort(q, x, d)
	}
	twos := uint(bits.TrailingZeros64(d))
	odd, half := d>>twos, len(x)/2
	inverse := odd // in its three lowest bits; each of Newton's steps doubles those
	for range 5 {
		inverse *= 2 - odd*inverse
	}
	p := newPowers(odd)
	upperRest := p.remainder(0, x[half:])
	rest := p.remainder(upperRest, x[:half])

	owed := divideHalves(q, x, rest, upperRest, odd, inverse)
	if len(x)%2 == 1 {
		q[2*half] = Word((uint64(x[2*half]) - owed) * inverse)
	}
	if twos > 0 {
		rest += (uint64(q[0]) & (1<<twos - 1)) * odd
		for i := range len(q) - 1 {
			q[i] = q[i]>>(twos&63) | q[i+1]<<((64-twos)&63)
		}
		q[len(q)-1] >>= twos
	}
	return rest
}

// divideHalves divides each half of x, less its remainder, exactly. It returns what the upper one still owes.
func divideHalves(q, x []Word, lowOwed, highOwed, d, inverse uint64) uint64 {
	half := len(x) / 2
	low, high, lowQ, highQ := x[:half], x[half:][:half], q[:half], q[half:][:half]
	for i := range low {
		a, borrow := bits.Sub64(uint64(low[i]), lowOwed, 0)
		lowQ[i] = Word(a * inverse)
		lowOwed, _ = bits.Mul64(a*inverse, d)
		lowOwed += borrow

		b, borrow := bits.Sub64(uint64(high[i]), highOwed, 0)
		highQ[i] = Word(b * inverse)
		highOwed, _ = bits.Mul64(b*inverse, d)
		highOwed += borrow
	}
	return highOwed
}

// divideShort is long division. q may be nil.
func divideShort(q, x []Word, d uint64) (rest uint64) {
	for i := len(x) - 1; i >= 0; i-- {
		var digit uint64
		if digit, rest = bits.Div64(rest, uint64(x[i]), d); q != nil {
			q[i] = Word(digit)
		}
	}
	return rest
}

// powers has the first three of 2^64, modulo d.
type powers struct{ d, first, second, third uint64 }

func newPowers(d uint64) powers {
	first := bits.Rem64(1, 0, d)
	second := bits.Rem64(first, 0, d)
	return powers{d, first, second, bits.Rem64(second, 0, d)}
}

// remainder returns that of the number whose highest word is top, and whose others are x.
// It folds two words at a time into a sum of two, which cannot overflow as d <= 2^62.
func (p powers) remainder(top uint64, x []Word) uint64 {
	high, low := uint64(0), top
	if n := len(x); n%2 == 1 {
		high, low, x = top, uint64(x[n-1]), x[:n-1]
	}
	for i := len(x) - 1; i > 0; i -= 2 {
		sumHigh, sumLow := addProduct(0, uint64(x[i-1]), uint64(x[i]), p.first)
		sumHigh, sumLow = addProduct(sumHigh, sumLow, low, p.second)
		high, low = addProduct(sumHigh, sumLow, high, p.third)
	}
	return bits.Rem64(high, low, p.d)
}

// addProduct adds a * b to a number of two words.
func addProduct(high, low, a, b uint64) (uint64, uint64) {
	productHigh, productLow := bits.Mul64(a, b)
	low, carry := bits.Add64(low, productLow, 0)
	high, _ = bits.Add64(high, productHigh, carry)
	return high, low
}

// maxShortQuotient is the most bits by which a dividend may be longer for divideAlike.
const maxShortQuotient = 60

func bitLength(x []Word) int { return 64*(len(x)-1) + bits.Len64(uint64(x[len(x)-1])) }

// bitsFrom returns 64 bits of x.
func bitsFrom(x []Word, start int) (w uint64) {
	if i := start / 64; i < len(x) {
		w = uint64(x[i]) >> (start % 64)
	}
	if i := start/64 + 1; i < len(x) {
		w |= uint64(x[i]) << (64 - start%64)
	}
	return w
}

// divideAlike sets rest, which is as long as y, to x mod y, and returns the quotient. y has two words
// or more, and x at least as many. The leading words give the quotient, or one more.
func divideAlike(rest, x, y []Word) uint64 {
	start := bitLength(y) - 64
	q, _ := bits.Div64(bitsFrom(x, start+64), bitsFrom(x, start), bitsFrom(y, start))
	var owed uint64
	low, rest := x[:len(y)], rest[:len(y)]
	for i, digit := range y {
		high, product := addProduct(0, owed, q, uint64(digit))
		difference, borrow := bits.Sub64(uint64(low[i]), product, 0)
		rest[i] = Word(difference)
		owed, _ = bits.Add64(high, 0, borrow)
	}
	if owed == bitsFrom(x, 64*len(y)) {
		return q
	}
	var carry uint64
	for i, digit := range y {
		var sum uint64
		sum, carry = bits.Add64(uint64(rest[i]), uint64(digit), carry)
		rest[i] = Word(sum)
	}
	return q - 1
}
