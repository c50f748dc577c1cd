// Package fronttest takes a short text through the first passes, for the tests of
// the front end's packages. The module is called M, and imports only the Prelude.
package fronttest

import (
	"strings"
	"sync"
	"testing"

	"github.com/curryspec/curryspec/frontend/derive"
	"github.com/curryspec/curryspec/frontend/infer"
	"github.com/curryspec/curryspec/frontend/load"
	"github.com/curryspec/curryspec/frontend/resolve"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/source"
)

// A Pass works on a resolved module.
type Pass func(*tree.Module, *source.Diagnostics)

// Prelude returns the library's Prelude, with its types inferred.
var Prelude = sync.OnceValue(func() *tree.Module {
	m, messages := run(load.LibraryFile("Prelude"), resolve.Options{Name: "Prelude"}, derive.Instances, infer.Module)
	if messages != "" {
		panic(messages)
	}
	return m
})

// Run resolves a text, and runs passes until one finds an error. It also returns the
// errors, each on a line after its place.
func Run(text string, passes ...Pass) (m *tree.Module, messages string) {
	return run(source.NewFile("M", text), resolve.Options{Name: "M", Prelude: Prelude().Module}, passes...)
}

// Typed returns a module with its types inferred. An error ends the test.
func Typed(t *testing.T, text string) *tree.Module {
	t.Helper()
	m, messages := Run(text, derive.Instances, infer.Module)
	if messages != "" {
		t.Fatalf("%s\n%s", text, messages)
	}
	return m
}

func run(file *source.File, options resolve.Options, passes ...Pass) (m *tree.Module, messages string) {
	var diags source.Diagnostics
	if parsed := syntax.Parse(file, nil, &diags); !diags.HasErrors() {
		m, _ = resolve.Module(parsed, options, &diags)
	}
	for _, pass := range passes {
		if !diags.HasErrors() {
			pass(m, &diags)
		}
	}
	var lines []string
	for _, d := range diags.Only(source.Error).List {
		lines = append(lines, d.Span.Place()+": "+d.Message)
	}
	return m, strings.Join(lines, "\n")
}
