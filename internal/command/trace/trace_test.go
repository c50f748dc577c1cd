package trace_test

import (
	"bufio"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/internal/command/trace"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
)

func TestATracedProgramKeepsItsValuesAndShowsItsCalls(t *testing.T) {
	text := "double :: Int -> Int\ndouble x = x + x\nmain :: Int\nmain = double (0 ? 1)"
	unit, err := compile.Load("T.curry", compile.Config{Sources: map[string]string{"T.curry": text}})
	if err != nil {
		t.Fatal(err)
	}
	goal, err := pipeline.Prepare(unit, "", pipeline.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var steps, values strings.Builder
	commands := bufio.NewReader(strings.NewReader(strings.Repeat("step\n", 100)))
	tracer := trace.New(goal.Program, goal.Entry, trace.Options{Commands: commands, Out: &steps, Main: "T.curry"})
	if err := flat.Check(tracer.Program); err != nil {
		t.Fatal(err)
	}
	goal.Program = tracer.Program
	if _, err := goal.Interpret(t.Context(), pipeline.Settings{Probe: tracer.Probe}, pipeline.Process{Stdout: &values}); err != nil {
		t.Fatal(err)
	}
	if values.String() != "0\n2\n" || !strings.Contains(steps.String(), "double") {
		t.Errorf("the values are %q, and the steps\n%s", &values, &steps)
	}
}
