package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/pe/leftover"
	"github.com/curryspec/curryspec/pe/policy"
	"github.com/curryspec/curryspec/source"
)

// A Report tells what became of one expression. Its expressions are for showing,
// not for running: see [Step.Term].
type Report struct {
	// Host is the function that holds Expr. Marked tells a mark from a try.
	Host   flat.QName
	Expr   flat.Expr
	Marked bool
	// Kept says that Expr has been replaced.
	Kept bool
	// Exhausted names the budget that ran out, if one did. Floored names it instead if the floor has fitted then.
	Exhausted, Floored string
	// Leftovers has the known data that is still interpreted.
	Leftovers []leftover.Leftover
	// Unfolded lists the functions whose rules were used, in the order of first use.
	Unfolded []flat.QName
	// Residual lists the new functions, before compression.
	Residual []flat.QName
	// Code has what took the place of Expr, and their bodies.
	Code []flat.Expr
	// Steps is the process tree of the last pass, each step after its parent.
	Steps []Step

	// indices has the step of each configuration that has one.
	indices map[int]int
}

// A Step is a configuration: a place where a local run stopped.
type Step struct {
	// Span is the source of its focus.
	source.Span
	// Parent is an index into [Report.Steps], or -1.
	Parent int
	// Term shows it as calls. A function that has been entered and is under way
	// has a name that ends in "…", and what it waits for as its first argument.
	Term flat.Expr
	// Stop says why the run stopped, as a phrase like "test of an unknown".
	Stop string
	// Func is the residual function that it became, if any.
	Func flat.QName
	// Folds are the steps whose functions its code calls, besides its children.
	Folds []int
	// Whistles are the abstractions that were made in its code.
	Whistles []Whistle
}

// A Whistle records that a term was too like an earlier one.
type Whistle struct {
	Action         policy.Action
	Earlier, Later flat.Expr
	// Step is the index of the step for Earlier, or -1 if that has none.
	Step int
	// General is what the two were generalized to, or nil.
	General flat.Expr
	// Lost has the known parts of Earlier and Later that General has variables for.
	Lost []flat.Expr
}

func (j *Job) reportOf(s *policy.Tree) *Report {
	r := &Report{Host: j.Host.Name, Expr: j.expr, Marked: j.Marked, Kept: j.result != nil, Exhausted: string(j.exhausted), indices: map[int]int{}}
	if r.Kept {
		r.Code = []flat.Expr{j.result.Body}
	}
	for _, f := range s.Entered {
		r.Unfolded = append(r.Unfolded, f.Name)
	}
	numbers := map[*abstraction.Term]int{} // from one
	shown := slices.DeleteFunc(slices.Clone(s.Configs), func(c *policy.Config) bool { return c.Discarded || r.Kept && !c.Reachable })
	for i, c := range shown {
		numbers[c.Term], r.indices[c.ID] = i+1, i
	}
	for _, c := range shown {
		step := Step{Parent: -1, Stop: c.Kind.String()}
		for parent := c.From.Parent; parent != nil && step.Parent < 0; parent = parent.From.Parent {
			if i, ok := r.indices[parent.ID]; ok {
				step.Parent = i
			}
		}
		for _, target := range c.Folds {
			if i, ok := r.indices[target.ID]; ok {
				step.Folds = append(step.Folds, i)
			}
		}
		if c.Term != nil {
			step.Span, step.Term = c.Term.Focus().At, s.SketchTerm(c.Term)
		} else if c.Origin != nil {
			step.Span, step.Term = c.Origin.Span, flat.CallOf(c.Origin.Span, c.Origin.Name)
		} else {
			step.Span, step.Term = j.expr.Pos(), flat.CallOf(j.expr.Pos(), driving.BindIO)
		}
		if len(r.Steps) == 0 {
			c.Events = append(s.RootEvents, c.Events...)
		}
		for _, e := range c.Events {
			w := render(s, e)
			w.Step = numbers[e.Earlier] - 1
			step.Whistles = append(step.Whistles, w)
		}
		r.Steps = append(r.Steps, step)
	}
	return r
}

// rename enters the final names of the residual functions, if there is a report.
func (r *Report) rename(provisional, final []*flat.Func) {
	if r == nil {
		return
	}
	for i, f := range final {
		r.Residual, r.Code = append(r.Residual, f.Name), append(r.Code, f.Body)
		if id, ok := policy.ConfigID(provisional[i].Name); ok {
			r.Steps[r.indices[id]].Func = f.Name
		}
	}
}

func render(s *policy.Tree, e policy.Event) Whistle {
	w := Whistle{Action: e.Action, Earlier: s.SketchTerm(e.Earlier), Later: s.SketchTerm(e.Later)}
	if e.General != nil {
		w.General = s.SketchTerm(e.General)
	}
	for _, n := range e.Lost {
		if n.Kind != abstraction.Unknown && n.Var == nil {
			w.Lost = append(w.Lost, s.Sketch(n))
		}
	}
	return w
}
