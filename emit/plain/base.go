package plain

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
)

// maxBase bounds the nodes of a test and its base cases.
const maxBase = 16

// withBaseCases returns the body of f with the base cases decided before each call
// of itself that returns. Half the calls of a branching recursion end there at once.
func withBaseCases(f *flat.Func) flat.Expr {
	test, ok := f.Body.(*flat.Case)
	if !ok || !isArithmetic(test.Subject) || !isConditional(test) && !test.Branches[0].Pattern.IsLit() {
		return f.Body
	}
	base := &flat.Case{Span: test.Span, Subject: test.Subject}
	for _, b := range test.Branches {
		if isArithmetic(b.Body) && !exists(b.Body, builds) {
			base.Branches = append(base.Branches, b)
		}
	}
	if len(base.Branches) == 0 || flat.Size(base) > maxBase {
		return f.Body
	}
	var rewrite func(e flat.Expr, tail bool) flat.Expr
	rewrite = func(e flat.Expr, tail bool) flat.Expr {
		c, isCall := e.(*flat.Call)
		if isCall && c.Name == f.Name && !tail && !slices.ContainsFunc(c.Args, takesCode) {
			// Go would refuse some tests on constants alone.
			if decided := substituted(base, f.Params, c.Args).(*flat.Case); len(flat.FreeLocals(decided.Subject)) > 0 {
				decided.Default = c
				return decided
			}
		}
		// The first part of a binding or a case is not in tail position, nor is that of a cell.
		tail, first := tail && (!isCall || builds(c)), true
		return flat.MapChildren(e, func(child flat.Expr) flat.Expr {
			child, first = rewrite(child, tail && !first), false
			return child
		})
	}
	return rewrite(f.Body, true)
}

func takesCode(e flat.Expr) bool { return variable(e) == nil && !isConstant(e) }
