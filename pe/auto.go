package pe

import (
	"slices"
	"sync"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// Auto specializes the calls in the user's code that enter a recursive group
// with something known: data, a function, or a producer of data. It keeps a result
// only if that takes work out of a loop and is not much larger. The result wants
// another run of the optimizer.
func Auto(p *flat.Program, o Options) Result {
	graph := analysis.NewGraph(p)
	finder := finder{graph: graph, loops: map[flat.QName]bool{}}
	for _, component := range graph.Components {
		for _, f := range component {
			finder.loops[f.Name] = !f.Residual && (graph.Recursive(f.Name) ||
				slices.ContainsFunc(graph.Callees(f.Name), func(g *flat.Func) bool { return finder.loops[g.Name] }))
		}
	}
	var jobs []*job
	for _, f := range p.Funcs {
		if f.Body != nil && (o.Within == nil || o.Within(f.Name)) {
			jobs = append(jobs, finder.jobs(f, sync.OnceValue(func() *scope { return newScope(p, f) }), f.Body)...)
		}
	}
	return specializeAll(p, o, jobs, true)
}

// jobs returns those for the outermost promising parts of an expression in host.
func (f finder) jobs(host *flat.Func, in func() *scope, e flat.Expr) (jobs []*job) {
	outermost(e, func(e flat.Expr) bool {
		// The user's code may have been inlined into a copy of the library's.
		if !host.InUserCode() && !e.Pos().InUserCode() || !f.promises(in(), e) {
			return false
		}
		j := in().job(e, autoLimits)
		if c, ok := e.(*flat.Call); ok && !slices.ContainsFunc(c.Args, func(arg flat.Expr) bool { return f.informs(in(), arg) }) {
			j.limits.steps /= numberShare
		}
		j.accepts = func(s *specializer) bool { return s.pays(j, j.result) }
		j.inner = f.startsInnerLoop(host, e)
		j.parts = func() (parts []*job) {
			flat.Children(e, func(child flat.Expr) { parts = append(parts, f.jobs(host, in, child)...) })
			return parts
		}
		jobs = append(jobs, j)
		return true
	})
	return jobs
}

type finder struct {
	graph *analysis.Graph
	// loops has the functions that are recursive or call one that is.
	loops map[flat.QName]bool
}

// promises reports whether e calls a loop from outside, with something to specialize
// for, or is a small case that takes a loop's result apart.
func (f finder) promises(in *scope, e flat.Expr) bool {
	switch e := e.(type) {
	case *flat.Case:
		return f.enters(in.host, e.Subject) && flat.Size(e) <= maxAutoCase && slices.ContainsFunc(e.Branches, f.opensSum)
	case *flat.Call:
		return f.startsInnerLoop(in.host, e) || f.enters(in.host, e) && slices.ContainsFunc(e.Args, func(arg flat.Expr) bool {
			_, literal := arg.(*flat.Lit)
			return literal || f.informs(in, arg)
		})
	default:
		return false
	}
}

// startsInnerLoop reports whether a loop calls another of its own recursive group on what
// a third produces, as the generators of a comprehension do.
func (f finder) startsInnerLoop(host *flat.Func, e flat.Expr) bool {
	c, ok := e.(*flat.Call)
	return ok && !c.IsValue() && c.Name != host.Name && f.graph.Component(c.Name) == f.graph.Component(host.Name) &&
		slices.ContainsFunc(c.Args, func(arg flat.Expr) bool { return f.enters(host, arg) })
}

// opensSum reports whether a branch is for one of several constructors, and has fields.
// The optimizer deals with tuples and records.
func (f finder) opensSum(b flat.Branch) bool {
	return len(b.Pattern.Locals) > 0 && len(f.graph.Program.Cons(b.Pattern.Cons).Type.Constructors) > 1
}

func (f finder) enters(host *flat.Func, e flat.Expr) bool {
	c, ok := e.(*flat.Call)
	return ok && !c.IsValue() && f.loops[c.Name] && f.graph.Component(c.Name) != f.graph.Component(host.Name)
}

// informs reports whether an argument is known data, a known function or a producer.
func (f finder) informs(in *scope, arg flat.Expr) bool {
	switch arg := arg.(type) {
	case *flat.Call:
		return arg.IsValue() || len(arg.Args) == 0 || f.enters(in.host, arg)
	case *flat.Var:
		return in.isClosed(arg.Local)
	default:
		return false
	}
}

// saves reports whether the process tree takes an allocation, an application or a
// test out of most of its loops, or has no loop where the original had one.
func (s *specializer) saves() bool {
	loops, gainful := 0, 0
	for _, c := range s.configs {
		if c.reachable {
			loops, gainful = loops+c.loops, gainful+c.gainful
		}
	}
	if loops > 0 {
		return 2*gainful >= loops
	}
	return slices.ContainsFunc(s.entered, func(f *flat.Func) bool { return s.graph.Recursive(f.Name) })
}

// pays is the cost model: the result saves work, and is not much larger than what it replaces.
func (s *specializer) pays(j *job, result *residual) bool {
	replaced := weight(j.goal) + s.closed.made
	for _, f := range s.entered {
		replaced += weight(f.Body)
	}
	return s.saves() && result.size() <= autoGrowth*replaced
}

// autoRoom returns the size that all automatic results may have together.
func autoRoom(p *flat.Program) int {
	room := autoLimits.size
	for _, f := range p.Funcs {
		if f.Body != nil && f.InUserCode() {
			room += weight(f.Body)
		}
	}
	return room
}

// ration drops the results for which there is no room, and returns what is left.
func ration(jobs []*job, room int) int {
	for _, j := range jobs {
		switch {
		case j.result == nil:
		case j.result.size() <= room:
			room -= j.result.size()
		default:
			if j.result = nil; j.report != nil {
				j.report.Kept = false
			}
		}
	}
	return room
}

// partsOfDropped returns the jobs within those that have no result.
func partsOfDropped(jobs []*job) (parts []*job) {
	for _, j := range jobs {
		if j.result == nil {
			parts = append(parts, j.parts()...)
		}
	}
	return parts
}

// isBulky reports whether f reaches more of the library's code than an automatic attempt can
// drive. An argument like "read text" must not use up the budget of the loop that it is for.
func (w *world) isBulky(f *flat.Func) bool {
	size, seen := 0, map[*flat.Func]bool{}
	for todo := []*flat.Func{f}; len(todo) > 0 && size <= maxAutoLibrary; todo = todo[1:] {
		if g := todo[0]; !seen[g] && g.Body != nil && !g.InUserCode() {
			seen[g], todo = true, append(todo, w.graph.Callees(g.Name)...)
			flat.Walk(g.Body, func(e flat.Expr) { // a copy may hold the user's code
				if !e.Pos().InUserCode() {
					size++
				}
			})
		}
	}
	return size > maxAutoLibrary
}
