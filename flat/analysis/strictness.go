package analysis

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
)

// Strictness knows which arguments and bindings are surely demanded after code
// that can only return or loop. Evaluating those early keeps the values, their
// order and the ending of a program.
type Strictness struct {
	flow  *Flow
	funcs map[flat.QName]*strictFunc
}

type strictFunc struct {
	fn     *flat.Func
	facts  Facts
	demand demand
	// before has the demanded let-bound variables.
	before map[*flat.Local][]*flat.Local
}

// NewStrictness analyses the program of flow, or a part of it that is closed under calls.
func NewStrictness(flow *Flow, part *flat.Program) *Strictness {
	s := &Strictness{flow: flow, funcs: map[flat.QName]*strictFunc{}}
	for _, fn := range part.Funcs {
		if fn.Body != nil {
			s.funcs[fn.Name] = &strictFunc{fn: fn, facts: flow.In(fn), demand: demand{end: loops}}
		}
	}
	// Demands are ordered only in part, so a function that does not settle is given up.
	const maxUpdates = 12
	updates := map[*flat.Func]int{}
	flow.Graph.Solve(func(fn *flat.Func) bool {
		f := s.funcs[fn.Name]
		if f == nil {
			return false
		}
		f.before = map[*flat.Local][]*flat.Local{}
		d := (&demandWalker{s, f}).expr(fn.Body)
		if updates[fn] >= maxUpdates {
			d = demand{end: acts}
		}
		if d.equal(f.demand) {
			return false
		}
		f.demand = d
		updates[fn]++
		return true
	})
	return s
}

// Facts returns the facts about a function that has a body.
func (s *Strictness) Facts(name flat.QName) Facts { return s.funcs[name].facts }

// Params returns the positions of the parameters that a function demands. A
// caller may evaluate an argument in this list once it has evaluated the ones
// before it that are not quiet.
func (s *Strictness) Params(name flat.QName) []int {
	f := s.funcs[name]
	if f == nil {
		return nil
	}
	positions := make([]int, len(f.demand.steps))
	for i, step := range f.demand.steps {
		positions[i] = slices.Index(f.fn.Params, step.local)
	}
	return positions
}

// Binding reports whether a variable that a let in the named function binds
// alone is demanded by the let's body. It may be evaluated where it is bound,
// after the variables in before.
func (s *Strictness) Binding(name flat.QName, x *flat.Local) (before []*flat.Local, demanded bool) {
	before, demanded = s.funcs[name].before[x]
	return before, demanded
}

type demandWalker struct {
	*Strictness
	*strictFunc
}

func (w *demandWalker) expr(e flat.Expr) demand {
	d := w.transfer(e)
	if d.end == acts && w.facts.Of(e).Head.Quiet() {
		d.end = returns
	}
	return d
}

// rigid is the demand of evaluating e and waiting for it or narrowing it.
func (w *demandWalker) rigid(e flat.Expr) demand {
	if w.facts.Of(e).Free {
		return w.expr(e).then(demand{end: acts})
	}
	return w.expr(e)
}

func (w *demandWalker) transfer(e flat.Expr) demand {
	switch e := e.(type) {
	case *flat.Lit:
		return demand{}
	case *flat.Var:
		if v := w.facts.Of(e); !v.Ready {
			return demand{steps: []step{{e.Local, !v.Head.Quiet()}}}
		}
		return demand{}
	case *flat.Call:
		return w.call(e)
	case *flat.Let:
		return w.let(e)
	case *flat.Strict:
		return w.expr(e.Value).then(w.expr(e.Body).without(e.Local))
	case *flat.Free:
		return forget(w.expr(e.Body), e.Locals)
	case *flat.Or:
		// What is quiet and needed either way is better computed once, before the choice.
		both := w.expr(e.Left).either(w.expr(e.Right))
		return demand{both.steps[:both.nextNoisy(0)], acts}
	case *flat.Case:
		return w.branches(e)
	case *flat.Typed:
		return w.expr(e.Body)
	default:
		panic(fmt.Sprintf("analysis: unexpected %T", e))
	}
}

func forget(d demand, locals []*flat.Local) demand {
	for _, x := range locals {
		d = d.without(x)
	}
	return d
}

func (w *demandWalker) let(e *flat.Let) demand {
	d := w.expr(e.Body)
	if len(e.Bindings) > 1 {
		for _, b := range e.Bindings {
			w.expr(b.Value)
			d = d.without(b.Local)
		}
		return d
	}
	x, value := e.Bindings[0].Local, w.expr(e.Bindings[0].Value)
	if i := d.index(x); i >= 0 {
		var before []*flat.Local
		for _, s := range d.steps[:i] {
			if s.noisy {
				before = append(before, s.local)
			}
		}
		w.before[x] = before
	}
	return d.replace(x, value.without(x))
}

func (w *demandWalker) branches(c *flat.Case) demand {
	prog := w.flow.Graph.Program
	if Unwraps(prog, c) {
		b := c.Branches[0]
		return w.expr(b.Body).replace(b.Pattern.Locals[0], w.expr(c.Subject))
	}
	d := demand{end: loops}
	if !Exhaustive(prog, c) {
		d.end = acts
	}
	for _, b := range c.Branches {
		d = d.either(forget(w.expr(b.Body), b.Pattern.Locals))
	}
	if c.Default != nil {
		d = d.either(w.expr(c.Default))
	}
	return w.rigid(c.Subject).then(d)
}

func (w *demandWalker) call(c *flat.Call) demand {
	callee := w.funcs[c.Name]
	if callee == nil && !c.IsValue() {
		return w.primitive(c)
	}
	args := make([]demand, len(c.Args))
	for i, arg := range c.Args {
		args[i] = w.expr(arg)
	}
	var d demand
	if c.IsValue() {
		if c.Cons && len(args) == 1 && IsNewtype(w.flow.Graph.Program, c.Name) {
			return args[0]
		}
		return d
	}
	for _, s := range callee.demand.steps {
		d = d.then(args[slices.Index(callee.fn.Params, s.local)])
	}
	return d.then(demand{end: callee.demand.end})
}

func (w *demandWalker) primitive(c *flat.Call) demand {
	class := prim.Of(c.Name).Class
	var d demand
	for i, arg := range c.Args {
		switch {
		case class == prim.Scalar, i == 0 && (c.Name == flat.Apply || c.Name == prim.EnsureNotFree):
			d = d.then(w.rigid(arg))
		case i == 0 && (c.Name == prim.NormalForm || c.Name == prim.GroundNormalForm):
			d = w.expr(arg)
		default:
			w.expr(arg)
		}
	}
	if class == prim.Action || c.Name == prim.Prepend || c.Name == prim.EnsureNotFree || Total(c) {
		return d
	}
	return d.then(demand{end: acts})
}
