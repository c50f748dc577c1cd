package driving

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
	BindIO   = flat.Prelude("bindIO")
	ReturnIO = flat.Prelude("returnIO")
)

// IsAction reports whether n is the primitive action of that name.
func (d *Driver) IsAction(n *node, name flat.QName) bool {
	return d.Op(n).Rule == RuleAction && d.Op(n).Name == name
}

// Awaited returns the frame for a bind that is being run.
func (d *Driver) Awaited(bind *node) *node {
	return &node{Symbol: d.Then.Symbol, Args: bind.Fields(), At: bind.At}
}

// perform runs the action that is the first argument of a frame, as far as it is pure.
func (r *runner) perform(n *node, o *op) Stop {
	switch action := n.Arg(0); {
	case action.Kind == abstraction.Thunk:
		return r.demand(action)
	case r.IsAction(action, BindIO): // others may share the action, so it stays as it is
		r.write(n, node{Symbol: n.Symbol, Args: slices.Concat([]*node{r.Awaited(action)}, n.Args[1:]), At: n.At})
		return Stop{}
	case o != r.Then:
		return r.become(n, action)
	case r.IsAction(action, ReturnIO):
		return r.become(n, r.Primitive(flat.Apply, n.At, n.Args[1], r.open(action)[0]))
	default:
		return Stop{Kind: StopEffect}
	}
}
