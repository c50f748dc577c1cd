package random

import (
	_ "embed" // for Known.curry
	"fmt"
	"strings"

	"pgregory.net/rapid"
)

//go:embed Known.curry
var knownSupport string

// Known generates one mark on known texts, tables, templates, regular expressions and
// machine code, with the hints of Control.Specialize. As in a [Probe], its arguments have effects.
func Known() *rapid.Generator[string] {
	return rapid.Custom(func(t *rapid.T) string {
		g := &generator{t: t, names: new(int)}
		return fmt.Sprintf("import qualified Control.Specialize as H\nf :: String -> String -> Int -> Colour -> String\n"+
			"f s t n k = PEVAL %s\nmain :: Out\nmain = L (letters (f %s %s %s %s))\n%s",
			g.text(1+g.pick(4)), g.input(), g.input(), g.spoilt(fmt.Sprint(g.pick(4)), "1"), g.spoilt(g.colour(), "Red"), knownSupport)
	})
}

func (g *generator) word() string {
	return oneOf(g, `""`, `"a"`, `"b"`, `"ab"`, `"aa"`, `"abc"`, `"abab"`)
}

func (g *generator) colour() string { return oneOf(g, "Red", "Green", "Blue", "Cyan", "Pink") }

// spoilt writes a value, or an expression with an effect in its place.
func (g *generator) spoilt(value, other string) string {
	switch g.weighted(10, 3, 2, 1, 1) {
	case 0:
		return value
	case 1:
		return applied(value, "?", other)
	case 2:
		return applied("seq (work 1)", value)
	case 3:
		return "unknown"
	default:
		return g.stop()
	}
}

// input writes a text any part of which may have an effect.
func (g *generator) input() string {
	if g.oneIn(2) {
		return g.spoilt(g.word(), g.word())
	}
	return applied(g.spoilt("'a'", "'b'"), ":", g.input())
}

func (g *generator) listOf(item func() string) string {
	items := make([]string, 1+g.pick(4))
	for i := range items {
		items[i] = item()
	}
	return "[" + strings.Join(items, ", ") + "]"
}

// text writes a String in the scope of f's parameters.
func (g *generator) text(depth int) string {
	if depth == 0 {
		return oneOf(g, "s", "s", "t", g.word(), g.word())
	}
	text := func() string { return g.text(g.pick(depth)) }
	switch g.pick(17) {
	case 0, 1:
		return applied(text(), "++", text())
	case 2, 3, 4:
		return applied("if", g.condition(depth-1), "then", text(), "else", text())
	case 5:
		return applied(g.listOf(g.word), "!!", g.amount(depth-1))
	case 6:
		return applied("maybe", text(), "id (lookup", text(), g.listOf(func() string { return "(" + g.word() + ", " + g.word() + ")" })+")")
	case 7:
		return applied(oneOf(g, "take", "drop"), g.amount(depth-1), text())
	case 8:
		return applied("concatMap (\\c -> if c == 'a' then", text(), "else [c])", text())
	case 9:
		return applied(oneOf(g, "H.known", "H.unknown", "(\\u -> u ++ u)", "(\\u -> seq u t)", "(id $!!)"), text())
	case 10:
		return applied(text(), "?", text())
	case 11:
		return applied("maybe", text(), "id (consume", g.regex(3), text()+")")
	case 12:
		return applied(oneOf(g, "reverse", "dropWhile (== 'a')", "filter (< 'c')", `shorten [('a', 'b'), ('b', 'b')]`), text())
	case 13, 14, 15:
		return applied("fill", `[("a", Word `+text()+`), ("rows", `+g.rows(depth-1)+")]", g.template(2))
	default:
		return applied("(\\t ->", text()+")", text())
	}
}

// rows writes a list of rows with known keys, one for each letter of a text.
func (g *generator) rows(depth int) string {
	field := func() string {
		return "Word " + oneOf(g, "[c]", "t", "(c : "+g.text(depth)+")", "(seq (work 1) [c])", "[c ? 'b']")
	}
	row := `[("a", ` + field() + `), ("b", ` + field() + ")"
	if depth > 0 && g.oneIn(2) {
		row += `, ("rows", ` + g.rows(depth-1) + ")"
	}
	row += "]"
	letters := oneOf(g, "s", "t", g.text(depth))
	return "Rows " + oneOf(g, applied("map (\\c ->", row+")", letters), "["+row+" | c <- "+letters+"]",
		"["+row+" | (c, _) <- zip "+letters+" t]", applied("map (\\(c, _) ->", row+") (map (\\x -> (x, n) ? failed)", letters+")"))
}

func (g *generator) template(depth int) string {
	return g.listOf(func() string {
		if depth > 0 && !g.oneIn(3) {
			return applied("Each", g.template(depth-1))
		}
		return oneOf(g, `Field "a"`, `Field "b"`, "Count")
	})
}

func (g *generator) condition(depth int) string {
	text := func() string { return g.text(g.pick(depth + 1)) }
	switch g.pick(10) {
	case 0, 1, 2:
		return applied(text(), oneOf(g, "==", "==", "/="), text())
	case 3:
		return applied("elem", text(), g.listOf(g.word))
	case 4:
		return applied(g.amount(depth), oneOf(g, "==", "<", "<="), g.amount(depth))
	case 5:
		return applied("k", oneOf(g, "==", "<"), oneOf(g, g.colour(), "(if s == \"a\" then Blue else Red)"))
	case 6:
		return applied("accepts", g.regex(3), text())
	case 7:
		return applied("maybe False (const True) (position 'b'", text()+")")
	case 8:
		return applied("("+text(), "==", text()+") & ("+text(), "=:=", text()+")")
	default:
		return applied(g.condition(g.pick(depth+1)), oneOf(g, "&&", "||"), applied("null", text()))
	}
}

func (g *generator) amount(depth int) string {
	if depth == 0 {
		return oneOf(g, "n", "n", "0", "1", "2")
	}
	switch g.pick(6) {
	case 0:
		return applied("length", g.text(depth-1))
	case 1:
		return applied(g.amount(depth-1), oneOf(g, "+", "-"), g.amount(depth-1))
	case 2:
		return applied(oneOf(g, "H.known", "H.unknown", "work"), g.amount(depth-1))
	case 3:
		return applied("if", g.condition(depth-1), "then", g.amount(0), "else", g.amount(0))
	default:
		return applied(`foldr ((+) . snd) 0 (execute`, g.code(1), `0 [("x", n), ("y",`, g.amount(depth-1)+")])")
	}
}

func (g *generator) regex(depth int) string {
	if depth == 0 {
		return oneOf(g, "(Range 'a' 'a')", "(Range 'b' 'b')", "(Range 'a' 'c')", "Empty")
	}
	if g.oneIn(3) {
		return applied("Star", g.regex(g.pick(depth)))
	}
	return applied(oneOf(g, "Then", "Alt"), g.regex(g.pick(depth)), g.regex(depth-1))
}

func (g *generator) code(depth int) string {
	name := func() string { return oneOf(g, `"x"`, `"y"`, `"z"`) }
	return g.listOf(func() string {
		switch g.pick(5 + depth) {
		case 0:
			return applied("Copy", name(), name())
		case 1:
			return applied(oneOf(g, "Spend", "Flip"), name())
		case 5:
			return applied("Sub", g.code(depth-1))
		default:
			return applied(oneOf(g, "Add", "Skip", "Back"), name(), fmt.Sprint(g.pick(3)))
		}
	})
}
