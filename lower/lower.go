// Package lower turns linked FlatCurry into code for the machine of package rt,
// in which evaluation, allocation, frames and join points are explicit. The
// interpreter and the Go emitter both read it.
//
// An expression is lowered in one of three ways: built, which evaluates nothing
// and makes the body of a suspension a function of its free variables; evaluated
// for its value; or evaluated towards an exit, which is a return or a join
// point. Terms without variables become static data, and a function that grows
// too large is cut into parts.
//
// With [Options.Shortcuts], the code also speculates (speculate.go, ahead.go) and
// runs actions directly (direct.go). docs/machine.md has an example.
//
// It is a part of curryspec's implementation, not an API for other programs.
package lower

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/rt"
	"github.com/curryspec/curryspec/source"
)

// Options say what to lower, and how.
type Options struct {
	Roots []flat.QName
	// Actions are the roots that are run as actions, once.
	Actions []flat.QName
	// Written, unless nil, is the program before any pass. Messages name its functions.
	Written *flat.Program
	// Constructors get a tag even if the code names none of them.
	Constructors []flat.QName
	// Shortcuts lets the code do other steps than the semantics, with the same
	// results: it may compute cheap arithmetic early, and skip tests and choices.
	// Counting and tracing go without.
	Shortcuts bool
	// MaxCode, unless zero, bounds the size of the functions that are not [Func.Interpreted].
	MaxCode int
}

// Program lowers what the roots reach. p must have been linked.
func Program(p *flat.Program, o Options) *Code {
	l := &lowerer{
		Options: o,
		prog:    p,
		graph:   analysis.NewGraph(p),
		code:    &Code{Sites: []rt.Site{{}}, Entries: map[flat.QName]rt.Word{}},
		funcs:   map[callee]*Func{},
		env:     map[*flat.Local]binding{},
		tables:  newTables(),

		authors:      authors(o.Written),
		speculations: map[flat.QName]int{},
	}
	effects := analysis.NewEffects(l.graph)
	constants := l.sharedConstants(effects)
	if o.Shortcuts && len(o.Actions) > 0 {
		l.prog = makeDirect(l.graph, effects, o.Roots, o.Actions)
		l.graph = analysis.NewGraph(l.prog)
	}
	if o.Shortcuts {
		l.repeated = findRepeated(l.graph, o.Roots, constants)
		l.findProducers()
		has := func(effect analysis.Effect) bool {
			return slices.ContainsFunc(p.Funcs, func(f *flat.Func) bool { return effects.Func(f.Name)&effect != 0 })
		}
		l.ground, l.searches = !has(analysis.Free), has(analysis.Free|analysis.Choice)
	}
	l.placeConstants(constants)
	for _, name := range o.Constructors {
		l.constructor(name)
	}
	l.code.Constructors = l.constructors
	for _, root := range o.Roots {
		l.code.Entries[root] = l.suspension(l.function(callee{name: root}), flat.QName{}, p.Func(root).Span)
	}
	for len(l.todo) > 0 {
		next := l.todo[0]
		l.todo = l.todo[1:]
		l.rule(next)
	}
	if o.Shortcuts {
		l.markAhead()
		l.markLikely()
	}
	if o.MaxCode > 0 {
		l.markInterpreted()
	}
	return l.code
}

type lowerer struct {
	Options
	prog  *flat.Program
	graph *analysis.Graph
	code  *Code
	funcs map[callee]*Func
	todo  []callee
	env   map[*flat.Local]binding
	tables

	authors      map[*source.File][]author
	speculations map[flat.QName]int

	// These are for shortcuts. ground says that the program has no free variable.
	repeated, producers map[flat.QName]bool
	rests               map[*flat.Call]bool
	ground, searches    bool
	// integers has the variables of the current rule that are operands of integer arithmetic.
	integers map[*flat.Local]bool
}

// A callee names a function or a constructor.
type callee struct {
	name flat.QName
	cons bool
	// failsAt, unless zero, asks for a copy of a test that fails at this site in place of returning False.
	failsAt int32
}

func (l *lowerer) arity(c callee) int {
	if c.cons {
		return len(l.prog.Cons(c.name).Fields)
	}
	return len(l.prog.Func(c.name).Params)
}

// function returns the function for a name. Its body is lowered later.
func (l *lowerer) function(c callee) *Func {
	if l.funcs[c] == nil {
		fn := &Func{Name: c.name, Role: Wrapper}
		if rule := l.prog.Func(c.name); !c.cons && rule.Body != nil {
			fn.Span, fn.Role = rule.Span, Rule
		}
		for i := range l.arity(c) {
			fn.Params, fn.Vars = append(fn.Params, Var(i)), append(fn.Vars, "")
		}
		l.add(fn)
		l.funcs[c], l.todo = fn, append(l.todo, c)
	}
	return l.funcs[c]
}

func (l *lowerer) add(fn *Func) {
	fn.Index, fn.Recursive = len(l.code.Funcs), l.prog.Func(fn.Name) != nil && l.graph.Recursive(fn.Name)
	fn.Repeated = l.repeated[fn.Name]
	l.code.Funcs = append(l.code.Funcs, fn)
}

func (l *lowerer) rule(c callee) {
	defer flat.Blame(c.name)
	f := l.start(l.funcs[c], nil)
	f.failsAt = c.failsAt
	var params []*flat.Local
	var body flat.Expr
	if f.Role == Rule {
		params, body = l.prog.Func(c.name).Params, l.prog.Func(c.name).Body
	} else {
		for range f.Params {
			params = append(params, flat.NewLocal(""))
		}
		body = &flat.Call{Name: c.name, Cons: c.cons, Args: flat.Refs(f.Span, params)}
	}
	for i, x := range params {
		f.bind(x, variable(Var(i)))
	}
	if l.ground {
		l.integers = l.findIntegers(body)
	}
	f.complete(body)
}
