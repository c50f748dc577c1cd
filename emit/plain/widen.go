package plain

// widenViews replaces "c : front" by a part of the string that starts with c, if front is a prefix of
// that string's tail. The specializer leaves that of take and span. The representations must be known.
func widenViews(p *Program) {
	for _, f := range p.Funcs {
		w := &widener{defs: definitions(f.Body), cells: map[*Var][2]*Var{}, passed: map[*Var][]*Var{}, looping: loopLabels(f.Body)}
		walk(f.Body, w.visit)
		dropUnused(f)
	}
}

type widener struct {
	defs map[*Var]*Term
	// cells has the string that starts with a character, and its tail.
	cells map[*Var][2]*Var
	// passed has the values of the parameters of labels that are no loops.
	passed  map[*Var][]*Var
	looping map[*Label]bool
}

func (w *widener) visit(t *Term) {
	for _, a := range t.Arms {
		if t.Op == Switch && t.Args[0].Shape.isText() && len(a.Vars) > 0 && !t.Args[0].flow().isLinked() {
			w.cells[a.Vars[0]] = [2]*Var{t.Args[0], a.Vars[1]}
		}
	}
	if len(t.Labels) > 1 {
		for _, l := range t.Labels {
			w.looping[l] = true
		}
	}
	for i, v := range t.Args {
		if t.Op == Jump && !w.looping[t.Label] {
			w.passed[t.Label.Params[i]] = append(w.passed[t.Label.Params[i]], v)
		}
	}
	if !t.isCons() || t.Vars[0].flow().isLinked() {
		return
	}
	cell, ok := w.cells[t.Args[0]]
	whole, tail, front := cell[0], cell[1], t.Args[1]
	if !ok || !w.isPrefix(front, tail) {
		return
	}
	if def := w.defs[front]; def != nil && def.Op == Widen && def.Args[0] == tail {
		tail, front = def.Args[1], def.Args[2]
	}
	t.Op, t.Tag, t.Args = Widen, 0, vars(whole, tail, front)
	unifySlots(whole.flow().head(), t.Vars[0].flow().head())
}

// isPrefix reports whether front is a string that is a prefix of another.
func (w *widener) isPrefix(front, of *Var) bool {
	switch def := w.defs[front]; {
	case front == of || front.isNil():
		return true
	case front.flow().isLinked():
		return false
	case def != nil:
		return (def.Op == Prefix || def.Op == Widen) && w.isPrefix(def.Args[0], of)
	}
	for _, v := range w.passed[front] {
		if !w.isPrefix(v, of) {
			return false
		}
	}
	return w.passed[front] != nil
}
