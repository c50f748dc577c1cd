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
	"go/version"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/mod/module"

	"github.com/curryspec/curryspec/emit/gosyntax"
)

// goVersion is the version of Go that generated code is written in.
const goVersion = "go1.24"

// A goPackage is the folder that the output goes to.
type goPackage struct {
	dir, name string
	// path is its import path.
	path string
	// older says that go.mod asks for a version before goVersion, so that each file must ask for that itself.
	older bool
	// output is the name of the file to write, and prefix starts its private names.
	output, prefix string
	target         target
	// folder has the other Go files of the folder, and files those that belong to the package.
	folder, files []*goFile

	positions *token.FileSet
	importer  *importer
}

type goFile struct {
	name string
	text []byte
	// These are set for the files of the package's own folder.
	syntax *ast.File
	target target
	// active says that this computer would build it together with the output.
	active bool
	// generated is nil for a file that gen has not written.
	generated *generated
}

func readPackage(r Request) (*goPackage, error) {
	pkg := &goPackage{dir: filepath.Dir(r.Output), output: filepath.Base(r.Output), positions: token.NewFileSet()}
	switch {
	case filepath.Ext(pkg.output) != ".go":
		return nil, fmt.Errorf("-o %s: the name of a Go file ends with .go", r.Output)
	case unfitToStart(rune(pkg.output[0])):
		return nil, fmt.Errorf("-o %s: the go command does not build a file whose name starts with %q", r.Output, pkg.output[:1])
	}
	pkg.target, pkg.prefix = targetOf(pkg.output), gosyntax.Camel(strings.TrimSuffix(pkg.output, ".go"), "curry")+"_"
	absolute, err := filepath.Abs(pkg.dir)
	if err != nil {
		return nil, err
	}
	if _, err := pkg.readOwn(pkg.output); err != nil {
		return nil, err
	}
	if err := pkg.readModule(absolute, r.Standalone); err != nil {
		return nil, err
	}
	if err := pkg.readFolder(); err != nil {
		return nil, err
	}
	if err := pkg.findName(r, absolute); err != nil {
		return nil, err
	}
	pkg.files = slices.DeleteFunc(slices.Clone(pkg.folder), func(f *goFile) bool {
		return f.syntax.Name.Name != pkg.name || !f.target.meets(pkg.target)
	})
	pkg.importer = newImporter(pkg.dir, pkg.positions, pkg.target.context())
	return pkg, nil
}

func (p *goPackage) readFolder() error {
	files, err := p.goFiles(".")
	for _, f := range files {
		if f.name == p.output {
			continue
		}
		if strings.EqualFold(f.name, p.output) {
			return fmt.Errorf("%s and %s differ only in case, which the go command rejects; choose another name with -o", f.name, p.output)
		}
		// A file that does not parse is for the Go compiler to report.
		f.syntax, _ = parser.ParseFile(p.positions, filepath.Join(p.dir, f.name), f.text, parser.ParseComments|parser.SkipObjectResolution)
		f.target, f.generated = targetOf(f.name), parseGenerated(f.name, f.text)
		f.active = matches(p.target.context(), f.name, f.text) && (!f.target.test || p.target.test)
		if f.syntax != nil && f.syntax.Name.Name != "" && !isIgnored(f.syntax) {
			p.folder = append(p.folder, f)
		}
	}
	return err
}

// constraintOf returns the //go:build line of a file, or nil.
func constraintOf(f *ast.File) constraint.Expr {
	for _, group := range f.Comments {
		for _, c := range group.List {
			if expr, err := constraint.Parse(c.Text); err == nil && group.Pos() < f.Package && constraint.IsGoBuild(c.Text) {
				return expr
			}
		}
	}
	return nil
}

func isIgnored(f *ast.File) bool {
	tag, ok := constraintOf(f).(*constraint.TagExpr)
	return ok && tag.Tag == "ignore"
}

// findName chooses the package's name. It must go with the files that are written by hand.
func (p *goPackage) findName(r Request, absolute string) error {
	// The best witness is one that is written by hand, always built, and no test.
	rank := func(f *goFile) (n int) {
		for _, doubt := range []bool{constraintOf(f.syntax) != nil && !f.active, f.generated != nil, f.target.test} {
			if n *= 2; doubt {
				n++
			}
		}
		return n
	}
	var witness *goFile
	found := ""
	if len(p.folder) > 0 {
		witness = slices.MinFunc(p.folder, func(a, b *goFile) int { return rank(a) - rank(b) })
		if found = witness.syntax.Name.Name; witness.target.test {
			found = strings.TrimSuffix(found, "_test")
		}
		if rank(witness) >= 4 {
			found, witness = "", nil
		} else if witness.generated != nil {
			witness = nil
		}
	}
	if old, _ := p.readOwn(p.output); found == "" && old != nil && !p.target.test {
		if clause, err := parser.ParseFile(token.NewFileSet(), "", old, parser.PackageClauseOnly); err == nil {
			found = clause.Name.Name
		}
	}
	fits := func(name string) bool {
		return witness == nil || name == found || p.target.test && name == found+"_test"
	}
	p.name = cmp.Or(r.Package, found, r.Caller, strings.ToLower(gosyntax.Camel(filepath.Base(absolute), "")))
	if here, _ := os.Getwd(); here == absolute && r.Package == "" && r.Caller != "" && fits(r.Caller) {
		p.name = r.Caller
	}
	switch {
	case !token.IsIdentifier(p.name) || p.name == "_":
		return fmt.Errorf("%q cannot be the name of a Go package; give one with --package", p.name)
	case !fits(p.name) && p.name == found+"_test":
		return fmt.Errorf("--package %s: only a file whose name ends with _test.go can be of that package; choose one with -o", p.name)
	case !fits(p.name):
		return fmt.Errorf("--package %s: %s is of package %s, and a folder holds only one", p.name, filepath.Join(p.dir, witness.name), found)
	}
	return nil
}

var (
	moduleLine = regexp.MustCompile("(?m)^\\s*module(?:\\s*\\(\\s*|\\s+)[\"`]?([^\\s\"`]+?)[\"`]?\\s*(?://.*)?$")
	goLine     = regexp.MustCompile(`(?m)^\s*go\s+(\d\S*?)\s*(?://.*)?$`)
)

// readModule finds the import path of the folder, by which its files name the machine, and its version of Go.
func (p *goPackage) readModule(dir string, standalone bool) error {
	for root, below := dir, ""; ; root, below = filepath.Dir(root), path.Join(filepath.Base(root), below) {
		name := filepath.Join(root, "go.mod")
		text, err := os.ReadFile(name)
		switch found := moduleLine.FindSubmatch(text); {
		case found != nil:
			line := goLine.FindSubmatch(text)
			p.path, p.older = path.Join(string(found[1]), below), line == nil || version.Compare("go"+string(line[1]), goVersion) < 0
			if err := module.CheckImportPath(p.path); err != nil && !standalone {
				return fmt.Errorf("the generated code could not import its machine from %s: %w; rename the folder, or use --standalone", dir, err)
			}
			return nil
		case err == nil:
			return fmt.Errorf("%s names no module", name)
		case errors.Is(err, fs.ErrPermission):
			return err
		case root != filepath.Dir(root):
		case standalone:
			return nil
		default:
			return fmt.Errorf("%s is in no Go module, so the generated code could not import its machine; run 'go mod init' first", dir)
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
func (p *goPackage) goFiles(folder string) (files []*goFile, err error) {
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
		files = append(files, &goFile{name: name, text: text})
	}
	return files, nil
}
