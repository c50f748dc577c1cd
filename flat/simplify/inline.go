package simplify

import (
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// The sizes, in nodes, up to which a function is inlined.
const (
	inlineWrapper = 4
	inlineAlways  = 14
	inlineBonus   = 30   // more for each argument or context that the body can make use of
	inlineMost    = 120  // whatever the bonus
	inlineOnce    = 1500 // the total for functions that are called once, so that no function grows without bound
)

// maxNesting bounds how often a function is inlined inside itself.
const maxNesting = 4

// maxBonuses bounds how often a known argument earns a bonus on its way down. Functions that each
// pass it to the next in two branches would double the code at each.
const maxBonuses = 1

// Each round would go one step further down, so bonuses end once a function has maxGrowth times its own size, and baseGrowth more.
const maxGrowth, baseGrowth = 4, 400

// inline returns the body of fn for a saturated call, or nil if the call stays.
//
// It ends because a loop breaker cuts every cycle of calls, nesting is bounded
// (which stops recursion through data), and there is fuel.
func (r *rewriter) inline(fn *function, args []closure, caller *env, site source.Span, k *frame) flat.Expr {
	if !fn.copyable || r.fuel <= 0 {
		return nil
	}
	if isDictionary(fn.in.Body) {
		// Only the selected method is rewritten, and no other is reached.
		if !k.matches() || caller.nesting(fn) > maxNesting {
			return nil
		}
		return r.enter(fn, fn.input(), args, caller, site, k)
	}
	if caller.nesting(fn) > 0 && r.isRecursive(fn) || caller.nesting(fn) > maxNesting {
		return nil
	}
	constant := len(args) == 0 && !r.isCheapConstant(fn)
	if fn.calledOnce && fn.state == waiting && caller.original && r.copying == 0 &&
		r.fn.absorbed+fn.input().size <= inlineOnce && (!constant || r.inGoal()) {
		r.fn.absorbed += fn.input().size
		r.fuel += fn.input().size
		fn.calledOnce = false
		env := r.bindParams(fn, fn.input(), args, caller, site)
		env.original = true
		return r.expr(fn.in.Body, env, k)
	}
	if constant {
		return nil
	}
	r.finish(fn)
	if fn.state != done || fn.loopBreaker {
		if isAlias(fn.in) || r.endsAtOnce(fn, args) {
			return r.enter(fn, fn.input(), args, caller, site, k)
		}
		fn.loopBreaker = true
		return nil
	}
	// The size of a function that returns a function says little. So it gets a
	// copy with more parameters first, and that may be inlined.
	if r.budget.allows(r.lineageOf(fn.in.Name).original, fn.input().size) && r.extraArity(fn, len(args), k) > 0 && !isAlias(fn.out) && r.selected(fn.output(), args) == fn.out.Body {
		return nil
	}
	// The specializer has made this function so that paths share it. Known arguments would unroll a whole chain of them.
	if fn.in.Residual && fn.output().size > inlineAlways+len(args) {
		return nil
	}
	if body := fn.output(); r.selectedSize(body, args) <= r.allowance(fn, args, caller, k) {
		large := r.selectedSize(body, args) > inlineAlways+len(args)
		env := r.bindParams(fn, body, args, caller, site)
		if large {
			env.bonuses++
		}
		return r.expr(body.Body, env, k)
	}
	return nil
}

// nesting returns how many of the bodies around e are those of fn.
func (e *env) nesting(fn *function) (n int) {
	for ; e != nil; e = e.caller {
		if e.fn == fn {
			n++
		}
	}
	return n
}

func (r *rewriter) enter(fn *function, rule *rule, args []closure, caller *env, site source.Span, k *frame) flat.Expr {
	return r.expr(rule.Body, r.bindParams(fn, rule, args, caller, site), k)
}

func (r *rewriter) bindParams(fn *function, rule *rule, args []closure, caller *env, site source.Span) *env {
	r.changed = true
	r.fuel -= r.selectedSize(rule, args)
	env := newEnv(rule.uses)
	env.fn, env.caller, env.site, env.bonuses = fn, caller, site, caller.bonuses
	for i, x := range rule.Params {
		r.bind(x, env, args[i])
	}
	return env
}

// isDictionary reports whether body builds the methods of an instance.
func isDictionary(body flat.Expr) bool {
	if c, ok := body.(*flat.Case); ok && len(c.Branches) == 1 && c.Branches[0].Pattern.Cons == flat.Unit {
		body = c.Branches[0].Body
	}
	for {
		l, ok := body.(*flat.Let)
		if !ok {
			break
		}
		body = l.Body
	}
	c, ok := body.(*flat.Call)
	return ok && c.Cons && strings.HasPrefix(c.Name.Name, "_Dict#")
}

// isAlias reports whether f only passes atoms to another function.
func isAlias(f *flat.Func) bool {
	c, ok := f.Body.(*flat.Call)
	return ok && c.Name != f.Name && allAtoms(c.Args)
}

// isCheapConstant reports whether a function without parameters loses nothing
// by being inlined. The machine computes a deterministic constant only once.
func (r *rewriter) isCheapConstant(fn *function) bool {
	if fn.usage.builds && fn.usage.returnsPartial || isChoice(fn.in.Body) {
		return true
	}
	if fn.calledOnce && r.inGoal() {
		return false
	}
	r.finish(fn)
	body := fn.in.Body
	if fn.state == done {
		body = fn.out.Body
	}
	c, ok := body.(*flat.Call)
	return isAtom(body) || ok && (len(c.Args) == 0 || c.Missing > 0 && isGround(c))
}

// inGoal reports whether the current function is a root without parameters.
func (r *rewriter) inGoal() bool { return len(r.fn.in.Params) == 0 && r.pinned[r.fn.in.Name] }

func isChoice(e flat.Expr) bool {
	switch e.(type) {
	case *flat.Or, *flat.Free:
		return true
	default:
		return false
	}
}

// peek returns the literal, constructor term or partial call that an argument
// evidently is, or nil. The arguments of that may be input.
func (r *rewriter) peek(arg closure) flat.Expr {
	arg = arg.resolve()
	if arg.env != nil && !isBuilt(arg.expr) {
		return nil
	}
	return r.valueOf(arg.expr)
}

// selected returns what is left of a rule after its leading cases on known
// arguments: nil if it fails.
func (r *rewriter) selected(rule *rule, args []closure) flat.Expr {
	for body := rule.Body; ; {
		c, ok := body.(*flat.Case)
		if !ok {
			return body
		}
		i := slices.Index(rule.Params, localOf(c.Subject))
		if i < 0 {
			return body
		}
		h, ok := headOfValue(r.peek(args[i]))
		if !ok {
			return body
		}
		body = alternative(c, branchFor(c, h)).Body
	}
}

func (r *rewriter) selectedSize(rule *rule, args []closure) int {
	switch body := r.selected(rule, args); body {
	case nil:
		return 1
	case rule.Body:
		return rule.size
	default:
		return flat.Size(body)
	}
}

// endsAtOnce reports whether the arguments select a base case of a recursive function.
func (r *rewriter) endsAtOnce(fn *function, args []closure) bool {
	body := r.selected(fn.input(), args)
	if body == nil {
		return true
	}
	if body == fn.in.Body || !fits(closure{body, nil}, inlineAlways) {
		return false
	}
	ends := true
	eachCall(body, func(c *flat.Call) { ends = ends && r.function(c.Name).in.Body == nil })
	return ends
}

// allowance returns the size up to which inlining fn pays at this call.
func (r *rewriter) allowance(fn *function, args []closure, caller *env, k *frame) int {
	if r.isRecursive(fn) && !r.inCycleWith(fn) {
		return inlineWrapper + len(args) // more would only peel a loop
	}
	size := inlineAlways + len(args)
	if r.copying > 0 || r.outgrown || caller.bonuses >= maxBonuses {
		return size
	}
	for i, arg := range args {
		if value := r.peek(arg); value != nil && fn.usage.param(i)&(applied|matched) != 0 {
			size += inlineBonus
		}
	}
	if k.applies() || k.matches() {
		built := false
		eachLeaf(r.prog, fn.out.Body, func(leaf flat.Expr) { built = built || isBuilt(leaf) })
		if built {
			size += inlineBonus
		}
	}
	return min(size, inlineMost)
}
