package plain

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// maxCheap bounds the nodes of an expression that is computed whether needed or not.
const maxCheap = 100

// A strategy says how the arguments and lets of a program are evaluated.
//
// A value is computed at once if that is cheap and total, or if every path that
// does not give up needs it. The fields of a constructor always are. Otherwise
// its variable is lazy: it holds a function that is called on first use.
//
// Work that is done early might be spared by lazy evaluation, or come after an
// error, and need not end. So the loops in it are metered: they give up after a
// fixed number of rounds. A loop on numbers alone may well take more, and its
// result stays lazy.
type strategy struct {
	graph *analysis.Graph
	// isData reports whether a variable is no scalar.
	isData func(*flat.Local) bool

	needed  map[*flat.Local]bool
	lazy    map[*flat.Local]bool
	metered map[flat.QName]bool
	// loops has the functions that reach a recursion, and cost the size of each cheap one.
	loops map[flat.QName]bool
	cost  map[flat.QName]int
}

func newStrategy(graph *analysis.Graph, isData func(*flat.Local) bool) *strategy {
	s := &strategy{
		graph: graph, isData: isData, needed: map[*flat.Local]bool{}, lazy: map[*flat.Local]bool{},
		metered: map[flat.QName]bool{}, loops: map[flat.QName]bool{}, cost: map[flat.QName]int{},
	}
	for _, component := range graph.Components {
		for _, f := range component {
			s.loops[f.Name] = graph.Recursive(f.Name) ||
				slices.ContainsFunc(graph.Callees(f.Name), func(callee *flat.Func) bool { return s.loops[callee.Name] })
			for _, x := range f.Params {
				s.needed[x] = true
			}
			if f.Body != nil && !s.loops[f.Name] {
				s.cost[f.Name] = s.costOf(f.Body)
			}
			// The machine computes a constant once; here it would be at each use.
			if f.Body != nil && len(f.Params) == 0 && s.loops[f.Name] && len(graph.Callers(f.Name)) > 0 {
				decline()
			}
		}
	}
	graph.Solve(s.findNeeded)
	s.findLazy()
	s.findMetered()
	s.checkEnds()
	return s
}

func (s *strategy) callee(e flat.Expr) *flat.Func {
	if c, ok := e.(*flat.Call); ok && !c.Cons {
		if f := s.graph.Program.Func(c.Name); f.Body != nil {
			return f
		}
	}
	return nil
}

// costOf returns more than maxCheap unless e is cheap and total.
func (s *strategy) costOf(e flat.Expr) (cost int) {
	exists(e, func(e flat.Expr) bool {
		switch c, isCall := e.(*flat.Call); {
		case builds(e):
			cost += maxCheap + 1
		case !isCall:
			if _, isLit := e.(*flat.Lit); !isLit {
				cost++
			}
		case c.Cons:
		case s.callee(c) != nil && !s.loops[c.Name]:
			cost += 1 + s.cost[c.Name]
		case s.callee(c) == nil && isTotal(c):
			cost++
		default:
			cost += maxCheap + 1
		}
		return cost > maxCheap
	})
	return cost
}

// A demand is a set of variables. That of an expression which gives up has all.
type demand struct {
	all bool
	xs  map[*flat.Local]bool
}

func (d demand) has(x *flat.Local) bool { return d.all || d.xs[x] }

// and returns the demand of doing both, and or that of doing either. They use up their operands.
func (d demand) and(e demand) demand {
	if e.all || !d.all && len(d.xs) < len(e.xs) {
		d, e = e, d
	}
	if !d.all {
		for x := range e.xs {
			d.xs[x] = true
		}
	}
	return d
}

func (d demand) or(e demand) demand {
	if d.all || !e.all && len(e.xs) < len(d.xs) {
		d, e = e, d
	}
	for x := range d.xs {
		if !e.has(x) {
			delete(d.xs, x)
		}
	}
	return d
}

func (s *strategy) findNeeded(f *flat.Func) (changed bool) {
	d := s.demand(f.Body)
	for _, x := range f.Params {
		if s.needed[x] && !d.has(x) {
			s.needed[x], changed = false, true
		}
	}
	return changed
}

func (s *strategy) demand(e flat.Expr) (d demand) {
	switch e := e.(type) {
	case *flat.Var:
		d.xs = map[*flat.Local]bool{e.Local: true}
	case *flat.Call:
		d.all = givesUp(e)
		callee := s.callee(e)
		for i, arg := range e.Args {
			if inner := s.demand(arg); callee == nil || s.needed[callee.Params[i]] {
				d = d.and(inner)
			}
		}
	case *flat.Strict:
		d = s.demand(e.Value).and(s.demand(e.Body))
	case *flat.Let:
		b := e.Bindings[0]
		d = s.demand(e.Body)
		s.needed[b.Local] = d.has(b.Local)
		if inner := s.demand(b.Value); s.needed[b.Local] {
			d = d.and(inner)
		}
	case *flat.Case:
		d.all = true
		for _, body := range bodies(e) {
			d = d.or(s.demand(body))
		}
		d = d.and(s.demand(e.Subject))
	}
	return d
}

// bindings calls visit for each let and each argument of a function in the program.
func (s *strategy) bindings(visit func(x *flat.Local, value flat.Expr)) {
	for _, component := range slices.Backward(s.graph.Components) {
		for _, f := range component {
			if f.Body == nil {
				continue
			}
			flat.Walk(f.Body, func(e flat.Expr) {
				if let, ok := e.(*flat.Let); ok {
					visit(let.Bindings[0].Local, let.Bindings[0].Value)
				} else if callee := s.callee(e); callee != nil {
					for i, arg := range e.(*flat.Call).Args {
						visit(callee.Params[i], arg)
					}
				}
			})
		}
	}
}

func (s *strategy) usesLazy(e flat.Expr) bool {
	return exists(e, func(e flat.Expr) bool { return s.lazy[variable(e)] })
}

func (s *strategy) isCheap(e flat.Expr) bool { return s.costOf(e) <= maxCheap && !s.usesLazy(e) }

func (s *strategy) findLazy() {
	for changed := true; changed; {
		changed = false
		s.bindings(func(x *flat.Local, value flat.Expr) {
			if !s.lazy[x] && !s.isCheap(value) && (!s.needed[x] || s.isNumberLoop(x, value)) {
				s.lazy[x], changed = true, true
			}
		})
	}
}

func (s *strategy) isNumberLoop(x *flat.Local, value flat.Expr) bool {
	return exists(value, func(e flat.Expr) bool { return s.lazy[variable(e)] || s.callee(e) != nil && s.loops[s.callee(e).Name] }) &&
		!s.isData(x) && !slices.ContainsFunc(flat.FreeLocals(value), s.isData)
}

func (s *strategy) findMetered() {
	forcesEarly := false
	seen := map[flat.Expr]bool{}
	var early func(flat.Expr)
	early = func(e flat.Expr) {
		if seen[e] {
			return
		}
		seen[e], forcesEarly = true, forcesEarly || s.lazy[variable(e)]
		if f := s.callee(e); f != nil {
			s.metered[f.Name] = true
			early(f.Body)
		}
		flat.Children(e, early)
	}
	s.bindings(func(x *flat.Local, value flat.Expr) {
		if !s.lazy[x] {
			early(value)
		}
	})
	for _, f := range s.graph.Program.Funcs {
		if f.Body == nil {
			continue
		}
		flat.Walk(f.Body, func(e flat.Expr) {
			if c, ok := e.(*flat.Call); ok && (c.Cons || c.Name == concat) {
				flat.Children(c, early)
			}
		})
	}
	if forcesEarly {
		s.bindings(func(_ *flat.Local, value flat.Expr) { early(value) })
	}
}

// checkEnds declines a function that never returns if its data is built at once, as for an infinite list.
func (s *strategy) checkEnds() {
	ends := map[flat.QName]bool{}
	var mayEnd func(flat.Expr) bool
	mayEnd = func(e flat.Expr) bool {
		switch e := e.(type) {
		case *flat.Call:
			if s.callee(e) != nil {
				return ends[e.Name]
			}
			return !givesUp(e) && !slices.ContainsFunc(e.Args, func(arg flat.Expr) bool { return !mayEnd(arg) })
		case *flat.Strict:
			return mayEnd(e.Value) && mayEnd(e.Body)
		case *flat.Let:
			return mayEnd(e.Body)
		case *flat.Case:
			return mayEnd(e.Subject) && slices.ContainsFunc(bodies(e), mayEnd)
		default:
			return true
		}
	}
	s.graph.Solve(func(f *flat.Func) bool {
		before := ends[f.Name]
		ends[f.Name] = before || mayEnd(f.Body)
		return ends[f.Name] != before
	})
	if slices.ContainsFunc(s.graph.Program.Funcs, func(f *flat.Func) bool { return f.Body != nil && !ends[f.Name] }) {
		decline()
	}
}
