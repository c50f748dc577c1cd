package rt

import "unsafe"

// A collector copies what is alive, breadth first (Cheney) but for lists. Every word that it
// copies says whether it is a reference, so scanning needs no shapes.
//
// It drops what no branch can see any more: a cell that has a value is replaced
// by that value, and a pending one loses its fields, unless the trail may undo
// that. The trail itself keeps no cell alive.
type collector struct {
	m         *Machine
	from, to  []Word
	full      bool
	low       Word // references below it stay as they are
	top, scan int
	saved     []Word // the states of trailed cells, and the results of selectors
}

// collect empties the nursery. Go's stack is empty, and Value is alive.
func (m *Machine) collect() {
	m.collections++
	used := m.hp - m.nursery
	if m.young != 0 && m.oldTop+used <= m.nursery && (!m.world.Stress || m.collections%4 != 0) {
		g := collector{m: m, from: m.heap, to: m.heap, low: m.young, top: m.oldTop}
		g.run()
		m.oldTop = g.top
	} else {
		m.collectAll(m.oldTop + used)
	}
	m.emptyNursery()
}

// maxSpare is the longest region that is kept from one full collection to the next.
const maxSpare = 8 * maxNursery

func (m *Machine) collectAll(used int) {
	if len(m.spare.words) < used {
		// Untouched pages cost nothing, and this may become the heap.
		m.spare.free()
		m.spare = m.newRegion(min(2*used+2*min(used, maxNursery), maxHeap+4*maxNursery))
	}
	m.parkConstants()
	m.forgetTerms()
	static := m.staticEnd()
	m.trailSeen, m.choicesSeen, m.hostsSeen, m.rootsSeen = 0, 0, 0, 0
	g := collector{m: m, from: m.heap, to: m.spare.words, full: true, low: At(static, 0), top: static}
	g.run()
	m.oldTop = g.top

	room, size := m.plan(g.top - static)
	need := m.layOut(room, size)
	least := need - room/2
	// A small heap stays where it is, so that the nursery stays in the cache.
	if len(m.heap) >= least && len(m.heap) <= maxSpare && (room == 0 || len(g.to) < least) {
		copy(m.heap[static:], g.to[static:g.top])
	} else {
		copy(g.to, m.heap[:static])
		if m.memory, m.spare = m.spare, m.memory; len(m.spare.words) > maxSpare {
			m.spare.free()
		}
		if len(g.to) < least {
			larger := m.newRegion(need + need/4)
			copy(larger.words, g.to[:g.top])
			m.memory.free()
			m.memory = larger
		}
	}
	m.layOut(room-max(0, need-len(m.memory.words)), size)
	m.setHeap(m.memory)
}

// plan chooses the room for old objects and the size of the nursery, given the words alive.
func (m *Machine) plan(live int) (room, size int) {
	if m.world.Stress {
		return live + firstNursery, firstNursery
	}
	// A full collection has two copies of the old objects and their room.
	free := int(min((m.budget-m.bookkeeping())/8, 2*maxHeap)) - 2*m.oldTop
	work := live + len(m.trail) + len(m.choices)
	size = min(max(nurseryRatio*work, minNursery), maxNursery, 4*(m.end-m.nursery)+4*work, free/4)
	if size < firstNursery || free < live/2 {
		m.err = m.outOfMemory()
		return 0, firstNursery
	}
	if work*nurseryRatio/2 > maxNursery {
		room = min(max(live, 2*size), (free-size)/2)
	}
	return room, size
}

// bookkeeping returns the bytes that the machine holds outside its heap.
func (m *Machine) bookkeeping() int64 {
	return int64(cap(m.trail))*int64(unsafe.Sizeof(change{})) +
		int64(cap(m.choices))*int64(unsafe.Sizeof(choice{})) +
		int64(len(m.hosts))*firstNursery*8
}

func (g *collector) run() {
	m := g.m

	g.scan = g.top
	firstNeeded := len(m.trail)
	if len(m.choices) > 0 {
		firstNeeded = m.choices[0].trail
	}
	g.markTrailed(m.trail[max(firstNeeded, m.trailSeen):])

	if g.full {
		g.moveAll(m.parked)
		g.moveAll(m.heap[StaticBase : StaticBase+m.prog.Constants])
	} else {
		for _, c := range m.trail[m.trailSeen:] {
			g.moveFrom(c.cell)
		}
		for _, x := range m.remembered {
			g.moveFrom(x)
		}
	}
	for i := max(firstNeeded, m.trailSeen); i < len(m.trail); i++ {
		m.trail[i].old = g.move(m.trail[i].old)
	}
	for i := m.choicesSeen; i < len(m.choices); i++ {
		c := &m.choices[i]
		c.k, c.subject, c.last, c.ready, c.hp = g.move(c.k), g.move(c.subject), g.move(c.last), g.move(c.ready), 0
	}
	m.k, m.Value, m.ready = g.move(m.k), g.move(m.Value), g.move(m.ready)
	g.moveAll(m.queue[:])
	g.moveAll(m.memo.variables)
	g.moveAll(m.roots[m.rootsSeen:])

	g.drain()
	g.sweepTrail(firstNeeded)
	g.sweepHosts()
}

func (g *collector) markTrailed(trail []change) {
	for _, c := range trail {
		if state := &g.from[c.cell.index()]; c.cell >= g.low && !state.Is(markTrailed) {
			g.saved = append(g.saved, *state)
			*state = At(len(g.saved)-1, markTrailed)
		}
	}
}

func (g *collector) moveAll(words []Word) {
	for i, w := range words {
		words[i] = g.move(w)
	}
}

// moveFrom moves what the first word of an old cell or object refers to.
func (g *collector) moveFrom(x Word) {
	if x < g.low {
		g.from[x.index()] = g.move(g.from[x.index()])
	}
}

// drain scans the copies until all that they refer to is copied too.
func (g *collector) drain() {
	from, to, low := g.from, g.to, g.low
	for scan := g.scan; scan < g.top; scan++ {
		switch w := to[scan]; {
		case w == markNext:
			to[scan] = At(scan+1, Cons)
		case w&kindMask == kindMark:
			scan += w.index()
		case !w.isPointer() || w < low:
		case from[w.index()].Is(markMoved):
			to[scan] = from[w.index()]&^tagMask | w.tag()
		default:
			g.scan = scan
			to[scan] = g.move(w)
		}
	}
}

// copySpine copies a cell of a list, and those that follow it, side by side. Breadth first, the
// cells of many strings would take turns, and each character would then cost a miss of the cache.
func (g *collector) copySpine(list Word) Word {
	from, to, top := g.from, g.to, g.top
	first := At(top, Cons)
	for {
		cell, copied := (*[2]Word)(from[list.index():]), (*[2]Word)(to[top:])
		if list = cell[1]; list.Lazy() {
			list = g.deref(list)
		}
		copied[0], copied[1], cell[0] = cell[0], markNext, At(top, markMoved)
		top += 2
		if !list.Is(Cons) || list < g.low || from[list.index()].Is(markMoved) {
			g.top, copied[1] = top, list
			return first
		}
	}
}

// move returns the new form of a word.
func (g *collector) move(w Word) Word {
	from := g.from
	for w.isPointer() && w >= g.low {
		at := w.index()
		first, n, tag, mark := from[at], w.tagSize(), w.tag(), markMoved
		switch {
		case first.Is(markMoved):
			return first&^tagMask | tag
		case tag == Cons:
			return g.copySpine(w)
		case w.isObject():
		case first == unevaluated:
			if n == 2 && g.m.prog.shapes[w.ID()].Selects != 0 {
				if result := g.moveSelector(w); result != 0 {
					return result
				}
			}
		case first.Is(markShrunk):
			return first&^tagMask | holeTag
		case first.Is(markTrailed):
			first = g.saved[first.index()]
		case first.Is(markSelected):
			return g.selected(first)
		case isAlias(first):
			w = first
			continue
		case n > 1:
			n, tag, mark = 1, holeTag, markShrunk
		}
		if n == largeSize {
			n = g.m.largeSize(w)
		}
		top := g.top
		g.top += n
		to, fields := g.to[top:top+n], from[at:at+n]
		to[0] = first
		for i := 1; i < len(fields); i++ {
			to[i] = fields[i]
		}
		from[at] = At(top, mark)
		return At(top, tag)
	}
	return w
}

// moveSelector follows a chain of selectors as far as their arguments are
// evaluated, and returns the new form of its end; zero if it takes no step.
// Without this, the unused half of a lazy pair would keep the other half alive.
func (g *collector) moveSelector(w Word) Word {
	slot := len(g.saved)
	for moved := false; !moved; {
		var field Word
		if field, moved = g.selection(w); field == 0 {
			if slot == len(g.saved) {
				return 0
			}
			w = g.move(w)
			break
		}
		g.saved = append(g.saved[:slot], 0)
		g.from[w.index()] = At(slot, markSelected)
		if w = field; !moved {
			w = g.deref(field)
		}
	}
	g.saved[slot] = w
	return w
}

// selected returns the result of a selector. One that has none yet is in a cycle.
func (g *collector) selected(mark Word) Word {
	if result := g.saved[mark.index()]; result != 0 {
		return result
	}
	g.to[g.top] = pending
	g.top++
	return At(g.top-1, holeTag)
}

// deref follows the cells that have their value for good.
func (g *collector) deref(w Word) Word {
	for w.Lazy() && w >= g.low {
		state := g.from[w.index()]
		if state&kindMask == kindMark || !isAlias(state) {
			break
		}
		w = state
	}
	return w
}

// selection returns the field that w takes, if it is a selector that can, and
// whether that word has been moved already.
func (g *collector) selection(w Word) (field Word, moved bool) {
	if !w.Lazy() || w < g.low || g.from[w.index()] != unevaluated {
		return 0, false
	}
	s := &g.m.prog.shapes[w.ID()]
	if s.Selects == 0 {
		return 0, false
	}
	x := g.deref(g.from[w.index()+1])
	if !x.Is(s.Selects) {
		return 0, false
	}
	if first := g.from[x.index()]; first.Is(markMoved) {
		at := first.index() + s.Index
		if g.to[at] == markNext {
			return At(at+1, Cons), true
		}
		return g.to[at], at < g.scan
	}
	return g.from[x.index()+s.Index], false
}

// sweepTrail keeps the entries that a choice point needs and whose cell is alive.
func (g *collector) sweepTrail(firstNeeded int) {
	m := g.m
	if len(m.choices) == 0 {
		m.trail = m.trail[:0]
		return
	}
	choices := m.choices[m.choicesSeen:]
	kept := m.trailSeen
	for i := m.trailSeen; i <= len(m.trail); i++ {
		for ; len(choices) > 0 && choices[0].trail <= i; choices = choices[1:] {
			choices[0].trail = min(choices[0].trail, kept)
		}
		if i < firstNeeded || i == len(m.trail) {
			continue
		}
		if cell, alive := g.survivor(m.trail[i].cell); alive {
			m.trail[kept] = change{cell, m.trail[i].old}
			kept++
		}
	}
	m.trail = m.trail[:kept]
}

// survivor returns the new form of a reference that keeps nothing alive.
func (g *collector) survivor(w Word) (Word, bool) {
	if w < g.low {
		return w, true
	}
	first := g.from[w.index()]
	return first&^tagMask | w.tag(), first.Is(markMoved)
}

func (g *collector) sweepHosts() {
	m := g.m
	kept := m.hostsSeen
	for _, h := range m.hosts[m.hostsSeen:] {
		var alive bool
		if h.object, alive = g.survivor(h.object); !alive {
			h.release()
			continue
		}
		g.to[h.object.index()] = small(kept)
		m.hosts[kept] = h
		kept++
	}
	clear(m.hosts[kept:])
	m.hosts = m.hosts[:kept]
}
