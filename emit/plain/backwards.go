package plain

import "slices"

// buildBackwards is for the recursions that [useBuffers] has left, as an element is only known after
// the call that returns the rest: mapM over Either is one. Such a function returns a buffer with the
// list reversed, to which it adds its elements. The outermost caller turns that round.
func buildBackwards(p *Program) {
	p.analyse()
	chosen := map[result]bool{}
	var all []result
	for _, f := range p.Funcs {
		for i, v := range f.Results {
			if f.group != nil && !f.Cached && f.effect&chooses == 0 && v.Shape.kind == listKind && !v.Shape.isText() && !v.Buffer && !v.Lazy && !v.flow().tail().lazy {
				all, chosen[result{f, i}] = append(all, result{f, i}), true
			}
		}
	}
	// returns visits each value of a result: its elements, and the call's result that they are put before, or nil.
	returns := func(r result, visit func(t *Term, elements []*Var, rest *Var)) (ok bool) {
		w := &writer{buffering: &buffering{}, result: r}
		w.index()
		ok = true
		var exits []*Term
		walkLocal(r.f.Body, func(t *Term) {
			if t.Op == Return && t.Args[r.i].Const != undefined {
				exits = append(exits, t)
				w.expand(t.Args[r.i], nil) // before any is changed
			}
		})
		for _, t := range exits {
			var elements []*Var
			var rest *Var
			pieces := w.expand(t.Args[r.i], nil)
			for i, piece := range pieces {
				switch def := w.defs[piece.v]; {
				case !piece.isList:
					elements = append(elements, piece.v)
				case i == len(pieces)-1 && def != nil && r.f.recurs(def) && chosen[result{def.Func, slices.Index(def.Vars, piece.v)}] && w.isOnlyReturned(piece.v):
					rest = piece.v
				default:
					ok = false
				}
			}
			visit(t, elements, rest)
		}
		return ok
	}
	for changed := true; changed; {
		changed = false
		extends := map[*Func]bool{}
		for _, r := range all {
			if chosen[r] && !returns(r, func(_ *Term, elements []*Var, rest *Var) {
				extends[r.f.group] = extends[r.f.group] || elements != nil && rest != nil
			}) {
				chosen[r], changed = false, true
			}
		}
		for _, r := range all {
			if chosen[r] && !extends[r.f.group] {
				chosen[r], changed = false, true
			}
		}
	}
	// Each call gets a buffer. Turning it round is dropped again where nothing but a result uses the list.
	buffers := map[*Var]*Var{}
	bufferOf := func(v *Var) *Var {
		if buffers[v] == nil {
			buffers[v] = newBuffer(v)
		}
		return buffers[v]
	}
	for _, r := range slices.DeleteFunc(all, func(r result) bool { return !chosen[r] }) {
		returns(r, func(t *Term, elements []*Var, rest *Var) {
			last := *t
			place, buffer := &t.Next, newBuffer(t.Args[r.i])
			if *t = *let(t.Span, buffer, Open, nil, nil); rest != nil {
				t.Op, t.Args = Copy, vars(bufferOf(rest))
			}
			for _, v := range slices.Backward(elements) {
				*place = let(t.Span, buffer.fresh(), Push, vars(buffer, v), nil)
				buffer, place = (*place).Vars[0], &(*place).Next
			}
			last.Args[r.i], *place = buffer, &last
		})
		r.f.Results[r.i] = newBuffer(r.f.Results[r.i])
	}
	for _, f := range p.Funcs {
		f.calls(func(t *Term) {
			for i, v := range t.Vars {
				if chosen[result{t.Func, i}] {
					t.Vars[i] = bufferOf(v)
					t.Next = let(t.Span, v, Reversed, vars(t.Vars[i]), t.Next)
				}
			}
		})
	}
}
