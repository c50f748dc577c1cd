package plain

import "slices"

// matchText turns a chain of tests on the characters of a text into one test: a switch on the
// whole text, or [Starts]. The chain must go to the same place wherever a character differs,
// so [shareArms] comes first.
func matchText(p *Program) {
	for _, f := range p.Funcs {
		m := &textMatcher{p, countUses(f.Body)}
		f.Body = rewrite(f.Body, m.term)
	}
}

type textMatcher struct {
	*Program
	uses map[*Var]int
}

// listArms returns the arms of a switch on a list for the empty list and for a cell.
func (t *Term) listArms() (empty, cell *Arm) {
	return t.arm(tagged(t.Args[0].Shape, nilTag)), t.arm(tagged(t.Args[0].Shape, consTag))
}

func (m *textMatcher) term(t *Term) *Term {
	if t.Op == Starts {
		return m.longer(t)
	}
	if t.Op != Switch || t.Args[0].Shape != m.Text || t.switchesOnText() || t.Partial {
		return t
	}
	empty, cell := t.listArms()
	test := cell.Body
	if test.Op == Join && len(cell.Vars) > 0 && !slices.ContainsFunc(test.Labels, func(l *Label) bool { return mentions(l.Body, cell.Vars[0]) || mentions(l.Body, cell.Vars[1]) }) {
		cell.Body = test.Next
		test.Next = m.term(t)
		return test
	}
	if len(cell.Vars) == 0 || test.Op != Switch || test.Args[0] != cell.Vars[0] || m.uses[cell.Vars[0]] != 1 || cell.Vars[1].Lazy {
		return t
	}
	rest, arms, otherwise := cell.Vars[1], test.Arms[:len(test.Arms)-1], test.Arms[len(test.Arms)-1].Body
	if !isExit(otherwise) || mentions(otherwise, rest) || slices.ContainsFunc(arms, func(a *Arm) bool {
		return slices.ContainsFunc(a.Cases, func(c *Var) bool { return !c.isChar() })
	}) {
		return t
	}
	if whole := m.whole(arms, rest, otherwise); whole != nil {
		if !sameCode(empty.Body, otherwise) {
			whole = append(whole, &Arm{Cases: vars(m.text("")), Body: empty.Body})
		}
		t.Arms = append(whole, &Arm{Body: otherwise})
		return t
	}
	if len(arms) != 1 || len(arms[0].Cases) != 1 || !sameCode(empty.Body, otherwise) {
		return t
	}
	start, body := string(arms[0].Cases[0].Lit.Char()), arms[0].Body
	starts := newVar("", m.Bool)
	m.uses[t.Args[0]]++
	m.uses[starts] = 1
	return m.longer(let(t.Span, starts, Starts, vars(t.Args[0], m.text(start)),
		m.either(starts, let(t.Span, rest, Skip, vars(t.Args[0], m.text(start)), body), otherwise)))
}

// outcomes returns the code for a text that has some start, and for one that lacks it, or nil.
func (m *textMatcher) outcomes(starts *Term) (yes, no *Term) {
	v, t := starts.Vars[0], starts.Next
	switch {
	case m.uses[v] != 1:
	case t.Op == Switch && t.Args[0] == v:
		return t.arm(m.boolean(true)).Body, t.arm(m.boolean(false)).Body
	case (t.Op == Return || t.Op == Jump) && slices.Contains(t.Args, v):
		return newCloner(vars(v), vars(m.boolean(true))).term(t), newCloner(vars(v), vars(m.boolean(false))).term(t)
	}
	return nil, nil
}

// longer joins a test for the start of a text with one for the start of its rest.
func (m *textMatcher) longer(t *Term) *Term {
	skip, no := m.outcomes(t)
	if skip == nil || skip.Op != Skip || !sameVars(skip.Args, t.Args) || skip.Next.Op != Starts || skip.Next.Args[0] != skip.Vars[0] {
		return t
	}
	yes, otherwise := m.outcomes(skip.Next)
	if yes == nil || !sameCode(no, otherwise) {
		return t
	}
	args, uses := vars(t.Args[0], m.text(t.Args[1].Text+skip.Next.Args[1].Text)), 1
	skips := yes.Op == Skip && sameVars(yes.Args, skip.Next.Args)
	if skips {
		uses++
	}
	if m.uses[skip.Vars[0]] != uses {
		return t
	} else if skips {
		yes.Args = slices.Clone(args)
	}
	t.Args, t.Next = args, m.either(t.Vars[0], yes, no)
	return t
}

// whole returns the arms of a switch on a whole text, if each arm for its first character
// only compares the rest with constants.
func (m *textMatcher) whole(arms []*Arm, rest *Var, otherwise *Term) (whole []*Arm) {
	if m.uses[rest] != len(arms) {
		return nil
	}
	for _, a := range arms {
		t := a.Body
		if t.Op != Switch || t.Args[0] != rest || t.Partial {
			return nil
		}
		known, other := t.Arms[:len(t.Arms)-1], t.Arms[len(t.Arms)-1]
		if !t.switchesOnText() {
			empty, cell := t.listArms()
			known, other = []*Arm{{Cases: vars(m.text("")), Body: empty.Body}}, cell
		}
		if !sameCode(other.Body, otherwise) {
			return nil
		}
		for _, k := range known {
			longer := &Arm{Body: k.Body}
			for _, first := range a.Cases {
				for _, c := range k.Cases {
					longer.Cases = append(longer.Cases, m.text(string(first.Lit.Char())+c.Text))
				}
			}
			whole = append(whole, longer)
		}
	}
	return whole
}
