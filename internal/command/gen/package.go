package gen

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/internal/host/outfile"
	"github.com/curryspec/curryspec/rt"
)

// machineFolder is where a package has its copy of the machine.
const machineFolder = "internal/" + gosyntax.Machine

// A goPackage is the folder that the output goes to.
type goPackage struct {
	dir, name string
	// path is its import path.
	path string
	// output is the name of the file to write, and others are the package's other files.
	output string
	others []goFile
}

type goFile struct {
	name   string
	text   []byte
	syntax *ast.File
}

func readPackage(r Request) (*goPackage, error) {
	pkg := &goPackage{dir: filepath.Dir(r.Output), output: filepath.Base(r.Output)}
	if filepath.Ext(pkg.output) != ".go" {
		return nil, fmt.Errorf("-o %s: the name of a Go file ends with .go", r.Output)
	}
	absolute, err := filepath.Abs(pkg.dir)
	if err != nil {
		return nil, err
	}
	if _, err := pkg.readOwn(pkg.output); err != nil {
		return nil, err
	}
	if pkg.path, err = importPath(absolute); err != nil {
		return nil, err
	}
	files, err := pkg.goFiles(".")
	if err != nil {
		return nil, err
	}
	found := ""
	for _, f := range files {
		// A file that does not parse is for the Go compiler to report.
		f.syntax, _ = parser.ParseFile(token.NewFileSet(), f.name, f.text, parser.ParseComments|parser.SkipObjectResolution)
		if f.syntax == nil || hasConstraint(f.syntax) {
			continue
		}
		if !strings.HasSuffix(f.name, "_test.go") && (found == "" || !bytes.HasPrefix(f.text, []byte(header))) {
			found = f.syntax.Name.Name
		}
		if f.name != pkg.output {
			pkg.others = append(pkg.others, f)
		}
	}
	if here, _ := os.Getwd(); here == absolute {
		found = cmp.Or(r.Caller, found)
	}
	pkg.name = cmp.Or(r.Package, found, r.Caller, strings.ToLower(gosyntax.Camel(filepath.Base(absolute), "")))
	if !token.IsIdentifier(pkg.name) || pkg.name == "_" {
		return nil, fmt.Errorf("%q cannot be the name of a Go package; give one with --package", pkg.name)
	}
	pkg.others = slices.DeleteFunc(pkg.others, func(f goFile) bool { return f.syntax.Name.Name != pkg.name })
	return pkg, nil
}

func hasConstraint(f *ast.File) bool {
	return slices.ContainsFunc(f.Comments, func(group *ast.CommentGroup) bool {
		return group.Pos() < f.Package && slices.ContainsFunc(group.List, func(c *ast.Comment) bool { return constraint.IsGoBuild(c.Text) })
	})
}

var moduleLine = regexp.MustCompile("(?m)^\\s*module(?:\\s*\\(\\s*|\\s+)[\"`]?([^\\s\"`]+?)[\"`]?\\s*(?://.*)?$")

// importPath returns the import path of a folder, by which its files name the machine.
func importPath(dir string) (string, error) {
	for root, below := dir, ""; ; root, below = filepath.Dir(root), path.Join(filepath.Base(root), below) {
		name := filepath.Join(root, "go.mod")
		text, err := os.ReadFile(name)
		switch module := moduleLine.FindSubmatch(text); {
		case module != nil:
			return path.Join(string(module[1]), below), nil
		case err == nil:
			return "", fmt.Errorf("%s names no module", name)
		case errors.Is(err, fs.ErrPermission):
			return "", err
		case root == filepath.Dir(root):
			return "", fmt.Errorf("%s is in no Go module, so the generated code could not import its machine; run 'go mod init' first", dir)
		}
	}
}

// read returns a file of the package with the line ends that gen writes, which a checkout may have changed.
func (p *goPackage) read(name string) ([]byte, error) {
	text, err := os.ReadFile(filepath.Join(p.dir, name))
	return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), err
}

// readOwn returns a file that gen is to write, or nil if there is none yet.
func (p *goPackage) readOwn(name string) ([]byte, error) {
	full := filepath.Join(p.dir, name)
	if _, err := os.Lstat(full); errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if info, err := os.Stat(full); err != nil {
		return nil, err
	} else if info.Mode().IsRegular() {
		if text, err := p.read(name); err != nil || bytes.HasPrefix(text, []byte(header)) {
			return text, err
		}
	}
	return nil, fmt.Errorf("%s was not written by gen, so it is not overwritten; move it away, or choose another place with -o", full)
}

// goFiles returns the Go files in a folder of the package, by name.
func (p *goPackage) goFiles(folder string) (files []goFile, err error) {
	entries, err := os.ReadDir(filepath.Join(p.dir, folder))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	for _, entry := range entries {
		name := filepath.Join(folder, entry.Name())
		if filepath.Ext(name) != ".go" || strings.ContainsAny(entry.Name()[:1], "._") {
			continue
		}
		if info, err := os.Stat(filepath.Join(p.dir, name)); err != nil || !info.Mode().IsRegular() {
			continue
		}
		text, err := p.read(name)
		if err != nil {
			return nil, err
		}
		files = append(files, goFile{name: name, text: text})
	}
	return files, nil
}

// changes returns what must be written for the package to hold a new file.
func (p *goPackage) changes(file *generated) (changes []outfile.File, err error) {
	var all []*generated
	var handwritten []goFile
	for _, f := range p.others {
		if other := parseGenerated(f.name, f.text); other != nil {
			all = append(all, other)
		} else {
			handwritten = append(handwritten, f)
		}
	}
	// The old version may hold declarations that only the other files still use.
	old, _ := p.readOwn(p.output)
	if old := parseGenerated(p.output, old); old != nil {
		old.uses = nil
		share(slices.Concat(all, []*generated{old, file}))
	} else {
		share(slices.Concat(all, []*generated{file}))
	}
	var wanted []goFile
	for _, f := range append(all, file) {
		wanted = append(wanted, goFile{name: f.name, text: f.bytes()})
	}
	if err := checkNames(handwritten, wanted); err != nil {
		return nil, err
	}
	wanted = append(wanted, machineFiles()...)
	for _, f := range wanted {
		old, err := p.readOwn(f.name)
		if err != nil {
			return nil, err
		}
		if !bytes.Equal(old, f.text) {
			changes = append(changes, outfile.File{Path: filepath.Join(p.dir, f.name), Data: f.text})
		}
	}
	present, err := p.goFiles(machineFolder)
	for _, f := range present {
		if bytes.HasPrefix(f.text, []byte(header)) && !slices.ContainsFunc(wanted, func(w goFile) bool { return w.name == f.name }) {
			changes = append(changes, outfile.File{Path: filepath.Join(p.dir, f.name)})
		}
	}
	return changes, err
}

var packageName = regexp.MustCompile(`(?m)^(package|// Package) rt\b`)

func machineFiles() (files []goFile) {
	for _, f := range rt.Source() {
		text := packageName.ReplaceAll(bytes.ReplaceAll(f.Text, []byte("\r\n"), []byte("\n")), []byte("$1 "+gosyntax.Machine))
		files = append(files, goFile{name: filepath.Join(machineFolder, f.Name), text: slices.Concat([]byte(header+"\n"), text)})
	}
	return files
}

// checkNames refuses a name that a generated file and another file both declare.
func checkNames(handwritten, generated []goFile) error {
	declaredIn := map[string]string{}
	for _, f := range handwritten {
		for _, name := range declaredNames(f.syntax) {
			declaredIn[name] = f.name
		}
	}
	for _, f := range generated {
		syntax, _ := parser.ParseFile(token.NewFileSet(), f.name, f.text, parser.SkipObjectResolution)
		for _, name := range declaredNames(syntax) {
			other, clash := declaredIn[name]
			if declaredIn[name] = f.name; !clash {
				continue
			}
			err := fmt.Errorf("the Go name %s would be declared twice, in %s and in %s; rename one of them", name, other, f.name)
			if isGenerated(generated, other) {
				err = fmt.Errorf("%w, or remove a generated file that is out of date", err)
			}
			return err
		}
	}
	return nil
}

func isGenerated(generated []goFile, name string) bool {
	return slices.ContainsFunc(generated, func(f goFile) bool { return f.name == name })
}

// declaredNames returns the names that a file adds to its package's scope.
func declaredNames(f *ast.File) (names []string) {
	for _, decl := range f.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			if decl.Recv == nil {
				names = append(names, decl.Name.Name)
			}
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					names = append(names, spec.Name.Name)
				case *ast.ValueSpec:
					for _, name := range spec.Names {
						names = append(names, name.Name)
					}
				}
			}
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "_" || name == "init" })
}
