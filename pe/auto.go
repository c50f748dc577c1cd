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
	finder := finder{graph: graph, effects: analysis.NewEffects(graph), loops: map[flat.QName]bool{}}
	for _, component := range graph.Components {
		for _, f := range component {
			finder.loops[f.Name] = !f.Residual && (graph.Recursive(f.Name) ||
				slices.ContainsFunc(graph.Callees(f.Name), func(g *flat.Func) bool { return finder.loops[g.Name] }))
		}
	}
	var jobs []*job
	for _, f := range p.Funcs {
		if f.Body == nil || o.Within != nil && !o.Within(f.Name) {
			continue
		}
		own := sync.OnceValue(func() *scope { return newScope(p, f) })
		outermost(f.Body, func(e flat.Expr) bool {
			// The user's code may have been inlined into a copy of the library's.
			if !f.InUserCode() && !e.Pos().InUserCode() || !finder.promises(own(), e) {
				return false
			}
			scope := own()
			j := scope.job(e, autoLimits)
			if c, ok := e.(*flat.Call); ok && !slices.ContainsFunc(c.Args, func(arg flat.Expr) bool { return finder.informs(scope, arg) }) {
				j.limits.steps /= numberShare
			}
			jobs = append(jobs, j)
			return true
		})
	}
	return specializeAll(p, o, jobs, true)
}

type finder struct {
	graph   *analysis.Graph
	effects *analysis.Effects
	// loops has the functions that are recursive or call one that is.
	loops map[flat.QName]bool
}

// promises reports whether e calls a loop from outside, with something to specialize
// for, or is a small case that takes a loop's result apart.
func (f finder) promises(in *scope, e flat.Expr) bool {
	switch e := e.(type) {
	case *flat.Case:
		return (f.enters(in.host, e.Subject) || f.applies(in.host, e.Subject)) && flat.Size(e) <= maxAutoCase &&
			slices.ContainsFunc(e.Branches, f.opensSum) || f.testsGuess(in, e)
	case *flat.Call:
		return f.applies(in.host, e) || f.enters(in.host, e) && slices.ContainsFunc(e.Args, func(arg flat.Expr) bool {
			_, literal := arg.(*flat.Lit)
			return literal || f.informs(in, arg)
		})
	default:
		return false
	}
}

// testsGuess reports whether a case may reject what a choosing loop has given it. Within
// that loop, a rejection needs no choice point.
func (f finder) testsGuess(in *scope, c *flat.Case) (found bool) {
	if analysis.Exhaustive(f.graph.Program, c) {
		return false
	}
	for _, x := range flat.FreeLocals(c.Subject) {
		found = found || f.guesses(in.host, in.values[x])
	}
	flat.Walk(c.Subject, func(e flat.Expr) { found = found || f.guesses(in.host, e) })
	return found
}

func (f finder) guesses(host *flat.Func, e flat.Expr) bool {
	return f.enters(host, e) && f.effects.Func(e.(*flat.Call).Name)&analysis.Choice != 0
}

// opensSum reports whether a branch is for one of several constructors, and has fields.
// The optimizer deals with tuples and records.
func (f finder) opensSum(b flat.Branch) bool {
	return len(b.Pattern.Locals) > 0 && len(f.graph.Program.Cons(b.Pattern.Cons).Type.Constructors) > 1
}

// applies reports whether e applies the function that a loop has built, as to run a monad does.
func (f finder) applies(host *flat.Func, e flat.Expr) bool {
	c, ok := e.(*flat.Call)
	return ok && c.Calls(flat.Apply) && (f.enters(host, c.Args[0]) || f.applies(host, c.Args[0]))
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
		loops, gainful = loops+c.loops, gainful+c.gainful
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
