package simplify

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// accumulate turns a recursion that adds to its own result into a loop:
//
//	f (x:xs) = x + f xs     becomes     f' (x:xs) sum = f' xs $! sum + x
//
// Integers are unbounded, so sums may be regrouped, and the operands are still
// evaluated from left to right. It returns the rule that starts the loop and
// the loop, or nil.
func (o *optimizer) accumulate(f *flat.Func, facts analysis.Facts) (start, loop *flat.Func) {
	adds, free := false, false
	eachLeaf(o.program, f.Body, func(leaf flat.Expr) {
		addend, _ := addsToItself(f, facts, leaf)
		adds, free = adds || addend != nil, free || facts.Of(leaf).Free
	})
	if !adds || free { // a sum would wait for a free variable that f just returns
		return nil, nil
	}
	name, sum := o.freshName(f.Name, f.Name.Module), flat.NewLocal("sum")
	add := func(e flat.Expr) flat.Expr { return flat.CallOf(e.Pos(), prim.PlusInt, flat.Ref(e.Pos(), sum), e) }
	next := func(c *flat.Call, sum *flat.Local) flat.Expr {
		return flat.CallOf(c.Span, name, append(slices.Clip(c.Args), flat.Ref(c.Span, sum))...)
	}
	body := mapLeaves(o.program, f.Body, func(leaf flat.Expr) flat.Expr {
		if addend, rest := addsToItself(f, facts, leaf); addend != nil {
			larger := sum.Fresh()
			return &flat.Strict{Span: leaf.Pos(), Local: larger, Value: add(addend), Body: next(rest, larger)}
		}
		if c, ok := leaf.(*flat.Call); ok && c.Calls(f.Name) {
			return next(c, sum)
		}
		if lit, ok := leaf.(*flat.Lit); ok && lit.Value == flat.Int(0) {
			return flat.Ref(lit.Span, sum)
		}
		if neverReturns(leaf) {
			return leaf
		}
		return add(leaf)
	})
	loop = &flat.Func{Span: f.Span, Name: name}
	loop.Params, loop.Body = renamed(append(slices.Clip(f.Params), sum), body)
	zero := &flat.Lit{Span: f.Span, Value: flat.Int(0)}
	return f.WithBody(flat.CallOf(f.Span, name, append(flat.Refs(f.Span, f.Params), zero)...)), loop
}

// addsToItself takes apart "addend + f args", and "f args + addend" if the
// addend may be evaluated first.
func addsToItself(f *flat.Func, facts analysis.Facts, e flat.Expr) (addend flat.Expr, rest *flat.Call) {
	sum, ok := e.(*flat.Call)
	if !ok || !sum.Calls(prim.PlusInt) || len(f.Params) == 0 {
		return nil, nil
	}
	if c, ok := sum.Args[1].(*flat.Call); ok && c.Calls(f.Name) {
		return sum.Args[0], c
	}
	if c, ok := sum.Args[0].(*flat.Call); ok && c.Calls(f.Name) {
		if v := facts.Of(sum.Args[1]); v.Ready && !v.Free {
			return sum.Args[1], c
		}
	}
	return nil, nil
}
