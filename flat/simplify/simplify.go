// Package simplify is the ordinary optimizer. It maps a linked FlatCurry
// program to one that gives the same values in the same order, the same input
// and output and the same ending, and repeats no shared work. It also
// compresses the specializer's output (Peemöller 2017, §8.2).
//
// [Program] has the order of the passes; docs/optimizer.md has their side conditions.
//
// It is a part of curryspec's implementation, not an API for other programs.
package simplify

import (
	"github.com/curryspec/curryspec/flat"
)

// Options says what a run may assume and change.
type Options struct {
	// Roots keep their name, arity and meaning.
	Roots []flat.QName
	// Open says that anyone may call the roots, with any arguments. Otherwise
	// their arguments are ground normal forms.
	Open bool
	// Only selects the functions that may be rewritten, changed in signature or
	// removed. Nil selects all.
	Only func(flat.QName) bool
	// Reorder gives up the order of values.
	Reorder bool
	// MayInline selects the functions whose bodies may be copied. Nil selects all.
	MayInline func(flat.QName) bool
	// Early stops before the passes that fix the order of evaluation, which would hide
	// from the specializer that one call consumes what another produces.
	Early bool
	// Lazy evaluates nothing ahead of its use. That pays on this machine, but in a
	// program for another Curry system it takes a call of seq.
	Lazy bool
}

// The passes are repeated while they change something, but at most so often.
const (
	maxRounds      = 8
	earlyRounds    = 3
	maxRefinements = 4
	maxUnboxings   = 3
)

// Program returns the optimized program. A function that it makes, or whose
// parameters it changes, has no type.
func Program(p *flat.Program, options Options) *flat.Program {
	var data hiddenData
	p = data.restore(optimize(data.hide(p), options))
	if options.Only == nil && !options.Early && !options.Lazy {
		p = packTexts(mergeSwitches(p))
	}
	return p
}

func optimize(p *flat.Program, options Options) *flat.Program {
	o := newOptimizer(p, options)
	o.mapFuncs(func(f *flat.Func) *flat.Func { return f.WithBody(tidy(o.program, f.Body)) })
	o.settle()
	if options.Early || options.Lazy {
		return o.whole()
	}
	o.evaluateEarly()
	for i := 0; i < maxUnboxings && o.unboxResults(); i++ {
		o.settle()
		o.evaluateEarly()
	}
	o.budget = copyBudget{} // what follows only cleans up
	o.simplify(2)
	o.evaluateEarly()
	return o.whole()
}

// settle applies the rules that leave the order of evaluation open.
func (o *optimizer) settle() {
	o.simplify(maxRounds)
	for i := 0; i < maxRefinements && o.refine(); i++ {
		o.simplify(maxRounds)
	}
}

// simplify runs rounds until nothing changes.
func (o *optimizer) simplify(rounds int) {
	for i := range rounds {
		o.late = o.late || i >= earlyRounds
		rewritten := o.rewriteAll()
		dropped := o.dropParams()
		if merged := o.mergeEqual(); !rewritten && !dropped && !merged {
			if o.late {
				return
			}
			o.late = true
		}
	}
}

// refine applies the rules that depend on what the callers pass.
func (o *optimizer) refine() (changed bool) {
	flow := o.flow(o.clearerCallers())
	var added []*flat.Func
	o.mapFuncs(func(f *flat.Func) *flat.Func {
		facts, body := flow.In(f), f.Body
		if !o.seesTree {
			body = mergeChoices(o.program, facts, o.Reorder, f.Body)
		}
		if body == f.Body {
			body = dropWaits(facts, f.Body)
		}
		if body == f.Body && !o.seesTree {
			body = shareCalls(o.program, facts, f)
		}
		if body != f.Body {
			changed = true
			return f.WithBody(tidy(o.program, body))
		}
		if o.Only == nil { // a program that is read or run elsewhere keeps its recursions
			if start, loop := o.accumulate(f, facts); start != nil {
				added = append(added, loop)
				return start
			}
		}
		return f
	})
	o.program = o.program.WithFuncs(append(o.program.Funcs, added...))
	return o.mergeParams() || changed || len(added) > 0
}
