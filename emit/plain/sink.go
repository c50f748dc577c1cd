package plain

import "slices"

// sinkCalls moves a call that returns a list past the tests and the few steps after it that
// do not need its results. Lazy code has them in that order, as in mapAccumL and catMaybes. An
// element is then known before the call, so that [useBuffers] can make a loop.
func sinkCalls(p *Program) {
	p.analyse()
	for _, f := range p.Funcs {
		f.Body = rewriteLocal(f.Body, func(t *Term) *Term {
			if t.Op != Call || t.continues() || !slices.ContainsFunc(t.Vars, func(v *Var) bool { return v.Shape.kind == listKind }) {
				return t
			} else if f.recurs(t) {
				return sunk(t, 4)
			}
			return sunk(t, 1)
		})
	}
}

// sunk returns the code with the call moved down, and copied into the arms of switches that have at most so many.
func sunk(call *Term, maxArms int) *Term {
	t := call.Next
	switch {
	case slices.ContainsFunc(t.Args, func(v *Var) bool { return slices.Contains(call.Vars, v) }):
	case t.Op == Make || t.Op == Prim && t.isPure() || t.Op == Prefix:
		call.Next = t.Next
		t.Next = sunk(call, maxArms)
		return t
	case t.Op == Switch && len(t.Arms) <= maxArms:
		for i, a := range t.Arms {
			own := *call
			own.Args, own.Next = slices.Clone(call.Args), a.Body
			if i > 0 {
				own.Vars = freshVars(call.Vars)
				own.Next = newCloner(call.Vars, own.Vars).term(a.Body)
			}
			a.Body = sunk(&own, maxArms)
		}
		return t
	}
	return call
}
