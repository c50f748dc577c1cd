package residual

import (
	"fmt"

	"github.com/curryspec/curryspec/flat"
)

// outline makes a function of each let or free declaration that lies within a
// suspension, and returns f with those functions. PAKCS builds the variables of
// such a declaration unbound, and an encapsulated search that is given the
// suspension waits for them for ever. Unfolding a call must not lead to that.
func (b *Boundary) outline(f *flat.Func) []*flat.Func {
	funcs := []*flat.Func{nil}
	var visit func(e flat.Expr, suspended bool) flat.Expr
	visit = func(e flat.Expr, suspended bool) flat.Expr {
		switch e := e.(type) {
		case *flat.Let, *flat.Free:
			if suspended {
				params := flat.FreeLocals(e)
				part := &flat.Func{Span: e.Pos(), Name: f.Name, Params: params}
				part.Name.Name += fmt.Sprint("._#part", len(funcs))
				for b.world.Func(part.Name) != nil { // the module is the output of an earlier run
					part.Name.Name += "'"
				}
				funcs = append(funcs, part)
				part.Body = visit(e, false)
				return flat.CallOf(e.Pos(), part.Name, flat.Refs(e.Pos(), params)...)
			}
			if let, ok := e.(*flat.Let); ok {
				return flat.MapChildren(e, func(child flat.Expr) flat.Expr { return visit(child, child != let.Body) })
			}
		case *flat.Call:
			suspended = suspended || !e.Calls(flat.Seq)
		case *flat.Case:
			suspended = false // PAKCS makes a function of it
		}
		return flat.MapChildren(e, func(child flat.Expr) flat.Expr { return visit(child, suspended) })
	}
	body := visit(f.Body, false)
	funcs[0] = f.WithBody(body)
	return funcs
}
