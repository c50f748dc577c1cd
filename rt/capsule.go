package rt

import (
	"math"
	"slices"
)

// A capsule is an encapsulated search: a machine of its own with a copy of the
// expression. So its choices never mix with the outer ones, and it can go on
// whenever the next value is needed.
type capsule struct {
	m          *Machine
	references int
	running    bool
}

// maxNesting bounds the capsules that run one within the other, on Go's stack.
const maxNesting = 100_000

// capsuleCharge brings the next collection nearer for each new machine, as
// only a collection finds that one has become free.
const capsuleCharge = firstNursery

func (c *capsule) retain() { c.references++ }

func (c *capsule) release() {
	if c.references--; c.references == 0 {
		c.close()
	}
}

// close makes the machine available for another capsule.
func (c *capsule) close() {
	if m := c.m; m != nil {
		c.m = nil
		m.reset()
		m.world.idle = append(m.world.idle, m)
	}
}

// encapsulate starts a search for the normal forms of the term in transit.
func (m *Machine) encapsulate(search Search) *capsule {
	w, c := m.world, &capsule{}
	if n := len(w.idle); n > 0 {
		c.m, w.idle = w.idle[n-1], w.idle[:n-1]
	} else {
		c.m = newMachine(m.prog, w)
		m.limit -= capsuleCharge
	}
	c.m.budget = m.budget
	c.m.inherit(m)
	c.m.Start(c.m.receive(&w.transit), search)
	return c
}

// within runs a step of a capsule. If it cannot, the outer machine must unwind.
func (m *Machine) within(c *capsule, step func(inner *Machine) event) (e event, ok bool) {
	w, inner := m.world, c.m
	switch {
	case m.inTrial():
		return running, false
	case c.running: // the search needs its own result
		m.Fail(failBlackHole)
		return running, false
	case w.nesting == maxNesting:
		m.raise("encapsulated searches are nested too deeply")
		return running, false
	}
	inner.budget = m.budget - int64(m.oldTop+m.hp-m.nursery+len(inner.prog.Static)+4*firstNursery)*8
	if inner.budget < 0 { // searches that only start the next one never collect
		panic(m.outOfMemory())
	}
	w.nesting++
	c.running = true
	if e = step(inner); e == found {
		inner.noteValue()
	}
	c.running = false
	w.nesting--
	m.Counts.add(inner.Counts)
	inner.Counts = Counts{}
	return e, true
}

// suspend makes the branch wait for ever, as a capsule of it does.
func (m *Machine) suspend(why *Error) Word {
	if m.suspended == nil {
		m.suspended = why
	}
	return m.unwind(sigSuspend, 0)
}

// An answer is a cell of the list of a capsule's values. It is remembered, as
// the outer machine may backtrack and ask again.
type answer struct {
	*capsule
	known bool
	value term
	next  *answer // nil at the end of the list
	err   *Error  // why the list ends, if not by exhaustion
}

// encapsulateAll returns the lazy list of the values of x, or Unit if that has more than limit words.
func (m *Machine) encapsulateAll(x Word, limit int) Word {
	if !m.export(x, &m.world.transit, limit) {
		return Unit
	}
	return m.answers(&answer{capsule: m.encapsulate(DepthFirst)}, &m.world.transit)
}

func nextAnswer(m *Machine, _ int, self, _ Word) Word {
	a := m.hostValue(m.Field(self, 1)).(*answer)
	return m.answers(a, &a.value)
}

// answers returns the list from a on. value is where a keeps its element.
func (m *Machine) answers(a *answer, value *term) Word {
	if !a.known {
		inner := a.m
		e, ok := m.within(a.capsule, (*Machine).next)
		if !ok {
			return 0
		}
		switch a.known = true; e {
		case found:
			inner.export(inner.Value, &m.world.transit, math.MaxInt)
			if t := &m.world.transit; value != t {
				*value = term{t.root, slices.Clone(t.words), slices.Clone(t.hosts)}
				value.retainHosts()
			}
			a.next = &answer{capsule: a.capsule}
		case raised:
			a.err = inner.err
			a.close()
		default:
			a.err = inner.suspended
			a.close()
		}
	}
	switch {
	case a.next != nil:
		element := m.receive(value)
		m.Counts.Cells++
		return m.New(Cons, element, m.cell(idAnswers, m.newHost(a.next)))
	case a.err == nil:
		return Nil
	case a.err.Ending == Suspended:
		return m.suspend(a.err)
	default:
		return m.throw(a.err)
	}
}

func (t *term) retainHosts() {
	for _, value := range t.hosts {
		if c, ok := value.(counted); ok {
			c.retain()
		}
	}
}

// A subtree of a search tree is a suspension that names the capsule, a node of
// it, and a range of that node's alternatives. More than one make a comb.
const (
	subtreeCapsule = 1 + iota
	subtreeNode
	subtreeFrom
	subtreeTo
)

func someSearchTree(m *Machine, _ int, x, _ Word) Word {
	m.export(x, &m.world.transit, math.MaxInt)
	c := m.encapsulate(BreadthFirst)
	root, _, _ := c.m.dequeue()
	c.m.roots = append(c.m.roots, root)
	return m.tree(m.newHost(c), 0, resumed, resumed+1)
}

func subtree(m *Machine, _ int, self, _ Word) Word {
	f := m.Fields(self)
	return m.tree(f[subtreeCapsule], f[subtreeNode].int(), f[subtreeFrom].int(), f[subtreeTo].int())
}

func (m *Machine) tree(object Word, node, from, to int) Word {
	if to-from == 1 {
		c := m.hostValue(object).(*capsule)
		inner := c.m
		e, ok := m.within(c, func(inner *Machine) event {
			inner.err, inner.suspended = nil, nil
			e := inner.visit(inner.roots[node], from)
			if e == forked {
				fork, n := inner.fork()
				node, from, to = len(inner.roots), 0, n
				inner.roots = append(inner.roots, fork)
			}
			return e
		})
		switch {
		case !ok:
			return 0
		case e == raised:
			return m.throw(inner.err)
		case e == found:
			inner.export(inner.Value, &m.world.transit, math.MaxInt)
			return m.object(idTreeValue, m.receive(&m.world.transit))
		case e == exhausted && inner.suspended != nil:
			return m.suspend(inner.suspended)
		case e == exhausted:
			return m.object(idTreeFail, Small(0))
		}
	}
	part := func(from, to int) Word { return m.cell(idSubtree, object, small(node), small(from), small(to)) }
	return m.object(idTreeOr, part(from, from+1), part(from+1, to))
}

func init() { provide(capsulePrimitives) }

func capsulePrimitives() []Primitive {
	return []Primitive{
		{"Control.Search.Unsafe.allValues", func(m *Machine, _ int, x, _ Word) Word {
			return m.save(x, idAllValues, small(0))
		}},
		{"Control.Search.Unsafe.oneValue", func(m *Machine, _ int, x, _ Word) Word { return m.save(x, idOneValue) }},
		{"Control.Search.SearchTree.someSearchTree", someSearchTree},
	}
}
