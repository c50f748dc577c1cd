package compile

import (
	"strconv"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/flat"
)

// each joins the format with # for i and @ for i-1, for i from 1 to n.
func each(n int, format string) string {
	var b strings.Builder
	for i := 1; i <= n; i++ {
		b.WriteString(strings.ReplaceAll(strings.ReplaceAll(format, "#", strconv.Itoa(i)), "@", strconv.Itoa(i-1)))
	}
	return b.String()
}

func TestLimits(t *testing.T) {
	var crossed string
	for i := range 30 {
		crossed += "  " + strings.Repeat("_:", i) + "True:" + strings.Repeat("_:", 29) + "True:_ -> 0\n"
	}
	for _, test := range [][2]string{
		{"x = " + strings.Repeat("(", 20_000), "nested deeper"},
		{"x :: " + strings.Repeat("[", 20_000), "nested deeper"},
		{"x = r" + strings.Repeat("{}", 20_000), "nested deeper"},
		{"x = 1" + strings.Repeat("+1", 200_001), "more operators"},
		{"f g = g" + strings.Repeat(" 1", 2000), "more arguments"},
		{"f [x0" + each(2000, ",x#") + "] = 1", "more variables"},
		{"x = 1e999999999999", "exponent"},
		{"x = " + strings.Repeat("9", 100_001), "longer than the limit"},
		{`x = "` + strings.Repeat("a", 1_000_001) + `"`, "longer than the limit"},
		{"f0 x = (x, x)\n" + each(40, "f# x = f@ (f@ x)\n"), "larger than the limit"},
		{"f x0 = " + each(40, "let x# = (x@, x@) in ") + "x40", "larger than the limit"},
		{"f x0" + each(40, " x#") + " = [()" + each(40, ", const () [x@, (x#, x#)]") + "]", "larger than the limit"},
		{"type T0 = Int\n" + each(40, "type T# = (T@, T@)\n"), "larger than the limit"},
		{"class C a where c :: a\ninstance C [[a]] => C [a]\nx = c :: [Int]", "does not end"},
		{"class C a where c :: a\ninstance C [(a, a)] => C [a]\nx = c :: [Int]", "does not end"},
		{"class M a b | a -> b where m :: a -> b\ninstance M a b => M [a] [b]\nf y = [m [y], y]", "does not end"},
		{"f x = case x of\n" + crossed, "combine in more than"},
		{"f = do\n" + each(1500, "  x# <- getLine\n") + "  print (\"\"" + each(1500, " ++ x#") + ")", "capture more variables"},
	} {
		if got := messages(test[0], false); !strings.Contains(got, test[1]) {
			t.Errorf("%.60s\ngot %.200s\nwant %s", test[0], got, test[1])
		}
	}
}

// shapes are ways in which programs grow, each with an ordinary size.
var shapes = []struct {
	name string
	size int
	text func(n int) string
}{
	{"functions", 1000, func(n int) string { return "f0 x = x\n" + each(n, "f# x = if x < 0 then # else f@ (x + 1)\n") }},
	{"elements", 10_000, func(n int) string { return "xs = [0" + each(n, ", #") + "]" }},
	{"constructors", 100, func(n int) string {
		return "data T = C" + each(n, " | C# Int") + " deriving (Eq, Ord, Show, Read)"
	}},
	{"types", 100, func(n int) string {
		return "data T0 a = Z a deriving Eq\n" + each(n, "data T# a = A# (T@ a) deriving Eq\n")
	}},
	{"statements", 500, func(n int) string { return "f x0 = do\n" + each(n, "  x# <- Just (x@ + 1)\n") + "  Nothing" }},
	{"operators", 2000, func(n int) string { return "f x = x" + each(n, " + x") }},
	{"rules", 500, func(n int) string { return each(n, "f \"key#\" = #\n") }},
	{"alternatives", 500, func(n int) string {
		return "f s = case s of\n" + each(n, "  \"key#\" -> #\n") + "  _ -> 0" + each(n, " + length s")
	}},
	{"parentheses", 100, func(n int) string { return "f x = " + each(n, "(1 + ") + "x" + each(n, ")") }},
	{"locals", 1000, func(n int) string { return "f z = g0 where\n  g0 x = z\n" + each(n, "  g# x = g@ x\n") }},
}

func TestCodeGrowsLinearly(t *testing.T) {
	for _, shape := range shapes {
		size := func(n int) (nodes int) {
			for _, f := range mustLoad(t, shape.text(n), Config{}).Main().Funcs {
				nodes += len(f.Params) + flat.Size(f.Body)
			}
			return nodes
		}
		if small, large := size(20), size(200); large > 12*small {
			t.Errorf("%s: ten times the text gives %d nodes for %d", shape.name, large, small)
		}
	}
}

func BenchmarkScale(b *testing.B) {
	for _, shape := range shapes {
		for _, n := range []int{shape.size, 10 * shape.size} {
			b.Run(shape.name+"/"+strconv.Itoa(n), func(b *testing.B) {
				text := shape.text(n)
				for b.Loop() {
					if _, err := loadText(text, Config{Lint: true}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
