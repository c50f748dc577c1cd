package analysis_test

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/link"
	"github.com/curryspec/curryspec/internal/driver/compile"
)

func name(s string) flat.QName { return flat.QName{Module: "T", Name: s} }

func graph(t *testing.T, text string, root flat.QName) *analysis.Graph {
	t.Helper()
	unit, err := compile.Load("T.curry", compile.Config{Sources: map[string]string{"T.curry": text}})
	if err != nil {
		t.Fatal(err)
	}
	return analysis.NewGraph(link.Program(unit.Modules, []flat.QName{root}))
}

func TestSCCs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 9).Draw(t, "nodes")
		edges := rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(0, n-1), 0, 3), n, n).Draw(t, "edges")
		reaches := func(from, to int) bool {
			seen := []int{from}
			for i := 0; i < len(seen); i++ {
				for _, next := range edges[seen[i]] {
					if !slices.Contains(seen, next) {
						seen = append(seen, next)
					}
				}
			}
			return slices.Contains(seen, to)
		}
		components := analysis.SCCs(edges)
		of := func(v int) int {
			return slices.IndexFunc(components, func(c []int) bool { return slices.Contains(c, v) })
		}
		for v := range n {
			for w := range n {
				if (of(v) == of(w)) != (reaches(v, w) && reaches(w, v)) || reaches(v, w) && of(w) > of(v) || of(v) < 0 {
					t.Fatalf("%d and %d in %v", v, w, components)
				}
			}
		}
	})
}

func TestEffects(t *testing.T) {
	for text, want := range map[string]analysis.Effect{
		"f xs = map not (reverse xs)":                          0,
		"f :: Int -> Int\nf x = x * x + 1":                     0,
		"f x = x ? not x":                                      analysis.Choice,
		"f xs = map (? True) xs":                               analysis.Choice,
		"f xs = head xs":                                       analysis.Fail,
		"f _ = let x = not x in x":                             analysis.Fail,
		"f :: Int -> Int\nf x = div 1 x":                       analysis.Error,
		"f _ = error \"no\"":                                   analysis.Error,
		"f _ = not x where x free":                             analysis.Free | analysis.Choice | analysis.Suspend,
		"import System.IO.Unsafe\nf x = unsafePerformIO x":     analysis.Unsafe | analysis.Fail | analysis.Error,
		"f x = g x\ng x = if x then f False else h\nh = h ? h": analysis.Choice,
	} {
		got := analysis.NewEffects(graph(t, text, name("f"))).Func(name("f"))
		if got&analysis.Unsafe != 0 {
			got |= analysis.Unsafe
		}
		if got != want {
			t.Errorf("%s\nhas the effects %s, want %s", text, got, want)
		}
	}
}

func TestFlow(t *testing.T) {
	const probe = "\nprobe x = x\ncoin = True ? False"
	for text, want := range map[string]analysis.Value{
		"main = probe True":                                                   {Ready: true, Flat: true},
		"main = probe coin":                                                   {Head: analysis.Choice, Flat: true},
		"main = probe [coin]":                                                 {Deep: analysis.Choice, Ready: true},
		"main = let c = coin in c `seq` probe c":                              {Ready: true, Flat: true},
		"main = (reverse [coin], probe (reverse [()]))":                       {Flat: true},
		"main = probe (null [coin])":                                          {Flat: true},
		"main = let x = normalForm [coin] in x `seq` probe x":                 {Ready: true, Flat: true},
		"main = let x = normalForm [(&& coin)] in x `seq` probe x":            {Ready: true, Deep: analysis.Choice},
		"main = case map not [coin, coin] of _ : xs -> probe xs; [] -> []":    {Deep: analysis.Choice},
		"main = case filter not [coin, coin] of _ : xs -> probe xs; [] -> []": {Head: analysis.Choice, Deep: analysis.Choice},
		"main = case [[], [] ? [()]] of _ : xs : _ -> probe xs; _ -> []":      {Head: analysis.Choice, Deep: analysis.Choice},
		"main = probe (head [])":                                              {Head: analysis.Fail, Flat: true},
	} {
		g := graph(t, text+probe, name("main"))
		f := g.Program.Func(name("probe"))
		if diff := cmp.Diff(want, analysis.NewFlow(g, []flat.QName{name("main")}, false).In(f).Var(f.Params[0])); diff != "" {
			t.Errorf("%s\n(-want +got):\n%s", text, diff)
		}
	}
}

func TestFlowDistrustsUnknownCallers(t *testing.T) {
	for text, open := range map[string]bool{"f x = not x": true, "f _ = map not [x] where x free": false} {
		g := graph(t, text, name("f"))
		not := g.Program.Func(flat.Prelude("not"))
		if v := analysis.NewFlow(g, []flat.QName{name("f")}, open).In(not).Var(not.Params[0]); !v.Free || v.Deterministic() {
			t.Errorf("%s\npasses %+v", text, v)
		}
	}
}

func TestFlowFollowsActions(t *testing.T) {
	for action, want := range map[string]bool{"getArgs": true, "getLine": true, "return [True ? False]": false} {
		g := graph(t, "import System.Environment\nk :: a -> IO a\nk x = return (x ? x)\nmain = ("+action+") >>= k", name("main"))
		// Inlining the method shows the primitive.
		g = analysis.NewGraph(g.Program.MapBodies(func(f *flat.Func) flat.Expr {
			if f.Name == name("main") {
				return flat.CallOf(f.Span, flat.Prelude("bindIO"), f.Body.(*flat.Call).Args...)
			}
			return f.Body
		}).Reachable(name("main")))
		k := g.Program.Func(name("k"))
		if v := analysis.NewFlow(g, []flat.QName{name("main")}, false).In(k).Var(k.Params[0]); v.Deterministic() != want {
			t.Errorf("%s yields %+v", action, v)
		}
	}
}

func TestStrictness(t *testing.T) {
	const (
		noisy = "\nmain = f (True ? False) (True ? False)"
		quiet = "\nmain = f (not True) (not True)"
	)
	for text, want := range map[string][]int{
		"f a b = if b then not a else a" + noisy:                             {1, 0},
		"f a b = a && b" + noisy:                                             {0},
		"f a b = if a then f False b else b" + noisy:                         {0, 1},
		"f a b = if a then b else failed" + quiet:                            {0},
		"f a b = (a && b) ? a" + quiet:                                       {},
		"f a b = if null [a] then a `seq` b else b `seq` a" + quiet:          {0, 1},
		"f a b = if null [a] then a `seq` b else b `seq` a" + noisy:          {},
		"f a b = let c = not b in if c then a else a" + noisy:                {1, 0},
		"f a b = if a then b else b\nmain = let x free in f x (not (not x))": {0},
		"f a _ = not a\nf a b = a && b" + quiet:                              {0},
		"f a _ = not a\nf a b = a && b" + noisy:                              {},
	} {
		g := graph(t, text, name("main"))
		s := analysis.NewStrictness(analysis.NewFlow(g, []flat.QName{name("main")}, false), g.Program)
		if got := s.Params(name("f")); !slices.Equal(got, want) {
			t.Errorf("%s\ndemands %v, want %v", text, got, want)
		}
	}
}
