package plain

import (
	"fmt"
	"go/token"
	"slices"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// A specialized interpreter walks its input once for each sum that the
// interpreted program mentions, and again each time it does. Here the sums over
// a list in an argument are computed first, in one loop, and kept in the
// attempt. Addition on Int is associative and the terms are total, so that is
// sound; if an unneeded sum overflows, the attempt merely gives up.

// A sum is a series over a part of an argument.
type sum struct {
	*series
	over *path
	// add and read are the operations on the field of the attempt that holds it.
	add, read flat.QName
}

// fuseSums returns the program for a root with its sums computed first.
func fuseSums(p *flat.Program, root flat.QName) (*flat.Program, []*sum) {
	graph := analysis.NewGraph(p)
	if graph.Recursive(root) {
		return p, nil
	}
	f := fusion{series: findSeries(p), paths: findPaths(graph, p.Func(root)), values: map[*flat.Local]flat.Expr{}}
	fused := p.MapBodies(func(fn *flat.Func) flat.Expr { return f.replace(fn.Body) })
	if f.uses < 2 {
		return p, nil
	}
	funcs, start := fused.Funcs, fused.Func(root)
	body := start.Body
	for i, s := range f.sums {
		funcs = append(funcs, external(s.read, basic("Int")), external(s.add, basic("Int"), basic("Int")))
		if slices.IndexFunc(f.sums, func(t *sum) bool { return t.over == s.over }) == i {
			loop := f.loop(s.over, flat.QName{Module: own, Name: fmt.Sprint("sums", len(funcs))})
			funcs = append(funcs, loop)
			body = then(s.over.within(start, func(list flat.Expr) flat.Expr { return flat.CallOf(start.Span, loop.Name, list) }), body)
		}
	}
	funcs[slices.Index(funcs, start)] = start.WithBody(body)
	return withoutUnused(p.WithFuncs(funcs), root), f.sums
}

type fusion struct {
	series map[flat.QName]*series
	paths  map[*flat.Local]*path
	sums   []*sum
	uses   int
	// cells has the cases on lists around the current expression, and fields the other patterns.
	cells  []listCase
	fields []*flat.Case
	// values has what strict variables stand for.
	values map[*flat.Local]flat.Expr
}

// replace reads a sum in place of each call that computes one.
func (f *fusion) replace(e flat.Expr) flat.Expr {
	if c, ok := e.(*flat.Case); ok {
		cells, fields := f.cells, f.fields
		defer func() { f.cells, f.fields = cells, fields }()
		if l, ok := asListCase(c); ok {
			f.cells = append(f.cells, l)
		} else {
			f.fields = append(f.fields, c)
		}
	}
	if strict, ok := e.(*flat.Strict); ok {
		f.values[strict.Local] = strict.Value
	}
	e = flat.MapChildren(e, f.replace)
	if l, ok := asListCase(e); ok && isZero(l.empty) {
		return f.rolled(e, l)
	}
	c, ok := e.(*flat.Call)
	if !ok || c.Cons || f.series[c.Name] == nil {
		return e
	}
	s := f.series[c.Name]
	list := variable(c.Args[s.list])
	var start flat.Expr = &flat.Lit{Span: c.Span, Value: flat.Int(0)}
	if s.accumulator >= 0 {
		start = c.Args[s.accumulator]
	}
	if over := f.paths[list]; over != nil {
		return added(start, f.read(s, over, c))
	}
	// The optimizer may have taken the first round out of the loop.
	for _, l := range f.cells {
		if over := f.paths[l.list]; list != nil && l.tail == list && over != nil && f.isTerm(start, s, l.head) {
			return f.read(s, over, c)
		}
	}
	return e
}

// rolled returns a sum in place of a case that only takes the first round out of its loop.
func (f *fusion) rolled(e flat.Expr, l listCase) flat.Expr {
	known := []*flat.Local{l.head, l.tail}
	for rest := l.more; ; {
		switch form := rest.(type) {
		case *flat.Case:
			if len(bodies(form)) > 1 || !isVariable(form.Subject, l.head) {
				return e
			}
			rest, known = form.Branches[0].Body, append(known, form.Branches[0].Pattern.Locals...)
		case *flat.Strict:
			if !isArithmetic(form.Value) || slices.ContainsFunc(flat.FreeLocals(form.Value), func(x *flat.Local) bool { return !slices.Contains(known, x) }) {
				return e
			}
			rest = form.Body
		default:
			if slices.ContainsFunc(f.sums, func(s *sum) bool { return s.over == f.paths[l.list] && is(rest, s.read) }) {
				return rest
			}
			return e
		}
	}
}

// isTerm reports whether e is the term of a series for an element whose fields are known.
func (f *fusion) isTerm(e flat.Expr, s *series, element *flat.Local) bool {
	r, term := renaming{s.element: element}, s.term
	for _, known := range f.fields {
		if c, ok := term.(*flat.Case); ok && len(bodies(c)) == 1 && r.sameTest(c, known) {
			term = c.Branches[0].Body
		}
	}
	return r.same(term, e) || f.values[variable(e)] != nil && r.same(term, f.values[variable(e)])
}

func (f *fusion) read(s *series, over *path, at *flat.Call) flat.Expr {
	f.uses++
	i := slices.IndexFunc(f.sums, func(t *sum) bool { return t.over == over && t.equals(s) })
	if i < 0 {
		i = len(f.sums)
		name := func(stem string) flat.QName { return flat.QName{Module: own, Name: fmt.Sprint(stem, i+1)} }
		f.sums = append(f.sums, &sum{s, over, name("add"), name("sum")})
	}
	return flat.CallOf(at.Span, f.sums[i].read)
}

func added(a, b flat.Expr) flat.Expr {
	switch {
	case isZero(a):
		return b
	case isZero(b):
		return a
	default:
		return flat.CallOf(a.Pos(), plus, a, b)
	}
}

// loop returns the function that computes all sums over one list.
func (f *fusion) loop(over *path, name flat.QName) *flat.Func {
	list, element, rest := flat.NewLocal(""), flat.NewLocal(""), flat.NewLocal("")
	var steps []flat.Expr
	for _, s := range f.sums {
		if s.over == over {
			steps = append(steps, adding(s.add, flat.Rename(s.term, renaming{s.element: element})))
		}
	}
	at := steps[0].Pos()
	return &flat.Func{Name: name, Params: []*flat.Local{list}, Body: &flat.Case{Subject: flat.Ref(at, list), Branches: []flat.Branch{
		{Pattern: flat.Pattern{Cons: flat.Nil}, Body: &flat.Lit{Value: flat.Int(0)}},
		{Pattern: flat.Pattern{Cons: flat.Cons, Locals: []*flat.Local{element, rest}},
			Body: then(sequence(steps), flat.CallOf(at, name, flat.Ref(at, rest)))},
	}}}
}

// adding moves an addition into the branches of its term.
func adding(add flat.QName, term flat.Expr) flat.Expr {
	if c, ok := term.(*flat.Case); ok {
		return mapBodies(c, func(body flat.Expr) flat.Expr { return adding(add, body) })
	}
	if isZero(term) {
		return term
	}
	return flat.CallOf(term.Pos(), add, term)
}

// sequence does all steps, in any order. Those that start with the same test share it.
// Those without a test come first, and the others use their terms again.
func sequence(steps []flat.Expr) flat.Expr {
	if i := slices.IndexFunc(steps, func(e flat.Expr) bool { _, isCall := e.(*flat.Call); return isCall }); i > 0 {
		steps[0], steps[i] = steps[i], steps[0]
	}
	first, rest := steps[0], []flat.Expr(nil)
	if add, ok := first.(*flat.Call); ok && variable(add.Args[0]) == nil && !isConstant(add.Args[0]) {
		x := flat.NewLocal("term")
		var reuse func(flat.Expr) flat.Expr
		reuse = func(e flat.Expr) flat.Expr {
			if same(add.Args[0], e) {
				return flat.Ref(e.Pos(), x)
			}
			return flat.MapChildren(e, reuse)
		}
		for i, step := range steps {
			steps[i] = reuse(step)
		}
		return &flat.Strict{Span: add.Span, Local: x, Value: add.Args[0], Body: sequence(steps)}
	}
	c, isCase := first.(*flat.Case)
	var merged [][]flat.Expr
	if isCase {
		for _, body := range bodies(c) {
			merged = append(merged, []flat.Expr{body})
		}
	}
	for _, step := range steps[1:] {
		r := renaming{}
		if other, ok := step.(*flat.Case); ok && isCase && r.sameTest(other, c) {
			for i, body := range bodies(other) {
				merged[i] = append(merged[i], flat.Rename(body, r))
			}
		} else if !isZero(step) {
			rest = append(rest, step)
		}
	}
	if isCase {
		first = mapBodies(c, func(flat.Expr) flat.Expr {
			body := sequence(merged[0])
			merged = merged[1:]
			return body
		})
	}
	if rest == nil {
		return first
	}
	return then(first, sequence(rest))
}

// sumsLoop writes the body of a function that [fusion.loop] has made.
func (b *body) sumsLoop(list binding) {
	l, _ := asListCase(b.in.Body)
	step := l.more.(*flat.Strict).Value
	var fields, totals []dst.Expr
	for _, s := range b.sums {
		if exists(step, func(e flat.Expr) bool { return is(e, s.add) }) {
			b.add(g.Define(s.read.Name, g.Int(0)))
			fields, totals = append(fields, g.Select(g.Name(self), s.read.Name)), append(totals, g.Name(s.read.Name))
		}
	}
	if t := b.local(b.in, l.list); t.Kind == gotypes.String {
		b.add(&dst.ForStmt{Cond: g.Binary(list.get(), token.NEQ, g.String("")), Body: g.Block(b.block(func() {
			b.split(list, t, l.head, l.tail)
			b.into(step, target{})
			b.add(g.Assign(list.get(), b.env[l.tail].get()))
		})...)})
	} else {
		i := b.scope.Fresh("i")
		b.add(g.Range(i, list.get(), b.block(func() {
			b.element(l.head, list, t, func(list dst.Expr) dst.Expr { return g.Index(list, g.Name(i)) })
			b.into(step, target{})
		})...))
	}
	b.add(g.AssignAll(fields, totals))
}
