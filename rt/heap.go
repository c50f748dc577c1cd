package rt

import "math"

// space is the layout of the heap, by rising index:
//
//	static data | old objects | room for more | nursery | slack
//
// While little is alive there is no room, and each collection is a full one:
// that costs little then, and a stream is not kept by an old cell that has died.
type space struct {
	heap    []Word
	memory  region // of heap
	spare   region // where a full collection copies to
	oldTop  int
	nursery int
	limit   int  // the main loop collects above it
	end     int  // of the nursery
	room    int  // alloc grows the heap above it
	slack   int  // covers all that the code on Go's stack has reserved
	window  int  // how far the limit of code is above hp
	kept    int  // backtracking frees nothing below it
	young   Word // the start of the nursery, or 0 if the next collection is a full one

	remembered []Word // old cells and objects that were changed without the trail
	// The entries before these positions hold nothing young.
	trailSeen, choicesSeen, hostsSeen, rootsSeen int

	parked      []Word // by constant; see parkConstants
	touched     bool   // a top-level constant has been forced
	budget      int64  // bytes
	collections int
}

// Sizes of the nursery, in words. A new machine starts small, as most capsules stay so.
const (
	firstNursery = 1 << 11
	minNursery   = 1 << 16
	maxNursery   = 1 << 22
	// nurseryRatio is how many words are allocated for each that a collection copies.
	nurseryRatio = 16
	// maxHeap is what an index can reach, less room for the nursery and its slack.
	maxHeap = min(1<<indexShift, math.MaxInt/8) - 8*maxNursery
)

func (m *Machine) staticEnd() int { return StaticBase + len(m.prog.Static) }

// layOut places a nursery of the given size after the old objects and their
// room, and returns how long the heap must be.
func (m *Machine) layOut(room, size int) (length int) {
	m.nursery = m.oldTop + room
	m.end = m.nursery + size
	m.slack = min(size, maxWindow) + m.prog.Reserve + MaxBlock
	m.young = 0
	if room > 0 {
		m.young = At(m.nursery, 0)
	}
	return m.end + 2*m.slack
}

// emptyNursery starts allocation afresh.
func (m *Machine) emptyNursery() {
	m.hp, m.kept, m.lastHost = m.nursery, m.nursery, m.nursery-1
	m.limit, m.window = m.end-(m.end-m.nursery)/8, maxWindow
	if m.world.Stress {
		m.limit, m.window = 0, FrameCharge
	}
	m.remembered = m.remembered[:0]
	m.trailSeen, m.choicesSeen = len(m.trail), len(m.choices)
	m.hostsSeen, m.rootsSeen = len(m.hosts), len(m.roots)
	m.setBarrier()
}

// clearHeap leaves nothing but static data.
func (m *Machine) clearHeap() {
	if m.heap != nil && m.oldTop == m.staticEnd() && m.nursery == m.oldTop && !m.touched {
		m.forgetTerms()
		m.emptyNursery()
		return
	}
	m.oldTop, m.touched, m.parked = m.staticEnd(), false, nil
	if length := m.layOut(0, firstNursery); len(m.heap) < length || len(m.heap) > length+8*minNursery {
		m.freeHeap()
		m.setHeap(m.newRegion(length))
		copy(m.heap[StaticBase:], m.prog.Static)
	}
	copy(m.heap[StaticBase:], m.prog.Static[:m.prog.Constants])
	m.setHeap(m.memory)
	m.forgetTerms()
	m.emptyNursery()
}

// take takes n words that have been reserved.
func (m *Machine) take(n int) int {
	m.hp += n
	return m.hp - n
}

// alloc takes n words that nobody has reserved. It never collects: references
// are indices, so the heap can grow under the code that is running.
func (m *Machine) alloc(n int) int {
	at := m.hp
	if m.hp += n; m.hp > m.room {
		m.grow()
	}
	return at
}

func (m *Machine) grow() {
	if int64(m.hp) > min(m.budget/8+int64(m.nursery-m.oldTop), maxHeap) {
		panic(m.outOfMemory())
	}
	larger := m.newRegion(m.hp + (m.hp-m.nursery)/2 + 2*m.slack)
	copy(larger.words, m.heap[:m.oldTop])
	copy(larger.words[m.nursery:], m.heap[m.nursery:])
	m.memory.free()
	m.setHeap(larger)
}

func (m *Machine) newRegion(length int) region {
	r := newRegion(length)
	if r.words == nil {
		panic(aborted(ErrMemory))
	}
	return r
}

// freeHeap leaves the machine without a heap.
func (m *Machine) freeHeap() {
	m.spare.free()
	m.memory.free()
	m.setHeap(region{})
}

// keepHeap keeps backtracking from freeing what has been allocated so far.
func (m *Machine) keepHeap() {
	m.kept = m.hp
	m.setBarrier()
}

func (m *Machine) setBarrier() {
	m.barrier = m.young
	if n := len(m.choices); n > 0 {
		m.barrier = At(max(m.choices[n-1].hp, m.kept), 0)
	}
}

// size returns the number of words of an object or cell; 0 for an atom.
func (m *Machine) size(w Word) int {
	if n := w.tagSize(); n < largeSize {
		return n
	}
	return m.largeSize(w)
}

func (m *Machine) largeSize(w Word) int {
	if w.Is(bigTag) {
		return 1 + m.Field(w, 0).index()
	}
	return m.prog.shapes[w.ID()].Size
}

// New returns a new object with the given tag, or that tag if there are no fields.
func (m *Machine) New(tag Word, fields ...Word) Word {
	if len(fields) == 0 {
		return tag
	}
	at := m.alloc(len(fields))
	for i, w := range fields {
		*m.slot(at + i) = w
	}
	return At(at, tag)
}

// Suspend returns a new suspension with the given tag.
func (m *Machine) Suspend(tag Word, fields ...Word) Word {
	at := m.alloc(1 + len(fields))
	*m.slot(at) = unevaluated
	for i, w := range fields {
		*m.slot(at + 1 + i) = w
	}
	return At(at, tag)
}

func (m *Machine) object(id ID, fields ...Word) Word {
	return m.New(ObjectTag(id, len(fields)), fields...)
}

func (m *Machine) cell(id ID, fields ...Word) Word {
	return m.Suspend(CellTag(id, len(fields)), fields...)
}

func (m *Machine) newVariable() Word { return m.New(Variable, Unbound) }

// Arg returns what field i of an object stands for.
func (m *Machine) Arg(w Word, i int) Word { return m.Deref(m.Field(w, i)) }

// NewList returns the list of n elements, which element makes from the last to the first.
func (m *Machine) NewList(n int, element func(i int) Word) Word {
	list := Nil
	for i := n - 1; i >= 0; i-- {
		head, at := element(i), m.alloc(2)
		*m.slot(at), *m.slot(at + 1) = head, list
		list = At(at, Cons)
	}
	return list
}

// Elements yields the elements of a list in normal form.
func (m *Machine) Elements(list Word) func(yield func(Word) bool) {
	return func(yield func(Word) bool) {
		for list := m.Deref(list); list.Is(Cons) && yield(m.Arg(list, 0)); {
			list = m.Arg(list, 1)
		}
	}
}
