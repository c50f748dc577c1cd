package random

import (
	"fmt"
	"slices"

	"pgregory.net/rapid"
)

// Probe generates programs like [Program]'s, but small ones that are aimed at the
// specializer's side conditions: one mark, made of forms that are easy to get wrong,
// on arguments that all have an effect. In general programs such forms seldom
// meet the argument that exposes them.
func Probe() *rapid.Generator[string] {
	return rapid.Custom(func(t *rapid.T) string {
		g := &generator{t: t, names: new(int)}
		first, second := g.dataType(), g.dataType()
		inner, x := g.bind(first, false)
		inner, y := inner.bind(second, false)
		marked := "PEVAL"
		if g.oneIn(6) { // all applications of the result share its argument
			marked = fmt.Sprintf("each (PEVAL (add %s))", g.effect(natural))
		}
		return fmt.Sprintf("f :: %s -> %s -> List\nf %s %s = %s %s\nmain :: Out\nmain = L (f %s %s)\n",
			first, second, x, y, marked, inner.trap(1+g.pick(3)), g.effect(first), g.effect(second))
	})
}

// effect writes an expression that chooses, works, is free or has no value.
func (g *generator) effect(t typ) string {
	switch g.weighted(6, 2, 2, 1) {
	case 0:
		return applied(g.value(t, 2), "?", g.value(t, 0), "?", g.value(t, 2))
	case 1:
		return applied("seq (work 1)", g.value(t, 2))
	case 2:
		return fmt.Sprintf("(unknown :: %s)", t)
	default:
		return g.stop()
	}
}

// trap writes an expression of type List, of so many nested forms.
func (g *generator) trap(depth int) string {
	if depth == 0 { // its parts are driven one by one, and tell the variables' values
		return fmt.Sprintf("(Cons %s (Cons %s %s))", g.look(), g.look(), g.value(list, 2))
	}
	x, _ := g.variable(func(x variable) bool { return constructors[x.typ] != nil })
	rest := func(g *generator) string { return g.trap(depth - 1) }
	switch g.pick(6) {
	case 0: // an evaluation whose result is not used
		return applied(oneOf(g, "seq", "(\\a b -> const b $!! a)", "(\\a b -> a =:= a &> b)"), x.name, rest(g))
	case 1: // a binding that must stay shared
		t := g.dataType()
		inner, name := g.bind(t, false)
		return fmt.Sprintf("(let { %s :: %s; %[1]s = %[3]s } in %s)", name, t, g.effect(t), rest(inner))
	case 2: // alternatives that test one variable
		return applied(g.cover(x, rest), "?", g.cover(x, rest))
	case 3: // a partial call whose applications share its argument
		return applied("each (add", g.effect(natural)+")", rest(g))
	case 4: // a functional pattern, on a list whose parts all have an effect
		inner, pattern := g.functionalPattern(list)
		return fmt.Sprintf("(let { match %s = %s } in match (Cons %s (Cons %s %s)))", pattern, rest(inner), g.look(), g.effect(natural), g.effect(list))
	default:
		return g.cover(x, rest)
	}
}

// cover writes a flexible case with a branch for each constructor, in either order.
func (g *generator) cover(x variable, body func(*generator) string) string {
	cases := slices.Clone(constructors[x.typ])
	if g.oneIn(3) {
		slices.Reverse(cases)
	}
	text := "(fcase " + x.name + " of {"
	for _, c := range cases {
		inner, pattern := g.pattern(c, false)
		text += fmt.Sprintf(" %s -> %s;", pattern, body(inner))
	}
	return text + " })"
}

// look writes a Nat that depends on a variable, mostly on the newest.
func (g *generator) look() string {
	x := g.vars[len(g.vars)-1]
	if g.oneIn(3) {
		x = oneOf(g, g.vars...)
	}
	switch x.typ {
	case natural:
		return x.name
	case integer:
		return fmt.Sprintf("(if %s == 1 then S Z else Z)", x.name)
	default:
		return g.cover(x, func(g *generator) string { return g.value(natural, 2) })
	}
}
