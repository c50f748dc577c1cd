package golang_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/dave/dst"
	"github.com/dave/dst/decorator"

	"github.com/curryspec/curryspec/emit/golang"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/link"
	"github.com/curryspec/curryspec/flat/simplify"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/host/golden"
	"github.com/curryspec/curryspec/lower"
)

// TestGolden compares the Go for the function f of each file in testdata with its golden
// file. That the code runs, and gives the right values, is tested in package rt.
func TestGolden(t *testing.T) {
	golden.Each(t, emit)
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
