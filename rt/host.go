package rt

// A host is a Go value that the heap refers to, through an object that holds
// its position. Hosts are in the order of their objects, so backtracking drops
// the last ones, and the collector those whose object has died.
type host struct {
	object Word
	value  any
}

// counted is a value that is told when a reference to it comes or goes. A
// reference that is never given up only leaves the value to Go's collector.
type counted interface {
	retain()
	release()
}

func (h host) release() {
	if c, ok := h.value.(counted); ok {
		c.release()
	}
}

func (m *Machine) newHost(value any) Word {
	if c, ok := value.(counted); ok {
		c.retain()
	}
	object := m.object(idHost, small(len(m.hosts)))
	m.hosts, m.lastHost = append(m.hosts, host{object, value}), object.index()
	return object
}

func (m *Machine) hostValue(object Word) any { return m.hosts[m.Field(object, 0).int()].value }

// dropHosts drops the hosts whose objects are above the top of the heap.
func (m *Machine) dropHosts() {
	m.lastHost = 0
	for n := len(m.hosts) - 1; n >= 0; n-- {
		h := m.hosts[n]
		if h.object.index() < m.hp {
			m.lastHost = h.object.index()
			return
		}
		m.hosts[n], m.hosts = host{}, m.hosts[:n]
		h.release()
	}
}

// A term is an expression on its way from one machine to another of the same
// program. Its words are laid out as if they followed the static data.
type term struct {
	root  Word
	words []Word
	hosts []any
}

// export copies all that w reaches, with its sharing, into the space of t, and
// reports false if that is more than limit words. A cell that is being evaluated
// becomes a black hole, and waiters are left behind.
func (m *Machine) export(w Word, t *term, limit int) bool {
	t.words, t.hosts, m.scratch = t.words[:0], t.hosts[:0], m.scratch[:0]
	t.root = m.exportWord(w, t)
	for scan := 0; scan < len(t.words) && len(t.words) <= limit; scan++ {
		if w := t.words[scan]; w&kindMask == kindMark {
			scan += w.index()
		} else if w.isPointer() {
			w = m.exportWord(w, t)
			t.words[scan] = w
		}
	}
	for marked := m.scratch; len(marked) > 0; marked = marked[2:] {
		*m.slot(marked[0].index()) = marked[1]
	}
	return len(t.words) <= limit
}

// exportWord copies the target of w. It marks that as the collector would, and
// notes in scratch what the mark replaces.
func (m *Machine) exportWord(w Word, t *term) Word {
	static := m.staticEnd()
	for w.isPointer() && w.index() >= static {
		first, at := m.Field(w, 0), len(t.words)
		switch {
		case first.Is(markMoved):
			return first&^tagMask | w.tag()
		case w.Lazy() && isAlias(first):
			w = first
			continue
		case w.Is(Variable):
			t.words = append(t.words, Unbound)
		case w.Lazy() && first != unevaluated:
			t.words = append(t.words, pending)
			return At(static+at, holeTag)
		case w.ID() == idHost:
			t.words, t.hosts = append(t.words, small(len(t.hosts))), append(t.hosts, m.hostValue(w))
		default:
			for i := range m.size(w) {
				t.words = append(t.words, m.Field(w, i))
			}
		}
		m.scratch = append(m.scratch, w, first)
		*m.slot(w.index()) = At(static+at, markMoved)
		return At(static+at, w.tag())
	}
	return w
}

// receive returns a copy of a term on the heap.
func (m *Machine) receive(t *term) Word {
	if !t.root.isPointer() {
		return t.root
	}
	hosts := m.scratch[:0]
	for _, value := range t.hosts {
		hosts = append(hosts, m.newHost(value))
	}
	m.scratch = hosts
	low := At(m.staticEnd(), 0)
	words, start := m.allocWords(len(t.words))
	place := func(w Word) Word {
		switch {
		case !w.isPointer() || w < low:
			return w
		case w.ID() == idHost:
			return hosts[t.words[(w-low).index()].int()]
		default:
			return w - low + start
		}
	}
	copy(words, t.words)
	for i := 0; i < len(words); i++ {
		if w := words[i]; w&kindMask == kindMark {
			i += w.index()
		} else {
			words[i] = place(w)
		}
	}
	return place(t.root)
}
