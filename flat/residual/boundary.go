// Package residual turns a specialized program back into one module, which any
// Curry system can load beside the module's unchanged imports.
//
// The module keeps its interface and names only what its imports export. A
// [Boundary] tells the passes which imported functions they may copy from: those
// that show no hidden constructor and no private primitive. [Boundary.Module]
// then copies the private functions that the result still calls, spells
// primitives as the Prelude's operations, and infers the new functions' types.
// A function whose residual code cannot be written so stays as it was.
//
// It is a part of curryspec's implementation, not an API for other programs.
package residual

import (
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/link"
	"github.com/curryspec/curryspec/flat/prim"
)

// A Boundary separates one module from its imports.
type Boundary struct {
	// Linked is the program for the passes, and Roots are all functions of the module.
	Linked *flat.Program
	Roots  []flat.QName

	options Options
	own     *flat.Module
	world   *flat.Program
	// sealed has the imported functions whose bodies cannot stand in the module,
	// and looping those that would bring a recursive private function with them.
	sealed  map[flat.QName]*flat.Fault
	looping map[flat.QName]bool
}

// Options narrows what the module may take from its imports.
type Options struct {
	// SealImports forbids copying from imports other than the library.
	SealImports bool
	// AsSource is for a module that becomes Curry, which has no name for a default method.
	AsSource bool
}

// Around returns the boundary of the last of the modules.
func Around(modules []*flat.Module, o Options) *Boundary {
	b := &Boundary{options: o, own: modules[len(modules)-1], world: flat.Join(modules...)}
	for _, f := range b.own.Funcs {
		b.Roots = append(b.Roots, f.Name)
	}
	b.Linked = link.WithNewtypes(modules, b.Roots)
	b.survey(modules)
	return b
}

// Inside reports whether a function is the module's own or made by a pass.
func (b *Boundary) Inside(name flat.QName) bool {
	return name.Module == b.own.Name || b.world.Func(name) == nil
}

// MayUnfold reports whether the body of a function may be copied into the module.
func (b *Boundary) MayUnfold(name flat.QName) bool { return b.sealed[name] == nil }

// MayInline is MayUnfold for the ordinary optimizer, which gains nothing by
// trading a call of an export for the copy of a private loop.
func (b *Boundary) MayInline(name flat.QName) bool { return b.MayUnfold(name) && !b.looping[name] }

// isHidden reports whether name is an imported function that the module cannot name.
func (b *Boundary) isHidden(name flat.QName) bool {
	return !b.Inside(name) && (!b.world.Func(name).Public || b.options.AsSource && strings.HasPrefix(name.Name, "_def#"))
}

// unspeakable returns a name in the node e that the module can neither use nor copy.
func (b *Boundary) unspeakable(e flat.Expr) (flat.QName, bool) {
	hidden := func(cons flat.QName) bool { return cons.Module != b.own.Name && !b.world.Cons(cons).Public }
	switch e := e.(type) {
	case *flat.Call:
		if e.Cons {
			return e.Name, hidden(e.Name)
		}
		spelt := prim.Of(e.Name).Public != flat.QName{}
		return e.Name, !spelt && b.isHidden(e.Name) && b.world.Func(e.Name).Body == nil
	case *flat.Case:
		for _, branch := range e.Branches {
			if !branch.Pattern.IsLit() && hidden(branch.Pattern.Cons) {
				return branch.Pattern.Cons, true
			}
		}
	}
	return flat.QName{}, false
}

// isPortable reports whether a module of the library means the same in every
// Curry system. Search and input and output rest on each system's own primitives.
func isPortable(module string) bool {
	return module == "Prelude" || module == "Control.Applicative" || module == "Control.Monad" ||
		module == "Numeric" || module == "Text.Show" || strings.HasPrefix(module, "Data.")
}

func (b *Boundary) survey(modules []*flat.Module) {
	closed := map[string]bool{}
	for _, m := range modules {
		library := slices.ContainsFunc(m.Funcs, func(f *flat.Func) bool { return f.Known() && f.File.Library })
		closed[m.Name] = library && !isPortable(m.Name) || !library && b.options.SealImports
	}
	var seeds []*flat.Fault
	callers := map[flat.QName][]flat.QName{} // of each hidden function
	pending := map[flat.QName]int{}          // how many calls of hidden functions may still loop
	for _, f := range b.Linked.Funcs {
		if b.Inside(f.Name) || b.world.Func(f.Name).Body == nil {
			continue
		}
		sealed := closed[f.Name.Module]
		flat.Walk(b.world.Func(f.Name).Body, func(e flat.Expr) {
			_, bad := b.unspeakable(e)
			sealed = sealed || bad
			if c, ok := e.(*flat.Call); ok && !c.Cons && b.isHidden(c.Name) && b.world.Func(c.Name).Body != nil {
				callers[c.Name] = append(callers[c.Name], f.Name)
				pending[f.Name]++
			}
		})
		if sealed {
			seeds = append(seeds, &flat.Fault{Func: f.Name})
		}
	}
	b.sealed = Blame(seeds, callers)

	var finite []flat.QName
	for _, f := range b.Linked.Funcs {
		if pending[f.Name] == 0 {
			finite = append(finite, f.Name)
		}
	}
	for i := 0; i < len(finite); i++ {
		for _, caller := range callers[finite[i]] {
			if pending[caller]--; pending[caller] == 0 {
				finite = append(finite, caller)
			}
		}
	}
	b.looping = map[flat.QName]bool{}
	for name, n := range pending {
		b.looping[name] = n > 0
	}
}

// Blame returns a fault for each function that has one or that calls, directly
// or not, a function with one.
func Blame(faults []*flat.Fault, callers map[flat.QName][]flat.QName) map[flat.QName]*flat.Fault {
	cause := map[flat.QName]*flat.Fault{}
	for _, fault := range faults {
		for work := []flat.QName{fault.Func}; len(work) > 0; {
			name := work[len(work)-1]
			if work = work[:len(work)-1]; cause[name] == nil {
				cause[name], work = fault, append(work, callers[name]...)
			}
		}
	}
	return cause
}
