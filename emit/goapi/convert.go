package goapi

import (
	"go/token"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
)

// A job is one of the three things that are done with the values of a type.
// Each is a Go function of the bridge b and a value.
type job string

const (
	check job = "valid" // is an argument a Curry value?
	send  job = "From"  // from Go to the machine
	fetch job = "To"    // from the machine to Go
)

type task struct {
	job job
	typ *gotypes.Type
}

func bridge() *dst.Field { return g.Field("b", g.Star(g.RT("Bridge"))) }

// function returns the function for a job, and declares it if it is the first use.
func (f *file) function(j job, t *gotypes.Type) dst.Expr {
	if t.Kind <= gotypes.String && j != check {
		return g.RT(string(j) + t.Title())
	}
	if name, ok := f.tasks[task{j, t}]; ok {
		return g.Name(name)
	}
	name := f.scope.Fresh(f.Prefix + g.Camel(string(j), "") + t.Title())
	f.tasks[task{j, t}] = name
	var decl *dst.FuncDecl
	switch j {
	case check:
		decl = g.Func(name, g.Signature([]*dst.Field{bridge(), g.Field("v", t.Syntax())}, g.Name("bool")), f.checkBody(t)...)
	case send:
		decl = g.Func(name, g.Signature([]*dst.Field{bridge(), g.Field("v", t.Syntax())}, g.RT("Word")), f.sendBody(t)...)
	default:
		decl = g.Func(name, g.Signature([]*dst.Field{bridge(), g.Field("w", g.RT("Word"))}, t.Syntax()), f.fetchBody(t)...)
	}
	f.conversions = append(f.conversions, decl)
	return g.Name(name)
}

// do returns the call that does a job with x.
func (f *file) do(j job, t *gotypes.Type, x dst.Expr) dst.Expr {
	switch {
	case j == check && t.Kind == gotypes.Char:
		return g.CallRT("ValidRune", x)
	case j == check && t.Kind == gotypes.Enum:
		return t.InRange(x)
	case t.Recursive():
		return g.CallRT("Nested", g.Name("b"), x, f.function(j, t))
	default:
		return g.Call(f.function(j, t), g.Name("b"), x)
	}
}

// fallible reports whether some Go value of t is no Curry value.
func fallible(t *gotypes.Type) bool {
	return t.Reaches(func(t *gotypes.Type) bool {
		return t.Kind == gotypes.Char || t.Kind == gotypes.Enum || t.Kind == gotypes.Sum || t.Recursive()
	})
}

// conjunction returns nil for no conditions.
func conjunction(conditions []dst.Expr) (all dst.Expr) {
	for _, c := range conditions {
		if all != nil {
			c = g.Binary(all, token.LAND, c)
		}
		all = c
	}
	return all
}

// checkArgument returns the conditions on an argument or, if whole is false, on
// one of its fields. Those of a struct are spelled out, so that it is not copied.
func (f *file) checkArgument(t *gotypes.Type, x dst.Expr, whole bool) (conditions []dst.Expr) {
	switch {
	case !fallible(t):
		return nil
	case t.Kind == gotypes.Char || t.Kind == gotypes.Enum:
		return g.Exprs(f.do(check, t, x))
	case t.Reaches((*gotypes.Type).Recursive):
		return g.Exprs(g.Call(f.function(check, t), g.CallName("new", g.RT("Bridge")), x))
	case whole && (t.Kind == gotypes.Struct || t.Kind == gotypes.Tuple):
		for _, field := range t.Variants()[0].Fields {
			conditions = append(conditions, f.checkArgument(field.Type, g.Select(dst.Clone(x).(dst.Expr), field.GoName), false)...)
		}
		return conditions
	default:
		return g.Exprs(g.Call(f.function(check, t), g.Name("nil"), x))
	}
}

func (f *file) checkFields(v gotypes.Variant) (condition dst.Expr, usesValue bool) {
	var conditions []dst.Expr
	for _, field := range v.Fields {
		if fallible(field.Type) {
			conditions = append(conditions, f.do(check, field.Type, g.Select(g.Name("v"), field.GoName)))
		}
	}
	if len(conditions) == 0 {
		return g.Name("true"), false
	}
	return conjunction(conditions), true
}

func (f *file) checkBody(t *gotypes.Type) []dst.Stmt {
	v := func() dst.Expr { return g.Name("v") }
	// Only a slice or a pointer can close a cycle.
	element := func(pointer, value dst.Expr) dst.Expr {
		if t.Recursive() {
			return g.CallRT("ValidAt", g.Name("b"), pointer, f.function(check, t.Args[0]))
		}
		return f.do(check, t.Args[0], value)
	}
	switch t.Kind {
	case gotypes.List:
		valid := element(g.Address(g.Index(v(), g.Name("i"))), g.Index(v(), g.Name("i")))
		return []dst.Stmt{g.Range("i", v(), g.If(g.Not(valid), g.Return(g.Name("false")))), g.Return(g.Name("true"))}
	case gotypes.Maybe:
		return []dst.Stmt{g.Return(g.Binary(g.Binary(v(), token.EQL, g.Name("nil")), token.LOR, element(v(), g.Star(v()))))}
	case gotypes.Sum:
		var clauses []dst.Stmt
		bound := ""
		for _, variant := range t.Variants() {
			condition, usesValue := f.checkFields(variant)
			if clauses = append(clauses, g.Case(g.Exprs(t.Named(variant.GoName)), g.Return(condition))); usesValue {
				bound = "v"
			}
		}
		return []dst.Stmt{g.TypeSwitch(bound, v(), clauses...), g.Return(g.Name("false"))}
	default:
		condition, _ := f.checkFields(t.Variants()[0])
		return []dst.Stmt{g.Return(condition)}
	}
}

func (f *file) tag(v gotypes.Variant) dst.Expr { return g.Hex(uint64(f.code.Constructors[v.Name])) }

func (f *file) sendBody(t *gotypes.Type) []dst.Stmt {
	build := func(v gotypes.Variant) dst.Stmt {
		args := g.Exprs(f.tag(v))
		for _, field := range v.Fields {
			args = append(args, f.do(send, field.Type, g.Select(g.Name("v"), field.GoName)))
		}
		if len(args) == 1 {
			return g.Return(args[0])
		}
		return g.Return(g.Method("b", "New", args...))
	}
	switch t.Kind {
	case gotypes.List:
		return []dst.Stmt{g.Return(g.CallRT("FromList", g.Name("b"), g.Name("v"), f.function(send, t.Args[0])))}
	case gotypes.Maybe:
		return []dst.Stmt{g.Return(g.CallRT("FromMaybe", g.Name("b"), g.Name("v"), f.function(send, t.Args[0])))}
	case gotypes.Enum:
		var tags []dst.Expr
		for _, v := range t.Variants() {
			tags = append(tags, f.tag(v))
		}
		table := g.Composite(&dst.ArrayType{Len: &dst.Ellipsis{}, Elt: g.RT("Word")}, tags...)
		return []dst.Stmt{g.Return(g.Index(table, g.Name("v")))}
	case gotypes.Sum:
		var clauses []dst.Stmt
		for _, v := range t.Variants() {
			clauses = append(clauses, g.Case(g.Exprs(t.Named(v.GoName)), build(v)))
		}
		unreachable := g.Document(g.Return(g.RT("Unit")), "Not reached: the argument has been checked.")
		return []dst.Stmt{g.TypeSwitch("v", g.Name("v"), clauses...), unreachable}
	default:
		return []dst.Stmt{build(t.Variants()[0])}
	}
}

func (f *file) fetchBody(t *gotypes.Type) []dst.Stmt {
	switch t.Kind {
	case gotypes.List:
		return []dst.Stmt{g.Return(g.CallRT("ToList", g.Name("b"), g.Name("w"), f.function(fetch, t.Args[0])))}
	case gotypes.Maybe:
		return []dst.Stmt{g.Return(g.CallRT("ToMaybe", g.Name("b"), g.Name("w"), f.function(fetch, t.Args[0])))}
	}
	clauses := []dst.Stmt{g.Case(g.Exprs(g.Not(g.Method("b", "Bound", g.Name("w")))), g.Return(t.Zero()))}
	for i, v := range t.Variants() {
		var fields []dst.Expr
		for j, field := range v.Fields {
			fields = append(fields, f.do(fetch, field.Type, g.Method("b", "Arg", g.Name("w"), g.Int(int64(j)))))
		}
		condition := g.Exprs(g.Method("w", "Is", f.tag(v)))
		if i == len(t.Variants())-1 {
			condition = nil
		}
		clauses = append(clauses, g.Case(condition, g.Return(t.Build(v, fields))))
	}
	return []dst.Stmt{g.Switch(nil, clauses...)}
}
