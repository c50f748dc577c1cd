package rt

import (
	"slices"
	"unsafe"
)

// A change is an entry of the trail.
type change struct{ cell, old Word }

const changeBytes = int(unsafe.Sizeof(change{}))

// threads is the part of a branch's state that residuation adds.
type threads struct {
	ready    Word  // a list of records: continuation, what it waits for, the rest
	others   int32 // threads besides the running one, ready or waiting
	unforked int32 // conjunctions in the continuation whose right side is no thread yet
}

// A choice is a point to come back to.
type choice struct {
	k Word
	// subject is the variable that is being narrowed, or Unit for a plain choice.
	subject Word
	// last, unless zero, is all that the right side returns, so its frame need not be resumed.
	last Word
	threads
	trail, hp int
	next      int // the alternative to try
}

// The choice points that have no alternative.
const (
	// probe is beneath the others while they are explored for the sake of an
	// effect. Its subject is the node of the branch that got there first.
	probe = -1 - iota
	// enclosure is beneath those of a search for one value, and trialEnclosure of one for all.
	enclosure
	trialEnclosure
)

// The reasons for a failure that has no site.
const (
	failUnify int32 = -1 - iota
	failMatch
	failConjunction
	failBlackHole
	failSuspended
)

// Fail unwinds to the newest choice point.
func (m *Machine) Fail(site int32) Word {
	m.signal = sigBacktrack
	if len(m.choices) == 0 || m.stepwise {
		m.signal, m.failure = sigFail, site
	}
	return 0
}

// Choose unwinds to make a choice: the frame saved next gets False, and True
// when that branch is exhausted.
func (m *Machine) Choose() Word { return m.unwind(sigChoose, Unit) }

// Offer is Choose for a left side that only returns w. If that has a value, it
// goes straight to the parent of the frame.
func (m *Machine) Offer(w Word) Word {
	if w = m.Peek(w); w.Lazy() || m.stepwise {
		return m.Choose()
	}
	return m.unwind(sigOffer, w)
}

// Attempt begins a choice without unwinding, unless it returns false. The caller
// runs the left side, which often fails soon: then Retry has undone it, and the
// choice has cost no frame. Otherwise the caller unwinds by Fork.
func (m *Machine) Attempt() bool {
	// A search whose attempts all fail would otherwise never get to the main loop.
	m.fuel--
	if m.stepwise || m.fuel < 0 {
		return false
	}
	m.pushChoice(0, Unit)
	return true
}

// Retry reports whether the left side, which has returned zero, has failed.
func (m *Machine) Retry() bool {
	if m.signal != sigBacktrack {
		return false
	}
	n := len(m.choices) - 1
	c := &m.choices[n]
	m.threads = c.threads
	m.undo(c.trail)
	m.free(c.hp)
	m.cut(n)
	return true
}

// Fork makes the frame that has just been saved the one that an attempt comes
// back to. link is what Link returned before that, and last is for [choice].
func (m *Machine) Fork(link int, _, last Word) Word {
	c := &m.choices[len(m.choices)-1-len(m.forks)]
	c.k, c.last, c.unforked = m.last, last, c.unforked-m.unforked
	m.forks, m.last = append(m.forks, link), 0
	return 0
}

// Link returns the slot that is to hold the next frame saved.
func (m *Machine) Link() int { return m.link }

// sealForks takes the frames of choice points out of the continuation, now that
// their parents are known.
func (m *Machine) sealForks() {
	choices := m.choices[len(m.choices)-len(m.forks):]
	for i := range choices {
		c := &choices[i]
		c.hp, c.unforked = m.hp, c.unforked+m.unforked
		*m.slot(m.forks[len(choices)-1-i]) = m.Field(c.k, 0)
	}
	m.forks, m.barrier = m.forks[:0], At(m.hp, 0)
}

func (m *Machine) pushChoice(k, subject Word) {
	m.Counts.Choices++
	n := len(m.choices)
	if n >= cap(m.choices) {
		m.choices = slices.Grow(m.choices, 1)
	}
	m.choices = m.choices[:n+1]
	c := &m.choices[n]
	c.k, c.subject, c.last, c.threads, c.trail, c.hp, c.next = k, subject, 0, m.threads, len(m.trail), m.hp, 1
	m.barrier = At(m.hp, 0)
}

// choose makes a choice point for the continuation, and takes the first alternative.
func (m *Machine) choose(subject Word) Word {
	m.pushChoice(m.k, subject)
	return m.alternative(subject, 0)
}

// alternatives returns how many there are for the continuation.
func (m *Machine) alternatives(subject Word) int {
	if subject == Unit {
		return 2
	}
	return len(m.prog.shapes[m.k.ID()].Guesses)
}

func (m *Machine) alternative(subject Word, i int) Word {
	if subject == Unit {
		return Bool(i > 0)
	}
	return m.guess(subject, m.prog.shapes[m.k.ID()].Guesses[i])
}

// guess binds a variable to a literal, or to a constructor of fresh variables.
func (m *Machine) guess(x, pattern Word) Word {
	if pattern.isObject() && pattern.index() == 0 {
		pattern = m.fresh(pattern)
	}
	return m.settle(x, pattern)
}

// fresh returns an object with the tag of w whose fields are new variables.
func (m *Machine) fresh(w Word) Word {
	n := m.size(w)
	at := m.alloc(2 * n)
	for i := range n {
		*m.slot(at + i), *m.slot(at + n + i) = At(at+n+i, Variable), Unbound
	}
	m.Counts.Cells++
	return At(at, w.tag())
}

// backtrack takes the next alternative of the newest choice point.
func (m *Machine) backtrack() Word {
	n := len(m.choices) - 1
	c := &m.choices[n]
	m.k, m.threads = c.k, c.threads
	m.undo(c.trail)
	m.free(c.hp)
	subject, next := c.subject, c.next
	switch {
	case subject == Unit && next > 0 && c.last != 0:
		m.k = m.Field(c.k, 0)
		m.cut(n)
		return c.last
	case subject == Unit && next > 0:
		m.cut(n)
		return True
	case next == probe:
		m.redo(subject)
		m.cut(n)
		return m.enterNode(subject)
	case next == trialEnclosure:
		return m.endTrial()
	case next == enclosure:
		if m.cut(n); m.suspended != nil {
			return m.Fail(failSuspended)
		}
		return Nothing
	}
	if c.next++; c.next == m.alternatives(subject) {
		m.cut(n)
	} else {
		m.Counts.Choices++
	}
	return m.alternative(subject, next)
}

// rewind restores the state in which a choice point was made.
func (m *Machine) rewind(c *choice) {
	m.k, m.threads = c.k, c.threads
	m.undo(c.trail)
	m.free(c.hp)
}

// free gives up the heap from hp on.
func (m *Machine) free(hp int) {
	if m.hp = max(hp, m.kept); m.lastHost >= m.hp {
		m.dropHosts()
	}
}

func (m *Machine) undo(length int) {
	trail, base := m.trail, m.base
	for at, end := (len(trail)-1)*changeBytes, length*changeBytes; at >= end; at -= changeBytes {
		c := (*change)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(trail)), at))
		*(*Word)(unsafe.Add(base, c.cell>>indexShift*8)) = c.old
	}
	m.trail, m.trailSeen = m.trail[:length], min(m.trailSeen, length)
}

// cut drops all choice points but the first n.
func (m *Machine) cut(n int) {
	m.choices, m.choicesSeen = m.choices[:n], min(m.choicesSeen, n)
	m.setBarrier()
}

func (m *Machine) probing() bool { return len(m.choices) > 0 && m.choices[0].next == probe }

// commit comes before an effect, which cannot be undone. It puts the branch
// aside and explores the others. If none of them gets as far, the branch goes on.
func (m *Machine) commit(v Word) Word {
	if m.probing() {
		return m.raiseAs(idNondetError, "an IO action is non-deterministic")
	}
	first := m.choices[0]
	first.subject, first.next = m.snapshot(Nil, first.trail, v), probe
	m.choices = append(m.choices, choice{})
	copy(m.choices[1:], m.choices)
	m.choices[0], m.choicesSeen = first, 0
	return m.Fail(0)
}
