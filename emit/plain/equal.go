package plain

import (
	"hash/maphash"
	"slices"
)

// A comparison decides whether two pieces of code are the same but for the names that they bind.
type comparison struct {
	vars   map[*Var]*Var
	labels map[*Label]*Label
	// Functions with the same image count as the same.
	images map[*Func]*Func
	// free, if set, compares the operands of a term that are not bound within the code.
	free  func(t *Term, v **Var, w *Var) bool
	bound map[*Var]bool
}

func newComparison() *comparison {
	return &comparison{vars: map[*Var]*Var{}, labels: map[*Label]*Label{}, bound: map[*Var]bool{}}
}

func sameCode(a, b *Term) bool { return newComparison().terms(a, b) }

func (c *comparison) bind(a, b []*Var) bool {
	return slices.EqualFunc(a, b, func(v, w *Var) bool {
		c.vars[v], c.bound[w] = w, true
		return v.Shape == w.Shape && v.Lazy == w.Lazy && v.Buffer == w.Buffer
	})
}

func (c *comparison) funcs(f, g *Func) bool {
	return f.Cached == g.Cached && c.bind(f.Params, g.Params) && c.bind(f.Results, g.Results) && c.terms(f.Body, g.Body)
}

func (c *comparison) terms(t, u *Term) bool {
	if t == nil || u == nil {
		return t == u
	}
	if t.Op != u.Op || t.Prim != u.Prim || t.Foreign != u.Foreign || t.Tag != u.Tag || t.Speculative != u.Speculative ||
		t.Metered != u.Metered || t.Linked != u.Linked || t.Partial != u.Partial || t.Shrinks != u.Shrinks || t.Exact != u.Exact || t.Natural != u.Natural ||
		!c.operands(t, u) || t.Label != u.Label && (t.Label == nil || c.labels[t.Label] != u.Label) {
		return false
	}
	if t.hasCode() && !c.funcs(t.Func, u.Func) || t.Op == Call && t.Func != u.Func && (c.images == nil || c.images[t.Func] != c.images[u.Func]) {
		return false
	}
	return c.bind(t.Vars, u.Vars) &&
		slices.EqualFunc(t.Labels, u.Labels, func(l, m *Label) bool { c.labels[l] = m; return c.bind(l.Params, m.Params) }) &&
		slices.EqualFunc(t.Labels, u.Labels, func(l, m *Label) bool { return c.terms(l.Body, m.Body) }) &&
		slices.EqualFunc(t.Arms, u.Arms, func(a, b *Arm) bool {
			return sameVars(a.Cases, b.Cases) && c.bind(a.Vars, b.Vars) && c.terms(a.Body, b.Body)
		}) && c.terms(t.Next, u.Next)
}

func (c *comparison) operands(t, u *Term) bool {
	if len(t.Args) != len(u.Args) {
		return false
	}
	for i, v := range t.Args {
		switch w := u.Args[i]; {
		case c.vars[v] != nil || c.bound[w]:
			if c.vars[v] != w {
				return false
			}
		case c.free == nil && !same(v, w), c.free != nil && !c.free(t, &t.Args[i], w):
			return false
		}
	}
	return true
}

// A hasher gives the same number to code that is the same. A variable counts as how it was computed.
type hasher struct {
	vars  map[*Var]uint64
	terms map[*Term]uint64
}

var seed = maphash.MakeSeed()

func mix(h, x uint64) uint64 { return (h<<7 | h>>57 ^ x) * 0x9E3779B97F4A7C15 }

func newHasher(f *Func) *hasher {
	h := &hasher{map[*Var]uint64{}, map[*Term]uint64{}}
	h.bind(f.Params, 1)
	h.term(f.Body)
	return h
}

func (h *hasher) bind(vs []*Var, from uint64) {
	for i, v := range vs {
		h.vars[v] = mix(from, uint64(i+1))
	}
}

func (h *hasher) operands(sum uint64, vs []*Var) uint64 {
	for _, v := range vs {
		if v.Const == variable {
			sum = mix(sum, h.vars[v])
		} else {
			sum = mix(mix(sum, uint64(v.Tag)+uint64(v.Lit.Char())), maphash.String(seed, v.Text))
		}
	}
	return sum
}

func (h *hasher) term(t *Term) uint64 {
	own := h.operands(mix(uint64(t.Op)+1, uint64(t.Tag)), t.Args)
	if t.hasCode() {
		own = mix(own, h.term(t.Func.Body))
	}
	h.bind(t.Vars, own)
	for _, a := range t.Arms {
		own = h.operands(own, a.Cases)
		h.bind(a.Vars, own)
	}
	for _, l := range t.Labels {
		h.bind(l.Params, own)
	}
	t.branches(func(next **Term) { own = mix(own, h.term(*next)) })
	h.terms[t] = own
	return own
}
