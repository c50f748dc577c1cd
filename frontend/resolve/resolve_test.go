package resolve_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/curryspec/curryspec/frontend/fronttest"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
)

// calls writes applications in prefix notation, with the module of each name.
func calls(e tree.Expr) string {
	switch e := e.(type) {
	case *tree.Ref:
		if e.Value.IsLocal() {
			return e.Value.Name.Name
		}
		return e.Value.Name.String()
	case *tree.Apply:
		text := "(" + calls(e.Func)
		for _, arg := range e.Args {
			text += " " + calls(arg)
		}
		return text + ")"
	default:
		return fmt.Sprintf("%T", e)
	}
}

func TestWhatNamesStandFor(t *testing.T) {
	for text, want := range map[string]string{
		"f a b = a - b * a - b":                          "(Prelude.- (Prelude.- a (Prelude.* b a)) b)",
		"f a b = a - b - a\ninfixr 6 -\nx - _ = x":       "(M.- a (M.- b a))",
		"f a = - a * a\nnegate x = x":                    "(Prelude.negate (Prelude.* a a))",
		"f a = not (Prelude.not a)\nnot x = x":           "(M.not (Prelude.not a))",
		"f not = not Prelude.not":                        "(not Prelude.not)",
		"f a = [a ..]\nenumFrom x = x":                   "(Prelude.enumFrom a)",
		"f nil X = nil X\ndata t = nil":                  "(M.nil X)",
		"f v = R { y = v }\ndata R = R { x, y :: Bool }": "(M.R *tree.Omitted v)",
	} {
		m, messages := fronttest.Run(text)
		if messages != "" {
			t.Errorf("%s\n%s", text, messages)
		} else if got := calls(m.Functions.Bindings[0].Rules[0].Arms[0].Body); got != want {
			t.Errorf("%s\ngot %s, want %s", text, got, want)
		}
	}
}

func TestExports(t *testing.T) {
	const body = " where\ndata T = A { x :: Int } | B\nclass C a where c :: a\nf = B"
	for header, want := range map[string]string{
		"module M": "[A B c f x]", "module M (T, C)": "[]", "module M (T(..), not)": "[A B not x]", "module M (T(x), C(..), f)": "[c f x]",
	} {
		m, messages := fronttest.Run(header + body)
		if got := fmt.Sprint(slices.Sorted(maps.Keys(m.Exported[types.Values]))); got != want || messages != "" {
			t.Errorf("%s: got %s, want %s\n%s", header, got, want, messages)
		}
	}
}

func TestOneRunFindsAllErrors(t *testing.T) {
	_, got := fronttest.Run("type S = [S]\nf :: Maybe\nf = mian\ng a = a == a == a")
	const want = `M:1:11: the synonym S is defined in terms of itself
M:2:6: the type Maybe takes 1 argument, but has 0 here
M:3:5: undefined name mian
M:4:14: cannot tell how == (infix 4) and == (infix 4) group`
	if got != want {
		t.Errorf("got\n%s", got)
	}
}
