package simplify

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/source"
)

// A rewriter simplifies the body of one function, in one pass from the top, as
// GHC's simplifier does (Peyton Jones and Marlow 2002). An expression of the
// input is rewritten in an [env], which maps its variables to the output, and
// with a stack of frames, which say what is done with its value.
//
// A frame is only ever moved past code that runs before it, and a definition
// only to a place where it is evaluated at most once. So the order of
// evaluation, sharing and call-time choice are kept by construction.
type rewriter struct {
	*round
	knowledge
	fn *function
	// floats are the bindings made so far that the current blocks start with.
	floats []flat.Expr
	// fuel is the size of the code that may still be inlined.
	fuel int
	// outgrown says that earlier rounds have made the function so large that it gets no more bonuses.
	outgrown bool
	// copying is positive while input is rewritten that is rewritten elsewhere too.
	copying int
}

// An env belongs to one copy of a body.
type env struct {
	vars map[*flat.Local]closure
	// uses is nil for code that was output before; its free variables stand for themselves.
	uses occurrences
	// fn is the function that is inlined here, by a call in caller.
	fn     *function
	caller *env
	// site is the innermost of those calls that the user has written.
	site source.Span
	// bonuses counts the bodies around it, and itself, that are too large to be inlined without a bonus.
	bonuses int
	// original says that this body is rewritten nowhere else.
	original bool
}

func newEnv(uses occurrences) *env { return &env{vars: map[*flat.Local]closure{}, uses: uses} }

func (e *env) use(x *flat.Local) occurrence {
	if e.uses == nil {
		return occurrence{count: 2, shared: true}
	}
	return e.uses[x]
}

// A closure is input with its environment, or output if that is nil.
type closure struct {
	expr flat.Expr
	env  *env
}

// resolve follows variables to their definitions.
func (c closure) resolve() closure {
	for c.env != nil {
		v, ok := c.expr.(*flat.Var)
		if !ok {
			break
		}
		definition, ok := c.env.vars[v.Local]
		if !ok {
			return closure{v, nil}
		}
		if x := localOf(definition.expr); x != nil && definition.env == nil {
			return closure{flat.Ref(v.Span, x), nil}
		}
		c = definition
	}
	return c
}

// A frame waits for a value. Exactly one of its first three fields is set.
type frame struct {
	arg    *closure     // applies it to this argument
	match  *flat.Case   // takes one of these branches
	strict *flat.Strict // binds it and goes on

	at   source.Span
	env  *env
	next *frame
}

func (k *frame) applies() bool { return k != nil && k.arg != nil }
func (k *frame) matches() bool { return k != nil && k.match != nil }

// block returns the result of build under the bindings that it makes.
func (r *rewriter) block(build func() flat.Expr) flat.Expr {
	floats, trail := len(r.floats), len(r.trail)
	e := r.wrap(floats, build())
	r.forget(trail)
	return e
}

func (r *rewriter) wrap(from int, e flat.Expr) flat.Expr {
	for i := len(r.floats) - 1; i >= from; i-- {
		switch float := r.floats[i].(type) {
		case *flat.Let:
			if isFailed(e) {
				continue
			}
			float.Body = e
		case *flat.Free:
			if isFailed(e) {
				continue
			}
			float.Body = e
		case *flat.Strict:
			if x := localOf(float.Value); x != nil && r.calleeForces(e, x) {
				continue
			}
			float.Body = e
		}
		e = r.floats[i]
	}
	r.floats = r.floats[:from]
	return e
}

// calleeForces reports whether e starts with a call of a function that starts by evaluating x.
func (r *rewriter) calleeForces(e flat.Expr, x *flat.Local) bool {
	c, ok := firstEvaluated(r.prog, e).(*flat.Call)
	if !ok || c.IsValue() || r.function(c.Name).in.Body == nil {
		return false
	}
	callee := r.function(c.Name).in
	i := slices.Index(callee.Params, localOf(firstEvaluated(r.prog, callee.Body)))
	return i >= 0 && isVar(c.Args[i], x)
}

// lazy rewrites an expression that may never be evaluated. If that is a value
// under lets, they float out, so that the value shows.
func (r *rewriter) lazy(c closure) flat.Expr {
	if c.env == nil {
		return r.known(c.expr)
	}
	floats, trail := len(r.floats), len(r.trail)
	e := r.expr(c.expr, c.env, nil)
	r.forget(trail)
	if !isBuilt(e) {
		return r.wrap(floats, e)
	}
	for _, float := range r.floats[floats:] {
		if _, lazy := float.(*flat.Let); !lazy {
			return r.wrap(floats, e)
		}
	}
	return e
}

// known replaces a variable by the constant that it is known to be.
func (r *rewriter) known(e flat.Expr) flat.Expr {
	if value := r.valueOf(e); value != nil && isAtom(value) {
		return value
	}
	return e
}

// eval rewrites a closure whose value goes to k.
func (r *rewriter) eval(c closure, k *frame) flat.Expr {
	if c.env == nil {
		return r.resume(r.known(c.expr), k)
	}
	return r.expr(c.expr, c.env, k)
}

// expr returns the output for e under the frames k.
func (r *rewriter) expr(e flat.Expr, env *env, k *frame) flat.Expr {
	switch e := e.(type) {
	case *flat.Lit:
		return r.resume(e, k)
	case *flat.Var:
		return r.eval(closure{e, env}.resolve(), k)
	case *flat.Call:
		return r.call(e, closures(e.Args, env), env, k)
	case *flat.Let:
		r.let(e, env)
		return r.expr(e.Body, env, k)
	case *flat.Strict:
		return r.expr(e.Value, env, &frame{strict: e, env: env, next: k})
	case *flat.Free:
		r.floats = append(r.floats, &flat.Free{Span: e.Span, Locals: r.rebind(e.Span, e.Locals, env)})
		return r.expr(e.Body, env, k)
	case *flat.Or:
		return r.or(e, env, k)
	case *flat.Case:
		if analysis.Unwraps(r.prog, e) {
			return r.unwrap(e, env, k)
		}
		return r.expr(e.Subject, env, &frame{match: e, env: env, next: k})
	case *flat.Typed:
		return r.expr(e.Body, env, k)
	default:
		panic(fmt.Sprintf("simplify: unexpected %T", e))
	}
}

func closures(exprs []flat.Expr, env *env) []closure {
	result := make([]closure, len(exprs))
	for i, e := range exprs {
		result[i] = closure{e, env}
	}
	return result
}

// rebind gives binders of the input fresh variables in the output.
func (r *rewriter) rebind(at source.Span, xs []*flat.Local, env *env) []*flat.Local {
	fresh := freshAll(xs)
	for i, x := range xs {
		env.vars[x] = closure{flat.Ref(at, fresh[i]), nil}
	}
	return fresh
}

// resume passes the output e to the frames k.
func (r *rewriter) resume(e flat.Expr, k *frame) flat.Expr {
	if k == nil || neverReturns(e) {
		return e
	}
	if forks(r.prog, e) {
		return r.resumeInside(e, k)
	}
	return r.resumeWhole(e, k)
}

// resumeWhole is resume without a look into the branches of e.
func (r *rewriter) resumeWhole(e flat.Expr, k *frame) flat.Expr {
	switch {
	case k.match != nil:
		return r.match(e, k)
	case k.strict != nil:
		r.bindStrict(k.strict.Local, e, k.env)
		return r.expr(k.strict.Body, k.env, k.next)
	}
	if partial, ok := r.valueOf(e).(*flat.Call); ok && partial.Missing > 0 {
		return r.call(partial, closures(partial.Args, nil), &env{caller: k.env}, k)
	}
	return r.resume(flat.CallOf(k.at, flat.Apply, e, r.lazy(*k.arg)), k.next)
}

func (r *rewriter) or(e *flat.Or, env *env, k *frame) flat.Expr {
	inner, outer := r.splitFrames(k)
	left := r.block(func() flat.Expr { return r.expr(e.Left, env, inner) })
	right := r.block(func() flat.Expr { return r.expr(e.Right, env, inner) })
	return r.resume(r.choice(e.Span, left, right), outer)
}

func (r *rewriter) choice(at source.Span, left, right flat.Expr) flat.Expr {
	if r.seesTree {
		return &flat.Or{Span: at, Left: left, Right: right}
	}
	return choice(at, left, right)
}

// choice returns "left ? right" without an alternative that fails at once.
func choice(at source.Span, left, right flat.Expr) flat.Expr {
	switch {
	case isFailed(left):
		return right
	case isFailed(right):
		return left
	default:
		return &flat.Or{Span: at, Left: left, Right: right}
	}
}

// splitFrames returns the leading applications of k, in a form that may be
// copied into branches, and the other frames.
func (r *rewriter) splitFrames(k *frame) (inner, outer *frame) {
	if !k.applies() {
		return nil, k
	}
	copied := *k
	copied.arg = &closure{r.atom(r.lazy(*k.arg), ""), nil}
	copied.next, outer = r.splitFrames(k.next)
	return &copied, outer
}

// unwrap rewrites the match of a newtype's constructor, which is a lazy binding.
func (r *rewriter) unwrap(c *flat.Case, env *env, k *frame) flat.Expr {
	pattern, body := c.Branches[0].Pattern, c.Branches[0].Body
	x, subject := pattern.Locals[0], r.lazy(closure{c.Subject, env})
	var inner flat.Expr
	if wrapped, ok := r.valueOf(subject).(*flat.Call); ok {
		r.changed = true
		inner = wrapped.Args[0]
	} else {
		pattern.Locals = []*flat.Local{x.Fresh()}
		inner = &flat.Case{Span: c.Span, Flex: true, Subject: subject,
			Branches: []flat.Branch{{Pattern: pattern, Body: flat.Ref(c.Span, pattern.Locals[0])}}}
	}
	if isVar(body, x) {
		return r.resume(inner, k)
	}
	r.bind(x, env, closure{inner, nil})
	return r.expr(body, env, k)
}
