package simplify

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// dropWaits removes the operations that are the identity except that they wait
// for a free variable, where there can be none. That makes tail calls. It also
// drops a second normalization.
//
// It returns body itself if there is nothing to do.
func dropWaits(facts analysis.Facts, body flat.Expr) flat.Expr {
	changed, normal := false, map[*flat.Local]bool{}
	var drop func(flat.Expr) flat.Expr
	drop = func(e flat.Expr) flat.Expr {
		if operand := onlyWaitsFor(e); operand != nil && !facts.Of(operand).Free {
			changed = true
			return drop(operand)
		}
		if strict, ok := e.(*flat.Strict); ok && normalized(strict.Value) != nil {
			normal[strict.Local] = true
		}
		if operand := normalized(e); normal[localOf(operand)] || normalized(operand) != nil {
			if v := facts.Of(operand); v.Flat && !v.Free {
				changed = true
				return drop(operand)
			}
		}
		return flat.MapChildren(e, drop)
	}
	if dropped := drop(body); changed {
		return dropped
	}
	return body
}

// normalized returns the operand of e if that is a normalization, or nil.
func normalized(e flat.Expr) flat.Expr {
	if c, ok := e.(*flat.Call); ok && (c.Calls(prim.NormalForm) || c.Calls(prim.GroundNormalForm)) {
		return c.Args[0]
	}
	return nil
}

// onlyWaitsFor returns the operand whose value e has, unless that is a free variable, or nil.
func onlyWaitsFor(e flat.Expr) flat.Expr {
	if operand, n, ok := offset(e); ok && n == 0 {
		return operand
	}
	switch e := e.(type) {
	case *flat.Case:
		if rebuilds(e) {
			return e.Subject
		}
	case *flat.Call:
		if e.Calls(prim.EnsureNotFree) {
			return e.Args[0]
		}
		for i, arg := range e.Args {
			if lit, ok := arg.(*flat.Lit); ok && e.Calls(prim.TimesInt) && lit.Value == flat.Int(1) {
				return e.Args[1-i]
			}
		}
	}
	return nil
}

// rebuilds reports whether c takes a Bool or a tuple apart and builds it again.
func rebuilds(c *flat.Case) bool {
	for _, b := range c.Branches {
		built, ok := b.Body.(*flat.Call)
		if !ok || !built.Cons || built.Name != b.Pattern.Cons || !slices.EqualFunc(built.Args, b.Pattern.Locals, isVar) {
			return false
		}
	}
	switch len(c.Branches) {
	case 1:
		return c.Branches[0].Pattern.Cons.IsTuple()
	case 2:
		return c.Branches[0].Pattern.Cons == flat.True || c.Branches[0].Pattern.Cons == flat.False
	default:
		return false
	}
}
