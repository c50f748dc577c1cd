package analysis

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
)

// A walker evaluates bodies abstractly, in the order of real evaluation. A
// variable that has been evaluated on the way has no effects any more.
type walker struct {
	*Flow
	vars  map[*flat.Local]value
	trail []assignment

	passes  bool // arguments are added to the callees' parameters
	changed bool // that has changed one
	record  map[flat.Expr]value
}

type assignment struct {
	local *flat.Local
	old   value
}

func newWalker(f *Flow) *walker { return &walker{Flow: f, vars: map[*flat.Local]value{}} }

func (w *walker) function(fn *flat.Func, param func(int) value) value {
	for i, x := range fn.Params {
		w.vars[x] = param(i)
	}
	return w.apart(fn.Body)
}

// learn notes that e, if it is a variable, has the value v from here on.
func (w *walker) learn(e flat.Expr, v value) {
	if x, ok := e.(*flat.Var); ok {
		w.trail = append(w.trail, assignment{x.Local, w.vars[x.Local]})
		w.vars[x.Local] = v
	}
}

func (w *walker) forget(mark int) {
	for i := len(w.trail) - 1; i >= mark; i-- {
		w.vars[w.trail[i].local] = w.trail[i].old
	}
	w.trail = w.trail[:mark]
}

// apart is eval for an expression that may never be evaluated.
func (w *walker) apart(e flat.Expr) value {
	mark := len(w.trail)
	v := w.eval(e)
	w.forget(mark)
	return v
}

func (w *walker) eval(e flat.Expr) value {
	v := w.transfer(e)
	if w.record != nil {
		w.record[e] = w.record[e].union(v) // a node may stand in two places
	}
	return v
}

// rigid evaluates e and waits until it is no free variable.
func (w *walker) rigid(e flat.Expr) value {
	v := w.eval(e)
	w.learn(e, v.evaluated())
	return value{head: v.head | v.free}.union(v.evaluated())
}

func (w *walker) transfer(e flat.Expr) (v value) {
	switch e := e.(type) {
	case *flat.Lit:
	case *flat.Var:
		v = w.vars[e.Local]
	case *flat.Call:
		v = w.call(e)
	case *flat.Let:
		for _, b := range e.Bindings {
			w.vars[b.Local] = w.unknown
		}
		for _, b := range e.Bindings {
			w.vars[b.Local] = w.apart(b.Value)
		}
		v = w.eval(e.Body)
		v.head |= work
	case *flat.Strict:
		first := w.eval(e.Value)
		// A free variable may yet be bound to an unevaluated expression.
		w.vars[e.Local] = value{first.free, first.deep, first.free, first.spine}
		w.learn(e.Value, w.vars[e.Local])
		v = w.eval(e.Body)
		v.head |= first.head
	case *flat.Free:
		for _, x := range e.Locals {
			w.vars[x] = w.unknown // lazy unification may bind it to any expression
		}
		v = w.eval(e.Body)
		v.head |= work
	case *flat.Or:
		v = w.apart(e.Left).union(w.apart(e.Right))
		if v.head |= work; !exclusive(w.Graph.Program, e) {
			v.head |= set(Choice)
		}
	case *flat.Case:
		v = w.branches(e)
		v.head |= work
	case *flat.Typed:
		v = w.eval(e.Body)
	default:
		panic(fmt.Sprintf("analysis: unexpected %T", e))
	}
	return v
}

func (w *walker) branches(c *flat.Case) value {
	prog := w.Graph.Program
	if Unwraps(prog, c) {
		w.vars[c.Branches[0].Pattern.Locals[0]] = w.apart(c.Subject)
		return w.eval(c.Branches[0].Body)
	}
	subject := w.rigid(c.Subject)
	result := value{head: subject.head}
	if !Exhaustive(prog, c) {
		result.head |= set(Fail)
	}
	if len(c.Branches) > 0 && c.Branches[0].Pattern.IsLit() {
		w.learn(c.Subject, value{})
	}
	for _, b := range c.Branches {
		mark := len(w.trail)
		if len(b.Pattern.Locals) == 0 {
			w.learn(c.Subject, value{})
		}
		for i, x := range b.Pattern.Locals {
			w.vars[x] = w.field(subject, b.Pattern.Cons, i)
		}
		result = result.union(w.eval(b.Body))
		w.forget(mark)
	}
	if c.Default != nil {
		result = result.union(w.apart(c.Default))
	}
	return result
}

// arguments returns the values of lazy arguments, and all their effects.
func (w *walker) arguments(exprs []flat.Expr) (args []value, all set) {
	args = make([]value, len(exprs))
	for i, e := range exprs {
		args[i] = w.apart(e)
		all |= args[i].all()
	}
	return args, all
}

func (w *walker) call(c *flat.Call) value {
	if c.Cons {
		args, all := w.arguments(c.Args)
		if len(args) == 1 && IsNewtype(w.Graph.Program, c.Name) {
			args[0].head |= work
			return args[0]
		}
		if c.Missing > 0 {
			return withParts(0, all|pending)
		}
		v := value{deep: all}
		for i, arg := range args {
			if isRecursive(w.Graph.Program, c.Name, i) {
				v.spine |= arg.head | arg.free | arg.spine
			}
		}
		return v
	}
	params, defined := w.params[c.Name]
	if !defined && c.Missing == 0 {
		return w.primitive(c)
	}
	return w.invoke(c, params)
}

// invoke is call for a function with a rule, or a partial call. The values in
// later are those that a partial call will be applied to, as far as known.
func (w *walker) invoke(c *flat.Call, params []value, later ...value) value {
	args, all := w.arguments(c.Args)
	if w.passes {
		w.pass(params, append(args, later...))
	}
	if c.Missing > 0 {
		own := w.Effects.Func(c.Name)
		if own&(Unsafe|Free) != 0 {
			return withParts(0, w.unknown.deep)
		}
		return withParts(0, set(own)|work|pending|all)
	}
	v := w.instantiate(w.summaries[c.Name], args)
	v.head |= work
	return v
}

func (w *walker) pass(params, args []value) {
	for i, old := range params {
		arg := w.unknown // a partial call may be applied to anything
		if i < len(args) {
			arg = args[i]
		}
		params[i] = old.union(arg)
		w.changed = w.changed || params[i] != old
	}
}

func (w *walker) primitive(c *flat.Call) value {
	own, class := set(primitiveEffect(c)), prim.Of(c.Name).Class
	switch {
	case class == prim.Scalar:
		if !Cheap(c) {
			own |= work
		}
		for _, arg := range c.Args {
			own |= w.rigid(arg).head
			w.learn(arg, value{})
		}
		return value{head: own}
	case c.Name == flat.Apply:
		f := w.rigid(c.Args[0])
		v := w.part(f.deep | w.apart(c.Args[1]).all() | work)
		v.head |= f.head
		return v
	case c.Name == prim.BindIO:
		if k, ok := c.Args[1].(*flat.Call); ok && !k.Cons && k.Missing == 1 {
			action := w.apart(c.Args[0])
			return withParts(work, action.all()|w.invoke(k, w.params[k.Name], w.part(action.deep)).deep)
		}
	case c.Name == prim.EnsureNotFree:
		v := w.rigid(c.Args[0])
		v.head |= work
		return v
	}
	args, all := w.arguments(c.Args)
	switch {
	case class == prim.Action && c.Name.Module == "Prelude" || yieldsData(w.Graph.Program.Func(c.Name).Type):
		return withParts(work, all|work|pending) // the result of an action counts as a part of it
	case class == prim.Action: // it may hand on any expression that was stored
		return withParts(work, w.unknown.deep)
	case c.Name == prim.Prepend:
		return withParts(work, all)
	case class == prim.Opaque || c.Name == flat.Seq:
		return w.unknown
	case class == prim.Convert:
		return withParts(own|all|work, work)
	case c.Name == prim.NormalForm || c.Name == prim.GroundNormalForm:
		if args[0].deep&(pending|paramBits|set(Free)) == 0 { // plain data has nothing left to do
			return value{head: all | work}
		}
		return value{all | work, args[0].deep, args[0].free, args[0].deep}
	default: // the result is True, or there is none
		return value{head: own | all | work}
	}
}

// yieldsData reports whether a primitive of type t is an IO action that makes
// its result itself: one without type variables can hand on no Curry expression.
func yieldsData(t flat.Type) bool {
	switch t := t.(type) {
	case *flat.FuncType:
		return yieldsData(t.To)
	case *flat.TCons:
		return t.Name == flat.Prelude("IO") && isData(t)
	default:
		return false
	}
}

func isData(t flat.Type) bool {
	c, ok := t.(*flat.TCons)
	return ok && !slices.ContainsFunc(c.Args, func(arg flat.Type) bool { return !isData(arg) })
}
