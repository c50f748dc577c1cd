package types

import (
	"strconv"
	"strings"

	"github.com/curryspec/curryspec/flat"
)

// This file has the FlatCurry side of types and classes. Dictionaries have the
// names and the layout that the other Curry systems give them.

// Dict returns the type of the evidence for p. That is a function from (), so
// that a method without arguments is computed anew at each use.
func (p Pred) Dict() Type { return Func(Apply(p.Class.Dict, p.Args...), Unit) }

// WithDicts returns the type of a function that takes the evidence for context first.
func WithDicts(context []Pred, t Type) Type {
	dicts := make([]Type, len(context))
	for i, p := range context {
		dicts[i] = p.Dict()
	}
	return Func(t, dicts...)
}

// mangled returns p as it stands in generated names.
func (p Pred) mangled() string {
	var b strings.Builder
	var write func(Type)
	write = func(t Type) {
		head, args := Split(t)
		b.WriteByte('#')
		switch head := head.(type) {
		case Gen:
			b.WriteString(strconv.Itoa(int(head)))
		case *Con:
			if Builtin(Types, head.Name.Name) == nil {
				b.WriteString(head.Name.Module + ".")
			}
			b.WriteString(head.Name.Name)
		}
		for _, arg := range args {
			write(arg)
		}
		b.WriteByte('#')
	}
	b.WriteString(p.Class.Name.String())
	for _, arg := range p.Args {
		write(arg)
	}
	return b.String()
}

// DictName returns the name of a class's dictionary type and constructor.
func DictName(class flat.QName) flat.QName {
	return flat.QName{Module: class.Module, Name: "_Dict#" + class.Name}
}

// Name returns the name of the function that builds the instance's dictionary.
func (in *Instance) Name() flat.QName {
	return flat.QName{Module: in.Module, Name: "_inst#" + in.Head.mangled()}
}

// MethodName returns the name of the instance's definition of a method.
func (in *Instance) MethodName(method *Value) flat.QName {
	return flat.QName{Module: in.Module, Name: "_impl#" + method.Name.Name + "#" + in.Head.mangled()}
}

// DefaultName returns the name of a method's default definition.
func (v *Value) DefaultName() flat.QName {
	return flat.QName{Module: v.Name.Module, Name: "_def#" + v.Name.Name + "#" + v.Class.Name.String()}
}

// SuperName returns the name of the function that selects a superclass's dictionary.
func (c *Class) SuperName(index int) flat.QName {
	return flat.QName{Module: c.Name.Module, Name: "_super#" + c.Name.String() + "#" + c.Supers[index].mangled()}
}

// MethodScheme returns the type of the instance's definition of a method: the
// variables and the context of the instance, then those of the method.
func (in *Instance) MethodScheme(method *Value) *Scheme {
	own := method.Scheme.Vars[len(in.Head.Args):]
	s := &Scheme{Vars: append(in.Vars[:len(in.Vars):len(in.Vars)], own...)}
	args := append(in.Head.Args[:len(in.Head.Args):len(in.Head.Args)], Gens(len(s.Vars))[len(in.Vars):]...)
	s.Context = append(s.Context, in.Context...)
	for _, p := range method.Scheme.Context[1:] {
		s.Context = append(s.Context, p.Subst(args))
	}
	s.Type = Subst(method.Scheme.Type, args)
	return s
}

// FlatParams returns the parameters of a type constructor with their kinds.
func (c *Con) FlatParams() []flat.TypeParam {
	var params []flat.TypeParam
	for kind := c.Kind; len(params) < len(c.Params); kind = kind.To {
		params = append(params, flat.TypeParam{Var: flat.TVar(len(params)), Kind: kind.From})
	}
	return params
}

// Flat returns t as a FlatCurry type. Its first variables are the given
// parameters, and it quantifies all others.
func Flat(t Type, params ...flat.TypeParam) flat.Type {
	f := flattener{vars: params[:len(params):len(params)], numbers: map[Type]flat.TVar{}}
	for i := range params {
		f.numbers[Gen(i)] = flat.TVar(i)
	}
	body := f.convert(t, nil)
	if len(f.vars) == len(params) {
		return body
	}
	return &flat.Forall{Vars: f.vars[len(params):], Body: body}
}

type flattener struct {
	vars    []flat.TypeParam
	numbers map[Type]flat.TVar
}

// convert converts a type of a known kind, and so learns the kinds of its variables.
func (f *flattener) convert(t Type, kind *flat.Kind) flat.Type {
	switch t := Follow(t).(type) {
	case *Con:
		return &flat.TCons{Name: t.Name}
	case *App:
		if from, to, ok := AsFunc(t); ok {
			return &flat.FuncType{From: f.convert(from, nil), To: f.convert(to, nil)}
		}
		own := f.kind(t.Func)
		if own == nil {
			own = &flat.Kind{From: f.kind(t.Arg), To: kind}
		}
		head, arg := f.convert(t.Func, own), f.convert(t.Arg, own.From)
		if c, ok := head.(*flat.TCons); ok && c.Name != flat.TypeApply {
			c.Args = append(c.Args, arg)
			return c
		}
		return &flat.TCons{Name: flat.TypeApply, Args: []flat.Type{head, arg}}
	default:
		number, ok := f.numbers[t]
		if !ok {
			number = flat.TVar(len(f.vars))
			f.numbers[t], f.vars = number, append(f.vars, flat.TypeParam{Var: number, Kind: kind})
		}
		return number
	}
}

// kind returns the kind of t as far as it is known, and otherwise *.
func (f *flattener) kind(t Type) *flat.Kind {
	switch t := Follow(t).(type) {
	case *Con:
		return t.Kind
	case *App:
		if kind := f.kind(t.Func); kind != nil {
			return kind.To
		}
	default:
		if number, ok := f.numbers[t]; ok {
			return f.vars[number].Kind
		}
	}
	return nil
}
