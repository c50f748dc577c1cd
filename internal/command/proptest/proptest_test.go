package proptest

import (
	"slices"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
)

const properties = `import Test.Prop
data Tree = Leaf | Node Tree Bool Tree deriving (Eq, Show)
data Stream = Stream Stream

helper :: (Int -> Bool) -> Prop
helper p = always (p 0)
holds xs = reverse (reverse xs) -=- xs
smallest t = always (case t of { Node _ True (Node _ _ _) -> False; _ -> True })
numeric x = x * x -=- x
endless :: Stream -> Prop
endless _ = always True
after :: Maybe Tree -> Prop
after m = m -=- m
action = return 'a' ` + "`returns`" + ` 'b'
`

func TestVerdicts(t *testing.T) {
	unit, err := compile.Load("M.curry", compile.Config{Sources: map[string]string{"M.curry": properties}})
	if err == nil {
		unit, err = unit.Import(Library)
	}
	if err != nil {
		t.Fatal(err)
	}
	want := []struct {
		name   string
		status int // or 0 for an obstacle
		text   string
	}{
		{"holds", Passed, "passed 30 tests"}, {"smallest", Failed, "Node Leaf True (Node Leaf False Leaf)"}, {"numeric", Failed, "argument: -1"},
		{"endless", 0, "no finite ones"}, {"after", Passed, "passed 30 tests"}, {"action", Failed, "'a'"},
	}
	found := Properties(unit.Main())
	if len(found) != len(want) {
		t.Fatalf("found %d properties, want %d", len(found), len(want))
	}
	module, goals := Goals(flat.Join(unit.Modules...), found, Limits{Tests: 30, Discards: 30})
	for i, goal := range goals {
		var output strings.Builder
		var outcome pipeline.Outcome
		if goal.Obstacle != nil {
			output.WriteString(goal.Obstacle.Error())
		} else {
			linked, err := pipeline.Link(append(slices.Clip(unit.Modules), module), pipeline.Options{Roots: []flat.QName{goal.Entry}, Check: true})
			if err == nil {
				runnable := pipeline.Goal{Result: linked, Entry: goal.Entry, IO: true}
				outcome, err = runnable.Interpret(t.Context(), pipeline.Settings{}, pipeline.Process{Stdout: &output})
			}
			if err != nil {
				t.Fatal(err)
			}
		}
		if name := found[i].Name.Name; name != want[i].name || outcome.Status != want[i].status || !strings.Contains(output.String(), want[i].text) {
			t.Errorf("%s: status %d, %s\nwant %v", name, outcome.Status, &output, want[i])
		}
	}
}

func TestOptionsOfCurryCheck(t *testing.T) {
	for options, want := range map[string]Limits{
		"-m70 -e ground":                  {Tests: 70, Discards: 2},
		"--maxtests=5 -f 9 --deftype=Int": {Tests: 5, Discards: 9, DefaultType: "Int"},
		"-q --nosource --noiotest -m0":    {Tests: 1, Discards: 2, NoActions: true},
	} {
		if got := (Limits{Tests: 1, Discards: 2}).With(options); got != want {
			t.Errorf("%s: got %+v", options, got)
		}
	}
}
