package main

import (
	"github.com/spf13/cobra"

	"github.com/curryspec/curryspec/internal/command/explain"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
)

func explainCommand() *cobra.Command {
	var (
		expr, html string
		full       bool
		passes     passFlags
		load       loadFlags
	)
	cmd := &cobra.Command{
		Use:   "explain FILE",
		Short: "Say what the specializer did, and why",
		Long: `Say what the specializer did, and why.

For each mark: what was unfolded and folded, where the embedding test fired, what
generalization gave up, which budget ran out, and what is left for run time.
The program is the one that 'curryspec spec' writes with the same flags.`,
		Example: `  curryspec explain Power.curry
  curryspec explain Power.curry -e 'power 5'
  curryspec explain Power.curry --html Power.html`,
		Args:              oneFile,
		ValidArgsFunction: completeSources,
		RunE: func(cmd *cobra.Command, args []string) error {
			unit, err := load.load(args[0], html)
			if err != nil {
				return err
			}
			var output []byte
			err = withProgress(func(p *progress) error {
				e, err := explain.New(args[0], unit, expr, passes.options(p))
				if err != nil {
					return err
				}
				return pipeline.Guard("explain", func() error {
					if html == "" {
						output = []byte(e.Text(full))
					} else {
						output, err = e.HTML()
					}
					return err
				})
			})
			if err != nil {
				return err
			}
			return writeOutput(html, output)
		},
	}
	cmd.Flags().StringVarP(&expr, "eval", "e", "", "specialize `EXPR`, not the module")
	cmd.Flags().BoolVar(&full, "full", false, "shorten no list and no term, and show the process tree")
	cmd.Flags().StringVar(&html, "html", "", "write a page to `OUT.html` that links source, residual program and process tree")
	passes.add(cmd, pipeline.Marked)
	load.add(cmd)
	return cmd
}
