package simplify

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/source"
)

// unboxResults lets a function that always returns the same constructors return
// only what is inside them. Its callers build the constructors, and the next
// round cancels those against their cases:
//
//	eval n store = … (Number k, store)     becomes     eval' n store = … k
//
// The functions in a cycle of tail calls have results of one shape, so they all
// change or none does, and the calls stay tail calls.
func (o *optimizer) unboxResults() (changed bool) {
	g := analysis.NewGraph(o.program)
	examined := map[int]bool{}
	for _, f := range o.program.Funcs {
		if f.Body != nil && o.selects(f.Name) {
			eachExaminedCall(f.Body, func(c *flat.Call) { examined[g.Component(c.Name)] = true })
		}
	}
	results, workers := o.findResults(g, o.flow(o.whole())), map[flat.QName]*worker{}
	for _, f := range o.program.Funcs {
		s := results[f.Name]
		if s != nil && len(f.Params) > 0 && examined[g.Component(f.Name)] && o.worthUnboxing(s) {
			workers[f.Name] = &worker{origin: f, name: o.freshName(f.Name, f.Name.Module), result: s}
			holes, _ := s.count()
			o.returnsTuple[workers[f.Name].name] = len(holes) > 1
		}
	}
	if len(workers) == 0 {
		return false
	}
	var added []*flat.Func
	o.mapFuncs(func(f *flat.Func) *flat.Func {
		if workers[f.Name] == nil && !calls(f.Body, func(name flat.QName) bool { return workers[name] != nil }) {
			return f
		}
		body := rewrite(f.Body, func(e flat.Expr) flat.Expr {
			if c, ok := e.(*flat.Call); ok && !c.IsValue() && workers[c.Name] != nil {
				return workers[c.Name].call(c.Span, c.Args)
			}
			return e
		})
		w := workers[f.Name]
		if w == nil {
			return f.WithBody(tidy(o.program, body))
		}
		params, body := renamed(f.Params, mapLeaves(o.program, body, w.takeApart))
		added = append(added, &flat.Func{Span: f.Span, Name: w.name, Params: params, Body: tidy(o.program, body), Residual: f.Residual})
		return f.WithBody(tidy(o.program, w.call(f.Span, flat.Refs(f.Span, f.Params))))
	})
	o.program = o.program.WithFuncs(append(o.program.Funcs, added...))
	return true
}

// eachExaminedCall visits the calls whose result e waits for.
func eachExaminedCall(e flat.Expr, visit func(*flat.Call)) {
	flat.Walk(e, func(e flat.Expr) {
		var subject flat.Expr
		switch e := e.(type) {
		case *flat.Case:
			subject = e.Subject
		case *flat.Strict:
			subject = e.Value
		}
		if c, ok := subject.(*flat.Call); ok && !c.IsValue() {
			visit(c)
		}
	})
}

// worthUnboxing reports whether the holes of s need fewer cells than s. One hole
// is returned alone, which evaluates it, and several in a tuple.
func (o *optimizer) worthUnboxing(s *shape) bool {
	holes, cells := s.count()
	switch {
	case cells == 0 || len(holes) == 0:
		return false
	case len(holes) == 1:
		return holes[0].evaluated
	default:
		outer := o.program.Cons(s.term.(*flat.Call).Name).Type
		return cells > 1 && len(outer.Constructors) == 1 && o.program.Cons(flat.Tuple(len(holes))).Type != nil
	}
}

// A worker is a function that returns the holes of another one's result.
type worker struct {
	origin *flat.Func
	name   flat.QName
	result *shape
}

// call returns the original result from a call of the worker.
func (w *worker) call(at source.Span, args []flat.Expr) flat.Expr {
	params, bound := freshAll(w.origin.Params), map[*flat.Local]*flat.Local{}
	for i, x := range w.origin.Params {
		bound[x] = params[i]
	}
	var holes []*flat.Local
	var build func(*shape) flat.Expr
	build = func(s *shape) flat.Expr {
		switch {
		case s.term != nil:
			next := -1
			return flat.MapChildren(s.term, func(flat.Expr) flat.Expr { next++; return build(s.fields[next]) })
		case s.param != nil:
			return flat.Ref(at, bound[s.param])
		default:
			holes = append(holes, flat.NewLocal(""))
			return flat.Ref(at, holes[len(holes)-1])
		}
	}
	e, call := build(w.result), flat.CallOf(at, w.name, flat.Refs(at, params)...)
	if len(holes) == 1 {
		e = &flat.Strict{Span: at, Local: holes[0], Value: call, Body: e}
	} else {
		e = matchOne(call, flat.Pattern{Cons: flat.Tuple(len(holes)), Locals: holes}, e)
	}
	for i, x := range params {
		e = let(x, args[i], e)
	}
	return e
}

// takeApart returns the holes of a result.
func (w *worker) takeApart(result flat.Expr) flat.Expr {
	if neverReturns(result) {
		return result
	}
	var holes []flat.Expr
	var cases []*flat.Case
	var open func(flat.Expr, *shape)
	open = func(e flat.Expr, s *shape) {
		if s.term == nil && s.param == nil {
			holes = append(holes, e)
		} else if len(s.fields) > 0 {
			p := flat.Pattern{Cons: s.term.(*flat.Call).Name}
			for range s.fields {
				p.Locals = append(p.Locals, flat.NewLocal(""))
			}
			cases = append(cases, matchOne(e, p, nil))
			for i, x := range p.Locals {
				open(flat.Ref(e.Pos(), x), s.fields[i])
			}
		}
	}
	open(result, w.result)
	e := holes[0]
	if len(holes) > 1 {
		e = flat.ConsOf(result.Pos(), flat.Tuple(len(holes)), holes...)
	}
	for i := len(cases) - 1; i >= 0; i-- {
		cases[i].Branches[0].Body, e = e, cases[i]
	}
	return e
}

func matchOne(subject flat.Expr, p flat.Pattern, body flat.Expr) *flat.Case {
	return &flat.Case{Span: subject.Pos(), Subject: subject, Branches: []flat.Branch{{Pattern: p, Body: body}}}
}
