package rt

// Lazy unification (Peemöller 2017, §5.4.4) binds the variables of a pattern to
// unevaluated expressions. Where the pattern yields a variable again, the two
// parts of the argument are unified strictly, on the spot. Putting that off would
// make the order of values depend on whether a pass has inlined a call like "id x".
//
// To notice a repetition, a variable is bound to a suspension that names the
// matching. If a call hides that, the argument's own value becomes the pattern. That
// comes to the same, provided that its free variables are bound strictly. So a
// matching is a record with an open list of the parts that the pattern has evaluated.

// linear is the matching that does not look for repeated variables.
const linear = Unit

func nonstrictEq(m *Machine, lim int, pattern, arg Word) Word {
	matching := m.object(idRecord, m.newVariable())
	if m.match(lim, pattern, arg, matching) == 0 {
		return m.save(0, idMatchEnd, matching)
	}
	return m.endMatching(matching)
}

func (m *Machine) endMatching(matching Word) Word {
	m.write(m.endOfParts(matching), Nil)
	return True
}

// endOfParts returns the end of a matching's list, which is a variable while that goes on.
func (m *Machine) endOfParts(matching Word) Word {
	end := m.Field(matching, 0)
	for list := m.Peek(end); list.Is(Cons); list = m.Peek(end) {
		end = m.Field(list, 1)
	}
	if m.Peek(end) == Nil {
		return Nil
	}
	return end
}

func forceMatched(m *Machine, lim int, self, _ Word) Word {
	part := m.Field(self, 1)
	if end := m.endOfParts(m.Field(self, 2)); end.Lazy() {
		m.write(end, m.New(Cons, part, m.newVariable()))
	}
	if m.Exceeds(lim) {
		return m.save(part, idEvaluate)
	}
	return m.Eval(lim, part)
}

// hasParts reports whether a matching's list is more than its unbound end.
func (m *Machine) hasParts(matching Word) bool { return m.Peek(m.Field(matching, 0)) != Unbound }

// isOfArgument reports whether a variable is in the parts that the pattern has evaluated.
func (m *Machine) isOfArgument(x, matching Word) bool {
	seen := map[Word]bool{} // a part may be cyclic
	for todo := []Word{m.Field(matching, 0)}; len(todo) > 0; {
		w := m.Deref(todo[len(todo)-1])
		if todo = todo[:len(todo)-1]; w == x {
			return true
		}
		if m.hasFields(w) && !seen[w] {
			seen[w], todo = true, append(todo, m.words(w)...)
		}
	}
	return false
}

func (m *Machine) match(lim int, pattern, arg, matching Word) Word {
	for lim -= FrameCharge; ; lim-- {
		if m.Exceeds(lim) {
			m.Yield()
			return m.save(pattern, idMatchPattern, arg, matching)
		}
		if pattern = m.Deref(pattern); pattern.Lazy() && !pattern.Is(Variable) {
			if pattern.ID() == idMatched && m.Field(pattern, 2) == matching {
				return m.unify(lim, m.Field(pattern, 1), arg)
			}
			if pattern = m.Force(lim, pattern); pattern == 0 {
				return m.save(0, idMatchPattern, arg, matching)
			}
		}
		if pattern.Lazy() {
			return m.matchVariable(lim, pattern, m.Deref(arg), matching)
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

func (m *Machine) matchVariable(lim int, x, arg, matching Word) Word {
	m.Counts.Prims++
	switch {
	case x == arg:
		return True
	case matching != linear && m.hasParts(matching) && m.isOfArgument(x, matching):
		return m.unify(lim, x, arg)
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
