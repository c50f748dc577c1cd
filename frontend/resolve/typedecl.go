package resolve

import (
	"slices"

	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
)

// typeDecls resolves the declarations of types, and those of classes without their defaults.
func (r *resolver) typeDecls(m *syntax.Module) {
	// All names come first, so that the declarations may mention each other in any order.
	var bodies []func()
	for _, d := range m.Decls {
		switch d := d.(type) {
		case *syntax.Data:
			c := r.newCon(d.Name, d.Params, star())
			c.Newtype, c.External = d.Newtype, d.External
			r.enter(types.Types, c)
			r.module.Types = append(r.module.Types, c)
			bodies = append(bodies, func() { r.data(c, d, !m.Extensions.Has("NoDataDeriving")) })
		case *syntax.Synonym:
			c := r.newCon(d.Name, d.Params, new(kind))
			r.enter(types.Types, c)
			r.synonyms[c] = d
			bodies = append(bodies, func() { r.expandSynonym(c, d.Name) })
		case *syntax.Class:
			c := &types.Class{Ident: r.ident(d.Name), Dict: r.newCon(d.Name, d.Params, star())}
			c.Dict.Name = types.DictName(c.Name)
			r.enter(types.Types, c)
			r.module.Classes = append(r.module.Classes, &tree.Class{Class: c})
			bodies = append(bodies, func() { r.classHead(c, d) })
		}
	}
	for _, body := range bodies {
		body()
	}
	for c, k := range r.kinds {
		c.Kind = k.flat()
	}
	clear(r.kinds)
	r.checkSuperclasses()
	r.defaults(m.Decls)
}

func (r *resolver) newCon(name *syntax.Name, params []*syntax.Name, result *kind) *types.Con {
	c := &types.Con{Ident: r.ident(name)}
	for _, param := range params {
		if i := slices.Index(c.Params, param.Text); i >= 0 && param.Text != "_" {
			r.definedTwice(param.Span, param.Text, params[i].Span)
		}
		c.Params, result = append(c.Params, param.Text), &kind{from: new(kind), to: result}
	}
	r.kinds[c] = result
	return c
}

func (r *resolver) data(c *types.Con, d *syntax.Data, deriveData bool) {
	vars := r.paramsOf(c, c.Name.Name)
	for i, alt := range d.Constructors {
		v := r.newValue(alt.Name, types.Constructor)
		v.Data, v.Index, v.Arity, v.Infix = c, i, len(alt.Fields), alt.Infix
		fields := make([]types.Type, len(alt.Fields))
		for j, field := range alt.Fields {
			fields[j] = r.typ(field, star(), vars)
		}
		for j, name := range alt.Labels {
			v.Labels = append(v.Labels, r.label(v, name, fields[j]))
		}
		v.Scheme = &types.Scheme{Vars: c.Params, Type: types.Func(c.Applied(), fields...)}
		c.Constructors = append(c.Constructors, v)
	}
	data := r.module.Prelude.Class("Data")
	for _, name := range d.Deriving {
		if class := r.class(name); class != nil {
			r.module.Derivations = append(r.module.Derivations, tree.Derivation{Span: name.Span, Type: c, Class: class})
		}
	}
	if deriveData && !d.External && data != nil {
		r.module.Derivations = append(r.module.Derivations, tree.Derivation{Span: c.Span, Type: c, Class: data, Implicit: true})
	}
}

// label returns the label of a field. The constructors of one type may share it.
func (r *resolver) label(constructor *types.Value, name *syntax.Name, field types.Type) *types.Value {
	c := constructor.Data
	selector := types.Func(field, c.Applied())
	label := r.module.Value(name.Text)
	if label == nil || label.Role != types.Label || label.Data != c || slices.Contains(constructor.Labels, label) {
		label = r.newValue(name, types.Label)
		label.Data, label.Arity, label.Scheme = c, 1, &types.Scheme{Vars: c.Params, Type: selector}
		c.Labels = append(c.Labels, label)
	} else if !types.Equal(label.Scheme.Type, selector) {
		r.diags.Errorf(name.Span, "the field %s must have the same type in all constructors of %s", name, c.Name.Name).
			Notef(label.Span, "it has another type here")
	}
	return label
}

// defaults finds the types that an ambiguous number may have.
func (r *resolver) defaults(decls []syntax.Decl) {
	var first *syntax.Default
	for _, d := range decls {
		d, ok := d.(*syntax.Default)
		if !ok {
			continue
		}
		if first != nil {
			r.diags.Errorf(d.Span, "a module has at most one default declaration").Notef(first.Span, "here is the first")
		}
		first, r.module.Defaults = d, []types.Type{}
		for _, t := range d.Types {
			r.module.Defaults = append(r.module.Defaults, r.typ(t, star(), &typeVars{owner: "a default declaration"}))
		}
	}
	r.scope.defaults = r.module.Defaults
}
