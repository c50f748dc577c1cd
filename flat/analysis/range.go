package analysis

import (
	"math"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
)

// A Range is a set of consecutive integers or characters, by their [Ordinal]. It is what
// comparisons with literals show about a variable. The zero Range is the set of all.
type Range struct {
	// These hold the bounds as distances from the infinities, so that zero is no bound.
	low, high uint64
}

// Between returns the range from low to high. The extremes of int64 stand for the infinities.
func Between(low, high int64) Range {
	return Range{uint64(low) + 1<<63, math.MaxInt64 - uint64(high)}
}

// Low returns the least member, or math.MinInt64 if there is no bound.
func (r Range) Low() int64 { return int64(r.low - 1<<63) }

// High returns the greatest member, or math.MaxInt64 if there is no bound.
func (r Range) High() int64 { return int64(math.MaxInt64 - r.high) }

// Empty reports whether r has no member.
func (r Range) Empty() bool { return r.Low() > r.High() }

// Has reports whether n is a member.
func (r Range) Has(n int64) bool { return r.Low() <= n && n <= r.High() }

// Within reports whether the bounds of r are at least as tight as those of s.
func (r Range) Within(s Range) bool { return r.low >= s.low && r.high >= s.high }

// Intersect returns the members of both.
func (r Range) Intersect(s Range) Range { return Range{max(r.low, s.low), max(r.high, s.high)} }

// Widen returns r without the bounds that s exceeds. It holds both, and can grow only twice.
func (r Range) Widen(s Range) Range {
	if s.low < r.low {
		r.low = 0
	}
	if s.high < r.high {
		r.high = 0
	}
	return r
}

// Ordinal returns the position of a character, or of an integer so far from
// the limits of int64 that its neighbours have positions too.
func Ordinal(l flat.Literal) (n int64, ok bool) {
	const moderate = 1 << 62
	if l.IsChar() {
		return int64(l.Char()), true
	}
	n, ok = l.Int64()
	return n, ok && -moderate < n && n < moderate
}

// An Order is a set of outcomes of comparing two integers or characters.
type Order uint8

// The outcomes.
const (
	Less Order = 1 << iota
	Equal
	Greater
)

// OrderOf returns the outcomes for which a primitive is True, or 0 if it compares
// no integers or characters. Floats have no total order.
func OrderOf(name flat.QName) Order {
	row := prim.Of(name)
	if row.Op < prim.Equal || row.Op > prim.LessEq || row.Params[0] == prim.Float {
		return 0
	}
	return [...]Order{Equal, Less, Less | Equal}[row.Op-prim.Equal]
}

// Not returns the other outcomes.
func (o Order) Not() Order { return o ^ (Less | Equal | Greater) }

// Flipped returns the outcomes with the operands exchanged.
func (o Order) Flipped() Order { return o&Equal | o&Less<<2 | o&Greater>>2 }

// Range returns the least range with all that compare so with the ordinal n.
func (o Order) Range(n int64) Range {
	low, high := n, n
	if o&Less != 0 {
		low = math.MinInt64
	} else if o&Equal == 0 {
		low++
	}
	if o&Greater != 0 {
		high = math.MaxInt64
	} else if o&Equal == 0 {
		high--
	}
	return Between(low, high)
}
