// Package lift moves local functions to the top level (Peemöller 2017, §4.4;
// Johnsson 1985). The variables that a function captures become its first
// parameters.
//
// It is a part of curryspec's implementation, not an API for other programs.
package lift

import (
	"fmt"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/core"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

// MaxCaptures bounds the parameters that lifting adds within one function. Nested
// lambdas can need as many as the square of their number.
const MaxCaptures = 1_000_000

// Module returns m without local functions. Each follows the function that held it.
func Module(m *core.Module, diags *source.Diagnostics) *core.Module {
	out := *m
	out.Funcs = nil
	for _, f := range m.Funcs {
		l := lifter{owner: f.Name, budget: MaxCaptures}
		l.findMentions(f)
		if len(l.mentions) == 0 {
			out.Funcs = append(out.Funcs, f)
			continue
		}
		l.lifted = map[*types.Value]lifted{}
		top := *f
		top.Rules = l.rules(f.Rules, nil)
		out.Funcs = append(append(out.Funcs, &top), l.funcs...)
		if l.budget < 0 {
			diags.Errorf(f.Span, "the lambdas and local functions of %s capture more variables than the limit of %d", f.Name.Name, MaxCaptures).
				Hintf("split it into smaller functions")
		}
	}
	return &out
}

// A group is the functions of one let, while their bodies are read.
type group struct {
	let  *core.Let
	seen map[*types.Value]bool
}

// findMentions finds, for each let that has functions, the variables and local
// functions that their bodies mention and that are bound outside them.
func (l *lifter) findMentions(f *core.Func) {
	found := map[*core.Let][]*types.Value{}
	var open []group
	depths := map[*types.Value]int{} // how many groups are open where a variable is bound
	bind := func(x *types.Value) { depths[x] = len(open) }
	var visit func(core.Expr)
	visit = func(e core.Expr) {
		switch e := e.(type) {
		case *core.Var:
			// Where one group has the variable, those further out have it too.
			for i := len(open) - 1; i >= depths[e.Value] && !open[i].seen[e.Value] && l.budget >= 0; i-- {
				l.budget--
				open[i].seen[e.Value], found[open[i].let] = true, append(found[open[i].let], e.Value)
			}
		case *core.Let:
			if len(e.Funcs) > 0 {
				e.Binders(bind)
				open, found[e] = append(open, group{e, map[*types.Value]bool{}}), nil
				for _, f := range e.Funcs {
					core.Rules(f.Rules, bind, visit)
				}
				open = open[:len(open)-1]
			}
		}
		core.Children(e, bind, visit)
	}
	core.Rules(f.Rules, bind, visit)
	l.mentions = found
}

type lifter struct {
	owner    flat.QName
	mentions map[*core.Let][]*types.Value
	lifted   map[*types.Value]lifted
	funcs    []*core.Func
	// budget is what is left of MaxCaptures.
	budget int
}

// lifted is the top-level function that a local one has become.
type lifted struct {
	function *core.Func
	captured []*types.Value
}

func (l *lifter) rules(rules []core.Rule, captured []*types.Value) []core.Rule {
	rules = slices.Clone(rules)
	for i, rule := range rules {
		rules[i].Patterns, rules[i].Body = append(core.Binding(captured...), rule.Patterns...), l.expr(rule.Body)
	}
	return rules
}

func (l *lifter) expr(e core.Expr) core.Expr {
	switch e := e.(type) {
	case *core.Global, *core.Lit, *core.Text, *core.Otherwise:
		return e
	case *core.Var:
		to, ok := l.lifted[e.Value]
		if !ok {
			return e
		}
		f := &core.Global{Span: e.Span, Name: to.function.Name, Arity: to.function.Arity}
		return core.Call(e.Span, f, core.Refs(e.Span, to.captured...)...)
	case *core.Apply:
		f, args := l.expr(e.Func), make([]core.Expr, len(e.Args))
		for i, arg := range e.Args {
			args[i] = l.expr(arg)
		}
		return core.Call(e.Span, f, args...)
	case *core.Result:
		return &core.Result{Span: e.Span, Body: l.expr(e.Body)}
	case *core.Case:
		c := *e
		c.Subject, c.Alts = l.expr(e.Subject), l.rules(e.Alts, nil)
		return &c
	case *core.Let:
		l.lift(e)
		let := &core.Let{Span: e.Span, Free: e.Free}
		for _, b := range e.Bindings {
			let.Bindings = append(let.Bindings, core.Definition{Var: b.Var, Value: l.expr(b.Value)})
		}
		if let.Body = l.expr(e.Body); let.Free == nil && let.Bindings == nil {
			return let.Body
		}
		return let
	default:
		panic(fmt.Sprintf("lift: unexpected %T", e))
	}
}

// lift lifts the functions of a let. They call each other, so they capture the same variables.
func (l *lifter) lift(let *core.Let) {
	if len(let.Funcs) == 0 || l.budget < 0 {
		return
	}
	for _, f := range let.Funcs {
		l.lifted[f.Local] = lifted{}
	}
	var captured []*types.Value
	seen := map[*types.Value]bool{}
	for _, x := range l.mentions[let] {
		needed := []*types.Value{x}
		if callee, isFunction := l.lifted[x]; isFunction {
			needed = callee.captured
		}
		l.budget -= max(len(needed)-1, 0) * len(let.Funcs)
		for _, y := range needed {
			if !seen[y] {
				seen[y], captured = true, append(captured, y)
			}
		}
	}
	for _, f := range let.Funcs {
		top := *f
		top.Name, top.Local = l.name(f.Local.Name.Name), nil
		top.Type, top.Arity = types.Func(f.Type, core.TypesOf(captured)...), len(captured)+f.Arity
		l.lifted[f.Local], l.funcs = lifted{&top, captured}, append(l.funcs, &top)
	}
	for _, f := range let.Funcs {
		l.lifted[f.Local].function.Rules = l.rules(f.Rules, captured)
	}
}

// name returns a name like f.go.2 or f._#lambda3, which no source can have.
func (l *lifter) name(local string) flat.QName {
	if !strings.HasPrefix(local, "_#") {
		local += "."
	}
	return flat.QName{Module: l.owner.Module, Name: fmt.Sprintf("%s.%s%d", l.owner.Name, local, len(l.funcs)+1)}
}
