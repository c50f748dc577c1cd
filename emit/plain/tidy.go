package plain

// tidyBuffers improves the buffers that a function opens itself. One that only gets single elements
// is a list of those. And what is put before the contents of one is pushed first instead.
func tidyBuffers(p *Program) {
	for _, f := range p.Funcs {
		f.bodies(func(code *Func) {
			defs, uses, order := map[*Var]*Term{}, countUses(code.Body), map[*Var]int{}
			walkLocal(code.Body, func(t *Term) {
				t.binders(func(v *Var) { order[v] = len(order) + 1 })
				if t.Op == Contents && !t.Vars[0].Shape.isText() {
					spellOut(t, defs)
				} else if t.isExtension() && uses[t.Args[1]] == 1 && !t.Linked {
					pushFirst(t, defs, uses, order)
				}
				for _, v := range t.Vars {
					defs[v] = t
				}
			})
		})
	}
}

func spellOut(t *Term, defs map[*Var]*Term) {
	var elements []*Var
	def := defs[t.Args[0]]
	for ; def != nil && def.Op == Push; def = defs[def.Args[0]] {
		elements = append(elements, def.Args[1])
	}
	if def == nil || def.Op != Open {
		return
	}
	list := tagged(t.Vars[0].Shape, nilTag)
	for _, v := range elements {
		last := *t
		*t = Term{Span: t.Span, Op: Make, Tag: consTag, Vars: freshVars(t.Vars), Args: vars(v, list), Next: &last}
		list, t = t.Vars[0], &last
	}
	t.Op, t.Args = Copy, vars(list)
}

func pushFirst(t *Term, defs map[*Var]*Term, uses, order map[*Var]int) {
	contents := defs[t.Args[1]]
	if contents == nil || contents.Op != Contents || t.Args[0].Lazy && t.Vars[0].Shape.isText() {
		return
	}
	call := defs[contents.Args[0]]
	if call == nil || call.Op != Call || len(buffers(call.Args)) != 1 || len(buffers(call.Vars)) != 1 || uses[contents.Args[0]] != 1 || call.Func.effect&chooses != 0 {
		return
	}
	buffer := buffers(call.Args)[0]
	open := defs[buffer]
	h := hoisting{defs, func(v *Var) bool { return order[v] >= order[buffer] }}
	if open == nil || open.Op != Open || !h.canHoist(t.Args[0]) {
		return
	}
	open.Vars = freshVars(open.Vars)
	order[open.Vars[0]], defs[open.Vars[0]] = order[buffer], open
	place := &open.Next
	pushed := let(t.Span, buffer, Push, vars(open.Vars[0], h.hoist(&place, t.Args[0])), *place)
	if *place, defs[buffer] = pushed, pushed; t.Op == Append {
		pushed.Op = PushAll
	}
	t.Op, t.Tag, t.Args = Copy, 0, t.Args[1:]
}
