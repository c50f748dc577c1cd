// Package pipeline strings the passes together: from a file to a linked
// program, through the optimizer and the specializer, to a run, an executable
// or a residual module. The commands and the root package are thin layers on it.
//
// Every pass runs under [Guard], so a panic in one comes out as an error.
//
// It is a part of curryspec's implementation, not an API for other programs.
package pipeline

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/emit/plain"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/flat/residual"
	"github.com/curryspec/curryspec/flat/simplify"
	"github.com/curryspec/curryspec/pe"
	"github.com/curryspec/curryspec/pe/auto"
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/source"
)

// A Mode selects passes; it is the value of --pe.
type Mode uint8

// The modes.
const (
	Off Mode = iota
	Simple
	Marked
	Auto
)

// ModeNames has the name of each mode, in order.
var ModeNames = []string{"off", "simple", "marked", "auto"}

func (m Mode) String() string { return ModeNames[m] }

// Options says which passes run, and what they may assume and change.
type Options struct {
	Mode     Mode
	Unfold   driving.Unfold
	Abstract abstraction.Operator
	FunPats  bool
	Reorder  bool

	// NoFunPats keeps Auto from treating functional patterns as marked.
	NoFunPats bool

	// These are for a module that is written for other systems. FCYVersion is the newest if zero.
	Residual   residual.Options
	FCYVersion fcy.Version
	lazy       bool

	// Roots keep their name, arity and meaning. If Open, anyone may call them.
	Roots []flat.QName
	Open  bool
	// These select functions as in [pe.Options] and [simplify.Options]. Nil selects all.
	Within, MayUnfold, Only, MayInline func(flat.QName) bool

	// Explain asks for [Result.Reports].
	Explain bool
	// Check runs FlatCurry's checker after every pass.
	Check bool
	// Dump, if not nil, is given the linked program and then the result of every pass.
	Dump func(pass string, p *flat.Program)
	// DumpCode, if not nil, is given the code of each of [CodeStages] that is reached.
	DumpCode func(stage string, code fmt.Stringer)
	// Progress, if not nil, is told how far a pass has got. A total of 0 is unknown.
	Progress func(pass string, done, total int)
}

// A Result is a program after the passes.
type Result struct {
	Program  *flat.Program
	Warnings source.Diagnostics
	// Linked is the program before the passes, and Reports tell what the specializer did to it.
	Linked  *flat.Program
	Reports []*pe.Report
	// Took is how long the passes ran.
	Took time.Duration
	// DumpCode is that of the options, for the stages that follow.
	DumpCode func(stage string, code fmt.Stringer)
}

func (r *Result) dump(stage string, code fmt.Stringer) {
	if r.DumpCode != nil {
		r.DumpCode(stage, code)
	}
}

type pass struct {
	name  string
	modes []Mode
	run   func(p *flat.Program, o Options, name string) Result
}

var passes = []pass{
	{"link", []Mode{Off, Simple, Marked, Auto}, func(p *flat.Program, _ Options, _ string) Result { return Result{Program: p} }},
	{"marks", []Mode{Marked, Auto}, specializer(pe.Marks)},
	{"simplify", []Mode{Simple, Auto}, optimizer},
	{"auto", []Mode{Auto}, specializer(auto.Program)},
	{"finish", []Mode{Auto}, optimizer},
}

// PassNames returns the names of all passes, in order.
func PassNames() []string {
	names := make([]string, len(passes))
	for i, p := range passes {
		names[i] = p.name
	}
	return names
}

// CodeStages returns the names of the stages after FlatCurry that can be dumped.
func CodeStages() []string { return append([]string{"lower"}, plain.Stages()...) }

func specializer(specialize func(*flat.Program, pe.Options) pe.Result) func(*flat.Program, Options, string) Result {
	return func(p *flat.Program, o Options, name string) Result {
		options := o.Specializer()
		if o.Progress != nil {
			options.Progress = func(done, total int) { o.Progress(name, done, total) }
		}
		r := specialize(p, options)
		return Result{Program: r.Program, Warnings: r.Warnings, Reports: r.Reports}
	}
}

// Specializer returns the options that the specializer runs with.
func (o Options) Specializer() pe.Options {
	return pe.Options{
		Roots: o.Roots, Open: o.Open, Unfold: o.Unfold, Abstract: o.Abstract,
		FunPats: o.FunPats || o.Mode == Auto && !o.NoFunPats, Reorder: o.Reorder, Lazy: o.lazy, Within: o.Within, MayUnfold: o.MayUnfold,
		Explain: o.Explain,
	}
}

func optimizer(p *flat.Program, o Options, name string) Result {
	return Result{Program: simplify.Program(p, simplify.Options{
		Roots: o.Roots, Open: o.Open, Only: o.Only, Reorder: o.Reorder, MayInline: o.MayInline,
		Early: o.Mode == Auto && name == "simplify", Lazy: o.lazy,
	})}
}

// Run applies the passes of the mode to a linked program.
func Run(linked *flat.Program, o Options) (Result, error) {
	result, start := Result{Program: linked, Linked: linked, DumpCode: o.DumpCode}, time.Now()
	for _, p := range passes {
		if !slices.Contains(p.modes, o.Mode) {
			continue
		}
		if o.Progress != nil {
			o.Progress(p.name, 0, 0)
		}
		err := Guard(p.name, func() error {
			next := p.run(result.Program, o, p.name)
			result.Program = next.Program
			result.Warnings.Merge(&next.Warnings)
			result.Reports = append(result.Reports, next.Reports...)
			if o.Dump != nil {
				o.Dump(p.name, next.Program)
			}
			if o.Check {
				return check(p.name, next.Program)
			}
			return nil
		})
		if err != nil {
			return Result{}, err
		}
	}
	result.Took = time.Since(start)
	return result, nil
}

func check(pass string, p *flat.Program) error {
	var fault *flat.Fault
	if errors.As(flat.Check(p), &fault) {
		return &InternalError{Pass: pass, Func: fault.Func, Cause: fault.Message}
	}
	return nil
}
