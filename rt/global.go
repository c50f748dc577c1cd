package rt

import "math"

// The primitives of Data.Global and Data.Assoc, from the packages "global" and "assoc-legacy".
// They keep ground terms by name, for all branches and searches, until the run ends.

// A global has its value outside every heap.
type global struct {
	value term
	// Unless stale, the outermost machine has a copy at this place of its roots, so that to
	// read it again costs nothing. The place is one more than the index, or 0 before the first read.
	place int
	stale bool
}

// The two modules have names of their own.
type globalName struct {
	association bool
	name        string
}

func (m *Machine) writeGlobal(name globalName, value Word) {
	w := m.world
	if w.globals == nil {
		w.globals = map[globalName]*global{}
	}
	if w.globals[name] == nil {
		w.globals[name] = &global{}
	}
	g := w.globals[name]
	m.export(value, &g.value, math.MaxInt)
	g.value.retainHosts()
	g.stale = true
}

// readGlobal returns zero if there is none of that name.
func (m *Machine) readGlobal(name globalName) Word {
	g := m.world.globals[name]
	switch {
	case g == nil:
		return 0
	case m.world.nesting > 0:
		return m.receive(&g.value)
	case g.place == 0:
		m.roots = append(m.roots, Nil)
		g.place = len(m.roots)
	}
	if g.stale {
		m.roots[g.place-1], m.rootsSeen, g.stale = m.receive(&g.value), min(m.rootsSeen, g.place-1), false
		m.keepHeap()
	}
	return m.roots[g.place-1]
}

// entity returns the GlobalT for a name. It has a copy of the text, which stays evaluated whatever is undone.
func (m *Machine) entity(name Word) Word {
	return m.construct("Data.Global.GlobalT", m.NewText(m.Text(name)))
}

var initializeGlobal sequel

func init() {
	initializeGlobal = newSequel(func(m *Machine, _ int, value, text Word) Word {
		if name := (globalName{name: m.Text(text)}); m.world.globals[name] == nil {
			m.writeGlobal(name, value)
		}
		return m.entity(text)
	})
	provide(globalPrimitives)
}

func globalPrimitives() []Primitive {
	nameOf := func(m *Machine, self Word) globalName { return globalName{name: m.Text(m.Field(m.Arg(self, 0), 0))} }
	key := func(m *Machine, self Word) globalName { return globalName{true, m.Text(m.Field(self, 0))} }
	return []Primitive{
		{"Data.Global.prim_globalT", func(m *Machine, lim int, text, initial Word) Word {
			if m.world.globals[globalName{name: m.Text(text)}] != nil {
				return m.entity(text)
			}
			return initializeGlobal.proceed(m, lim, groundNormalForm(m, lim-FrameCharge, initial, 0), text)
		}},
		action("Data.Global.prim_readGlobalT", func(m *Machine, self Word) (Word, error) {
			if value := m.readGlobal(nameOf(m, self)); value != 0 {
				return value, nil
			}
			return m.raise("the global entity " + nameOf(m, self).name + " has no value"), nil
		}),
		action("Data.Global.prim_writeGlobalT", func(m *Machine, self Word) (Word, error) {
			m.writeGlobal(nameOf(m, self), m.Field(self, 1))
			return Unit, nil
		}),
		action("Data.Assoc.prim_setAssoc", func(m *Machine, self Word) (Word, error) {
			m.writeGlobal(key(m, self), m.Field(self, 1))
			return Unit, nil
		}),
		action("Data.Assoc.prim_getAssoc", func(m *Machine, self Word) (Word, error) {
			if value := m.readGlobal(key(m, self)); value != 0 {
				return m.New(Just, value), nil
			}
			return Nothing, nil
		}),
	}
}
