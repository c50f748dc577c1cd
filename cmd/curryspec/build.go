package main

import (
	"cmp"
	"context"
	"math"

	"github.com/spf13/cobra"

	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/internal/host/gobuild"
	"github.com/curryspec/curryspec/source"
)

func buildCommand() *cobra.Command {
	var (
		goal   goalFlags
		passes passFlags
		load   loadFlags
		output string
	)
	cmd := &cobra.Command{
		Use:   "build FILE",
		Short: "Compile a program to a native executable",
		Long: `Compile a program to a native executable. This needs the go command, and no network.

The executable behaves like 'curryspec run' with the same flags, and all its
arguments are the program's. GOOS and GOARCH choose another system to build for.`,
		Example:           `  curryspec build Queens.curry && ./Queens 8`,
		Args:              oneFile,
		ValidArgsFunction: completeSources,
		RunE: func(cmd *cobra.Command, args []string) error {
			// A fault in the program is reported before one of the toolchain.
			toolchain, noToolchain := gobuild.Find(cmd.Context())
			if output == "" {
				if output = stem(args[0]); noToolchain == nil {
					output = toolchain.ExecutableName(output)
				}
			}
			unit, err := load.load(args[0], output)
			if err != nil {
				return err
			}
			prepared, err := passes.prepare(unit, goal.expr)
			if err != nil {
				return err
			}
			if noToolchain != nil {
				return failed(noToolchain)
			}
			var warnings source.Diagnostics
			defer printDiagnostics(&warnings)
			goal.Warn, goal.MaxCode = warnings.Merge, cmp.Or(goal.MaxCode, math.MaxInt)
			return failed(build(cmd.Context(), toolchain, prepared, goal.Settings, output))
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write the executable to `OUT` (default: FILE's name without its extension)")
	goal.MaxCode = pipeline.DefaultMaxCode
	cmd.Flags().Var((*countFlag)(&goal.MaxCode), "max-code", "compile at most N instructions, and interpret the rest; 0 is all")
	goal.add(cmd)
	passes.add(cmd, pipeline.Auto)
	load.add(cmd)
	return cmd
}

func build(ctx context.Context, toolchain *gobuild.Toolchain, goal *pipeline.Goal, settings pipeline.Settings, path string) error {
	return withCleanup(func() error {
		return withProgress(func(p *progress) error {
			p.setf("go build")
			return goal.BuildWith(ctx, toolchain, settings, path)
		})
	})
}
