// Package gen does the work of "curryspec gen". A compiled module and the
// expressions to export go in, and the files of a Go package that must change
// come out. It writes nothing itself.
//
// It is a part of curryspec's implementation, not an API for other programs.
package gen

import (
	"fmt"
	"go/token"
	"path/filepath"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/emit/goapi"
	"github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/link"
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

	Standalone, Explain bool
}

func (r Request) options() goapi.Options {
	o := goapi.Options{Standalone: r.Standalone, Explain: r.Explain, Bytes: map[string]bool{}, Append: map[string]bool{}}
	for _, e := range r.Exports {
		if e.Bytes {
			o.Bytes[e.Name] = true
		}
		if e.Append {
			o.Append[e.Name] = true
		}
	}
	return o
}

// DefaultOutput returns the name of the Go file for a Curry file.
func DefaultOutput(file string) string {
	base := filepath.Base(file)
	return strings.ToLower(strings.TrimSuffix(base, filepath.Ext(base))) + "_curry.go"
}

// A Result has the files that are out of date, with their new contents.
type Result struct {
	Changes  []outfile.File
	Warnings source.Diagnostics
	// Explanation is what --explain prints.
	Explanation string
}

// Generate computes the files for a request.
func Generate(r Request) (result Result, err error) {
	if err := checkExports(r.Exports); err != nil {
		return result, err
	}
	err = pipeline.Guard("gen", func() error {
		in, warnings, err := specialize(r)
		if result.Warnings = warnings; err != nil {
			return err
		}
		pkg, err := readPackage(r)
		if err != nil {
			return err
		}
		in.Prefix = gosyntax.Camel(strings.TrimSuffix(filepath.Base(r.Output), ".go"), "curry") + "_"
		out, err := goapi.Generate(in, r.options())
		if err != nil {
			return err
		}
		result.Explanation = out.Explanation
		file, err := render(in, out.Output, pkg, r.Unit.Main().Name)
		if err != nil {
			return err
		}
		result.Changes, err = pkg.changes(file)
		return err
	})
	return result, err
}

func checkExports(exports []Export) error {
	for i, e := range exports {
		switch {
		case !token.IsIdentifier(e.Name) || gosyntax.Reserved(e.Name):
			return fmt.Errorf("%q cannot be the name of a Go function", e.Name)
		case slices.ContainsFunc(exports[:i], func(other Export) bool { return other.Name == e.Name }):
			return fmt.Errorf("the Go function %s is asked for twice", e.Name)
		}
	}
	return nil
}

// specialize returns the residual program of the exports, with their signatures.
func specialize(r Request) (in goapi.Input, warnings source.Diagnostics, err error) {
	unit := r.Unit
	var roots []*root
	for _, e := range r.Exports {
		var defined *root
		if unit, defined, err = define(unit, e); err != nil {
			return in, warnings, err
		}
		roots = append(roots, defined)
	}
	whole := flat.Join(unit.Modules...)
	in.Types = gotypes.NewTable(whole)
	var diags source.Diagnostics
	for _, root := range roots {
		in.Functions = append(in.Functions, root.signature(whole, in.Types, &diags))
	}
	if diags.HasErrors() {
		return in, warnings, diags.Err()
	}
	if checkClashes(roots, in.Types, &diags); diags.HasErrors() {
		return in, warnings, diags.Err()
	}

	boxed := map[flat.QName]bool{}
	for _, t := range in.Types.Public {
		if t.Decl != nil && t.Decl.Newtype {
			boxed[t.Decl.Name] = true
		}
	}
	marks := &flat.Module{Name: "Curryspec.Gen"}
	passes := r.Passes
	passes.Open, passes.Roots = false, nil
	for i, root := range roots {
		marked := root.marked(marks.Name, len(in.Functions[i].Params))
		marks.Funcs, passes.Roots = append(marks.Funcs, marked), append(passes.Roots, marked.Name)
		in.Functions[i].Root = marked.Name
	}
	residual, err := pipeline.Run(link.Boxed(append(slices.Clip(unit.Modules), marks), passes.Roots, boxed), passes)
	if err != nil {
		return in, warnings, err
	}
	in.Program = residual.Program
	for i, root := range roots {
		root.checkInput(unit.Modules, in.Program, in.Functions[i].Root, &diags)
	}
	residual.Warnings.Merge(diags.Only(source.Warning))
	return in, residual.Warnings, diags.Err()
}

// checkClashes reports Go names that the file would declare twice.
func checkClashes(roots []*root, types *gotypes.Table, diags *source.Diagnostics) {
	taken := map[string]gotypes.DeclaredName{}
	declare := func(n gotypes.DeclaredName) {
		other, clash := taken[n.Name]
		if !clash {
			taken[n.Name] = n
			return
		}
		at := n.Span
		if !at.InUserCode() {
			at = other.Span
		}
		d := diags.Errorf(at, "%s and %s would both be %s in Go", other.What, n.What, n.Name).Hintf("rename one of them")
		if other.InUserCode() && other.Span != at {
			d.Notef(other.Span, "%s is declared here", other.What)
		}
	}
	for _, name := range goapi.ErrorNames {
		declare(gotypes.DeclaredName{Name: name, What: "an error that gen declares"})
	}
	for _, r := range roots {
		declare(gotypes.DeclaredName{Span: r.fn.Body.Pos(), Name: r.Name, What: "the function " + r.flag()})
	}
	for _, d := range types.Declarations() {
		for _, name := range d.Names {
			declare(name)
		}
	}
}
