package fcy

import (
	"math"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
)

var (
	negativeZero = flat.Float(math.Copysign(0, -1))
	negateFloat  = flat.Prelude("_impl#negate#Prelude.Num#Prelude.Float#")
)

// withoutDefaults spells out each default branch: as a branch for each other
// constructor, or as the end of a chain of comparisons with literals. To complete
// the cases, it takes a missing default for a failure.
func withoutDefaults(p *flat.Program, e flat.Expr, complete bool) flat.Expr {
	e = flat.MapChildren(e, func(e flat.Expr) flat.Expr { return withoutDefaults(p, e, complete) })
	if l, ok := e.(*flat.Lit); ok && complete && l.Value == negativeZero { // PAKCS reads it as 0.0
		return flat.CallOf(l.Span, negateFloat, &flat.Lit{Span: l.Span, Value: flat.Float(0)})
	}
	c, ok := e.(*flat.Case)
	switch {
	case !ok:
		return e
	case len(c.Branches) == 0:
		subject, rest := c.Subject, c.Default
		if !c.Flex {
			subject = flat.CallOf(c.Span, prim.EnsureNotFree, subject)
		}
		if rest == nil {
			rest = flat.CallOf(c.Span, flat.Failed)
		}
		return flat.CallOf(c.Span, flat.Seq, subject, rest)
	case c.Default == nil && (!complete || c.Branches[0].Pattern.IsLit()):
		return e
	case c.Branches[0].Pattern.IsLit():
		return shared(c.Subject, len(c.Branches), func(subject flat.Expr) flat.Expr { return comparisons(c, subject) })
	}
	others := slices.DeleteFunc(slices.Clone(p.Cons(c.Branches[0].Pattern.Cons).Type.Constructors),
		func(cons *flat.Constructor) bool {
			return slices.ContainsFunc(c.Branches, func(b flat.Branch) bool { return b.Pattern.Cons == cons.Name })
		})
	rest := c.Default
	if rest == nil {
		rest = flat.CallOf(c.Span, flat.Failed)
	}
	return shared(rest, len(others), func(rest flat.Expr) flat.Expr {
		whole := &flat.Case{Span: c.Span, Flex: c.Flex, Subject: c.Subject, Branches: slices.Clip(c.Branches)}
		for _, cons := range others {
			pattern := flat.Pattern{Cons: cons.Name}
			for range cons.Fields {
				pattern.Locals = append(pattern.Locals, flat.NewLocal(""))
			}
			whole.Branches = append(whole.Branches, flat.Branch{Pattern: pattern, Body: rest})
		}
		return whole
	})
}

// shared hands e to a function that uses it so many times, behind a variable unless it is a leaf.
func shared(e flat.Expr, uses int, use func(flat.Expr) flat.Expr) flat.Expr {
	_, isVar := e.(*flat.Var)
	_, isLit := e.(*flat.Lit)
	c, isCall := e.(*flat.Call)
	if uses <= 1 || isVar || isLit || isCall && len(c.Args) == 0 && (c.Cons || c.Name == flat.Failed) {
		return use(e)
	}
	x := flat.NewLocal("")
	return &flat.Let{Span: e.Pos(), Bindings: []flat.Binding{{Local: x, Value: e}}, Body: use(flat.Ref(e.Pos(), x))}
}

var equalities = [...]flat.QName{
	flat.IntLit:   flat.Prelude("_impl#==#Prelude.Eq#Prelude.Int#"),
	flat.FloatLit: flat.Prelude("_impl#==#Prelude.Eq#Prelude.Float#"),
	flat.CharLit:  flat.Prelude("_impl#==#Prelude.Eq#Prelude.Char#"),
}

func comparisons(c *flat.Case, subject flat.Expr) flat.Expr {
	rest := c.Default
	for _, b := range slices.Backward(c.Branches) {
		test := flat.CallOf(c.Span, equalities[b.Pattern.Lit.Kind], subject, &flat.Lit{Span: c.Span, Value: b.Pattern.Lit})
		rest = &flat.Case{Span: c.Span, Subject: test, Branches: []flat.Branch{
			{Pattern: flat.Pattern{Cons: flat.True}, Body: b.Body},
			{Pattern: flat.Pattern{Cons: flat.False}, Body: rest},
		}}
	}
	return rest
}
