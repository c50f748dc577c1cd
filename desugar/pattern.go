package desugar

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/core"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

// A leftSide collects what the patterns of one rule leave to its body (thesis §4.2.4).
type leftSide struct {
	*desugarer
	// lazy binds the variables of lazy patterns.
	lazy []core.Definition
	// free are the variables of functional patterns, and matches their conditions.
	free    []*types.Value
	matches []core.Expr
}

// A sequel says what happens if all guards of a rule are false.
type sequel uint8

const (
	failure sequel = iota
	nextAlternative
	defaultRule
)

// rule desugars a rule. Constructors are matched first, then functional patterns,
// then repeated variables, and then the guards are tried.
func (d *desugarer) rule(r *tree.Rule, then sequel) core.Rule {
	l := leftSide{desugarer: d}
	desugared := core.Rule{Span: r.Span, Patterns: l.patterns(r.Patterns)}
	body, guarded := d.rightSide(r, then)
	var equations []core.Expr
	for _, e := range r.Equal {
		equations = append(equations, d.overloaded(e.Again.Span, "=:=", e.Data, core.Refs(e.Again.Span, e.First, e.Again)...))
	}
	desugared.Body = l.around(r.Span, d.provided(equations, body))
	desugared.Guarded = guarded || len(equations)+len(l.matches) > 0
	return desugared
}

// matching returns the rule "p = body".
func (d *desugarer) matching(p tree.Pattern, body core.Expr) core.Rule {
	l := leftSide{desugarer: d}
	pattern := l.pattern(p)
	return rule(p.Pos(), l.around(p.Pos(), body), pattern)
}

func (l *leftSide) around(at source.Span, body core.Expr) core.Expr {
	body = l.provided(l.matches, body)
	if l.free == nil && l.lazy == nil {
		return body
	}
	return &core.Let{Span: at, Free: l.free, Bindings: l.lazy, Body: body}
}

// provided returns body under the concurrent conjunction of the conditions.
func (d *desugarer) provided(conditions []core.Expr, body core.Expr) core.Expr {
	if len(conditions) == 0 {
		return body
	}
	all := conditions[len(conditions)-1]
	for _, c := range slices.Backward(conditions[:len(conditions)-1]) {
		all = d.call(c.Pos(), "&", c, all)
	}
	return d.call(all.Pos(), "cond", all, body)
}

// rightSide desugars guards and local declarations, and reports whether all guards may be false.
func (d *desugarer) rightSide(r *tree.Rule, then sequel) (body core.Expr, guarded bool) {
	result := func(arm tree.Arm) core.Expr {
		if then == defaultRule {
			return &core.Result{Span: arm.Body.Pos(), Body: d.expr(arm.Body)}
		}
		return d.expr(arm.Body)
	}
	arms := r.Arms
	if last := slices.IndexFunc(arms, alwaysHolds); last >= 0 {
		arms, body = arms[:last], result(arms[last])
	} else if at := arms[len(arms)-1].Guard.Pos(); then == nextAlternative {
		body, guarded = &core.Otherwise{Span: at}, true
	} else {
		last, otherwise := arms[len(arms)-1], core.Expr(&core.Otherwise{Span: at})
		if then == failure {
			otherwise = d.call(at, "failed")
		}
		arms, guarded = arms[:len(arms)-1], true
		body = d.branch(at, d.condition(last.Guard, r.Where), result(last), otherwise)
	}
	for _, arm := range slices.Backward(arms) {
		body = d.branch(arm.Guard.Pos(), d.expr(arm.Guard), result(arm), body)
	}
	// Even before "otherwise", a guard may fail, and then the default applies.
	guarded = guarded || then == defaultRule && len(arms) > 0
	return d.block(r.Span, r.Where, body), guarded
}

func alwaysHolds(arm tree.Arm) bool {
	ref, ok := arm.Guard.(*tree.Ref)
	return arm.Guard == nil || ok && (ref.Value.Name == flat.True || ref.Value.Name == flat.Prelude("otherwise"))
}

func (l *leftSide) patterns(ps []tree.Pattern) []*core.Pattern {
	patterns := make([]*core.Pattern, len(ps))
	for i, p := range ps {
		patterns[i] = l.pattern(p)
	}
	return patterns
}

func (l *leftSide) pattern(p tree.Pattern) *core.Pattern {
	switch p := p.(type) {
	case nil:
		return &core.Pattern{}
	case *tree.Bind:
		inner := l.pattern(p.Pattern)
		if p.Var != nil {
			inner.Vars = append([]*types.Value{p.Var}, inner.Vars...)
		}
		return inner
	case *tree.Literal:
		value, _ := l.literal(p)
		return &core.Pattern{Lit: value}
	case *tree.Text:
		list := &core.Pattern{Cons: types.Nil()}
		for _, c := range slices.Backward(p.Value) {
			list = &core.Pattern{Cons: types.Cons(), Args: []*core.Pattern{{Lit: flat.Char(c)}, list}}
		}
		return list
	case *tree.Call:
		return &core.Pattern{Cons: p.Func.Value, Args: l.patterns(p.Args)}
	case *tree.Lazy:
		whole := types.NewVariable(p.Span, "", p.Type)
		l.lazy = append(l.lazy, l.selections(p.Pattern, whole)...)
		return core.Binding(whole)[0]
	case *tree.Functional:
		argument := types.NewVariable(p.Span, "", p.Type)
		l.functional(p, argument)
		return core.Binding(argument)[0]
	default:
		panic(fmt.Sprintf("desugar: unexpected pattern %T", p))
	}
}

// functional adds the condition "p =:<= argument", and then those for the as-patterns in p.
func (l *leftSide) functional(p *tree.Functional, argument *types.Value) {
	index := len(l.matches)
	l.matches = append(l.matches, nil)
	match := l.overloaded(p.Span, "=:<=", p.Data, l.term(p.Pattern), &core.Var{Span: p.Span, Value: argument})
	l.matches[index] = match
}

// term returns a part of a functional pattern as an expression over free variables.
func (l *leftSide) term(p tree.Pattern) core.Expr {
	switch p := p.(type) {
	case *tree.Bind:
		x := p.Var
		if x == nil {
			x = types.NewVariable(p.Span, "", nil)
		}
		if !slices.Contains(l.free, x) {
			l.free = append(l.free, x)
		}
		if p.Pattern != nil {
			l.functional(p.Pattern.(*tree.Functional), x)
		}
		return &core.Var{Span: p.Span, Value: x}
	case *tree.Call:
		args := make([]core.Expr, len(p.Args))
		for i, arg := range p.Args {
			args[i] = l.term(arg)
		}
		return core.Call(p.Span, l.expr(p.Func), args...)
	default:
		return l.expr(p.(tree.Expr))
	}
}

// patternBinding binds each variable of a pattern to its part of the value (thesis §4.3.1).
func (d *desugarer) patternBinding(b *tree.Binding) []core.Definition {
	r := b.Rules[0]
	value, _ := d.rightSide(r, failure)
	if x, ok := r.Patterns[0].(*tree.Bind); ok && x.Var != nil && x.Pattern == nil {
		return []core.Definition{{Var: x.Var, Value: value}}
	}
	whole := types.NewVariable(b.Span, "", b.Type)
	return append([]core.Definition{{Var: whole, Value: value}}, d.selections(r.Patterns[0], whole)...)
}

// selections binds each variable of p to a case that matches all of p against whole.
func (d *desugarer) selections(p tree.Pattern, whole *types.Value) []core.Definition {
	at, l := p.Pos(), leftSide{desugarer: d}
	pattern := l.pattern(p)
	var definitions []core.Definition
	// The variables of an inner lazy pattern select from a variable that stands for it.
	pattern.Binders(func(x *types.Value) {
		part := types.NewVariable(x.Span, x.Name.Name, nil)
		definitions = append(definitions, core.Definition{Var: x, Value: &core.Case{
			Span: at, Flex: true, Subject: &core.Var{Span: at, Value: whole},
			Alts: []core.Rule{rule(at, &core.Var{Span: at, Value: part}, only(pattern, x, part))},
		}})
	})
	return append(definitions, l.lazy...)
}

// only returns p with part in the place of x, and without its other variables.
func only(p *core.Pattern, x, part *types.Value) *core.Pattern {
	q := &core.Pattern{Cons: p.Cons, Lit: p.Lit}
	if slices.Contains(p.Vars, x) {
		q.Vars = []*types.Value{part}
	}
	for _, arg := range p.Args {
		q.Args = append(q.Args, only(arg, x, part))
	}
	return q
}
