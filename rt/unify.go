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
	if a != b && (!a.isObject() || !m.Same(a, b)) {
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
