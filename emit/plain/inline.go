package plain

import "slices"

const (
	// tiny is the size of a function that is no larger than its call and its declaration.
	tiny = 8
	// maxInlined is the size up to which a function that is called once loses its name.
	maxInlined = 120
)

// inline replaces the calls of tiny functions, and of those that are called once, by their bodies.
// FlatCurry's optimizer has done so, but the passes here remove suspensions, tuples and recursions.
func inline(p *Program) {
	inlineTiny(p)
	sites, moved := p.callers(), map[*Func]bool{}
	for _, f := range p.Funcs {
		if moved[f] || f == p.Entry && !p.buffered { // [useBuffers] cannot change the entry's results
			continue
		}
		var expand func(*Term) *Term
		expand = func(t *Term) *Term {
			g := t.Func
			if t.Op != Call || t.Speculative || g == f || g.Cached || moved[g] || len(sites[g]) > 1 || g.group != nil && g.group != f.group ||
				g.group == nil && f != p.Entry && !isWithin(g.Body, maxInlined) {
				return t
			}
			moved[g] = true
			body := g.Body
			if g.group != nil {
				body = rewrite(body, expand)
			}
			return copied(g.Params, t.Args, continued(body, t.Vars, t.Next))
		}
		f.Body = rewrite(f.Body, expand)
	}
	p.order()
}

// inlineTiny copies the tiny functions, unless they form a recursion by themselves.
func inlineTiny(p *Program) {
	p.order()
	small := slices.DeleteFunc(slices.Clone(p.Funcs), func(f *Func) bool { return f == p.Entry || f.Cached || !isWithin(f.Body, tiny) })
	callees := func(f *Func) (all []*Func) {
		f.calls(func(t *Term) { all = append(all, t.Func) })
		return all
	}
	copies := map[*Func]bool{}
	expand := func(f *Func) {
		f.Body = rewrite(f.Body, func(t *Term) *Term {
			if t.Op != Call || t.Speculative || !copies[t.Func] {
				return t
			}
			body := newCloner(t.Func.Params, t.Args).term(t.Func.Body)
			walk(body, func(u *Term) { u.Metered = u.Metered || t.Metered && u.Op == Call })
			return continued(body, t.Vars, t.Next)
		})
	}
	for _, group := range components(small, callees) {
		for _, f := range group {
			// Of a recursion, what stays is the function that tests whether to go on.
			if !slices.ContainsFunc(callees(f), func(g *Func) bool { return slices.Contains(group, g) && (f.Body.Op == Switch || g.Body.Op != Switch) }) {
				expand(f)
				copies[f] = isWithin(f.Body, 2*tiny)
			}
		}
	}
	for _, f := range p.Funcs {
		if !copies[f] && (f != p.Entry || p.buffered) {
			expand(f)
		}
	}
	p.order()
}
