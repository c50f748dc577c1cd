package simplify

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// mergeChoices turns "case x of … ? case x of …" into one case with choices in
// its branches (thesis §8.2.3), where most of them vanish. That keeps the order
// of values only if x makes no choice and is no free variable.
//
// It returns body itself if there is nothing to do.
func mergeChoices(p *flat.Program, facts analysis.Facts, reorder bool, body flat.Expr) flat.Expr {
	m := merger{
		prog: p, facts: facts, reorder: reorder,
		alias: map[*flat.Local]*flat.Local{}, tested: map[flat.Expr]bool{},
	}
	if merged := m.expr(body); m.changed {
		return merged
	}
	return body
}

type merger struct {
	prog    *flat.Program
	facts   analysis.Facts
	reorder bool
	// alias maps the variables of a right pattern to those of the left one.
	alias map[*flat.Local]*flat.Local
	// tested has the calls whose first test has been made already.
	tested  map[flat.Expr]bool
	changed bool
}

func (m *merger) expr(e flat.Expr) flat.Expr {
	or, ok := e.(*flat.Or)
	if !ok {
		return flat.MapChildren(e, m.expr)
	}
	all := alternatives(or, nil)
	merged := all[:1:1]
	for _, next := range all[1:] {
		if both := m.merge(merged[len(merged)-1], next); both != nil {
			merged[len(merged)-1], m.changed = both, true
		} else {
			merged = append(merged, next)
		}
	}
	if len(merged) == len(all) {
		return m.keepShape(or)
	}
	result := m.expr(merged[len(merged)-1])
	for _, left := range slices.Backward(merged[:len(merged)-1]) {
		result = choice(or.Span, m.expr(left), result)
	}
	return result
}

func (m *merger) keepShape(e flat.Expr) flat.Expr {
	if or, ok := e.(*flat.Or); ok {
		return flat.MapChildren(or, m.keepShape)
	}
	return m.expr(e)
}

func alternatives(e flat.Expr, list []flat.Expr) []flat.Expr {
	if or, ok := e.(*flat.Or); ok {
		return alternatives(or.Right, alternatives(or.Left, list))
	}
	return append(list, e)
}

// A test is the case that an alternative starts with.
type test struct {
	*flat.Case
	subject flat.Expr
	// call is set if the case is the body of the function that it calls.
	call *flat.Call
}

func (m *merger) firstTest(e flat.Expr) (t test, ok bool) {
	switch e := e.(type) {
	case *flat.Case:
		t = test{Case: e, subject: e.Subject}
	case *flat.Call:
		if e.IsValue() || m.tested[e] || !fits(closure{e, nil}, maxCopiedBranch) {
			return t, false
		}
		f := m.prog.Func(e.Name)
		if c, ok := f.Body.(*flat.Case); ok && slices.Contains(f.Params, localOf(c.Subject)) {
			t = test{c, e.Args[slices.Index(f.Params, localOf(c.Subject))], e}
		}
	}
	return t, t.Case != nil && !analysis.Unwraps(m.prog, t.Case) && (t.call == nil || localOf(t.subject) != nil)
}

// same reports whether two subjects are one variable, or the same arithmetic or normalization of variables.
func (m *merger) same(a, b flat.Expr) bool {
	if x, y := localOf(a), localOf(b); x != nil && y != nil {
		return m.original(x) == m.original(y)
	}
	if c, d := asScalar(a), asScalar(b); c != nil && d != nil {
		return c.Name == d.Name && slices.EqualFunc(c.Args, d.Args, m.same)
	}
	if c, d := asNormalForm(a), asNormalForm(b); c != nil && d != nil {
		return m.same(c, d)
	}
	return sameAtom(a, b)
}

// asNormalForm returns what e normalizes, or nil.
func asNormalForm(e flat.Expr) flat.Expr {
	if c, ok := e.(*flat.Call); ok && c.Calls(prim.NormalForm) {
		return c.Args[0]
	}
	return nil
}

func (m *merger) original(x *flat.Local) *flat.Local {
	for m.alias[x] != nil {
		x = m.alias[x]
	}
	return x
}

// merge returns one case for the choice of two alternatives, or nil.
func (m *merger) merge(leftExpr, rightExpr flat.Expr) flat.Expr {
	if l, ok := leftExpr.(*flat.Let); ok {
		if both := m.merge(l.Body, rightExpr); both != nil {
			return &flat.Let{Span: l.Span, Bindings: l.Bindings, Body: both}
		}
		return nil
	}
	if l, ok := rightExpr.(*flat.Let); ok {
		if both := m.merge(leftExpr, l.Body); both != nil {
			return &flat.Let{Span: l.Span, Bindings: l.Bindings, Body: both}
		}
		return nil
	}
	if l, ok := leftExpr.(*flat.Strict); ok {
		return m.mergeStrict(l, rightExpr)
	}
	left, leftOK := m.firstTest(leftExpr)
	right, rightOK := m.firstTest(rightExpr)
	if !leftOK || !rightOK {
		return nil
	}
	ordered := m.isOrdered(left.subject)
	if !m.same(left.subject, right.subject) {
		if !ordered || left.call != nil || right.Default != nil {
			return nil
		}
		return chainGuards(left.Case, right, rightExpr)
	}
	if !ordered && (!m.reorder || left.Flex != right.Flex) {
		return nil
	}
	patterns := make([]flat.Pattern, 0, len(left.Branches)+len(right.Branches))
	for _, b := range left.Branches {
		patterns = append(patterns, left.ownPattern(b))
	}
	for _, b := range right.Branches {
		if branchFor(left.Case, headOf(b.Pattern)) == len(left.Branches) {
			patterns = append(patterns, right.ownPattern(b))
		}
	}
	for _, t := range []test{left, right} {
		copied := t.Default != nil && t.call == nil && len(patterns) > len(t.Branches)
		if copied && !fits(closure{t.Default, nil}, maxCopiedBranch) {
			return nil
		}
	}
	if (left.call != nil || right.call != nil) && left.acceptsAll(patterns) && right.acceptsAll(patterns) {
		return nil
	}
	merged := &flat.Case{Span: left.Span, Flex: left.Flex && right.Flex, Subject: left.subject}
	for _, p := range patterns {
		var aliases []flat.Binding
		body := choice(left.Span, m.restrict(left, p, &aliases), m.restrict(right, p, &aliases))
		if len(aliases) > 0 {
			body = &flat.Let{Span: left.Span, Bindings: aliases, Body: body}
		}
		merged.Branches = append(merged.Branches, flat.Branch{Pattern: p, Body: body})
	}
	if left.Default != nil || right.Default != nil {
		merged.Default = choice(left.Span, m.otherwise(left), m.otherwise(right))
	}
	return merged
}

// isOrdered reports whether the values keep their order if e is evaluated before a choice.
func (m *merger) isOrdered(e flat.Expr) bool {
	facts := m.facts.Of(e)
	return facts.Head.Deterministic() && !facts.Free
}

// mergeStrict evaluates before the choice what both alternatives start with, or returns nil.
func (m *merger) mergeStrict(left *flat.Strict, rightExpr flat.Expr) flat.Expr {
	right, ok := rightExpr.(*flat.Strict)
	if !ok || !m.same(left.Value, right.Value) || !m.reorder && !m.isOrdered(left.Value) {
		return nil
	}
	m.alias[right.Local] = left.Local
	alias := []flat.Binding{{Local: right.Local, Value: flat.Ref(right.Span, left.Local)}}
	body := &flat.Let{Span: left.Span, Bindings: alias, Body: choice(left.Span, left.Body, right.Body)}
	return &flat.Strict{Span: left.Span, Local: left.Local, Value: left.Value, Body: body}
}

// chainGuards moves the right alternative into the one branch of the left case
// where its guard may hold, or returns nil. So these rules become one:
//
//	f 0 = a
//	f n | n > 0 = b
func chainGuards(left *flat.Case, right test, rightExpr flat.Expr) flat.Expr {
	chained := &flat.Case{Span: left.Span, Subject: left.Subject, Branches: slices.Clone(left.Branches), Default: left.Default}
	var open []*flat.Expr
	for i, b := range left.Branches {
		holds := conditionOf(left.Subject, headOf(b.Pattern))
		if slices.ContainsFunc(right.Branches, func(b flat.Branch) bool {
			return !holds.excludes(conditionOf(right.subject, headOf(b.Pattern)))
		}) {
			open = append(open, &chained.Branches[i].Body)
		}
	}
	if len(open) == len(left.Branches) {
		return nil
	}
	if len(left.Branches) < 2 || left.Branches[0].Pattern.IsLit() { // or else both truth values have a branch
		open = append(open, &chained.Default)
	}
	switch {
	case len(open) != 1:
		return nil
	case *open[0] == nil:
		*open[0] = rightExpr
	default:
		*open[0] = choice(left.Span, *open[0], rightExpr)
	}
	return chained
}

func (t test) ownPattern(b flat.Branch) flat.Pattern {
	if t.call != nil {
		b.Pattern.Locals = freshAll(b.Pattern.Locals)
	}
	return b.Pattern
}

func (t test) acceptsAll(patterns []flat.Pattern) bool {
	return t.Default != nil || len(t.Branches) == len(patterns)
}

// restrict returns what is left of an alternative whose subject matches p.
func (m *merger) restrict(t test, p flat.Pattern, aliases *[]flat.Binding) flat.Expr {
	i := branchFor(t.Case, headOf(p))
	switch {
	case i == len(t.Branches):
		return m.otherwise(t)
	case t.call != nil:
		return m.copyCall(t.call)
	}
	for j, x := range t.Branches[i].Pattern.Locals {
		if x != p.Locals[j] {
			m.alias[x] = p.Locals[j]
			*aliases = append(*aliases, flat.Binding{Local: x, Value: flat.Ref(t.Span, p.Locals[j])})
		}
	}
	return t.Branches[i].Body
}

// otherwise returns a copy of what is left of an alternative if no branch matches.
func (m *merger) otherwise(t test) flat.Expr {
	switch {
	case t.Default == nil:
		return failed(t.Span)
	case t.call != nil:
		return m.copyCall(t.call)
	default:
		return flat.Rename(t.Default, nil)
	}
}

func (m *merger) copyCall(c *flat.Call) flat.Expr {
	copied := flat.Rename(c, nil)
	m.tested[copied] = true
	return copied
}
