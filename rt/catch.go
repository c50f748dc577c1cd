package rt

import "slices"

// The fields of the frame of a catch.
const (
	handlerFunction = 1
	handlerMode     = 2
	handlerChoices  = 3 // how many there were when it began
)

func (m *Machine) findHandler() Word {
	k := m.k
	for k != Nil && k.ID() != idHandler {
		k = m.Field(k, 0)
	}
	return k
}

// catchFailure starts the handler for an action that has no value, if there is one.
func (m *Machine) catchFailure() Word {
	if m.stepwise || m.suspended != nil || m.findHandler() == Nil {
		return 0
	}
	m.err = m.lastFailure()
	return m.catchError()
}

// catchError starts the nearest handler, if there is one.
func (m *Machine) catchError() Word {
	e := m.err
	if e.Site == nil && e.Ending == Raised {
		e.Site = m.userSite(m.k)
	}
	handler := m.findHandler()
	if handler == Nil || e.Ending > NoValue {
		return 0
	}
	if n := m.Field(handler, handlerChoices).int(); n < len(m.choices) && !m.stepwise {
		c := m.choices[n]
		m.rewind(&c)
		m.cut(n)
		handler = m.findHandler()
		m.k = m.postpone(c, handler)
	}
	m.closeAbandoned(handler)
	// What was being evaluated ends the same way if it is needed again.
	again := m.cell(idRaise, m.newHost(e))
	for k := m.k; k != handler; k = m.Field(k, 0) {
		switch id := k.ID(); {
		case id == idBoth && !m.isForked(k):
			m.unforked--
		case id == idUpdate || id == idUpdateConstant:
			m.write(m.Field(k, 1), again)
		}
	}
	if m.Field(handler, handlerMode) == inMain {
		m.threads = threads{ready: Nil}
	}
	m.err, m.k = nil, m.Field(handler, 0)
	m.push(idThen, m.Field(handler, handlerFunction), m.Field(handler, handlerMode))
	if e.Ending == NoValue {
		return m.object(e.constructor, m.NewText(caughtFailure))
	}
	return m.object(e.constructor, m.NewText(e.Message))
}

// caughtFailure is all that a handler learns of a failure. Which call fails last
// depends on what has been inlined and specialized, and a program's output must not.
const caughtFailure = "an action has no value"

// raiseAgain stands in for a suspension that an error or a failure has cut short.
func raiseAgain(m *Machine, _ int, self, _ Word) Word {
	e := m.hostValue(m.Field(self, 1)).(*Error)
	if e.Ending == NoValue {
		return m.Fail(0)
	}
	return m.throw(e)
}

// postpone keeps the work of the suspensions that were under way at a choice point which
// a catch has given up. The error came later, and need not be theirs: each becomes a
// suspension of its frames, and makes that choice anew if it is needed again.
// It returns the frame from which on that is not possible.
func (m *Machine) postpone(c choice, handler Word) Word {
	start := c.subject
	switch {
	case c.next == probe && m.kinds[c.k.ID()] != DemandFrame:
		start = Unit
	case c.next < 0:
		return c.k
	}
	first, frames := c.k, 0
	for k := c.k; k != handler && k.ID() != idBoth && k.ID() != idJoin; k = m.Field(k, 0) {
		if frames++; k.Is(updateTag) {
			x := m.Field(k, 1)
			m.write(x, m.cell(idPostponed, Bool(start == Unit), start, first, small(frames-1)))
			start, first, frames = x, m.Field(k, 0), 0
		}
	}
	return first
}

// forcePostponed returns a choice, or the value of a cell, to copies of some frames.
func forcePostponed(m *Machine, _ int, self, _ Word) Word {
	if m.Field(self, 1) == True {
		m.Choose()
	} else {
		m.save(m.Field(self, 2), idEvaluate)
	}
	for k, n := m.Field(self, 3), m.Field(self, 4).int(); n > 0; k, n = m.Field(k, 0), n-1 {
		m.Save(0, k.tag(), slices.Clone(m.words(k)[1:])...)
	}
	return 0
}
