package simplify

import (
	"cmp"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// A round rewrites every live function once. It works on demand, from the
// roots: a callee is finished when a call of it is met, so it is inlined in its
// simplified form, and the methods that nobody selects are never looked at.
type round struct {
	*optimizer
	graph *analysis.Graph
	funcs map[flat.QName]*function
	order []*function
	// bindsLazily says that the program uses lazy unification.
	bindsLazily bool
	changed     bool
}

// A function is the state of one function in a round.
type function struct {
	in, out *flat.Func
	state   state
	usage   usage
	// copyable says that its body may be copied, and calledOnce that it goes away
	// if its one call is inlined.
	copyable, calledOnce bool
	// loopBreaker says that it was called while it was being rewritten.
	loopBreaker bool
	// kept says that it need not be rewritten, and changed that its rewriting has gained something.
	kept, changed bool
	// absorbed is the size of the functions that were moved into it.
	absorbed int
	// A specialized copy of origin was asked for by parent.
	origin, parent *function

	inRule, outRule *rule
}

type state uint8

const (
	waiting state = iota
	running
	done
)

// A rule is a function with what inlining needs to know.
type rule struct {
	*flat.Func
	uses occurrences
	size int
}

func newRule(f *flat.Func) *rule { return &rule{f, countOccurrences(f.Body), flat.Size(f.Body)} }

func (fn *function) input() *rule {
	if fn.inRule == nil {
		fn.inRule = newRule(fn.in)
	}
	return fn.inRule
}

func (fn *function) output() *rule {
	if fn.outRule == nil {
		fn.outRule = newRule(fn.out)
	}
	return fn.outRule
}

// rewriteAll runs one round, and reports whether another one may gain.
func (o *optimizer) rewriteAll() bool {
	r := &round{
		optimizer: o, graph: analysis.NewGraph(o.program),
		funcs: make(map[flat.QName]*function, len(o.program.Funcs)),
	}
	usages, calls := findUsage(r.graph), map[flat.QName]int{}
	for _, f := range o.program.Funcs {
		if f.Body != nil {
			eachCall(f.Body, func(c *flat.Call) { calls[c.Name]++ })
		}
	}
	r.bindsLazily = calls[prim.Match]+calls[prim.MatchLinear] > 0
	for _, f := range o.program.Funcs {
		fn := r.add(f)
		fn.usage = usages[f.Name]
		fn.calledOnce = calls[f.Name] == 1 && o.owns(f.Name)
	}
	r.keepSettled()
	live := r.finishLive()
	r.noteSettled()
	var funcs []*flat.Func
	for _, fn := range r.order {
		switch {
		case fn.in.Body == nil && (live[fn] || fn.in.Name.Module == "Prelude"), !o.selects(fn.in.Name):
			funcs = append(funcs, fn.in)
		case live[fn]:
			funcs = append(funcs, fn.out)
		}
	}
	o.program = o.program.WithFuncs(funcs)
	return r.changed
}

// finishLive rewrites the functions that the result needs, and returns them.
func (r *round) finishLive() map[*function]bool {
	live := map[*function]bool{}
	var queue []*function
	reach := func(fn *function) {
		if fn != nil && !live[fn] {
			live[fn], queue = true, append(queue, fn)
		}
	}
	for _, fn := range r.order {
		if !r.owns(fn.in.Name) {
			reach(fn)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		f := queue[0].in
		if f.Body == nil {
			continue
		}
		if r.selects(f.Name) {
			r.finish(queue[0])
			f = queue[0].out
		}
		eachCall(f.Body, func(c *flat.Call) { reach(r.funcs[c.Name]) })
	}
	return live
}

func (r *round) add(f *flat.Func) *function {
	fn := &function{in: f, copyable: f.Body != nil && r.mayCopy(f.Name)}
	r.funcs[f.Name], r.order = fn, append(r.order, fn)
	return fn
}

func (r *round) function(name flat.QName) *function { return r.funcs[name] }

// finish rewrites a function, unless that has begun.
func (r *round) finish(fn *function) {
	if fn.state != waiting {
		return
	}
	if fn.kept {
		fn.out, fn.state = fn.in, done
		return
	}
	defer flat.Blame(fn.in.Name)
	const baseFuel, fuelPerNode = 2000, 20
	fn.state = running
	changed := r.changed
	r.changed = false
	w := &rewriter{
		round: r, fn: fn, fuel: baseFuel + fuelPerNode*fn.input().size,
		knowledge: knowledge{prog: r.program, facts: map[*flat.Local]fact{}},
	}
	env := newEnv(fn.input().uses)
	env.original = fn.origin == nil && r.selects(fn.in.Name)
	fn.absorbed = fn.input().size
	own := cmp.Or(r.ownSize[fn.in.Name], fn.absorbed)
	w.outgrown = fn.absorbed > baseGrowth+maxGrowth*own
	body := w.block(func() flat.Expr { return w.expr(fn.in.Body, env, nil) })
	fn.out, fn.state = fn.in.WithBody(tidy(r.program, body)), done
	r.ownSize[fn.in.Name] = own + fn.absorbed - fn.input().size
	fn.changed = r.changed
	r.changed = changed || fn.changed && r.selects(fn.in.Name) // any other is rewritten only to be inlined
}
