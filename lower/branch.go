package lower

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/rt"
)

// selection lowers a case.
func (f *function) selection(c *flat.Case, k *exit) {
	s := &Switch{Span: c.Span, By: f.comparison(c.Branches)}
	demand := &Demand{Span: c.Span}
	for _, b := range c.Branches {
		word := f.pattern(b.Pattern)
		if s.Cases = append(s.Cases, Case{Word: word, To: &Block{}}); c.Flex {
			demand.Guesses = append(demand.Guesses, word)
		}
	}
	if c.Default != nil || !analysis.Exhaustive(f.prog, c) {
		s.Default = &Block{}
	}
	if c.Flex && len(c.Branches) == 0 {
		demand = nil // there is nothing to guess, so a variable fails too
	}
	f.subject(c, s, demand)

	known := len(f.learnt)
	for i, b := range c.Branches {
		f.block = s.Cases[i].To
		for _, x := range b.Pattern.Locals {
			v := f.newVar(x.Name)
			f.bind(x, variable(v))
			s.Cases[i].Fields = append(s.Cases[i].Fields, v)
		}
		f.lower(b.Body, k)
		f.forget(known)
	}
	if f.block = s.Default; c.Default != nil {
		f.lower(c.Default, k)
		f.forget(known)
	} else if s.Default != nil {
		f.fail(c.Span)
	}
}

// subject evaluates the subject of a case, and ends the block with the switch.
// Where the subject is known to be a constant, it goes to that branch at once.
func (f *function) subject(c *flat.Case, s *Switch, demand *Demand) {
	subject := f.bindings(c.Subject)
	if op, call := f.scalar(subject); op.IsTest() && f.spend() {
		f.finish(&Test{c.Span, f.term(op, call), s.target(rt.True), s.target(rt.False)})
		return
	}
	var a Atom
	if _, nested := subject.(*flat.Case); nested && f.Shortcuts && s.By == ByTag {
		k := &exit{demand: demand, shortcuts: map[rt.Word]*Block{}}
		for _, branch := range s.Cases {
			k.shortcuts[branch.Word] = branch.To
		}
		if k.shortcuts[rt.True] != nil || k.shortcuts[rt.False] != nil {
			k.shortcuts[rt.True], k.shortcuts[rt.False] = s.target(rt.True), s.target(rt.False)
		}
		a = f.join(subject, k)
	} else {
		a = f.value(subject, demand)
	}
	s.Subject = f.inVar(a)
	f.finish(s)
}

// target returns the block for a constant.
func (s *Switch) target(w rt.Word) *Block {
	if i := slices.IndexFunc(s.Cases, func(c Case) bool { return c.Word == w }); i >= 0 {
		return s.Cases[i].To
	}
	return s.Default
}

func (l *lowerer) pattern(p flat.Pattern) rt.Word {
	if p.IsLit() {
		return l.literal(p.Lit)
	}
	return l.constructor(p.Cons)
}

func (l *lowerer) comparison(branches []flat.Branch) Comparison {
	by := ByWord
	for _, b := range branches {
		switch lit := b.Pattern.Lit; {
		case !b.Pattern.IsLit():
			return ByTag
		case lit.Kind != flat.CharLit && !l.literal(lit).IsSmall():
			by = ByValue
		}
	}
	return by
}
