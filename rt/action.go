package rt

// An action is a value, which Perform interprets: one of returnIO, bindIO and catch,
// a primitive with its arguments, or a partial call of direct code, which lacks only
// the mode (see package lower). The result of an action is returned unevaluated.

// The modes of an action. Within main, an effect first closes the open choice
// points; under unsafePerformIO it just happens.
const (
	inMain   = True
	inUnsafe = False
)

// Perform is the primitive that runs an action in a mode.
const Perform = idRun

func (m *Machine) mustCommit(mode Word) bool { return len(m.choices) > 0 && mode == inMain }

// Act is Perform for an action that is evaluated. Only a suspension is forced, so that table has
// room for how each action is run: direct code is then entered at once.
func (m *Machine) Act(lim int, action, mode Word) Word {
	return m.force[action.ID()](m, lim, action, mode)
}

// Perform runs an action.
func (m *Machine) Perform(lim int, action, mode Word) Word {
	for {
		lim -= FrameCharge
		if action.Lazy() {
			action = m.Eval(lim, action)
		}
		if action.Lazy() {
			return m.save(action, idPerform, mode)
		}
		if m.Exceeds(lim) {
			m.Yield()
			return m.save(action, idPerform, mode)
		}
		if id := action.ID(); m.kinds[id] == Partial {
			return m.Apply(m.Halve(lim), action, mode)
		} else if id != idBind {
			return m.performStep(lim, action, mode)
		}
		next := m.Field(action, 1)
		result := m.Perform(lim, m.Field(action, 0), mode)
		if result == 0 {
			return m.save(0, idThen, next, mode)
		}
		if action = m.nextAction(lim, next, result, mode); action == 0 {
			return 0
		}
	}
}

// performStep runs an evaluated action that is neither direct code nor bindIO.
func (m *Machine) performStep(lim int, action, mode Word) Word {
	id := action.ID()
	switch {
	case id == idReturn:
		return m.Field(action, 0)
	case m.Unsettled(mode):
		return m.save(m.Commit(), idPerformAgain, action, mode)
	case id != idCatch:
		return m.code[id](m, lim, action, mode)
	}
	// Code that returns without unwinding has left no choice point.
	handler, choices := m.Field(action, 1), small(len(m.choices))
	if result := m.Perform(lim, m.Field(action, 0), mode); result != 0 {
		return result
	}
	return m.save(0, idHandler, handler, mode, choices)
}

// nextAction applies f to the result of the action before. If it unwinds, its frames run the next one.
func (m *Machine) nextAction(lim int, f, result, mode Word) Word {
	if f = m.Eval(lim, f); f.Lazy() {
		return m.save(f, idThenApply, result, mode)
	}
	if action := m.Apply(lim, f, result); action != 0 {
		return action
	}
	return m.save(0, idPerform, mode)
}

// then performs the action that f makes of the result of the one before.
func (m *Machine) then(f, result, mode Word) Word {
	if action := m.nextAction(m.Window, f, result, mode); action != 0 {
		return m.Perform(m.Window, action, mode)
	}
	return 0
}

// Unsettled reports whether an effect must wait for [Machine.Commit].
func (m *Machine) Unsettled(mode Word) bool {
	return (len(m.choices) > 0 || m.suspended != nil) && mode == inMain
}

// Commit unwinds to close the open choice points. The frame saved next gets Unit.
func (m *Machine) Commit() Word { return m.save(Unit, idCommit) }

func (m *Machine) resumeCommit(k, _ Word) Word {
	if len(m.choices) > 0 {
		m.k = k
		return m.unwind(sigCommit, Unit)
	}
	m.suspended = nil // this branch has outlived any that was
	return Unit
}

func (m *Machine) leaveCatch(k, result Word) Word {
	if m.mustCommit(m.Field(k, handlerMode)) {
		m.k = k
		return m.unwind(sigCommit, result)
	}
	return result
}

func unsafePerformIO(m *Machine, _ int, action, _ Word) Word {
	if m.inTrial() {
		return 0
	}
	m.save(action, idPerform, inUnsafe)
	return m.save(0, idEvaluate)
}

// action returns the primitive for an action. It gets the value that stands for
// it, and an error that it returns is raised as an IOError.
func action(name string, run func(m *Machine, self Word) (Word, error)) Primitive {
	return Primitive{name, func(m *Machine, _ int, self, _ Word) Word {
		result, err := run(m, self)
		if err != nil {
			return m.raiseIO(err)
		}
		return result
	}}
}

// raiseIO raises the error of an action.
func (m *Machine) raiseIO(err error) Word {
	e, ok := err.(*Error)
	if !ok {
		e = &Error{Message: err.Error(), constructor: idIOError, thrown: true}
	}
	return m.throw(e)
}

func init() { provide(ioPrimitives) }

func ioPrimitives() []Primitive {
	return append(streamPrimitives(),
		Primitive{"System.IO.Unsafe.unsafePerformIO", unsafePerformIO},
		action("Prelude.prim_ioError", func(m *Machine, self Word) (Word, error) {
			e := m.Arg(self, 0)
			return 0, &Error{Message: m.Text(m.Field(e, 0)), constructor: e.ID(), thrown: true}
		}),
		action("System.Environment.getArgs", func(m *Machine, _ Word) (Word, error) {
			return m.NewList(len(m.world.Args), func(i int) Word { return m.NewText(m.world.Args[i]) }), nil
		}),
		action("System.Process.prim_exitWith", func(m *Machine, self Word) (Word, error) {
			status := 1
			if n := m.Arg(self, 0); n.IsSmall() {
				status = int(uint8(n.Int()))
			}
			return 0, &Error{Ending: Exited, Status: status}
		}),
	)
}
