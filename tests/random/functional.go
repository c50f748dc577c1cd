package random

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
)

const functionalImports = `import qualified Prelude as P
import Data.Bits
import Data.Char (toUpper)
import Data.List (intercalate, isInfixOf, isPrefixOf, isSuffixOf, last, mapAccumL, nub, partition, sort, split, splitOn, sum)
import qualified Data.Map as Map
`

// The two ways to start a module of [Functional]. In the second, each Int that a Go int
// cannot hold is reported to the external function overflowed.
const (
	Unwatched = "import Prelude\n" + functionalImports + "fits n = n :: Int\n"
	Watched   = "import Prelude hiding ((+), (-), (*), div, quot)\n" + functionalImports + `
infixl 6 +, -
infixl 7 *, ` + "`div`, `quot`" + `
a + b = fits (a P.+ b)
a - b = fits (a P.- b)
a * b = fits (a P.* b)
div a b = fits (P.div a b)
quot a b = fits (P.quot a b)
fits :: Int -> Int
fits n = if abs n < 2 ^ 62 then n else overflowed () ` + "`seq`" + ` n
overflowed :: () -> ()
overflowed external
`
)

// functionalSupport declares what the programs of [Functional] use. The Go package
// declares Input, Item and half; no signature has Hidden, Stack or State.
const functionalSupport = `
data Shape = Dot | Line Int | Label String Int
  deriving (Eq, Ord, Show)
data Tree = Leaf | Fork Tree Int Tree
  deriving Eq
data Item = Item { title :: String, amount :: Int }
data Input = Input
  { n :: Int, x :: Float, c :: Char, s :: String, raw :: String, ns :: [Int], m :: Maybe Int
  , shapes :: [Shape], items :: [Item], tree :: Tree, table :: Map.Map String Int }
data Hidden = None | Some Int Bool
data Stack = Bottom | On Int Stack
data State = State { total :: Int, notes :: String, step :: Int -> Int }

half :: Int -> Int
half external

quoted :: String -> (String, String)
quoted []       = error "open"
quoted (y : ys) = if y == 'b' then ([], ys) else let (front, back) = quoted ys in (y : front, back)

word :: String -> String -> String
word seen []       = reverse seen
word seen (y : ys) = if y == ' ' then reverse seen ++ take 1 seen ++ word [] ys else word (y : seen) ys

grow :: Tree -> Int -> Tree
grow Leaf         y = Fork Leaf y Leaf
grow (Fork l k r) y = if y < k then Fork (grow l y) k r else Fork l k (grow r y)

sink :: Stack -> Int -> Stack
sink Bottom       y = On y Bottom
sink (On k below) y = if y < k then On y (On k below) else On k (sink below y)

foldTree :: (a -> Int -> a -> a) -> a -> Tree -> a
foldTree _ z Leaf         = z
foldTree f z (Fork l k r) = f (foldTree f z l) k (foldTree f z r)
`

// The types, as letters. Z is a list that may be infinite.
var functionalTypes = map[byte]string{
	'I': "Int", 'B': "Bool", 'C': "Char", 'F': "Float", 'S': "String", 'L': "[Int]", 'W': "[String]", 'Z': "[Int]", 'D': "Map.Map Int Int", 'Q': "(String, String)",
	'M': "Maybe Int", 'P': "(Int, String)", 'E': "Either String Int", 'A': "Shape", 'T': "Tree", 'O': "Item",
	'H': "Hidden", 'K': "Stack", 'R': "State", 'G': "(Int -> Int)",
}

// forms has the ways to make each type. The first three need no operand. $T is
// an operand of type T, where $_ is the type made. @T binds a variable for all
// operands after it, up to a semicolon.
var forms = map[byte][]string{
	'I': {"(n i)", "(2 :: Int)", "(-3 :: Int)", "(5000000000 :: Int)", "$I + $I", "$I - $I", "$I * $I", "$I `div` $I", "$I `mod` $I", "$I `quot` $I",
		"$I `div` 4", "$I `mod` 8", "$I * 3", "$I + 1", "length $S", "length $W", "ord $C", "head $L", "fst $P", "fits (truncate $F)",
		"foldr (+) 0 (ns i)", "foldl (+) $I (filter (> 1) (ns i))", "length (filter even (ns i))", "foldl (\\ @I @I -> $I;) $I $L",
		"foldr (\\ @A @I -> $I;) $I (shapes i)", "fits (sum [$I | $B])", "fits (sum (map (\\ @O -> $I;) (items i)))", "foldr max $I $L",
		"$G $I", "$G ($G $I)", "total $R", "step $R $I", "amount $O", "$Z !! ($I `mod` 4)", "foldTree (\\ @I @I @I -> $I;) $I $T", "half $I", "Map.findWithDefault 0 $I $D", "Map.size $D", "fits (read (show $I ++ $S))",
		"xor $I $I .&. 255", "fits (shiftL $I ($I `mod` 9))", "shiftR $I 2 .|. $I", "Map.findWithDefault $I $S (table i)"},
	'B': {"(n i > 1)", "True", "False", "$I < $I", "$I == $I", "$C <= $C", "$C == 'a'", "$F < $F", "$B && $B", "$B || $B", "not $B",
		`$S == "ab"`, "$S `elem` [\"a\", \"é\"]", "$S == $S", "$S < $S", "null $L", "any (\\ @C -> $B;) $S", "all (\\ @O -> $B;) (items i)",
		`isPrefixOf "ab" $S`, "isPrefixOf $S $S", "isSuffixOf $S $S", `isInfixOf "b" $S`, "elem $I $L", "$L == $L", "$A <= $A", "$T == $T", "isAlpha $C"},
	'C': {"(c i)", "'a'", "'é'", "head $S", "chr ($I `mod` 300)", "toUpper $C", "$S !! 1", `"abcdéfg" !! ($I P.- 1)`, "\"0123456789\" !! ($I `mod` 10)"},
	'F': {"(x i)", "(0.0 :: Float)", "(0.1 :: Float)", "$F P.* $F P.+ $F", "$F / $F", "negate $F", "fromInt $I"},
	'S': {"(s i)", `""`, `"ab"`, "raw i", "$C : $S", "$S ++ $S", "$S ++ $S ++ $S", "$S ++ [$C]", "show $I", "show $F", "show $S", "show $A", "reverse $S", "snd $P", "snd $Q", "foldl (\\ t y -> if $B then t ++ [y] else t ++ $S) $S (s i ++ $S)", "reverse (takeWhile (\\ @C -> $B;) $S)", "word [] $S", "fst $Q", "reverse (dropWhile (\\ @C -> $B;) (reverse $S))",
		"drop 1 $S", "take 2 $S", `["a", "", "bé", "a", "c d", "e"] !! $I`, "case $I of { 2 -> \"b\";; 3 -> \"\";; 5 -> \"a\";; -1 -> \"c\";; 0 -> \"d\";; _ -> $S }", "take ($I `mod` 4) $S", "takeWhile (\\ @C -> $B;) $S", "dropWhile (\\ @C -> $B;) $S", "filter (\\ @C -> $B;) $S",
		"map (\\ @C -> $C;) $S", "concatMap (\\ @I -> $S;) $L", "uncurry (flip (++)) (span (\\ @C -> $B;) $S)", "unwords (reverse (words $S))",
		"intercalate $S $W", "concat $W", "head $W", "replicate ($I `mod` 3) $C", "foldl (\\ @S @C -> $S;) $S (s i)", "notes $R", "title $O"},
	'L': {"(ns i)", "([] :: [Int])", "[1, 2 :: Int]", "[$I, $I]", "$I : $L", "$L ++ $L", "take 2 $L", "Map.elems $D", "foldl (\\ l @I -> l ++ $L;) $L (ns i)", "concat (foldl (\\ ls y -> (head ls ++ [y]) : (last ls ++ [1]) : ls) [$L] (ns i))", "snd (mapAccumL (\\ @I @I -> ($I, $I);) $I $L)", "filter (\\ @I -> $B;) $L", "map (\\ @I -> $I;) $L",
		"reverse $L", "uncurry (flip (++)) (break (\\ @I -> $B;) $L)", "uncurry (++) (partition (\\ @I -> $B;) $L)", "take 3 $Z", "map $G $L", "tail $L",
		"zipWith (\\ @I @I -> $I;) $L $Z", "sort $L", "nub $L", "map ord $S", "foldTree (\\ @L @I @L -> $L;) $L $T", "[0 .. $I `mod` 4]",
		"[foldl (\\ @I @I -> $I;) $I (filter (== k) (ns i)) | k <- [0, 1, 2]]", "[length [y | y <- ns i, y `mod` 4 == k] | k <- [3, 0, 1]]",
		"[foldr1 max ys | k <- [\"a\", \"ab\", \"\"], let ys = [amount o | o <- items i, title o == k], not (null ys)]",
		"[foldl (+) y ys | k <- [1, 2, 3], y : ys <- [filter (== k) (ns i)]]"},
	'W': {"(words (s i))", "([] :: [String])", `["a", s i]`, "split (== 'b') $S", "splitOn \"b \" $S", "lines $S", "$S : $W", "$W ++ $W", "map (\\ @S -> $S;) $W",
		"filter (\\ @S -> $B;) $W", "map (\\ @O -> $S;) (items i)", "reverse $W", "foldl (\\ ls y -> (head ls ++ show y) : ls) [raw i] (ns i)", "Map.keys (table i)"},
	'Z': {"(ns i)", "(repeat (n i))", "(iterate (+ 1) 0)", "iterate $G $I", "$L ++ $Z", "map $G $Z", "$I : $Z", "let ring = $I : $I : ring in ring", "drop 1 $Z"},
	'M': {"(m i)", "(Nothing :: Maybe Int)", "(Just (1 :: Int))", "Just $I", "$M >>= \\ @I -> $M", "lookup $S (zip $W $L)", "Map.lookup $S (table i)"},
	'P': {"(n i, s i)", `(0 :: Int, "")`, "(n i, \"b\")", "($I, $S)", "foldl (\\ (@I, @S) @I -> $P;) $P $L"},
	'E': {"(Right (n i) :: Either String Int)", `(Left "no" :: Either String Int)`, "(maybe (Left (s i)) Right (m i))",
		"if $B then Left $S else Right $I", "$E >>= \\ @I -> $E", "fmap length (mapM (\\ @I -> $E;) $L)"},
	'A': {"Dot", "(Line 1)", "(Line (n i))", "Line $I", "Label $S $I", "head (shapes i)"},
	'T': {"(tree i)", "Leaf", "(Fork Leaf (n i) Leaf)", "Fork $T $I $T", "foldl grow $T $L", "foldTree (\\ @T @I @T -> $T;) $T (tree i)"},
	'O': {"(Item (s i) 1)", `(Item "" 0)`, "(head (items i))", "Item $S $I", "$O { amount = $I }"},
	'H': {"None", "(Some 1 True)", "(Some (n i) False)", "Some $I $B"},
	'K': {"Bottom", "(On 1 Bottom)", "(On (n i) Bottom)", "On $I $K", "foldr On $K $L", "foldl sink $K $L"},
	'R': {"(State (n i) (s i) (+ 1))", `(State 0 "" id)`, `(State 1 "a" (* n i))`, "State $I $S $G", "$R { total = $I }", "$R { notes = $S, step = $G }",
		"foldl (\\ @R @I -> $R;) $R $L"},
	'D': {"(Map.singleton (n i) 1)", "(Map.empty :: Map.Map Int Int)", "(Map.fromList (zip (ns i) [0 ..]))", "Map.insert $I $I $D", "Map.insertWith (+) $I $I $D",
		"Map.delete $I $D", "Map.union $D $D", "foldl (\\ @D @I -> $D;) $D $L", "foldl (\\ d @I -> Map.insertWith (+) $I 1 d;) $D (ns i ++ $L)",
		"foldl (\\ d y -> if Map.member (y + 1) d then Map.delete (y + 1) d else Map.insert y $I d) $D (ns i ++ $L)"},
	'Q': {"(s i, raw i)", `("", "a")`, "(break (== 'b') (s i))", "span (\\ @C -> $B;) $S", "splitAt ($I `mod` 3) $S", "quoted $S", "($S, $S)",
		"(\\ ~(front, back) -> ($C : front, back)) $Q"},
	'G': {"(+ n i)", "(* (2 :: Int))", "(\\_ -> n i)", "\\ @I -> $I", "$G . $G", "(+) $I", "step $R", "foldr (\\ @I @G -> $G;) $G $L", "[$G, $G] !! ($I `mod` 2)"},
}

// controls make any type.
var controls = []string{
	"if $B then $_ else $_", "if $B then $_ else $_", "if $B then $_ else $_", "if $B then $_ else error \"e\"", "if $B then $_ else failed",
	"if $B then error $S else $_", "(\\ @I -> $_;) $I", "(\\ @S -> $_;) $S", "(\\ @L -> $_;) $L", "(\\ @B -> $_;) $B", "(\\ @G -> $_;) $G", "(\\ @R -> $_;) $R",
	"(\\ @_ -> $_;) $_", "$I `seq` $_", "maybe $_ (\\ @I -> $_;) $M", "either (\\ @S -> $_;) (\\ @I -> $_;) $E", "case $I of { 0 -> $_;; 1 -> $_;; _ -> $_ }",
	"(\\ ~(@S, @S) -> $_;) (break (\\ @C -> $B;) $S)", "(\\ (@I, @S) -> $_;) $P", "case $S of { \"ab\" -> $_;; 'a' : @S -> $_;; _ -> $_ }",
	"case $S of { [] -> $_;; @C : @S -> $_ }", "case $L of { [] -> $_;; @I : @L -> $_ }",
	"case $A of { Line @I -> $_;; Label @S @I -> $_;; _ -> $_ }", "case $H of { None -> $_;; Some @I @B -> $_ }",
	"case $Q of { (@S, []) -> $_;; (@S, @C : @S) -> $_ }", "(\\ @D -> $_;) $D",
	"case $K of { Bottom -> $_;; On @I @K -> $_ }", "case $T of { Leaf -> $_;; Fork @T @I @T -> $_ }",
}

// choices make any type, with several values.
var choices = []string{"$_ ? $_", "$_ ? $_", "(\\ @I -> $_;) (anyOf $L)", "(\\ @B -> $_;) (False ? True)"}

// Functional generates declarations to follow [Unwatched] or [Watched]: functions f0, f1, …
// that take an Input, have no free variables, and always end. Those that may choose are given.
func Functional(seed uint64, choosing []bool) string {
	g := &functional{Rand: rand.New(rand.NewPCG(seed, 0))}
	text := functionalSupport
	for i := range choosing {
		result := g.anyOf("IIIBSSSLWMPEATO")
		g.helpers, g.choosing = nil, choosing[i]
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
	choosing       bool
}

func (g *functional) anyOf(letters string) byte { return letters[g.IntN(len(letters))] }

// loop declares two functions that call each other on the tail of a list.
func (g *functional) loop() string {
	g.names++
	name, acc, result := fmt.Sprint("loop", g.names), g.anyOf("IIBSSLHKRGD"), g.anyOf("IIBSSLWHKPEQD")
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
	choosing := g.choosing // a choice in each of its many calls would make too many
	g.scope, g.helpers, g.choosing = []string{"Ik", "Iacc"}, nil, false
	test := []string{"k <= 0", "k == 0"}[g.IntN(2)]
	base, first, second := g.expr('I', g.IntN(2)), g.expr('I', 0), g.expr('I', 1)
	g.helpers, g.choosing = append(outer, "I"+name+" i ($I `mod` 5) $I"), choosing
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
	candidates := forms[t][3:]
	switch helpers, variables := ofType(t, g.helpers), ofType(t, g.scope); {
	case depth >= 0 && len(helpers) > 0 && g.IntN(3) == 0:
		candidates = helpers
	case depth <= 0 && len(variables) > 0 && g.IntN(4) > 0:
		candidates = variables
	case depth <= 0:
		candidates = append(forms[t][:3:3], forms[t][0])
	case g.choosing && g.IntN(5) == 0:
		candidates = choices
	case g.IntN(5) < 2:
		candidates = controls
	}
	outer := g.scope
	defer func() { g.scope = outer }()
	return "(" + hole.ReplaceAllStringFunc(candidates[g.IntN(len(candidates))], func(mark string) string {
		switch mark = strings.ReplaceAll(mark, "_", string(t)); mark[0] {
		case ';':
			g.scope = outer
			return mark[1:]
		case '@':
			g.names++
			name := fmt.Sprint("v", g.names)
			g.scope = append(g.scope[:len(g.scope):len(g.scope)], mark[1:]+name)
			return name
		default:
			return g.expr(mark[1], depth-1)
		}
	}) + ")"
}
