package abstraction

import (
	"encoding/binary"
	"hash/fnv"
	"slices"

	"github.com/curryspec/curryspec/flat"
)

// A Term is a configuration that no longer changes.
type Term struct {
	Root *Node
	// Spine is the stack: a path from the root to the focus, each node waiting for the next.
	Spine []*Node
	// Params are the nodes that have a residual variable, in a canonical order.
	Params []*Node
	// Key is equal for variants, and for variants only.
	Key string
	// Size is the number of nodes, without atoms.
	Size int
	// Labels identifies the set of known keys under which it holds unknown data,
	// such as the names in an interpreter's environment.
	Labels uint64

	// frames has the shapes of the spine, once embedding has asked for them.
	frames  []*shape
	outline *Outline
}

// NewTerm returns a frozen copy of the graph below root.
func NewTerm(root *Node, spine []*Node) *Term {
	t := &Term{}
	t.Root, t.Spine = copyWithSpine(root, spine)
	f := freezer{term: t, stamp: stamps.Add(1), key: make([]byte, 0, 256)}
	f.visit(t.Root)
	t.Key = string(f.key)
	return t
}

func copyWithSpine(root *Node, spine []*Node) (newRoot *Node, newSpine []*Node) {
	newRoot, copies := copyAll(root, nil)
	newSpine = make([]*Node, len(spine))
	for i, n := range spine {
		newSpine[i] = copies[n.index]
	}
	return newRoot, newSpine
}

// Focus returns the node at which evaluation has stopped.
func (t *Term) Focus() *Node { return t.Spine[len(t.Spine)-1] }

// Thaw returns a copy that may be evaluated, and the copy of the spine.
func (t *Term) Thaw() (root *Node, spine []*Node) { return copyWithSpine(t.Root, t.Spine) }

// Fresh returns a copy that may be evaluated, with a new variable for each parameter.
func (t *Term) Fresh() (root *Node, params []*flat.Local) {
	renaming := map[*flat.Local]*flat.Local{}
	for _, param := range t.Params {
		renaming[param.Var] = param.Var.Fresh()
		params = append(params, renaming[param.Var])
	}
	return Copy(t.Root, func(_, copied *Node) { copied.Var = renaming[copied.Var] }), params
}

type freezer struct {
	term   *Term
	stamp  uint32
	key    []byte
	labels []uint64
}

func (f *freezer) visit(n *Node) {
	t := f.term
	switch {
	case n.Atom != nil:
		f.key = binary.AppendUvarint(append(f.key, 'a'), uint64(n.Atom.ID))
		return
	case n.Kind == Lit: // whether it is shared does not matter
		f.key = n.appendKey(f.key)
		return
	case n.stamp == f.stamp:
		f.key = binary.AppendUvarint(append(f.key, 'r'), uint64(n.index))
		return
	}
	n.stamp, n.index = f.stamp, int32(t.Size)
	t.Size++
	f.key = append(n.appendKey(f.key), asByte(n.Var != nil))
	if n.Var != nil {
		t.Params = append(t.Params, n)
	}
	if n.Kind == Unknown {
		f.key = n.Facts.appendKey(f.key)
	}
	for _, arg := range n.Args {
		f.visit(arg)
	}
	f.addLabels(n)
}

// addLabels takes the known fields of a record that the program has built, but
// for the last one, for the keys of an entry.
func (f *freezer) addLabels(n *Node) {
	if n.Kind != Cons || n.Sequence || n.Var != nil || len(n.Args) < 2 {
		return
	}
	for _, arg := range n.Args[:len(n.Args)-1] {
		var key []byte
		switch {
		case arg.Atom != nil && (!arg.Atom.Text || arg.Atom.Opened):
			key = binary.AppendUvarint(nil, uint64(arg.Atom.ID))
		case arg.Kind == Lit && !arg.Computed:
			key = arg.appendKey([]byte{0xff})
		default:
			continue
		}
		hash := fnv.New64a()
		_, _ = hash.Write(key)
		if sum := hash.Sum64(); !slices.Contains(f.labels, sum) {
			f.labels = append(f.labels, sum)
			f.term.Labels += sum
		}
	}
}

// Uses returns the number of edges to each node of a graph.
func Uses(roots ...*Node) map[*Node]int {
	uses := map[*Node]int{}
	count := func(nodes []*Node) {
		for _, n := range nodes {
			uses[n.Resolve()]++
		}
	}
	count(roots)
	Visit(func(n *Node) bool { count(n.Args); return true }, roots...)
	return uses
}

// Knows reports whether t has learnt the constructor of one of its variables.
func (t *Term) Knows() bool {
	return slices.ContainsFunc(t.Params, func(n *Node) bool { return n.Kind == Cons })
}

// WithoutValues returns t without what is known of the values of its unknowns, even that two entries have the same. It has no spine.
func (t *Term) WithoutValues() *Term {
	root := Copy(t.Root, func(n, copied *Node) {
		if n.Kind == Unknown {
			copied.Facts = n.Facts.WithoutValues()
		}
	})
	Visit(func(n *Node) bool {
		if n.IsSlot() {
			n = n.Args[1]
		} else if n.Keys() == nil {
			return true
		}
		if last := len(n.Args) - 1; last >= 0 && n.Args[last].Kind == Unknown {
			own := *n.Args[last]
			own.Var, n.Args[last] = own.Var.Fresh(), &own
		}
		return true
	}, root)
	return NewTerm(root, nil)
}
