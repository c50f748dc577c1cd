package syntax

import (
	"strings"
	"testing"

	"github.com/curryspec/curryspec/source"
)

// outline writes the equations of a text, with the alternatives of a case in
// brackets and a where clause in braces.
func outline(decls []Decl) string {
	var parts []string
	for _, d := range decls {
		switch d := d.(type) {
		case *Instance:
			parts = append(parts, "instance{"+outline(d.Decls)+"}")
		case *Equation:
			text := strings.Fields(d.Left.Pos().Text())[0]
			if c, ok := d.Right.Arms[0].Body.(*Case); ok {
				var alts []Decl
				for _, alt := range c.Alts {
					alts = append(alts, alt)
				}
				text += "[" + outline(alts) + "]"
			}
			if d.Right.Where != nil {
				text += "{" + outline(d.Right.Where) + "}"
			}
			parts = append(parts, text)
		}
	}
	return strings.Join(parts, " ")
}

func TestWhoseWhere(t *testing.T) {
	for text, want := range map[string]string{
		"f = a\nwhere a = 1\ng = 2":                                                "f{a} g",
		"f = a\n where\n  a = b\n  where\n    b = 1\n  c = 2":                      "f{a{b} c}",
		"f = a\n where\n  a = b\n  where\n  b = 1\ng = 2":                          "f{a{b}} g",
		"instance C T\nwhere\n  m = a\n  where a = 1\n  n = 2":                     "instance{m{a} n}",
		"f = case x of\n  A z -> y\n  where y = z\n  B -> 2":                       "f[A{y} B]",
		"f = case x of\n  A -> 1\n  B z -> y\n  where y = z":                       "f[A B{y}]",
		"f = case x of\n  A -> y\n  B -> y\n  where y = 1\n where z = 2":           "f[A B{y}]{z}",
		"f = case x of\n  A -> y\n  B -> y\n  where y = 1\ng = 2":                  "f[A B]{y} g",
		"f = case y of\n  A -> 1\n  where\n  (y, z) = p":                           "f[A]{(y,}",
		"f = case x of\n  A -> a +++ b\n  B -> 1\n  where c +++ d = c":             "f[A B]{c}",
		"f = case x of\n  A -> 1\n  B -> g 1\n  where g x = x":                     "f[A B{g}]",
		"f = case x of A -> y; B -> y; where y = 1":                                "f[A B]{y}",
		"f = do\n  a\n  b\n  where a = 1":                                          "f{a}",
		"f = do\n  if c then a else do\n  b\n  case x of\n  A -> b\n where\ng = 1": "f g",
	} {
		var diags source.Diagnostics
		if got := outline(Parse(source.NewFile("M.curry", text), nil, &diags).Decls); got != want || diags.HasErrors() {
			t.Errorf("%q: got %s, want %s\n%v", text, got, want, &diags)
		}
	}
}

func TestPreprocessing(t *testing.T) {
	for options, want := range map[string]struct {
		defaultRules bool
		warnings     int
	}{
		"-F --pgmF=currypp --optF=defaultrules":                  {true, 0},
		"-F --pgmF /bin/currypp --optF defaultrules --optF=-v":   {true, 0},
		"-F --pgmF=currypp --optF=contracts --optF=defaultrules": {true, 1},
		"-F --pgmF=currypp":                                             {true, 1},
		"-F --pgmF=currypp --optF=foreigncode":                          {false, 1},
		"-F --pgmF=other --optF=defaultrules":                           {false, 1},
		"--pgmF=currypp --optF=defaultrules":                            {false, 0},
		"-F #-} {-# OPTIONS_CYMAKE --pgmF=currypp --optF=defaultrules ": {true, 0},
	} {
		var diags source.Diagnostics
		m := Parse(source.NewFile("M.curry", "{-# OPTIONS_FRONTEND "+options+" #-}"), nil, &diags)
		if m.CheckPragmas(false, &diags); m.DefaultRules() != want.defaultRules || len(diags.List) != want.warnings {
			t.Errorf("%s: got %t and\n%v", options, m.DefaultRules(), &diags)
		}
	}
}
