package main

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/curryspec/curryspec/internal/command/lsp"
)

func lspCommand() *cobra.Command {
	var load loadFlags
	cmd := &cobra.Command{
		Use:   "lsp",
		Short: "Serve an editor by the Language Server Protocol",
		Long: `Serve an editor by the Language Server Protocol, on standard input and output:
errors and warnings as you type, the type of a name on hover, and its definition.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			config, err := load.config()
			if err != nil {
				return err
			}
			stream := struct {
				io.ReadCloser
				io.Writer
			}{os.Stdin, os.Stdout}
			if err := lsp.Serve(cmd.Context(), stream, config, versionText()); err != nil {
				fmt.Fprintln(os.Stderr, "curryspec:", err)
				return exitStatus(1) // as the protocol asks
			}
			return nil
		},
	}
	load.add(cmd)
	cmd.Flags().Bool("stdio", true, "use standard input and output; some editors always pass this")
	cmd.Flags().Int("clientProcessId", 0, "the `PID` of the editor, which some pass; the server ends when its input does")
	return cmd
}
