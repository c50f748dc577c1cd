package plain

import "slices"

// A halves names two parameters of a function that may be the head and the tail of one list.
type halves struct {
	f          *Func
	head, tail int
}

// rejoinCells passes a list whole where each call passes its head and its tail, and the function
// puts that head before a list again, or the list is a text, whose head need not be decoded then.
// The specializer splits arguments so to save the machine a
// cell. Here it would hide that the result is a part of a string or a slice.
func rejoinCells(p *Program) {
	p.order()
	type origin struct{ head, whole *Var }
	origins, sites := map[*Var]origin{}, p.callers()
	owner := map[*Var]*Func{}
	var all []halves
	for _, f := range p.Funcs {
		walk(f.Body, func(t *Term) {
			for _, a := range t.Arms {
				if t.Op == Switch && t.Args[0].Shape.kind == listKind && len(a.Vars) > 0 {
					origins[a.Vars[1]] = origin{a.Vars[0], t.Args[0]}
				}
			}
		})
		for j, tail := range f.Params {
			owner[tail] = f
			for i, head := range f.Params {
				if f != p.Entry && tail.Shape.kind == listKind && head.Shape == tail.Shape.args[0] && !head.Lazy && !tail.Lazy {
					all = append(all, halves{f, i, j})
				}
			}
		}
	}
	// passed returns the parameters that a call passes on as the halves.
	passed := func(h halves, t *Term) halves {
		f := owner[t.Args[h.tail]]
		if f == nil {
			return halves{}
		}
		return halves{f, slices.Index(f.Params, t.Args[h.head]), slices.Index(f.Params, t.Args[h.tail])}
	}
	for before := -1; len(all) != before; {
		before = len(all)
		all = slices.DeleteFunc(slices.Clone(all), func(h halves) bool {
			return slices.ContainsFunc(sites[h.f], func(t *Term) bool {
				return origins[t.Args[h.tail]].head != t.Args[h.head] && !slices.Contains(all, passed(h, t))
			})
		})
	}
	chosen := slices.DeleteFunc(slices.Clone(all), func(h halves) bool {
		return !h.f.Params[h.tail].Shape.isText() && !contains(h.f.Body, func(t *Term) bool { return t.isCons() && t.Args[0] == h.f.Params[h.head] })
	})
	for i := 0; i < len(chosen); i++ {
		for _, t := range sites[chosen[i].f] {
			if from := passed(chosen[i], t); from.f != nil {
				chosen = withNew(chosen, from)
			}
		}
	}
	wholes := make([]*Var, len(chosen))
	for i, h := range chosen {
		tail := h.f.Params[h.tail]
		if origins[tail].whole != nil { // one list is passed twice
			return
		}
		wholes[i] = tail.fresh()
		origins[tail] = origin{h.f.Params[h.head], wholes[i]}
	}
	for i, h := range chosen {
		f, head, tail := h.f, origins[h.f.Params[h.tail]].head, h.f.Params[h.tail]
		for _, t := range sites[f] {
			t.Args[h.tail] = origins[t.Args[h.tail]].whole
		}
		f.Params[h.head], f.Params[h.tail] = head.fresh(), wholes[i]
		cell := &Arm{Cases: vars(tagged(tail.Shape, consTag)), Vars: vars(head.fresh(), tail), Body: f.Body}
		substitute(f.Body, map[*Var]*Var{head: cell.Vars[0]})
		f.Body = &Term{Span: f.Span, Op: Switch, Args: vars(wholes[i]), Arms: []*Arm{cell, {Body: unreached(f)}}}
	}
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
