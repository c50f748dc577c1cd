package driving

import (
	"cmp"
	"slices"

	"github.com/curryspec/curryspec/abstraction"
)

// Speculates reports whether thunks are evaluated before they are demanded. The
// thesis's rules "one" and "each" bound all unfolding, so they do without.
func (l *language) Speculates() bool { return l.Unfold == UnfoldEmbed || l.Unfold == UnfoldAll }

// Speculate takes every thunk below root, except those of the spine, as far as it
// goes without an effect, so that equal configurations look alike and an
// environment shows as a spine with known keys.
//
// It leaves alone a thunk whose result goes on growing, like "from 1".
func (d *Driver) Speculate(root *node, spine []*node) {
	if !d.Speculates() {
		return
	}
	for _, n := range spine {
		n.Busy = true
	}
	size := 0
	abstraction.Visit(func(*node) bool { size++; return true }, root)
	p := speculation{runner: runner{Driver: d, pace: speculating, stuck: map[*node]bool{}}, seen: make(map[*node]bool, size), allowed: minGrowth + 2*size}
	p.visit(root)
	d.tabulate(root)
	d.dropIdleFrames(spine)
	d.Steps += size
	for _, n := range spine {
		n.Busy = false
	}
}

// Expand is for a shared thunk that is about to become unknown. If speculation has left it alone though it
// holds known data, it gets room for a result as large as that. It reports whether the thunk has become a value.
func (d *Driver) Expand(n *node) bool {
	if !n.Endless || n.Kind != abstraction.Thunk || !d.HoldsProgram(n) {
		return false
	}
	abstraction.Visit(func(n *node) bool { n.Endless = false; return true }, n)
	start := d.checkpoint()
	p := speculation{runner: runner{Driver: d, pace: speculating, stuck: map[*node]bool{}, fuel: d.Limits.Steps / expandShare}, seen: map[*node]bool{}, room: NodesPerDatum * d.Known}
	if !p.deepen(n) || !n.Resolve().IsValue() {
		d.undo(start)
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
	} else if !n.Busy && !n.Endless && !n.View && p.Steps < p.Limits.Steps {
		start, steps, o := p.checkpoint(), p.Steps, p.Op(n)
		if p.fuel, p.room = cmp.Or(o.fuel, p.Limits.Speculation), p.allowed; !p.deepen(n) {
			p.undo(start)
			n.Endless = true
			if o.fuel == 0 && abstraction.Reaches(func(m *node) bool { return m == n }, n.Args...) && p.Expand(n) {
				return
			}
			// The rest of a long list is a new thunk after each element.
			if o.wasted += p.Steps - steps; o.wasted > maxWasted*p.Limits.Speculation {
				o.fuel = min(idleFuel, p.Limits.Speculation)
			}
		}
	}
}

// deepen evaluates n and the new nodes in its result, and reports whether that ended.
func (p *speculation) deepen(n *node) bool {
	for range maxRounds {
		if n.Kind == abstraction.Thunk && !n.Busy && !n.Endless && !n.View && p.run(n).Kind == StopFuel {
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

// HoldBack is for a loop that has to be generalized. Speculation runs a thunk ahead on the cells that
// the loop has seen, so that it looks different in each round. From now on such thunks wait for their
// turn. It reports whether it has found a new one.
func (d *Driver) HoldBack(loop *abstraction.Term) (found bool) {
	abstraction.Visit(func(n *node) bool {
		o := d.Op(n)
		if len(o.Heads) > 1 && !o.lags && n.Arg(0).Kind == abstraction.Unknown && d.Opens(o.Heads) && !slices.Contains(loop.Spine, n) {
			o.lags, found = true, true
		}
		return true
	}, loop.Root)
	return found
}

func isProgram(n *node) bool {
	n = n.Resolve()
	return n.Atom != nil && n.Kind == abstraction.Cons && len(n.Args) > 0 && !n.Atom.Text
}
