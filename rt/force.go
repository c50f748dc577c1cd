package rt

import (
	"slices"
	"unsafe"
)

// Force evaluates a cell to head normal form, which may be an unbound variable.
func (m *Machine) Force(lim int, x Word) Word { return m.force[x.ID()](m, lim, x, 0) }

// force is Force for the shapes that do not do it themselves.
func force(m *Machine, lim int, x, _ Word) Word {
	if m.Blocked(x) {
		return m.ForceRest(lim, x)
	}
	m.Enter(x)
	if r := m.code[x.ID()](m, lim-FrameCharge, x, 0); r != 0 {
		return m.Update(x, r)
	}
	return m.SaveUpdate(x, 0)
}

// Blocked reports whether a cell is a case for ForceRest, and not for Enter.
func (m *Machine) Blocked(x Word) bool { return m.Field(x, 0) != unevaluated || m.trailIsFull() }

// Enter marks a suspension as pending: it then holds on to nothing, and one
// that needs its own value is noticed. Its evaluation must end with Update or SaveUpdate.
func (m *Machine) Enter(x Word) {
	// The entry on the trail covers the update too: without unwinding, no
	// collection comes before that, and no choice point outlasts it.
	m.record(x, unevaluated)
	m.Fields(x)[0] = pending
}

func (m *Machine) trailIsFull() bool { return len(m.trail) >= cap(m.trail) }

// record puts a change on the trail, which must not be full, if it must be there.
func (m *Machine) record(x, old Word) {
	if x < m.barrier {
		m.trail = m.trail[:len(m.trail)+1]
		m.trail[len(m.trail)-1] = change{x, old}
	}
}

// Update gives a suspension its value, and returns that.
func (m *Machine) Update(x, v Word) Word {
	m.Fields(x)[0] = v
	return v
}

// Eval is Force for any word.
func (m *Machine) Eval(lim int, w Word) Word {
	if v := m.Peek(w); !v.Lazy() {
		return v
	}
	return m.Force(lim, w)
}

// ValueOf is Force for a cell that may well have its value, in less code than a test for that.
//
//go:noinline
func (m *Machine) ValueOf(lim int, x Word) Word {
	if v := m.Field(x, 0); !v.Lazy() {
		return v
	}
	return m.Force(lim, x)
}

// Peek returns the value of a word if that takes one load at most, and else
// something lazy.
func (m *Machine) Peek(w Word) Word {
	if w&kindMask == kindCell {
		return *(*Word)(unsafe.Add(m.base, w>>indexShift*8))
	}
	return w
}

// isAlias reports whether the state of a cell is a value or another cell.
func isAlias(state Word) bool { return !state.Lazy() || state > tagMask && state.ID() != idWaiter }

// Deref returns what w stands for: a value, or a cell that has none.
func (m *Machine) Deref(w Word) Word {
	for w.Lazy() {
		state := m.Field(w, 0)
		if !isAlias(state) {
			break
		}
		w = state
	}
	return w
}

func (m *Machine) isUnbound(x Word) bool { return x.Is(Variable) && !isAlias(m.Field(x, 0)) }

// ForceRest is Force for a cell that cannot be entered as it is.
func (m *Machine) ForceRest(lim int, x Word) Word {
	if x = m.Deref(x); !x.Lazy() || x.Is(Variable) {
		return x
	}
	switch state := m.Field(x, 0); {
	case state == unevaluated:
		m.trail = slices.Grow(m.trail, 1)
		return m.Force(lim, x)
	case state == Constant:
		return m.forceConstant(lim, x)
	case m.others > 0: // another thread may be evaluating it
		return m.unwind(sigWait, x)
	default:
		return m.Fail(failBlackHole)
	}
}

// SaveUpdate saves the frame that gives x its value, after the frames whose
// saving has returned its second argument. Two in a row become one,
// so a loop through suspensions runs in constant space.
func (m *Machine) SaveUpdate(x, _ Word) Word {
	if m.last.Is(updateTag) && m.signal > sigRaise {
		f := m.Fields(m.last)
		*m.slot(f[1].index()), f[1] = x, x
		return 0
	}
	if m.wanted(0) {
		m.chain(m.take(2), updateTag)[1] = x
	}
	return 0
}

// write changes the state of a cell, in a way that backtracking undoes.
func (m *Machine) write(x, state Word) {
	slot := m.slot(x.index())
	if x < m.barrier {
		m.trail = append(m.trail, change{x, *slot})
	}
	*slot = state
}

// settle gives a pending cell its value, and returns that. If threads have
// waited for it, it unwinds instead, so that they run first.
func (m *Machine) settle(x, v Word) Word {
	waiters := m.Field(x, 0)
	m.write(x, v)
	if waiters == pending {
		return v
	}
	m.woken = waiters
	return m.unwind(sigWake, v)
}

// Apply applies a partial call to an argument.
func (m *Machine) Apply(lim int, f, arg Word) Word { return m.code[f.ID()](m, lim, f, arg) }

// Apply2 applies a partial call to two arguments.
func (m *Machine) Apply2(lim int, f, first, second Word) Word {
	return m.code2[f.ID()](m, lim, f, first, second)
}

// extend adds an argument to a partial call that needs more.
func extend(m *Machine, _ int, f, arg Word) Word {
	n := m.size(f)
	at := m.alloc(n + 1)
	for i := range n {
		*m.slot(at + i) = m.Field(f, i)
	}
	*m.slot(at + n) = arg
	m.Counts.Cells++
	return At(at, ObjectTag(f.ID()+1, n+1))
}

func extendTwice(m *Machine, lim int, f, first, second Word) Word {
	return extend(m, lim, extend(m, lim, f, first), second)
}

func applyAndApply(m *Machine, lim int, f, first, second Word) Word {
	if f = m.Apply(lim-FrameCharge, f, first); f.Lazy() {
		return m.save(f, idApply, second)
	}
	return m.Apply(lim-FrameCharge, f, second)
}

func init() { provide(controlPrimitives) }

func controlPrimitives() []Primitive {
	return []Primitive{
		{"Prelude.ensureNotFree", func(m *Machine, lim int, x, _ Word) Word {
			if x = m.Eval(lim, x); x.Lazy() {
				return m.save(x, idEnsure)
			}
			return x
		}},
		{"Prelude.normalForm", func(m *Machine, lim int, x, _ Word) Word { return m.normalForm(lim, x) }},
		{"Prelude.groundNormalForm", groundNormalForm},
		{"Prelude.prim_error", func(m *Machine, _ int, text, _ Word) Word { return m.raise(m.Text(text)) }},
		{"Prelude.constrEq", (*Machine).unify},
		{"Prelude.nonstrictEq", nonstrictEq},
		{"Prelude.unifEqLinear", func(m *Machine, lim int, p, x Word) Word { return m.match(lim, p, x, linear) }},
		{"Prelude.&", conjunction},
		{"System.IO.Unsafe.spawnConstraint", func(m *Machine, _ int, c, x Word) Word {
			return m.save(Unit, idSpawned, c, x)
		}},
		{"System.IO.Unsafe.prim_isVar", func(m *Machine, _ int, x, _ Word) Word { return Bool(m.Deref(x).Lazy()) }},
		{"System.IO.Unsafe.prim_identicalVar", func(m *Machine, _ int, x, y Word) Word {
			return Bool(m.Deref(x).Lazy() && m.Deref(x) == m.Deref(y))
		}},
		{"System.IO.Unsafe.prim_isGround", isGround},
		{"Curryspec.Goal.isGroundTerm", isGround},
		{"Curryspec.Goal.toTerm", func(m *Machine, lim int, x, _ Word) Word { return m.Eval(lim, x) }},
	}
}

// Primitive calls the primitive with the given shape.
func (m *Machine) Primitive(id ID, lim int, a, b Word) Word { return m.code[id](m, lim, a, b) }
