package plain

import "slices"

// guard makes metered recursions spend fuel, and lets a context or a full memory stop the others.
func guard(p *Program) {
	p.analyse()
	metered, allocates := map[*Func]bool{}, map[*Func]bool{}
	for _, group := range p.order() {
		some := slices.ContainsFunc(group, func(f *Func) bool {
			return contains(f.Body, func(t *Term) bool {
				return t.hasCode() || t.Op == Append || t.Op == Push || t.Op == PushAll || t.Op == Make && t.Vars[0].Shape.isRecursive() ||
					t.Op == Force || t.Op == Apply || t.Op == Call && allocates[t.Func]
			})
		})
		for _, f := range group {
			allocates[f] = some
		}
	}
	before := func(f *Func, op Op) { f.Body = &Term{Span: f.Span, Op: op, Next: f.Body} }
	for _, f := range p.Funcs {
		defs, uses := definitions(f.Body), countUses(f.Body)
		// In a chain of extensions, each list is paid for where it comes in.
		isLink := func(v *Var, user *Term) bool {
			def := defs[v]
			return def != nil && def.isExtension() && def.Metered && !def.Linked && uses[v] == 1 && def.leadsStraightTo(user)
		}
		f.Body = rewrite(f.Body, func(t *Term) *Term {
			switch {
			case t.Op == Call:
				metered[t.Func] = metered[t.Func] || t.Metered
			case t.Op == Lambda && t.Metered:
				before(t.Func, Spend)
			case t.Op == Lambda && p.polls:
				before(t.Func, Poll)
			case !t.Metered:
			case t.Op == Length || t.Op == Drop: // whether it walks the list is known later
				t.Metered = !isFresh(defs[t.Args[0]]) && t.Args[len(t.Args)-1].Const == variable
			case t.Op == Reverse:
				return spending(t.Args[0], t)
			case t.Op == PushAll:
				return spending(t.Args[1], t)
			case t.isExtension():
				first := t
				if !t.Linked && !t.Args[1].Lazy && !isLink(t.Args[1], t) {
					if first = spending(t.Args[1], t); first != t {
						first.Partial = true
					}
				}
				if t.Op == Append && !isLink(t.Args[0], t) {
					first = spending(t.Args[0], first)
				}
				return first
			}
			return t
		})
	}
	for _, group := range p.order() {
		if group[0].group == nil {
			continue
		}
		spends := slices.ContainsFunc(group, func(f *Func) bool { return metered[f] }) && !isShort(group)
		mayFillMemory := p.guards && allocates[group[0]] && recursionEffect(group)&unbounded != 0
		for _, f := range loopHeads(group) {
			if spends {
				before(f, Spend)
			}
			if p.polls || mayFillMemory && !spends {
				before(f, Poll)
			}
		}
	}
}

// leadsStraightTo reports whether a later term runs at most once for each time that t does.
func (t *Term) leadsStraightTo(later *Term) bool {
	for ; t != later && t.Op.isStatement() && !t.continues(); t = t.Next {
	}
	return t == later
}

// spending returns next after the payment for a copy of a list.
func spending(list *Var, next *Term) *Term {
	if list.Const != variable {
		return next
	}
	return &Term{Span: next.Span, Op: Spend, Args: vars(list), Next: next}
}

// loopHeads returns members of a recursion of which each cycle passes one.
func loopHeads(group []*Func) []*Func {
	return cycleHeads(group[0], func(f *Func) (next []*Func) {
		f.calls(func(t *Term) {
			if f.recurs(t) {
				next = append(next, t.Func)
			}
		})
		return next
	})
}

// cycleHeads returns nodes of a graph of which each cycle that start reaches passes one.
func cycleHeads[T comparable](start T, successors func(T) []T) (heads []T) {
	seen, open := map[T]bool{}, map[T]bool{}
	var visit func(T)
	visit = func(n T) {
		if open[n] {
			heads = withNew(heads, n)
		}
		if seen[n] {
			return
		}
		seen[n], open[n] = true, true
		for _, next := range successors(n) {
			visit(next)
		}
		open[n] = false
	}
	visit(start)
	return heads
}
