package gotypes

import (
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

var basicNames = [...]string{Int: "int", Float: "float64", Char: "rune", Bool: "bool", String: "string"}

// Syntax returns the Go for t within the declaration of a generated type.
func (t *Type) Syntax() dst.Expr {
	switch t.Kind {
	case List:
		return &dst.ArrayType{Elt: t.Args[0].Syntax()}
	case Maybe:
		return g.Star(t.Args[0].Syntax())
	case Tuple:
		return structOf(t.Variants()[0])
	case Map:
		return &dst.MapType{Key: t.Args[0].Syntax(), Value: t.Args[1].Syntax()}
	case Enum, Struct, Sum, Opaque:
		return t.named(goName(t.Decl.Name.Name))
	case Param:
		return g.Name(t.param)
	default:
		return g.Name(basicNames[t.Kind])
	}
}

// named returns a generic Go type, such as that of a variant, with the arguments of t.
func (t *Type) named(name string) dst.Expr { return g.Index(g.Name(name), syntaxes(t.Args)...) }

func syntaxes(ts []*Type) (es []dst.Expr) {
	for _, t := range ts {
		es = append(es, t.Syntax())
	}
	return es
}

func structOf(v Variant) dst.Expr {
	var fields []*dst.Field
	for _, f := range v.Fields {
		fields = append(fields, g.Field(f.GoName, f.Type.Syntax()))
	}
	return g.Struct(fields...)
}

// A Declaration is the Go for one Curry type.
type Declaration struct {
	Origin flat.QName
	Names  []DeclaredName
	Decls  []dst.Decl
}

// A DeclaredName is a name in the package's scope.
type DeclaredName struct {
	source.Span
	Name string
	// What is the Curry entity, as in "the type Rules.Order".
	What string
}

// Declarations returns the declarations of the public types that the package lacks.
func (tb *Table) Declarations() (list []Declaration) {
	if tb.linked {
		return tb.declarations
	}
	seen := map[*flat.TypeDecl]bool{}
	for _, t := range tb.Public {
		if t.IsDeclared() && !seen[t.Decl] && tb.pkg.ownType(t.Decl) == nil {
			seen[t.Decl], list = true, append(list, tb.generic(t).declaration())
		}
	}
	return list
}

// generic returns the type of t applied to its own parameters.
func (tb *Table) generic(t *Type) *Type {
	mentioned := []string{goName(t.Decl.Name.Name)}
	var mention func(flat.Type)
	mention = func(t flat.Type) {
		if c, ok := t.(*flat.TCons); ok {
			mentioned = append(mentioned, goName(c.Name.Name))
			for _, arg := range c.Args {
				mention(arg)
			}
		}
	}
	for _, c := range t.Decl.Constructors {
		mentioned = append(mentioned, goName(c.Name.Name))
		for _, field := range c.Fields {
			mention(field)
		}
	}
	scope := g.NewScope(mentioned...)
	generic := &Type{Kind: t.Kind, Decl: t.Decl, Public: true, table: tb}
	for i := range t.Args {
		name := scope.Fresh(string(rune('A' + i%26)))
		if tb.types[name] == nil {
			tb.types[name] = &Type{Kind: Param, param: name, table: tb, id: len(tb.types)}
		}
		generic.Args = append(generic.Args, tb.types[name])
	}
	return generic
}

func (t *Type) typeParams() *dst.FieldList {
	if len(t.Args) == 0 {
		return nil
	}
	var fields []*dst.Field
	previous := ""
	for _, arg := range t.Args {
		constraint := "any"
		if t.Reaches(func(m *Type) bool { return m.Kind == Map && m.Args[0].Reaches(func(k *Type) bool { return k == arg }) }) {
			constraint = "comparable"
		}
		if constraint != previous {
			fields, previous = append(fields, g.Field("", g.Name(constraint))), constraint
		}
		last := fields[len(fields)-1]
		last.Names = append(last.Names, g.Name(arg.param))
	}
	return g.Fields(fields...)
}

// paragraphs joins the texts that are not empty.
func paragraphs(texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(s string) bool { return s == "" }), "\n\n")
}

func (t *Type) declaration() Declaration {
	name := goName(t.Decl.Name.Name)
	d := Declaration{Origin: t.Decl.Name, Names: []DeclaredName{{t.Decl.Span, name, "the type " + t.Decl.Name.String()}}}
	var variants []string
	for _, v := range t.Variants() {
		if variants = append(variants, v.GoName); t.Kind != Struct {
			d.Names = append(d.Names, DeclaredName{v.Span, v.GoName, "the constructor " + v.Name.String()})
		}
	}
	doc := fmt.Sprintf("%s is the Curry type %s.", name, t.Decl.Name)
	switch t.Kind {
	case Struct:
		v := t.Variants()[0]
		d.Decls = []dst.Decl{g.Type(name, t.typeParams(), structOf(v))}
		if v.Doc != t.Decl.Doc {
			doc = paragraphs(doc, v.Doc)
		}
	case Enum:
		d.Decls = t.enumeration(name, variants)
	default:
		d.Decls = t.sum(name)
		doc += "\nIts values, which are passed by value: [" + strings.Join(variants, "], [") + "]."
	}
	g.Document(d.Decls[0], paragraphs(doc, t.Decl.Doc))
	return d
}

func (t *Type) enumeration(name string, variants []string) []dst.Decl {
	var typ dst.Expr // a constant cannot be generic, so those of a generic type are untyped
	if len(t.Args) == 0 {
		typ = g.Name(name)
	}
	constants := g.Document(g.Enumeration(typ, variants...), "The values of "+name+".")
	var names []dst.Expr
	for i, v := range t.Variants() {
		g.Document(constants.Specs[i], v.Doc)
		names = append(names, g.String(v.Name.Name))
	}
	table := g.Composite(&dst.ArrayType{Len: &dst.Ellipsis{}, Elt: g.Name("string")}, names...)
	number := g.Method("strconv", "Itoa", g.CallName("int", g.Name("v")))
	method := g.Func("String", g.Signature(nil, g.Name("string")),
		g.If(t.inRange(g.Name("v")), g.Return(g.Index(table, g.Name("v")))),
		g.Return(g.Binary(g.Binary(g.String(name+"("), token.ADD, number), token.ADD, g.String(")"))))
	method.Recv = g.Fields(g.Field("v", t.Syntax()))
	decls := []dst.Decl{g.Type(name, t.typeParams(), g.Name("int")), constants}
	if t.table.pkg.Methods[name+".String"] {
		return decls
	}
	return append(decls, g.Document(method, "String returns the name of the constructor."))
}

// sum declares an interface that only the variants implement. Its method takes
// the type's parameters, so that the variants of another instance do not.
func (t *Type) sum(name string) []dst.Decl {
	seal := func() *dst.FuncType {
		var params []*dst.Field
		for _, arg := range t.Args {
			params = append(params, g.Field("", arg.Syntax()))
		}
		return g.Signature(params)
	}
	method := seal()
	method.Func = false
	methods := &dst.FieldList{List: []*dst.Field{g.Field("is"+name, method)}, Opening: true, Closing: true}
	decls := []dst.Decl{g.Type(name, t.typeParams(), &dst.InterfaceType{Methods: methods})}
	for _, v := range t.Variants() {
		marker := g.Func("is"+name, seal())
		marker.Recv = g.Fields(g.Field("", t.named(v.GoName)))
		doc := paragraphs(fmt.Sprintf("%s is a constructor of [%s].", v.GoName, name), v.Doc)
		decls = append(decls, g.Document(g.Type(v.GoName, t.typeParams(), structOf(v)), doc), marker)
	}
	return decls
}

// inRange returns the condition that x, of a public Enum type, is one of its constants.
func (t *Type) inRange(x dst.Expr) dst.Expr {
	return g.Binary(g.CallName("uint", x), token.LSS, g.Int(int64(len(t.Variants()))))
}
