package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/source"
)

// This file has the constraints: concurrent conjunction, strict unification
// (thesis §8.1.3) and lazy unification (§8.1.4).

// conjoin solves the left side of "&" first, as the machine does until that waits.
func (r *runner) conjoin(n *node) stop {
	truth := []*symbol{r.truth.Symbol}
	switch left := n.Arg(0); {
	case left.Symbol == r.truth.Symbol:
		return r.become(n, r.solved(n.At, n.Arg(1)))
	case r.mayBind() && r.settleRight(n):
		return r.become(n, r.solved(n.At, left))
	case left.Kind == abstraction.Thunk:
		return r.demand(left)
	case left.Kind == abstraction.Free:
		return r.narrow(left, truth)
	case left.Kind == abstraction.Unknown && !left.Facts.Excludes(truth[0]):
		return stop{kind: stopTest, subject: left, heads: truth, flex: true}
	default:
		return r.fail(n)
	}
}

// solved returns a constraint that holds if condition can be True.
func (s *specializer) solved(at source.Span, condition *node) *node {
	if s.op(condition).isConstraint() {
		return condition
	}
	return s.guarded(at, condition, s.truth)
}

// conjunction returns the constraints on n fields, run concurrently.
func (s *specializer) conjunction(at source.Span, n int, field func(i int) *node) *node {
	all := s.truth
	for i := n - 1; i >= 0; i-- {
		if one := field(i); all == s.truth {
			all = one
		} else {
			all = s.primitive(prim.And, at, one, all)
		}
	}
	return all
}

// confine keeps code that may wait inside "&": the other side may be what wakes it.
func (r *runner) confine(st stop) stop {
	if !r.mayBind() || !r.mayWait(st) {
		return st
	}
	outermost := slices.IndexFunc(r.stack, func(n *node) bool { return r.op(n).rule == ruleAnd })
	if outermost < 0 {
		return st
	}
	for _, n := range r.stack[outermost+1:] {
		n.Busy = false
	}
	r.stack = r.stack[:outermost+1]
	return stop{kind: stopOpaque}
}

// mayWait reports whether the residual code for a stop may suspend.
func (r *runner) mayWait(st stop) bool {
	switch st.kind {
	case stopText:
		return !st.subject.Facts.Deterministic && st.subject.Facts.Stage < abstraction.Normal
	case stopTest, stopCompare, stopForce:
		facts := st.subject.Facts
		return !facts.Deterministic && facts.Stage < abstraction.Bound
	case stopOpaque, stopRaise:
		return !r.deterministic(r.stack[len(r.stack)-1])
	case stopNormalize:
		return !r.deterministic(otherSide(r.stack[len(r.stack)-1], st.subject))
	default:
		return st.kind == stopEscape
	}
}

// settleRight solves the right side of a conjunction out of turn if all that it does
// is to give values to pattern variables which the left side cannot see.
func (r *runner) settleRight(and *node) bool {
	var bindings []*node
	var collect func(*node) bool
	collect = func(n *node) bool {
		switch r.op(n).rule {
		case ruleAnd:
			return len(bindings) < maxSettled && !n.Busy && collect(n.Arg(0)) && collect(n.Arg(1))
		case ruleLinear:
			variable := n.Arg(0)
			unseen := variable.Kind == abstraction.Free &&
				!slices.ContainsFunc(bindings, func(b *node) bool { return b.Arg(0) == variable || b.Arg(1) == variable }) &&
				!abstraction.Reaches(func(m *node) bool { return m == variable }, and.Arg(0), n.Arg(1))
			bindings = append(bindings, n)
			return unseen
		default:
			return false
		}
	}
	if !collect(and.Arg(1)) {
		return false
	}
	for _, n := range bindings {
		r.bind(n.Arg(0), n.Arg(1))
		r.bind(n, r.truth)
	}
	return true
}

func otherSide(equation, side *node) *node {
	if equation.Arg(0) == side {
		return equation.Arg(1)
	}
	return equation.Arg(0)
}

// matchable reports whether a value can be a pattern.
func matchable(n *node) bool {
	return n.Kind == abstraction.Cons && !n.Newtype || n.Kind == abstraction.Lit && n.Value.Kind != flat.FloatLit
}

// unify is "=:=".
func (r *runner) unify(n *node) stop {
	a, b := n.Arg(0), n.Arg(1)
	switch {
	case a.Kind == abstraction.Thunk:
		return r.demand(a)
	case a.Newtype || b.Newtype:
		return stop{kind: stopOpaque}
	case b.Kind == abstraction.Thunk && a.Kind == abstraction.Unknown && !isBound(a):
		if a.Facts.Deterministic {
			return stop{kind: stopForce, subject: a}
		}
		return stop{kind: stopOpaque}
	case (a.Kind == abstraction.Free || b.Kind == abstraction.Free) && !r.mayBind():
		return stop{kind: stopOpaque}
	case b.Kind == abstraction.Thunk:
		return r.demand(b)
	case a.Kind == abstraction.Free:
		return r.solve(n, a, b)
	case b.Kind == abstraction.Free:
		return r.solve(n, b, a)
	case matchable(a) && matchable(b):
		return r.decompose(n, prim.Unify)
	}
	if b.Kind == abstraction.Unknown {
		a, b = b, a
	}
	// A free variable is bound to the whole term at once, after the occur check. So
	// a case can stand for the unification only if there are no fields or no variable.
	if a.Kind == abstraction.Unknown && matchable(b) && (len(b.Args) == 0 || isBound(a) || a.Facts.Deterministic) {
		return r.expect(n, a, b)
	}
	return stop{kind: stopOpaque}
}

// decompose relates the fields of two known values.
func (r *runner) decompose(n *node, relation flat.QName) stop {
	a, b := n.Arg(0), n.Arg(1)
	if r.gains++; !a.Same(b.Symbol) {
		return r.fail(n)
	}
	left, right := r.open(a), r.open(b)
	return r.become(n, r.conjunction(n.At, len(left), func(i int) *node { return r.primitive(relation, n.At, left[i], right[i]) }))
}

// expect requires an unknown to have the head of a value.
func (r *runner) expect(n, unknown, value *node) stop {
	if unknown.Facts.Excludes(value.Symbol) {
		return r.fail(n)
	}
	return stop{kind: stopTest, subject: unknown, heads: []*symbol{value.Symbol}, flex: true}
}

// solve binds a free variable to a normal form. The residual program has not
// seen the variable, so no unknown holds it.
func (r *runner) solve(n, variable, term *node) stop {
	if variable == term {
		return r.become(n, r.truth)
	}
	ends, ok := r.looseEnds(term)
	unknowns := slices.ContainsFunc(ends, func(end *node) bool { return end.Kind == abstraction.Unknown })
	switch occurs := slices.Contains(ends, variable); {
	case !ok || occurs && unknowns:
		return stop{kind: stopOpaque}
	case occurs:
		return r.fail(n)
	case unknowns:
		return stop{kind: stopNormalize, subject: variable}
	}
	r.bind(variable, term)
	return r.become(n, r.truth)
}

// matchLazily is "=:<<=", which does not look for repeated variables.
func (r *runner) matchLazily(n *node) stop {
	pattern, arg := n.Arg(0), n.Arg(1)
	switch {
	case pattern.Kind == abstraction.Thunk:
		return r.demand(pattern)
	case pattern.Kind == abstraction.Free && r.mayBind():
		if pattern != arg {
			r.bind(pattern, arg)
		}
		return r.become(n, r.truth)
	case pattern.Kind == abstraction.Unknown && r.deterministic(pattern) && r.deterministic(arg): // a repeated variable
		return r.become(n, r.primitive(prim.Unify, n.At, pattern, arg))
	case !matchable(pattern):
		return stop{kind: stopOpaque}
	case arg.Kind == abstraction.Thunk:
		return r.demand(arg)
	case arg.Kind == abstraction.Free:
		return r.narrow(arg, []*symbol{pattern.Symbol})
	case arg.Kind == abstraction.Unknown:
		return r.expect(n, arg, pattern)
	default:
		return r.decompose(n, prim.MatchLinear)
	}
}

// linearize turns "=:<=" into linear matching. For an argument that may hold a free
// variable, the pattern must be linear, but for repetitions under its constructors.
func (r *runner) linearize(n *node) stop {
	if !r.mayBind() {
		return stop{kind: stopOpaque}
	}
	if r.deterministic(n.Args[1]) {
		return r.become(n, r.primitive(prim.MatchLinear, n.At, n.Args...))
	}
	pattern, repeats := separate(n.Args[0])
	if !r.isLinear(pattern, n.Args[1]) {
		return stop{kind: stopOpaque}
	}
	return r.become(n, r.matchRepeating(n.At, pattern, n.Args[1], repeats))
}

// separate gives each repetition of a variable under a pattern's constructors a
// variable of its own. repeats maps those to the first ones.
func separate(pattern *node) (separated *node, repeats map[*node]*node) {
	seen, repeats := map[*node]bool{}, map[*node]*node{}
	var walk func(*node) *node
	walk = func(p *node) *node {
		switch p = p.Resolve(); {
		case p.Kind == abstraction.Free && seen[p]:
			repeat := &node{Symbol: abstraction.FreeSymbol, At: p.At}
			repeats[repeat] = p
			return repeat
		case p.Kind == abstraction.Cons && !p.Newtype && p.Atom == nil && p.Var == nil && !seen[p]:
			seen[p] = true
			copied := &node{Symbol: p.Symbol, At: p.At}
			for _, arg := range p.Args {
				copied.Args = append(copied.Args, walk(arg))
			}
			return copied
		}
		seen[p] = true
		return p
	}
	return walk(pattern), repeats
}

// matchRepeating returns the constraint for a separated pattern. It takes the
// constructors apart down to each repetition, which is unified in its turn.
func (s *specializer) matchRepeating(at source.Span, pattern, arg *node, repeats map[*node]*node) *node {
	if first := repeats[pattern]; first != nil {
		return s.primitive(prim.Unify, at, first, arg)
	}
	if len(repeats) == 0 || !abstraction.Reaches(func(n *node) bool { return repeats[n] != nil }, pattern) {
		return s.primitive(prim.MatchLinear, at, pattern, arg)
	}
	opened := s.guess(pattern.Symbol, pattern)
	fields := s.conjunction(at, len(pattern.Args), func(i int) *node { return s.matchRepeating(at, pattern.Args[i], opened.Args[i], repeats) })
	return s.guarded(at, s.primitive(prim.MatchLinear, at, opened, arg), fields)
}
