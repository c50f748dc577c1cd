package analysis

import "github.com/curryspec/curryspec/flat"

// exclusive reports whether at most one alternative of a choice can have a
// value, because they test the same variables for different patterns. Rules
// that overlap only on the surface and functional patterns lead to such choices.
func exclusive(p *flat.Program, or *flat.Or) bool {
	const maxSteps = 200
	x := excluder{prog: p, steps: maxSteps}
	return x.apart(or.Left, or.Right)
}

type excluder struct {
	prog *flat.Program
	// same maps a variable of a right pattern to that of the left one.
	same  map[*flat.Local]*flat.Local
	steps int
}

func (x *excluder) apart(left, right flat.Expr) bool {
	if x.steps--; x.steps < 0 {
		return false
	}
	if or, ok := left.(*flat.Or); ok {
		return x.apart(or.Left, right) && x.apart(or.Right, right)
	}
	if or, ok := right.(*flat.Or); ok {
		return x.apart(left, or.Left) && x.apart(left, or.Right)
	}
	l, subject := x.test(left)
	r, other := x.test(right)
	if subject == nil || other == nil || subject != other && subject != x.same[other] {
		return false
	}
	for _, a := range l.Branches {
		for _, b := range r.Branches {
			if a.Pattern.Cons != b.Pattern.Cons || a.Pattern.Lit != b.Pattern.Lit {
				continue
			}
			if l != left || r != right { // the variables of another function mean nothing here
				return false
			}
			if x.same == nil {
				x.same = map[*flat.Local]*flat.Local{}
			}
			for i, y := range b.Pattern.Locals {
				x.same[y] = a.Pattern.Locals[i]
			}
			if !x.apart(a.Body, b.Body) {
				return false
			}
		}
	}
	return true
}

// test returns the case without a default that e or its callee starts with, and
// the variable that it examines.
func (x *excluder) test(e flat.Expr) (*flat.Case, *flat.Local) {
	var params []*flat.Local
	call, calls := e.(*flat.Call)
	if calls && !call.IsValue() {
		f := x.prog.Func(call.Name)
		e, params = f.Body, f.Params
	}
	c, ok := e.(*flat.Case)
	if !ok || c.Default != nil || Unwraps(x.prog, c) {
		return nil, nil
	}
	subject, ok := c.Subject.(*flat.Var)
	for i := 0; ok && i < len(params); i++ {
		if params[i] == subject.Local {
			subject, ok = call.Args[i].(*flat.Var)
			break
		}
	}
	if !ok {
		return nil, nil
	}
	return c, subject.Local
}
