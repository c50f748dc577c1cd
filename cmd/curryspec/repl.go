package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/curryspec/curryspec/internal/command/repl"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
)

func replCommand() *cobra.Command {
	var (
		goal   goalFlags
		passes passFlags
		load   loadFlags
	)
	settings := pflag.NewFlagSet("settings", pflag.ContinueOnError)
	cmd := &cobra.Command{
		Use:   "repl [FILE|MODULE]",
		Short: "Evaluate expressions interactively",
		Long: `Evaluate expressions interactively. :help lists the commands.

From a pipe, it reads the same entries and shows no prompts.`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeSources,
		RunE: func(cmd *cobra.Command, args []string) error {
			config, err := load.config()
			if err != nil {
				return err
			}
			passes.Options = passes.options(&progress{})
			session := &repl.Session{
				Config: config,
				Flags:  settings, Options: &passes.Options, Settings: &goal.Settings,
				Report: func(err error) { report(err) },
				Stdout: os.Stdout, Stderr: os.Stderr,
			}
			input := repl.Pipe(os.Stdin)
			if isTerminal(os.Stdin) && isTerminal(os.Stdout) {
				terminal := repl.OpenTerminal(session)
				defer terminal.Close()
				input = terminal
				interrupt := session.Interrupt
				onCtrlC.Store(&interrupt)
				fmt.Printf("curryspec %s. Type :help for the commands.\n", versionText())
			}
			return failed(session.Run(cmd.Context(), input, append(args, "")[0]))
		},
	}
	goal.addSettings(cmd)
	passes.add(cmd, pipeline.Off)
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if f.Name != "dump" {
			settings.AddFlag(f)
		}
	})
	load.add(cmd)
	return cmd
}
