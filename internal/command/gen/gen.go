// Package gen does the work of "curryspec gen". A compiled module and the
// expressions to export go in, and the files of a Go package that must change
// come out. It writes nothing itself.
//
//	package.go   reads the folder, and finds the package's name (with target.go)
//	program.go   binds the program to the package, and specializes it (with root.go, input.go)
//	file.go      the layout of a generated file, and what several share
//	names.go     imports, and names that the package hides or has taken
//	check.go     type-checks the package, with and without the output (with importer.go)
//	machine.go   the copies of the machine
//
// It is a part of curryspec's implementation, not an API for other programs.
package gen

import (
	"errors"
	"fmt"
	"go/token"
	"path/filepath"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/emit/goapi"
	"github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/internal/host/outfile"
	"github.com/curryspec/curryspec/source"
)

// An Export is a --func or a --seq.
type Export struct {
	Name string
	// Expr is "" for the Curry function of that name, with a small first letter.
	Expr                        string
	Seq, Context, Bytes, Append bool
}

// A Request is one gen command.
type Request struct {
	Unit    *compile.Unit
	Exports []Export
	Passes  pipeline.Options
	// Output is the path of the Go file.
	Output string
	// Package is the name of the Go package, or "" to find it from the folder.
	Package string
	// Caller is the package of the current folder as go generate names it, or "".
	Caller string

	goapi.Options
}

// DefaultOutput returns the name of the Go file for a Curry file.
func DefaultOutput(file string) string {
	base := filepath.Base(file)
	stem := strings.TrimLeftFunc(strings.TrimSuffix(base, filepath.Ext(base)), unfitToStart)
	return strings.TrimPrefix(strings.ToLower(stem)+"_curry.go", "_")
}

// A Result has the files that are out of date, with their new contents.
type Result struct {
	Changes []outfile.File
	// Vacated has the folders that the changes may leave empty, inner ones first.
	Vacated  []string
	Warnings source.Diagnostics
	// Explanation is what --explain prints.
	Explanation string
}

// Generate computes the files for a request.
func Generate(r Request) (result Result, err error) {
	if err := checkExports(r.Exports); err != nil {
		return result, err
	}
	err = pipeline.Guard("gen", func() error { return result.generate(r) })
	return result, err
}

func (result *Result) generate(r Request) error {
	unit, roots, err := defineAll(r.Unit, r.Exports)
	if err != nil {
		return err
	}
	pkg, err := readPackage(r)
	if err != nil {
		return err
	}
	in, err := specialize(unit, roots, pkg, r.Passes, &result.Warnings)
	if err != nil {
		return err
	}
	attempt := func(o goapi.Options) (*generated, error) {
		out, err := goapi.Generate(in, o)
		if err != nil {
			return nil, err
		}
		result.Explanation = out.Explanation
		return pkg.render(in, out.Output, r.Unit.Main().Name, o.Standalone, &result.Warnings)
	}
	r.Dump, r.Check = r.Passes.DumpCode, r.Passes.Check
	file, err := attempt(r.Options)
	// The machine's code needs less of the package and of Go than plain code does.
	if unfit := new(unfitError); errors.As(err, &unfit) && !r.Standalone && !r.Machine && !r.Passes.Check {
		r.Machine = true
		if file, err = attempt(r.Options); err == nil {
			d := result.Warnings.Warnf(unfit.Span, "%s runs on the machine alone, as its plain Go would not build: %s", pkg.output, unfit.cause)
			d.Hints = unfit.hints
		}
	}
	if unfit := new(unfitError); errors.As(err, &unfit) {
		var diags source.Diagnostics
		diags.Errorf(unfit.Span, "%s would not build: %s", pkg.output, unfit.cause).Hints = unfit.hints
		return &diags
	}
	if err != nil {
		return err
	}
	return pkg.changes(file, result)
}

func checkExports(exports []Export) error {
	for i, e := range exports {
		switch {
		case !token.IsIdentifier(e.Name) || gosyntax.Reserved(e.Name):
			return fmt.Errorf("%q cannot be the name of a Go function", e.Name)
		case slices.ContainsFunc(exports[:i], func(other Export) bool { return other.Name == e.Name }):
			return fmt.Errorf("the Go function %s is asked for twice", e.Name)
		case e.Append && e.Seq:
			return fmt.Errorf("--append %s: a --seq has many results, so it cannot append one", e.Name)
		}
	}
	return nil
}
