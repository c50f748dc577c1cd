// Package load finds, reads and parses a module and all that it imports.
//
// A module is looked for beside the main file, then in the folders asked for and
// in CURRYPATH, then in the Curry package around the file, and last in the
// embedded library. The Prelude always comes from the library.
//
// It is a part of curryspec's implementation, not an API for other programs.
package load

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/source"
)

// A Module is a parsed file, or the name of a module of the library.
type Module struct {
	Name string
	// Syntax is nil for a module of the library that can be taken as it is.
	Syntax *syntax.Module
	// Foreign stands in for Syntax in a module that was read from a .fcy file.
	Foreign *fcy.File
	// Supplied marks a package's configModule that no file holds.
	Supplied bool
	// Imports has the module of each import declaration, and then what default rules need.
	Imports []*Module
}

// A Loader reads each module once.
type Loader struct {
	// Dirs are the folders that are searched, in order, before those of packages.
	Dirs []string
	// Defines are the names that conditional compilation knows.
	Defines map[string]int
	// Sources gives, by path, texts that stand in for files.
	Sources map[string]string
	// Loaded has the modules so far. Those that it has at the start are not read again.
	Loaded map[string]*Module
	// Testing takes Test.Prop from the library, whatever else has that name.
	Testing bool
	// Memo may be nil.
	Memo  *Memo
	Diags *source.Diagnostics

	surroundings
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
		l.Locate(path, "")
		return &Module{Name: "Prelude"}, nil
	}
	file, err := l.read(path)
	if err != nil {
		return nil, err
	}
	if !isForeign(path) {
		m = l.parseMain(file)
	} else if m = l.foreign(file); m == nil {
		return nil, nil
	}
	l.Locate(path, m.Name)
	l.Imports(m)
	for name, loaded := range l.Loaded {
		l.shadowing = l.shadowing || (loaded.Syntax != nil || loaded.Foreign != nil) && isStandard(name)
	}
	if l.shadowing && !l.Diags.HasErrors() {
		// The library's other modules must use that version too, so they are read like any others.
		clear(l.Loaded)
		m.Imports = nil
		l.Imports(m)
	}
	return m, nil
}

// Named is Main for the module that an import from the working directory would find.
func (l *Loader) Named(name string) (*Module, error) {
	asked := l.Dirs
	l.Locate("", "")
	if file, err := l.Find(name); err == nil && !file.Library && l.exists(file.Name) {
		l.Dirs = asked
		return l.Main(file.Name)
	}
	return l.Module(&syntax.Name{Text: name}), nil
}

func (l *Loader) parseMain(file *source.File) *Module {
	stem := strings.TrimSuffix(filepath.Base(file.Name), filepath.Ext(file.Name))
	m := &Module{Name: stem, Syntax: l.parse(file)}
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
	file, err := l.find(name)
	if file == nil && err == nil {
		file = l.configModule(name.Text)
		m.Supplied = file != nil
	}
	switch {
	case err != nil:
		l.Diags.Errorf(name.Span, "%v", err)
	case file != nil && isForeign(file.Name):
		m = l.importForeign(name, file)
	case file != nil:
		m.Syntax = l.parse(file)
		if header := m.Syntax.Name; header != nil && header.Text != name.Text {
			l.Diags.Errorf(name.Span, "the file of module %s holds the module %s", name, header).
				Notef(header.Span, "an imported module must be named as its file is")
		}
		l.Imports(m)
	case !inLibrary(name.Text):
		l.reportMissing(name)
	case l.shadowing && name.Text != "Prelude":
		m.Syntax = l.parse(LibraryFile(name.Text))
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
