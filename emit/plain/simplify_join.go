package plain

import "slices"

// This file removes join points that are jumped to once, or that cost nothing to copy.

// isTrivial reports whether copying t costs nothing: it leaves at once, after at most one test.
func isTrivial(t *Term) bool {
	return isExit(t) || t.Op == Switch && !slices.ContainsFunc(t.Arms, func(a *Arm) bool { return a.Body.Op != Jump })
}

func (s *simplifier) join(t *Term) *Term {
	l := t.Labels[0]
	if len(t.Labels) == 1 && s.jumps[l] == 0 {
		s.changed = true
		return s.term(t.Next)
	}
	if len(t.Labels) > 1 || s.looping[l] {
		return s.keptJoin(t)
	}
	testsParam := l.Body.Op == Switch && slices.Contains(l.Params, l.Body.Args[0]) && s.hopeful[l]
	switch trivial := isExit(l.Body) || testsParam && isTrivial(l.Body); {
	case s.jumps[l] == 1:
		s.plans[l] = move
	case trivial && contains(l.Body, func(t *Term) bool { return t.Op == Jump && s.plans[t.Label] == move }):
		return s.keptJoin(t) // the body that moves in here must not be copied
	case trivial:
		s.plans[l] = duplicate
		walk(l.Body, func(t *Term) { s.jumps[t.Label] += 2 })
	case testsParam:
		return s.term(s.openArms(t))
	default:
		return s.keptJoin(t)
	}
	s.changed = true
	return s.term(t.Next)
}

func (s *simplifier) keptJoin(t *Term) *Term {
	t.Next = s.scoped(t.Next, nil)
	for _, l := range t.Labels {
		l.Body = s.scoped(l.Body, nil)
	}
	return t
}

// openArms makes a label of each arm of the switch that a label starts with. What is
// left is trivial, so a jump that knows the constructor goes straight to its arm.
func (s *simplifier) openArms(t *Term) *Term {
	l, outer := t.Labels[0], t
	for _, a := range l.Body.Arms {
		var passed []*Var
		for _, v := range slices.Concat(l.Params, a.Vars) {
			if mentions(a.Body, v) {
				passed = append(passed, v)
			}
		}
		own := &Label{Params: freshVars(passed)}
		renamed := map[*Var]*Var{}
		for i, v := range passed {
			renamed[v] = own.Params[i]
		}
		substitute(a.Body, renamed)
		own.Body, a.Body = a.Body, jump(own, passed...)
		s.jumps[own], outer = 2, join(outer, own)
	}
	return outer
}

func (s *simplifier) jump(t *Term) *Term {
	switch l := t.Label; s.plans[l] {
	case move:
		return s.replace(l.Params, t.Args, l.Body)
	case duplicate:
		return s.term(newCloner(l.Params, t.Args).term(l.Body))
	}
	return t
}
