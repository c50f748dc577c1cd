package lib_test

import (
	"bytes"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/typing"
	"github.com/curryspec/curryspec/internal/command/proptest"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/lib"
)

// TestProperties runs the library's tests, which are written in Curry.
func TestProperties(t *testing.T) {
	dir, _ := filepath.Abs("testdata")
	files, _ := filepath.Glob(filepath.Join(dir, "*.curry"))
	t.Chdir(t.TempDir())
	for _, file := range files {
		unit, err := compile.Load(file, compile.Config{})
		if err == nil {
			unit, err = unit.Import(proptest.Library)
		}
		if err != nil {
			t.Fatal(err)
		}
		program, properties := flat.Join(unit.Modules...), proptest.Properties(unit.Main())
		if len(properties) == 0 {
			t.Errorf("%s has no properties", file)
		}
		m, goals := proptest.Goals(program, properties, proptest.Limits{Tests: 200, Discards: 10_000})
		for i, property := range properties {
			t.Run(property.Name.String(), func(t *testing.T) {
				entry := goals[i].Entry
				if err := goals[i].Obstacle; err != nil {
					t.Fatal(err)
				}
				linked, err := pipeline.Link(append(slices.Clip(unit.Modules), m), pipeline.Options{Roots: []flat.QName{entry}, Check: true})
				if err != nil {
					t.Fatal(err)
				}
				var out bytes.Buffer
				goal := pipeline.Goal{Result: linked, Entry: entry, IO: true}
				outcome, err := goal.Interpret(t.Context(), pipeline.Settings{}, pipeline.Process{Stdout: &out, Stderr: &out})
				if err != nil || outcome.Status != proptest.Passed {
					t.Errorf("%s: %s (status %d, error %v)", property.Place(), &out, outcome.Status, err)
				}
			})
		}
	}
}

// TestModules compiles every module, and checks the FlatCurry that the front end makes of it.
func TestModules(t *testing.T) {
	var names []string
	err := fs.WalkDir(lib.FS, ".", func(path string, _ fs.DirEntry, err error) error {
		if name, ok := strings.CutSuffix(path, ".curry"); ok {
			names = append(names, strings.ReplaceAll(name, "/", "."))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	modules, err := compile.Library(names...)
	if err != nil {
		t.Fatal(err)
	}
	p := flat.Join(modules...)
	if err := flat.Check(p); err != nil {
		t.Fatal(err)
	}
	for _, f := range p.Funcs {
		if fault := typing.Check(p, f, typing.Options{}); fault != nil {
			t.Errorf("%s: %v", fault.Span.Place(), fault)
		}
	}
}
