package driving

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file keeps an environment finite in which an assignment only hides the older entry:
//
//	exec env (Assign x e) = (x, eval env e) : env
//
// Such a list is replaced by a table, which has the first entry for each key, in a fixed order. That
// is right only for code that looks one key up, so each reader is tried on the keys before it gets the entries.
// Any other use is written as a call of [Misread]. Code that has one is thrown away, and made again without tables.

// Misread is the function that stands for a table in residual code. No program has it.
var Misread = flat.QName{Module: "#table"}

// A Tabling says whether lists of entries become tables.
type Tabling uint8

// The states of tabling.
const (
	Unneeded Tabling = iota // no entry has hidden another so far
	Wanted                  // one has, in a pass without tables
	Tabled
	Refused
)

// keyOfEntry returns the key of a pair that is the head of a list, if that is known, or else nil.
func (d *Driver) keyOfEntry(cell *node) *node {
	if !cell.Sequence || cell.Var != nil || cell.Arg(0).Var != nil || d.Op(cell.Arg(0)).Name != pair || cell.Arg(0).Kind != abstraction.Cons {
		return nil
	}
	if key := cell.Arg(0).Arg(0); key.IsText() || key.Key && !key.Computed {
		return key
	}
	return nil
}

var pair = flat.Tuple(2)

// entries returns the first entry for each key that a list begins with, in a fixed order, and the rest of the list.
func (d *Driver) entries(list *node) (entries []*node, rest *node, hides bool) {
	seen := map[*node]bool{}
	for rest = list; ; rest = rest.Arg(1) {
		for rest.Symbol == d.table.Symbol {
			rest = rest.Arg(0)
		}
		key := d.keyOfEntry(rest)
		if d.Steps++; key == nil {
			return entries, rest, hides
		} else if seen[rest] { // a cycle
			return nil, list, false
		}
		seen[rest] = true
		i, found := slices.BinarySearchFunc(entries, key, func(entry, key *node) int { return abstraction.Compare(entry.Arg(0), key) })
		if hides = hides || found; !found {
			entries = slices.Insert(entries, i, rest.Arg(0))
		}
	}
}

// lists calls visit for each list of entries in a graph that is no part of a longer one or of a table.
func (d *Driver) lists(root *node, visit func(*node)) {
	var all []*node
	tails := map[*node]int{}
	abstraction.Visit(func(n *node) bool {
		if n.Symbol == d.table.Symbol {
			if tails[n.Arg(0)]++; d.isUntidy(n.Arg(0)) {
				all = append(all, n)
			}
		} else if d.keyOfEntry(n) != nil {
			all = append(all, n)
			tails[n.Arg(1)]++
		}
		return true
	}, root)
	if all == nil {
		return
	}
	uses := abstraction.Uses(root)
	for _, list := range all {
		if list.Symbol == d.table.Symbol || list == root.Resolve() || uses[list] > tails[list] {
			visit(list)
		}
	}
}

// isUntidy reports whether the list in a table has got more entries, since its rest has been evaluated.
func (d *Driver) isUntidy(list *node) bool {
	for ; d.keyOfEntry(list) != nil; list = list.Arg(1) {
		if next := d.keyOfEntry(list.Arg(1)); next != nil && abstraction.Compare(d.keyOfEntry(list), next) >= 0 {
			return true
		}
	}
	return list.Symbol == d.table.Symbol
}

// NoteLoss is told that a graph is being generalized, or has grown large. If an entry in it hides another, tables are wanted for the keys of that list.
func (d *Driver) NoteLoss(root *node) {
	if d.Tabling != Unneeded || d.Automatic || !d.Speculates() {
		return
	}
	d.lists(root, func(list *node) {
		key := d.keyOfEntry(list)
		if entries, _, hides := d.entries(list); hides && (key.Key || key.Atom.Key) {
			d.Tabling, d.tabled = Wanted, append(d.tabled, entries...)
		}
	})
}

// tabulate replaces the lists in a graph that have one of those keys by tables.
func (d *Driver) tabulate(root *node) {
	if d.Tabling != Tabled || d.viewDepth > 0 { // the row of a view becomes code
		return
	}
	isTabled := func(entry *node) bool {
		return slices.ContainsFunc(d.tabled, func(other *node) bool { return abstraction.Compare(entry.Arg(0), other.Arg(0)) == 0 })
	}
	d.lists(root, func(list *node) {
		entries, rest, _ := d.entries(list)
		if !slices.ContainsFunc(entries, isTabled) {
			return
		}
		for _, entry := range slices.Backward(entries) {
			rest = d.Construct(flat.Cons, list.At, entry, rest)
		}
		d.write(list, node{Symbol: d.table.Symbol, Args: []*node{rest}, At: list.At})
	})
}

// entriesFor returns the list in a table if a frame cannot tell that from the one that it was made of, or else nil.
// So it must pass over the entries of all keys but one, at which it stops.
func (r *runner) entriesFor(frame, table *node) *node {
	stops := 0
	for cell := table.Arg(0); r.keyOfEntry(cell) != nil; cell = cell.Arg(1) {
		value, rest := abstraction.NewUnknown(flat.NewLocal(""), abstraction.Facts{}), abstraction.NewUnknown(flat.NewLocal(""), abstraction.Facts{})
		list := r.Construct(flat.Cons, cell.At, r.Construct(pair, cell.At, r.keyOfEntry(cell), value), rest)
		trial := &node{Symbol: frame.Symbol, Args: append([]*node{list}, frame.Args[1:]...), At: frame.At}
		(&runner{Driver: r.Driver, pace: speculating, fuel: idleFuel}).run(trial)
		trial = trial.Resolve()
		if trial.Symbol == frame.Symbol && trial.Arg(0) == rest && sameNodes(trial.Args[1:], frame.Args[1:]) {
			continue
		}
		if stops++; stops > 1 || abstraction.Reaches(func(n *node) bool { return n == rest }, trial) {
			return nil
		}
	}
	return table.Args[0]
}

func sameNodes(a, b []*node) bool {
	return slices.EqualFunc(a, b, func(m, n *node) bool { return m.Resolve() == n.Resolve() })
}
