package plain

import "slices"

// buildFrontsFirst is for the result of a recursion that is passed on as the rest of another list. If
// the callee only puts elements before it, "g x rest" is "g x [] ++ rest", and "g x []" can come
// before the recursion. [findTailParams] does the same where a whole result is known to be needed.
func buildFrontsFirst(p *Program) {
	p.analyse()
	for _, f := range p.Funcs {
		f.Body = rewriteLocal(f.Body, func(recursion *Term) *Term {
			if !f.recurs(recursion) {
				return recursion
			}
			first, later := recursion, slices.Clone(recursion.Vars)
			isLater := func(v *Var) bool { return slices.Contains(later, v) }
			for t := recursion.Next; t.Op.isStatement(); later, t = append(later, t.Vars...), t.Next {
				i := slices.IndexFunc(t.Args, isLater)
				if i < 0 || t.Op != Call || f.recurs(t) || !t.isPure() || slices.ContainsFunc(t.Args[i+1:], isLater) || !t.Func.onlyPrepends(i) {
					continue
				}
				front, rest := *t, t.Args[i]
				front.Args, front.Vars, front.Next = slices.Clone(t.Args), freshVars(t.Vars), first
				front.Args[i], first = tagged(rest.Shape, nilTag), &front
				*t = *let(t.Span, t.Vars[0], Append, vars(front.Vars[0], rest), t.Next)
			}
			return first
		})
	}
}

// onlyPrepends reports whether the result of f is an evaluated list that ends in a parameter, which has no other use.
func (f *Func) onlyPrepends(i int) bool {
	var endsIn func(t *Term, rest *Var) bool
	endsIn = func(t *Term, rest *Var) bool {
		at := slices.Index(t.Args, rest)
		switch {
		case t.Op == Return:
			return at == 0
		case t.Op == Switch:
			return at < 0 && !slices.ContainsFunc(t.Arms, func(a *Arm) bool { return !endsIn(a.Body, rest) })
		case !t.Op.isStatement() || t.hasCode():
			return false
		case at < 0:
			return endsIn(t.Next, rest)
		case slices.Contains(t.Args[at+1:], rest) || mentions(t.Next, rest):
			return false
		}
		passes := t.Op == Call && t.Func == f && at == i && rest == f.Params[i]
		return (passes || t.isExtension() && at == 1) && endsIn(t.Next, t.Vars[0])
	}
	rest := f.Params[i]
	return len(f.Results) == 1 && rest.Shape.kind == listKind && f.Results[0].Shape == rest.Shape && !rest.Lazy && !f.Results[0].Lazy && !f.Results[0].flow().tail().lazy && endsIn(f.Body, rest)
}
