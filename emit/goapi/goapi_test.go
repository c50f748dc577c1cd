package goapi

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/link"
	"github.com/curryspec/curryspec/internal/driver/compile"
)

func format(t *testing.T, decls ...dst.Decl) string {
	t.Helper()
	text, err := g.Format(decls...)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// generate returns the Go for fn, which stands for the Curry function f.
func generate(t *testing.T, curry string, fn Function) (api, private string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "M.curry")
	if err := os.WriteFile(path, []byte(curry), 0o666); err != nil {
		t.Fatal(err)
	}
	unit, err := compile.Load(path, compile.Config{})
	if err != nil {
		t.Fatal(err)
	}
	whole := flat.Join(unit.Modules...)
	fn.Name, fn.Expr, fn.Root = "F", "f", flat.QName{Module: "M", Name: "f"}
	table, root := gotypes.NewTable(whole), whole.Func(fn.Root)
	rest := root.Type
	if all, ok := rest.(*flat.Forall); ok {
		rest = all.Body
	}
	for _, param := range root.Params {
		arrow := rest.(*flat.FuncType)
		form, _ := table.Publish(arrow.From)
		fn.Params, rest = append(fn.Params, Param{Name: param.Name, Type: form.Type, Form: form}), arrow.To
	}
	fn.ResultForm, _ = table.Publish(rest)
	fn.Result = fn.ResultForm.Type
	in := Input{Program: link.Program(unit.Modules, []flat.QName{fn.Root}), Types: table, Functions: []Function{fn}, Prefix: "m_"}
	out, err := Generate(in, Options{Machine: true})
	if err != nil {
		t.Fatal(err)
	}
	return format(t, out.API...), format(t, out.Private...)
}

func TestSignatures(t *testing.T) {
	const curry = "f :: Int -> [Bool] -> String\nf ctx type' = show ctx ++ show type'"
	for want, fn := range map[string]Function{
		"(string, error)":          {},
		"F(dst []byte, ":           {Append: true},
		"([]byte, error)":          {Append: true},
		"F(ctx context.Context, ":  {Context: true},
		"iter.Seq2[string, error]": {Seq: true},
	} {
		api, _ := generate(t, curry, fn)
		if !strings.Contains(api, want) {
			t.Errorf("no %q in\n%s", want, api)
		}
		if _, err := parser.ParseFile(token.NewFileSet(), "", "package p\n"+api, parser.DeclarationErrors); err != nil {
			t.Errorf("%v in\n%s", err, api)
		}
	}
}

// Only what can be wrong is checked, and only a recursive type is searched for a cycle.
func TestArgumentChecks(t *testing.T) {
	const declarations = "data E = A | B\ndata R = R Int E\ndata T = T [T]\n"
	for param, want := range map[string]struct{ checked, cycles bool }{
		"[(Int, String)]": {false, false}, "R": {true, false}, "[Maybe Char]": {true, false}, "T": {true, true},
	} {
		api, private := generate(t, declarations+"f :: "+param+" -> Int\nf _ = 0", Function{})
		if strings.Contains(api, "ErrArgument") != want.checked || strings.Contains(private, "Acyclic") != want.cycles {
			t.Errorf("%s: want %+v in\n%s", param, want, api)
		}
	}
}

func TestStandaloneErrorsNeedNoMachine(t *testing.T) {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, "", "package p\nimport \"errors\"\nvar _ error = new(CurryError)\n"+format(t, Errors(true)...), 0)
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := (&types.Config{Importer: importer.Default()}).Check("p", positions, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if got := pkg.Scope().Len(); got != len(ErrorNames) {
		t.Errorf("it declares %v, and not %v", pkg.Scope().Names(), ErrorNames)
	}
}
