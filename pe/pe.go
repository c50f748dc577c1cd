// Package pe is the partial evaluator (Peemöller 2017, chapters 7 and 8). A linked
// FlatCurry program goes in, and one comes out in which some expressions have been
// replaced by residual code: [Marks] takes those marked with PEVAL, and [Auto]
// those where it pays.
//
// The residual code has the same values in the same order, the same effects and
// the same ending, and repeats no shared work.
//
// An expression becomes a graph (template.go), which is reduced as far as that is
// possible without knowing its variables (run.go, primitives.go, normal.go, unify.go,
// with closed.go and speculate.go). Where that stops, the graph is a configuration. The
// main loop (drive.go) folds it with a variant, abstracts it if it is too like an
// ancestor (abstract.go), or writes one step of residual code and goes on (step.go,
// split.go). The configurations become functions (residual.go), and the ordinary
// optimizer compresses them.
//
// It is a part of curryspec's implementation, not an API for other programs.
package pe

import (
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// Marks specializes the marked expressions. One for which a budget runs out stays
// as it was, with a warning.
func Marks(p *flat.Program, o Options) Result {
	var jobs []*job
	for _, f := range p.Funcs {
		if f.Body == nil || o.Within != nil && !o.Within(f.Name) {
			continue
		}
		if o.FunPats && hasFunctionalPattern(f) {
			jobs = append(jobs, newScope(p, f).job(f.Body, autoLimits))
			continue
		}
		scope := sync.OnceValue(func() *scope { return newScope(p, f) })
		outermost(f.Body, func(e flat.Expr) bool {
			c, ok := e.(*flat.Call)
			if ok = ok && c.IsMark(); ok {
				jobs = append(jobs, scope().job(c, markLimits))
			}
			return ok
		})
	}
	return specializeAll(p, o, jobs, false)
}

// outermost visits the subexpressions of e, but not those of one that take accepts.
func outermost(e flat.Expr, take func(flat.Expr) bool) {
	if !take(e) {
		flat.Children(e, func(child flat.Expr) { outermost(child, take) })
	}
}

func hasFunctionalPattern(f *flat.Func) (found bool) {
	if f.Name.Module == "Prelude" {
		return false
	}
	flat.Walk(f.Body, func(e flat.Expr) {
		if c, ok := e.(*flat.Call); ok {
			found = found || c.Name == flat.Prelude("=:<=") || c.Name == prim.Match
		}
	})
	return found
}

// A world is what the specializers of one pass share. They only read it.
type world struct {
	Options
	program   *flat.Program
	graph     *analysis.Graph
	effects   *analysis.Effects
	automatic bool
	// seesTree says that the program looks at its search trees, so each choice must stay.
	seesTree bool
}

// A job is one expression to specialize.
type job struct {
	host *flat.Func
	// expr is replaced by the residual code for goal, which is expr with some of its bindings.
	expr, goal flat.Expr
	limits     limits
	marked     bool
	// inner says that expr starts a loop within the recursive group of host.
	inner bool
	// accepts, if not nil, says whether the result is worth keeping.
	accepts func(*specializer) bool
	// parts, of an automatic job, returns those to try if expr stays.
	parts func() []*job
	// known has the variables of goal that stand for closed expressions.
	known map[*flat.Local]flat.Expr
	// plain has the variables of goal that are neither choices nor free.
	plain map[*flat.Local]bool

	result    *residual    // nil if expr stays
	funcs     []*flat.Func // those of result, by their final names
	exhausted budget
	suspects  []writtenData
	hints     hints
	steps     int
	report    *Report
	crash     *flat.Panic
}

// specializeAll runs the jobs in parallel. Each has a specializer of its own, so
// the result does not depend on their order.
func specializeAll(p *flat.Program, o Options, jobs []*job, automatic bool) Result {
	if len(jobs) == 0 {
		return Result{Program: p}
	}
	flow := analysis.NewFlow(analysis.NewGraph(p), o.Roots, o.Open)
	w := &world{Options: o, program: p, graph: flow.Graph, effects: flow.Effects, automatic: automatic}
	w.seesTree = prim.SeesTree(p)
	facts := map[*flat.Func]analysis.Facts{}
	w.findPlain(flow, facts, jobs)
	var progress sync.Mutex
	done, steps, batch := 0, 0, len(jobs)
	room := 0
	if automatic {
		batch, room = autoBatch, autoRoom(p)
	}
	for done < len(jobs) && steps <= autoSteps {
		some := jobs[done:min(done+batch, len(jobs))]
		var group errgroup.Group
		group.SetLimit(runtime.GOMAXPROCS(0))
		for _, j := range some {
			group.Go(func() error {
				w.work(j)
				progress.Lock()
				defer progress.Unlock()
				if done, steps = done+1, steps+j.steps; o.Progress != nil {
					o.Progress(done, len(jobs))
				}
				return nil
			})
		}
		_ = group.Wait() // a job reports through its fields
		if automatic {
			room = ration(some, room)
			parts := partsOfDropped(some)
			w.findPlain(flow, facts, parts)
			jobs = append(jobs, parts...)
		}
	}
	return w.install(jobs)
}
