package simplify

import (
	"slices"
	"strconv"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// An optimizer holds the program between the passes.
type optimizer struct {
	Options
	program *flat.Program
	// outside has the functions that are neither selected nor reached from a
	// selected one. They matter only as callers, so most passes never see them.
	outside []*flat.Func
	// pinned has the roots and the functions that are called from outside.
	pinned map[flat.QName]bool
	// made has the names of the functions that were added, and taken every name
	// that was ever in use.
	made, taken map[flat.QName]bool
	numbers     map[flat.QName]int
	budget      copyBudget
	// returnsTuple has the functions that were made to return a tuple.
	returnsTuple map[flat.QName]bool
	copies       map[copyKey]flat.QName
	settled      map[flat.QName]settled
	lineages     map[flat.QName]*lineage
	// ownSize has the size with which each function came, and that of those that have moved into it.
	ownSize map[flat.QName]int
	// late says that inlining has had its chance, so partial calls are specialized too.
	late bool
	// seesTree says that the program can look at its search tree, so that even a
	// choice that leads to nothing but failure has to be made.
	seesTree bool
}

func newOptimizer(p *flat.Program, options Options) *optimizer {
	o := &optimizer{
		Options: options, program: p, numbers: map[flat.QName]int{}, copies: map[copyKey]flat.QName{},
		returnsTuple: map[flat.QName]bool{}, ownSize: map[flat.QName]int{}, lineages: map[flat.QName]*lineage{}, settled: map[flat.QName]settled{},
		pinned: map[flat.QName]bool{}, made: map[flat.QName]bool{}, taken: map[flat.QName]bool{},
	}
	if o.Only == nil {
		o.program = p.Reachable(o.Roots...)
	} else {
		o.splitOutside()
	}
	o.seesTree = prim.SeesTree(p)
	for _, root := range o.Roots {
		o.pinned[root] = true
	}
	for _, f := range p.Funcs {
		o.taken[f.Name] = true
	}
	o.budget = newCopyBudget(o.program, o.selects)
	return o
}

func (o *optimizer) splitOutside() {
	var selected []flat.QName
	all := o.program.Funcs
	for _, f := range all {
		if o.selects(f.Name) {
			selected = append(selected, f.Name)
		}
	}
	o.program = o.program.Reachable(selected...)
	for _, f := range all {
		if o.program.Func(f.Name) != nil {
			continue
		}
		o.outside = append(o.outside, f)
		if f.Body != nil {
			eachCall(f.Body, func(c *flat.Call) { o.pinned[c.Name] = true })
		}
	}
}

// whole returns the program with the functions outside.
func (o *optimizer) whole() *flat.Program {
	if len(o.outside) == 0 {
		return o.program
	}
	return o.program.WithFuncs(slices.Concat(o.outside, o.program.Funcs))
}

// selects reports whether a function may be rewritten.
func (o *optimizer) selects(name flat.QName) bool {
	return name.Module != dataModule && (o.Only == nil || o.made[name] || o.Only(name))
}

// owns reports whether a function may be removed or change its parameters.
func (o *optimizer) owns(name flat.QName) bool { return o.selects(name) && !o.pinned[name] }

func (o *optimizer) mayCopy(name flat.QName) bool {
	return name.Module != dataModule && (o.MayInline == nil || o.made[name] || o.MayInline(name))
}

// flow analyses the program. What a pass concludes from it holds only for the
// present callers, so earlier copies must get no new ones.
func (o *optimizer) flow(p *flat.Program) *analysis.Flow {
	clear(o.copies)
	return analysis.NewFlow(analysis.NewGraph(p), o.Roots, o.Open)
}

// clearerCallers returns the whole program, for an analysis of what the
// selected functions are passed. Dictionaries and combinators in the other
// functions hide that, so if there is a choice to merge, it simplifies those.
func (o *optimizer) clearerCallers() *flat.Program {
	whole, choices, dictionaries := o.whole(), false, false
	if o.Only == nil || o.Open {
		return whole
	}
	for _, f := range whole.Funcs {
		if f.Body != nil && o.selects(f.Name) {
			flat.Walk(f.Body, func(e flat.Expr) { _, or := e.(*flat.Or); choices = choices || or })
		}
		dictionaries = dictionaries || isDictionary(f.Body)
	}
	if !choices || !dictionaries {
		return whole
	}
	others := func(name flat.QName) bool { return !o.selects(name) }
	callers := newOptimizer(whole, Options{Roots: o.Roots, Only: others, MayInline: others})
	callers.late = true
	callers.simplify(earlyRounds)
	return callers.whole()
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
