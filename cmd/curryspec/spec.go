package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/internal/host/outfile"
)

type specFlags struct {
	expr   string
	passes passFlags
	load   loadFlags
	format pipeline.Format
	output string
}

func specCommand() *cobra.Command {
	var f specFlags
	cmd := &cobra.Command{
		Use:   "spec FILE",
		Short: "Write the residual program",
		Long: `Write the residual program.

flat, curry and fcy are the file's module, with its exports unchanged. go is the
whole program for a goal, as 'curryspec build' compiles it. With -e, flat is the
residual program of that expression alone.`,
		Example: `  curryspec spec Power.curry
  curryspec spec Power.curry -e 'power 4'
  curryspec spec Power.curry --emit fcy -o Power.fcy`,
		Args:              oneFile,
		ValidArgsFunction: completeSources,
		RunE: func(cmd *cobra.Command, args []string) error {
			if v := f.passes.FCYVersion; v != 4 && v != fcy.Newest {
				return usageError(cmd, "--fcy-version %d: want 4 or 5", v)
			} else if cmd.Flags().Changed("fcy-version") && f.format != pipeline.FCY {
				return usageError(cmd, "--fcy-version goes with --emit fcy")
			}
			unit, err := f.load.load(args[0], f.output)
			if err != nil {
				return err
			}
			var text pipeline.Text
			err = withProgress(func(p *progress) error {
				text, err = pipeline.Emit(unit, f.expr, f.format, f.passes.options(p))
				return err
			})
			if err != nil {
				return err
			}
			printDiagnostics(&text.Warnings)
			return writeOutput(f.output, text.Bytes)
		},
	}
	addChoice(cmd, "emit", &f.format, pipeline.FormatNames, "the language to write")
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "write to `OUT`, not to standard output")
	cmd.Flags().StringVarP(&f.expr, "eval", "e", "", "specialize `EXPR`, not the module")
	cmd.Flags().IntVar((*int)(&f.passes.FCYVersion), "fcy-version", int(fcy.Newest), "write version `N` of the .fcy format: 4 or 5")
	f.passes.add(cmd, pipeline.Marked)
	f.load.add(cmd)
	return cmd
}

// writeOutput writes to a file, or to standard output if the path is "" or "-".
func writeOutput(path string, data []byte) error {
	if path != "" && path != "-" {
		return failed(outfile.Write(path, data))
	}
	_, err := os.Stdout.Write(data)
	return failed(err)
}
