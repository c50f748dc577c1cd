package simplify

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

const (
	// maxCopied is the size of code that may be copied into branches without gain.
	maxCopied = 8
	// maxExposed bounds how many nested constructors of one binding get names.
	maxExposed = 32
)

func (r *rewriter) let(e *flat.Let, env *env) {
	if first := e.Bindings[0]; len(e.Bindings) == 1 && env.uses != nil && !env.uses[first.Local].recursive {
		r.bind(first.Local, env, closure{first.Value, env})
		return
	}
	bindings := make([]flat.Binding, len(e.Bindings))
	for i, b := range e.Bindings {
		bindings[i].Local = r.rebind(e.Span, []*flat.Local{b.Local}, env)[0]
	}
	for i, b := range e.Bindings {
		bindings[i].Value = r.block(func() flat.Expr { return r.expr(b.Value, env, nil) })
	}
	r.floats = append(r.floats, &flat.Let{Span: e.Span, Bindings: bindings})
}

// bind makes the variable x of env stand for value, which is evaluated at most once.
func (r *rewriter) bind(x *flat.Local, env *env, value closure) {
	use := env.use(x)
	if use.count == 0 {
		return
	}
	value = value.resolve()
	if value.env != nil && (use.count == 1 && !analysis.IsSelector(r.prog, value.expr) || isAtom(value.expr)) {
		env.vars[x] = value
		return
	}
	e := r.lazy(value)
	if use.count == 1 || use.shared || isAtom(e) || analysis.IsSelector(r.prog, e) || isBuilt(e) && !isShallow(e) {
		env.vars[x] = closure{r.atom(e, x.Name), nil}
		return
	}
	// Each path has one use at most, so each can have its own copy.
	if !isBuilt(e) && !fits(closure{e, nil}, maxCopied) {
		if len(flat.FreeLocals(e)) > maxCopied { // a chain of such calls would pass ever more variables
			env.vars[x] = closure{r.atom(e, x.Name), nil}
			return
		}
		e = r.joinPoint(e)
	}
	r.changed = true
	env.vars[x] = closure{e, newEnv(countOccurrences(e))}
}

// isShallow reports whether e is one cell, which has to be built at run time.
func isShallow(e flat.Expr) bool {
	c, ok := e.(*flat.Call)
	return ok && allAtoms(c.Args) && !isGround(c)
}

// atom returns an atom that stands for the output e, which it binds if need be.
func (r *rewriter) atom(e flat.Expr, name string) flat.Expr {
	budget := maxExposed
	return r.expose(e, name, &budget)
}

// expose names the arguments of a value too, so that they can be selected.
func (r *rewriter) expose(e flat.Expr, name string, budget *int) flat.Expr {
	if isAtom(e) {
		return e
	}
	x := flat.NewLocal(name)
	if c, ok := e.(*flat.Call); ok && c.IsValue() && *budget > 0 {
		*budget--
		args := slices.Clone(c.Args)
		for i, arg := range args {
			args[i] = r.expose(arg, "", budget)
		}
		e = c.WithArgs(args)
		normal := isValue(r.prog, e)
		r.facts[x] = fact{evaluated: normal, bound: normal, value: e}
	}
	r.floats = append(r.floats, let(x, e, nil))
	return flat.Ref(e.Pos(), x)
}

// bindStrict makes the variable x of env stand for the value of the output e,
// which is evaluated now.
func (r *rewriter) bindStrict(x *flat.Local, e flat.Expr, env *env) {
	// Lazy unification may have bound a free variable to an unevaluated expression.
	known := r.facts[localOf(e)]
	if isValue(r.prog, e) || known.bound || known.evaluated && !r.bindsLazily || env.use(x).count == 0 && r.isTotal(e) {
		r.bind(x, env, closure{e, nil})
		return
	}
	y := x.Fresh()
	r.floats = append(r.floats, &flat.Strict{Span: e.Pos(), Local: y, Value: e})
	r.facts[y] = fact{evaluated: true, bound: r.isBound(e)}
	r.learnEvaluated(e, false)
	if localOf(e) == nil {
		e = flat.Ref(e.Pos(), y)
	}
	env.vars[x] = closure{e, nil}
}

// joinPoint makes a function of the output e, and returns the call that stands for e.
func (r *rewriter) joinPoint(e flat.Expr) flat.Expr {
	free := flat.FreeLocals(e)
	args := flat.Refs(e.Pos(), free)
	if len(free) == 0 { // a function without parameters might be kept as a constant
		free, args = []*flat.Local{flat.NewLocal("")}, []flat.Expr{flat.ConsOf(e.Pos(), flat.Unit)}
	}
	params, body := renamed(free, e)
	name := r.freshName(r.fn.in.Name, r.fn.in.Name.Module)
	join := r.add(&flat.Func{Span: e.Pos(), Name: name, Params: params, Body: tidy(r.prog, body)})
	r.lineages[name] = &lineage{original: name, asker: r.lineages[r.fn.in.Name]}
	join.out, join.state, join.loopBreaker = join.in, done, true
	return flat.CallOf(e.Pos(), join.in.Name, args...)
}
