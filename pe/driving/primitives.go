package driving

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// compute evaluates a scalar primitive (thesis §8.1.1). It turns to an operand
// only when those before it can no longer fail, choose or wait.
func (r *runner) compute(n *node, o *op) Stop {
	var small [2]flat.Literal
	literals := small[:0]
	for i := range n.Args {
		operand := n.Arg(i)
		if operand.Kind == abstraction.Thunk {
			if r.testIndex(n) {
				return Stop{}
			}
			return r.demand(operand)
		}
		if operand.Kind == abstraction.Lit {
			literals = append(literals, operand.Value)
			r.fuel -= operand.Value.Words() - 1
		} else if !IsBound(operand) {
			break
		}
	}
	if len(literals) < len(n.Args) {
		return r.compare(n)
	}
	result, ok := o.Scalar.Fold(literals...)
	if !ok {
		return Stop{Kind: StopOpaque}
	}
	if result.Lit.Kind == flat.NoLit {
		if len(literals) == 2 && literals[0] == literals[1] {
			if a, b := n.Arg(0), n.Arg(1); !a.Computed && !b.Computed && !a.Learnt && !b.Learnt && r.pace != closing {
				a.Key, b.Key = true, true
			}
			r.noteIndex(n.Arg(0))
			r.noteIndex(n.Arg(1))
		}
		return r.become(n, r.boolean(result.Bool))
	}
	operands := n.Args
	r.write(n, node{Symbol: abstraction.Literal(result.Lit), At: n.At, Computed: true})
	r.derive(n, o.Scalar.Op, operands)
	return Stop{}
}

// A comparison relates an unknown Int or Char to a literal.
type comparison struct {
	unknown *node
	Literal *node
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
func (c comparison) stop() Stop {
	if c.order == analysis.Equal {
		return Stop{Kind: StopTest, Subject: c.unknown, Heads: []*symbol{c.Literal.Symbol}, Rest: true}
	}
	return Stop{Kind: StopCompare, Subject: c.unknown}
}

// Comparison reports whether a node compares an unknown with a literal.
func (d *Driver) Comparison(n *node) (c comparison, ok bool) {
	if c.order = d.Op(n).order; c.order == 0 {
		return c, false
	}
	if c.unknown, c.Literal = n.Arg(0), n.Arg(1); c.unknown.Kind != abstraction.Unknown {
		c.unknown, c.Literal, c.order = c.Literal, c.unknown, c.order.Flipped()
	}
	if c.unknown.Kind != abstraction.Unknown || c.Literal.Kind != abstraction.Lit {
		return c, false
	}
	c.ordinal, ok = analysis.Ordinal(c.Literal.Value)
	return c, ok || c.order == analysis.Equal
}

// compare decides a comparison by what is known, or stops so that both branches learn.
func (r *runner) compare(n *node) Stop {
	c, ok := r.Comparison(n)
	if !ok {
		return Stop{Kind: StopOpaque}
	}
	switch facts, equal := c.unknown.Facts, c.order == analysis.Equal; {
	case equal && facts.Excludes(c.Literal.Symbol):
		return r.become(n, r.falsity)
	case !equal && (facts.Range.Within(c.where(false)) || facts.Range.Within(c.where(true))):
		// A range that decides test after test would give each branch its own copy of the rest of the program.
		if x := c.unknown; x.Input && !c.Literal.Value.IsChar() {
			if x.Decided++; x.Decided > maxDecided {
				x.Facts, x.Decided = facts.WithoutValues(), 0
			}
		}
		return r.become(n, r.boolean(!facts.Range.Within(c.where(false))))
	case len(r.stack) < 2 || r.Op(r.stack[len(r.stack)-2]).Rule != RuleCase:
		return Stop{Kind: StopOpaque}
	default:
		return c.stop()
	}
}

// convert computes the text of a known scalar, where the table of primitives can.
func (r *runner) convert(n *node, o *op) Stop {
	if len(n.Args) != 1 || n.Arg(0).Kind != abstraction.Lit {
		return Stop{Kind: StopOpaque}
	}
	result, ok := o.Scalar.Fold(n.Arg(0).Value)
	if !ok || result.Lit.Kind != flat.TextLit {
		return Stop{Kind: StopOpaque}
	}
	text := r.Construct(flat.Nil, n.At)
	for _, digit := range slices.Backward([]rune(result.Lit.Text())) {
		char := &node{Symbol: abstraction.Literal(flat.Char(digit)), At: n.At, Computed: true}
		text = r.Construct(flat.Cons, n.At, char, text)
		if n.Arg(0).Exact() { // there are only so many such texts
			text = r.Atoms.Intern(text.Symbol, []*node{r.Atoms.Intern(char.Symbol, nil, n.At, 0), text.Args[1]}, n.At, 0)
		}
	}
	return r.become(n, text)
}
