package pe_test

import (
	"bytes"
	"context"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/pe/driving"
)

var update = flag.Bool("update", false, "rewrite the golden files")

var marked = pipeline.Options{Mode: pipeline.Marked, Check: true}

func glob(t *testing.T, patterns ...string) (paths []string) {
	t.Helper()
	for _, pattern := range patterns {
		found, _ := filepath.Glob(pattern)
		if len(found) == 0 {
			t.Fatalf("nothing matches %s", pattern)
		}
		paths = append(paths, found...)
	}
	return slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "Ideal.curry") })
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), ".curry") }

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// header returns the words of the line "-- key: words".
func header(text, key string) []string {
	match := regexp.MustCompile(`(?m)^-- ` + key + `: (.*?)( =>.*)?$`).FindStringSubmatch(text)
	if match == nil {
		return nil
	}
	return strings.Fields(match[1])
}

func prepare(t *testing.T, path, text string, o pipeline.Options) *pipeline.Goal {
	t.Helper()
	unit, err := pipeline.Load(path, compile.Config{Sources: map[string]string{path: text}})
	if err != nil {
		t.Fatal(err)
	}
	goal, err := pipeline.Prepare(unit, "", o)
	if err != nil {
		t.Fatal(err)
	}
	return goal
}

func run(t *testing.T, goal *pipeline.Goal, args ...string) (output string, costs pipeline.Costs) {
	t.Helper()
	var out bytes.Buffer
	outcome, err := goal.Interpret(context.Background(), pipeline.Settings{}, pipeline.Process{Args: args, Stdout: &out, Stderr: &out})
	if err != nil || outcome.Status != 0 {
		t.Fatalf("status %d, %v\n%s", outcome.Status, err, &out)
	}
	return out.String(), outcome.Costs
}

// residual prints the marked functions and those that have been made for them.
func residual(original, specialized *flat.Program) string {
	var texts []string
	for _, f := range specialized.Funcs {
		before, wasMarked := original.Func(f.Name), false
		if before != nil && before.Body != nil {
			flat.Walk(before.Body, func(e flat.Expr) {
				c, ok := e.(*flat.Call)
				wasMarked = wasMarked || ok && c.IsMark()
			})
		}
		if before == nil || wasMarked {
			texts = append(texts, strings.TrimSpace(flat.FormatFunc(f))+"\n")
		}
	}
	return strings.Join(texts, "\n")
}

func compareGolden(t *testing.T, name, got string) {
	t.Helper()
	golden := filepath.Join("testdata", "golden", name+".flat")
	if *update {
		if err := os.WriteFile(golden, []byte(got), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(read(t, golden), got); diff != "" {
		t.Errorf("the residual program has changed; -update accepts that (-want +got):\n%s", diff)
	}
}

func TestGoldenPrograms(t *testing.T) {
	for _, path := range glob(t, "testdata/*.curry", "../bench/thesis/*.curry", "../bench/futamura/*.curry") {
		t.Run(stem(path), func(t *testing.T) {
			t.Parallel()
			text := read(t, path)
			goal := prepare(t, path, text, marked)
			if warnings := goal.Warnings.Error(); warnings != "" {
				t.Errorf("warnings: %s", warnings)
			}
			compareGolden(t, stem(path), residual(prepare(t, path, text, pipeline.Options{}).Program, goal.Program))
		})
	}
}

// The examples are specialized as modules, whose callers are unknown.
func TestGoldenExamples(t *testing.T) {
	for _, path := range glob(t, "../examples/tutorial/*.curry", "../examples/capsules/Main.curry", "../examples/fsharp/Fibonacci.curry") {
		name := filepath.Base(filepath.Dir(path)) + "-" + stem(path)
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			unit, err := pipeline.Load(path, compile.Config{})
			if err != nil {
				t.Fatal(err)
			}
			module, err := pipeline.Specialize(unit, marked)
			if err != nil {
				t.Fatal(err)
			}
			var changes strings.Builder
			if err := module.PrintChanges(&changes); err != nil {
				t.Fatal(err)
			}
			compareGolden(t, name, changes.String())
		})
	}
}

// checkGone looks for the constructors and functions that a program lists as those that must not be left.
func checkGone(t *testing.T, goal *pipeline.Goal, text string) {
	t.Helper()
	gone := header(text, "gone")
	if len(gone) == 0 {
		t.Fatal("the program does not say what is to be gone")
	}
	check := func(name flat.QName) {
		if slices.Contains(gone, name.Name) {
			t.Errorf("%s is left", name)
		}
	}
	for _, f := range goal.Program.Reachable(goal.Entry).Funcs {
		if f.Body == nil {
			continue
		}
		flat.Walk(f.Body, func(e flat.Expr) {
			switch e := e.(type) {
			case *flat.Call:
				check(e.Name)
			case *flat.Case:
				for _, b := range e.Branches {
					check(b.Pattern.Cons)
				}
			}
		})
	}
}

func TestInterpretersDisappear(t *testing.T) {
	for _, path := range glob(t, "testdata/*.curry") {
		t.Run(stem(path), func(t *testing.T) {
			t.Parallel()
			text := read(t, path)
			goal := prepare(t, path, text, marked)
			checkGone(t, goal, text)
			got, _ := run(t, goal)
			if want, _ := run(t, prepare(t, path, text, pipeline.Options{})); got != want {
				t.Errorf("the residual program prints %q, the original %q", got, want)
			}
		})
	}
}

func TestAsCheapAsTheExperts(t *testing.T) {
	auto := pipeline.Options{Mode: pipeline.Auto, Check: true}
	for _, path := range glob(t, "../bench/thesis/*.curry", "../bench/futamura/*.curry") {
		t.Run(stem(path), func(t *testing.T) {
			t.Parallel()
			text, idealPath := read(t, path), strings.TrimSuffix(path, ".curry")+"Ideal.curry"
			args := header(text, "small")
			for _, c := range []struct {
				name, text  string
				ours, ideal pipeline.Options
			}{
				{"marked", text, marked, pipeline.Options{}},
				{"without the mark", strings.ReplaceAll(text, "PEVAL", ""), auto, auto},
			} {
				got, cost := run(t, prepare(t, path, c.text, c.ours), args...)
				want, ideal := run(t, prepare(t, idealPath, read(t, idealPath), c.ideal), args...)
				if got != want || float64(cost.Total()) > 1.25*float64(ideal.Total()) {
					t.Errorf("%s: prints %q at a cost of %d; the expert's %q at %d", c.name, got, cost.Total(), want, ideal.Total())
				}
			}
		})
	}
}

func TestInterpretersAreAsCheapAsTheExperts(t *testing.T) {
	auto := pipeline.Options{Mode: pipeline.Auto, Check: true}
	for _, path := range glob(t, "../bench/interp/*.curry") {
		t.Run(stem(path), func(t *testing.T) {
			t.Parallel()
			text, idealPath := read(t, path), strings.TrimSuffix(path, ".curry")+"Ideal.curry"
			args, goal := header(text, "small"), prepare(t, path, text, auto)
			got, cost := run(t, goal, args...)
			want, ideal := run(t, prepare(t, idealPath, read(t, idealPath), auto), args...)
			if warnings := goal.Warnings.Error(); warnings != "" || got != want || float64(cost.Total()) > 1.2*float64(ideal.Total()) {
				t.Errorf("prints %q at a cost of %d; the expert's %q at %d\n%s", got, cost.Total(), want, ideal.Total(), warnings)
			}
		})
	}
}

// Each program walks a range of the size n in a loop, and must build nothing for it.
func TestAutoFusesInnerLoops(t *testing.T) {
	for name, rules := range map[string]string{
		"the second generator of a comprehension": `
grow :: Int -> Int -> [Int]
grow n k = if k == 0 then [1, 2] else [x + y | x <- grow n (k - 1), y <- [1 .. n], x * y == 6]
count n = length (grow n 2)`,
		"an argument of a call that gains nothing": `
steps :: Int -> Int -> Int
steps k acc | k <= 0         = acc
            | even k         = steps (div k 2) (acc + 1)
            | mod k 3 == 0   = steps (div k 3) (acc + 2)
            | mod k 5 == 0   = steps (div k 5) (acc + 3)
            | mod k 7 == 0   = steps (div k 7) (acc + 4)
            | otherwise      = steps (k - 1) (acc + 5)
count n = steps (length (filter (== 3) [1 .. n])) 0`,
		"a bound that is read from text": `
count n = length (filter even (map (* 3) [1 .. n]))`,
	} {
		t.Run(name, func(t *testing.T) {
			text := "import System.Environment\ncount :: Int -> Int" + rules + "\nmain = getArgs >>= \\args -> print (count (read (head args)))"
			goal := prepare(t, "Main.curry", text, pipeline.Options{Mode: pipeline.Auto, Check: true})
			_, small := run(t, goal, "1000")
			if _, large := run(t, goal, "2000"); large.Cells != small.Cells {
				t.Errorf("builds %d cells for 1000, and %d for 2000", small.Cells, large.Cells)
			}
		})
	}
}

const counter = `
count :: Int -> [a] -> Int
count n []       = n
count n (_ : xs) = count (n + 1) xs

size xs = PEVAL (count 0 xs)

main = print (size "four")
`

func TestBudgetLeavesTheCallWithAWarning(t *testing.T) {
	for _, operator := range []abstraction.Operator{abstraction.Embed, abstraction.Size, abstraction.None} {
		for unfold := range driving.UnfoldNames {
			o := marked
			o.Abstract, o.Unfold = operator, driving.Unfold(unfold)
			goal := prepare(t, "Counter.curry", counter, o)
			warning := goal.Warnings.Error()
			if warned := strings.Contains(warning, "Counter.curry:6:11") && strings.Contains(warning, "budget"); warned != (operator == abstraction.None) {
				t.Errorf("%s, %s: the warnings are %q", o.Unfold, operator, warning)
			}
			if got, _ := run(t, goal); got != "4\n" {
				t.Errorf("%s, %s: prints %q", o.Unfold, operator, got)
			}
		}
	}
}

func TestSameResultOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	const path = "testdata/Imperative.curry"
	var results []string
	for _, cores := range []int{1, 8} {
		runtime.GOMAXPROCS(cores)
		goal := prepare(t, path, read(t, path), pipeline.Options{Mode: pipeline.Auto})
		results = append(results, residual(flat.NewProgram(nil, nil), goal.Program))
	}
	if diff := cmp.Diff(results[0], results[1]); diff != "" {
		t.Error(diff)
	}
}

func TestSideConditions(t *testing.T) {
	for name, text := range map[string]string{
		// A pattern variable is free only until the match binds it to an unevaluated term.
		"forcing a pattern variable": `
import Control.Search.AllValues
f (_ ++ ys) = ys ` + "`seq`" + ` True
g xs = PEVAL (f xs)
main = getAllValues (g (True : failed)) >>= print`,
		// Each run of an action shares the choice in it, but not one under its lambda.
		"an action that is run twice": `
import Debug.Trace
act n = PEVAL (return (trace "outside" n) >>= \x -> print (trace "inside" x))
main = let a = act 1 in a >> a`,
		// The generalization of known data and its copy must not pass for a new term.
		"a unification that comes round": `
import Control.Search.AllValues
data Nat = Z | S Nat
f x = PEVAL (x =:= S Z : x)
main = getAllValues (f [Z]) >>= print`,
		// The term is normalized for the occur check before the variable is bound to any of it.
		"a variable in its own term": `
import Control.Search.AllValues
import Debug.Trace
data Nat = Z | S Nat
g Z     = trace "still free" Z
g (S _) = Z
f x = PEVAL (x =:= S (g x))
main = getAllValues (f unknown) >>= print`,
		// The fuel of a closed call must bound the normalizations within each other.
		"endless normalization": `
deep :: Int -> Int
deep n = id $!! deep n
main = print (PEVAL (if length (show 1) == 1 then 0 else deep 1), PEVAL (fst (1, deep 2)))`,
		// Each use of a list of rows gets its own view, but they share what the rows compute and choose.
		"rows that are used twice": `
import Control.Search.AllValues
import Debug.Trace
total key scope = case lookup "rows" scope of Just rows -> foldr (+) 0 [v | row <- rows, Just v <- [lookup key row]]
twice row xs = let scope = [("rows", map row xs)] in (total "b" scope, total "a" scope + total "b" scope)
worked, chosen :: [Int] -> (Int, Int)
worked xs = PEVAL (twice (\x -> [("a", x), ("b", trace (show x) (x * x))]) xs)
chosen xs = PEVAL (twice (\x -> [("a", x), ("b", x ? 10)]) xs)
main = print (worked [1, 2, 3]) >> getAllValues (chosen [1, 2 ? 3, 4]) >>= print`,
		"cyclic data that grows": `
data T = T T Mark
data Mark = Mark
go t []       = case t of T _ _ -> 1
go t (_ : xs) = go (T t Mark) xs
f :: [Int] -> Int
f xs = PEVAL (let t = T t Mark in go (T t Mark) xs + go t xs)
main = print (f [1, 2])`,
		"a search tree keeps its shape": `
import Control.Search.SearchTree
pick b = PEVAL (fcase b of { True -> failed ? 1; False -> 2 } ? (let c free in if not c then 3 else 4))
main = getSearchTree (pick True) >>= putStr . showSearchTree`,
	} {
		t.Run(name, func(t *testing.T) {
			want, _ := run(t, prepare(t, "Main.curry", text, pipeline.Options{}))
			if got, _ := run(t, prepare(t, "Main.curry", text, marked)); got != want {
				t.Errorf("the residual program prints %q, the original %q", got, want)
			}
		})
	}
}
