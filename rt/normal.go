package rt

// normalForm evaluates x and, from left to right, the fields of its constructors.
func (m *Machine) normalForm(lim int, x Word) Word {
	if !m.isGroundNormalForm(x) && m.deep(lim, x, False) == 0 {
		return m.save(0, idResult, x)
	}
	return m.Deref(x)
}

func groundNormalForm(m *Machine, lim int, x, _ Word) Word {
	before := m.variables
	if !m.isGroundNormalForm(x) && m.deep(lim, x, False) == 0 {
		return m.save(0, idGround, x)
	}
	if m.variables == before {
		return m.Deref(x)
	}
	return m.ground(lim, x)
}

// ground waits until the normal form x has no free variable.
func (m *Machine) ground(lim int, x Word) Word {
	if m.deep(lim, x, True) == 0 {
		return m.save(0, idResult, x)
	}
	return m.Deref(x)
}

// deep evaluates all of x, and returns Unit. If rigid, it waits for each free variable.
func (m *Machine) deep(lim int, x, rigid Word) Word {
	for lim -= FrameCharge; ; lim-- {
		if m.Exceeds(lim) {
			m.Yield()
			return m.saveDeep(x, rigid)
		}
		if v := m.Peek(x); !v.Lazy() {
			x = v
		} else if x = m.Force(lim, x); x == 0 || x.Lazy() && rigid == True {
			return m.saveDeep(x, rigid)
		} else if x.Lazy() {
			m.variables++
		}
		if rigid == False {
			m.Counts.Prims++
		}
		switch {
		case x.Is(Cons) && !m.Field(x, 0).isPointer() && rigid == False: // as in most strings, and lists of numbers
			m.Counts.Prims++
			x = m.Field(x, 1)
		case !m.hasFields(x):
			return Unit
		default:
			if x = m.deepFields(lim, x, 0, rigid); x == 0 {
				return 0
			}
		}
	}
}

// resumeDeep is the code of the frame that gets a head normal form, which in a search is often all that there is.
func resumeDeep(m *Machine, _ int, _, v Word) Word {
	if v.isPointer() {
		return m.deep(m.Window, v, False)
	}
	m.Counts.Prims++
	return Unit
}

func (m *Machine) saveDeep(r, rigid Word) Word {
	if rigid == True {
		return m.save(r, idDeepRigid)
	}
	return m.save(r, idDeep)
}

// deepFields evaluates the fields of x from i on but for the last, which it returns.
func (m *Machine) deepFields(lim int, x Word, i int, rigid Word) Word {
	for last := m.size(x) - 1; i < last; i++ {
		if field := m.Field(x, i); !field.isPointer() {
			if rigid == False {
				m.Counts.Prims++
			}
		} else if m.deep(lim, field, rigid) == 0 {
			if i+1 == last { // the frame must not hold the part that is done
				x, i = m.New(Just, m.Field(x, last)), -1
			}
			return m.save(0, idDeepFields, x, small(i+1), rigid)
		}
	}
	return m.Field(x, i)
}

func (m *Machine) resumeDeepFields(k, _ Word) Word {
	rigid := m.Field(k, 3)
	last := m.deepFields(m.Window, m.Field(k, 1), m.Field(k, 2).int(), rigid)
	if last == 0 {
		return 0
	}
	return m.deep(m.Window, last, rigid)
}

// hasFields reports whether v is a constructor with arguments.
func (m *Machine) hasFields(v Word) bool { return v.isObject() && m.kinds[v.ID()] == Constructor }

// findVariable reports whether a normal form holds the variable x or, if x is zero, any.
func (m *Machine) findVariable(term, x Word) bool {
	todo := append(m.scratch[:0], term)
	defer func() { m.scratch = todo }()
	for len(todo) > 0 {
		w := m.Deref(todo[len(todo)-1])
		todo = todo[:len(todo)-1]
		if w.Lazy() && (x == 0 || x == w) {
			return true
		}
		if m.hasFields(w) {
			for i := m.size(w) - 1; i >= 0; i-- {
				todo = append(todo, m.Field(w, i))
			}
		}
	}
	return false
}

// IsGround reports whether a normal form holds no free variable.
func (m *Machine) IsGround(term Word) bool { return !m.findVariable(term, 0) }

func isGround(m *Machine, lim int, x, _ Word) Word {
	if x = m.Eval(lim, x); x == 0 {
		return m.save(0, idIsGround)
	}
	return Bool(m.IsGround(x))
}
