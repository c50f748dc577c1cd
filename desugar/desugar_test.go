package desugar_test

import (
	"testing"

	"github.com/curryspec/curryspec/desugar"
	"github.com/curryspec/curryspec/frontend/fronttest"
)

func TestForms(t *testing.T) {
	const defaults = "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}\n"
	for _, test := range []struct{ form, text, want string }{
		{"guards", "f a b | a = 'x' | b = 'y'",
			`f a b = case a of {True -> 'x'; False -> case b of {True -> 'y'; False -> failed}}`},
		{"a guard in a case falls through", "f m = case m of { Just a | a -> 'x'; _ -> 'y' }",
			`f m = case m of {(Just a) -> case a of {True -> 'x'; False -> <otherwise>}; _ -> 'y'}`},
		{"a lazy pattern", "f ~(a, b) = b",
			`f v1 = let {a = fcase v1 of {((,) a _) -> a}; b = fcase v1 of {((,) _ b) -> b}} in b`},
		{"a repeated variable", "f :: Bool -> Bool -> Bool\nf x x = x",
			`f x x = (cond (=:= _inst#Prelude.Data#Prelude.Bool# x x) x)`},
		{"a functional pattern", "f :: Bool -> Bool\nf (not x) = x",
			`f v1 = let {x free} in (cond (=:<= _inst#Prelude.Data#Prelude.Bool# (not x) v1) x)`},
		{"a free variable", "f :: Bool\nf = not _",
			`f = (not (unknown _inst#Prelude.Data#Prelude.Bool#))`},
		{"do", "f :: IO Char\nf = do { c <- getChar; putChar c; return c }",
			`f = (_impl#>>=#Prelude.Monad#Prelude.IO# getChar let {_#lambda c = (_impl#>>#Prelude.Monad#Prelude.IO# (putChar c) (_impl#return#Prelude.Monad#Prelude.IO# c))} in _#lambda)`},
		{"a pattern that may fail in do", "f :: Maybe [a] -> Maybe a\nf m = do { [x] <- m; Just x }",
			`f m = (_impl#>>=#Prelude.Monad#Prelude.Maybe# m let {_#lambda v1 = case v1 of {(: x []) -> (Just x); _ -> (_impl#fail#Prelude.MonadFail#Prelude.Maybe# "Pattern match failed!")}} in _#lambda)`},
		{"a comprehension builds no list to append", "f xs = [x | Just x <- xs, x]",
			`f xs = let {_#each [] = []; _#each (: v1 rest) = case v1 of {(Just x) -> case x of {True -> (: x (_#each rest)); False -> (_#each rest)}; _ -> (_#each rest)}} in (_#each xs)`},
		{"dictionaries", "f :: Ord a => a -> Bool\nf x = [x] == []",
			`f dOrd x = (_impl#==#Prelude.Eq#[]#0## (_super#Prelude.Ord#Prelude.Eq#0# dOrd) (: x []) [])`},
		{"an overloaded number", "f :: Num a => a\nf = 1",
			`f dNum = (fromInt dNum 1)`},
		{"a plain number", "f :: Float\nf = 1",
			`f = 1.0`},
		{"a label", "data R = A { f :: Int } | B | C { g :: Bool, f :: Int }",
			"f (A f) = f\nf (C _ f) = f"},
		{"a default rule", defaults + "f (Just a) | a = 'x'\nf'default _ = 'y'",
			"f (Just a) = case a of {True -> <result 'x'>; False -> <otherwise>}\nf v1 = <result (f'default v1)>\nf'default _ = 'y'"},
	} {
		if got := fronttest.Core(desugar.Module(fronttest.Typed(t, test.text)), "f"); got != test.want {
			t.Errorf("%s: got\n%s\nwant\n%s", test.form, got, test.want)
		}
	}
}

func TestDeclarations(t *testing.T) {
	m := desugar.Module(fronttest.Typed(t, "module M (T(A), shown) where\ninfixr 3 +++\ndata T = A | B\n--- Its comment.\nshown = A\na +++ _ = a"))
	if cs := m.Types[0].Constructors; !m.Types[0].Public || !cs[0].Public || cs[1].Public {
		t.Error("of T, only the type and A are public")
	}
	if len(m.Ops) != 1 || m.Ops[0].Name.Name != "+++" || m.Ops[0].Precedence != 3 {
		t.Errorf("the fixities are %v", m.Ops)
	}
	if shown, hidden := m.Funcs[len(m.Funcs)-2], m.Funcs[len(m.Funcs)-1]; !shown.Public || hidden.Public || shown.Doc != "Its comment." {
		t.Errorf("the functions are %+v and %+v", shown, hidden)
	}
}
