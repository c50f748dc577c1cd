package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file cuts a stack at a constraint, which then returns the values of its variables.

// solveOutermost is solveFirst for the outermost constraint on a term's stack.
func (s *specializer) solveOutermost(term *abstraction.Term, at path) flat.Expr {
	place := slices.IndexFunc(term.Spine, func(n *node) bool { return s.op(n).isConstraint() })
	if place < 1 {
		return nil
	}
	root, spine := term.Thaw()
	return s.solveFirst(root, spine, place, at)
}

// solveFirst separates a constraint on the spine from the context that uses its
// free variables: the constraint returns their values. So "front (xs ++ _) = xs"
// builds its result on the way back, and no variable is left for run time.
// It returns nil if they share more than variables, or have been separated already.
func (s *specializer) solveFirst(root *node, spine []*node, place int, at path) flat.Expr {
	if place < 1 || !s.op(spine[place]).isConstraint() || slices.ContainsFunc(spine[:place], func(n *node) bool { return s.op(n).rule == ruleAnd }) {
		return nil
	}
	constraint := spine[place]
	shared := sharedWith(root, constraint)
	if len(shared) == 0 || abstraction.Uses(constraint)[constraint] > 1 || s.returnsVariables(root, constraint) ||
		slices.ContainsFunc(shared, func(n *node) bool { return n.Kind != abstraction.Free }) ||
		s.program.Cons(flat.Tuple(max(2, len(shared)))).Type == nil {
		return nil
	}
	results, locals := map[*node]*flat.Local{}, make([]*flat.Local, len(shared))
	for i, variable := range shared {
		locals[i] = flat.NewLocal("")
		results[variable] = locals[i]
	}
	context := abstraction.Copy(root, func(n, copied *node) {
		if x := results[n]; x != nil {
			*copied = *abstraction.NewUnknown(x, abstraction.Facts{})
		} else if n == constraint {
			*copied = s.indirection(copied, s.truth)
		}
	})
	// A variable that is about to get a constructor can be the result itself, since
	// to evaluate it does nothing more. Others come in a tuple, unevaluated.
	r := runner{specializer: s, pace: holding, fuel: s.limits.run}
	st := r.run(constraint)
	result, bare := shared[0], len(shared) == 1 && st.kind == stopNarrow && st.subject == shared[0]
	if !bare {
		if len(shared) == 1 {
			shared, locals = append(shared, s.truth), append(locals, flat.NewLocal(""))
		}
		result = s.construct(flat.Tuple(len(shared)), constraint.At, shared...)
	}
	solution := s.drive(s.guarded(constraint.At, constraint, result), at.apart(), held)
	at.idle = nil
	rest := s.drive(context, at, continuing)
	if bare {
		return &flat.Strict{Span: constraint.At, Local: locals[0], Value: solution, Body: rest}
	}
	pattern := flat.Pattern{Cons: flat.Tuple(len(shared)), Locals: locals}
	return &flat.Case{Span: constraint.At, Flex: true, Subject: solution, Branches: []flat.Branch{{Pattern: pattern, Body: rest}}}
}

// returnsVariables reports whether root has the form that solveFirst makes.
func (s *specializer) returnsVariables(root, constraint *node) bool {
	if s.op(root) != s.guard || root.Arg(0) != constraint {
		return false
	}
	result := root.Arg(1)
	return result.Kind == abstraction.Free || s.op(result).name.IsTuple() && !slices.ContainsFunc(result.Args, func(arg *node) bool {
		return arg.Resolve().Kind != abstraction.Free && arg.Resolve() != s.truth
	})
}
