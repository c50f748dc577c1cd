package plain

// A function that may choose is written in continuation-passing style. It takes a Go function k,
// calls it with each of its values in the order of depth-first search, and returns as soon as k
// returns anything but a failure. So a choice is its left side and then, if that has failed, its
// right side. A suspension that chooses keeps its value while k runs, which is call-time choice.

// continues reports whether what follows a statement is a continuation.
func (t *Term) continues() bool { return t.Op.isStatement() && t.effect()&chooses != 0 }

// markClosures finds the labels that a jump cannot reach by goto, as it is within a continuation or
// the left side of a choice. It visits the terms that are within neither.
func markClosures(f *Func, visit func(*Term)) {
	levels := map[*Label]int{}
	var direct []*Term
	changed := true
	var follow func(t *Term, level int)
	follow = func(t *Term, level int) {
		if level == 0 {
			direct = append(direct, t)
		}
		if t.Op == Jump && levels[t.Label] != level && !t.Label.closure {
			t.Label.closure, changed = true, true
		}
		closures := false
		for _, l := range t.Labels {
			levels[l], closures = level, closures || l.closure
		}
		if t.continues() {
			level++
		}
		if t.Next != nil {
			follow(t.Next, level)
		}
		for i, a := range t.Arms {
			if t.Op == Choice && i == 0 {
				follow(a.Body, level+1)
			} else {
				follow(a.Body, level)
			}
		}
		for _, l := range t.Labels {
			if l.closure = closures || l.closure; l.closure {
				follow(l.Body, level+1)
			} else {
				follow(l.Body, level)
			}
		}
	}
	walkLocal(f.Body, func(t *Term) {
		for _, l := range t.Labels {
			l.closure = false
		}
	})
	for changed {
		changed, direct = false, nil
		follow(f.Body, 0)
	}
	for _, t := range direct {
		visit(t)
	}
}
