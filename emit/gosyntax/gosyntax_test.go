package gosyntax_test

import (
	"go/token"
	"strings"
	"testing"

	g "github.com/curryspec/curryspec/emit/gosyntax"
)

func TestParseKeepsOnlyNeededParentheses(t *testing.T) {
	for text, want := range map[string]string{
		"((a + b) + (c * d))": "a + b + c*d",
		"(a - (b - c))":       "a - (b - c)",
		"((a + b) * c)":       "(a + b) * c",
		"(a && (b && c))":     "a && b && c",
		"(a && (b || c))":     "a && (b || c)",
		"!(a == b)":           "!(a == b)",
		"(*p).x":              "(*p).x",
		"f((a + b))":          "f(a + b)",
	} {
		decls, err := g.Parse("var _ = " + text)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := g.Format(decls...); err != nil || strings.TrimSpace(string(got)) != "var _ = "+want {
			t.Errorf("%s gives %q, %v; want %s", text, got, err, want)
		}
	}
}

func TestText(t *testing.T) {
	sum := g.Binary(g.Name("a"), token.ADD, g.Int(1))
	if got := g.Text(g.Call(g.Select(g.Name("p"), "F"), sum)); got != "p.F(a + 1)" {
		t.Errorf("got %s", got)
	}
}

func TestCommentStaysAComment(t *testing.T) {
	for text, want := range map[string]string{
		"one\nfunc init() {}": "// one func init() {}",
		"a\u202eb\u2028c\r":   "// a b c",
		" go:build ignore":    `// \go:build ignore`,
		"+build ignore":       `// \+build ignore`,
	} {
		if got := g.Comment(text); got != want {
			t.Errorf("%q gives %q; want %q", text, got, want)
		}
	}
}

func TestCamel(t *testing.T) {
	for text, want := range map[string]string{"map_1": "map1", "run.go'": "runGo", "++": "other", "3größe": "grE"} {
		if got := g.Camel(text, "other"); got != want {
			t.Errorf("%q gives %q; want %q", text, got, want)
		}
	}
}

func TestFreshNames(t *testing.T) {
	scope, got := g.NewScope("x2"), []string{}
	for _, stem := range []string{"x", "x", "x3", "len", "type"} {
		got = append(got, scope.Fresh(stem))
	}
	if want := "x x3 x32 len2 type2"; strings.Join(got, " ") != want {
		t.Errorf("got %s; want %s", got, want)
	}
}
