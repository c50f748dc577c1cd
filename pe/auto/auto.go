// Package auto specializes a program that has no marks. It is a client of [pe]: it
// finds the calls in the user's code that enter a loop with something known (data, a
// function, or a producer of data), has each one tried on a small budget, and keeps
// a result only if that takes work out of a loop and is not much larger.
//
// It is a part of curryspec's implementation, not an API for other programs.
package auto

import (
	"slices"
	"sync"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/pe"
	"github.com/curryspec/curryspec/pe/driving"
)

const (
	// maxSteps bounds all tries together, and is looked at after each batch of them.
	maxSteps, batch = 1_000_000, 8
	// One try gets trySteps, or numberSteps if only numbers are known, which seldom pays.
	trySteps, numberSteps = 200_000, 10_000
	// maxGrowth bounds a result, relative to the code and data that it replaces.
	// All results together may be as large as the user's code, and minRoom more.
	maxGrowth, minRoom = 4, 1_500
	// maxCase is the size of the largest case that is tried together with its subject.
	maxCase = 24
	// maxLibrary bounds the library's code that one function may bring into a try.
	maxLibrary = 300
)

// Program returns p with the results that pay. It wants another run of the optimizer.
func Program(p *flat.Program, o pe.Options) pe.Result {
	f := newFinder(p)
	var tries []try
	room := minRoom
	for _, host := range p.Funcs {
		if host.Body != nil && host.InUserCode() {
			room += flat.Weight(host.Body)
		}
		if host.Body != nil && (o.Within == nil || o.Within(host.Name)) {
			tries = append(tries, f.tries(host, sync.OnceValue(func() *pe.Scope { return pe.NewScope(p, host) }), host.Body)...)
		}
	}
	if len(tries) == 0 {
		return pe.Result{Program: p}
	}
	session := pe.NewSession(f.graph, o)
	var jobs []*pe.Job
	for steps := 0; len(jobs) < len(tries) && steps <= maxSteps; {
		first := len(jobs)
		for _, t := range tries[first:min(first+batch, len(tries))] {
			jobs = append(jobs, t.job)
		}
		session.Run(jobs[first:], len(tries))
		for i, j := range jobs[first:] {
			y := j.Yield()
			steps += y.Steps
			if y.Done && pays(y) && y.Size <= room {
				room -= y.Size
				continue
			}
			j.Drop()
			tries = append(tries, tries[first+i].parts()...)
		}
	}
	return session.Install(jobs)
}

// pays is the cost model: a result takes an allocation, an application or a test out of most
// of its loops, or has no loop where the original had one; and it is not much larger.
func pays(y pe.Yield) bool {
	saves := y.Loops > 0 && 2*y.Gainful >= y.Loops || y.Loops == 0 && y.Recursive
	return saves && y.Size <= maxGrowth*y.Replaced
}

// A try is a job, and the way to those within its expression, for the case that it is dropped.
type try struct {
	job   *pe.Job
	parts func() []try
}

// tries returns those for the outermost promising parts of an expression in host.
func (f finder) tries(host *flat.Func, in func() *pe.Scope, e flat.Expr) []try {
	parts := func() (all []try) {
		flat.Children(e, func(child flat.Expr) { all = append(all, f.tries(host, in, child)...) })
		return all
	}
	// The user's code may have been inlined into a copy of the library's.
	if !host.InUserCode() && !e.Pos().InUserCode() || !f.promises(in(), e) {
		return parts()
	}
	steps := trySteps
	if c, ok := e.(*flat.Call); ok && !slices.ContainsFunc(c.Args, func(arg flat.Expr) bool { return f.informs(in(), arg) }) {
		steps = numberSteps
	}
	// To unfold what is specialized already, or the loop around the expression, would only unroll it.
	inner := f.startsInnerLoop(host, e)
	mayUnfold := func(g *flat.Func) bool {
		around := g == host || !inner && f.graph.Component(g.Name) == f.graph.Component(host.Name)
		if around || g.Residual {
			return false
		}
		// An argument like "read text" must not use up the budget of the loop that it is for.
		size, _ := driving.Reach(f.graph, g, maxLibrary)
		return size <= maxLibrary
	}
	return []try{{in().Try(e, steps, mayUnfold), parts}}
}

type finder struct {
	graph   *analysis.Graph
	effects *analysis.Effects
	// loops has the functions that are recursive or call one that is.
	loops map[flat.QName]bool
}

func newFinder(p *flat.Program) finder {
	f := finder{graph: analysis.NewGraph(p), loops: map[flat.QName]bool{}}
	f.effects = analysis.NewEffects(f.graph)
	for _, component := range f.graph.Components {
		for _, g := range component {
			f.loops[g.Name] = !g.Residual && (f.graph.Recursive(g.Name) ||
				slices.ContainsFunc(f.graph.Callees(g.Name), func(callee *flat.Func) bool { return f.loops[callee.Name] }))
		}
	}
	return f
}

// promises reports whether e calls a loop from outside, with something to specialize
// for, or is a case that takes a loop's result apart or rejects it.
func (f finder) promises(in *pe.Scope, e flat.Expr) bool {
	switch e := e.(type) {
	case *flat.Case:
		return f.enters(in.Host, e.Subject) && flat.Size(e) <= maxCase && slices.ContainsFunc(e.Branches, f.opensSum) || f.rejects(in, e)
	case *flat.Call:
		return f.startsInnerLoop(in.Host, e) || f.enters(in.Host, e) && slices.ContainsFunc(e.Args, func(arg flat.Expr) bool {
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

// rejects reports whether a case may fail on what a choosing loop gives it, as in any
// generate-and-test. Within that loop, a rejection needs no choice point.
func (f finder) rejects(in *pe.Scope, c *flat.Case) (found bool) {
	if analysis.Exhaustive(f.graph.Program, c) {
		return false
	}
	flat.Walk(c.Subject, func(e flat.Expr) {
		if x, ok := e.(*flat.Var); ok {
			e = in.Value(x.Local)
		}
		found = found || f.enters(in.Host, e) && f.effects.Func(e.(*flat.Call).Name)&analysis.Choice != 0
	})
	return found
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
func (f finder) informs(in *pe.Scope, arg flat.Expr) bool {
	switch arg := arg.(type) {
	case *flat.Call:
		return arg.IsValue() || len(arg.Args) == 0 || f.enters(in.Host, arg)
	case *flat.Var:
		return in.IsClosed(arg.Local)
	default:
		return false
	}
}
