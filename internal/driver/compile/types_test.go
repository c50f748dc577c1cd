package compile

import (
	"strings"
	"testing"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/typing"
)

// mustLoad compiles a module, and checks the FlatCurry that comes out.
func mustLoad(t *testing.T, text string, config Config) *Unit {
	t.Helper()
	u, err := loadText(text, config)
	if err != nil {
		t.Fatalf("%s\n%v", text, err)
	}
	if err := verify(u.Modules, u.Main()); err != nil {
		t.Fatalf("%s\n%v", text, err)
	}
	return u
}

// verify checks the scopes, arities and types of one module's FlatCurry.
func verify(all []*flat.Module, m *flat.Module) error {
	var own []flat.QName
	for _, f := range m.Funcs {
		own = append(own, f.Name)
	}
	p := flat.Join(all...)
	if err := flat.Check(p.Reachable(own...)); err != nil {
		return err
	}
	for _, f := range m.Funcs {
		if fault := typing.Check(p, f, typing.Options{}); fault != nil {
			return fault
		}
	}
	return nil
}

func printed(u *Unit) (text string) {
	for _, f := range u.Main().Funcs {
		text += flat.FormatFunc(f) + "\n"
	}
	return text
}

func TestInferredTypes(t *testing.T) {
	for _, test := range [][2]string{
		{"f x = x", "a -> a"},
		{"f g x = g (g x)", "(a -> a) -> a -> a"},
		{"f = 1", "Num a => a"},
		{"f x = x / 2 + 1", "Fractional a => a -> a"},
		{"f x y = x < y || x == y", "Ord a => a -> a -> Bool"},
		{"f x = [x] == []", "Eq a => a -> Bool"},
		{"f 0 = 'a'", "Int -> Char"},
		{"f x@0 = x / 2", "Float -> Float"},
		{"f (id 0) = 'a'", "(Data a, Num a) => a -> Char"},
		{"f x = g x where g 0 = ()", "Int -> ()"},
		{"f = show 1", "String"},
		{"f x y = (y == y, x == x, show y, x + x)", "(Eq a, Eq b, Num a, Show b) => a -> b -> (Bool, Bool, String, a)"},
		{"f x = (g x, g 'a') where g y = y", "a -> (a, Char)"},
		{"f x = (g 1, g 1.5) where g y = show y ++ x", "String -> (String, String)"},
		{"f x = g 0 where g n = if n > 9 then show x else g (n + 1)", "Show a => a -> String"},
		{"f x = x == x && g x\ng y = f y || show y == []", "(Eq a, Show a) => a -> Bool"},
		{"f x x = x", "Data a => a -> a -> a"},
		{"f (_ ++ [x]) = x", "Data a => [a] -> a"},
		{"f ~(x : _) x = x", "Data a => [a] -> a -> a"},
		{"f = x where x free", "Data a => a"},
		{"f = let x free in ()", "()"},
		{"f = _", "Data a => a"},
		{"f m = do { x <- m; return [x] }", "Monad a => a b -> a [b]"},
		{"f m = do { [x] <- m; return x }", "MonadFail a => a [b] -> a b"},
		{"f m = do { (x, ~[y]) <- m; return x }", "Monad a => a (b, [c]) -> a b"},
		{"f = do { let { x = 'a' }; x }", "Char"},
		{"f = (1 :: Num a => a) + length []", "Int"},
		{"data R a = R { x :: a, y :: Int }\nf r = r { x = 'a' }", "R a -> R Char"},
		{"data R = R { x :: Int }\nf x = R { x = x }", "Int -> R"},
		{"data N a = Z | S (N (a, a))\nf :: N a -> Int\nf Z = 0\nf (S n) = 1 + f n", "N a -> Int"},
		{"data P a b = P b deriving Eq\nf x@(P _) = x == x", "Eq b => P a b -> Bool"},
		{"data A a = A (B a) deriving Show\ndata B a = B (A a) a deriving Show\nf x@(A _) = show x", "Show a => A a -> String"},
		{"newtype Fix f = In (f (Fix f))\nf (In x) = x", "Fix a -> a (Fix a)"},
		{"class C a b | a -> b where c :: a -> b\ninstance C Bool Char\nf = c True", "Char"},
		{"class C a b | a -> b where c :: a -> b\nf x = (c x, c x)", "C a b => a -> (b, b)"},
		{"class C a b | a -> b where c :: a -> b\nf x = show (c x)", "(C a b, Show b) => a -> String"},
		{"class C a b where c :: a -> b\nf = c True", "C Bool a => a"},
		{"class C where c :: Int\ninstance C\nf :: C => Int\nf = c", "Int"},
		{"default (Float)\nf = show 1 ++ g where g = show (2 / 3)", "String"},
		{"import Control.Specialize\nf = (unknown 'a', not Prelude.unknown, not _)", "(Char, Bool, Bool)"},
		{"import qualified Control.Specialize\nf = not unknown", "Bool"},
		{"data Maybe = Just\nf = (Just, Prelude.Just 'a')", "(Maybe, Prelude.Maybe Char)"},
	} {
		got, err := mustLoad(t, test[0], Config{}).TypeOf("f")
		if err != nil || got != test[1] {
			t.Errorf("%s\ngot %s (%v), want %s", test[0], got, err, test[1])
		}
	}
}

func TestLocalFunctionsTakeOnlyTheDictionariesTheyNeed(t *testing.T) {
	for text, arity := range map[string]int{
		"f :: Int\nf = g 1 + g 2 where g n = if n > 9 then n else g (n + 1)":                 1,
		"f :: Int\nf = h 1 where { g n = n + h n; h n = g (n - 1) }":                         1,
		"f :: Int\nf = h 1 where { g n = n * n; h n = g n + 1 }":                             1,
		"f :: Int\nf = h 1 where h n = g n where g m = m * m":                                1,
		"f :: String\nf = g 1 ++ g 2.5 where g n = show (n + 1)":                             3,
		"f :: Eq a => a -> Int\nf x = g x 0 where g y n = if y == y then n else g y (n + 1)": 3,
	} {
		for _, f := range mustLoad(t, text, Config{}).Main().Funcs {
			if strings.HasPrefix(f.Name.Name, "f.g.") {
				arity -= len(f.Params)
			}
		}
		if arity != 0 {
			t.Errorf("%s\ng has %d parameters too many", text, -arity)
		}
	}
}

func TestGoals(t *testing.T) {
	u := mustLoad(t, "module M () where\nhidden = 'h'\nmain = print 1", Config{Texts: map[string]string{"src": "a\xffé"}})
	for expr, io := range map[string]bool{
		"": true, "return 1": true, "hidden": false, "src": false, "[]": false, "id": false,
		"xs ++ ys =:= [] where xs, ys free": false, "f 1 where f x = print x": true,
	} {
		goal, err := u.Goal(expr)
		if err != nil {
			t.Errorf("%s: %v", expr, err)
		} else if err := flat.Check(flat.Join(goal.Modules...).Reachable(goal.Entry)); err != nil || goal.IO != io {
			t.Errorf("%s: got IO = %v (%v)", expr, goal.IO, err)
		}
	}
	if _, err := mustLoad(t, "x = 1", Config{}).Goal(""); err == nil || !strings.Contains(err.Error(), "no function main") {
		t.Errorf("without main, got %v", err)
	}
}

func TestLaterModulesHideEarlierNames(t *testing.T) {
	first := mustLoad(t, "x = 'a'\ny = x", Config{})
	u, err := first.Declare("import Data.Char (isAscii)\nx = isAscii y")
	if err != nil {
		t.Fatal(err)
	}
	// The new function is not in scope in its own body.
	u, name, err := u.Define("y", "\\n -> (y, n + 1)")
	if err != nil {
		t.Fatal(err)
	}
	if got := u.Browse(name.Module)[0].Type; got != "Int -> (Char, Int)" {
		t.Errorf("the defined function has type %s", got)
	}
	for unit, want := range map[*Unit]string{first: "(Char, Char)", u: "(Bool, Char)"} {
		if got, err := unit.TypeOf("(x, y)"); got != want {
			t.Errorf("got %s (%v), want %s", got, err, want)
		}
	}
}

func TestImpliedConstraintTakesNoDictionary(t *testing.T) {
	u := mustLoad(t, "f :: (Show b, Eq a, Ord a) => a -> b -> Bool\nf x _ = x == x", Config{})
	if got := u.Browse("")[0].Type; got != "(Show b, Ord a) => a -> b -> Bool" {
		t.Errorf("f has type %s", got)
	}
}
