package plain

// analyse finds the classes, the lazy fields, and the effects of each function and suspension.
func (p *Program) analyse() {
	if p.analysed == p.fingerprint() {
		return
	}
	groups := p.order()
	for {
		p.classify()
		p.propagate(groups, always)
		// A list with a delayed tail cannot be copied, so what extends it is of its class.
		linked := false
		p.terms(func(_ *Func, t *Term) {
			if p.settled && t.isExtension() && !t.Linked && !t.Args[1].Lazy && t.Args[1].Const == variable && t.Args[1].flow().tail().lazy {
				t.Linked, linked = true, true
			}
		})
		if !linked {
			p.analysed = p.fingerprint()
			return
		}
		p.variables(func(v *Var) { v.Lazy = v.mayBeLazy })
	}
}

func always(*Term, Effect) bool { return true }

// propagate follows suspensions and their effects through the classes, to a fixed point. For
// each Delay and the effects of its code so far, stays says whether it is left in the program.
// Otherwise its code counts as run on the spot.
func (p *Program) propagate(groups [][]*Func, stays func(*Term, Effect) bool) {
	for _, group := range groups {
		for _, f := range group {
			f.rest = nil
		}
		if !p.settled {
			findRests(group)
		}
		own := recursionEffect(group)
		for _, f := range group {
			f.effect = own
			walk(f.Body, func(t *Term) {
				if t.hasCode() {
					t.Func.effect = 0
				}
			})
		}
		for _, f := range group { // recursionEffect asks this of the callees
			walk(f.Body, func(t *Term) {
				if t.Op != Force && t.Op != Normalize && t.Op != Apply {
					f.effect |= t.effect() & costly
				}
			})
		}
	}
	a := &propagation{stays: stays, changed: true}
	for round := 0; a.changed; round++ {
		a.changed = false
		for i := range p.Funcs {
			if round%2 == 1 { // effects go up to the callers, and suspensions down to the callees
				i = len(p.Funcs) - 1 - i
			}
			a.function(p.Funcs[i])
		}
	}
}

type propagation struct {
	changed bool
	stays   func(*Term, Effect) bool
}

func (a *propagation) add(to *Effect, e Effect) {
	a.changed = a.changed || e&^*to != 0
	*to |= e
}

func (a *propagation) set(to *bool, value bool) {
	a.changed = a.changed || value && !*to
	*to = *to || value
}

// suspend records that v may hold a suspension with these effects.
func (a *propagation) suspend(v *Var, e Effect) {
	if a.set(&v.Lazy, v.mayBeLazy); v.Lazy {
		a.add(&v.pending, e)
	}
}

func (a *propagation) function(f *Func) Effect {
	walkLocal(f.Body, func(t *Term) {
		t.transfers(f, func(from, to *Var) {
			if from.Lazy {
				a.suspend(to, from.pending)
			}
		})
		t.stores(func(v *Var, s *slot) {
			if v.Lazy {
				a.set(&s.lazy, true)
				a.add(&s.effect, v.pending)
			}
		})
		t.loads(func(s *slot, v *Var) {
			if s.lazy {
				a.suspend(v, s.effect)
			}
		})
		switch t.Op {
		case Delay:
			if e := a.function(t.Func); a.stays(t, e) {
				a.suspend(t.Vars[0], e)
			} else {
				a.add(&f.effect, e)
			}
		case Hole: // one that needs its own value fails
			a.suspend(t.Vars[0], endless|fails)
		case Fill:
			a.suspend(t.Args[0], a.function(t.Func))
		case Lambda:
			e := a.function(t.Func)
			if e&(applies|costly) != 0 { // nothing relates that to the operands of the code that applies it
				e |= costly | unbounded
			}
			a.add(&t.Vars[0].flow().slot(0, 1).effect, e)
		default:
			a.add(&f.effect, t.effect())
		}
	})
	return f.effect
}
