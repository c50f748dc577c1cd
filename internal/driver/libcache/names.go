package libcache

import (
	"maps"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/types"
)

func (c *coder) names(m *types.Module) {
	c.string(&m.Name)
	list(c, &m.Imports, func(c *coder, p **types.Module) {
		var name string
		if !c.reading {
			name = (*p).Name
		}
		if c.string(&name); c.reading {
			*p = c.imported(name)
		}
	})
	for _, table := range []*types.Names{&m.Defined, &m.Exported} {
		set(c, table, types.NewNames())
		for _, entities := range table {
			keys := slices.Sorted(maps.Keys(entities))
			list(c, &keys, (*coder).string)
			for _, key := range keys {
				e := entities[key]
				if c.entity(&e); c.reading {
					entities[key] = e
				}
			}
		}
	}
	list(c, &m.Instances, func(c *coder, p **types.Instance) {
		in := node(c, p)
		c.span(&in.Span)
		c.string(&in.Module)
		list(c, &in.Vars, (*coder).string)
		list(c, &in.Context, (*coder).pred)
		c.pred(&in.Head)
		list(c, &in.Arities, integer)
	})
}

func (c *coder) entity(p *types.Entity) {
	v, isValue := (*p).(*types.Value)
	con, isCon := (*p).(*types.Con)
	class, _ := (*p).(*types.Class)
	switch {
	case c.choice(isValue):
		c.value(&v)
		set[types.Entity](c, p, v)
	case c.choice(isCon):
		c.con(&con)
		set[types.Entity](c, p, con)
	default:
		c.class(&class)
		set[types.Entity](c, p, class)
	}
}

// own codes a pointer to an entity. It returns the entity if its fields are to
// follow; one that is built in, or of another module, is coded by its name.
func own[T any, P interface {
	*T
	types.Entity
}](c *coder, p *P, space types.Space) P {
	if seen(c, p) || !c.choice(*p != nil) {
		return nil
	}
	var name flat.QName
	if !c.reading {
		name = (*p).Identity().Name
	}
	c.name(&name)
	builtin := types.Builtin(space, name.Name)
	isOwn := builtin == nil && name.Module == c.module
	switch {
	case !c.reading:
	case isOwn:
		*p = new(T)
		(*p).Identity().Name = name
	case builtin != nil:
		*p = builtin.(P)
	default:
		*p = c.imported(name.Module).Defined[space][name.Name].(P)
	}
	if c.remember(*p); !isOwn {
		return nil
	}
	c.span(&(*p).Identity().Span)
	return *p
}

func (c *coder) value(p **types.Value) {
	v := own(c, p, types.Values)
	if v == nil {
		return
	}
	integer(c, &v.Role)
	s := node(c, &v.Scheme)
	list(c, &s.Vars, (*coder).string)
	list(c, &s.Context, (*coder).pred)
	c.typ(&s.Type)
	c.span(&v.Signature)
	integer(c, &v.Arity)
	integer(c, &v.Fixity.Assoc)
	integer(c, &v.Fixity.Precedence)
	c.con(&v.Data)
	c.class(&v.Class)
	integer(c, &v.Index)
	list(c, &v.Labels, (*coder).value)
	c.bool(&v.Infix)
	c.bool(&v.HasDefault)
}

func (c *coder) con(p **types.Con) {
	con := own(c, p, types.Types)
	if con == nil {
		return
	}
	c.kind(&con.Kind)
	list(c, &con.Params, (*coder).string)
	if c.choice(con.Synonym != nil) {
		c.typ(&con.Synonym)
	}
	list(c, &con.Constructors, (*coder).value)
	list(c, &con.Labels, (*coder).value)
	c.bool(&con.Newtype)
	c.bool(&con.External)
}

func (c *coder) class(p **types.Class) {
	class := own(c, p, types.Types)
	if class == nil {
		return
	}
	c.con(&class.Dict)
	list(c, &class.Supers, (*coder).pred)
	list(c, &class.Methods, (*coder).value)
	list(c, &class.Dependencies, func(c *coder, d *types.Dependency) {
		list(c, &d.From, integer)
		list(c, &d.To, integer)
	})
}

func (c *coder) pred(p *types.Pred) {
	c.class(&p.Class)
	list(c, &p.Args, (*coder).typ)
}

func (c *coder) typ(p *types.Type) {
	_, isApp := (*p).(*types.App)
	con, isCon := (*p).(*types.Con)
	switch {
	case c.choice(isApp):
		app := variant[types.App](c, p)
		c.typ(&app.Func)
		c.typ(&app.Arg)
	case c.choice(isCon):
		c.con(&con)
		set[types.Type](c, p, con)
	case c.reading:
		*p = types.Gen(c.number(0))
	default:
		c.number(int((*p).(types.Gen)))
	}
}
