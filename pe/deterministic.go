package pe

import (
	"slices"
	"strconv"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/simplify"
)

// A value is deterministic if no part of it makes a choice, is a free variable or waits.
// A case on a deterministic unknown may leave a choice or a conjunction. This file finds
// out from the callers which unknowns are.

// findDeterministic sets the deterministic variables of each job.
func (w *Session) findDeterministic(jobs []*Job) {
	var doubtful []*Job
	for _, j := range jobs {
		if _, ok := w.facts[j.Host]; !ok {
			w.facts[j.Host] = w.flow.In(j.Host)
		}
		j.Deterministic = map[*flat.Local]bool{}
		all := true
		for _, x := range flat.FreeLocals(j.Body) {
			j.Deterministic[x] = w.facts[j.Host].Var(x).Deterministic()
			all = all && j.Deterministic[x]
		}
		if !all && !w.Open && j.mayUnfold == nil && w.setting.Effects.Expr(j.Body)&(analysis.Choice|analysis.Free) != 0 {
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
func (w *Session) probe(jobs []*Job) {
	const module = "#probe"
	probes, calls := make([]*flat.Func, len(jobs)), map[flat.Expr]flat.Expr{}
	for i, j := range jobs {
		at, variables := j.expr.Pos(), flat.FreeLocals(j.Body)
		body := &flat.Or{Span: at, Left: flat.CallOf(at, flat.Failed), Right: j.Body}
		probes[i] = flat.ClosedFunc(flat.QName{Module: module, Name: strconv.Itoa(i)}, variables, body)
		calls[j.expr] = flat.CallOf(at, probes[i].Name, flat.Refs(at, variables)...)
	}
	p := w.setting.Program.MapBodies(func(f *flat.Func) flat.Expr {
		return flat.Replace(f.Body, func(e flat.Expr) flat.Expr { return calls[e] })
	})
	other := func(name flat.QName) bool { return name.Module != module }
	p = simplify.Program(p.WithFuncs(slices.Concat(p.Funcs, probes)), simplify.Options{Roots: w.Roots, Only: other, MayInline: other})
	flow := analysis.NewFlow(analysis.NewGraph(p), w.Roots, false)
	for i, j := range jobs {
		if f := p.Func(probes[i].Name); f != nil {
			facts := flow.In(f)
			for k, x := range flat.FreeLocals(j.Body) {
				j.Deterministic[x] = j.Deterministic[x] || facts.Var(f.Params[k]).Deterministic()
			}
		}
	}
}
