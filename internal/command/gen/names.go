package gen

import (
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/curryspec/curryspec/emit/goapi"
	"github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/source"
)

// standardImports has the packages that generated code may name, without saying so.
var standardImports = func() map[string]string {
	imports := map[string]string{}
	for p := range strings.FieldsSeq(`bytes cmp context errors iter maps math math/big math/bits runtime slices
		strconv strings sync sync/atomic unicode unicode/utf8 unsafe`) {
		imports[path.Base(p)] = p
	}
	return imports
}()

func importOf(spec *ast.ImportSpec) (name, importPath string) {
	importPath, _ = strconv.Unquote(spec.Path.Value)
	if spec.Name != nil {
		return spec.Name.Name, importPath
	}
	return path.Base(importPath), importPath
}

// declaredNames returns the names that a file adds to its package's scope.
func declaredNames(f *ast.File) []*ast.Ident { return goapi.DeclaredNames(f.Decls...) }

// declared returns the names that the other files declare, in any build that has the output.
func (p *goPackage) declared() map[string]*ast.Ident {
	names := map[string]*ast.Ident{}
	for _, f := range p.files {
		for _, name := range declaredNames(f.syntax) {
			names[name.Name] = name
		}
	}
	return names
}

// A resolved file knows which of its identifiers it does not declare.
type resolved struct {
	text   []byte
	syntax *ast.File
	// qualifiers has the uses of each import, and free those of other names from outside the file.
	qualifiers, free map[string][]*ast.Ident
	calls            map[*ast.Ident]*ast.CallExpr
}

// resolve finds the scopes with the parser alone, which is exact as long as no key
// of a composite literal is a predeclared name, and far quicker than a type check.
func (f *generated) resolve() (*resolved, error) {
	r := &resolved{text: f.bytes(), qualifiers: map[string][]*ast.Ident{}, free: map[string][]*ast.Ident{}, calls: map[*ast.Ident]*ast.CallExpr{}}
	var err error
	if r.syntax, err = parser.ParseFile(token.NewFileSet(), f.name, r.text, 0); err != nil {
		return nil, err
	}
	meant := map[*ast.Ident]bool{}
	ast.Inspect(r.syntax, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.SelectorExpr:
			if x, ok := n.X.(*ast.Ident); ok && f.imports[x.Name] != "" && (x.Obj == nil || x.Obj.Kind == ast.Fun) {
				meant[x], r.qualifiers[x.Name] = true, append(r.qualifiers[x.Name], x)
			}
		case *ast.CallExpr:
			// The package's own function is called as (max)(x, y) if it has a predeclared name.
			if own, ok := n.Fun.(*ast.ParenExpr); ok {
				if name, ok := own.X.(*ast.Ident); ok {
					meant[name] = true
				}
			}
			if name, ok := n.Fun.(*ast.Ident); ok && name.Obj == nil {
				r.calls[name] = n
			}
		}
		return true
	})
	for _, name := range r.syntax.Unresolved {
		if !meant[name] {
			r.free[name.Name] = append(r.free[name.Name], name)
		}
	}
	return r, nil
}

func (f *generated) dropUnusedImports() error {
	r, err := f.resolve()
	if err == nil {
		maps.DeleteFunc(f.imports, func(name, _ string) bool { return r.qualifiers[name] == nil })
	}
	return err
}

// synonyms has another way to write some predeclared types.
var synonyms = map[string]string{"any": "interface{}", "byte": "uint8", "uint8": "byte", "rune": "int32", "int32": "rune"}

// substitutes has a function for the built-in ones that packages often declare themselves. %s is its name.
var substitutes = map[string]string{
	"new": "func %s[T interface{}]() *T {\nvar zero T\nreturn &zero\n}",
	"min": "func %s[T ~int | ~int32 | ~int64 | ~uint | ~uint64 | ~float64](x T, more ...T) T {\nfor _, y := range more {\nif y < x {\nx = y\n}\n}\nreturn x\n}",
	"max": "func %s[T ~int | ~int32 | ~int64 | ~uint | ~uint64 | ~float64](x T, more ...T) T {\nfor _, y := range more {\nif y > x {\nx = y\n}\n}\nreturn x\n}",
}

// adapt returns f with the imports that it uses, and without the names that the
// package hides.
func (p *goPackage) adapt(f *generated) (*generated, error) {
	r, err := f.resolve()
	if err != nil {
		return nil, err
	}
	declared := p.declared()
	scope := gosyntax.NewScope(slices.Concat(slices.Collect(maps.Keys(declared)), slices.Collect(maps.Keys(f.imports)))...)
	type edit struct {
		from, to token.Pos
		text     string
	}
	var edits []edit
	rename := func(uses []*ast.Ident, name string) {
		for _, use := range uses {
			edits = append(edits, edit{use.Pos(), use.End(), name})
		}
	}
	imports := map[string]string{}
	here := declaredNames(r.syntax)
	for _, name := range slices.Sorted(maps.Keys(r.qualifiers)) {
		alias := name
		if declared[name] != nil || slices.ContainsFunc(here, func(own *ast.Ident) bool { return own.Name == name }) {
			alias = scope.Fresh(name + "_")
			rename(r.qualifiers[name], alias)
		}
		imports[alias] = f.imports[name]
	}
	var added string
	for _, name := range slices.Sorted(maps.Keys(r.free)) {
		switch uses := r.free[name]; {
		case declared[name] == nil || types.Universe.Lookup(name) == nil:
		case synonyms[name] != "" && declared[synonyms[name]] == nil:
			rename(uses, synonyms[name])
		case substitutes[name] != "":
			rename(uses, p.prefix+name)
			added += "\n" + fmt.Sprintf(substitutes[name], p.prefix+name) + "\n"
			for _, use := range uses {
				if call := r.calls[use]; name == "new" && call != nil {
					edits = append(edits, edit{call.Lparen, call.Lparen + 1, "["}, edit{call.Rparen, call.Rparen + 1, "]()"})
				}
			}
		default:
			return nil, &unfitError{p.span(declared[name].Pos(), name), "the package declares " + name + ", which hides the one that Go predeclares",
				[]string{"rename it, or generate into a package of its own with -o"}}
		}
	}
	if edits != nil {
		slices.SortFunc(edits, func(a, b edit) int { return int(a.from - b.from) })
		var text []byte
		done := 0
		for _, e := range edits {
			text = append(append(text, r.text[done:e.from-r.syntax.FileStart]...), e.text...)
			done = int(e.to - r.syntax.FileStart)
		}
		if text, err = format.Source(slices.Concat(text, r.text[done:], []byte(added))); err != nil {
			return nil, err
		}
		f = parseGenerated(f.name, text)
	}
	f.imports = imports
	return f, nil
}

// names returns what f adds to its package's scope.
func (f *generated) names() (names []*ast.Ident) {
	syntax, _ := parser.ParseFile(token.NewFileSet(), f.name, f.bytes(), parser.SkipObjectResolution)
	return declaredNames(syntax)
}

// checkNames refuses a name of the output, or of what it shares, that another file
// has too. If a constraint keeps this computer from building that, it is a warning.
func (p *goPackage) checkNames(file *generated, warnings *source.Diagnostics) error {
	ours := map[string]bool{}
	for _, name := range file.names() {
		ours[name.Name] = true
	}
	for _, f := range p.files {
		names, advice := declaredNames(f.syntax), "rename one of them"
		if f.generated != nil {
			rest := *f.generated
			rest.declares = maps.Clone(rest.declares)
			maps.DeleteFunc(rest.declares, func(key string, _ []byte) bool { return slices.Contains(file.uses, key) })
			names, advice = rest.names(), advice+", or remove a generated file that is out of date"
		}
		var clash error
		if i := slices.IndexFunc(names, func(name *ast.Ident) bool { return ours[name.Name] }); i >= 0 {
			clash = fmt.Errorf("the Go name %s would be declared twice, in %s and in %s; %s", names[i].Name, f.name, file.name, advice)
		}
		for _, spec := range f.syntax.Imports {
			// Only a standard package is sure to have the name of its folder.
			if name, path := importOf(spec); ours[name] && (spec.Name != nil || isStandard(path)) {
				clash = fmt.Errorf("%s would declare %s, which is the name of an import in %s; rename one of them", file.name, name, f.name)
			}
			for _, name := range p.importer.dotted(spec) {
				if ours[name] {
					clash = fmt.Errorf("%s would declare %s, which %s imports from %s with a dot; rename it", file.name, name, f.name, spec.Path.Value)
				}
			}
		}
		switch {
		case clash == nil:
		case f.active || f.generated != nil || constraintOf(f.syntax) == nil:
			return clash
		default:
			warnings.Warnf(source.Span{}, "in a build with %s, %v", f.name, clash)
		}
	}
	return nil
}
