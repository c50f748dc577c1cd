package simplify

import (
	"cmp"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// mergeSwitches turns a binary search among literals, as a lookup in a known tree
// leaves it, into one case. The back ends search that as quickly, in far less code,
// and plain Go can join the cases for the characters of a text:
//
//	case x of 5 -> a; _ -> if x < 5 then (case x of 2 -> b; _ -> d) else d
//	case x of 5 -> a; 2 -> b; _ -> d
//
// The outer case has evaluated x, so the comparisons have no effect. A module for
// another system keeps them, as it gets a chain of equality tests for a case.
func mergeSwitches(p *flat.Program) *flat.Program {
	merge := func(e flat.Expr) flat.Expr {
		c, x := asSwitch(e)
		if x == nil {
			return e
		}
		more, otherwise := searched(x, c.Default)
		if otherwise == c.Default {
			return e
		}
		merged := *c
		merged.Branches, merged.Default = withBranches(c.Branches, more), otherwise
		return &merged
	}
	return p.MapBodies(func(f *flat.Func) flat.Expr { return rewrite(f.Body, merge) })
}

// asSwitch returns e and its subject, if it is a case on a variable with a default and only ordered literals.
func asSwitch(e flat.Expr) (*flat.Case, *flat.Local) {
	c, ok := e.(*flat.Case)
	if !ok || c.Default == nil || len(c.Branches) == 0 {
		return nil, nil
	}
	x, ok := c.Subject.(*flat.Var)
	if !ok || slices.ContainsFunc(c.Branches, func(b flat.Branch) bool { _, ordered := analysis.Ordinal(b.Pattern.Lit); return !ordered }) {
		return nil, nil
	}
	return c, x.Local
}

// searched returns the branches and the default of a case on x that means e.
func searched(x *flat.Local, e flat.Expr) ([]flat.Branch, flat.Expr) {
	if c, subject := asSwitch(e); subject == x {
		return c.Branches, c.Default
	}
	test, ok := e.(*flat.Case)
	if !ok || len(test.Branches) != 2 {
		return nil, e
	}
	order, bound := comparisonOf(x, test.Subject)
	if order == 0 {
		return nil, e
	}
	var branches []flat.Branch
	var defaults []flat.Expr
	for _, side := range test.Branches {
		inner, otherwise := searched(x, side.Body)
		for _, b := range inner {
			n, _ := analysis.Ordinal(b.Pattern.Lit)
			outcome := [...]analysis.Order{analysis.Less, analysis.Equal, analysis.Greater}[cmp.Compare(n, bound)+1]
			if (order&outcome != 0) == (side.Pattern.Cons == flat.True) {
				branches = append(branches, b)
			}
		}
		defaults = append(defaults, otherwise)
	}
	if !sameExpr(defaults[0], defaults[1]) {
		return nil, e
	}
	return branches, defaults[0]
}

// comparisonOf returns how x compares with a literal where e is True, or 0 if e is no such test.
func comparisonOf(x *flat.Local, e flat.Expr) (order analysis.Order, bound int64) {
	call, ok := e.(*flat.Call)
	if !ok || call.IsValue() || len(call.Args) != 2 {
		return 0, 0
	}
	order, left, right := analysis.OrderOf(call.Name), call.Args[0], call.Args[1]
	if _, flipped := left.(*flat.Lit); flipped {
		order, left, right = order.Flipped(), right, left
	}
	v, isVar := left.(*flat.Var)
	literal, isLit := right.(*flat.Lit)
	if !isVar || !isLit || v.Local != x {
		return 0, 0
	}
	if bound, ok = analysis.Ordinal(literal.Value); !ok {
		return 0, 0
	}
	return order, bound
}

// withBranches appends the branches for literals that have none yet.
func withBranches(first, more []flat.Branch) []flat.Branch {
	taken := map[flat.Literal]bool{}
	return slices.DeleteFunc(slices.Concat(first, more), func(b flat.Branch) bool {
		seen := taken[b.Pattern.Lit]
		taken[b.Pattern.Lit] = true
		return seen
	})
}

// sameExpr reports whether two expressions are equal, up to the names of bound variables.
func sameExpr(a, b flat.Expr) bool {
	free := flat.FreeLocals(a)
	if !slices.Equal(free, flat.FreeLocals(b)) {
		return false
	}
	heads := map[head]int{}
	key := func(e flat.Expr) string { return (&keyWriter{locals: map[*flat.Local]int{}, heads: heads}).of(e) }
	return key(a) == key(b)
}
