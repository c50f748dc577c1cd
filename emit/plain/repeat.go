package plain

import "slices"

// markRepeated finds the terms and functions that may run many times in one call from Go. What
// runs once may walk or copy a whole list, as the machine walks the arguments once too. With
// linearOnce, a recursion that visits each part of its data once counts as running once.
// The program must have been analysed, and must have no loops yet.
func (p *Program) markRepeated(linearOnce bool) {
	groups := p.order()
	for _, f := range p.Funcs {
		f.Repeated = false
	}
	for _, group := range slices.Backward(groups) {
		always := slices.ContainsFunc(group, func(f *Func) bool { return f.Repeated && !f.Cached })
		once := group[0].group == nil || linearOnce && recursionEffect(group)&unbounded == 0
		cycles := map[*Term]bool{}
		branching := false
		for _, f := range group {
			c := &cycleSearch{f: f, on: cycles, after: map[*Label]int{}}
			branching = !once && c.calls(f.Body) > 1 || branching
			c.follow(f.Body, false, map[*Label]bool{})
		}
		for _, f := range group {
			f.Repeated = always
			var mark func(t *Term, inherited bool)
			mark = func(t *Term, inherited bool) {
				walkLocal(t, func(t *Term) {
					t.Repeated = inherited || !once && cycles[t]
					if t.hasCode() {
						mark(t.Func.Body, t.Repeated || t.Op == Lambda || t.Func.effect&chooses != 0)
					} else if t.Op == Call && !f.recurs(t) {
						t.Func.Repeated = t.Func.Repeated || t.Repeated
					}
				})
			}
			mark(f.Body, always || branching || f.effect&chooses != 0)
		}
	}
}

// A cycleSearch finds the terms of a function that are on a path with a recursive call.
type cycleSearch struct {
	f     *Func
	on    map[*Term]bool
	after map[*Label]int
}

// own returns how often t itself may recur. A function value may be applied any number of times.
func (c *cycleSearch) own(t *Term) int {
	switch {
	case c.f.recurs(t):
		return 1
	case t.Op == Lambda:
		return 2 * c.calls(t.Func.Body)
	case t.hasCode():
		return c.calls(t.Func.Body)
	}
	return 0
}

// calls returns the most recursive calls on a path from t, and marks the terms before one.
func (c *cycleSearch) calls(t *Term) (n int) {
	for _, l := range t.Labels {
		c.after[l] = c.calls(l.Body)
	}
	for _, a := range t.Arms {
		n = max(n, c.calls(a.Body))
	}
	if t.Next != nil {
		n = c.calls(t.Next)
	}
	n += c.own(t) + c.after[t.Label]
	c.on[t] = n > 0
	return n
}

// follow marks the terms after a recursive call.
func (c *cycleSearch) follow(t *Term, recurred bool, labels map[*Label]bool) {
	c.on[t] = c.on[t] || recurred
	recurred = recurred || c.f.recurs(t) || t.hasCode() && c.on[t.Func.Body]
	if t.Op == Jump {
		labels[t.Label] = labels[t.Label] || recurred
	}
	if t.Next != nil {
		c.follow(t.Next, recurred, labels)
	}
	for _, a := range t.Arms {
		c.follow(a.Body, recurred, labels)
	}
	for _, l := range t.Labels {
		c.follow(l.Body, labels[l], labels)
	}
}
