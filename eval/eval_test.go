package eval_test

import (
	"fmt"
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

// run returns the counters for all values of an expression.
func run(t *testing.T, expr string, o rt.Options, hook func(eval.Step)) rt.Counts {
	unit, err := compile.Load("M.curry", compile.Config{Sources: map[string]string{"M.curry": module + "goal = " + expr}})
	if err != nil {
		t.Fatal(err)
	}
	roots := []flat.QName{{Module: "M", Name: "goal"}}
	code := lower.Program(link.Program(unit.Modules, roots), lower.Options{Roots: roots})
	m := eval.Load(code, hook).NewMachine(t.Context(), o)
	m.Start(m.Suspend(code.Entries[roots[0]]), rt.DepthFirst)
	for {
		if _, err := m.Next(); err != nil {
			if err.Ending != rt.NoValue {
				t.Fatal(err)
			}
			return m.Counts
		}
	}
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
