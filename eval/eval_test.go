package eval_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/eval"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/link"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/lower"
	"github.com/curryspec/curryspec/rt"
)

const module = `module M where
import Control.Search.Unsafe (allValues)
data N = Z | S N
add :: N -> N -> N
add Z     y = y
add (S x) y = S (add x y)
half :: N -> N
half y = let x free in case constrEq (add x x) y of True -> x
pick :: N
pick = Z ? S Z
twice :: (a -> a) -> a -> a
twice f x = f (f x)
`

var root = flat.QName{Module: "M", Name: "goal"}

func lowered(t *testing.T, goal string, o lower.Options) *lower.Code {
	unit, err := compile.Load("M.curry", compile.Config{Sources: map[string]string{"M.curry": module + goal}})
	if err != nil {
		t.Fatal(err)
	}
	o.Roots = []flat.QName{root}
	return lower.Program(link.Program(unit.Modules, o.Roots), o)
}

type outcome struct {
	shown []string
	rt.Counts
}

func values(t *testing.T, code *lower.Code, p *rt.Program, o rt.Options) (result outcome) {
	m := p.NewMachine(t.Context(), o)
	m.Start(m.Suspend(code.Entries[root]), rt.DepthFirst)
	for {
		value, err := m.Next()
		if err != nil {
			if err.Ending != rt.NoValue {
				t.Fatal(err)
			}
			result.Counts = m.Counts
			return result
		}
		result.shown = append(result.shown, m.Show(200, value)...)
	}
}

// run returns the counters for all values of an expression.
func run(t *testing.T, expr string, o rt.Options, hook func(eval.Step)) rt.Counts {
	code := lowered(t, "goal = "+expr, lower.Options{})
	return values(t, code, eval.Load(code, hook), o).Counts
}

// The counters include the call of goal, and a prim for each node of a value.
func TestCounters(t *testing.T) {
	for expr, want := range map[string]rt.Counts{
		"S Z":                 {Unfoldings: 1, Prims: 2},
		"add (S (S Z)) Z":     {Unfoldings: 4, Selects: 3, Cells: 4, Prims: 3},
		"twice S Z":           {Unfoldings: 2, Cells: 3, Applies: 2, Prims: 3},
		"pick":                {Unfoldings: 3, Choices: 1, Prims: 3},
		"let x = pick in S x": {Unfoldings: 3, Cells: 2, Choices: 1, Prims: 4},
		"allValues pick":      {Unfoldings: 3, Cells: 3, Choices: 1, Prims: 10},
	} {
		if got := run(t, expr, rt.Options{}, nil); got != want {
			t.Errorf("%s costs %+v; want %+v", expr, got, want)
		}
	}
}

func TestCountersIgnoreCollections(t *testing.T) {
	const expr = "half (twice (twice (twice S)) Z)"
	if plain, stressed := run(t, expr, rt.Options{}, nil), run(t, expr, rt.Options{Stress: true}, nil); plain != stressed {
		t.Errorf("%+v, but %+v when collecting at every chance", plain, stressed)
	}
}

func TestHook(t *testing.T) {
	var steps []string
	run(t, "add (S Z) Z", rt.Options{}, func(s eval.Step) {
		line, _ := s.File.Position(int(s.Start))
		kind := []string{eval.Unfold: "unfold", eval.Select: "select"}[s.Kind]
		steps = append(steps, fmt.Sprintf("%s %s %s", kind, s.Func.Name, s.Machine.Show(100, s.Values...)))
		if s.Func.Name == "add" && (line < 4 || line > 6) {
			t.Errorf("a step of add is in line %d", line)
		}
	})
	want := "unfold goal []; unfold add [S Z Z]; select add [S Z]; unfold add [Z Z]; select add [Z]"
	if got := strings.Join(steps, "; "); got != want {
		t.Errorf("the steps are %s; want %s", got, want)
	}
}

// The encoded functions take the steps that the loaded ones do.
func TestData(t *testing.T) {
	const goal = "goal = (half (twice (twice S) Z), pick, sqrt (fromInt (length \"four\")) * 1.5 < 3.5, 2 ^ 70 `div` 3 :: Int)"
	code := lowered(t, goal, lower.Options{Shortcuts: true})
	want := values(t, code, eval.Load(code, nil), rt.Options{})
	for _, f := range code.Funcs {
		f.Interpreted = true
	}
	text, called := eval.Encode(code)
	if len(called) > 0 {
		t.Fatalf("%s is taken for compiled", called[0].Name)
	}
	tables := &rt.Program{Shapes: code.Shapes, Sites: code.Sites, Static: code.Static, Constants: code.Constants, Reserve: code.Reserve}
	got := values(t, code, new(eval.Data).Decode(tables, text, nil), rt.Options{Stress: true})
	if !slices.Equal(got.shown, want.shown) || got.Selects != want.Selects || len(want.shown) != 2 {
		t.Errorf("got %v; want %v, which are two values", got, want)
	}
}
