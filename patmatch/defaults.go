package patmatch

// Default rules (Antoy and Hanus, Default Rules for Curry, 2017). A default rule applies
// if no standard rule does, that is, if each has a pattern that does not match or a
// condition that has no solution. Choices and failures of the arguments do not count:
// they are made first, and each outcome gets its own answer.
//
// The paper defines "f x = standard x ? if isEmpty (set applies x) then default x". Here
// that is the last resort. As long as all rules test one position, the default goes
// into the branches that the case lacks. It also goes where the guards of a single rule
// are false, if they can neither fail nor choose. So
//
//	take n (x : xs) | n > 0 = x : take (n - 1) xs
//	take'default _ _ = []
//
// has no choice and no search, and is as lazy as the Prelude's take.

import (
	"math"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/core"
	"github.com/curryspec/curryspec/source"
)

// A continuation writes what happens if no rule applies. It may be called many times.
type continuation func(source.Span) flat.Expr

func failure(at source.Span) flat.Expr { return flat.CallOf(at, flat.Failed) }

// defaulted compiles a matrix whose last row is a default rule.
func (c *compiler) defaulted(at source.Span, m matrix) flat.Expr {
	last := len(m.rows) - 1
	fallback := m.rows[last].rule
	bindings, _ := matrix{m.columns, m.rows[last:]}.settle()
	c.bind(bindings)
	return c.standard(at, matrix{m.columns, m.rows[:last]}, func(source.Span) flat.Expr { return c.expr(fallback.Body) })
}

// standard is flexible, but continues with the default where that would find no rule.
func (c *compiler) standard(at source.Span, m matrix, fallback continuation) flat.Expr {
	bindings, m := m.settle()
	c.bind(bindings)
	if only := m.rows[0].rule; len(m.columns) == 0 && len(m.rows) == 1 && c.isDirect(only) {
		return c.guarded(fallback, func() flat.Expr { return c.expr(only.Body) })
	}
	if j := m.inductive(); j >= 0 {
		branches, _, _ := m.split(j, math.MaxInt)
		return c.completed(at, m.columns[j], branches, func(i int) flat.Expr { return c.standard(at, branches[i].matrix, fallback) }, fallback)
	}
	rules := c.guarded(failure, func() flat.Expr { return c.flexible(at, m) })
	if len(m.columns) == 0 && slices.ContainsFunc(m.rows, func(r row) bool { return !r.rule.Guarded }) {
		return rules
	}
	p := planner{budget: &c.budget, leaves: map[*core.Rule]int{}}
	return &flat.Or{Span: at, Left: rules, Right: c.unless(at, p.decide(m), fallback)}
}

// guarded compiles with a continuation for guards that are false.
func (c *compiler) guarded(otherwise continuation, compile func() flat.Expr) flat.Expr {
	outer := c.otherwise
	defer func() { c.otherwise = outer }()
	c.otherwise = otherwise
	return compile()
}

// completed returns a case with the given branches, and with rest for all other values.
// It binds a free variable to each constructor. No variable can be bound to "any other
// number", so a case on literals waits.
func (c *compiler) completed(at source.Span, x *flat.Local, branches []*branch, body func(int) flat.Expr, rest continuation) flat.Expr {
	head := branches[0].head.Cons
	e := &flat.Case{Span: at, Flex: head != nil, Subject: flat.Ref(at, x)}
	covered := map[flat.QName]bool{}
	for i, b := range branches {
		e.Branches, covered[b.pattern.Cons] = append(e.Branches, flat.Branch{Pattern: c.mention(b.pattern), Body: body(i)}), true
	}
	if head == nil {
		e.Default = rest(at)
		return e
	}
	for _, constructor := range head.Data.Constructors {
		if covered[constructor.Name] {
			continue
		}
		pattern := flat.Pattern{Cons: constructor.Name}
		for range constructor.Arity {
			pattern.Locals = append(pattern.Locals, flat.NewLocal(""))
		}
		e.Branches = append(e.Branches, flat.Branch{Pattern: pattern, Body: rest(at)})
	}
	return e
}

// unless follows a decision for the first rule that applies. It fails if there is one.
func (c *compiler) unless(at source.Span, d *decision, fallback continuation) flat.Expr {
	if d == nil || c.budget < 0 {
		return fallback(at)
	}
	c.bind(d.bindings)
	next := func(source.Span) flat.Expr { return c.unless(at, d.otherwise, fallback) }
	switch {
	case d.rule != nil && !d.rule.Guarded:
		return failure(at)
	case d.rule != nil && c.isDirect(d.rule):
		return c.copied(next, condition(d.rule.Body, func(at source.Span) core.Expr { return &core.Global{Span: at, Name: flat.Failed} }))
	case d.rule != nil:
		return &flat.Case{Span: at, Subject: c.expr(c.hasNoSolution(d.rule)), Branches: []flat.Branch{
			{Pattern: flat.Pattern{Cons: flat.True}, Body: next(at)},
			{Pattern: flat.Pattern{Cons: flat.False}, Body: failure(at)},
		}}
	}
	outcome := func(i int) flat.Expr { return c.unless(at, d.outcomes[i], fallback) }
	if head := d.branches[0].head.Cons; d.otherwise == nil || head == nil || len(head.Data.Constructors) <= len(d.branches)+1 {
		return c.completed(at, d.subject, d.branches, outcome, next)
	}
	// Several constructors lead to the same tests, which are written once.
	rest := flat.NewLocal("rest")
	return &flat.Let{
		Span: at, Bindings: []flat.Binding{{Local: rest, Value: next(at)}},
		Body: c.completed(at, d.subject, d.branches, outcome, func(at source.Span) flat.Expr { return flat.Ref(at, rest) }),
	}
}

// copied compiles a part of a rule once more.
func (c *compiler) copied(otherwise continuation, e core.Expr) flat.Expr {
	outer := c.copying
	defer func() { c.copying = outer }()
	c.copying = true
	return c.guarded(otherwise, func() flat.Expr { return c.expr(e) })
}

// condition returns the body of a standard rule with something else for its
// results, and without the declarations that only those need.
func condition(e core.Expr, instead func(source.Span) core.Expr) core.Expr {
	switch e := e.(type) {
	case *core.Result:
		return instead(e.Span)
	case *core.Case: // a guard
		guard := *e
		guard.Alts = slices.Clone(e.Alts)
		for i, alt := range e.Alts {
			guard.Alts[i].Body = condition(alt.Body, instead)
		}
		return &guard
	case *core.Apply: // cond, for functional patterns and repeated variables
		return core.Call(e.Span, e.Func, e.Args[0], condition(e.Args[1], instead))
	case *core.Let:
		return pruned(e, condition(e.Body, instead))
	default:
		return e
	}
}

// pruned returns body under those declarations of a let that it needs.
func pruned(e *core.Let, body core.Expr) core.Expr {
	let := &core.Let{Span: e.Span, Body: body}
	for needed, _ := freeVariables(body); len(needed) > 0; needed = needed[1:] {
		x := needed[0]
		defines := func(d core.Definition) bool { return d.Var == x }
		if i := slices.IndexFunc(e.Bindings, defines); i >= 0 && !slices.ContainsFunc(let.Bindings, defines) {
			more, _ := freeVariables(e.Bindings[i].Value)
			let.Bindings, needed = append(let.Bindings, e.Bindings[i]), append(needed, more...)
		} else if slices.Contains(e.Free, x) && !slices.Contains(let.Free, x) {
			let.Free = append(let.Free, x)
		}
	}
	return let
}
