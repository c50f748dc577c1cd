package plain

import (
	"cmp"
	"slices"

	"github.com/curryspec/curryspec/source"
)

// A Note tells of something in the code that hand-written Go might not do.
type Note struct {
	source.Span
	Text string
}

// notes returns what allocates or is delayed in a loop, and where the code may give up.
// The representations must have been chosen.
func (p *Program) notes() (notes []Note) {
	add := func(at source.Span, text string) {
		if !at.InUserCode() {
			at = p.Entry.Span
		}
		notes = append(notes, Note{at, text})
	}
	p.terms(func(_ *Func, t *Term) {
		switch {
		case t.Op == Retry || t.Speculative:
			add(t.Span, "this is computed before it is known to be needed; if it fails, the call runs again")
		case t.Op == Spend || t.Metered && (t.Op == Length || t.Op == Drop) && t.Args[0].flow().rep.kind != asSlice:
			add(t.Span, "this is computed before it is known to be needed; if that takes very long, the call runs again")
		case !t.Repeated:
		case t.Op == Delay || t.Op == Fill:
			add(t.Span, "in a loop, a value of the type "+t.Func.Results[0].Shape.String()+" is delayed, which allocates: "+whyDelayed(t.Func.effect))
		case t.Op == Lambda:
			add(t.Span, "in a loop, a function value is made, which allocates")
		case t.mayGrow() || t.isPooled() || t.isExtension() && t.Vars[0].flow().stack:
		case t.isExtension() && t.Vars[0].flow().isLinked():
			add(t.Span, "in a loop, a list of the type "+t.Vars[0].Shape.String()+" gets a cell for each element, as its tails are shared or delayed")
		case t.isExtension() || t.Op == Contents || t.Op == Reversed:
			add(t.Span, "in a loop, a new list of the type "+t.Vars[0].Shape.String()+" is made")
		case t.Op == Make && t.Vars[0].flow().isBoxed():
			add(t.Span, "in a loop, a value of the type "+t.Vars[0].Shape.String()+" is allocated")
		}
	})
	slices.SortStableFunc(notes, func(a, b Note) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.Text, b.Text)) })
	return slices.Compact(notes)
}

func whyDelayed(e Effect) string {
	switch {
	case e&chooses != 0:
		return "it makes a choice"
	case e&endless != 0:
		return "it has no end"
	case e&fails != 0:
		return "it may fail, and is not always needed"
	default:
		return "it is costly, and not always needed"
	}
}

func (c *class) isBoxed() bool {
	r := c.rep
	return r != nil && (r.pointer || r.form != nil && (r.form.IsInterface() || r.form.Elem != nil))
}
