// Package goapi writes the Go functions of "curryspec gen". A residual program
// and the signatures of its roots go in, and the declarations of one file come out.
//
// Each function checks its arguments, tries the plain Go version of its root if
// there is one, and otherwise converts the arguments, runs the root on the
// machine, and converts the result.
//
// It is a part of curryspec's implementation, not an API for other programs.
package goapi

import (
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/dave/dst"

	"github.com/curryspec/curryspec/emit/golang"
	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/emit/plain"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/simplify"
	"github.com/curryspec/curryspec/lower"
	"github.com/curryspec/curryspec/rt"
)

// A Function is a Go function to write.
type Function struct {
	Name string
	// Expr is the Curry expression as the user wrote it, and Doc its documentation.
	Expr, Doc    string
	Seq, Context bool
	// Root takes one argument for each of Params.
	Root   flat.QName
	Params []Param
	Result *gotypes.Type
}

// A Param is a parameter of a function. Its name, from the Curry source, may be "".
type Param struct {
	Name string
	Type *gotypes.Type
}

// An Input is what a file is made from.
type Input struct {
	Program   *flat.Program
	Types     *gotypes.Table
	Functions []Function
	// Prefix starts each name that no signature mentions.
	Prefix string
}

// An Output has the declarations of a file, apart from those that it shares with others.
type Output struct {
	// Imports are the standard packages that it names, besides the machine's.
	Imports []string
	// API has the exported functions, and Private all that they call.
	API, Private []dst.Decl
}

type file struct {
	Input
	code        *lower.Code
	plain       *plain.Code
	scope       g.Scope
	tasks       map[task]string
	conversions []dst.Decl
}

// File returns the declarations for the functions.
func File(in Input) Output {
	f := &file{Input: in, scope: g.NewScope(), tasks: map[task]string{}}
	f.plain = f.plainCode()
	f.code = f.lower()
	var out Output
	if slices.ContainsFunc(in.Functions, func(fn Function) bool { return fn.Context }) {
		out.Imports = append(out.Imports, "context")
	}
	if slices.ContainsFunc(in.Functions, func(fn Function) bool { return fn.Seq }) {
		out.Imports = append(out.Imports, "iter")
	}
	for _, fn := range in.Functions {
		out.API = append(out.API, f.exported(fn))
	}
	program := g.Document(g.Var(f.Prefix+"machine", nil, g.CallRT("Once", g.Name(f.Prefix+"program"))),
		"The rest of this file is the code for the machine, which is loaded on first use.")
	machine := golang.Declarations(f.code, f.Prefix)
	g.RenameMachine(machine, "rt", g.Machine)
	out.Private = slices.Concat(f.plain.Decls, f.conversions, []dst.Decl{program}, machine)
	return out
}

func (f *file) lower() *lower.Code {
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
	if len(f.plain.Attempts) == len(f.Functions) { // the machine only takes over where plain code gives up
		program = simplify.Outline(program)
	}
	code := lower.Program(program, o)
	// Errors in Go name no place, and a path would differ between computers.
	for i, site := range code.Sites {
		code.Sites[i] = rt.Site{Func: site.Func}
	}
	return code
}

func (f *file) plainCode() *plain.Code {
	var entries []plain.Entry
	for _, fn := range f.Functions {
		if fn.Seq {
			continue
		}
		entry := plain.Entry{Root: fn.Root, Name: fn.Name, Result: fn.Result, Context: fn.Context}
		for _, p := range fn.Params {
			entry.Params = append(entry.Params, p.Type)
		}
		entries = append(entries, entry)
	}
	return plain.Entries(f.Program, f.Types, entries, f.Prefix)
}

// paramNames returns a distinct name for each parameter.
func paramNames(fn Function) []string {
	scope := g.NewScope("b", "ctx", "context", "iter", "result", "ok", "err")
	names := make([]string, len(fn.Params))
	for i, p := range fn.Params {
		names[i] = scope.Fresh(g.Camel(p.Name, g.Camel(p.Type.Hint(), "x")))
	}
	return names
}

func (f *file) exported(fn Function) dst.Decl {
	names := paramNames(fn)
	var params []*dst.Field
	var ctx dst.Expr = g.CallRT("Background")
	if fn.Context {
		params, ctx = append(params, g.Field("ctx", g.Select(g.Name("context"), "Context"))), g.Name("ctx")
	}
	for i, p := range fn.Params {
		params = append(params, g.Field(names[i], p.Type.Syntax()))
	}
	valid, query := f.valid(fn, names), f.query(fn, names)
	if fn.Seq {
		var test dst.Expr = g.Name("nil")
		if valid != nil {
			test = g.Closure(g.Signature(nil, g.Name("bool")), g.Return(valid))
		}
		sequence := g.Index(g.Select(g.Name("iter"), "Seq2"), fn.Result.Syntax(), g.Name("error"))
		return g.Document(g.Func(fn.Name, g.Signature(params, sequence), g.Return(g.CallRT("All", ctx, test, query))), document(fn))
	}
	var body []dst.Stmt
	if valid != nil {
		body = append(body, g.If(g.Not(valid), g.Return(fn.Result.Zero(), g.Name("ErrArgument"))))
	}
	if attempt, ok := f.plain.Attempts[fn.Root]; ok {
		args := g.Names(names...)
		for i, p := range fn.Params {
			if plain.ByPointer(p.Type) {
				args[i] = g.Address(args[i])
			}
		}
		if fn.Context {
			args = append(g.Names("ctx"), args...)
		}
		try := g.If(g.Name("ok"), g.Return(g.Name("result"), g.Name("nil")))
		try.Init = g.DefineAll(g.Names("result", "ok"), g.CallName(attempt, args...))
		if fn.Context {
			ended := g.If(g.Binary(g.Name("err"), token.NEQ, g.Name("nil")), g.Return(fn.Result.Zero(), g.Name("err")))
			ended.Init = g.Define("err", g.Method("ctx", "Err"))
			body = append(body, ended)
		}
		body = append(body, try)
	}
	body = append(body, g.Return(g.CallRT("First", ctx, query)))
	return g.Document(g.Func(fn.Name, g.Signature(params, fn.Result.Syntax(), g.Name("error")), body...), document(fn))
}

// valid returns the condition that the arguments are Curry values, or nil if all are.
func (f *file) valid(fn Function, names []string) dst.Expr {
	var conditions []dst.Expr
	if fn.Context {
		conditions = append(conditions, g.Binary(g.Name("ctx"), token.NEQ, g.Name("nil")))
	}
	for i, p := range fn.Params {
		conditions = append(conditions, f.checkArgument(p.Type, g.Name(names[i]), true)...)
	}
	return conjunction(conditions)
}

func (f *file) query(fn Function, names []string) dst.Expr {
	args := g.Exprs(g.Hex(uint64(f.code.Entries[fn.Root])))
	for i, p := range fn.Params {
		args = append(args, f.do(send, p.Type, g.Name(names[i])))
	}
	goal := g.Closure(g.Signature([]*dst.Field{bridge()}, g.RT("Word")), g.Return(g.Method("b", "Suspend", args...)))
	return g.Composite(g.Index(g.RT("Query"), fn.Result.Syntax()), g.Lines(
		g.Keyed("Program", g.Name(f.Prefix+"machine")), g.Keyed("Goal", goal), g.Keyed("Result", f.function(fetch, fn.Result)),
	)...)
}

func document(fn Function) string {
	gives := "returns the first value of"
	if fn.Seq {
		gives = "yields the values of"
	}
	text := fmt.Sprintf("%s %s the Curry expression\n\n    %s", fn.Name, gives, strings.Join(strings.Fields(fn.Expr), " "))
	if fn.Doc != "" {
		text += "\n\n" + fn.Doc
	}
	if fn.Context {
		text += "\n\nIt stops soon after ctx ends, with the error of ctx."
	}
	return text
}

// ErrorNames are the names that [Errors] declares.
var ErrorNames = []string{"ErrNoValue", "ErrOverflow", "ErrArgument", "ErrUnbound", "CurryError"}

// Errors returns the declarations of the errors, which all files of a package share.
func Errors() (decls []dst.Decl) {
	for i, doc := range []string{
		"says that a function has no value.",
		"says that a number in a result does not fit int.",
		"says that an argument is no Curry value: it holds a nil interface, a\npointer to a constructor, a constant or rune out of range, or a cycle.",
		"says that a computation is suspended for ever, or that its result\nholds a free variable.",
	} {
		name := ErrorNames[i]
		decls = append(decls, g.Document(g.Var(name, nil, g.RT(name)), name+" "+doc))
	}
	alias := g.Type("CurryError", nil, g.RT("CurryError"))
	alias.Specs[0].(*dst.TypeSpec).Assign = true
	return append(decls, g.Document(alias,
		"A *CurryError says that the Curry program called error, or divided by zero.\nIts field Message is the text."))
}
