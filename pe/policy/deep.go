package policy

import (
	"cmp"
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/pe/driving"
)

// This file deals with deep stacks. Each stop copies the stack, so a long sum, a chain of calls or a lazy
// fold would take quadratic time. Such a stack is cut in the middle or, if that would lose known data, packed.

// Compact packs the frames of a deep stack that will not be cut. In a large goal it packs the
// large thunks too, though they then learn nothing from the tests that come before their turn.
func (t *Tree) Compact(root *node, st driving.Stop, at *Path) driving.Stop {
	if t.Abstract != abstraction.Embed || t.halfFrames(root, st.Spine) > 0 {
		return st
	}
	if t.Steps > t.Room.lavish {
		if size := t.PackThunks(root, st.Spine, at.packed); size != at.packed {
			at.packed = size
			t.noteLoss(root, false) // an environment may also grow along a program without loops
		}
	}
	return t.Pack(root, st)
}

// halfFrames returns how many inner frames of a deep stack compute a value near its middle, or else 0.
// Thunks that both halves share become unknown, so none of them may be one that is taken apart.
func (t *Tree) halfFrames(root *node, spine []*node) int {
	if t.Abstract != abstraction.Embed {
		return 0
	}
	if frames := t.collectedFrames(root, spine); frames > 0 || len(spine) <= t.Room.frames {
		return frames
	}
	hasKeys := abstraction.HoldsKeys(root)
	abstraction.Visit(func(n *node) bool { // those that only the goal's first evaluation has looked at count too
		hasKeys = hasKeys || n.Keys() != nil
		return n.Kind != abstraction.Partial
	}, root)
	half := len(spine) / 2
	for i := half; i < len(spine)-half/2; i++ {
		outer := t.Op(spine[i-1])
		waits := outer.Rule == driving.RuleStrict || outer.Rule == driving.RuleCase
		if !spine[i-1].Arithmetic && (!waits || hasKeys && !t.Room.floor) || t.SelectsProgram(spine[i]) {
			continue
		}
		if !t.Room.floor && t.opensAny(root, sharedWith(root, spine[i])) {
			return 0
		}
		return len(spine) - i
	}
	return 0
}

// collectedFrames returns how many inner frames run the rest of a program, if the others only collect what its earlier parts
// have given, as in a writer monad. Once such frames have piled up, each is cut off at once, so that all paths agree.
func (t *Tree) collectedFrames(root *node, spine []*node) int {
	if len(t.collectors) == 0 && len(spine) <= t.Room.frames {
		return 0
	}
	outer, seen := 0, map[*node]bool{}
	for outer < len(spine) && knownSize(spine[outer:], 1, seen) <= driving.MaxInlineData {
		outer++
	}
	if outer == 0 || outer == len(spine) || t.Op(spine[outer-1]).Rule != driving.RuleCase {
		return 0
	}
	frame := spine[outer-1].Symbol
	if outer > t.Room.frames/2 && !t.collectors[frame] && slices.ContainsFunc(spine[:outer-1], func(n *node) bool { return n.Symbol == frame }) {
		t.collectors[frame], t.Unsettled = true, true
	}
	if !t.collectors[frame] || t.SelectsProgram(spine[outer]) || t.opensAny(root, sharedWith(root, spine[outer])) {
		return 0
	}
	return len(spine) - outer
}

// opensAny reports whether a graph takes one of some thunks apart, or applies it.
func (t *Tree) opensAny(root *node, thunks []*node) bool {
	return abstraction.Reaches(func(n *node) bool {
		return (t.Opens(t.Op(n).Heads) || t.Op(n).Rule == driving.RuleApply) && slices.Contains(thunks, n.Arg(0))
	}, root)
}

// LongSum returns a long chain of arithmetic on variables that nothing waits for yet, or nil. A lazy
// accumulator grows by a link at each place, and each way out of the program would get a copy of it.
func (t *Tree) LongSum(root *node, spine []*node) (sum *node) {
	depths := map[*node]int{} // -1 for what is more than arithmetic
	var depth func(*node) int
	depth = func(n *node) int {
		if n.Kind == abstraction.Lit || n.Kind == abstraction.Unknown {
			return 0
		}
		if _, seen := depths[n]; !seen && n.Arithmetic {
			depths[n] = -1
			if left, right := depth(n.Arg(0)), depth(n.Arg(len(n.Args)-1)); left >= 0 && right >= 0 && len(n.Args) <= 2 {
				depths[n] = 1 + max(left, right)
			}
		}
		return cmp.Or(depths[n], -1)
	}
	abstraction.Visit(func(n *node) bool {
		if sum == nil && n.Arithmetic && depth(n) > t.Room.chain && !slices.Contains(spine, n) {
			sum = n
		}
		return sum == nil
	}, root)
	return sum
}

// LongList returns a list that has grown from join to join without being looked at, as collected output does, or nil.
// Each function would get all its elements as parameters. The lists that the same code makes are then taken at once, so that all paths agree.
func (t *Tree) LongList(root *node, atJoin bool) *node {
	if !atJoin && len(t.piles) == 0 {
		return nil
	}
	joins := map[*node]int{} // through how many a list has grown, or -1 if it is more than output
	var count func(*node) int
	count = func(n *node) int {
		if _, seen := joins[n]; seen || !n.Sequence || n.Atom != nil || n.Var != nil {
			return joins[n]
		}
		n.Birth, joins[n] = cmp.Or(n.Birth, int32(len(t.Configs)+1)), -1
		if rest := count(n.Arg(1)); rest >= 0 && n.Birth != abstraction.Read && !t.steersLater(n.Arg(0)) {
			if joins[n] = rest; n.Birth != n.Arg(1).Birth {
				joins[n]++
			}
		}
		return joins[n]
	}
	var cells []*node // gathered first, since count makes traversals of its own
	abstraction.Visit(func(n *node) bool {
		if n.Sequence {
			cells = append(cells, n)
		}
		return true
	}, root)
	for _, n := range cells {
		if count(n) > t.Room.chain && atJoin || joins[n] > 0 && t.piles[n.At] {
			t.Unsettled, t.piles[n.At] = t.Unsettled || !t.piles[n.At], true
			return n
		}
	}
	return nil
}

// steersLater reports whether a graph has known data that a later part of the program may go by.
func (t *Tree) steersLater(root *node) bool {
	return t.HoldsProgram(root) || abstraction.Reaches(func(n *node) bool { return n.Keys() != nil || n.Kind == abstraction.Partial || n.IsIndex() }, root)
}
