package rt

import "math/bits"

// AndInt and the functions after it are those of Data.Bits for plain code.
func AndInt(a, b int) int { return a & b }

// OrInt returns the bits of either.
func OrInt(a, b int) int { return a | b }

// XorInt returns the bits of just one.
func XorInt(a, b int) int { return a ^ b }

// ShiftLeftInt panics with Overflow if the result does not fit.
func ShiftLeftInt(a, n int) int {
	if n = max(n, 0); a<<n>>n != a {
		panic(Overflow)
	}
	return a << n
}

// ShiftRightInt rounds down.
func ShiftRightInt(a, n int) int { return a >> max(n, 0) }

// PopCountInt counts the ones of the magnitude, and keeps the sign.
func PopCountInt(a int) int {
	if a < 0 {
		return -bits.OnesCount(uint(-a))
	}
	return bits.OnesCount(uint(a))
}
