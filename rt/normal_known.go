package rt

// A set function normalizes its arguments at each call, and a table that is passed to it again
// and again would be walked each time. So the machine remembers a few large terms that it has found
// to be ground normal forms. They stand in cells before the static data: backtracking, which may
// undo an evaluation within such a term, then undoes the note too.

const (
	knownTerms = 8
	firstKnown = StaticBase - knownTerms
	// largeTerm is the number of nodes from which a term is remembered. So many are looked up, too.
	largeTerm = 64
)

// knownUses says when each of those cells was last of use.
type knownUses struct {
	lastUse [knownTerms]int64
	uses    int64
}

// isGroundNormalForm reports whether x is seen to be one without any evaluation.
func (m *Machine) isGroundNormalForm(x Word) bool {
	x = m.Deref(x)
	if !m.hasFields(x) {
		return false // there is nothing to save
	}
	todo, visited, large := append(m.scratch[:0], x), 0, false
	// A term with more nodes than the heap has words is cyclic or much shared, and its walk must be interruptible.
	for most := m.oldTop + m.hp - m.nursery; len(todo) > 0; visited++ {
		w := m.Deref(todo[len(todo)-1])
		todo = todo[:len(todo)-1]
		switch {
		case w.Lazy() || visited > most:
			m.scratch = todo
			return false
		case !m.hasFields(w):
		case visited < largeTerm && m.uses > 0 && m.isKnown(w):
			large = true
		default:
			for i := m.size(w) - 1; i >= 0; i-- {
				todo = append(todo, m.Field(w, i))
			}
		}
	}
	m.scratch = todo
	m.Counts.Prims += int64(visited)
	if large || visited >= largeTerm {
		m.remember(x)
	}
	return true
}

// isKnown reports whether w is a term that is remembered, or the last field of one, as the tail of a list is.
func (m *Machine) isKnown(w Word) bool {
	for i, term := range m.heap[firstKnown:StaticBase] {
		if term == w || term.isObject() && m.Arg(term, m.size(term)-1) == w {
			m.uses++
			m.lastUse[i] = m.uses
			return true
		}
	}
	return false
}

// remember puts a term in the place of the one that has been of no use for longest.
func (m *Machine) remember(x Word) {
	oldest := 0
	for i, term := range m.heap[firstKnown:StaticBase] {
		if term == x {
			return
		}
		if m.lastUse[i] < m.lastUse[oldest] {
			oldest = i
		}
	}
	m.uses++
	m.lastUse[oldest] = m.uses
	m.write(At(firstKnown+oldest, holeTag), x)
}

// forgetTerms keeps the notes from holding a term alive, or from outlasting what they rest on.
func (m *Machine) forgetTerms() { clear(m.heap[firstKnown:StaticBase]) }
