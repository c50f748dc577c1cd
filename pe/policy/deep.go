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
	if len(spine) <= t.Room.frames || t.Abstract != abstraction.Embed {
		return 0
	}
	hasKeys := abstraction.HoldsKeys(root)
	abstraction.Visit(func(n *node) bool { // those that only the goal's first evaluation has looked at count too
		hasKeys = hasKeys || n.Keys() != nil
		return n.Kind != abstraction.Partial
	}, root)
	half := len(spine) / 2
	// Frames that only collect what the statements before have given, as in a writer monad, need no environment.
	hasKeys = hasKeys && knownSize(spine, len(spine)-half/2) > driving.MaxInlineData
	for i := half; i < len(spine)-half/2; i++ {
		outer := t.Op(spine[i-1])
		waits := outer.Rule == driving.RuleStrict || outer.Rule == driving.RuleCase
		if !spine[i-1].Arithmetic && (!waits || hasKeys && !t.Room.floor) || t.SelectsProgram(spine[i]) {
			continue
		}
		shared := sharedWith(root, spine[i])
		opens := func(n *node) bool {
			return (t.Opens(t.Op(n).Heads) || t.Op(n).Rule == driving.RuleApply) && slices.Contains(shared, n.Arg(0))
		}
		if !t.Room.floor && abstraction.Reaches(opens, root) {
			return 0
		}
		return len(spine) - i
	}
	return 0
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
