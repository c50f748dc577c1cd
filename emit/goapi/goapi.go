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

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/emit/plain"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/lower"
)

// A Function is a Go function to write.
type Function struct {
	Name string
	// Expr is the Curry expression as the user wrote it, and Doc its documentation.
	Expr, Doc    string
	Seq, Context bool
	// Append gives it a parameter dst, to which its String is appended.
	Append bool
	// Root takes one argument for each of Params.
	Root   flat.QName
	Params []Param
	// Result is the Type of ResultForm.
	Result     *gotypes.Type
	ResultForm *gotypes.Form
}

// A Param is a parameter of a function. Its name, from the Curry source, may be "".
type Param struct {
	Name string
	// Type is that of Form.
	Type *gotypes.Type
	Form *gotypes.Form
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
func File(in Input, o Options) Output {
	f := &file{Input: in, scope: g.NewScope(), tasks: map[task]string{}}
	f.plain = f.plainCode(o)
	f.code = f.lower(len(f.plain.Attempts) == len(f.Functions))
	var out Output
	for _, fn := range in.Functions {
		out.API = append(out.API, f.exported(fn))
	}
	out.Private = slices.Concat(f.plain.Decls, f.machine())
	return out
}

func (f *file) plainCode(o Options) *plain.Code {
	var entries []plain.Entry
	for _, fn := range f.Functions {
		if o.Machine || fn.Seq || fn.Append || f.Types.HasOwn() {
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
func (f *file) paramNames(fn Function) []string {
	scope := g.NewScope(append(f.Types.Names(), "b", "ctx", "dst", "context", "iter", "result", "ok", "err")...)
	names := make([]string, len(fn.Params))
	for i, p := range fn.Params {
		names[i] = scope.Fresh(g.Camel(p.Name, g.Camel(p.Type.Hint(), "x")))
	}
	return names
}

func (f *file) exported(fn Function) dst.Decl {
	names := f.paramNames(fn)
	var params []*dst.Field
	var ctx dst.Expr = g.CallRT("Background")
	if fn.Context {
		params, ctx = append(params, g.Field("ctx", g.Select(g.Name("context"), "Context"))), g.Name("ctx")
	}
	result, zero := fn.ResultForm.Syntax(), fn.ResultForm.Zero
	if fn.Append {
		result, zero = byteSlice(), func() dst.Expr { return g.Name("dst") }
		params = append(params, g.Field("dst", byteSlice()))
	}
	for i, p := range fn.Params {
		params = append(params, g.Field(names[i], p.Form.Syntax()))
	}
	valid, query := f.valid(fn, names), f.query(fn, names)
	if fn.Seq {
		var test dst.Expr = g.Name("nil")
		if valid != nil {
			test = g.Closure(g.Signature(nil, g.Name("bool")), g.Return(valid))
		}
		sequence := g.Index(g.Select(g.Name("iter"), "Seq2"), result, g.Name("error"))
		return g.Document(g.Func(fn.Name, g.Signature(params, sequence), g.Return(g.CallRT("All", ctx, test, query))), document(fn))
	}
	var body []dst.Stmt
	if valid != nil {
		body = append(body, g.If(g.Not(valid), g.Return(zero(), g.Name("ErrArgument"))))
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
			ended := g.If(g.Binary(g.Name("err"), token.NEQ, g.Name("nil")), g.Return(zero(), g.Name("err")))
			ended.Init = g.Define("err", g.Method("ctx", "Err"))
			body = append(body, ended)
		}
		body = append(body, try)
	}
	body = append(body, g.Return(first(fn, ctx, query)))
	return g.Document(g.Func(fn.Name, g.Signature(params, result, g.Name("error")), body...), document(fn))
}

func byteSlice() dst.Expr { return &dst.ArrayType{Elt: g.Name("byte")} }

func document(fn Function) string {
	gives := "returns the first value of"
	if fn.Seq {
		gives = "yields the values of"
	} else if fn.Append {
		gives = "appends to dst the first value of"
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
