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
// stands for that graph. Nothing is lost: the frame is unpacked when its value arrives. A large thunk off
// the stack can be packed likewise, and is unpacked when it is demanded.

// A pack is a graph whose parameters are the arguments of a thunk.
type pack struct {
	root   *node
	params []*node
	// waits is the index of the parameter that it evaluates first, or -1.
	waits int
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
		if head := st.Focus(); next+2*size <= len(spine) {
			inside := d.private(head, spine[next+size], uses)
			if taken = slices.IndexFunc(spine[next:], func(n *node) bool { return !inside[n] }); taken > 0 {
				d.pack(head, spine[next+taken], inside, uses)
			}
		}
		if next += taken; taken == 0 {
			st.Spine, next = append(st.Spine, spine[next]), next+1
		}
	}
	return st
}

// PackThunks packs the large thunks off the stack, from the leaves up, if a graph has grown much
// since it had some size. It returns the size to measure it by from now on.
func (d *Driver) PackThunks(root *node, spine []*node, size int) int {
	least := nodesPerFrame * d.Limits.Pack
	if !Exceeds(root, 2*size+3*least) {
		return size
	}
	uses, sizes := abstraction.Uses(root), map[*node]int{}
	for _, frame := range spine {
		uses[frame]++ // so no pack takes it in
	}
	var visit func(*node) int // returns how many nodes below have not been packed, some of them twice
	visit = func(n *node) int {
		if _, seen := sizes[n]; seen || n.Atom != nil {
			return sizes[n]
		}
		sizes[n] = 0
		size := 1
		for i := range n.Args {
			size = min(size+visit(n.Arg(i)), least)
		}
		if size >= least && n.Unique() && !slices.Contains(spine, n) {
			inside := d.private(n, nil, uses)
			if size = len(inside); size >= least {
				d.pack(n, nil, inside, uses)
				size = 1
			}
		}
		sizes[n] = size
		return size
	}
	visit(root.Resolve())
	return len(abstraction.Uses(root))
}

// private returns the nodes that may be packed with head, since only it reaches them. They end above hole.
func (d *Driver) private(head, hole *node, uses map[*node]int) map[*node]bool {
	if !d.isPackable(head) {
		return nil
	}
	inside, edges := map[*node]bool{}, map[*node]int{}
	var absorb func(*node)
	absorb = func(n *node) {
		inside[n] = true
		for i := range n.Args {
			arg := n.Arg(i)
			if edges[arg]++; edges[arg] == uses[arg] && arg != head && arg != hole && d.isPackable(arg) {
				absorb(arg)
			}
		}
	}
	absorb(head)
	if d.Steps += len(edges); edges[head] > 0 {
		return nil
	}
	return inside
}

// pack overwrites head with a pack of some nodes, which waits for hole unless that is nil. It keeps the count of the uses.
func (d *Driver) pack(head, hole *node, inside map[*node]bool, uses map[*node]int) {
	for n := range inside {
		for i := range n.Args {
			uses[n.Arg(i)]--
		}
	}
	var args []*node
	p := pack{waits: -1}
	p.root = abstraction.Copy(head, func(n, copied *node) {
		if inside[n] || n.Kind == abstraction.Lit && d.isPackable(n) {
			return
		}
		if uses[n]++; n == hole {
			p.waits = len(args)
		}
		*copied = *abstraction.NewUnknown(flat.NewLocal(""), abstraction.Facts{Deterministic: true})
		args, p.params = append(args, n), append(p.params, copied)
	})
	*head = node{Symbol: d.packOp(p).Symbol, Args: args, At: head.At}
}

// resumePack reduces a pack. One that waits for nothing has been speculated before it was packed.
func (r *runner) resumePack(n *node, o *op) Stop {
	switch waits := o.pack.waits; {
	case waits < 0 && r.pace == speculating:
		return Stop{Kind: StopOpaque}
	case waits >= 0 && n.Arg(waits).Kind == abstraction.Thunk && !n.Arg(waits).IsSlot():
		return r.demand(n.Arg(waits))
	}
	r.write(n, *r.unpack(n))
	return Stop{}
}

// isPackable excludes what the policy must see, since it may differ from one round of a
// loop to the next, and the frames that the rules for constraints and actions look for.
func (d *Driver) isPackable(n *node) bool {
	switch o := d.Op(n); n.Kind {
	case abstraction.Lit:
		return !n.Computed && !n.Learnt && !n.IsIndex()
	case abstraction.Thunk:
		return n.Atom == nil && (!n.View || n.IsSlot()) && !o.IsConstraint() && o.Rule != RulePerform
	default:
		return n.Atom == nil && n.Var == nil && n.IsValue()
	}
}

// packOp returns the op of a pack. Equal packs have the same, so that paths can meet.
func (d *Driver) packOp(p pack) *op {
	key := strconv.Itoa(p.waits) + " " + abstraction.NewTerm(p.root, nil).Key
	if d.packs[key] == nil {
		o := d.newOp(abstraction.Thunk, RulePack)
		if o.Name, o.Packed, o.pack, o.effectKnown = flat.Prelude("…"), true, p, true; !d.Deterministic(p.root) {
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
	isPack := func(n *node) bool { return n.Packed }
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
