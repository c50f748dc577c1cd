// Package pe is the partial evaluator (Peemöller 2017, chapters 7 and 8). A linked
// FlatCurry program goes in, and one comes out in which some expressions have been
// replaced by residual code. [Marks] takes those marked with PEVAL; package auto
// chooses others, and uses a [Session].
//
// The residual code has the same values in the same order, the same effects and
// the same ending, and repeats no shared work.
//
// The specializer has three parts, which the main loop in drive.go calls in turn.
//
// Driving turns an expression into a graph (template.go), and reduces that as far as is
// possible without knowing its variables (run.go and local.go, with the rules of primitives.go,
// normal.go, unify.go, text.go, index.go and actions.go; closed.go, speculate.go and view.go
// compute ahead). Where that stops, the graph is a configuration.
//
// The policy decides whether a configuration gets code of its own. It may be a variant of
// an earlier one, and is folded. It may be too like an ancestor, and is generalized
// (whistle.go), which keeps each path finite. Its place may have too many variants, and is
// joined (join.go), which keeps all paths together linear in the known data. Or its stack is
// cut into a call and the code that waits for it (stack.go, calls.go, frames.go, solve.go). What the
// policy has decided holds from the start of the next pass (pass.go).
//
// Residualization writes one step of code for a configuration, and drives on in each branch
// and part (step.go, split.go, value.go). The configurations become functions (residual.go, trie.go), the
// ordinary optimizer compresses them (install.go), and what stays interpreted gets a warning (suspects.go, leftover.go).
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

// Marks specializes the marked expressions, and warns of known data that stays interpreted.
func Marks(p *flat.Program, o Options) Result {
	var jobs []*Job
	for _, f := range p.Funcs {
		if f.Body == nil || o.Within != nil && !o.Within(f.Name) {
			continue
		}
		if o.FunPats && hasFunctionalPattern(f) {
			jobs = append(jobs, NewScope(p, f).job(f.Body, tryLimits))
			continue
		}
		scope := sync.OnceValue(func() *Scope { return NewScope(p, f) })
		outermost(f.Body, func(e flat.Expr) bool {
			c, ok := e.(*flat.Call)
			if ok = ok && c.IsMark(); ok {
				jobs = append(jobs, scope().job(c, markLimits))
			}
			return ok
		})
	}
	if len(jobs) == 0 {
		return Result{Program: p}
	}
	w := NewSession(analysis.NewGraph(p), o)
	w.Run(jobs, len(jobs))
	return w.Install(jobs)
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

// A Session specializes expressions of one program. Its jobs run in parallel, and only read it.
type Session struct {
	Options
	program *flat.Program
	graph   *analysis.Graph
	effects *analysis.Effects
	// seesTree says that the program looks at its search trees, so each choice must stay.
	seesTree bool
	// seesVariables says that it rewrites, so a free variable must stay outside the thunks that use it.
	seesVariables bool

	flow *analysis.Flow
	// facts remembers the flow in each function, and done counts the finished jobs.
	facts map[*flat.Func]analysis.Facts
	done  int
}

// NewSession returns a session for the program of a call graph.
func NewSession(graph *analysis.Graph, o Options) *Session {
	flow := analysis.NewFlow(graph, o.Roots, o.Open)
	return &Session{
		Options: o, program: graph.Program, graph: graph, effects: flow.Effects, seesTree: prim.SeesTree(graph.Program),
		seesVariables: prim.SeesVariables(graph.Program), flow: flow, facts: map[*flat.Func]analysis.Facts{},
	}
}

// A Job is one expression to specialize.
type Job struct {
	host *flat.Func
	// expr is replaced by the residual code for goal, which is expr with some of its bindings.
	expr, goal flat.Expr
	limits     limits
	marked     bool
	// mayUnfold is set if the job is only a try, and selects the functions that it unfolds.
	mayUnfold func(*flat.Func) bool
	// known has the variables of goal that stand for closed expressions.
	known map[*flat.Local]flat.Expr
	// deterministic has the variables of goal that are neither choices nor free.
	deterministic map[*flat.Local]bool

	result    *residual    // nil if expr stays
	funcs     []*flat.Func // those of result, by their final names
	yield     Yield
	exhausted budget
	suspects
	hints  hints
	report *Report
	crash  *flat.Panic
}

// A Yield is what a job has cost, and what its result gains.
type Yield struct {
	Steps int
	// Done says that there is a result. Size is its [Weight], and Replaced that of the code and data that it is made from.
	Done           bool
	Size, Replaced int
	// Loops counts the calls that close a loop in it, and Gainful those that come after an allocation,
	// an application or a test has been saved. Recursive says that the original has a loop which the result does not call.
	Loops, Gainful int
	Recursive      bool
}

// Yield is for a job that has been run.
func (j *Job) Yield() Yield { return j.yield }

// Drop leaves the expression as it was.
func (j *Job) Drop() {
	j.result = nil
	if j.report != nil {
		j.report.Kept = false
	}
}

// Run does some jobs, of a total that is for [Options.Progress]. Each has a
// specializer of its own, so the results do not depend on their order.
func (w *Session) Run(jobs []*Job, total int) {
	w.findDeterministic(jobs)
	var progress sync.Mutex
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, j := range jobs {
		group.Go(func() error {
			w.work(j)
			progress.Lock()
			defer progress.Unlock()
			w.done++
			if w.Progress != nil {
				w.Progress(w.done, total)
			}
			return nil
		})
	}
	_ = group.Wait() // a job reports through its fields
}
