package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// compute evaluates a scalar primitive (thesis §8.1.1). It turns to an operand
// only when those before it can no longer fail, choose or wait.
func (r *runner) compute(n *node, o *op) stop {
	var small [2]flat.Literal
	literals, limit := small[:0], int32(0)
	for i := range n.Args {
		operand := n.Arg(i)
		if operand.Kind == abstraction.Thunk {
			if r.testIndex(n) {
				return stop{}
			}
			return r.demand(operand)
		}
		if operand.Kind == abstraction.Lit {
			literals, limit = append(literals, operand.Value), max(limit, operand.Limit)
			r.fuel -= operand.Value.Words() - 1
		} else if !isBound(operand) {
			break
		}
	}
	if len(literals) < len(n.Args) {
		return r.compare(n)
	}
	result, ok := o.scalar.Fold(literals...)
	if !ok {
		return stop{kind: stopOpaque}
	}
	if result.Lit.Kind == flat.NoLit {
		for i := range n.Args {
			r.noteIndex(n.Arg(i))
		}
		return r.become(n, r.boolean(result.Bool))
	}
	r.write(n, node{Symbol: abstraction.Literal(result.Lit), At: n.At, Computed: true, Limit: limit})
	return stop{}
}

func isBound(n *node) bool {
	return n.IsValue() || n.Kind == abstraction.Unknown && n.Facts.Stage >= abstraction.Bound
}

// A comparison relates an unknown Int or Char to a literal.
type comparison struct {
	unknown *node
	literal *symbol
	// An order holds if "unknown <= threshold" is as below says.
	order, below bool
	threshold    int64
}

var orders = map[string]struct{ order, strict bool }{
	"eqInt": {}, "eqChar": {},
	"ltInt": {true, true}, "ltChar": {true, true},
	"ltEqInt": {true, false}, "ltEqChar": {true, false},
}

func (s *specializer) comparison(n *node) (c comparison, ok bool) {
	relation, ok := orders[s.op(n).name.Name]
	if !ok || s.op(n).rule != ruleScalar {
		return c, false
	}
	unknown, literal := n.Arg(0), n.Arg(1)
	if c.below = unknown.Kind == abstraction.Unknown; !c.below {
		unknown, literal = literal, unknown
	}
	if unknown.Kind != abstraction.Unknown || literal.Kind != abstraction.Lit {
		return c, false
	}
	c.unknown, c.literal, c.order = unknown, literal.Symbol, relation.order
	if c.threshold, ok = literal.Ordinal(); relation.strict == c.below {
		c.threshold--
	}
	return c, ok || !c.order
}

// compare decides a comparison by what is known, or stops so that both branches learn.
func (r *runner) compare(n *node) stop {
	c, ok := r.comparison(n)
	if !ok {
		return stop{kind: stopOpaque}
	}
	switch facts := c.unknown.Facts; {
	case !c.order && facts.Excludes(c.literal):
		return r.become(n, r.falsity)
	case c.order && facts.High.Set && facts.High.Value <= c.threshold:
		return r.become(n, r.boolean(c.below))
	case c.order && facts.Low.Set && facts.Low.Value > c.threshold:
		return r.become(n, r.boolean(!c.below))
	case len(r.stack) < 2 || r.op(r.stack[len(r.stack)-2]).rule != ruleCase:
		return stop{kind: stopOpaque}
	case c.order:
		return stop{kind: stopCompare, subject: c.unknown}
	default:
		return stop{kind: stopTest, subject: c.unknown, heads: []*symbol{c.literal}, rest: true}
	}
}

// convert shows a known integer. The other conversions are left to the machine,
// which alone defines their results.
func (r *runner) convert(n *node, o *op) stop {
	if o.name.Name != "prim_showInt" || n.Arg(0).Kind != abstraction.Lit {
		return stop{kind: stopOpaque}
	}
	text := r.construct(flat.Nil, n.At)
	for _, digit := range slices.Backward([]rune(n.Arg(0).Value.String())) {
		char := &node{Symbol: abstraction.Literal(flat.Char(digit)), At: n.At, Computed: true}
		text = r.construct(flat.Cons, n.At, char, text)
	}
	return r.become(n, text)
}
