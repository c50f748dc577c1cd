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
	"slices"
	"strconv"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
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
}

// The passes are repeated while they change something, but at most so often.
const (
	maxRounds      = 8
	earlyRounds    = 3
	maxRefinements = 3
)

// Program returns the optimized program. A function that it makes, or whose
// parameters it changes, has no type.
func Program(p *flat.Program, options Options) *flat.Program {
	o := newOptimizer(p, options)
	o.mapFuncs(func(f *flat.Func) *flat.Func { return f.WithBody(tidy(o.program, f.Body)) })
	o.simplify(maxRounds)
	for range maxRefinements {
		if !o.refine() {
			break
		}
		o.simplify(maxRounds)
	}
	o.evaluateEarly()
	o.budget = 0
	o.simplify(2)
	o.evaluateEarly()
	return o.program
}

type optimizer struct {
	Options
	program *flat.Program
	roots   map[flat.QName]bool
	// made has the names of the functions that were added, and taken every name
	// that was ever in use.
	made, taken map[flat.QName]bool
	numbers     map[flat.QName]int
	// budget is the size of the code that may still be copied for specialization.
	budget int
	copies map[copyKey]flat.QName
	// late says that inlining has had its chance, so partial calls are specialized too.
	late bool
}

func newOptimizer(p *flat.Program, options Options) *optimizer {
	const baseBudget, budgetPerNode = 5000, 4
	o := &optimizer{
		Options: options, program: p, budget: baseBudget, numbers: map[flat.QName]int{}, copies: map[copyKey]flat.QName{},
		roots: map[flat.QName]bool{}, made: map[flat.QName]bool{}, taken: map[flat.QName]bool{},
	}
	if o.Only == nil {
		o.program = p.Reachable(o.Roots...)
	}
	for _, root := range o.Roots {
		o.roots[root] = true
	}
	for _, f := range p.Funcs {
		o.taken[f.Name] = true
	}
	for _, f := range o.program.Funcs {
		if f.Body != nil && o.selects(f.Name) {
			o.budget += budgetPerNode * flat.Size(f.Body)
		}
	}
	return o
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
	flow := o.flow()
	var added []*flat.Func
	o.mapFuncs(func(f *flat.Func) *flat.Func {
		facts := flow.In(f)
		body := mergeChoices(o.program, facts, o.Reorder, f.Body)
		if body == f.Body {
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
	return changed || len(added) > 0
}

// selects reports whether a function may be rewritten.
func (o *optimizer) selects(name flat.QName) bool {
	return o.Only == nil || o.made[name] || o.Only(name)
}

// owns reports whether a function may be removed or change its parameters.
func (o *optimizer) owns(name flat.QName) bool { return o.selects(name) && !o.roots[name] }

func (o *optimizer) mayCopy(name flat.QName) bool {
	return o.MayInline == nil || o.made[name] || o.MayInline(name)
}

// flow analyses the program. What a pass concludes from it holds only for the
// present callers, so earlier copies must get no new ones.
func (o *optimizer) flow() *analysis.Flow {
	clear(o.copies)
	return analysis.NewFlow(analysis.NewGraph(o.program), o.Roots, o.Open)
}

// mapFuncs replaces each selected function that has a body by its image.
func (o *optimizer) mapFuncs(image func(*flat.Func) *flat.Func) {
	funcs := slices.Clone(o.program.Funcs)
	for i, f := range funcs {
		if f.Body != nil && o.selects(f.Name) {
			func() {
				defer flat.Blame(f.Name)
				funcs[i] = image(f)
			}()
		}
	}
	o.program = o.program.WithFuncs(funcs)
}

// freshName names a function that is made from origin.
func (o *optimizer) freshName(origin flat.QName, module string) flat.QName {
	base := flat.QName{Module: module, Name: origin.Name}
	if i := strings.LastIndexByte(base.Name, '_'); o.made[origin] {
		base.Name = base.Name[:i]
	}
	for {
		o.numbers[base]++
		name := flat.QName{Module: base.Module, Name: base.Name + "_" + strconv.Itoa(o.numbers[base])}
		if !o.taken[name] {
			o.taken[name], o.made[name] = true, true
			return name
		}
	}
}
