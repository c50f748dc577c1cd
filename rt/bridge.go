package rt

import (
	"context"
	"iter"
	"strconv"
	"sync"
)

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
	// operands has the arguments of a foreign function, as a primitive gets them.
	operands [2]Word
	arity    int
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

// AppendFirst appends the first value of a query to dst.
func AppendFirst(ctx context.Context, dst []byte, q Query[string]) ([]byte, error) {
	text, err := First(ctx, q)
	return append(dst, text...), err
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
	running := false
	defer func() {
		if running { // a foreign function has panicked, so the machine must not be used again
			m.err = aborted(context.Canceled)
		}
		m.Release()
	}()
	m.bridge = Bridge{Machine: m}
	for first := true; ; first = false {
		running = true
		value, ending := q.next(ctx, &m.bridge, first)
		running = false
		if ending != nil {
			if ending.Ending != NoValue {
				var zero T
				yield(zero, forGo(ending))
			}
			return
		}
		if !yield(value, nil) {
			return
		}
	}
}

func (q Query[T]) next(ctx context.Context, b *Bridge, first bool) (value T, ending *Error) {
	if err := ctx.Err(); err != nil {
		return value, aborted(err)
	}
	if first {
		if ending := b.start(q.Goal); ending != nil {
			return value, ending
		}
	}
	w, ending := b.Next()
	if ending != nil {
		return value, ending
	}
	if value = q.Result(b, w); b.err != nil {
		return value, aborted(b.err)
	}
	return value, nil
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

// A Foreign calls a function of the Go package: it converts the operands, and then the result.
type Foreign func(*Bridge) Word

// A Loader loads a program on its first use.
type Loader struct {
	once    sync.Once
	program *Program
}

// Load returns the program. Its external functions are looked for in foreign first, unless that is nil.
func (l *Loader) Load(load func() *Program, foreign func(name string) Foreign) *Program {
	l.once.Do(func() {
		p := load()
		for i, s := range p.Shapes {
			if s.Kind != External || foreign == nil {
				continue
			}
			if call := foreign(s.Name); call != nil {
				p.Shapes[i].Kind, p.Shapes[i].Code = Internal, call.code(s.Size)
			}
		}
		l.program = p
	})
	return l.program
}

func (call Foreign) code(arity int) Code {
	return func(m *Machine, _ int, x, y Word) Word {
		b := &m.bridge // no argument or result is being converted while the machine runs
		*b = Bridge{Machine: m, operands: [2]Word{x, y}, arity: arity}
		result := call(b)
		if err := b.err; err != nil {
			b.err = nil
			// The package's error is not asked for its text, as it may be a nil pointer.
			return m.throw(&Error{Ending: Aborted, Cause: err})
		}
		return result
	}
}

// Operand returns an argument of the foreign function that is being called.
func (b *Bridge) Operand(i int) Word {
	if b.arity > len(b.operands) {
		return b.Arg(b.operands[0], i)
	}
	return b.Deref(b.operands[i])
}

// Refuse ends the call from Go with err, unless an earlier error does.
func (b *Bridge) Refuse(err error) Word {
	if b.err == nil {
		b.err = err
	}
	return 0
}

// Refused reports whether a conversion has met an error.
func (b *Bridge) Refused() bool { return b.err != nil }
