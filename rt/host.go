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

// export copies all that w reaches, with its sharing, into the space of t. A
// cell that is being evaluated becomes a black hole, and waiters are left behind.
func (m *Machine) export(w Word, t *term) {
	static := m.staticEnd()
	low, words, marked := At(static, 0), t.words[:0], m.scratch[:0]
	t.hosts = t.hosts[:0]
	move := func(w Word) Word {
		for w.Lazy() && w >= low && m.Field(w, 0)&kindMask != kindMark && isAlias(m.Field(w, 0)) {
			w = m.Field(w, 0)
		}
		if !w.isPointer() || w < low {
			return w
		}
		first := m.Field(w, 0)
		if first.Is(markMoved) {
			return first&^tagMask | w.tag()
		}
		if w.Lazy() && first != unevaluated && !w.Is(Variable) {
			words = append(words, pending)
			return At(static+len(words)-1, holeTag)
		}
		at := len(words)
		switch words = append(words, m.words(w)...); {
		case w.Is(Variable):
			words[at] = Unbound
		case w.ID() == idHost:
			words[at], t.hosts = small(len(t.hosts)), append(t.hosts, m.hostValue(w))
		}
		marked = append(marked, w, first)
		m.heap[w.index()] = At(static+at, markMoved)
		return At(static+at, w.tag())
	}
	t.root = move(w)
	for scan := 0; scan < len(words); scan++ {
		if w := words[scan]; w&kindMask == kindMark {
			scan += w.index()
		} else if w.isPointer() {
			w = move(w)
			words[scan] = w
		}
	}
	for i := 0; i < len(marked); i += 2 {
		m.heap[marked[i].index()] = marked[i+1]
	}
	t.words, m.scratch = words, marked
}

// receive returns a copy of a term on the heap.
func (m *Machine) receive(t *term) Word {
	hosts := m.scratch[:0]
	for _, value := range t.hosts {
		hosts = append(hosts, m.newHost(value))
	}
	m.scratch = hosts
	low := At(m.staticEnd(), 0)
	words, start := m.AllocLarge(len(t.words))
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
