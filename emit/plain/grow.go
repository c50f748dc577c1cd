package plain

// A loop that collects by "log ++ [line]" copies all that it has in each round, in Curry too. Go
// appends in place if the front is what the last such term has returned, which rt.Grower checks at run time.

// mayGrow reports whether t adds to the end of a string or a slice that it may have made itself. The classes must be final.
func (t *Term) mayGrow() bool {
	if t.Op != Append || !t.Repeated || t.Args[0].Const != variable {
		return false
	}
	c := t.Vars[0].flow()
	return c == t.Args[0].flow() && !c.isLinked()
}

// grower returns the field of the receiver that appends to the lists of a variable's class.
func (w *funcWriter) grower(v *Var) string {
	c := v.flow()
	if w.growers[c] == "" {
		syntax := w.rt("TextGrower")
		if !v.Shape.isText() {
			syntax = w.rt("Grower") + "[" + w.ofVar(v).element().goType() + "]"
		}
		w.growers[c] = w.methods.Fresh(hint(v.Shape, "tuple") + "Grower")
		w.fields = append(w.fields, w.growers[c]+" "+syntax)
	}
	return receiver + "." + w.growers[c]
}

// grown returns the result of a term that may grow.
func (w *funcWriter) grown(t *Term) string {
	front, at := t.Args[0], w.ofVar(t.Vars[0])
	rest := w.as(t.Args[1], at, mode{copies: at.kind == asString && !front.flow().head().reread})
	if at.kind == asString && front.flow().head().reread && t.Args[1].Const == variable {
		w.aborts = true
		return called(w.grower(front)+".Join", w.plainly(front), rest)
	}
	return called(w.grower(front)+".Append", w.plainly(front), rest)
}
