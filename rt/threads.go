package rt

import "slices"

// Residuation. A thread is a continuation that waits for a cell. A conjunction
// runs its left side, and its right side becomes a thread only when the
// running one has to give way. Binding a variable runs its waiters at once, as
// Prolog's coroutines do.

// The fields of the frame of a conjunction.
const (
	bothRight = 1
	// bothDone is a cell: unevaluated while the right side is no thread, then a
	// variable that the thread binds at its end.
	bothDone = 2
)

func conjunction(m *Machine, lim int, left, right Word) Word {
	lim -= FrameCharge
	if left = m.Eval(lim, left); left.Lazy() {
		return m.saveBoth(left, right)
	}
	if m.trueOnly(left) == 0 {
		return 0
	}
	return m.solveRight(lim, right)
}

func (m *Machine) solveRight(lim int, right Word) Word {
	if right.Lazy() && (right.ID() == idUnifyFields || right.ID() == idMatchFields) {
		return m.code[right.ID()](m, lim, right, 0) // unshared, and never False
	}
	if right = m.Eval(lim, right); right.Lazy() {
		return m.save(right, idTrueOnly)
	}
	return m.trueOnly(right)
}

func (m *Machine) trueOnly(v Word) Word {
	if v != True {
		return m.Fail(failConjunction)
	}
	return True
}

// saveBoth saves the frame of a conjunction whose left side has not ended.
func (m *Machine) saveBoth(r, right Word) Word {
	m.unforked++
	return m.save(r, idBoth, right, m.New(Variable, unevaluated))
}

func (m *Machine) resumeBoth(k, left Word) Word {
	done := m.Field(k, bothDone)
	forked := m.isForked(k)
	if !forked {
		m.unforked--
	}
	switch {
	case m.trueOnly(left) == 0:
		return 0
	case !forked:
		return m.solveRight(m.Window, m.Field(k, bothRight))
	default:
		return m.save(done, idEnsure)
	}
}

func (m *Machine) isForked(k Word) bool {
	done := m.Field(k, bothDone)
	return !done.Lazy() || m.Field(done, 0) != unevaluated
}

// join ends the thread of a right side.
func (m *Machine) join(k, v Word) Word {
	if m.trueOnly(v) == 0 {
		return 0
	}
	if done := m.Field(k, 1); done != Unit {
		m.schedule(m.Field(done, 0))
		m.write(done, True)
	}
	return m.unwind(sigSwitch, 0)
}

// spawn runs a constraint as a thread that nothing waits for.
func (m *Machine) spawn(k, _ Word) Word {
	m.giveWay()
	m.makeReady(m.k, m.Field(k, 2))
	m.push(idJoin, Unit)
	m.push(idEvaluate)
	return m.Field(k, 1)
}

// giveWay makes a thread of the right side of each conjunction that the running
// thread is in, and counts that thread among the others.
func (m *Machine) giveWay() {
	frames := m.scratch[:0]
	for k := m.k; len(frames) < int(m.unforked); k = m.Field(k, 0) {
		if k.ID() == idBoth && !m.isForked(k) {
			frames = append(frames, k)
		}
	}
	for _, k := range slices.Backward(frames) {
		done := m.Field(k, bothDone)
		m.write(done, pending)
		// The parent is never returned to. It is there for errors to find their handler.
		m.makeReady(m.frame(m.Field(k, 0), idJoin, done), m.Field(k, bothRight))
	}
	m.others += m.unforked + 1
	m.unforked, m.scratch = 0, frames
}

// makeReady has k, before all other threads, get the head normal form of x.
func (m *Machine) makeReady(k, x Word) { m.ready = m.object(idRecord, k, x, m.ready) }

// schedule makes the waiters in a cell's state ready, the oldest first.
func (m *Machine) schedule(waiters Word) {
	for ; waiters != pending; waiters = m.Field(waiters, 3) {
		m.makeReady(m.Field(waiters, 1), m.Field(waiters, 2))
	}
}

// maxJoins bounds the conjunctions that needsItself looks through, so that each of many threads can wait cheaply.
const maxJoins = 64

// needsItself reports whether a pending suspension can get its value only after the
// running thread has gone on. That is a black hole, whatever the other threads do.
func (m *Machine) needsItself(x Word) bool {
	x = m.Deref(x) // unwinding may have merged its update with the next
	for k, joins := m.k, 0; k != Nil && joins < maxJoins; k = m.Field(k, 0) {
		switch id := k.ID(); {
		case (id == idUpdate || id == idUpdateConstant) && m.Deref(m.Field(k, 1)) == x:
			return true
		case id == idJoin && m.Field(k, 1) == Unit: // nothing waits for this thread
			return false
		case id == idJoin:
			joins++
		}
	}
	return false
}

// wait suspends the running thread until the cell x is no longer pending.
func (m *Machine) wait(x Word) Word {
	m.giveWay()
	m.write(x, m.cell(idWaiter, m.k, x, m.Field(x, 0)))
	return m.nextThread()
}

// wake runs the threads that were woken, and then returns v to the running one.
func (m *Machine) wake(v Word) Word {
	m.giveWay()
	m.makeReady(m.k, v)
	m.schedule(m.woken)
	return m.nextThread()
}

// nextThread goes on with a thread that is ready. Without one, the branch is suspended.
func (m *Machine) nextThread() Word {
	if m.ready == Nil {
		if m.suspended == nil {
			m.suspended = m.suspension()
		}
		return m.Fail(failSuspended)
	}
	f := m.Fields(m.ready)
	m.k, m.ready = f[0], f[2]
	m.others--
	x := f[1]
	m.push(idEvaluate)
	return x
}

// done ends a branch with a value, once no other thread can go on.
func (m *Machine) done(k, v Word) Word {
	if m.ready == Nil {
		return m.unwind(sigDone, v)
	}
	return m.runLast(k, v)
}

// runLast returns v to k after all threads that are ready have run.
func (m *Machine) runLast(k, v Word) Word {
	var ready []Word
	for r := m.ready; r != Nil; r = m.Field(r, 2) {
		ready = append(ready, r)
	}
	m.ready = Nil
	m.others++
	m.makeReady(k, v)
	for _, r := range slices.Backward(ready) {
		m.makeReady(m.Field(r, 0), m.Field(r, 1))
	}
	return m.unwind(sigSwitch, 0)
}
