package cpm

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// A Suite is a part of a package's tests: the properties of some modules, or a script.
type Suite struct {
	// Dir is where the modules lie, and where the tests run.
	Dir     string `json:"src-dir"`
	Modules []string
	// Options are CurryCheck's.
	Options string
	Script  string
}

// Suites returns the package's tests. Without a testsuite, those are its exported
// modules, or else all of its modules.
func (p *Package) Suites() (all []Suite, err error) {
	text := p.TestSuite
	if text == nil && len(p.ExportedModules) > 0 {
		return []Suite{{Dir: p.SourceDirs[0], Modules: p.ExportedModules}}, nil
	}
	if text == nil {
		for _, dir := range p.SourceDirs {
			all = append(all, Suite{Dir: dir, Modules: modulesUnder(dir)})
		}
		return all, nil
	}
	if text[0] != '[' {
		text = fmt.Appendf(nil, "[%s]", text)
	}
	if err := json.Unmarshal(text, &all); err != nil {
		return nil, fmt.Errorf("cannot read the testsuite of %s: %w", filepath.Join(p.Dir, ManifestName), err)
	}
	for i := range all {
		all[i].Dir = filepath.Join(p.Dir, filepath.FromSlash(all[i].Dir))
	}
	return all, nil
}

func modulesUnder(dir string) (modules []string) {
	_ = fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path != "." && entry.IsDir() && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		if suffix := filepath.Ext(path); suffix == ".curry" || suffix == ".lcurry" {
			modules = append(modules, strings.ReplaceAll(strings.TrimSuffix(path, suffix), "/", "."))
		}
		return nil
	})
	return modules
}

// File returns the source of a module of a suite. One that is not in the suite's
// folder may be in the package's own.
func (p *Package) File(suite Suite, module string) (string, error) {
	relative := filepath.FromSlash(strings.ReplaceAll(strings.TrimSuffix(module, ".curry"), ".", "/"))
	for _, dir := range append([]string{suite.Dir}, p.SourceDirs...) {
		for _, suffix := range []string{".curry", ".lcurry"} {
			if _, err := os.Stat(filepath.Join(dir, relative+suffix)); err == nil {
				return filepath.Join(dir, relative+suffix), nil
			}
		}
	}
	return "", fmt.Errorf("%s names the module %s, but there is no %s.curry", filepath.Join(p.Dir, ManifestName), module, filepath.Join(suite.Dir, relative))
}
