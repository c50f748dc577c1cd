package gotypes

import (
	"fmt"
	"go/types"
	"slices"

	"github.com/dave/dst"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// A site is a place where a Curry type meets a Go type, for messages.
type site struct {
	// what names it in Go's terms, as in "the field Item.Quantity".
	what  string
	curry source.Span
	in    types.Object
}

func (tb *Table) mismatch(at site, hint, format string, args ...any) {
	refusal := &Refusal{Span: at.curry, Cause: fmt.Sprintf(format, args...), Hint: hint}
	if at.in != nil && at.in.Pos().IsValid() {
		refusal.Go = tb.pkg.Place(at.in)
	}
	panic(refusal)
}

// misfit refuses a Go type for t, and says what would fit.
func (tb *Table) misfit(t *Type, held types.Type, at site) {
	if isInvalid(held) {
		tb.mismatch(at, "see what go vet says of it; to read a type of another package, gen needs the go command on the PATH",
			"%s has a type that is undefined or cannot be read", at.what)
	}
	var fits string
	switch t.Kind {
	case Int:
		fits = "an integer type"
	case Float:
		fits = "a floating-point type"
	case Char:
		fits = "rune, or another integer type"
	case Bool:
		fits = "a Boolean type"
	case String:
		fits = "a string type, or []byte"
	case List:
		fits = "a slice"
	case Maybe:
		fits = "a pointer"
	case Map:
		fits = "a map"
	case Tuple:
		fits = fmt.Sprintf("a struct with %d fields", len(t.Args))
	default:
		fits = "the package's type " + goName(t.Decl.Name.Name)
		if t.Kind == Struct {
			fits += ", or a pointer to it"
		}
		if tb.pkg.ownType(t.Decl) == nil {
			target, _ := pointee(held)
			fits = fmt.Sprintf("the generated type %s; to use another, declare: type %[1]s = %s", goName(t.Decl.Name.Name), tb.pkg.text(target))
		}
	}
	curry := flat.FormatType(t.Flat())
	tb.mismatch(at, curry+" needs "+fits, "%s has the Go type %s, which does not fit the Curry type %s", at.what, tb.pkg.text(held), curry)
}

func isInvalid(t types.Type) bool { return t.Underlying() == types.Typ[types.Invalid] }

// pointee returns what t points to, or t itself if it is no pointer.
func pointee(t types.Type) (target types.Type, isPointer bool) {
	if p, ok := t.Underlying().(*types.Pointer); ok {
		return p.Elem(), true
	}
	return t, false
}

// basicOf returns the basic type beneath t, which is the invalid one if there is none.
func basicOf(t types.Type) *types.Basic {
	if basic, ok := t.Underlying().(*types.Basic); ok {
		return basic
	}
	return types.Typ[types.Invalid]
}

// match returns the form in which a Go type holds t, or refuses.
func (tb *Table) match(t *Type, held types.Type, at site) *Form {
	slice, isSlice := held.Underlying().(*types.Slice)
	isBytes := isSlice && types.Identical(slice.Elem(), types.Typ[types.Byte])
	switch {
	case t.Kind == String && isSlice && basicOf(slice.Elem()).Kind() == types.Rune:
		t = tb.intern(List, nil, tb.Basic(Char))
	case t.Kind == List && t.Args[0].Kind == Char && (!isSlice || isBytes):
		t = tb.Basic(String)
	}
	if i := slices.IndexFunc(tb.forms[t], func(f *Form) bool { return types.Identical(f.held, held) }); i >= 0 {
		return tb.forms[t][i]
	}
	tb.publish(t)
	f := &Form{Type: t, held: held}
	tb.forms[t] = append(tb.forms[t], f)

	require := func(fits bool) {
		if !fits {
			tb.misfit(t, held, at)
		}
	}
	part := func(what string, t *Type, held types.Type) *Form {
		return tb.match(t, held, site{what + " of " + at.what, at.curry, at.in})
	}
	switch info := basicOf(held).Info(); t.Kind {
	case Int, Char:
		require(info&types.IsInteger != 0)
	case Float:
		require(info&types.IsFloat != 0)
	case Bool:
		require(info&types.IsBoolean != 0)
	case String:
		require(info&types.IsString != 0 || isBytes)
		f.Bytes = isBytes
	case List:
		require(isSlice)
		f.Elem = part("an element", t.Args[0], slice.Elem())
	case Maybe:
		target, isPointer := pointee(held)
		require(isPointer)
		f.Elem = part("the target", t.Args[0], target)
	case Map:
		m, isMap := held.Underlying().(*types.Map)
		require(isMap)
		f.Key, f.Value = part("a key", t.Args[0], m.Key()), part("a value", t.Args[1], m.Elem())
	case Tuple:
		_, isStruct := held.Underlying().(*types.Struct)
		require(isStruct)
		tb.matchRecord(f, at)
	default:
		tb.matchDeclared(f, at)
	}
	if f.syntax == nil {
		f.syntax = tb.typeSyntax(held, at)
	}
	return f
}

// matchDeclared fills in the form of a type that has a name in Curry, and so one Go type.
func (tb *Table) matchDeclared(f *Form, at site) {
	t, name := f.Type, tb.pkg.typeName(f.Type.Decl)
	declared := site{"the type " + name.Name(), t.Decl.Span, name}
	if isInvalid(name.Type()) {
		tb.misfit(t, name.Type(), declared)
	}
	// args returns the type arguments with which held is that type.
	args := func(held types.Type) ([]types.Type, bool) {
		for _, candidate := range []types.Type{held, types.Unalias(held)} {
			if args := typeArgs(candidate); len(t.Args) > 0 && len(args) == len(t.Args) && types.Identical(tb.instantiate(name, args, t), held) {
				return args, true
			}
		}
		return nil, len(t.Args) == 0 && types.Identical(tb.instantiate(name, nil, t), held)
	}
	goArgs, ok := args(f.held)
	pointer := false
	if target, isPointer := pointee(f.held); !ok && isPointer && t.Kind == Struct {
		goArgs, ok = args(target)
		pointer = true
	}
	if !ok {
		tb.misfit(t, f.held, at)
	}
	for i, arg := range goArgs { // one that no field uses must be declared too
		tb.match(t.Args[i], arg, site{"a type argument of " + at.what, at.curry, at.in})
	}
	// The package's name for the type needs no import, and may be the only one that it can use.
	if named := tb.instantiate(name, goArgs, t); !pointer {
		f.held = named
	} else if _, unnamed := f.held.(*types.Pointer); unnamed {
		f.held = types.NewPointer(named)
	}
	if tb.pkg.ownType(t.Decl) == nil {
		checkNames(t)
	}
	f.syntax = tb.typeSyntax(f.held, at)
	switch {
	case tb.pkg.ownType(t.Decl) == nil:
		tb.matchGenerated(f, goArgs, at)
	case t.Kind == Opaque:
	case types.IsInterface(f.held):
		tb.matchInterface(f, goArgs, declared)
	case !slices.ContainsFunc(t.Decl.Constructors, hasFields) && basicOf(f.held).Info()&(types.IsInteger|types.IsString) != 0:
		tb.matchConstants(f, declared)
	case len(t.Decl.Constructors) == 1:
		tb.matchRecord(f, declared)
	default:
		fits := "an interface, and a type for each constructor that implements it"
		if t.Kind == Enum {
			fits = "an integer or string type, with a constant for each constructor"
		}
		tb.mismatch(declared, t.Decl.Name.Name+" needs "+fits,
			"the Go type %s is %s, which does not fit the Curry type %s", name.Name(), tb.pkg.text(f.held.Underlying()), t.Decl.Name.Name)
	}
}

func hasFields(c *flat.Constructor) bool { return len(c.Fields) > 0 }

// typeSyntax returns the Go for a type that generated code has to name.
func (tb *Table) typeSyntax(held types.Type, at site) dst.Expr {
	for _, candidate := range []types.Type{held, types.Unalias(held)} {
		if syntax := tb.pkg.syntax(candidate); syntax != nil {
			return syntax
		}
	}
	tb.mismatch(at, "export the type, or leave it out of the Curry type",
		"%s has the Go type %s, which this package cannot name", at.what, tb.pkg.text(held))
	return nil
}
