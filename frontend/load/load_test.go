package load

import (
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/lib"
	"github.com/curryspec/curryspec/source"
)

// A program that has its own Data.Map, say, must not have to serve the library with it.
func TestLibraryImportsNoExtra(t *testing.T) {
	err := fs.WalkDir(lib.FS, ".", func(path string, _ fs.DirEntry, err error) error {
		if name, ok := strings.CutSuffix(path, ".curry"); ok {
			for _, d := range syntax.Parse(LibraryFile(name), nil, &source.Diagnostics{}).Imports {
				if !isStandard(d.Module.Text) {
					t.Errorf("%s imports %s", path, d.Module)
				}
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

// origin returns the file that a program's first import is read from, or "" for the library.
func origin(t *testing.T, module string, files map[string]string, forTests bool) string {
	tree := fstest.MapFS{"Main.curry": {Data: []byte("import " + module)}}
	for path, text := range files {
		tree[path] = &fstest.MapFile{Data: []byte(text)}
	}
	t.Chdir(t.TempDir())
	t.Setenv("CURRYPATH", "")
	if err := os.CopyFS(".", tree); err != nil {
		t.Fatal(err)
	}
	l := Loader{Loaded: map[string]*Module{}, Diags: &source.Diagnostics{}, Testing: forTests}
	m, err := l.Main("Main.curry")
	switch {
	case err != nil || l.Diags.HasErrors():
		t.Fatal(err, l.Diags)
	case m.Imports[0].Foreign != nil:
		return strings.ReplaceAll(m.Imports[0].Foreign.Source.Name, `\`, "/")
	case m.Imports[0].Syntax != nil:
		return strings.ReplaceAll(m.Imports[0].Syntax.File.Name, `\`, "/")
	}
	return ""
}

func TestProgramsOwnModuleComesFirst(t *testing.T) {
	for _, module := range append(LibraryModules()[:1], extras()...) {
		stem := relativePath(module)
		foreign := map[string]string{stem + ".fcy": `Prog "` + module + `" [] [] [] []`}
		if got := origin(t, module, foreign, false); (got == "") != isStandard(module) {
			t.Errorf("beside its .fcy file, %s comes from %q", module, got)
		}
		installed := ".cpm/packages/p-1.0.0/src/" + stem + ".curry"
		if got := origin(t, module, map[string]string{"package.json": "{}", installed: ""}, false); got != installed {
			t.Errorf("with a package that has it, %s comes from %q", module, got)
		}
	}
}

func extras() (names []string) {
	for _, name := range LibraryModules() {
		if !isStandard(name) {
			names = append(names, name)
		}
	}
	return names
}

func TestWhoseTestProp(t *testing.T) {
	const own, stub = "src/Test/Prop.curry", ".cpm/packages/p-1.0.0/src/Test/Prop.curry"
	for _, test := range []struct {
		file     string
		forTests bool
		want     string
	}{{stub, false, ""}, {own, false, own}, {own, true, ""}} {
		if got := origin(t, "Test.Prop", map[string]string{"package.json": "{}", test.file: ""}, test.forTests); got != test.want {
			t.Errorf("%+v: got %q", test, got)
		}
	}
}
