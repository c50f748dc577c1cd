package pe_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/pe"
)

// Each interpreter gets a program of SIZE items. Three times the items may give four times the code.
func TestResidualProgramsGrowLinearly(t *testing.T) {
	for _, path := range glob(t, "testdata/growth/*.curry") {
		t.Run(stem(path), func(t *testing.T) {
			t.Parallel()
			size := func(items int) (nodes int) {
				text := strings.ReplaceAll(read(t, path), "SIZE", "("+strconv.Itoa(items)+" :: Int)") + "\nmain = print (map one [1 .. 30 :: Int])\n"
				original, goal := prepare(t, path, text, pipeline.Options{}), prepare(t, path, text, marked)
				if warnings := goal.Warnings.Error(); warnings != "" {
					t.Errorf("%d items: %s", items, warnings)
				}
				checkGone(t, goal, text)
				got, _ := run(t, goal)
				if want, _ := run(t, original); got != want {
					t.Errorf("%d items: the residual program prints %q, the original %q", items, got, want)
				}
				for _, f := range goal.Program.Funcs {
					if original.Program.Func(f.Name) == nil || f.Name.Name == "one" || f.Name.Name == "main" {
						nodes += flat.Size(f.Body)
					}
				}
				return nodes
			}
			if small, large := size(15), size(45); small == 0 || large > 4*small {
				t.Errorf("15 items give %d nodes, and 45 give %d", small, large)
			}
		})
	}
}

// All definitions share the environment, whose cells must count as code only once.
func TestManyDefinitionsFitTheBudget(t *testing.T) {
	var definitions []string
	for i := 0; i < 300; i += 2 {
		definitions = append(definitions,
			fmt.Sprintf(`("%d", Pos (Var "%d") (Lit %[2]d) (Var "%d")), ("%d", Add (Var "%[1]d") (Var "%[2]d"))`, i+1, i, i/3, i+2))
	}
	text := "program = [" + strings.Join(definitions, ", ") + "]" + `
data Expr = Lit Int | Var String | Add Expr Expr | Pos Expr Expr Expr
eval :: [(String, Int)] -> Expr -> Int
eval env e = case e of
  Lit n     -> n
  Var x     -> maybe 0 id (lookup x env)
  Add a b   -> eval env a + eval env b
  Pos c a b -> if eval env c > 500 then eval env a else eval env b
one :: Int -> Int
one k = PEVAL (snd (head (foldl (\env (x, e) -> (x, eval env e) : env) [("0", k)] program)))
main = print (one 1)
`
	if warnings := prepare(t, "Main.curry", text, marked).Warnings.Error(); warnings != "" {
		t.Error(warnings)
	}
}

// A frame that the next one cannot tell from none is dropped, so these recursions build nothing.
func TestFramesThatMakeNoDifference(t *testing.T) {
	for name, rules := range map[string]string{
		"fmap under isJust": `
position x []       = Nothing
position x (y : ys) = if x == y then Just 0 else fmap (+ 1) (position x ys) :: Maybe Int
test n = PEVAL (isJust (position n [1 .. n]))`,
		"map under null": `
sums k n = if k > n then [0] else map (+ k) (sums (k + 1) n)
test n = PEVAL (null (sums 1 n))`,
	} {
		t.Run(name, func(t *testing.T) {
			text := "import Data.Maybe\nimport System.Environment\ntest :: Int -> Bool" + rules + "\nmain = getArgs >>= \\args -> print (test (100 * length args))"
			goal := prepare(t, "Main.curry", text, marked)
			_, small := run(t, goal, "a")
			if _, large := run(t, goal, "a", "b"); large.Cells > small.Cells+20 {
				t.Errorf("builds %d cells for 100, and %d for 200", small.Cells, large.Cells)
			}
		})
	}
}

func TestAlgorithmsOnUnknownDataAreCalled(t *testing.T) {
	const text = `
import Data.List
import qualified Data.Map as Map
counts :: String -> [(String, Int)]
counts s = PEVAL (sortBy (\a b -> snd a >= snd b) (Map.toList (Map.fromListWith (+) [(w, 1) | w <- words s])))
main = print (counts "to be or not to be")
`
	original, goal := prepare(t, "Main.curry", text, pipeline.Options{}), prepare(t, "Main.curry", text, marked)
	nodes := 0
	for _, f := range goal.Program.Funcs {
		if strings.HasPrefix(f.Name.Name, "counts") {
			nodes += flat.Size(f.Body)
		}
	}
	got, _ := run(t, goal)
	if want, _ := run(t, original); got != want || nodes > 400 {
		t.Errorf("%d nodes print %q, the original %q", nodes, got, want)
	}
}

// A search from a known start is unrolled until the budget runs out. None of that may stay.
func TestAnUnrolledAlgorithmIsDropped(t *testing.T) {
	const text = `
import Data.List (nub)
import qualified Data.Set as Set
steps :: [String] -> Maybe Int
steps rows = PEVAL (go 0 [(0, 0)] (Set.singleton (0, 0)))
 where
  (w, h) = (length (head rows), length rows)
  open (x, y) = x >= 0 && y >= 0 && x < w && y < h && rows !! y !! x == '.'
  around (x, y) = [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)]
  go n front seen
    | null front                = Nothing
    | elem (w - 1, h - 1) front = Just n
    | otherwise = let next = nub [q | p <- front, q <- around p, open q, not (Set.member q seen)]
                  in go (n + 1) next (foldr Set.insert seen next)
main = print (steps ["..#", "#..", "#.."])
`
	goal, nodes := prepare(t, "Main.curry", text, marked), 0
	for _, f := range goal.Program.Funcs {
		if strings.HasPrefix(f.Name.Name, "steps") {
			nodes += flat.Size(f.Body)
		}
	}
	if got, _ := run(t, goal); got != "Just 4\n" || nodes > 5000 {
		t.Errorf("%d nodes print %q", nodes, got)
	}
}

// Tests on an unknown board show more and more of its cells. That must not unroll the tree of the game.
func TestLearntCellsAreNoProgress(t *testing.T) {
	const text = `
import Data.List (maximum, replace)
data Cell = Empty | Cross | Ring deriving Eq
best :: [[Int]] -> [Cell] -> Int
best wins = score Cross Ring
 where
  score me other board
    | any (all (\i -> board !! i == other)) wins = -1
    | null open = 0
    | otherwise = maximum [negate (score other me (replace me i board)) | i <- open]
   where open = [i | (i, c) <- zip [0 ..] board, c == Empty]
one :: [Cell] -> Int
one board = PEVAL (best [[0, 1, 2], [3, 4, 5], [6, 7, 8], [0, 3, 6], [1, 4, 7], [2, 5, 8], [0, 4, 8], [2, 4, 6]] board)
main = print [one ([Cross, c, Empty, Empty, Ring] ++ replicate 4 Empty) | c <- [Cross, Ring]]
`
	original, goal := prepare(t, "Main.curry", text, pipeline.Options{}), prepare(t, "Main.curry", text, marked)
	if warnings := goal.Warnings.Error(); warnings != "" {
		t.Error(warnings)
	}
	got, _ := run(t, goal)
	if want, _ := run(t, original); got != want {
		t.Errorf("the residual program prints %q, the original %q", got, want)
	}
}

// Any set of facts may have been found at a rule, so the variants use up the budget.
func TestTheFloorFits(t *testing.T) {
	t.Parallel()
	const text = `
data Cond = Is String | Both Cond Cond | Either Cond Cond
holds facts c = case c of
  Is f       -> elem f facts
  Both a b   -> holds facts a && holds facts b
  Either a b -> holds facts a || holds facts b
rules = [(if even i then Both (is (i - 1)) (is (div i 2 - 1)) else Either (is (i - 3)) (is (div i 3 - 2)), show i) | i <- [0 .. 24]]
 where is i = Is (show i)
count :: [String] -> Int
count given = PEVAL (length (foldl (\facts (c, f) -> if holds facts c then f : facts else facts) given rules))
main = print (map count [["-1"], ["-2"], ["-1", "-3"]])
-- gone: Is Both Either
`
	goal, options := prepare(t, "Main.curry", text, pipeline.Options{}), marked.Specializer()
	want, _ := run(t, goal)
	options.Tight, options.Explain = 3, true
	result := pe.Marks(goal.Linked, options)
	if report := result.Reports[0]; report.Floored == "" || !report.Kept {
		t.Errorf("the floor has not fitted: kept %t, exhausted %q", report.Kept, report.Exhausted)
	}
	goal.Program = result.Program
	checkGone(t, goal, text)
	if got, _ := run(t, goal); got != want {
		t.Errorf("the residual program prints %q, the original %q", got, want)
	}
}
