package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// This file decides where a stack is cut into a call and the code that waits for it.

// mayFuse reports whether a recursive call gets a copy that is fused with the frame
// that waits for it. That pays if the frame can prune the call's choices, so that
// "items, then ')'" becomes a loop that ends at the bracket; or if it is an
// alternative that gains from the test in focus.
func (s *specializer) mayFuse(ancestor *config, term *abstraction.Term, frame *node) bool {
	if r := s.op(frame).rule; ancestor.fused || s.ambition != exact || !s.speculates() || r != ruleCase && r != ruleStrict {
		return false
	}
	chooses := func(n *node) bool { return s.effect(s.op(n))&analysis.Choice != 0 }
	if ancestor.kind == stopChoice || ancestor.kind == stopNarrow || slices.ContainsFunc(ancestor.term.Spine, chooses) {
		return slices.ContainsFunc(frame.Args[1:], (*node).IsKnown)
	}
	focus := term.Focus()
	tested := focus.Args
	if s.op(focus).rule != ruleScalar {
		tested = tested[:min(1, len(tested))]
	}
	return abstraction.Reaches(func(n *node) bool { return n.Kind == abstraction.Unknown && slices.Contains(tested, n) }, frame.Args[1:]...)
}

// cut makes the innermost frames of a term a call that returns.
func (s *specializer) cut(term *abstraction.Term, frames int, at path) flat.Expr {
	root, spine := term.Thaw()
	spine = spine[:len(spine)-frames+1]
	if code := s.solveFirst(root, spine, len(spine)-1, at); code != nil {
		return code
	}
	return s.sequence(root, spine, at, nil)
}

type innerFrames struct {
	count    int
	skeleton string
}

// calledFrames returns how many inner frames of a term have turned out before to be
// a recursion that returns, or else 0. To find that out again after each restart
// would take exponential time.
func (s *specializer) calledFrames(term *abstraction.Term) int {
	for _, call := range s.calls[term.Focus().Symbol] {
		if call.count < len(term.Spine) && term.Skeleton(call.count) == call.skeleton {
			return call.count
		}
	}
	return 0
}

// operandFrames returns how many frames of a term compute a number from unknown
// data, if they share no work with the rest, or else 0. Such a loop gains nothing
// from its context; as a function of its own, it can be shared with its like.
func (s *specializer) operandFrames(term *abstraction.Term, st stop) int {
	if st.kind != stopTest || !slices.ContainsFunc(st.heads, func(head *symbol) bool { return s.fields(head) > 0 }) {
		return 0
	}
	loops := false
	for i := len(term.Spine) - 1; i > 0; i-- {
		operand := term.Spine[i]
		if f := s.op(operand).owner; f != nil && s.graph.Recursive(f.Name) {
			loops = true
		}
		if s.op(term.Spine[i-1]).rule != ruleScalar || s.op(operand).rule == ruleScalar {
			continue
		}
		inside, shares := abstraction.Uses(operand), false
		abstraction.Visit(func(n *node) bool {
			shares = shares || n != operand && n.Unique() && inside[n] > 0
			return n != operand
		}, term.Root)
		if loops && !shares {
			return len(term.Spine) - i
		}
	}
	return 0
}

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
	inside := abstraction.Uses(constraint)
	var shared []*node
	abstraction.Visit(func(n *node) bool {
		if n != constraint && n.Unique() && inside[n] > 0 {
			shared = append(shared, n)
		}
		return n != constraint
	}, root)
	if len(shared) == 0 || inside[constraint] > 1 || s.returnsVariables(root, constraint) ||
		slices.ContainsFunc(shared, func(n *node) bool { return n.Kind != abstraction.Free }) ||
		s.program.Cons(flat.Tuple(max(2, len(shared)))).Type == nil {
		return nil
	}
	results, locals := map[*node]*flat.Local{}, make([]*flat.Local, len(shared))
	for i, variable := range shared {
		locals[i] = flat.NewLocal("")
		results[variable] = locals[i]
	}
	facts := &abstraction.Facts{}
	context := abstraction.Copy(root, func(n, copied *node) {
		if x := results[n]; x != nil {
			*copied = node{Symbol: abstraction.UnknownSymbol, Var: x, Facts: facts}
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
	facts.Plain = s.returnsPlain(solution)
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
