package residual

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/pe/leftover"
	"github.com/curryspec/curryspec/pe/policy"
)

// A splitter takes a graph apart into parts that are driven on their own.
//
// A thunk or a free variable that several parts reach is bound once in the
// residual program, and is unknown to them. A constructor is bound once too, but
// each part still knows it.
type splitter struct {
	*specializer
	at            policy.Path
	names         map[*node]*flat.Local
	bound         []*node
	deterministic func(*node) bool
	// learnt has what the next part may assume about some nodes.
	learnt map[*node]abstraction.Stage
}

func (s *specializer) split(at policy.Path, parts ...*node) *splitter {
	sp := &splitter{specializer: s, at: at, deterministic: s.Determinism(), names: map[*node]*flat.Local{}}
	for known := -1; known < len(sp.bound); {
		known = len(sp.bound)
		owners := map[*node]int{}
		for i, part := range parts {
			sp.claim(part, i, owners)
		}
		for i, n := range sp.bound[:known] {
			for _, arg := range n.Args {
				sp.claim(arg, len(parts)+i, owners)
			}
		}
	}
	return sp
}

// splitKnown is split for a graph that may still be evaluated, so that the parts can see shared known data.
func (s *specializer) splitKnown(at policy.Path, parts ...*node) *splitter {
	for {
		if sp := s.split(at, parts...); !slices.ContainsFunc(sp.bound, s.Expand) {
			return sp
		}
	}
}

// claim gives the nodes below n to an owner, and binds those that have another.
func (sp *splitter) claim(n *node, owner int, owners map[*node]int) {
	n = n.Resolve()
	previous, claimed := owners[n]
	if n.Atom != nil || n.Kind == abstraction.Lit || n.Var != nil || claimed && previous == owner {
		return
	}
	sp.Steps++
	shared := claimed && n.Kind != abstraction.Partial && !n.View
	if (shared || n.Kind == abstraction.Free && sp.SeesVariables) && sp.names[n] == nil {
		sp.names[n], sp.bound = flat.NewLocal(""), append(sp.bound, n)
	}
	if n.Unique() && sp.names[n] != nil {
		return
	}
	owners[n] = owner
	for _, arg := range n.Args {
		sp.claim(arg, owner, owners)
	}
}

// part returns a copy of what a part or a bound thunk owns.
func (sp *splitter) part(root *node) *node {
	root = root.Resolve()
	return abstraction.Copy(root, func(n, copied *node) {
		sp.Steps++
		switch x := sp.names[n]; {
		case x == nil || n == root:
		case n.Kind == abstraction.Free:
			*copied = *abstraction.NewUnknown(x, abstraction.Facts{})
		case n.Kind == abstraction.Thunk:
			*copied = *abstraction.NewUnknown(x, abstraction.Facts{Deterministic: sp.deterministic(n)})
		default:
			copied.Var = x
		}
		if stage, ok := sp.learnt[n]; ok && copied.Kind == abstraction.Unknown {
			copied.Facts = reached(copied.Facts, stage)
		}
	})
}

// variable returns the variable that holds a node, or nil.
func (sp *splitter) variable(n *node) flat.Expr {
	if n = n.Resolve(); n.Var != nil {
		return flat.Ref(n.At, n.Var)
	} else if x := sp.names[n]; x != nil {
		return flat.Ref(n.At, x)
	}
	return nil
}

// expr returns the code for a part.
func (sp *splitter) expr(n *node, how driving.Entry) flat.Expr {
	if x := sp.variable(n); x != nil && (how != driving.Continuing || sp.at.Form == nil) {
		return x
	}
	if how == driving.Continuing {
		return sp.drive(sp.part(n), sp.at, how)
	}
	return sp.drive(sp.part(n), sp.at.Apart(), how)
}

func (sp *splitter) exprs(parts []*node, why leftover.Cause) []flat.Expr {
	exprs := make([]flat.Expr, len(parts))
	for i, part := range parts {
		exprs[i] = sp.log.Because(why, func() flat.Expr { return sp.expr(part, driving.Delayed) })
	}
	return exprs
}

// wrap puts the shared bindings, and some more, around the code of the parts.
func (sp *splitter) wrap(body flat.Expr, bindings ...flat.Binding) flat.Expr {
	var frees []*flat.Local
	for _, n := range sp.bound {
		switch x := sp.names[n]; n.Kind {
		case abstraction.Free:
			frees = append(frees, x)
		case abstraction.Thunk:
			value := sp.log.Because(leftover.Returned, func() flat.Expr { return sp.drive(sp.part(n), sp.at.Apart(), driving.Delayed) })
			bindings = append(bindings, flat.Binding{Local: x, Value: value})
		default:
			// The parts know the constructor, so it is seldom needed, and not worth driving.
			bindings = append(bindings, flat.Binding{Local: x, Value: sp.quote(sp.part(n))})
		}
	}
	return flat.Declare(frees, bindings, body)
}

// sequence evaluates the last node of a spine at run time, and goes on with its
// result unknown. With nests, that node is written as the call that it is, and so is
// each argument that nests in it. Without, it is driven on its own.
func (s *specializer) sequence(root *node, spine []*node, at policy.Path, nests func(outer, inner *node) bool) flat.Expr {
	focus := spine[len(spine)-1]
	moved, x := *focus, flat.NewLocal("")
	facts, learnt := s.ResultFacts(focus), map[*node]abstraction.Stage{}
	eager := s.goesFirst(spine)
	if !eager {
		facts.Stage = abstraction.Unevaluated
	}
	parts, first := []*node{&moved}, func(sp *splitter) flat.Expr { return sp.expr(&moved, driving.Held) }
	if len(spine) > 1 && s.Op(spine[len(spine)-2]) == s.Then {
		first = func(sp *splitter) flat.Expr {
			at := at.Apart()
			if at.Running = eager; eager {
				return s.drive(sp.part(&moved), at, driving.Held)
			}
			return sp.expr(&moved, driving.Held)
		}
	}
	if nests != nil {
		parts = nil
		first = s.nest(&moved, nests, func(outer, leaf *node) {
			if parts = append(parts, leaf); eager {
				learnt[leaf] = s.OperandStage(outer, leaf)
			}
		})
	}
	*focus = *abstraction.NewUnknown(x, facts)
	sp := s.splitKnown(at, append(parts, root)...)
	value := s.log.Because(s.log.CauseIn(&moved, nests == nil), func() flat.Expr { return first(sp) })
	sp.learnt = learnt
	if eager { // the step has been taken at run time
		sp.at.Idle = nil
	}
	rest := sp.expr(root, driving.Continuing)
	sp.learnt = nil
	switch result, ok := rest.(*flat.Var); {
	case !eager:
		return sp.wrap(rest, flat.Binding{Local: x, Value: value})
	case ok && result.Local == x || isFailure(value):
		return sp.wrap(value)
	default:
		return sp.wrap(&flat.Strict{Span: moved.At, Local: x, Value: value, Body: rest})
	}
}

// goesFirst reports whether the last node of a spine may be evaluated before the others are begun.
// It may not if it is cyclic, or stands in "&", where it may wait for the other side.
func (s *specializer) goesFirst(spine []*node) bool {
	focus := spine[len(spine)-1]
	return !abstraction.Reaches(func(n *node) bool { return n == focus }, focus.Args...) &&
		!slices.ContainsFunc(spine[:len(spine)-1], func(n *node) bool { return s.Op(n).Rule == driving.RuleAnd })
}

// setAside binds a node in the residual program, and goes on with it unknown.
func (s *specializer) setAside(root, thunk *node, at policy.Path, how driving.Entry) flat.Expr {
	moved, x := *thunk, flat.NewLocal("")
	*thunk = *abstraction.NewUnknown(x, abstraction.Facts{Deterministic: s.Deterministic(&moved)})
	sp := s.split(at, &moved, root)
	value := s.quote(sp.part(&moved))
	return sp.wrap(s.drive(sp.part(root), at, max(how, driving.Held)), flat.Binding{Local: x, Value: value})
}

// nest reports the leaves of a tree of calls, and returns a function that writes the tree.
func (s *specializer) nest(n *node, nests func(outer, inner *node) bool, leaf func(outer, leaf *node)) func(*splitter) flat.Expr {
	writers := make([]func(*splitter) flat.Expr, len(n.Args))
	for i := range n.Args {
		if arg := n.Arg(i); nests(n, arg) {
			writers[i] = s.nest(arg, nests, leaf)
		} else {
			leaf(n, arg)
			writers[i] = func(sp *splitter) flat.Expr { return sp.expr(arg, driving.Delayed) }
		}
	}
	return func(sp *splitter) flat.Expr {
		args := make([]flat.Expr, len(writers))
		for i, write := range writers {
			args[i] = write(sp)
		}
		if s.Op(n).Rule == driving.RuleUnknown {
			return args[0]
		}
		return s.Written(n, args)
	}
}

// instance returns the code for a general term whose parameters stand for some nodes.
func (s *specializer) instance(g policy.Generalize, at policy.Path) flat.Expr {
	sp, why := s.split(at, g.Args...), leftover.Grows
	if g.Joins {
		why = leftover.Varies
	}
	values := sp.exprs(g.Args, why)
	root, params := g.Term.Fresh()
	var bindings []flat.Binding
	for i, value := range values {
		bindings = append(bindings, flat.Binding{Local: params[i], Value: value})
	}
	return sp.wrap(s.drive(root, at, driving.Generalizing), bindings...)
}
