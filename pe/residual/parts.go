package residual

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/pe/leftover"
	"github.com/curryspec/curryspec/pe/policy"
	"github.com/curryspec/curryspec/source"
)

// This file writes the results of a call that has a [policy.Form]. The parts of an alternative are a tuple.
// It stands in a Right for each alternative before it, and in a Left unless it is the last.

var left, right, just = flat.Prelude("Left"), flat.Prelude("Right"), flat.Prelude("Just")

// maxTuple is the size above which tuples nest in their last field.
const maxTuple = 15

// callInParts is [specializer.sequence] for a call that may return an environment. If that is an action which is being run, the form is that of what it yields.
func (s *specializer) callInParts(call uint64, root *node, spine []*node, at policy.Path) flat.Expr {
	focus, inner := spine[len(spine)-1], at.Apart()
	moved, x := *focus, flat.NewLocal("")
	*focus, inner.Running = *abstraction.NewUnknown(x, s.ResultFacts(focus)), s.Op(spine[len(spine)-2]) == s.Then
	sp := s.splitKnown(at, &moved, root)
	value, form := s.Fit(call, inner, func(at policy.Path) flat.Expr {
		return s.log.Because(leftover.Returned, func() flat.Expr { return s.drive(sp.part(&moved), at, driving.Held) })
	})
	proceed := func(returned *flat.Local, at policy.Path) flat.Expr {
		return selectAlternative(flat.Ref(moved.At, returned), form.Alternatives, func(result *node) flat.Expr {
			if inner.Running {
				result = s.Primitive(driving.ReturnIO, moved.At, result)
			}
			context := sp.part(root)
			abstraction.Visit(func(n *node) bool {
				if n.Var == x {
					*n = s.Indirection(n, result)
				}
				return n.Kind != abstraction.Link
			}, context)
			return s.drive(context, at, driving.Continuing)
		})
	}
	var rest flat.Expr
	switch at.Idle = nil; {
	case form == nil:
		rest = s.drive(sp.part(root), at, driving.Continuing)
	case inner.Running:
		y := flat.NewLocal("")
		rest = flat.CallOf(moved.At, driving.BindIO, flat.Ref(moved.At, x),
			s.lambda(s.OriginOf(spine[:len(spine)-1]), []*flat.Local{y}, at, func(at policy.Path) flat.Expr { return proceed(y, at) }))
	default:
		rest = proceed(x, at)
	}
	return sp.wrap(&flat.Strict{Span: moved.At, Local: x, Value: value, Body: rest})
}

// selectAlternative writes the cases on what a call has returned, and goes on with each alternative.
func selectAlternative(returned flat.Expr, alternatives []*abstraction.Term, proceed func(*node) flat.Expr) flat.Expr {
	at := returned.Pos()
	switch len(alternatives) {
	case 0:
		return flat.CallOf(at, flat.Failed)
	case 1:
		result, locals := alternatives[0].Fresh()
		return untuple(returned, locals, proceed(result))
	}
	first, other := flat.NewLocal(""), flat.NewLocal("")
	return &flat.Case{Span: at, Flex: true, Subject: returned, Branches: []flat.Branch{
		{Pattern: flat.Pattern{Cons: left, Locals: []*flat.Local{first}}, Body: selectAlternative(flat.Ref(at, first), alternatives[:1], proceed)},
		{Pattern: flat.Pattern{Cons: right, Locals: []*flat.Local{other}}, Body: selectAlternative(flat.Ref(at, other), alternatives[1:], proceed)},
	}}
}

// returnParts writes a result of a call that has a form.
func (s *specializer) returnParts(result *node, at policy.Path) flat.Expr {
	if at.Running && s.IsAction(result, driving.ReturnIO) {
		at.Running = false
		return flat.CallOf(result.At, driving.ReturnIO, s.returnParts(result.Arg(0), at))
	}
	if result.IsSlot() { // it has been the focus, which speculation leaves untidy
		s.Speculate(result, nil)
	}
	i, parts := s.Return(result, at)
	if i < 0 {
		return flat.ConsOf(result.At, flat.Unit)
	}
	at.Idle = nil
	sp := s.splitKnown(at, parts...)
	code := tuple(result.At, sp.exprs(parts, leftover.Returned))
	if i < len(at.Form.Alternatives)-1 {
		code = flat.ConsOf(result.At, left, code)
	}
	for range i {
		code = flat.ConsOf(result.At, right, code)
	}
	return sp.wrap(code)
}

// tuple boxes a single part too, which the caller must not evaluate.
func tuple(at source.Span, parts []flat.Expr) flat.Expr {
	switch {
	case len(parts) == 0:
		return flat.ConsOf(at, flat.Unit)
	case len(parts) == 1:
		return flat.ConsOf(at, just, parts...)
	case len(parts) > maxTuple:
		parts = append(slices.Clip(parts[:maxTuple-1]), tuple(at, parts[maxTuple-1:]))
	}
	return flat.ConsOf(at, flat.Tuple(len(parts)), parts...)
}

// untuple binds the parts of a tuple.
func untuple(subject flat.Expr, locals []*flat.Local, body flat.Expr) flat.Expr {
	name := just
	if len(locals) == 0 {
		return body
	}
	if len(locals) > maxTuple {
		more := flat.NewLocal("")
		locals, body = append(slices.Clip(locals[:maxTuple-1]), more), untuple(flat.Ref(subject.Pos(), more), locals[maxTuple-1:], body)
	}
	if len(locals) > 1 {
		name = flat.Tuple(len(locals))
	}
	return &flat.Case{Span: subject.Pos(), Flex: true, Subject: subject, Branches: []flat.Branch{{Pattern: flat.Pattern{Cons: name, Locals: locals}, Body: body}}}
}
