package plain

import "slices"

// A bundle names parameters of a function that may be the fields of one cell or node.
type bundle struct {
	f     *Func
	shape *Shape
	tag   int
	// at has the position of each field, plus one. A field that is not passed has 0.
	at [maxParts]int
}

// each visits the fields that are passed, with their positions.
func (b bundle) each(visit func(field, position int)) {
	for field, at := range b.at {
		if at > 0 {
			visit(field, at-1)
		}
	}
}

// last returns the position of the last field that is passed.
func (b bundle) last() (position int) {
	b.each(func(_, at int) { position = at })
	return position
}

// within returns the bundle of the parameters or operands vs of f that hold some fields, or one without f if that is not two at least.
func (b bundle) within(f *Func, vs []*Var, field func(int) *Var) bundle {
	found, n := bundle{f, b.shape, b.tag, [maxParts]int{}}, 0
	for i := range min(maxParts, len(b.shape.variants()[b.tag])) {
		if at := slices.Index(vs, field(i)); at >= 0 && !vs[at].Lazy {
			found.at[i], n = at+1, n+1
		}
	}
	if n < 2 {
		return bundle{}
	}
	return found
}

// in returns the way to get the fields from the parameters or operands vs.
func (b bundle) in(vs []*Var) func(int) *Var {
	return func(field int) *Var {
		if b.at[field] == 0 {
			return nil
		}
		return vs[b.at[field]-1]
	}
}

// rejoinCells passes a cell or a node whole where each call passes its fields. The specializer splits
// arguments so to save the machine a test. Here it would hide that a result is a part of a string or a
// slice, that a list is a stack, or that a node can be changed in place.
func rejoinCells(p *Program) {
	p.order()
	r := &rejoining{origins: map[*Var]opened{}, owner: map[*Var]*Func{}, sites: p.callers()}
	for _, f := range p.Funcs {
		for _, v := range f.Params {
			r.owner[v] = f
		}
		walk(f.Body, r.propose)
	}
	for i := 0; i < len(r.all); i++ {
		b := r.all[i]
		b.f.calls(func(t *Term) { r.add(b.within(t.Func, t.Args, b.in(b.f.Params))) })
	}
	r.prune()
	chosen := slices.DeleteFunc(slices.Clone(r.all), func(b bundle) bool { return !r.pays(b) })
	for i := 0; i < len(chosen); i++ {
		for _, t := range r.sites[chosen[i].f] {
			if from := r.passed(chosen[i], t); from.f != nil {
				chosen = withNew(chosen, from)
			}
		}
	}
	for _, b := range chosen {
		whole, cell := newVar(b.f.Params[b.last()].Name, b.shape), pattern(b.shape, b.tag)
		b.each(func(field, at int) {
			v := b.f.Params[at]
			cell.Vars[field], b.f.Params[at], r.origins[v] = v, v.fresh(), opened{whole, cell}
		})
		b.f.Params[b.last()], cell.Body = whole, b.f.Body
		b.f.Body = &Term{Span: b.f.Span, Op: Switch, Args: vars(whole), Arms: []*Arm{cell}}
		if len(b.shape.variants()) > 1 {
			b.f.Body.Arms = append(b.f.Body.Arms, &Arm{Body: unreached(b.f)})
		}
	}
	for _, b := range chosen {
		for _, t := range r.sites[b.f] {
			t.Args[b.last()] = r.origins[t.Args[b.last()]].node
		}
	}
}

type rejoining struct {
	// origins has the arm that binds each field, and owner the function of each parameter.
	origins map[*Var]opened
	owner   map[*Var]*Func
	sites   map[*Func][]*Term
	all     []bundle
}

func (r *rejoining) add(b bundle) {
	if b.f != nil {
		r.all = withNew(r.all, b)
	}
}

// propose notes the fields that t binds, or the bundles that it passes.
func (r *rejoining) propose(t *Term) {
	for _, a := range t.Arms {
		for _, v := range a.Vars {
			if t.Args[0].Shape.isRecursive() && !slices.ContainsFunc(a.Vars, func(v *Var) bool { return v.Lazy }) {
				r.origins[v] = opened{t.Args[0], a}
			}
		}
	}
	for _, v := range t.Args {
		if o, ok := r.origins[v]; ok && t.Op == Call && v.Shape == o.node.Shape {
			r.add(bundle{shape: v.Shape, tag: o.Cases[0].Tag}.within(t.Func, t.Args, func(i int) *Var { return o.Vars[i] }))
		}
	}
}

// passed returns the parameters that a call passes on as a bundle.
func (r *rejoining) passed(b bundle, t *Term) bundle {
	f, complete := r.owner[t.Args[b.last()]], true
	b.each(func(_, at int) { complete = complete && f != nil && r.owner[t.Args[at]] == f })
	if !complete {
		return bundle{}
	}
	return b.within(f, f.Params, b.in(t.Args))
}

// prune leaves the bundles that hold for all calls, and no two with a parameter in common.
func (r *rejoining) prune() {
	holds := func(b bundle) bool {
		return !slices.ContainsFunc(r.sites[b.f], func(t *Term) bool {
			o, ok := r.origins[t.Args[b.last()]]
			ok = ok && o.node.Shape == b.shape && o.Cases[0].Tag == b.tag
			b.each(func(field, at int) { ok = ok && t.Args[at] == o.Vars[field] && !b.f.Params[at].Lazy })
			return !ok && !slices.Contains(r.all, r.passed(b, t))
		})
	}
	for before := -1; len(r.all) != before; {
		before = len(r.all)
		if r.all = slices.DeleteFunc(slices.Clone(r.all), func(b bundle) bool { return !holds(b) }); len(r.all) < before {
			continue
		}
		taken := map[*Var]bool{}
		r.all = slices.DeleteFunc(r.all, func(b bundle) (clashes bool) {
			b.each(func(_, at int) { clashes, taken[b.f.Params[at]] = clashes || taken[b.f.Params[at]], true })
			return clashes
		})
	}
}

// pays is false for a list that is only walked, unless it is a text, whose head need not be decoded then.
func (r *rejoining) pays(b bundle) bool {
	return b.shape.kind != listKind || b.shape.isText() ||
		contains(b.f.Body, func(t *Term) bool { return t.isCons() && t.Args[0] == b.in(b.f.Params)(0) }) ||
		slices.ContainsFunc(r.sites[b.f], func(t *Term) bool { return slices.Contains(t.Args, r.origins[t.Args[b.last()]].node) })
}

// mergeParams makes a function use one of two lists that each call passes alike, as [rejoinCells] may leave them.
func mergeParams(p *Program) {
	p.order()
	sites := p.callers()
	for _, f := range p.Funcs {
		for j, second := range f.Params {
			for i, first := range f.Params[:j] {
				if f != p.Entry && first.Shape.kind == listKind && first.Lazy == second.Lazy && !slices.ContainsFunc(sites[f], func(t *Term) bool {
					return t.Args[i] != t.Args[j] && (t.Args[i] != first || t.Args[j] != second)
				}) {
					substitute(f.Body, map[*Var]*Var{second: first})
				}
			}
		}
	}
}

// unreached returns a term for a place in f that no call gets to.
func unreached(f *Func) *Term {
	t := &Term{Op: Return}
	for _, v := range f.Results {
		t.Args = append(t.Args, undefinedOf(v.Shape))
	}
	return t
}

// consInCallers makes the callers of a function put a head before a list, if the function has no
// other use for these two parameters. A caller may know that the whole is a view.
func consInCallers(p *Program) {
	p.order()
	sites := p.callers()
	for _, f := range p.Funcs {
		uses, conses := countUses(f.Body), map[[2]*Var][]*Term{}
		walk(f.Body, func(t *Term) {
			if t.isCons() {
				conses[[2]*Var(t.Args)] = append(conses[[2]*Var(t.Args)], t)
			}
		})
		for i, head := range f.Params {
			for j, tail := range f.Params {
				all := conses[[2]*Var{head, tail}]
				if len(all) == 0 || f == p.Entry || uses[head] != len(all) || uses[tail] != len(all) || tail.Lazy {
					continue
				}
				for _, t := range all {
					*t = *copied(t.Vars, vars(tail), t.Next)
				}
				for k, t := range sites[f] {
					call, whole := *t, tail.fresh()
					*t = Term{Span: all[0].Span, Op: Make, Tag: consTag, Vars: vars(whole), Args: vars(call.Args[i], call.Args[j]), Next: &call}
					call.Args[j], sites[f][k] = whole, &call
				}
			}
		}
	}
}
