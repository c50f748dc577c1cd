package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file removes frames that make no difference, so that a stack does not
// grow in what is really a loop.

// dropIdleFrames looks for frames like that of "x || rest", where rest has turned out
// to be False. One that a like frame waits for is dropped. Any other only forgets its
// variables, because it would still bind x if that were free.
func (s *specializer) dropIdleFrames(spine []*node) {
	var o *op
	for i, frame := range spine[:max(0, len(spine)-1)] {
		outer := o
		o = s.op(frame)
		if o.rule != ruleCase || !s.isIdle(frame) {
			continue
		}
		if i > 0 && s.alike(outer, o) && abstraction.Uses(spine[0])[frame] == 1 {
			s.bind(frame, frame.Arg(0))
		} else if identity := s.identityOp(o); o != identity {
			s.write(frame, node{Symbol: identity.symbol, Args: frame.Args[:1], At: frame.At})
		}
	}
}

// isIdle reports whether each branch of a case gives the constructor that it is for.
func (s *specializer) isIdle(frame *node) bool {
	o := s.op(frame)
	evident := slices.ContainsFunc(o.arms, func(a *arm) bool {
		c, ok := a.body.(*flat.Call)
		return ok && c.Cons && len(c.Args) == 0
	})
	if !evident || len(o.heads) != len(o.arms) || s.opens(o.heads) {
		return false
	}
	start := s.checkpoint()
	defer s.undo(start)
	for i, a := range o.arms {
		result := s.instantiate(a, frame.Args[1:], nil)
		r := runner{specializer: s, pace: speculating, fuel: idleFuel}
		if r.run(result).kind != stopValue || result.Resolve().Symbol != o.heads[i] {
			return false
		}
	}
	return true
}

// alike reports whether two cases do the same to their subjects.
func (s *specializer) alike(a, b *op) bool {
	first, _ := a.code.(*flat.Case)
	second, _ := b.code.(*flat.Case)
	return first != nil && second != nil && first.Flex == second.Flex && first.Default == nil && second.Default == nil &&
		slices.EqualFunc(a.heads, b.heads, (*symbol).Same)
}

// covers reports whether a case has a branch for each constructor of the type that another tests.
func (s *specializer) covers(a, b *op) bool {
	return len(b.heads) > 0 && slices.Contains(a.heads, b.heads[0]) && s.isComplete(a.heads)
}

// isComplete reports whether some patterns are all the constructors of a type.
func (s *specializer) isComplete(heads []*symbol) bool {
	return len(heads) > 0 && heads[0].Kind == abstraction.Cons && !heads[0].Newtype &&
		len(heads) == len(s.program.Cons(s.ops[heads[0].ID].name).Type.Constructors)
}

// identityOp returns the case that is like o, and gives each constructor back.
func (s *specializer) identityOp(o *op) *op {
	for _, identity := range s.identities {
		if s.alike(identity, o) {
			return identity
		}
	}
	c, _ := withSubject(o.code, &flat.Lit{}).(*flat.Case)
	c.Branches = slices.Clone(c.Branches)
	for i, b := range c.Branches {
		c.Branches[i].Body = flat.ConsOf(c.Span, b.Pattern.Cons)
	}
	s.identities = append(s.identities, s.codeOp(c, o.owner))
	return s.identities[len(s.identities)-1]
}

// withoutFrame returns the graph of a term without a frame of its stack, if the
// next frame cannot tell the difference, as "head" cannot see "y : insert x ys"
// from "y : ys", "isJust" cannot see "fmap f m" from m, and nothing sees the empty rest of a
// block in "run [] $! env". Otherwise it returns nil.
func (s *specializer) withoutFrame(term *abstraction.Term, frame int) *node {
	if frame < 1 || !s.speculates() {
		return nil
	}
	if abstraction.Uses(term.Root)[term.Spine[frame]] > 1 || !s.passesOn(term, frame) && !s.isUnseen(term, frame) {
		return nil
	}
	root, spine := term.Thaw()
	s.bind(spine[frame], spine[frame].Arg(0))
	spine[frame-1].Birth = 0 // it has been of use
	return root
}

// passesOn reports whether a frame only evaluates its subject, as the next one would, and returns it.
func (s *specializer) passesOn(term *abstraction.Term, frame int) bool {
	outer, inner := s.op(term.Spine[frame-1]), s.op(term.Spine[frame])
	if inner.rule != ruleStrict || outer.rule != ruleStrict && (len(outer.heads) == 0 || outer.heads[0].Newtype) {
		return false
	}
	subject := abstraction.NewUnknown(flat.NewLocal(""), abstraction.Facts{Stage: abstraction.Bound})
	copied := abstraction.Copy(&node{Symbol: inner.symbol, Args: slices.Concat([]*node{subject}, term.Spine[frame].Args[1:])}, nil)
	r := runner{specializer: s, pace: speculating, fuel: idleFuel}
	return r.run(copied).kind == stopValue && copied.Resolve().Var == subject.Var
}

// isUnseen reports whether a term comes to the same with a case and without it, for each of its patterns.
func (s *specializer) isUnseen(term *abstraction.Term, frame int) bool {
	outer, inner := s.op(term.Spine[frame-1]), s.op(term.Spine[frame])
	// Unless the two are alike, a free variable would be narrowed in another order.
	if !s.alike(outer, inner) && (!s.covers(inner, outer) || !s.deterministic(term.Spine[frame+1])) {
		return false
	}
	return !slices.ContainsFunc(inner.heads, func(head *symbol) bool {
		value := abstraction.NewUnknown(nil, abstraction.Facts{})
		s.learn(value, head, nil)
		with, without := s.outcome(term, frame, value, false), s.outcome(term, frame, value, true)
		return with == nil || without == nil || with.Key != without.Key ||
			!slices.EqualFunc(with.Params, without.Params, func(a, b *node) bool { return a.Var == b.Var })
	})
}

// outcome returns what a term comes to if the subject of a frame has some value.
func (s *specializer) outcome(term *abstraction.Term, frame int, value *node, skip bool) *abstraction.Term {
	root, spine := term.Thaw()
	subject := spine[frame].Arg(0)
	s.bind(subject, abstraction.Copy(value, nil))
	if skip {
		s.bind(spine[frame], subject)
	}
	st, _ := s.settle(root, speculating)
	if st.kind == stopFuel {
		return nil
	}
	return abstraction.NewTerm(root, nil)
}
