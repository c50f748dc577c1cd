package desugar

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/core"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

// A dictionary is a function from () to a term with the dictionaries of the
// superclasses and then the methods.

// dictConstructor returns the constructor of a class's dictionaries.
func dictConstructor(class *types.Class) *types.Value {
	c := &types.Value{
		Ident: types.Ident{Span: class.Span, Name: class.Dict.Name},
		Role:  types.Constructor, Arity: len(class.Supers) + len(class.Methods),
	}
	c.Data = &types.Con{Constructors: []*types.Value{c}}
	return c
}

func (d *desugarer) class(class *tree.Class) {
	at, params, constructor := class.Span, class.Dict.FlatParams(), dictConstructor(class.Class)
	alt := &flat.Constructor{Span: at, Name: constructor.Name, Public: true}
	d.out.Types = append(d.out.Types, &flat.TypeDecl{
		Span: at, Name: class.Dict.Name, Public: true, Params: params, Constructors: []*flat.Constructor{alt},
	})
	// field adds a field to the dictionary, and the function that selects it.
	field := func(at source.Span, name flat.QName, public bool, t types.Type) {
		dict := types.NewVariable(at, "dict", nil)
		body := &core.Case{
			Span: at, Flex: true,
			Subject: core.Call(at, &core.Var{Span: at, Value: dict}, global(at, types.Unit.Constructors[0])),
			Alts:    []core.Rule{selection(at, constructor, len(alt.Fields), name.Name)},
		}
		alt.Fields = append(alt.Fields, types.Flat(t, params...))
		d.out.Funcs = append(d.out.Funcs, &core.Func{
			Span: at, Name: name, Public: public, Type: types.Func(t, class.Applied().Dict()),
			Arity: 1, Rules: []core.Rule{rule(at, body, core.Binding(dict)...)},
		})
	}
	for i, super := range class.Supers {
		field(at, class.SuperName(i), true, super.Dict())
	}
	for i, method := range class.Methods {
		s := method.Scheme
		field(method.Span, method.Name, d.public(method), types.WithDicts(s.Context[1:], s.Type))
		var f *core.Func
		if b := class.Defaults[i]; b != nil {
			f = d.function(b)
		} else {
			text := fmt.Sprintf("no instance or default method for the class operation %s", method.Name.Name)
			body := d.call(method.Span, "error", &core.Text{Span: method.Span, Value: []rune(text)})
			f = &core.Func{Span: method.Span, Type: types.WithDicts(s.Context, s.Type), Arity: len(s.Context)}
			f.Rules = []core.Rule{rule(method.Span, body, slices.Repeat([]*core.Pattern{{}}, f.Arity)...)}
		}
		f.Name, f.Public = method.DefaultName(), true
		d.out.Funcs = append(d.out.Funcs, f)
	}
}

func (d *desugarer) instance(in *tree.Instance) {
	at, class := in.Span, in.Head.Class
	var fields []core.Expr
	for _, super := range in.Supers {
		fields = append(fields, d.evidence(at, super))
	}
	for _, method := range class.Methods {
		fields = append(fields, core.Call(at, implementation(at, in.Instance, method), core.Refs(at, in.Dicts...)...))
	}
	patterns := append(core.Binding(in.Dicts...), &core.Pattern{Cons: types.Unit.Constructors[0]})
	d.out.Funcs = append(d.out.Funcs, &core.Func{
		Span: at, Name: in.Name(), Public: true, Derived: in.Derived,
		Type: types.WithDicts(in.Context, in.Head.Dict()), Arity: len(patterns),
		Rules: []core.Rule{rule(at, core.Call(at, global(at, dictConstructor(class)), fields...), patterns...)},
	})
	for i, method := range class.Methods {
		var f *core.Func
		if b := in.Methods[i]; b != nil {
			f = d.function(b)
		} else {
			f = d.inherited(in.Instance, method)
		}
		f.Name, f.Public, f.Derived = in.MethodName(method), true, in.Derived
		d.out.Funcs = append(d.out.Funcs, f)
	}
}

// inherited returns the definition of a method that an instance leaves to its class.
func (d *desugarer) inherited(in *types.Instance, method *types.Value) *core.Func {
	at, s := in.Span, in.MethodScheme(method)
	params := make([]*types.Value, len(s.Context)+method.Arity)
	for i := range params {
		params[i] = types.NewVariable(at, "", nil)
	}
	args, own := core.Refs(at, params...), len(in.Context)
	def := &core.Global{Span: at, Name: method.DefaultName(), Arity: len(method.Scheme.Context) + method.Arity}
	body := core.Call(at, core.Call(at, def, core.Call(at, dictionary(at, in), args[:own]...)), args[own:]...)
	if !method.HasDefault {
		var p types.Printer
		p.Scheme(s) // names the variables as the instance does
		text := fmt.Sprintf("the instance %s does not define the method %s", p.Pred(in.Head), method.Name.Name)
		body = d.call(at, "error", &core.Text{Span: at, Value: []rune(text)})
	}
	return &core.Func{
		Span: at, Type: types.WithDicts(s.Context, s.Type), Arity: len(params),
		Rules: []core.Rule{rule(at, body, core.Binding(params...)...)},
	}
}

func dictionary(at source.Span, in *types.Instance) core.Expr {
	return &core.Global{Span: at, Name: in.Name(), Arity: len(in.Context) + 1}
}

func implementation(at source.Span, in *types.Instance, method *types.Value) core.Expr {
	arity := len(in.Context) + len(method.Scheme.Context) - 1 + in.Arities[method.Index]
	return &core.Global{Span: at, Name: in.MethodName(method), Arity: arity}
}

func global(at source.Span, v *types.Value) core.Expr {
	g := &core.Global{Span: at, Name: v.Name, Cons: v.Role == types.Constructor, Arity: v.Arity}
	switch v.Role {
	case types.Method:
		g.Arity = 1
	case types.Function:
		g.Arity += len(v.Scheme.Context)
	}
	return g
}

func (d *desugarer) evidence(at source.Span, e *tree.Evidence) core.Expr {
	switch {
	case e.Param != nil:
		return &core.Var{Span: at, Value: e.Param}
	case e.Instance != nil:
		return core.Call(at, dictionary(at, e.Instance), d.evidences(at, e.Args)...)
	default:
		return core.Call(at, &core.Global{Span: at, Name: e.Class.SuperName(e.Super), Arity: 1}, d.evidence(at, e.Sub))
	}
}

func (d *desugarer) evidences(at source.Span, es []*tree.Evidence) []core.Expr {
	dicts := make([]core.Expr, len(es))
	for i, e := range es {
		dicts[i] = d.evidence(at, e)
	}
	return dicts
}

// use returns a value applied to its dictionaries. A method of a known instance is called directly.
func (d *desugarer) use(at source.Span, v *types.Value, dicts ...*tree.Evidence) core.Expr {
	switch {
	case v.IsLocal():
		return core.Call(at, &core.Var{Span: at, Value: v}, d.evidences(at, dicts)...)
	case v.Role == types.Method && dicts[0].Instance != nil:
		return core.Call(at, implementation(at, dicts[0].Instance, v), d.evidences(at, slices.Concat(dicts[0].Args, dicts[1:]))...)
	default:
		return core.Call(at, global(at, v), d.evidences(at, dicts)...)
	}
}

// call applies a function of the Prelude that takes no dictionary.
func (d *desugarer) call(at source.Span, name string, args ...core.Expr) core.Expr {
	return core.Call(at, d.use(at, d.module.Prelude.Value(name)), args...)
}

// overloaded applies a function of the Prelude that takes one dictionary.
func (d *desugarer) overloaded(at source.Span, name string, dict *tree.Evidence, args ...core.Expr) core.Expr {
	return core.Call(at, d.use(at, d.module.Prelude.Value(name), dict), args...)
}
