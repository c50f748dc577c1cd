package gotypes

import (
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
)

func (f *Form) addCase(v Variant) *Case {
	c := &Case{Name: v.Name, form: f}
	f.Variants = append(f.Variants, c)
	return c
}

// matchGenerated fills in the form of a type that gen declares, as [Type.declaration] does it.
func (tb *Table) matchGenerated(f *Form, args []types.Type, at site) {
	t := f.Type
	generic, params := tb.generic(t), map[*Type]types.Type{}
	for i, arg := range args {
		params[generic.Args[i]] = arg
	}
	f.generated, f.holding = true, map[Kind]holding{Enum: asConstant, Struct: asRecord, Sum: asInterface}[t.Kind]
	for i, v := range t.Variants() {
		c := f.addCase(v)
		name := v.GoName
		if t.Kind == Struct {
			name = goName(t.Decl.Name.Name)
			_, c.pointer = pointee(f.held)
		}
		c.syntax = g.Name(name)
		if t.Kind != Enum {
			var syntaxes []dst.Expr
			for _, arg := range args {
				syntaxes = append(syntaxes, tb.typeSyntax(arg, at))
			}
			c.syntax = g.Index(c.syntax, syntaxes...)
		}
		for j, field := range v.Fields {
			held := tb.goType(generic.Variants()[i].Fields[j].Type, params)
			c.Fields = append(c.Fields, tb.match(field.Type, held, site{"the field " + name + "." + field.GoName, v.Span, at.in}))
			c.paths = append(c.paths, path{{name: field.GoName, visible: true}})
		}
	}
}

// candidates returns what is declared under the names that a constructor may have
// in Go, in the package and then in that of the type, and those names.
func (tb *Table) candidates(f *Form, v Variant) (found []types.Object, names []string) {
	names = []string{v.GoName, goName(f.Type.Decl.Name.Name) + v.GoName}
	for _, name := range names {
		if o := tb.pkg.lookup(name); o != nil {
			found = append(found, o)
		}
	}
	named, ok := types.Unalias(f.held).(*types.Named)
	if !ok || named.Obj().Pkg() == nil || !tb.pkg.mayImport(named.Obj().Pkg()) {
		return found, names
	}
	for _, name := range append(slices.Clip(names), named.Obj().Name()+v.GoName) {
		if o := named.Obj().Pkg().Scope().Lookup(name); o != nil && o.Pos().IsValid() && tb.pkg.sees(o) {
			found = append(found, o)
		}
	}
	return found, names
}

// matchConstants finds a constant for each constructor.
func (tb *Table) matchConstants(f *Form, at site) {
	f.holding = asConstant
	var constants []*types.Const
	for _, v := range f.Type.Variants() {
		found, names := tb.candidates(f, v)
		at.curry = v.Span
		k := constantOf(found, f.held)
		if k == nil {
			tb.mismatch(at, fmt.Sprintf("declare a constant %s or %s of that type", names[0], names[1]),
				"the Go type %s has no constant for the constructor %s", at.in.Name(), v.Name.Name)
		}
		if i := slices.IndexFunc(constants, func(other *types.Const) bool { return constant.Compare(other.Val(), token.EQL, k.Val()) }); i >= 0 {
			tb.mismatch(site{curry: v.Span, in: k}, "each constructor needs a value of its own",
				"the constants %s and %s are both %s", constants[i].Name(), k.Name(), k.Val())
		}
		constants = append(constants, k)
		c := f.addCase(v)
		c.syntax, c.value = tb.pkg.name(k), k.Val()
		c.untyped = basicOf(k.Type()).Info()&types.IsUntyped != 0
	}
}

// constantOf returns the first constant of type t or, without one, the first untyped one that fits.
func constantOf(candidates []types.Object, t types.Type) (untyped *types.Const) {
	wanted := constant.Int
	if basicOf(t).Info()&types.IsString != 0 {
		wanted = constant.String
	}
	for _, o := range candidates {
		k, ok := o.(*types.Const)
		switch {
		case !ok || k.Val().Kind() != wanted:
		case types.Identical(k.Type(), t):
			return k
		case untyped == nil && basicOf(k.Type()).Info()&types.IsUntyped != 0:
			untyped = k
		}
	}
	return untyped
}

// matchInterface finds a type for each constructor.
func (tb *Table) matchInterface(f *Form, args []types.Type, at site) {
	f.holding = asInterface
	var taken []types.Type
	for _, v := range f.Type.Variants() {
		at.curry = v.Span
		name, held := tb.implementation(f, v, args, at)
		variant := site{"the type " + name.Name(), v.Span, name}
		if i := slices.IndexFunc(taken, func(other types.Type) bool { return types.Identical(other, held) }); i >= 0 {
			tb.mismatch(variant, "each constructor needs a type of its own",
				"the constructors %s and %s are both the Go type %s", f.Variants[i].Name.Name, v.Name.Name, tb.pkg.text(held))
		}
		taken = append(taken, held)
		tb.matchFields(f.addCase(v), v, held, variant)
	}
}

// implementation returns the declaration for a constructor, and the type that
// implements the interface: the declared one, or else a pointer to it.
func (tb *Table) implementation(f *Form, v Variant, args []types.Type, at site) (*types.TypeName, types.Type) {
	methods := f.held.Underlying().(*types.Interface)
	found, names := tb.candidates(f, v)
	var first *types.TypeName
	var missing *types.Func
	for _, o := range found {
		name, ok := o.(*types.TypeName)
		if !ok || types.IsInterface(name.Type()) {
			continue
		}
		held := name.Type()
		if n := typeParams(name); n > 0 && n != len(args) {
			continue
		} else if n > 0 {
			held = tb.instantiate(name, args, f.Type)
		}
		for _, t := range []types.Type{held, types.NewPointer(held)} {
			if types.Implements(t, methods) {
				return name, t
			}
		}
		if first == nil {
			first = name
			missing, _ = types.MissingMethod(types.NewPointer(held), methods, true)
		}
	}
	if missing != nil {
		tb.mismatch(site{curry: v.Span, in: first}, "give it the method "+missing.Name(),
			"the Go type %s, for the constructor %s, does not implement %s", first.Name(), v.Name.Name, at.in.Name())
	}
	tb.mismatch(at, fmt.Sprintf("declare a type %s or %s that implements it", names[0], names[1]),
		"the Go interface %s has no type for the constructor %s", at.in.Name(), v.Name.Name)
	return nil, nil
}

// matchRecord fills in the form of a tuple, or of the package's type for one constructor.
func (tb *Table) matchRecord(f *Form, at site) {
	v := f.Type.Variants()[0]
	if v.Known() {
		at.curry = v.Span
	}
	f.holding = asRecord
	tb.matchFields(f.addCase(v), v, f.held, at)
}
