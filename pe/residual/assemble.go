package residual

import (
	"strconv"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/pe/policy"
)

// This file turns a process tree into functions.

// A Code is the code for one expression. Its functions have provisional names.
type Code struct {
	Body  flat.Expr
	Funcs []*flat.Func
	// stems has the part of each function's name that comes from the source.
	stems []string
}

// Size is the [flat.Weight] of all the code.
func (r *Code) Size() int {
	size := flat.Weight(r.Body)
	for _, f := range r.Funcs {
		size += flat.Weight(f.Body)
	}
	return size
}

// Calls reports whether any of the code calls a function.
func (r *Code) Calls(name flat.QName) (found bool) {
	look := func(e flat.Expr) { c, ok := e.(*flat.Call); found = found || ok && c.Name == name }
	flat.Walk(r.Body, look)
	for _, f := range r.Funcs {
		flat.Walk(f.Body, look)
	}
	return found
}

// joinModule is the provisional module of the join points. No program has it.
const joinModule = "#join"

type assembler struct {
	*specializer
	calls  map[flat.QName]int
	order  []flat.QName // of the first calls
	result Code
}

// assemble writes each configuration that is reached from one place in that place,
// and makes functions of the others.
func (s *specializer) assemble(body flat.Expr) *Code {
	a := assembler{specializer: s, calls: map[flat.QName]int{}}
	a.count(body)
	for i := 0; i < len(a.order); i++ {
		if c := a.config(a.order[i]); c != nil {
			c.Reachable = true
			a.count(c.Body)
		} else if a.order[i].Module == driving.ViewModule {
			a.count(a.View(a.order[i]).Body)
		}
	}
	a.result.Body = a.inline(body)
	for i := 0; i < len(a.order); i++ { // data adds to the list
		name := a.order[i]
		if c := a.config(name); name.Module == driving.ViewModule {
			a.add(a.View(name), "rows")
		} else if c == nil {
			a.add(&flat.Func{Span: s.Data[name].At, Name: name, Body: a.datum(s.Data[name])}, "data")
		} else if a.calls[name] > 1 {
			a.addConfig(name, c)
		}
	}
	return &a.result
}

func (a *assembler) config(name flat.QName) *policy.Config {
	if id, ok := policy.ConfigID(name); ok {
		return a.Configs[id]
	}
	return nil
}

func (a *assembler) count(e flat.Expr) {
	flat.Walk(e, func(e flat.Expr) {
		call, ok := e.(*flat.Call)
		if !ok || call.Name.Module != policy.ConfigModule && call.Name.Module != driving.DataModule && call.Name.Module != driving.ViewModule {
			return
		}
		a.note(call.Name)
		if c := a.config(call.Name); c != nil && !passesParams(call, c) {
			a.calls[call.Name]++
		}
	})
}

func (a *assembler) note(name flat.QName) {
	if a.calls[name]++; a.calls[name] == 1 {
		a.order = append(a.order, name)
	}
}

// passesParams reports whether the body of c can stand for a call of it unchanged.
func passesParams(call *flat.Call, c *policy.Config) bool {
	for i, arg := range call.Args {
		if v, ok := arg.(*flat.Var); !ok || v.Local != c.Params[i] {
			return false
		}
	}
	return call.Missing == 0
}

func (a *assembler) inline(e flat.Expr) flat.Expr {
	e = a.expand(e)
	if x, _, _ := asTextTest(e); x != nil {
		return a.decisionTree(x, e)
	}
	return flat.MapChildren(e, a.inline)
}

// expand returns the body of the configuration that e is the only call of, or else e.
func (a *assembler) expand(e flat.Expr) flat.Expr {
	if call, ok := e.(*flat.Call); ok && call.Name.Module == policy.ConfigModule && a.calls[call.Name] == 1 {
		return a.expand(a.config(call.Name).Body)
	}
	return e
}

// joinPoint returns a source of expressions that all stand for some code.
func (a *assembler) joinPoint(code flat.Expr) func() flat.Expr {
	if flat.Weight(code) > 1 {
		name, params := flat.QName{Module: joinModule, Name: strconv.Itoa(len(a.result.Funcs))}, flat.FreeLocals(code)
		at, f := code.Pos(), flat.ClosedFunc(name, params, code)
		if len(params) == 0 { // a constant would be computed once, and kept
			f.Params = []*flat.Local{flat.NewLocal("")}
			code = flat.CallOf(at, name, flat.ConsOf(at, flat.True))
		} else {
			code = flat.CallOf(at, name, flat.Refs(at, params)...)
		}
		a.add(f, "other")
	}
	return func() flat.Expr { return flat.Rename(code, nil) }
}

func (a *assembler) addConfig(name flat.QName, c *policy.Config) {
	f := flat.ClosedFunc(name, c.Params, a.inline(c.Body))
	stem := ""
	if c.Origin != nil {
		f.Span, stem = c.Origin.Span, stemOf(c.Origin.Name)
	}
	a.add(f, stem)
}

func (a *assembler) add(f *flat.Func, stem string) {
	a.result.Funcs, a.result.stems = append(a.result.Funcs, f), append(a.result.stems, stem)
}

// datum writes known data. A large part that is used elsewhere too is a constant of its own.
func (a *assembler) datum(atom *node) flat.Expr {
	if atom.Atom.Size <= driving.MaxInlineData {
		return a.quote(atom)
	}
	args := make([]flat.Expr, len(atom.Args))
	for i, arg := range atom.Args {
		if name := a.DataName(arg); arg.Atom.Size > driving.MaxInlineData && (arg.Atom.Parents > 1 || a.calls[name] > 0) {
			a.note(name)
			args[i] = flat.CallOf(arg.At, name)
		} else {
			args[i] = a.datum(arg)
		}
	}
	return a.Op(atom).Call(atom.At, args)
}
