package simplify

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
)

// A round depends, for one function, only on its rule, its usage and the functions that
// it reaches. If the last round gained nothing on any of those, this one would not
// either. Most of a large program settles so after a few rounds, and is then skipped.

// A settled function is one whose last rewriting gained nothing.
type settled struct {
	rule                    *flat.Func
	usage                   usage
	calledOnce, loopBreaker bool
	late                    bool
}

func (r *round) isSettled(fn *function) bool {
	s := r.settled[fn.in.Name]
	return fn.in.Body == nil || fn.in.Name.Module == dataModule ||
		s.rule == fn.in && s.calledOnce == fn.calledOnce && s.late == r.late && s.usage.equal(fn.usage)
}

// keepSettled marks the functions that reach only settled ones.
func (r *round) keepSettled() {
	stirred := make([]bool, len(r.graph.Components))
	for i, component := range r.graph.Components {
		stirred[i] = slices.ContainsFunc(component, func(f *flat.Func) bool {
			return !r.isSettled(r.funcs[f.Name]) ||
				slices.ContainsFunc(r.graph.Callees(f.Name), func(callee *flat.Func) bool { return stirred[r.graph.Component(callee.Name)] })
		})
		for _, f := range component {
			if fn := r.funcs[f.Name]; !stirred[i] && f.Body != nil {
				fn.kept, fn.loopBreaker = true, r.settled[f.Name].loopBreaker
			}
		}
	}
}

func (r *round) noteSettled() {
	clear(r.settled)
	for _, fn := range r.order {
		if fn.state == done && !fn.changed {
			r.settled[fn.in.Name] = settled{fn.out, fn.usage, fn.calledOnce, fn.loopBreaker, r.late}
		}
	}
}
