package simplify

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
)

// match passes the output subject to the case of the frame k.
func (r *rewriter) match(subject flat.Expr, k *frame) flat.Expr {
	value := r.valueOf(subject)
	if h, ok := headOfValue(value); ok {
		var fields []closure
		if c, ok := value.(*flat.Call); ok {
			fields = closures(c.Args, nil)
		}
		return r.selectBranch(h, fields, k)
	}
	if operand, literal := comparedWithLiteral(subject); operand != nil {
		byLiteral := *k
		byLiteral.match = literalCase(k.match, literal)
		return r.resume(operand, &byLiteral)
	}
	c := r.possibleBranches(subject, k.match)
	if len(c.Branches) == 0 && c.Default != nil && r.facts[localOf(subject)].bound {
		return r.expr(c.Default, k.env, k.next)
	}

	inner, outer := k.next, (*frame)(nil)
	if len(c.Branches) > 1 || len(c.Branches) == 1 && c.Default != nil {
		inner, outer = r.splitFrames(k.next)
	}
	out := &flat.Case{Span: c.Span, Flex: c.Flex, Subject: subject, Branches: slices.Clone(c.Branches)}
	for i := range out.Branches {
		b := &out.Branches[i]
		b.Pattern.Locals = r.rebind(c.Span, b.Pattern.Locals, k.env)
		b.Body = r.block(func() flat.Expr {
			r.learnMatch(subject, b.Pattern)
			return r.expr(b.Body, k.env, inner)
		})
	}
	if c.Default != nil {
		out.Default = r.block(func() flat.Expr {
			r.learnDefault(subject, c)
			return r.expr(c.Default, k.env, inner)
		})
	}
	return r.resume(r.finishCase(out), outer)
}

// selectBranch takes the branch of the frame k for a known value.
func (r *rewriter) selectBranch(h head, fields []closure, k *frame) flat.Expr {
	r.changed = true
	b := alternative(k.match, branchFor(k.match, h))
	if b.Body == nil {
		return failed(k.match.Span)
	}
	for i, x := range b.Pattern.Locals {
		r.bind(x, k.env, fields[i])
	}
	return r.expr(b.Body, k.env, k.next)
}

// comparedWithLiteral takes apart a primitive equality of which one side is a literal.
func comparedWithLiteral(e flat.Expr) (operand flat.Expr, literal flat.Literal) {
	if c, ok := e.(*flat.Call); ok && (c.Calls(prim.EqInt) || c.Calls(prim.EqChar)) {
		for i, arg := range c.Args {
			if lit, ok := arg.(*flat.Lit); ok {
				return c.Args[1-i], lit.Value
			}
		}
	}
	return nil, literal
}

// literalCase turns a case on the result of an equality into a rigid one on its operand.
func literalCase(c *flat.Case, literal flat.Literal) *flat.Case {
	equal := alternative(c, branchFor(c, head{cons: flat.True})).Body
	if equal == nil {
		equal = failed(c.Span)
	}
	return &flat.Case{
		Span: c.Span, Subject: c.Subject,
		Branches: []flat.Branch{{Pattern: flat.Pattern{Lit: literal}, Body: equal}},
		Default:  alternative(c, branchFor(c, head{cons: flat.False})).Body,
	}
}

// possibleBranches drops the branches that earlier tests have excluded and a
// default that is never reached, and names the constructor of a default that
// stands for only one.
func (r *rewriter) possibleBranches(subject flat.Expr, c *flat.Case) *flat.Case {
	if len(c.Branches) == 0 {
		return c
	}
	possible, missing := *c, -1
	t := r.prog.Cons(c.Branches[0].Pattern.Cons).Type
	if t != nil {
		missing = len(t.Constructors) - len(c.Branches)
	}
	if missing == 0 {
		possible.Default = nil // and it keeps all branches, so that it is seen not to fail
	} else if missing == 1 && c.Default != nil && r.mayName(t) {
		last := flat.Branch{Pattern: missingPattern(t, c), Body: c.Default}
		possible.Branches, possible.Default = append(slices.Clip(c.Branches), last), nil
	} else if excluded := r.facts[localOf(subject)].excluded; r.facts[localOf(subject)].bound {
		possible.Branches = slices.DeleteFunc(slices.Clone(c.Branches), func(b flat.Branch) bool {
			return excluded.has(headOf(b.Pattern)) || r.refutes(subject, headOf(b.Pattern))
		})
		if len(possible.Branches) == 0 && c.Default == nil {
			possible.Default = failed(c.Span)
		}
	}
	return &possible
}

// missingPattern returns a pattern for the first constructor of t that c has no branch for.
func missingPattern(t *flat.TypeDecl, c *flat.Case) flat.Pattern {
	missing := t.Constructors[slices.IndexFunc(t.Constructors, func(cons *flat.Constructor) bool {
		return branchFor(c, head{cons: cons.Name}) == len(c.Branches)
	})]
	p := flat.Pattern{Cons: missing.Name}
	for range missing.Fields {
		p.Locals = append(p.Locals, flat.NewLocal(""))
	}
	return p
}

// mayName reports whether all constructors of t can be written in the current function.
func (r *rewriter) mayName(t *flat.TypeDecl) bool {
	return r.MayInline == nil || t.Name.Module == r.fn.in.Name.Module ||
		!slices.ContainsFunc(t.Constructors, func(c *flat.Constructor) bool { return !c.Public })
}

// finishCase improves a new case whose parts are output.
func (r *rewriter) finishCase(c *flat.Case) flat.Expr {
	if c.Default != nil && isFailed(c.Default) {
		c.Default = nil
	}
	if c.Default != nil || c.Flex && r.seesTree && !r.isBound(c.Subject) {
		return c
	}
	// The subject may have effects, so a case keeps a branch even if all fail.
	fails := func(b flat.Branch) bool { return isFailed(b.Body) }
	if slices.ContainsFunc(c.Branches, func(b flat.Branch) bool { return !fails(b) }) {
		c.Branches = slices.DeleteFunc(c.Branches, fails)
	} else if r.facts[localOf(c.Subject)].bound {
		return failed(c.Span)
	}
	if call, ok := c.Subject.(*flat.Call); rebuilds(c) && (r.isBound(c.Subject) || ok && r.returnsTuple[call.Name]) {
		return c.Subject
	}
	return c
}
