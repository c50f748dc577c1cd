package pe

import (
	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
)

// This file deals with the numbers that index known data, such as a program counter.

// noteIndex recognizes a program counter: a number that is tested by code which
// holds both it and known data, as (!!) and lookup do.
func (r *runner) noteIndex(n *node) {
	if n.Kind != abstraction.Lit || r.pace == closing {
		return
	}
	for _, frame := range r.stack[max(0, len(r.stack)-3):] {
		limit, holds := n.Limit, false
		for i := range frame.Args {
			arg := frame.Arg(i)
			if holds = holds || arg == n; arg.Atom != nil && arg.Kind == abstraction.Cons && len(arg.Args) > 0 && (!arg.Atom.Flat || arg.Atom.Opened || r.closed.eager) {
				limit = max(limit, arg.Atom.Size)
			}
		}
		if holds {
			n.Limit, n.Learnt = limit, n.Learnt && limit == 0
		}
	}
}

// testIndex turns "u - 2 == 0" into "u == 2" where an unknown index is counted down
// along known data. So each branch knows the index: a jump to a return address
// becomes a case over the known places. It reports whether it has changed the test.
func (r *runner) testIndex(test *node) bool {
	if r.op(test).order == 0 || len(r.stack) < 2 || !onlyIndexes(r.stack[len(r.stack)-2], test) {
		return false
	}
	for i := range 2 {
		count, bound := test.Arg(i), test.Arg(1-i)
		index, steps := r.countdown(count)
		if limit, ok := bound.Value.Int64(); ok && bound.Kind == abstraction.Lit && steps > 0 && 0 <= limit && limit < maxIndex {
			args := make([]*node, 2)
			args[i], args[1-i] = index, r.value(abstraction.Literal(flat.Int(limit+steps)), bound.At, nil)
			r.write(test, node{Symbol: test.Symbol, Args: args, At: test.At})
			return true
		}
	}
	return false
}

// onlyIndexes reports whether a frame holds a known list, a test with its operands, and
// nothing else that is unknown. An interpreter that tests a variable holds more.
func onlyIndexes(frame, test *node) (list bool) {
	for i := range frame.Args {
		switch arg := frame.Arg(i); {
		case arg.Atom != nil || arg.Kind == abstraction.Lit:
			list = list || arg.Sequence
		case arg != test && arg != test.Arg(0) && arg != test.Arg(1):
			return false
		}
	}
	return list
}

const maxIndex = 1 << 20

// countdown returns the evaluated unknown from which n is so many steps down, or else 0 steps.
func (r *runner) countdown(n *node) (index *node, steps int64) {
	for index = n; index.Arithmetic && r.op(index).scalar.Op == prim.Sub; index = index.Arg(0) {
		step, ok := index.Arg(1).Value.Int64()
		if steps += step; !ok || index.Arg(1).Kind != abstraction.Lit || step <= 0 || step > maxIndex || steps > maxIndex {
			return nil, 0
		}
	}
	if index.Kind != abstraction.Unknown || index.Facts.Stage < abstraction.Scalar {
		return nil, 0
	}
	if steps > 0 && n.Arg(0) != index { // keeps the chain short
		r.write(n, node{Symbol: n.Symbol, Args: []*node{index, r.value(abstraction.Literal(flat.Int(steps)), n.At, nil)}, At: n.At})
	}
	return index, steps
}
