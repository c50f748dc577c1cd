package lift_test

import (
	"testing"

	"github.com/curryspec/curryspec/desugar"
	"github.com/curryspec/curryspec/frontend/fronttest"
	"github.com/curryspec/curryspec/lift"
	"github.com/curryspec/curryspec/source"
)

func TestCapturedVariablesComeFirst(t *testing.T) {
	for _, test := range []struct{ what, text, want string }{
		{"only what is mentioned", "f a b = map (\\x -> (x, b)) a",
			"f a b = (map (f._#lambda1 b) a)\nf._#lambda1 b x = ((,) x b)"},
		{"a local variable stays shared", "f a = g () where { s = not a; g _ = (s, s) }",
			"f a = let {s = (not a)} in (f.g.1 s ())\nf.g.1 s _ = ((,) s s)"},
		{"functions that call each other", "f a b = g a where { g x = h (x && a); h y = g (y && b) }",
			"f a b = (f.g.1 a b a)\nf.g.1 a b x = (f.h.2 a b (&& x a))\nf.h.2 a b y = (f.g.1 a b (&& y b))"},
		{"what a callee captures", "f a = let g x = x && a in \\y -> g y",
			"f a = (f._#lambda2 a)\nf.g.1 a x = (&& x a)\nf._#lambda2 a y = (f.g.1 a y)"},
		{"through a lambda that only passes it on", "f a = \\x -> (x, \\y -> (y, a))",
			"f a = (f._#lambda1 a)\nf._#lambda1 a x = ((,) x (f._#lambda2 a))\nf._#lambda2 a y = ((,) y a)"},
	} {
		var diags source.Diagnostics
		before := desugar.Module(fronttest.Typed(t, test.text))
		unlifted := fronttest.Core(before, "f")
		if got := fronttest.Core(lift.Module(before, &diags), "f"); got != test.want || diags.HasErrors() {
			t.Errorf("%s: got\n%s\nwant\n%s\n%v", test.what, got, test.want, diags.Err())
		}
		if fronttest.Core(before, "f") != unlifted {
			t.Errorf("%s: the input has changed", test.what)
		}
	}
}
