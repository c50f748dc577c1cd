package driving

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// This file finds the calls that are left to run time because nothing is known in them.
// The optimizer still copies their functions for the dictionaries and functions that they get.

// isPointless reports whether to unfold a call would only unroll it.
func (r *runner) isPointless(call *node) bool {
	o := r.Op(call)
	if !r.Automatic {
		return r.Speculates() && !r.trying && r.isAlgorithm(o) && !r.getsData(call)
	}
	if r.effect(o)&analysis.Unsafe == 0 && r.fuses() {
		return false
	}
	return !slices.ContainsFunc(call.Args, func(arg *node) bool { return arg.Resolve().Kind != abstraction.Unknown })
}

// fuses reports whether something takes the result of the call in focus apart.
func (r *runner) fuses() bool {
	if len(r.stack) < 2 {
		return false
	}
	consumer := r.Op(r.stack[len(r.stack)-2])
	return consumer.Rule == RuleApply || consumer.IsConstraint() || r.Opens(consumer.Heads)
}

// isAlgorithm reports whether a function is one of the library's larger loops, such as sorting or
// insertion into a map. Those build data and take it apart again, which driving would follow in every shape.
func (l *language) isAlgorithm(o *op) bool {
	if o.reach == 0 && !o.Owner.InUserCode() && l.effect(o).Deterministic() && !o.Name.IsDictionary() {
		o.reach, o.loops = Reach(l.Graph, o.Owner, maxFusible)
	}
	return o.reach > maxFusible && o.loops
}

// Reach returns the size of the library's code that a function reaches, counted until it is
// past a limit, and whether there is a loop in that.
func Reach(graph *analysis.Graph, root *flat.Func, limit int) (size int, loops bool) {
	seen := map[*flat.Func]bool{}
	for todo := []*flat.Func{root}; len(todo) > 0 && (size <= limit || !loops); todo = todo[1:] {
		if f := todo[0]; !seen[f] && f.Body != nil && !f.InUserCode() {
			seen[f], todo, loops = true, append(todo, graph.Callees(f.Name)...), loops || graph.Recursive(f.Name)
			flat.Walk(f.Body, func(e flat.Expr) { // a copy may hold the user's code
				if !e.Pos().InUserCode() {
					size++
				}
			})
		}
	}
	return size, loops
}

// getsData reports whether an argument of a call is known data, or may turn out to be a part of an interpreter's state.
func (r *runner) getsData(call *node) bool {
	return slices.ContainsFunc(call.Args, func(arg *node) bool {
		if arg.Resolve().Kind == abstraction.Thunk && !arg.Resolve().Busy && !r.stuck[arg.Resolve()] && !r.blocked[arg.Resolve()] {
			before := r.checkpoint()
			defer r.undo(before)
			inner := runner{Driver: r.Driver, pace: speculating, trying: true, fuel: r.Limits.Speculation}
			st := inner.run(arg)
			if r.blocked == nil {
				r.blocked = map[*node]bool{}
			}
			for _, frame := range st.Spine { // or each call in a lazy chain would run all those before it
				r.blocked[frame] = true
			}
			if st.Kind == StopFuel {
				return true
			}
		}
		arg = arg.Resolve()
		if arg.Kind == abstraction.Cons && !r.Op(arg).Name.IsDictionary() {
			// A record of unknowns is only an element, like the value in a map.
			return arg.Var == nil && len(arg.Args) > 0 && (arg.Sequence || slices.ContainsFunc(arg.Args, func(field *node) bool { return field.Resolve().IsValue() }))
		}
		return arg.Prepends || arg.Kind == abstraction.Free || r.HoldsProgram(arg) || abstraction.HoldsKeys(arg)
	})
}

// HoldsProgram reports whether a graph has known data with more structure than a list of texts.
func (d *Driver) HoldsProgram(root *node) bool {
	isTerm := func(n *node) bool {
		for n = n.Resolve(); n.Atom != nil && len(n.Args) > 0; n = n.Args[0] {
			if n.Kind == abstraction.Cons && !n.Sequence && !d.Op(n).Name.IsDictionary() {
				return true
			}
		}
		return false
	}
	return isTerm(root) || abstraction.Reaches(func(n *node) bool { return slices.ContainsFunc(n.Args, isTerm) }, root)
}

// unfoldWithoutTest unfolds a pointless call after all if it comes to a value or to arithmetic without
// a test, as the first insertion into a map does, or a power with a known exponent.
func (r *runner) unfoldWithoutTest(call *node, o *op) Stop {
	if r.Automatic {
		return Stop{Kind: StopOpaque}
	}
	start, result := r.checkpoint(), r.instantiateAt(call.At, o.Arms[0], call.Args, nil)
	inner := runner{Driver: r.Driver, pace: speculating, trying: true, fuel: min(r.fuel, r.Limits.Speculation)}
	r.fuel -= inner.fuel
	st := inner.run(result)
	r.fuel += max(0, inner.fuel)
	switch {
	case st.Kind != StopValue && (st.Kind != StopOpaque || !st.Focus().Arithmetic || r.Op(st.Focus()).order != 0):
		st = Stop{Kind: StopOpaque}
	case !r.proceeds(o):
		st = Stop{Kind: stopCall}
	default:
		r.unfolded++
		r.enters(o)
		return r.become(call, result)
	}
	r.undo(start)
	return st
}

// SelectsProgram reports whether a branch of a case is known data, as in "if c then yes else no".
func (d *Driver) SelectsProgram(frame *node) bool {
	o := d.Op(frame)
	return o.Rule == RuleCase && slices.ContainsFunc(o.Arms, func(a *arm) bool {
		x, ok := a.body.(*flat.Var)
		return ok && slices.Contains(o.captured, x.Local) && isProgram(frame.Args[1+slices.Index(o.captured, x.Local)])
	})
}
