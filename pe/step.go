package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
)

// This file writes the residual code for each kind of stop, and drives on. A
// branch works on a copy of the whole graph, so it has the stack and what it learns.

// reopen returns a copy of a term, and the stop in that copy.
func (s *specializer) reopen(term *abstraction.Term) (*node, stop) {
	root := abstraction.Copy(term.Root, nil)
	s.steps += term.Size
	r := runner{specializer: s, pace: holding, fuel: s.limits.run}
	return root, r.run(root)
}

func (s *specializer) step(root *node, st stop, at path) flat.Expr {
	if at.tested = nil; st.kind.branches() {
		at.tested = st.subject.Var
	}
	switch st.kind {
	case stopTest:
		return s.test(root, st, func(root *node) flat.Expr { return s.branch(root, at) })
	case stopCompare:
		return s.compareBranches(root, st, at)
	case stopText:
		return s.testText(root, st, at)
	case stopChoice, stopNarrow:
		return s.choose(root, at, maxLookahead)
	case stopForce:
		x := st.subject
		forced(x)
		if strict, o := st.focus(), s.op(st.focus()); o.rule == ruleStrict {
			s.bind(strict, s.instantiateAt(strict.At, o.arms[0], strict.Args[1:], strict.Args[:1]))
			at.idle = nil
		}
		return evaluateFirst(flat.Ref(st.focus().At, x.Var), s.drive(root, at, continuing))
	case stopEscape:
		x := flat.NewLocal("")
		*st.subject = *abstraction.NewUnknown(x, abstraction.Facts{})
		return &flat.Free{Span: st.focus().At, Locals: []*flat.Local{x}, Body: s.drive(root, at, continuing)}
	case stopNormalize:
		return s.bindNormalForm(root, st, at)
	case stopEffect:
		return s.effectStep(root, st, at)
	case stopOpaque:
		return s.opaque(root, st, at)
	default:
		return s.drive(root, at, continuing)
	}
}

func (s *specializer) branch(root *node, at path) flat.Expr {
	at.careful = false
	return s.drive(root, at, continuing)
}

func reached(facts *abstraction.Facts, stage abstraction.Stage) *abstraction.Facts {
	more := facts.Reached(stage)
	return &more
}

func forced(unknown *node) {
	facts := unknown.Facts.Forced()
	unknown.Facts = &facts
}

func evaluateFirst(first, then flat.Expr) flat.Expr {
	return &flat.Strict{Span: first.Pos(), Local: flat.NewLocal(""), Value: first, Body: then}
}

// fork returns a copy of a graph, and the copy of one of its nodes.
func (s *specializer) fork(root, n *node) (newRoot, newNode *node) {
	newRoot = abstraction.Copy(root, func(original, copied *node) {
		if s.steps++; original == n {
			newNode = copied
		}
	})
	return newRoot, newNode
}

// test writes a case on an unknown. Each branch knows which constructor it has, or has not.
// The branches in which a search usually goes on are driven first, so that a loop is
// generalized before the code after it has been driven for what its first round has learnt.
func (s *specializer) test(root *node, st stop, proceed func(*node) flat.Expr) flat.Expr {
	at := st.focus().At
	c := &flat.Case{Span: at, Flex: st.flex, Subject: flat.Ref(at, st.subject.Var)}
	s.noteTest(st)
	heads, rest := st.heads, st.rest
	if last, ok := s.onlyOther(st); ok {
		heads, rest = append(slices.Clip(heads), last...), false
	}
	if rest {
		copied, subject := s.fork(root, st.subject)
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
			if hasFields != (s.fields(head) > 0) {
				continue
			}
			var names []*flat.Local
			if i < len(st.names) {
				names = st.names[i]
			}
			copied, subject := s.fork(root, st.subject)
			pattern := s.learn(subject, head, names)
			c.Branches[i] = flat.Branch{Pattern: pattern, Body: proceed(copied)}
		}
	}
	return c
}

// onlyOther returns the constructors that a default branch is for, if they are at most one.
func (s *specializer) onlyOther(st stop) (others []*symbol, ok bool) {
	if !st.rest || len(st.heads) == 0 || st.heads[0].Kind == abstraction.Lit {
		return nil, false
	}
	for _, c := range s.program.Cons(s.ops[st.heads[0].ID].name).Type.Constructors {
		if head := s.constructor(c.Name); !slices.Contains(st.heads, head) && !st.subject.Facts.Excludes(head) {
			others = append(others, head)
		}
	}
	return others, len(others) <= 1
}

// learn gives an unknown a head, on new unknowns, and returns that as a pattern.
func (s *specializer) learn(unknown *node, head *symbol, names []*flat.Local) flat.Pattern {
	pattern := flat.Pattern{Cons: s.ops[head.ID].name, Lit: head.Value}
	facts := abstraction.Facts{Deterministic: unknown.Facts.Deterministic}
	if unknown.Facts.Stage == abstraction.Normal {
		facts.Stage = abstraction.Normal
	}
	var fields []*node
	for i := range s.fields(head) {
		x := flat.NewLocal("")
		if i < len(names) {
			x = names[i].Fresh()
		}
		pattern.Locals, fields = append(pattern.Locals, x), append(fields, abstraction.NewUnknown(x, facts))
		fields[i].Input = unknown.Input
	}
	if head.Sequence && !unknown.Input {
		fields[0].Role = abstraction.Element
	} else if unknown.Role == abstraction.Element && len(fields) == 2 {
		fields[0].Role = abstraction.Key
	}
	if head.Kind == abstraction.Lit {
		*unknown = node{Symbol: head, At: unknown.At, Learnt: true, Input: unknown.Input}
	} else {
		*unknown = node{Symbol: head, Args: fields, Var: unknown.Var, At: unknown.At, Learnt: true, Input: unknown.Input}
	}
	return pattern
}

// compareBranches writes a test of order. Each branch knows a range.
func (s *specializer) compareBranches(root *node, st stop, at path) flat.Expr {
	c, _ := s.comparison(st.focus())
	return s.either(root, st, s.quote(st.focus()), at, func(subject *node, holds bool) {
		facts := subject.Facts.Reached(abstraction.Scalar)
		facts.Range, subject.Facts = facts.Range.Intersect(c.where(holds)), &facts
		if n := facts.Range.Low(); n == facts.Range.High() {
			only := flat.Int(n)
			if c.literal.Value.IsChar() {
				only = flat.Char(rune(n))
			}
			s.learn(subject, abstraction.Literal(only), nil)
		}
	})
}

// either writes a case on a condition, from which the subject of a stop learns in both branches.
func (s *specializer) either(root *node, st stop, condition flat.Expr, at path, learn func(subject *node, holds bool)) flat.Expr {
	test := &flat.Case{Span: st.focus().At, Subject: condition}
	test.Branches = make([]flat.Branch, 2)
	for k := range 2 {
		if st.kind == stopText {
			k = 1 - k
		}
		holds := k == 0
		var focus, subject *node
		copied := abstraction.Copy(root, func(original, copied *node) {
			s.steps++
			if original == st.subject {
				subject = copied
			} else if original == st.focus() {
				focus = copied
			}
		})
		learn(subject, holds)
		*focus = s.indirection(focus, s.boolean(holds))
		pattern := flat.Pattern{Cons: s.op(s.boolean(holds)).name}
		test.Branches[k] = flat.Branch{Pattern: pattern, Body: s.branch(copied, at)}
	}
	return test
}

// alternatives returns a graph for each side of a choice, or each guess of a free variable.
func (s *specializer) alternatives(root *node, st stop) []*node {
	var roots []*node
	if st.kind == stopNarrow {
		for _, head := range st.heads {
			copied, variable := s.fork(root, st.subject)
			*variable = s.indirection(variable, s.guess(head, variable))
			roots = append(roots, copied)
		}
		return roots
	}
	for _, side := range s.op(st.focus()).arms {
		copied, choice := s.fork(root, st.focus())
		*choice = s.indirection(choice, s.instantiateAt(choice.At, side, choice.Args, nil))
		roots = append(roots, copied)
	}
	return roots
}

// choose writes a choice, after the tests that all its alternatives begin with.
func (s *specializer) choose(root *node, at path, lookahead int) flat.Expr {
	r := runner{specializer: s, pace: holding, fuel: s.limits.run}
	st := r.run(root)
	if test, ok := s.commonTest(root, st); ok && lookahead > 0 && s.spend(1) {
		return s.test(root, test, func(root *node) flat.Expr { return s.choose(root, at, lookahead-1) })
	}
	if st.kind == stopNarrow || len(st.spine) > 1 { // it is spared a variable, or a return
		at.gains++
	}
	at.idle = nil
	var sides []flat.Expr
	for _, alternative := range s.alternatives(root, st) {
		if side := s.branch(alternative, at); !isFailure(side) || s.seesTree {
			sides = append(sides, side)
		}
	}
	if len(sides) == 0 {
		return failure(st.focus())
	}
	choice := sides[len(sides)-1]
	for _, side := range slices.Backward(sides[:len(sides)-1]) {
		choice = &flat.Or{Span: st.focus().At, Left: side, Right: choice}
	}
	return choice
}

// bindNormalForm normalizes the unknowns in a term, and binds a free variable to it.
func (s *specializer) bindNormalForm(root *node, st stop, at path) flat.Expr {
	equation := st.focus()
	term := otherSide(equation, st.subject)
	ends, _ := s.looseEnds(term)
	var first []flat.Expr
	for _, end := range ends {
		if end.Kind == abstraction.Unknown {
			first = append(first, flat.CallOf(equation.At, prim.NormalForm, flat.Ref(equation.At, end.Var)))
			forced(end)
		}
	}
	s.bind(st.subject, term)
	s.bind(equation, s.truth)
	at.idle = nil
	code := s.drive(root, at, continuing)
	for _, e := range slices.Backward(first) {
		code = evaluateFirst(e, code)
	}
	return code
}

// opaque leaves the focus to run time, together with the arithmetic or the
// applications that it is a part of.
func (s *specializer) opaque(root *node, st stop, at path) flat.Expr {
	uses, top := abstraction.Uses(root), len(st.spine)-1
	focus := st.focus()
	if operand := s.blockingOperand(focus, uses); operand != nil {
		operand.Facts = reached(operand.Facts, abstraction.Scalar)
		wait := flat.CallOf(focus.At, prim.EnsureNotFree, flat.Ref(focus.At, operand.Var))
		return evaluateFirst(wait, s.drive(root, at, continuing))
	}
	nests := func(outer, inner *node) bool {
		r := s.op(outer).rule
		return uses[inner] == 1 && r == s.op(inner).rule && (r == ruleScalar || r == ruleApply && outer.Arg(0) == inner)
	}
	for top > 0 && nests(st.spine[top-1], st.spine[top]) && !s.sharesWork(st.spine[top-1], uses) {
		top--
	}
	return s.sequence(root, st.spine[:top+1], at, nests)
}

// blockingOperand returns an unknown operand that keeps the next one from being
// driven in its context, if cutting that off would lose what it shares with it.
func (s *specializer) blockingOperand(n *node, uses map[*node]int) *node {
	if s.op(n).rule != ruleScalar || !s.sharesWork(n, uses) {
		return nil
	}
	if first := n.Arg(0); first.Kind == abstraction.Unknown && !isBound(first) && n.Arg(len(n.Args)-1).Kind == abstraction.Thunk {
		return first
	}
	return nil
}

// sharesWork reports whether the operands of arithmetic reach a shared thunk that
// is more than arithmetic, such as a lazily built environment.
func (s *specializer) sharesWork(n *node, uses map[*node]int) bool {
	return s.op(n).rule == ruleScalar && abstraction.Reaches(func(m *node) bool {
		return m != n && m.Kind == abstraction.Thunk && uses[m] > 1 && s.op(m).rule != ruleScalar
	}, n)
}

// resultFacts returns what is known of a thunk's value once it has been evaluated.
func (s *specializer) resultFacts(n *node) abstraction.Facts {
	facts := abstraction.Facts{Deterministic: s.deterministic(n)}
	switch o := s.op(n); {
	case o.rule == ruleScalar || o.isConstraint():
		return facts.Reached(abstraction.Scalar)
	case o.rule == ruleNormal:
		return facts.Reached(s.operandStage(n, n.Arg(0)))
	case o.rule == ruleEnsure || o.rule == ruleConvert:
		return facts.Reached(abstraction.Bound)
	default:
		return facts.Forced()
	}
}

// continuesSeries reports whether a stop only narrows the class of a character that the last test has shown. Such
// tests are one decision, with no configuration in between: a join there would forget the range.
func (s *specializer) continuesSeries(st stop, at path) bool {
	if st.kind != stopCompare || st.subject.Var != at.tested || at.series >= maxSeries || s.Abstract != abstraction.Embed {
		return false
	}
	c, _ := s.comparison(st.focus())
	return c.literal.Exact() && c.literal.Value.IsChar()
}
