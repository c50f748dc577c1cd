package foreign

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/typing"
	"github.com/curryspec/curryspec/frontend/types"
)

// A converter turns the types of one declaration into the front end's.
type converter struct {
	*recovery
	gens map[flat.TVar]types.Gen
	// failed tells that some type has no counterpart, so the results are of no use.
	failed bool
}

func (r *recovery) converter(params []flat.TypeParam) *converter {
	c := &converter{recovery: r, gens: map[flat.TVar]types.Gen{}}
	for _, param := range params {
		c.typ(param.Var)
	}
	c.failed = len(c.gens) != len(params)
	return c
}

// scheme takes the leading dictionary parameters of a signature for its context.
func (c *converter) scheme(t flat.Type) *types.Scheme {
	s := &types.Scheme{}
	for {
		if all, ok := t.(*flat.Forall); ok {
			t = all.Body
		} else if f, ok := t.(*flat.FuncType); ok && typing.ConstraintOf(f.From) != nil {
			s.Context, t = append(s.Context, c.pred(typing.ConstraintOf(f.From))), f.To
		} else {
			break
		}
	}
	s.Type = c.typ(t)
	s.Vars = make([]string, len(c.gens))
	return s
}

func (c *converter) pred(constraint *flat.TCons) (p types.Pred) {
	if m := c.modules[constraint.Name.Module]; m != nil {
		p.Class = m.Class(constraint.Name.Name)
	}
	p.Args = c.all(constraint.Args)
	c.failed = c.failed || p.Class == nil || len(p.Args) != len(p.Class.Dict.Params)
	return p
}

func (c *converter) all(ts []flat.Type) []types.Type {
	converted := make([]types.Type, len(ts))
	for i, t := range ts {
		converted[i] = c.typ(t)
	}
	return converted
}

func (c *converter) typ(t flat.Type) types.Type {
	switch t := t.(type) {
	case flat.TVar:
		if _, ok := c.gens[t]; !ok {
			c.gens[t] = types.Gen(len(c.gens))
		}
		return c.gens[t]
	case *flat.FuncType:
		from := c.typ(t.From)
		return types.Func(c.typ(t.To), from)
	case *flat.TCons:
		if t.Name == flat.TypeApply && len(t.Args) > 0 {
			return types.Apply(c.typ(t.Args[0]), c.all(t.Args[1:])...)
		}
		if decl := c.prog.Type(t.Name); decl != nil && decl.Synonym != nil && len(t.Args) == len(decl.Params) {
			return c.typ(typing.Substitute(decl.Synonym, func(v flat.TVar) flat.Type {
				return t.Args[slices.IndexFunc(decl.Params, func(param flat.TypeParam) bool { return param.Var == v })]
			}))
		}
		if con := c.con(t.Name); con != nil {
			return types.Apply(con, c.all(t.Args)...)
		}
	}
	c.failed = true
	return types.Unit
}

func (c *converter) con(name flat.QName) *types.Con {
	if con, ok := types.Builtin(types.Types, name.Name).(*types.Con); ok && con.Name == name {
		return con
	}
	if m := c.modules[name.Module]; m != nil {
		return m.Con(name.Name)
	}
	return nil
}
