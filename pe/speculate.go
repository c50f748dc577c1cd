package pe

import "github.com/curryspec/curryspec/abstraction"

// speculates reports whether thunks are evaluated before they are demanded. The
// thesis's rules "one" and "each" bound all unfolding, so they do without.
func (s *specializer) speculates() bool { return s.Unfold == UnfoldEmbed || s.Unfold == UnfoldAll }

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
	p := speculation{runner: runner{specializer: s, pace: speculating}, seen: make(map[*node]bool, size), allowed: minGrowth + 2*size}
	p.visit(root)
	s.dropIdleFrames(spine)
	s.steps += size
	for _, n := range spine {
		n.Busy = false
	}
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
	} else if !n.Busy && !n.Endless {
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
		if n.Kind == abstraction.Thunk && !n.Busy && !n.Endless && p.run(n).kind == stopFuel {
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

// recognize replaces a value that the program has built again by its atom.
func (p *speculation) recognize(n *node) {
	if (n.Kind == abstraction.Cons || n.Kind == abstraction.Partial) && n.Var == nil {
		if atom := p.atomOf(n, 1); atom != nil {
			p.bind(n, atom)
		}
	}
}

// holdBack looks for producers that a generalization would give up only because
// speculation has run them ahead, on a list that another loop is walking. From now
// on they wait for their turn. It reports whether it has found a new one.
func (s *specializer) holdBack(g abstraction.Generalization) (found bool) {
	for i, earlier := range g.Left {
		if later := g.Right[i]; later.Kind != abstraction.Cons || later.Var != nil || later.Atom != nil {
			continue
		}
		abstraction.Visit(func(n *node) bool {
			o := s.op(n)
			if o.rule == ruleCase && !o.lags && n.Arg(0).Kind == abstraction.Unknown {
				o.lags, found = true, true
			}
			return o.rule == ruleCase
		}, earlier)
	}
	return found
}
