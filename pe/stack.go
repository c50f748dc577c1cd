package pe

import (
	"cmp"
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// This file decides where a stack is cut into a call and the code that waits for it.

// mayFuse reports whether a recursive call gets a copy that is fused with the frame
// that waits for it. That pays if the frame can prune the call's choices, so that
// "items, then ')'" becomes a loop that ends at the bracket; or if it is an
// alternative that gains from the test in focus.
func (s *specializer) mayFuse(ancestor *config, term *abstraction.Term, frame *node) bool {
	if r := s.op(frame).rule; ancestor.fused || !s.speculates() || r != ruleCase && r != ruleStrict {
		return false
	}
	if ancestor.kind == stopChoice || ancestor.kind == stopNarrow || slices.ContainsFunc(ancestor.term.Spine, s.chooses) {
		return slices.ContainsFunc(frame.Args[1:], (*node).IsKnown)
	}
	focus := term.Focus()
	tested := focus.Args
	if s.op(focus).rule != ruleScalar {
		tested = tested[:min(1, len(tested))]
	}
	return abstraction.Reaches(func(n *node) bool { return n.Kind == abstraction.Unknown && slices.Contains(tested, n) }, frame.Args[1:]...)
}

// cut makes the innermost frames of a term a call that returns.
func (s *specializer) cut(term *abstraction.Term, frames int, at path) flat.Expr {
	root, spine := term.Thaw()
	spine = spine[:len(spine)-frames+1]
	if code := s.solveFirst(root, spine, len(spine)-1, at); code != nil {
		return code
	}
	return s.sequence(root, spine, at, nil)
}

// cutFrames returns how many inner frames of a term become a call, or 0.
func (s *specializer) cutFrames(term *abstraction.Term, st stop, at path) int {
	if frames := cmp.Or(s.halfFrames(term), s.operandFrames(term, st)); frames > 0 {
		return frames
	}
	return s.calledFrames(term, at)
}

// noteContext counts the stacks under which a position in known data is driven. Like a
// place, it has an allowance of them. Beyond that it is a part of a procedure, and
// the inner frames that all those stacks have in common become a call.
func (s *specializer) noteContext(c *config) {
	o, room := *c.term.Outline(), s.limits.contexts
	if o.Own == 0 && c.kind == stopChoice { // each choice may double the stacks of the next
		o.Own, room.free = 1, room.free*room.free
	}
	if o.Own == 0 || c.cut > 0 || s.Abstract != abstraction.Embed {
		return
	}
	p, stack := s.place(^o.Inner[o.Own-1]), uint64(0)
	for _, frame := range o.Frames[o.Own:] {
		stack = abstraction.Mix(stack, frame)
	}
	seenBy, hasKeys := ^o.OwnCode, holdsKeys(c.term.Root)
	if hasKeys { // the constants are those of an environment, not of the callers
		stack = o.Inner[len(o.Inner)-1]
	}
	// A call loses the known data that it returns. If that is likely, or a copy cheap, each caller that brings new data gets one.
	if hasKeys && threadsKeys(c.term, o.Own) || knownSize(c.term.Spine[len(o.Frames)-o.Own:]) <= maxInlineData {
		seenBy = ^o.Inner[o.Own-1]
	}
	if p.variants[stack] == nil {
		p.claim(stack, s.news(seenBy, c.term), abstraction.Program)
	}
	if !p.isFull(stack, room) {
		p.variants[stack] = c
		return
	}
	common := len(o.Frames)
	for _, other := range p.variants {
		frames, same := other.term.Outline().Frames, o.Own
		for same < min(common, len(frames)) && frames[same] == o.Frames[same] {
			same++
		}
		common = same
	}
	if !s.called[o.Inner[common-1]] && common < len(o.Frames) {
		s.waits[c.term.Spine[len(o.Frames)-common-1].ID]++
	}
	s.called[o.Inner[common-1]] = true
}

// knownSize returns the size of the largest known data that some frames hold.
func knownSize(frames []*node) (size int32) {
	abstraction.Visit(func(n *node) bool {
		for _, arg := range n.Args {
			if arg.Atom != nil {
				size = max(size, arg.Atom.Size)
			}
		}
		return true
	}, frames...)
	return size
}

// threadsKeys reports whether the rest of a program can get its environment only from the inner frames of a term.
func threadsKeys(term *abstraction.Term, frames int) bool {
	outer := term.Spine[:len(term.Spine)-frames]
	for i, frame := range outer {
		if frame.Arithmetic || slices.ContainsFunc(frame.Args, func(arg *node) bool { return arg != term.Spine[i+1] && holdsKeys(arg) }) {
			return false
		}
	}
	return true
}

// keysOf returns the names in an entry that the program has built, as for an environment.
func keysOf(n *node) (keys []*node) {
	if n.Kind != abstraction.Cons || n.Atom != nil || n.Var != nil || n.Sequence {
		return nil
	}
	for i := range len(n.Args) - 1 {
		if key := n.Arg(i); isText(key) {
			keys = append(keys, key)
		}
	}
	return keys
}

// holdsKeys reports whether a computation may return an environment, whose keys a cut would lose.
func holdsKeys(root *node) bool {
	return abstraction.Reaches(func(n *node) bool {
		return slices.ContainsFunc(keysOf(n), func(key *node) bool { return key.Atom.Opened })
	}, root)
}

// operandFrames returns how many frames of a branching term compute an operand of arithmetic,
// if they share no work with the rest, or else 0. A frame like "p + _" gains nothing from being
// copied into the branches. A comparison with a literal may, so it is cut off only from a loop over unknown data.
func (s *specializer) operandFrames(term *abstraction.Term, st stop) int {
	opens := st.kind == stopTest && s.opens(st.heads)
	forks := st.kind.branches() && (st.kind != stopTest || st.rest || len(st.heads) > 1)
	if !opens && !forks || s.automatic && s.guardsChoice(term) {
		return 0
	}
	loops := false
	for i := len(term.Spine) - 1; i > 0; i-- {
		operand := term.Spine[i]
		if f := s.op(operand).owner; f != nil && s.graph.Recursive(f.Name) {
			loops = opens
		}
		frame := s.op(term.Spine[i-1])
		if frame.rule != ruleScalar || s.op(operand).rule == ruleScalar {
			continue
		}
		decides := frame.scalar.Result == prim.Bool && slices.ContainsFunc(term.Spine[i-1].Args, (*node).IsValue)
		if !loops && (!forks || decides) {
			continue
		}
		if sharedWith(term.Root, operand) == nil {
			return len(term.Spine) - i
		}
	}
	return 0
}

// guardsChoice reports whether a term is a guard on the result of a choice. Such a guard is worth
// copying into the branches, where it rejects a value before a choice point is made.
func (s *specializer) guardsChoice(term *abstraction.Term) bool {
	outer := s.op(term.Spine[0])
	return len(outer.arms) == 1 && len(outer.heads) == 1 && !s.opens(outer.heads) && slices.ContainsFunc(term.Spine[1:], s.chooses)
}

func (s *specializer) chooses(n *node) bool { return s.effect(s.op(n))&analysis.Choice != 0 }

// halfFrames returns how many inner frames of a deep stack compute a value near its middle, or else 0.
// Each stop copies the stack, so a long sum, chain of calls or sequence in a monad would take quadratic time.
// Thunks that both halves share become unknown, so none of them may be one that is taken apart.
func (s *specializer) halfFrames(term *abstraction.Term) int {
	if len(term.Spine) <= s.limits.frames || s.Abstract != abstraction.Embed {
		return 0
	}
	half, hasKeys := len(term.Spine)/2, holdsKeys(term.Root)
	abstraction.Visit(func(n *node) bool { // those that only the goal's first evaluation has looked at count too
		hasKeys = hasKeys || keysOf(n) != nil
		return n.Kind != abstraction.Partial
	}, term.Root)
	i := half + slices.IndexFunc(term.Spine[half-1:len(term.Spine)-1-half/2], func(frame *node) bool {
		return frame.Arithmetic || !hasKeys && (s.op(frame).rule == ruleStrict || s.op(frame).rule == ruleCase)
	})
	if i < half {
		return 0
	}
	shared := sharedWith(term.Root, term.Spine[i])
	if abstraction.Reaches(func(n *node) bool { return s.opens(s.op(n).heads) && slices.Contains(shared, n.Arg(0)) }, term.Root) {
		return 0
	}
	return len(term.Spine) - i
}

// opens reports whether a case with these patterns takes fields out of its subject.
func (s *specializer) opens(heads []*symbol) bool {
	return slices.ContainsFunc(heads, func(head *symbol) bool { return s.fields(head) > 0 })
}

// sharedWith returns the thunks and free variables below a node that the rest of a graph reaches too.
func sharedWith(root, inner *node) (shared []*node) {
	inside := abstraction.Uses(inner)
	abstraction.Visit(func(n *node) bool {
		if n != inner && n.Unique() && inside[n] > 0 {
			shared = append(shared, n)
		}
		return n != inner
	}, root)
	return shared
}
