package random

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
)

// functionalSupport declares what the programs of [Functional] use. All but Hidden and Stack have a Go form.
const functionalSupport = `
data Shape = Dot | Line Int | Label String Int
data Input = Input { n :: Int, x :: Float, c :: Char, s :: String, ns :: [Int], m :: Maybe Int, shapes :: [Shape] }
data Hidden = None | Some Int Bool
data Stack = Bottom | On Int Stack
`

// The types, as letters.
var functionalTypes = map[byte]string{
	'I': "Int", 'B': "Bool", 'C': "Char", 'F': "Float", 'S': "String", 'L': "[Int]",
	'M': "Maybe Int", 'P': "(Int, String)", 'A': "Shape", 'H': "Hidden", 'K': "Stack",
}

// forms has the ways to make each type. The first three need no operand. $T is
// an operand of type T, where $_ is the type made. @T binds a variable for all
// operands after it, up to a semicolon.
var forms = map[byte][]string{
	'I': {"(n i)", "(2 :: Int)", "(-3 :: Int)", "(5000000000 :: Int)", "$I + $I", "$I - $I", "$I * $I", "$I `div` $I", "$I `mod` $I", "$I `quot` $I",
		"$I `div` 4", "$I `mod` 8", "$I * 3", "$I + 1", "length $S", "ord $C", "head $L", "fst $P", "truncate $F",
		"foldr (+) 0 (ns i)", "foldl (+) $I (filter (> 1) (ns i))", "length (filter even (ns i))", "foldl (\\ @I @I -> $I;) $I $L",
		"foldr (\\ @A @I -> $I;) $I (shapes i)"},
	'B': {"(n i > 1)", "True", "False", "$I < $I", "$I == $I", "$C <= $C", "$C == 'a'", "$F < $F", "$B && $B", "$B || $B", "not $B",
		`$S == "ab"`, "$S `elem` [\"a\", \"é\"]", "$S == $S", "null $L", "any (\\ @C -> $B;) $S"},
	'C': {"(c i)", "'a'", "'é'", "head $S", "chr ($I `mod` 300)"},
	'F': {"(x i)", "(0.0 :: Float)", "(0.1 :: Float)", "$F * $F + $F", "$F / $F", "negate $F", "fromInt $I"},
	'S': {"(s i)", `""`, `"ab"`, "$C : $S", "$S ++ $S", "show $I", "show $F", "show $S", "reverse $S", "snd $P", "drop 1 $S",
		"map (\\ @C -> $C;) $S", "concatMap (\\ @I -> $S;) $L", "uncurry (flip (++)) (span (\\ @C -> $B;) $S)", "unwords (reverse (words $S))"},
	'L': {"(ns i)", "([] :: [Int])", "[1, 2 :: Int]", "[$I, $I]", "$I : $L", "$L ++ $L", "take 2 $L", "filter (\\ @I -> $B;) $L", "map (\\ @I -> $I;) $L",
		"reverse $L", "uncurry (flip (++)) (break (\\ @I -> $B;) $L)"},
	'M': {"(m i)", "(Nothing :: Maybe Int)", "(Just (1 :: Int))", "Just $I"},
	'P': {"(n i, s i)", `(0 :: Int, "")`, "(n i, \"b\")", "($I, $S)"},
	'A': {"Dot", "(Line 1)", "(Line (n i))", "Line $I", "Label $S $I", "head (shapes i)"},
	'H': {"None", "(Some 1 True)", "(Some (n i) False)", "Some $I $B"},
	'K': {"Bottom", "(On 1 Bottom)", "(On (n i) Bottom)", "On $I $K", "foldr On $K $L"},
}

// controls make any type.
var controls = []string{
	"if $B then $_ else $_", "if $B then $_ else $_", "if $B then $_ else error \"e\"", "if $B then $_ else failed",
	"(\\ @I -> $_;) $I", "(\\ @S -> $_;) $S", "(\\ @L -> $_;) $L", "(\\ @B -> $_;) $B", "$I `seq` $_",
	"maybe $_ (\\ @I -> $_;) $M", "case $I of { 0 -> $_;; 1 -> $_;; _ -> $_ }",
	"case $S of { [] -> $_;; @C : @S -> $_ }", "case $L of { [] -> $_;; @I : @L -> $_ }",
	"case $A of { Line @I -> $_;; Label @S @I -> $_;; _ -> $_ }", "case $H of { None -> $_;; Some @I @B -> $_ }",
	"case $K of { Bottom -> $_;; On @I @K -> $_ }",
}

// Functional generates a module of deterministic functions f0, f1, … that take an Input and always end.
func Functional(seed uint64, functions int) string {
	g := &functional{Rand: rand.New(rand.NewPCG(seed, 0))}
	text := functionalSupport
	for i := range functions {
		result := g.anyOf("IIIBSSLMPA")
		g.helpers = nil
		for range g.IntN(3) {
			text += g.loop()
		}
		if g.IntN(3) == 0 {
			text += g.recursion()
		}
		g.scope = nil
		text += fmt.Sprintf("\nf%d :: Input -> %s\nf%[1]d i = %[3]s\n", i, functionalTypes[result], g.expr(result, 3))
	}
	return text
}

type functional struct {
	*rand.Rand
	// scope has variables, and helpers calls with operands, each after the letter of its type.
	scope, helpers []string
	names          int
}

func (g *functional) anyOf(letters string) byte { return letters[g.IntN(len(letters))] }

// loop declares two functions that call each other on the tail of a list.
func (g *functional) loop() string {
	g.names++
	name, acc, result := fmt.Sprint("loop", g.names), g.anyOf("IIBSLHK"), g.anyOf("IIBSLHKP")
	outer, text := g.helpers, ""
	for _, suffix := range []string{"a", "b"} {
		g.scope, g.helpers = []string{string(acc) + "acc"}, outer
		end := g.expr(result, 1)
		g.scope = append(g.scope, "Iy")
		for _, next := range []string{"a", "b"} {
			g.helpers = append(g.helpers, fmt.Sprintf("%c%s%s i ys $%c", result, name, next, acc))
		}
		text += fmt.Sprintf("\n%[1]s :: Input -> [Int] -> %s -> %s\n%[1]s i [] acc = %[4]s\n%[1]s i (y : ys) acc = %[5]s\n",
			name+suffix, functionalTypes[acc], functionalTypes[result], end, g.expr(result, 2))
	}
	g.helpers = append(outer, fmt.Sprintf("%c%sa i (ns i) $%c", result, name, acc))
	return text
}

// recursion declares a function that counts down, and calls itself twice in each round.
func (g *functional) recursion() string {
	g.names++
	name, outer := fmt.Sprint("down", g.names), g.helpers
	g.scope, g.helpers = []string{"Ik", "Iacc"}, nil
	test := []string{"k <= 0", "k == 0"}[g.IntN(2)]
	base, first, second := g.expr('I', g.IntN(2)), g.expr('I', 0), g.expr('I', 1)
	g.helpers = append(outer, "I"+name+" i ($I `mod` 5) $I")
	return fmt.Sprintf("\n%[1]s :: Input -> Int -> Int -> Int\n%[1]s i k acc = if %s then %s else %[1]s i (k - 1) %[4]s - %[1]s i (k `div` 2) %[5]s\n",
		name, test, base, first, second)
}

func ofType(t byte, marked []string) (found []string) {
	for _, s := range marked {
		if s[0] == t {
			found = append(found, s[1:])
		}
	}
	return found
}

var hole = regexp.MustCompile(`[$@][A-Z_]|;;?`)

func (g *functional) expr(t byte, depth int) string {
	choices := forms[t][3:]
	switch helpers, variables := ofType(t, g.helpers), ofType(t, g.scope); {
	case depth >= 0 && len(helpers) > 0 && g.IntN(3) == 0:
		choices = helpers
	case depth <= 0 && len(variables) > 0 && g.IntN(4) > 0:
		choices = variables
	case depth <= 0:
		choices = append(forms[t][:3:3], forms[t][0])
	case g.IntN(5) < 2:
		choices = controls
	}
	outer := g.scope
	defer func() { g.scope = outer }()
	return "(" + hole.ReplaceAllStringFunc(choices[g.IntN(len(choices))], func(mark string) string {
		switch mark[0] {
		case ';':
			g.scope = outer
			return mark[1:]
		case '@':
			g.names++
			name := fmt.Sprint("v", g.names)
			g.scope = append(g.scope[:len(g.scope):len(g.scope)], mark[1:]+name)
			return name
		default:
			return g.expr(strings.ReplaceAll(mark, "_", string(t))[1], depth-1)
		}
	}) + ")"
}
