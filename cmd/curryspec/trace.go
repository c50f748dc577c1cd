package main

import (
	"bufio"
	"cmp"
	"os"

	"github.com/spf13/cobra"

	"github.com/curryspec/curryspec/internal/command/trace"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
)

// sharedBuffer is large enough that the machine reads through the commands' buffer, not one of its own.
const sharedBuffer = 1 << 16

func traceCommand() *cobra.Command {
	var (
		goal   goalFlags
		passes passFlags
		load   loadFlags
		input  string
	)
	cmd := &cobra.Command{
		Use:   "trace FILE [flags] [-- ARGS]",
		Short: "Step through an evaluation",
		Long: `Step through an evaluation, with the current expression marked in the source.

Commands come from standard input. If that has none, every step is printed.

` + trace.Help(),
		Example: `  curryspec trace Power.curry -e 'power 2 3'
  curryspec trace Power.curry -e 'power 2 3' </dev/null
  printf 'break square\ncontinue\nprint x\n' | curryspec trace Power.curry`,
		Args:              fileAndArguments,
		ValidArgsFunction: completeSources,
		RunE: func(cmd *cobra.Command, args []string) error {
			unit, err := load.load(args[0])
			if err != nil {
				return err
			}
			prepared, err := passes.prepare(unit, goal.expr)
			if err != nil {
				return err
			}
			commands := bufio.NewReaderSize(os.Stdin, sharedBuffer)
			process := thisProcess(args[0], args[1:])
			if process.Stdin = commands; input != "" {
				file, err := os.Open(input)
				if err != nil {
					return err
				}
				defer func() { _ = file.Close() }() // it was only read
				process.Stdin = file
			}
			var tracer *trace.Tracer
			err = pipeline.Guard("the tracer", func() error {
				tracer = trace.New(prepared.Program, prepared.Entry, trace.Options{
					Commands: commands, Out: os.Stdout, Prompt: isTerminal(os.Stdin), Colour: inColour(os.Stdout), Main: args[0],
				})
				return nil
			})
			if err != nil {
				return err
			}
			prepared.Program, goal.Probe, process.Stdout = tracer.Program, tracer.Probe, tracer
			outcome, err := prepared.Interpret(cmd.Context(), goal.Settings, process)
			if err := cmp.Or(err, tracer.Err()); err != nil {
				return failed(err)
			}
			return exitStatus(outcome.Status)
		},
	}
	goal.add(cmd)
	cmd.Flags().StringVar(&input, "input", "", "the program reads `FILE`, not the lines among the commands")
	passes.add(cmd, pipeline.Off)
	load.add(cmd)
	return cmd
}
