package pe

import (
	"slices"
	"strings"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file writes a head normal form: a constructor, or a partial call that is specialized for what it holds.

// shareValue writes a value. The branches that end in one large value share its code.
func (s *specializer) shareValue(value *node, at path) flat.Expr {
	write := func(at path) flat.Expr {
		at.idle = nil // a call under a constructor or a lambda is no loop
		telling := s.isTelling(value)
		code := s.residualValue(value, at)
		s.telling[code] = telling
		return code
	}
	if value.Kind != abstraction.Cons || value.Var != nil || at.parent == nil || !exceeds(value, minSharedValue) {
		return write(at)
	}
	term := abstraction.NewTerm(value, []*node{value})
	s.steps += term.Size
	args := variables(value, term.Params)
	if c := s.memo[memoKey{term.Key, at.running}]; c != nil {
		at.idle = nil
		return s.fold(c, value, args, at)
	}
	c := s.register(term, stopValue, at)
	at.parent = c
	s.finish(c, write(at))
	return c.call(value, args)
}

// residualValue writes a head normal form, and drives its arguments.
func (s *specializer) residualValue(n *node, at path) flat.Expr {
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
		return sp.wrap(sp.expr(n, delayed))
	case n.Prepends:
		sp := s.split(at, n.Args[1])
		return sp.wrap(flat.Prepend(n.At, textOf(n.Arg(0)), sp.exprs(n.Args[1:], Passed)[0]))
	default:
		s.noteWritten(n)
		var uses map[*node]int
		if exceeds(n, minRunSize) { // to make a configuration of each tail of a long list would take quadratic time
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
func (s *specializer) isWorthCompleting(n *node, at path) bool {
	o := s.op(n)
	if n.Kind != abstraction.Partial || o.rule != ruleValue || o.cons ||
		s.calleeOp(callee{name: o.name}).rule != ruleCall || strings.HasPrefix(o.name.Name, "_inst#") {
		return false
	}
	isGoal := at.parent == nil && !s.automatic
	return isGoal || slices.ContainsFunc(n.Args, func(arg *node) bool { return arg.Resolve().IsValue() })
}

// complete specializes a partial call for the arguments that it has (thesis §8.2.5).
// Their thunks and free variables stay outside, since all its applications share them.
func (s *specializer) complete(n *node, at path) flat.Expr {
	o := s.op(n)
	call := &node{Symbol: s.calleeOp(callee{name: o.name}).symbol, Args: slices.Clone(n.Args), At: n.At}
	if n.Atom != nil {
		call.Args = n.Fields()
		s.speculate(call, []*node{call})
	}
	sp := s.split(at, slices.Concat(call.Args, call.Args)...)
	var missing []*flat.Local
	for _, param := range o.owner.Params[len(n.Args):] {
		x := param.Fresh()
		missing = append(missing, x)
		call.Args = append(call.Args, abstraction.NewUnknown(x, abstraction.Facts{}))
	}
	return sp.wrap(s.lambda(o.owner, missing, at.apart(), func(at path) flat.Expr { return s.drive(sp.part(call), at, delayed) }))
}

// lambda returns a partial call of a new function, which lacks the given parameters.
func (s *specializer) lambda(origin *flat.Func, params []*flat.Local, at path, body func(path) flat.Expr) flat.Expr {
	at.idle = nil
	c := s.newConfig(origin, at)
	at.parent = c
	s.finish(c, body(at))
	captured := slices.DeleteFunc(flat.FreeLocals(c.body), func(x *flat.Local) bool { return slices.Contains(params, x) })
	c.params = slices.Concat(captured, params)
	return &flat.Call{Span: c.body.Pos(), Name: configName(c.id), Missing: len(params), Args: flat.Refs(c.body.Pos(), captured)}
}
