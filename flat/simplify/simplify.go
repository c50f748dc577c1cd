// Package simplify is the ordinary optimizer.
//
// It is a part of curryspec's implementation, not an API for other programs.
package simplify

import "github.com/curryspec/curryspec/flat"

// Options says what a run may assume and change.
type Options struct {
	// Roots keep their name, arity and meaning.
	Roots []flat.QName
	// Open says that anyone may call the roots, with any arguments.
	Open bool
	// Only selects the functions that may be rewritten, changed in signature or
	// removed. Nil selects all.
	Only func(flat.QName) bool
	// Reorder gives up the order of values.
	Reorder bool
	// MayInline selects the functions whose bodies may be copied. Nil selects all.
	MayInline func(flat.QName) bool
}

// Program returns the optimized program.
func Program(p *flat.Program, o Options) *flat.Program {
	if o.Only != nil {
		return p
	}
	return p.Reachable(o.Roots...)
}
