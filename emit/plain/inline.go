package plain

const (
	// tiny is the size of a function that is no larger than its call and its declaration.
	tiny = 6
	// maxInlined is the size up to which a function that is called once loses its name.
	maxInlined = 120
)

// inline replaces the calls of tiny functions, and of those that are called once, by their bodies.
// FlatCurry's optimizer has done so, but the passes here remove suspensions, tuples and recursions.
func inline(p *Program) {
	p.order()
	sites, moved := p.callers(), map[*Func]bool{}
	for _, f := range p.Funcs {
		if moved[f] || f == p.Entry && !p.buffered { // [useBuffers] cannot change the entry's results
			continue
		}
		var expand func(*Term) *Term
		expand = func(t *Term) *Term {
			g := t.Func
			if t.Op != Call || g == f || g.Cached || moved[g] {
				return t
			}
			if g.group == nil && isWithin(g.Body, tiny) {
				g.calls(func(call *Term) { sites[call.Func] = append(sites[call.Func], call) })
				return continued(newCloner(g.Params, t.Args).term(g.Body), t.Vars, t.Next)
			}
			if len(sites[g]) > 1 || g.group != nil && g.group != f.group || g.group == nil && f != p.Entry && !isWithin(g.Body, maxInlined) {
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
