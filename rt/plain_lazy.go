package rt

// A Lazy is a value that is computed on first use. It has Code if it has one
// value at most, Search if it may have several, and neither once it has Value.
type Lazy[T any] struct {
	Value   T
	Code    func(depth int) (T, error)
	Search  func(depth int, k func(int, T) error) error
	running bool
}

// lazyFrame is the stack that a method of Lazy is taken to need.
const lazyFrame = 256

// Ready returns a value as a suspension.
func Ready[T any](value T) *Lazy[T] { return &Lazy[T]{Value: value} }

// Evaluated returns the value of a suspension that the code has forced. It gives up rather than return another.
func (l *Lazy[T]) Evaluated() T {
	if l.Code != nil || l.Search != nil {
		panic(Abort{ErrRetry})
	}
	return l.Value
}

// Get returns the value of a suspension that makes no choice.
func (l *Lazy[T]) Get(depth int) (T, error) {
	if depth > MaxDepth && l.Code != nil {
		err := Deeper(func() error { return l.run(0) })
		return l.Value, err
	}
	return l.Force(depth)
}

// Force is Get that gives up where that needs a new stack. So Go may keep l on the stack.
func (l *Lazy[T]) Force(depth int) (T, error) {
	if l.Code == nil {
		return l.Value, nil
	}
	err := l.run(Enter(depth))
	return l.Value, err
}

func (l *Lazy[T]) run(depth int) (err error) {
	if l.running { // it needs its own value
		return ErrFailed
	}
	l.running = true
	if l.Value, err = l.Code(depth + lazyFrame); err == nil {
		l.Code = nil
	}
	l.running = false
	return err
}

// Each calls k with each value, until that returns anything but ErrFailed. While k
// runs, the suspension has that value, so all its uses see the same choice.
func (l *Lazy[T]) Each(depth int, k func(int, T) error) error {
	search := l.Search
	switch {
	case depth > MaxDepth:
		return Deeper(func() error { return l.Each(0, k) })
	case l.running:
		return ErrFailed
	case search == nil:
		value, err := l.Get(depth)
		if err != nil {
			return err
		}
		return k(depth+lazyFrame, value)
	}
	l.running = true
	err := search(depth+lazyFrame, func(depth int, value T) error {
		l.Value, l.Search, l.running = value, nil, false
		err := l.Each(depth+lazyFrame, k)
		l.Search, l.running = search, true
		return err
	})
	l.running = false
	return err
}

// Apply calls a function value.
func Apply[A, B any](depth int, f func(int, A) (B, error), x A) (B, error) {
	if depth > MaxDepth {
		var y B
		err := Deeper(func() (err error) {
			y, err = f(0, x)
			return err
		})
		return y, err
	}
	return f(depth+lazyFrame, x)
}

// ApplyEach calls a function value that may make a choice.
func ApplyEach[A, B any](depth int, f func(int, A, func(int, B) error) error, x A, k func(int, B) error) error {
	if depth > MaxDepth {
		return Deeper(func() error { return f(0, x, k) })
	}
	return f(depth+lazyFrame, x, k)
}
