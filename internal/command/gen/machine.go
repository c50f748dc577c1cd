package gen

import (
	"bytes"
	"fmt"
	"go/build/constraint"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/emit/goapi"
	"github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/rt"
	"github.com/curryspec/curryspec/source"
)

// A generated file runs only on the machine that was written with it: it has tags
// and tables built in. So a copy of the machine is not replaced while another file
// imports it. The new one goes to a second folder then, takes its errors from the
// first, and moves there with the last file that is generated anew.

// machineFolder is where a package has its first copy of the machine. Others have a number after it.
const machineFolder = "internal/" + gosyntax.Machine

var machinePath = regexp.MustCompile(`(?:^|/)(` + machineFolder + `\d*)$`)

// machineOf returns the folder of the machine that an import path names, or "".
func machineOf(importPath string) string {
	if found := machinePath.FindStringSubmatch(importPath); found != nil {
		return found[1]
	}
	return ""
}

// machine returns the name under which f imports a machine, and its folder.
func (f *generated) machine() (name, folder string) {
	for _, name := range slices.Sorted(maps.Keys(f.imports)) {
		if folder := machineOf(f.imports[name]); folder != "" {
			return name, folder
		}
	}
	return "", ""
}

// runsMachine reports whether f needs a machine for more than the shared errors.
func (f *generated) runsMachine() bool {
	name, _ := f.machine()
	return name != "" && bytes.Contains(f.tail, []byte(name+"."))
}

// placeMachine lets the files import this version's machine from the first folder that
// can have it. It returns that copy's files, and without a text those that must go.
func (p *goPackage) placeMachine(file *generated, result *Result) ([]*goFile, error) {
	present, err := p.presentMachines()
	if err != nil {
		return nil, err
	}
	current := func(folder string) bool {
		return slices.EqualFunc(present[folder], p.machineFiles(folder), func(a, b *goFile) bool {
			return a.name == b.name && bytes.Equal(a.text, b.text)
		})
	}
	// An older file keeps its folder as it is. The user's own import only keeps it from being removed.
	movable, kept, imported := []*generated{file}, map[string]bool{}, map[string]bool{}
	var older []string
	for _, f := range p.folder {
		if f.generated == nil {
			for _, spec := range f.syntax.Imports {
				_, path := importOf(spec)
				imported[machineOf(path)] = true
			}
			continue
		}
		switch _, folder := f.generated.machine(); {
		case folder == "":
		case f.generated.runsMachine() && present[folder] != nil && !current(folder):
			kept[folder], older = true, append(older, f.name)
		default:
			movable = append(movable, f.generated)
		}
	}
	chosen := machineFolder
	for n := 2; kept[chosen]; n++ {
		chosen = fmt.Sprint(machineFolder, n)
	}
	var files []*goFile
	for _, f := range movable {
		if name, _ := f.machine(); name != "" {
			f.imports[name], files = path.Join(p.path, chosen), p.machineFiles(chosen)
		}
	}
	if older != nil && files != nil {
		result.Warnings.Warnf(source.Span{}, "another version of curryspec wrote %s, so the package keeps its machine, and has this one's in %s",
			strings.Join(older, ", "), chosen).Hintf("run all gen lines of the package, and one machine will do")
	}
	wanted := slices.Clone(files)
	for _, folder := range slices.Sorted(maps.Keys(present)) {
		replaced := folder == chosen && wanted != nil
		if !replaced && (kept[folder] || imported[folder] || folder == machineFolder && older != nil) {
			continue
		}
		for _, f := range present[folder] {
			if !slices.ContainsFunc(wanted, func(w *goFile) bool { return w.name == f.name }) {
				files = append(files, &goFile{name: f.name})
			}
		}
		result.Vacated = append(result.Vacated, filepath.Join(p.dir, folder), filepath.Join(p.dir, path.Dir(folder)))
	}
	return files, nil
}

// presentMachines returns, by folder, the files of machines that gen has written.
func (p *goPackage) presentMachines() (map[string][]*goFile, error) {
	present := map[string][]*goFile{}
	entries, _ := os.ReadDir(filepath.Join(p.dir, path.Dir(machineFolder))) // what keeps it from being written is reported then
	for _, entry := range entries {
		folder := machineOf(path.Join(path.Dir(machineFolder), entry.Name()))
		if folder == "" {
			continue
		}
		files, err := p.goFiles(folder)
		if err != nil {
			return nil, err
		}
		for _, f := range files {
			if bytes.HasPrefix(f.text, []byte(header)) {
				present[folder] = append(present[folder], f)
			}
		}
	}
	return present, nil
}

var (
	packageName = regexp.MustCompile(`(?m)^(package|// Package) rt\b`)
	buildLine   = regexp.MustCompile(`\A//go:build .*\n\n`)
)

// errorsFile is the machine's file with the errors that generated functions return.
const errorsFile = "bridge_errors.go"

// machineFiles returns this version's machine as it is written to a folder, by name.
func (p *goPackage) machineFiles(folder string) (files []*goFile) {
	for _, f := range rt.Source() {
		text := packageName.ReplaceAll(bytes.ReplaceAll(f.Text, []byte("\r\n"), []byte("\n")), []byte("$1 "+gosyntax.Machine))
		if f.Name == errorsFile && folder != machineFolder {
			text = p.borrowedErrors()
		}
		if p.older {
			line := buildLine.Find(text)
			var needs constraint.Expr = &constraint.TagExpr{Tag: goVersion}
			if own, err := constraint.Parse(string(bytes.TrimSpace(line))); err == nil {
				needs = &constraint.AndExpr{X: needs, Y: own}
			}
			text = fmt.Appendf(nil, "//go:build %s\n\n%s", needs, text[len(line):])
		}
		files = append(files, &goFile{name: filepath.Join(folder, f.Name), text: slices.Concat([]byte(header+"\n"), text)})
	}
	return files
}

func (p *goPackage) borrowedErrors() []byte {
	text := fmt.Appendf(nil, "package %s\n\nimport first %q\n", gosyntax.Machine, path.Join(p.path, machineFolder))
	for _, name := range goapi.ErrorNames {
		keyword := "type"
		if strings.HasPrefix(name, "Err") {
			keyword = "var"
		}
		text = fmt.Appendf(text, "\n// %s is that of the package's first machine.\n%s %[1]s = first.%[1]s\n", name, keyword)
	}
	return text
}
