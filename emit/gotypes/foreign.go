package gotypes

import (
	"fmt"
	"go/types"
	"slices"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/source"
)

// foreignModule has the functions and types that [Table.Link] adds to a program.
const foreignModule = prim.ForeignModule

// A Foreign is a Go function that Curry calls as an external one. It is pure, and
// gets its arguments in ground normal form.
type Foreign struct {
	Name   flat.QName
	Params []*Form
	Result *Form
	// Fails says that a call has an error as its second result.
	Fails bool
	// Trusted says that the result is a part of the argument, which has been checked or will be.
	Trusted bool
	// Call returns a call with arguments that are in their forms.
	Call func(args ...dst.Expr) dst.Expr

	// origin is the user's external function, or nil.
	origin *flat.Func
}

// Foreign returns the Go function behind an external one of the linked program, or nil.
func (tb *Table) Foreign(name flat.QName) *Foreign {
	if i := slices.IndexFunc(tb.foreign, func(f *Foreign) bool { return f.Name == name }); i >= 0 {
		return tb.foreign[i]
	}
	return nil
}

// addForeign gives a foreign function a name of its own.
func (tb *Table) addForeign(stem string, f *Foreign) *Foreign {
	f.Name = flat.QName{Module: foreignModule, Name: stem}
	for i := 2; tb.Foreign(f.Name) != nil; i++ {
		f.Name.Name = fmt.Sprint(stem, i)
	}
	tb.foreign = append(tb.foreign, f)
	return f
}

// FunctionNames returns the names that the package's function for an external one may have.
func FunctionNames(f *flat.Func) []string {
	return slices.Compact([]string{f.Name.Name, goName(f.Name.Name)})
}

// Bind makes an external function stand for the package's function of its name,
// and reports whether there is one.
func (tb *Table) Bind(f *flat.Func) (found bool, refusal *Refusal) {
	for _, name := range FunctionNames(f) {
		switch o := tb.pkg.lookup(name).(type) {
		case *types.Func, *types.Var:
			if signature, ok := o.Type().Underlying().(*types.Signature); ok && name != "init" && name != "main" {
				return true, Catch(func() { tb.bind(f, o, signature) })
			}
		}
	}
	return false, nil
}

func (tb *Table) bind(f *flat.Func, o types.Object, signature *types.Signature) {
	at := site{curry: f.Span, in: o}
	t := f.Type
	if all, ok := t.(*flat.Forall); ok {
		t = all.Body
	}
	var params []*Type
	for arrow, ok := t.(*flat.FuncType); ok; arrow, ok = t.(*flat.FuncType) {
		params, t = append(params, tb.Of(arrow.From, nil)), arrow.To
	}
	result := tb.Of(t, nil)
	switch n := signature.Params().Len(); {
	case signature.TypeParams().Len() > 0:
		tb.mismatch(at, "wrap it in a function without type parameters", "the Go function %s is generic", o.Name())
	case n != len(params):
		tb.mismatch(at, "give both as many", "the Go function %s has %d parameters, and the Curry function has %d", o.Name(), n, len(params))
	}
	foreign := &Foreign{origin: f}
	for i, param := range params {
		at.what = fmt.Sprintf("parameter %d of %s", i+1, o.Name())
		foreign.Params = append(foreign.Params, tb.match(param, signature.Params().At(i).Type(), at))
	}
	var results []types.Type
	for v := range signature.Results().Variables() {
		results = append(results, v.Type())
	}
	last := len(results) - 1
	if last >= 0 && types.Identical(results[last], types.Universe.Lookup("error").Type()) && (last > 0 || result.Kind != Opaque) {
		foreign.Fails, results = true, results[:last]
	}
	at.what = "the result of " + o.Name()
	switch {
	case len(results) == 1:
		foreign.Result = tb.match(result, results[0], at)
	case result.Kind == Tuple && len(result.Args) == len(results):
		foreign.Result = tb.match(result, tupleOf(results...), at)
	default:
		tb.mismatch(at, "it needs one result, or one for each part of a tuple, and may add an error",
			"the Go function %s has %d results besides an error, which do not fit the Curry type %s", o.Name(), len(results), flat.FormatType(t))
	}
	for _, form := range append(slices.Clip(foreign.Params), foreign.Result) {
		checkFinite(form)
	}
	callee := tb.pkg.name(o)
	if types.Universe.Lookup(o.Name()) != nil { // gen tells it so from the predeclared one, which it replaces
		callee = &dst.ParenExpr{X: callee}
	}
	foreign.Call = func(args ...dst.Expr) dst.Expr {
		call := &dst.CallExpr{Fun: clone(callee), Args: args, Ellipsis: signature.Variadic()}
		if len(results) == 1 {
			return call
		}
		return tb.tupled(foreign, call)
	}
	tb.addForeign(f.Name.Name, foreign)
}

// tupled returns a call with none or several results as one with a tuple.
func (tb *Table) tupled(f *Foreign, call dst.Expr) dst.Expr {
	tuple, failure := tb.pkg.Prefix+"tuple", tb.pkg.Prefix+"err"
	signature := g.Signature(nil)
	signature.Results = g.Fields(g.Field(tuple, f.Result.Syntax()))
	var targets []dst.Expr
	for i := range f.Result.Variants[0].Fields {
		targets = append(targets, f.Result.Variants[0].Field(g.Name(tuple), i))
	}
	if f.Fails {
		targets, signature.Results.List = append(targets, g.Name(failure)), append(signature.Results.List, g.Field(failure, g.Name("error")))
	}
	do := g.Do(call)
	if targets != nil {
		do = g.AssignAll(targets, g.Exprs(call))
	}
	return g.Call(g.Closure(signature, do, g.Return()))
}

// declaration returns f as an external function of FlatCurry.
func (f *Foreign) declaration() *flat.Func {
	decl := &flat.Func{Name: f.Name, Public: true, External: f.Name.String(), Type: f.Result.Type.Flat()}
	if f.origin != nil {
		decl.Span = f.origin.Span
	}
	for _, param := range slices.Backward(f.Params) {
		decl.Params, decl.Type = append(decl.Params, flat.NewLocal("")), &flat.FuncType{From: param.Type.Flat(), To: decl.Type}
	}
	return decl
}

// call returns the FlatCurry that evaluates the arguments, from left to right, and calls f.
func (f *Foreign) call(at source.Span, args ...flat.Expr) flat.Expr {
	locals := make([]*flat.Local, len(args))
	for i := range locals {
		locals[i] = flat.NewLocal("")
	}
	var e flat.Expr = flat.CallOf(at, f.Name, flat.Refs(at, locals)...)
	for i, arg := range slices.Backward(args) {
		if kind := f.Params[i].Type.Kind; kind > Bool && kind != Enum && kind != Opaque {
			arg = flat.CallOf(at, prim.GroundNormalForm, arg)
		}
		e = &flat.Strict{Span: at, Local: locals[i], Value: arg, Body: e}
	}
	return e
}
