// Package goapi writes the Go functions of "curryspec gen". A residual program
// and the signatures of its roots go in, and the declarations of one file come out.
//
// Each function checks its arguments, tries the plain Go version of its root if
// there is one, and if that gives up converts the arguments, runs the root on the
// machine, and converts the result. A standalone file has plain Go alone.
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
	"github.com/curryspec/curryspec/source"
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
	// Interpreted says what the specializer has left of its fixed input.
	Interpreted []plain.Note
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
	standalone  bool
	scope       g.Scope
	tasks       map[task]string
	conversions []dst.Decl
}

// Generate returns the declarations for the functions, or says why there are none.
func Generate(in Input, o Options) (Result, error) {
	f := &file{Input: in, standalone: o.Standalone, scope: g.NewScope(), tasks: map[task]string{}}
	var out Result
	plans := make([]plain.Plan, len(in.Functions))
	if !o.Machine {
		out.Private, plans = plain.Entries(in.Program, in.Types, entries(in.Functions), plain.Options{
			Prefix: in.Prefix, Standalone: o.Standalone, Debugging: plain.Debugging{Check: o.Check, Dump: o.Dump},
		})
	}
	if o.Explain {
		out.Explanation = explain(in, plans, o.Standalone)
	}
	if o.Standalone {
		if err := refusals(in.Functions, plans); err != nil {
			return out, err
		}
	} else {
		f.code = f.lower(!slices.ContainsFunc(plans, func(p plain.Plan) bool { return p.Attempts == nil }))
	}
	for i, fn := range in.Functions {
		out.API = append(out.API, f.exported(fn, plans[i].Attempts))
	}
	if o.Standalone {
		out.Private = append(out.Private, detach(slices.Concat(out.API, out.Private), in.Prefix)...)
	} else {
		out.Private = append(out.Private, f.machine()...)
	}
	return out, nil
}

func entries(functions []Function) (entries []plain.Entry) {
	for _, fn := range functions {
		e := plain.Entry{Root: fn.Root, Name: fn.Name, Result: fn.ResultForm, Seq: fn.Seq, Context: fn.Context, Append: fn.Append}
		for _, p := range fn.Params {
			e.Params = append(e.Params, p.Form)
		}
		entries = append(entries, e)
	}
	return entries
}

// refusals returns an error for each function that needs the machine, or nil.
func refusals(functions []Function, plans []plain.Plan) error {
	var diags source.Diagnostics
	for i, plan := range plans {
		if r := plan.Refusal; r != nil {
			diags.Errorf(r.Span, "%s cannot be standalone: %s", functions[i].Name, r.Cause).
				Hintf("leave out --standalone, or generate %s with a line of its own", functions[i].Name)
		}
	}
	return diags.Err()
}

// paramNames returns a distinct name for each parameter.
func (f *file) paramNames(fn Function) []string {
	scope := g.NewScope(append(f.Types.Names(), "b", "ctx", "dst", "context", "iter", "result", "found", "err")...)
	names := make([]string, len(fn.Params))
	for i, p := range fn.Params {
		names[i] = scope.Fresh(g.Camel(p.Name, g.Camel(p.Type.Hint(), "x")))
	}
	return names
}

// signature returns the parameters of a function, and the results of a --func.
func (f *file) signature(fn Function, names []string) (params []*dst.Field, results []dst.Expr) {
	if fn.Context {
		params = append(params, g.Field("ctx", g.Select(g.Name("context"), "Context")))
	}
	results = g.Exprs(fn.ResultForm.Syntax(), g.Name("error"))
	if fn.Append {
		params, results[0] = append(params, g.Field("dst", byteSlice())), byteSlice()
	}
	for i, p := range fn.Params {
		params = append(params, g.Field(names[i], p.Form.Syntax()))
	}
	return params, results
}

func (f *file) exported(fn Function, attempts []plain.Attempt) dst.Decl {
	names := f.paramNames(fn)
	params, results := f.signature(fn, names)
	body := f.firstValue
	if fn.Seq {
		results, body = g.Exprs(g.Index(g.Select(g.Name("iter"), "Seq2"), results...)), f.allValues
	}
	return g.Document(g.Func(fn.Name, g.Signature(params, results...), body(fn, names, attempts)...), document(fn))
}

// checkedFirst returns the condition that the arguments are Curry values, as far as that is
// checked before they are read, or nil.
func (f *file) checkedFirst(fn Function, names []string) dst.Expr {
	switch {
	case !f.standalone:
		return f.valid(fn, names)
	case fn.Context:
		return g.Binary(g.Name("ctx"), token.NEQ, g.Name("nil"))
	}
	return nil
}

func contextOf(fn Function) dst.Expr {
	if fn.Context {
		return g.Name("ctx")
	}
	return g.CallRT("Background")
}

func call(fn Function, a plain.Attempt, names []string) *dst.CallExpr {
	var args []dst.Expr
	if fn.Context {
		args = append(args, g.Name("ctx"))
	}
	if fn.Append {
		args = append(args, g.Name("dst"))
	}
	for i, name := range names {
		if a.ByPointer[i] {
			args = append(args, g.Address(g.Name(name)))
		} else {
			args = append(args, g.Name(name))
		}
	}
	return g.CallName(a.Name, args...)
}

// firstValue returns the body of a --func.
func (f *file) firstValue(fn Function, names []string, attempts []plain.Attempt) (body []dst.Stmt) {
	if valid := f.checkedFirst(fn, names); valid != nil {
		zero := fn.ResultForm.Zero()
		if fn.Append {
			zero = g.Name("dst")
		}
		body = append(body, g.If(g.Not(valid), g.Return(zero, g.Name("ErrArgument"))))
	}
	for i, a := range attempts {
		if f.standalone && i == len(attempts)-1 {
			return append(body, g.Return(call(fn, a, names)))
		}
		try := g.If(g.Not(g.CallRT("GaveUp", g.Name("err"))), g.Return(g.Name("result"), g.Name("err")))
		try.Init = g.DefineAll(g.Names("result", "err"), call(fn, a, names))
		body = append(body, try)
	}
	onMachine := g.Return(first(fn, contextOf(fn), f.query(fn, names)))
	if attempts == nil {
		return append(body, onMachine)
	}
	// The query keeps the arguments, so in the same function it would move them to the heap.
	params, results := f.signature(fn, names)
	a := plain.Attempt{Name: f.scope.Fresh(f.Prefix + "run" + g.Capitalize(fn.Name)), ByPointer: make([]bool, len(names))}
	f.conversions = append(f.conversions, g.Document(g.Func(a.Name, g.Signature(params, results...), onMachine), a.Name+" is "+fn.Name+" on the machine."))
	return append(body, g.Return(call(fn, a, names)))
}

// allValues returns the body of a --seq.
func (f *file) allValues(fn Function, names []string, attempts []plain.Attempt) []dst.Stmt {
	var values dst.Expr = g.Name("nil")
	if !f.standalone {
		var test dst.Expr = g.Name("nil")
		if valid := f.valid(fn, names); valid != nil {
			test = g.Closure(g.Signature(nil, g.Name("bool")), g.Return(valid))
		}
		values = g.CallRT("All", contextOf(fn), test, f.query(fn, names))
	}
	for _, a := range slices.Backward(attempts) {
		var body []dst.Stmt
		if valid := f.checkedFirst(fn, names); valid != nil {
			body = append(body, g.If(g.Not(valid), g.Return(g.Name("ErrArgument"))))
		}
		search := call(fn, a, names)
		search.Args = append(search.Args, g.Name("found"))
		found := g.Field("found", g.Signature([]*dst.Field{g.Field("", fn.ResultForm.Syntax())}, g.Name("error")))
		values = g.CallRT("Sequence", g.Closure(g.Signature([]*dst.Field{found}, g.Name("error")), append(body, g.Return(search))...), values)
	}
	return []dst.Stmt{g.Return(values)}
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
