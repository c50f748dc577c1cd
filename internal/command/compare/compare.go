// Package compare runs a program after the ordinary optimizer against its
// residual program, checks that they agree, and reports what each costs.
//
// It is a part of curryspec's implementation, not an API for other programs.
package compare

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/internal/host/gobuild"
	"github.com/curryspec/curryspec/internal/host/measure"
)

// An Experiment is two versions of one goal, and how to run them.
type Experiment struct {
	Original, Residual *pipeline.Goal
	Settings           pipeline.Settings
	Name               string
	Args               []string
	// Stdin is read once, and replayed for each run.
	Stdin io.Reader
	// Runs is how often each version is timed.
	Runs int
	// Native times executables, which needs Go. Otherwise the interpreter is timed.
	Native bool
	// Counters adds the cost counters, from one run of each version on the interpreter.
	Counters bool
	// AnyOrder compares the outputs as bags of lines.
	AnyOrder bool
	// Progress is told what is going on.
	Progress func(format string, args ...any)
}

// A version is one side of an experiment under way.
type version struct {
	name       string
	goal       *pipeline.Goal
	executable string
	samples    []measure.Sample
	costs      *pipeline.Costs
}

// A behaviour is what must be the same in every run. Standard error is not:
// it may name other places.
type behaviour struct {
	version        string
	status         int
	stdout, stderr bytes.Buffer
}

type runner struct {
	Experiment
	input bytes.Buffer // what has been read of Stdin
	first *behaviour
}

// Run carries the experiment out. Versions that disagree are an error.
func (e Experiment) Run(ctx context.Context) (*Report, error) {
	r := &runner{Experiment: e}
	versions := []*version{{name: "original", goal: e.Original}, {name: "residual", goal: e.Residual}}
	if e.Native {
		toolchain, err := gobuild.FindHost(ctx)
		if err != nil {
			return nil, err
		}
		dir, err := toolchain.TempDir()
		if err != nil {
			return nil, err
		}
		defer func() { _ = os.RemoveAll(dir) }()
		for _, v := range versions {
			if err := r.build(ctx, toolchain, v, filepath.Join(dir, v.name)); err != nil {
				return nil, err
			}
		}
	}
	if err := r.warmUp(ctx, versions); err != nil {
		return nil, err
	}
	for round := range e.Runs {
		e.Progress("round %d of %d", round+1, e.Runs)
		for i := range versions {
			// Each goes first in turn, so that neither gains from its place.
			if err := r.time(ctx, versions[(i+round)%2]); err != nil {
				return nil, err
			}
		}
	}
	return r.report(versions[0], versions[1]), nil
}

// build gives both executables one name, because a program can ask for it.
func (r *runner) build(ctx context.Context, toolchain *gobuild.Toolchain, v *version, dir string) error {
	r.Progress("building the %s", v.name)
	if err := os.Mkdir(dir, 0o700); err != nil {
		return err
	}
	v.executable = filepath.Join(dir, toolchain.ExecutableName(r.Name))
	return v.goal.BuildWith(ctx, toolchain, r.Settings, v.executable)
}

// warmUp counts costs and records the input. The interpreter reads only what the
// program asks for, so an input that never ends does no harm.
func (r *runner) warmUp(ctx context.Context, versions []*version) error {
	if r.Native && !r.Counters {
		_, err := r.input.ReadFrom(r.Stdin)
		return err
	}
	for _, v := range versions {
		r.Progress("counting the costs of the %s", v.name)
		costs, err := r.interpret(ctx, v)
		if err != nil {
			return err
		}
		if r.Counters {
			v.costs = &costs
		}
	}
	return nil
}

func (r *runner) interpret(ctx context.Context, v *version) (pipeline.Costs, error) {
	seen := &behaviour{version: v.name}
	stdin := io.Reader(bytes.NewReader(r.input.Bytes()))
	if r.first == nil {
		stdin = io.TeeReader(r.Stdin, &r.input)
	}
	outcome, err := v.goal.Interpret(ctx, r.Settings,
		pipeline.Process{Name: r.Name, Args: r.Args, Stdin: stdin, Stdout: &seen.stdout, Stderr: &seen.stderr})
	if err != nil {
		return pipeline.Costs{}, err
	}
	seen.status = outcome.Status
	return outcome.Costs, r.agree(seen)
}

func (r *runner) time(ctx context.Context, v *version) error {
	if !r.Native {
		start := time.Now()
		_, err := r.interpret(ctx, v)
		v.samples = append(v.samples, measure.Sample{Time: time.Since(start)})
		return err
	}
	seen := &behaviour{version: v.name}
	cmd := exec.CommandContext(ctx, v.executable, r.Args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = bytes.NewReader(r.input.Bytes()), &seen.stdout, &seen.stderr
	sample, err := measure.Process(cmd)
	if err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	v.samples, seen.status = append(v.samples, sample), cmd.ProcessState.ExitCode()
	return r.agree(seen)
}

// agree compares a run with the first one.
func (r *runner) agree(seen *behaviour) error {
	if r.first == nil {
		r.first = seen
		return nil
	}
	difference := r.first.difference(seen, r.AnyOrder)
	switch {
	case difference == "":
		return nil
	case seen.version == r.first.version:
		return fmt.Errorf("two runs of the original disagree, so it depends on more than its arguments and standard input: %s", difference)
	default:
		return fmt.Errorf("the original and the residual program disagree: %s\n"+
			"Unless the program depends on the clock or on its own earlier effects, this is a bug in curryspec. Please report it", difference)
	}
}

// difference returns "" if there is none.
func (a *behaviour) difference(b *behaviour, anyOrder bool) string {
	if a.status != b.status {
		return strings.TrimSpace(fmt.Sprintf("exit status %d against %d\n%s%s", a.status, b.status, &a.stderr, &b.stderr))
	}
	if bytes.Equal(a.stdout.Bytes(), b.stdout.Bytes()) {
		return ""
	}
	left, right := slices.Collect(strings.Lines(a.stdout.String())), slices.Collect(strings.Lines(b.stdout.String()))
	which := "output"
	if anyOrder {
		slices.Sort(left)
		slices.Sort(right)
		which = "sorted output"
	}
	line := func(lines []string, i int) string {
		if i >= len(lines) {
			return "nothing"
		}
		return fmt.Sprintf("%.200q", lines[i])
	}
	for i := range max(len(left), len(right)) {
		if i >= min(len(left), len(right)) || left[i] != right[i] {
			return fmt.Sprintf("line %d of the %s is %s against %s", i+1, which, line(left, i), line(right, i))
		}
	}
	return ""
}

func (r *runner) report(original, residual *version) *Report {
	report := &Report{
		Native: r.Native, Runs: r.Runs, Status: r.first.status, Messages: r.first.stderr.String(),
		Original: original.side(), Residual: residual.side(),
	}
	report.SpeedUp = report.Original.Seconds.Median / report.Residual.Seconds.Median
	report.WithinNoise = measure.WithinNoise(report.Original.Seconds, report.Residual.Seconds)
	return report
}

func (v *version) side() Side {
	s := Side{Seconds: measure.SpreadOf(v.samples), Costs: v.costs, PassSeconds: v.goal.Took.Seconds()}
	for _, sample := range v.samples {
		s.PeakBytes = max(s.PeakBytes, sample.Peak)
	}
	for _, f := range v.goal.Program.Funcs {
		if f.Body != nil {
			s.Functions++
			s.Nodes += flat.Size(f.Body)
		}
	}
	return s
}
