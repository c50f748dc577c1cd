package plain

import "slices"

// dropUnused removes the statements, labels, parameters of labels and pattern variables
// on which nothing in f depends, and reports whether there were any.
func dropUnused(f *Func) (changed bool) {
	l := &liveness{}
	l.function(f)
	return l.sweep(f)
}

// dropParams removes the parameters and results on which nothing depends. The passes
// here make such, by splitting results and finding views, after FlatCurry's are gone.
func dropParams(p *Program) {
	p.analyse()
	l := &liveness{whole: true}
	for _, v := range slices.Concat(p.Entry.Params, p.Entry.Results) {
		l.use(v)
	}
	for _, f := range p.Funcs {
		l.function(f)
	}
	for _, f := range p.Funcs {
		l.sweep(f)
		walk(f.Body, func(t *Term) {
			if t.Op == Call {
				t.Args, t.Vars = l.those(t.Args, t.Func.Params), l.those(t.Vars, t.Func.Results)
			}
		})
		walkLocal(f.Body, func(t *Term) {
			if t.Op == Return {
				t.Args = l.those(t.Args, f.Results)
			}
		})
	}
	for _, f := range p.Funcs {
		f.Params, f.Results = l.those(f.Params, f.Params), l.those(f.Results, f.Results)
	}
}

// A liveness marks what is used.
type liveness struct {
	// whole says that parameters and results of functions are live only if they are used.
	whole bool
}

// A mark is a part of each variable, label and term, as a map would take most of the simplifier's time.
type mark struct {
	// by is the analysis for which the rest holds.
	by   *liveness
	live bool
	// waiting has the work that the first use sets off.
	waiting []func()
}

func (m *mark) of(l *liveness) *mark {
	if m.by != l {
		*m = mark{by: l}
	}
	return m
}

type marked interface{ of(*liveness) *mark }

func (l *liveness) isLive(thing marked) bool { return thing.of(l).live }

func (l *liveness) use(thing marked) {
	if m := thing.of(l); !m.live {
		waiting := m.waiting
		m.live, m.waiting = true, nil
		for _, work := range waiting {
			work()
		}
	}
}

func (l *liveness) when(thing marked, work func()) {
	if m := thing.of(l); m.live {
		work()
	} else {
		m.waiting = append(m.waiting, work)
	}
}

func (l *liveness) passes(from, to []*Var) {
	for i, v := range from {
		l.when(to[i], func() { l.use(v) })
	}
}

func (l *liveness) function(f *Func) {
	if !l.whole {
		for _, v := range f.Results {
			l.use(v)
		}
	}
	l.term(f, f.Body)
}

func (l *liveness) term(f *Func, t *Term) {
	l.when(t, func() {
		switch {
		case t.Op == Jump:
			l.use(t.Label)
			l.passes(t.Args, t.Label.Params)
		case t.Op == Return:
			l.passes(t.Args, f.Results)
		case t.Op == Call && l.whole:
			l.passes(t.Args, t.Func.Params)
			l.passes(t.Func.Results, t.Vars)
		default:
			for _, v := range t.Args {
				l.use(v)
			}
		}
		if t.hasCode() {
			l.use(t.Func.Results[0])
			l.term(t.Func, t.Func.Body)
		}
	})
	if !t.isPure() {
		l.use(t)
	}
	for _, v := range t.Vars {
		l.when(v, func() { l.use(t) })
	}
	for _, label := range t.Labels {
		l.when(label, func() { l.term(f, label.Body) })
	}
	for _, a := range t.Arms {
		l.term(f, a.Body)
	}
	if t.Next != nil {
		l.term(f, t.Next)
	}
}

// those returns the values whose variables are live.
func (l *liveness) those(values, variables []*Var) (kept []*Var) {
	for i, v := range values {
		if l.isLive(variables[i]) {
			kept = append(kept, v)
		}
	}
	return kept
}

func (l *liveness) sweep(f *Func) (changed bool) {
	var labels []*Label
	f.Body = rewrite(f.Body, func(t *Term) *Term {
		for _, a := range t.Arms {
			if a.Vars != nil && l.those(a.Vars, a.Vars) == nil {
				a.Vars, changed = nil, true
			}
		}
		if t.Op == Jump {
			t.Args = l.those(t.Args, t.Label.Params)
		}
		before := len(t.Labels)
		t.Labels = slices.DeleteFunc(t.Labels, func(label *Label) bool { return !l.isLive(label) })
		labels, changed = append(labels, t.Labels...), changed || len(t.Labels) < before
		if t.Op.isStatement() && !l.isLive(t) || t.Op == Join && len(t.Labels) == 0 {
			changed = true
			return t.Next
		}
		return t
	})
	for _, label := range labels {
		before := len(label.Params)
		label.Params = l.those(label.Params, label.Params)
		changed = changed || len(label.Params) < before
	}
	return changed
}
