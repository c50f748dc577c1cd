package plain

import (
	"cmp"
	"math"
	"slices"

	"github.com/curryspec/curryspec/flat/analysis"
)

// This file narrows ranges by the tests that lead to a place, and drops the arms that no value takes.

// assuming returns t under the assumption that v is among some numbers, or nil if it cannot be.
func (r *ranger) assuming(v *Var, within numbers, t *Term) *Term {
	old := r.known[v]
	now := numbers{r.of(v).Intersect(within.Range), old.nonZero || within.nonZero}
	if now.nonZero && now.Low() == 0 {
		now.Range = analysis.Between(1, now.High())
	} else if now.nonZero && now.High() == 0 {
		now.Range = analysis.Between(now.Low(), -1)
	}
	if now.Empty() {
		return nil
	}
	if v.Const == variable {
		r.known[v] = now
		defer func() { r.known[v] = old }()
	}
	return r.term(t)
}

func (r *ranger) selection(t *Term) *Term {
	subject := t.Args[0]
	if test := r.defs[subject]; test != nil && analysis.OrderOf(test.Prim.Name) != 0 && test.Args[0].Shape.isOrdinal() && len(t.Arms) == 2 {
		return r.comparison(t, test)
	}
	if subject.Shape != r.Int && subject.Shape != r.Char {
		return r.constructors(t)
	}
	var arms []*Arm
	var cases []analysis.Range
	all := r.of(subject)
	for _, a := range t.Arms {
		low, high := int64(math.MaxInt64), int64(math.MinInt64)
		for _, c := range a.Cases {
			low, high = min(low, r.of(c).Low()), max(high, r.of(c).High())
			cases = append(cases, c.bounds())
		}
		if len(a.Cases) == 0 {
			low, high = all.Low(), all.High()
			slices.SortFunc(cases, func(a, b analysis.Range) int { return cmp.Compare(a.Low(), b.Low()) })
			for i, c := range cases {
				if c.Has(low) && low <= high && c.High() < math.MaxInt64 {
					low = c.High() + 1
				}
				if c := cases[len(cases)-1-i]; c.Has(high) && low <= high && c.Low() > math.MinInt64 {
					high = c.Low() - 1
				}
			}
		}
		if body := r.assuming(subject, numbers{analysis.Between(low, high), len(a.Cases) == 0 && slices.ContainsFunc(cases, func(c analysis.Range) bool { return c.Has(0) })}, a.Body); body != nil {
			a.Body, arms = body, append(arms, a)
		}
	}
	return r.withArms(t, arms)
}

func (r *ranger) constructors(t *Term) *Term {
	subject := t.Args[0]
	if !subject.Shape.hasRange() || t.switchesOnText() {
		t.branches(func(next **Term) { *next = r.term(*next) })
		return t
	}
	var arms []*Arm
	for _, a := range t.Arms {
		low, high := int64(math.MaxInt64), int64(-1)
		for tag := range subject.Shape.variants() {
			if r.of(subject).Has(int64(tag)) && t.arm(tagged(subject.Shape, tag)) == a {
				low, high = min(low, int64(tag)), int64(tag)
			}
		}
		if body := r.assuming(subject, numbers{Range: analysis.Between(low, high)}, a.Body); body != nil {
			a.Body, arms = body, append(arms, a)
		}
	}
	if !r.dry && len(arms) > 0 && len(arms) < len(t.Arms) {
		t.Arms, t.Partial = arms, true
	}
	return t
}

func (r *ranger) comparison(t, test *Term) *Term {
	v, bound, order := test.Args[0], test.Args[1], analysis.OrderOf(test.Prim.Name)
	if v.Const != variable {
		v, bound, order = bound, v, order.Flipped()
	}
	var arms []*Arm
	yes, limits := t.arm(r.boolean(true)), r.of(bound)
	for _, a := range t.Arms {
		outcomes := order
		if a != yes {
			outcomes = order.Not()
		}
		within := numbers{nonZero: outcomes&analysis.Equal == 0 && limits == analysis.Between(0, 0)}
		low, high := int64(math.MinInt64), int64(math.MaxInt64)
		if limits.Low() != low {
			low = outcomes.Range(limits.Low()).Low()
		}
		if limits.High() != high {
			high = outcomes.Range(limits.High()).High()
		}
		within.Range = analysis.Between(low, high)
		if body := r.assuming(v, within, a.Body); body != nil {
			a.Body, arms = body, append(arms, a)
		}
	}
	return r.withArms(t, arms)
}

// withArms returns a switch on a scalar with those of its arms that can be taken.
func (r *ranger) withArms(t *Term, arms []*Arm) *Term {
	if r.dry {
		return t
	}
	switch len(arms) {
	case 0:
		return &Term{Op: Overflow} // no number can get here
	case 1:
		return arms[0].Body
	}
	if t.Arms = arms; t.Args[0].Shape.kind != boolKind {
		arms[len(arms)-1].Cases = nil
	}
	return t
}

// decides returns the one arm that a switch on a number or a comparison can take, or nil.
func (r *ranger) decides(t *Term) *Arm {
	subject := t.Args[0]
	if subject.Shape == r.Int || subject.Shape == r.Char {
		for _, a := range t.Arms {
			if slices.ContainsFunc(a.Cases, func(c *Var) bool { return r.of(subject).Within(c.bounds()) }) {
				return a
			}
			if slices.ContainsFunc(a.Cases, func(c *Var) bool { return !r.of(c).Intersect(r.of(subject)).Empty() }) {
				return nil
			}
		}
		return t.Arms[len(t.Arms)-1]
	}
	test := r.defs[subject]
	if test == nil || analysis.OrderOf(test.Prim.Name) == 0 {
		return nil
	}
	a, b := r.of(test.Args[0]), r.of(test.Args[1])
	var possible analysis.Order
	if a.Low() < b.High() {
		possible |= analysis.Less
	}
	if a.High() > b.Low() {
		possible |= analysis.Greater
	}
	if !a.Intersect(b).Empty() {
		possible |= analysis.Equal
	}
	switch holds := analysis.OrderOf(test.Prim.Name); possible & holds {
	case possible:
		return t.arm(r.boolean(true))
	case 0:
		return t.arm(r.boolean(false))
	}
	return nil
}
