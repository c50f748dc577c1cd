package rt

import "slices"

// unify is strict unification (Peemöller 2017, §5.4.3), with the occur check.
// It evaluates the left side first. Fields are unified as by a conjunction.
func (m *Machine) unify(lim int, a, b Word) Word {
	for lim -= FrameCharge; ; lim-- {
		if m.Exceeds(lim) {
			m.Yield()
			return m.save(a, idUnifyLeft, b)
		}
		if v := m.Peek(a); !v.Lazy() {
			a = v
		} else if a = m.Force(lim, a); a == 0 {
			return m.save(0, idUnifyLeft, b)
		}
		if v := m.Peek(b); !v.Lazy() {
			b = v
		} else if b = m.Force(lim, b); b == 0 {
			return m.save(0, idUnifyRight, a)
		}
		if a.Lazy() && !m.isUnbound(a) { // evaluating b has bound it
			continue
		}
		m.Counts.Prims++
		switch {
		case a.Lazy() || b.Lazy():
			return m.unifyVariable(lim, a, b)
		case !a.isObject() || !a.Is(b) || a.ID() <= idBig:
			return m.sameLeaf(a, b, failUnify)
		}
		last := m.size(a) - 1
		if last > 0 && m.unifyFrom(lim, a, b, 0) == 0 {
			return 0
		}
		a, b = m.skipEqual(m.Field(a, last), m.Field(b, last))
	}
}

// maxSkipped keeps skipEqual from running for ever on cyclic terms.
const maxSkipped = 256

// skipEqual goes down two terms as long as they are evaluated, and alike but for
// their last field. Having no call, this loop keeps its state in registers.
func (m *Machine) skipEqual(a, b Word) (Word, Word) {
	visited := int64(0)
	for ; visited < maxSkipped; visited++ {
		x, y := m.Peek(a), m.Peek(b)
		if !x.Is(y) || !x.isObject() || x.ID() <= idBig {
			break
		}
		if n := x.tagSize(); n == 1 {
			a, b = m.Field(x, 0), m.Field(y, 0)
		} else if head := m.Peek(m.Field(x, 0)); n == 2 && !head.isPointer() && head == m.Peek(m.Field(y, 0)) {
			a, b = m.Field(x, 1), m.Field(y, 1)
			visited++
		} else {
			break
		}
	}
	m.Counts.Prims += visited
	return a, b
}

// unifyFrom unifies the fields from i on but for the last. If it unwinds, the
// frames unify the last ones too.
func (m *Machine) unifyFrom(lim int, a, b Word, i int) Word {
	for last := m.size(a) - 1; i < last; i++ {
		if x, y := m.Field(a, i), m.Field(b, i); x == y && !x.isPointer() {
			m.Counts.Prims++
		} else if m.unify(lim, x, y) == 0 {
			if m.signal == sigBacktrack {
				return 0
			}
			return m.saveBoth(0, m.cell(idUnifyFields, a, b, small(i+1)))
		}
	}
	return True
}

func unifyFields(m *Machine, lim int, self, _ Word) Word {
	a, b := m.Field(self, 1), m.Field(self, 2)
	if m.unifyFrom(lim, a, b, m.Field(self, 3).int()) == 0 {
		return 0
	}
	last := m.size(a) - 1
	return m.unify(lim, m.Field(a, last), m.Field(b, last))
}

// sameLeaf succeeds if two values without fields are the same.
func (m *Machine) sameLeaf(a, b Word, failure int32) Word {
	if !m.Same(a, b) {
		return m.Fail(failure)
	}
	return True
}

// Same reports whether two values are the same atom or number. Floats are
// compared by their bits.
func (m *Machine) Same(a, b Word) bool {
	return a == b || a.isObject() && a.Is(b) && a.ID() <= idBig && slices.Equal(m.words(a), m.words(b))
}

func (m *Machine) words(w Word) []Word { return m.heap[w.index():][:m.size(w)] }

// bind binds a variable, and returns True.
func (m *Machine) bind(x, to Word) Word {
	if m.settle(x, to) == 0 {
		return m.unwind(sigWake, True)
	}
	return True
}

func (m *Machine) unifyVariable(lim int, x, term Word) Word {
	if !x.Lazy() {
		x, term = term, x
	}
	switch {
	case x == term:
		return True
	case !m.hasFields(term):
		return m.bind(x, term)
	}
	before := m.variables
	if m.deep(lim, term, False) == 0 {
		return m.save(0, idSolve, x, term)
	}
	return m.solve(lim, x, term, m.variables == before)
}

// solve binds what was a variable to a term that is now in normal form.
func (m *Machine) solve(lim int, x, term Word, ground bool) Word {
	switch {
	case !m.isUnbound(x):
		return m.unify(lim, x, term)
	case !ground && m.findVariable(term, x):
		return m.Fail(failUnify)
	default:
		return m.bind(x, term)
	}
}

func (m *Machine) resumeSolve(k, _ Word) Word {
	return m.solve(m.Window, m.Field(k, 1), m.Field(k, 2), false)
}

// Lazy unification (§5.4.4) binds the variables of a pattern to unevaluated
// expressions. A variable that the pattern yields again must be unified
// strictly, once the rest has matched. To notice it, a variable is bound to a
// suspension that names the matching, and the matching is a record with an
// open list of the pairs that were put off.

// linear is the matching that does not look for repeated variables.
const linear = Unit

func nonstrictEq(m *Machine, lim int, pattern, arg Word) Word {
	matching := m.object(idRecord, m.newVariable())
	if m.match(lim, pattern, arg, matching) == 0 {
		return m.save(0, idPostponed, matching)
	}
	return m.unifyPostponed(lim, matching)
}

func (m *Machine) unifyPostponed(lim int, matching Word) Word {
	if m.Arg(matching, 0).Lazy() {
		return True
	}
	pairs := slices.Collect(m.Elements(m.Field(matching, 0)))
	side := func(field int) Word {
		return m.NewList(len(pairs), func(i int) Word { return m.Field(pairs[i], field) })
	}
	return m.unify(lim, side(0), side(1))
}

func (m *Machine) postpone(matching, a, b Word) Word {
	end := m.Arg(matching, 0)
	for !end.Lazy() {
		end = m.Arg(end, 1)
	}
	m.write(end, m.New(Cons, m.New(Pair, a, b), m.newVariable()))
	return True
}

func forceMatched(m *Machine, lim int, self, _ Word) Word {
	if m.Exceeds(lim) {
		return m.save(m.Field(self, 1), idEvaluate)
	}
	return m.Eval(lim, m.Field(self, 1))
}

func (m *Machine) match(lim int, pattern, arg, matching Word) Word {
	for lim -= FrameCharge; ; lim-- {
		if m.Exceeds(lim) {
			m.Yield()
			return m.save(pattern, idMatchPattern, arg, matching)
		}
		if pattern = m.Deref(pattern); pattern.Lazy() && !pattern.Is(Variable) {
			if pattern.ID() == idMatched && m.Field(pattern, 2) == matching {
				return m.postpone(matching, pattern, arg)
			}
			if pattern = m.Force(lim, pattern); pattern == 0 {
				return m.save(0, idMatchPattern, arg, matching)
			}
		}
		if pattern.Lazy() {
			return m.matchVariable(pattern, m.Deref(arg), matching)
		}
		if v := m.Peek(arg); !v.Lazy() {
			arg = v
		} else if arg = m.Force(lim, arg); arg == 0 {
			return m.save(0, idMatchArgument, pattern, matching)
		}
		m.Counts.Prims++
		if arg.Lazy() {
			if !m.hasFields(pattern) {
				return m.bind(arg, pattern)
			}
			if arg = m.settle(arg, m.fresh(pattern)); arg == 0 {
				return m.save(0, idMatchArgument, pattern, matching)
			}
		}
		if !pattern.isObject() || !pattern.Is(arg) || pattern.ID() <= idBig {
			return m.sameLeaf(pattern, arg, failMatch)
		}
		last := m.size(pattern) - 1
		if last > 0 && m.matchFrom(lim, pattern, arg, 0, matching) == 0 {
			return 0
		}
		pattern, arg = m.Field(pattern, last), m.Field(arg, last)
	}
}

func (m *Machine) matchVariable(x, arg, matching Word) Word {
	m.Counts.Prims++
	switch {
	case x == arg:
		return True
	case matching == linear || !arg.isPointer(): // matching an atom again is strict anyway
		return m.bind(x, arg)
	default:
		return m.bind(x, m.cell(idMatched, arg, matching))
	}
}

// matchFrom is as unifyFrom.
func (m *Machine) matchFrom(lim int, pattern, arg Word, i int, matching Word) Word {
	for last := m.size(pattern) - 1; i < last; i++ {
		if m.match(lim, m.Field(pattern, i), m.Field(arg, i), matching) == 0 {
			if m.signal == sigBacktrack {
				return 0
			}
			return m.saveBoth(0, m.cell(idMatchFields, pattern, arg, small(i+1), matching))
		}
	}
	return True
}

func matchFields(m *Machine, lim int, self, _ Word) Word {
	pattern, arg, matching := m.Field(self, 1), m.Field(self, 2), m.Field(self, 4)
	if m.matchFrom(lim, pattern, arg, m.Field(self, 3).int(), matching) == 0 {
		return 0
	}
	last := m.size(pattern) - 1
	return m.match(lim, m.Field(pattern, last), m.Field(arg, last), matching)
}

func (m *Machine) resumeMatchPattern(k, pattern Word) Word {
	return m.match(m.Window, pattern, m.Field(k, 1), m.Field(k, 2))
}

func (m *Machine) resumeMatchArgument(k, arg Word) Word {
	return m.match(m.Window, m.Field(k, 1), arg, m.Field(k, 2))
}
