package rt

// A sequel is the rest of a primitive that has to evaluate something first. It gets that value
// and one word that was kept for it. All sequels share one frame and one suspension, so a
// primitive needs no shape of its own, and its file can be left out of a copy of the machine.
type sequel int

var sequels []func(m *Machine, lim int, value, kept Word) Word

// newSequel is called from init.
func newSequel(code func(m *Machine, lim int, value, kept Word) Word) sequel {
	sequels = append(sequels, code)
	return sequel(len(sequels) - 1)
}

// proceed goes on with the result of an evaluation. If that has unwound or is a
// free variable, the sequel runs once there is a value.
func (s sequel) proceed(m *Machine, lim int, result, kept Word) Word {
	if result.Lazy() {
		return m.save(result, idSequel, small(int(s)), kept)
	}
	return sequels[s](m, lim, result, kept)
}

// after evaluates x, and goes on.
func (s sequel) after(m *Machine, lim int, x, kept Word) Word {
	if lim -= FrameCharge; m.Exceeds(lim) {
		m.Yield()
		return m.save(x, idSequel, small(int(s)), kept)
	}
	return s.proceed(m, lim, m.Eval(lim, x), kept)
}

// deferred returns a suspension of [sequel.after].
func (s sequel) deferred(m *Machine, x, kept Word) Word {
	return m.cell(idDeferred, small(int(s)), x, kept)
}

func forceDeferred(m *Machine, lim int, self, _ Word) Word {
	return sequel(m.Field(self, 1).int()).after(m, lim, m.Field(self, 2), m.Field(self, 3))
}

func (m *Machine) resumeSequel(k, value Word) Word {
	return sequels[m.Field(k, 1).int()](m, m.Window, value, m.Field(k, 2))
}
