package goapi

import (
	"slices"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
)

// A job is one of the things that are done with the values of a form.
// Each is a Go function of the bridge b, or for a glance of the depth, and a value.
type job string

const (
	check  job = "valid"   // is an argument a Curry value?
	glance job = "shallow" // is it one, and too shallow for a cycle?
	send   job = "From"    // from Go to the machine
	fetch  job = "To"      // from the machine to Go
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
	case j == check || j == glance:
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
	state, value, result, body := f.bridge(), g.Field(f.local("v").Name, form.Syntax()), g.RT("Word"), f.sendBody
	switch j {
	case check:
		result, body = g.Name("bool"), checker{f, check}.body
	case glance:
		state, result, body = g.Field(f.local("depth").Name, g.Name("int")), g.Name("bool"), checker{f, glance}.body
	case fetch:
		value, result, body = g.Field(f.local("w").Name, g.RT("Word")), form.Syntax(), f.fetchBody
	}
	decl := g.Func(name, g.Signature([]*dst.Field{state, value}, result), body(form)...)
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
