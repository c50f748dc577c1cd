package rt

import "slices"

// A Cell is a list whose tails may be shared. The empty list is nil.
type Cell[T any] struct {
	Head T
	Tail *Cell[T]
}

// A Stream is a list whose tails are computed on first use. The empty list is nil.
type Stream[T any] struct {
	Head T
	Tail *Lazy[*Stream[T]]
}

// Link returns the list that has the elements of front before rest.
func Link[T any](front []T, rest *Cell[T]) *Cell[T] {
	cells := make([]Cell[T], len(front))
	for i := len(front) - 1; i >= 0; i-- {
		cells[i] = Cell[T]{front[i], rest}
		rest = &cells[i]
	}
	return rest
}

// LinkStream is Link for a stream. It returns a suspension, as rest is one.
func LinkStream[T any](front []T, rest *Lazy[*Stream[T]]) *Lazy[*Stream[T]] {
	for i := len(front) - 1; i >= 0; i-- {
		rest = Ready(&Stream[T]{front[i], rest})
	}
	return rest
}

// Len returns the number of elements.
func (c *Cell[T]) Len() (n int) {
	for ; c != nil; c = c.Tail {
		n++
	}
	return n
}

// Onto returns the list that has the elements of c before rest.
func (c *Cell[T]) Onto(rest *Cell[T]) *Cell[T] {
	if c == nil {
		return rest
	} else if rest == nil {
		return c
	}
	cells := make([]Cell[T], c.Len())
	for i := range cells {
		if cells[i].Head, c = c.Head, c.Tail; i > 0 {
			cells[i-1].Tail = &cells[i]
		}
	}
	cells[len(cells)-1].Tail = rest
	return &cells[0]
}

// Before returns the elements before end, which is a tail of c.
func (c *Cell[T]) Before(end *Cell[T]) (front *Cell[T]) {
	if end == nil {
		return c
	}
	for last := &front; c != end && c != nil; c = c.Tail {
		*last = &Cell[T]{Head: c.Head}
		last = &(*last).Tail
	}
	return front
}

// AppendCells appends the elements of a list.
func AppendCells[S ~[]T, T any](xs S, c *Cell[T]) S {
	for ; c != nil; c = c.Tail {
		xs = append(xs, c.Head)
	}
	return xs
}

// AppendStack appends the elements of a slice from its end.
func AppendStack[S ~[]T, T any](xs S, stack []T) S {
	xs = append(xs, stack...)
	slices.Reverse(xs[len(xs)-len(stack):])
	return xs
}

// DropCells returns c without its first n elements, and what is left of n.
func DropCells[T any](c *Cell[T], n int) (*Cell[T], int) {
	for ; n > 0 && c != nil; n-- {
		c = c.Tail
	}
	return c, n
}

// DropElements is DropCells for a slice.
func DropElements[S ~[]T, T any](xs S, n int) (S, int) {
	dropped := min(max(n, 0), len(xs))
	return xs[dropped:], n - dropped
}

// CellsStart reports whether a list starts with a text that is valid UTF-8.
func CellsStart(c *Cell[rune], text string) bool {
	for _, r := range text {
		if c == nil || c.Head != r {
			return false
		}
		c = c.Tail
	}
	return true
}

// CellsEqual reports whether two lists have the same elements.
func CellsEqual[T comparable](a, b *Cell[T]) bool {
	for a != nil && b != nil && a.Head == b.Head {
		a, b = a.Tail, b.Tail
	}
	return a == nil && b == nil
}

// Concat returns a new slice with the elements of a and b, or nil if there are none.
func Concat[T any](a, b []T) []T {
	if len(a)+len(b) == 0 {
		return nil
	}
	return append(append(make([]T, 0, len(a)+len(b)), a...), b...)
}

// Room returns an empty slice with room for n elements, which is nil for none.
func Room[S ~[]T, T any](n int) S {
	if n == 0 {
		return nil
	}
	return make(S, 0, n)
}

// Grown returns an empty slice with room for n elements, which is small itself if that has it.
func Grown[S ~[]T, T any](small S, n int) S {
	if n > cap(small) {
		return make(S, 0, n)
	}
	return small
}

// Kept returns a copy of xs, which is nil for none.
func Kept[S ~[]T, T any](xs S) S {
	if len(xs) == 0 {
		return nil
	}
	kept := make(S, len(xs))
	copy(kept, xs)
	return kept
}

// Unused returns, emptied, one of two slices whose array has none of the live ones, or else nil. The other comes second.
func Unused[S ~[]T, T any](a, b S, live ...S) (S, S) {
	isUsed := func(xs S) bool {
		for _, ys := range live {
			if cap(xs) > 0 && cap(ys) > 0 && &xs[:cap(xs)][cap(xs)-1] == &ys[:cap(ys)][cap(ys)-1] {
				return true
			}
		}
		return false
	}
	if !isUsed(a) {
		return a[:0], b
	} else if !isUsed(b) {
		return b[:0], a
	}
	return nil, b
}

// OrNil returns xs, or nil if it is empty.
func OrNil[S ~[]T, T any](xs S) S {
	if len(xs) == 0 {
		return nil
	}
	return xs
}

// Reversed turns a slice round, and returns it.
func Reversed[S ~[]T, T any](xs S) S {
	slices.Reverse(xs)
	return xs
}

// Pointer returns a pointer to a copy of v.
func Pointer[T any](v T) *T { return &v }

// A Pool has the cells or nodes that a search makes on its way down. All pools of a
// call count with one top, and a branch that has failed gives its places back.
type Pool[T any] struct{ places []T }

// New returns a pointer to a copy of v.
func (p *Pool[T]) New(top *int, v T) *T {
	if *top >= len(p.places) {
		if *top >= 1<<10 { // a long loop must leave its garbage to Go
			return &[]T{v}[0]
		}
		p.places = make([]T, 2**top+16)
	}
	place := &p.places[*top]
	*place = v
	*top++
	return place
}
