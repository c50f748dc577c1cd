package plain

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
)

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
	if !step.ok || !step.adds || mentions(s.term, l.list, l.tail, step.accumulator) || !isArithmetic(s.term) {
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
	if s.ok = s.ok && flat.Size(value) <= small && isArithmetic(value); s.ok {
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
