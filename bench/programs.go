package main

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/internal/host/measure"
)

// A program is a benchmark by its name, as in "thesis/Kmp". See README.md.
type program string

func programs(group string) (found []program) {
	paths, _ := filepath.Glob(filepath.Join("bench", group, "*.curry"))
	for _, path := range paths {
		if name := strings.TrimSuffix(filepath.Base(path), ".curry"); !strings.HasSuffix(name, "Ideal") {
			found = append(found, program(group+"/"+name))
		}
	}
	return found
}

func (p program) file(suffix string) string {
	path := filepath.Join("bench", string(p)+suffix)
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

// A workload is arguments, with the output that they must give.
type workload struct {
	args   []string
	output string
}

func (w workload) check(output string) error {
	if output = strings.TrimSpace(output); output != w.output {
		return fmt.Errorf("the output is %.80q, not %q", output, w.output)
	}
	return nil
}

// workload reads the line "-- size: ARGS => OUTPUT".
func (p program) workload(size string) (workload, error) {
	text, err := os.ReadFile(p.file(".curry"))
	if err != nil {
		return workload{}, err
	}
	match := regexp.MustCompile(`(?m)^-- ` + size + `:(.*)=>(.*)$`).FindStringSubmatch(string(text))
	if match == nil {
		return workload{}, fmt.Errorf("there is no line for the size %s", size)
	}
	return workload{strings.Fields(match[1]), strings.TrimSpace(match[2])}, nil
}

// cost returns the sum of the counters at the small size, and the best CPU time of the passes.
func (b *bench) cost(p program, suffix string, mode pipeline.Mode) (int64, time.Duration, error) {
	w, err := p.workload("small")
	if err != nil {
		return 0, 0, err
	}
	unit, err := pipeline.Load(p.file(suffix), compile.Config{})
	if err != nil {
		return 0, 0, err
	}
	var goal *pipeline.Goal
	best := patience
	for range b.rounds {
		start := measure.Self()
		if goal, err = pipeline.Prepare(unit, "", pipeline.Options{Mode: mode}); err != nil {
			return 0, 0, err
		}
		best = min(best, measure.Self()-start)
	}
	var output bytes.Buffer
	outcome, err := goal.Interpret(b.ctx, pipeline.Settings{},
		pipeline.Process{Args: w.args, Stdin: strings.NewReader(""), Stdout: &output, Stderr: &output})
	if err == nil {
		err = w.check(output.String())
	}
	return outcome.Costs.Total(), best, err
}

func (b *bench) costs() {
	b.header("program", "original", "residual", "expert's", "residual / expert's", "time to specialize")
	var ratios []float64
	for _, p := range append(programs("thesis"), programs("futamura")...) {
		b.row(string(p), func() ([]string, error) {
			original, _, err1 := b.cost(p, ".curry", pipeline.Off)
			residual, took, err2 := b.cost(p, ".curry", pipeline.Marked)
			ideal, _, err3 := b.cost(p, "Ideal.curry", pipeline.Off)
			if err := cmp.Or(err1, err2, err3); err != nil {
				return nil, err
			}
			r := float64(residual) / float64(ideal)
			ratios = append(ratios, r)
			count := func(n int64) string { return strconv.FormatInt(n, 10) }
			return []string{count(original), count(residual), count(ideal), ratio(r), seconds(took.Seconds())}, nil
		})
	}
	b.summary("Residual / expert's", ratios)
}

// native returns the command that runs a program built in a mode.
func (b *bench) native(p program, mode string) ([]string, error) {
	path := b.executable(mode)
	_, _, err := b.execute(b.curryspec, "build", p.file(".curry"), "--pe", mode, "-o", path)
	return []string{path}, err
}

// twin returns the command that runs the same program in Haskell or Go, or nil.
func (b *bench) twin(p program) (command []string, err error) {
	exists := func(path string) bool { _, err := os.Stat(path); return err == nil }
	path, inGo := b.executable("twin"), filepath.Join("bench", strings.ToLower(string(p)), "main.go")
	switch _, noGHC := exec.LookPath("ghc"); {
	case exists(p.file(".hs")) && noGHC == nil:
		_, _, err = b.execute("ghc", "-O2", "-outputdir", filepath.Join(b.dir, string(p)), "-o", path, p.file(".hs"))
	case exists(inGo):
		_, _, err = b.execute("go", "build", "-o", path, inGo)
	default:
		return nil, nil
	}
	return []string{path}, err
}

// times returns the seconds with --pe simple, with --pe auto and, if there is one, of the twin.
func (b *bench) times(p program) ([]float64, error) {
	w, err1 := p.workload("large")
	simple, err2 := b.native(p, "simple")
	auto, err3 := b.native(p, "auto")
	twin, err4 := b.twin(p)
	if err := cmp.Or(err1, err2, err3, err4); err != nil {
		return nil, err
	}
	if twin == nil {
		return b.race(b.rounds, w, simple, auto)
	}
	return b.race(b.rounds, w, simple, auto, twin)
}

func (b *bench) speed(groups ...string) {
	b.header("program", "--pe simple", "--pe auto", "speed-up", "twin", "auto / twin")
	speedUps, twins := map[string][]float64{}, map[string][]float64{}
	for _, group := range groups {
		for _, p := range programs(group) {
			b.row(string(p), func() ([]string, error) {
				t, err := b.times(p)
				if err != nil {
					return nil, err
				}
				speedUps[group] = append(speedUps[group], t[0]/t[1])
				texts := []string{seconds(t[0]), seconds(t[1]), ratio(t[0] / t[1]), "", ""}
				if len(t) > 2 {
					twins[group] = append(twins[group], t[1]/t[2])
					texts[3], texts[4] = seconds(t[2]), ratio(t[1]/t[2])
				}
				return texts, nil
			})
		}
	}
	for _, group := range groups {
		b.summary("Speed-up of "+group, speedUps[group])
		b.summary("Auto / twin of "+group, twins[group])
	}
}

// interpreter makes one round only: the runs are long.
func (b *bench) interpreter() {
	b.header("program", "interpreter", "native", "interpreter / native")
	var ratios []float64
	for _, p := range programs("classic") {
		b.row(string(p), func() ([]string, error) {
			w, err1 := p.workload("large")
			native, err2 := b.native(p, "off")
			if err := cmp.Or(err1, err2); err != nil {
				return nil, err
			}
			t, err := b.race(1, w, []string{b.curryspec, "run", p.file(".curry"), "--"}, native)
			if err != nil {
				return nil, err
			}
			ratios = append(ratios, t[0]/t[1])
			return []string{seconds(t[0]), seconds(t[1]), ratio(t[0] / t[1])}, nil
		})
	}
	b.summary("Interpreter / native", ratios)
}

// startup changes the program before each run, so that no cache holds the result.
func (b *bench) startup() {
	const inCurry, inGo = "main :: IO ()\nmain = putStrLn \"%d\"\n", "package main\n\nimport \"fmt\"\n\nfunc main() { fmt.Println(\"%d\") }\n"
	curryFile, goFile, output := filepath.Join(b.dir, "Hello.curry"), filepath.Join(b.dir, "hello.go"), b.executable("hello")
	b.header("command", "time")
	for _, c := range []struct {
		name, file, text string
		command          []string
	}{
		{"curryspec run", curryFile, inCurry, []string{b.curryspec, "run", curryFile}},
		{"curryspec build", curryFile, inCurry, []string{b.curryspec, "build", curryFile, "-o", output}},
		{"go build", goFile, inGo, []string{"go", "build", "-o", output, goFile}},
	} {
		b.row(c.name, func() ([]string, error) {
			best := patience
			for range b.rounds + 1 { // the first run may fill caches
				if err := os.WriteFile(c.file, fmt.Appendf(nil, c.text, time.Now().UnixNano()), 0o600); err != nil {
					return nil, err
				}
				start := time.Now()
				if _, _, err := b.execute(c.command...); err != nil {
					return nil, err
				}
				best = min(best, time.Since(start))
			}
			return []string{seconds(best.Seconds())}, nil
		})
	}
}
