package proptest

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/typing"
)

// A generator is the constant that enumerates one type without variables.
type generator struct {
	typ flat.Type
	fn  *flat.Func
	// forms are the ways to build a value, and usable tells that one of them ends.
	forms  []form
	usable bool
	// obstacle says why the type has no forms, or is "".
	obstacle string
}

// A form builds values from those of its parts.
type form struct {
	parts []*generator
	build func(parts []flat.Expr) flat.Expr
}

// maxTypeText ends the series of ever larger types that a nested data type leads to.
const maxTypeText = 400

// values returns the enumeration of an argument's type.
func (b *builder) values(t flat.Type) flat.Expr {
	g := b.generator(t)
	b.arguments = append(b.arguments, g)
	return g.call()
}

func (g *generator) call() flat.Expr { return flat.CallOf(nowhere, g.fn.Name) }

func key(t flat.Type) string {
	name, args := typing.Split(t)
	text := "(" + name.String()
	for _, arg := range args {
		text += key(arg)
	}
	return text + ")"
}

func (b *builder) generator(t flat.Type) *generator {
	k := key(t)
	if b.generators[k] == nil {
		b.define(nil, nil)
		b.generators[k] = &generator{typ: t, fn: b.funcs[len(b.funcs)-1]}
		b.pending = append(b.pending, b.generators[k])
	}
	return b.generators[k]
}

// maxGenerators does the same for a nested type that branches.
const maxGenerators = 2000

// finish gives each generator its body. It leaves out the constructors that have
// no finite value, whose enumeration would never yield one.
func (b *builder) finish() error {
	for i := 0; i < len(b.pending); i++ {
		if g := b.pending[i]; i < maxGenerators && (i < len(b.arguments) || len(key(g.typ)) < maxTypeText) {
			g.forms, g.obstacle = b.forms(g.typ)
		}
	}
	ends := func(f form) bool { return !slices.ContainsFunc(f.parts, func(g *generator) bool { return !g.usable }) }
	for changed := true; changed; {
		changed = false
		for _, g := range slices.Backward(b.pending) {
			if !g.usable && slices.ContainsFunc(g.forms, ends) {
				g.usable, changed = true, true
			}
		}
	}
	for _, g := range b.pending {
		if g.obstacle != "" {
			return fmt.Errorf("cannot generate values of type %s: %s", flat.FormatType(g.typ), g.obstacle)
		}
		list := flat.ConsOf(nowhere, flat.Nil)
		for _, f := range slices.Backward(g.forms) {
			if ends(f) {
				parts := make([]flat.Expr, len(f.parts))
				for i, part := range f.parts {
					parts[i] = part.call()
				}
				list = flat.ConsOf(nowhere, flat.Cons, f.build(parts), list)
			}
		}
		g.fn.Body = b.library("alternatives", list)
	}
	for _, g := range b.arguments {
		if !g.usable {
			return fmt.Errorf("cannot generate values of type %s: it has no finite ones", flat.FormatType(g.typ))
		}
	}
	return nil
}

var scalars = map[flat.QName]string{
	flat.Prelude("Int"): "ints", flat.Prelude("Float"): "floats", flat.Prelude("Char"): "chars",
}

func (b *builder) forms(t flat.Type) (forms []form, obstacle string) {
	name, args := typing.Split(t)
	if own, ok := b.usersForm(name, args); ok {
		return []form{own}, ""
	}
	if scalar, ok := scalars[name]; ok {
		return []form{{build: func([]flat.Expr) flat.Expr { return b.library(scalar) }}}, ""
	}
	decl := b.prog.Type(name)
	if decl == nil || len(decl.Constructors) == 0 || len(args) != len(decl.Params) {
		return nil, "it has no constructors"
	}
	for _, c := range decl.Constructors {
		if !c.Public && name.Module != b.home {
			return nil, "its constructors are hidden; define gen" + name.Name + " :: " + flat.FormatType(generatorType(decl))
		}
		f := form{build: func(fields []flat.Expr) flat.Expr { return b.construction(c, fields) }}
		for _, field := range c.Fields {
			f.parts = append(f.parts, b.generator(typing.Substitute(field, func(v flat.TVar) flat.Type {
				return args[slices.IndexFunc(decl.Params, func(param flat.TypeParam) bool { return param.Var == v })]
			})))
		}
		forms = append(forms, f)
	}
	return forms, ""
}

// construction enumerates a constructor's values, which are one larger than their fields together.
func (b *builder) construction(c *flat.Constructor, fields []flat.Expr) flat.Expr {
	values := b.library("only", &flat.Call{Name: c.Name, Cons: true, Missing: len(fields)})
	for _, field := range fields {
		values = b.library("field", values, field)
	}
	if len(fields) == 0 || c.Name.IsTuple() {
		return values
	}
	return b.library("larger", values)
}

var searchTree = flat.QName{Module: "Control.Search.SearchTree", Name: "SearchTree"}

func generatorType(decl *flat.TypeDecl) flat.Type {
	tree := func(t flat.Type) flat.Type { return &flat.TCons{Name: searchTree, Args: []flat.Type{t}} }
	whole := &flat.TCons{Name: decl.Name}
	t := tree(whole)
	for i := range decl.Params {
		whole.Args = append(whole.Args, flat.TVar(i))
		t = &flat.FuncType{From: tree(flat.TVar(len(decl.Params) - 1 - i)), To: t}
	}
	return t
}

// usersForm finds the module's own generator for a type T: genT takes a search
// tree for each parameter of T, and returns one.
func (b *builder) usersForm(name flat.QName, args []flat.Type) (form, bool) {
	gen := b.prog.Func(flat.QName{Module: b.home, Name: "gen" + name.Name})
	if gen == nil {
		return form{}, false
	}
	context, t := typing.Overloaded(gen.Type)
	params, result := arrows(t)
	tree, inner := typing.Split(result)
	if tree != searchTree || len(params) != len(args) {
		return form{}, false
	}
	generated, vars := typing.Split(inner[0])
	if generated != name {
		return form{}, false
	}
	for i, v := range vars {
		if _, isVariable := v.(flat.TVar); !isVariable || !slices.Equal(typing.Variables(params[i]), typing.Variables(v)) {
			return form{}, false
		}
	}
	var dictionaries []flat.Expr
	for _, c := range context {
		d := b.dictionary(typing.Substitute(c, func(v flat.TVar) flat.Type {
			if at := slices.Index(vars, flat.Type(v)); at >= 0 {
				return args[at]
			}
			return v
		}).(*flat.TCons), 0)
		if d == nil {
			return form{}, false
		}
		dictionaries = append(dictionaries, d)
	}
	f := form{build: func(parts []flat.Expr) flat.Expr {
		all := slices.Clone(dictionaries)
		for _, part := range parts {
			all = append(all, b.library("toTree", part))
		}
		return b.library("fromTree", b.call(gen.Name, all...))
	}}
	for _, arg := range args {
		f.parts = append(f.parts, b.generator(arg))
	}
	return f, true
}
