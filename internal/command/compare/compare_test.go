package compare

import (
	"strings"
	"testing"

	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/internal/host/measure"
)

// experiment has two different goals stand for the two versions.
func experiment(t *testing.T, original, residual string) Experiment {
	unit, err := compile.Load("M.curry", compile.Config{Sources: map[string]string{"M.curry": ""}})
	if err != nil {
		t.Fatal(err)
	}
	prepare := func(expr string) *pipeline.Goal {
		goal, err := pipeline.Prepare(unit, expr, pipeline.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return goal
	}
	return Experiment{
		Original: prepare(original), Residual: prepare(residual), Runs: 2, Counters: true,
		Stdin: strings.NewReader("input\n"), Progress: func(string, ...any) {},
	}
}

func TestEveryRunGetsTheInput(t *testing.T) {
	report, err := experiment(t, "getLine >>= putStr . reverse . reverse", "getLine >>= putStr").Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if before, after := report.Original, report.Residual; report.Status != 0 || before.Costs.Unfoldings <= after.Costs.Unfoldings || before.Nodes <= after.Nodes {
		t.Errorf("got\n%s", report)
	}
}

func TestDisagreement(t *testing.T) {
	for _, test := range []struct {
		original, residual string
		anyOrder           bool
		want               string
	}{
		{"1 ? 2", "2 ? 1", false, `line 1 of the output is "1\n" against "2\n"`},
		{"1 ? 2", "2 ? 1", true, ""},
		{"1 ? 2", "2 ? 1 ? 2", true, `line 3 of the sorted output is nothing against "2\n"`},
		{`putStr "a"`, `putStrLn "a"`, false, `"a" against "a\n"`},
		{"failed :: Int", `error "e" :: Int`, false, "exit status 3 against 1"},
	} {
		e := experiment(t, test.original, test.residual)
		e.AnyOrder = test.anyOrder
		if _, err := e.Run(t.Context()); (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s against %s: got %v, want %q", test.original, test.residual, err, test.want)
		}
	}
}

func TestReportOfSlowerProgram(t *testing.T) {
	side := func(seconds float64, cells int64) Side {
		return Side{Seconds: measure.Spread{Min: seconds, Median: seconds, Max: seconds}, Costs: &pipeline.Costs{Cells: cells}}
	}
	text := (&Report{Runs: 3, Original: side(0.5, 999), Residual: side(2, 1_002_003), SpeedUp: 0.25}).String()
	for _, want := range []string{"original  " + strings.Repeat("█", barWidth/4) + " ", "500.0 ms", "2.00 s", "takes 4.00× as long", "1,002,003", "on the interpreter"} {
		if !strings.Contains(text, want) {
			t.Errorf("there is no %q in\n%s", want, text)
		}
	}
}
