package simplify_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/link"
	"github.com/curryspec/curryspec/flat/simplify"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/tests/judge"
)

var (
	mainName = flat.QName{Module: "T", Name: "main"}
	subject  = flat.QName{Module: "T", Name: "f"}
)

func load(t testing.TB, text string, roots ...flat.QName) *flat.Program {
	t.Helper()
	unit, err := compile.Load("T.curry", compile.Config{Sources: map[string]string{"T.curry": text}})
	if err != nil {
		t.Fatal(err)
	}
	return link.Program(unit.Modules, roots)
}

func optimize(t testing.TB, p *flat.Program, o simplify.Options) *flat.Program {
	t.Helper()
	q := simplify.Program(p, o)
	if err := flat.Check(q); err != nil {
		t.Fatal(err)
	}
	return q
}

// listing prints the rules that a function reaches, each on one line.
func listing(p *flat.Program, root flat.QName) string {
	var b strings.Builder
	for _, f := range p.Reachable(root).Funcs {
		if f.Body != nil {
			untyped := *f
			untyped.Type = nil
			b.WriteString(strings.Join(strings.Fields(flat.FormatFunc(&untyped)), " ") + "\n")
		}
	}
	return b.String()
}

func sameOutcome(t *testing.T, original, optimized *flat.Program) {
	t.Helper()
	limits := judge.Limits{Steps: 200_000, Values: 50}
	want, got := judge.Run(original, mainName, limits), judge.Run(optimized, mainName, limits)
	if want.Ending == judge.OutOfSteps {
		t.Fatal("the judge gives up on the original")
	}
	for i := range min(len(got.Work), len(want.Work)) {
		got.Work[i] = max(got.Work[i], want.Work[i]) // less is allowed
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("the outcome differs (-want +got):\n%s\n%s", diff, listing(optimized, mainName))
	}
}

// Each program has a function f, whose optimized rules must match the regular
// expression has and must not match lacks. Its arguments are any values, or
// ground ones if ground is set. The judge compares main before and after.
var rules = []struct {
	name, text, has, lacks string
	ground                 bool
}{
	{name: "known constructor", has: `^f x = x \+ 2\n$`,
		text: "f :: Int -> Int\nf x = fst (x, failed) + maybe 0 id (Just 2)\nmain = f 1"},
	{name: "case of case", lacks: `Just|Nothing`,
		text: "half :: Int -> Maybe Int\nhalf n = if even n then Just (div n 2) else Nothing\nf n = maybe 0 (+ 1) (half n)\nmain = f (3 ? 4)"},
	{name: "join point", has: `f_1`, lacks: `Just|Nothing`,
		text: "f :: Int -> Int\nf n = case (if n < 0 then Just 1 else if n < 9 then Just n else Nothing) of\n" +
			" Nothing -> 0\n Just k -> k * k * k + k * n + n * n * 7 + k * 11 + (k - n) * (k + n) * (n - 5)\nmain = f (-1 ? 3 ? 10)"},
	{name: "equalities become one case", has: `case x of 1 -> 'a' 2 -> 'b' _ -> 'c'`,
		text: "f :: Int -> Char\nf x = if x == 1 then 'a' else if 2 == x then 'b' else if x == 1 then 'd' else 'c'\nmain = f (1 ? 2 ? 3)"},
	{name: "binary search becomes one case", has: `case x of 5 -> 'a' 2 -> 'b' 9 -> 'c' _ -> 'z'`,
		text: "f :: Int -> Char\nf x | x == 5 = 'a'\n    | x < 5 = if x == 2 then 'b' else 'z'\n    | x == 9 = 'c'\n" +
			"    | 9 <= x = 'z'\n    | otherwise = 'z'\nmain = f (2 ? 4 ? 5 ? 7 ? 9 ? 10 ? failed ? unknown)"},
	{name: "search with two defaults stays", has: `<`,
		text: "f :: Int -> Char\nf x | x == 5 = 'a'\n    | x < 5 = if x == 2 then 'b' else 'y'\n    | otherwise = 'z'\nmain = f (2 ? 4 ? 5 ? 7)"},
	{name: "accumulator of elements that may fail", ground: true, has: `!z\w* = z \+`,
		text: "f :: [[Int]] -> Int\nf xs = foldl (+) 0 (map head xs)\nmain = f ([[1], [2]] ? [[3], [4] ? []])"},
	{name: "a pair is not kept for its second half", ground: true, has: `of \(a, \w+\) -> lengthOnto a 0 \+ lengthOnto`,
		text: "f :: [Int] -> Int\nf xs = let (a, b) = splitAt (head xs) xs in length a + length b\nmain = f [2, 5, 7]"},
	{name: "dictionaries", lacks: `_Dict|_inst|_impl`,
		text: "f :: [(Int, Bool)] -> Bool\nf xs = elem (1, True) xs && xs /= [] && max xs [] == xs\nmain = f [(1, True)]"},
	{name: "known function", has: `\+ n`, lacks: `lambda`,
		text: "f :: Int -> [Int] -> [Int]\nf n = map (\\x -> x + n)\nmain = f (1 ? 2) [1, 2]"},
	{name: "state monad", lacks: `lambda|bind|unit`,
		text: "bind m k = \\s -> case m s of (x, t) -> k x t\nunit x = \\s -> (x, s)\ndata T = L | N T T\n" +
			"count :: T -> Int -> ((), Int)\ncount t = bind (\\s -> ((), s + 1)) (\\_ -> case t of { L -> unit (); N l r -> bind (count l) (\\_ -> count r) })\n" +
			"f t = snd (count t 0)\nmain = f (N L (L ? N L L))"},
	{name: "tuple argument", lacks: `,`,
		text: "go :: Int -> (Int, Int) -> Int\ngo n (a, b) = if n == 0 then a else go (n - 1) (b, a + b)\nf n = go n (0, 1)\nmain = f 7"},
	{name: "dead and repeated parameters", has: `(?m)^go \w+ \w+ =`,
		text: "go :: Int -> Int -> Int -> Int -> Int\ngo n dead a b = if n == 0 then a * b else go (n - 1) (dead + 1) b a\nf n x = go n 0 x x\nmain = f 3 (2 ? 5)"},
	{name: "equal functions", lacks: `(?s)(fcase.*){2}`,
		text: "f :: [Bool] -> ([Int], [Int])\nf xs = (map (\\_ -> 1) xs, map (const 1) xs)\nmain = f [True]"},
	{name: "tagged result", lacks: `Number|,`,
		text: "data V = Number Int | Text String\ng :: Int -> s -> (V, s)\ng n s = if n < 2 then (Number 1, s) else case g (n - 1) s of\n" +
			" (Number a, t) -> case g (n - 2) t of (Number b, u) -> (Number (a + b), u)\nf n = case g n () of (Number k, _) -> k\nmain = f (5 ? 6)"},
	{name: "nested result keeps its tail call", has: `in g\w* \w+ b \(a \* b\)\n`, lacks: `Just`,
		text: "g :: Int -> Int -> Int -> (Maybe Int, Int)\ng n a b = if n < 1 then (Just a, b) else g (n - 1) b (a * b)\n" +
			"f n a = case g n a a of (Just x, y) -> if n > 3 then x else y\nmain = f (2 ? 5) (2 ? 3)"},
	{name: "a lazy result stays boxed", has: `Just`,
		text: "g :: Int -> Maybe Int\ng n = if n < 1 then Just (div 1 n) else g (n - 1)\nf n = case g n of Just k -> if n > 3 then k else 0\nmain = f (2 ? 5)"},
	{name: "rebuilt term", has: `_ : _ -> xs`,
		text: "f :: [Int] -> [Int]\nf xs = case xs of { [] -> [0]; y : ys -> y : ys }\nmain = f ([] ? [1])"},

	{name: "selectors stay bare", has: `= fcase \w+ of \(_, \w+\) -> \w+ in .*f rest`,
		text: "f :: [Bool] -> [[Bool]]\nf [] = []\nf (_ : xs) = let (run, rest) = span id xs in run : f rest\nmain = f [False, True, False]"},

	{name: "strict accumulator", ground: true, has: `let !\w+ = \w+ \* \w+ in`,
		text: "f :: [Int] -> Int\nf xs = foldl (*) 1 xs\nmain = f [2, 3]"},
	{name: "accumulator of unknown elements", lacks: `!`,
		text: "f :: [Int] -> Int\nf xs = foldl (*) 1 xs\nmain = f ((2 ? 3) : ([4] ? error \"spine\"))"},
	{name: "arguments in order", has: `let !b = .* !a = .* in g a b`,
		text: "g :: Int -> Int -> Int\ng a b = if b < a then g (a - 2) (b * b) else a\nf x y = g (x * x) (y * y)\nmain = f (1 ? 2) (1 ? 2)", ground: true},
	{name: "no demand after an error", ground: true, lacks: `!\w+ = \w+ .div`,
		text: "go :: Int -> Int -> Int\ngo a n = if n < 0 then error \"negative\" else if n == 0 then a else go a (n - 2)\nf a n = go (div 1 a) n\nmain = f 0 1"},
	{name: "speculation", ground: true, has: `let !\w+ = n \+ 1 in Just`,
		text: "f :: Int -> Maybe Int\nf n = Just (n + 1)\nmain = f 1"},
	{name: "no speculation of the unknown", lacks: `!`,
		text: "f :: Int -> Maybe Int\nf n = Just (n + 1)\nmain = case f failed of Just _ -> True"},
	{name: "no speculation of squares", ground: true, lacks: `!\w+ = \w+ \*`,
		text: "f :: Int -> Int -> [Int]\nf n x = if n == 0 then [] else x : f (n - 1) (x * x)\nmain = length (f 99 3)"},
	{name: "sum becomes a loop", has: `sum \+`,
		text: "f :: [Int] -> Int\nf [] = 0\nf (x : xs) = x + f xs\nmain = f ((1 ? 2) : ([3 ? 4] ? error \"spine\"))"},
	{name: "shared call", ground: true, lacks: `(?m)^f .*size.*size`,
		text: "size :: [a] -> Int\nsize [] = 1\nsize (_ : xs) = 2 * size xs\nf :: [Int] -> Int\nf xs = size xs * size xs\nmain = f [1]"},
	{name: "choosing calls stay apart", ground: true, has: `(?m)^f .*pick.*pick`,
		text: "pick :: [Int] -> Int\npick (x : xs) = x ? 2 * pick xs\nf xs = pick xs * pick xs\nmain = f [1, 2]"},

	{name: "merged cases", ground: true, lacks: `\?`,
		text: "f :: [Int] -> Int\nf xs = (fcase xs of [x] -> x) ? (fcase xs of _ : ys -> f ys)\nmain = f [1, 2, 3]"},
	{name: "merged cases on the function's own result", ground: true, lacks: `\?`,
		text: "data N = Z | S N\ncopy n = (fcase n of Z -> Z) ? (fcase n of S m -> S (copy m))\nf n = copy (copy n)\nmain = f (S Z)"},
	{name: "merged cases after the same normalization", ground: true, lacks: `\?`,
		text: "f :: [[Int]] -> [Int]\nf (x : xs) = (const (fcase xs of [] -> x) $!! x) ? (const (fcase xs of _ : _ -> f xs) $!! x)\nmain = f [[1], [2]]"},
	{name: "normalizations of a choice stay apart", has: `(?s)normalForm.*\?.*normalForm`,
		text: "f :: [Int] -> [Int]\nf x = ((0 :) $!! x) ? ((1 :) $!! x)\nmain = f [2 ? 3]"},
	{name: "guards that exclude each other", ground: true, lacks: `\?`,
		text: "f :: Int -> Int\nf 0 = 1\nf n | n > 0 = n * f (n - 1)\nf n | n < 0 = 0\nmain = f 3 ? f (-1)"},
	{name: "guards that overlap", ground: true, has: `\?`,
		text: "f :: Int -> Int -> Int\nf x y | x <= y = 1\nf x y | x >= y = 2\nmain = f 3 3 ? f 1 2 ? f 2 1"},
	{name: "a comparison that is known", has: `^f x y = if x < y then 1 else if 3 < x then 2 else 4\n$`,
		text: "f :: Int -> Int -> Int\nf x y | x < y = 1\n | y <= x && 3 < x = if x == 2 || x <= 3 then 3 else 2\n | otherwise = 4\nmain = f (1 ? 3 ? 4) (2 ? 3)"},
	{name: "cases on a choice stay apart", has: `\?`,
		text: "f :: Bool -> Int\nf b = (fcase b of { True -> 1; False -> 2 }) ? (fcase b of { True -> 3; False -> 4 })\nmain = f (True ? False) ? f unknown"},
	{name: "failing branches keep their subject", has: `fcase b`,
		text: "f :: Bool -> Int\nf b = (fcase b of { True -> failed; False -> head [] }) ? 1\nmain = f (error \"first\")"},
	{name: "a choice stays outside a lambda", has: `\?`,
		text: "adder :: Int -> Int -> Int\nadder n = let c = n ? 0 in \\x -> x + c\nf n = map (adder n) [1, 2]\nmain = f 10"},
	{name: "work stays outside a lambda", has: `truncate`,
		text: "adder :: Int -> Int -> Int\nadder n = let c = truncate (fromInt n :: Float) in \\x -> x + c\nf n = map (adder n) [1, 2]\nmain = f 10"},
	{name: "a rigid case still waits", has: `if b then`,
		text: "f :: Bool -> Bool\nf b = if b then True else False\nmain = f unknown"},
	{name: "a variable is forced again after lazy unification", has: `=:<=|nonstrictEq`,
		text: "f :: Bool -> Bool -> Int\nf x y = x `seq` ((x =:<= y) &> (x `seq` 1))\nmain = f unknown (failed ? True ? False)"},
	{name: "known text is one piece", has: `^f name = "Dear Dr. " \+\+ name\n$`,
		text: "f :: String -> String\nf name = \"Dear \" ++ \"Dr. \" ++ name\nmain = f (\"A\" ? failed)"},
	{name: "a tagged result of a recursion", ground: true, lacks: `Wrong|Left`,
		text: "data V = N Int | Wrong\ng :: Int -> Either () V\ng n | n < 2 = Right (N n)\n    | otherwise = g (n - 1) >>= \\a -> g (n - 2) >>= \\b ->\n" +
			"   case (a, b) of { (N x, N y) -> Right (N (x + y)); _ -> Left () }\nf n = case g n of { Right (N k) -> k; _ -> 0 }\nmain = f (1 ? 7)"},
	{name: "recursion through data", has: `f`,
		text: "data S = S (S -> Int)\nrun s = case s of S g -> g s\nf n = if n then run (S run) else 0\nmain = f False"},
}

func TestRules(t *testing.T) {
	for _, rule := range rules {
		t.Run(rule.name, func(t *testing.T) {
			p := load(t, rule.text, mainName, subject)
			got := listing(optimize(t, p, simplify.Options{Roots: []flat.QName{subject}, Open: !rule.ground}), subject)
			if rule.has != "" && !regexp.MustCompile(rule.has).MatchString(got) {
				t.Errorf("no %s in\n%s", rule.has, got)
			}
			if rule.lacks != "" && regexp.MustCompile(rule.lacks).MatchString(got) {
				t.Errorf("%s in\n%s", rule.lacks, got)
			}
			sameOutcome(t, p, optimize(t, p, simplify.Options{Roots: []flat.QName{mainName}}))
			sameOutcome(t, p, optimize(t, p, simplify.Options{Roots: []flat.QName{mainName, subject}, Open: true}))
		})
	}
}

func TestReorderMergesCasesOnAnyValue(t *testing.T) {
	p := load(t, "f :: Bool -> Int\nf b = (fcase b of True -> 1) ? (fcase b of False -> 2)", subject)
	for _, reorder := range []bool{false, true} {
		got := listing(optimize(t, p, simplify.Options{Roots: []flat.QName{subject}, Open: true, Reorder: reorder}), subject)
		if strings.Contains(got, "?") == reorder {
			t.Errorf("with Reorder %t:\n%s", reorder, got)
		}
	}
}

func TestOnlyAndMayInline(t *testing.T) {
	p := load(t, "secret, helper, f :: Int -> Int\nsecret x = x + 1\nhelper x = secret (x * 2)\nf x = helper x\nmain = id (f 1)", mainName)
	q := optimize(t, p, simplify.Options{
		Roots:     []flat.QName{mainName},
		Only:      func(name flat.QName) bool { return name.Name == "f" || name.Name == "helper" },
		MayInline: func(name flat.QName) bool { return name.Name != "secret" },
	})
	for _, f := range p.Funcs {
		if got := q.Func(f.Name); f.Name.Name == "helper" && got != nil || !slices.Contains([]string{"f", "helper"}, f.Name.Name) && got != f {
			t.Errorf("%s is %v", f.Name, got)
		}
	}
	if got := listing(q, subject); !regexp.MustCompile(`(?m)^f x = .*secret`).MatchString(got) {
		t.Errorf("got\n%s", got)
	}
	sameOutcome(t, p, q)
}

// tower returns functions of which each calls the one before, G, as step says.
func tower(n int, step string) string {
	text := "g0 :: Int -> Int\ng0 x = x * x\n"
	for i := 1; i <= n; i++ {
		text += fmt.Sprintf("g%d x = %s\n", i, strings.ReplaceAll(step, "G", fmt.Sprint("g", i-1)))
	}
	return text + fmt.Sprintf("f x = g%d x\n", n)
}

var towers = map[string]string{
	"doubling":     "G (G x)",
	"chain":        "G (x * 3) * x",
	"branching":    "if x < 5 then G (x + 1) else G (x * x)",
	"case of case": "case (if G x < 3 then Just x else if x < 7 then Just 1 else Nothing) of { Just y -> y * x * 3; Nothing -> x }",
	"higher order": "foldr (\\y z -> G y * z) 1 [x, G 2]",
}

func size(p *flat.Program) (n int) {
	for _, f := range p.Funcs {
		if f.Body != nil {
			n += flat.Size(f.Body)
		}
	}
	return n
}

func TestCodeGrowsLinearly(t *testing.T) {
	for name, step := range towers {
		p := load(t, tower(100, step), subject)
		if before, after := size(p), size(optimize(t, p, simplify.Options{Roots: []flat.QName{subject}, Open: true})); after > 4*before {
			t.Errorf("%s: %d nodes became %d", name, before, after)
		}
	}
}

func TestChainsGrowLinearly(t *testing.T) {
	var passed, summed, tested strings.Builder
	tested.WriteString("f :: [Int] -> Int\nf xs = if null xs then g0 xs else g1 xs\ng60 :: [Int] -> Int\ng60 = length\n" +
		"from :: [Int] -> Int -> [Int]\nfrom [] _ = []\nfrom (_ : xs) n = if n <= 0 then xs else from xs (n - 1)\n")
	passed.WriteString("f :: Int -> [Int]\nf k = g0 (* k)\ng60 :: (Int -> Int) -> [Int]\ng60 _ = []\n")
	summed.WriteString("f :: [Int] -> Maybe Int\nf l0 = let s0 = length l0 in")
	for i := range 60 {
		fmt.Fprintf(&passed, "g%d h = if h %[1]d < 50 then h %[1]d : g%d h else g%[2]d h\n", i, i+1)
		fmt.Fprintf(&tested, "g%d xs = case from xs %[1]d of { x : _ -> g%d xs + 3 * x; [] -> g%[2]d xs }\n", i, i+1)
		fmt.Fprintf(&summed, " case l%d of { [] -> Just s%[1]d; x%[1]d : l%d -> let s%[2]d = s%[1]d * 3 + x%[1]d * 5 + 7 in", i, i+1)
	}
	summed.WriteString(" Just s60" + strings.Repeat(" }", 60))
	for name, text := range map[string]string{"a known function": passed.String(), "a lazy sum": summed.String(), "a list that is tested again": tested.String()} {
		p := load(t, text, subject)
		if before, after := size(p), size(optimize(t, p, simplify.Options{Roots: []flat.QName{subject}, Open: true})); after > 4*before {
			t.Errorf("%s: %d nodes became %d", name, before, after)
		}
	}
}

func TestGrowingClosuresAreNotCopiedForEver(t *testing.T) {
	for name, text := range map[string]string{
		"record": "data S = S (Int -> Int) (Int -> Int -> S)\n" +
			"f :: (Int -> Int) -> S\nf look = S look (\\key v -> f (\\k -> if k == key then v else look k))",
		"continuation": "data M = M (Int -> M) Int\n" +
			"f, g :: (Int -> Int) -> M\nf k = M (\\x -> g (\\y -> k (x + y))) (k 0)\ng k = M (\\x -> f (k . (* x))) (k 1)",
		"two ways": "data T = T (Int -> Int) (Int -> T) (Int -> T)\n" +
			"f :: (Int -> Int) -> T\nf h = T h (\\a -> f (\\x -> h x + a)) (\\b -> f (\\x -> h (x * b)))",
	} {
		p := load(t, text, subject)
		if n := size(optimize(t, p, simplify.Options{Roots: []flat.QName{subject}, Open: true})); n > 1000 {
			t.Errorf("%s: %d nodes became %d", name, size(p), n)
		}
	}
}

func TestLargeProgramsCopyOnceForEachCall(t *testing.T) {
	// Each of many instances could have its own copy of each of many overloaded functions.
	const instances, functions = 60, 60
	text := "class C a where { m :: a -> Int }\ng0 :: C a => [a] -> Int\ng0 = length\n"
	for i := 1; i <= functions; i++ {
		text += fmt.Sprintf("g%[1]d :: C a => [a] -> Int\ng%[1]d [] = %[1]d\ng%[1]d (x:xs) = m x * g%[1]d xs - g%[2]d xs * g%[2]d [x]\n", i, i-1)
	}
	uses := "0"
	for i := range instances {
		text += fmt.Sprintf("data T%[1]d = T%[1]d Int\ninstance C T%[1]d where { m (T%[1]d n) = n + %[1]d }\n", i)
		uses += fmt.Sprintf(" + g%d (map T%d xs)", functions, i)
	}
	text += "f :: [Int] -> [Int]\nf xs = [" + uses + strings.Repeat(", length xs * 2 + 1", 2000) + "]\n"
	p := load(t, text, subject)
	if before, after := size(p), size(optimize(t, p, simplify.Options{Roots: []flat.QName{subject}, Open: true})); after > before+25_000 {
		t.Errorf("%d nodes became %d", before, after)
	}
}

func BenchmarkProgram(b *testing.B) {
	for name, step := range towers {
		for _, n := range []int{200, 2000} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				p := load(b, tower(n, step), subject)
				for b.Loop() {
					simplify.Program(p, simplify.Options{Roots: []flat.QName{subject}, Open: true})
				}
			})
		}
	}
}

func TestVisibleSearchTreeKeepsItsShape(t *testing.T) {
	p := load(t, "import Control.Search.SearchTree\nf = someSearchTree (True ? failed)", subject)
	if got := listing(optimize(t, p, simplify.Options{Roots: []flat.QName{subject}}), subject); !strings.Contains(got, "True ? failed") {
		t.Errorf("got\n%s", got)
	}
}

func TestLargeConstantsComeBackWhole(t *testing.T) {
	p := load(t, fmt.Sprintf("f b = if b then %q else []\nmain = f (True ? False) ++ drop 990 (f True)", strings.Repeat("abcdefghij", 100)), mainName)
	sameOutcome(t, p, optimize(t, p, simplify.Options{Roots: []flat.QName{mainName}}))
	sameOutcome(t, p, optimize(t, p, simplify.Options{Roots: []flat.QName{mainName}, Only: func(name flat.QName) bool { return name == mainName }}))
}
