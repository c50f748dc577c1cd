package driving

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
func (r *runner) conjoin(n *node) Stop {
	truth := []*symbol{r.Truth.Symbol}
	switch left := n.Arg(0); {
	case left.Symbol == r.Truth.Symbol:
		return r.become(n, r.solved(n.At, n.Arg(1)))
	case r.mayBind() && r.settleRight(n):
		return r.become(n, r.solved(n.At, left))
	case left.Kind == abstraction.Thunk:
		return r.demand(left)
	case left.Kind == abstraction.Free:
		return r.narrow(left, truth)
	case left.Kind == abstraction.Unknown && !left.Facts.Excludes(truth[0]):
		return Stop{Kind: StopTest, Subject: left, Heads: truth, Flex: true}
	default:
		return r.fail(n)
	}
}

// solved returns a constraint that holds if condition can be True.
func (d *Driver) solved(at source.Span, condition *node) *node {
	if d.Op(condition).IsConstraint() {
		return condition
	}
	return d.Guarded(at, condition, d.Truth)
}

// conjunction returns the constraints on n fields, run concurrently.
func (d *Driver) conjunction(at source.Span, n int, field func(i int) *node) *node {
	all := d.Truth
	for i := n - 1; i >= 0; i-- {
		if one := field(i); all == d.Truth {
			all = one
		} else {
			all = d.Primitive(prim.And, at, one, all)
		}
	}
	return all
}

// confine keeps code that may wait inside "&": the other side may be what wakes it.
func (r *runner) confine(st Stop) Stop {
	if !r.mayBind() || !r.mayWait(st) {
		return st
	}
	outermost := slices.IndexFunc(r.stack, func(n *node) bool { return r.Op(n).Rule == RuleAnd })
	if outermost < 0 {
		return st
	}
	for _, n := range r.stack[outermost+1:] {
		n.Busy = false
	}
	r.stack = r.stack[:outermost+1]
	return Stop{Kind: StopOpaque}
}

// mayWait reports whether the residual code for a stop may suspend.
func (r *runner) mayWait(st Stop) bool {
	switch st.Kind {
	case StopText:
		return !st.Subject.Facts.Deterministic && st.Subject.Facts.Stage < abstraction.Normal
	case StopTest, StopCompare, StopForce:
		facts := st.Subject.Facts
		return !facts.Deterministic && facts.Stage < abstraction.Bound
	case StopOpaque, StopRaise:
		return !r.Deterministic(r.stack[len(r.stack)-1])
	case StopNormalize:
		return !r.Deterministic(otherSide(r.stack[len(r.stack)-1], st.Subject))
	default:
		return st.Kind == StopEscape
	}
}

// settleRight solves the right side of a conjunction out of turn if all that it does
// is to give values to pattern variables which the left side cannot see.
func (r *runner) settleRight(and *node) bool {
	var bindings []*node
	var collect func(*node) bool
	collect = func(n *node) bool {
		switch r.Op(n).Rule {
		case RuleAnd:
			return len(bindings) < maxSettled && !n.Busy && collect(n.Arg(0)) && collect(n.Arg(1))
		case RuleLinear:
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
		r.bind(n, r.Truth)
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
func (r *runner) unify(n *node) Stop {
	a, b := n.Arg(0), n.Arg(1)
	switch {
	case a.Kind == abstraction.Thunk:
		return r.demand(a)
	case a.Newtype || b.Newtype:
		return Stop{Kind: StopOpaque}
	case b.Kind == abstraction.Thunk && a.Kind == abstraction.Unknown && !IsBound(a):
		if a.Facts.Deterministic {
			return Stop{Kind: StopForce, Subject: a}
		}
		return Stop{Kind: StopOpaque}
	case (a.Kind == abstraction.Free || b.Kind == abstraction.Free) && !r.mayBind():
		return Stop{Kind: StopOpaque}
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
	if a.Kind == abstraction.Unknown && matchable(b) && (len(b.Args) == 0 || IsBound(a) || a.Facts.Deterministic) {
		return r.expect(n, a, b)
	}
	return Stop{Kind: StopOpaque}
}

// decompose relates the fields of two known values.
func (r *runner) decompose(n *node, relation flat.QName) Stop {
	a, b := n.Arg(0), n.Arg(1)
	if r.Gains++; !a.Same(b.Symbol) {
		return r.fail(n)
	}
	left, right := r.open(a), r.open(b)
	return r.become(n, r.conjunction(n.At, len(left), func(i int) *node { return r.Primitive(relation, n.At, left[i], right[i]) }))
}

// expect requires an unknown to have the head of a value.
func (r *runner) expect(n, unknown, value *node) Stop {
	if unknown.Facts.Excludes(value.Symbol) {
		return r.fail(n)
	}
	return Stop{Kind: StopTest, Subject: unknown, Heads: []*symbol{value.Symbol}, Flex: true}
}

// solve binds a free variable to a normal form. The residual program has not
// seen the variable, so no unknown holds it.
func (r *runner) solve(n, variable, term *node) Stop {
	if variable == term {
		return r.become(n, r.Truth)
	}
	ends, ok := r.looseEnds(term)
	unknowns := slices.ContainsFunc(ends, func(end *node) bool { return end.Kind == abstraction.Unknown })
	switch occurs := slices.Contains(ends, variable); {
	case !ok || occurs && unknowns:
		return Stop{Kind: StopOpaque}
	case occurs:
		return r.fail(n)
	case unknowns:
		return Stop{Kind: StopNormalize, Subject: variable}
	}
	r.bind(variable, term)
	return r.become(n, r.Truth)
}

// matchLazily is "=:<<=", which does not look for repeated variables.
func (r *runner) matchLazily(n *node) Stop {
	pattern, arg := n.Arg(0), n.Arg(1)
	switch {
	case pattern.Kind == abstraction.Thunk:
		return r.demand(pattern)
	case pattern.Kind == abstraction.Free && r.mayBind():
		if pattern != arg {
			r.bind(pattern, arg)
		}
		return r.become(n, r.Truth)
	case pattern.Kind == abstraction.Unknown && r.Deterministic(pattern) && r.Deterministic(arg): // a repeated variable
		return r.become(n, r.Primitive(prim.Unify, n.At, pattern, arg))
	case !matchable(pattern):
		return Stop{Kind: StopOpaque}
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
func (r *runner) linearize(n *node) Stop {
	if !r.mayBind() {
		return Stop{Kind: StopOpaque}
	}
	if r.Deterministic(n.Args[1]) {
		return r.become(n, r.Primitive(prim.MatchLinear, n.At, n.Args...))
	}
	pattern, repeats := separate(n.Args[0])
	if !r.isLinear(pattern, n.Args[1]) {
		return Stop{Kind: StopOpaque}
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
func (d *Driver) matchRepeating(at source.Span, pattern, arg *node, repeats map[*node]*node) *node {
	if first := repeats[pattern]; first != nil {
		return d.Primitive(prim.Unify, at, first, arg)
	}
	if len(repeats) == 0 || !abstraction.Reaches(func(n *node) bool { return repeats[n] != nil }, pattern) {
		return d.Primitive(prim.MatchLinear, at, pattern, arg)
	}
	opened := d.guess(pattern.Symbol, pattern)
	fields := d.conjunction(at, len(pattern.Args), func(i int) *node { return d.matchRepeating(at, pattern.Args[i], opened.Args[i], repeats) })
	return d.Guarded(at, d.Primitive(prim.MatchLinear, at, opened, arg), fields)
}
