package residual

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/flat/prim"
)

// spell replaces the private primitives in e by the exports that mean the same.
func (b *Boundary) spell(e flat.Expr) flat.Expr {
	var withDictionaries func(flat.Expr) flat.Expr
	withDictionaries = func(e flat.Expr) flat.Expr {
		e = flat.MapChildren(e, withDictionaries)
		if l, ok := e.(*flat.Lit); ok && l.Value.Kind == flat.TextLit {
			return flat.Text(l.Span, []rune(l.Value.Text()))
		}
		if c, ok := e.(*flat.Call); ok && (c.Name == prim.Match || c.Name == prim.MatchLinear) {
			// The operators take a Data dictionary, and never look at it.
			return c.WithArgs(append([]flat.Expr{flat.CallOf(c.Span, flat.Failed)}, c.Args...))
		}
		return e
	}
	return fcy.Refit(withDictionaries(e), func(c *flat.Call) (flat.QName, int, bool) {
		public := b.world.Func(prim.Of(c.Name).Public)
		if public == nil {
			return c.Name, 0, false
		}
		return public.Name, len(public.Params), true
	})
}

// A relaxer rewrites the strict bindings of one linked function, which other
// systems do not have, and undoes what [link.WithNewtypes] did to newtypes.
type relaxer struct {
	world *flat.Program
	uses  map[*flat.Local]int
	// images has the expression that takes the place of a variable.
	images map[*flat.Local]flat.Expr
}

// standard returns a linked body in plain FlatCurry, but for default branches.
func (b *Boundary) standard(body flat.Expr) flat.Expr {
	r := relaxer{b.world, map[*flat.Local]int{}, map[*flat.Local]flat.Expr{}}
	flat.Walk(body, func(e flat.Expr) {
		if v, ok := e.(*flat.Var); ok {
			r.uses[v.Local]++
		}
	})
	return b.spell(r.expr(body))
}

func (r *relaxer) isNewtype(cons flat.QName) bool {
	t := r.world.Cons(cons).Type
	return t != nil && t.Newtype
}

func (r *relaxer) expr(e flat.Expr) flat.Expr {
	switch e := e.(type) {
	case *flat.Var:
		if image, ok := r.images[e.Local]; ok {
			return image
		}
	case *flat.Strict:
		return r.strict(e)
	case *flat.Case:
		if len(e.Branches) == 1 && r.isNewtype(e.Branches[0].Pattern.Cons) {
			// The passes took this match for one that evaluates.
			field, body := e.Branches[0].Pattern.Locals[0], e.Branches[0].Body
			c := flat.MapChildren(e, r.expr).(*flat.Case)
			if r.first(body) != field {
				c.Branches[0].Body = flat.CallOf(e.Span, flat.Seq, flat.Ref(e.Span, field), c.Branches[0].Body)
			}
			return c
		}
		return flat.MapChildren(rebuilding(e), r.expr)
	}
	return flat.MapChildren(e, r.expr)
}

// rebuilding makes a branch that returns the subject build its constructor
// again. In PAKCS, the second use of a variable costs something in every branch.
func rebuilding(c *flat.Case) *flat.Case {
	subject, ok := c.Subject.(*flat.Var)
	if !ok {
		return c
	}
	copied := *c
	copied.Branches = slices.Clone(c.Branches)
	for i, b := range c.Branches {
		if v, ok := b.Body.(*flat.Var); ok && v.Local == subject.Local && !b.Pattern.IsLit() {
			copied.Branches[i].Body = flat.ConsOf(v.Span, b.Pattern.Cons, flat.Refs(v.Span, b.Pattern.Locals)...)
		}
	}
	return &copied
}

func (r *relaxer) strict(e *flat.Strict) flat.Expr {
	x, value := e.Local, r.expr(e.Value)
	atOnce := r.first(e.Body) == x
	if c, ok := e.Body.(*flat.Call); ok && !atOnce && r.uses[x] == 1 && endsWith(c, x) && !c.Cons && r.isOrdinary(c.Name) {
		// This needs no let, which is dear in PAKCS.
		f := c.WithArgs(c.Args[:len(c.Args)-1])
		f.Missing++
		return flat.CallOf(e.Span, flat.StrictApply, r.expr(f), value)
	}
	_, alias := value.(*flat.Var)
	inline := alias || r.uses[x] == 0 || r.uses[x] == 1 && atOnce
	forced := value
	if inline {
		r.images[x] = value
	} else {
		forced = flat.Ref(e.Span, x)
	}
	body := r.expr(e.Body)
	if !atOnce {
		body = flat.CallOf(e.Span, flat.Seq, forced, body)
	}
	if inline {
		return body
	}
	return &flat.Let{Span: e.Span, Bindings: []flat.Binding{{Local: x, Value: value}}, Body: body}
}

// isOrdinary tells a function from a primitive, which reads better with all its arguments.
func (r *relaxer) isOrdinary(name flat.QName) bool {
	f := r.world.Func(name)
	return f == nil || f.Body != nil
}

func endsWith(c *flat.Call, x *flat.Local) bool {
	if len(c.Args) == 0 {
		return false
	}
	last, ok := c.Args[len(c.Args)-1].(*flat.Var)
	return ok && last.Local == x
}

// maxLookahead keeps first from making a chain of strict bindings quadratic.
const maxLookahead = 32

// first returns the variable that e evaluates before it does anything else, or nil.
func (r *relaxer) first(e flat.Expr) *flat.Local {
	for range maxLookahead {
		switch form := e.(type) {
		case *flat.Var:
			return form.Local
		case *flat.Let:
			e = form.Body
		case *flat.Strict:
			e = form.Value
		case *flat.Case:
			e = form.Subject
		case *flat.Call:
			strict := prim.Of(form.Name).Class == prim.Scalar || form.Cons && r.isNewtype(form.Name)
			if form.Missing > 0 || !strict {
				return nil
			}
			e = form.Args[0]
			if _, literal := e.(*flat.Lit); literal {
				e = form.Args[len(form.Args)-1]
			}
		default:
			return nil
		}
	}
	return nil
}

// A shape is one node of an expression, with a variable as the number of its binder.
type shape struct {
	form    string
	name    flat.QName
	literal flat.Literal
	number  int
}

// shapes lists the nodes of a rule. Two rules that differ only in the names of
// their variables have equal lists.
func shapes(f *flat.Func) (all []shape) {
	numbers := map[*flat.Local]int{}
	bind := func(x *flat.Local) { numbers[x] = len(numbers) }
	for _, x := range f.Params {
		bind(x)
	}
	flat.Walk(f.Body, func(e flat.Expr) {
		flat.Binders(e, bind)
		s := shape{form: fmt.Sprintf("%T", e), number: len(numbers)}
		switch e := e.(type) {
		case *flat.Var:
			s.number = numbers[e.Local]
		case *flat.Lit:
			s.literal = e.Value
		case *flat.Call:
			s.name, s.number = e.Name, len(e.Args)
		case *flat.Case:
			s.form = fmt.Sprint("case ", e.Flex, e.Default == nil)
			for _, b := range e.Branches {
				all = append(all, shape{name: b.Pattern.Cons, literal: b.Pattern.Lit})
			}
		}
		all = append(all, s)
	})
	return all
}
