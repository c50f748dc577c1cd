package plain

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
)

// conditional returns "if test then yes else no".
func conditional(test, yes, no flat.Expr) *flat.Case {
	return &flat.Case{Span: test.Pos(), Subject: test, Branches: []flat.Branch{
		{Pattern: flat.Pattern{Cons: flat.True}, Body: yes}, {Pattern: flat.Pattern{Cons: flat.False}, Body: no},
	}}
}

// branchFor returns the branch that a case takes for a constructor.
func branchFor(c *flat.Case, constructor flat.QName) flat.Branch {
	for _, b := range c.Branches {
		if b.Pattern.Cons == constructor {
			return b
		}
	}
	return flat.Branch{Body: c.Default}
}

// casesOn returns e if it is a case with a branch for one of some constructors.
func casesOn(e flat.Expr, constructors ...flat.QName) (*flat.Case, bool) {
	c, ok := e.(*flat.Case)
	return c, ok && len(c.Branches) > 0 && slices.Contains(constructors, c.Branches[0].Pattern.Cons)
}

// asConditional is the inverse of conditional.
func asConditional(e flat.Expr) (test, yes, no flat.Expr, ok bool) {
	c, ok := casesOn(e, flat.True, flat.False)
	if !ok {
		return nil, nil, nil, false
	}
	return c.Subject, branchFor(c, flat.True).Body, branchFor(c, flat.False).Body, true
}

// A listCase is a case on a list that is a variable. If it has no branch for
// (:), the head and the tail are nil.
type listCase struct {
	list, head, tail *flat.Local
	empty, more      flat.Expr
}

func asListCase(e flat.Expr) (l listCase, ok bool) {
	c, ok := casesOn(e, flat.Nil, flat.Cons)
	if !ok || variable(c.Subject) == nil {
		return l, false
	}
	cons := branchFor(c, flat.Cons)
	l = listCase{list: variable(c.Subject), empty: branchFor(c, flat.Nil).Body, more: cons.Body}
	if xs := cons.Pattern.Locals; xs != nil {
		l.head, l.tail = xs[0], xs[1]
	}
	return l, true
}

func variable(e flat.Expr) *flat.Local {
	if v, ok := e.(*flat.Var); ok {
		return v.Local
	}
	return nil
}

func isVariable(e flat.Expr, x *flat.Local) bool { return x != nil && variable(e) == x }

// callOf returns the arguments of e if it calls that function or constructor.
func callOf(e flat.Expr, name flat.QName) ([]flat.Expr, bool) {
	if c, ok := e.(*flat.Call); ok && c.Name == name {
		return c.Args, true
	}
	return nil, false
}

func is(e flat.Expr, name flat.QName) bool {
	_, ok := callOf(e, name)
	return ok
}

func integer(e flat.Expr) (n int64, ok bool) {
	if l, ok := e.(*flat.Lit); ok {
		return l.Value.Int64()
	}
	return 0, false
}

func isZero(e flat.Expr) bool {
	n, ok := integer(e)
	return ok && n == 0
}

func bodies(c *flat.Case) (es []flat.Expr) {
	for _, b := range c.Branches {
		es = append(es, b.Body)
	}
	if c.Default != nil {
		es = append(es, c.Default)
	}
	return es
}

// mapBodies returns c with the same subject and the image of each branch.
func mapBodies(c *flat.Case, f func(flat.Expr) flat.Expr) flat.Expr {
	first := true
	return flat.MapChildren(c, func(e flat.Expr) flat.Expr {
		if first {
			first = false
			return e
		}
		return f(e)
	})
}

// exists reports whether e or a part of it is wanted.
func exists(e flat.Expr, wanted func(flat.Expr) bool) (found bool) {
	var visit func(flat.Expr)
	visit = func(e flat.Expr) {
		if found = found || wanted(e); !found {
			flat.Children(e, visit)
		}
	}
	visit(e)
	return found
}

func mentions(e flat.Expr, xs ...*flat.Local) bool {
	return exists(e, func(e flat.Expr) bool { return variable(e) != nil && slices.Contains(xs, variable(e)) })
}

// isConstant reports whether e has only literals and constructors.
func isConstant(e flat.Expr) bool {
	return !exists(e, func(e flat.Expr) bool {
		_, isLit := e.(*flat.Lit)
		c, isCall := e.(*flat.Call)
		return !isLit && (!isCall || !c.Cons)
	})
}

// same reports whether two expressions are equal up to the names of bound variables.
func same(a, b flat.Expr) bool { return renaming{}.same(a, b) }

// A renaming maps the variables of one expression to those of another.
type renaming map[*flat.Local]*flat.Local

func (r renaming) same(a, b flat.Expr) bool {
	switch a := a.(type) {
	case *flat.Var:
		if image, ok := r[a.Local]; ok {
			return isVariable(b, image)
		}
		return isVariable(b, a.Local)
	case *flat.Lit:
		b, ok := b.(*flat.Lit)
		return ok && a.Value == b.Value
	case *flat.Call:
		b, ok := b.(*flat.Call)
		return ok && a.Name == b.Name && a.Cons == b.Cons && slices.EqualFunc(a.Args, b.Args, r.same)
	case *flat.Strict:
		b, ok := b.(*flat.Strict)
		return ok && r.same(a.Value, b.Value) && r.bind(a.Local, b.Local) && r.same(a.Body, b.Body)
	case *flat.Let:
		b, ok := b.(*flat.Let)
		return ok && slices.EqualFunc(a.Bindings, b.Bindings, func(x, y flat.Binding) bool {
			return r.bind(x.Local, y.Local) && r.same(x.Value, y.Value)
		}) && r.same(a.Body, b.Body)
	case *flat.Case:
		b, ok := b.(*flat.Case)
		return ok && r.sameTest(a, b) && slices.EqualFunc(bodies(a), bodies(b), r.same)
	default:
		return false
	}
}

// sameTest reports whether two cases have the same subject and patterns.
func (r renaming) sameTest(a, b *flat.Case) bool {
	return r.same(a.Subject, b.Subject) && (a.Default == nil) == (b.Default == nil) &&
		slices.EqualFunc(a.Branches, b.Branches, func(x, y flat.Branch) bool {
			p, q := x.Pattern, y.Pattern
			return p.Cons == q.Cons && p.Lit == q.Lit && slices.EqualFunc(p.Locals, q.Locals, r.bind)
		})
}

func (r renaming) bind(x, y *flat.Local) bool {
	r[x] = y
	return true
}

// substituted returns a copy of e with arguments in place of parameters.
func substituted(e flat.Expr, params []*flat.Local, args []flat.Expr) flat.Expr {
	var substitute func(flat.Expr) flat.Expr
	substitute = func(e flat.Expr) flat.Expr {
		if i := slices.Index(params, variable(e)); i >= 0 {
			return flat.Rename(args[i], nil)
		}
		return flat.MapChildren(e, substitute)
	}
	return substitute(flat.Rename(e, nil))
}

// then evaluates first, and goes on with second.
func then(first, second flat.Expr) flat.Expr {
	return &flat.Strict{Span: first.Pos(), Local: flat.NewLocal(""), Value: first, Body: second}
}

// isArithmetic reports whether e calls only total operations.
func isArithmetic(e flat.Expr) bool {
	return !exists(e, func(e flat.Expr) bool {
		c, ok := e.(*flat.Call)
		return ok && !c.Cons && !isTotal(c)
	})
}
