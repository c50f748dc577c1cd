// Curryspec runs, specializes and compiles Curry programs. See docs/commands.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/source"
)

// version is set by the linker in a release.
var version string

// The exit statuses. A program's own run adds 3 for no value, and what it gives to exitWith.
const (
	statusFailure     = 1 // a run-time error, a failed test, or a fault of the surroundings
	statusUsage       = 2 // wrong usage, or a rejected program
	statusInterrupted = 130
)

// exitStatus ends a command that has said all there is to say.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

// A failure is an error that is no mistake in the command line or the program.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// failed marks a non-nil error as a [failure].
func failed(err error) error {
	if err == nil {
		return nil
	}
	return failure{err}
}

// maxStack leaves room for passes to recurse on the deepest terms that the front end accepts.
const maxStack = 1<<31 - 1

func main() {
	debug.SetMaxStack(maxStack)
	ctx, cancel := context.WithCancel(context.Background())
	exitOnSignal(cancel)
	err := pipeline.Guard("the command", func() error { return rootCommand().ExecuteContext(ctx) })
	if ctx.Err() != nil {
		exitInterrupted()
	}
	os.Exit(report(err))
}

func rootCommand() *cobra.Command {
	if stem(os.Args[0]) == hookName {
		return hookCommand()
	}
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "curryspec",
		Short: "Run, specialize and compile Curry programs",
		Long: `Run, specialize and compile Curry programs.

FILE is a .curry, .lcurry or .fcy file. The exit status is 0 for success, 1 for
a run-time error or a computation that is suspended for ever, 2 for wrong usage
or a rejected program, and 3 if the goal has no value.`,
		Version:       versionText(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w (see '%s --help')", err, cmd.CommandPath())
	})
	root.AddCommand(
		runCommand(),
		buildCommand(),
		specCommand(),
		genCommand(),
		compareCommand(),
		explainCommand(),
		checkCommand(),
		testCommand(),
		traceCommand(),
		pevalCommand(),
		replCommand(),
		lspCommand(),
	)
	return root
}

func versionText() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "devel"
}

// report writes an error to standard error, and returns the exit status for it.
func report(err error) int {
	var (
		status      exitStatus
		diagnostics *source.Diagnostics
		internal    *pipeline.InternalError
	)
	switch {
	case err == nil:
		return 0
	case errors.As(err, &status):
		return int(status)
	case errors.As(err, &diagnostics):
		printDiagnostics(diagnostics)
		return statusUsage
	}
	fmt.Fprintln(os.Stderr, "curryspec:", strings.TrimSpace(err.Error()))
	if errors.As(err, &internal) {
		if debugging() {
			fmt.Fprintf(os.Stderr, "%s", internal.Stack)
		} else {
			fmt.Fprintln(os.Stderr, "With CURRYSPEC_DEBUG=1 in the environment, this message has more details.")
		}
		return statusFailure
	}
	if errors.As(err, new(failure)) {
		return statusFailure
	}
	return statusUsage
}

// debugging asks for a check after every pass, and for the stack of an internal error.
func debugging() bool { return os.Getenv("CURRYSPEC_DEBUG") != "" }

func isInternal(err error) bool { return errors.As(err, new(*pipeline.InternalError)) }
