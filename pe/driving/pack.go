package driving

import (
	"slices"
	"strconv"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file keeps a configuration small however deep its stack is. A lazy fold over a program
// has a frame for each statement before the first one is run, and each stop would copy them all.
// So a stretch of frames, with all that only they reach, is packed into one frame, whose symbol
// stands for that graph. Nothing is lost: the frame is unpacked when its value arrives.

// A pack is a graph whose parameters are the arguments of a frame. The frame waits for the first.
type pack struct {
	root   *node
	params []*node
}

// Pack packs the frames that a local run has added, if they are many. The innermost stay as they are.
// Each pack holds the one before it, so that only a few frames are unpacked at a time.
func (d *Driver) Pack(root *node, st Stop) Stop {
	spine, size := st.Spine, d.Limits.Pack
	first := len(spine)
	for first > 0 && spine[first-1].Birth == 0 {
		first--
	}
	if len(spine)-first <= 3*size {
		return st
	}
	uses := abstraction.Uses(root)
	st.Spine = slices.Clone(spine[:first+1])
	for next := first + 1; next < len(spine); {
		taken := 0
		if next+2*size <= len(spine) {
			taken = d.packFrames(st.Focus(), spine[next:next+size+1], uses)
		}
		if next += taken; taken == 0 {
			st.Spine, next = append(st.Spine, spine[next]), next+1
		}
	}
	return st
}

// packFrames overwrites a frame with a pack of it and as many as possible of those below it,
// but for the last. It returns their number, and keeps the count of the uses of each node.
func (d *Driver) packFrames(head *node, below []*node, uses map[*node]int) (taken int) {
	inside, edges := map[*node]bool{}, map[*node]int{}
	var absorb func(*node)
	absorb = func(n *node) {
		inside[n] = true
		for i := range n.Args {
			arg := n.Arg(i)
			if edges[arg]++; edges[arg] == uses[arg] && arg != head && arg != below[len(below)-1] && d.isPackable(arg) {
				absorb(arg)
			}
		}
	}
	if !d.isPackable(head) {
		return 0
	}
	absorb(head)
	if taken = slices.IndexFunc(below, func(n *node) bool { return !inside[n] }); taken == 0 || edges[head] > 0 {
		return 0
	}
	args := []*node{below[taken]}
	p := pack{params: []*node{nil}}
	p.root = abstraction.Copy(head, func(n, copied *node) {
		if inside[n] || n.Kind == abstraction.Lit && d.isPackable(n) {
			return
		}
		*copied = *abstraction.NewUnknown(flat.NewLocal(""), abstraction.Facts{Deterministic: true})
		if uses[n] -= edges[n] - 1; n == args[0] {
			p.params[0] = copied
		} else {
			args, p.params = append(args, n), append(p.params, copied)
		}
	})
	d.Steps += len(edges)
	*head = node{Symbol: d.packOp(p).Symbol, Args: args, At: head.At}
	return taken
}

// isPackable excludes what the policy must see, since it may differ from one round of a
// loop to the next, and the frames that the rules for constraints and actions look for.
func (d *Driver) isPackable(n *node) bool {
	switch o := d.Op(n); n.Kind {
	case abstraction.Lit:
		return !n.Computed && !n.Learnt && !n.IsIndex()
	case abstraction.Thunk:
		return n.Atom == nil && !n.View && !o.IsConstraint() && o.Rule != rulePerform
	default:
		return n.Atom == nil && n.Var == nil && n.IsValue()
	}
}

// packOp returns the op of a pack. Equal packs have the same, so that paths can meet.
func (d *Driver) packOp(p pack) *op {
	term := abstraction.NewTerm(p.root, nil)
	key := strconv.Itoa(slices.IndexFunc(term.Params, func(n *node) bool { return n.Var == p.params[0].Var })) + " " + term.Key
	if d.packs[key] == nil {
		o := d.newOp(abstraction.Thunk, rulePack)
		if o.Name, o.pack, o.effectKnown = flat.Prelude("…"), p, true; !d.Deterministic(p.root) {
			o.effect = nondeterministic
		}
		d.packs[key] = o
	}
	return d.packs[key]
}

// unpack returns the graph that a packed frame stands for.
func (d *Driver) unpack(frame *node) *node {
	p := d.Op(frame).pack
	copies := make(map[*node]*node, len(p.params))
	root := abstraction.Copy(p.root, func(n, copied *node) {
		if d.Steps++; n.Kind == abstraction.Unknown {
			copies[n] = copied
		}
	})
	for i, param := range p.params {
		*copies[param] = d.Indirection(copies[param], frame.Args[i])
	}
	return root
}

// unpackAll returns a graph without packs.
func (d *Driver) unpackAll(root *node) *node {
	isPack := func(n *node) bool { return d.Op(n).Rule == rulePack }
	if abstraction.Reaches(isPack, root) {
		root = abstraction.Copy(root, nil)
		abstraction.Visit(func(n *node) bool {
			for isPack(n) {
				*n = *d.unpack(n)
			}
			return true
		}, root)
	}
	return root
}
