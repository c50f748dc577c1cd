package simplify

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// maxCopiedBranch is the growth that copying one branch of a case may cause.
const maxCopiedBranch = 20

// forks reports whether e has leaves other than itself.
func forks(p *flat.Program, e flat.Expr) bool {
	switch e := e.(type) {
	case *flat.Var, *flat.Lit, *flat.Call:
		return false
	case *flat.Case:
		return !analysis.Unwraps(p, e)
	default:
		return true
	}
}

// resumeInside passes the leaves of the output e to k, where that pays.
func (r *rewriter) resumeInside(e flat.Expr, k *frame) flat.Expr {
	var leaves []flat.Expr
	eachLeaf(r.prog, e, func(leaf flat.Expr) {
		if !neverReturns(leaf) {
			leaves = append(leaves, leaf)
		}
	})
	switch {
	case len(leaves) <= 1:
		return r.atLeaves(e, k)
	case k.applies():
		inner, outer := r.splitFrames(k)
		return r.resume(r.atLeaves(e, inner), outer)
	case k.matches():
		if shared, copies := r.shareBranches(leaves, k); shared != nil {
			r.changed = true
			r.copying += copies
			e = r.atLeaves(e, shared)
			r.copying -= copies
			return r.resume(e, k.next)
		}
	}
	return r.resumeWhole(e, k)
}

// shareBranches decides whether the case of k moves to the leaves of its
// subject, and if so returns its frame for that and the number of its branches
// that get copied. Large ones become join points, but only if that saves
// building a term: the machine tests a constant faster than it calls.
func (r *rewriter) shareBranches(leaves []flat.Expr, k *frame) (shared *frame, copies int) {
	c := k.match
	takers := make([]int, len(c.Branches)+1)
	unknown, savesCell := 0, false
	for _, leaf := range leaves {
		if h, ok := headOfValue(r.valueOf(leaf)); ok {
			takers[branchFor(c, h)]++
			savesCell = savesCell || !isAtom(leaf)
		} else {
			unknown++
		}
	}
	if unknown == len(leaves) || unknown > 1 && unknown*len(takers) > 4*maxCopiedBranch {
		return nil, 0
	}
	var large []int
	for i, n := range takers {
		if body := alternative(c, i).Body; body != nil && n+unknown > 1 {
			copies++
			if !fits(closure{body, k.env}, max(maxCopiedBranch/(n+unknown-1), maxCopied/2)) {
				large = append(large, i)
			}
		}
	}
	if len(large) > 0 && !savesCell {
		return nil, 0
	}
	joined := *c
	joined.Branches = slices.Clone(c.Branches)
	for _, i := range large {
		r.joinBranch(&joined, i, k.env)
	}
	return &frame{match: &joined, env: k.env}, copies - len(large)
}

// joinBranch replaces the body of a branch of c by the call of a join point.
func (r *rewriter) joinBranch(c *flat.Case, i int, env *env) {
	b := alternative(c, i)
	b.Pattern.Locals = r.rebind(c.Span, b.Pattern.Locals, env)
	b.Body = r.joinPoint(r.block(func() flat.Expr { return r.expr(b.Body, env, nil) }))
	// The call is input from here on. Its other variables stand for themselves.
	for _, arg := range b.Body.(*flat.Call).Args {
		if x := localOf(arg); env.uses != nil && slices.Contains(b.Pattern.Locals, x) {
			env.uses[x] = occurrence{count: 1}
		}
	}
	if i < len(c.Branches) {
		c.Branches[i] = b
	} else {
		c.Default = b.Body
	}
}

// fits reports whether c, with the definitions that will take the place of its
// variables, has at most the given size.
func fits(c closure, size int) bool {
	var measure func(closure)
	measure = func(c closure) {
		if size--; size < 0 {
			return
		}
		c = c.resolve()
		flat.Children(c.expr, func(e flat.Expr) { measure(closure{e, c.env}) })
	}
	measure(c)
	return size >= 0
}

// atLeaves passes each leaf of the output e to k.
func (r *rewriter) atLeaves(e flat.Expr, k *frame) flat.Expr {
	if !forks(r.prog, e) {
		return r.resume(e, k)
	}
	switch e := e.(type) {
	case *flat.Let:
		r.floats = append(r.floats, &flat.Let{Span: e.Span, Bindings: e.Bindings})
		return r.atLeaves(e.Body, k)
	case *flat.Free:
		r.floats = append(r.floats, &flat.Free{Span: e.Span, Locals: e.Locals})
		return r.atLeaves(e.Body, k)
	case *flat.Strict:
		r.floats = append(r.floats, &flat.Strict{Span: e.Span, Local: e.Local, Value: e.Value})
		r.learnEvaluated(e.Value, false)
		return r.atLeaves(e.Body, k)
	case *flat.Or:
		left := r.block(func() flat.Expr { return r.atLeaves(e.Left, k) })
		return r.choice(e.Span, left, r.block(func() flat.Expr { return r.atLeaves(e.Right, k) }))
	}
	c := e.(*flat.Case)
	out := &flat.Case{Span: c.Span, Flex: c.Flex, Subject: c.Subject, Branches: slices.Clone(c.Branches)}
	for i, b := range c.Branches {
		out.Branches[i].Body = r.block(func() flat.Expr {
			r.learnMatch(c.Subject, b.Pattern)
			return r.atLeaves(b.Body, k)
		})
	}
	if c.Default != nil {
		out.Default = r.block(func() flat.Expr {
			r.learnDefault(c.Subject, c)
			return r.atLeaves(c.Default, k)
		})
	}
	return r.finishCase(out)
}
