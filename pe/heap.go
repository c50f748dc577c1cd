package pe

// A trail lets writes to the heap be undone.
type trail struct {
	entries []trailEntry
	// off is set within a closed call, whose heap is its own.
	off bool
}

type trailEntry struct {
	place *node
	old   node
}

// A checkpoint is a state of the heap that can be returned to.
type checkpoint struct{ entries, gains int }

// write overwrites a node.
func (s *specializer) write(n *node, contents node) {
	if !s.trail.off {
		s.trail.entries = append(s.trail.entries, trailEntry{n, *n})
	}
	contents.Busy = n.Busy
	*n = contents
}

// bind makes n stand for target.
func (s *specializer) bind(n, target *node) { s.write(n, s.indirection(n, target)) }

func (s *specializer) checkpoint() checkpoint { return checkpoint{len(s.trail.entries), s.gains} }

// changedSince reports whether the heap has been written to.
func (s *specializer) changedSince(c checkpoint) bool { return len(s.trail.entries) > c.entries }

func (s *specializer) undo(c checkpoint) {
	for i := len(s.trail.entries) - 1; i >= c.entries; i-- {
		entry := s.trail.entries[i]
		entry.old.Busy = entry.place.Busy
		*entry.place = entry.old
	}
	s.trail.entries, s.gains = s.trail.entries[:c.entries], c.gains
}
