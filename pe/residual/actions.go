package residual

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/pe/policy"
)

// effectStep writes the primitive action in focus, and the rest as its continuation.
func (s *specializer) effectStep(root *node, st driving.Stop, at policy.Path) flat.Expr {
	frame, result := st.Focus(), flat.NewLocal("")
	action := frame.Args[0]
	frame.Args = []*node{s.returned(result, frame), frame.Args[1]}
	sp := s.split(at, action, root)
	first := sp.expr(action, driving.Delayed)
	rest := s.lambda(s.OriginOf(st.Spine), []*flat.Local{result}, at, func(at policy.Path) flat.Expr {
		sp := *sp
		sp.at = at
		return sp.expr(root, driving.Continuing)
	})
	return sp.wrap(flat.CallOf(frame.At, driving.BindIO, first, rest))
}

func (s *specializer) returned(x *flat.Local, site *node) *node {
	return s.Primitive(driving.ReturnIO, site.At, abstraction.NewUnknown(x, abstraction.Facts{}))
}

// residualBind writes "m >>= f" as a value. What is run goes under a lambda; the
// thunks in it stay outside, since each run of the action shares them.
func (s *specializer) residualBind(bind *node, at policy.Path) flat.Expr {
	frame, result := s.Awaited(bind), flat.NewLocal("")
	first := frame.Arg(0)
	if s.IsAction(first, driving.BindIO) || s.IsAction(first, driving.ReturnIO) {
		first = s.Primitive(driving.ReturnIO, bind.At, s.Construct(flat.Unit, bind.At))
	} else {
		frame.Args[0] = s.returned(result, bind)
	}
	sp := s.split(at, slices.Concat([]*node{first}, frame.Args, frame.Args)...)
	code := sp.expr(first, driving.Delayed)
	rest := s.lambda(nil, []*flat.Local{result}, at.Apart(), func(at policy.Path) flat.Expr {
		at.Running = true
		return s.drive(sp.part(frame), at, driving.Held)
	})
	return sp.wrap(flat.CallOf(bind.At, driving.BindIO, code, rest))
}

// isWorthRunning reports whether n is a bind whose continuation is known.
func (s *specializer) isWorthRunning(n *node) bool {
	return s.Speculates() && s.IsAction(n, driving.BindIO) && n.Arg(1).Kind == abstraction.Partial
}
