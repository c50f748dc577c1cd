package simplify

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// A shape is what all results of a function have in common. It is a hole, of
// which nothing is known, unless term or param is set. A nil shape says that
// there is no result.
type shape struct {
	// term is a literal, or a constructor whose arguments have the shapes in fields.
	term   flat.Expr
	fields []*shape
	// param is the parameter that is handed back as it came.
	param *flat.Local
	// evaluated says that it is a head normal form, or cheap and total arithmetic on such.
	evaluated bool
}

// maxShapeDepth bounds the nesting of constructors in a shape.
const maxShapeDepth = 5

func sameHead(a, b flat.Expr) bool {
	g, known := headOfValue(a)
	h, ok := headOfValue(b)
	return known && ok && g == h
}

func (s *shape) join(t *shape, depth int) *shape {
	switch {
	case s == nil && t == nil:
		return nil
	case s == nil:
		s = t
	case t == nil:
		t = s
	}
	joined := &shape{evaluated: s.evaluated && t.evaluated}
	if s.param == t.param {
		joined.param = s.param
	}
	if depth > 0 && sameHead(s.term, t.term) {
		joined.term = s.term
		for i, field := range s.fields {
			joined.fields = append(joined.fields, field.join(t.fields[i], depth-1))
		}
	}
	return joined
}

func (s *shape) equal(t *shape) bool {
	if s == nil || t == nil {
		return s == t
	}
	return s.param == t.param && s.evaluated == t.evaluated && (s.term == nil) == (t.term == nil) &&
		slices.EqualFunc(s.fields, t.fields, (*shape).equal)
}

// count returns the holes of s and the number of cells around them.
func (s *shape) count() (holes []*shape, cells int) {
	if s.term == nil && s.param == nil {
		return []*shape{s}, 0
	}
	for _, field := range s.fields {
		h, c := field.count()
		holes, cells = append(holes, h...), cells+c
	}
	return holes, cells + min(len(s.fields), 1)
}

// findResults returns the shape of the results of each selected function.
func (o *optimizer) findResults(g *analysis.Graph, flow *analysis.Flow) map[flat.QName]*shape {
	results := map[flat.QName]*shape{}
	g.Solve(func(f *flat.Func) bool {
		if !o.selects(f.Name) {
			return false
		}
		w := resultWalker{optimizer: o, results: results, facts: flow.In(f), vars: map[*flat.Local]*shape{}}
		for _, x := range f.Params {
			w.vars[x] = &shape{param: x}
		}
		old := results[f.Name]
		results[f.Name] = old.join(w.eval(f.Body), maxShapeDepth)
		return !old.equal(results[f.Name])
	})
	return results
}

type resultWalker struct {
	*optimizer
	results map[flat.QName]*shape
	facts   analysis.Facts
	vars    map[*flat.Local]*shape
}

// lazy returns the shape of an argument or a binding.
func (w *resultWalker) lazy(e flat.Expr, depth int) *shape {
	if x := localOf(e); x != nil {
		var s shape
		if known := w.vars[x]; known != nil {
			s = *known
		}
		s.evaluated = s.evaluated || w.facts.Of(e).Ready
		return &s
	}
	if c := asScalar(e); c != nil {
		return &shape{evaluated: analysis.Cheap(c) && !slices.ContainsFunc(c.Args, func(arg flat.Expr) bool {
			return !w.lazy(arg, 0).evaluated || w.facts.Of(arg).Free
		})}
	}
	if _, ok := headOfValue(e); !ok || !isValue(w.program, e) {
		return &shape{}
	}
	s := &shape{evaluated: true}
	if depth > 0 {
		s.term = e
		flat.Children(e, func(arg flat.Expr) { s.fields = append(s.fields, w.lazy(arg, depth-1)) })
	}
	return s
}

// eval returns the shape of the value of e.
func (w *resultWalker) eval(e flat.Expr) *shape {
	switch e := e.(type) {
	case *flat.Let:
		for _, b := range e.Bindings {
			w.vars[b.Local] = w.lazy(b.Value, maxShapeDepth)
		}
		return w.eval(e.Body)
	case *flat.Strict:
		if w.vars[e.Local] = w.eval(e.Value); w.vars[e.Local] == nil {
			return nil
		}
		return w.eval(e.Body)
	case *flat.Free:
		return w.eval(e.Body)
	case *flat.Or:
		return w.eval(e.Left).join(w.eval(e.Right), maxShapeDepth)
	case *flat.Case:
		if !analysis.Unwraps(w.program, e) {
			return w.branches(e)
		}
	case *flat.Call:
		if neverReturns(e) {
			return nil
		}
		if !e.IsValue() && w.program.Func(e.Name).Body != nil && w.selects(e.Name) {
			return w.instantiate(w.results[e.Name], e)
		}
	}
	s := w.lazy(e, maxShapeDepth)
	s.evaluated = !w.facts.Of(e).Free
	return s
}

func (w *resultWalker) branches(c *flat.Case) (result *shape) {
	subject := w.eval(c.Subject)
	if subject == nil {
		return nil
	}
	h, known := headOfValue(subject.term)
	for _, b := range c.Branches {
		if known && h != headOf(b.Pattern) {
			continue
		}
		for i, x := range b.Pattern.Locals {
			if known {
				w.vars[x] = subject.fields[i]
			}
		}
		result = result.join(w.eval(b.Body), maxShapeDepth)
	}
	if c.Default != nil && (!known || branchFor(c, h) == len(c.Branches)) {
		result = result.join(w.eval(c.Default), maxShapeDepth)
	}
	return result
}

func (w *resultWalker) instantiate(s *shape, c *flat.Call) *shape {
	switch {
	case s == nil:
		return nil
	case s.param != nil:
		arg := w.lazy(c.Args[slices.Index(w.program.Func(c.Name).Params, s.param)], maxShapeDepth)
		arg.evaluated = arg.evaluated || s.evaluated
		return arg
	}
	instance := &shape{term: s.term, evaluated: s.evaluated}
	for _, field := range s.fields {
		instance.fields = append(instance.fields, w.instantiate(field, c))
	}
	return instance
}
