package plain

import "slices"

// maxPeeled is the size of the largest start of a function that is copied into its callers.
const maxPeeled = 40

// forceInCallers is for a costly argument that a function needs only if a few tests succeed, as the
// specializer leaves it of a guard. The callers make those tests, and evaluate it where it is forced.
// So it is neither delayed nor computed without need.
func forceInCallers(p *Program) {
	p.analyse()
	delayed := map[*Var]bool{}
	for _, f := range p.Funcs {
		defs, uses := definitions(f.Body), countUses(f.Body)
		f.calls(func(t *Term) {
			for i, v := range t.Args {
				if def := defs[v]; def != nil && def.Op == Delay && uses[v] == 1 && def.Func.effect&(costly|chooses) != 0 {
					delayed[t.Func.Params[i]] = true
				}
			}
		})
	}
	starts := map[*Func]*Func{}
	for _, f := range p.Funcs {
		uses := countUses(f.Body)
		walkLocal(f.Body, func(t *Term) {
			if t.Op == Force {
				uses[t.Args[0]]--
			}
		})
		forces := func(t *Term) bool { return t.Op == Force && delayed[t.Args[0]] && uses[t.Args[0]] == 0 }
		var rests []**Term
		if contains(f.Body, forces) && findStart(&f.Body, forces, &rests) <= maxPeeled {
			for _, place := range rests {
				outline(f, place)
			}
			starts[f] = newCloner(nil, nil).function(f)
		}
	}
	p.order()
	for _, f := range p.Funcs {
		f.Body = rewrite(f.Body, func(t *Term) *Term {
			if start := starts[t.Func]; start != nil {
				return continued(newCloner(start.Params, t.Args).term(start.Body), t.Vars, t.Next)
			}
			return t
		})
	}
	p.order()
}

// findStart returns the size of the code that leads to the wanted terms, and adds the places of what can be called instead.
func findStart(place **Term, wanted func(*Term) bool, rests *[]**Term) int {
	t := *place
	if !contains(t, wanted) && !isWithin(t, tiny) && !jumpsOut(t) {
		*rests = append(*rests, place)
		return 2
	}
	n := 1
	if t.hasCode() {
		n += size(t.Func.Body)
	}
	t.branches(func(next **Term) { n += findStart(next, wanted, rests) })
	return n
}

// jumpsOut reports whether t jumps to a label that is neither within it nor one of own.
func jumpsOut(t *Term, own ...*Label) bool {
	return contains(t, func(t *Term) bool {
		own = append(own, t.Labels...)
		return t.Op == Jump && !slices.Contains(own, t.Label)
	})
}

// outline makes a function of the rest of f from a place on, which jumps to no label before it.
func outline(f *Func, place **Term) {
	free := freeVars(*place)
	rest := &Func{Span: f.Span, Name: f.Name, Params: freshVars(free), Results: freshVars(f.Results), Deep: f.Deep}
	rest.Body, *place = newCloner(free, rest.Params).term(*place), tailCall(rest, free)
}

// sinkDelays runs a suspension where it is forced, if nothing else uses it. No choice must come between,
// as each of its branches would compute the value again.
func sinkDelays(p *Program) {
	p.analyse()
	for _, f := range p.Funcs {
		uses := countUses(f.Body)
		f.Body = rewrite(f.Body, func(t *Term) *Term {
			if t.Op != Delay || uses[t.Vars[0]] != 1 {
				return t
			}
			var force *Term
			chosen := false
			walkLocal(t.Next, func(u *Term) {
				if u.Op == Force && u.Args[0] == t.Vars[0] {
					force = u
				}
				chosen = chosen || force == nil && u.effect()&chooses != 0
			})
			if force == nil || chosen && t.Func.effect&chooses == 0 {
				return t
			}
			*force = *continued(t.Func.Body, force.Vars, force.Next)
			return t.Next
		})
	}
}
