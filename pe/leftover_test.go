package pe_test

import (
	"strings"
	"testing"

	"github.com/curryspec/curryspec/internal/driver/pipeline"
)

const formulas = `
import qualified Control.Specialize as S
data Formula = Input | Const Int | Plus Formula Formula
value :: Formula -> Int -> Int
value Input      x = x
value (Const n)  _ = n
value (Plus a b) x = value a x + value b x
main = print (test [3, 0, 4])
test :: [Int] -> Int
`

func TestNoWarningForWhatWasNeverKnown(t *testing.T) {
	const rules = `
parse []       = Plus Input (Const 1)
parse (x : xs) = if x == 0 then Plus (parse xs) Input else Plus (Const x) (parse xs)
test xs = foldr (+) 0 (PEVAL (map (value (parse xs)) xs))`
	if warnings := prepare(t, "Main.curry", formulas+rules, marked).Warnings.Error(); warnings != "" {
		t.Error(warnings)
	}
}

// Each program gets a warning, and none once its hint has been followed.
func TestWarningsAndTheirHints(t *testing.T) {
	for _, c := range []struct{ name, rules, warning, old, mended string }{
		{
			"a result of a loop", `
pick []       = Plus Input (Const 1)
pick (x : xs) = if x == 0 then Plus Input (Plus Input Input) else pick xs
test xs = foldr (+) 0 (PEVAL ((\f -> map (value f) xs) $ pick xs))`,
			"known data of type Formula is still interpreted at run time: it is in the result of a call", "$ pick", "$! pick",
		},
		{
			"a program that grows", `
go fs []       = foldr (+) 0 (map (\f -> value f 1) fs)
go fs (x : xs) = go (Const x : Plus Input (Const 1) : fs) xs
test xs = PEVAL (go [] xs)`,
			"known data of type Formula is still interpreted at run time: it is part of a value that grows", "Plus Input (Const 1)", "S.unknown (Plus Input (Const 1))",
		},
		{
			"an environment that grows", `
get key env = maybe 0 id (lookup key env)
go env []       = get "sum" env + get "base" env + foldr (min . snd) 0 env
go env (x : xs) = go (("sum", get "sum" env + x) : env) xs
test xs = PEVAL (go [("base", length xs), ("sum", 0)] xs)`,
			`with the known keys "base", "sum" is still interpreted`, `(("sum", get "sum" env + x) : env)`, `[("base", get "base" env), ("sum", get "sum" env + x)]`,
		},
		{
			"an environment with characters for keys", `
get key env = maybe 0 id (lookup key env)
go env []       = get 's' env + foldr (min . snd) 0 env
go env (x : xs) = go (('s', get 's' env + get 'b' env + x) : env) xs
test xs = PEVAL (go [('s', 0), ('b', length xs)] xs)`,
			`with the known keys 'b', 's' is still interpreted`, `: env) xs`, `: tail env) xs`,
		},
		{
			"an environment with constructors for keys", `
data Name = Sum | Base deriving Eq
get key env = maybe 0 id (lookup key env)
go env []       = get Sum env + foldr (min . snd) 0 env
go env (x : xs) = go ((Sum, get Sum env + get Base env + x) : env) xs
test xs = PEVAL (go [(Sum, 0), (Base, length xs)] xs)`,
			`an environment with the known keys Base, Sum is still interpreted`, `: env) xs`, `: tail env) xs`,
		},
		{
			"a counter that is declared known", `
go n []       = value (if n < 5 then Input else Const 2) n
go n (x : xs) = x + go (S.known (n + 1)) xs
test xs = PEVAL (go 0 xs)`,
			"the argument of `known` has more than 1000 values", "(n + 1)", "((n + 1) `mod` 7)",
		},
		{
			"an unknown that is declared known", `
test xs = times (length xs)
times n = PEVAL (value (Const (S.known n)) 1)`,
			"the argument of `known` is not known: it depends on n", "S.known", "id",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			check := func(rules, wanted string) {
				goal := prepare(t, "Main.curry", formulas+rules, marked)
				if warnings := goal.Warnings.Error(); !strings.Contains(warnings, wanted) || wanted == "" && warnings != "" {
					t.Errorf("the warnings are %q, want %q", warnings, wanted)
				}
				got, _ := run(t, goal)
				if want, _ := run(t, prepare(t, "Main.curry", formulas+rules, pipeline.Options{})); got != want {
					t.Errorf("the residual program prints %q, the original %q", got, want)
				}
			}
			check(c.rules, c.warning)
			check(strings.Replace(c.rules, c.old, c.mended, 1), "")
		})
	}
}

func TestAConstantThatIsTooLarge(t *testing.T) {
	const rules = `
table :: [(String, Int)]
table = [(show i, i) | i <- [1 ..]]
test xs = PEVAL (maybe 0 id (lookup (show (length xs)) table))`
	if warnings := prepare(t, "Main.curry", formulas+rules, marked).Warnings.Error(); !strings.Contains(warnings, "the known list table is still interpreted") {
		t.Errorf("the warnings are %q", warnings)
	}
}
