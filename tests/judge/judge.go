// Package judge says what a FlatCurry program means. It is a plain, slow
// transcription of the natural semantics of Peemöller 2017, chapter 5, and
// shares no code with the machine, the optimizer or the specializer.
//
// A statement Γ : e ⇓ Δ : v becomes a call eval(e, env, k): the heap is changed
// in place and v is passed to k. Where several rules apply, each is tried in
// turn and its changes are undone, which adds depth-first order. Errors and
// suspension are added too. IO and encapsulated search are left out.
//
// It is a part of curryspec's tests, not an API for other programs.
package judge

import (
	"fmt"

	"github.com/curryspec/curryspec/flat"
)

// Limits end a search that might be endless.
type Limits struct {
	Steps  int
	Values int
}

// An Ending says why a search is over.
type Ending uint8

// The endings.
const (
	Exhausted  Ending = iota // every branch has been tried
	Raised                   // a run-time error
	Enough                   // Limits.Values values were found
	OutOfSteps               // the search may or may not be endless
)

func (e Ending) String() string {
	return [...]string{"exhausted", "raised", "enough", "out of steps"}[e]
}

// An Outcome is what can be seen of a search.
type Outcome struct {
	// Values are the normal forms in depth-first order, written as a derived
	// Show instance of prefix constructors would, with _a, _b, … for variables.
	Values []string
	// Work has, for each value, the calls of [WorkPrimitive] in its branch.
	Work   []int
	Ending Ending
	// Message is the text of the error.
	Message string
	// Suspended says that some branch waits for ever.
	Suspended bool
	// Interleaved says that a thread waited while another could go on. The
	// language leaves the order of their steps open.
	Interleaved bool
}

// WorkPrimitive stands for a costly computation. It is deterministic, so only
// the care for sharing keeps a pass from repeating it; and it is partial, so no
// pass may run it on speculation.
const WorkPrimitive = "truncateFloat"

// Run searches for the values of a function without parameters.
func Run(p *flat.Program, goal flat.QName, limits Limits) Outcome {
	j := &judge{prog: p, limits: limits}
	root := &cell{expr: &flat.Call{Name: goal}}
	j.normalize(root, func() {
		j.Values = append(j.Values, j.show(root))
		j.Work = append(j.Work, j.work)
		if len(j.Values) == limits.Values {
			j.end(Enough)
		}
	})
	return j.Outcome
}

type judge struct {
	Outcome
	prog   *flat.Program
	limits Limits
	steps  int
	over   bool

	// The state of the current branch. Every change goes through set.
	undo    []func()
	work    int
	ready   *list[func()]
	waiting int
	// holes are the variables whose values depend on the running thread.
	holes *list[*cell]
}

// A cell is the binding of a heap variable. Exactly one of the first five fields is set.
type cell struct {
	expr  flat.Expr
	value *value
	alias *cell
	free  bool
	hole  bool

	env     *env
	waiters *list[func()]
}

// A value is a head normal form: a literal, a constructor or partial call on
// heap variables, or a free variable.
type value struct {
	lit      flat.Literal
	name     flat.QName
	cons     bool
	missing  int
	args     []*cell
	variable *cell
}

// An env renames a rule's variables to heap variables.
type env struct {
	local *flat.Local
	cell  *cell
	outer *env
}

type list[T any] struct {
	head T
	tail *list[T]
}

func (e *env) with(locals []*flat.Local, cells []*cell) *env {
	for i, x := range locals {
		e = &env{x, cells[i], e}
	}
	return e
}

func (e *env) lookup(x *flat.Local) *cell {
	for e.local != x {
		e = e.outer
	}
	return e.cell
}

func freeCells(n int) []*cell {
	cells := make([]*cell, n)
	for i := range cells {
		cells[i] = &cell{free: true}
	}
	return cells
}

func set[T any](j *judge, place *T, to T) {
	old := *place
	j.undo = append(j.undo, func() { *place = old })
	*place = to
}

// try follows one branch to its end, and restores the heap.
func (j *judge) try(branch func()) {
	mark := len(j.undo)
	branch()
	for len(j.undo) > mark {
		j.undo[len(j.undo)-1]()
		j.undo = j.undo[:len(j.undo)-1]
	}
}

func (j *judge) end(ending Ending) {
	if !j.over {
		j.over, j.Ending = true, ending
	}
}

func (j *judge) raise(message string) {
	if !j.over {
		j.Message = message
		j.end(Raised)
	}
}

// step reports whether the search goes on.
func (j *judge) step() bool {
	if j.steps++; j.steps > j.limits.Steps {
		j.end(OutOfSteps)
	}
	return !j.over
}

// eval is figure 5.2. Failure is a return without a call of k.
func (j *judge) eval(e flat.Expr, env *env, k func(*value)) {
	if !j.step() {
		return
	}
	switch e := e.(type) {
	case *flat.Lit: // (Value)
		k(&value{lit: e.Value})
	case *flat.Var:
		j.force(env.lookup(e.Local), k)
	case *flat.Call: // (Flatten)
		args := make([]*cell, len(e.Args))
		for i, arg := range e.Args {
			if v, ok := arg.(*flat.Var); ok {
				args[i] = env.lookup(v.Local)
			} else {
				args[i] = &cell{expr: arg, env: env}
			}
		}
		j.call(&value{name: e.Name, cons: e.Cons, missing: e.Missing, args: args}, k)
	case *flat.Let: // (Let)
		for _, b := range e.Bindings {
			env = env.with([]*flat.Local{b.Local}, []*cell{{expr: b.Value}})
		}
		for _, b := range e.Bindings {
			env.lookup(b.Local).env = env
		}
		j.eval(e.Body, env, k)
	case *flat.Strict: // hnf of §5.4.1
		x := &cell{expr: e.Value, env: env}
		j.force(x, func(*value) { j.eval(e.Body, env.with([]*flat.Local{e.Local}, []*cell{x}), k) })
	case *flat.Free: // (Free)
		j.eval(e.Body, env.with(e.Locals, freeCells(len(e.Locals))), k)
	case *flat.Or: // (Or)
		j.try(func() { j.eval(e.Left, env, k) })
		j.eval(e.Right, env, k)
	case *flat.Case:
		j.eval(e.Subject, env, func(v *value) { j.match(e, v, env, k) })
	case *flat.Typed:
		j.eval(e.Body, env, k)
	default:
		panic(fmt.Sprintf("judge: unexpected %T", e))
	}
}

// force evaluates a heap variable.
func (j *judge) force(x *cell, k func(*value)) {
	switch {
	case !j.step():
	case x.value != nil: // (Value)
		k(x.value)
	case x.free: // (Value)
		k(&value{variable: x})
	case x.alias != nil:
		j.force(x.alias, k)
	case x.hole && j.waiting > 0 && !j.owns(x): // a thread that waits may be evaluating it
		j.wait(x, func() { j.force(x, k) })
	case x.hole: // no rule applies
	default: // (VarExp)
		e, env, outer := x.expr, x.env, j.holes
		set(j, x, cell{hole: true})
		set(j, &j.holes, &list[*cell]{x, outer})
		j.eval(e, env, func(v *value) {
			set(j, &j.holes, outer)
			j.bind(x, v, func() { j.force(x, k) })
		})
	}
}

func (j *judge) call(c *value, k func(*value)) {
	if c.cons || c.missing > 0 { // (Value)
		k(c)
	} else if f := j.prog.Func(c.name); f.Body != nil { // (Fun)
		j.eval(f.Body, (*env)(nil).with(f.Params, c.args), k)
	} else {
		j.primitive(c.name, c.args, k)
	}
}

func (j *judge) match(c *flat.Case, v *value, env *env, k func(*value)) {
	switch {
	case v.variable == nil: // (Select)
		for _, b := range c.Branches {
			if b.Pattern.Lit == v.lit && b.Pattern.Cons == v.name {
				j.eval(b.Body, env.with(b.Pattern.Locals, v.args), k)
				return
			}
		}
		if c.Default != nil {
			j.eval(c.Default, env, k)
		}
	case c.Flex: // (Guess)
		for _, b := range c.Branches {
			p := b.Pattern
			guess := &value{lit: p.Lit, name: p.Cons, cons: !p.IsLit(), args: freeCells(len(p.Locals))}
			j.try(func() {
				j.bind(v.variable, guess, func() { j.eval(b.Body, env.with(p.Locals, guess.args), k) })
			})
		}
	default:
		j.rigid(v.variable, func(v *value) { j.match(c, v, env, k) })
	}
}
