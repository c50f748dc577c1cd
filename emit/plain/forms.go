package plain

import (
	"fmt"
	"go/token"
	"slices"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
)

// forms has the Go types of a file's plain code.
//
// A public type has its public form, so arguments are used in place. Any other
// declared type is an integer if it has no fields. Otherwise it is one struct
// with a tag and the fields of all constructors, which needs no allocation; if
// it is recursive, it is a pointer to that.
type forms struct {
	table   *gotypes.Table
	prefix  string
	scope   g.Scope
	private map[*gotypes.Type]*privateType
	owners  map[*gotypes.Type]string
	decls   []dst.Decl
}

type privateType struct {
	name string
	// tags has the constant of each constructor, and fields the names of its fields.
	tags   map[flat.QName]string
	fields map[flat.QName][]string
}

const tagField = "tag"

func newForms(table *gotypes.Table, prefix string) *forms {
	table.Erase()
	return &forms{
		table: table, prefix: prefix, scope: g.NewScope(),
		private: map[*gotypes.Type]*privateType{}, owners: map[*gotypes.Type]string{},
	}
}

// fresh returns a name for the package's scope.
func (f *forms) fresh(stem string) string { return f.scope.Fresh(f.prefix + stem) }

func isPrivate(t *gotypes.Type) bool { return t.Decl != nil && !t.Public }

func (f *forms) isPointer(t *gotypes.Type) bool { return isPrivate(t) && t.Recursive() }

func (f *forms) isStruct(t *gotypes.Type) bool {
	return (t.Kind == gotypes.Struct || t.Kind == gotypes.Tuple) && !f.isPointer(t)
}

// isAllocated reports whether making a value of t may allocate.
func (f *forms) isAllocated(t *gotypes.Type) bool {
	return t.Reaches(func(t *gotypes.Type) bool {
		return t.Kind == gotypes.List || f.isPointer(t) || t.Public && (t.Kind == gotypes.Maybe || t.Kind == gotypes.Sum)
	})
}

func (f *forms) syntax(t *gotypes.Type) dst.Expr {
	switch {
	case f.isPointer(t):
		return g.Star(g.Name(f.declared(t).name))
	case isPrivate(t):
		return g.Name(f.declared(t).name)
	default:
		return t.SyntaxWith(f.syntax)
	}
}

func (f *forms) declared(t *gotypes.Type) *privateType {
	if f.private[t] != nil {
		return f.private[t]
	}
	t.Reaches(func(*gotypes.Type) bool { return false }) // a part without a form is refused before anything is declared
	p := &privateType{f.fresh("type" + t.Title()), map[flat.QName]string{}, map[flat.QName][]string{}}
	f.private[t] = p
	var tags []string
	var fields []*dst.Field
	if len(t.Variants()) > 1 {
		fields = append(fields, g.Field(tagField, g.Name("int32")))
	}
	scope := g.NewScope(tagField)
	for _, v := range t.Variants() {
		p.tags[v.Name] = f.fresh("is" + g.Capitalize(g.Camel(v.Name.Name, "constructor")))
		tags = append(tags, p.tags[v.Name])
		for i, field := range v.Fields {
			name := g.Camel(v.Name.Name, "field") + field.GoName
			if v.Labels != nil {
				name = g.Camel(v.Labels[i], "field")
			}
			name = scope.Fresh(name)
			p.fields[v.Name], fields = append(p.fields[v.Name], name), append(fields, g.Field(name, f.syntax(field.Type)))
		}
	}
	doc := fmt.Sprintf("%s is the Curry type %s.", p.name, t.Decl.Name)
	if t.Kind == gotypes.Enum {
		f.decls = append(f.decls, g.Document(g.Type(p.name, nil, g.Name("int32")), doc), g.Enumeration(g.Name(p.name), tags...))
	} else if f.decls = append(f.decls, g.Document(g.Type(p.name, nil, g.Struct(fields...)), doc)); len(tags) > 1 {
		f.decls = append(f.decls, g.Enumeration(nil, tags...))
	}
	return p
}

func variantOf(t *gotypes.Type, constructor flat.QName) gotypes.Variant {
	i := slices.IndexFunc(t.Variants(), func(v gotypes.Variant) bool { return v.Name == constructor })
	return t.Variants()[i]
}

// label returns what selects a variant in a switch.
func (f *forms) label(t *gotypes.Type, v gotypes.Variant) dst.Expr {
	switch {
	case isPrivate(t):
		return g.Name(f.declared(t).tags[v.Name])
	case t.Kind == gotypes.Sum:
		return t.Named(v.GoName)
	default:
		return g.Name(v.GoName)
	}
}

// field returns a field of a value that is known to be of a variant.
func (f *forms) field(t *gotypes.Type, v gotypes.Variant, i int, value dst.Expr) dst.Expr {
	switch {
	case isPrivate(t):
		return g.Select(value, f.declared(t).fields[v.Name][i])
	case t.Kind == gotypes.Maybe:
		return g.Star(value)
	default:
		return g.Select(value, v.Fields[i].GoName)
	}
}

// variant returns the value of a constructor.
func (f *forms) variant(t *gotypes.Type, constructor flat.QName, fields []dst.Expr) dst.Expr {
	v := variantOf(t, constructor)
	switch {
	case t.Kind == gotypes.Tuple:
		return g.Composite(f.syntax(t), fields...)
	case isPrivate(t):
	case t.Kind != gotypes.Maybe:
		return t.Build(v, fields)
	case len(fields) == 0:
		return g.Name("nil")
	default:
		return g.Call(g.Index(g.RT("Pointer"), f.syntax(t.Args[0])), fields[0])
	}
	p := f.declared(t)
	if t.Kind == gotypes.Enum {
		return g.Name(p.tags[constructor])
	}
	var keyed []dst.Expr
	if len(t.Variants()) > 1 {
		keyed = append(keyed, g.Keyed(tagField, g.Name(p.tags[constructor])))
	}
	for i, field := range fields {
		keyed = append(keyed, g.Keyed(p.fields[constructor][i], field))
	}
	if f.isPointer(t) {
		return g.Address(g.Composite(g.Name(p.name), keyed...))
	}
	return g.Composite(g.Name(p.name), keyed...)
}

// needsOwner reports whether a value of t has parts that its holder can change.
func needsOwner(t *gotypes.Type) bool {
	return t.Reaches(func(t *gotypes.Type) bool { return t.Kind == gotypes.List || t.Kind == gotypes.Maybe })
}

// owned returns a copy of a result that shares nothing with the arguments, the
// constants or itself, and whose empty lists are nil.
func (f *forms) owned(t *gotypes.Type, value, level dst.Expr) dst.Expr {
	switch {
	case !needsOwner(t):
		return value
	case t.Kind == gotypes.List && !needsOwner(t.Args[0]):
		return g.CallRT("OwnList", value)
	}
	if f.owners[t] == "" {
		name := f.fresh("own" + t.Title())
		f.owners[t] = name
		signature := g.Signature([]*dst.Field{g.Field(depth, g.Name("int")), g.Field("v", t.Syntax())}, t.Syntax())
		body := append(f.ownParts(t), g.Return(g.Name("v")))
		if t.Recursive() {
			body = append([]dst.Stmt{g.Do(g.CallRT("Enter", g.Name(depth)))}, body...)
		}
		f.decls = append(f.decls, g.Document(g.Func(name, signature, body...), name+" returns a copy for the caller to own."))
	}
	return g.CallName(f.owners[t], level, value)
}

// ownParts returns the statements that replace the parts of v by copies.
func (f *forms) ownParts(t *gotypes.Type) []dst.Stmt {
	v := func() dst.Expr { return g.Name("v") }
	copied := func(t *gotypes.Type, part dst.Expr) dst.Expr {
		return f.owned(t, part, g.Binary(g.Name(depth), token.ADD, g.Int(1)))
	}
	fields := func(variant gotypes.Variant) (stmts []dst.Stmt) {
		for _, field := range variant.Fields {
			if needsOwner(field.Type) {
				stmts = append(stmts, g.Assign(g.Select(v(), field.GoName), copied(field.Type, g.Select(v(), field.GoName))))
			}
		}
		return stmts
	}
	switch t.Kind {
	case gotypes.List:
		element := func() dst.Expr { return g.Index(v(), g.Name("i")) }
		return []dst.Stmt{g.Assign(v(), g.CallRT("OwnList", v())), g.Range("i", v(), g.Assign(element(), copied(t.Args[0], element())))}
	case gotypes.Maybe:
		return []dst.Stmt{g.If(g.Binary(v(), token.NEQ, g.Name("nil")), g.Assign(v(), g.CallRT("Pointer", copied(t.Args[0], g.Star(v())))))}
	case gotypes.Sum:
		var clauses []dst.Stmt
		for _, variant := range t.Variants() {
			if stmts := fields(variant); stmts != nil {
				clauses = append(clauses, g.Case(g.Exprs(t.Named(variant.GoName)), append(stmts, g.Return(v()))...))
			}
		}
		return []dst.Stmt{g.TypeSwitch("v", v(), clauses...)}
	default:
		return fields(t.Variants()[0])
	}
}
