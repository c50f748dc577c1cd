package pe

import (
	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/source"
)

// Options says what is specialized, and how.
type Options struct {
	// Roots keep their name, arity and meaning. If Open, anyone may call them.
	Roots []flat.QName
	Open  bool

	Unfold   driving.Unfold
	Abstract abstraction.Operator
	// FunPats treats every function with a functional pattern as marked.
	FunPats bool
	// Reorder gives up the order of values.
	Reorder bool
	// Lazy is that of the optimizer, which compresses the result.
	Lazy bool

	// Within selects the functions whose bodies may change. Nil selects all.
	Within func(flat.QName) bool
	// MayUnfold selects the functions whose bodies may be copied. Nil selects all.
	MayUnfold func(flat.QName) bool
	// Tight, from 1 to [TightLevels], selects budgets so small that a test's programs use them up.
	Tight int
	// Explain asks for [Result.Reports].
	Explain bool
	// Progress, if not nil, is told how many expressions are finished.
	Progress func(done, total int)
}

// TightLevels is the number of sets of tight budgets.
const TightLevels = 4

// A Result is a residual program.
type Result struct {
	Program  *flat.Program
	Warnings source.Diagnostics
	Reports  []*Report
}
