package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/internal/host/outfile"
)

func runCommand() *cobra.Command {
	var (
		goal   goalFlags
		passes passFlags
		load   loadFlags
		stats  string
	)
	cmd := &cobra.Command{
		Use:   "run FILE [flags] [-- ARGS]",
		Short: "Interpret a program",
		Long: `Interpret a program. This needs no Go toolchain.

If the goal is an IO action, it is executed. Otherwise each of its values is
printed on a line of its own.`,
		Example: `  curryspec run Queens.curry -- 8
  curryspec run Lists.curry -e 'xs ++ ys =:= [1,2] where xs, ys free'`,
		Args:              fileAndArguments,
		ValidArgsFunction: completeSources,
		RunE: func(cmd *cobra.Command, args []string) error {
			unit, err := load.load(args[0], stats)
			if err != nil {
				return err
			}
			prepared, err := passes.prepare(unit, goal.expr)
			if err != nil {
				return err
			}
			process := thisProcess(args[0], args[1:])
			process.Stdin = interruptible{cmd.Context(), os.Stdin}
			endsByItself.Store(true)
			outcome, err := prepared.Interpret(cmd.Context(), goal.Settings, process)
			if err != nil {
				return failed(err)
			}
			if stats != "" {
				if err := writeCosts(stats, outcome.Costs); err != nil {
					return failed(err)
				}
			}
			return exitStatus(outcome.Status)
		},
	}
	goal.add(cmd)
	cmd.Flags().StringVar(&stats, "stats", "", "write the cost counters to `OUT.json`")
	passes.add(cmd, pipeline.Off)
	load.add(cmd)
	return cmd
}

// thisProcess gives a program the standard streams.
func thisProcess(file string, args []string) pipeline.Process {
	return pipeline.Process{Name: stem(file), Args: args, Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr}
}

// stem returns a file's name without its folder and extension.
func stem(file string) string { return strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)) }

func writeCosts(path string, costs pipeline.Costs) error {
	data, err := json.Marshal(costs)
	if err != nil {
		return err
	}
	return outfile.Write(path, append(data, '\n'))
}
