package desugar

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/core"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
)

// condition desugars a guard of which only True is of use. There an equality on the
// rule's free variables becomes a unification, so it binds a number and does not wait
// for it. PAKCS does that by default, and programs rely on it.
func (d *desugarer) condition(guard tree.Expr, where *tree.Block) core.Expr {
	call, _ := guard.(*tree.Apply)
	if call == nil || len(call.Args) != 2 {
		return d.expr(guard)
	}
	operator, _ := call.Func.(*tree.Ref)
	is := func(name string) bool { return operator != nil && operator.Value.Name == flat.Prelude(name) }
	switch {
	case is("&&") || is("&"):
		return core.Call(call.Span, d.expr(operator), d.condition(call.Args[0], where), d.condition(call.Args[1], where))
	case is("===") || is("==") && d.isIdentity(operator.Dicts[0]):
		left, right := d.expr(call.Args[0]), d.expr(call.Args[1])
		if mentionsFree(left, where) || mentionsFree(right, where) {
			return d.call(call.Span, "constrEq", left, right)
		}
		return core.Call(call.Span, d.expr(operator), left, right)
	default:
		return d.expr(guard)
	}
}

// isIdentity reports whether an instance of Eq is known to equate identical values only.
func (d *desugarer) isIdentity(eq *tree.Evidence) bool {
	return eq.Instance != nil && eq.Instance.Module == d.module.Prelude.Name &&
		types.Follow(eq.Instance.Head.Args[0]) != d.module.Prelude.Con("Float") &&
		!slices.ContainsFunc(eq.Args, func(arg *tree.Evidence) bool { return !d.isIdentity(arg) })
}

// mentionsFree reports whether e has a "_", or a variable that the block declares free.
func mentionsFree(e core.Expr, where *tree.Block) (found bool) {
	switch e := e.(type) {
	case *core.Var:
		return where != nil && slices.Contains(where.Free, e.Value)
	case *core.Global:
		return e.Name == flat.Prelude("unknown")
	}
	core.Children(e, func(*types.Value) {}, func(child core.Expr) { found = found || mentionsFree(child, where) })
	return found
}
