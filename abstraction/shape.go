package abstraction

// A shape is a node as embedding sees it: as a tree, in which a cycle ends in a leaf.
type shape struct {
	*Node
	index int
	args  []*shape
	// size and symbols give a necessary test of embedding.
	size    int32
	symbols uint64
}

// cycle stands for an edge back to an enclosing node.
var cycle = leaf(&Node{Symbol: UnknownSymbol})

// frame returns the shape of a node of the spine.
func (t *Term) frame(i int) *shape {
	if t.frames == nil {
		s := shaper{stamp: stamps.Add(1), shapes: make([]shape, 0, t.Size)}
		s.shape(t.Root)
		for _, n := range t.Spine {
			t.frames = append(t.frames, &s.shapes[n.index])
		}
	}
	return t.frames[i]
}

type shaper struct {
	stamp  uint32
	shapes []shape
}

func (p *shaper) shape(n *Node) *shape {
	switch {
	case n.Atom != nil || n.Kind == Lit:
		return leaf(n)
	case n.stamp == p.stamp && p.shapes[n.index].size == 0:
		return cycle
	case n.stamp == p.stamp:
		return &p.shapes[n.index]
	}
	n.stamp, n.index = p.stamp, int32(len(p.shapes))
	p.shapes = append(p.shapes, shape{Node: n, index: len(p.shapes), args: make([]*shape, len(n.Args))})
	s := &p.shapes[n.index]
	size, symbols := int32(1), uint64(0)
	if n.ID != 0 && !n.isConstant() {
		symbols = 1 << (uint32(n.ID) % 64)
	}
	for i, arg := range n.Args {
		s.args[i] = p.shape(arg)
		size, symbols = min(size+s.args[i].size, maxSize), symbols|s.args[i].symbols
	}
	s.size, s.symbols = size, symbols
	return s
}

func leaf(n *Node) *shape { return &shape{Node: n, index: -1, size: 1} }

// parts returns the arguments that a shape couples by.
func (s *shape) parts() []*shape {
	if s.args == nil && s.Atom != nil && s.Atom.isSmall() && s.Kind != Thunk {
		for _, arg := range s.Args {
			s.args = append(s.args, leaf(arg))
		}
	}
	return s.args
}
