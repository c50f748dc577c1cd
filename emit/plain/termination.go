package plain

import "slices"

// recursionEffect returns the effects that a group of functions has by calling itself.
func recursionEffect(group []*Func) Effect {
	switch {
	case group[0].group == nil && len(loopLabels(group[0].Body)) > 0:
		return costly | unbounded
	case group[0].group == nil:
		return 0
	case slices.ContainsFunc(group, func(f *Func) bool { return f.Cached }):
		return costly | unbounded | endless | fails
	case !hasBaseCase(group):
		return costly | unbounded | endless
	case !isShort(group) && !isLinear(group):
		return costly | unbounded
	default:
		return costly
	}
}

// hasBaseCase reports whether a recursion could end if nothing in it were delayed.
func hasBaseCase(group []*Func) bool {
	return slices.ContainsFunc(group, func(f *Func) bool {
		labels := map[*Label]bool{}
		var ends func(*Term) bool
		ends = func(t *Term) (some bool) {
			switch {
			case f.recurs(t) || t.Op == Delay && !ends(t.Func.Body):
				return false
			case t.Op == Join:
				for _, l := range t.Labels {
					labels[l] = ends(l.Body)
				}
				return ends(t.Next)
			case t.Op == Jump:
				return labels[t.Label]
			}
			t.branches(func(next **Term) { some = some || ends(*next) })
			return some || t.Op == Return || t.Op.aborts()
		}
		return ends(f.Body)
	})
}

// isShort reports whether a recursion ends after a few steps: it is one function, which calls itself
// once on a path, with a number that has shrunk.
func isShort(group []*Func) bool {
	f, d := group[0], newDescent(group)
	if len(group) > 1 || (&cycleSearch{f: f, on: map[*Term]bool{}, after: map[*Label]int{}}).calls(f.Body) > 1 {
		return false
	}
	defs := definitions(f.Body)
	for i, param := range f.Params {
		if param.Shape.kind == intKind && !contains(f.Body, func(t *Term) bool {
			if !f.recurs(t) {
				return false
			}
			def := defs[t.Args[i]]
			return def == nil || !def.Shrinks || d.original(def.Args[0]) != param
		}) {
			return true
		}
	}
	return false
}

// isLinear reports whether a recursion is structural, and so ends on finite data, and visits no
// part of that data twice. A parameter of each function, its measure, must shrink on each cycle.
func isLinear(group []*Func) bool {
	d := newDescent(group)
	for i, param := range group[0].Params {
		if !param.Shape.hasParts() {
			continue
		}
		measures := d.measures(group, i)
		if measures != nil && !slices.ContainsFunc(group, func(f *Func) bool { return d.repeats(f, measures) }) {
			return true
		}
	}
	return false
}

// measures returns the position of each function's measure, given that of the first, or nil.
func (d descent) measures(group []*Func, first int) map[*Func]int {
	measures, level := map[*Func]int{group[0]: first}, map[*Func][]*Func{}
	ok := true
	for work := []*Func{group[0]}; len(work) > 0; work = work[1:] {
		f := work[0]
		measure := f.Params[measures[f]]
		f.calls(func(t *Term) {
			if !ok || !f.recurs(t) {
				return
			}
			i, known := measures[t.Func]
			if !known {
				i = slices.IndexFunc(t.Args, func(v *Var) bool { return v.Shape == measure.Shape && d.isPart(v, measure) })
				if i < 0 {
					i = slices.IndexFunc(t.Args, func(v *Var) bool { return v.Shape.hasParts() && d.isPart(v, measure) })
				}
				measures[t.Func], work = i, append(work, t.Func)
			}
			if ok = i >= 0 && (t.Args[i].Const == bare || d.isPart(t.Args[i], measure)); ok && !d.isSmaller(t.Args[i], measure) {
				level[f] = append(level[f], t.Func)
			}
		})
		if !ok {
			return nil
		}
	}
	for _, cycle := range components(group, func(f *Func) []*Func { return level[f] }) {
		if len(cycle) > 1 || slices.Contains(level[cycle[0]], cycle[0]) {
			return nil
		}
	}
	return measures
}

// A visit is what a path through a function has done so far.
type visit struct {
	// recurred has the measures of its recursive calls, and walked its other loops.
	recurred []*Var
	walked   []*Term
}

// walksAgain reports whether a loop walks data that a recursive call gets as its measure, or that lasts.
func (d descent) walksAgain(loop *Term, measure *Var, isLasting func(*Var) bool) bool {
	for i, v := range loop.Args {
		leaves := loop.Op == Call && loop.Func.rest != nil && loop.Func.rest.param == i && d.isLeftBy(measure, loop)
		if (loop.Op != Append || i == 0) && (isLasting(v) || d.overlap(v, measure) && !leaves) {
			return true
		}
	}
	return false
}

// repeats reports whether a path through f hands some data to two recursive calls, or has a
// recursive call and also a loop over data that the next round may walk again.
func (d descent) repeats(f *Func, measures map[*Func]int) (found bool) {
	// lasting has the variables that hold data of the other parameters, or of a recursive result.
	lasting := map[*Var]bool{}
	for i, v := range f.Params {
		lasting[v] = i != measures[f] && v.Shape.hasParts()
	}
	isLasting := func(v *Var) bool { return lasting[v] && v.Shape.hasParts() }
	labels := map[*Label]visit{}
	var follow func(*Term, visit) visit
	follow = func(t *Term, v visit) visit {
		switch {
		case f.recurs(t):
			measure := t.Args[measures[t.Func]]
			found = found || slices.ContainsFunc(v.recurred, func(other *Var) bool { return d.overlap(other, measure) })
			v.recurred = append(slices.Clip(v.recurred), measure)
		case t.Op != Force && t.effect()&costly != 0:
			v.walked = append(slices.Clip(v.walked), t)
		case t.hasCode():
			v = follow(t.Func.Body, v)
		}
		inherits := f.recurs(t) || slices.ContainsFunc(t.Args, isLasting) ||
			t.hasCode() && contains(t.Func.Body, func(u *Term) bool { return f.recurs(u) || slices.ContainsFunc(u.Args, isLasting) })
		t.binders(func(x *Var) { lasting[x] = lasting[x] || inherits })
		if t.Op == Jump {
			labels[t.Label] = labels[t.Label].or(v)
			for i, x := range t.Args {
				lasting[t.Label.Params[i]] = lasting[t.Label.Params[i]] || lasting[x]
			}
		}
		if t.Op.isStatement() {
			return follow(t.Next, v)
		}
		found = found || slices.ContainsFunc(v.recurred, func(measure *Var) bool {
			return slices.ContainsFunc(v.walked, func(loop *Term) bool { return d.walksAgain(loop, measure, isLasting) })
		})
		all := v
		if t.Op == Join {
			all = follow(t.Next, v)
		}
		for _, a := range t.Arms {
			all = all.or(follow(a.Body, v))
		}
		for _, l := range t.Labels {
			all = all.or(follow(l.Body, labels[l]))
		}
		return all
	}
	follow(f.Body, visit{})
	return found
}

func (v visit) or(other visit) visit {
	return visit{union(v.recurred, other.recurred), union(v.walked, other.walked)}
}

func union[T comparable](a, b []T) []T {
	for _, x := range b {
		a = withNew(slices.Clip(a), x)
	}
	return a
}
