package patmatch

import (
	"math"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// flexible is the thesis's flexMatch. Each rule ends up in exactly one place.
func (c *compiler) flexible(at source.Span, m matrix) flat.Expr {
	bindings, m := m.settle()
	c.bind(bindings)
	if len(m.columns) == 0 {
		bodies := make([]flat.Expr, len(m.rows))
		for i, r := range m.rows {
			bodies[i] = c.expr(r.rule.Body)
		}
		result := bodies[len(bodies)-1]
		for _, body := range slices.Backward(bodies[:len(bodies)-1]) {
			result = &flat.Or{Span: at, Left: body, Right: result}
		}
		return result
	}
	if j := m.inductive(); j >= 0 {
		inductive := &flat.Case{Span: at, Flex: true, Subject: flat.Ref(at, m.columns[j])}
		branches, _, _ := m.split(j, math.MaxInt)
		for _, b := range branches {
			inductive.Branches = append(inductive.Branches, flat.Branch{Pattern: c.mention(b.pattern), Body: c.flexible(at, b.matrix)})
		}
		return inductive
	}
	// The first column is the leftmost demanded one.
	demanding, others := matrix{columns: m.columns}, matrix{columns: m.columns}
	for _, r := range m.rows {
		if r.patterns[0].Tests() {
			demanding.rows = append(demanding.rows, r)
		} else {
			others.rows = append(others.rows, r)
		}
	}
	return &flat.Or{Span: at, Left: c.flexible(at, demanding), Right: c.flexible(at, others)}
}

func (c *compiler) mention(p flat.Pattern) flat.Pattern {
	if !p.IsLit() {
		c.mentioned[p.Cons.Module] = true
	}
	return p
}
