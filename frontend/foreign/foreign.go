// Package foreign lets source text use a module that was read from a .fcy file:
// checked FlatCurry goes in, and the interface that the front end needs comes out.
//
// Classes, instances and constraints are recovered from the dictionaries. The
// format has no field labels, synonyms or functional dependencies, and the real
// front end writes no fixities, so the interface has none either.
//
// It is a part of curryspec's implementation, not an API for other programs.
package foreign

import (
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/typing"
	"github.com/curryspec/curryspec/frontend/types"
)

// Interface returns the interface of m, given those of its direct imports and
// the program of m with all that it imports. An entity that Curry's types cannot
// describe is left out.
func Interface(m *flat.Module, imports []*types.Module, p *flat.Program) *types.Module {
	r := &recovery{
		prog: p, modules: map[string]*types.Module{}, fixities: map[flat.QName]types.Fixity{},
		own: &types.Module{Name: m.Name, Imports: imports, Defined: types.NewNames(), Exported: types.NewNames()},
	}
	r.know(r.own)
	for _, op := range m.Ops {
		r.fixities[op.Name] = types.Fixity{Assoc: op.Assoc, Precedence: op.Precedence}
	}
	for _, t := range m.Types {
		r.declare(t)
	}
	methods := typing.MethodsOf(p)
	for _, t := range m.Types {
		if class := r.own.Class(strings.TrimPrefix(t.Name.Name, typing.DictionaryPrefix)); class != nil && class.Dict.Name == t.Name {
			r.class(class, t.Constructors[0], methods)
		} else if con := r.own.Con(t.Name.Name); con != nil {
			r.constructors(con, t)
		}
	}
	for _, f := range m.Funcs {
		if strings.HasPrefix(f.Name.Name, "_inst#") {
			r.instance(f)
		} else if flat.IsSourceName(f.Name.Name) && r.own.Value(f.Name.Name) == nil {
			r.function(f)
		}
	}
	return r.own
}

type recovery struct {
	prog     *flat.Program
	own      *types.Module
	modules  map[string]*types.Module
	fixities map[flat.QName]types.Fixity
}

func (r *recovery) know(m *types.Module) {
	if r.modules[m.Name] == nil {
		r.modules[m.Name] = m
		for _, imported := range m.Imports {
			r.know(imported)
		}
	}
}

func (r *recovery) define(space types.Space, e types.Entity, public bool) {
	name := e.Identity().Name.Name
	if r.own.Defined[space][name] = e; public {
		r.own.Exported[space][name] = e
	}
}

func (r *recovery) value(id types.Ident, role types.Role, s *types.Scheme, public bool) *types.Value {
	v := &types.Value{Ident: id, Role: role, Scheme: s, Fixity: types.DefaultFixity}
	if fixity, ok := r.fixities[id.Name]; ok {
		v.Fixity = fixity
	}
	r.define(types.Values, v, public)
	return v
}

func (r *recovery) declare(t *flat.TypeDecl) {
	con := &types.Con{
		Ident: types.Ident{Span: t.Span, Name: t.Name}, Params: make([]string, len(t.Params)),
		Newtype: t.Newtype, External: len(t.Constructors) == 0,
	}
	for i := range t.Params {
		con.Kind = &flat.Kind{From: t.Params[len(t.Params)-1-i].Kind, To: con.Kind}
	}
	if name, isClass := strings.CutPrefix(t.Name.Name, typing.DictionaryPrefix); isClass && len(t.Constructors) == 1 {
		r.define(types.Types, &types.Class{Ident: types.Ident{Span: t.Span, Name: flat.QName{Module: t.Name.Module, Name: name}}, Dict: con}, t.Public)
	} else if t.Synonym == nil {
		r.define(types.Types, con, t.Public)
	}
}

func (r *recovery) constructors(con *types.Con, t *flat.TypeDecl) {
	for i, c := range t.Constructors {
		conv := r.converter(t.Params)
		s := &types.Scheme{Vars: con.Params, Type: types.Func(con.Applied(), conv.all(c.Fields)...)}
		if conv.failed || len(conv.gens) > len(t.Params) {
			con.Constructors, con.External = nil, true
			return
		}
		v := r.value(types.Ident{Span: c.Span, Name: c.Name}, types.Constructor, s, c.Public)
		v.Arity, v.Data, v.Index = len(c.Fields), con, i
		con.Constructors = append(con.Constructors, v)
	}
}

func (r *recovery) class(class *types.Class, dictionary *flat.Constructor, methods typing.Methods) {
	params := r.prog.Type(class.Dict.Name).Params
	for i, field := range dictionary.Fields {
		conv := r.converter(params)
		method := r.prog.Func(methods[typing.Field{Dictionary: dictionary.Name, Index: i}])
		if super := typing.ConstraintOf(field); method == nil && super != nil {
			class.Supers = append(class.Supers, conv.pred(super))
		} else if method == nil || len(method.Params) != 1 {
			conv.failed = true
		} else if s := conv.scheme(field); !conv.failed {
			s.Context = append([]types.Pred{class.Applied()}, s.Context...)
			v := r.value(types.Ident{Span: method.Span, Name: method.Name}, types.Method, s, method.Public)
			v.Class, v.Index = class, len(class.Methods)
			if def := r.prog.Func(v.DefaultName()); def != nil {
				v.Arity, v.HasDefault = len(def.Params)-len(s.Context), true
			}
			class.Methods = append(class.Methods, v)
		}
		if conv.failed {
			delete(r.own.Defined[types.Types], class.Name.Name)
			delete(r.own.Exported[types.Types], class.Name.Name)
			return
		}
	}
}

func (r *recovery) function(f *flat.Func) {
	conv := r.converter(nil)
	if s := conv.scheme(f.Type); !conv.failed && len(f.Params) >= len(s.Context) {
		r.value(types.Ident{Span: f.Span, Name: f.Name}, types.Function, s, f.Public).Arity = len(f.Params) - len(s.Context)
	}
}

func (r *recovery) instance(f *flat.Func) {
	context, dictionary := typing.Overloaded(f.Type)
	head := typing.ConstraintOf(dictionary)
	if head == nil {
		return
	}
	conv := r.converter(nil)
	in := &types.Instance{Span: f.Span, Module: r.own.Name, Head: conv.pred(head)}
	for _, c := range context {
		in.Context = append(in.Context, conv.pred(c))
	}
	if in.Vars = make([]string, len(conv.gens)); conv.failed || in.Name() != f.Name || len(f.Params) != len(context)+1 {
		return
	}
	for _, method := range in.Head.Class.Methods {
		impl := r.prog.Func(in.MethodName(method))
		if impl == nil {
			return
		}
		in.Arities = append(in.Arities, len(impl.Params)-len(context)-(len(method.Scheme.Context)-1))
	}
	r.own.Instances = append(r.own.Instances, in)
}
