package residual

import (
	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/pe/policy"
)

// This file cuts a stack at a constraint, which then returns the values of its variables.

// solveFirst separates a constraint from the context that shares its
// free variables: the constraint returns their values. So "front (xs ++ _) = xs"
// builds its result on the way back, and no variable is left for run time.
func (s *specializer) solveFirst(root, constraint *node, shared []*node, at policy.Path) flat.Expr {
	results, locals := map[*node]*flat.Local{}, make([]*flat.Local, len(shared))
	for i, variable := range shared {
		locals[i] = flat.NewLocal("")
		results[variable] = locals[i]
	}
	context := abstraction.Copy(root, func(n, copied *node) {
		if x := results[n]; x != nil {
			*copied = *abstraction.NewUnknown(x, abstraction.Facts{})
		} else if n == constraint {
			*copied = s.Indirection(copied, s.Truth)
		}
	})
	// A variable that is about to get a constructor can be the result itself, since
	// to evaluate it does nothing more. Others come in a tuple, unevaluated.
	st := s.Resume(constraint)
	result, bare := shared[0], len(shared) == 1 && st.Kind == driving.StopNarrow && st.Subject == shared[0]
	if !bare {
		if len(shared) == 1 {
			shared, locals = append(shared, s.Truth), append(locals, flat.NewLocal(""))
		}
		result = s.Construct(flat.Tuple(len(shared)), constraint.At, shared...)
	}
	solution := s.drive(s.Guarded(constraint.At, constraint, result), at.Apart(), driving.Held)
	at.Idle = nil
	rest := s.drive(context, at, driving.Continuing)
	if bare {
		return &flat.Strict{Span: constraint.At, Local: locals[0], Value: solution, Body: rest}
	}
	pattern := flat.Pattern{Cons: flat.Tuple(len(shared)), Locals: locals}
	return &flat.Case{Span: constraint.At, Flex: true, Subject: solution, Branches: []flat.Branch{{Pattern: pattern, Body: rest}}}
}
