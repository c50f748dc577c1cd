package plain

import "slices"

// readFromEnd finds the classes of texts that come from [Reverse] and are only looked into, as in
// isSuffixOf, or "reverse . dropWhile isSpace . reverse". Go holds such a text as the string that
// it is the reverse of, and reads that from its end. The classes must be final.
func (p *Program) readFromEnd() {
	p.terms(func(_ *Func, t *Term) {
		if t.Op == Reverse && t.Vars[0].Shape.isText() {
			c := t.Vars[0].flow()
			c.fromEnd = !c.isLinked() && c.forms == nil
		}
	})
	for changed := true; changed; {
		changed = false
		refuse := func(c *class) { changed, c.fromEnd = changed || c.fromEnd, false }
		p.terms(func(f *Func, t *Term) {
			t.transfers(f, func(from, to *Var) {
				if from.Const == text {
					refuse(to.flow())
				}
			})
			t.stores(func(v *Var, s *slot) {
				if v.Const == text {
					refuse(s.class.find())
				}
			})
			if !t.worksFromEnd() {
				for _, v := range slices.Concat(t.Args, t.Vars) {
					refuse(v.flow())
				}
			}
		})
	}
	p.terms(func(_ *Func, t *Term) {
		switch {
		case t.Op == Reverse && t.Args[0].flow().fromEnd != t.Vars[0].flow().fromEnd:
			t.Op = Copy
		case len(t.Args) > 0 && t.Args[0].flow().fromEnd && t.Op != Reverse && !t.passesOn():
			p.mirror(t.Args)
			for _, a := range t.Arms {
				p.mirror(a.Cases)
			}
		}
	})
}

// passesOn reports whether t does nothing with its operands but to hand them to variables or fields.
func (t *Term) passesOn() bool {
	return t.Op == Call || t.Op == Jump || t.Op == Return || t.Op == Make && !t.isCons()
}

func (t *Term) worksFromEnd() bool {
	switch t.Op {
	case Switch, Reverse, Length, Spend:
		return true
	case Prefix, Starts, Skip, Scan:
		return t.Args[0].Const == variable
	case Equal:
		return t.Args[0].Const == variable && (t.Args[1].Const != variable || t.Args[0].flow().fromEnd == t.Args[1].flow().fromEnd)
	}
	return t.passesOn()
}

// mirror turns the constant texts round.
func (p *Program) mirror(vs []*Var) {
	for i, v := range vs {
		if v.Const == text {
			chars := []rune(v.Text)
			slices.Reverse(chars)
			vs[i] = p.text(string(chars))
		}
	}
}
