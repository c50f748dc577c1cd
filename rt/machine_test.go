package rt_test

import (
	"bytes"
	"context"
	"fmt"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/dave/dst"
	"github.com/dave/dst/decorator"

	"github.com/curryspec/curryspec/emit/golang"
	"github.com/curryspec/curryspec/eval"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/link"
	"github.com/curryspec/curryspec/flat/simplify"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/host/gobuild"
	"github.com/curryspec/curryspec/lower"
	"github.com/curryspec/curryspec/rt"
)

// A sample is a function of testdata/Machine.curry with what its comment expects.
type sample struct {
	name    flat.QName
	command rt.Command
	output  string
	ending  string
}

type suite struct {
	samples           []sample
	roots, actions    []flat.QName
	linked, optimized *flat.Program
}

var loadSuite = sync.OnceValues(func() (s suite, err error) {
	const path = "testdata/Machine.curry"
	text, err := os.ReadFile(path)
	if err != nil {
		return s, err
	}
	var next sample
	for i, line := range strings.SplitAfter(string(text), "\n") {
		if output, ok := strings.CutPrefix(line, "-- > "); ok {
			next.output += output
		} else if ending, ok := strings.CutPrefix(line, "-- ! "); ok {
			next.ending = strings.Replace(strings.TrimSpace(ending), "LINE", strconv.Itoa(i+3), 1)
		} else if search, ok := strings.CutPrefix(line, "-- ? "); ok {
			if _, err := fmt.Sscan(search, &search, &next.command.Values); err != nil {
				return s, err
			}
			next.command.Search = map[string]rt.Search{"bfs": rt.BreadthFirst, "fair": rt.Fair}[search]
		} else if name, signature, _ := strings.Cut(line, " :: "); next != (sample{}) {
			next.name, next.command.IO = flat.QName{Module: "Machine", Name: name}, strings.HasPrefix(signature, "IO")
			if next.command.IO {
				s.actions = append(s.actions, next.name)
			}
			s.samples, s.roots, next = append(s.samples, next), append(s.roots, next.name), sample{}
		}
	}
	unit, err := compile.Load(path, compile.Config{})
	if err != nil {
		return s, err
	}
	s.linked = link.Program(unit.Modules, s.roots)
	s.optimized = simplify.Program(s.linked, simplify.Options{Roots: s.roots})
	return s, nil
})

func mustLoadSuite(t *testing.T) suite {
	s, err := loadSuite()
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// check compares the results. The optimizer may move a place, so without exact that does not count.
func (s sample) check(t *testing.T, output, ending string, exact bool) {
	t.Helper()
	want := s.ending
	if !exact {
		want = strings.TrimLeft(want, "0123456789: ")
	}
	if output != s.output || !strings.Contains(ending, want) || want == "" && ending != "" {
		t.Errorf("%s prints\n%sand ends with %q; want\n%sand %q", s.name.Name, output, ending, s.output, want)
	}
}

// bounded returns a context that turns a loop into a failure of the test.
func bounded(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Second)
	t.Cleanup(cancel)
	return ctx
}

func TestInterpreter(t *testing.T) {
	s := mustLoadSuite(t)
	for _, optimized := range []bool{false, true} {
		p := s.linked
		if optimized {
			p = s.optimized
		}
		code := lower.Program(p, lower.Options{Roots: s.roots, Actions: s.actions, Written: s.linked, Shortcuts: optimized})
		program := eval.Load(code, nil)
		for _, stress := range []bool{false, true} {
			t.Run(fmt.Sprintf("optimized=%t,stress=%t", optimized, stress), func(t *testing.T) {
				for _, sample := range s.samples {
					var output strings.Builder
					ending := ""
					sample.command.Entry = code.Entries[sample.name]
					m := program.NewMachine(bounded(t), rt.Options{Stdout: &output, Stress: stress})
					if err := m.Run(sample.command); err != nil {
						ending = err.Error()
					}
					sample.check(t, output.String(), ending, !optimized && !stress)
				}
			})
		}
	}
}

// nativeMain runs the command that its argument describes.
const nativeMain = `package main

import (
	"fmt"
	"os"
)

func main() {
	var c rt.Command
	var o rt.Options
	fmt.Sscan(os.Args[1], &c.Entry, &c.IO, &c.Values, &c.Search, &o.Stress)
	rt.Main(program(), c, o)
}`

func TestEmittedGo(t *testing.T) {
	s := mustLoadSuite(t)
	code := lower.Program(s.optimized, lower.Options{Roots: s.roots, Actions: s.actions, Written: s.linked, Shortcuts: true})
	file, err := decorator.Parse(nativeMain)
	if err != nil {
		t.Fatal(err)
	}
	imports := file.Decls[0].(*dst.GenDecl)
	imports.Specs = append(imports.Specs, &dst.ImportSpec{Path: &dst.BasicLit{Kind: token.STRING, Value: `"` + golang.Module + `/rt"`}})
	file.Decls = append(file.Decls, golang.Declarations(code, "")...)
	var source bytes.Buffer
	if err := decorator.Fprint(&source, file); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "machine.exe")
	if err := gobuild.Build(context.Background(), source.Bytes(), path); err != nil {
		t.Fatal(err)
	}
	for _, stress := range []bool{false, true} {
		for _, sample := range s.samples {
			c := sample.command
			cmd := exec.CommandContext(bounded(t), path, fmt.Sprint(code.Entries[sample.name], c.IO, c.Values, c.Search, stress))
			var ending strings.Builder
			cmd.Stderr = &ending
			output, _ := cmd.Output() // the ending tells why it has failed
			sample.check(t, string(output), ending.String(), false)
		}
	}
}
