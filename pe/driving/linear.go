package driving

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
)

// isLinear reports whether no value of a functional pattern holds a variable twice,
// or one that the argument holds.
func (d *Driver) isLinear(pattern, arg *node) bool {
	uses := abstraction.Uses(pattern)
	if abstraction.Reaches(func(n *node) bool { return n.Unique() && uses[n] > 0 }, arg) {
		return false
	}
	return !abstraction.Reaches(func(n *node) bool {
		switch {
		case d.Deterministic(n):
			return false
		case uses[n] > 1 || n.Kind == abstraction.Unknown:
			return true
		case n.Kind != abstraction.Thunk:
			return false
		}
		copies, ok := d.copies(d.Op(n))
		for i := 0; ok && i < len(copies); i++ {
			ok = !copies[i] || d.isInert(n.Arg(i))
		}
		return !ok
	}, pattern)
}

// isInert reports whether n yields no variable, as long as nothing applies it.
func (d *Driver) isInert(n *node) bool { return n.Atom != nil || d.Deterministic(n) }

// copies says which arguments of o may occur twice in a result. It fails if o may
// repeat a variable of its own, or if that is not evident.
func (d *Driver) copies(o *op) (copies []bool, ok bool) {
	a := linearity{program: d.Program, copied: map[*flat.Func][]bool{}}
	subject := flat.NewLocal("")
	params, body := o.captured, withSubject(o.code, &flat.Var{Local: subject})
	switch o.Rule {
	case RuleCall:
		params, body = o.Owner.Params, o.Owner.Body
	case RuleCase, RuleStrict:
		params = append([]*flat.Local{subject}, params...)
	case RuleChoice:
	default:
		return nil, o.Rule == RuleFailed || o.Rule == RuleScalar
	}
	start := &flat.Func{Params: params, Body: body}
	a.summary(start)
	for changed := true; changed && !a.failed; {
		changed = false
		for i := 0; i < len(a.funcs); i++ { // the list grows on the way
			f := a.funcs[i]
			uses := a.uses(f.Body)
			for j, x := range f.Params {
				if uses[x] > 1 && !a.copied[f][j] {
					a.copied[f][j], changed = true, true
				}
			}
		}
	}
	return a.copied[start], !a.failed
}

// linearity counts how often variables get into the result of first-order code.
type linearity struct {
	program *flat.Program
	funcs   []*flat.Func
	copied  map[*flat.Func][]bool
	failed  bool
}

type useCounts map[*flat.Local]int

func (u useCounts) add(v useCounts, times int) {
	for x, n := range v {
		u[x] = min(2, u[x]+n*times)
	}
}

func (u useCounts) join(v useCounts) {
	for x, n := range v {
		u[x] = max(u[x], n)
	}
}

func (a *linearity) summary(f *flat.Func) []bool {
	if _, known := a.copied[f]; !known {
		a.funcs, a.copied[f] = append(a.funcs, f), make([]bool, len(f.Params))
	}
	return a.copied[f]
}

// uses returns the most occurrences of each variable on one path through e.
func (a *linearity) uses(e flat.Expr) useCounts {
	uses := useCounts{}
	switch e := e.(type) {
	case *flat.Var:
		uses[e.Local] = 1
	case *flat.Or:
		uses = a.uses(e.Left)
		uses.join(a.uses(e.Right))
	case *flat.Call:
		return a.callUses(e)
	case *flat.Case:
		for _, b := range e.Branches {
			uses.join(a.uses(b.Body))
		}
		if e.Default != nil {
			uses.join(a.uses(e.Default))
		}
		repeated := false
		flat.Binders(e, func(x *flat.Local) { repeated = repeated || uses[x] > 1 })
		a.addArg(uses, e.Subject, repeated)
	default:
		flat.Children(e, func(child flat.Expr) { uses.add(a.uses(child), 1) })
		flat.Binders(e, func(x *flat.Local) { a.failed = a.failed || uses[x] > 1 })
	}
	return uses
}

func (a *linearity) callUses(c *flat.Call) useCounts {
	uses, copied := useCounts{}, make([]bool, len(c.Args))
	switch {
	case c.IsValue() || c.Name == flat.Failed:
	case prim.Of(c.Name).Class == prim.Scalar:
		return uses
	case c.Name.Module == ViewModule || a.program.Func(c.Name).Body == nil:
		a.failed = true
	case selects(a.program.Func(c.Name).Body):
		for _, arg := range c.Args {
			uses.join(a.uses(arg))
		}
		return uses
	default:
		copied = a.summary(a.program.Func(c.Name))
	}
	for i, arg := range c.Args {
		a.addArg(uses, arg, copied[i])
	}
	return uses
}

// selects reports whether a body only gives one of its variables, as that of (?) does.
func selects(body flat.Expr) bool {
	if or, ok := body.(*flat.Or); ok {
		return selects(or.Left) && selects(or.Right)
	}
	_, ok := body.(*flat.Var)
	return ok
}

// addArg counts an expression whose value may be copied. Then it must not make variables.
func (a *linearity) addArg(uses useCounts, arg flat.Expr, copied bool) {
	times := 1
	if copied {
		times, a.failed = 2, a.failed || !isData(arg)
	}
	uses.add(a.uses(arg), times)
}

func isData(e flat.Expr) bool {
	switch e := e.(type) {
	case *flat.Var, *flat.Lit:
		return true
	case *flat.Call:
		return e.IsValue() && !slices.ContainsFunc(e.Args, func(arg flat.Expr) bool { return !isData(arg) })
	default:
		return false
	}
}
