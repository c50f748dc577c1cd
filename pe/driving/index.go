package driving

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
)

// This file deals with the numbers that index known data, such as a program counter.

// noteIndex is told of a number that a test has found equal to another. If the code holds
// known data, the number has selected a part of it, as in (!!), drop and lookup. So it is
// an index, and so is the number that it has been computed from. A counter that
// is only measured against the limits in a table seldom hits one, and is soon forgotten.
func (r *runner) noteIndex(n *node) {
	if n.Kind != abstraction.Lit || n.Input || r.pace == closing || !r.walksData() {
		return
	}
	for ; n != nil && n.Index < indexReach; n = r.origins[n] {
		if k, ok := n.Value.Int64(); ok && 0 <= k && k <= int64(r.Atoms.Len()) {
			n.Index, n.Learnt = indexReach, false
		}
	}
}

// walksData reports whether the nearest data on the stack is known, and is no store that may grow.
// A hit in a disjunction, as in elem, selects nothing.
func (r *runner) walksData() bool {
	for _, frame := range slices.Backward(r.stack[max(0, len(r.stack)-3):]) {
		if f := r.Op(frame).Owner; f != nil && f.Name == flat.Prelude("||") {
			break
		}
		built := false
		for i := range frame.Args {
			arg := frame.Arg(i)
			if arg.Atom != nil && arg.Kind == abstraction.Cons && len(arg.Args) > 0 && (!arg.Atom.Flat || arg.Atom.Opened || r.closed.eager) {
				return true
			}
			built = built || arg.Kind == abstraction.Cons && arg.Atom == nil
		}
		if built {
			break
		}
	}
	return false
}

// derive notes that a literal has been computed from some others. If it has finitely many values, so
// has its first operand, unless it is a remainder or the like.
func (r *runner) derive(result *node, op prim.Op, operands []*node) {
	if r.pace == closing {
		return
	}
	for _, operand := range operands {
		result.Index = max(result.Index, operand.Resolve().Index-1)
	}
	if r.origins == nil {
		r.origins = map[*node]*node{}
	}
	if op == prim.Add || op == prim.Sub || op == prim.Mul || op == prim.Div || op == prim.Quot {
		r.origins[result] = operands[0].Resolve()
	}
}

var (
	nth, lookup    = flat.Prelude("!!"), flat.Prelude("lookup")
	eqList, eqChar = flat.Prelude("_inst#Prelude.Eq#[]#0##"), flat.Prelude("_inst#Prelude.Eq#Prelude.Char#")
)

// awaitedIndex returns the thunk that a call of (!!) on a known list is about to evaluate, unless it is one for testIndex.
func (r *runner) awaitedIndex(call *node, o *op) *node {
	if o.Name != nth || !r.Speculates() || call.Arg(0).Atom == nil || !call.Arg(0).Sequence || call.Arg(1).Kind != abstraction.Thunk {
		return nil
	}
	if index := call.Arg(1); !index.Arithmetic || !abstraction.Reaches(func(n *node) bool { return n.Kind == abstraction.Unknown }, index) {
		return index
	}
	return nil
}

// skip takes a call of (!!) or lookup on a known list to the entry that it is after. An interpreter
// does that for each place in its program, which would take quadratically many steps.
func (r *runner) skip(call *node, o *op) Stop {
	var args []*node
	switch {
	case o.Name == nth && call.Arg(0).Atom != nil && call.Arg(1).Kind == abstraction.Lit:
		list, index := call.Arg(0), call.Arg(1)
		i, ok := index.Value.Int64()
		for ; ok && i > 0 && list.Sequence; i-- {
			list = list.Args[1]
		}
		if ok && i == 0 && list.Sequence {
			r.noteIndex(index)
			args = []*node{list, r.value(abstraction.Literal(flat.Int(0)), index.At, nil)}
		}
	case o.Name == lookup && call.Arg(1).IsText() && call.Arg(2).Atom != nil && r.Op(call.Arg(0)).Name == eqList &&
		len(call.Arg(0).Args) == 1 && r.Op(call.Arg(0).Arg(0)).Name == eqChar:
		list := call.Arg(2)
		for list.Sequence && r.Op(list.Args[0]).Name == flat.Tuple(2) && list.Args[0].Args[0].IsText() && list.Args[0].Args[0] != call.Arg(1) {
			list = list.Args[1]
		}
		args = []*node{call.Args[0], call.Args[1], list.Thaw()}
	}
	if args != nil {
		return r.enter(call, o.Arms[0], args, nil)
	}
	return r.enter(call, o.Arms[0], call.Args, nil)
}

// testIndex turns "u - 2 == 0" into "u == 2" where an unknown index is counted down
// along known data. So each branch knows the index: a jump to a return address
// becomes a case over the known places. It reports whether it has changed the test.
func (r *runner) testIndex(test *node) bool {
	if r.Op(test).order == 0 || len(r.stack) < 2 || !r.onlyIndexes(r.stack[len(r.stack)-2], test) {
		return false
	}
	for i := range 2 {
		count, bound := test.Arg(i), test.Arg(1-i)
		index, steps := r.countdown(count)
		if limit, ok := bound.Value.Int64(); ok && bound.Kind == abstraction.Lit && steps > 0 && 0 <= limit && limit < maxIndex {
			args := make([]*node, 2)
			args[i], args[1-i] = index, &node{Symbol: abstraction.Literal(flat.Int(limit + steps)), At: bound.At, Computed: true}
			r.write(test, node{Symbol: test.Symbol, Args: args, At: test.At})
			r.Dispatch = test.At
			return true
		}
	}
	return false
}

// onlyIndexes reports whether a frame holds a known list, a test with its operands, and
// nothing else that is unknown. An interpreter that tests a variable holds more.
func (r *runner) onlyIndexes(frame, test *node) (list bool) {
	f := r.Op(frame).Owner
	for i := range frame.Args {
		switch arg := frame.Arg(i); {
		case arg.Atom != nil || arg.Kind == abstraction.Lit:
			isName := arg.IsText() && f != nil && f.InUserCode()
			list = list || arg.Sequence && !isName
		case arg != test && arg != test.Arg(0) && arg != test.Arg(1):
			return false
		}
	}
	return list
}

const maxIndex = 1 << 20

// countdown returns the evaluated unknown from which n is so many steps down, or else 0 steps.
func (r *runner) countdown(n *node) (index *node, steps int64) {
	for index = n; index.Arithmetic && r.Op(index).Scalar.Op == prim.Sub; index = index.Arg(0) {
		step, ok := index.Arg(1).Value.Int64()
		if steps += step; !ok || index.Arg(1).Kind != abstraction.Lit || step <= 0 || step > maxIndex || steps > maxIndex {
			return nil, 0
		}
	}
	if index.Kind != abstraction.Unknown || index.Facts.Stage < abstraction.Scalar {
		return nil, 0
	}
	if steps > 0 && n.Arg(0) != index { // keeps the chain short
		r.write(n, node{Symbol: n.Symbol, Args: []*node{index, {Symbol: abstraction.Literal(flat.Int(steps)), At: n.At, Computed: true}}, At: n.At})
	}
	return index, steps
}
