package plain

import "slices"

// evaluateEarly runs the code of suspensions where they are made, and so decides which
// variables and fields are lazy.
//
// That is safe for code which is total: it has one value, and takes a few steps, or runs only
// once and takes time linear in its operands. FlatCurry's [analysis.Effects] cannot know that,
// as it cannot assume that the arguments from Go are finite, ground and evaluated.
//
// In a program that speculates, other code is run early too if its value seems to be wanted
// (Ennals and Peyton Jones, "Optimistic Evaluation", 2003). It is metered, and a failure or an
// error in it is a Retry, after which the call runs again without speculation.
//
// A choice is never made early, nor is a value that evidently has no end.
func evaluateEarly(p *Program) {
	p.analyse()
	p.markRepeated(true)
	wanted, lazy := wantedDelays(p), map[*Term]bool{}
	forbidden := chooses | endless
	if !p.speculates {
		forbidden |= fails | unbounded
	} else if p.Entry.effect&chooses != 0 { // in a search, failure is common
		forbidden |= fails
	}
	p.terms(func(_ *Func, t *Term) {
		if t.Op == Delay {
			lazy[t] = !mayReturn(t.Func.Body, 0) || !wanted[t] && t.Repeated && !isSmall(t.Func.Body)
		}
	})
	p.classify()
	p.propagate(p.order(), func(t *Term, e Effect) bool {
		risky := !e.isTotal() || e&costly != 0 && t.Repeated
		lazy[t] = lazy[t] || e&forbidden != 0 || risky && !p.speculates || (risky || e&foreign != 0) && !wanted[t]
		return lazy[t]
	})
	p.settled = true

	n, s := normalizers{}, &speculation{Program: p, lazy: lazy, sites: p.callers(), marked: map[markKey]bool{}}
	p.terms(func(_ *Func, t *Term) {
		if t.Op == Normalize && t.Args[0].flow().holds((*class).hasLazyField) {
			t.Op, t.Func = Call, n.of(t.Args[0].flow(), t)
		}
	})
	for _, f := range p.Funcs {
		walk(f.Body, func(t *Term) {
			if t.Op == Delay && !lazy[t] {
				e := t.Func.effect
				s.mark(f, t.Func, e&unbounded != 0 || e&costly != 0 && t.Repeated, true)
			}
		})
	}
	for _, f := range p.Funcs {
		f.Body = rewrite(f.Body, func(t *Term) *Term {
			switch {
			case t.Op == Normalize:
				return t.Next
			case t.Op == Force && !t.Args[0].Lazy:
				return copied(t.Vars, t.Args, t.Next)
			case t.Op == Delay && !lazy[t]:
				return continued(t.Func.Body, t.Vars, t.Next)
			}
			return t
		})
	}
}

// mayReturn reports whether t is more than a failure or an error, as a default argument often is.
func mayReturn(t *Term, depth int) (some bool) {
	const maxDepth = 3
	if t.Op == Call && t.Func.group == nil && depth < maxDepth && !mayReturn(t.Func.Body, depth+1) {
		return false
	}
	t.branches(func(next **Term) { some = some || mayReturn(*next, depth) })
	return some || t.Op == Return
}

// isSmall reports whether to run t takes about as long as to delay it.
func isSmall(t *Term) bool {
	budget := 400
	var exceeds func(*Term) bool
	exceeds = func(t *Term) bool {
		budget--
		return budget < 0 || t.Op == Call && contains(t.Func.Body, exceeds)
	}
	return !contains(t, exceeds)
}

// wantedDelays returns the suspensions that are worth running early even if that is costly:
// those that may go into a constructor, whose field would otherwise be lazy for all; those that
// are used on every path; and accumulators, which would otherwise make chains.
func wantedDelays(p *Program) map[*Term]bool {
	stored, sources := map[*Var]bool{}, map[*Var][]*Var{}
	var store func(*Var)
	store = func(v *Var) {
		if !stored[v] {
			stored[v] = true
			for _, from := range sources[v] {
				store(from)
			}
		}
	}
	p.terms(func(f *Func, t *Term) {
		t.transfers(f, func(from, to *Var) { sources[to] = append(sources[to], from) })
	})
	for _, f := range p.Funcs {
		// A parameter that changes from round to round would be boxed in each.
		f.calls(func(t *Term) {
			for i, v := range t.Args {
				if t.Func == f && v != f.Params[i] && f.Params[i].Shape.kind == listKind {
					store(f.Params[i])
				}
			}
		})
		// One lazy field of a record that is made once costs little.
		inRecord := map[*Var]bool{}
		walkLocal(f.Body, func(t *Term) {
			for _, v := range t.Args {
				inRecord[v] = t.Op == Make && f.group == nil && !t.Repeated && t.Vars[0].Shape.kind == dataKind && !t.Vars[0].Shape.isRecursive()
			}
		})
		walk(f.Body, func(t *Term) {
			if t.Op == Delay && t.Field && !inRecord[t.Vars[0]] {
				for _, v := range append(surelyForced(t.Func.Body), t.Vars[0]) {
					store(v)
				}
			}
		})
	}
	u := newUsage(p)
	wanted := map[*Term]bool{}
	for _, f := range p.Funcs {
		passedOn := map[*Var]bool{}
		f.calls(func(t *Term) {
			for _, v := range t.Args {
				passedOn[v] = passedOn[v] || f.recurs(t)
			}
		})
		walk(f.Body, func(t *Term) {
			if t.Op == Delay {
				v := t.Vars[0]
				wanted[t] = stored[v] || !t.Field && u.uses(t.Next, v) || passedOn[v] && !contains(t.Func.Body, f.recurs)
			}
		})
	}
	return wanted
}

// surelyForced returns the variables that t forces before it branches.
func surelyForced(t *Term) (forced []*Var) {
	for ; t.Op.isStatement(); t = t.Next {
		if t.Op == Force {
			forced = append(forced, t.Args[0])
		}
	}
	return forced
}

// A usage guesses which variables are used on every path that returns. It is no demand
// analysis: it counts a field as used, and ignores the order of effects. It only says what pays.
type usage struct {
	unused map[*Var]bool
	// delays has the answer for the variable of each Delay, within one round.
	delays map[*Term]bool
	labels map[labelUse]bool
}

type labelUse struct {
	*Label
	v *Var
}

func newUsage(p *Program) *usage {
	u := &usage{unused: map[*Var]bool{}}
	for _, group := range p.order() {
		for changed := true; changed; {
			changed, u.delays, u.labels = false, map[*Term]bool{}, map[labelUse]bool{}
			for _, f := range group {
				for _, v := range f.Params {
					if !u.unused[v] && !u.uses(f.Body, v) {
						u.unused[v], changed = true, f.group != nil
					}
				}
			}
		}
	}
	return u
}

func (u *usage) uses(t *Term, v *Var) bool {
	for ; t.Op.isStatement(); t = t.Next {
		for i, arg := range t.Args {
			if arg == v && (t.Op != Call || !u.unused[t.Func.Params[i]]) {
				return true
			}
		}
		if t.Op == Delay && u.uses(t.Func.Body, v) && u.isUsed(t) {
			return true
		}
	}
	switch t.Op {
	case Return:
		return false
	case Jump:
		key := labelUse{t.Label, v}
		if _, known := u.labels[key]; !known {
			u.labels[key] = u.uses(t.Label.Body, v)
		}
		return u.labels[key]
	case Join:
		return u.uses(t.Next, v)
	default:
		return !slices.ContainsFunc(t.Arms, func(a *Arm) bool { return !u.uses(a.Body, v) })
	}
}

func (u *usage) isUsed(delay *Term) bool {
	used, known := u.delays[delay]
	if !known {
		used = delay.Field || u.uses(delay.Next, delay.Vars[0])
		u.delays[delay] = used
	}
	return used
}

// A speculation marks the code that may run without need. A function is not copied for that, so
// it is metered for its other callers too, which may cost time but changes no outcome.
type speculation struct {
	*Program
	lazy       map[*Term]bool
	sites      map[*Func][]*Term
	marked     map[markKey]bool
	allMetered bool
}

type markKey struct {
	code             *Func
	metered, retries bool
}

// mark meters code within the function host, or turns its failures and errors into retries, or both.
func (s *speculation) mark(host, code *Func, metered, retries bool) {
	if s.marked[markKey{code, metered, retries}] {
		return
	}
	s.marked[markKey{code, metered, retries}] = true
	walkLocal(code.Body, func(t *Term) {
		switch t.Op {
		case Fail, Raise:
			if retries {
				t.Op, t.Args = Retry, nil
			}
		case Call:
			// A function that has other callers keeps its errors. Within a recursion that would cost the tail calls.
			inside := host.recurs(t) || len(s.sites[t.Func]) == 1
			t.Metered, t.Speculative = t.Metered || metered && t.Func.group != nil, t.Speculative || retries && !inside && t.effect()&fails != 0
			s.mark(t.Func, t.Func, metered, retries && inside)
		case Append:
			t.Metered = t.Metered || metered && t.Args[0].Const == variable
		case Delay:
			if !s.lazy[t] {
				s.mark(host, t.Func, metered, retries)
			}
		case Force, Apply, Foreign:
			t.Speculative = t.Speculative || retries && t.effect()&fails != 0
			if metered && t.Op != Foreign && t.effect()&costly != 0 {
				s.meterAll()
			}
		}
	})
}

// meterAll is for speculative code that calls what it is given.
func (s *speculation) meterAll() {
	if !s.allMetered {
		s.allMetered = true
		s.terms(func(_ *Func, t *Term) { t.Metered = t.Metered || t.Op == Call && t.Func.group != nil || t.Op == Lambda })
	}
}

// normalizers has the function that forces all parts of a value, for each class with a lazy part.
type normalizers map[*class]*Func

func (n normalizers) of(c *class, site *Term) *Func {
	if n[c] != nil {
		return n[c]
	}
	f := &Func{Span: site.Span, Name: "normalize", Params: vars(newVar("", c.shape))}
	n[c], f.Body = f, &Term{Op: Switch, Args: slices.Clone(f.Params)}
	f.group = f
	for tag := range c.shape.variants() {
		a := pattern(c.shape, tag)
		a.Body = &Term{Op: Return}
		for i, v := range slices.Backward(a.Vars) {
			value := v
			if v.Lazy = c.slot(tag, i).lazy; v.Lazy {
				value, v.pending = newVar(v.Name, v.Shape), c.slot(tag, i).effect
			}
			if part := c.part(tag, i); part.holds((*class).hasLazyField) {
				a.Body = &Term{Op: Call, Func: n.of(part, site), Args: vars(value), Next: a.Body}
			}
			if v.Lazy {
				a.Body = let(site.Span, value, Force, vars(v), a.Body)
			}
		}
		f.Body.Arms = append(f.Body.Arms, a)
	}
	return f
}
