package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// compute evaluates a scalar primitive (thesis §8.1.1). It turns to an operand
// only when those before it can no longer fail, choose or wait.
func (r *runner) compute(n *node, o *op) stop {
	var small [2]flat.Literal
	literals := small[:0]
	for i := range n.Args {
		operand := n.Arg(i)
		if operand.Kind == abstraction.Thunk {
			if r.testIndex(n) {
				return stop{}
			}
			return r.demand(operand)
		}
		if operand.Kind == abstraction.Lit {
			literals = append(literals, operand.Value)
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
		if len(literals) == 2 && literals[0] == literals[1] {
			if key := r.atoms.Find(n.Arg(0).Symbol, nil); key != nil && !n.Arg(0).Computed && !n.Arg(1).Computed && r.pace != closing {
				key.Atom.Key = true
			}
			r.noteIndex(n.Arg(0))
			r.noteIndex(n.Arg(1))
		}
		return r.become(n, r.boolean(result.Bool))
	}
	operands := n.Args
	r.write(n, node{Symbol: abstraction.Literal(result.Lit), At: n.At, Computed: true})
	r.derive(n, o.scalar.Op, operands)
	return stop{}
}

func isBound(n *node) bool {
	return n.IsValue() || n.Kind == abstraction.Unknown && n.Facts.Stage >= abstraction.Bound
}

// A comparison relates an unknown Int or Char to a literal.
type comparison struct {
	unknown *node
	literal *node
	// order has the outcomes for which it holds, with the unknown on the left.
	order   analysis.Order
	ordinal int64
}

// where returns the range in which a test of order has an answer.
func (c comparison) where(holds bool) analysis.Range {
	if holds {
		return c.order.Range(c.ordinal)
	}
	return c.order.Not().Range(c.ordinal)
}

// stop returns the stop at which both branches learn.
func (c comparison) stop() stop {
	if c.order == analysis.Equal {
		return stop{kind: stopTest, subject: c.unknown, heads: []*symbol{c.literal.Symbol}, rest: true}
	}
	return stop{kind: stopCompare, subject: c.unknown}
}

func (s *specializer) comparison(n *node) (c comparison, ok bool) {
	if c.order = s.op(n).order; c.order == 0 {
		return c, false
	}
	if c.unknown, c.literal = n.Arg(0), n.Arg(1); c.unknown.Kind != abstraction.Unknown {
		c.unknown, c.literal, c.order = c.literal, c.unknown, c.order.Flipped()
	}
	if c.unknown.Kind != abstraction.Unknown || c.literal.Kind != abstraction.Lit {
		return c, false
	}
	c.ordinal, ok = analysis.Ordinal(c.literal.Value)
	return c, ok || c.order == analysis.Equal
}

// compare decides a comparison by what is known, or stops so that both branches learn.
func (r *runner) compare(n *node) stop {
	c, ok := r.comparison(n)
	if !ok {
		return stop{kind: stopOpaque}
	}
	switch facts, equal := c.unknown.Facts, c.order == analysis.Equal; {
	case equal && facts.Excludes(c.literal.Symbol):
		return r.become(n, r.falsity)
	case !equal && (facts.Range.Within(c.where(false)) || facts.Range.Within(c.where(true))):
		// A range that decides test after test would give each branch its own copy of the rest of the program.
		if x := c.unknown; x.Input && !c.literal.Value.IsChar() {
			if x.Decided++; x.Decided > maxDecided {
				x.Facts, x.Decided = facts.WithoutValues(), 0
			}
		}
		return r.become(n, r.boolean(!facts.Range.Within(c.where(false))))
	case len(r.stack) < 2 || r.op(r.stack[len(r.stack)-2]).rule != ruleCase:
		return stop{kind: stopOpaque}
	default:
		return c.stop()
	}
}

// convert computes the text of a known scalar, where the table of primitives can.
func (r *runner) convert(n *node, o *op) stop {
	if len(n.Args) != 1 || n.Arg(0).Kind != abstraction.Lit {
		return stop{kind: stopOpaque}
	}
	result, ok := o.scalar.Fold(n.Arg(0).Value)
	if !ok || result.Lit.Kind != flat.TextLit {
		return stop{kind: stopOpaque}
	}
	text := r.construct(flat.Nil, n.At)
	for _, digit := range slices.Backward([]rune(result.Lit.Text())) {
		char := &node{Symbol: abstraction.Literal(flat.Char(digit)), At: n.At, Computed: true}
		text = r.construct(flat.Cons, n.At, char, text)
		if n.Arg(0).Exact() { // there are only so many such texts
			text = r.atoms.Intern(text.Symbol, []*node{r.atoms.Intern(char.Symbol, nil, n.At, 0), text.Args[1]}, n.At, 0)
		}
	}
	return r.become(n, text)
}
