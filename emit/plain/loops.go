package plain

import "slices"

// maxHostSize bounds a function into which others are moved without need, as Go is slow to compile a large one.
const maxHostSize = 2500

// makeLoops turns tail calls into jumps (Fluet and Weeks, "Contification Using Dominators", 2001).
// Go does not reuse a frame, so each cycle of tail calls must be within one function. One that is
// entered at several places gets a parameter that says where.
func makeLoops(p *Program) { contify(p, true) }

// makeJoins is makeLoops for the functions that are in no recursion, so that passes see more at once.
func makeJoins(p *Program) { contify(p, false) }

func contify(p *Program, loops bool) {
	p.analyse()
	tails, next := map[*Term]*Func{}, map[*Func][]*Func{}
	for _, f := range p.Funcs {
		markClosures(f, func(t *Term) {
			if t.Op == Call && (loops || t.Func.group == nil) && t.isTailCall() && !t.Func.Cached && !f.Cached && sameKinds(f.Results, t.Func.Results) && (f.effect^t.Func.effect)&chooses == 0 {
				tails[t], next[f] = f, append(next[f], t.Func)
			}
		})
	}
	sites, host, guests, sizes := p.callers(), map[*Func]*Func{}, map[*Func][]*Func{}, map[*Func]int{}
	var hosts []*Func
	for _, cycle := range slices.Backward(components(p.Funcs, func(f *Func) []*Func { return next[f] })) {
		var entries, owners []*Func
		var calls []*Term
		total := 0
		for _, f := range cycle {
			total += size(f.Body)
			for _, t := range sites[f] {
				if !slices.Contains(cycle, tails[t]) {
					calls = append(calls, t)
					entries, owners = withNew(entries, f), withNew(owners, host[tails[t]])
				}
			}
		}
		var h *Func
		switch {
		case len(owners) == 1 && owners[0] != nil && sizes[owners[0]]+total <= maxHostSize:
			h = owners[0]
		case len(entries) > 1:
			h = p.dispatcher(entries, calls, tails)
			hosts = append(hosts, h)
		case len(entries) == 1:
			h, hosts = entries[0], append(hosts, entries[0])
		default:
			h, hosts = cycle[0], append(hosts, cycle[0])
		}
		for _, f := range cycle {
			host[f] = h
		}
		guests[h], sizes[h] = append(guests[h], cycle...), sizes[h]+total
	}
	for _, h := range hosts {
		absorb(h, guests[h], tails)
	}
	p.order()
}

func sameKinds(a, b []*Var) bool {
	return slices.EqualFunc(a, b, func(v, w *Var) bool { return v.Lazy == w.Lazy && v.Buffer == w.Buffer })
}

func withNew[T comparable](set []T, x T) []T {
	if slices.Contains(set, x) {
		return set
	}
	return append(set, x)
}

// dispatcher returns a function that goes on with one of the entries, and makes the calls go through it.
func (p *Program) dispatcher(entries []*Func, calls []*Term, tails map[*Term]*Func) *Func {
	first := entries[0]
	d := &Func{Span: first.Span, Name: first.Name, Params: vars(newVar("start", p.Int)), Results: freshVars(first.Results)}
	d.Body = &Term{Op: Switch, Args: slices.Clone(d.Params)}
	// Entries share the parameters whose values flow together anyway.
	places := map[*Func][]int{}
	for i, f := range entries {
		call := &Term{Op: Call, Func: f, Vars: freshVars(f.Results)}
		for _, v := range f.Params {
			j := slices.IndexFunc(d.Params[1:], func(w *Var) bool {
				return w.flow() == v.flow() && sameKinds(vars(v), vars(w)) && !slices.Contains(call.Args, w)
			}) + 1
			if j == 0 {
				j, d.Params = len(d.Params), append(d.Params, v.fresh())
				d.Params[j].class = v.class
			}
			call.Args, places[f] = append(call.Args, d.Params[j]), append(places[f], j)
		}
		call.Next, tails[call] = &Term{Op: Return, Args: slices.Clone(call.Vars)}, d
		d.Body.Arms = append(d.Body.Arms, &Arm{Cases: vars(p.number(i)), Body: call})
	}
	d.Body.Arms[len(entries)-1].Cases = nil
	for _, t := range calls {
		args := vars(p.number(slices.Index(entries, t.Func)))
		for _, v := range d.Params[1:] {
			args = append(args, undefinedOf(v.Shape))
		}
		for i, j := range places[t.Func] {
			args[j] = t.Args[i]
		}
		t.Func, t.Args = d, args
	}
	return d
}

// absorb makes labels of the guests of a function, which may be its own guest.
func absorb(h *Func, guests []*Func, tails map[*Term]*Func) {
	labelOf := map[*Func]*Label{}
	var labels []*Label
	for _, f := range guests {
		labelOf[f] = &Label{Span: f.Span, Name: f.Name, Params: f.Params, Body: f.Body}
		labels = append(labels, labelOf[f])
	}
	if own := labelOf[h]; own != nil {
		h.Params = freshVars(h.Params)
		h.Body = jump(own, slices.Clone(h.Params)...)
	}
	h.Body = join(h.Body, labels...)
	walkLocal(h.Body, func(t *Term) {
		if tails[t] != nil && labelOf[t.Func] != nil {
			*t = Term{Span: t.Span, Op: Jump, Label: labelOf[t.Func], Args: t.Args}
		}
	})
}

// nestJoins gives each label the smallest scope, and leaves several in one join only if they
// form a loop with several entries. Then it drops the parameters that always get the same value.
func nestJoins(p *Program) {
	for _, f := range p.Funcs {
		f.Body = rewrite(f.Body, func(t *Term) *Term {
			if t.Op == Join {
				return nest(t.Next, t.Labels)
			}
			return t
		})
		dropInvariants(f)
	}
}

func targets(t *Term) (labels []*Label) {
	walkLocal(t, func(t *Term) {
		if t.Op == Jump {
			labels = append(labels, t.Label)
		}
	})
	return labels
}

func nest(next *Term, labels []*Label) *Term {
	for _, group := range slices.Backward(components(labels, func(l *Label) []*Label { return targets(l.Body) })) {
		jumps := slices.DeleteFunc(targets(next), func(l *Label) bool { return !slices.Contains(group, l) })
		if len(jumps) == 0 {
			continue
		}
		if header := jumps[0]; len(group) > 1 && !slices.ContainsFunc(jumps, func(l *Label) bool { return l != header }) {
			header.Body = nest(header.Body, slices.DeleteFunc(group, func(l *Label) bool { return l == header }))
			group = []*Label{header}
		}
		sink(&next, group, len(jumps), false)
	}
	return next
}

// sink puts a join around the last term that leads to all jumps to its labels, but not into a loop. It returns
// the number of jumps after a place, or -1 once the join is made.
func sink(place **Term, labels []*Label, total int, inLoop bool) (n int) {
	t := *place
	if t.Op == Jump && slices.Contains(labels, t.Label) {
		n = 1
	}
	loops := t.Op == Join && !inLoop && t.loops()
	t.branches(func(next **Term) {
		if n >= 0 {
			if found := sink(next, labels, total, inLoop || loops && next != &t.Next); found < 0 {
				n = -1
			} else {
				n += found
			}
		}
	})
	if n == total && !inLoop {
		*place, n = join(t, labels...), -1
	}
	return n
}

// dropInvariants replaces each parameter of a label that always has the value of one variable in scope.
func dropInvariants(f *Func) {
	var jumps []*Term
	// value has nil for a parameter that has got nothing yet, and itself for one that varies.
	value, visible := map[*Var]*Var{}, map[*Var]func(*Var) bool{}
	var scope func(t *Term)
	bound := map[*Var]*Term{}
	first, last, count := map[*Term]int{}, map[*Term]int{}, 0
	scope = func(t *Term) {
		count++
		first[t] = count
		for _, v := range t.Vars {
			bound[v] = t.Next
		}
		for _, a := range t.Arms {
			for _, v := range a.Vars {
				bound[v] = a.Body
			}
		}
		for _, l := range t.Labels {
			for _, v := range l.Params {
				bound[v] = l.Body
				visible[v] = func(w *Var) bool { return bound[w] == nil || first[bound[w]] <= first[t] && first[t] <= last[bound[w]] }
			}
		}
		if t.Op == Jump {
			jumps = append(jumps, t)
		}
		if t.hasCode() {
			scope(t.Func.Body)
		}
		t.branches(func(next **Term) { scope(*next) })
		last[t] = count
	}
	scope(f.Body)
	for changed := true; changed; {
		changed = false
		for _, t := range jumps {
			for i, param := range t.Label.Params {
				v := t.Args[i]
				if visible[v] != nil {
					v = value[v]
				}
				switch old := value[param]; {
				case v == nil || old == param || old != nil && same(old, v):
				case old == nil && visible[param](v) && !param.Buffer:
					value[param], changed = v, true
				default:
					value[param], changed = param, true
				}
			}
		}
	}
	substitute(f.Body, value)
}
