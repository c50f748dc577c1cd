package rt

import "math"

// An encapsulated search need not copy its expression, which may be large. It
// can run in place, enclosed by a choice point of its own: only its values are
// copied, and then all that it has done is undone.
//
// That suits a search for one value. The list of all values must be lazy, so
// there it is a trial. A trial is given up, and leaves no trace, if it runs out
// of fuel or gets to something that must wait until it is needed: an effect, an
// error, a suspension or a capsule. Trials with more fuel alternate with
// attempts to copy more, so the cheaper way wins within a constant factor. The
// fuel of trials that end is credited to the next, as searches in a loop are alike.

// A trial is a search for all values that runs in place.
type trial struct {
	choice   int   // the position of its choice point, whose subject is the expression
	fuel     int   // what it was given
	start    int64 // on the machine's clock
	deadline int64 // never after that of a trial around it
	values   int   // where its own start in Machine.found
	counts   Counts
}

const (
	firstTrial  = 1 << 8
	trialGrowth = 8
	maxCredit   = 1 << 16
	// wordsPerFuel is how many words are copied in about the time of a unit of fuel.
	wordsPerFuel = 2
	// noTrial is the fuel from which only a capsule will do.
	noTrial = math.MaxInt32 / (trialGrowth * wordsPerFuel)
)

// canEnclose reports whether a search can run in place. It must wake no thread
// outside, and a debugger shows capsules.
func (m *Machine) canEnclose() bool {
	return !m.stepwise && m.others == 0 && m.suspended == nil && !m.prog.debugged
}

// enclose makes the choice point of an enclosure, and evaluates x for a frame.
func (m *Machine) enclose(x Word, kind int, frame ID) Word {
	n := len(m.choices)
	m.pushChoice(m.k, x)
	m.Counts.Choices--
	m.choices[n].next, m.unforked = kind, 0
	at := m.alloc(3)
	*m.slot(at), *m.slot(at + 1), *m.slot(at + 2) = m.k, x, small(n)
	m.k = At(at, FrameTag(frame, 2))
	return m.deep(m.Window, x, False)
}

func (m *Machine) oneValue(_, x Word) Word {
	if m.canEnclose() {
		return m.enclose(x, enclosure, idFirstValue)
	}
	switch list := m.encapsulateAll(x, math.MaxInt); list {
	case 0:
		return 0
	case Nil:
		return Nothing
	default:
		return m.New(Just, m.Field(list, 0))
	}
}

func (m *Machine) firstValue(k, _ Word) Word {
	if m.ready != Nil {
		return m.runLast(k, Unit)
	}
	n, value := m.Field(k, 2).int(), &m.world.transit
	m.export(m.Field(k, 1), value, math.MaxInt)
	value.retainHosts()
	m.rewind(&m.choices[n])
	m.cut(n)
	m.suspended = nil
	return m.New(Just, m.receive(value))
}

// allValues is the frame that gets the expression. Its field is the fuel for a trial,
// or 0 for the first.
func (m *Machine) allValues(k, x Word) Word {
	fuel := m.Field(k, 1).int()
	if fuel >= noTrial || !m.canEnclose() {
		return m.encapsulateAll(x, math.MaxInt)
	}
	if fuel == 0 {
		fuel = firstTrial + m.credit
	} else if list := m.encapsulateAll(x, fuel*wordsPerFuel); list != Unit {
		return list
	}
	t := trial{len(m.choices), fuel, m.now(), m.now() + int64(fuel), len(m.found), m.Counts}
	if n := len(m.trials); n > 0 {
		t.deadline = min(t.deadline, m.trials[n-1].deadline)
	}
	m.trials = append(m.trials, t)
	m.refuel()
	return m.enclose(x, trialEnclosure, idNextValue)
}

func (m *Machine) nextValue(k, _ Word) Word {
	if m.ready != Nil {
		return m.runLast(k, Unit)
	}
	// The space of an earlier trial's value is used again.
	if n := len(m.found); n < cap(m.found) {
		m.found = m.found[:n+1]
	} else {
		m.found = append(m.found, term{})
	}
	value := &m.found[len(m.found)-1]
	if value.root = m.Deref(m.Field(k, 1)); !value.root.isPointer() {
		return m.Fail(0)
	}
	m.export(value.root, value, math.MaxInt)
	value.retainHosts()
	m.fuel -= len(value.words) / wordsPerFuel
	return m.Fail(0)
}

// endTrial returns the values of the newest trial, whose branches are exhausted.
func (m *Machine) endTrial() Word {
	n := len(m.trials) - 1
	if m.suspended != nil {
		return m.giveUp(n, noTrial)
	}
	t := m.trials[n]
	values := m.found[t.values:]
	m.trials, m.found = m.trials[:n], m.found[:t.values]
	m.cut(t.choice)
	m.credit = min(m.credit+int(m.now()-t.start), maxCredit)
	m.Counts.Cells += int64(len(values))
	return m.NewList(len(values), func(i int) Word { return m.receive(&values[i]) })
}

// giveUp undoes trial n, and starts its search again with that fuel.
func (m *Machine) giveUp(n, fuel int) Word {
	t := m.trials[n]
	m.trials, m.found = m.trials[:n], m.found[:t.values]
	m.Counts, m.err, m.suspended, m.credit = t.counts, nil, nil, 0
	c := &m.choices[t.choice]
	m.rewind(c)
	m.cut(t.choice)
	m.push(idAllValues, small(fuel))
	return c.subject
}

// expireTrials gives up the outermost trial that has run out of fuel.
func (m *Machine) expireTrials() {
	n := len(m.trials)
	for n > 0 && m.trials[n-1].deadline < m.now() {
		n--
	}
	if n < len(m.trials) {
		m.Value = m.giveUp(n, m.trials[n].fuel*trialGrowth)
	}
}

// inTrial reports whether a trial is running. If so it starts to unwind, to give that up.
func (m *Machine) inTrial() bool {
	if len(m.trials) > 0 {
		m.unwind(sigGiveUp, 0)
	}
	return len(m.trials) > 0
}
