package gen

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// handwritten returns the files whose declarations the output can use.
func (p *goPackage) handwritten() (files []*ast.File) {
	for _, f := range p.files {
		if f.active && !bytes.HasPrefix(f.text, []byte(header)) {
			files = append(files, f.syntax)
		}
	}
	return files
}

// ownDeclaration returns the name in a handwritten file's declaration of it, or nil.
func (p *goPackage) ownDeclaration(name string) *ast.Ident {
	for _, f := range p.handwritten() {
		for _, declared := range declaredNames(f) {
			if declared.Name == name {
				return declared
			}
		}
	}
	return nil
}

// own returns the package as a program sees it. Its declarations are checked only if
// one has a name that the program may ask for. Errors in it are ignored, as it may
// well call what has yet to be generated.
func (p *goPackage) own(program *flat.Program, roots []*root, externals []*flat.Func) gotypes.Package {
	own := gotypes.Package{
		Types: types.NewPackage(p.path, p.name), Prefix: p.prefix, Methods: p.methods(),
		Place: func(o types.Object) source.Span { return p.span(o.Pos(), o.Name()) },
		Taken: slices.Concat(slices.Collect(maps.Keys(p.declared())), slices.Collect(maps.Keys(standardImports))),
	}
	var signatures []flat.Type
	var wanted []string
	for _, r := range roots {
		own.Taken, signatures = append(own.Taken, r.Name), append(signatures, r.fn.Type)
	}
	for _, f := range externals {
		wanted, signatures = append(wanted, gotypes.FunctionNames(f)...), append(signatures, f.Type)
	}
	for _, decl := range mentioned(program, signatures, func(*flat.TypeDecl) bool { return true }) {
		wanted = append(wanted, gosyntax.Capitalize(decl.Name.Name))
	}
	declared := map[string]bool{}
	for _, f := range p.handwritten() {
		for _, name := range declaredNames(f) {
			declared[name.Name] = true
		}
	}
	if !slices.ContainsFunc(wanted, func(name string) bool { return declared[name] }) {
		return own
	}
	var imports []*ast.ImportSpec
	for _, f := range p.handwritten() {
		imports = append(imports, f.Imports...)
	}
	p.importer.load(imports)
	gotypes.Placeholders(own.Types, program, func(name string) bool { return declared[name] })
	config := types.Config{Importer: p.importer, IgnoreFuncBodies: true, FakeImportC: true, Error: func(error) {}}
	_ = types.NewChecker(&config, p.positions, own.Types, nil).Files(p.handwritten())
	return own
}

// methods returns the methods in the handwritten files, as "Type.Method".
func (p *goPackage) methods() map[string]bool {
	methods := map[string]bool{}
	for _, f := range p.handwritten() {
		for _, decl := range f.Decls {
			if method, ok := decl.(*ast.FuncDecl); ok && method.Recv.NumFields() == 1 {
				receiver, _, _ := strings.Cut(strings.TrimPrefix(types.ExprString(method.Recv.List[0].Type), "*"), "[")
				methods[receiver+"."+method.Name.Name] = true
			}
		}
	}
	return methods
}

// span returns the place of a name in a Go file, or none if the file cannot be read.
func (p *goPackage) span(pos token.Pos, name string) source.Span {
	at := p.positions.PositionFor(pos, false)
	text, err := os.ReadFile(strings.Replace(at.Filename, "$GOROOT", p.importer.root(), 1))
	if err != nil || at.Line == 0 || at.Line > bytes.Count(text, []byte("\n"))+1 {
		return source.Span{}
	}
	shown := at.Filename
	if here, err := os.Getwd(); err == nil && filepath.IsAbs(shown) {
		if relative, err := filepath.Rel(here, shown); err == nil && filepath.IsLocal(relative) {
			shown = relative
		}
	}
	file := source.NewFile(shown, string(text))
	line, start := file.Line(at.Line)
	// A package that was read from export data has no columns.
	from := min(max(at.Column-1, 0), len(line))
	start += from + max(strings.Index(line[from:], name), 0)
	return file.Span(start, min(start+len(name), len(text)))
}

// An unfitError says that the output would not build in its package.
type unfitError struct {
	source.Span
	cause string
	hints []string
}

func (e *unfitError) Error() string { return e.cause }

// check type-checks a file that holds all that it shares, together with the
// declarations of the handwritten files. Only errors in that file count.
func (p *goPackage) check(f *generated) error {
	text := f.bytes()
	output, err := parser.ParseFile(p.positions, f.name, text, parser.SkipObjectResolution)
	if err != nil {
		return err
	}
	files := p.handwritten()
	for _, file := range files {
		for _, decl := range file.Decls {
			if function, ok := decl.(*ast.FuncDecl); ok && function.Body != nil {
				function.Body.List = nil
			}
		}
	}
	p.importer.provide(f.imports, p.machineFiles(machineFolder))
	var first *types.Error
	config := types.Config{Importer: p.importer, FakeImportC: true, GoVersion: goVersion, Error: func(err error) {
		e := err.(types.Error)
		inOutput := output.FileStart <= e.Pos && e.Pos <= output.FileEnd
		if first == nil && inOutput && !strings.HasPrefix(e.Msg, "could not import") && !strings.HasPrefix(e.Msg, "\t") {
			first = &e
		}
	}}
	_, _ = config.Check(p.path, p.positions, append(files, output), nil)
	if first == nil {
		return nil
	}
	at := int(first.Pos - output.FileStart)
	return &unfitError{source.NewFile(f.name+" (not written)", string(text)).Span(at, at+1), first.Msg, nil}
}
