// Package pe is the partial evaluator (Peemöller 2017, chapters 7 and 8). A linked
// FlatCurry program goes in, and one comes out in which some expressions have been
// replaced by residual code. [Marks] takes those marked with PEVAL; package auto
// chooses others, and uses a [Session].
//
// The residual code has the same values in the same order, the same effects and
// the same ending, and repeats no shared work.
//
// This package finds the goals (goal.go, deterministic.go), gives them budgets, and puts their code in place for the
// ordinary optimizer to compress (install.go). The work is done by four others, of which each knows only those before it:
//
//   - driving reduces an expression as far as is possible without knowing its variables;
//   - policy decides which of the resulting configurations get code, and which are folded, generalized, joined or cut;
//   - leftover keeps track of the known data that stays interpreted;
//   - residual has the main loop, and writes the code.
//
// It is a part of curryspec's implementation, not an API for other programs.
package pe

import (
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/pe/leftover"
	"github.com/curryspec/curryspec/pe/policy"
	"github.com/curryspec/curryspec/pe/residual"
)

// Marks specializes the marked expressions, and warns of known data that stays interpreted.
func Marks(p *flat.Program, o Options) Result {
	var jobs []*Job
	for _, f := range p.Funcs {
		if f.Body == nil || o.Within != nil && !o.Within(f.Name) {
			continue
		}
		if o.FunPats && hasFunctionalPattern(f) {
			jobs = append(jobs, NewScope(p, f).job(f.Body, tryBudgets))
			continue
		}
		scope := sync.OnceValue(func() *Scope { return NewScope(p, f) })
		outermost(f.Body, func(e flat.Expr) bool {
			c, ok := e.(*flat.Call)
			if ok = ok && c.IsMark(); ok {
				jobs = append(jobs, scope().job(c, markBudgets))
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
	setting driving.Setting

	flow *analysis.Flow
	// facts remembers the flow in each function, and done counts the finished jobs.
	facts map[*flat.Func]analysis.Facts
	done  int
}

// NewSession returns a session for the program of a call graph.
func NewSession(graph *analysis.Graph, o Options) *Session {
	flow := analysis.NewFlow(graph, o.Roots, o.Open)
	p := graph.Program
	return &Session{Options: o, flow: flow, facts: map[*flat.Func]analysis.Facts{}, setting: driving.Setting{
		Program: p, Graph: graph, Effects: flow.Effects, SeesTree: prim.SeesTree(p), SeesVariables: prim.SeesVariables(p),
		Unfold: o.Unfold, Reorder: o.Reorder,
	}}
}

// A Job is one expression to specialize.
type Job struct {
	// expr is replaced by the residual code for the goal, which is expr with some of its bindings.
	expr flat.Expr
	driving.Goal
	budgets budgets
	// mayUnfold is set if the job is only a try, and selects the functions that it unfolds.
	mayUnfold func(*flat.Func) bool

	result    *residual.Code // nil if expr stays
	funcs     []*flat.Func   // those of result, by their final names
	yield     Yield
	exhausted residual.Budget
	log       *leftover.Log
	report    *Report
	crash     *flat.Panic
}

// A Yield is what a job has cost, and what its result gains.
type Yield struct {
	Steps int
	// Done says that there is a result. Size is its [flat.Weight], and Replaced that of the code and data that it is made from.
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

// work does one job. A panic is handed to the goroutine that waits for it.
func (w *Session) work(j *Job) {
	defer func() {
		if r := recover(); r != nil {
			j.crash = flat.AsPanic(r)
			j.crash.Func = j.Host.Name
		}
	}()
	if w.Tight > 0 {
		j.budgets = tightBudgets[w.Tight-1]
	}
	setting := w.setting
	setting.Automatic = j.mayUnfold != nil
	setting.MayUnfold = func(f *flat.Func) bool {
		return (w.MayUnfold == nil || w.MayUnfold(f.Name)) && (j.mayUnfold == nil || j.mayUnfold(f))
	}
	j.budgets.limits.Fixed = setting.Automatic || w.Tight > 0
	o := residual.Specialize(driving.New(setting, j.budgets.limits), &j.Goal, policy.Rules{Abstract: w.Abstract, Room: j.budgets.allowances, Explain: w.Explain})
	j.result, j.exhausted = o.Code, o.Exhausted
	if j.yield = j.yieldOf(o.Tree); j.Marked {
		j.log = o.Log
	}
	if w.Explain {
		j.report = j.reportOf(o.Tree)
		j.report.Floored = string(o.Floored)
	}
}

func (j *Job) yieldOf(s *policy.Tree) Yield {
	steps, used := s.Cost()
	y := Yield{Steps: steps, Done: j.result != nil, Replaced: flat.Weight(j.Body) + used}
	if y.Done {
		y.Size = j.result.Size()
	}
	y.Recursive = slices.ContainsFunc(s.Entered, func(f *flat.Func) bool { return s.Graph.Recursive(f.Name) })
	// To call a loop that has been unfolded only peels it. Appends are called once they have been regrouped.
	peels := func(f *flat.Func) bool {
		return s.Graph.Recursive(f.Name) && f.Name != flat.Prelude("++") && j.result.Calls(f.Name)
	}
	y.Recursive = y.Recursive && y.Done && !slices.ContainsFunc(s.Entered, peels)
	for _, c := range s.Configs {
		if c.Reachable {
			y.Loops, y.Gainful = y.Loops+c.Loops, y.Gainful+c.Gainful
		}
	}
	return y
}
