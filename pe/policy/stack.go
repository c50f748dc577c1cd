package policy

import (
	"cmp"
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/pe/driving"
)

// This file decides where a stack is cut into a call and the code that waits for it.

// mayFuse reports whether a recursive call gets a copy that is fused with the frame
// that waits for it. That pays if the frame can prune the call's choices, so that
// "items, then ')'" becomes a loop that ends at the bracket; or if it is an
// alternative that gains from the test in focus.
func (t *Tree) mayFuse(ancestor *Config, term *abstraction.Term, frame *node) bool {
	if r := t.Op(frame).Rule; ancestor.fused || !t.Speculates() || r != driving.RuleCase && r != driving.RuleStrict {
		return false
	}
	if ancestor.Kind == driving.StopChoice || ancestor.Kind == driving.StopNarrow || slices.ContainsFunc(ancestor.Term.Spine, t.Chooses) {
		return slices.ContainsFunc(frame.Args[1:], (*node).IsKnown)
	}
	focus := term.Focus()
	tested := focus.Args
	if t.Op(focus).Rule != driving.RuleScalar {
		tested = tested[:min(1, len(tested))]
	}
	return abstraction.Reaches(func(n *node) bool { return n.Kind == abstraction.Unknown && slices.Contains(tested, n) }, frame.Args[1:]...)
}

// cutFrames returns how many inner frames of a term become a call, or 0.
func (t *Tree) cutFrames(term *abstraction.Term, st driving.Stop, at Path) int {
	if frames := cmp.Or(t.halfFrames(term.Root, term.Spine), t.operandFrames(term, st)); frames > 0 {
		return frames
	}
	frames := t.calledFrames(term, at)
	for frames > 0 && t.SelectsProgram(term.Spine[len(term.Spine)-frames]) { // a call would return a part of the program
		frames = (frames + 1) % len(term.Spine)
	}
	return frames
}

// noteContext counts the stacks under which a position in known data is driven. Like a
// place, it has an allowance of them. Beyond that it is a part of a procedure, and
// the inner frames that all those stacks have in common become a call.
func (t *Tree) noteContext(c *Config) {
	o, room := *c.Term.Outline(), t.Room.contexts
	if o.Own == 0 && c.Kind == driving.StopChoice { // each choice may double the stacks of the next
		o.Own, room.free = 1, room.free*room.free
	}
	if o.Own == 0 || c.cut > 0 || t.Abstract != abstraction.Embed {
		return
	}
	p, stack := t.place(^o.Inner[o.Own-1]), uint64(0)
	for _, frame := range o.Frames[o.Own:] {
		stack = abstraction.Mix(stack, frame)
	}
	seenBy, hasKeys := ^o.OwnCode, abstraction.HoldsKeys(c.Term.Root)
	if hasKeys { // the constants are those of an environment, not of the callers
		stack = o.Inner[len(o.Inner)-1]
	}
	// A call loses the known data that it returns. If that is likely, or a copy cheap, each caller that brings new data gets one.
	if hasKeys && threadsKeys(c.Term, o.Own) || knownSize(c.Term.Spine[len(o.Frames)-o.Own:], o.Own, map[*node]bool{}) <= driving.MaxInlineData {
		seenBy = ^o.Inner[o.Own-1]
	}
	if p.variants[stack] == nil {
		p.claim(stack, t.news(seenBy, c.Term), abstraction.Program)
	}
	if !p.isFull(stack, room) {
		p.variants[stack] = c
		return
	}
	common := len(o.Frames)
	for _, other := range p.variants {
		frames, same := other.Term.Outline().Frames, o.Own
		for same < min(common, len(frames)) && frames[same] == o.Frames[same] {
			same++
		}
		common = same
	}
	if !t.called[o.Inner[common-1]] && common < len(o.Frames) {
		t.waits[c.Term.Spine[len(o.Frames)-common-1].ID]++
	}
	t.called[o.Inner[common-1]] = true
}

// knownSize returns the size of the largest known data that so many outer frames of a stack hold, but for the nodes in seen, to which it adds.
func knownSize(spine []*node, frames int, seen map[*node]bool) (size int32) {
	abstraction.Visit(func(n *node) bool {
		if seen[n] || frames < len(spine) && n == spine[frames] {
			return false
		}
		seen[n] = true
		for i := range n.Args {
			if arg := n.Arg(i); arg.Atom != nil {
				size = max(size, arg.Atom.Size)
			}
		}
		return true
	}, spine[0])
	return size
}

// threadsKeys reports whether the rest of a program can get its environment only from the inner frames of a term.
func threadsKeys(term *abstraction.Term, frames int) bool {
	outer := term.Spine[:len(term.Spine)-frames]
	for i, frame := range outer {
		if frame.Arithmetic || slices.ContainsFunc(frame.Args, func(arg *node) bool { return arg != term.Spine[i+1] && abstraction.HoldsKeys(arg) }) {
			return false
		}
	}
	return true
}

// operandFrames returns how many frames of a branching term compute an operand of arithmetic,
// if they share no work with the rest, or else 0. A frame like "p + _" gains nothing from being
// copied into the branches. A comparison with a literal may, so it is cut off only from a loop over unknown data.
func (t *Tree) operandFrames(term *abstraction.Term, st driving.Stop) int {
	opens := st.Kind == driving.StopTest && t.Opens(st.Heads)
	forks := st.Kind.Branches() && (st.Kind != driving.StopTest || st.Rest || len(st.Heads) > 1)
	if !opens && !forks || t.Automatic && t.guardsChoice(term) {
		return 0
	}
	loops := false
	for i := len(term.Spine) - 1; i > max(0, len(term.Spine)-1-t.Room.frames); i-- {
		operand := term.Spine[i]
		if f := t.Op(operand).Owner; f != nil && t.Graph.Recursive(f.Name) {
			loops = opens
		}
		frame := t.Op(term.Spine[i-1])
		if frame.Rule != driving.RuleScalar || t.Op(operand).Rule == driving.RuleScalar {
			continue
		}
		decides := frame.Scalar.Result == prim.Bool && slices.ContainsFunc(term.Spine[i-1].Args, (*node).IsValue)
		if !loops && (!forks || decides) {
			continue
		}
		if shared := sharedWith(term.Root, operand); shared == nil || len(shared) > t.Room.frames && !t.opensAny(term.Root, shared) {
			return len(term.Spine) - i
		}
	}
	return 0
}

// guardsChoice reports whether a term is a guard on the result of a choice. Such a guard is worth
// copying into the branches, where it rejects a value before a choice point is made.
func (t *Tree) guardsChoice(term *abstraction.Term) bool {
	outer := t.Op(term.Spine[0])
	return len(outer.Arms) == 1 && len(outer.Heads) == 1 && !t.Opens(outer.Heads) && slices.ContainsFunc(term.Spine[1:], t.Chooses)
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

// cutAtConstraint returns a cut at the outermost constraint on a term's stack, if that is separable, or else nil.
func (t *Tree) cutAtConstraint(term *abstraction.Term) Verdict {
	place := slices.IndexFunc(term.Spine, func(n *node) bool { return t.Op(n).IsConstraint() })
	if t.Separable(term.Root, term.Spine[:place+1]) == nil {
		return nil
	}
	return Cut{len(term.Spine) - place}
}

// Separable returns the free variables that a constraint at the end of a spine shares with its context, and whose
// values it can return. It returns nil if they share more than variables, or have been separated already.
func (t *Tree) Separable(root *node, spine []*node) []*node {
	place := len(spine) - 1
	if place < 1 || !t.Op(spine[place]).IsConstraint() || slices.ContainsFunc(spine[:place], func(n *node) bool { return t.Op(n).Rule == driving.RuleAnd }) {
		return nil
	}
	constraint := spine[place]
	shared := sharedWith(root, constraint)
	if abstraction.Uses(constraint)[constraint] > 1 || t.returnsVariables(root, constraint) ||
		slices.ContainsFunc(shared, func(n *node) bool { return n.Kind != abstraction.Free }) ||
		t.Program.Cons(flat.Tuple(max(2, len(shared)))).Type == nil {
		return nil
	}
	return shared
}

// returnsVariables reports whether root is a constraint that returns its variables.
func (t *Tree) returnsVariables(root, constraint *node) bool {
	if t.Op(root) != t.Guard || root.Arg(0) != constraint {
		return false
	}
	result := root.Arg(1)
	return result.Kind == abstraction.Free || t.Op(result).Name.IsTuple() && !slices.ContainsFunc(result.Args, func(arg *node) bool {
		return arg.Resolve().Kind != abstraction.Free && arg.Resolve() != t.Truth
	})
}
