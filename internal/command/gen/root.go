package gen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/emit/goapi"
	"github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/source"
)

// A root is an export whose expression has been compiled.
type root struct {
	Export
	// fn is "name = Expr", and module holds it and the lambdas in it.
	fn     *flat.Func
	module *flat.Module
	// typeText is its type in Curry's notation, if that has a type variable.
	typeText string
}

func (r *root) flag() string {
	if r.Seq {
		return "--seq " + r.Name
	}
	return "--func " + r.Name
}

func define(unit *compile.Unit, e Export) (*compile.Unit, *root, error) {
	if e.Expr == "" {
		e.Expr = gosyntax.Uncapitalize(e.Name)
	}
	r := &root{Export: e}
	// No Curry name has a blank, so the expression cannot refer to itself.
	next, name, err := unit.Define(r.flag(), e.Expr)
	if err != nil {
		return nil, nil, err
	}
	r.module = next.Modules[slices.IndexFunc(next.Modules, func(m *flat.Module) bool { return m.Name == name.Module })]
	r.fn = r.module.Funcs[slices.IndexFunc(r.module.Funcs, func(f *flat.Func) bool { return f.Name == name })]
	if all, ok := r.fn.Type.(*flat.Forall); ok && len(all.Vars) > 0 {
		r.typeText, err = unit.TypeOf(e.Expr)
	}
	return next, r, err
}

// monotype returns the type of the expression without a quantifier.
func (r *root) monotype() flat.Type {
	if all, ok := r.fn.Type.(*flat.Forall); ok {
		return all.Body
	}
	return r.fn.Type
}

// signature returns the Go function for r, with forms but not yet with their types or its root.
func (r *root) signature(p *flat.Program, types *gotypes.Table, diags *source.Diagnostics) goapi.Function {
	fn := goapi.Function{Name: r.Name, Expr: r.Expr, Seq: r.Seq, Context: r.Context, Append: r.Append}
	if r.typeText != "" {
		diags.Errorf(r.fn.Body.Pos(), "%s has the type %s, and a type variable has no Go form", r.Name, r.typeText).
			Hintf("give it a type without variables: %s", strings.Replace(r.flag(), " ", ` "`, 1)+"="+r.Expr+` :: ..."`)
		return fn
	}
	failed := false
	publish := func(what string, t flat.Type) *gotypes.Form {
		if failed {
			return nil
		}
		form, refusal := types.Publish(t)
		if failed = refusal != nil; failed {
			refuse(diags, r.fn.Body.Pos(), fmt.Sprintf("%s of %s has the type %s", what, r.Name, flat.FormatType(t)), refusal)
		}
		return form
	}
	var names []*flat.Local
	fn.Doc, names = r.origin(p)
	t := r.monotype()
	for arrow, ok := t.(*flat.FuncType); ok; arrow, ok = t.(*flat.FuncType) {
		i := len(fn.Params)
		param := goapi.Param{Form: publish(fmt.Sprint("argument ", i+1), arrow.From)}
		if i < len(names) {
			param.Name = names[i].Name
		}
		fn.Params, t = append(fn.Params, param), arrow.To
	}
	if fn.ResultForm = publish("the result", t); failed {
		return fn
	}
	if r.Append && fn.ResultForm.Type.Kind != gotypes.String {
		diags.Errorf(r.fn.Body.Pos(), "--append %s: the result has the type %s, and only a String can be appended", r.Name, flat.FormatType(t))
	}
	if r.Bytes && !useBytes(fn.Params, types) {
		diags.Errorf(r.fn.Body.Pos(), "--bytes %s: no argument has the type String or [Int]", r.Name)
	}
	return fn
}

// useBytes makes each String and [Int] a []byte, and reports whether there is one.
func useBytes(params []goapi.Param, types *gotypes.Table) (found bool) {
	for i, p := range params {
		if form := types.AsBytes(p.Form.Type); form != nil {
			params[i].Form, found = form, true
		}
	}
	return found
}

// refuse reports why a type has no Go form, with its places in Curry and in Go.
func refuse(diags *source.Diagnostics, at source.Span, subject string, refusal *gotypes.Refusal) {
	d := diags.Errorf(at, "%s: %s", subject, refusal.Cause)
	if refusal.InUserCode() && refusal.Span != at {
		d.Notef(refusal.Span, "it is declared here")
	}
	if refusal.Go.Known() {
		d.Notef(refusal.Go, "this is its declaration in Go")
	}
	if refusal.Hint != "" {
		d.Hintf("%s", refusal.Hint)
	}
}

// origin returns the documentation of the user's function that the expression
// calls, and the parameters that it leaves open.
func (r *root) origin(p *flat.Program) (doc string, params []*flat.Local) {
	e := r.fn.Body
	for {
		call, isCall := e.(*flat.Call)
		switch typed, isTyped := e.(*flat.Typed); {
		case isTyped:
			e = typed.Body
		case !isCall || call.Cons:
			return "", r.fn.Params
		case call.Calls(flat.Apply):
			e = call.Args[0]
		default:
			callee := p.Func(call.Name)
			if !callee.InUserCode() {
				return "", r.fn.Params
			}
			return callee.Doc, slices.Concat(r.fn.Params, callee.Params[len(call.Args):])
		}
	}
}

// marked returns "name x1 … xn = PEVAL (Expr x1 … xn)". Each call from Go is an
// evaluation of its own, so the parameters pass no choice or work that was shared.
func (r *root) marked(module string, fn goapi.Function, joints *gotypes.Linker) *flat.Func {
	at := r.fn.Body.Pos()
	f := &flat.Func{Span: at, Name: flat.QName{Module: module, Name: r.Name}, Public: true, Type: fn.Result.Flat()}
	for _, p := range slices.Backward(fn.Params) {
		f.Type = &flat.FuncType{From: p.Type.Flat(), To: f.Type}
	}
	renaming := map[*flat.Local]*flat.Local{}
	var converted []flat.Binding
	var args []flat.Expr
	for i, p := range fn.Params {
		x := flat.NewLocal("")
		if i < len(r.fn.Params) {
			x = r.fn.Params[i].Fresh()
		}
		f.Params = append(f.Params, x)
		arg := joints.In(p.Form, flat.Ref(at, x))
		switch _, asItIs := arg.(*flat.Var); {
		case i >= len(r.fn.Params):
			args = append(args, arg)
		case asItIs:
			renaming[r.fn.Params[i]] = x
		default:
			renaming[r.fn.Params[i]] = x.Fresh()
			converted = append(converted, flat.Binding{Local: renaming[r.fn.Params[i]], Value: arg})
		}
	}
	body := flat.Rename(joints.Matching(r.fn.Body), renaming)
	for _, arg := range args {
		body = flat.CallOf(at, flat.Apply, body, arg)
	}
	if converted != nil {
		body = &flat.Let{Span: at, Bindings: converted, Body: body}
	}
	f.Body = flat.CallOf(at, flat.Prelude("PEVAL"), joints.Out(fn.ResultForm, body))
	return f
}
