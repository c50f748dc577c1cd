package goapi

import (
	"go/token"
	"slices"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
)

// A checker writes the functions that tell whether a Go value is a Curry value. To
// find a cycle, and to go to any depth, is slow, so a recursive type gets a glance first.
type checker struct {
	*file
	job job
}

// glanceDepth is the depth at which a glance gives up.
const glanceDepth = 500

// selfContained reports whether [gotypes.Form.Invalid] says all about the values of a form.
func selfContained(form *gotypes.Form) bool {
	return !form.IsInterface() && !slices.ContainsFunc(form.CheckedParts(), (*gotypes.Form).Fallible)
}

// invalid returns the condition that x is no Curry value, or nil, within a function of the job.
func (f checker) invalid(form *gotypes.Form, x dst.Expr) dst.Expr {
	switch {
	case selfContained(form):
		return form.Invalid(x)
	case f.job == check:
		return g.Not(f.do(check, form, x))
	case form.Reaches((*gotypes.Form).Recursive):
		return g.Not(g.Call(f.function(glance, form), g.Binary(f.local("depth"), token.ADD, g.Int(1)), x))
	default:
		return g.Not(g.Call(f.function(check, form), g.Name("nil"), x))
	}
}

// spelledOut is how many levels of an argument's records are checked without a call.
const spelledOut = 2

// invalidArgument is invalid for a function without a bridge.
func (f *file) invalidArgument(form *gotypes.Form, x dst.Expr, levels int) dst.Expr {
	switch {
	case selfContained(form):
		return form.Invalid(x)
	case levels > 0 && isFlatRecord(form):
		return invalidFields(form, x, func(field *gotypes.Form, x dst.Expr) dst.Expr { return f.invalidArgument(field, x, levels-1) })
	case form.Reaches((*gotypes.Form).Recursive):
		doubtful := g.Not(g.Call(f.function(glance, form), g.Int(0), dst.Clone(x).(dst.Expr)))
		return g.Binary(doubtful, token.LAND, g.Not(g.Call(f.function(check, form), g.CallName("new", g.RT("Bridge")), x)))
	default:
		return g.Not(g.Call(f.function(check, form), g.Name("nil"), x))
	}
}

func isFlatRecord(form *gotypes.Form) bool {
	return len(form.Variants) == 1 && !form.IsInterface() && !form.Recursive()
}

// invalidFields spells out the check of a record, as a call would copy it.
func invalidFields(form *gotypes.Form, x dst.Expr, invalid func(*gotypes.Form, dst.Expr) dst.Expr) dst.Expr {
	c := form.Variants[0]
	faults := g.Exprs(c.Invalid(x))
	for i, field := range c.Fields {
		faults = append(faults, invalid(field, c.Field(dst.Clone(x).(dst.Expr), i)))
	}
	return gotypes.Any(faults...)
}

func (f checker) body(form *gotypes.Form) []dst.Stmt {
	if f.job == glance && form.Recursive() {
		tooDeep := g.If(g.Binary(f.local("depth"), token.GTR, g.Int(glanceDepth)), g.Return(g.Name("false")))
		return append([]dst.Stmt{tooDeep}, f.parts(form)...)
	}
	return f.parts(form)
}

func (f checker) parts(form *gotypes.Form) []dst.Stmt {
	v, yes := func() dst.Expr { return f.local("v") }, func() dst.Stmt { return g.Return(g.Name("true")) }
	reject := func(fault dst.Expr) dst.Stmt { return g.If(fault, g.Return(g.Name("false"))) }
	// behind guards the check of what a pointer leads to, as only that can close a cycle.
	behind := func(pointer dst.Expr, body ...dst.Stmt) []dst.Stmt {
		if f.job == glance || !form.Recursive() {
			return body
		}
		return []dst.Stmt{g.Return(g.CallRT("Acyclic", f.local("b"), pointer, g.Closure(g.Signature(nil, g.Name("bool")), body...)))}
	}
	switch {
	case form.Key != nil:
		loop := &dst.RangeStmt{Key: g.Name("_"), Tok: token.DEFINE, X: v()}
		key, value := f.invalid(form.Key, f.local("key")), f.invalid(form.Value, f.local("value"))
		if key != nil {
			loop.Key = f.local("key")
		}
		if value != nil {
			loop.Value = f.local("value")
		}
		loop.Body = g.Block(reject(gotypes.Any(key, value)))
		return behind(g.CallRT("Identity", v()), loop, yes())
	case form.Type.Kind == gotypes.List:
		element := func() dst.Expr { return g.Index(v(), f.local("i")) }
		var fault dst.Expr
		if isFlatRecord(form.Elem) {
			fault = invalidFields(form.Elem, element(), f.invalid)
		} else {
			fault = f.invalid(form.Elem, element())
		}
		if f.job == check && form.Recursive() {
			fault = g.Not(behind(g.Address(element()), g.Return(g.Not(fault)))[0].(*dst.ReturnStmt).Results[0])
		}
		return []dst.Stmt{g.Range(f.local("i").Name, v(), reject(fault)), yes()}
	case form.Type.Kind == gotypes.Maybe:
		absent := g.If(g.Binary(v(), token.EQL, g.Name("nil")), yes())
		return append([]dst.Stmt{absent}, behind(v(), g.Return(g.Not(f.invalid(form.Elem, g.Star(v())))))...)
	}
	bound := ""
	checkCase := func(c *gotypes.Case) (body []dst.Stmt) {
		var faults []dst.Expr
		for i, field := range c.Fields {
			faults = append(faults, f.invalid(field, c.Field(v(), i)))
		}
		body = []dst.Stmt{yes()}
		if fault := gotypes.Any(faults...); fault != nil {
			body, bound = []dst.Stmt{g.Return(g.Not(fault))}, f.local("v").Name
			for _, pointer := range c.Pointers(v()) {
				body = behind(pointer, body...)
			}
		}
		if missing := c.Invalid(v()); missing != nil {
			body, bound = append([]dst.Stmt{reject(missing)}, body...), f.local("v").Name
		}
		return body
	}
	if !form.IsInterface() {
		return checkCase(form.Variants[0])
	}
	var clauses []gotypes.Clause
	for _, c := range form.Variants {
		clauses = append(clauses, gotypes.Clause{Case: c, Body: checkCase(c)})
	}
	return []dst.Stmt{form.Switch(v(), bound, clauses, nil), g.Return(g.Name("false"))}
}
