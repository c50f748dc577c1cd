package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/cpm"
	"github.com/curryspec/curryspec/internal/command/proptest"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/source"
)

type tester struct {
	passes   passFlags
	load     loadFlags
	limits   proptest.Limits
	match    string
	selected *regexp.Regexp
	timeout  time.Duration

	passed, failed int
	// status is the highest of those that a file has ended with.
	status int
}

func testCommand() *cobra.Command {
	var t tester
	cmd := &cobra.Command{
		Use:   "test [FILE...]",
		Short: "Run a module's Test.Prop properties",
		Long: `Run a module's Test.Prop properties. Without a FILE, run the testsuite of the
Curry package around the working directory.

A property is a top-level operation that returns a Prop or is a PropIO. Its
arguments are enumerated from their types, smallest first. The exit status is 1
if a property fails, and 2 if a file is rejected.`,
		Example:           `  curryspec test Sort.curry --tests 1000`,
		ValidArgsFunction: completeSources,
		RunE:              t.run,
	}
	cmd.Flags().IntVar(&t.limits.Tests, "tests", 100, "a property passes after `N` tests")
	cmd.Flags().IntVar(&t.limits.Discards, "discards", 10_000, "stop after `N` discarded tests; a property fails if none has held")
	cmd.Flags().StringVar(&t.match, "match", "", "run only the properties whose name matches `REGEXP`")
	cmd.Flags().DurationVar(&t.timeout, "timeout", 0, "a property fails after this `TIME`, such as 10s")
	t.passes.add(cmd, pipeline.Off)
	t.load.add(cmd)
	return cmd
}

// run goes on after a rejected file, so that one run shows all that is wrong.
func (t *tester) run(cmd *cobra.Command, files []string) (err error) {
	if t.selected, err = regexp.Compile(t.match); err != nil {
		return usageError(cmd, "--match: %v", err)
	}
	if t.limits.Tests < 1 || t.limits.Discards < 1 || t.timeout < 0 {
		return usageError(cmd, "--tests, --discards and --timeout must be positive")
	}
	if _, err := t.load.config(); err != nil {
		return err
	}
	t.load.parsed.Cache = &compile.Cache{}
	if len(files) == 0 {
		err = t.suites(cmd)
	} else {
		err = someFiles(cmd, files)
	}
	if err != nil {
		return err
	}
	for _, file := range files {
		t.report(t.file(cmd.Context(), file, ".", t.limits))
	}
	if t.passed+t.failed > 0 {
		fmt.Printf("%d passed, %d failed\n", t.passed, t.failed)
	}
	if t.failed > 0 {
		t.status = max(t.status, statusFailure)
	}
	return exitStatus(t.status)
}

func (t *tester) report(err error) { t.status = max(t.status, report(err)) }

// suites runs the tests that the manifest of the surrounding package names.
func (t *tester) suites(cmd *cobra.Command) error {
	own, err := cpm.Around(".")
	if err != nil {
		return err
	} else if own == nil {
		return usageError(cmd, "test needs a FILE, or a Curry package around the working directory")
	}
	suites, err := own.Suites()
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(suites, func(s cpm.Suite) bool { return len(s.Modules) > 0 || s.Script != "" }) {
		return usageError(cmd, "test needs a FILE, since the package of %s has no modules to test", filepath.Join(own.Dir, cpm.ManifestName))
	}
	for _, suite := range suites {
		if suite.Script != "" {
			fmt.Printf("%s: not run, since it is a script\n", filepath.Join(suite.Dir, suite.Script))
		}
		limits := t.limits.With(suite.Options)
		if cmd.Flags().Changed("tests") {
			limits.Tests = t.limits.Tests
		}
		if cmd.Flags().Changed("discards") {
			limits.Discards = t.limits.Discards
		}
		for _, module := range suite.Modules {
			file, err := own.File(suite, module)
			if err == nil {
				err = t.file(cmd.Context(), file, suite.Dir, limits)
			}
			t.report(err)
		}
	}
	return nil
}

// compile prefers the library's Test.Prop to the program's, which may be a stub,
// unless the program needs more of its own.
func (t *tester) compile(file string) (*compile.Unit, error) {
	t.load.parsed.Testing = true
	unit, err := t.load.load(file)
	if errors.As(err, new(*source.Diagnostics)) {
		t.load.parsed.Testing = false
		return t.load.load(file)
	}
	return unit, err
}

// file runs the properties of a file in a working directory.
func (t *tester) file(ctx context.Context, file, dir string, limits proptest.Limits) error {
	unit, err := t.compile(file)
	if err != nil {
		return err
	}
	properties := slices.DeleteFunc(proptest.Properties(unit.Main()),
		func(f *flat.Func) bool { return !t.selected.MatchString(f.Name.Name) || limits.Skips(f) })
	if len(properties) == 0 {
		fmt.Printf("%s: no properties\n", file)
		return nil
	}
	if unit, err = unit.Import(proptest.Library); err != nil {
		return err
	}
	// All goals are in one program, so that the passes run once.
	var result pipeline.Result
	module, goals := proptest.Goals(flat.Join(unit.Modules...), properties, limits)
	err = withProgress(func(p *progress) error {
		options := t.passes.options(p)
		for _, goal := range goals {
			if goal.Obstacle == nil {
				options.Roots = append(options.Roots, goal.Entry)
			}
		}
		result, err = pipeline.Link(append(slices.Clip(unit.Modules), module), options)
		return err
	})
	if err != nil {
		return err
	}
	printDiagnostics(&result.Warnings)
	return within(dir, func() error {
		for i, goal := range goals {
			fmt.Printf("%s: %s: ", properties[i].Place(), properties[i].Name.Name)
			switch passed, err := t.property(ctx, file, result, goal); {
			case err != nil:
				fmt.Println("FAILED")
				return err
			case passed:
				t.passed++
			default:
				t.failed++
			}
		}
		return nil
	})
}

// within runs work in a folder, and comes back even if work has gone elsewhere.
func within(dir string, work func() error) error {
	back, err := os.Getwd()
	if err == nil {
		err = os.Chdir(dir)
	}
	if err != nil {
		return failed(err)
	}
	if err = work(); os.Chdir(back) != nil && err == nil {
		err = failed(fmt.Errorf("cannot return to the folder %s", back))
	}
	return err
}

// property runs one property on a machine of its own, and completes its line.
func (t *tester) property(ctx context.Context, file string, result pipeline.Result, property proptest.Goal) (bool, error) {
	if property.Obstacle != nil {
		fmt.Printf("FAILED\n  %v\n", property.Obstacle)
		return false, nil
	}
	if t.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, t.timeout)
		defer cancel()
	}
	result.Program = result.Program.Reachable(property.Entry)
	goal := pipeline.Goal{Result: result, Entry: property.Entry, IO: true}
	outcome, err := goal.Interpret(ctx, pipeline.Settings{}, thisProcess(file, nil))
	switch {
	case outcome.Status == proptest.Passed || outcome.Status == proptest.Failed:
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		fmt.Printf("FAILED\n  no verdict within %s\n", t.timeout)
	case err != nil || ctx.Err() != nil:
		return false, failed(errors.Join(err, ctx.Err()))
	default:
		fmt.Printf("FAILED\n  the program ended with status %d\n", outcome.Status)
	}
	return outcome.Status == proptest.Passed, nil
}
