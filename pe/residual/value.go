package residual

import (
	"slices"
	"strings"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/pe/leftover"
	"github.com/curryspec/curryspec/pe/policy"
)

// This file writes a head normal form: a constructor, or a partial call that is specialized for what it holds.

// shareValue writes a value. The branches that end in one large value share its code.
func (s *specializer) shareValue(value *node, at policy.Path) flat.Expr {
	write := func(at policy.Path) flat.Expr {
		at.Idle = nil // a call under a constructor or a lambda is no loop
		return s.Result(value, func() flat.Expr { return s.residualValue(value, at) })
	}
	if value.Kind != abstraction.Cons || value.Var != nil || at.Parent == nil || !driving.Exceeds(value, minSharedValue) {
		return write(at)
	}
	term := abstraction.NewTerm(value, []*node{value})
	s.Steps += term.Size
	args := driving.Variables(value, term.Params)
	if c := s.Variant(term, at); c != nil {
		at.Idle = nil
		s.Fold(c, at)
		return invoke(c, value, args)
	}
	c := s.Register(term, driving.StopValue, at)
	s.Finish(c, write(c.Below()))
	return invoke(c, value, args)
}

// residualValue writes a head normal form, and drives its arguments.
func (s *specializer) residualValue(n *node, at policy.Path) flat.Expr {
	switch {
	case s.isWorthCompleting(n, at):
		return s.complete(n, at)
	case s.isWorthRunning(n):
		return s.residualBind(n, at)
	case n.Var != nil || n.Atom != nil || len(n.Args) == 0:
		return s.quote(n)
	case abstraction.Reaches(func(m *node) bool { return m == n }, n.Args...):
		if n.Kind != abstraction.Cons {
			return s.quote(n)
		}
		sp := s.split(at, n, n)
		return sp.wrap(sp.expr(n, driving.Delayed))
	case n.Prepends:
		sp := s.split(at, n.Args[1])
		return sp.wrap(flat.Prepend(n.At, driving.TextOf(n.Arg(0)), sp.exprs(n.Args[1:], leftover.Passed)[0]))
	default:
		s.log.NoteWritten(n)
		var uses map[*node]int
		if driving.Exceeds(n, driving.MinRunSize) { // to make a configuration of each tail of a long list would take quadratic time
			uses = abstraction.Uses(n)
		}
		var parts []*node
		write := s.nest(n, func(_, cell *node) bool {
			return cell.Sequence && cell.Atom == nil && cell.Var == nil && uses[cell] == 1
		},
			func(_, part *node) { parts = append(parts, part) })
		sp := s.splitKnown(at, parts...)
		return sp.wrap(write(sp))
	}
}

// isWorthCompleting reports whether a partial call holds something to specialize for.
func (s *specializer) isWorthCompleting(n *node, at policy.Path) bool {
	o := s.Op(n)
	if n.Kind != abstraction.Partial || o.Rule != driving.RuleValue || o.IsCons ||
		s.Function(o.Name).Rule != driving.RuleCall || strings.HasPrefix(o.Name.Name, "_inst#") {
		return false
	}
	isGoal := at.Parent == nil && !s.Automatic
	return isGoal || slices.ContainsFunc(n.Args, func(arg *node) bool { return arg.Resolve().IsValue() })
}

// complete specializes a partial call for the arguments that it has (thesis §8.2.5).
// Their thunks and free variables stay outside, since all its applications share them.
func (s *specializer) complete(n *node, at policy.Path) flat.Expr {
	o := s.Op(n)
	s.log.NoteWritten(n)
	call := &node{Symbol: s.Function(o.Name).Symbol, Args: slices.Clone(n.Args), At: n.At}
	if n.Atom != nil {
		call.Args = n.Fields()
		s.Speculate(call, []*node{call})
	}
	sp := s.split(at, slices.Concat(call.Args, call.Args)...)
	var missing []*flat.Local
	for _, param := range o.Owner.Params[len(n.Args):] {
		x := param.Fresh()
		missing = append(missing, x)
		call.Args = append(call.Args, abstraction.NewUnknown(x, abstraction.Facts{}))
	}
	return sp.wrap(s.lambda(o.Owner, missing, at.Apart(), func(at policy.Path) flat.Expr { return s.drive(sp.part(call), at, driving.Delayed) }))
}

// lambda returns a partial call of a new function, which lacks the given parameters.
func (s *specializer) lambda(origin *flat.Func, params []*flat.Local, at policy.Path, body func(policy.Path) flat.Expr) flat.Expr {
	at.Idle = nil
	c := s.NewConfig(origin, at)
	s.Finish(c, body(c.Below()))
	captured := slices.DeleteFunc(flat.FreeLocals(c.Body), func(x *flat.Local) bool { return slices.Contains(params, x) })
	c.Params = slices.Concat(captured, params)
	return &flat.Call{Span: c.Body.Pos(), Name: policy.ConfigName(c.ID), Missing: len(params), Args: flat.Refs(c.Body.Pos(), captured)}
}

const (
	// minSharedValue is the size above which a value is a configuration.
	minSharedValue = 12
)
