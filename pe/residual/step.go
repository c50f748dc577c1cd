package residual

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/pe/policy"
)

// This file writes the residual code for each kind of stop, and drives on. A
// branch works on a copy of the whole graph, so it has the stack and what it learns.

func (s *specializer) step(root *node, st driving.Stop, at policy.Path) flat.Expr {
	if at.Tested = nil; st.Kind.Branches() {
		at.Tested = st.Subject.Var
	}
	switch st.Kind {
	case driving.StopTest:
		return s.test(root, st, func(root *node) flat.Expr { return s.branch(root, at) })
	case driving.StopCompare, driving.StopText:
		return s.either(root, st, at)
	case driving.StopChoice, driving.StopNarrow:
		return s.choose(root, at, driving.MaxLookahead)
	case driving.StopForce:
		if s.Forces(st) {
			at.Idle = nil
		}
		return evaluateFirst(flat.Ref(st.Focus().At, st.Subject.Var), s.drive(root, at, driving.Continuing))
	case driving.StopEscape:
		x := flat.NewLocal("")
		*st.Subject = *abstraction.NewUnknown(x, abstraction.Facts{})
		return &flat.Free{Span: st.Focus().At, Locals: []*flat.Local{x}, Body: s.drive(root, at, driving.Continuing)}
	case driving.StopNormalize:
		return s.bindNormalForm(root, st, at)
	case driving.StopEffect:
		return s.effectStep(root, st, at)
	case driving.StopOpaque:
		return s.opaque(root, st, at)
	default:
		return s.drive(root, at, driving.Continuing)
	}
}

func (s *specializer) branch(root *node, at policy.Path) flat.Expr {
	at.Careful = false
	return s.drive(root, at, driving.Continuing)
}

func reached(facts *abstraction.Facts, stage abstraction.Stage) *abstraction.Facts {
	more := facts.Reached(stage)
	return &more
}

func evaluateFirst(first, then flat.Expr) flat.Expr {
	return &flat.Strict{Span: first.Pos(), Local: flat.NewLocal(""), Value: first, Body: then}
}

// test writes a case on an unknown. Each branch knows which constructor it has, or has not.
// The branches in which a search usually goes on are driven first, so that a loop is
// generalized before the code after it has been driven for what its first round has learnt.
func (s *specializer) test(root *node, st driving.Stop, proceed func(*node) flat.Expr) flat.Expr {
	at := st.Focus().At
	c := &flat.Case{Span: at, Flex: st.Flex, Subject: flat.Ref(at, st.Subject.Var)}
	s.log.NoteTest(st)
	heads, rest := st.Heads, st.Rest
	if last, ok := s.OnlyOther(st); ok {
		heads, rest = append(slices.Clip(heads), last...), false
	}
	if rest {
		copied, subject := s.Fork(root, st.Subject)
		facts := subject.Facts.Without(heads...)
		if len(heads) > 0 && heads[0].Kind == abstraction.Lit {
			facts = facts.Reached(abstraction.Scalar)
		}
		subject.Facts = &facts
		c.Default = proceed(copied)
	}
	c.Branches = make([]flat.Branch, len(heads))
	for _, hasFields := range []bool{true, false} {
		for i, head := range heads {
			if hasFields != (s.Fields(head) > 0) {
				continue
			}
			var names []*flat.Local
			if i < len(st.Names) {
				names = st.Names[i]
			}
			copied, subject := s.Fork(root, st.Subject)
			pattern := s.Learn(subject, head, names)
			c.Branches[i] = flat.Branch{Pattern: pattern, Body: proceed(copied)}
		}
	}
	return c
}

// either writes a test of order, or the comparison with a text. Each branch knows the answer.
func (s *specializer) either(root *node, st driving.Stop, at policy.Path) flat.Expr {
	test := &flat.Case{Span: st.Focus().At, Branches: []flat.Branch{{Pattern: flat.Pattern{Cons: flat.True}}, {Pattern: flat.Pattern{Cons: flat.False}}}}
	order := []int{0, 1}
	if st.Kind == driving.StopText { // a search goes on where the text differs
		text := &flat.Lit{Value: flat.TextOf(driving.TextOf(s.ComparedText(st)))}
		test.Subject, order = flat.CallOf(test.Span, textTest, flat.Ref(test.Span, st.Subject.Var), text), []int{1, 0}
	} else {
		test.Subject = s.quote(st.Focus())
	}
	for _, i := range order {
		test.Branches[i].Body = s.branch(s.Decide(root, st, i == 0), at)
	}
	return test
}

// choose writes a choice, after the tests that all its alternatives begin with.
func (s *specializer) choose(root *node, at policy.Path, lookahead int) flat.Expr {
	st := s.Resume(root)
	if test, ok := s.CommonTest(root, st); ok && lookahead > 0 && s.spend(1) {
		return s.test(root, test, func(root *node) flat.Expr { return s.choose(root, at, lookahead-1) })
	}
	if st.Kind == driving.StopNarrow || len(st.Spine) > 1 { // it is spared a variable, or a return
		at.Gains++
	}
	at.Idle = nil
	var sides []flat.Expr
	for _, alternative := range s.Alternatives(root, st) {
		if side := s.branch(alternative, at); !isFailure(side) || s.SeesTree {
			sides = append(sides, side)
		}
	}
	if len(sides) == 0 {
		return failure(st.Focus())
	}
	choice := sides[len(sides)-1]
	for _, side := range slices.Backward(sides[:len(sides)-1]) {
		choice = &flat.Or{Span: st.Focus().At, Left: side, Right: choice}
	}
	return choice
}

// bindNormalForm normalizes the unknowns in a term, and binds a free variable to it.
func (s *specializer) bindNormalForm(root *node, st driving.Stop, at policy.Path) flat.Expr {
	span := st.Focus().At
	unknowns := s.Normalizes(st)
	at.Idle = nil
	code := s.drive(root, at, driving.Continuing)
	for _, x := range slices.Backward(unknowns) {
		code = evaluateFirst(flat.CallOf(span, prim.NormalForm, flat.Ref(span, x.Var)), code)
	}
	return code
}

// opaque leaves the focus to run time, together with the arithmetic or the
// applications that it is a part of.
func (s *specializer) opaque(root *node, st driving.Stop, at policy.Path) flat.Expr {
	uses, top := abstraction.Uses(root), len(st.Spine)-1
	focus := st.Focus()
	if operand := s.blockingOperand(focus, uses); operand != nil {
		operand.Facts = reached(operand.Facts, abstraction.Scalar)
		wait := flat.CallOf(focus.At, prim.EnsureNotFree, flat.Ref(focus.At, operand.Var))
		return evaluateFirst(wait, s.drive(root, at, driving.Continuing))
	}
	nests := func(outer, inner *node) bool {
		r := s.Op(outer).Rule
		return uses[inner] == 1 && r == s.Op(inner).Rule && (r == driving.RuleScalar || r == driving.RuleApply && outer.Arg(0) == inner)
	}
	for top > 0 && nests(st.Spine[top-1], st.Spine[top]) && !s.sharesWork(st.Spine[top-1], uses) {
		top--
	}
	return s.sequence(root, st.Spine[:top+1], at, nests)
}

// blockingOperand returns an unknown operand that keeps the next one from being
// driven in its context, if cutting that off would lose what it shares with it.
func (s *specializer) blockingOperand(n *node, uses map[*node]int) *node {
	if s.Op(n).Rule != driving.RuleScalar || !s.sharesWork(n, uses) {
		return nil
	}
	if first := n.Arg(0); first.Kind == abstraction.Unknown && !driving.IsBound(first) && n.Arg(len(n.Args)-1).Kind == abstraction.Thunk {
		return first
	}
	return nil
}

// sharesWork reports whether the operands of arithmetic reach a shared thunk that
// is more than arithmetic, such as a lazily built environment.
func (s *specializer) sharesWork(n *node, uses map[*node]int) bool {
	return s.Op(n).Rule == driving.RuleScalar && abstraction.Reaches(func(m *node) bool {
		return m != n && m.Kind == abstraction.Thunk && uses[m] > 1 && s.Op(m).Rule != driving.RuleScalar
	}, n)
}
