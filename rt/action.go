package rt

// An action is a value, which perform interprets. That code is entered from
// frames only, so Go's stack is empty and it may push on the continuation. The
// result of an action goes to the continuation unevaluated.

// The modes of an action. Within main, an effect first closes the open choice
// points; under unsafePerformIO it just happens.
const (
	inMain   = True
	inUnsafe = False
)

func (m *Machine) mustCommit(mode Word) bool { return len(m.choices) > 0 && mode == inMain }

func (m *Machine) perform(action, mode Word) Word {
	for {
		if action.Lazy() {
			action = m.Eval(m.Window, action)
		}
		if action.Lazy() {
			return m.save(action, idPerform, mode)
		}
		if m.Exceeds(m.Window) {
			m.Yield()
			return m.save(action, idPerform, mode)
		}
		var result Word
		switch id := action.ID(); {
		case id == idReturn:
			result = m.Field(action, 0)
		case id == idBind: // push, in place; the heap has slack for it
			frame, at := m.Alloc(3)
			frame[0], frame[1], frame[2] = m.k, m.Field(action, 1), mode
			m.k, action = at|thenTag, m.Field(action, 0)
			continue
		case m.mustCommit(mode):
			return m.save(m.unwind(sigCommit, action), idPerform, mode)
		case id == idCatch:
			m.push(idHandler, m.Field(action, 1), mode, small(len(m.choices)))
			action = m.Field(action, 0)
			continue
		default:
			if mode == inMain {
				m.suspended = nil // this branch has outlived any that was
			}
			m.actionSite = m.prog.shapes[id].Site
			result = m.code[id](m, m.Window, action, mode)
		}
		// A sequence of actions goes on without the main loop.
		k := m.k
		if result == 0 || !k.Is(thenTag) || m.Field(k, 1).Lazy() {
			return result
		}
		m.k, mode = m.Field(k, 0), m.Field(k, 2)
		if action = m.Apply(m.Window, m.Field(k, 1), result); action == 0 {
			return m.save(0, idPerform, mode)
		}
	}
}

// then performs the action that f makes of the result of the one before.
func (m *Machine) then(f, result, mode Word) Word {
	if f = m.Eval(m.Window, f); f.Lazy() {
		return m.save(f, idThenApply, result, mode)
	}
	action := m.Apply(m.Window, f, result)
	if action == 0 {
		return m.save(0, idPerform, mode)
	}
	return m.perform(action, mode)
}

func (m *Machine) leaveCatch(k, result Word) Word {
	if m.mustCommit(m.Field(k, handlerMode)) {
		m.k = k
		return m.unwind(sigCommit, result)
	}
	return result
}

func (m *Machine) endOfAction(k, result Word) Word {
	if m.mustCommit(inMain) {
		m.k = k
		return m.unwind(sigCommit, result)
	}
	return Unit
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
	if site := &m.prog.Sites[m.actionSite]; e.Site == nil && e.Ending == Raised && site.File != "" {
		e.Site = site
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
		action("Data.IORef.newIORef", func(m *Machine, self Word) (Word, error) {
			return m.object(idRef, m.Field(self, 0)), nil
		}),
		action("Data.IORef.prim_readIORef", func(m *Machine, self Word) (Word, error) {
			return m.Field(m.Arg(self, 0), 0), nil
		}),
		action("Data.IORef.prim_writeIORef", func(m *Machine, self Word) (Word, error) {
			m.overwrite(m.Arg(self, 0), m.Field(self, 1))
			return Unit, nil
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
