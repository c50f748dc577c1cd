package plain

import (
	"slices"
	"unicode/utf8"

	"github.com/curryspec/curryspec/flat"
)

// This file removes the switches and the arms whose outcome is known, or makes no difference.

// decided returns the arm that a switch takes and the values of its variables, if that is known.
func (s *simplifier) decided(t *Term) (*Arm, []*Var) {
	subject := t.Args[0]
	f := s.facts[subject]
	if f.value != nil && (f.value.Const == text || f.value.isNil()) {
		subject = f.value
	}
	switch {
	case subject.Const == undefined:
		a := t.Arms[0]
		for _, v := range a.Vars {
			f.fields = append(f.fields, undefinedOf(v.Shape))
		}
		return a, f.fields
	case t.switchesOnText():
		if subject.Const == variable {
			return nil, nil
		}
		return t.arm(subject), nil
	case subject.Const == text:
		first, size := utf8.DecodeRuneInString(subject.Text)
		f = fact{tagged(subject.Shape, consTag), vars(s.literal(flat.Char(first)), s.text(subject.Text[size:]))}
	case subject.Const != variable:
		f.value = subject
	case f.value == nil:
		return nil, nil
	}
	if a := t.arm(f.value); a.Vars == nil || len(f.fields) > 0 && same(a.Cases[0], f.value) {
		return a, f.fields
	}
	return nil, nil
}

func (s *simplifier) selection(t *Term) *Term {
	if a, fields := s.decided(t); a != nil {
		return s.replace(a.Vars, fields, a.Body)
	}
	subject := t.Args[0]
	if t.switchesOnText() {
		s.dropExcluded(t)
	}
	for _, a := range t.Arms {
		a.Body = s.scoped(a.Body, func() {
			if len(a.Cases) == 0 && t.switchesOnText() {
				before := s.excluded[subject]
				s.excluded[subject], s.undo = slices.Concat(before, t.cases()), append(s.undo, func() { s.excluded[subject] = before })
			}
			if len(a.Cases) == 1 && a.Cases[0].Const != interval && s.facts[subject].value == nil {
				s.learn(subject, fact{a.Cases[0], a.Vars})
			}
			if subject.Shape.kind == listKind && len(a.Vars) > 0 {
				s.remember(&Term{Op: Switch, Vars: vars(subject), Args: a.Vars})
			}
		})
	}
	if last := t.Arms[len(t.Arms)-1].Body; t.switchesOnText() && last.Op == Switch && last.Args[0] == subject && last.switchesOnText() {
		fresh := !slices.ContainsFunc(last.cases(), func(c *Var) bool { return c.isNil() && slices.ContainsFunc(t.cases(), (*Var).isNil) })
		if fresh {
			t.Arms = append(t.Arms[:len(t.Arms)-1], last.Arms...)
		}
	}
	s.mergeArms(t)
	if len(t.Arms) == 1 && len(t.Arms[0].Vars) == 0 {
		s.changed = true
		return t.Arms[0].Body
	}
	return s.passedOn(t)
}

// dropExcluded removes the cases of a switch on a text that an earlier one has ruled out.
func (s *simplifier) dropExcluded(t *Term) {
	isExcluded := func(c *Var) bool {
		return c.Const == text && slices.ContainsFunc(s.excluded[t.Args[0]], func(other *Var) bool { return same(c, other) })
	}
	var arms []*Arm
	for _, a := range t.Arms {
		if left := slices.DeleteFunc(slices.Clone(a.Cases), isExcluded); len(left) > 0 || len(a.Cases) == 0 {
			a.Cases, arms = left, append(arms, a)
		}
	}
	t.Arms = arms
}

// passedOn removes a switch whose arms all leave alike, but for the subject itself and values
// that nothing reads: "if b then True else False" is b.
func (s *simplifier) passedOn(t *Term) *Term {
	exit := t.Arms[0].Body
	if exit.Op != Return && exit.Op != Jump || slices.ContainsFunc(t.Arms, func(a *Arm) bool {
		return len(a.Vars) > 0 || a.Body.Op != exit.Op || a.Body.Label != exit.Label
	}) {
		return t
	}
	if len(exit.Args) == 1 && s.numbers(t) {
		exit.Args, s.changed = vars(newVar("", s.Int)), true
		return let(t.Span, exit.Args[0], Ordinal, t.Args, exit)
	}
	args := make([]*Var, len(exit.Args))
	for i := range args {
		candidates := vars(t.Args[0])
		for _, a := range t.Arms {
			candidates = append(candidates, a.Body.Args[i])
		}
		slices.Reverse(candidates)
		j := slices.IndexFunc(candidates, func(v *Var) bool {
			return !slices.ContainsFunc(t.Arms, func(a *Arm) bool {
				arg := a.Body.Args[i]
				isSubject := v == t.Args[0] && !v.Shape.hasParts() && v.Shape.kind != floatKind && sameVars(a.Cases, vars(arg))
				return !same(arg, v) && !isSubject && (arg.Const != undefined || arg.Shape != v.Shape)
			})
		})
		if j < 0 {
			return t
		}
		args[i] = candidates[j]
	}
	exit.Args, s.changed = args, true
	return exit
}

// numbers reports whether a switch on an enumeration only passes on the position of the constructor.
func (s *simplifier) numbers(t *Term) bool {
	shape := t.Args[0].Shape
	for tag := range shape.variants() {
		c := tagged(shape, tag)
		a := t.arm(c)
		if isTaken := !t.Partial || len(a.Cases) == 0 || slices.ContainsFunc(a.Cases, func(k *Var) bool { return same(k, c) }); isTaken && !same(a.Body.Args[0], s.number(tag)) {
			return false
		}
	}
	return shape.kind == enumKind && len(t.Arms) > 1
}

// isExit reports whether t ends a block without any work.
func isExit(t *Term) bool { return t.Op == Return || t.Op == Jump || t.Op.aborts() }

// mergeArms joins the arms that leave in the same way.
func (s *simplifier) mergeArms(t *Term) {
	alike := func(a, b *Arm) bool {
		return len(a.Vars)+len(b.Vars) == 0 && isExit(a.Body) && a.Body.Op == b.Body.Op && a.Body.Label == b.Body.Label && sameVars(a.Body.Args, b.Body.Args)
	}
	var arms []*Arm
	last := t.Arms[len(t.Arms)-1]
	for _, a := range t.Arms {
		if a != last && len(last.Cases) == 0 && alike(a, last) {
			s.changed = true
		} else if i := slices.IndexFunc(arms, func(b *Arm) bool { return alike(a, b) }); i >= 0 {
			arms[i].Cases, s.changed = append(arms[i].Cases, a.Cases...), true
		} else {
			arms = append(arms, a)
		}
	}
	t.Arms = arms
}
