package plain

import (
	"cmp"
	"maps"
	"slices"
)

// mergeFuncs keeps one of the functions that are the same, unless that would make lists of one class
// that may need different forms.
func mergeFuncs(p *Program) {
	p.order()
	built := map[*class]bool{}
	if p.flagged {
		p.analyse()
		p.terms(func(_ *Func, t *Term) {
			if t.isExtension() {
				built[t.Vars[0].flow()] = true
			}
		})
	}
	isPlain := func(v *Var) bool {
		return v.Shape.kind != funcKind && !v.flow().holds(func(c *class) bool { return built[c] || c.hasLazyField() })
	}
	mayMeet := func(v, w *Var) bool { return !p.flagged || v.flow() == w.flow() || isPlain(v) && isPlain(w) }
	// Functions are taken to be the same until they are seen to differ, as recursions call each other.
	image, known := map[*Func]*Func{}, map[uint64]*Func{}
	for _, f := range p.Funcs {
		hash := newHasher(f).terms[f.Body]
		if image[f] = cmp.Or(known[hash], f); f == p.Entry {
			image[f] = f
		} else {
			known[hash] = image[f]
		}
	}
	isSame := func(f, g *Func) bool {
		c := newComparison()
		c.images = image
		return c.funcs(f, g) && slices.EqualFunc(slices.Concat(f.Params, f.Results), slices.Concat(g.Params, g.Results), mayMeet)
	}
	for changed := true; changed; {
		changed = false
		others, moved := map[*Func][]*Func{}, map[*Func]*Func{}
		for _, f := range p.Funcs {
			if first := image[f]; first != f && !isSame(f, first) {
				i := slices.IndexFunc(others[first], func(g *Func) bool { return isSame(f, g) })
				if i < 0 {
					i, others[first] = len(others[first]), append(others[first], f)
				}
				moved[f], changed = others[first][i], true
			}
		}
		maps.Copy(image, moved)
	}
	for _, f := range p.Funcs {
		image[f].Deep = image[f].Deep && f.Deep
		f.calls(func(t *Term) { t.Func = image[t.Func] })
	}
	p.order()
}

// dropDeepCopies calls a recursion in place of its deep copy, if that only loops until it has to call
// the recursion. This must come before any pass that draws conclusions from a function's callers.
func dropDeepCopies(p *Program) {
	for _, group := range p.order() {
		builds := slices.ContainsFunc(group, func(f *Func) bool {
			return contains(f.Body, func(t *Term) bool { return f.recurs(t) && !t.isTailCall() })
		})
		if builds || !group[0].Deep || group[0] == p.Entry {
			continue
		}
		reached, seen := slices.Clone(group), map[*Func]bool{}
		for i := 0; i < len(reached); i++ {
			reached[i].calls(func(t *Term) {
				if !seen[t.Func] {
					seen[t.Func], reached = true, append(reached, t.Func)
				}
			})
		}
		for _, f := range group {
			if g := f.shallow; g != nil && seen[g] && g.group != nil && len(g.Params) == len(f.Params) {
				f.Body = tailCall(g, slices.Clone(f.Params))
				f.Body.Next = &Term{Span: f.Span, Op: Normalize, Args: slices.Clone(f.Body.Vars), Next: f.Body.Next}
			}
		}
	}
	p.order()
}

// separateFuncs gives each call of a small loop over data a copy of its own. Otherwise one lazy
// or linked list that is passed to, say, reverse would make all lists so that are passed there.
// Copies that turn out alike become one Go function again.
func separateFuncs(p *Program) {
	const small = 60
	p.order()
	isLeaf := func(g *Func) bool {
		return g.group != nil && !g.Cached && isWithin(g.Body, small) && !contains(g.Body, func(t *Term) bool {
			return t.Op == Call && t.Func != g && slices.ContainsFunc(slices.Concat(t.Args, t.Vars), func(v *Var) bool { return v.Const == variable && !v.Shape.isScalar() })
		}) &&
			slices.ContainsFunc(slices.Concat(g.Params, g.Results), func(v *Var) bool { return len(v.Shape.args) > 0 })
	}
	taken := map[*Func]bool{}
	for _, f := range p.Funcs {
		tails := map[*Term]bool{}
		walkLocal(f.Body, func(t *Term) { tails[t] = t.isTailCall() && f.group != nil })
		f.calls(func(t *Term) {
			if g := t.Func; g != f && !tails[t] && isLeaf(g) {
				if taken[g] {
					t.Func = copyFunc(g)
				}
				taken[g] = true
			}
		})
	}
	p.order()
}

// copyFunc returns a copy of f, which calls itself where f does.
func copyFunc(f *Func) *Func {
	g := newCloner(nil, nil).function(f)
	g.calls(func(t *Term) {
		if t.Func == f {
			t.Func = g
		}
	})
	return g
}

// shareArms makes a join point of the arms within a function that are the same. A residual
// program has many, as the specializer continues each outcome of a test on its own.
func shareArms(p *Program) {
	for _, f := range p.Funcs {
		h := newHasher(f)
		if generalizeArms(f, h) {
			h = newHasher(f)
		}
		f.bodies(func(code *Func) {
			s := &sharing{hasher: h, parent: map[*Term]*Term{}, place: map[*Term]**Term{}, known: map[uint64][]*copies{}}
			s.find(nil, &code.Body)
			for _, c := range slices.Backward(s.all) {
				s.share(c)
			}
		})
	}
}

// generalizeArms makes an arm the same as another, if they differ only in that it
// passes the constant of its case where the other passes the variable.
func generalizeArms(f *Func, h *hasher) (changed bool) {
	const small = 40
	counts, general := map[uint64]int{}, map[*Arm]*Term{}
	var arms []*Arm
	walk(f.Body, func(t *Term) {
		for _, a := range t.Arms {
			counts[h.terms[a.Body]]++
			if len(a.Cases) != 1 || len(a.Vars) > 0 || t.Args[0].Shape.kind == floatKind || !isWithin(a.Body, small) {
				continue
			}
			if body := newCloner(nil, nil).term(a.Body); generalize(body, a.Cases[0], t.Args[0]) {
				general[a], arms = body, append(arms, a)
				counts[h.term(body)]++
			}
		}
	})
	for _, a := range arms {
		if counts[h.terms[general[a]]] > counts[h.terms[a.Body]] {
			a.Body, changed = general[a], true
		}
	}
	return changed
}

type sharing struct {
	*hasher
	parent map[*Term]*Term
	// place is where a term is pointed to from.
	place map[*Term]**Term
	known map[uint64][]*copies
	// all has the copies of each arm, after those of the arms within it.
	all []*copies
}

type copies struct{ terms []*Term }

func (s *sharing) find(parent *Term, place **Term) {
	t := *place
	s.parent[t], s.place[t] = parent, place
	shareable := parent != nil && parent.Op == Switch && !isExit(t)
	if shareable {
		for _, c := range s.known[s.terms[t]] {
			if sameCode(c.terms[0], t) {
				c.terms = append(c.terms, t)
				return
			}
		}
	}
	t.branches(func(next **Term) { s.find(t, next) })
	if shareable {
		c := &copies{[]*Term{t}}
		s.known[s.terms[t]], s.all = append(s.known[s.terms[t]], c), append(s.all, c)
	}
}

// ancestor returns the last term that leads to all the given ones.
func (s *sharing) ancestor(terms []*Term) *Term {
	height := map[*Term]int{}
	var path []*Term
	for t := terms[0]; t != nil; t = s.parent[t] {
		height[t], path = len(path), append(path, t)
	}
	highest := 0
	for _, t := range terms[1:] {
		for _, ok := height[t]; !ok; _, ok = height[t] {
			t = s.parent[t]
		}
		highest = max(highest, height[t])
	}
	return path[highest]
}

func (s *sharing) share(c *copies) {
	if len(c.terms) == 1 {
		return
	}
	body, top := c.terms[0], s.ancestor(c.terms)
	if contains(body, func(t *Term) bool { return t.Op == Jump && slices.Contains(top.Labels, t.Label) }) {
		return
	}
	l := &Label{Span: body.Span, Body: body}
	for _, t := range c.terms {
		*s.place[t] = jump(l)
	}
	s.join(top, l)
}

// join binds a new label around a term.
func (s *sharing) join(top *Term, l *Label) {
	j := join(top, l)
	*s.place[top] = j
	s.parent[j], s.place[j] = s.parent[top], s.place[top]
	s.parent[top], s.place[top] = j, &j.Next
	s.parent[l.Body], s.place[l.Body] = j, &l.Body
}
