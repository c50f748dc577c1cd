// Package random generates well-typed Curry programs that mix choice, free
// variables, sharing, failure, errors, higher order, cyclic bindings, recursion,
// unification, functional patterns and marks.
//
// A mark stands in a function, so its variables are unknown to the specializer,
// and the callers pass arguments that fail, choose, raise errors or are free.
//
// It is a part of curryspec's tests, not an API for other programs.
package random

import (
	"cmp"
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"pgregory.net/rapid"
)

// Support declares the types and functions that every program uses.
//
//go:embed Support.curry
var Support string

// Program generates declarations that go with [Support]. All their names end
// in the suffix, and the goal is "main" with that suffix, of type Out.
func Program(suffix string) *rapid.Generator[string] {
	return rapid.Custom(func(t *rapid.T) string {
		g := &generator{t: t, names: new(int)}
		text := g.functions(suffix)
		return text + fmt.Sprintf("main%s :: Out\nmain%[1]s = %s\n", suffix, g.goal())
	})
}

func (g *generator) functions(suffix string) (text string) {
	for i := range 1 + g.pick(4) {
		f := function{name: fmt.Sprintf("f%d%s", i, suffix), result: g.anyType()}
		for range g.weighted(1, 6, 6, 3) {
			f.params = append(f.params, g.anyType())
		}
		text += g.declare(f) + "\n"
		g.funcs = append(g.funcs, f)
	}
	return text
}

// A typ is a type in Curry's notation, with a function type in parentheses.
type typ string

const (
	boolean typ = "Bool"
	natural typ = "Nat"
	integer typ = "Int"
	list    typ = "List"
	pair    typ = "Pair"
	onNats  typ = "(Nat -> Nat)"
	onInts  typ = "(Int -> Int)"
)

var (
	dataTypes = []typ{natural, boolean, integer, list, natural, integer, pair}
	// domains maps each function type to its argument and result type.
	domains = map[typ]typ{onNats: natural, onInts: integer}
)

type constructor struct {
	name   string
	fields []typ
}

// constructors has some literals for Int. The first of each type is the simplest.
var constructors = map[typ][]constructor{
	boolean: {{"False", nil}, {"True", nil}},
	natural: {{"Z", nil}, {"S", []typ{natural}}},
	integer: {{"0", nil}, {"1", nil}, {"2", nil}},
	list:    {{"Nil", nil}, {"Cons", []typ{natural, list}}},
	pair:    {{"Pair", []typ{boolean, integer}}},
}

type function struct {
	name   string
	params []typ
	result typ
}

type variable struct {
	name string
	typ  typ
	// smaller marks a part of the first parameter, on which recursion ends.
	smaller bool
}

// A generator is a scope. It is copied for an inner one.
type generator struct {
	t     *rapid.T
	names *int
	funcs []function
	self  *function
	first string // the first parameter of self, if that is a variable
	vars  []variable

	capsules bool // whether there may be encapsulated searches
}

// pick draws uniformly below n. It is made of bits because rapid's integers
// favour small values so much that rare forms would never meet.
func (g *generator) pick(n int) int {
	bits, span := 0, 1
	for ; span < 4*n; span *= 2 {
		bits *= 2
		if rapid.Bool().Draw(g.t, "") {
			bits++
		}
	}
	return bits * n / span
}

func (g *generator) weighted(weights ...int) int {
	total := 0
	for _, w := range weights {
		total += w
	}
	at := g.pick(total)
	return slices.IndexFunc(weights, func(w int) bool { at -= w; return at < 0 })
}

func (g *generator) oneIn(n int) bool { return g.pick(n) == n-1 }

func oneOf[T any](g *generator, options ...T) T { return options[g.pick(len(options))] }

func (g *generator) dataType() typ { return oneOf(g, dataTypes...) }

func (g *generator) anyType() typ {
	if g.oneIn(7) {
		return oneOf(g, onNats, onInts)
	}
	return g.dataType()
}

// bind returns the scope with one more variable, and its name.
func (g *generator) bind(t typ, smaller bool) (*generator, string) {
	*g.names++
	inner, name := *g, fmt.Sprintf("x%d", *g.names)
	inner.vars = append(slices.Clip(g.vars), variable{name, t, smaller})
	return &inner, name
}

func (g *generator) pattern(c constructor, smaller bool) (*generator, string) {
	words := []string{c.name}
	for _, field := range c.fields {
		var name string
		g, name = g.bind(field, smaller)
		words = append(words, name)
	}
	return g, applied(words...)
}

// functionalPatterns have holes for variables of the given types.
var functionalPatterns = map[typ][]constructor{
	natural: {{"add %s %s", []typ{natural, natural}}, {"add %s (S Z)", []typ{natural}}, {"add %[1]s %[1]s", []typ{natural}}},
	list: {
		{"append _ (Cons %s Nil)", []typ{natural}},
		{"append %s (Cons %s %s)", []typ{list, natural, list}},
		{"double %s", []typ{natural}},
		{"somewhere %s", []typ{natural}},
		{"holding %s", []typ{natural}},
		{"append _ (Cons %[1]s (Cons %[1]s _))", []typ{natural}},
		{"append (double %s) (Cons (S %s) Nil)", []typ{natural, natural}},
		{"append (Cons %[1]s _) (Cons (add Z %[1]s) (Cons Z _))", []typ{natural}},
		{"append %[1]s (each (add Z) %[1]s)", []typ{list}},
	},
}

func (g *generator) functionalPattern(t typ) (*generator, string) {
	p := oneOf(g, functionalPatterns[t]...)
	names := make([]any, len(p.fields))
	for i, field := range p.fields {
		g, names[i] = g.bind(field, false)
	}
	return g, "(" + fmt.Sprintf(p.name, names...) + ")"
}

// declare writes a signature and rules, which may overlap.
func (g *generator) declare(f function) string {
	text := f.name + " ::"
	for _, t := range f.params {
		text += fmt.Sprintf(" %s ->", t)
	}
	text += fmt.Sprintf(" %s\n", f.result)
	scope := *g
	scope.self = &f
	plain := func() string {
		inner, name := scope.bind(f.params[0], false)
		inner.first = name
		return inner.rule(name)
	}
	if len(f.params) == 0 {
		return text + scope.rule()
	}
	switch t, form := f.params[0], g.weighted(5, 6, 1); {
	case form == 1 && t == integer && g.oneIn(2): // a count down
		base, n := scope.bind(t, false)
		step, less := base.bind(t, true)
		return text + base.guardedRule(fmt.Sprintf(" | %s <= 0 = ", n), n) +
			step.guardedRule(fmt.Sprintf(" | %s > 0 = let { %s = %[1]s - 1 } in ", n, less), n)
	case form == 1 && constructors[t] != nil:
		for _, c := range constructors[t] {
			inner, pattern := scope.pattern(c, true)
			text += inner.rule(pattern)
		}
		if t == integer || g.oneIn(6) {
			text += plain()
		}
		return text
	case form == 2 && functionalPatterns[t] != nil:
		inner, pattern := scope.functionalPattern(t)
		return text + inner.rule(pattern)
	default:
		return text + plain()
	}
}

// rule writes a rule of self, with variables after the given patterns.
func (g *generator) rule(patterns ...string) string { return g.guardedRule("", patterns...) }

// guardedRule takes the text between the patterns and the body, or "" to draw it.
func (g *generator) guardedRule(middle string, patterns ...string) string {
	for _, t := range g.self.params[len(patterns):] {
		var name string
		g, name = g.bind(t, false)
		patterns = append(patterns, name)
	}
	head := strings.Join(append([]string{g.self.name}, patterns...), " ")
	if middle == "" && g.oneIn(12) {
		middle = " | " + g.expr(boolean, 3) + " = "
	}
	body := g.expr(g.self.result, 2+g.pick(14))
	if g.oneIn(2) {
		body = "PEVAL " + body
	}
	return head + cmp.Or(middle, " = ") + body + "\n"
}

// goal calls the last function, on arguments with effects.
func (g *generator) goal() string {
	f := g.funcs[len(g.funcs)-1]
	binders := ""
	for range g.pick(3) {
		t := oneOf(g, append([]typ{natural}, f.params...)...)
		if domain, ok := domains[t]; ok {
			t = domain
		}
		var name string
		g, name = g.bind(t, false)
		binders += fmt.Sprintf("let { %s :: %s; %[1]s free } in ", name, t)
	}
	words, result := []string{f.name}, f.result
	for _, t := range f.params {
		words = append(words, g.argument(t))
	}
	if domain, ok := domains[result]; ok {
		shared := applied(words...)
		words, result = []string{"twice", shared, g.argument(domain)}, domain
	}
	call := applied(words...)
	if g.oneIn(4) {
		call = "(PEVAL " + call + ")"
	}
	return fmt.Sprintf("%s%c %s", binders, result[0], call)
}

func (g *generator) argument(t typ) string {
	if free, ok := g.variable(func(x variable) bool { return x.typ == t }); ok && g.oneIn(2) {
		return free.name
	}
	switch g.weighted(8, 6, 4, 1) {
	case 0:
		return g.value(t, 3)
	case 1:
		return g.expr(t, 4)
	case 2:
		return applied(g.value(t, 3), "?", g.value(t, 3))
	default:
		return g.stop()
	}
}

// applied joins words, in parentheses if there are several.
func applied(words ...string) string {
	if len(words) == 1 {
		return words[0]
	}
	return "(" + strings.Join(words, " ") + ")"
}
