package pipeline

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/rt"
	"github.com/curryspec/curryspec/source"
)

// CheckExternals warns of each external function in a linked program that the machine does not
// implement, unless supplied says that something else does. Supplied may be nil.
//
// A function that has a primitive's name but not its arity is parted from that primitive in
// the program returned, so that a call of it is an error too.
func CheckExternals(p *flat.Program, supplied func(*flat.Func) bool) (*flat.Program, source.Diagnostics) {
	var warnings source.Diagnostics
	funcs := p.Funcs
	for i, f := range p.Funcs {
		if f.Body != nil || supplied != nil && supplied(f) {
			continue
		}
		row := prim.Implementing(f)
		if row.Listed() && row.Arity == len(f.Params) {
			continue
		}
		d := warnings.Warnf(f.Span, "the external function %s is not implemented, so a call of it is an error", f.Name)
		if row.Listed() {
			d.Hintf("the machine's function of that name has the arity %d, not %d", row.Arity, len(f.Params))
			parted := *f
			parted.External = fmt.Sprintf("%s/%d", f.External, len(f.Params))
			funcs = slices.Clone(funcs)
			funcs[i] = &parted
			p = p.WithFuncs(funcs)
		}
	}
	return p, warnings
}

// WarnOfOptionalExternals warns of each primitive in a program that the machine of generated Go lacks.
func WarnOfOptionalExternals(p *flat.Program, warnings *source.Diagnostics) {
	for _, f := range p.Funcs {
		if f.Body == nil && rt.IsOptional(f.External) {
			warnings.Warnf(f.Span, "generated Go starts no process and opens no socket, so a call of %s is an error", f.Name).
				Hintf("do that in Go, and pass its result in")
		}
	}
}

// Externals returns the names of the primitives that a program has.
func Externals(p *flat.Program) (names []string) {
	for _, f := range p.Funcs {
		if f.Body == nil {
			names = append(names, f.External)
		}
	}
	return names
}
