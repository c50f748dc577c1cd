package plain

import (
	"fmt"
	"slices"
)

// A loop whose state is a list makes a new one in each round, and soon drops the old. So the place that
// opens it has two slices, and takes the one that the state is not in. Whatever comes from an
// earlier round is in the parameters of the loops around, where rt.Unused looks for it.

// recycle declares a buffer in one of its own two slices, if the loop carries it round and can show all that may be in them.
func (w *funcWriter) recycle(open *Term) bool {
	v := open.Vars[0]
	c, at := v.flow(), w.ofVar(v)
	isCarried := func(l *Label) bool {
		return slices.ContainsFunc(carriedBy(l), func(param *Var) bool { return param.flow().holds(func(part *class) bool { return part == c }) })
	}
	// An element must be copied when it is read, and not pointed to. A function of the user's may return its argument.
	if w.chooses || w.Entry.effect&foreign != 0 || !w.closed[v] || w.lost[v] || w.recurring[v] || c.isLinked() ||
		at.element().rep != w.of(c.element()) || !slices.ContainsFunc(w.loops, isCarried) {
		return false
	}
	var live []string
	for _, l := range w.loops {
		for _, param := range l.Params {
			if !w.addSlices(&live, w.homes[param], param.flow(), w.ofVar(param), c, param.Buffer) {
				return false
			}
		}
	}
	spare, other := w.forFunction("spare"), w.forFunction("spare")
	room := fmt.Sprintf("make(%s, 0, %d)", at.syntax, w.room(open)/max(1, at.element().bytes()))
	w.prologue = append(w.prologue, &stmt{text: fmt.Sprintf("%s, %s := %s, %[3]s", spare, other, room)})
	w.line("%s, %s = %s", spare, other, called(w.rt("Unused"), append([]string{spare, other}, live...)...))
	w.bind(v, spare, false)
	w.spares[v] = spare
	return true
}

// addSlices adds those in x that may be lists of a class or parts of such. It reports whether it can name them all.
func (w *funcWriter) addSlices(live *[]string, x string, c *class, at place, list *class, isBuffer bool) bool {
	isList := func(part *class) bool {
		return part.shape == list.shape && part.head() == list.head() && !part.isLinked()
	}
	mayHold := func(part *class) bool { return isList(part) || part.shape.kind == funcKind || part.hasLazyField() }
	switch {
	case at.lazy:
		return false
	case !c.holds(mayHold):
		return true
	case c.shape.kind == listKind:
		if !isBuffer {
			*live = append(*live, x)
		}
		return isList(c) && at.syntax == w.of(list).syntax && !c.element().holds(mayHold)
	case at.kind != asStruct || at.pointer:
		return false
	}
	for tag, fields := range at.fields {
		for i, field := range fields {
			if !w.addSlices(live, x+"."+field.name, c.part(tag, i), field, list, false) {
				return false
			}
		}
	}
	return true
}

// carriedBy returns the parameters of a loop that its own code gives more than a part of their old values.
func carriedBy(l *Label) (carried []*Var) {
	parts := newDescent([]*Func{{Body: l.Body}})
	walk(l.Body, func(t *Term) {
		for i, v := range t.Args {
			if t.Label == l && v.Const == variable && !v.Buffer && !parts.isPart(v, l.Params[i]) {
				carried = withNew(carried, l.Params[i])
			}
		}
	})
	return carried
}

// forFunction returns a name that no other variable of the function has.
func (w *funcWriter) forFunction(stem string) string {
	for {
		if name := w.labelNames.Fresh(stem); !w.taken[name] && !w.isReserved(name) {
			w.taken[name] = true
			return name
		}
	}
}
