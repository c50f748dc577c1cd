package infer

import (
	"fmt"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source/spell"
)

// check sees that e has the type want, which is expected for the given reason.
func (c *checker) check(e tree.Expr, want types.Type, why reason) {
	switch e := e.(type) {
	case *tree.Ref:
		c.expect(e, want, c.instantiate(e), why)
	case *tree.Literal:
		c.literal(e, want, why)
	case *tree.Text:
		c.expect(e, want, types.ListOf(c.charType), why)
	case *tree.Omitted:
	case *tree.Apply:
		c.apply(e, want, why)
	case *tree.List:
		element := c.fresh()
		if types.Head(want) == types.List {
			element = types.Follow(want).(*types.App).Arg
		}
		inner := alike(element, reason{role: listElement, at: why.at})
		for _, item := range e.Elements {
			c.check(item, element, inner(item, laterElement))
		}
		c.expect(e, want, types.ListOf(element), why)
	case *tree.Lambda:
		n := len(e.Rule.Patterns)
		e.Type = want
		params, res := c.arrows(want, n)
		if len(params) < n {
			e.Type = c.fresh()
			params, res = c.arrows(e.Type, n)
		}
		c.rule(e.Rule, params, res, reason{role: matched}, reason{role: lambdaBody, at: why.at})
		c.expect(e, want, e.Type, why)
	case *tree.Let:
		c.block(e.Block)
		c.check(e.Body, want, why)
	case *tree.If:
		c.check(e.Cond, c.boolType, reason{role: condition})
		branch := alike(want, why)
		c.check(e.Then, want, branch(e.Then, laterBranch))
		c.check(e.Else, want, branch(e.Else, laterBranch))
	case *tree.Case:
		e.Type = want
		subject, branch := c.infer(e.Subject), alike(want, why)
		for _, alt := range e.Alts {
			c.rule(alt, []types.Type{subject}, want, reason{role: matched, at: e.Subject.Pos()}, branch(alt.Arms[0].Body, laterBranch))
		}
	case *tree.Typed:
		annotated := func(t types.Type) { c.check(e.Expr, t, reason{role: annotation, at: e.Signature}) }
		if len(e.Scheme.Vars) == 0 {
			annotated(e.Scheme.Type)
		} else {
			c.underSignature(e.Scheme, e.Signature, "the annotation", annotated)
		}
		c.expect(e, want, types.Subst(e.Scheme.Type, c.freshVars(e.Scheme)), why)
	case *tree.Do:
		c.do(e, want, why)
	case *tree.Comprehension:
		for _, s := range e.Stmts {
			if c.block(s.Block); s.Pattern != nil {
				c.generator(s, types.List, reason{role: generator})
			} else if s.Expr != nil {
				c.check(s.Expr, c.boolType, reason{role: condition})
			}
		}
		e.Type = types.ListOf(c.infer(e.Result))
		c.expect(e, want, e.Type, why)
	default:
		panic(fmt.Sprintf("infer: unexpected %T", e))
	}
}

func (c *checker) infer(e tree.Expr) types.Type {
	if ref, ok := e.(*tree.Ref); ok {
		return c.instantiate(ref)
	}
	t := c.fresh()
	c.check(e, t, reason{})
	return t
}

// alike returns the reasons for expressions that must have one type. If nothing
// is known of it, the first expression is the reason for the others.
func alike(t types.Type, why reason) func(e tree.Expr, later role) reason {
	open := isUnknown(t)
	return func(e tree.Expr, later role) reason {
		current := why
		if open {
			open, why = false, reason{role: later, at: e.Pos()}
		}
		return current
	}
}

// instantiate returns the type of an occurrence, and asks for the evidence that it needs.
func (c *checker) instantiate(ref *tree.Ref) types.Type {
	s := ref.Value.Scheme
	if uses, ok := c.recursive[ref.Value]; ok {
		c.recursive[ref.Value] = append(uses, ref)
	}
	args := c.freshVars(s)
	context := make([]types.Pred, len(s.Context))
	for i, p := range s.Context {
		context[i] = p.Subst(args)
		ref.Dicts = append(ref.Dicts, c.want(context[i], ref.Span, ""))
		c.wanted[len(c.wanted)-1].ref = ref
	}
	if o := c.overloadingOf[ref.Value]; o != nil {
		o.refs, o.uses = append(o.refs, ref), append(o.uses, context)
	}
	if len(args) > 0 && types.TooLarge(s.Type) { // unknowns of enclosing definitions may have grown
		c.tooLarge(ref.Span)
		return c.fresh()
	}
	return types.Subst(s.Type, args)
}

func (c *checker) literal(e *tree.Literal, want types.Type, why reason) {
	switch t := types.Follow(want); {
	case e.Type != nil:
	case e.Value.Kind == flat.CharLit:
		e.Type = c.charType
	case t == c.floatType, t == c.intType && e.Value.Kind == flat.IntLit:
		e.Type = t
	default:
		class := "Num"
		if e.Value.Kind == flat.FloatLit {
			class = "Fractional"
		}
		p := c.pred(class, want)
		if types.Head(want) != nil && len(c.module.Env.Candidates(p)) == 0 && c.givens.find(p) == nil {
			c.notANumber(e, want, why)
		} else {
			e.Dict = c.want(p, e.Span, "the number "+e.Text())
		}
		e.Type = want
	}
	c.expect(e, want, e.Type, why)
}

func (c *checker) apply(e *tree.Apply, want types.Type, why reason) {
	t := c.infer(e.Func)
	params, res := c.arrows(t, len(e.Args))
	if len(params) < len(e.Args) {
		c.tooManyArguments(e, t, len(params))
		return
	}
	ref, _ := e.Func.(*tree.Ref)
	arithmetic := isUnknown(res) && (types.Head(want) == c.intType || types.Head(want) == c.floatType)
	if ref != nil && (ref.Value.Role == types.Constructor && types.Head(res) == types.Head(want) || ref.Value.Role == types.Method && arithmetic) {
		// A fault then shows in the component or operand that has it.
		c.expect(e, want, res, why)
		res = want
	}
	for i, arg := range e.Args {
		c.check(arg, params[i], reason{role: argument, callee: ref, index: i})
	}
	c.expect(e, want, res, why)
}

// generator checks "pattern <- expr", where expr yields its values in the given container.
func (c *checker) generator(s *tree.Stmt, container types.Type, why reason) {
	s.Type = c.fresh()
	c.check(s.Expr, types.Apply(container, s.Type), why)
	if s.Pattern != nil {
		c.pattern(s.Pattern, s.Type, reason{role: matched, at: s.Expr.Pos()})
	}
}

func (c *checker) do(e *tree.Do, want types.Type, why reason) {
	e.Type = want
	monad, inner := c.fresh(), reason{role: statement, at: why.at}
	var evidence *tree.Evidence
	for _, s := range e.Stmts {
		if c.block(s.Block); s.Expr == nil {
			continue
		}
		if evidence == nil {
			e.Type, evidence = types.Apply(monad, c.fresh()), c.want(c.pred("Monad", monad), s.Span, "this do block")
			if _, ok := types.Follow(want).(*types.App); ok || isUnknown(want) {
				c.expect(e, want, e.Type, why)
				want = e.Type
			}
			if isUnknown(monad) {
				why, inner.at = reason{role: statement, at: s.Expr.Pos()}, s.Expr.Pos()
			}
		}
		c.generator(s, monad, inner)
		if s.Monad = evidence; s.Pattern != nil && tree.Refutable(s.Pattern) {
			s.Fail = c.want(c.pred("MonadFail", monad), s.Pattern.Pos(), "this pattern, which may not match,")
		}
	}
	c.check(e.Result, e.Type, why)
	c.expect(e, want, e.Type, why)
}

func (c *checker) rule(rule *tree.Rule, params []types.Type, res types.Type, whyParam, whyResult reason) {
	for i, p := range rule.Patterns {
		whyParam.index = i
		c.pattern(p, params[i], whyParam)
	}
	for _, r := range rule.Equal {
		t := r.First.Scheme.Type
		c.expect(r.Again, t, r.Again.Scheme.Type, reason{role: repeated, value: r.First, at: r.First.Span})
		r.Data = c.want(c.pred("Data", t), r.Again.Span, "the repeated variable "+r.First.Name.Name)
	}
	c.body(rule, res, whyResult)
}

func (c *checker) body(rule *tree.Rule, want types.Type, why reason) {
	c.block(rule.Where)
	branch := alike(want, why)
	for _, arm := range rule.Arms {
		if arm.Guard != nil {
			c.check(arm.Guard, c.boolType, reason{role: condition})
		}
		c.check(arm.Body, want, branch(arm.Body, laterBranch))
	}
}

func (c *checker) pattern(p tree.Pattern, want types.Type, why reason) {
	switch p := p.(type) {
	case *tree.Bind:
		if p.Var != nil && p.Var.Scheme != nil {
			c.expect(p, want, p.Var.Scheme.Type, why)
		} else if p.Var != nil {
			p.Var.Scheme = types.Mono(want)
		}
		if p.Pattern != nil {
			c.pattern(p.Pattern, want, why)
		}
	case *tree.Literal:
		switch {
		case c.inFunctional || p.Value.Kind == flat.CharLit:
			c.literal(p, want, why)
			return
		case p.Value.Kind == flat.FloatLit:
			p.Type = c.floatType
		default:
			p.Type, c.numerals = want, append(c.numerals, p)
		}
		c.expect(p, want, p.Type, why)
	case *tree.Text:
		c.expect(p, want, types.ListOf(c.charType), why)
	case *tree.Call:
		t := c.instantiate(p.Func)
		params, res := c.arrows(t, len(p.Args))
		if len(params) < len(p.Args) {
			c.errorf(p.Span, "%s takes %s, but has %d here", spelled(p.Func.Value), spell.Count(len(params), "argument"), len(p.Args))
		} else if p.Func.Sugar != "" {
			c.expect(p, res, want, reason{role: updated})
		} else {
			c.expect(p, want, res, why)
		}
		for i, arg := range p.Args {
			if i == len(params) {
				params = append(params, c.fresh())
			}
			c.pattern(arg, params[i], reason{role: argument, callee: p.Func, index: i})
		}
	case *tree.Lazy:
		p.Type = want
		c.pattern(p.Pattern, want, why)
	case *tree.Functional:
		p.Type, p.Data = want, c.want(c.pred("Data", want), p.Span, "this functional pattern")
		outer := c.inFunctional
		c.inFunctional = true
		c.pattern(p.Pattern, want, why)
		c.inFunctional = outer
	default:
		panic(fmt.Sprintf("infer: unexpected pattern %T", p))
	}
}
