// Package gotypes joins Curry's types to Go's. The types of signatures and the Go
// package go in. Out come a [Form] for each, which says how Go holds its values,
// and the declarations that the package lacks, by the tables in docs/go-types.md.
//
//	types.go    the instances of Curry types
//	publish.go  the Go type that a signature gives each
//	match.go    whether a Go type fits a Curry type, and how (with fields.go, variants.go)
//	form.go     the Go expressions that test, read and build values (with scalar.go)
//	declare.go  the declarations of generated types
//	foreign.go  the package's functions, as external ones
//	link.go     the FlatCurry that joins the program to those, and to Go's maps (with maps.go, usage.go)
//
// A type that a signature reaches is public, and its form is a contract. Plain
// Go has other values too, and chooses itself how to hold those.
//
// It is a part of curryspec's implementation, not an API for other programs.
package gotypes

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/dave/dst"

	"github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/typing"
	"github.com/curryspec/curryspec/source"
)

// A Kind is a class of Curry types.
type Kind uint8

// The kinds.
const (
	Int Kind = iota
	Float
	Char
	Bool
	String
	List
	Maybe
	Tuple
	Enum   // constructors without arguments only
	Struct // one constructor
	Sum    // several constructors
	Opaque // external data, which Curry only passes on
	Map    // of Data.Map or Data.Set, until [Table.Link] has replaced it
	Param  // a parameter, within the declaration of a generic type
)

// A Type is an instance of a Curry type. Equal types of one [Table] are the same pointer.
type Type struct {
	Kind Kind
	Args []*Type
	// Decl is nil for a scalar, a list and a tuple.
	Decl *flat.TypeDecl
	// Public says that a signature reaches the type.
	Public bool

	table     *Table
	id, depth int
	param     string
	variants  []Variant
}

// A Variant is a constructor at one instance of its type.
type Variant struct {
	*flat.Constructor
	GoName string
	Fields []Field
}

// A Field is an argument of a constructor.
type Field struct {
	GoName string
	Type   *Type
}

// A Table holds the types of one generated file.
type Table struct {
	// Public has the types that signatures reach, in the order in which they were met.
	Public []*Type

	prog  *flat.Program
	types map[string]*Type

	pkg     *goPackage
	forms   map[*Type][]*Form
	foreign []*Foreign
	// linked is set once maps have been replaced, and declarations fixed.
	linked       bool
	declarations []Declaration
	helpers      []dst.Decl
}

// NewTable returns a table for the types that p declares.
func NewTable(p *flat.Program) *Table {
	return &Table{
		prog: p, types: map[string]*Type{},
		pkg: newGoPackage(Package{Types: types.NewPackage("", "")}), forms: map[*Type][]*Form{},
	}
}

// A Refusal says why a type has no Go form.
type Refusal struct {
	// Span is the declaration at fault, if one is.
	source.Span
	Cause string
	// Go is the place in the Go package that does not fit, if there is one.
	Go   source.Span
	Hint string
}

func (r *Refusal) Error() string { return r.Cause }

func refuse(at source.Span, format string, args ...any) {
	panic(&Refusal{Span: at, Cause: fmt.Sprintf(format, args...)})
}

// Catch runs f, and returns the refusal of any type that it meets.
func Catch(f func()) (refusal *Refusal) {
	defer func() {
		if r := recover(); r != nil {
			var ok bool
			if refusal, ok = r.(*Refusal); !ok {
				panic(r)
			}
		}
	}()
	f()
	return nil
}

// maxDepth bounds the nesting of a type. One whose parameter grows as it recurs passes any bound.
const maxDepth = 64

func (tb *Table) intern(kind Kind, decl *flat.TypeDecl, args ...*Type) *Type {
	key, depth := fmt.Sprint(kind), 0
	if decl != nil {
		key += " " + decl.Name.String()
	}
	for _, arg := range args {
		key, depth = fmt.Sprint(key, " ", arg.id), max(depth, arg.depth+1)
	}
	if tb.types[key] == nil {
		tb.types[key] = &Type{Kind: kind, Decl: decl, Args: args, table: tb, id: len(tb.types), depth: depth}
	}
	return tb.types[key]
}

// Basic returns the type of a kind that has no arguments; for Tuple it is the unit type.
func (tb *Table) Basic(kind Kind) *Type { return tb.intern(kind, nil) }

var scalars = map[flat.QName]Kind{
	flat.Prelude("Int"): Int, flat.Prelude("Float"): Float, flat.Prelude("Char"): Char, flat.Prelude("Bool"): Bool,
}

// Of returns the form of a type whose variables stand for what variable says.
// It must run under [Catch].
func (tb *Table) Of(t flat.Type, variable func(flat.TVar) *Type) *Type {
	return resolver{table: tb, variable: variable}.resolve(t)
}

type resolver struct {
	table    *Table
	variable func(flat.TVar) *Type
	// generic is set within a generic Go type, where []T stays a slice even if T is rune.
	generic bool
	// within is the constructor whose field is resolved, or nil.
	within *flat.Constructor
}

func (r resolver) refuse(format string, args ...any) {
	if r.within == nil {
		refuse(source.Span{}, format, args...)
	}
	refuse(r.within.Span, "in the constructor %s, %s", r.within.Name.Name, fmt.Sprintf(format, args...))
}

func (r resolver) resolve(t flat.Type) *Type {
	switch t := t.(type) {
	case flat.TVar:
		if r.variable == nil {
			r.refuse("the type variable %s has no Go form", t)
		}
		return r.variable(t)
	case *flat.Forall:
		r.refuse("the polymorphic type %s has no Go form", flat.FormatType(t))
	case *flat.FuncType:
		r.refuse("the function type %s has no Go form", flat.FormatType(t))
	}
	return r.applied(t.(*flat.TCons))
}

func (r resolver) applied(t *flat.TCons) *Type {
	tb, decl := r.table, r.table.prog.Type(t.Name)
	if kind, ok := scalars[t.Name]; ok {
		return tb.Basic(kind)
	}
	builtin := t.Name == flat.Nil || t.Name == flat.Unit || t.Name.IsTuple()
	switch {
	case t.Name == flat.Prelude("IO"):
		r.refuse("the IO action %s has no Go form", flat.FormatType(t))
	case t.Name == flat.TypeApply || decl != nil && len(decl.Params) != len(t.Args):
		r.refuse("the type %s has no Go form, as Go has no parameters for type constructors", flat.FormatType(t))
	case builtin || decl != nil && (len(decl.Constructors) > 0 || decl.Name.Module == foreignModule):
	case decl == nil || !decl.InUserCode():
		r.refuse("the type %s has no Go form, as it has no constructors", t.Name.Name)
	case tb.pkg.ownType(decl) == nil:
		r.refuse("the type %s has no Go form, as it has no constructors and the Go package declares no %s", t.Name.Name, goName(t.Name.Name))
	}
	if decl != nil && isSet(decl) {
		return r.resolve(typing.Substitute(decl.Constructors[0].Fields[0], func(v flat.TVar) flat.Type {
			return t.Args[paramIndex(decl, v)]
		}))
	}
	args := make([]*Type, len(t.Args))
	for i, arg := range t.Args {
		if args[i] = r.resolve(arg); args[i].depth > maxDepth {
			r.refuse("the type %s has no Go form, as its arguments are nested without end", t.Name.Name)
		}
	}
	switch {
	case t.Name == flat.Nil:
		if _, isParam := t.Args[0].(flat.TVar); args[0].Kind == Char && (!isParam || !r.generic) {
			return tb.Basic(String)
		}
		return tb.intern(List, nil, args...)
	case builtin:
		return tb.intern(Tuple, nil, args...)
	case t.Name == mapName && !tb.linked:
		return tb.intern(Map, decl, args...)
	default:
		return tb.intern(kindOf(decl), decl, args...)
	}
}

func paramIndex(decl *flat.TypeDecl, v flat.TVar) int {
	return slices.IndexFunc(decl.Params, func(p flat.TypeParam) bool { return p.Var == v })
}

func kindOf(decl *flat.TypeDecl) Kind {
	constructors := decl.Constructors
	withFields := slices.ContainsFunc(constructors, hasFields)
	switch {
	case decl.Name == flat.Prelude("Maybe"):
		return Maybe
	case len(constructors) == 0:
		return Opaque
	case len(constructors) == 1 && (withFields || goName(constructors[0].Name.Name) == goName(decl.Name.Name)):
		return Struct // a constant could not have the name of its type
	case withFields:
		return Sum
	default:
		return Enum
	}
}

func goName(name string) string { return gosyntax.Capitalize(name) }

func position(i int) string { return fmt.Sprint("V", i+1) }

// Variants returns the constructors of a tuple or a declared type. For one that
// is not public, it must run under [Catch].
func (t *Type) Variants() []Variant {
	switch {
	case t.variants != nil:
	case t.Kind == Tuple:
		v := Variant{Constructor: &flat.Constructor{Name: flat.Unit}}
		for i, arg := range t.Args {
			v.Fields = append(v.Fields, Field{position(i), arg})
		}
		if len(t.Args) > 0 {
			v.Name = flat.Tuple(len(t.Args))
		}
		t.variants = []Variant{v}
	case t.Decl != nil && t.Kind != Map:
		var variants []Variant
		for _, c := range t.Decl.Constructors {
			variants = append(variants, t.variant(c))
		}
		t.variants = variants
	}
	return t.variants
}

func (t *Type) variant(c *flat.Constructor) Variant {
	r := resolver{table: t.table, generic: t.Public, within: c, variable: func(v flat.TVar) *Type {
		return t.Args[paramIndex(t.Decl, v)]
	}}
	v := Variant{Constructor: c, GoName: goName(c.Name.Name)}
	for i, field := range c.Fields {
		name := position(i)
		if c.Labels != nil {
			name = goName(c.Labels[i])
		}
		v.Fields = append(v.Fields, Field{name, r.resolve(field)})
	}
	return v
}

// Parts returns the types of the values that a value of t holds directly.
func (t *Type) Parts() (parts []*Type) {
	if t.Kind == List || t.Kind == Map {
		return t.Args
	}
	for _, v := range t.Variants() {
		for _, f := range v.Fields {
			parts = append(parts, f.Type)
		}
	}
	return parts
}

// Reaches reports whether a value of t, or a part of one, can have a type that is wanted.
func (t *Type) Reaches(wanted func(*Type) bool) bool {
	return reaches([]*Type{t}, (*Type).Parts, wanted)
}

func reaches[T comparable](work []T, next func(T) []T, wanted func(T) bool) bool {
	seen := map[T]bool{}
	for work = slices.Clone(work); len(work) > 0; {
		t := work[len(work)-1]
		if work = work[:len(work)-1]; seen[t] {
			continue
		}
		if seen[t] = true; wanted(t) {
			return true
		}
		work = append(work, next(t)...)
	}
	return false
}

// IsDeclared reports whether the public form of t is a named Go type.
func (t *Type) IsDeclared() bool { return t.Decl != nil && t.Kind != Maybe && t.Kind != Map }

func checkNames(t *Type) {
	check := func(at source.Span, what, name string) {
		if capitalized := goName(name); !token.IsIdentifier(capitalized) || !token.IsExported(capitalized) {
			refuse(at, "the %s %s has no Go name: it must start with a letter that has an upper case, and hold only letters, digits and _", what, name)
		}
	}
	check(t.Decl.Span, "type", t.Decl.Name.Name)
	for _, c := range t.Decl.Constructors {
		if t.Kind != Struct {
			check(c.Span, "constructor", c.Name.Name)
		}
		for i, label := range c.Labels {
			check(c.Span, "field", label)
			if j := slices.IndexFunc(c.Labels[:i], func(l string) bool { return goName(l) == goName(label) }); j >= 0 {
				refuse(c.Span, "the fields %s and %s would both be %s in Go", c.Labels[j], label, goName(label))
			}
		}
	}
}

// Flat returns t as FlatCurry has it.
func (t *Type) Flat() flat.Type {
	applied := &flat.TCons{}
	for _, arg := range t.Args {
		applied.Args = append(applied.Args, arg.Flat())
	}
	switch {
	case t.Decl != nil:
		applied.Name = t.Decl.Name
	case t.Kind == String:
		applied.Name, applied.Args = flat.Nil, []flat.Type{t.table.Basic(Char).Flat()}
	case t.Kind == List:
		applied.Name = flat.Nil
	case t.Kind == Tuple:
		applied.Name = t.Variants()[0].Name
	default:
		applied.Name = flat.Prelude(t.Title())
	}
	return applied
}

// Title returns a word for t, for use in names. Other types may have the same.
func (t *Type) Title() string {
	var title strings.Builder
	for _, arg := range t.Args {
		if title.Len() < 32 {
			title.WriteString(arg.Title())
		}
	}
	if t.Decl != nil {
		return goName(gosyntax.Camel(t.Decl.Name.Name, "type")) + title.String()
	}
	return title.String() + map[Kind]string{
		Int: "Int", Float: "Float", Char: "Char", Bool: "Bool", String: "String", List: "List", Tuple: "Tuple",
	}[t.Kind]
}

// Hint returns a name for a variable of type t.
func (t *Type) Hint() string {
	switch {
	case t.IsDeclared():
		return gosyntax.Camel(t.Decl.Name.Name, "x")
	case t.Kind == List && t.Args[0].Kind != List:
		return t.Args[0].Hint() + "s"
	case t.Kind == Maybe:
		return t.Args[0].Hint()
	case t.Kind <= String:
		return [...]string{Int: "n", Float: "x", Char: "c", Bool: "flag", String: "s"}[t.Kind]
	default:
		return "x"
	}
}
