package gotypes

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/dave/dst"
	"github.com/dave/dst/decorator"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// A Package is the handwritten part of the Go package that a file is generated for.
type Package struct {
	// Types has been checked with the names of [Placeholders] in its scope.
	Types *types.Package
	// Place finds a declaration, in this package or another.
	Place func(types.Object) source.Span
	// Taken has the names that an import must not have.
	Taken []string
	// Methods has those that it declares, as "Type.Method". A generated type goes without its own.
	Methods map[string]bool
	// Prefix starts the names of the functions in [Table.Helpers].
	Prefix string
}

// Placeholders declares, in a package that is about to be checked, a type for each
// Curry type that gen may generate. So the package's own types can mention those,
// even before the first run.
func Placeholders(pkg *types.Package, p *flat.Program, declared func(name string) bool) {
	for _, decl := range slices.Backward(p.Types) { // the user's come last, and hide the library's
		if name := goName(decl.Name.Name); token.IsExported(name) && len(decl.Constructors) > 0 && !declared(name) {
			pkg.Scope().Insert(placeholder(pkg, decl))
		}
	}
}

func placeholder(pkg *types.Package, decl *flat.TypeDecl) *types.TypeName {
	name := types.NewTypeName(token.NoPos, pkg, goName(decl.Name.Name), nil)
	var params []*types.TypeParam
	for i := range decl.Params {
		params = append(params, types.NewTypeParam(types.NewTypeName(token.NoPos, pkg, fmt.Sprint("T", i), nil), types.NewInterfaceType(nil, nil)))
	}
	types.NewNamed(name, types.NewStruct(nil, nil), nil).SetTypeParams(params)
	return name
}

// goPackage is a Package with what the generated code has come to name in it.
type goPackage struct {
	Package
	generated map[*flat.TypeDecl]*types.TypeName
	// imports has the name of each package by its path.
	imports map[string]string
	scope   g.Scope
	named   map[string]bool
}

func newGoPackage(p Package) *goPackage {
	return &goPackage{
		Package: p, generated: map[*flat.TypeDecl]*types.TypeName{},
		imports: map[string]string{}, scope: g.NewScope(p.Taken...), named: map[string]bool{},
	}
}

// Use makes the table bind Curry types to those of a package. It must come first.
func (tb *Table) Use(p Package) { tb.pkg = newGoPackage(p) }

// Imports returns, by name, the paths of the packages that forms may mention.
func (tb *Table) Imports() map[string]string {
	paths := map[string]string{}
	for path, name := range tb.pkg.imports {
		paths[name] = path
	}
	return paths
}

// Names returns the types, constants, functions and imports that forms and foreign
// calls mention. No local variable may hide one.
func (tb *Table) Names() []string { return slices.Sorted(maps.Keys(tb.pkg.named)) }

// lookup returns what the package itself declares under a name, or nil.
func (p *goPackage) lookup(name string) types.Object {
	if found := p.Types.Scope().Lookup(name); found != nil && found.Pos().IsValid() {
		return found
	}
	return nil
}

// ownType returns the package's declaration of a Curry type, or nil.
func (p *goPackage) ownType(decl *flat.TypeDecl) *types.TypeName {
	own, _ := p.lookup(goName(decl.Name.Name)).(*types.TypeName)
	return own
}

// typeName returns the package's declaration of a Curry type, or else its placeholder.
func (p *goPackage) typeName(decl *flat.TypeDecl) *types.TypeName {
	if own := p.ownType(decl); own != nil {
		return own
	}
	if p.generated[decl] == nil {
		name, ok := p.Types.Scope().Lookup(goName(decl.Name.Name)).(*types.TypeName)
		if !ok || typeParams(name) != len(decl.Params) {
			name = placeholder(p.Types, decl)
		}
		p.generated[decl] = name
	}
	return p.generated[decl]
}

func typeParams(name *types.TypeName) int {
	if generic, ok := name.Type().(interface{ TypeParams() *types.TypeParamList }); ok && typeArgs(name.Type()) == nil {
		return generic.TypeParams().Len()
	}
	return 0
}

func typeArgs(t types.Type) []types.Type {
	if instance, ok := t.(interface{ TypeArgs() *types.TypeList }); ok {
		return slices.Collect(instance.TypeArgs().Types())
	}
	return nil
}

// sees reports whether the package may name a declaration or a field.
func (p *goPackage) sees(o types.Object) bool {
	return o.Pkg() == nil || o.Pkg() == p.Types || o.Exported()
}

// mayImport applies Go's rule for folders named internal.
func (p *goPackage) mayImport(other *types.Package) bool {
	path := "/" + other.Path() + "/"
	at := strings.LastIndex(path, "/internal/")
	return at < 0 || at > 0 && strings.HasPrefix("/"+p.Types.Path()+"/", path[:at+1])
}

func (p *goPackage) qualifier(other *types.Package) string {
	if other == p.Types {
		return ""
	}
	if p.imports[other.Path()] == "" {
		p.imports[other.Path()] = p.scope.Fresh(other.Name())
	}
	return p.imports[other.Path()]
}

// text writes a type for a message.
func (p *goPackage) text(t types.Type) string {
	return types.TypeString(t, func(other *types.Package) string {
		if other == p.Types {
			return ""
		}
		return other.Name()
	})
}

// name returns the Go for a constant or a function.
func (p *goPackage) name(o types.Object) dst.Expr {
	qualifier := p.qualifier(o.Pkg())
	if qualifier == "" {
		p.named[o.Name()] = true
		return g.Name(o.Name())
	}
	p.named[qualifier] = true
	return g.Select(g.Name(qualifier), o.Name())
}

// syntax returns the Go for a type, or nil if the package cannot name it.
func (p *goPackage) syntax(t types.Type) dst.Expr {
	visible := true
	text := types.TypeString(t, func(other *types.Package) string {
		visible = visible && (other == p.Types || p.mayImport(other))
		return p.qualifier(other)
	})
	files := token.NewFileSet()
	parsed, err := parser.ParseExprFrom(files, "", text, parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	var visit func(ast.Node) bool
	visit = func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Field:
			ast.Inspect(n.Type, visit)
			return false
		case *ast.SelectorExpr:
			visible = visible && n.Sel.IsExported()
			ast.Inspect(n.X, visit)
			return false
		case *ast.Ident:
			p.named[n.Name] = true
		}
		return true
	}
	ast.Inspect(parsed, visit)
	if !visible {
		return nil
	}
	decorated, err := decorator.Decorate(files, parsed)
	if err != nil {
		return nil
	}
	return decorated.(dst.Expr)
}
