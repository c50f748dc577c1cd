package pe

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// maxAutoJobs is the total budget: the number of expressions that are tried.
const maxAutoJobs = 400

// Auto specializes the calls that enter a recursive group of a simplified program
// with something known: data, a function, or a producer of data. It keeps a result
// only if that takes work out of a loop and is not much larger. The result wants
// another run of the optimizer.
func Auto(p *flat.Program, o Options) Result {
	graph := analysis.NewGraph(p)
	finder := finder{graph: graph, loops: map[flat.QName]bool{}}
	for _, component := range graph.Components {
		for _, f := range component {
			finder.loops[f.Name] = graph.Recursive(f.Name) ||
				slices.ContainsFunc(graph.Callees(f.Name), func(g *flat.Func) bool { return finder.loops[g.Name] })
		}
	}
	var own, library []*job
	for _, f := range p.Funcs {
		if f.Body == nil || o.Within != nil && !o.Within(f.Name) {
			continue
		}
		outermost(f.Body, func(e flat.Expr) bool {
			if !finder.promises(f, e) {
				return false
			}
			if j := (&job{host: f, expr: e, limits: autoLimits}); f.InUserCode() {
				own = append(own, j)
			} else {
				library = append(library, j)
			}
			return true
		})
	}
	jobs := slices.Concat(own, library)
	return specializeAll(p, o, jobs[:min(len(jobs), maxAutoJobs)], true)
}

type finder struct {
	graph *analysis.Graph
	// loops has the functions that are recursive or call one that is.
	loops map[flat.QName]bool
}

// promises reports whether e is a call, from outside, of a loop that has something to specialize for.
func (f finder) promises(host *flat.Func, e flat.Expr) bool {
	c, ok := e.(*flat.Call)
	if !ok || !f.entersLoop(c) || f.graph.Component(c.Name) == f.graph.Component(host.Name) {
		return false
	}
	return slices.ContainsFunc(c.Args, func(arg flat.Expr) bool {
		switch arg := arg.(type) {
		case *flat.Call:
			return arg.Missing > 0 || len(arg.Args) > 0 && arg.Cons || f.entersLoop(arg) || len(arg.Args) == 0 && !arg.Cons
		case *flat.Lit:
			return true
		default:
			return false
		}
	})
}

func (f finder) entersLoop(c *flat.Call) bool { return !c.IsValue() && f.loops[c.Name] }

// saves reports whether the process tree takes an allocation, an application or
// a test out of a loop, or has no loop where the original had one.
func (s *specializer) saves() bool {
	if slices.ContainsFunc(s.configs, func(c *config) bool { return c.loops }) {
		return slices.ContainsFunc(s.configs, func(c *config) bool { return c.gainful })
	}
	return slices.ContainsFunc(s.entered, func(f *flat.Func) bool { return s.graph.Recursive(f.Name) })
}

// pays is the cost model: the result saves work, and is not much larger than what it replaces.
func (s *specializer) pays(j *job, result *residual) bool {
	replaced := flat.Size(j.expr)
	for _, f := range s.entered {
		replaced += flat.Size(f.Body)
	}
	return s.saves() && result.size() <= autoGrowth*replaced
}
