package simplify

import (
	"fmt"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
)

const (
	// maxShape bounds the known calls and constructors in the arguments of one copy.
	maxShape = 16
	// maxLineage bounds how often copying a function may lead to a further copy of it in one round.
	maxLineage = 3
)

// A callPattern is what a call shows of its arguments and its context:
//
//	map (add n) xs        known functions, and dictionaries, which are functions too
//	loop (a, b)           constructors that the function takes apart
//	apply (eval t) s      further arguments
//
// The function is copied for the pattern, with a parameter for each hole in it.
// Holes are filled by the caller, so what was shared stays shared.
type callPattern struct {
	key    strings.Builder
	params []*flat.Local
	args   []flat.Expr
	size   int
}

// specialize returns the output for the call c of fn, whose arguments are output.
func (r *rewriter) specialize(fn *function, c *flat.Call, k *frame) flat.Expr {
	if fn.in.Body == nil || !fn.copyable || fn.usage.params == nil || isDictionary(fn.in.Body) {
		return r.resume(c, k)
	}
	if c.Missing > 0 && !r.late { // a caller may yet complete the call and inline it
		return r.resume(c, k)
	}
	var p callPattern
	shapes := make([]flat.Expr, len(c.Args))
	for i, arg := range c.Args {
		shapes[i] = r.shape(&p, arg, fn, i)
	}
	extra := 0
	if c.Missing == 0 {
		extra = r.extraArity(fn, len(c.Args), k)
	}
	if p.size == 0 && extra == 0 {
		return r.resume(c, k)
	}
	key := copyKey{fn.in.Name, len(fn.in.Params), p.key.String() + strings.Repeat("_", c.Missing), extra}
	copied := r.function(r.copies[key])
	if copied == nil || len(copied.in.Params) != len(p.args)+c.Missing+extra {
		size, lineage := fn.input().size, r.newLineage(r.fn.in.Name, fn.in.Name, shapes)
		if !r.budget.allows(lineage.original, size) || r.fn.copiesOf(fn) >= maxLineage || lineage.grows() {
			return r.resume(c, k)
		}
		r.budget.spend(lineage.original, size)
		copied = r.add(r.copyFor(fn.in, p.params, shapes, extra))
		copied.origin, copied.parent = fn, r.fn
		r.copies[key], r.lineages[copied.in.Name] = copied.in.Name, lineage
	}
	r.changed = true
	partial := &flat.Call{Span: c.Span, Name: copied.in.Name, Args: p.args, Missing: c.Missing + extra}
	for ; partial.Missing > 0 && k.applies(); k = k.next {
		partial.Args = append(partial.Args, r.lazy(*k.arg))
		partial.Missing--
	}
	return r.resume(partial, k)
}

// A copyKey finds a copy again, also in later rounds. Functions only ever lose
// parameters, so the arities tell whether it still fits.
type copyKey struct {
	fn      flat.QName
	arity   int
	pattern string
	extra   int
}

func (fn *function) copiesOf(origin *function) (n int) {
	for ; fn != nil; fn = fn.parent {
		if fn.origin == origin {
			n++
		}
	}
	return n
}

// extraArity returns how many further arguments the copy for a call takes.
//
// Arguments that are at hand can always be passed along, except to a constant,
// whose work would be repeated. To wait for one that is not at hand moves the
// body under a lambda, so the function must do nothing but build a partial call.
func (r *rewriter) extraArity(fn *function, arity int, k *frame) (extra int) {
	builder := fn.usage.builds && fn.usage.returnsPartial
	if fn.usage.params == nil || arity == 0 && !builder {
		return 0
	}
	for ; k.applies(); k = k.next {
		extra++
	}
	if builder {
		return max(extra, 1)
	}
	calls := false
	if extra > 0 {
		eachLeaf(r.prog, fn.in.Body, func(leaf flat.Expr) {
			c, ok := leaf.(*flat.Call)
			calls = calls || ok && !neverReturns(c) && (c.Name != fn.in.Name || c.Missing > 0)
		})
	}
	if !calls {
		return 0
	}
	return extra
}

// shape adds the argument at position i of a call of fn to p, and returns its
// part of the pattern. fn is nil for the field of a constructor.
func (r *rewriter) shape(p *callPattern, arg flat.Expr, fn *function, i int) flat.Expr {
	value, ok := r.valueOf(arg).(*flat.Call)
	if !ok || p.size == maxShape || !r.worthKnowing(value, value == arg, fn, i) {
		name := ""
		if x := localOf(arg); x != nil {
			name = x.Name
		}
		if fn != nil && i < len(fn.in.Params) && fn.in.Params[i].Name != "" {
			name = fn.in.Params[i].Name
		}
		hole := flat.NewLocal(name)
		p.key.WriteByte('_')
		p.params, p.args = append(p.params, hole), append(p.args, arg)
		return flat.Ref(arg.Pos(), hole)
	}
	p.size++
	fmt.Fprintf(&p.key, "(%q%q%t%d", value.Name.Module, value.Name.Name, value.Cons, value.Missing)
	var inner *function
	if !value.Cons {
		inner = r.function(value.Name)
	}
	args := make([]flat.Expr, len(value.Args))
	for j, arg := range value.Args {
		if h, ok := headOfValue(arg); ok && inner != nil && isAtom(arg) {
			fmt.Fprintf(&p.key, "%q", fmt.Sprint(h.cons, h.lit))
			args[j] = arg
		} else {
			args[j] = r.shape(p, arg, inner, j)
		}
	}
	p.key.WriteByte(')')
	return value.WithArgs(args)
}

// worthKnowing reports whether a copy of fn gains from knowing the head of its
// argument i. A term that is built for this call may be built in the copy
// instead; one that exists already should not be built again.
func (r *rewriter) worthKnowing(value *flat.Call, fresh bool, fn *function, i int) bool {
	if fn == nil || fn.in.Body != nil && fn.usage.params == nil {
		return value.Missing > 0
	}
	use := fn.usage.param(i)
	switch {
	case use&grows != 0:
		return false
	case value.Missing > 0:
		return use&applied != 0
	case use&matched == 0 || len(value.Args) == 0 || !fresh && use&escapes != 0:
		return false
	default:
		// Other calls could unroll a function over a long list, for no gain in a loop.
		return len(r.prog.Cons(value.Name).Type.Constructors) == 1 ||
			use&escapes == 0 && (fn == r.fn.source() || fresh && r.inCycleWith(fn))
	}
}

// source returns the function of the round's input that fn is a copy of, or fn.
func (fn *function) source() *function {
	if fn.origin != nil {
		return fn.origin
	}
	return fn
}

func (r *rewriter) isRecursive(fn *function) bool { return r.graph.Recursive(fn.source().in.Name) }

// inCycleWith reports whether fn and the current function call each other.
func (r *rewriter) inCycleWith(fn *function) bool {
	return r.graph.Component(r.fn.source().in.Name) == r.graph.Component(fn.source().in.Name)
}

// copyFor returns a copy of f whose leading parameters are bound to shapes.
func (r *rewriter) copyFor(f *flat.Func, holes []*flat.Local, shapes []flat.Expr, extra int) *flat.Func {
	own, body := renamed(f.Params, f.Body)
	params := slices.Concat(holes, own[len(shapes):])
	for range extra {
		x := flat.NewLocal("")
		params, body = append(params, x), flat.CallOf(body.Pos(), flat.Apply, body, flat.Ref(body.Pos(), x))
	}
	for i, shape := range shapes {
		body = let(own[i], shape, body)
	}
	origin := f.Name
	if strings.Contains(origin.Name, "#") { // a method or a lambda says less than its user
		origin = r.fn.in.Name
	}
	return &flat.Func{Span: f.Span, Name: r.freshName(origin, r.fn.in.Name.Module), Params: params, Body: body, Residual: f.Residual}
}
