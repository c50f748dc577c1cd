package golang_test

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/dave/dst"
	"github.com/dave/dst/decorator"
	"github.com/google/go-cmp/cmp"

	"github.com/curryspec/curryspec/emit/golang"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/link"
	"github.com/curryspec/curryspec/flat/simplify"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/lower"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// TestGolden compares the Go for the function f of each file in testdata with its golden
// file. That the code runs, and gives the right values, is tested in package rt.
func TestGolden(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.curry")
	if len(paths) == 0 {
		t.Fatal("there are no programs")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			got, golden := emit(t, path), strings.TrimSuffix(path, ".curry")+".golden"
			if *update {
				if err := os.WriteFile(golden, []byte(got), 0o600); err != nil {
					t.Fatal(err)
				}
			}
			want, err := os.ReadFile(golden)
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(string(want), got); diff != "" {
				t.Errorf("the Go has changed; -update accepts that (-want +got):\n%s", diff)
			}
		})
	}
}

// The numbers of shapes change whenever the machine gets one more of its own.
var (
	tags   = regexp.MustCompile(`\b0x[0-9a-f]+\b`)
	frames = regexp.MustCompile(`\bcase \d+:`)
)

// emit returns the functions without the tables.
func emit(t *testing.T, path string) string {
	unit, err := compile.Load(path, compile.Config{})
	if err != nil {
		t.Fatal(err)
	}
	o := lower.Options{Roots: []flat.QName{{Module: unit.Main().Name, Name: "f"}}, Shortcuts: true}
	if unit.Main().Name == "Counter" {
		o.Actions = o.Roots
	}
	p := simplify.Program(link.Program(unit.Modules, o.Roots), simplify.Options{Roots: o.Roots})
	file := &dst.File{Name: dst.NewIdent("golden")}
	for _, d := range golang.Declarations(lower.Program(p, o), "") {
		if f, ok := d.(*dst.FuncDecl); ok && f.Name.Name != "program" {
			file.Decls = append(file.Decls, f)
		}
	}
	var text strings.Builder
	if err := decorator.Fprint(&text, file); err != nil {
		t.Fatal(err)
	}
	return frames.ReplaceAllString(tags.ReplaceAllString(text.String(), "TAG"), "case FRAME:")
}
