package random

import (
	"fmt"
	"strings"

	"pgregory.net/rapid"
)

const actionImports = `import Control.Search.AllValues (getAllValues)
import Control.Search.SetFunctions (foldValues, isEmpty, set1)
import Control.Search.Unsafe (allValues, isFail, oneValue)

`

// Action generates a program for [Support] with what the judge leaves out: its
// main is an IO action, and it has catch and encapsulated searches.
func Action() *rapid.Generator[string] {
	return rapid.Custom(func(t *rapid.T) string {
		g := &generator{t: t, names: new(int), capsules: true}
		text := actionImports + g.functions("")
		action := g.statements(2 + g.pick(3))
		if g.oneIn(3) {
			action = "PEVAL " + action
		}
		return text + "main :: IO ()\nmain = " + action + "\n"
	})
}

func (g *generator) statements(n int) string {
	var steps []string
	for range n {
		var name string
		switch g.weighted(5, 2, 2, 2) {
		case 0:
			steps = append(steps, fmt.Sprintf(`(catch (putStr "<" >> print %s) (\_ -> putStrLn "caught"))`, g.number()))
		case 1:
			steps = append(steps, fmt.Sprintf("(getAllValues %s >>= print . take 3)", g.number()))
		case 2:
			steps = append(steps, fmt.Sprintf(`(if %s then putStrLn "yes" else print %s)`, g.expr(boolean, 3), g.number()))
		default:
			t := g.dataType()
			value := g.expr(t, 4)
			g, name = g.bind(t, false)
			steps = append(steps, fmt.Sprintf("%s <- return (%s :: %s)", name, value, t))
		}
	}
	return "(do { " + strings.Join(append(steps, `putStrLn "end"`), "; ") + " })"
}

// number writes an Int that depends on a call.
func (g *generator) number() string { return applied(g.through(integer, 6), ":: Int") }

var capsules = []template{
	"foldr const <r> (reverse (take 2 (allValues <r>)))", "maybe <r> id (oneValue <r>)",
	"if isFail (<d> :: d) then <r> else <r>",
}

// capsule writes an encapsulated search. The function of a set function has no free variables.
func (g *generator) capsule(t typ, size int) string {
	if g.oneIn(2) {
		return g.fill(oneOf(g, capsules...), t, size)
	}
	closed, from := *g, g.dataType()
	closed.vars = nil
	inner, name := closed.bind(from, false)
	set := fmt.Sprintf(`(set1 (\%s -> (%s :: %s)) (%s :: %s))`, name, inner.expr(t, size/2), t, g.expr(from, size/3), from)
	if g.oneIn(3) {
		return fmt.Sprintf("(if isEmpty %s then %s else %s)", set, g.leaf(t), g.leaf(t))
	}
	return applied("foldValues (?)", g.leaf(t), set)
}
