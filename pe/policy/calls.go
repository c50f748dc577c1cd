package policy

import (
	"slices"

	"github.com/curryspec/curryspec/pe/driving"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file makes a call of a loop that gains nothing from the frames around it. Each context would
// get a copy of the loop, and would learn from its first rounds, which would then be peeled off.
// Whether it gains is not guessed: the loop is driven on its own, and its results are looked at.

// proposeCall is told that a term closes a loop with an ancestor. If outer frames have only waited all
// the way round, what they wait for is tried as a call. It reports whether some code starts again for that.
func (t *Tree) proposeCall(loop *Config, term *abstraction.Term) bool {
	spine, depth := loop.Term.Spine, 0
	for depth < min(len(spine), len(term.Spine))-1 && spine[depth].Birth == term.Spine[depth].Birth {
		depth++
	}
	if depth == 0 || loop.replaced || loop.From.Running || t.Abstract != abstraction.Embed || t.Automatic {
		return false
	}
	// A construct of an interpreter that waits for a loop once gets calls throughout the program.
	for outer := depth; outer > 0; outer-- {
		if frame := spine[outer-1]; t.Op(frame).Owner != nil && slices.ContainsFunc(frame.Args, func(arg *node) bool { return arg.IsValue() && t.HoldsProgram(arg) }) {
			if t.propose(uint64(frame.ID), startOf(loop, outer), outer) {
				return true
			}
			break
		}
	}
	start := startOf(loop, depth)
	return t.propose(start.Term.Outline().Inner[len(start.Term.Spine)-depth-1], start, depth)
}

// startOf returns the first ancestor of c, or c, that has its outer frames.
func startOf(c *Config, depth int) (start *Config) {
	start, birth := c, c.Term.Spine[depth-1].Birth
	for ; c != nil && c.Term != nil && len(c.Term.Spine) > depth && c.Term.Spine[depth-1].Birth == birth; c = c.From.Parent {
		if !c.replaced && c.cut == 0 {
			start = c
		}
	}
	return start
}

func (t *Tree) propose(key uint64, start *Config, depth int) bool {
	if _, tried := t.proposed[key]; tried || slices.ContainsFunc(start.Term.Spine[depth:], t.Chooses) ||
		sharedWith(start.Term.Root, start.Term.Spine[depth]) != nil {
		return false
	}
	if t.proposed[key] = true; !t.defers(start) {
		t.restart = &restart{target: start}
	}
	return t.restart != nil
}

// calledFrames returns how many inner frames of a term have turned out to be a recursion that
// returns, a procedure with many callers, or a loop that tells its context nothing, or else 0.
func (t *Tree) calledFrames(term *abstraction.Term, at Path) int {
	for i, key := range term.Outline().Inner[:len(term.Spine)-1] {
		depth := len(term.Spine) - 1 - i
		own, busy := term.Outline().Own, t.waits[term.Spine[depth-1].ID] >= minWaits
		if t.called[key] || busy && 0 < own && own <= i+1 && !abstraction.HoldsKeys(term.Root) {
			return i + 1
		}
		if !t.proposed[key] {
			key = uint64(term.Spine[depth-1].ID)
		}
		if inner := term.Spine[depth]; t.proposed[key] && sharedWith(term.Root, inner) == nil {
			calls := false
			t.try(abstraction.Copy(inner, nil), at.Apart(), func(code flat.Expr) bool {
				t.proposed[key] = t.Unwinds() || !t.tells(code)
				calls = t.Unwinds() || t.proposed[key] && t.hasLoop(code)
				return calls
			})
			if calls {
				return i + 1
			}
		}
	}
	return 0
}

// hasLoop reports whether residual code reaches a loop.
func (t *Tree) hasLoop(code flat.Expr) (found bool) {
	flat.Walk(code, func(e flat.Expr) {
		c := t.callee(e)
		found = found || c != nil && (c.Body == nil || c.looping)
	})
	return found
}

// tells reports whether residual code chooses, or has a result that [Tree.isTelling].
func (t *Tree) tells(code flat.Expr) bool {
	seen, open := map[*Config]bool{}, &Config{ID: -1} // the youngest function that has been reached and is not finished
	var tells func(flat.Expr) bool
	tells = func(e flat.Expr) bool {
		t.Steps++
		if c := t.callee(e); c != nil && !seen[c] {
			if c.quiet != nil && c.quiet.Body == nil {
				c = c.quiet
			} else if c.Body != nil {
				seen[c] = true
				return tells(c.Body)
			}
			if c.ID > open.ID {
				open = c
			}
		}
		if c, ok := e.(*flat.Call); ok && c.Name == driving.Misread {
			return true
		}
		_, chooses := e.(*flat.Or)
		return chooses || t.telling[e] || slices.ContainsFunc(tails(e), tells)
	}
	if tells(code) {
		return true
	}
	for c := range seen {
		c.quiet = open
	}
	return false
}

// Result returns the code that write makes of a value, and notes whether a consumer gains from that.
func (t *Tree) Result(value *node, write func() flat.Expr) flat.Expr {
	telling := t.isTelling(value)
	code := write()
	t.telling[code] = telling
	return code
}

// isTelling reports whether a consumer gains from seeing a value: it holds known data, keys, the
// spine of a list or a tree, a function, or a suspension with which the consumer may fuse.
func (t *Tree) isTelling(value *node) bool {
	seen := map[*node]bool{}
	var tells func(*node) bool
	tells = func(n *node) bool {
		switch n = n.Resolve(); {
		case n.Var != nil || seen[n]:
			return false
		case n.Kind == abstraction.Lit:
			return n.IsIndex()
		case n.IsText():
			return n.Atom.Opened
		case n.Sequence || n.Kind != abstraction.Cons && !n.Arithmetic:
			return true
		}
		seen[n] = true
		for i := 0; i < len(n.Args) && n.Kind == abstraction.Cons; i++ {
			arg := n.Arg(i)
			isKey := i < len(n.Args)-1 && (arg.IsText() || arg.Kind == abstraction.Lit && arg.Exact() && !arg.Learnt)
			if isKey || arg.Symbol == n.Symbol && arg.Var == nil || t.isTag(n) {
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
func (t *Tree) callee(e flat.Expr) *Config {
	if c, ok := e.(*flat.Call); ok && c.Missing == 0 {
		if id, ok := ConfigID(c.Name); ok {
			return t.Configs[id]
		}
	}
	return nil
}

// isTag reports whether a constructor is the user's known data, or tells kinds of values apart.
func (t *Tree) isTag(n *node) bool {
	decl, kinds := t.Program.Cons(t.Op(n).Name).Type, 0
	for _, c := range decl.Constructors {
		kinds += min(len(c.Fields), 1)
	}
	return decl.InUserCode() && (n.Atom != nil || kinds > 1)
}
