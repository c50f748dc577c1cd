package plain_test

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/emit/goapi"
	"github.com/curryspec/curryspec/internal/command/gen"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/internal/host/golden"
)

// TestGolden shows in a diff what a change does to users' code. Each program in testdata is for one
// pass. The checker runs after every step, and gen type-checks the file.
func TestGolden(t *testing.T) {
	golden.Each(t, func(t *testing.T, path string) string { return string(methods(t, standalone(t, path))) })
}

// standalone returns the file for the function f of a program.
func standalone(t *testing.T, path string) []byte {
	unit, err := compile.Load(path, compile.Config{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := gen.Generate(gen.Request{
		Unit: unit, Exports: []gen.Export{{Name: "F", Seq: strings.Contains(path, "search")}},
		Passes: pipeline.Options{Mode: pipeline.Auto, Check: true},
		Output: filepath.Join(t.TempDir(), "x.go"), Package: "p", Options: goapi.Options{Standalone: true},
	})
	if err != nil || len(result.Changes) != 1 {
		t.Fatalf("%d files, %v", len(result.Changes), err)
	}
	return result.Changes[0].Data
}

// methods returns the compiled functions of a file, without the helpers that all files share.
func methods(t *testing.T, text []byte) []byte {
	file, err := parser.ParseFile(token.NewFileSet(), "", text, 0)
	if err != nil {
		t.Fatal(err)
	}
	var found [][]byte
	for _, decl := range file.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Recv != nil && len(f.Recv.List[0].Names) == 1 && f.Recv.List[0].Names[0].Name == "r" {
			found = append(found, text[f.Pos()-file.FileStart:f.End()-file.FileStart+1])
		}
	}
	if found == nil {
		t.Fatalf("nothing is compiled in\n%s", text)
	}
	return bytes.Join(found, []byte("\n"))
}
