package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// speculates reports whether thunks are evaluated before they are demanded. The
// thesis's rules "one" and "each" bound all unfolding, so they do without.
func (w *Session) speculates() bool { return w.Unfold == UnfoldEmbed || w.Unfold == UnfoldAll }

// speculate takes every thunk below root, except those of the spine, as far as it
// goes without an effect, so that equal configurations look alike and an
// environment shows as a spine with known keys.
//
// It leaves alone a thunk whose result goes on growing, like "from 1".
func (s *specializer) speculate(root *node, spine []*node) {
	if !s.speculates() {
		return
	}
	for _, n := range spine {
		n.Busy = true
	}
	size := 0
	abstraction.Visit(func(*node) bool { size++; return true }, root)
	p := speculation{runner: runner{specializer: s, pace: speculating, stuck: map[*node]bool{}}, seen: make(map[*node]bool, size), allowed: minGrowth + 2*size}
	p.visit(root)
	s.dropIdleFrames(spine)
	s.steps += size
	for _, n := range spine {
		n.Busy = false
	}
}

// expand is for a shared thunk that is about to become unknown. If speculation has left it alone though it
// holds known data, it gets room for a result as large as that. It reports whether the thunk has become a value.
func (s *specializer) expand(n *node) bool {
	if !n.Endless || n.Kind != abstraction.Thunk || !s.holdsProgram(n) {
		return false
	}
	abstraction.Visit(func(n *node) bool { n.Endless = false; return true }, n)
	start := s.checkpoint()
	p := speculation{runner: runner{specializer: s, pace: speculating, stuck: map[*node]bool{}, fuel: s.limits.run}, seen: map[*node]bool{}, room: nodesPerDatum * s.known}
	if !p.deepen(n) || !n.Resolve().IsValue() {
		s.undo(start)
	}
	return n.Resolve().IsValue()
}

type speculation struct {
	runner
	seen map[*node]bool
	// allowed is how many nodes one thunk may turn into, and room how many are left.
	allowed, room int
}

// visit speculates the arguments first, so that an endless one spoils no other.
func (p *speculation) visit(n *node) {
	if n = n.Resolve(); n.Atom != nil || p.seen[n] {
		return
	}
	p.seen[n] = true
	for i := 0; i < len(n.Args); i++ {
		p.visit(n.Args[i])
	}
	if n.Kind != abstraction.Thunk {
		p.recognize(n)
	} else if !n.Busy && !n.Endless && !n.View && p.steps < p.limits.steps {
		start := p.checkpoint()
		if p.fuel, p.room = p.limits.speculation, p.allowed; !p.deepen(n) {
			p.undo(start)
			n.Endless = true
		}
	}
}

// deepen evaluates n and the new nodes in its result, and reports whether that ended.
func (p *speculation) deepen(n *node) bool {
	for range maxRounds {
		if n.Kind == abstraction.Thunk && !n.Busy && !n.Endless && !n.View && p.run(n).kind == stopFuel {
			return false
		}
		if n.Kind == abstraction.Link {
			return p.grow(n)
		}
		evaluated := p.checkpoint()
		for i := 0; i < len(n.Args); i++ {
			if !p.grow(n.Args[i]) {
				return false
			}
		}
		if n.Kind != abstraction.Thunk || !p.changedSince(evaluated) {
			break
		}
	}
	if n.Kind == abstraction.Thunk && !n.Prepends {
		p.stuck[n] = true
	}
	p.recognize(n)
	return true
}

func (p *speculation) grow(n *node) bool {
	if n = n.Resolve(); n.Atom != nil || p.seen[n] {
		return true
	}
	p.seen[n] = true
	p.room--
	return p.room >= 0 && p.deepen(n)
}

// recognize replaces a value that the program has built again by its atom, and rows in it by views.
func (p *speculation) recognize(n *node) {
	for i := 0; p.mappings != nil && n.Kind == abstraction.Cons && i < len(n.Args); i++ {
		p.makeView(n.Arg(i))
	}
	if (n.Kind == abstraction.Cons || n.Kind == abstraction.Partial) && n.Var == nil {
		if atom := p.atomOf(n, 1); atom != nil {
			p.bind(n, atom)
		}
	}
}

// holdBack is for a loop that has to be generalized. Speculation runs a thunk ahead on the cells that
// the loop has seen, so that it looks different in each round. From now on such thunks wait for their
// turn. It reports whether it has found a new one.
func (s *specializer) holdBack(loop *abstraction.Term) (found bool) {
	abstraction.Visit(func(n *node) bool {
		o := s.op(n)
		if len(o.heads) > 1 && !o.lags && n.Arg(0).Kind == abstraction.Unknown && s.opens(o.heads) && !slices.Contains(loop.Spine, n) {
			o.lags, found = true, true
		}
		return true
	}, loop.Root)
	return found
}

// earlyTest returns a comparison that is cheap and total, in a thunk that holds known data. Only a
// comparison with a literal is of use here, so this asks less than analysis.Cheap does of code.
func (s *specializer) earlyTest(spine []*node) (test *node) {
	for i, frame := range slices.Backward(spine) {
		var holders []*node
		abstraction.Visit(func(n *node) bool {
			if slices.Contains(spine, n) {
				return false
			}
			if n.Kind == abstraction.Thunk && slices.ContainsFunc(n.Args, isProgram) {
				holders = append(holders, n)
			}
			return true
		}, frame.Args...)
		if abstraction.Reaches(func(n *node) bool {
			c, ok := s.comparison(n)
			test = n
			// An outer frame may be a scanner of the list that the loop makes. What else waits there is no state of it.
			return ok && c.unknown.Facts.Stage >= abstraction.Normal && c.literal.Exact() && (i == len(spine)-1 || c.literal.Value.IsChar())
		}, holders...) {
			return test
		}
	}
	return nil
}

func isProgram(n *node) bool {
	n = n.Resolve()
	return n.Atom != nil && n.Kind == abstraction.Cons && len(n.Args) > 0 && !n.Atom.Text
}

// testEarly is for a loop that is about to take the next element of its input. If known data waits for the
// comparison of an earlier one, it writes that test first, so "derive c r" is known in each branch. Otherwise it returns nil.
func (s *specializer) testEarly(root *node, st stop, at path) flat.Expr {
	if o := s.op(st.focus()); !s.speculates() || len(o.open) == 0 || st.kind != stopTest || !s.opens(st.heads) {
		return nil
	}
	test := s.earlyTest(st.spine)
	if test == nil || slices.Contains(st.spine, test) {
		return nil
	}
	c, _ := s.comparison(test)
	early := c.stop()
	if early.spine = []*node{test}; early.kind == stopCompare {
		return s.compareBranches(root, early, at)
	}
	if c.unknown.Facts.Excludes(c.literal.Symbol) { // speculation has passed it over
		return nil
	}
	return s.test(root, early, func(root *node) flat.Expr { return s.branch(root, at) })
}
