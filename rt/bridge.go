package rt

import (
	"context"
	"errors"
	"iter"
	"strconv"
	"sync"
	"unicode"
)

// The errors of generated functions.
var (
	ErrNoValue  = errors.New("curry: no value")
	ErrOverflow = errors.New("curry: a number in the result does not fit int")
	ErrArgument = errors.New("curry: an argument is no Curry value")
	ErrUnbound  = errors.New("curry: the result depends on an unbound variable")
)

// A CurryError is a run-time error of the Curry program.
type CurryError struct{ Message string }

func (e *CurryError) Error() string { return "curry: " + e.Message }

// A Bridge carries values between Go and a machine. To check arguments it needs no machine.
type Bridge struct {
	*Machine
	err   error // the first that converting a result has met
	depth int
	// pointers counts those on the way to the part of an argument that is being
	// checked. landmark is the last whose count is a power of two.
	// A path that comes back to it is a cycle (Brent's method).
	pointers int
	landmark any
}

// A Query is a call of a Curry function from Go.
type Query[T any] struct {
	Program func() *Program
	// Goal builds the call, with its arguments.
	Goal   func(*Bridge) Word
	Result func(*Bridge, Word) T
}

// Background is the context of a function that takes none.
func Background() context.Context { return context.Background() }

// First returns the first value of a query.
func First[T any](ctx context.Context, q Query[T]) (value T, err error) {
	err = ErrNoValue
	q.search(ctx, func(v T, e error) bool {
		value, err = v, e
		return false
	})
	return value, err
}

// All returns the values of a query. Each use of the sequence has a machine of
// its own, and first asks valid, unless that is nil, about the arguments.
func All[T any](ctx context.Context, valid func() bool, q Query[T]) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		if valid != nil && !valid() {
			var zero T
			yield(zero, ErrArgument)
			return
		}
		q.search(ctx, yield)
	}
}

func (q Query[T]) search(ctx context.Context, yield func(T, error) bool) {
	m := q.Program().Acquire(ctx)
	defer m.Release()
	m.bridge = Bridge{Machine: m}
	for first := true; ; first = false {
		value, err := q.next(ctx, &m.bridge, first)
		if err != nil {
			if err != ErrNoValue {
				var zero T
				yield(zero, err)
			}
			return
		}
		if !yield(value, nil) {
			return
		}
	}
}

func (q Query[T]) next(ctx context.Context, b *Bridge, first bool) (value T, err error) {
	if err := ctx.Err(); err != nil {
		return value, err
	}
	if first {
		if err := b.start(q.Goal); err != nil {
			return value, forGo(err)
		}
	}
	w, ending := b.Next()
	if ending != nil {
		return value, forGo(ending)
	}
	value = q.Result(b, w)
	return value, b.err
}

func (b *Bridge) start(goal func(*Bridge) Word) (err *Error) {
	defer func() {
		// The arguments may not fit the memory.
		if r := recover(); r != nil {
			var ok bool
			if b.Machine.err, ok = r.(*Error); !ok {
				panic(r)
			}
			err = b.Machine.err
		}
	}()
	b.Start(goal(b), DepthFirst)
	return nil
}

func forGo(e *Error) error {
	switch e.Ending {
	case NoValue:
		return ErrNoValue
	case Suspended:
		return ErrUnbound
	case Aborted:
		return e.Cause
	case Exited:
		return &CurryError{"the program exits with status " + strconv.Itoa(e.Status)}
	default:
		return &CurryError{e.Message}
	}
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

// ValidAt checks the part of an argument that p points to. A cyclic one is no Curry value.
func ValidAt[T any](b *Bridge, p *T, valid func(*Bridge, T) bool) bool {
	outer := b.landmark
	if outer == any(p) {
		return false
	}
	if b.pointers++; b.pointers&(b.pointers-1) == 0 {
		b.landmark = p
	}
	ok := valid(b, *p)
	b.landmark, b.pointers = outer, b.pointers-1
	return ok
}

// ValidRune reports whether r is a Curry character.
func ValidRune(r rune) bool { return uint32(r) <= unicode.MaxRune }

// ConstructorName is the String method of an enumeration.
func ConstructorName(typeName string, value int, names ...string) string {
	if value < 0 || value >= len(names) {
		return typeName + "(" + strconv.Itoa(value) + ")"
	}
	return names[value]
}

// FromInt and the functions after it return the word for a Go value.
func FromInt(b *Bridge, n int) Word { return b.NewInt(int64(n)) }

// FromFloat converts a float.
func FromFloat(b *Bridge, f float64) Word { return b.NewFloat(f) }

// FromChar converts a character.
func FromChar(_ *Bridge, r rune) Word { return Char(r) }

// FromBool converts a Boolean.
func FromBool(_ *Bridge, v bool) Word { return Bool(v) }

// FromString converts a string.
func FromString(b *Bridge, s string) Word { return b.NewText(s) }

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
		b.refuse(ErrUnbound)
	}
	return !w.Lazy()
}

func (b *Bridge) refuse(err error) {
	if b.err == nil {
		b.err = err
	}
}

// ToInt and the functions after it return the Go value for a normal form.
func ToInt(b *Bridge, w Word) int {
	if !b.Bound(w) {
		return 0
	}
	n, fits := w.Int(), true
	if !w.IsSmall() {
		large := b.BigInt(w)
		n, fits = large.Int64(), large.IsInt64()
	}
	if !fits || int64(int(n)) != n {
		b.refuse(ErrOverflow)
	}
	return int(n)
}

// ToFloat converts a float.
func ToFloat(b *Bridge, w Word) float64 {
	if !b.Bound(w) {
		return 0
	}
	return b.Float(w)
}

// ToChar converts a character.
func ToChar(b *Bridge, w Word) rune {
	b.Bound(w)
	return w.Rune()
}

// ToBool converts a Boolean.
func ToBool(b *Bridge, w Word) bool { return b.Bound(w) && w == True }

// ToString converts a list of characters.
func ToString(b *Bridge, w Word) string {
	text := make([]byte, 0, 128)
	for ; b.Bound(w) && w.Is(Cons); w = b.Arg(w, 1) {
		text = appendRune(text, ToChar(b, b.Arg(w, 0)))
	}
	return string(text)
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

// Once returns a function that loads a program on its first call.
func Once(load func() *Program) func() *Program { return sync.OnceValue(load) }
