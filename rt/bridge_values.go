package rt

import (
	"math"
	"math/big"
	"unsafe"
)

// This file converts values between Go and the machine, for generated functions.

// An Integer is any of Go's integer types.
type Integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// stackLevels is how many levels of a value one goroutine converts.
const stackLevels = 1 << 14

// Nested converts a value of a recursive type. A goroutine whose stack
// overflows ends the process, so a deep value is spread over several.
func Nested[A, R any](b *Bridge, x A, convert func(*Bridge, A) R) (result R) {
	if b.depth++; b.depth%stackLevels == 0 {
		result = onNewStack(b, x, convert)
	} else {
		result = convert(b, x)
	}
	b.depth--
	return result
}

func onNewStack[A, R any](b *Bridge, x A, convert func(*Bridge, A) R) (result R) {
	done := make(chan any)
	go func() {
		defer func() { done <- recover() }()
		result = convert(b, x)
	}()
	if r := <-done; r != nil {
		panic(r)
	}
	return result
}

// Acyclic checks the part of an argument that a pointer leads to. A cyclic one is no Curry value.
func Acyclic(b *Bridge, pointer any, valid func() bool) bool {
	outer := b.landmark
	if outer == pointer {
		return false
	}
	if b.pointers++; b.pointers&(b.pointers-1) == 0 {
		b.landmark = pointer
	}
	ok := valid()
	b.landmark, b.pointers = outer, b.pointers-1
	return ok
}

// Identity returns the pointer that a map is, for [Acyclic].
func Identity[K comparable, V any](m map[K]V) any { return *(*unsafe.Pointer)(unsafe.Pointer(&m)) }

// FromInt and the functions after it return the word for a Go value.
func FromInt[T Integer](b *Bridge, n T) Word {
	if n > 0 && int64(n) < 0 {
		return b.NewBigInt(new(big.Int).SetUint64(uint64(n)))
	}
	return b.NewInt(int64(n))
}

// FromFloat converts a float.
func FromFloat[T ~float32 | ~float64](b *Bridge, f T) Word { return b.NewFloat(float64(f)) }

// FromChar converts a character.
func FromChar[T Integer](_ *Bridge, r T) Word { return Char(rune(r)) }

// FromBool converts a Boolean.
func FromBool[T ~bool](_ *Bridge, v T) Word { return Bool(bool(v)) }

// FromString converts a string.
func FromString[T ~string | ~[]byte](b *Bridge, s T) Word { return b.NewText(string(s)) }

// FromOpaque wraps a value that Curry only passes on.
func FromOpaque[T any](b *Bridge, v T) Word { return b.newHost(v) }

// FromList converts a slice.
func FromList[T any](b *Bridge, xs []T, element func(*Bridge, T) Word) Word {
	list := Nil
	for i := len(xs) - 1; i >= 0; i-- {
		list = b.New(Cons, element(b, xs[i]), list)
	}
	return list
}

// FromMaybe converts a pointer.
func FromMaybe[T any](b *Bridge, p *T, element func(*Bridge, T) Word) Word {
	if p == nil {
		return Nothing
	}
	return b.New(Just, element(b, *p))
}

// Bound reports whether a part of a result is a value. If it is a free
// variable, the call ends with ErrUnbound.
func (b *Bridge) Bound(w Word) bool {
	if w.Lazy() {
		b.Refuse(ErrUnbound)
	}
	return !w.Lazy()
}

// ToInt and the functions after it return the Go value for a normal form.
func ToInt[T Integer](b *Bridge, w Word) T {
	if !b.Bound(w) {
		return 0
	}
	if w.IsSmall() {
		return narrowed[T](b, w.Int())
	}
	large := b.BigInt(w)
	if large.IsInt64() {
		return narrowed[T](b, large.Int64())
	}
	n := T(large.Uint64())
	if !large.IsUint64() || n < 0 || uint64(n) != large.Uint64() {
		b.Refuse(ErrOverflow)
	}
	return n
}

func narrowed[T Integer](b *Bridge, n int64) T {
	if int64(T(n)) != n || T(n) < 0 != (n < 0) {
		b.Refuse(ErrOverflow)
	}
	return T(n)
}

// ToFloat converts a float, which it rounds for a float32.
func ToFloat[T ~float32 | ~float64](b *Bridge, w Word) T {
	if !b.Bound(w) {
		return 0
	}
	f := b.Float(w)
	if unsafe.Sizeof(T(0)) == 4 && math.Abs(f) > math.MaxFloat32 && !math.IsInf(f, 0) {
		b.Refuse(ErrOverflow)
	}
	return T(f)
}

// ToChar converts a character.
func ToChar[T Integer](b *Bridge, w Word) T {
	b.Bound(w)
	return narrowed[T](b, int64(w.Rune()))
}

// ToBool converts a Boolean.
func ToBool[T ~bool](b *Bridge, w Word) T { return T(b.Bound(w) && w == True) }

// ToString converts a list of characters. The empty one is nil as a []byte.
func ToString[T ~string | ~[]byte](b *Bridge, w Word) (s T) {
	text := make([]byte, 0, 128)
	for ; b.Bound(w) && w.Is(Cons); w = b.Arg(w, 1) {
		text = appendRune(text, ToChar[rune](b, b.Arg(w, 0)))
	}
	if len(text) == 0 {
		return s
	}
	return T(string(text))
}

// ToOpaque returns a value that [FromOpaque] has wrapped.
func ToOpaque[T any](b *Bridge, w Word) (v T) {
	if b.Bound(w) {
		v, _ = b.hostValue(w).(T) // it may be a nil interface
	}
	return v
}

// ToList converts a list. The empty one is nil.
func ToList[T any](b *Bridge, w Word, element func(*Bridge, Word) T) []T {
	n := 0
	for rest := w; b.Bound(rest) && rest.Is(Cons); rest = b.Arg(rest, 1) {
		n++
	}
	if n == 0 {
		return nil
	}
	xs := make([]T, n)
	for i := range xs {
		xs[i], w = element(b, b.Arg(w, 0)), b.Arg(w, 1)
	}
	return xs
}

// ToMaybe converts an optional value.
func ToMaybe[T any](b *Bridge, w Word, element func(*Bridge, Word) T) *T {
	if !b.Bound(w) || w == Nothing {
		return nil
	}
	value := element(b, b.Arg(w, 0))
	return &value
}
