package gotypes_test

import (
	"fmt"
	"go/ast"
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
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/source"
)

// other is a package that the Go of each test may import.
const other = `package other
type inner struct{ Deep int }
type Record struct { inner; Shown int; hidden int }
type Secretive struct{ Part inner }
`

type importer struct{ other *types.Package }

func (i importer) Import(string) (*types.Package, error) { return i.other, nil }

// setUp returns a table for some Curry and Go, and the Curry function f. A semicolon ends a line.
func setUp(t *testing.T, curry, golang string) (*gotypes.Table, []*flat.Module, *flat.Func) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "M.curry")
	text := "import Data.Map (Map)\nimport Data.Set (Set)\n" + strings.ReplaceAll(curry, "; ", "\n") + "\nf external\n"
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	unit, err := compile.Load(path, compile.Config{})
	if err != nil {
		t.Fatal(err)
	}
	program, positions := flat.Join(unit.Modules...), token.NewFileSet()
	var imports importer
	check := func(pkg *types.Package, text string) *types.Package {
		file, err := parser.ParseFile(positions, "p.go", text, 0)
		if err != nil {
			t.Fatal(err)
		}
		gotypes.Placeholders(pkg, program, func(name string) bool { return strings.Contains(text, "type "+name) })
		config := types.Config{Importer: imports, Error: func(error) {}}
		_ = types.NewChecker(&config, positions, pkg, nil).Files([]*ast.File{file})
		return pkg
	}
	imports.other = check(types.NewPackage("other", "other"), other)
	table := gotypes.NewTable(program)
	table.Use(gotypes.Package{
		Types: check(types.NewPackage("p", "p"), `package p; import "other"; `+golang),
		Place: func(o types.Object) source.Span { return source.NewFile("p.go", o.Name()).Span(0, len(o.Name())) },
	})
	return table, unit.Modules, program.Func(flat.QName{Module: "M", Name: "f"})
}

func show(t *testing.T, x dst.Expr) string {
	t.Helper()
	if x == nil {
		return "-"
	}
	text, err := g.Format(g.Var("_", nil, x))
	if err != nil {
		t.Fatal(err)
	}
	return strings.TrimPrefix(strings.Join(strings.Fields(string(text)), " "), "var _ = ")
}

func resultOf(f *flat.Func) flat.Type {
	if all, ok := f.Type.(*flat.Forall); ok {
		return all.Body
	}
	return f.Type
}

// TestForms shows, for the type of f, what is no value, and how each constructor is rebuilt from its fields.
func TestForms(t *testing.T) {
	for _, c := range []struct{ curry, golang, want string }{
		{"data T = A | B", "", "uint(x) >= 2; A; B"},
		{"data T = A | B", `type T string; const (TA T = "a"; B T = "b")`, "x != TA && x != B; TA; B"},
		{"data T = A | B | C", "type T uint8; const (B T = iota + 1; C; A)", "x < B || x > A; A; B; C"},
		{"data T = A | B", "type T int; const A, B = 5, 7", "x != A && x != B; T(A); T(B)"},
		{"data T = T { id' :: Int }", "type T struct{ Other, ID int }", "-; T{ID: x.ID}"},
		{"data T = T { n :: Int }", "type T = *R; type R struct{ n int }", "x == nil; &R{n: x.n}"},
		{"data T = T { n :: Int }", "type T struct{ *E }; type E struct{ N int }", "x.E == nil; T{E: &E{N: x.N}}"},
		{"data T = T { n :: Int }", "type T struct{ E; N int }; type E struct{ N string }", "-; T{N: x.N}"},
		{"data T = T Int Bool", "type T struct{ Count int; Done bool }", "-; T{Count: x.Count, Done: x.Done}"},
		{"newtype T = T Int", "type T int16", "-; x"},
		{"data T = T { shown :: Int }", "type T = other.Record", "-; T{Shown: x.Shown}"},
		{"data T = A Int | B", "type T interface{ m() }; type A int; type TB struct{}; func (A) m() {}; func (*TB) m() {}", "-; (A)(x); &TB{}"},
	} {
		table, _, f := setUp(t, c.curry+"; f :: T", c.golang)
		form, refusal := table.Publish(resultOf(f))
		if refusal != nil {
			t.Errorf("%s with %s: %v", c.curry, c.golang, refusal)
			continue
		}
		got := show(t, form.Invalid(g.Name("x")))
		for _, v := range form.Variants {
			var fields []dst.Expr
			for i := range v.Fields {
				fields = append(fields, v.Field(g.Name("x"), i))
			}
			got += "; " + show(t, v.Build(fields))
		}
		if got != c.want {
			t.Errorf("%s with %s:\n got %s\nwant %s", c.curry, c.golang, got, c.want)
		}
	}
}

func TestScalars(t *testing.T) {
	for _, c := range []struct{ curry, golang, exceeds, unfit string }{
		{"Int", "int", "-", "-"},
		{"Int", "int8", "-", "x < -128 || x > 127"},
		{"Int", "uint32", "uint64(x) > math.MaxInt", "x < 0 || int64(x) > 4294967295"},
		{"Int", "uint64", "uint64(x) > math.MaxInt", "x < 0"},
		{"Char", "byte", "-", "x > 255"},
		{"Float", "float32", "-", "math.Abs(x) > math.MaxFloat32 && !math.IsInf(x, 0)"},
	} {
		table, _, f := setUp(t, "data T = T "+c.curry+"; f :: T", "type T struct{ V "+c.golang+" }")
		form, _ := table.Publish(resultOf(f))
		field := form.Variants[0].Fields[0]
		if exceeds, unfit := show(t, field.Exceeds(g.Name("x"))), show(t, field.Unfit(g.Name("x"))); exceeds != c.exceeds || unfit != c.unfit {
			t.Errorf("%s as %s: exceeds int if %s, and is unfit if %s", c.curry, c.golang, exceeds, unfit)
		}
	}
}

func TestSize(t *testing.T) {
	table, _, f := setUp(t, "data G = G String Int; data T = T { g :: G }; f :: (T, [G])", "type T struct{ G G }")
	if form, _ := table.Publish(resultOf(f)); form.Size() != 48 {
		t.Errorf("got %d bytes", form.Size())
	}
}

// TestMismatches wants the name at the Go place, the cause and the hint.
func TestMismatches(t *testing.T) {
	for _, c := range []struct{ curry, golang, want string }{
		{"data T = T { n :: Int }", "type T struct{ M int }", "T: the type T has no Go field for the field n (add a field N, in any letter case; it has M)"},
		{"data T = T { n :: Int }", "type T struct{ N string }", "N: the field T.N has the Go type string, which does not fit the Curry type Int (Int needs an integer type)"},
		{"data T = T { n :: [Float] }", "type T struct{ N []int }", "N: an element of the field T.N has the Go type int"},
		{"data T = T { n :: Maybe Int }", "type T struct{ N int }", "(Maybe Int needs a pointer)"},
		{"data T = T { n :: Int }", "type T struct{ N Missing }", "N: the field T.N has a type that is undefined"},
		{"data T = T { ab :: Int }", "type T struct{ AB, aB int }", "two Go fields for the field ab: AB and aB"},
		{"data T = T { n :: Int }", "type T struct{ A; B }; type A struct{ N int }; type B struct{ N int }", "two Go fields for the field n: A.N and B.N"},
		{"data T = T Int Int", "type T struct{ N int }", "has 1 Go fields, and the constructor T has 2"},
		{"data T = T { hidden :: Int }", "type T = other.Record", "hidden: the Go field hidden of T is not exported by its package"},
		{"data P = P { deep :: Int }; data T = T { part :: P }", "type T = other.Secretive", "to use another, declare: type P = other.inner"},
		{"data T = A | B", "type T int; const A T = 0", "T: the Go type T has no constant for the constructor B (declare a constant B or TB of that type)"},
		{"data T = A | B", "type T int; const A, B T = 1, 1", "B: the constants A and B are both 1"},
		{"data T = A | B", "type T float64", "(T needs an integer or string type, with a constant for each constructor)"},
		{"data T = A Int | B", "type T struct{}", "(T needs an interface, and a type for each constructor that implements it)"},
		{"data T = A Int | B", "type T any; type A int", "T: the Go interface T has no type for the constructor B (declare a type B or TB that implements it)"},
		{"data T = A Int | B", "type T interface{ m() }; type A int", "A: the Go type A, for the constructor A, does not implement T (give it the method m)"},
		{"data B a = B a; type T = B Int", "type B struct{ V int }", "B: the Go type B has 0 type parameters, and the Curry type B has 1"},
		{"data T = T { s :: Set Int }", "type T struct{ S map[int]bool }", "a value of the field T.S has the Go type bool"},
	} {
		table, _, f := setUp(t, c.curry+"; f :: T", c.golang)
		_, refusal := table.Publish(resultOf(f))
		wantRefusal(t, refusal, c.want)
	}
}

func wantRefusal(t *testing.T, r *gotypes.Refusal, want string) {
	t.Helper()
	if r == nil || !r.InUserCode() || !r.Go.Known() {
		t.Errorf("got %#v; want both places for %s", r, want)
	} else if got := fmt.Sprintf("%s: %s (%s)", r.Go.Text(), r.Cause, r.Hint); !strings.Contains(got, want) {
		t.Errorf(" got %s\nwant %s", got, want)
	}
}

func TestBind(t *testing.T) {
	for _, c := range []struct{ curry, golang, want string }{
		{"Int -> Int", "func F(int8) uint", "F(x)"},
		{"[Int] -> Int", "var f func(...int) (int, error)", "f(x...), or an error"},
		{"Int -> Int", "type F int", "none"},
	} {
		table, _, f := setUp(t, "f :: "+c.curry, c.golang)
		got := "none"
		if found, refusal := table.Bind(f); refusal != nil {
			got = refusal.Cause
		} else if found {
			foreign := table.Foreign(flat.QName{Module: "Curryspec.Go", Name: "f"})
			got = show(t, foreign.Call(g.Name("x"))) + map[bool]string{true: ", or an error"}[foreign.Fails]
		}
		if got != c.want {
			t.Errorf("%s with %s: got %s, want %s", c.curry, c.golang, got, c.want)
		}
	}
	for golang, want := range map[string]string{
		"func f(a, b int) int":    "f: the Go function f has 2 parameters, and the Curry function has 1",
		"func f(string) int":      "f: parameter 1 of f has the Go type string",
		"func f(int) error":       "f: the Go function f has 0 results besides an error",
		"func f[T any](x T) T":    "f: the Go function f is generic",
		"func f(int) (int, bool)": "f: the Go function f has 2 results besides an error",
	} {
		table, _, f := setUp(t, "f :: Int -> Int", golang)
		_, refusal := table.Bind(f)
		wantRefusal(t, refusal, want)
	}
}

func TestLinkRefusesKeysThatGoComparesOtherwise(t *testing.T) {
	for _, c := range []struct{ curry, golang, want string }{
		{"data K = K { n :: Int } deriving (Eq, Ord)", "type K struct{ N int }", ""},
		{"data K = K { n :: Int } deriving (Eq, Ord)", "type K struct{ N, Unseen int }", "== would not compare it as Curry does"},
		{"type K = Maybe Int", "", "== would not compare it as Curry does"},
		{"data K = A | B", "", "it has no instance of Ord"},
	} {
		table, modules, f := setUp(t, c.curry+"; f :: Map K Int", c.golang)
		form, _ := table.Publish(resultOf(f))
		linker, refusal := table.Link(modules, nil, nil, []*gotypes.Form{form})
		if (refusal == nil) != (c.want == "") || refusal != nil && !strings.Contains(refusal.Cause, c.want) {
			t.Errorf("%s with %s: got %v, want %q", c.curry, c.golang, refusal, c.want)
		} else if refusal == nil {
			if err := flat.Check(flat.Join(linker.Modules()...)); err != nil {
				t.Error(err)
			}
		}
	}
}
