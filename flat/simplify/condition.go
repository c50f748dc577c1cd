package simplify

import (
	"math"

	"github.com/curryspec/curryspec/flat"
)

// A condition is what a branch shows about integers or characters: that x lies
// between two bounds, or how it compares with y. Floats have no total order.
type condition struct {
	x, y      *flat.Local
	low, high int64 // if y is nil
	order     order // otherwise
}

// An order is a set of outcomes of a comparison.
type order uint8

const (
	less order = 1 << iota
	equal
	greater
)

func (o order) flipped() order { return o&equal | o&less<<2 | o&greater>>2 }

var comparisons = map[string]order{
	"eqInt": equal, "ltInt": less, "ltEqInt": less | equal,
	"eqChar": equal, "ltChar": less, "ltEqChar": less | equal,
}

// conditionOf returns the condition under which subject matches h. Its x is nil if there is none.
func conditionOf(subject flat.Expr, h head) condition {
	if n, ok := rank(h.lit); ok {
		return condition{x: localOf(subject), low: n, high: n}
	}
	c := asScalar(subject)
	if c == nil || comparisons[c.Name.Name] == 0 {
		return condition{}
	}
	o, left, right := comparisons[c.Name.Name], c.Args[0], c.Args[1]
	if h.cons == flat.False {
		o ^= less | equal | greater
	}
	if localOf(left) == nil {
		o, left, right = o.flipped(), right, left
	}
	if y := localOf(right); y != nil {
		return condition{x: localOf(left), y: y, order: o}
	}
	literal, _ := headOfValue(right)
	n, ok := rank(literal.lit)
	if !ok {
		return condition{}
	}
	// The extreme bounds stand for the infinities.
	bounds := condition{x: localOf(left), low: n, high: n}
	if o&less != 0 {
		bounds.low = math.MinInt64
	} else if o&equal == 0 {
		bounds.low++
	}
	if o&greater != 0 {
		bounds.high = math.MaxInt64
	} else if o&equal == 0 {
		bounds.high--
	}
	return bounds
}

// rank returns the place of a character or a modest integer in its order.
func rank(l flat.Literal) (n int64, ok bool) {
	if l.Kind == flat.CharLit {
		return int64(l.Char()), true
	}
	n, ok = l.Int64()
	return n, ok && n > math.MinInt64/2 && n < math.MaxInt64/2
}

// excludes reports whether c and d are about the same variables and cannot both hold.
func (c condition) excludes(d condition) bool {
	if c.y != nil && c.x == d.y {
		d = condition{x: d.y, y: d.x, order: d.order.flipped()}
	}
	switch {
	case c.x == nil || c.x != d.x || c.y != d.y:
		return false
	case c.y != nil:
		return c.order&d.order == 0
	default:
		return c.high < d.low || d.high < c.low
	}
}
