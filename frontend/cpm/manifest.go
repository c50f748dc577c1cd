// Package cpm reads what the Curry Package Manager leaves on disk: a package's
// manifest, and the dependencies that are installed under its .cpm folder. A folder
// goes in, and the packages whose modules a program there may import come out.
// It neither installs nor writes anything.
//
// It is a part of curryspec's implementation, not an API for other programs.
package cpm

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/source"
)

// ManifestName is the file that describes a package. npm uses the same name.
const ManifestName = "package.json"

// A Package is a folder with what its manifest says.
type Package struct {
	Dir string `json:"-"`
	// Doubt says why a program may not be meant to use this package, or is "".
	Doubt string `json:"-"`

	Name, Version string
	// Dependencies has the constraint on the version of each package that this one needs.
	Dependencies map[string]string
	// SourceDirs begin with Dir.
	SourceDirs      []string
	ExportedModules []string
	// ConfigModule names a module that the package manager writes, or is "".
	ConfigModule string
	Executable   executable
	Executables  []executable
	TestSuite    json.RawMessage // one suite, or a list of them

	// marked is set if the manifest cannot be another tool's.
	marked bool
}

type executable struct{ Name string }

// curryKey matches a key of CPM's manifests that npm's lack.
var curryKey = regexp.MustCompile(`"(synopsis|sourceDirs|exportedModules|configModule|testsuite|compilerCompatibility)"\s*:|"base"\s*:\s*"\s*[<>=]`)

// read returns the package in a folder, or nil if that has no manifest. With an
// error, the package has the defaults.
func read(dir string) (p *Package, err error) {
	path := filepath.Join(dir, ManifestName)
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, nil
	}
	p = &Package{Dir: dir}
	data, err := os.ReadFile(path)
	text := syntax.Decode(data)
	if err == nil {
		// The package manager allows line breaks and tabs within strings, and JSON does not.
		err = json.Unmarshal([]byte(strings.NewReplacer("\n", " ", "\r", " ", "\t", " ").Replace(text)), p)
	}
	if fault := (*json.SyntaxError)(nil); errors.As(err, &fault) {
		at := max(0, int(fault.Offset)-1)
		path = source.NewFile(path, text).Span(at, at).Place()
	}
	// A program can run without the other fields.
	if mismatch := (*json.UnmarshalTypeError)(nil); errors.As(err, &mismatch) && mismatch.Field != "" && !strings.EqualFold(mismatch.Field, "sourceDirs") {
		err = nil
	}
	if err != nil {
		p, err = &Package{Dir: dir}, fmt.Errorf("cannot read %s: %w", path, err)
	}
	p.marked = curryKey.MatchString(text) || isDir(filepath.Join(dir, ".cpm")) || installedIn(dir) != ""
	p.locateSources()
	return p, err
}

func (p *Package) locateSources() {
	if len(p.SourceDirs) == 0 {
		p.SourceDirs = []string{"src"}
	}
	for i, sub := range p.SourceDirs {
		p.SourceDirs[i] = filepath.Join(p.Dir, filepath.FromSlash(sub))
	}
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Around returns the package that a folder lies in, or nil. A manifest with nothing
// of Curry's in it counts only if it is readable, and no better one lies above it.
func Around(dir string) (*Package, error) {
	var unmarked *Package
	for {
		p, err := read(dir)
		if p != nil && p.marked {
			if unmarked != nil && err == nil {
				p.SourceDirs = append(unmarked.SourceDirs, p.SourceDirs...)
			}
			return p, err
		}
		if unmarked == nil && err == nil {
			unmarked = p
		}
		if absolute, err := filepath.Abs(dir); err != nil || filepath.Dir(absolute) == absolute {
			return unmarked, nil
		}
		dir = filepath.Join(dir, "..")
	}
}
