package compile

import (
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/frontend/foreign"
	"github.com/curryspec/curryspec/frontend/resolve"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

// linkForeign makes a module of a .fcy file.
func linkForeign(file *fcy.File, imports []*module) *module {
	m := &module{name: file.Module.Name, foreign: file, imports: append([]*module{library("Prelude")}, imports...)}
	if slices.ContainsFunc(m.imports, func(imported *module) bool { return imported.code == nil }) {
		return m
	}
	world := m.world()
	if slices.ContainsFunc(world, func(imported *flat.Module) bool { return imported.Name == m.name }) {
		m.diags.Errorf(file.Source.Span(0, 0), "this module has the name of the library's %s, which it needs too", m.name)
		return m
	}
	code, err := file.Link(world)
	if diags := (*source.Diagnostics)(nil); errors.As(err, &diags) {
		m.diags.Merge(diags)
		return m
	}
	var interfaces []*types.Module
	for _, imported := range slices.Backward(m.imports) {
		if !slices.Contains(interfaces, imported.names) {
			interfaces, m.scope = append(interfaces, imported.names), resolve.Importing(m.scope, imported.names, false)
		}
	}
	m.code, m.names = code, foreign.Interface(code, interfaces, flat.Join(append(world, code)...))
	// A goal sees the private names too, as it does in a module's source.
	inside := &types.Module{Name: m.name, Imports: []*types.Module{m.names}, Defined: m.names.Defined, Exported: m.names.Defined}
	m.scope = resolve.Importing(m.scope, inside, false)
	return m
}

// file returns the text that a module was read from, or nil for one of the library.
func (m *module) file() *source.File {
	switch {
	case m.foreign != nil:
		return m.foreign.Source
	case m.syntax != nil:
		return m.syntax.File
	default:
		return nil
	}
}

// Dialect returns what the main file tells of the system that wrote it. A source fits every version.
func (u *Unit) Dialect() fcy.Dialect {
	if u.main.foreign == nil {
		return fcy.Dialect{Low: fcy.Oldest, High: fcy.Newest}
	}
	return u.main.foreign.Dialect
}

// CheckInstead compiles a source text as if it stood in the place of the main file.
func (u *Unit) CheckInstead(text string) error {
	path := u.main.file().Name
	path = strings.TrimSuffix(path, filepath.Ext(path)) + ".curry"
	sources := map[string]string{}
	maps.Copy(sources, u.loader.Sources)
	sources[path] = text
	_, err := Load(path, Config{ImportDirs: u.loader.Dirs, Defines: u.loader.Defines, Sources: sources, Cache: u.cache})
	return err
}
