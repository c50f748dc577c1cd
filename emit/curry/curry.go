// Package curry writes a residual module as Curry source.
//
// The module's own text stays as it is, with its comments, types, classes and
// instances. Only the rules that the passes have changed are replaced, and the
// functions that those call are added. A module that was read from a .fcy file
// has no text, and is written whole.
//
// Dictionaries become overloading again (erase.go), with type annotations where
// an instance would be ambiguous (annotate.go). A rule for which that does not
// work keeps its text.
//
// It is a part of curryspec's implementation, not an API for other programs.
package curry

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/residual"
	"github.com/curryspec/curryspec/frontend/syntax"
)

// An emitter holds what the rules of one module share.
type emitter struct {
	residual.Result
	original *flat.Program
	classes  *classes
	scope    *scope
	// funcs has the functions that may have to be written, without dictionaries.
	funcs map[flat.QName]*erased
}

// newEmitter takes the modules as they were before the passes.
func newEmitter(modules []*flat.Module, r residual.Result, tree *syntax.Module) *emitter {
	original := flat.Join(modules...)
	// A method that only its instances used is no longer in the residual module.
	dropped := slices.DeleteFunc(slices.Clone(original.Funcs), func(f *flat.Func) bool { return r.Program.Func(f.Name) != nil })
	r.Program = r.Program.WithFuncs(append(dropped, r.Program.Funcs...))
	return &emitter{r, original, newClasses(original), newScope(modules, tree), map[flat.QName]*erased{}}
}

// isAuxiliary reports whether the module's text has no name for a function: it
// is new, or the front end has lifted it out of another.
func (em *emitter) isAuxiliary(name flat.QName) bool {
	return em.original.Func(name) == nil || !flat.IsSourceName(name.Name)
}

// prepare erases the given functions and the auxiliary ones that they reach.
func (em *emitter) prepare(roots []flat.QName) {
	var all []*erased
	for work := slices.Clone(roots); len(work) > 0; work = work[1:] {
		if em.funcs[work[0]] != nil {
			continue
		}
		f := erase(em.Program, em.classes, em.Program.Func(work[0]))
		em.funcs[f.Name], all = f, append(all, f)
		work = append(work, em.auxiliaries(f)...)
	}
	completeContexts(em.classes, all)
	a := newAnnotator(em.Program, all)
	for _, f := range all {
		a.annotate(f)
	}
}

// auxiliaries returns the auxiliary functions that f calls.
func (em *emitter) auxiliaries(f *erased) (names []flat.QName) {
	for _, call := range f.calls {
		if em.isAuxiliary(call.name) {
			names = append(names, call.name)
		}
	}
	return names
}

// reach returns the auxiliary functions that f needs and that are not in done
// yet, and adds them to that. Each gets its name here.
func (em *emitter) reach(f *erased, done map[flat.QName]bool) (found []*erased) {
	for work := em.auxiliaries(f); len(work) > 0; work = work[1:] {
		if name := work[0]; !done[name] {
			done[name] = true
			em.scope.rename(name)
			found, work = append(found, em.funcs[name]), append(work, em.auxiliaries(em.funcs[name])...)
		}
	}
	return found
}

// blame returns a fault for each function that has one, or needs an auxiliary function that has.
func (em *emitter) blame(faults []*flat.Fault) map[flat.QName]*flat.Fault {
	callers := map[flat.QName][]flat.QName{}
	for _, f := range em.Program.Funcs {
		if f := em.funcs[f.Name]; f != nil {
			if f.problem != "" {
				faults = append(faults, &flat.Fault{Func: f.Name, Span: f.Span, Message: f.problem})
			}
			for _, name := range em.auxiliaries(f) {
				callers[name] = append(callers[name], f.Name)
			}
		}
	}
	return residual.Blame(faults, callers)
}

func types(constraints []*flat.TCons) (all []flat.Type) {
	for _, c := range constraints {
		all = append(all, c)
	}
	return all
}

func (em *emitter) signature(f *erased) string {
	return em.scope.notation().Signature(f.Name, types(f.context), f.Type)
}

// rule writes the rule of f under a name of the module's text.
func (em *emitter) rule(f *erased, name string) string {
	named := *f.Func
	named.Name = flat.QName{Name: name}
	// The body has the default rule in it already. The one in the text must not apply where that fails.
	notation := em.scope.notation()
	notation.OneRule = em.original.Func(flat.QName{Module: f.Name.Module, Name: f.Name.Name + "'default"}) != nil
	return notation.Rules(&named)
}

// definition writes a function with its signature.
func (em *emitter) definition(f *erased) string {
	return em.signature(f) + "\n" + em.rule(f, em.scope.notation().Value(f.Name))
}
