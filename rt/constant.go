package rt

// A top-level constant is a static cell. Its value depends on no choice, and it
// can always be computed again.

// forceConstant evaluates a constant. Where there are choice points, the value
// is made to outlast them.
func (m *Machine) forceConstant(lim int, x Word) Word {
	if i := x.index() - StaticBase; i < len(m.parked) && m.parked[i].isObject() {
		v := m.parked[i]
		m.heap[x.index()], m.parked[i] = v, 0
		return v
	}
	m.touched = true
	m.trail = append(m.trail, change{x, Constant})
	m.heap[x.index()] = pending
	id := idUpdate
	if m.prog.shapes[x.ID()].Lasting && len(m.choices) > 0 && !m.stepwise && !m.probing() {
		id = idUpdateConstant
	}
	return m.save(m.code[x.ID()](m, lim-FrameCharge, x, 0), id, x)
}

// updateConstant takes back the trail entries of a constant's evaluation.
func (m *Machine) updateConstant(k, v Word) Word {
	x := m.Field(k, 1)
	n := len(m.trail) - 1
	for ; m.trail[n].cell != x; n-- {
		m.remembered = append(m.remembered, m.trail[n].cell)
	}
	m.trail, m.trailSeen = m.trail[:n], min(m.trailSeen, n)
	m.forgetTerms()
	m.Overwrite(x, v)
	m.keepHeap()
	return v
}

const (
	// minParking is how many words must be alive before constants are suspected.
	minParking = 1 << 18
	// dropped, in place of a parked value, says that a constant has lost one.
	dropped = Unit
)

// parkConstants comes before a full collection. A constant such as [1 ..] would
// keep all of a stream alive, so in a large heap each one is set aside, and is
// dropped if the next full collection finds that nothing has asked for it. That
// happens to a constant once at most, so none is computed more than twice.
func (m *Machine) parkConstants() {
	if m.oldTop-m.staticEnd() < minParking && !m.world.Stress || len(m.choices) > 0 {
		return
	}
	if m.parked == nil {
		m.parked = make([]Word, m.prog.Constants)
	}
	for i, parked := range m.parked {
		state := &m.heap[StaticBase+i]
		switch {
		case parked == 0 && state.isObject() && state.index() >= m.staticEnd():
			m.parked[i], *state = *state, Constant
		case parked != 0:
			m.parked[i] = dropped
		}
	}
}
