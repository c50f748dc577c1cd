package goapi

import (
	"go/token"
	"slices"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
)

// A job is one of the three things that are done with the values of a form.
// Each is a Go function of the bridge b and a value.
type job string

const (
	check job = "valid" // is an argument a Curry value?
	send  job = "From"  // from Go to the machine
	fetch job = "To"    // from the machine to Go
)

type task struct {
	job  job
	form *gotypes.Form
}

// local returns a variable of a conversion. It hides nothing of the package that one may need.
func (f *file) local(stem string) *dst.Ident {
	if slices.Contains(f.Types.Names(), stem) {
		return g.Name(f.Prefix + stem)
	}
	return g.Name(stem)
}

func (f *file) bridge() *dst.Field { return g.Field(f.local("b").Name, g.Star(g.RT("Bridge"))) }

func (f *file) onBridge(method string, args ...dst.Expr) dst.Expr {
	return g.Method(f.local("b").Name, method, args...)
}

// function returns the function for a job, and declares it if it is the first use.
func (f *file) function(j job, form *gotypes.Form) dst.Expr {
	switch t := form.Type; {
	case j == check:
	case t.Kind <= gotypes.String:
		return g.Index(g.RT(string(j)+t.Title()), form.Syntax())
	case t.Kind == gotypes.Opaque:
		return g.Index(g.RT(string(j)+"Opaque"), form.Syntax())
	}
	if name, ok := f.tasks[task{j, form}]; ok {
		return g.Name(name)
	}
	name := f.scope.Fresh(f.Prefix + g.Camel(string(j), "") + form.Type.Title())
	f.tasks[task{j, form}] = name
	value, result, body := g.Field(f.local("v").Name, form.Syntax()), g.RT("Word"), f.sendBody
	switch j {
	case check:
		result, body = g.Name("bool"), f.checkBody
	case fetch:
		value, result, body = g.Field(f.local("w").Name, g.RT("Word")), form.Syntax(), f.fetchBody
	}
	decl := g.Func(name, g.Signature([]*dst.Field{f.bridge(), value}, result), body(form)...)
	f.conversions = append(f.conversions, decl)
	return g.Name(name)
}

// do returns the call that does a job with x.
func (f *file) do(j job, form *gotypes.Form, x dst.Expr) dst.Expr {
	if form.Recursive() {
		return g.CallRT("Nested", f.local("b"), x, f.function(j, form))
	}
	return g.Call(f.function(j, form), f.local("b"), x)
}

// shallow reports whether [gotypes.Form.Invalid] says all about the values of a form.
func shallow(form *gotypes.Form) bool {
	return !form.IsInterface() && !slices.ContainsFunc(form.CheckedParts(), (*gotypes.Form).Fallible)
}

// invalid returns the condition that x is no Curry value, or nil, within a function that has a bridge.
func (f *file) invalid(form *gotypes.Form, x dst.Expr) dst.Expr {
	if shallow(form) {
		return form.Invalid(x)
	}
	return g.Not(f.do(check, form, x))
}

// spelledOut is how many levels of an argument's records are checked without a call, which would copy them.
const spelledOut = 2

// invalidArgument is invalid for a function without a bridge.
func (f *file) invalidArgument(form *gotypes.Form, x dst.Expr, levels int) dst.Expr {
	switch {
	case shallow(form):
		return form.Invalid(x)
	case levels > 0 && len(form.Variants) == 1 && !form.IsInterface() && !form.Recursive():
		c := form.Variants[0]
		faults := g.Exprs(c.Invalid(x))
		for i, field := range c.Fields {
			faults = append(faults, f.invalidArgument(field, c.Field(dst.Clone(x).(dst.Expr), i), levels-1))
		}
		return gotypes.Any(faults...)
	case form.Reaches((*gotypes.Form).Recursive):
		return g.Not(g.Call(f.function(check, form), g.CallName("new", g.RT("Bridge")), x))
	default:
		return g.Not(g.Call(f.function(check, form), g.Name("nil"), x))
	}
}

func (f *file) checkBody(form *gotypes.Form) []dst.Stmt {
	v, yes := func() dst.Expr { return f.local("v") }, func() dst.Stmt { return g.Return(g.Name("true")) }
	reject := func(fault dst.Expr) dst.Stmt { return g.If(fault, g.Return(g.Name("false"))) }
	// behind guards the check of what a pointer leads to, as only that can close a cycle.
	behind := func(pointer dst.Expr, body ...dst.Stmt) []dst.Stmt {
		if !form.Recursive() {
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
		fault := f.invalid(form.Elem, element())
		if form.Recursive() {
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

func (f *file) tag(c *gotypes.Case) dst.Expr { return g.Hex(uint64(f.code.Constructors[c.Name])) }

func (f *file) sendBody(form *gotypes.Form) []dst.Stmt {
	if form.Elem != nil {
		return []dst.Stmt{g.Return(g.CallRT("From"+container(form), f.local("b"), f.local("v"), f.function(send, form.Elem)))}
	}
	bound := ""
	var clauses []gotypes.Clause
	for _, c := range form.Variants {
		word := f.tag(c)
		if len(c.Fields) > 0 {
			args := g.Exprs(word)
			for i, field := range c.Fields {
				args = append(args, f.do(send, field, c.Field(f.local("v"), i)))
			}
			word, bound = f.onBridge("New", args...), f.local("v").Name
		}
		clauses = append(clauses, gotypes.Clause{Case: c, Body: []dst.Stmt{g.Return(word)}})
	}
	if !form.IsInterface() && !form.IsConstant() {
		return clauses[0].Body
	}
	unreachable := g.Document(g.Return(g.RT("Unit")), "Not reached: the value has been checked.")
	return []dst.Stmt{form.Switch(f.local("v"), bound, clauses, nil), unreachable}
}

// container returns the word by which rt's functions name a slice or a pointer.
func container(form *gotypes.Form) string {
	if form.Type.Kind == gotypes.List {
		return "List"
	}
	return "Maybe"
}

func (f *file) fetchBody(form *gotypes.Form) []dst.Stmt {
	if form.Elem != nil {
		return []dst.Stmt{g.Return(g.CallRT("To"+container(form), f.local("b"), f.local("w"), f.function(fetch, form.Elem)))}
	}
	clauses := []dst.Stmt{g.Case(g.Exprs(g.Not(f.onBridge("Bound", f.local("w")))), g.Return(form.Zero()))}
	for i, c := range form.Variants {
		var fields []dst.Expr
		for j, field := range c.Fields {
			fields = append(fields, f.do(fetch, field, f.onBridge("Arg", f.local("w"), g.Int(int64(j)))))
		}
		condition := g.Exprs(g.Method(f.local("w").Name, "Is", f.tag(c)))
		if i == len(form.Variants)-1 {
			condition = nil
		}
		clauses = append(clauses, g.Case(condition, g.Return(c.Build(fields))))
	}
	return []dst.Stmt{g.Switch(nil, clauses...)}
}
