package prim_test

import (
	"io/fs"
	"math"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/lib"
)

func TestRowsAgreeWithTheLibrary(t *testing.T) {
	var names []string
	err := fs.WalkDir(lib.FS, ".", func(path string, _ fs.DirEntry, err error) error {
		if name, ok := strings.CutSuffix(path, ".curry"); ok {
			names = append(names, strings.ReplaceAll(name, "/", "."))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	modules, err := compile.Library(names...)
	if err != nil {
		t.Fatal(err)
	}
	library := flat.Join(modules...)
	for _, f := range library.Funcs {
		row := prim.Of(f.Name)
		switch {
		case row.Listed() != (f.Body == nil):
			t.Errorf("%s: external is %t, but listed is %t", f.Name, f.Body == nil, row.Listed())
		case f.Body == nil && row.Arity != len(f.Params):
			t.Errorf("%s has arity %d, but its row says %d", f.Name, len(f.Params), row.Arity)
		case row.Public != flat.QName{} && library.Func(row.Public) == nil:
			t.Errorf("the row of %s names %s, which does not exist", f.Name, row.Public)
		}
	}
}

func TestFold(t *testing.T) {
	n, x := flat.Int, flat.Float
	for _, c := range []struct {
		name string
		args []flat.Literal
		want string // "" if it declines
	}{
		{"divInt", []flat.Literal{n(-7), n(2)}, "-4"},
		{"divInt", []flat.Literal{n(7), n(-2)}, "-4"},
		{"modInt", []flat.Literal{n(-7), n(2)}, "1"},
		{"modInt", []flat.Literal{n(7), n(-2)}, "-1"},
		{"quotInt", []flat.Literal{n(-7), n(2)}, "-3"},
		{"remInt", []flat.Literal{n(-7), n(2)}, "-1"},
		{"divInt", []flat.Literal{n(1), n(0)}, ""},
		{"plusInt", []flat.Literal{n(math.MaxInt64), n(1)}, "9223372036854775808"},
		{"ltInt", []flat.Literal{n(2), n(2)}, "False"},
		{"ltEqInt", []flat.Literal{n(2), n(2)}, "True"},
		{"eqChar", []flat.Literal{flat.Char('a'), flat.Char('b')}, "False"},
		{"eqFloat", []flat.Literal{x(0), x(math.Copysign(0, -1))}, "True"},
		{"ltEqFloat", []flat.Literal{x(math.NaN()), x(1)}, "False"},
		{"divFloat", []flat.Literal{x(1), x(0)}, ""},
		{"sinFloat", []flat.Literal{x(1)}, ""},
		{"roundFloat", []flat.Literal{x(2.5)}, "2"},
		{"chrInt", []flat.Literal{n(-1)}, `'\NUL'`},
		{"prim_showInt", []flat.Literal{n(-12)}, `"-12"`},
	} {
		got := ""
		if result, ok := prim.Of(flat.Prelude(c.name)).Fold(c.args...); ok && result.Lit.Kind != flat.NoLit {
			got = result.Lit.String()
		} else if ok {
			got = map[bool]string{true: "True", false: "False"}[result.Bool]
		}
		if got != c.want {
			t.Errorf("%s %v is %q, want %q", c.name, c.args, got, c.want)
		}
	}
}
