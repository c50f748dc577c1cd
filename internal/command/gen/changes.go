package gen

import (
	"bytes"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/internal/host/outfile"
	"github.com/curryspec/curryspec/source"
)

// changes finds what must be written for the package to hold a new file.
func (p *goPackage) changes(file *generated, result *Result) error {
	if err := p.reshare(file, &result.Warnings); err != nil {
		return err
	}
	machine, err := p.placeMachine(file, result)
	if err != nil {
		return err
	}
	var wanted []*goFile
	for _, f := range p.folder {
		if f.generated != nil {
			wanted = append(wanted, &goFile{name: f.name, text: f.generated.bytes()})
		}
	}
	wanted = append(wanted, &goFile{name: file.name, text: file.bytes()})
	for _, f := range append(wanted, machine...) {
		old, err := p.readOwn(f.name)
		if err != nil {
			return err
		}
		if !bytes.Equal(old, f.text) {
			result.Changes = append(result.Changes, outfile.File{Path: filepath.Join(p.dir, f.name), Data: f.text})
		}
	}
	return nil
}

// reshare moves the shared declarations among the generated files. The new file's text for one counts.
func (p *goPackage) reshare(file *generated, warnings *source.Diagnostics) error {
	files := append(p.siblings(), file)
	sources := slices.Clone(files)
	// The old version may hold declarations that only the other files still use.
	text, _ := p.readOwn(p.output)
	if old := parseGenerated(p.output, text); old != nil {
		sources = slices.Insert(sources, len(sources)-1, old)
	}
	declarations, imports, before := map[string][]byte{}, map[string]string{}, map[*generated]map[string][]byte{}
	for _, f := range sources {
		maps.Copy(declarations, f.declares)
		maps.Copy(imports, f.imports)
		before[f] = f.declares
	}
	// The package may have come to declare a type itself that another file has yet to learn of.
	maps.DeleteFunc(declarations, func(key string, _ []byte) bool {
		name := gosyntax.Capitalize(key[strings.LastIndexByte(key, '.')+1:])
		return key != errorsKey && !slices.Contains(file.uses, key) && p.ownDeclaration(name) != nil
	})
	for _, pair := range share(files, declarations) {
		warnings.Warnf(source.Span{}, "%s builds only together with %s, which has declarations that they share", pair[1], pair[0]).
			Hintf("generate those in a file whose name is no build constraint")
	}
	for _, f := range files {
		if maps.EqualFunc(before[f], f.declares, bytes.Equal) {
			continue
		}
		own := f.imports
		f.imports = maps.Clone(imports)
		maps.Copy(f.imports, own)
		if err := f.dropUnusedImports(); err != nil {
			return err
		}
	}
	return nil
}
