package plain

import "maps"

// evaluateDemanded runs a suspension where it is made if it is sure to be forced. FlatCurry's
// strictness has done so for variables. This follows the fields of a tuple and the spine of a list
// too, into the functions that return them. So it sees that in
//
//	case span p xs of (front, []) -> …; (front, c : rest) -> …
//
// each round of span is needed. Unlike speculation, that needs no fuel, and an error is the outcome.
func evaluateDemanded(p *Program) {
	p.analyse()
	a := &demandAnalysis{params: map[*Var]demand{}, results: map[*Func]demand{}, searches: p.Entry.effect&chooses != 0}
	for _, f := range p.Funcs {
		for _, v := range f.Params {
			a.params[v] = everything
		}
		if f != p.Entry && !f.Cached {
			a.results[f] = everything
		}
	}
	for a.changed = true; a.changed; {
		a.changed, a.demanded, a.labels = false, map[*Term]bool{}, map[*Label]demands{}
		for _, f := range p.Funcs {
			before := a.code(f, a.results[f], demands{})
			for _, v := range f.Params {
				a.params[v] = a.lowered(a.params[v], before.of(v))
			}
		}
	}
	for _, f := range p.Funcs {
		f.Body = rewrite(f.Body, func(t *Term) *Term {
			if a.demanded[t] {
				return continued(t.Func.Body, t.Vars, t.Next)
			}
			return t
		})
	}
}

// A depth says which parts of a value are forced: a bit for itself, one for its spine if it is a
// list, and these two for each field if it has one constructor.
type depth uint64

const (
	itself depth = 1 << iota
	spine
)

func (d depth) field(i int) depth { return d >> (2 + 2*i) & (itself | spine) }

func (d depth) asField(i int) depth { return d & (itself | spine) << (2 + 2*i) }

// A demand has what is forced first, before anything that may fail or choose, and what is
// forced at some time unless the call from Go ends without a value.
type demand struct{ first, sure depth }

var everything = demand{^depth(0), ^depth(0)}

func (d demand) each(f func(depth) depth) demand { return demand{f(d.first), f(d.sure)} }

func (d demand) and(e demand) demand { return demand{d.first & e.first, d.sure & e.sure} }

func (d demand) or(e demand) demand { return demand{d.first | e.first, d.sure | e.sure} }

// demands are those on the variables at a place. With aborts, no path from there has a value.
type demands struct {
	on     map[*Var]demand
	aborts bool
}

func (s demands) of(v *Var) demand {
	if s.aborts {
		return demand{s.on[v].first, ^depth(0)}
	}
	return s.on[v]
}

func (s demands) clone() demands { return demands{maps.Clone(s.on), s.aborts} }

func (s *demands) add(v *Var, d demand) {
	if v.Const != variable || d == (demand{}) || !v.Lazy && !v.Shape.hasParts() {
		return
	}
	if s.on == nil {
		s.on = map[*Var]demand{}
	}
	s.on[v] = s.on[v].or(d)
}

// take returns the demand on a variable at its binding, before which there is none.
func (s demands) take(v *Var) demand {
	d := s.of(v)
	delete(s.on, v)
	return d
}

// pass moves the demands back over code with some effects.
func (s demands) pass(e Effect) {
	if e&(fails|chooses) != 0 {
		for v, d := range s.on {
			s.on[v] = demand{sure: d.sure}
		}
	}
}

func (s demands) and(other demands) demands {
	both := demands{aborts: s.aborts && other.aborts}
	for _, side := range []demands{s, other} {
		for v := range side.on {
			both.add(v, s.of(v).and(other.of(v)))
		}
	}
	return both
}

type demandAnalysis struct {
	// params has what each function demands, and results what all its callers do. They start from everything.
	params  map[*Var]demand
	results map[*Func]demand
	changed bool
	// searches says that failure is common, so that no demand is sure.
	searches bool

	labels   map[*Label]demands
	demanded map[*Term]bool
}

func (a *demandAnalysis) lowered(old, now demand) demand {
	a.changed = a.changed || old.and(now) != old
	return old.and(now)
}

// code returns the demands before a function or a suspension, given those on its result and the others after it.
func (a *demandAnalysis) code(f *Func, result demand, after demands) demands {
	var before func(*Term) demands
	before = func(t *Term) (s demands) {
		for _, l := range t.Labels {
			a.labels[l] = before(l.Body)
		}
		switch t.Op {
		case Return:
			s = after.clone()
			for _, v := range t.Args {
				s.add(v, result)
			}
		case Jump:
			s = a.labels[t.Label].clone()
			for i, v := range t.Args {
				s.add(v, s.take(t.Label.Params[i]))
			}
		case Switch, Choice:
			s = t.demandOfArm(t.Arms[0], before(t.Arms[0].Body))
			for _, arm := range t.Arms[1:] {
				s = s.and(t.demandOfArm(arm, before(arm.Body)))
			}
			s.pass(t.effect())
		case Join:
			s = before(t.Next)
		case Fail, Raise, Overflow, Retry:
			s.aborts = true
		default:
			s = a.statement(t, before(t.Next))
		}
		return s
	}
	return before(f.Body)
}

// demandOfArm adds the demand on the subject of a switch to those of an arm.
func (t *Term) demandOfArm(arm *Arm, s demands) demands {
	if t.Op == Choice {
		return s
	}
	switch subject := t.Args[0]; {
	case subject.Shape.kind != listKind:
		for i, v := range arm.Vars {
			if d := s.take(v); len(subject.Shape.variants()) == 1 {
				s.add(subject, d.each(func(d depth) depth { return d.asField(i) }))
			}
		}
	case len(arm.Vars) > 0:
		s.take(arm.Vars[0])
		s.add(subject, s.take(arm.Vars[1]).and(demand{spine, spine}))
	case arm != t.arm(tagged(subject.Shape, consTag)):
		s.add(subject, demand{spine, spine})
	}
	return s
}

func (a *demandAnalysis) statement(t *Term, s demands) demands {
	var result demand
	if t.Op == Copy {
		for i, v := range t.Vars {
			s.add(t.Args[i], s.take(v))
		}
	} else if len(t.Vars) > 0 {
		result = s.take(t.Vars[0])
	}
	s.pass(t.effect())
	switch {
	case t.Op == Delay:
		return a.delay(t, result, s)
	case t.hasCode():
		a.code(t.Func, demand{}, demands{})
	case t.Op == Force:
		s.add(t.Args[0], result.or(demand{itself, itself}))
	case t.Op == Normalize:
		s.add(t.Args[0], normalizing(t.Args[0].flow()))
	case t.Op == Call:
		a.results[t.Func] = a.lowered(a.results[t.Func], result)
		for i, v := range t.Args {
			s.add(v, a.params[t.Func.Params[i]])
		}
	case t.isExtension() && t.Args[1].pending&unbounded == 0: // a longer list may only fit the memory if it is consumed as it is made
		s.add(t.Args[1], result.each(func(d depth) depth { return d & spine / spine * (itself | spine) }))
	case t.Op == Make && len(t.Vars[0].Shape.variants()) == 1:
		for i, v := range t.Args {
			s.add(v, result.each(func(d depth) depth { return d.field(i) }))
		}
	}
	return s
}

// normalizing returns the demand of a [Normalize]. The spine of a list is first unless an element may fail.
func normalizing(c *class) demand {
	between := c.pending()
	if c.shape.kind == listKind {
		between = c.head().effect | c.element().pending()
	}
	if between&(fails|chooses) != 0 {
		return demand{sure: everything.sure}
	}
	return everything
}

func (a *demandAnalysis) delay(t *Term, d demand, after demands) demands {
	e := t.Func.effect
	sure := d.sure&itself != 0 && !a.searches
	if a.demanded[t] = d.first&itself != 0 && e&chooses == 0 || sure && e.isTotal(); a.demanded[t] {
		return a.code(t.Func, d, after)
	}
	if !sure {
		a.code(t.Func, demand{}, demands{})
		return after
	}
	later := a.code(t.Func, demand{sure: d.sure}, demands{})
	for v, d := range later.on {
		after.add(v, demand{sure: d.sure})
	}
	return after
}
