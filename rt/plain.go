package rt

import (
	"errors"
	"iter"
	"math/bits"
	"runtime/metrics"
)

// The files plain*.go support plain Go: Curry functions that run without a machine, on Go's
// own values. A standalone file gets a copy of the declarations here that it reaches, so
// those must not mention the machine. The exceptions are Deeper and guardMemory, which the
// copy replaces.
//
// Plain code returns a failure and an error of the program. What is rare, or may
// happen in any addition, is a panic with an Abort, which Finish recovers.

// An Abort ends a call from Go.
type Abort struct{ Err error }

// ErrFailed says that a computation has no value, or no further one. It is not
// ErrNoValue, which a function of the user's package may return as its error.
var ErrFailed failure

// failure is a type of its own, so that to test for it takes no call.
type failure struct{}

func (failure) Error() string { return "curry: failed" }

// ErrRetry says that the call must run again, and evaluate nothing without need.
var ErrRetry = errors.New("curry: retry")

// Overflow is the panic for a number that does not fit.
var Overflow any = Abort{ErrOverflow}

// Invalid is the panic for a Go value that is no Curry value.
var Invalid any = Abort{ErrArgument}

// Finish is deferred by a call from Go. It turns an Abort into the call's error.
func Finish(err *error) {
	if r := recover(); r != nil {
		abort, ok := r.(Abort)
		if !ok {
			panic(r)
		}
		*err = abort.Err
	}
}

// Public returns the error that Go sees for one of plain code.
func Public(err error) error {
	if err == ErrFailed { //nolint:errorlint // it is never wrapped
		return ErrNoValue
	}
	return err
}

// GaveUp reports whether another way to run the call may end differently.
//
//nolint:errorlint // a wrapped error is the user's
func GaveUp(err error) bool {
	return err != nil && (err == ErrRetry || err == ErrOverflow || err == ErrArgument)
}

// Sequence returns the values that search passes to its argument. If it gives up,
// the others come from again, which has all values, unless that is nil.
func Sequence[T any](search func(found func(T) error) error, again iter.Seq2[T, error]) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		count, stopped := 0, false
		err := search(func(value T) error {
			count++
			if stopped = !yield(value, nil); stopped {
				return nil
			}
			return ErrFailed
		})
		switch {
		case stopped || err == nil || err == ErrFailed: //nolint:errorlint // it is never wrapped
		case again != nil && GaveUp(err):
			for value, err := range again {
				if count--; (count < 0 || err != nil) && !yield(value, err) {
					return
				}
			}
		default:
			var zero T
			yield(zero, err)
		}
	}
}

// MaxDepth is how many bytes of a goroutine's stack plain code may use, by its own
// estimate. Go cannot recover from the overflow of a stack, which has eight times as many.
const MaxDepth = bits.UintSize * bits.UintSize << 14

// Enter is called by a function that may be nested to any depth. It returns its argument.
func Enter(depth int) int {
	if depth > MaxDepth {
		panic(Abort{ErrRetry})
	}
	return depth
}

// Deeper would call f on a new stack. Where there is a machine, that does better:
// its frames are smaller, and it ends with an error when the memory is full.
func Deeper(func() error) error { panic(Abort{ErrRetry}) }

// A Stopper has an error once the work should end, as a context does.
type Stopper interface{ Err() error }

// A Meter is the state of one call from Go.
type Meter struct {
	// Context, unless it is nil, ends the call when it has an error.
	Context Stopper
	// Fuel is the work that may still be done although lazy evaluation might not do it.
	Fuel int
	// Confined gives up as soon as the call holds more than a few megabytes.
	Confined bool

	polls int
	// heap is the least size of Go's heap that the call has seen.
	heap uint64
}

// FuelFor returns the fuel for arguments with so many elements. As it is linear in
// them, plain code is never asymptotically slower than the machine, which reads them all.
func FuelFor(elements int) int { return 1<<20 + 64*min(elements, 1<<(bits.UintSize-8)) }

// Spend takes fuel for so many steps.
func (m *Meter) Spend(steps int) {
	if m.Fuel -= steps; m.Fuel < 0 {
		panic(Abort{ErrRetry})
	}
}

// Poll is called in each round of a loop that may have to be stopped.
func (m *Meter) Poll() {
	if m.polls++; m.polls&(1<<12-1) == 0 {
		m.look()
	}
}

//go:noinline
func (m *Meter) look() {
	if m.Context != nil {
		if err := m.Context.Err(); err != nil {
			panic(Abort{err})
		}
	}
	if m.Confined {
		guardHeap("/gc/heap/live:bytes", &m.heap, confinedBytes)
	} else {
		guardMemory(&m.heap)
	}
}

const confinedBytes = 4 << 20

// guardMemory gives up once the heap has grown by much of what the machine may use.
func guardMemory(least *uint64) {
	guardHeap("/memory/classes/heap/objects:bytes", least, uint64(defaultMemory()/4))
}

func guardHeap(metric string, least *uint64, growth uint64) {
	sample := []metrics.Sample{{Name: metric}}
	metrics.Read(sample)
	now := sample[0].Value.Uint64()
	if *least == 0 || now < *least {
		*least = now
	}
	if now-*least > growth {
		panic(Abort{ErrRetry})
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

// FitsInt reports whether w is an integer that plain code can take.
func (w Word) FitsInt() bool { return w.IsSmall() && int64(w.int()) == w.Int() }
