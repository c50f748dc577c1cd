package plain

import (
	"slices"
	"unicode/utf8"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
)

// This file finds the statements whose results are there already.

// isRepeatable reports whether a second such statement on a path can use the results of the first.
func (t *Term) isRepeatable() bool {
	switch t.Op {
	case Call:
		return t.Func.effect&chooses == 0 && len(t.Vars) > 0 && !slices.ContainsFunc(t.Vars, func(v *Var) bool { return !v.Shape.isScalar() })
	case Prim:
		return t.Vars[0].Shape.isScalar()
	case Force, Ordinal, Length, Equal, Starts, Skip, Drop:
		return true
	}
	return false
}

// known returns the results of a statement if they are there already. It may change t into a simpler one.
func (s *simplifier) known(t *Term) []*Var {
	if t.Speculative && t.effect()&fails == 0 {
		t.Speculative = false
	}
	if t.Op == Make && t.Vars[0].Shape.isText() && t.Args[0].isChar() {
		if again := s.matched(t.Args[0], t.Args[1]); again != nil {
			return vars(again)
		}
		t.Op, t.Args[0] = Append, s.text(string(t.Args[0].Lit.Char()))
	}
	var value *Var
	switch t.Op {
	case Copy:
		return append([]*Var{}, t.Args...)
	case Force:
		if !t.Args[0].Lazy {
			value = t.Args[0]
		}
	case Delay:
		if body := t.Func.Body; body.Op == Return {
			value = body.Args[0]
		} else if body.Op == Force && body.isTailCall() && (s.settled || !t.Field) {
			value = body.Args[0]
		}
	case Prim:
		value = s.folded(t)
	case Make:
		if t.isCons() {
			value = s.extended(t, t.Args[0], t.Args[1])
		}
	case Append:
		value = s.appended(t)
	case Ordinal:
		if v := t.Args[0]; v.Const != variable {
			value = s.number(v.Tag)
		}
	case Length:
		if list := t.Args[0]; list.Const != variable {
			value = s.number(utf8.RuneCountInString(list.Text))
		}
	case Reverse:
		if def := s.defs[t.Args[0]]; def != nil && def.Op == Reverse {
			value = def.Args[0]
		} else if t.Args[0].isNil() {
			value = t.Args[0]
		}
	case PushAll:
		if t.Args[1].isNil() {
			value = t.Args[0]
		}
	case Prefix:
		if t.Args[1].isNil() {
			value = t.Args[0]
		} else if same(t.Args[0], t.Args[1]) {
			value = tagged(t.Args[0].Shape, nilTag)
		}
	}
	if value != nil {
		return vars(value)
	}
	if t.isRepeatable() {
		for _, earlier := range s.computed[keyOf(t)] {
			if earlier.Op == t.Op && earlier.Func == t.Func && earlier.Prim == t.Prim && sameVars(earlier.Args, t.Args) {
				return earlier.Vars
			}
		}
	}
	return nil
}

func (s *simplifier) folded(t *Term) *Var {
	var operands []flat.Literal
	for _, v := range t.Args {
		if v.Const == literal {
			operands = append(operands, v.Lit)
		}
	}
	if len(operands) == len(t.Args) && t.Prim.Class == prim.Scalar {
		switch result, ok := t.Prim.Fold(operands...); {
		case ok && result.Lit.Kind == flat.NoLit:
			return s.boolean(result.Bool)
		case ok && fits(result.Lit):
			return s.literal(result.Lit)
		}
	}
	if t.Prim.Result != prim.Int || len(t.Args) != 2 {
		return nil
	}
	if first, x := s.offset(t); x != nil {
		if second, y := s.offset(s.defs[x]); y != nil {
			t.Prim, t.Args, t.Exact, t.Natural, t.Shrinks = prim.Of(prim.PlusInt), vars(y, s.number(first+second)), false, false, false
			if first+second < 0 {
				t.Prim, t.Args[1] = prim.Of(prim.MinusInt), s.number(-first-second)
			}
		}
	}
	zero := s.number(0)
	switch negated := s.defs[t.Args[1]]; {
	case (t.Prim.Op == prim.Add || t.Prim.Op == prim.Sub) && same(t.Args[1], zero):
		return t.Args[0]
	case t.Prim.Op == prim.Add && same(t.Args[0], zero):
		return t.Args[1]
	case t.Prim.Op == prim.Add && negated != nil && negated.Op == Prim && negated.Prim.Op == prim.Sub && same(negated.Args[0], zero):
		t.Prim, t.Args[1], t.Exact, t.Natural = negated.Prim, negated.Args[1], false, false
	}
	return nil
}

// offset returns the small constant that a statement adds to a variable, and that variable or nil.
func (s *simplifier) offset(t *Term) (int, *Var) {
	if t == nil || t.Op != Prim || t.Prim.Name != prim.PlusInt && t.Prim.Name != prim.MinusInt {
		return 0, nil
	}
	n, ok := t.Args[1].integer()
	if !ok || n < -fewSteps || n > fewSteps {
		return 0, nil
	} else if t.Prim.Name == prim.MinusInt {
		n = -n
	}
	return int(n), t.Args[0]
}

// matched returns the list that was taken apart into this head and tail on the path here, or nil.
func (s *simplifier) matched(head, tail *Var) *Var {
	for _, match := range s.computed[valueKey{Switch, tail}] {
		if first := match.Args[0]; first == head || s.facts[first].value != nil && same(s.facts[first].value, head) {
			return match.Vars[0]
		}
	}
	return nil
}

// extended simplifies t, which is "head : tail". If the tail is a prefix of the list after
// that head, the whole is a prefix too. So it is, backwards, if the tail is what comes before the head.
func (s *simplifier) extended(t *Term, head, tail *Var) *Var {
	switch def := s.defs[tail]; {
	case def != nil && def.Op == Prefix:
		if whole := s.matched(head, def.Args[0]); whole != nil {
			t.Op, t.Args, t.Tag, s.changed = Prefix, vars(whole, def.Args[1]), 0, true
		}
		return nil
	case def != nil && def.Op == Reverse && s.defs[def.Args[0]] != nil && s.defs[def.Args[0]].Op == Prefix:
		front := s.defs[def.Args[0]]
		if cell := s.facts[front.Args[1]].fields; cell != nil && s.matched(head, cell[1]) == front.Args[1] {
			reverse := &Term{Span: t.Span, Op: Reverse, Vars: t.Vars, Args: freshVars(t.Vars), Next: t.Next, Metered: def.Metered}
			*t, s.changed = *let(t.Span, reverse.Args[0], Prefix, vars(front.Args[0], cell[1]), reverse), true
			return nil
		}
	}
	return s.matched(head, tail)
}

func (s *simplifier) appended(t *Term) *Var {
	front, rest := t.Args[0], t.Args[1]
	switch def := s.defs[rest]; {
	case rest.isNil():
		return front
	case front.isNil() && !rest.Lazy:
		return rest
	case front.Const != text:
	case rest.Const == text:
		return s.text(front.Text + rest.Text)
	case utf8.RuneCountInString(front.Text) == 1 && s.extended(t, s.literal(flat.Char([]rune(front.Text)[0])), rest) != nil:
		return s.matched(s.literal(flat.Char([]rune(front.Text)[0])), rest)
	case t.Op == Append && def != nil && def.Op == Append && def.Args[0].Const == text:
		t.Args = vars(s.text(front.Text+def.Args[0].Text), def.Args[1])
	}
	return nil
}
