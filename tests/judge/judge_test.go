package judge_test

import (
	"fmt"
	"testing"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/link"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/tests/judge"
)

// Everything else is compared with the judge, so its own answers are written out here.
func TestAnswers(t *testing.T) {
	for goal, want := range map[string]string{
		"let x = 0 ? 1 in x + x :: Int":              "[0 2] exhausted",
		"fst (True, failed)":                         "[True] exhausted",
		"True ? error \"stop\" ? False":              "[True] raised",
		"let x free in (not x, x)":                   "[(,) False True (,) True False] exhausted",
		"let x free in x + 1 :: Int":                 "[] exhausted, suspended",
		"let x free in x + 1 =:= (3::Int) & x =:= 2": "[True] exhausted",
		"let b = not b in b":                         "[] exhausted",
		"length [(1::Int) ..]":                       "[] out of steps",
	} {
		unit, err := compile.Load("T.curry", compile.Config{Sources: map[string]string{"T.curry": "main = " + goal}})
		if err != nil {
			t.Fatal(err)
		}
		main := flat.QName{Module: "T", Name: "main"}
		outcome := judge.Run(link.Program(unit.Modules, []flat.QName{main}), main, judge.Limits{Steps: 10_000})
		got := fmt.Sprint(outcome.Values, " ", outcome.Ending)
		if outcome.Suspended {
			got += ", suspended"
		}
		if got != want {
			t.Errorf("%s gives %s, want %s", goal, got, want)
		}
	}
}
