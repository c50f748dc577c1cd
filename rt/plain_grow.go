package rt

import (
	"slices"
	"strings"
)

// A Grower joins slices. If the first is the one that it has returned last, it adds to that in place.
// No other slice sees the difference, and none has room to append to.
type Grower[T any] struct{ last []T }

// Copies returns how many elements of front Append would copy.
func (g *Grower[T]) Copies(front []T) int {
	if len(front) == len(g.last) && len(front) > 0 && &front[0] == &g.last[0] {
		return 0
	}
	return len(front)
}

// Append returns the elements of both slices, or nil if there are none.
func (g *Grower[T]) Append(front, rest []T) []T {
	if len(front)+len(rest) == 0 {
		return nil
	} else if len(front) == 0 || g.Copies(front) > 0 {
		g.last = append(make([]T, 0, len(front)+len(rest)+4), front...)
	}
	g.last = append(g.last, rest...)
	return slices.Clip(g.last)
}

// A TextGrower is a Grower for strings.
type TextGrower struct{ last *strings.Builder }

// Copies returns how many bytes of front Append would copy.
func (g *TextGrower) Copies(front string) int {
	if g.last != nil && front == g.last.String() {
		return 0
	}
	return len(front)
}

// Append returns front + rest.
func (g *TextGrower) Append(front, rest string) string {
	if g.last == nil {
		g.last = new(strings.Builder)
	}
	if front != g.last.String() {
		g.last.Reset()
		g.last.Grow(len(front) + len(rest) + 16)
		g.last.WriteString(front)
	}
	g.last.WriteString(rest)
	return g.last.String()
}

// Join is Append for a text that is read again.
func (g *TextGrower) Join(front, rest string) string {
	checkSeam(front, rest)
	return g.Append(front, rest)
}
