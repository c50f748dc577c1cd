// Package load finds, reads and parses a module and all that it imports.
//
// A module is looked for beside the main file, then in the folders asked for and
// in CURRYPATH, then in the Curry package around the file, and last in the
// embedded library. The Prelude always comes from the library.
//
// It is a part of curryspec's implementation, not an API for other programs.
package load

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/lib"
	"github.com/curryspec/curryspec/source"
	"github.com/curryspec/curryspec/source/spell"
)

// A Module is a parsed file, or the name of a module of the library.
type Module struct {
	Name string
	// Syntax is nil for a module of the library that can be taken as it is.
	Syntax *syntax.Module
	// Foreign stands in for Syntax in a module that was read from a .fcy file.
	Foreign *fcy.File
	// Imports has the module of each import declaration.
	Imports []*Module
}

// A Loader reads each module once.
type Loader struct {
	// Dirs are the folders that are searched, in order.
	Dirs []string
	// Defines are the names that conditional compilation knows.
	Defines map[string]int
	// Sources gives, by path, texts that stand in for files.
	Sources map[string]string
	// Loaded has the modules so far. Those that it has at the start are not read again.
	Loaded map[string]*Module
	Diags  *source.Diagnostics

	// chain has the imports that lead from the first module to the current one.
	chain []link
	// shadowing is set if the program has its own version of a module of the library.
	shadowing bool
}

type link struct {
	module *Module
	via    *syntax.Import
}

// Main loads the file at path, and puts the folders that belong to it around Dirs.
// The empty path means the Prelude, in the working directory.
// An error means that a file cannot be read; faults in the text go to Diags.
func (l *Loader) Main(path string) (m *Module, err error) {
	if path == "" {
		l.Dirs, err = searchPath(path, "", l.Dirs)
		return &Module{Name: "Prelude"}, err
	}
	file, err := l.read(path)
	if err != nil {
		return nil, err
	}
	if filepath.Ext(path) != foreignSuffix {
		m = l.parseMain(file)
	} else if m = l.foreign(file); m == nil {
		return nil, nil
	}
	if l.Dirs, err = searchPath(path, m.Name, l.Dirs); err != nil {
		return nil, err
	}
	l.Imports(m)
	for name, loaded := range l.Loaded {
		l.shadowing = l.shadowing || (loaded.Syntax != nil || loaded.Foreign != nil) && inLibrary(name)
	}
	if l.shadowing && !l.Diags.HasErrors() {
		// The library's other modules must use that version too, so they are read like any others.
		clear(l.Loaded)
		m.Imports = nil
		l.Imports(m)
	}
	return m, nil
}

func (l *Loader) parseMain(file *source.File) *Module {
	stem := strings.TrimSuffix(filepath.Base(file.Name), filepath.Ext(file.Name))
	m := &Module{Name: stem, Syntax: syntax.Parse(file, l.Defines, l.Diags)}
	if m.Syntax.Name != nil {
		m.Name = m.Syntax.Name.Text
	} else if !syntax.IsIdentifier(m.Name) || m.Name == "Prelude" {
		m.Name = "Main"
	}
	return m
}

// Imports loads what a parsed module imports.
func (l *Loader) Imports(m *Module) {
	l.Loaded[m.Name] = m
	for _, d := range m.declarations() {
		l.chain = append(l.chain, link{m, d})
		m.Imports = append(m.Imports, l.Module(d.Module))
		l.chain = l.chain[:len(l.chain)-1]
	}
}

// Module loads a module by its name.
func (l *Loader) Module(name *syntax.Name) *Module {
	if m := l.Loaded[name.Text]; m != nil {
		if i := slices.IndexFunc(l.chain, func(k link) bool { return k.module == m }); i >= 0 {
			l.cycle(l.chain[i:])
		}
		return m
	}
	m := &Module{Name: name.Text}
	file, err := l.findEither(name.Text)
	switch {
	case err != nil:
		l.Diags.Errorf(name.Span, "%v", err)
	case file != nil && filepath.Ext(file.Name) == foreignSuffix:
		m = l.importForeign(name, file)
	case file != nil:
		m.Syntax = syntax.Parse(file, l.Defines, l.Diags)
		if header := m.Syntax.Name; header != nil && header.Text != name.Text {
			l.Diags.Errorf(name.Span, "the file of module %s holds the module %s", name, header).
				Notef(header.Span, "an imported module must be named as its file is")
		}
		l.Imports(m)
	case !inLibrary(name.Text):
		l.missing(name)
	case l.shadowing && name.Text != "Prelude":
		m.Syntax = syntax.Parse(LibraryFile(name.Text), nil, l.Diags)
		l.Imports(m)
	}
	l.Loaded[m.Name] = m
	return m
}

func (l *Loader) cycle(chain []link) {
	var names []string
	for _, k := range chain {
		names = append(names, k.via.Module.Text)
	}
	d := l.Diags.Errorf(chain[0].via.Module.Span, "the imports form a cycle: %s imports %s",
		chain[0].module.Name, strings.Join(names, ", which imports "))
	for _, k := range chain[1:] {
		d.Notef(k.via.Module.Span, "%s imports %s here", k.module.Name, k.via.Module)
	}
}

func (l *Loader) missing(name *syntax.Name) {
	d := l.Diags.Errorf(name.Span, "cannot find the module %s", name)
	known := LibraryModules()
	// Before Curry 3, the library's modules had no prefixes.
	if i := slices.IndexFunc(known, func(m string) bool { return strings.HasSuffix(m, "."+name.Text) }); i >= 0 {
		d.Hintf("did you mean %s?", known[i])
	} else if near, ok := spell.Nearest(name.Text, known); ok {
		d.Hintf("did you mean %s?", near)
	}
	d.Hintf("there is no %s.curry in the library or under: %s; add a folder with -i", relativePath(name.Text), strings.Join(l.Dirs, ", "))
}

func relativePath(module string) string { return strings.ReplaceAll(module, ".", "/") }

// find returns the file of a module outside the library, or nil.
func (l *Loader) find(module string) (*source.File, error) {
	if module == "Prelude" {
		return nil, nil
	}
	for _, dir := range l.Dirs {
		for _, extension := range []string{".curry", ".lcurry"} {
			path := filepath.Join(dir, filepath.FromSlash(relativePath(module))+extension)
			if _, err := os.Stat(path); err == nil || errors.Is(err, fs.ErrPermission) || l.Sources[path] != "" {
				return l.read(path)
			}
		}
	}
	return nil, nil
}

func (l *Loader) read(path string) (*source.File, error) {
	if text, ok := l.Sources[path]; ok {
		return source.NewFile(path, syntax.Decode([]byte(text))), nil
	}
	limit := syntax.MaxFileSize
	if filepath.Ext(path) == foreignSuffix {
		limit = maxForeignSize
	}
	data, err := readAtMost(path, int64(limit)+1)
	if failure := (*fs.PathError)(nil); errors.As(err, &failure) {
		return nil, fmt.Errorf("cannot read %s: %w", path, failure.Err)
	}
	if len(data) > limit {
		return nil, fmt.Errorf("%s is larger than the limit of %d MB", path, limit>>20)
	}
	return source.NewFile(path, syntax.Decode(data)), err
}

func readAtMost(path string, size int64) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(f, size))
	return data, errors.Join(err, f.Close())
}

func inLibrary(module string) bool {
	_, err := fs.Stat(lib.FS, relativePath(module)+".curry")
	return err == nil
}

// LibraryFile returns the source of a module of the embedded library, or nil.
func LibraryFile(module string) *source.File {
	path := relativePath(module) + ".curry"
	data, err := lib.FS.ReadFile(path)
	if err != nil {
		return nil
	}
	file := source.NewFile(path, string(data))
	file.Library = true
	return file
}

// LibraryModules returns the names of the library's modules that programs may want, in order.
func LibraryModules() (names []string) {
	_ = fs.WalkDir(lib.FS, ".", func(path string, _ fs.DirEntry, _ error) error { // an embedded tree is always readable
		if name, ok := strings.CutSuffix(path, ".curry"); ok && !strings.HasPrefix(name, "Curryspec/") {
			names = append(names, strings.ReplaceAll(name, "/", "."))
		}
		return nil
	})
	return names
}
