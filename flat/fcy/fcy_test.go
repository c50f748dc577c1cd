package fcy_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	emit "github.com/curryspec/curryspec/emit/fcy"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/flat/link"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/source"
)

// samples returns the files that the real front end wrote, by path.
func samples(t testing.TB) map[string]string {
	paths, _ := filepath.Glob("testdata/*.fcy")
	texts := map[string]string{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = string(text)
	}
	if len(texts) == 0 {
		t.Fatal("no samples")
	}
	return texts
}

// rewrite reads a text, links it with the Prelude, and writes it in the newest version that fits it.
func rewrite(text string) (string, error) {
	prelude, err := compile.Library("Prelude")
	if err != nil {
		return "", err
	}
	file, err := fcy.Read(source.NewFile("M.fcy", text))
	if err != nil {
		return "", err
	}
	m, err := file.Link(prelude)
	if err != nil {
		return "", err
	}
	out, err := emit.Module(m, flat.Join(prelude[0], m), emit.Options{Version: file.High, Arities: file.Arities, Imports: m.Imports})
	return string(out), err
}

func TestRealFiles(t *testing.T) {
	for path, text := range samples(t) {
		if got, err := rewrite(text); err != nil || got != text {
			t.Errorf("%s is not written as it was read (error %v)", path, err)
		}
		want, err := os.ReadFile(strings.TrimSuffix(path, ".fcy") + ".out")
		if err != nil {
			t.Fatal(err)
		}
		unit, err := compile.Load(path, compile.Config{})
		if err != nil {
			t.Fatal(err)
		}
		for _, mode := range []pipeline.Mode{pipeline.Off, pipeline.Auto} {
			goal, err := pipeline.Prepare(unit, "", pipeline.Options{Mode: mode, Check: true})
			if err != nil {
				t.Fatal(err)
			}
			var out strings.Builder
			if _, err := goal.Interpret(t.Context(), pipeline.Settings{}, pipeline.Process{Stdout: &out}); err != nil || out.String() != string(want) {
				t.Errorf("%s with --pe %s prints %q (error %v), want %q", path, mode, &out, err, want)
			}
		}
	}
}

var abbreviations = strings.NewReplacer(
	"INT", `(TCons ("Prelude","Int") [])`, "CHAR", `(TCons ("Prelude","Char") [])`, "ONE", "(Lit (Intc 1))", "P.", `"Prelude",`)

func module(types, funcs string) string {
	return abbreviations.Replace(`Prog "M" ["Prelude"] [` + types + `] [` + funcs + `] []`)
}

func constant(typ, body string) string {
	return module("", `Func ("M","f") 0 Public `+typ+` (Rule [] `+body+`)`)
}

func TestNotations(t *testing.T) {
	float := `(TCons (P."Float") [])`
	for _, c := range [][2]string{
		{"\uFEFF{- a comment -}\n (" + strings.ReplaceAll(constant("INT", "((Lit ((Intc ( - 7 )))))"), " ", "\r\n\t") + ") ", constant("INT", "(Lit (Intc (-7)))")},
		{constant("CHAR", `(Lit (Charc '\01'))`), constant("CHAR", `(Lit (Charc '\SOH'))`)},
		{constant("CHAR", `(Lit (Charc 'λ'))`), constant("CHAR", `(Lit (Charc '\955'))`)},
		{constant(float, "(Lit (Floatc 1e+22))"), constant(float, "(Lit (Floatc 1.0e22))")},
		{constant(float, "(Lit (Floatc Infinity))"), constant(float, "(Lit (Floatc 1.0e999))")},
		{constant("INT", "(Free [(2),3] (Let [((1),ONE)] (Var 1)))"), constant("INT", "(Free [2,3] (Let [(1,Lit (Intc 1))] (Var 1)))")},
		{constant("INT", "(Let [(1,ONE)] (Let [(1,ONE)] (Var 1)))"), constant("INT", "(Let [(1,Lit (Intc 1))] (Let [(2,Lit (Intc 1))] (Var 2)))")},
	} {
		if got, err := rewrite(c[0]); err != nil || got != c[1] {
			t.Errorf("%s\n got %s (error %v)\nwant %s", c[0], got, err, c[1])
		}
	}
}

func TestVersions(t *testing.T) {
	call := func(name string) string { return `(Comb FuncCall (P."` + name + `") [ONE,ONE])` }
	for _, c := range []struct {
		body      string
		low, high fcy.Version
	}{
		{"ONE", 3, 5},
		{"(Free [1] ONE)", 3, 4},
		{`(Free [(1,TCons (P."Int") [])] ONE)`, 5, 5},
		{call("_impl#+#Prelude.Num#Prelude.Int#"), 4, 5},
		{call("_impl#+#Prelude.Num#Prelude.Int"), 3, 3},
	} {
		text := strings.ReplaceAll(constant("INT", c.body), "[(Lit (Intc 1)),(Lit (Intc 1))]", "[Lit (Intc 1),Lit (Intc 1)]")
		file, err := fcy.Read(source.NewFile("M.fcy", text))
		if err != nil || file.Low != c.low || file.High != c.high {
			t.Fatalf("%s: %+v, error %v; want versions %d to %d", c.body, file, err, c.low, c.high)
		}
		if got, err := rewrite(text); err != nil || got != text {
			t.Errorf("%s\n got %s (error %v)", text, got, err)
		}
	}
}

// Version 3 differs from a real file of version 5 in its names and its local variables.
func TestVersion3(t *testing.T) {
	unit, err := compile.Load("testdata/Parcel.fcy", compile.Config{})
	if err != nil {
		t.Fatal(err)
	}
	old, err := pipeline.Emit(unit, "", pipeline.FCY, pipeline.Options{FCYVersion: 3})
	if text := string(old.Bytes); err != nil || !strings.Contains(text, `"_inst#Parcel.Named#[]"`) || strings.Contains(text, `#")`) {
		t.Fatalf("error %v, or long names in %s", err, text)
	}
	if unit, err = compile.Load("Old.fcy", compile.Config{Sources: map[string]string{"Old.fcy": string(old.Bytes)}}); err != nil {
		t.Fatal(err)
	}
	if got, err := unit.TypeOf(`describe [[Parcel "" (Grams 1)]]`); err != nil {
		t.Errorf("the instances are lost: %s, %v", got, err)
	}
	again, err := pipeline.Emit(unit, "", pipeline.FCY, pipeline.Options{})
	if err != nil || string(again.Bytes) != samples(t)["testdata/Parcel.fcy"] {
		t.Errorf("version 3 does not lead back to the real file (error %v)", err)
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"":                          "1:1: the file ends too early: expected Prog",
		"module M where":            `1:1: expected Prog, found "module"`,
		"{- Prog":                   "this comment has no end",
		module("", "") + " x":       "expected the end of the file",
		constant("INT", "(Vra 1)"):  `found "Vra"`,
		constant("INT", "(Var 7)"):  "1:89: in M.f: variable 7 is not in scope",
		constant("CHAR", "ONE"):     "expected type Char, found Int",
		constant("(TVar 0)", "ONE"): "expected type a, found Int",

		module(`Type ("M","T") Public [0] []`, ""):                                "version 2",
		module(`Type ("N","T") Public [] []`, ""):                                 "module M cannot declare N.T",
		module(`Type ("M","T") Public [] [Cons ("M","C") 2 Public [INT]]`, ""):    "arity 2, but 1 fields",
		module(`Type ("M","T") Public [] [Cons ("M","C") 1 Public [TVar 3]]`, ""): "type variable 3 is not in scope",
		module(`TypeSyn ("M","T") Public [] (TCons ("M","T") [])`, ""):            "has no end",
		module("", `Func ("M","f") 1 Public INT (Rule [] ONE)`):                   "arity 1, but 0 parameters",
		module("", `Func ("M","f") 99999 Public INT (External "M.f")`):            "which its type does not allow",
		module("", `Func ("M","f") 0 Public INT (External "Prelude.getChar")`):    "external under another name",
		constant(`(TCons ("M","T") [])`, "ONE"):                                   "type M.T is not defined",
		constant(`(TCons (P."Maybe") [])`, "ONE"):                                 "takes 1 arguments, not 0",
		constant("INT", `(Comb FuncCall (P."nothing") [])`):                       "Prelude.nothing is not defined",
		constant("INT", `(Comb FuncCall ("M","f") [ONE])`):                        "M.f has arity 0, not 1",
		constant("INT", `(Comb (FuncPartCall 0) ("M","f") [])`):                   "must miss an argument",
		constant("INT", "(Free [1,1] ONE)"):                                       "bound twice",
		constant("INT", "(Free [1,(2,INT)] ONE)"):                                 "some variables are bound with a type",
		constant("INT", "(Let [(1,CHAR,ONE)] ONE)"):                               "expected type Char, found Int",
		constant("INT", "(Var 99999999999999999999)"):                             "greater than",
		constant("CHAR", `(Lit (Charc '\1114112'))`):                              "no Unicode code point",
		constant("CHAR", `(Lit (Charc '\q'))`):                                    `unknown escape \q`,
		constant("INT", strings.Repeat("Or ", 600_000)):                           "nested more than",
	} {
		if _, err := rewrite(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.200s\n got %.300v\nwant %s", text, err, want)
		}
	}
}

func TestEveryTruncationIsReported(t *testing.T) {
	text := samples(t)["testdata/Literals.fcy"]
	for end := range len(text) {
		_, err := fcy.Read(source.NewFile("M.fcy", text[:end]))
		if diags := (*source.Diagnostics)(nil); !errors.As(err, &diags) || !diags.List[0].Span.Known() {
			t.Fatalf("after %d bytes: %v", end, err)
		}
	}
}

func TestParseGenerated(t *testing.T) {
	for name, want := range map[string]fcy.Generated{
		"_impl#<#>#A.B.C#[]#0##": {Kind: "impl", Method: "<#>", Class: flat.QName{Module: "A.B", Name: "C"}, Rest: "[]#0##"},
		"_impl###M.C#M.T#":       {Kind: "impl", Method: "#", Class: flat.QName{Module: "M", Name: "C"}, Rest: "M.T#"},
		"_def#show#Prelude.Show": {Kind: "def", Method: "show", Class: flat.Prelude("Show")},
		"_inst#Prelude.Eq#()#":   {Kind: "inst", Class: flat.Prelude("Eq"), Rest: "()#"},
	} {
		if got, ok := fcy.ParseGenerated(name); !ok || got != want {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
}

// FuzzRead checks that any text is either reported or is loaded and written in a stable way.
func FuzzRead(f *testing.F) {
	f.Add(samples(f)["testdata/Horner.fcy"])
	f.Add(module(`TypeNew ("M","N") Public [(0,KStar)] (NewCons ("M","N") Public (TVar 0)),Type ("M","_Dict#C") Public [(0,KStar)] [Cons ("M","_Dict#C") 1 Public [TVar 0]]`,
		`Func ("M","f") 0 Public INT (Rule [] (Free [1] (Let [(2,Or ONE ONE)] (Case Flex (Var 1) [Branch (Pattern ("M","N") [3]) (Typed (Var 2) INT)]))))`))
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = compile.Load("M.fcy", compile.Config{Sources: map[string]string{"M.fcy": text}}) // it must not panic
		once, err := rewrite(text)
		if err != nil {
			if !errors.As(err, new(*source.Diagnostics)) {
				t.Fatalf("not a diagnostic: %v", err)
			}
			return
		}
		if _, err := rewrite(once); err != nil {
			t.Fatalf("the output is rejected: %v", err)
		}
	})
}

// The branches that other front ends add for missing constructors must not weaken the specializer.
func TestFailingBranchesAreDropped(t *testing.T) {
	unit, err := compile.Load("testdata/Literals.fcy", compile.Config{})
	if err != nil {
		t.Fatal(err)
	}
	yes := flat.QName{Module: "Literals", Name: "yes"}
	if text := flat.FormatFunc(link.Program(unit.Modules, []flat.QName{yes}).Func(yes)); strings.Contains(text, "failed") {
		t.Error(text)
	}
}
