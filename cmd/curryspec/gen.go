package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/curryspec/curryspec/internal/command/gen"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/internal/host/outfile"
)

type genFlags struct {
	request gen.Request
	// contexts, bytes and appends name functions.
	contexts, bytes, appends []string

	check  bool
	passes passFlags
	load   loadFlags
}

// exportFlag is --func or --seq. Both add to one list, which keeps their order.
type exportFlag struct {
	exports *[]gen.Export
	seq     bool
}

func (exportFlag) String() string { return "" }
func (exportFlag) Type() string   { return "Name[=EXPR]" }

func (f exportFlag) Set(text string) error {
	name, expr, hasExpr := strings.Cut(text, "=")
	if hasExpr && strings.TrimSpace(expr) == "" {
		return errors.New("want an expression after =")
	}
	*f.exports = append(*f.exports, gen.Export{Name: strings.TrimSpace(name), Expr: expr, Seq: f.seq})
	return nil
}

func genCommand() *cobra.Command {
	var f genFlags
	cmd := &cobra.Command{
		Use:   "gen FILE",
		Short: "Write typed Go functions, for go generate",
		Long: `Write typed Go functions, for go generate.

Each EXPR is specialized, and becomes a Go function whose signature follows from
its Curry type. A Name alone means the Curry function of that name with a small
first letter. The machine that the code needs is written to internal/curryrt,
beside the output, unless it is --standalone.`,
		Example: `  //go:generate curryspec gen Rules.curry --text src=pricing.rules --func "Price=price (parse src)"
  //go:generate curryspec gen Planner.curry --seq Plans --context Plans`,
		Args:              oneFile,
		ValidArgsFunction: completeSources,
		RunE:              func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.Var(exportFlag{&f.request.Exports, false}, "func", "write a function that returns the first value")
	flags.Var(exportFlag{&f.request.Exports, true}, "seq", "write a function that yields all values, lazily")
	flags.StringArrayVar(&f.contexts, "context", nil, "give the function `Name` a context.Context that stops it")
	flags.StringArrayVar(&f.bytes, "bytes", nil, "pass the String and [Int] arguments of `Name` as []byte")
	flags.StringArrayVar(&f.appends, "append", nil, "append the String result of `Name` to a []byte")
	flags.BoolVar(&f.request.Standalone, "standalone", false, "write one file of plain Go, without the machine")
	flags.BoolVar(&f.request.Explain, "explain", false, "say how each function runs, and what in it is slow")
	flags.StringVarP(&f.request.Output, "output", "o", "", "write to `OUT.go` (default: rules_curry.go for Rules.curry)")
	flags.StringVar(&f.request.Package, "package", "", "write package `P` (default: $GOPACKAGE, or that of the folder)")
	flags.BoolVar(&f.check, "check", false, "write nothing, and fail if the output is out of date")
	f.passes.add(cmd, pipeline.Auto)
	f.load.add(cmd)
	return cmd
}

func (f *genFlags) run(cmd *cobra.Command, file string) (err error) {
	r := f.request
	if len(r.Exports) == 0 {
		return usageError(cmd, "gen needs a --func or a --seq")
	}
	for _, flag := range []struct {
		name      string
		functions []string
		set       func(*gen.Export)
	}{
		{"context", f.contexts, func(e *gen.Export) { e.Context = true }},
		{"bytes", f.bytes, func(e *gen.Export) { e.Bytes = true }},
		{"append", f.appends, func(e *gen.Export) { e.Append = true }},
	} {
		for _, name := range flag.functions {
			i := slices.IndexFunc(r.Exports, func(e gen.Export) bool { return e.Name == name })
			if i < 0 {
				return usageError(cmd, "--%s %s: no --func or --seq has that name", flag.name, name)
			}
			flag.set(&r.Exports[i])
		}
	}
	if r.Caller = os.Getenv("GOPACKAGE"); r.Output == "" {
		r.Output = gen.DefaultOutput(file)
	}
	r.Machine = os.Getenv("CURRYSPEC_MACHINE") != ""
	if r.Unit, err = f.load.load(file, r.Output); err != nil {
		return err
	}
	var result gen.Result
	err = withProgress(func(p *progress) error {
		r.Passes = f.passes.options(p)
		result, err = gen.Generate(r)
		return err
	})
	if err != nil {
		return err
	}
	printDiagnostics(&result.Warnings)
	if _, err := io.WriteString(os.Stdout, result.Explanation); err != nil {
		return failed(err)
	}
	switch n := len(result.Changes); {
	case n == 0:
		return nil
	case !f.check:
		err := outfile.WriteAll(result.Changes)
		for _, folder := range result.Vacated {
			_ = os.Remove(folder) // it stays if it holds anything
		}
		return failed(err)
	case n == 1:
		return failed(fmt.Errorf("%s is out of date; run go generate", result.Changes[0].Path))
	default:
		return failed(fmt.Errorf("%s and %d more are out of date; run go generate", result.Changes[0].Path, n-1))
	}
}
