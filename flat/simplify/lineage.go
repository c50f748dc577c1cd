package simplify

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
)

// A lineage says how a copy for a call pattern came about. It lasts through all rounds,
// so that a chain of copies for ever larger closures is seen and cut. In
//
//	store look = Store look (\key v -> store (\k -> if k == key then v else look k))
//
// each copy of the outer lambda asks for another, whose closure wraps its own.
type lineage struct {
	// original is the function of the input that it is a copy of, perhaps through other copies.
	original flat.QName
	// functions has the originals of the partial calls among the arguments.
	functions []flat.QName
	// weight counts the known nodes in its pattern, and in those of the copies that it is made of.
	weight int
	// asker is the lineage of the function that asked for it, or nil.
	asker *lineage
}

// lineageOf returns the lineage of any function; an original has no weight.
func (o *optimizer) lineageOf(name flat.QName) *lineage {
	if l := o.lineages[name]; l != nil {
		return l
	}
	return &lineage{original: name}
}

// newLineage describes the copy of callee that asker wants for the given pattern.
func (o *optimizer) newLineage(asker, callee flat.QName, pattern []flat.Expr) *lineage {
	from := o.lineageOf(callee)
	l := &lineage{original: from.original, weight: from.weight, asker: o.lineages[asker]}
	for _, arg := range pattern {
		flat.Walk(arg, func(e flat.Expr) {
			if c, ok := e.(*flat.Call); ok {
				inner := o.lineageOf(c.Name)
				l.weight += 1 + inner.weight
				if !c.Cons && !slices.Contains(l.functions, inner.original) {
					l.functions = append(l.functions, inner.original)
				}
			}
		})
	}
	return l
}

// grows reports whether an ancestor of l is a copy of the same function for the same
// functions, but with less known about them.
func (l *lineage) grows() bool {
	for a := l.asker; a != nil; a = a.asker {
		if a.original == l.original && a.weight < l.weight && slices.Equal(a.functions, l.functions) {
			return true
		}
	}
	return false
}
