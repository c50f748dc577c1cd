// Package fcy writes a module as a .fcy file for another Curry system.
//
// The module must be typed and free of strict bindings, as package residual
// makes it. Default branches are spelt out, local variables get their types, and
// calls of the library are fitted to the arities that the real package base has.
//
// It is a part of curryspec's implementation, not an API for other programs.
package fcy

import (
	"maps"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/flat/typing"
)

// Options describes the system that is to load the file.
type Options struct {
	Version fcy.Version
	// Arities are known arities of imported functions. They go before those of base 3.4.0.
	Arities map[flat.QName]int
	// Imports are listed first. The others are the modules whose names occur: PAKCS
	// compiles no more than those, and stops at an import that it has not compiled.
	Imports []string
	// Complete selects the functions whose cases get a failing branch for each
	// missing constructor. PAKCS announces each branch that it has to add itself.
	Complete func(*flat.Func) bool
}

// Module returns the text of m, which is a part of p.
func Module(m *flat.Module, p *flat.Program, o Options) ([]byte, error) {
	w := writer{version: o.Version, modules: map[string]bool{}}
	arities := implicitArities(p)
	funcs := slices.Clone(m.Funcs)
	for i, f := range funcs {
		if f.Body != nil {
			funcs[i] = f.WithBody(withoutDefaults(p, f.Body, o.Complete != nil && o.Complete(f)))
		}
	}
	funcs = withArities(funcs, arities)
	p = p.WithFuncs(slices.Concat(p.Funcs, funcs))
	maps.Copy(arities, o.Arities)
	o.Arities = arities
	rules := make([]rule, len(funcs))
	for i, f := range funcs {
		if rules[i].Func = f; f.Body == nil {
			continue
		}
		rules[i] = rule{f.WithBody(o.fit(f.Body, m.Name, p)), map[*flat.Local]flat.Type{}}
		if o.Version == fcy.Newest {
			if err := localTypes(p, f, rules[i].types); err != nil {
				return nil, err
			}
		}
	}
	w.declarations(m.Types, rules, m.Ops)
	body := w.text
	for _, name := range append(orphanShows(p), "Prelude") {
		w.modules[name] = true
	}
	for _, name := range append(slices.Clip(o.Imports), m.Name) {
		delete(w.modules, name)
	}
	w.text = nil
	w.header(m.Name, slices.Concat(o.Imports, slices.Sorted(maps.Keys(w.modules))))
	return append(w.text, body...), nil
}

// orphanShows returns the modules with a Show instance for another's type. A
// goal's value is printed by that, though no name of the module may occur.
func orphanShows(p *flat.Program) (modules []string) {
	for _, f := range p.Funcs {
		typ, ok := strings.CutPrefix(f.Name.Name, "_inst#Prelude.Show#")
		if ok && f.InUserCode() && !strings.HasPrefix(typ, f.Name.Module+".") {
			modules = append(modules, f.Name.Module)
		}
	}
	return modules
}

// localTypes finds the types of the variables that f binds by let or as free.
// A type that nothing determines becomes the unit type.
func localTypes(p *flat.Program, f *flat.Func, types map[*flat.Local]flat.Type) error {
	var untyped []*flat.Local
	flat.Walk(f.Body, func(e flat.Expr) {
		if _, isCase := e.(*flat.Case); !isCase {
			flat.Binders(e, func(x *flat.Local) {
				if types[x] = x.Type; x.Type == nil {
					untyped = append(untyped, x)
				}
			})
		}
	})
	if len(untyped) == 0 {
		return nil
	}
	info, fault := typing.Of(p, f, typing.Options{})
	if fault != nil {
		return fault
	}
	for _, x := range untyped {
		types[x] = typing.Substitute(info.Local(x), func(v flat.TVar) flat.Type {
			if v < 0 {
				return &flat.TCons{Name: flat.Unit}
			}
			return v
		})
	}
	return nil
}

// fit gives the calls of imported functions the arities of the other system.
func (o Options) fit(body flat.Expr, module string, p *flat.Program) flat.Expr {
	var bareUnifiers func(flat.Expr) flat.Expr
	bareUnifiers = func(e flat.Expr) flat.Expr {
		e = flat.MapChildren(e, bareUnifiers)
		c, ok := e.(*flat.Call)
		if !ok {
			return e
		}
		if _, isOperator := fcy.Unifiers[c.Name]; isOperator && len(c.Args) > 0 {
			return c.WithArgs(c.Args[1:])
		}
		return e
	}
	withoutDictionary := false
	for name := range fcy.Unifiers {
		withoutDictionary = withoutDictionary || o.Arities[name] == 2
	}
	if withoutDictionary {
		body = bareUnifiers(body)
	}
	return fcy.Refit(body, func(c *flat.Call) (flat.QName, int, bool) {
		name := c.Name
		if _, isOperator := fcy.Unifiers[name]; isOperator && withoutDictionary {
			return name, 0, false
		}
		arity, ok := o.Arities[name]
		if !ok {
			arity, ok = o.Arities[fcy.ShortName(name)]
		}
		if !ok && name.Module != module && !p.Func(name).InUserCode() {
			arity, ok = baseArities()[name]
		}
		return name, arity, ok
	})
}
