package curry

import (
	"maps"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/typing"
)

// anyNumber stands for a numeric literal while types are inferred, since that is overloaded in Curry.
var anyNumber = flat.Prelude("_number")

// An annotator finds where an erased function needs a type annotation. It
// infers the function's types as a Curry compiler would. Wherever an instance
// depends on a type that stays open, it writes the true type at an expression
// that fixes it, so that no type is left to defaulting.
type annotator struct {
	// prog has the signatures without dictionaries.
	prog     *flat.Program
	contexts map[flat.QName][]*flat.TCons
}

func newAnnotator(p *flat.Program, own []*erased) *annotator {
	number := flat.TVar(0)
	a := &annotator{contexts: map[flat.QName][]*flat.TCons{anyNumber: {{Args: []flat.Type{number}}}}}
	funcs := []*flat.Func{{Name: anyNumber, Type: number}}
	for _, f := range p.Funcs {
		stub := &flat.Func{Name: f.Name}
		a.contexts[f.Name], stub.Type = typing.Overloaded(f.Type)
		funcs = append(funcs, stub)
	}
	for _, f := range own {
		a.contexts[f.Name] = f.context
	}
	a.prog = p.WithFuncs(funcs)
	return a
}

func withNumbers(e flat.Expr) flat.Expr {
	if l, ok := e.(*flat.Lit); ok && l.Value.Kind != flat.CharLit {
		return flat.CallOf(l.Span, anyNumber)
	}
	return flat.MapChildren(e, withNumbers)
}

func nodes(e flat.Expr) (all []flat.Expr) {
	flat.Walk(e, func(e flat.Expr) { all = append(all, e) })
	return all
}

func (a *annotator) annotate(f *erased) {
	if f.Body == nil || f.problem != "" {
		return
	}
	// Fresh variables have lost the types that a .fcy file gave them.
	info, fault := typing.Of(a.prog, f.WithBody(flat.Rename(withNumbers(f.Body), nil)), typing.Options{})
	if fault != nil {
		f.problem = fault.Message
		return
	}
	written, probes := nodes(f.Body), nodes(info.Func.Body)
	open := a.openTypes(info, probes)
	annotations := map[flat.Expr]flat.Type{}
	// An expression whose type is just the open one makes the shortest annotation.
	for _, onlyVariables := range []bool{true, false} {
		for i := 0; i < len(probes) && len(open) > 0; i++ {
			inferred, truth := info.Type(probes[i]), f.truth[written[i]]
			_, isVariable := inferred.(flat.TVar)
			vars := typing.Variables(inferred)
			if truth == nil || onlyVariables && !isVariable || !slices.ContainsFunc(vars, func(v flat.TVar) bool { return open[v] }) {
				continue
			}
			if truth, ok := closed(truth); ok {
				annotations[written[i]] = truth
				maps.DeleteFunc(open, func(v flat.TVar, _ bool) bool { return slices.Contains(vars, v) })
			}
		}
	}
	if len(open) > 0 {
		f.problem = "no annotation can tell which instance it uses"
	}
	var rewrite func(flat.Expr) flat.Expr
	rewrite = func(e flat.Expr) flat.Expr {
		if t, ok := annotations[e]; ok {
			return &flat.Typed{Span: e.Pos(), Body: flat.MapChildren(e, rewrite), Type: t}
		}
		return flat.MapChildren(e, rewrite)
	}
	f.Body = rewrite(f.Body)
}

// openTypes returns the type variables that a constraint mentions and the signature does not fix.
func (a *annotator) openTypes(info *typing.Info, probes []flat.Expr) map[flat.TVar]bool {
	open := map[flat.TVar]bool{}
	note := func(t flat.Type) {
		for _, v := range typing.Variables(t) {
			if isOpen(v) {
				open[v] = true
			}
		}
	}
	for _, e := range probes {
		switch e := e.(type) {
		case *flat.Free:
			for _, x := range e.Locals {
				note(info.Local(x))
			}
		case *flat.Call:
			for _, c := range a.contexts[e.Name] {
				note(typing.Substitute(c, instantiation{types: info.Instance(e)}.image))
			}
		}
	}
	return open
}

// closed returns t with () for the types that do not matter. It fails if t has a
// variable of the signature, which an annotation cannot name.
func closed(t flat.Type) (_ flat.Type, ok bool) {
	ok = true
	t = typing.Substitute(t, func(v flat.TVar) flat.Type {
		ok = ok && isOpen(v)
		return &flat.TCons{Name: flat.Unit}
	})
	return t, ok
}
