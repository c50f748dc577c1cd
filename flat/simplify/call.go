package simplify

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// call rewrites a call, made in env, of the function or constructor of c on args.
func (r *rewriter) call(c *flat.Call, args []closure, env *env, k *frame) flat.Expr {
	if c.Missing > 0 && k.applies() {
		r.changed = true
		completed := *c
		for ; completed.Missing > 0 && k.applies(); k = k.next {
			args = append(args, *k.arg)
			completed.Missing--
		}
		c = &completed
	}
	if c.Cons {
		if k.matches() && c.Missing == 0 && !analysis.IsNewtype(r.prog, c.Name) {
			return r.selectBranch(head{cons: c.Name}, args, k)
		}
		return r.resume(r.reuse(c.WithArgs(r.lazyAll(args))), k)
	}
	fn, site := r.function(c.Name), c.Span
	if !site.InUserCode() {
		site = env.site
	}
	switch {
	case neverReturns(c) && site.InUserCode(): // it is reported at the user's call
		return r.primitive(flat.CallOf(site, c.Name), args, env, k)
	case fn.in.Body == nil && c.Missing == 0:
		return r.primitive(c, args, env, k)
	case c.Missing == 0:
		if e := r.inline(fn, args, env, site, k); e != nil {
			return e
		}
	}
	return r.specialize(fn, c.WithArgs(r.lazyAll(args)), k)
}

func (r *rewriter) lazyAll(args []closure) []flat.Expr {
	exprs := make([]flat.Expr, len(args))
	for i, arg := range args {
		exprs[i] = r.lazy(arg)
	}
	return exprs
}

func (r *rewriter) primitive(c *flat.Call, args []closure, env *env, k *frame) flat.Expr {
	if c.Name == flat.Apply {
		return r.eval(args[0], &frame{arg: &args[1], at: c.Span, env: env, next: k})
	}
	if c.Name == prim.Prepend {
		return r.prepend(c, args[1], k)
	}
	c = c.WithArgs(r.lazyAll(args))
	if strictOperands(c) > 0 && neverReturns(c.Args[0]) {
		return c.Args[0]
	}
	if folded := r.fold(c); folded != nil {
		r.changed = true
		return r.resume(folded, k)
	}
	return r.resume(r.floatOperand(c), k)
}

// floatOperand moves the bindings and one-way cases around the first operand
// that does anything out of a primitive, so that later code knows of them.
func (r *rewriter) floatOperand(c *flat.Call) flat.Expr {
	for i, operand := range c.Args[:strictOperands(c)] {
		if r.isTotal(operand) {
			continue
		}
		leaves := 0
		eachLeaf(r.prog, operand, func(flat.Expr) { leaves++ })
		if leaves > 1 || !forks(r.prog, operand) {
			break
		}
		r.changed = true // the other operands have not seen them yet
		return mapLeaves(r.prog, operand, func(leaf flat.Expr) flat.Expr {
			args := slices.Clone(c.Args)
			args[i] = leaf
			return c.WithArgs(args)
		})
	}
	return c
}

// fold computes a primitive from what is known of its arguments, or returns nil.
func (r *rewriter) fold(c *flat.Call) flat.Expr {
	if operand := onlyWaitsFor(c); operand != nil && r.isBound(operand) {
		return operand
	}
	if operand := normalized(c); isGround(operand) || asScalar(operand) != nil {
		return operand
	}
	info := prim.Of(c.Name)
	if info.Class != prim.Scalar {
		return nil
	}
	for _, outcome := range []flat.QName{flat.False, flat.True} {
		if r.refutes(c, head{cons: outcome}) {
			return flat.Bool(c.Span, outcome == flat.False)
		}
	}
	var operands []flat.Literal
	for _, arg := range c.Args {
		if lit, ok := arg.(*flat.Lit); ok {
			operands = append(operands, lit.Value)
		}
	}
	if len(operands) < len(c.Args) {
		return joinOffsets(c)
	}
	switch result, ok := info.Fold(operands...); {
	case !ok:
		return nil
	case result.Lit.Kind == flat.NoLit:
		return flat.Bool(c.Span, result.Bool)
	default:
		return &flat.Lit{Span: c.Span, Value: result.Lit}
	}
}

// isGround reports whether e consists of constructors and literals.
func isGround(e flat.Expr) bool {
	c, ok := e.(*flat.Call)
	return isStandIn(e) || isBuilt(e) && (!ok || !slices.ContainsFunc(c.Args, func(arg flat.Expr) bool { return !isGround(arg) }))
}

// joinOffsets turns (e + m) + n into one sum, or returns nil.
func joinOffsets(c *flat.Call) flat.Expr {
	operand, n, ok := offset(c)
	if !ok {
		return nil
	}
	inner, m, ok := offset(operand)
	if !ok {
		return nil
	}
	if n += m; n < 0 {
		return flat.CallOf(c.Span, prim.MinusInt, inner, &flat.Lit{Span: c.Span, Value: flat.Int(-n)})
	}
	return flat.CallOf(c.Span, prim.PlusInt, inner, &flat.Lit{Span: c.Span, Value: flat.Int(n)})
}

// offset takes apart the sum of an operand and a small literal.
func offset(e flat.Expr) (operand flat.Expr, n int64, ok bool) {
	c, ok := e.(*flat.Call)
	if !ok || !c.Calls(prim.PlusInt) && !c.Calls(prim.MinusInt) {
		return nil, 0, false
	}
	small := func(e flat.Expr) (int64, bool) {
		if lit, ok := e.(*flat.Lit); ok {
			n, ok := lit.Value.Int64()
			return n, ok && n == int64(int32(n))
		}
		return 0, false
	}
	if n, ok := small(c.Args[1]); ok {
		if c.Name == prim.MinusInt {
			n = -n
		}
		return c.Args[0], n, true
	}
	n, ok = small(c.Args[0])
	return c.Args[1], n, ok && c.Name == prim.PlusInt
}
