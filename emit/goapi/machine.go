package goapi

import (
	"fmt"
	"go/token"
	"slices"

	"github.com/dave/dst"

	"github.com/curryspec/curryspec/emit/golang"
	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat/simplify"
	"github.com/curryspec/curryspec/lower"
	"github.com/curryspec/curryspec/rt"
)

// lower returns the machine's code for the functions. If it only takes over where
// plain Go gives up, it is made short rather than fast.
func (f *file) lower(fallback bool) *lower.Code {
	o := lower.Options{Shortcuts: true}
	for _, fn := range f.Functions {
		o.Roots = append(o.Roots, fn.Root)
	}
	for _, t := range f.Types.Public {
		for _, v := range t.Variants() {
			o.Constructors = append(o.Constructors, v.Name)
		}
	}
	program := f.Program
	if fallback {
		program = simplify.Outline(program)
	}
	code := lower.Program(program, o)
	// Errors in Go name no place, and a path would differ between computers.
	for i, site := range code.Sites {
		code.Sites[i] = rt.Site{Func: site.Func}
	}
	return code
}

// machine returns the conversions that have been asked for, and the machine's code.
func (f *file) machine() []dst.Decl {
	var calls []dst.Stmt
	for _, fn := range f.Program.Funcs {
		called := slices.ContainsFunc(f.code.Shapes, func(s rt.Shape) bool { return s.Kind == rt.External && s.Name == fn.External })
		if foreign := f.Types.Foreign(fn.Name); foreign != nil && called {
			calls = append(calls, g.Case(g.Exprs(g.String(fn.External)), g.Return(f.foreign(foreign))))
		}
	}
	var foreign dst.Expr = g.Name("nil")
	if calls != nil {
		signature := g.Signature([]*dst.Field{g.Field("name", g.Name("string"))}, g.RT("Foreign"))
		foreign = g.Closure(signature, g.Switch(g.Name("name"), calls...), g.Return(g.Name("nil")))
	}
	// The variable has no initializer, or a foreign function that calls a generated one would close a cycle.
	loader := g.Document(g.Var(f.Prefix+"loader", g.RT("Loader"), nil),
		"The rest of this file is the code for the machine, which is loaded on first use.")
	load := g.Func(f.Prefix+"machine", g.Signature(nil, g.Star(g.RT("Program"))),
		g.Return(g.Method(f.Prefix+"loader", "Load", g.Name(f.Prefix+"program"), foreign)))
	code := golang.Declarations(f.code, f.Prefix)
	g.RenameMachine(code, "rt", g.Machine)
	return slices.Concat(f.conversions, []dst.Decl{loader, load}, code)
}

// foreign declares the function by which the machine calls one of the package.
func (f *file) foreign(fn *gotypes.Foreign) dst.Expr {
	var body []dst.Stmt
	var args []dst.Expr
	for i, param := range fn.Params {
		x := f.local(fmt.Sprint("x", i+1))
		body = append(body, g.Define(x.Name, f.do(fetch, param, f.onBridge("Operand", g.Int(int64(i))))))
		args = append(args, x)
	}
	body = append(body, g.If(f.onBridge("Refused"), g.Return(g.Int(0))))
	if fn.Fails {
		body = append(body,
			g.DefineAll(g.Exprs(f.local("v"), f.local("err")), fn.Call(args...)),
			g.If(g.Binary(f.local("err"), token.NEQ, g.Name("nil")), g.Return(f.onBridge("Refuse", f.local("err")))))
	} else {
		body = append(body, g.Define(f.local("v").Name, fn.Call(args...)))
	}
	if !fn.Trusted && fn.Result.Fallible() {
		body = append(body, g.If(f.invalidArgument(fn.Result, f.local("v"), 0), g.Return(f.onBridge("Refuse", g.RT("ErrArgument")))))
	}
	body = append(body, g.Return(f.do(send, fn.Result, f.local("v"))))
	name := f.scope.Fresh(f.Prefix + "call" + g.Capitalize(g.Camel(fn.Name.Name, "")))
	f.conversions = append(f.conversions, g.Func(name, g.Signature([]*dst.Field{f.bridge()}, g.RT("Word")), body...))
	return g.Name(name)
}

// valid returns the condition that the arguments are Curry values, or nil if all are.
func (f *file) valid(fn Function, names []string) dst.Expr {
	var faults []dst.Expr
	if fn.Context {
		faults = append(faults, g.Binary(g.Name("ctx"), token.EQL, g.Name("nil")))
	}
	for i, p := range fn.Params {
		faults = append(faults, f.invalidArgument(p.Form, g.Name(names[i]), spelledOut))
	}
	if invalid := gotypes.Any(faults...); invalid != nil {
		return g.Not(invalid)
	}
	return nil
}

// query returns the call of a function's root on the machine.
func (f *file) query(fn Function, names []string) dst.Expr {
	args := g.Exprs(g.Hex(uint64(f.code.Entries[fn.Root])))
	for i, p := range fn.Params {
		args = append(args, f.do(send, p.Form, g.Name(names[i])))
	}
	goal := g.Closure(g.Signature([]*dst.Field{f.bridge()}, g.RT("Word")), g.Return(f.onBridge("Suspend", args...)))
	return g.Composite(g.Index(g.RT("Query"), fn.ResultForm.Syntax()), g.Lines(
		g.Keyed("Program", g.Name(f.Prefix+"machine")), g.Keyed("Goal", goal), g.Keyed("Result", f.function(fetch, fn.ResultForm)),
	)...)
}

// first returns the call that gives the results of a --func from its query.
func first(fn Function, ctx, query dst.Expr) dst.Expr {
	if fn.Append {
		return g.CallRT("AppendFirst", ctx, g.Name("dst"), query)
	}
	return g.CallRT("First", ctx, query)
}
