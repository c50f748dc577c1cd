package lower

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/rt"
)

// build returns an atom for e, and evaluates nothing.
func (f *function) build(e flat.Expr) Atom {
	if v, ok := e.(*flat.Var); ok {
		return f.lookup(v.Local)
	}
	if w, ok := f.static(e); ok {
		return constant(w)
	}
	if !f.spend() {
		return f.suspend(e, false)
	}
	if c, ok := e.(*flat.Call); ok {
		if tag, ok := f.valueTag(c); ok {
			return f.allocate(tag, f.buildAll(c.Args))
		}
		if f.runsAhead(c) {
			return f.ahead(c, f.buildAll(c.Args))
		}
	}
	if f.Repeated && f.speculations[f.Name] < maxSpeculations {
		if nodes, ok := f.speculable(e); ok {
			return f.speculate(e, nodes)
		}
	}
	return f.suspend(e, false)
}

func (f *function) buildAll(es []flat.Expr) []Atom {
	atoms := make([]Atom, len(es))
	for i, e := range es {
		atoms[i] = f.build(e)
	}
	return atoms
}

func (f *function) allocate(tag rt.Word, words []Atom) Atom {
	v := f.newVar("")
	f.objects = append(f.objects, Object{v, tag, words})
	f.pending[v], f.known[v] = true, f.knows(constant(tag))
	if tag.Lazy() {
		f.untouched[v] = true
	}
	return variable(v)
}

// isAtom reports whether building e takes no code.
func (f *function) isAtom(e flat.Expr) bool {
	_, isVar := e.(*flat.Var)
	return isVar || f.isStatic(e)
}

func (f *function) hasAtomsOnly(c *flat.Call) bool {
	return !slices.ContainsFunc(c.Args, func(arg flat.Expr) bool { return !f.isAtom(arg) })
}

// suspend allocates a suspension. One of a call on atoms needs no code of its
// own, though for a primitive that is quicker, which counts in a recursion.
func (f *function) suspend(e flat.Expr, rare bool) Atom {
	var fn *Func
	var fields []Atom
	body := e
	c, ok := e.(*flat.Call)
	if ok && !c.IsValue() && f.hasAtomsOnly(c) && (f.prog.Func(c.Name).Body != nil || rare || !f.Recursive) {
		fn, fields, body = f.function(callee{name: c.Name}), f.buildAll(c.Args), f.prog.Func(c.Name).Body
	} else {
		fn, fields = f.lift(e, Suspended)
	}
	tag := f.suspension(fn, f.Name, e.Pos())
	if len(fields) == 1 {
		f.markSelector(tag.ID(), body)
	}
	return f.allocate(tag, append([]Atom{constant(0)}, fields...))
}

// markSelector tells the collector if the body of a function of one variable
// only takes a field from that.
func (f *function) markSelector(id rt.ID, body flat.Expr) {
	c, ok := body.(*flat.Case)
	if !ok || len(c.Branches) != 1 || c.Default != nil {
		return
	}
	_, onVar := c.Subject.(*flat.Var)
	if result, ok := c.Branches[0].Body.(*flat.Var); ok && onVar {
		pattern := c.Branches[0].Pattern
		if i := slices.Index(pattern.Locals, result.Local); i >= 0 {
			tag := f.constructor(pattern.Cons)
			f.shape(id).Selects, f.shape(id).Index = tag, i
		}
	}
}

// let builds bindings, which may refer to each other. One that is used before
// it is built has got its variable then, and must be an object for that variable.
func (f *function) let(bindings []flat.Binding) {
	for _, b := range bindings {
		f.env[b.Local] = binding{owner: f, atom: constant(0), open: true}
	}
	for _, b := range bindings {
		before := len(f.objects)
		a := f.build(b.Value)
		if ahead := f.env[b.Local].atom; !ahead.IsConst() {
			if n := len(f.objects); n == before || f.objects[n-1].To != a.Var {
				fn, fields := f.lift(b.Value, Suspended)
				f.allocate(f.suspension(fn, f.Name, b.Value.Pos()), append([]Atom{constant(0)}, fields...))
			}
			f.objects[len(f.objects)-1].To, a = ahead.Var, ahead
			f.awaited--
		}
		f.bind(b.Local, a)
	}
}

func (f *function) free(locals []*flat.Local) {
	for _, x := range locals {
		f.bind(x, f.allocate(rt.Variable, []Atom{constant(rt.Unbound)}))
	}
}
