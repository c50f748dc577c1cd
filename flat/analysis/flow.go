package analysis

import (
	"math/bits"

	"github.com/curryspec/curryspec/flat"
)

// A Flow knows what the callers in a whole program can pass to each function,
// and from that the effects of each expression where it stands.
//
// It is found in two sweeps. Going up, each function gets a summary of its
// result in terms of its parameters, so that one caller's arguments do not
// taint another's result. Going down, each parameter gets the union of its
// arguments.
type Flow struct {
	Graph   *Graph
	Effects *Effects

	unknown   value // any value of this program
	summaries map[flat.QName]value
	params    map[flat.QName][]value
}

// A Value describes an expression.
type Value struct {
	// Head has the effects of evaluating it to head normal form, and Deep those
	// of then evaluating its parts or applying it.
	Head, Deep Effect
	// Free says that the head normal form may be a free variable.
	Free bool
	// Ready says that it is a head normal form already, or cheap and total
	// arithmetic on such.
	Ready bool
	// Flat says that no part of its head normal form is left to evaluate.
	Flat bool
}

// A set has the bits of an [Effect], the bits work and pending, and, in a summary, four
// bits for each parameter that stand for the four sets of its value.
type set uint64

const (
	effectBits     = 8               // all of an Effect
	work       set = 1 << effectBits // something is left to compute
	pending    set = work << 1       // a partial call or an action holds something to do
	firstParam     = effectBits + 2
	maxParams      = (64 - firstParam) / 4 // further parameters share the bits of the last
	paramBits      = ^set(0) >> firstParam << firstParam
)

// A value is a [Value] in bits. Of the effects, free holds only Free. The spine is the
// part of deep that is met in tails and subtrees alone: a list may well be walked
// quietly although its elements may fail.
type value struct{ head, deep, free, spine set }

// withParts returns a value of whose parts nothing is known but their effects.
func withParts(head, deep set) value { return value{head: head, deep: deep, spine: deep} }

// evaluated returns what is left of v in head normal form.
func (v value) evaluated() value { return value{deep: v.deep, spine: v.spine} }

func (v value) all() set { return v.head | v.deep | v.free }

func (v value) union(w value) value {
	return value{v.head | w.head, v.deep | w.deep, v.free | w.free, v.spine | w.spine}
}

func parameter(i int) value {
	bit := set(1) << (firstParam + 4*min(i, maxParams-1))
	return value{bit, bit << 1, bit << 2, bit << 3}
}

// part returns a value of which only the effects s are known.
func (f *Flow) part(s set) value { return value{s, s, f.freeBits(s), s} }

// field returns the value of a field of v.
func (f *Flow) field(v value, constructor flat.QName, i int) value {
	if isRecursive(f.Graph.Program, constructor, i) {
		return value{v.spine, v.deep, f.freeBits(v.spine), v.spine}
	}
	return f.part(v.deep)
}

// isRecursive reports whether a field has its constructor's own type.
func isRecursive(p *flat.Program, constructor flat.QName, i int) bool {
	info := p.Cons(constructor)
	if info.Type == nil {
		return false
	}
	t, ok := info.Fields[i].(*flat.TCons)
	return ok && t.Name == info.Type.Name
}

func (f *Flow) freeBits(s set) set {
	if f.unknown.free == 0 {
		return 0
	}
	return s & (paramBits | set(Free))
}

// instantiate replaces the parameters in a summary.
func (f *Flow) instantiate(summary value, args []value) value {
	if len(args) > maxParams {
		last := value{}
		for _, arg := range args[maxParams-1:] {
			last = last.union(arg)
		}
		args = append(args[:maxParams-1:maxParams-1], last)
	}
	replace := func(s set) set {
		result := s &^ paramBits
		for rest := uint64(s >> firstParam); rest != 0; rest &= rest - 1 {
			bit := bits.TrailingZeros64(rest)
			arg := args[bit/4]
			result |= [4]set{arg.head, arg.deep, arg.free, arg.spine}[bit%4]
		}
		return result
	}
	return value{replace(summary.head), replace(summary.deep), f.freeBits(replace(summary.free)), replace(summary.spine)}
}

// NewFlow analyses the program of g. If open is set, anyone may call the roots
// with any arguments. Otherwise their arguments are ground normal forms.
func NewFlow(g *Graph, roots []flat.QName, open bool) *Flow {
	f := &Flow{
		Graph: g, Effects: NewEffects(g),
		summaries: make(map[flat.QName]value, len(g.Program.Funcs)),
		params:    make(map[flat.QName][]value, len(g.Program.Funcs)),
	}
	var ambient Effect
	if open {
		ambient = Any
	}
	for _, fn := range g.Program.Funcs {
		if fn.Body != nil {
			ambient |= f.Effects.Func(fn.Name)
			f.params[fn.Name] = make([]value, len(fn.Params))
		}
	}
	f.unknown = withParts(set(ambient)|work, set(ambient)|work|pending)
	f.unknown.free = set(ambient & Free)
	if open {
		for _, root := range roots {
			for i := range f.params[root] {
				f.params[root][i] = f.unknown
			}
		}
	}
	w := newWalker(f)
	g.Solve(func(fn *flat.Func) bool {
		old := f.summaries[fn.Name]
		summary := old.union(w.function(fn, parameter))
		f.summaries[fn.Name] = summary
		return summary != old
	})
	w.passes = true
	g.SolveDown(func(fn *flat.Func) bool {
		w.changed = false
		w.function(fn, f.argument(fn))
		return w.changed
	})
	return f
}

func (f *Flow) argument(fn *flat.Func) func(int) value {
	params := f.params[fn.Name]
	return func(i int) value { return params[i] }
}

// Facts describes the expressions of one function.
type Facts struct {
	values map[flat.Expr]value
	vars   map[*flat.Local]value
}

// In returns the facts about a function of the program that has a body.
func (f *Flow) In(fn *flat.Func) Facts {
	w := newWalker(f)
	w.record = map[flat.Expr]value{}
	w.function(fn, f.argument(fn))
	return Facts{w.record, w.vars}
}

// Of describes a subexpression of the function's body, given what has surely
// been evaluated on the way to it.
func (f Facts) Of(e flat.Expr) Value {
	v, ok := f.values[e]
	return describe(v, ok)
}

// Var describes a variable of the function where it is bound.
func (f Facts) Var(x *flat.Local) Value {
	v, ok := f.vars[x]
	return describe(v, ok)
}

// Deterministic reports whether no part of the value makes a choice, is a free
// variable, waits or is unsafe.
func (v Value) Deterministic() bool { return (v.Head | v.Deep).Deterministic() && !v.Free }

func describe(v value, known bool) Value {
	if !known {
		return Value{Head: Any, Deep: Any, Free: true}
	}
	return Value{
		Head: Effect(v.head) & Any, Deep: Effect(v.deep) & Any,
		Free: v.free != 0, Ready: v.head == 0, Flat: v.deep == 0,
	}
}
