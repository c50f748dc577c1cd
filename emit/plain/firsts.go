package plain

import "slices"

// foldFirsts makes one fold of a loop that looks for an element, and of the fold over the rest that
// it then starts. "maximum (filter p xs)" is such a pair, and so is a test for null before a sum.
// A flag in the state says which of the two is at work. As a fold, it can join others.
func foldFirsts(p *Program) {
	p.analyse()
	folds := p.folds()
	for _, f := range p.Funcs {
		w, ok := walkerOf(f)
		if !ok || f.Cached || f.effect&chooses != 0 {
			continue
		}
		if start := w.foldOfRest(folds); start != nil {
			p.foldFirst(w, start, folds[start.Func])
		}
	}
	p.order()
}

// foldOfRest returns the call of a fold on the tail, if each round that does not go on comes to that.
func (w walker) foldOfRest(folds map[*Func]walker) (start *Term) {
	tail, rounds, ok := w.cell.Vars[1], 0, true
	var visit func(*Term)
	visit = func(t *Term) {
		fold, isFold := folds[t.Func]
		switch {
		case t.Op == Call && t.Func == w.Func && t.isTailCall() && t.Args[w.list] == tail:
			rounds++
		case t.Op == Call && isFold && t.Args[fold.list] == tail && start == nil:
			start = t
		case t.Op == Return || t.hasCode() || t.isGuarded() || t.effect() != 0:
			ok = false
		default:
			t.branches(func(next **Term) { visit(*next) })
		}
	}
	visit(w.cell.Body)
	uses := countUses(w.Body)
	if !ok || start == nil || uses[tail] != rounds+1 || uses[w.Params[w.list]] != 1 ||
		contains(start, w.recurs) || contains(w.empty.Body, w.recurs) || leavesByJump(start) {
		return nil
	}
	return start
}

// leavesByJump reports whether t jumps to a label that it does not bind.
func leavesByJump(t *Term) bool {
	var own []*Label
	walkLocal(t, func(t *Term) { own = append(own, t.Labels...) })
	return slices.ContainsFunc(targets(t), func(l *Label) bool { return !slices.Contains(own, l) })
}

// changes reports whether a loop passes anything but the same value for a parameter.
func (w walker) changes(param *Var) bool {
	i := slices.Index(w.Params, param)
	return contains(w.cell.Body, func(t *Term) bool { return t.Op == Call && t.Func == w.Func && t.Args[i] != param })
}

func (p *Program) foldFirst(w walker, start *Term, rest walker) {
	after := start.Next
	start.Next = &Term{Op: Fail} // so that what follows is not taken for a part of the round
	// own is the part of the state that a round needs, and kept what the code after the fold needs of the round.
	var own, kept []*Var
	for _, v := range w.state(w.Params) {
		needed := contains(w.cell.Body, func(t *Term) bool { return t.Func != w.Func && slices.Contains(t.Args, v) })
		if needed || w.changes(v) || w.passesElsewhere(v) {
			own = append(own, v)
		}
	}
	for _, v := range freeVars(after, start.Vars...) {
		if !slices.Contains(w.Params, v) {
			kept = append(kept, v)
		}
	}
	if len(buffers(slices.Concat(own, kept))) > 0 {
		start.Next = after
		return
	}

	found := newVar("found", p.Bool)
	all := slices.Concat(own, vars(found), kept, rest.state(rest.Params))
	list, state := w.Params[w.list], freshVars(all)
	fold := &Func{Span: w.Span, Name: w.Name, Params: append(vars(list.fresh()), state...), Results: freshVars(all)}
	first, later := state[:len(own)+1+len(kept)], state[len(own)+1+len(kept):]
	cell := &Arm{Cases: slices.Clone(w.cell.Cases), Vars: freshVars(w.cell.Vars)}
	goOn := func(like *Term, state ...[]*Var) *Term {
		call := tailCall(fold, append(vars(cell.Vars[1]), slices.Concat(state...)...))
		call.Metered = like.Metered
		return call
	}
	looking := rewriteLocal(w.cell.Body, func(t *Term) *Term {
		switch {
		case t == start:
			return goOn(t, own, vars(p.boolean(true)), kept, rest.state(t.Args))
		case t.Op == Call && t.Func == w.Func:
			var passed []*Var
			for _, v := range own {
				passed = append(passed, t.Args[slices.Index(w.Params, v)])
			}
			return goOn(t, passed, state[len(own):])
		}
		return t
	})
	looking = newCloner(append(vars(w.cell.Vars[0]), own...), append(vars(cell.Vars[0]), state...)).term(looking)
	stepped := freshVars(later)
	cell.Body = p.either(state[len(own)], rest.step(cell.Vars[0], later, stepped, goOn(start, first, stepped)), looking)
	fold.Body = listSwitch(fold.Params[0], &Term{Op: Return, Args: slices.Clone(state)}, cell)

	call := &Term{Span: start.Span, Op: Call, Func: fold, Vars: freshVars(all), Args: slices.Concat(vars(list), own, vars(p.boolean(false))), Metered: start.Metered}
	for _, v := range all[len(own)+1:] {
		call.Args = append(call.Args, undefinedOf(v.Shape))
	}
	ends := p.either(found, continued(rest.end(call.Vars[len(first):]), start.Vars, after), w.empty.Body)
	call.Next, w.Body = newCloner(all[:len(first)], call.Vars).term(ends), call
}

// passesElsewhere reports whether a loop passes a parameter on as another one.
func (w walker) passesElsewhere(param *Var) bool {
	return contains(w.cell.Body, func(t *Term) bool {
		for i, v := range t.Args {
			if t.Op == Call && t.Func == w.Func && v == param && w.Params[i] != param {
				return true
			}
		}
		return false
	})
}
