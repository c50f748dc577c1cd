package rt

import (
	"math"
	"math/bits"
	"strconv"
	"unicode"
)

// PlusInt returns a + b. It panics with Overflow if that does not fit, as do the functions after it.
func PlusInt(a, b int) int {
	c := a + b
	if (a^c)&(b^c) < 0 {
		panic(Overflow)
	}
	return c
}

// MinusInt returns a - b.
func MinusInt(a, b int) int {
	c := a - b
	if (a^b)&(a^c) < 0 {
		panic(Overflow)
	}
	return c
}

// TimesInt returns a * b.
func TimesInt(a, b int) int {
	const sign = bits.UintSize - 1
	high, low := bits.Mul(uint(a), uint(b))
	if int(high)-a>>sign&b-b>>sign&a != int(low)>>sign {
		panic(Overflow)
	}
	return int(low)
}

// PlusConst returns a + k for a constant k, with a cheaper test than PlusInt.
func PlusConst(a, k int) int {
	if k > 0 && a > math.MaxInt-k || k < 0 && a < math.MinInt-k {
		panic(Overflow)
	}
	return a + k
}

// TimesConst returns a * k for a constant k > 0, with a cheaper test than TimesInt.
func TimesConst(a, k int) int {
	if uint(a-math.MinInt/k) > uint(math.MaxInt/k-math.MinInt/k) {
		panic(Overflow)
	}
	return a * k
}

// QuotInt divides by a number that is not zero, and rounds towards zero.
func QuotInt(a, b int) int {
	if b == -1 && a == math.MinInt {
		panic(Overflow)
	}
	return a / b
}

// RemInt returns the remainder of QuotInt.
func RemInt(a, b int) int { return a % b }

// DivInt divides, and rounds down.
func DivInt(a, b int) int {
	q := QuotInt(a, b)
	if a^b < 0 && q*b != a {
		q--
	}
	return q
}

// DivConst is DivInt for a constant k > 0.
func DivConst(a, k int) int {
	sign := a >> (bits.UintSize - 1)
	return int(uint(a^sign)/uint(k)) ^ sign
}

// ModInt returns the remainder of DivInt.
func ModInt(a, b int) int {
	if a >= 0 && b > 0 {
		return int(uint(a) % uint(b))
	}
	r := RemInt(a, b)
	if r != 0 && r^b < 0 {
		r += b
	}
	return r
}

// Wide returns a constant that needs more than 32 bits.
func Wide(n int64) int {
	if int64(int(n)) != n {
		panic(Overflow)
	}
	return int(n)
}

// ChrInt returns the character with a code, which is clamped to the range of Unicode.
func ChrInt(n int) rune { return rune(min(max(n, 0), unicode.MaxRune)) }

// ReadFloat reads a literal. One that is out of range is an infinity.
func ReadFloat(s string) float64 {
	f, _ := strconv.ParseFloat(s, 64)
	return f
}

// FloatBits returns a float that Go cannot treat as a constant.
func FloatBits(b uint64) float64 { return math.Float64frombits(b) }

// TruncateFloat rounds towards zero.
func TruncateFloat(f float64) int {
	if !(math.Abs(f) < -math.MinInt) {
		panic(Overflow)
	}
	return int(f)
}

// RoundFloat rounds to the nearest integer, and a half to the even one.
func RoundFloat(f float64) int { return TruncateFloat(math.RoundToEven(f)) }

// These are the functions on floats that Go's operators lack.
func SqrtFloat(x float64) float64   { return math.Sqrt(x) }
func PowFloat(x, y float64) float64 { return Pow(x, y) }
func ExpFloat(x float64) float64    { return Exp(x) }
func LogFloat(x float64) float64    { return Log(x) }
func SinFloat(x float64) float64    { return Sin(x) }
func CosFloat(x float64) float64    { return Cos(x) }
func TanFloat(x float64) float64    { return Tan(x) }
func AsinFloat(x float64) float64   { return Asin(x) }
func AcosFloat(x float64) float64   { return Acos(x) }
func AtanFloat(x float64) float64   { return Atan(x) }
func SinhFloat(x float64) float64   { return Sinh(x) }
func CoshFloat(x float64) float64   { return Cosh(x) }
func TanhFloat(x float64) float64   { return Tanh(x) }
func AsinhFloat(x float64) float64  { return Asinh(x) }
func AcoshFloat(x float64) float64  { return Acosh(x) }
func AtanhFloat(x float64) float64  { return Atanh(x) }
