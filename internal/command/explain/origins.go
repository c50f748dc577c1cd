package explain

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// origins finds the origin of each residual expression. That is its span, but
// for known data: the specializer keeps one copy of equal terms, with the span
// of the first. So an argument that is data is looked up in the call's origin.
type origins struct {
	calls map[source.Span][]*flat.Call // of the original
	found map[flat.Expr]source.Span
}

func newOrigins(original *flat.Program, residual []*flat.Func) origins {
	o := origins{map[source.Span][]*flat.Call{}, map[flat.Expr]source.Span{}}
	eachCall(original.Funcs, func(c *flat.Call) {
		if len(o.calls[c.Span]) < maxCallsOfSpan {
			o.calls[c.Span] = append(o.calls[c.Span], c)
		}
	})
	eachCall(residual, func(c *flat.Call) {
		for _, before := range o.calls[o.of(c)] {
			if before.Name != c.Name || len(before.Args) != len(c.Args) {
				continue
			}
			for i, arg := range c.Args {
				if sameConstructor(arg, before.Args[i]) {
					o.found[arg] = before.Args[i].Pos()
				}
			}
			return
		}
	})
	return o
}

// maxCallsOfSpan keeps the search short in a string, whose cells all have its span.
const maxCallsOfSpan = 8

func (o origins) of(e flat.Expr) source.Span {
	if at, ok := o.found[e]; ok {
		return at
	}
	return e.Pos()
}

func eachCall(funcs []*flat.Func, visit func(*flat.Call)) {
	for _, f := range funcs {
		if f.Body != nil {
			flat.Walk(f.Body, func(e flat.Expr) {
				if c, ok := e.(*flat.Call); ok {
					visit(c)
				}
			})
		}
	}
}

func sameConstructor(a, b flat.Expr) bool {
	switch a := a.(type) {
	case *flat.Call:
		b, ok := b.(*flat.Call)
		return ok && a.Cons && a.Name == b.Name
	case *flat.Lit:
		return alike(a, b)
	default:
		return false
	}
}
