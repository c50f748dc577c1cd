package plain_test

import (
	"bytes"
	"flag"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/curryspec/curryspec/emit/goapi"
	"github.com/curryspec/curryspec/internal/command/gen"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// TestGolden shows in a diff what a change does to users' code. Each program in testdata is for one
// pass. The checker runs after every step, and gen type-checks the file.
func TestGolden(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.curry")
	if len(paths) == 0 {
		t.Fatal("there are no programs")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			got, golden := methods(t, standalone(t, path)), strings.TrimSuffix(path, ".curry")+".golden"
			if *update {
				if err := os.WriteFile(golden, got, 0o666); err != nil {
					t.Fatal(err)
				}
			}
			want, err := os.ReadFile(golden)
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(string(want), string(got)); diff != "" {
				t.Errorf("the Go has changed; -update accepts that (-want +got):\n%s", diff)
			}
		})
	}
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
