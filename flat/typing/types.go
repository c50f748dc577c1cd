package typing

import (
	"maps"
	"slices"

	"github.com/curryspec/curryspec/flat"
)

// Applied returns a type with one more argument, in the form that signatures use.
func Applied(fun, arg flat.Type) flat.Type {
	switch f, ok := fun.(*flat.TCons); {
	case !ok || f.Name == flat.TypeApply:
		return &flat.TCons{Name: flat.TypeApply, Args: []flat.Type{fun, arg}}
	case f.Name == flat.TypeArrow && len(f.Args) == 1:
		return &flat.FuncType{From: f.Args[0], To: arg}
	default:
		return &flat.TCons{Name: f.Name, Args: append(slices.Clip(f.Args), arg)}
	}
}

// Variables returns the free variables of t, in the order of their first occurrence.
func Variables(t flat.Type) (vars []flat.TVar) {
	seen := map[flat.TVar]bool{}
	Substitute(t, func(v flat.TVar) flat.Type {
		if !seen[v] {
			seen[v], vars = true, append(vars, v)
		}
		return v
	})
	return vars
}

// Substitute replaces each free variable of t by its image.
func Substitute(t flat.Type, image func(flat.TVar) flat.Type) flat.Type {
	switch t := t.(type) {
	case flat.TVar:
		return image(t)
	case *flat.FuncType:
		return &flat.FuncType{From: Substitute(t.From, image), To: Substitute(t.To, image)}
	case *flat.Forall:
		return &flat.Forall{Vars: t.Vars, Body: Substitute(t.Body, func(v flat.TVar) flat.Type {
			if slices.ContainsFunc(t.Vars, func(param flat.TypeParam) bool { return param.Var == v }) {
				return v
			}
			return image(v)
		})}
	default:
		c := t.(*flat.TCons)
		var args []flat.Type
		for _, arg := range c.Args {
			args = append(args, Substitute(arg, image))
		}
		if c.Name == flat.TypeApply && len(args) == 2 {
			return Applied(args[0], args[1])
		}
		return &flat.TCons{Name: c.Name, Args: args}
	}
}

// Generalize quantifies the free variables of t, each with the kind that its place in t asks for.
func Generalize(p *flat.Program, t flat.Type) flat.Type {
	kinds := map[flat.TVar]*flat.Kind{}
	var visit func(flat.Type, *flat.Kind)
	visit = func(t flat.Type, kind *flat.Kind) {
		switch t := t.(type) {
		case flat.TVar:
			kinds[t] = kind
		case *flat.FuncType:
			visit(t.From, nil)
			visit(t.To, nil)
		case *flat.TCons:
			decl := p.Type(t.Name)
			for i, arg := range t.Args {
				if t.Name == flat.TypeApply && i == 0 {
					visit(arg, &flat.Kind{To: kind})
				} else if decl != nil && i < len(decl.Params) {
					visit(arg, decl.Params[i].Kind)
				} else {
					visit(arg, nil)
				}
			}
		}
	}
	if visit(t, nil); len(kinds) == 0 {
		return t
	}
	all := &flat.Forall{Body: t}
	for _, v := range slices.Sorted(maps.Keys(kinds)) {
		all.Vars = append(all.Vars, flat.TypeParam{Var: v, Kind: kinds[v]})
	}
	return all
}
