package plain

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// A specialized interpreter walks its input once for each sum that the
// interpreted program mentions, and again each time it does. Here the sums over
// a list in an argument are computed first, in one loop, and kept in the
// attempt. Addition on Int is associative and the terms are total, so that is
// sound; if an unneeded sum overflows, the attempt merely gives up.

var (
	plus  = flat.Prelude("plusInt")
	minus = flat.Prelude("minusInt")
)

// A series is a function "f xs acc = acc + sum [term | element <- xs]".
type series struct {
	// list and accumulator are positions of parameters; the latter may be -1.
	list, accumulator int
	element           *flat.Local
	term              flat.Expr
	// continues has the functions that it leaves the rest of the list to.
	continues []flat.QName
}

func (s *series) equals(t *series) bool { return renaming{s.element: t.element}.same(s.term, t.term) }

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
	f := fusion{series: findSeries(p), paths: findPaths(graph, p.Func(root))}
	fused := p.MapBodies(func(fn *flat.Func) flat.Expr { return f.replace(fn.Body) })
	if f.uses < 2 {
		return p, nil
	}
	funcs, start := fused.Funcs, fused.Func(root)
	body := start.Body
	for i, s := range f.sums {
		funcs = append(funcs, external(s.read, basic("Int")), external(s.add, basic("Int"), basic("Int")))
		if slices.IndexFunc(f.sums, func(t *sum) bool { return t.over == s.over }) == i {
			loop := f.loop(s.over, flat.QName{Module: own, Name: fmt.Sprint("sums", i)})
			funcs = append(funcs, loop)
			body = then(s.over.within(start, func(list flat.Expr) flat.Expr { return flat.CallOf(start.Span, loop.Name, list) }), body)
		}
	}
	funcs[slices.Index(funcs, start)] = start.WithBody(body)
	return p.WithFuncs(funcs).Reachable(root), f.sums
}

// then evaluates first for its additions, and goes on with second.
func then(first, second flat.Expr) flat.Expr {
	return &flat.Strict{Span: first.Pos(), Local: flat.NewLocal(""), Value: first, Body: second}
}

type fusion struct {
	series map[flat.QName]*series
	paths  map[*flat.Local]*path
	sums   []*sum
	uses   int
	// cells has the cases on lists around the current expression, and fields the other patterns.
	cells  []listCase
	fields []*flat.Case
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
	e = flat.MapChildren(e, f.replace)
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

// isTerm reports whether e is the term of a series for an element whose fields are known.
func (f *fusion) isTerm(e flat.Expr, s *series, element *flat.Local) bool {
	r, term := renaming{s.element: element}, s.term
	for _, known := range f.fields {
		if c, ok := term.(*flat.Case); ok && len(bodies(c)) == 1 && r.sameTest(c, known) {
			term = c.Branches[0].Body
		}
	}
	return r.same(term, e)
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
func sequence(steps []flat.Expr) flat.Expr {
	first, rest := steps[0], []flat.Expr(nil)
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

// findSeries returns the functions that are series. They may leave the rest of
// a list to each other, if their terms are equal.
func findSeries(p *flat.Program) map[flat.QName]*series {
	found := map[flat.QName]*series{}
	for _, f := range p.Funcs {
		if s := asSeries(p, f); s != nil {
			found[f.Name] = s
		}
	}
	for changed := true; changed; {
		changed = false
		for _, f := range p.Funcs {
			if s := found[f.Name]; s != nil && slices.ContainsFunc(s.continues, func(next flat.QName) bool {
				return found[next] == nil || !found[next].equals(s)
			}) {
				delete(found, f.Name)
				changed = true
			}
		}
	}
	return found
}

// seriesHead returns the positions of the parameters of f, if it starts as a series does.
func seriesHead(f *flat.Func) (s *series, l listCase) {
	l, ok := asListCase(f.Body)
	if !ok || l.head == nil {
		return nil, l
	}
	s = &series{list: slices.Index(f.Params, l.list), accumulator: slices.Index(f.Params, variable(l.empty)), element: l.head}
	if len(f.Params) == 1 && isZero(l.empty) || len(f.Params) == 2 && s.accumulator == 1-s.list {
		return s, l
	}
	return nil, l
}

func asSeries(p *flat.Program, f *flat.Func) *series {
	s, l := seriesHead(f)
	if s == nil {
		return nil
	}
	step := seriesStep{program: p, series: s, tail: l.tail, values: map[*flat.Local]flat.Expr{}, ok: true}
	if s.accumulator >= 0 {
		step.accumulator = f.Params[s.accumulator]
	}
	s.term = step.term(l.more)
	// If nothing is added, nothing shows that the accumulator is an Int.
	if !step.ok || !step.adds || mentions(s.term, l.list, l.tail, step.accumulator) || exists(s.term, func(e flat.Expr) bool {
		c, ok := e.(*flat.Call)
		return ok && !c.Cons && !isTotal(c)
	}) {
		return nil
	}
	return s
}

// A seriesStep reads the term off the branch for (:). Each path of that must
// add up the accumulator, the series of the tail, and something else.
type seriesStep struct {
	*series
	program           *flat.Program
	tail, accumulator *flat.Local
	values            map[*flat.Local]flat.Expr
	ok, adds          bool
	// The accumulators and the tails that the current path has added.
	accumulators, tails int
}

func (s *seriesStep) term(e flat.Expr) flat.Expr {
	switch e := e.(type) {
	case *flat.Case:
		c := mapBodies(e, s.term).(*flat.Case)
		c.Subject = s.inline(c.Subject)
		return c
	case *flat.Strict:
		s.bind(e.Local, e.Value)
		return s.term(e.Body)
	case *flat.Let:
		s.bind(e.Bindings[0].Local, e.Bindings[0].Value)
		return s.term(e.Body)
	}
	s.accumulators, s.tails = 0, 0
	term := s.others(s.inline(e))
	s.ok = s.ok && s.tails == 1 && (s.accumulator == nil || s.accumulators == 1)
	s.adds = s.adds || !isZero(term)
	return term
}

// bind remembers a small value, to be put in place of its variable. That must
// not lose an error, so the value is total arithmetic.
func (s *seriesStep) bind(x *flat.Local, value flat.Expr) {
	const small = 40
	value = s.inline(value)
	if s.ok = s.ok && flat.Size(value) <= small && !exists(value, func(e flat.Expr) bool {
		c, ok := e.(*flat.Call)
		return ok && !c.Cons && !isTotal(c)
	}); s.ok {
		s.values[x] = value
	}
}

func (s *seriesStep) inline(e flat.Expr) flat.Expr {
	if value, ok := s.values[variable(e)]; ok {
		return flat.Rename(value, nil)
	}
	return flat.MapChildren(e, s.inline)
}

// others returns the summands of e besides the accumulator and the tail's series.
func (s *seriesStep) others(e flat.Expr) flat.Expr {
	zero := &flat.Lit{Span: e.Pos(), Value: flat.Int(0)}
	if isVariable(e, s.accumulator) {
		s.accumulators++
		return zero
	}
	c, ok := e.(*flat.Call)
	switch {
	case !ok || c.Cons:
		return e
	case c.Name == plus:
		return added(s.others(c.Args[0]), s.others(c.Args[1]))
	case c.Name == minus:
		return c.WithArgs([]flat.Expr{s.others(c.Args[0]), c.Args[1]})
	}
	next, _ := seriesHead(s.program.Func(c.Name))
	if next == nil || !isVariable(c.Args[next.list], s.tail) {
		return e
	}
	if s.tails, s.continues = s.tails+1, append(s.continues, c.Name); next.accumulator < 0 {
		return zero
	}
	return s.others(c.Args[next.accumulator])
}
