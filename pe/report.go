package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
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
	// Exhausted names the budget that ran out, if one did.
	Exhausted string
	// Leftovers has the known data that is still interpreted.
	Leftovers []Leftover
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
	Action         Action
	Earlier, Later flat.Expr
	// Step is the index of the step for Earlier, or -1 if that has none.
	Step int
	// General is what the two were generalized to, or nil.
	General flat.Expr
	// Lost has the known parts of Earlier and Later that General has variables for.
	Lost []flat.Expr
}

// An Action is the answer to a whistle.
type Action uint8

// The actions.
const (
	Instance    Action = iota // the later term calls the earlier one's function
	Generalized               // the earlier term starts again, more general
	Split                     // the stack has grown, so its inner part becomes a call that returns
	Shortened                 // the stack has grown by a frame that makes no difference
	Joined                    // two paths to one place share its code
)

var stopPhrases = map[stopKind]string{
	running: "partial call", stopValue: "constructor", stopEffect: "action", stopCall: "call", stopChoice: "choice", stopNarrow: "narrowing",
	stopTest: "test of an unknown", stopCompare: "comparison of an unknown", stopText: "comparison with a text", stopForce: "evaluation of an unknown",
	stopEscape: "wait for a free variable", stopNormalize: "unification with an unknown", stopOpaque: "operation left to run time",
}

// An event is a whistle before it is rendered.
type event struct {
	action                  Action
	earlier, later, general *abstraction.Term
	lost                    []*node
}

// record notes a whistle at the configuration whose code it shapes.
func (s *specializer) record(c *config, action Action, earlier, later *abstraction.Term, g abstraction.Generalization) {
	e := event{action, earlier, later, g.Term, slices.Concat(g.Left, g.Right)}
	switch {
	case !s.Explain:
	case c != nil:
		c.events = append(c.events, e)
	default:
		s.rootEvents = append(s.rootEvents, e)
	}
}

func (s *specializer) report(j *Job) *Report {
	r := &Report{Host: j.host.Name, Expr: j.expr, Marked: j.marked, Kept: j.result != nil, Exhausted: string(j.exhausted), indices: map[int]int{}}
	if r.Kept {
		r.Code = []flat.Expr{j.result.body}
	}
	for _, f := range s.entered {
		r.Unfolded = append(r.Unfolded, f.Name)
	}
	numbers := map[*abstraction.Term]int{} // from one
	shown := slices.DeleteFunc(slices.Clone(s.configs), func(c *config) bool { return c.discarded || r.Kept && !c.reachable })
	for i, c := range shown {
		numbers[c.term], r.indices[c.id] = i+1, i
	}
	for _, c := range shown {
		step := Step{Parent: -1, Stop: stopPhrases[c.kind]}
		for parent := c.from.parent; parent != nil && step.Parent < 0; parent = parent.from.parent {
			if i, ok := r.indices[parent.id]; ok {
				step.Parent = i
			}
		}
		for _, target := range c.folds {
			if i, ok := r.indices[target.id]; ok {
				step.Folds = append(step.Folds, i)
			}
		}
		if c.term != nil {
			step.Span, step.Term = c.term.Focus().At, s.sketchTerm(c.term)
		} else if c.origin != nil {
			step.Span, step.Term = c.origin.Span, flat.CallOf(c.origin.Span, c.origin.Name)
		} else {
			step.Span, step.Term = j.expr.Pos(), flat.CallOf(j.expr.Pos(), bindIO)
		}
		if len(r.Steps) == 0 {
			c.events = append(s.rootEvents, c.events...)
		}
		for _, e := range c.events {
			w := s.render(e)
			w.Step = numbers[e.earlier] - 1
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
		if id, ok := configID(provisional[i].Name); ok {
			r.Steps[r.indices[id]].Func = f.Name
		}
	}
}

func (s *specializer) render(e event) Whistle {
	w := Whistle{Action: e.action, Earlier: s.sketchTerm(e.earlier), Later: s.sketchTerm(e.later)}
	if e.general != nil {
		w.General = s.sketchTerm(e.general)
	}
	for _, n := range e.lost {
		if n.Kind != abstraction.Unknown && n.Var == nil {
			w.Lost = append(w.Lost, s.sketch(n))
		}
	}
	return w
}

// A sketch has "…" after maxSketch nodes. Known data, which is often a whole
// program, does not count: each piece of it is cut after maxSketchedData nodes.
const (
	maxSketch       = 80
	maxSketchedData = 6
)

// maxSketchedFrames is how many frames of a deep stack are shown, the innermost.
const maxSketchedFrames = 10

func (s *specializer) sketchTerm(t *abstraction.Term) flat.Expr {
	if len(t.Spine) <= maxSketchedFrames {
		return s.sketch(t.Root)
	}
	inner := t.Spine[len(t.Spine)-maxSketchedFrames]
	return flat.CallOf(t.Root.At, flat.Prelude("…"), s.sketch(inner))
}

// sketch shows a graph as a tree of calls.
func (s *specializer) sketch(root *node) flat.Expr {
	room, inData := maxSketch, false
	placeholder := func(name string, at source.Span) flat.Expr { return flat.CallOf(at, flat.Prelude(name)) }
	frees := map[*node]*flat.Local{}
	var show func(*node) flat.Expr
	show = func(n *node) flat.Expr {
		switch n = n.Resolve(); {
		case n.Kind == abstraction.Unknown:
			return flat.Ref(n.At, n.Var)
		case n.Kind == abstraction.Lit:
			return &flat.Lit{Span: n.At, Value: n.Value}
		case n.Kind == abstraction.Free:
			if frees[n] == nil {
				frees[n] = flat.NewLocal("free")
			}
			return flat.Ref(n.At, frees[n])
		case n.Atom != nil && !inData:
			defer func(outer int) { room, inData = outer, false }(room)
			room, inData = maxSketchedData, true
			return show(n)
		case room <= 0 && len(n.Args) > 0 && (room < -maxSketch/4 || n.Arg(0).Kind != abstraction.Lit): // a name stays whole
			return placeholder("…", n.At)
		}
		room--
		name, nodes := s.asCall(n)
		args := make([]flat.Expr, len(nodes))
		for i, arg := range nodes {
			if args[i] = placeholder("_", n.At); arg != nil {
				args[i] = show(arg)
			}
		}
		call := s.op(n).call(n.At, args)
		call.Name = name
		return call
	}
	return show(root)
}

// asCall gives a node the look of a call. One that has only begun a function's
// rule is that function's call again, with nil for each argument that it ignores.
func (s *specializer) asCall(n *node) (flat.QName, []*node) {
	o := s.op(n)
	switch {
	case o.code == nil || o.text == appends:
		return o.name, n.Args
	case o == s.guard:
		return flat.Prelude("&>"), n.Args
	}
	var subject *flat.Local
	if c, ok := o.code.(*flat.Case); ok {
		if v, ok := c.Subject.(*flat.Var); ok {
			subject = v.Local
		}
	}
	if o.code != o.owner.Body || subject == nil && o.rule != ruleChoice {
		return flat.QName{Module: o.owner.Name.Module, Name: o.owner.Name.Name + "…"}, n.Args
	}
	args := make([]*node, len(o.owner.Params))
	for i, x := range o.owner.Params {
		if k := slices.Index(o.captured, x); x == subject {
			args[i] = n.Args[0]
		} else if k >= 0 {
			args[i] = n.Args[len(n.Args)-len(o.captured)+k]
		}
	}
	return o.owner.Name, args
}
