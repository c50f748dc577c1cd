package driving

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
func (d *Driver) write(n *node, contents node) {
	if !d.trail.off {
		d.trail.entries = append(d.trail.entries, trailEntry{n, *n})
	}
	contents.Busy = n.Busy
	*n = contents
}

// bind makes n stand for target.
func (d *Driver) bind(n, target *node) { d.write(n, d.Indirection(n, target)) }

func (d *Driver) checkpoint() checkpoint { return checkpoint{len(d.trail.entries), d.Gains} }

// changedSince reports whether the heap has been written to.
func (d *Driver) changedSince(c checkpoint) bool { return len(d.trail.entries) > c.entries }

func (d *Driver) undo(c checkpoint) {
	for i := len(d.trail.entries) - 1; i >= c.entries; i-- {
		entry := d.trail.entries[i]
		entry.old.Busy = entry.place.Busy
		*entry.place = entry.old
	}
	d.trail.entries, d.Gains = d.trail.entries[:c.entries], c.gains
}
