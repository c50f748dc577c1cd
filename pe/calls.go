package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file makes a call of a loop that gains nothing from the frames around it. Each context would
// get a copy of the loop, and would learn from its first rounds, which would then be peeled off.
// Whether it gains is not guessed: the loop is driven on its own, and its results are looked at.

// proposeCall is told that a term closes a loop with an ancestor. If outer frames have only waited all
// the way round, what they wait for is tried as a call. It reports whether some code starts again for that.
func (s *specializer) proposeCall(loop *config, term *abstraction.Term) bool {
	spine, depth := loop.term.Spine, 0
	for depth < min(len(spine), len(term.Spine))-1 && spine[depth].Birth == term.Spine[depth].Birth {
		depth++
	}
	if depth == 0 || loop.replaced || loop.from.running || s.Abstract != abstraction.Embed || s.automatic {
		return false
	}
	// A construct of an interpreter that waits for a loop once gets calls throughout the program.
	for outer := depth; outer > 0; outer-- {
		if frame := spine[outer-1]; slices.ContainsFunc(frame.Args, func(arg *node) bool { return arg.IsValue() && s.holdsProgram(arg) }) {
			if s.propose(uint64(frame.ID), startOf(loop, outer), outer) {
				return true
			}
			break
		}
	}
	start := startOf(loop, depth)
	return s.propose(start.term.Outline().Inner[len(start.term.Spine)-depth-1], start, depth)
}

// startOf returns the first ancestor of c, or c, that has its outer frames.
func startOf(c *config, depth int) (start *config) {
	start, birth := c, c.term.Spine[depth-1].Birth
	for ; c != nil && c.term != nil && len(c.term.Spine) > depth && c.term.Spine[depth-1].Birth == birth; c = c.from.parent {
		if !c.replaced && c.cut == 0 {
			start = c
		}
	}
	return start
}

func (s *specializer) propose(key uint64, start *config, depth int) bool {
	if _, tried := s.proposed[key]; tried || slices.ContainsFunc(start.term.Spine[depth:], s.chooses) ||
		sharedWith(start.term.Root, start.term.Spine[depth]) != nil {
		return false
	}
	if s.proposed[key] = true; !s.defers(start) {
		s.restart = &restart{target: start}
	}
	return s.restart != nil
}

// calledFrames returns how many inner frames of a term have turned out to be a recursion that
// returns, a procedure with many callers, or a loop that tells its context nothing, or else 0.
func (s *specializer) calledFrames(term *abstraction.Term, at path) int {
	for i, key := range term.Outline().Inner[:len(term.Spine)-1] {
		depth := len(term.Spine) - 1 - i
		own, busy := term.Outline().Own, s.waits[term.Spine[depth-1].ID] >= minWaits
		if s.called[key] || busy && 0 < own && own <= i+1 && !holdsKeys(term.Root) {
			return i + 1
		}
		if !s.proposed[key] {
			key = uint64(term.Spine[depth-1].ID)
		}
		if inner := term.Spine[depth]; s.proposed[key] && sharedWith(term.Root, inner) == nil {
			size, written := s.size, s.written
			code := s.drive(abstraction.Copy(inner, nil), at.apart(), held)
			if s.proposed[key] = s.restart != nil || !s.tells(code); s.restart != nil || s.proposed[key] && s.hasLoop(code) {
				return i + 1
			}
			s.size, s.written = size, written
		}
	}
	return 0
}

// hasLoop reports whether residual code reaches a loop.
func (s *specializer) hasLoop(code flat.Expr) (found bool) {
	flat.Walk(code, func(e flat.Expr) {
		c := s.callee(e)
		found = found || c != nil && (c.body == nil || c.looping)
	})
	return found
}

// tells reports whether residual code chooses, or has a result that [specializer.isTelling].
func (s *specializer) tells(code flat.Expr) bool {
	seen := map[*config]bool{}
	var tells func(flat.Expr) bool
	tells = func(e flat.Expr) bool {
		s.steps++
		if c := s.callee(e); c != nil && c.body != nil && !seen[c] {
			seen[c] = true
			return tells(c.body)
		}
		_, chooses := e.(*flat.Or)
		return chooses || s.telling[e] || slices.ContainsFunc(tails(e), tells)
	}
	return tells(code)
}

// isTelling reports whether a consumer gains from seeing a value: it holds known data, keys, the
// spine of a list or a tree, a function, or a suspension with which the consumer may fuse.
func (s *specializer) isTelling(value *node) bool {
	seen := map[*node]bool{}
	var tells func(*node) bool
	tells = func(n *node) bool {
		switch n = n.Resolve(); {
		case n.Var != nil || seen[n]:
			return false
		case n.Kind == abstraction.Lit:
			return n.IsIndex()
		case isText(n):
			return n.Atom.Opened
		case n.Sequence || n.Kind != abstraction.Cons && !n.Arithmetic:
			return true
		}
		seen[n] = true
		for i := 0; i < len(n.Args) && n.Kind == abstraction.Cons; i++ {
			arg := n.Arg(i)
			isKey := i < len(n.Args)-1 && (isText(arg) || arg.Kind == abstraction.Lit && arg.Exact() && !arg.Learnt)
			if isKey || arg.Symbol == n.Symbol && arg.Var == nil || s.isTag(n) {
				return true
			}
		}
		return slices.ContainsFunc(n.Args, tells)
	}
	return tells(value)
}

// tails returns the parts of residual code whose value is that of the whole.
func tails(e flat.Expr) (parts []flat.Expr) {
	switch e := e.(type) {
	case *flat.Let:
		return []flat.Expr{e.Body}
	case *flat.Strict:
		return []flat.Expr{e.Body}
	case *flat.Free:
		return []flat.Expr{e.Body}
	case *flat.Or:
		return []flat.Expr{e.Left, e.Right}
	case *flat.Case:
		for _, b := range e.Branches {
			parts = append(parts, b.Body)
		}
		if e.Default != nil {
			parts = append(parts, e.Default)
		}
	}
	return parts
}

// callee returns the configuration that residual code is a call of, or nil.
func (s *specializer) callee(e flat.Expr) *config {
	if c, ok := e.(*flat.Call); ok && c.Missing == 0 {
		if id, ok := configID(c.Name); ok {
			return s.configs[id]
		}
	}
	return nil
}

// isTag reports whether a constructor is the user's known data, or tells kinds of values apart.
func (s *specializer) isTag(n *node) bool {
	t, kinds := s.program.Cons(s.op(n).name).Type, 0
	for _, c := range t.Constructors {
		kinds += min(len(c.Fields), 1)
	}
	return t.InUserCode() && (n.Atom != nil || kinds > 1)
}
