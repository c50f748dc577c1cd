package rt

// Searches other than depth-first run the machine stepwise: it stops at each
// choice, and the branch is put aside as a node. A node has the changes since
// its parent, so the machine gets from one node to any other by undoing up to
// their common ancestor and redoing from there. Nothing is computed twice.
//
// The choice points hold the path to the current node.

// The fields of a node.
const (
	nodeParent = iota
	nodeDepth
	nodeChanges // a list of records: cell, state, the rest
	nodeK
	nodeValue // the subject of the choice, or what the continuation is to get
	nodeReady
	nodeOthers
	nodeUnforked
)

// resumed stands for the alternative at a node that is no choice.
const resumed = -1

// snapshot returns a node for the branch, with the changes from that trail position on.
func (m *Machine) snapshot(parent Word, from int, v Word) Word {
	changes := Nil
	for _, c := range m.trail[from:] {
		changes = m.object(idRecord, c.cell, m.Field(c.cell, 0), changes)
	}
	node := m.object(idNode, parent, small(len(m.choices)), changes, m.k, v,
		m.ready, small(int(m.others)), small(int(m.unforked)))
	m.keepHeap()
	return node
}

func (m *Machine) redo(node Word) {
	for c := m.Field(node, nodeChanges); c != Nil; c = m.Field(c, 2) {
		m.write(m.Field(c, 0), m.Field(c, 1))
	}
}

// enterNode takes up the continuation of a node, and returns its value.
func (m *Machine) enterNode(node Word) Word {
	f := m.Fields(node)
	m.k, m.threads = f[nodeK], threads{f[nodeReady], int32(f[nodeOthers].int()), int32(f[nodeUnforked].int())}
	return f[nodeValue]
}

// branch makes a node of the point where the machine has stopped, and moves to it.
func (m *Machine) branch() Word {
	parent, from := Nil, len(m.trail)
	if n := len(m.choices); n > 0 {
		parent, from = m.choices[n-1].k, m.choices[n-1].trail
	}
	node := m.snapshot(parent, from, m.Value)
	m.extendPath(node)
	return node
}

func (m *Machine) extendPath(node Word) {
	m.choices = append(m.choices, choice{k: node, trail: len(m.trail)})
	m.setBarrier()
}

// visit takes an alternative at a node, and runs to the next event.
func (m *Machine) visit(node Word, alternative int) event {
	down := m.scratch[:0]
	depth := m.Field(node, nodeDepth).int()
	for at := node; depth >= len(m.choices) || m.choices[depth].k != at; depth-- {
		down, at = append(down, at), m.Field(at, nodeParent)
	}
	m.undo(m.choices[depth].trail)
	m.cut(depth + 1)
	for i := len(down) - 1; i >= 0; i-- {
		m.redo(down[i])
		m.extendPath(down[i])
	}
	m.scratch = down
	v := m.enterNode(node)
	if alternative != resumed {
		v = m.alternative(v, alternative)
	}
	return m.run(v)
}

// fork makes a node of the choice at which the machine has stopped, and
// returns it with the number of its alternatives.
func (m *Machine) fork() (node Word, n int) {
	n = m.alternatives(m.Value)
	m.Counts.Choices += int64(n - 1)
	return m.branch(), n
}

// enqueue adds to the queue of a breadth-first search, which is two lists.
func (m *Machine) enqueue(node Word, alternative int) {
	m.queue[1] = m.object(idRecord, node, small(alternative), m.queue[1])
}

func (m *Machine) dequeue() (node Word, alternative int, ok bool) {
	if m.queue[0] == Nil {
		for ; m.queue[1] != Nil; m.queue[1] = m.Field(m.queue[1], 2) {
			m.queue[0] = m.object(idRecord, m.Field(m.queue[1], 0), m.Field(m.queue[1], 1), m.queue[0])
		}
	}
	first := m.queue[0]
	if first == Nil {
		return 0, 0, false
	}
	m.queue[0] = m.Field(first, 2)
	return m.Field(first, 0), m.Field(first, 1).int(), true
}

// The polls that a branch may take before it gives way to the others. Breadth-first
// search needs that too, as an optimizer may remove the choices from an endless branch.
const (
	fairTurn         = 2
	breadthFirstTurn = 64
)

// breadthFirst runs to the next value. Deeper branches get longer turns, as they cost more to reach.
func (m *Machine) breadthFirst(turn int) event {
	for {
		node, alternative, ok := m.dequeue()
		if !ok {
			return exhausted
		}
		if m.quantum = 0; m.queue != [2]Word{Nil, Nil} {
			m.quantum = turn + m.Field(node, nodeDepth).int()
		}
		switch e := m.visit(node, alternative); e {
		case forked:
			node, n := m.fork()
			for i := range n {
				m.enqueue(node, i)
			}
		case paused:
			m.enqueue(m.branch(), resumed)
		case found, raised:
			return e
		}
	}
}
