package main

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/internal/command/proptest"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
)

type tester struct {
	passes  passFlags
	load    loadFlags
	limits  proptest.Limits
	match   string
	timeout time.Duration

	passed, failed int
}

func testCommand() *cobra.Command {
	var t tester
	cmd := &cobra.Command{
		Use:   "test FILE...",
		Short: "Run a module's Test.Prop properties",
		Long: `Run a module's Test.Prop properties.

A property is a top-level operation that returns a Prop or is a PropIO. Its
arguments are enumerated from their types, smallest first. The exit status is 1
if a property fails, and 2 if a file is rejected.`,
		Example:           `  curryspec test Sort.curry --tests 1000`,
		Args:              someFiles,
		ValidArgsFunction: completeSources,
		RunE: func(cmd *cobra.Command, files []string) error {
			selected, err := regexp.Compile(t.match)
			if err != nil {
				return usageError(cmd, "--match: %v", err)
			}
			if t.limits.Tests < 1 || t.limits.Discards < 1 || t.timeout < 0 {
				return usageError(cmd, "--tests, --discards and --timeout must be positive")
			}
			return t.files(cmd.Context(), files, selected)
		},
	}
	cmd.Flags().IntVar(&t.limits.Tests, "tests", 100, "a property passes after `N` tests")
	cmd.Flags().IntVar(&t.limits.Discards, "discards", 10_000, "stop after `N` discarded tests; a property fails if none has held")
	cmd.Flags().StringVar(&t.match, "match", "", "run only the properties whose name matches `REGEXP`")
	cmd.Flags().DurationVar(&t.timeout, "timeout", 0, "a property fails after this `TIME`, such as 10s")
	t.passes.add(cmd, pipeline.Off)
	t.load.add(cmd)
	return cmd
}

// files goes on after a rejected file, so that one run shows all that is wrong.
func (t *tester) files(ctx context.Context, files []string, selected *regexp.Regexp) error {
	status := 0
	for _, file := range files {
		status = max(status, report(t.file(ctx, file, selected)))
	}
	if t.passed+t.failed > 0 {
		fmt.Printf("%d passed, %d failed\n", t.passed, t.failed)
	}
	if t.failed > 0 {
		status = max(status, statusFailure)
	}
	return exitStatus(status)
}

func (t *tester) file(ctx context.Context, file string, selected *regexp.Regexp) error {
	unit, err := t.load.load(file)
	if err != nil {
		return err
	}
	properties := slices.DeleteFunc(proptest.Properties(unit.Main()),
		func(f *flat.Func) bool { return !selected.MatchString(f.Name.Name) })
	if len(properties) == 0 {
		fmt.Printf("%s: no properties\n", file)
		return nil
	}
	if unit, err = unit.Import(proptest.Library); err != nil {
		return err
	}
	program := flat.Join(unit.Modules...)
	for _, property := range properties {
		fmt.Printf("%s: %s: ", property.Place(), property.Name.Name)
		passed, err := t.property(ctx, file, unit.Modules, program, property)
		if err != nil {
			fmt.Println("FAILED")
			return err
		}
		if passed {
			t.passed++
		} else {
			t.failed++
		}
	}
	return nil
}

// property runs one property on a machine of its own, and completes its line.
func (t *tester) property(ctx context.Context, file string, modules []*flat.Module, program *flat.Program, property *flat.Func) (bool, error) {
	m, entry, err := proptest.Goal(program, property, t.limits)
	if err != nil {
		fmt.Printf("FAILED\n  %v\n", err)
		return false, nil
	}
	options := t.passes.options(&progress{})
	options.Roots = []flat.QName{entry}
	result, err := pipeline.Link(append(slices.Clip(modules), m), options)
	if err != nil {
		return false, err
	}
	if t.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, t.timeout)
		defer cancel()
	}
	goal := pipeline.Goal{Result: result, Entry: entry, IO: true}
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
