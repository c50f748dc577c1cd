package main

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/curryspec/curryspec/internal/command/compare"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/internal/host/gobuild"
)

type compareFlags struct {
	goal                            goalFlags
	passes                          passFlags
	load                            loadFlags
	runs                            countFlag
	asJSON, interpreted, noCounters bool
}

func compareCommand() *cobra.Command {
	f := compareFlags{runs: 5}
	cmd := &cobra.Command{
		Use:   "compare FILE [flags] [-- ARGS]",
		Short: "Measure the residual program against the original",
		Long: `Measure the residual program against the original: time, memory, costs and size.

The original is the program after the ordinary optimizer (--pe simple). Both are
built and run in turns, and it is an error if their output or status differs.
Without Go, they are timed on the interpreter.

Standard input is replayed for each run. A program's other effects, such as
writing a file, are repeated in each run.`,
		Example:           `  curryspec compare Kmp.curry -- 1000000`,
		Args:              fileAndArguments,
		ValidArgsFunction: completeSources,
		RunE: func(cmd *cobra.Command, args []string) error {
			if f.runs == 0 {
				return usageError(cmd, "--runs must be at least 1")
			}
			experiment, err := f.experiment(cmd.Context(), args[0], args[1:])
			if err != nil {
				return err
			}
			report, err := carryOut(cmd.Context(), experiment)
			switch {
			case err != nil:
				return failed(err)
			case f.asJSON:
				return writeJSON(report)
			default:
				return writeOutput("", []byte(report.String()))
			}
		},
	}
	f.goal.add(cmd)
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "write the report as a JSON object")
	cmd.Flags().Var(&f.runs, "runs", "time each program N times")
	cmd.Flags().BoolVar(&f.interpreted, "interpret", false, "time the interpreter, even if Go is there")
	cmd.Flags().BoolVar(&f.noCounters, "no-counters", false, "leave out the cost counters, which take a run on the interpreter")
	f.passes.add(cmd, pipeline.Auto)
	f.load.add(cmd)
	return cmd
}

func (f *compareFlags) experiment(ctx context.Context, file string, args []string) (e compare.Experiment, err error) {
	unit, err := f.load.load(file)
	if err != nil {
		return e, err
	}
	e = compare.Experiment{
		Settings: f.goal.Settings, Name: stem(file), Args: args, Stdin: interruptible{ctx, os.Stdin}, Runs: int(f.runs),
		Native: !f.interpreted, Counters: !f.noCounters, AnyOrder: f.passes.Reorder || f.goal.Search != pipeline.DepthFirst,
	}
	if e.AnyOrder && f.goal.Values > 0 {
		return e, fmt.Errorf("with --reorder or another search than dfs, the first %d values of two correct programs may differ; leave out -n", f.goal.Values)
	}
	if isTerminal(os.Stdin) && f.noCounters {
		e.Stdin = strings.NewReader("")
	}
	if e.Native && !gobuild.Available() {
		fmt.Fprintln(os.Stderr, "curryspec: Go is not installed, so the comparison runs on the interpreter")
		e.Native = false
	}
	baseline := passFlags{Options: pipeline.Options{Mode: pipeline.Simple}}
	if e.Original, err = baseline.prepare(unit, f.goal.expr); err != nil {
		return e, err
	}
	e.Residual, err = f.passes.prepare(unit, f.goal.expr)
	return e, err
}

func carryOut(ctx context.Context, e compare.Experiment) (report *compare.Report, err error) {
	err = withCleanup(func() error {
		return withProgress(func(p *progress) error {
			e.Progress = p.setf
			report, err = e.Run(ctx)
			return err
		})
	})
	return report, err
}
