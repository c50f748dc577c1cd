package plain

import (
	"fmt"
	"slices"
)

// To allocate takes as long as a dozen rounds of a loop, and a slice that grows from nothing
// does so again and again. So a buffer starts with room on Go's stack. Most lists are read and
// dropped, and never leave that. One that is kept is copied once, when its length is known.

// presize tells an Open how many elements the call after it pushes. That is either a number, which
// becomes its Tag, or at most one for each element of a list, which becomes its operand; with Exact, just one.
func presize(p *Program) {
	p.analyse()
	p.terms(func(_ *Func, t *Term) {
		call := t.Next
		if t.Op != Open || t.Vars[0].Shape.isText() || call.Op != Call || !slices.Contains(call.Args, t.Vars[0]) || len(buffers(call.Args)) != 1 {
			return
		}
		c := pushCounter{call.Func, map[*Label]pushes{}}
		if w, ok := loopOf(call.Func); ok && call.Args[w.list].Const == variable {
			if n := c.count(w.cell.Body); n.most == 1 && !n.leaves {
				t.Args, t.Exact = vars(call.Args[w.list]), n.least == 1
			}
		} else if n := c.count(call.Func.Body); call.Func.group == nil && n.least > 0 && n.most < many {
			t.Tag = n.most
		}
	})
}

// many stands for a number of elements that is not known.
const many = 1 << 10

// pushes counts the elements on the paths from a term. leaves says that one of them returns.
type pushes struct {
	least, most int
	leaves      bool
}

// A pushCounter counts up to the next call of f.
type pushCounter struct {
	f      *Func
	labels map[*Label]pushes
}

func (c pushCounter) count(t *Term) pushes {
	for _, l := range t.Labels {
		c.labels[l] = c.count(l.Body)
	}
	switch {
	case t.Op == Call && t.Func == c.f:
		return pushes{}
	case t.Op == Return:
		return pushes{leaves: true}
	case t.Op == PushAll || t.Op == Open || t.Op == Call && len(buffers(t.Args)) > 0:
		return pushes{most: many}
	case t.Op == Jump:
		return c.labels[t.Label]
	case t.Op == Push:
		n := c.count(t.Next)
		return pushes{n.least + 1, n.most + 1, n.leaves}
	case t.Next != nil:
		return c.count(t.Next)
	}
	all := pushes{least: many}
	for _, a := range t.Arms {
		n := c.count(a.Body)
		all = pushes{min(all.least, n.least), max(all.most, n.most), all.leaves || n.leaves}
	}
	return all
}

// findKept marks the classes of lists that go into a list, a tree, a suspension or a function value. Go
// decides by itself what may stay on the stack, so a wrong guess only costs time.
func (p *Program) findKept() {
	keep := func(v *Var) { v.flow().within(func(c *class) { c.kept = true }) }
	p.terms(func(f *Func, t *Term) {
		t.stores(func(v *Var, _ *slot) {
			whole := t.Vars[0].Shape
			if isCopied := t.isExtension() && v.Shape == whole; !isCopied && (t.Op != Make || whole.isRecursive()) {
				keep(v)
			}
		})
		if t.Op == Call && t.Func != f && f.recurs(t) { // Go follows no result within a mutual recursion
			for _, v := range t.Vars {
				keep(v)
			}
		}
		if t.hasCode() {
			for _, v := range freeVars(t.Func.Body, t.Func.Params...) {
				keep(v)
			}
		}
	})
}

// room returns the bytes that a new buffer has on the stack. Go clears them, so one that is opened many times has fewer.
func (w *funcWriter) room(open *Term) int {
	switch buffer := open.Vars[0]; {
	case buffer.Shape.isText() && buffer == w.outermost:
		return 256
	case buffer.Shape.isText():
		return 64
	case open.Repeated:
		return 256
	}
	return 1024
}

// open declares an empty buffer.
func (w *funcWriter) open(t *Term) {
	v := t.Vars[0]
	at, kept := w.ofVar(v), w.isKept(v)
	if v.Shape.isText() {
		w.bind(v, fmt.Sprintf("make([]byte, 0, %d)", w.room(t)), false)
		return
	} else if w.recycle(t) {
		return
	}
	elements, sized := w.room(t)/max(1, at.element().bytes()), len(t.Args) > 0 && w.ofVar(t.Args[0]).kind == asSlice
	onStack := fmt.Sprintf("make(%s, 0, %d)", at.syntax, elements)
	switch {
	case t.Tag > 0:
		w.bind(v, fmt.Sprintf("make(%s, 0, %d)", at.syntax, t.Tag), false)
	case sized && t.Exact && kept:
		w.bind(v, called(w.rt("Room")+"["+at.syntax+"]", "len("+w.plainly(t.Args[0])+")"), false)
	case w.chooses && (!kept || v.flow().shared && !v.flow().kept): // what Go gets of it is a copy
		w.bind(v, onStack, false)
	case elements < 2 || !w.closed[v] || w.lost[v] || w.recurring[v]: // Go would move its room to the heap
		w.bind(v, "nil", true)
	case sized && !kept && (t.Exact || at.element().bytes() <= 2*word):
		w.bind(v, called(w.rt("Grown"), onStack, "len("+w.plainly(t.Args[0])+")"), false)
	default:
		w.bind(v, onStack, false)
		w.onStack[v] = kept
	}
}

// isKept reports whether the list in a buffer may outlast the function that opens it, or the round of a loop.
func (w *funcWriter) isKept(buffer *Var) bool {
	c, outlasting := buffer.flow(), w.returns
	for _, l := range w.loops {
		outlasting = slices.Concat(outlasting, carriedBy(l))
	}
	return c.kept || c.exported && !c.converted || slices.ContainsFunc(outlasting, func(v *Var) bool {
		return v.flow().holds(func(part *class) bool { return part == c })
	})
}

// contents returns the slice in a buffer.
func (w *funcWriter) contents(buffer *Var) string {
	if w.onStack[w.rootOf(buffer)] {
		return called(w.rt("Kept"), w.plainly(buffer))
	}
	return w.plainly(buffer)
}

// stack returns a stack for an element to be pushed on. An empty one has room for a few.
func (w *funcWriter) stack(v *Var, r *rep) string {
	if !v.isNil() {
		return w.typed(v, place{rep: r})
	}
	return fmt.Sprintf("make(%s, 0, %d)", r.syntax, max(1, 128/max(1, r.element().bytes())))
}
