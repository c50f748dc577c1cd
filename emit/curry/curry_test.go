package curry_test

import (
	"strings"
	"testing"

	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
)

func load(t *testing.T, text string) *compile.Unit {
	t.Helper()
	unit, err := compile.Load("M.curry", compile.Config{Sources: map[string]string{"M.curry": text}})
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, text)
	}
	return unit
}

func output(t *testing.T, unit *compile.Unit) string {
	t.Helper()
	goal, err := pipeline.Prepare(unit, "", pipeline.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if outcome, err := goal.Interpret(t.Context(), pipeline.Settings{}, pipeline.Process{Stdout: &out, Stderr: &out}); err != nil || outcome.Status != 0 {
		t.Fatalf("status %d, error %v: %s", outcome.Status, err, &out)
	}
	return out.String()
}

const doubled = "f :: [Int] -> [Int]\nf xs = PEVAL (map (* 2) xs)\nmain = f [1, 2]\n"

// Each module must lose its marks, and print what it did.
func TestSplice(t *testing.T) {
	for name, text := range map[string]string{
		"CRLF":                 strings.ReplaceAll("module M where\nimport Data.List\n"+doubled, "\n", "\r\n"),
		"tabs":                 "module M where\n\t" + strings.ReplaceAll(doubled, "\n", "\n\t"),
		"semicolons":           "f :: [Int] -> [Int]; f xs = PEVAL (map (* 2) xs); main = f [1, 2]",
		"no last newline":      "main = show (T [1])\ndata T = T [Int]\ninstance Show T where\n  show (T xs) = PEVAL (concatMap show xs) -- end",
		"hidden Prelude":       "import Prelude hiding ((*), (?))\nimport qualified Prelude as P\nf xs = PEVAL (map (P.* (2 :: Int)) xs P.? [])\nmain = f [1]",
		"own Prelude names":    "type String = Int\nx + _ = x\nf :: [Char] -> Int -> [Char]\nf s n = PEVAL (map (\\c -> if succ n > 1 then c else '-') s)\nmain = f \"a\" 1",
		"rules apart":          "f 0 = PEVAL (length \"ab\")\ng = 7\nf 1 = g\nmain = f (0 ? 1 :: Int)",
		"operator":             "infixr 5 +++\n[] +++ ys = ys\n(x : xs) +++ ys = PEVAL (x : xs +++ ys)\nmain = \"a\" +++ \"b\"",
		"lower-case data":      "data T = x | xs | x1 deriving Show\nf :: [T] -> [T]\nf ts = PEVAL (ts ++ [x])\nmain = f [xs, x1]",
		"name of a new helper": "f :: [Int] -> ([Int] -> [Int]) -> [Int]\nf xs fMap = PEVAL (fMap (map (* 2) xs))\nmain = f [1, 2] reverse",
		"default method":       "class C a where\n  m :: [a] -> Int\n  m xs = PEVAL (length (xs ++ xs))\ninstance C Bool\nmain = m [True]",
		"defaulting":           "default (Float)\nf b = PEVAL (show (if b then 1 else 2 :: Int), show (if b then 1 else 2))\nmain = f True",
		"shared method":        "f :: Data a => (a, a)\nf = PEVAL (let x = aValue in (x, x))\nmain = f :: (Bool, Bool)",
		"unknown monad":        "f :: Monad m => m Int -> m String\nf m = PEVAL (mapM (const m) \"ab\" >>= return . show)\nmain = f [1, 2]",
		"negative numbers":     "f :: Int -> Float\nf n = PEVAL (case n + 0 of { -1 -> negate 0 ; _ -> 1 - 3 })\nmain = map f [-1, 0]",
		"newtype":              "newtype N = N Int\nf :: Int -> Int\nf n = PEVAL ((N (if n > 0 then failed else n) `seq` 1) ? (case failed of N _ -> 2))\nmain = f 1",
		"functional pattern":   "f :: Data a => [a] -> [a] -> a\nf p xs = PEVAL (let y free in (p ++ [y]) =:<= xs &> y)\nmain = f \"a\" \"ab\"",
		"conditional":          "{-# LANGUAGE CPP #-}\n#ifdef __PAKCS__\nf = 1\n#else\n" + doubled + "#endif\n",
	} {
		t.Run(name, func(t *testing.T) {
			unit := load(t, text)
			residual, err := pipeline.Emit(unit, "", pipeline.Curry, pipeline.Options{Mode: pipeline.Marked, Check: true})
			if err != nil || len(residual.Warnings.List) > 0 || strings.Contains(string(residual.Bytes), "PEVAL") {
				t.Fatalf("error %v, warnings %v\n%s", err, &residual.Warnings, residual.Bytes)
			}
			if got, want := output(t, load(t, string(residual.Bytes))), output(t, unit); got != want {
				t.Errorf("prints %q, want %q\n%s", got, want, residual.Bytes)
			}
		})
	}
}

// Without its argument, nothing in the rule of g could say at which type it counts.
func TestRuleThatCannotBeWritten(t *testing.T) {
	text := doubled + "g :: (Show a, Num a) => a -> String\ng x = PEVAL (show (1 `asTypeOf` x))\n"
	residual, err := pipeline.Emit(load(t, text), "", pipeline.Curry, pipeline.Options{Mode: pipeline.Marked})
	if err != nil || !strings.Contains(residual.Warnings.Error(), "M.curry:5:1: warning: g stays as it was") {
		t.Fatalf("error %v, warnings %v", err, &residual.Warnings)
	}
	if got := string(residual.Bytes); strings.Count(got, "PEVAL") != 1 || !strings.Contains(got, "1 `asTypeOf` x") {
		t.Errorf("only g should keep its mark:\n%s", got)
	}
}

func TestDefaultRuleIsNotAppliedAgain(t *testing.T) {
	text := "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}\n" +
		"f :: Bool -> Bool\nf True = failed\nf'default b = b\nmain = f False\n"
	residual, err := pipeline.Emit(load(t, text), "", pipeline.Curry, pipeline.Options{Mode: pipeline.Simple})
	if err != nil {
		t.Fatal(err)
	}
	rules, _, _ := strings.Cut(string(residual.Bytes), "main")
	if got := output(t, load(t, rules+"main = f (True ? False)\n")); got != "False\n" {
		t.Errorf("prints %q:\n%s", got, residual.Bytes)
	}
}
