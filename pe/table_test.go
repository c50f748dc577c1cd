package pe_test

import (
	"strings"
	"testing"

	"github.com/curryspec/curryspec/internal/driver/pipeline"
)

// An entry that another hides may be dropped only for readers that cannot tell.
func TestHiddenEntries(t *testing.T) {
	const text = `
import qualified Control.Specialize as S
get :: String -> [(String, Int)] -> Int
get key ((k, v) : rest) = if k == key then v else get key rest
loop :: [(String, Int)] -> [Int] -> [(String, Int)]
loop env []       = env
loop env (x : xs) = loop (("sum", get "sum" env * get "rate" env + x) : ("last", x) : env) xs
test :: String -> [Int] -> Int
test name xs = PEVAL (reader APPLY loop [("sum", 1), ("rate", length name)] xs)
 where reader env = READER
main = print [test name xs | name <- ["sum", "rate"], xs <- [[7], [3, 4], [5, 0, 2, 9]]]
`
	for reader, tabled := range map[string]bool{
		`get "sum" env + get "last" env`:                  true,
		`maybe 0 id (lookup "none" env) + get "sum" env`:  true,
		`get "last" (("last", 1) : env) + get "rate" env`: true,
		`get name env`:                         false,
		`length env`:                           false,
		`snd (head env)`:                       false,
		`get "sum" (reverse env)`:              false,
		`get "sum" (tail env)`:                 false,
		`foldr (+) 0 [v | ("last", v) <- env]`: false,
		`head [v | (k, v) <- env, k == "sum" || k == "last"]`:    false,
		`head ([v | (k, v) <- env, k == "last", v == 0] ++ [8])`: false,
		`get "sum" $!! env`: false,
		`uncurry (+) (S.unknown (if null name then length env else 2, if null name then 1 else length env))`: false,
	} {
		for _, apply := range []string{"$", "$!"} {
			t.Run(reader+" "+apply, func(t *testing.T) {
				t.Parallel()
				text := strings.NewReplacer("READER", reader, "APPLY", apply).Replace(text)
				goal := prepare(t, "Main.curry", text, marked)
				got, _ := run(t, goal)
				if want, _ := run(t, prepare(t, "Main.curry", text, pipeline.Options{})); got != want {
					t.Errorf("the residual program prints %q, the original %q", got, want)
				}
				if warnings := goal.Warnings.Error(); tabled && warnings != "" {
					t.Error(warnings)
				}
			})
		}
	}
}

// The inner loop hides the keys of the outer one, and the rows get a view.
func TestTablesStayOutOfViews(t *testing.T) {
	const text = `
data Entry = Word String | Rows [[(String, Entry)]]
data Piece = Field String | Each [Piece]
fill scope = concatMap piece
 where
  piece (Field key) = case lookup key scope of Just (Word w) -> w
  piece (Each body) = concatMap (\row -> fill (row ++ scope) body) rows
  rows = case lookup "rows" scope of Just (Rows rs) -> rs
page :: String -> String -> String
page s t = PEVAL (fill [("a", Word s), ("rows", Rows [[("a", Word [c]), ("b", Word t)] | (c, _) <- zip s t])] [Each [Each [Field "a"]], Field "a"])
main = putStr (page "xy" "uvw")
`
	if got, _ := run(t, prepare(t, "Main.curry", text, marked)); got != "xyxyxy" {
		t.Errorf("the residual program prints %q", got)
	}
}

// The loops are unrolled and none is generalized, so only the size of the environment shows that it needs a table.
func TestEntriesHiddenWithoutALoop(t *testing.T) {
	const text = `
get n env = maybe 0 id (lookup n env)
play :: [(String, Int)] -> [(String, Int)] -> Int
play env []            = get "a" env + get "b" env
play env ((n, d) : ns)
  | d == 0    = play env ns
  | otherwise = let v = get "a" env + get "b" env * d in v ` + "`seq` play ((n, v `mod` 500) : env) ((n, d - 1) : ns)" + `
one :: Int -> Int
one k = PEVAL (play [("a", k), ("b", 1)] [(if even i then "a" else "b", 20) | i <- [1 .. 80]])
main = print (map one [1 .. 5])
`
	goal := prepare(t, "Main.curry", text, marked)
	if warnings := goal.Warnings.Error(); warnings != "" {
		t.Error(warnings)
	}
	got, _ := run(t, goal)
	if want, _ := run(t, prepare(t, "Main.curry", text, pipeline.Options{})); got != want {
		t.Errorf("the residual program prints %q, the original %q", got, want)
	}
}

// There are more variables than a tuple has fields.
func TestAnActionReturnsItsEnvironmentInParts(t *testing.T) {
	const text = `
data Step = Add String | Show String | Nest [Step] [Step]
get x env = maybe 0 id (lookup x env)
play :: Int -> [Step] -> [(String, Int)] -> IO [(String, Int)]
play _ []       env = return env
play n (s : ss) env = play n ss =<< case s of
  Add x    -> return [(y, if y == x then v * 2 + n else v) | (y, v) <- env]
  Show x   -> print (get x env) >> return env
  Nest a b -> if n <= 0 then return env else play n a env >>= play (n - 1) [s] >>= play n b
names = map show [1 .. 20]
test :: Int -> IO ()
test n = PEVAL (play n [Show "1", Nest [Add "3", Show "17"] (map Add names), Show "20"] [(x, n) | x <- names] >>= print . get "3")
main = mapM_ test [0, 1, 40]
-- gone: Add Show Nest lookup
`
	goal := prepare(t, "Main.curry", text, marked)
	if warnings := goal.Warnings.Error(); warnings != "" {
		t.Error(warnings)
	}
	checkGone(t, goal, text)
	got, _ := run(t, goal)
	if want, _ := run(t, prepare(t, "Main.curry", text, pipeline.Options{})); got != want {
		t.Errorf("the residual program prints %q, the original %q", got, want)
	}
}
