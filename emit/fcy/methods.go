package fcy

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/flat/typing"
)

// derivedParams has the methods that the real front end derives with parameters, and how many.
var derivedParams = map[string]int{
	"===": 2, "==": 2, "<=": 2, "showsPrec": 2, "readsPrec": 2,
	"succ": 1, "pred": 1, "toEnum": 1, "fromEnum": 1, "enumFrom": 1, "enumFromThen": 2,
}

// implicitArities returns the arity that the real front end gives each method
// that an instance in the user's sources derives or leaves to its class. Modules
// that it has compiled call those methods, and define them, at that arity.
//
// Such a method has no place of its own: its span is its instance's.
func implicitArities(p *flat.Program) map[flat.QName]int {
	type instance struct {
		implicit []*flat.Func
		written  bool
	}
	instances := map[*flat.Func]*instance{}
	for _, f := range p.Funcs {
		g, ok := fcy.ParseGenerated(f.Name.Name)
		if !ok || g.Kind != "impl" || !f.InUserCode() {
			continue
		}
		dictionary := p.Func(flat.QName{Module: f.Name.Module, Name: "_inst#" + g.Class.String() + "#" + g.Rest})
		if dictionary == nil {
			continue
		}
		if instances[dictionary] == nil {
			instances[dictionary] = &instance{}
		}
		if in := instances[dictionary]; f.Span == dictionary.Span {
			in.implicit = append(in.implicit, f)
		} else {
			in.written = true
		}
	}
	arities := map[flat.QName]int{}
	for _, in := range instances {
		for _, f := range in.implicit {
			context, _ := typing.Overloaded(f.Type)
			arities[f.Name] = len(context)
			if g, _ := fcy.ParseGenerated(f.Name.Name); !in.written && g.Class.Module == "Prelude" {
				arities[f.Name] += derivedParams[g.Method]
			}
		}
	}
	return arities
}

// withArities gives the module's functions the listed arities. A rule with
// another number of parameters moves to a private function, which the module's
// own calls go to.
func withArities(funcs []*flat.Func, arities map[flat.QName]int) (all []*flat.Func) {
	moved := map[flat.QName]*flat.Func{}
	for _, f := range funcs {
		if arity, ok := arities[f.Name]; ok && arity != len(f.Params) {
			rule := *f
			rule.Name.Name, rule.Public = f.Name.Name+"._#rule", false
			moved[f.Name] = &rule
			params := make([]*flat.Local, arity)
			for i := range params {
				params[i] = flat.NewLocal("")
			}
			f = f.WithBody(flat.CallOf(f.Span, f.Name, flat.Refs(f.Span, params)...))
			f.Params = params
			all = append(all, f, &rule)
		} else {
			all = append(all, f)
		}
	}
	if len(moved) == 0 {
		return all
	}
	for i, f := range all {
		if f.Body != nil {
			all[i] = f.WithBody(fcy.Refit(f.Body, func(c *flat.Call) (flat.QName, int, bool) {
				if rule := moved[c.Name]; rule != nil {
					return rule.Name, len(rule.Params), true
				}
				return c.Name, 0, false
			}))
		}
	}
	return all
}
