package random

import (
	"fmt"
	"strings"

	"pgregory.net/rapid"
)

// A store is a way to keep an environment. Most of its writers "put x v e" and readers "get x e"
// cannot tell an environment from its table, and come first. The others must not get one.
type store struct {
	declarations, empty string
	puts, gets          []string
	// strays is how many of each may tell.
	strays int
}

var stores = []store{
	{"type Env = [(K, Int)]\n" +
		"set x v [] = [(x, v)]\nset x v ((y, w) : r) = if x == y then (y, v) : r else (y, w) : set x v r\n" +
		"force x v [] = [(x, v)]\nforce x v (p@(y, w) : r) = if y /= x then (p :) $! force x v r else (x, v + w) : r\n" +
		"once x [] = []\nonce x (p : r) = if fst p == x then r else p : once x r\n" +
		"get x ((y, v) : r) = if x == y then v else get x r\n", "[]",
		[]string{"(x, v) : e", "set x v e", "force x v e", "v `seq` set x v e", "(x, v) : filter ((/= x) . fst) e", "e ++ [(x, v)]", "filter ((/= x) . fst) e",
			"[(y, if y == x then v else w) | (y, w) <- e]", "map (\\(y, w) -> if y == x then (y, w + v) else (y, w)) e", "[p | p <- e, fst p < x]",
			"once x e", "drop 1 e", "reverse ((x, v) : e)", "[(y, w + v) | (y, w) <- e]", "takeWhile ((/= x) . fst) e", "[p | p <- e, snd p > v]", "dropWhile ((/= x) . fst) e"},
		[]string{"maybe 7 id (lookup x e)", "maybe 0 (+ 1) (lookup x e)", "if any ((== x) . fst) e then 1 else 2", "head ([v | (y, v) <- e, y == x] ++ [3])", "get x e",
			"length e", "snd (head e)", "foldr (+) 0 [v | (y, v) <- e, y == x]", "snd (head (reverse e))", "head ([v | (y, v) <- e, y >= x] ++ [3])", "if null e then 1 else 0", "get x $!! e"}, 7},
	{"data Env = Empty | Bind K Int Env\nget _ Empty = 7\nget x (Bind y v r) = if y == x then v else get x r\n" +
		"set x v Empty = Bind x v Empty\nset x v (Bind y w r) = if x == y then Bind y v r else Bind y w (set x v r)\n" +
		"depth Empty = 0\ndepth (Bind _ _ r) = 1 + depth r\n", "Empty",
		[]string{"Bind x v e", "set x v e", "set x v $! e", "case e of { Bind _ _ r -> r; _ -> e }"}, []string{"get x e", "get x $! e", "depth e"}, 1},
	{"type Env = K -> Int\nbind x v e y = if y == x then v else e y\nshift x v e y = if y == x then v + e y else e y\n", "(const 7)",
		[]string{"bind x v e", "\\y -> if x == y then v else e y", "shift x v e"}, []string{"e x", "e $! x", "e (x ? k0)"}, 1},
	{"type Env = M.Map K Int\n", "M.empty",
		[]string{"M.insert x v e", "M.insertWith (+) x v e", "M.adjust (+ v) x e", "M.delete x e", "M.alter (maybe (Just v) (const Nothing)) x e",
			"M.update (\\w -> if w > v then Nothing else Just v) x e", "M.map (+ v) e"},
		[]string{"M.findWithDefault 7 x e", "if M.member x e then 1 else 2", "e M.! x", "M.size e", "foldr (\\(_, v) n -> v + 3 * n) 0 (M.toListPreOrder e)"}, 2},
}

// Environment generates one mark on statements that set and read variables, in loops, recursions and branches.
func Environment() *rapid.Generator[string] {
	return rapid.Custom(func(t *rapid.T) string {
		g := &generator{t: t, names: new(int)}
		keys := oneOf(g, []string{"String", `"a"`, `"b"`, `"ab"`, `"c"`}, []string{"Int", "0", "1", "2", "9"}, []string{"Char", "'d'", "'b'", "'a'", "'c'"}, []string{"Reg", "R0", "R1", "R2", "R3"})
		s := oneOf(g, append(stores, stores[0], stores[3])...)
		some := func(all []string) string {
			if !g.oneIn(8) {
				all = all[:len(all)-s.strays]
			}
			return oneOf(g, all...)
		}
		var text strings.Builder
		fmt.Fprintf(&text, "import qualified Control.Specialize as H\nimport qualified Data.Map as M\ndata Reg = R0 | R1 | R2 | R3 deriving (Eq, Ord)\ntype K = %s\nk0 :: K\nk0 = %s\n%s", keys[0], keys[1], s.declarations)
		fmt.Fprintf(&text, "put0, put1 :: K -> Int -> Env -> Env\nput0 x v e = %s\nput1 x v e = %s\n", oneOf(g, s.puts[:2]...), some(s.puts))
		fmt.Fprintf(&text, "get0, get1 :: K -> Env -> Int\nget0 x e = %s\nget1 x e = %s\n", s.gets[0], some(s.gets))
		e := statements{g, keys[1:]}
		last := oneOf(g, e.value(2), "uncurry (+) (H.unknown (if n > 2 then "+e.value(0)+" else 1, if n > 40 then 2 else "+e.value(0)+"))")
		for _, key := range keys[1:] {
			last = applied("get0", key, "e + 100 *", last)
		}
		fmt.Fprintf(&text, "f :: Int -> Int -> Int\nf n m = PEVAL ((\\e -> %s) %s %s %s)\n", last, oneOf(g, "$", "$!"), e.block(2), s.empty)
		return text.String() + fmt.Sprintf("main :: Out\nmain = I (f (%d ? %d ? %d) %s)\n", g.pick(64), g.pick(64), g.pick(64), g.spoilt("5", "6")) +
			"rounds :: Int -> (Env -> Env) -> Env -> Env\nrounds i body e = if i <= 0 then e else rounds (i - 1) body " + oneOf(g, "$", "$!") + " body e\n" +
			"nested :: Int -> (Env -> Env) -> (Env -> Env) -> Env -> Env\nnested i f g e = if i <= 0 then e else g " + oneOf(g, "$", "$!") + " nested (i - 1) f g (f e)\n" +
			"tagged :: Int -> (Env -> Env) -> Env -> Either Env (Int, Env)\ntagged i f e = if i <= 0 then " + oneOf(g, "Left e", "Right (0, e)", "(Left e ? Right (1, f e))") +
			" else case tagged (i - 1) f e of { Left d -> Right (" + oneOf(g, "work i", "2", "i ? 3") + ", f d); Right (v, d) -> if v > 1 then Left (f d) else Right (v + v + 1, d) }\n"
	})
}

// statements writes functions from an environment to the next.
type statements struct {
	*generator
	keys []string
}

func (g statements) block(depth int) string {
	items := make([]string, 1+g.pick(1+2*depth)+depth)
	for i := range items {
		switch kind := g.pick(7); {
		case depth == 0 || kind == 0:
			items[i] = fmt.Sprintf("\\e -> put%d %s %s e", g.pick(2), oneOf(g.generator, g.keys...), g.value(1))
		case kind == 1:
			items[i] = fmt.Sprintf("rounds (n `mod` %d) %s", 2+g.pick(2), g.block(0))
		case kind == 2:
			items[i] = applied("nested (n `mod` 3)", g.block(0), g.block(0))
		case kind == 3:
			items[i] = fmt.Sprintf("either id (uncurry (put0 %s)) . tagged (n `mod` 4) %s", oneOf(g.generator, g.keys...), g.block(0))
		default:
			test := oneOf(g.generator, fmt.Sprint("n `div` ", 1<<g.pick(6)), "n + "+g.value(0))
			items[i] = fmt.Sprintf("\\e -> if (%s) `mod` 2 == 0 then %s e else e", test, g.block(g.pick(depth)))
		}
	}
	return applied("\\e -> foldl", oneOf(g.generator, "(flip ($))", "(flip ($!))"), "e ["+strings.Join(items, ", ")+"]")
}

func (g statements) value(depth int) string {
	if depth == 0 {
		return applied(fmt.Sprint("get", g.pick(2)), oneOf(g.generator, g.keys...), "e")
	}
	return oneOf(g.generator, "m", "4", "(work n)", applied(g.value(0), "+ 1"), applied(g.value(0), "+ 3 *", g.value(depth-1)), applied(g.value(0), "+", g.value(depth-1)))
}
