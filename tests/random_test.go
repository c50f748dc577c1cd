package tests

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/eval"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/source"
	"github.com/curryspec/curryspec/tests/judge"
	"github.com/curryspec/curryspec/tests/random"
)

// A property is a way of running a program that must agree with the judge.
type property struct {
	name  string
	check func(*trial) error
}

var properties = []property{
	{"interpreter", func(t *trial) error {
		for search, name := range pipeline.SearchNames {
			if err := t.runMachine(pipeline.Off, pipeline.Settings{Search: pipeline.Search(search), Stress: true}); err != nil {
				return fmt.Errorf("--search %s: %w", name, err)
			}
		}
		return nil
	}},
	{"optimizer", passes(pipeline.Options{Mode: pipeline.Simple}, pipeline.Options{Mode: pipeline.Simple, Open: true})},
	{"marks", passes(pipeline.Options{Mode: pipeline.Marked}, pipeline.Options{Mode: pipeline.Marked, Open: true, FunPats: true})},
	{"strategies", func(t *trial) error { return passes(strategies(t)...)(t) }},
	{"auto", passes(pipeline.Options{Mode: pipeline.Auto})},
	{"tight", (*trial).judgeTight},
	{"reorder", passes(pipeline.Options{Mode: pipeline.Auto, Reorder: true})},
	{"fcy", func(t *trial) error { return t.judgeRewritten(pipeline.FCY) }},
	{"curry", func(t *trial) error { return t.judgeRewritten(pipeline.Curry) }},
	{"all", func(t *trial) error { return t.runMachine(pipeline.Auto, pipeline.Settings{Stress: true}) }},
}

// strategies returns every combination with -long, and else one that depends on
// the program. The unsafe ones often use up their whole budget, which takes time.
func strategies(t *trial) (all []pipeline.Options) {
	for unfold := range driving.UnfoldNames {
		for abstract := range abstraction.OperatorNames {
			all = append(all, pipeline.Options{Mode: pipeline.Marked, Unfold: driving.Unfold(unfold), Abstract: abstraction.Operator(abstract)})
		}
	}
	if !*long {
		return all[t.choice%len(all):][:1]
	}
	return all
}

func passes(options ...pipeline.Options) func(*trial) error {
	return func(t *trial) error {
		for _, o := range options {
			if err := t.judgePasses(o); err != nil {
				return fmt.Errorf("--pe %s --unfold %s --abstract %s --funpats=%t --reorder=%t, open %t: %w",
					o.Mode, o.Unfold, o.Abstract, o.FunPats, o.Reorder, o.Open, err)
			}
		}
		return nil
	}
}

func TestRandom(t *testing.T) {
	t.Parallel()
	for _, p := range properties {
		check := func(text string, choice int) error {
			trial, err := newTrial(text)
			if err != nil {
				return err
			}
			trial.choice = choice
			return p.check(trial)
		}
		t.Run(p.name, func(t *testing.T) { search(t, random.Program(""), check) })
		t.Run(p.name+"-probes", func(t *testing.T) { search(t, random.Probe(), check) })
		if slices.Contains([]string{"marks", "auto", "tight", "all"}, p.name) {
			t.Run(p.name+"-known", func(t *testing.T) { search(t, random.Known(), check) })
		}
		if p.name == "marks" || p.name == "tight" {
			t.Run(p.name+"-environments", func(t *testing.T) { search(t, random.Environment(), check) })
		}
	}
	t.Run("actions", func(t *testing.T) {
		search(t, random.Action(), func(text string, _ int) error { return checkAction(text) })
	})
}

// search checks programs, and reports the first that fails in a reduced form.
// The choice is an arbitrary number that stays the same while it is reduced.
func search(t *testing.T, programs *rapid.Generator[string], check func(text string, choice int) error) {
	t.Parallel()
	var failing string
	var failure error
	t.Cleanup(func() {
		if failure == nil {
			return
		}
		choice := len(failing)
		short := random.Reduce(failing, func(text string) bool {
			err := check(text, choice)
			if err == nil || errors.As(err, new(*source.Diagnostics)) || !strings.Contains(text, "main ::") {
				return false
			}
			failure = err
			return true
		})
		t.Errorf("\n%s\n%v", short, failure)
	})
	rapid.Check(t, func(t *rapid.T) {
		text := programs.Draw(t, "")
		if err := check(text, len(text)); err != nil {
			failing, failure = text, err
			t.Fatal("the property fails; the reduced program follows")
		}
	})
}

// checkAction has no judge: the interpreter on the original stands in.
func checkAction(text string) error {
	unit, err := loadRandom(text)
	if err != nil {
		return err
	}
	var want result
	for _, mode := range []pipeline.Mode{pipeline.Off, pipeline.Simple, pipeline.Marked, pipeline.Auto} {
		goal, err := pipeline.Prepare(unit, "", pipeline.Options{Mode: mode, Check: true})
		if err != nil {
			return err
		}
		// To normalize a cycle takes no steps. Such an original is soon passed over.
		steps, wait := maxSteps, 2*time.Second
		if mode != pipeline.Off {
			steps, wait = steps*residualSlack, patience
		}
		got, ended := interpretFor(steps, wait, goal)
		if mode == pipeline.Off {
			if want = got; !ended {
				return nil
			}
		} else if !ended || got.status != want.status || got.stdout != want.stdout {
			return fmt.Errorf("--pe %s: another run\nwant %+v\ngot  %+v\nresidual program:\n%s", mode, want, got, listing(goal.Program))
		}
	}
	return nil
}

// interpretFor reports whether a run ends within so many steps, and in little memory.
func interpretFor(steps int, wait time.Duration, goal *pipeline.Goal) (got result, ended bool) {
	ctx, cancel := context.WithTimeout(context.Background(), wait)
	defer cancel()
	var stdout, stderr strings.Builder
	settings := pipeline.Settings{MaxMemory: 32 << 20, Hook: func(eval.Step) {
		if steps--; steps < 0 {
			cancel()
		}
	}}
	outcome, err := goal.Interpret(ctx, settings, pipeline.Process{Stdout: &stdout, Stderr: &stderr})
	got = result{status: outcome.Status, stdout: stdout.String(), stderr: stderr.String()}
	return got, err == nil && steps >= 0 && !strings.Contains(got.stderr, "memory")
}

// TestShrunk keeps the programs on which a property once failed.
func TestShrunk(t *testing.T) {
	t.Parallel()
	paths, _ := filepath.Glob(testdata("shrunk/*.curry"))
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			if strings.Contains(string(text), "main :: IO") {
				if err := checkAction(string(text)); err != nil {
					t.Error(err)
				}
				return
			}
			trial, err := newTrial(string(text))
			if err != nil {
				t.Fatal(err)
			}
			for _, p := range properties {
				if err := p.check(trial); err != nil {
					t.Errorf("%s: %v", p.name, err)
				}
			}
		})
	}
}

// batchSize is how many programs share one run of the Go compiler.
const batchSize = 50

var batches = flag.Int("batches", 1, "how many executables of random programs to build in each mode")

func TestRandomNative(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the Go compiler")
	}
	t.Parallel()
	seed, _ := strconv.Atoi(flag.Lookup("rapid.seed").Value.String())
	for i := range *batches {
		for _, mode := range []pipeline.Mode{pipeline.Off, pipeline.Auto} {
			t.Run(fmt.Sprint(mode, i), func(t *testing.T) { checkBatch(t, mode, (seed+i)*batchSize) })
		}
	}
}

// checkBatch builds one executable that runs the program whose number is its argument.
func checkBatch(t *testing.T, mode pipeline.Mode, seed int) {
	var programs []string
	rules := "selected :: String -> Out\n"
	for i := range batchSize {
		programs = append(programs, random.Program(fmt.Sprint("_", i)).Example(seed+i))
		rules += fmt.Sprintf("selected \"%d\" = main_%[1]d\n", i)
	}
	unit, err := loadRandom("import System.Environment (getArgs)\nimport System.IO.Unsafe (unsafePerformIO)\n" +
		"main :: Out\nmain = selected (head (unsafePerformIO getArgs))\n" + rules + strings.Join(programs, ""))
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "batch.exe")
	if err := prepare(t, unit, mode).Build(t.Context(), pipeline.Settings{Values: maxValues, Stress: true}, path); err != nil {
		t.Fatal(err)
	}
	for i, text := range programs {
		want, err := verdict(unit, fmt.Sprint("main_", i))
		if err != nil {
			t.Fatal(err)
		}
		if values, _ := settled(want); values != maxValues {
			continue
		}
		got, err := execute(path, []string{strconv.Itoa(i)}, "")
		if err == nil {
			err = sameRun(want, got, false)
		}
		if err != nil {
			t.Errorf("\n%s\n%v", text, err)
		}
	}
}

// TestRandomProgramsVary guards the properties against a generator whose
// programs nearly all fail, or are all beyond the judge.
func TestRandomProgramsVary(t *testing.T) {
	t.Parallel()
	const programs = 300
	seen := map[string]int{}
	for seed := range programs {
		trial, err := newTrial(random.Program("").Example(seed))
		if err != nil {
			t.Fatal(err)
		}
		want := trial.want
		_, decided := settled(want)
		for kind, is := range map[string]bool{
			"decided": decided, "a value": len(want.Values) > 0, "several values": len(want.Values) > 1,
			"an error": want.Ending == judge.Raised, "suspension": want.Suspended,
			"work":            len(want.Work) > 0 && want.Work[0] > 0,
			"a free variable": strings.Contains(strings.Join(want.Values, ""), "_a"),
		} {
			if is {
				seen[kind]++
			}
		}
	}
	t.Log(seen)
	for kind, percent := range map[string]int{
		"decided": 90, "a value": 50, "several values": 10, "an error": 2, "suspension": 2, "work": 2, "a free variable": 1,
	} {
		if seen[kind]*100 < percent*programs {
			t.Errorf("%d of %d programs have %s, want %d%%", seen[kind], programs, kind, percent)
		}
	}
}
