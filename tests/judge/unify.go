package judge

import "slices"

// normalize is nf of §5.4.1.
func (j *judge) normalize(x *cell, k func()) { j.deeply(j.force, x, k) }

// ground normalizes, and then waits until no free variable is left.
func (j *judge) ground(x *cell, k func()) {
	j.normalize(x, func() { j.deeply(j.rigid, x, k) })
}

// deeply applies head to x and then, from left to right, to the fields of its constructors.
func (j *judge) deeply(head func(*cell, func(*value)), x *cell, k func()) {
	head(x, func(v *value) {
		var fields func(rest []*cell)
		fields = func(rest []*cell) {
			if len(rest) == 0 || v.missing > 0 {
				k()
			} else {
				j.deeply(head, rest[0], func() { fields(rest[1:]) })
			}
		}
		fields(v.args)
	})
}

func sameHead(a, b *value) bool { return a.lit == b.lit && a.name == b.name }

// unify is strict unification (§5.4.3), with the occur check.
func (j *judge) unify(x, y *cell, k func()) {
	j.force(x, func(*value) {
		j.force(y, func(b *value) {
			j.force(x, func(a *value) { // evaluating y may have bound x
				switch {
				case a.variable != nil && a.variable == b.variable: // (SU-Same)
					k()
				case a.variable != nil && b.variable != nil: // (SU-Vars)
					j.bind(a.variable, b, k)
				case a.variable != nil: // (SU-Bind1)
					j.solve(a.variable, y, k)
				case b.variable != nil: // (SU-Bind2)
					j.solve(b.variable, x, k)
				case sameHead(a, b): // (SU-Cons)
					j.all(len(a.args), func(i int, done func()) { j.unify(a.args[i], b.args[i], done) }, k)
				}
			})
		})
	})
}

// solve binds a variable to the normal form of a term.
func (j *judge) solve(variable, term *cell, k func()) {
	j.normalize(term, func() {
		if !variable.free {
			j.unify(variable, term, k)
		} else if !j.occurs(variable, term) {
			j.update(variable, cell{alias: term}, k)
		}
	})
}

func (j *judge) occurs(variable, term *cell) bool {
	term = resolve(term)
	if !j.step() || term == variable {
		return true
	}
	return term.value != nil && slices.ContainsFunc(term.value.args, func(x *cell) bool { return j.occurs(variable, x) })
}

func resolve(x *cell) *cell {
	for x.alias != nil {
		x = x.alias
	}
	return x
}

// A matching is one lazy unification (§5.4.4). Unless it is linear, a variable that
// the pattern yields again is unified strictly, and so is one from the argument.
type matching struct {
	*judge
	linear bool
	bound  []*cell
}

func (j *judge) lazily(pattern, arg *cell, linear bool, k func()) {
	(&matching{judge: j, linear: linear}).match(pattern, arg, k)
}

func (m *matching) match(pattern, arg *cell, k func()) {
	j := m.judge
	for x := pattern; x != nil && !m.linear; x = x.alias {
		if slices.Contains(m.bound, x) {
			j.unify(x, arg, k)
			return
		}
	}
	j.force(pattern, func(p *value) {
		if p.variable == resolve(arg) {
			k()
			return
		}
		if p.variable != nil && !m.linear && slices.ContainsFunc(m.bound, func(x *cell) bool { return j.occurs(p.variable, x) }) {
			j.unify(p.variable, arg, k)
			return
		}
		if p.variable != nil { // (LU-Free)
			set(j, &m.bound, append(slices.Clip(m.bound), p.variable))
			j.update(p.variable, cell{alias: arg}, k)
			return
		}
		j.force(arg, func(a *value) {
			fields := func(args []*cell) {
				j.all(len(args), func(i int, done func()) { m.match(p.args[i], args[i], done) }, k)
			}
			if a.variable != nil { // (LU-Bind)
				guess := *p
				guess.args = freeCells(len(p.args))
				j.bind(a.variable, &guess, func() { fields(guess.args) })
			} else if sameHead(p, a) { // (LU-Cons)
				fields(a.args)
			}
		})
	})
}
