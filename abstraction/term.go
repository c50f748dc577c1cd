package abstraction

import (
	"encoding/binary"
	"hash/fnv"
	"slices"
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

	shapes map[*Node]*shape
}

// A shape is a node as embedding sees it: as a tree, in which a cycle ends in a leaf.
type shape struct {
	*Node
	index int
	args  []*shape
	// size and symbols give a necessary test of embedding.
	size    int32
	symbols uint64
}

// NewTerm returns a frozen copy of the graph below root.
func NewTerm(root *Node, spine []*Node) *Term {
	t := &Term{Spine: make([]*Node, len(spine)), shapes: map[*Node]*shape{}}
	places := make(map[*Node]int, len(spine))
	for i, n := range spine {
		places[n] = i
	}
	t.Root = Copy(root, func(original, copied *Node) {
		if i, ok := places[original]; ok {
			t.Spine[i] = copied
		}
	})
	f := freezer{term: t, labels: map[uint64]bool{}}
	f.visit(t.Root)
	t.Key = string(f.key)
	return t
}

// Focus returns the node at which evaluation has stopped.
func (t *Term) Focus() *Node { return t.Spine[len(t.Spine)-1] }

// Thaw returns a copy that may be evaluated, and the copy of the spine.
func (t *Term) Thaw() (root *Node, spine []*Node) {
	places := make(map[*Node]int, len(t.Spine))
	for i, n := range t.Spine {
		places[n] = i
	}
	spine = make([]*Node, len(t.Spine))
	root = Copy(t.Root, func(original, copied *Node) {
		if i, ok := places[original]; ok {
			spine[i] = copied
		}
	})
	return root, spine
}

// Skeleton identifies the place that the computation has got to: the frames of
// its stack with the known data and the indices that they hold.
func (t *Term) Skeleton() string {
	var key []byte
	for _, frame := range t.Spine {
		key = frame.appendKey(key)
		for _, arg := range frame.Args {
			switch {
			case arg.Atom != nil && arg.IsKnown():
				key = binary.AppendUvarint(append(key, 'a'), uint64(arg.Atom.ID))
			case arg.Kind == Partial || arg.Kind == Lit && arg.Exact() && (arg.Limit > 0 || frame == t.Focus()):
				key = arg.appendKey(key)
			default:
				key = append(key, '_')
			}
		}
	}
	return string(key)
}

type freezer struct {
	term   *Term
	key    []byte
	labels map[uint64]bool
}

func (f *freezer) visit(n *Node) *shape {
	t := f.term
	switch {
	case n.Atom != nil:
		f.key = binary.AppendUvarint(append(f.key, 'a'), uint64(n.Atom.ID))
		return t.atomShape(n)
	case n.Kind == Lit: // whether it is shared does not matter
		f.key = n.appendKey(f.key)
		return t.leaf(n)
	case t.shapes[n] != nil:
		s := t.shapes[n]
		f.key = binary.AppendUvarint(append(f.key, 'r'), uint64(s.index))
		if s.size == 0 { // still being visited
			return cycle
		}
		return s
	}
	s := &shape{Node: n, index: t.Size}
	t.shapes[n] = s
	t.Size++
	f.key = append(n.appendKey(f.key), asByte(n.Var != nil))
	if n.Var != nil {
		t.Params = append(t.Params, n)
	}
	if n.Kind == Unknown {
		f.key = n.Facts.appendKey(f.key)
	}
	size, symbols := int32(1), bit(n.ID)
	for _, arg := range n.Args {
		a := f.visit(arg)
		s.args = append(s.args, a)
		size, symbols = min(size+a.size, maxSize), symbols|a.symbols
	}
	s.size, s.symbols = size, symbols
	f.addLabels(n)
	return s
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
		case arg.Atom != nil:
			key = binary.AppendUvarint(nil, uint64(arg.Atom.ID))
		case arg.Kind == Lit && !arg.Computed:
			key = arg.appendKey([]byte{0xff})
		default:
			continue
		}
		hash := fnv.New64a()
		_, _ = hash.Write(key)
		if sum := hash.Sum64(); !f.labels[sum] {
			f.labels[sum] = true
			f.term.Labels += sum
		}
	}
}

// cycle stands for an edge back to an enclosing node.
var cycle = &shape{Node: &Node{Symbol: UnknownSymbol}, index: -1, size: 1}

// smallAtom is the size up to which an atom also counts as the structure that
// it is: an initial environment or accumulator grows into one that is no atom.
const smallAtom = 16

func (t *Term) leaf(n *Node) *shape { return &shape{Node: n, index: -1, size: 1} }

func (t *Term) atomShape(n *Node) *shape {
	s := t.leaf(n)
	if n.Atom.Size <= smallAtom && n.Kind != Thunk {
		for _, arg := range n.Args {
			s.args = append(s.args, t.atomShape(arg))
		}
	}
	return s
}

func bit(id int32) uint64 {
	if id == 0 {
		return 0
	}
	return 1 << (uint32(id) % 64)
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
