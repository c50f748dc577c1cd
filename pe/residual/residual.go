// Package residual writes the residual program (Peemöller 2017, §7.4). A goal goes in, and [Code] comes out.
//
// The main loop is in this file. It has a graph driven to a stop, asks the policy for a verdict, and writes one step of
// code (step.go, value.go, actions.go) or takes the graph apart (split.go, solve.go, parts.go). Then it goes on in each branch and part.
// It starts again while the policy changes (pass.go). The configurations then become functions (assemble.go, trie.go, names.go).
//
// It is a part of curryspec's implementation, not an API for other programs.
package residual

import (
	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/pe/leftover"
	"github.com/curryspec/curryspec/pe/policy"
	"github.com/curryspec/curryspec/source"
)

type node = abstraction.Node

// A specializer makes one pass over a goal.
type specializer struct {
	*policy.Tree
	log *leftover.Log
	// Once a budget is exhausted, what is still to be driven is written as it is.
	exhausted Budget
	// cost is the number of its steps. A pass that is to improve on another is given up after lastStep.
	cost, lastStep int
	// trials counts those under way.
	trials int
}

// drive returns the residual code for a graph, which it uses up.
func (s *specializer) drive(root *node, at policy.Path, how driving.Entry) flat.Expr {
	if !s.spend(1) {
		return s.leave(root, at, leftover.OverBudget)
	}
	gains := s.Gains
	root, st, stepped := s.Evaluate(root, &at.Course, how)
	if at.Gains += s.Gains - gains; stepped {
		at.Idle = nil
	}
	from := origin(root)
	root = root.Resolve()
	if at.Form != nil && (st.Kind == driving.StopValue || root.IsSlot() || isArithmetic(root)) {
		return s.returnParts(root, at)
	}
	switch st.Kind {
	case driving.StopValue:
		code := s.shareValue(root, at)
		if c, ok := code.(*flat.Call); ok && root.Atom != nil && c.Cons {
			c.Span = from
		}
		return code
	case driving.StopFailure:
		return failure(st.Focus())
	case driving.StopFuel: // a loop without a call, such as the unification of two cycles
		if s.Unfold == driving.UnfoldAll {
			s.exhausted = outOfSteps
		}
		return s.leave(root, at, leftover.OverBudget)
	case driving.StopRaise: // its context is never reached
		if st.Focus().IsSlot() && (len(st.Spine) > 1 || s.trials == 0 && s.log.IsResult()) { // no later pass would do better
			s.Tabling = driving.Misused
		}
		return s.quote(st.Focus())
	}
	if isArithmetic(root) { // there is nothing to learn from it, and no loop in it
		return s.quote(root)
	}
	if how < driving.Held && s.Reassociate(root, st.Spine) {
		at.Gains++
		return s.drive(root, at, how)
	}
	if early, ok := s.EarlyStop(st); ok {
		return s.step(root, early, at)
	}
	if s.ContinuesSeries(st, at) {
		at.Series++
		return s.step(root, st, at)
	}
	if sum := s.LongSum(root, st.Spine); sum != nil {
		return s.setAside(root, sum, at, how)
	}
	if list := s.LongList(root, how == driving.Generalizing); list != nil {
		return s.setAside(root, list, at, how)
	}
	st = s.Compact(root, st, &at)
	term := abstraction.NewTerm(root, st.Spine)
	if s.Steps += term.Size; term.Size > s.Limits.Term {
		return s.leave(term.Root, at, leftover.OverBudget)
	}
	return s.obey(s.Judge(term, st, at, how == driving.Generalizing), term, st, at)
}

// obey returns the code for a term, as the policy has decided.
func (s *specializer) obey(v policy.Verdict, term *abstraction.Term, st driving.Stop, at policy.Path) flat.Expr {
	switch v := v.(type) {
	case nil:
		root, st := s.Reopen(term)
		return s.step(root, st, at)
	case policy.Own:
		s.Develop(v.Config, st, func(v policy.Verdict, at policy.Path) flat.Expr { return s.obey(v, term, st, at) })
		return invoke(v.Config, term.Root, driving.Variables(term.Root, term.Params))
	case policy.Fold:
		sp := s.split(at, v.Args...)
		args := sp.exprs(v.Args, leftover.Grows)
		s.Fold(v.Config, at)
		return sp.wrap(invoke(v.Config, term.Root, args))
	case policy.Generalize:
		return s.instance(v, at)
	case policy.Cut:
		root, spine := term.Thaw()
		spine = spine[:len(spine)-v.Frames+1]
		if shared := s.Separable(root, spine); shared != nil {
			return s.solveFirst(root, spine[len(spine)-1], shared, at)
		}
		if call, ok := s.MayReturnKeys(term, v.Frames); ok && s.goesFirst(spine) {
			return s.callInParts(call, root, spine, at)
		}
		return s.sequence(root, spine, at, nil)
	case policy.Shorten:
		at.Gains++
		return s.drive(v.Root, at, driving.Held)
	default:
		return s.leave(term.Root, at, leftover.Grows)
	}
}

// leave writes a graph without driving it.
func (s *specializer) leave(root *node, at policy.Path, why leftover.Cause) flat.Expr {
	if s.isVoid() {
		return failure(root)
	}
	if at.Form != nil { // what is not driven has no form
		return s.returnParts(abstraction.NewUnknown(nil, abstraction.Facts{}), at)
	}
	return s.log.Because(why, func() flat.Expr { return s.quote(root) })
}

// origin returns the span of the last link to a node. An atom stands for all its
// occurrences and has the span of the first, so that link tells which one was meant.
func origin(n *node) source.Span {
	for n.Kind == abstraction.Link && n.Args[0].Kind == abstraction.Link {
		n = n.Args[0]
	}
	return n.At
}

func failure(n *node) flat.Expr { return flat.CallOf(n.At, flat.Failed) }

func isFailure(e flat.Expr) bool {
	c, ok := e.(*flat.Call)
	return ok && c.Calls(flat.Failed)
}

func isArithmetic(root *node) bool {
	return !abstraction.Reaches(func(n *node) bool { return !n.Arithmetic && n.Kind != abstraction.Lit && n.Kind != abstraction.Unknown }, root)
}

// quote writes a graph as it is, without driving it.
func (s *specializer) quote(root *node) flat.Expr {
	nodes := 0
	abstraction.Visit(func(n *node) bool { nodes++; return n.Var == nil }, root) // what a variable holds is not written again
	s.Size += nodes / 2
	return s.Quoted(root, s.log.NoteWritten)
}

// invoke returns a call of the function of a configuration.
func invoke(c *policy.Config, site *node, args []flat.Expr) flat.Expr {
	if c.Body != nil && isFailure(c.Body) {
		return c.Body
	}
	return flat.CallOf(site.At, policy.ConfigName(c.ID), args...)
}
