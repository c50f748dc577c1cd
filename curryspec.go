// Package curryspec loads Curry programs, specializes them, and runs them or
// writes them out. It does for a Go program what the command of the same name
// does in a shell.
//
// [Load] gives a [Program]. [Program.Specialize] turns one of its goals into a
// [Residual], which can be run or built. [Program.Emit] writes the specialized
// module as text. Programs and residuals are immutable, and safe for concurrent use.
//
// To call Curry functions from Go at native speed, generate code with
// "curryspec gen"; that code does not import this package.
//
// This is the module's only API. The other packages may change at any time.
package curryspec

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
)

// A Config says where modules are found, and what is defined for them.
type Config struct {
	// ImportDirs are searched for modules, after the file's own folder.
	ImportDirs []string
	// Defines are the names that conditional compilation knows.
	Defines map[string]int
	// Texts are constants of type String that goals may use. The specializer knows them.
	Texts map[string]string
	// Sources gives, by path, texts that stand in for files.
	Sources map[string]string
}

// A Program is a compiled module with all that it imports.
type Program struct{ unit *compile.Unit }

// Load compiles a .curry, .lcurry or .fcy file. For a rejected program, the
// error is an [*Error].
func Load(path string, c Config) (*Program, error) {
	unit, err := pipeline.Load(path, compile.Config{ImportDirs: c.ImportDirs, Defines: c.Defines, Texts: c.Texts, Sources: c.Sources})
	if err != nil {
		return nil, exported(err)
	}
	return &Program{unit}, nil
}

// A Residual is a goal with the specialized code that it reaches.
type Residual struct {
	// Warnings tell of marks that a budget left unspecialized.
	Warnings []Diagnostic

	goal *pipeline.Goal
	name string
}

// Specialize compiles an expression in the scope of the program's module, and
// specializes what it reaches. The empty goal means main. A goal may end with
// "where x, y free".
func (p *Program) Specialize(goal string, o Options) (*Residual, error) {
	options, err := o.internal()
	if err != nil {
		return nil, err
	}
	prepared, err := pipeline.Prepare(p.unit, goal, options)
	if err != nil {
		return nil, exported(err)
	}
	return &Residual{Warnings: diagnostics(&prepared.Warnings), goal: prepared, name: p.unit.Main().Name}, nil
}

// Emit specializes the program's module and writes it, with its exports
// unchanged. The format [Go] is a command that runs main. Emit returns the
// specializer's warnings.
func (p *Program) Emit(w io.Writer, format Format, o Options) ([]Diagnostic, error) {
	options, err := o.internal()
	if err != nil {
		return nil, err
	}
	target, err := lookup[pipeline.Format]("format", format, pipeline.FormatNames)
	if err != nil {
		return nil, err
	}
	text, err := pipeline.Emit(p.unit, "", target, options)
	if err != nil {
		return nil, exported(err)
	}
	_, err = w.Write(text.Bytes)
	return diagnostics(&text.Warnings), err
}

// A Process is what a run sees of the world. A nil stream is empty, or discards.
type Process struct {
	Args           []string
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// An ExitError is a run that did not succeed. The run has written the reason to its Stderr.
type ExitError struct {
	// Status is 1 for a run-time error or a suspension, 3 if the goal has no
	// value, or what the program gave to exitWith.
	Status int
}

func (e *ExitError) Error() string { return fmt.Sprint("exit status ", e.Status) }

// Run interprets the goal. An IO action is executed; any other goal has its
// values written to Stdout, one a line. The error is an [*ExitError], or the
// context's if that ended the run.
func (r *Residual) Run(ctx context.Context, s Settings, p Process) error {
	settings, err := s.internal()
	if err != nil {
		return err
	}
	process := pipeline.Process{Name: r.name, Args: p.Args, Stdin: p.Stdin, Stdout: p.Stdout, Stderr: p.Stderr}
	if p.Stdin == nil {
		process.Stdin = strings.NewReader("")
	}
	if p.Stdout == nil {
		process.Stdout = io.Discard
	}
	if p.Stderr == nil {
		process.Stderr = io.Discard
	}
	outcome, err := r.goal.Interpret(ctx, settings, process)
	if err == nil && outcome.Status != 0 {
		return &ExitError{outcome.Status}
	}
	return err
}

// Build writes a native executable that behaves like [Residual.Run]. It needs the go command.
func (r *Residual) Build(ctx context.Context, s Settings, path string) error {
	settings, err := s.internal()
	if err != nil {
		return err
	}
	return r.goal.Build(ctx, settings, path)
}
