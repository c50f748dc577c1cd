// Package compile strings the front end together: a source file goes in, and
// the FlatCurry of its module and of all that it imports comes out.
//
// It is a part of curryspec's implementation, not an API for other programs.
package compile

import (
	"cmp"
	"maps"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/load"
	"github.com/curryspec/curryspec/frontend/resolve"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

// Config says where modules are found and what is defined for them.
type Config struct {
	// ImportDirs are searched for modules after the main file's own folder.
	ImportDirs []string
	// Defines are the names that conditional compilation knows.
	Defines map[string]int
	// Texts are constants of type String that goals and definitions may use.
	Texts map[string]string
	// Sources gives, by path, texts that stand in for files.
	Sources map[string]string
	// Lint asks for warnings about overlapping rules, missing cases and unused names.
	Lint bool
	// Testing takes Test.Prop from the library, whatever else has that name.
	Testing bool
	// Cache, unless nil, shares work among loads that have the same Defines.
	Cache *Cache
}

// A Unit is a compiled module with all that it imports. It is immutable.
type Unit struct {
	// Modules has each module after its imports, so the main one is last.
	Modules  []*flat.Module
	Warnings source.Diagnostics
	// Files are the paths of the files that were read.
	Files []string

	main *module
	// modules has each of Modules by its name.
	modules map[string]*module
	// scope is what goals can name.
	scope  *resolve.Scope
	loader load.Loader
	cache  *Cache
}

// A Binding is a function that a module defines.
type Binding struct {
	source.Span
	Name   flat.QName
	Public bool
	// Type is its type in Curry's notation, with the class constraints.
	Type string
}

// Load compiles the file at path; the empty path means the Prelude alone.
// A rejected program gives a *source.Diagnostics.
func Load(path string, config Config) (*Unit, error) {
	return loadWith(path, config, resolve.Options{Lint: config.Lint})
}

// LoadModule is Load for a module that is found as an import from the working
// directory would be. Of one in the library, goals see the exports.
func LoadModule(name string, config Config) (*Unit, error) {
	return loadRoot(config, resolve.Options{Lint: config.Lint}, func(l *load.Loader) (*load.Module, error) { return l.Named(name) })
}

func loadWith(path string, config Config, options resolve.Options) (*Unit, error) {
	return loadRoot(config, options, func(l *load.Loader) (*load.Module, error) { return l.Main(path) })
}

func loadRoot(config Config, options resolve.Options, read func(*load.Loader) (*load.Module, error)) (*Unit, error) {
	u := &Unit{modules: map[string]*module{}, cache: config.Cache}
	u.loader = load.Loader{
		Dirs: config.ImportDirs, Defines: config.Defines, Sources: config.Sources, Testing: config.Testing,
		Loaded: map[string]*load.Module{},
	}
	if u.cache != nil {
		u.loader.Memo = &u.cache.trees
	}
	var diags source.Diagnostics
	u.loader.Diags = &diags
	root, err := read(&u.loader)
	if err = cmp.Or(err, diags.Err()); err != nil {
		return nil, err
	}
	u.Warnings.Merge(&diags)
	u.main = u.build(root, options)
	texts := textModule(config.Texts)
	if err := u.add(texts, u.main); err != nil {
		return nil, err
	}
	if u.scope = u.main.scope; u.scope == nil {
		u.scope = resolve.Importing(resolve.Importing(nil, library("Prelude").names, false), u.main.names, false)
	}
	if texts != nil {
		u.scope = resolve.Importing(u.scope, texts.names, false)
	}
	return u, nil
}

// Main returns the module of the file that was loaded.
func (u *Unit) Main() *flat.Module { return u.main.code }

// Syntax returns the syntax tree of the file that was loaded, or nil if it had none.
func (u *Unit) Syntax() *syntax.Module { return u.main.syntax }

// Searching returns a unit whose later imports are looked for as those of the file at path
// would be, with other ImportDirs.
func (u *Unit) Searching(path string, importDirs []string) *Unit {
	u = u.extended(nil)
	u.loader.Dirs = importDirs
	u.loader.Locate(path, u.main.name)
	return u
}

// Find returns the text that an import of a module would read.
func (u *Unit) Find(module string) (*source.File, error) { return u.loader.Find(module) }

// extended returns a copy of u that modules may be added to.
func (u *Unit) extended(diags *source.Diagnostics) *Unit {
	v := *u
	v.Modules, v.Files, v.Warnings = slices.Clip(u.Modules), slices.Clip(u.Files), source.Diagnostics{}
	v.modules, v.loader.Loaded, v.loader.Diags = maps.Clone(u.modules), maps.Clone(u.loader.Loaded), diags
	return &v
}

// add adds modules after their imports, and returns the errors of all that are new.
func (u *Unit) add(roots ...*module) error {
	var diags source.Diagnostics
	var visit func(*module)
	visit = func(m *module) {
		if m == nil || u.modules[m.name] == m {
			return
		}
		for _, imported := range m.imports {
			visit(imported)
		}
		if other := u.modules[m.name]; other != nil && other != m {
			own := cmp.Or(m.file(), other.file())
			diags.Errorf(own.Span(0, 0), "this module has the name of the library's %s, which the program needs too", m.name).
				Hintf("give it another name")
		}
		u.modules[m.name], u.Modules = m, append(u.Modules, m.code)
		diags.Merge(&m.diags)
		if m.file() != nil && !m.file().Library && !m.synthetic {
			u.Files = append(u.Files, m.file().Name)
		}
	}
	for _, m := range roots {
		visit(m)
	}
	u.Warnings.Merge(diags.Only(source.Warning))
	return diags.Err()
}

// Import returns a unit that also holds the named modules. Later goals may use
// their names qualified.
func (u *Unit) Import(modules ...string) (*Unit, error) {
	var diags source.Diagnostics
	u = u.extended(&diags)
	for _, name := range modules {
		loaded := u.loader.Module(&syntax.Name{Text: name})
		if err := diags.Err(); err != nil {
			return nil, err
		}
		m := u.build(loaded, resolve.Options{})
		if err := u.add(m); err != nil {
			return nil, err
		}
		u.scope = resolve.Importing(u.scope, m.names, true)
	}
	return u, nil
}

// Browse returns the functions that a module of the unit defines, in the order
// of its text; "" means the main module.
func (u *Unit) Browse(module string) (bindings []Binding) {
	m := u.modules[cmp.Or(module, u.main.name)]
	if m == nil {
		return nil
	}
	for name := range m.names.Defined[types.Values] {
		if v := m.names.Value(name); v.Role != types.Constructor {
			bindings = append(bindings, Binding{v.Span, v.Name, m.names.Exports(v), v.Scheme.String()})
		}
	}
	slices.SortFunc(bindings, func(a, b Binding) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.Name.Name, b.Name.Name))
	})
	return bindings
}

// Library compiles modules of the embedded library, for linking with FlatCurry
// that was read from a file. The result has each module after its imports.
func Library(modules ...string) ([]*flat.Module, error) {
	u := &Unit{modules: map[string]*module{}}
	for _, name := range modules {
		if err := u.add(library(name)); err != nil {
			return nil, err
		}
	}
	return u.Modules, nil
}
