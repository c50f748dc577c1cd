package gen

import (
	"errors"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/mod/module"
	"golang.org/x/tools/go/packages"
)

// An importer has the packages that a type check needs. Any other import fails,
// and go/types then passes over all that depends on it. So without Go on the
// computer the check is weaker, but it is made.
type importer struct {
	dir       string
	positions *token.FileSet
	context   build.Context
	packages  map[string]*types.Package
	// root returns the folder of Go's standard library and tools, or "".
	root func() string
}

func newImporter(dir string, positions *token.FileSet, context build.Context) *importer {
	root := sync.OnceValue(func() string {
		if root := os.Getenv("GOROOT"); root != "" { // as under go generate
			return root
		}
		command := exec.Command("go", "env", "GOROOT")
		command.Env = append(os.Environ(), "GOTOOLCHAIN=local")
		root, _ := command.Output()
		return strings.TrimSpace(string(root))
	})
	return &importer{dir, positions, context, map[string]*types.Package{"unsafe": types.Unsafe}, root}
}

func (im *importer) Import(path string) (*types.Package, error) {
	if found := im.packages[path]; found != nil {
		return found, nil
	}
	return nil, errors.New("it has not been read")
}

// load asks the go command for the imports that have not been read yet.
func (im *importer) load(imports []*ast.ImportSpec) {
	paths := map[string]bool{}
	for _, spec := range imports {
		name, path := importOf(spec)
		isPattern := module.CheckImportPath(path) != nil || strings.Contains(path, "...") // or a flag
		if im.packages[path] == nil && name != "_" && path != "C" && machineOf(path) == "" && !isPattern {
			paths[path] = true
		}
	}
	if len(paths) == 0 {
		return
	}
	config := &packages.Config{
		Mode: packages.NeedName | packages.NeedTypes, Dir: im.dir, Fset: im.positions,
		Env: append(os.Environ(), "GOOS="+im.context.GOOS, "GOARCH="+im.context.GOARCH),
	}
	loaded, _ := packages.Load(config, slices.Sorted(maps.Keys(paths))...) // what is missing is reported where a type needs it
	for _, p := range loaded {
		if p.Types != nil && p.Name != "" && p.Types.Complete() {
			im.packages[p.PkgPath] = p.Types
		}
	}
}

// dotted returns the names that an import adds to its file's scope without a qualifier.
func (im *importer) dotted(spec *ast.ImportSpec) []string {
	name, path := importOf(spec)
	if name != "." {
		return nil
	}
	if im.load([]*ast.ImportSpec{spec}); im.packages[path] == nil {
		return nil
	}
	return slices.DeleteFunc(im.packages[path].Scope().Names(), func(name string) bool { return !token.IsExported(name) })
}

// provide reads the machine, and the standard packages among a generated file's imports.
// It takes their declarations from the source and follows no import of theirs, which is
// quicker than the go command, and needs nothing compiled.
func (im *importer) provide(imports map[string]string, machine []*goFile) {
	paths := slices.Sorted(maps.Values(imports))
	for _, path := range paths {
		if im.packages[path] == nil && standardImports[filepath.Base(path)] == path && im.root() != "" {
			im.declare(path, readSources(filepath.Join(im.root(), "src", path)))
		}
	}
	for _, path := range paths {
		if im.packages[path] == nil && machineOf(path) != "" {
			im.declare(path, machine)
		}
	}
}

func readSources(dir string) (files []*goFile) {
	names, _ := filepath.Glob(filepath.Join(dir, "*.go"))
	for _, name := range names {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		text, err := os.ReadFile(name)
		if err != nil {
			return nil
		}
		files = append(files, &goFile{name: name, text: text})
	}
	return files
}

func (im *importer) declare(path string, files []*goFile) {
	var parsed []*ast.File
	for _, f := range files {
		if !matches(im.context, filepath.Base(f.name), f.text) {
			continue
		}
		syntax, err := parser.ParseFile(im.positions, f.name, f.text, parser.SkipObjectResolution)
		if err != nil { // it is of a newer Go
			return
		}
		parsed = append(parsed, syntax)
	}
	if parsed != nil {
		config := types.Config{Importer: im, IgnoreFuncBodies: true, Error: func(error) {}}
		im.packages[path], _ = config.Check(path, im.positions, parsed, nil)
	}
}
