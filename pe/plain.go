package pe

import (
	"slices"
	"strconv"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/simplify"
)

// A value is plain if no part of it makes a choice, is a free variable or waits.
// A case on a plain unknown may leave a choice or a conjunction. This file finds
// out which unknowns are: from the callers, and from the code that computes them.

// unruly are the effects that a plain value is free of.
const unruly = analysis.Choice | analysis.Free | analysis.Suspend | analysis.Unsafe

// plain reports whether no part of n makes a choice, is a free variable or waits.
func (l *language) plain(n *node) bool {
	seen := map[*node]bool{}
	var plain func(*node) bool
	plain = func(n *node) bool {
		switch n = n.Resolve(); {
		case seen[n] || n.Kind == abstraction.Lit:
			return true
		case n.Kind == abstraction.Unknown:
			return n.Facts.Plain || n.Facts.Stage == abstraction.Scalar
		case n.Kind == abstraction.Free || l.effect(l.op(n))&unruly != 0:
			return false
		}
		seen[n] = true
		for _, arg := range n.Args {
			if !plain(arg) {
				return false
			}
		}
		return true
	}
	return plain(n)
}

// findPlain sets the plain variables of each job. facts remembers the flow in each function.
func (w *world) findPlain(flow *analysis.Flow, facts map[*flat.Func]analysis.Facts, jobs []*job) {
	var doubtful []*job
	for _, j := range jobs {
		if _, ok := facts[j.host]; !ok {
			facts[j.host] = flow.In(j.host)
		}
		j.plain = map[*flat.Local]bool{}
		all := true
		for _, x := range flat.FreeLocals(j.goal) {
			j.plain[x] = facts[j.host].Var(x).Deterministic()
			all = all && j.plain[x]
		}
		if !all && !w.Open && !w.automatic && w.effects.Expr(j.goal)&(analysis.Choice|analysis.Free) != 0 {
			doubtful = append(doubtful, j)
		}
	}
	if len(doubtful) > 0 {
		w.probe(doubtful)
	}
}

// probe looks at the callers again in an optimized copy of the program, since the
// analysis loses sight of what dictionaries and other functions pass around. There
// each job's expression is a function that stays as it is, and demands nothing.
func (w *world) probe(jobs []*job) {
	const module = "#probe"
	probes, calls := make([]*flat.Func, len(jobs)), map[flat.Expr]flat.Expr{}
	for i, j := range jobs {
		at, variables := j.expr.Pos(), flat.FreeLocals(j.goal)
		body := &flat.Or{Span: at, Left: flat.CallOf(at, flat.Failed), Right: j.goal}
		probes[i] = closedFunc(flat.QName{Module: module, Name: strconv.Itoa(i)}, variables, body)
		calls[j.expr] = flat.CallOf(at, probes[i].Name, flat.Refs(at, variables)...)
	}
	p := w.program.MapBodies(func(f *flat.Func) flat.Expr {
		return replace(f.Body, func(e flat.Expr) flat.Expr { return calls[e] })
	})
	other := func(name flat.QName) bool { return name.Module != module }
	p = simplify.Program(p.WithFuncs(slices.Concat(p.Funcs, probes)), simplify.Options{Roots: w.Roots, Only: other, MayInline: other})
	flow := analysis.NewFlow(analysis.NewGraph(p), w.Roots, false)
	for i, j := range jobs {
		if f := p.Func(probes[i].Name); f != nil {
			facts := flow.In(f)
			for k, x := range flat.FreeLocals(j.goal) {
				j.plain[x] = j.plain[x] || facts.Var(f.Params[k]).Deterministic()
			}
		}
	}
}

// returnsPlain reports whether each value of residual code is plain, though it may
// take a choice to get there. It takes that for granted of unfinished configurations.
func (s *specializer) returnsPlain(code flat.Expr) bool {
	seen := map[*config]bool{}
	var unruly func(flat.Expr) bool
	unruly = func(e flat.Expr) bool {
		if s.steps++; s.plainCode[e] {
			return false
		}
		switch e := e.(type) {
		case *flat.Let:
			return unruly(e.Body)
		case *flat.Strict:
			return unruly(e.Body)
		case *flat.Free:
			return unruly(e.Body)
		case *flat.Or:
			return unruly(e.Left) || unruly(e.Right)
		case *flat.Case:
			return e.Default != nil && unruly(e.Default) ||
				slices.ContainsFunc(e.Branches, func(b flat.Branch) bool { return unruly(b.Body) })
		case *flat.Call:
			id, ok := configID(e.Name)
			if !ok || e.Missing > 0 {
				return !isFailure(e)
			}
			c := s.configs[id]
			if c.body == nil {
				c.trusted = !c.distrusted
				return c.distrusted
			}
			first := !seen[c]
			seen[c] = true
			return first && unruly(c.body)
		default:
			return true
		}
	}
	return s.restart == nil && !unruly(code)
}

// betrays reports whether a finished configuration was wrongly taken to return plain values.
func (s *specializer) betrays(c *config) bool {
	if !c.trusted || s.restart != nil || s.returnsPlain(c.body) {
		return false
	}
	c.trusted, c.distrusted = false, true
	return true
}
