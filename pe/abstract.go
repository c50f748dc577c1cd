package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file acts on the abstraction operator's whistle (thesis §7.3). Each action
// leads to terms that are smaller or more general, which cannot go on for ever.

// abstract returns the code for a term that is too like an ancestor, or else nil.
// Then fused says that it is an ancestor with one more frame, which it may be once.
func (s *specializer) abstract(term *abstraction.Term, kind stopKind, at path) (code flat.Expr, fused bool) {
	var wedged *config // the nearest ancestor in whose stack the term has new frames
	wedge := 0
	for a := at.parent; a != nil; a = a.from.parent {
		whistle, blows := s.blows(a, term, kind)
		if !blows {
			continue
		}
		frames := whistle.Gap
		if frames == 0 {
			return s.generalize(a, term, at), false
		}
		if root := s.withoutFrame(term, len(term.Spine)-frames-1); root != nil {
			s.record(at.parent, Shortened, a.term, term, abstraction.Generalization{})
			return s.drive(root, at, held), false
		}
		if frames < len(a.term.Spine) {
			if wedged == nil {
				wedged, wedge = a, frames
			}
			continue
		}
		if s.mayFuse(a, term.Spine[len(term.Spine)-frames-1]) {
			if frames++; frames == len(term.Spine) {
				fused = true
				continue
			}
		}
		s.record(at.parent, Split, a.term, term, abstraction.Generalization{})
		return s.cut(term, frames, at), false
	}
	if wedged == nil {
		return nil, fused
	}
	s.record(wedged, Split, wedged.term, term, abstraction.Generalization{})
	s.restart = &restart{target: wedged, body: func(at path) flat.Expr { return s.cut(wedged.term, wedge, at) }}
	return failure(term.Root), false
}

func (s *specializer) blows(ancestor *config, term *abstraction.Term, kind stopKind) (abstraction.Whistle, bool) {
	earlier := ancestor.term
	// A choice that has looked ahead must not forget at once what it has seen.
	if ancestor.general != nil || ancestor.cut || earlier == nil || ancestor.kind != kind || earlier.Focus().Symbol != term.Focus().Symbol ||
		(kind == stopChoice || kind == stopNarrow) && earlier.Knows() != term.Knows() {
		return abstraction.Whistle{}, false
	}
	s.steps++
	grain := abstraction.Fine
	if s.ambition == coarse {
		grain = abstraction.Coarse
	}
	return s.Abstract.Blows(earlier, term, grain)
}

// mayFuse reports whether a recursive call gets a copy that is fused with the frame
// that waits for it. So "items, then ')'" becomes a loop that ends at the bracket.
func (s *specializer) mayFuse(ancestor *config, frame *node) bool {
	if ancestor.fused || s.ambition != exact || s.automatic || !s.speculates() {
		return false
	}
	r := s.op(frame).rule
	return (r == ruleCase || r == ruleStrict) && s.holdsKnown(frame)
}

// holdsKnown reports whether a frame has known data or code to go on with.
func (s *specializer) holdsKnown(frame *node) bool {
	holds := func(n *node) bool { return slices.ContainsFunc(n.Args, isProgram) }
	return slices.ContainsFunc(frame.Args[1:], isProgram) || abstraction.Reaches(holds, frame.Args[1:]...)
}

func isProgram(n *node) bool {
	return n.Kind == abstraction.Partial || n.Atom != nil && len(n.Args) > 0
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

// generalize folds a term to an ancestor that it is an instance of. Otherwise the
// ancestor starts again, as the generalization of the two.
func (s *specializer) generalize(ancestor *config, term *abstraction.Term, at path) flat.Expr {
	g := abstraction.Generalize(ancestor.term, term, s.plain)
	if g.Term == nil || abstraction.Reaches(func(n *node) bool { return n.Kind == abstraction.Free }, g.Right...) {
		root, spine := term.Thaw()
		constraint := slices.IndexFunc(spine, func(n *node) bool { return s.op(n).isConstraint() })
		if code := s.solveFirst(root, spine, constraint, at); code != nil {
			s.record(at.parent, Split, ancestor.term, term, abstraction.Generalization{})
			return code
		}
	}
	switch {
	case g.Term == nil && len(term.Spine) > 1:
		s.record(at.parent, Split, ancestor.term, term, g)
		root, spine := term.Thaw()
		return s.sequence(root, spine[:2], at, nil)
	case g.Term == nil:
		return s.quote(term.Root)
	case g.Term.Key == ancestor.term.Key:
		s.record(at.parent, Instance, ancestor.term, term, g)
		sp := s.split(at, g.Right...)
		return sp.wrap(s.fold(ancestor, term.Root, sp.exprs(g.Right), at))
	default:
		s.record(ancestor, Generalized, ancestor.term, term, g)
		s.restart = &restart{ancestor, g.Term, func(at path) flat.Expr { return s.instance(g.Term, g.Left, at) }}
		return failure(term.Root)
	}
}

// instance returns the code for a general term whose parameters stand for some nodes.
func (s *specializer) instance(general *abstraction.Term, args []*node, at path) flat.Expr {
	sp := s.split(at, args...)
	renaming := map[*flat.Local]*flat.Local{}
	var bindings []flat.Binding
	for i, value := range sp.exprs(args) {
		x := general.Params[i].Var
		renaming[x] = x.Fresh()
		bindings = append(bindings, flat.Binding{Local: renaming[x], Value: value})
	}
	root := abstraction.Copy(general.Root, func(_, copied *node) { copied.Var = renaming[copied.Var] })
	return sp.wrap(s.drive(root, at, held), bindings...)
}

// join makes the configurations that differ only in their data share one
// function, so that a sequence of conditionals does not multiply. It returns nil
// if the term is that function's. The exact ambition joins only where a loop was
// generalized and then discarded: to find each again would take exponential time.
func (s *specializer) join(term *abstraction.Term, skeleton string, at path) flat.Expr {
	earlier := s.joins[skeleton]
	if earlier == nil {
		if s.ambition != exact {
			s.joins[skeleton] = term
		}
		return nil
	}
	g := abstraction.Generalize(earlier, term, s.plain)
	if g.Term == nil {
		return nil
	}
	if g.Term.Key != earlier.Key {
		s.joins[skeleton], s.unsettled = g.Term, s.ambition != exact
	}
	if g.Term.Key == term.Key {
		return nil
	}
	s.record(at.parent, Joined, earlier, term, g)
	return s.instance(g.Term, g.Right, at)
}

// withoutFrame returns the graph of a term without a frame of its stack, if the
// next frame cannot tell the difference, as "head" cannot see "y : insert x ys"
// from "y : ys". Otherwise it returns nil.
func (s *specializer) withoutFrame(term *abstraction.Term, frame int) *node {
	if frame < 1 || !s.speculates() {
		return nil
	}
	outer, inner := s.op(term.Spine[frame-1]), s.op(term.Spine[frame])
	outerCase, _ := outer.code.(*flat.Case)
	innerCase, _ := inner.code.(*flat.Case)
	if outerCase == nil || innerCase == nil || outerCase.Flex != innerCase.Flex || outerCase.Default != nil || innerCase.Default != nil ||
		!slices.EqualFunc(outer.heads, inner.heads, (*symbol).Same) || abstraction.Uses(term.Root)[term.Spine[frame]] > 1 {
		return nil
	}
	for _, head := range inner.heads {
		fields := make([]*flat.Local, s.fields(head))
		for i := range fields {
			fields[i] = flat.NewLocal("")
		}
		with, without := s.outcome(term, frame, head, fields, false), s.outcome(term, frame, head, fields, true)
		if with == nil || without == nil || with.Key != without.Key ||
			!slices.EqualFunc(with.Params, without.Params, func(a, b *node) bool { return a.Var == b.Var }) {
			return nil
		}
	}
	s.gains++
	root, spine := term.Thaw()
	s.bind(spine[frame], spine[frame].Arg(0))
	return root
}

// outcome returns what a term comes to if the subject of a frame has some head.
func (s *specializer) outcome(term *abstraction.Term, frame int, head *symbol, fields []*flat.Local, skip bool) *abstraction.Term {
	root, spine := term.Thaw()
	args := make([]*node, len(fields))
	for i, x := range fields {
		args[i] = abstraction.NewUnknown(x, abstraction.Facts{})
	}
	subject := spine[frame].Arg(0)
	if s.bind(subject, s.value(head, subject.At, args)); skip {
		s.bind(spine[frame], subject)
	}
	st, _ := s.settle(root, speculating)
	if st.kind == stopFuel {
		return nil
	}
	return abstraction.NewTerm(root, nil)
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
		len(shared) > 1 && s.program.Cons(flat.Tuple(len(shared))).Type == nil {
		return nil
	}
	results := map[*node]*flat.Local{}
	var locals []*flat.Local
	for _, variable := range shared {
		results[variable] = flat.NewLocal("")
		locals = append(locals, results[variable])
	}
	context := abstraction.Copy(root, func(n, copied *node) {
		if x := results[n]; x != nil {
			*copied = *abstraction.NewUnknown(x, abstraction.Facts{})
		} else if n == constraint {
			*copied = s.indirection(copied, s.truth)
		}
	})
	r := runner{specializer: s, pace: holding, fuel: s.limits.run}
	if st := r.run(constraint); len(shared) == 1 && st.kind == stopNarrow && st.subject == shared[0] {
		// It is about to get a constructor, so to evaluate it does nothing more.
		solution := s.drive(s.guarded(constraint.At, constraint, shared[0]), at, held)
		return &flat.Strict{Span: constraint.At, Local: locals[0], Value: solution, Body: s.drive(context, at, continuing)}
	}
	if len(shared) == 1 {
		shared, locals = append(shared, s.truth), append(locals, flat.NewLocal(""))
	}
	tuple := flat.Tuple(len(shared))
	if s.program.Cons(tuple).Type == nil {
		return nil
	}
	solution := s.drive(s.guarded(constraint.At, constraint, s.construct(tuple, constraint.At, shared...)), at, held)
	return &flat.Case{Span: constraint.At, Flex: true, Subject: solution, Branches: []flat.Branch{
		{Pattern: flat.Pattern{Cons: tuple, Locals: locals}, Body: s.drive(context, at, continuing)},
	}}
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
