package gen

import (
	"bytes"
	"go/ast"
	"go/format"
	"go/types"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/internal/host/outfile"
	"github.com/curryspec/curryspec/source"
)

const shop = `data Tier = Basic | Gold
  deriving Read

fee :: Tier -> [Int] -> Int
fee Basic cents = foldr max 3 cents
fee Gold  _     = 0

rate :: Int -> Int
rate external

tiers :: String -> [Tier]
tiers = map read . words
`

// A folder is a Go module with Shop.curry, and the current one.
type folder struct{ *testing.T }

// newFolder takes the names and the texts of more files.
func newFolder(t *testing.T, files ...string) folder {
	t.Chdir(t.TempDir())
	files = append([]string{"go.mod", "module example.com/shop\n\ngo 1.24\n", "Shop.curry", shop}, files...)
	for i := 0; i < len(files); i += 2 {
		if err := os.WriteFile(files[i], []byte(files[i+1]), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return folder{t}
}

// gen writes a file, and returns the warnings or the error.
func (f folder) gen(r Request) (said string, ok bool) {
	f.Helper()
	var err error
	if r.Unit, err = compile.Load("Shop.curry", compile.Config{}); err != nil {
		f.Fatal(err)
	}
	if r.Exports == nil {
		r.Exports = []Export{{Name: "Fee"}, {Name: "Fees", Expr: "fee", Seq: true, Context: true}}
	}
	if r.Output == "" {
		r.Output = "shop_curry.go"
	}
	if r.Package == "" && r.Caller == "" {
		r.Caller = "shop"
	}
	r.Passes = pipeline.Options{Mode: pipeline.Auto, Check: true}
	result, err := Generate(r)
	if err != nil {
		return err.Error(), false
	}
	if err := outfile.WriteAll(result.Changes); err != nil {
		f.Fatal(err)
	}
	return messages(result.Warnings), true
}

func messages(diags source.Diagnostics) (text string) {
	for _, d := range diags.List {
		text += d.Message + "\n"
	}
	return text
}

// builds type-checks all files that this computer builds together with a new one of that name.
func (f folder) builds(name string) {
	f.Helper()
	p, err := readPackage(Request{Output: name})
	if err != nil {
		f.Fatal(err)
	}
	var files []*ast.File
	for _, file := range p.files {
		if file.generated != nil {
			machine, _ := p.goFiles(machineFolder)
			p.importer.provide(file.generated.imports, machine)
			if tidy, _ := format.Source(file.text); !bytes.Equal(tidy, file.text) || !bytes.Equal(file.generated.bytes(), file.text) {
				f.Errorf("%s changes if it is formatted, or parsed and written", file.name)
			}
		}
		if file.active {
			files = append(files, file.syntax)
		}
	}
	if _, err := (&types.Config{Importer: p.importer}).Check(p.path, p.positions, files, nil); err != nil {
		f.Error(err)
	}
}

func (f folder) has(name, want string) {
	f.Helper()
	if text, err := os.ReadFile(name); !strings.Contains(string(text), want) {
		f.Errorf("%s lacks %q (%v)", name, want, err)
	}
}

func TestAdaptsToThePackage(t *testing.T) {
	for _, declarations := range []string{
		"type context struct{}; var iter, curryrt, errors, strconv int",
		"func max(a, b string) string { return a }; func min() {}; func new() {}; type any int; type byte bool",
		"var _ = Fee; func use(t Tier) string { return t.String() }",
		"func (Tier) String() string { return \"\" }",
		"type Tier uint8; const (TierGold Tier = iota; TierBasic)",
	} {
		t.Run(declarations, func(t *testing.T) {
			f := newFolder(t, "shop.go", "package shop; "+declarations)
			if said, ok := f.gen(Request{}); !ok || said != "" {
				t.Fatal(said)
			}
			f.builds("new.go")
		})
	}
}

func TestRefusesWhatWouldNotBuild(t *testing.T) {
	for _, c := range []struct {
		golang string
		Request
		want string
	}{
		{"type error int", Request{}, "the package declares error, which hides the one that Go predeclares"},
		{"func Gold() {}", Request{}, "Gold would be declared twice, in shop.go and in shop_curry.go"},
		{`import Fee "fmt"`, Request{}, "the name of an import in shop.go"},
		{`import . "strings"`, Request{Exports: []Export{{Name: "Fields", Expr: "fee"}}}, `Fields, which shop.go imports from "strings" with a dot`},
		{"type Tier Tier", Request{}, "the type Tier has a type that is undefined"},
		{"type Tier int", Request{}, "no constant for the constructor Basic"},
		{"func rate(string) int", Request{Exports: []Export{{Name: "Rate2", Expr: "rate"}}}, "parameter 1 of rate has the Go type string"},
		{"", Request{Output: "_shop.go"}, "does not build a file whose name starts with"},
		{"", Request{Output: "Shop.go"}, "differ only in case"},
		{"", Request{Package: "other"}, "a folder holds only one"},
		{"", Request{Package: "shop_test"}, "only a file whose name ends with _test.go"},
		{"", Request{Exports: []Export{{Name: "Fee", Append: true}}}, "only a String can be appended"},
		{"", Request{Exports: []Export{{Name: "Rate", Bytes: true}}}, "no argument has the type String or [Int]"},
	} {
		t.Run(c.want, func(t *testing.T) {
			if said, ok := newFolder(t, "shop.go", "package shop; "+c.golang).gen(c.Request); ok || !strings.Contains(said, c.want) {
				t.Errorf("got %q", said)
			}
		})
	}
}

func TestWarnings(t *testing.T) {
	for expr, want := range map[string]string{
		"rate": "the Go package has no function rate or Rate",
		`(\ts n -> map (flip fee [n]) ts) (tiers "Gold Basik")`: "the fixed input of F has no value",
	} {
		if said, ok := newFolder(t).gen(Request{Exports: []Export{{Name: "F", Expr: expr}}}); !ok || !strings.Contains(said, want) {
			t.Errorf("%s: got %q, want %q", expr, said, want)
		}
	}
}

func TestNeedsNeitherGoNorAPackageThatBuilds(t *testing.T) {
	f := newFolder(t, "shop.go", "package shop\nimport \"time\"\nfunc rate(n int) int { return Later(time.Now()) }", "broken.go", "package shop\nfunc (")
	t.Setenv("PATH", "")
	t.Setenv("GOROOT", "")
	if said, ok := f.gen(Request{Exports: []Export{{Name: "F", Expr: "rate"}}}); !ok || said != "" {
		t.Error(said)
	}
}

func TestOlderModuleGetsABuildLine(t *testing.T) {
	f := newFolder(t, "go.mod", "module example.com/shop\n\ngo 1.21\n")
	f.gen(Request{})
	f.has("shop_curry.go", "\n//go:build go1.24\n")
	f.has(filepath.Join(machineFolder, "memory_other.go"), "\n//go:build go1.24 && ")
}

func TestSharedDeclarationsGoWhereTheyAreAlwaysBuilt(t *testing.T) {
	f := newFolder(t)
	for _, name := range []string{"a_plan9.go", "b_test.go", "c.go"} {
		if said, ok := f.gen(Request{Output: name, Exports: []Export{{Name: "Fee" + name[:1], Expr: "fee"}}}); !ok {
			t.Fatal(said)
		}
	}
	f.has("c.go", "type Tier int")
	for _, name := range []string{"new.go", "new_test.go", "new_plan9_test.go"} {
		f.builds(name)
	}
}

func TestTargets(t *testing.T) {
	for name, want := range map[string]target{
		"rules_curry.go": {}, "linux.go": {}, "a_linux.go": {os: "linux"}, "a_arm64.go": {arch: "arm64"},
		"a_js_wasm_test.go": {"js", "wasm", true}, "a_amd64_windows.go": {os: "windows"}, "a_unix.go": {},
	} {
		if got := targetOf(name); got != want {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
}
