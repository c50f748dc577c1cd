package load

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/source"
)

const foreignSuffix = ".fcy"

// maxForeignSize is far above the limit for a source: FlatCurry takes 45 bytes for each character of a string.
const maxForeignSize = 256 << 20

// foreign parses a .fcy file, or returns nil after it has reported a fault.
func (l *Loader) foreign(file *source.File) *Module {
	parsed, err := fcy.Read(file)
	if diags := (*source.Diagnostics)(nil); errors.As(err, &diags) {
		l.Diags.Merge(diags)
		return nil
	}
	return &Module{Name: parsed.Module.Name, Foreign: parsed}
}

// declarations returns the imports of a module.
func (m *Module) declarations() []*syntax.Import {
	if m.Foreign == nil {
		return m.Syntax.Imports
	}
	imports := make([]*syntax.Import, len(m.Foreign.ImportSpans))
	for i, at := range m.Foreign.ImportSpans {
		imports[i] = &syntax.Import{Span: at, Module: &syntax.Name{Span: at, Text: m.Foreign.Module.Imports[i]}}
	}
	return imports
}

// findForeign returns the .fcy file of a module, or nil. The library goes first,
// since another system's copy of it needs that system's primitives.
func (l *Loader) findForeign(module string) (*source.File, error) {
	if LibraryFile(module) != nil {
		return nil, nil
	}
	for _, dir := range l.Dirs {
		path := filepath.Join(dir, filepath.FromSlash(relativePath(module))+foreignSuffix)
		if _, err := os.Stat(path); err == nil {
			return l.read(path)
		}
	}
	return nil, nil
}

// findEither looks for a source first, unless the importer is a .fcy file itself.
func (l *Loader) findEither(module string) (*source.File, error) {
	first, second := l.find, l.findForeign
	if n := len(l.chain); n > 0 && l.chain[n-1].module.Foreign != nil {
		first, second = second, first
	}
	if file, err := first(module); file != nil || err != nil {
		return file, err
	}
	return second(module)
}

func (l *Loader) importForeign(name *syntax.Name, file *source.File) *Module {
	m := l.foreign(file)
	if m != nil && m.Name == name.Text {
		l.Imports(m)
		return m
	}
	if m != nil {
		l.Diags.Errorf(name.Span, "%s holds the module %s, not %s", file.Name, m.Name, name)
	}
	return &Module{Name: name.Text}
}
