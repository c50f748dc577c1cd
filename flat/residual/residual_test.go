package residual_test

import (
	"strings"
	"testing"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/residual"
	"github.com/curryspec/curryspec/flat/simplify"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/source"
)

const library = `module L (Secret, open, twice) where
data Secret = Secret Int
open :: Secret -> Int
open (Secret n) = n
twice :: Int -> Int
twice n = helper n n
helper :: Int -> Int -> Int
helper a b = a + b`

func boundary(t *testing.T, text string) *residual.Boundary {
	t.Helper()
	unit, err := compile.Load("T.curry", compile.Config{Sources: map[string]string{"T.curry": "import L\n" + text, "L.curry": library}})
	if err != nil {
		t.Fatal(err)
	}
	return residual.Around(unit.Modules, residual.Options{})
}

var subject = flat.QName{Module: "T", Name: "f"}

// names lists what the rule of f calls.
func names(r residual.Result) string {
	var called []string
	flat.Walk(r.Program.Func(subject).Body, func(e flat.Expr) {
		if c, ok := e.(*flat.Call); ok && !c.Cons {
			called = append(called, c.Name.Written())
		}
	})
	return strings.Join(called, " ")
}

func TestAHiddenConstructorSealsItsUser(t *testing.T) {
	b := boundary(t, "f :: Secret -> Int\nf s = twice (open s)")
	if b.MayUnfold(flat.QName{Module: "L", Name: "open"}) || !b.MayUnfold(flat.QName{Module: "L", Name: "twice"}) {
		t.Error("twice may be unfolded, and open may not")
	}
	r := b.Module(simplify.Program(b.Linked, simplify.Options{Roots: b.Roots, Open: true, Only: b.Inside, MayInline: b.MayInline, Lazy: true}))
	if got := names(r); got != "open +" || len(r.Refused) > 0 || !r.Changed[subject] {
		t.Errorf("f calls %q, and %v are refused", got, r.Refused)
	}
}

func TestCodeThatShowsAHiddenConstructorIsRefused(t *testing.T) {
	b := boundary(t, "f :: Secret -> Int\nf s = open s")
	r := b.Module(simplify.Program(b.Linked, simplify.Options{Roots: b.Roots, Open: true, Only: b.Inside, Lazy: true}))
	if got := names(r); got != "open" || len(r.Refused) != 1 || r.Refused[0].Message != "L.Secret is not exported" {
		t.Errorf("f calls %q, and %v are refused", got, r.Refused)
	}
}

func TestKnownTextBecomesAConcatenation(t *testing.T) {
	b := boundary(t, "f :: String -> String\nf s = s")
	r := b.Module(b.Linked.MapBodies(func(f *flat.Func) flat.Expr {
		return flat.Prepend(source.Span{}, "Dear ", f.Body)
	}))
	if got := flat.FormatFunc(r.Program.Func(subject)); names(r) != "++" || !strings.HasSuffix(got, `f s = "Dear " ++ s`) {
		t.Errorf("got %s, which calls %q", got, names(r))
	}
}
