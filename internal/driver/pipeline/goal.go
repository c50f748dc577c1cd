package pipeline

import (
	"runtime"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/link"
	"github.com/curryspec/curryspec/internal/driver/compile"
)

const frontEnd = "the front end"

// Load compiles the file at path with all that it imports.
func Load(path string, config compile.Config) (*compile.Unit, error) {
	return guarded(frontEnd, func() (*compile.Unit, error) { return compile.Load(path, config) })
}

// A Goal is a whole program with one entry, after the passes.
type Goal struct {
	Result
	Entry flat.QName
	// IO tells an action from an expression whose values are lines to print.
	IO bool
}

// Prepare compiles an expression in the scope of a unit, links what it reaches
// and runs the passes. The empty expression means main.
func Prepare(unit *compile.Unit, expr string, o Options) (*Goal, error) {
	goal, err := guarded(frontEnd, func() (*compile.Goal, error) { return unit.Goal(expr) })
	if err != nil {
		return nil, err
	}
	o.Roots, o.Open = []flat.QName{goal.Entry}, false
	result, err := Link(goal.Modules, o)
	if err != nil {
		return nil, err
	}
	return &Goal{result, goal.Entry, goal.IO}, nil
}

// Link joins what the roots reach in the modules, and runs the passes on that.
func Link(modules []*flat.Module, o Options) (Result, error) {
	linked, err := guarded("link", func() (*flat.Program, error) { return link.Program(modules, o.Roots), nil })
	if err != nil {
		return Result{}, err
	}
	if o.Open { // a module may be meant for a system that has its externals
		return Run(linked, o)
	}
	linked, missing := CheckExternals(linked, nil)
	result, err := Run(linked, o)
	result.Warnings.Merge(&missing)
	return result, err
}

// ExecutableName adds the extension that the system wants of a program.
func ExecutableName(name string) string {
	if runtime.GOOS == "windows" {
		return name + ".exe"
	}
	return name
}
