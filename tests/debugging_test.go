package tests

import (
	"bufio"
	"io"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/internal/command/explain"
	"github.com/curryspec/curryspec/internal/command/trace"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
)

// Without -long, one case in so many is traced and explained.
const debuggingSample = 5

// TestDebuggingCases checks that a traced program ends as it does untraced, and
// that there is an explanation for whatever the specializer does.
func TestDebuggingCases(t *testing.T) {
	t.Parallel()
	for i, c := range allCases(t) {
		// A traced call keeps several frames, which is too much for millions of them.
		tooLarge := strings.HasPrefix(c.name, "stress/") || c.name == "reports/DeepRecursion"
		if c.header("error") != nil || tooLarge || !*long && i%debuggingSample != 0 {
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			unit, err := pipeline.Load(c.file, compile.Config{})
			if err != nil {
				t.Fatal(err)
			}
			t.Run("trace", func(t *testing.T) { c.trace(t, unit) })
			t.Run("explain", func(t *testing.T) { c.explain(t, unit) })
		})
	}
}

func (c testCase) trace(t *testing.T, unit *compile.Unit) {
	goal, settings := prepare(t, unit, pipeline.Off), c.settings()
	commands := bufio.NewReader(strings.NewReader(strings.Repeat("print\nstep\n", 200)))
	tracer := trace.New(goal.Program, goal.Entry, trace.Options{Commands: commands, Out: io.Discard})
	if err := flat.Check(tracer.Program); err != nil {
		t.Fatal(err)
	}
	goal.Program, settings.Probe = tracer.Program, tracer.Probe
	got, err := interpret(goal, settings, c.args(), c.stdin())
	c.check(t, got, err)
}

func (c testCase) explain(t *testing.T, unit *compile.Unit) {
	e, err := explain.New(c.file, unit, "", pipeline.Options{Mode: pipeline.Auto})
	if err != nil {
		t.Fatal(err)
	}
	if text := e.Text(true); !strings.HasPrefix(text, c.file[:strings.LastIndex(c.file, "cases")]) || strings.Contains(text, "_impl#") {
		t.Errorf("the explanation has no place, or is not in the source's terms:\n%s", text)
	}
	if _, err := e.HTML(); err != nil {
		t.Error(err)
	}
}

// TestObservers checks that neither the passes nor the collector change a report.
func TestObservers(t *testing.T) {
	t.Parallel()
	unit, err := pipeline.Load(testdata("Observed.curry"), compile.Config{})
	if err != nil {
		t.Fatal(err)
	}
	want, err := interpret(prepare(t, unit, pipeline.Off), pipeline.Settings{}, nil, "")
	if err != nil || want.status != 0 || !strings.Contains(want.stderr, "-- k\n5\n-- same\n1\n1\n") {
		t.Fatalf("error %v, result %+v", err, want)
	}
	for mode, name := range pipeline.ModeNames {
		got, err := interpret(prepare(t, unit, pipeline.Mode(mode)), pipeline.Settings{Stress: true}, nil, "")
		if err != nil || got != want {
			t.Errorf("--pe %s: error %v, result\n%+v\nwant\n%+v", name, err, got, want)
		}
	}
}
