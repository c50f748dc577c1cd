package simplify

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// A condition is what a branch shows about integers or characters: that x lies
// in a range, or how it compares with y.
type condition struct {
	x, y   *flat.Local
	bounds analysis.Range // if y is nil
	order  analysis.Order // otherwise
}

// conditionOf returns the condition under which subject matches h. Its x is nil if there is none.
func conditionOf(subject flat.Expr, h head) condition {
	if n, ok := analysis.Ordinal(h.lit); ok {
		return condition{x: localOf(subject), bounds: analysis.Between(n, n)}
	}
	c := asScalar(subject)
	if c == nil || analysis.OrderOf(c.Name) == 0 {
		return condition{}
	}
	o, left, right := analysis.OrderOf(c.Name), c.Args[0], c.Args[1]
	if h.cons == flat.False {
		o = o.Not()
	}
	if localOf(left) == nil {
		o, left, right = o.Flipped(), right, left
	}
	if y := localOf(right); y != nil {
		return condition{x: localOf(left), y: y, order: o}
	}
	literal, _ := headOfValue(right)
	n, ok := analysis.Ordinal(literal.lit)
	if !ok {
		return condition{}
	}
	return condition{x: localOf(left), bounds: o.Range(n)}
}

// excludes reports whether c and d are about the same variables and cannot both hold.
func (c condition) excludes(d condition) bool {
	if c.y != nil && c.x == d.y {
		d = condition{x: d.y, y: d.x, order: d.order.Flipped()}
	}
	switch {
	case c.x == nil || c.x != d.x || c.y != d.y:
		return false
	case c.y != nil:
		return c.order&d.order == 0
	default:
		return c.bounds.Intersect(d.bounds).Empty()
	}
}
