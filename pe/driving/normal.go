package driving

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/source"
)

// normalize takes normalForm through the constructors that are known, so that
// "run $!! registers" keeps the shape of the registers.
func (r *runner) normalize(n *node, o *op) Stop {
	term, steps := n.Arg(0), r.Steps
	parts, ok := r.looseEnds(term)
	switch r.fuel -= r.Steps - steps; {
	case ok && len(parts) == 0:
		return r.become(n, n.Args[0])
	// groundNormalForm waits only after it has evaluated all, so it cannot go field by
	// field. A closed call is given up at a free variable in any case.
	case o.Name == prim.GroundNormalForm && r.pace != closing && !r.Deterministic(term):
		return Stop{Kind: StopOpaque}
	case term.Kind == abstraction.Thunk:
		return r.demand(term)
	case term.Kind == abstraction.Cons && term.Var == nil:
		return r.enter(n, r.normalizer(r.Op(term)), r.open(term), nil)
	default:
		return Stop{Kind: StopOpaque}
	}
}

// normalizer returns the code that normalizes the fields of a constructor, from
// left to right, and builds it again.
func (l *language) normalizer(cons *op) *arm {
	if cons.normalizer != nil {
		return cons.normalizer
	}
	var at source.Span // the nodes get that of the call
	fields, results := make([]*flat.Local, l.Fields(cons.Symbol)), make([]*flat.Local, l.Fields(cons.Symbol))
	for i := range fields {
		fields[i], results[i] = flat.NewLocal(""), flat.NewLocal("")
	}
	var body flat.Expr = flat.ConsOf(at, cons.Name, flat.Refs(at, results)...)
	for i, x := range slices.Backward(fields) {
		body = &flat.Strict{Span: at, Local: results[i], Value: flat.CallOf(at, prim.NormalForm, flat.Ref(at, x)), Body: body}
	}
	cons.normalizer = &arm{params: fields, body: body, owner: l.Program.Func(prim.NormalForm)}
	return cons.normalizer
}

// looseEnds returns, from left to right, the variables in a finite term of
// constructors that may have parts of their own. It fails on any other term.
func (d *Driver) looseEnds(term *node) (variables []*node, ok bool) {
	finished := map[*node]bool{}
	var walk func(*node) bool
	walk = func(n *node) bool {
		n = n.Resolve()
		if done, seen := finished[n]; seen {
			return done
		}
		d.Steps++
		finished[n] = false
		switch {
		case n.Atom != nil:
			finished[n] = n.Atom.Whole
		case n.Kind == abstraction.Free || n.Kind == abstraction.Unknown && n.Facts.Stage < abstraction.Normal:
			finished[n], variables = true, append(variables, n)
		case n.Kind == abstraction.Cons:
			finished[n] = !slices.ContainsFunc(n.Args, func(arg *node) bool { return !walk(arg) })
		default:
			finished[n] = n.Kind != abstraction.Thunk
		}
		return finished[n]
	}
	ok = walk(term)
	return variables, ok
}
