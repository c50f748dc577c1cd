package gotypes

import (
	"go/token"
	"go/types"

	"github.com/curryspec/curryspec/flat"
)

// Publish returns the form of a type in a signature, and makes all that it reaches public.
func (tb *Table) Publish(t flat.Type) (form *Form, refusal *Refusal) {
	refusal = Catch(func() {
		curry := tb.Of(t, nil)
		form = tb.match(curry, tb.goType(curry, nil), site{})
		checkFinite(form)
	})
	return form, refusal
}

// AsBytes returns the form that --bytes gives a String or an [Int], and nil for other types.
func (tb *Table) AsBytes(t *Type) *Form {
	if t.Kind != String && (t.Kind != List || t.Args[0].Kind != Int) {
		return nil
	}
	return tb.match(t, types.NewSlice(types.Universe.Lookup("byte").Type()), site{})
}

// checkFinite refuses a generated struct that holds itself without a pointer between.
func checkFinite(root *Form) {
	inPlace := func(f *Form) []*Form {
		if f.holding == asRecord && !f.Variants[0].pointer {
			return f.Variants[0].Fields
		}
		return nil
	}
	root.Reaches(func(f *Form) bool {
		if f.Type.Kind == Struct && reaches(inPlace(f), inPlace, func(part *Form) bool { return part == f }) {
			refuse(f.Type.Decl.Span, "the type %s has no Go form, as its struct would contain itself", f.Type.Decl.Name.Name)
		}
		return false
	})
}

// goType returns the Go type that a signature gives t. Within a generic type,
// params has what the parameters stand for.
func (tb *Table) goType(t *Type, params map[*Type]types.Type) types.Type {
	var args []types.Type
	for _, arg := range t.Args {
		args = append(args, tb.goType(arg, params))
	}
	switch t.Kind {
	case List:
		return types.NewSlice(args[0])
	case Maybe:
		return types.NewPointer(args[0])
	case Map:
		return types.NewMap(args[0], args[1])
	case Tuple:
		return tupleOf(args...)
	case Param:
		return params[t]
	case Enum, Struct, Sum, Opaque:
		return tb.instantiate(tb.pkg.typeName(t.Decl), args, t)
	default:
		return types.Universe.Lookup(basicNames[t.Kind]).Type()
	}
}

func tupleOf(parts ...types.Type) types.Type {
	var fields []*types.Var
	for i, part := range parts {
		fields = append(fields, types.NewField(token.NoPos, nil, position(i), part, false))
	}
	return types.NewStruct(fields, nil)
}

// instantiate applies the Go type for t, or for one of its constructors, to type arguments.
func (tb *Table) instantiate(name *types.TypeName, args []types.Type, t *Type) types.Type {
	at := site{curry: t.Decl.Span, in: name}
	if n := typeParams(name); n != len(args) {
		tb.mismatch(at, "", "the Go type %s has %d type parameters, and the Curry type %s has %d", name.Name(), n, t.Decl.Name.Name, len(args))
	}
	if len(args) == 0 {
		return name.Type()
	}
	instance, err := types.Instantiate(nil, name.Type(), args, false) // the check of the output judges the constraints
	if err != nil {
		tb.mismatch(at, "", "%v", err)
	}
	return instance
}

// publish marks t as a type that a signature reaches.
func (tb *Table) publish(t *Type) {
	if !t.Public {
		t.Public, tb.Public = true, append(tb.Public, t)
	}
}
