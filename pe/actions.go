package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file drives IO actions, so that what an interpreter passes from one action
// to the next stays known.
//
// An action is a value, and may be run any number of times. But the action that a
// continuation returns is run once, right away. In that position, "m >>= f" is a
// frame that waits for m, the monad laws are reductions, and a primitive action is
// a stop. The rest of the stack goes under the lambda that follows it, which is
// entered once, so no work is repeated.

var (
	bindIO   = flat.Prelude("bindIO")
	returnIO = flat.Prelude("returnIO")
)

func (s *specializer) isAction(n *node, name flat.QName) bool {
	return s.op(n).rule == ruleAction && s.op(n).name == name
}

// awaited returns the frame for a bind that is being run.
func (s *specializer) awaited(bind *node) *node {
	return &node{Symbol: s.then.symbol, Args: bind.Fields(), At: bind.At}
}

// perform runs the action that is the first argument of a frame, as far as it is pure.
func (r *runner) perform(n *node, o *op) stop {
	switch action := n.Arg(0); {
	case action.Kind == abstraction.Thunk:
		return r.demand(action)
	case r.isAction(action, bindIO): // others may share the action, so it stays as it is
		r.write(n, node{Symbol: n.Symbol, Args: slices.Concat([]*node{r.awaited(action)}, n.Args[1:]), At: n.At})
		return stop{}
	case o != r.then:
		return r.become(n, action)
	case r.isAction(action, returnIO):
		return r.become(n, r.primitive(flat.Apply, n.At, n.Args[1], r.open(action)[0]))
	default:
		return stop{kind: stopEffect}
	}
}

// effectStep writes the primitive action in focus, and the rest as its continuation.
func (s *specializer) effectStep(root *node, st stop, at path) flat.Expr {
	frame, result := st.focus(), flat.NewLocal("")
	action := frame.Args[0]
	frame.Args = []*node{s.returned(result, frame), frame.Args[1]}
	sp := s.split(at, action, root)
	first := sp.expr(action, delayed)
	rest := s.lambda(s.originOf(st.spine), []*flat.Local{result}, at, func(at path) flat.Expr {
		sp := *sp
		sp.at = at
		return sp.expr(root, continuing)
	})
	return sp.wrap(flat.CallOf(frame.At, bindIO, first, rest))
}

func (s *specializer) returned(x *flat.Local, site *node) *node {
	return s.primitive(returnIO, site.At, abstraction.NewUnknown(x, abstraction.Facts{}))
}

// residualBind writes "m >>= f" as a value. What is run goes under a lambda; the
// thunks in it stay outside, since each run of the action shares them.
func (s *specializer) residualBind(bind *node, at path) flat.Expr {
	frame, result := s.awaited(bind), flat.NewLocal("")
	first := frame.Arg(0)
	if s.isAction(first, bindIO) || s.isAction(first, returnIO) {
		first = s.primitive(returnIO, bind.At, s.construct(flat.Unit, bind.At))
	} else {
		frame.Args[0] = s.returned(result, bind)
	}
	sp := s.split(at, slices.Concat([]*node{first}, frame.Args, frame.Args)...)
	code := sp.expr(first, delayed)
	rest := s.lambda(nil, []*flat.Local{result}, at.apart(), func(at path) flat.Expr {
		at.running = true
		return s.drive(sp.part(frame), at, held)
	})
	return sp.wrap(flat.CallOf(bind.At, bindIO, code, rest))
}

// isWorthRunning reports whether n is a bind whose continuation is known.
func (s *specializer) isWorthRunning(n *node) bool {
	return s.speculates() && s.isAction(n, bindIO) && n.Arg(1).Kind == abstraction.Partial
}
