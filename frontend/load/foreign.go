package load

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/frontend/core"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/source"
)

const foreignSuffix = ".fcy"

func isForeign(path string) bool { return strings.EqualFold(filepath.Ext(path), foreignSuffix) }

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
	if m.Foreign == nil && m.Syntax.DefaultRules() {
		return append(slices.Clip(m.Syntax.Imports), &syntax.Import{Module: &syntax.Name{Text: core.SetFunctions}})
	} else if m.Foreign == nil {
		return m.Syntax.Imports
	}
	imports := make([]*syntax.Import, len(m.Foreign.ImportSpans))
	for i, at := range m.Foreign.ImportSpans {
		imports[i] = &syntax.Import{Span: at, Module: &syntax.Name{Span: at, Text: m.Foreign.Module.Imports[i]}}
	}
	return imports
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
