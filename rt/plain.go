package rt

import (
	"math"
	"math/bits"
	"strconv"
	"unicode"
	"unicode/utf8"
)

// This file supports plain Go code: Curry functions that run without a machine,
// on Go's own values. Such code is an attempt. Where anything unusual happens it
// panics with GiveUp, and the call is run again on a machine.

type giveUp struct{}

// GiveUp is the value that plain code panics with.
var GiveUp giveUp

// GaveUp takes what an attempt has panicked with, and passes on all but GiveUp.
func GaveUp(recovered any) {
	if recovered != nil && recovered != any(GiveUp) {
		panic(recovered)
	}
}

// The limits of an attempt.
const (
	maxPlainDepth = 50_000 // Go cannot recover from the overflow of a stack
	maxSpent      = 1 << 20
	pollInterval  = 1 << 14
)

// A Stopper has an error once the work should end, as a context does.
type Stopper interface{ Err() error }

// An Attempt is the state of plain code.
type Attempt struct {
	// Context ends the attempt when it has an error.
	Context Stopper

	spent, polls int
}

// Spend accounts for work that lazy evaluation might not do, and that might not end.
func (a *Attempt) Spend(steps int) {
	if a.spent += steps; a.spent > maxSpent {
		panic(GiveUp)
	}
}

// Poll is called in each round of a loop that a context can stop.
func (a *Attempt) Poll() {
	if a.polls--; a.polls < 0 {
		a.look()
	}
}

//go:noinline
func (a *Attempt) look() {
	if a.polls = pollInterval; a.Context.Err() != nil {
		panic(GiveUp)
	}
}

// Surroundings returns the context of plain code that the machine calls.
func (m *Machine) Surroundings() Stopper { return m.world }

// Err is poll for plain code.
func (w *world) Err() error {
	if err := w.poll(); err != nil {
		return err
	}
	return nil
}

// Enter is called by a function that may be nested to any depth.
func Enter(depth int) {
	if depth > maxPlainDepth {
		panic(GiveUp)
	}
}

// A Later is a value that is computed on first use.
type Later[T any] struct {
	Compute func(depth int) T
	Value   T
}

// Get returns the value.
func (l *Later[T]) Get(depth int) T {
	if l.Compute != nil {
		Enter(depth)
		l.Value, l.Compute = l.Compute(depth+1), nil
	}
	return l.Value
}

// NoValueOf gives up where an expression is wanted.
func NoValueOf[T any]() T { panic(GiveUp) }

// FitsInt reports whether w is an integer that plain code can take.
func (w Word) FitsInt() bool { return w.IsSmall() && int64(w.int()) == w.Int() }

// Pointer returns a pointer to a copy of v.
func Pointer[T any](v T) *T { return &v }

// PlusInt returns a + b. It gives up on overflow, as do the functions after it.
func PlusInt(a, b int) int {
	c := a + b
	if (a^c)&(b^c) < 0 {
		panic(GiveUp)
	}
	return c
}

// MinusInt returns a - b.
func MinusInt(a, b int) int {
	c := a - b
	if (a^b)&(a^c) < 0 {
		panic(GiveUp)
	}
	return c
}

// TimesInt returns a * b.
func TimesInt(a, b int) int {
	const sign, half = bits.UintSize - 1, bits.UintSize / 2
	if (uint(a+1<<(half-1))|uint(b+1<<(half-1)))>>half != 0 {
		if high, low := bits.Mul(uint(a), uint(b)); int(high)-a>>sign&b-b>>sign&a != int(low)>>sign {
			panic(GiveUp)
		}
	}
	return a * b
}

// PlusConst returns a + k for a constant k, with a cheaper test than PlusInt.
func PlusConst(a, k int) int {
	if k > 0 && a > math.MaxInt-k || k < 0 && a < math.MinInt-k {
		panic(GiveUp)
	}
	return a + k
}

// TimesConst returns a * k for a constant k > 0, with a cheaper test than TimesInt.
func TimesConst(a, k int) int {
	if uint(a-math.MinInt/k) > uint(math.MaxInt/k-math.MinInt/k) {
		panic(GiveUp)
	}
	return a * k
}

// QuotInt divides, and rounds towards zero.
func QuotInt(a, b int) int {
	if b == 0 || b == -1 && a == math.MinInt {
		panic(GiveUp)
	}
	return a / b
}

// RemInt returns the remainder of QuotInt.
func RemInt(a, b int) int {
	if b == 0 {
		panic(GiveUp)
	}
	return a % b
}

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
		panic(GiveUp)
	}
	return int(n)
}

// ChrInt returns the character with a code, which is clamped to the range of Unicode.
func ChrInt(n int) rune { return rune(min(max(n, 0), unicode.MaxRune)) }

// FloatBits returns a float that Go cannot treat as a constant.
func FloatBits(b uint64) float64 { return math.Float64frombits(b) }

// TruncateFloat rounds towards zero.
func TruncateFloat(f float64) int {
	if !(math.Abs(f) < -math.MinInt) {
		panic(GiveUp)
	}
	return int(f)
}

// RoundFloat rounds to the nearest integer, and a half to the even one.
func RoundFloat(f float64) int { return TruncateFloat(math.RoundToEven(f)) }

// These are the functions on floats that Go's operators lack.
func SqrtFloat(x float64) float64   { return math.Sqrt(x) }
func PowFloat(x, y float64) float64 { return math.Pow(x, y) }
func ExpFloat(x float64) float64    { return math.Exp(x) }
func LogFloat(x float64) float64    { return math.Log(x) }
func SinFloat(x float64) float64    { return math.Sin(x) }
func CosFloat(x float64) float64    { return math.Cos(x) }
func TanFloat(x float64) float64    { return math.Tan(x) }
func AsinFloat(x float64) float64   { return math.Asin(x) }
func AcosFloat(x float64) float64   { return math.Acos(x) }
func AtanFloat(x float64) float64   { return math.Atan(x) }
func SinhFloat(x float64) float64   { return math.Sinh(x) }
func CoshFloat(x float64) float64   { return math.Cosh(x) }
func TanhFloat(x float64) float64   { return math.Tanh(x) }
func AsinhFloat(x float64) float64  { return math.Asinh(x) }
func AcoshFloat(x float64) float64  { return math.Acosh(x) }
func AtanhFloat(x float64) float64  { return math.Atanh(x) }

// FirstChar splits a string into its first character and the rest.
func FirstChar(s string) (rune, string) {
	r, size := utf8.DecodeRuneInString(s)
	if r == utf8.RuneError && size == 1 {
		r = strayByte + rune(s[0])
	}
	return r, s[size:]
}

// AppendChar appends a character. A string cannot hold a surrogate so that it
// is read back the same whatever follows.
func AppendChar(buf []byte, r rune) []byte {
	if r < utf8.RuneSelf {
		return append(buf, byte(r))
	}
	return appendWide(buf, r)
}

func appendWide(buf []byte, r rune) []byte {
	if !utf8.ValidRune(r) {
		panic(GiveUp)
	}
	return utf8.AppendRune(buf, r)
}

// AppendText appends a string, unless its first byte might join the stray bytes before it.
func AppendText(a *Attempt, buf []byte, s string) []byte {
	if a.Spend(len(s) / 16); s != "" && !utf8.RuneStart(s[0]) {
		panic(GiveUp)
	}
	return append(buf, s...)
}

// AppendList appends the elements of a slice.
func AppendList[T any](a *Attempt, buf, xs []T) []T {
	a.Spend(len(xs))
	return append(buf, xs...)
}

// ShowInt appends an integer.
func ShowInt(buf []byte, n int) []byte { return strconv.AppendInt(buf, int64(n), 10) }

// ShowFloat appends a float.
func ShowFloat(buf []byte, f float64) []byte { return append(buf, showFloat(f)...) }

// ShowChar appends the literal for a character.
func ShowChar(buf []byte, r rune) []byte { return append(buf, showChar(r)...) }

// ShowString appends the literal for a string.
func ShowString(buf []byte, s string) []byte {
	return append(buf, showString(func(yield func(rune) bool) {
		for r := rune(0); s != ""; {
			if r, s = FirstChar(s); !yield(r) {
				return
			}
		}
	})...)
}

// OwnList returns a copy of a slice for the caller to own; nil if it is empty.
func OwnList[T any](xs []T) []T { return append([]T(nil), xs...) }
