package lower

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/rt"
)

// newSwitch returns the switch of a case, with a new block for each way to go on.
func (f *function) newSwitch(c *flat.Case) *Switch {
	s := &Switch{Span: c.Span, By: f.comparison(c.Branches)}
	for _, b := range c.Branches {
		s.Cases = append(s.Cases, Case{Word: f.pattern(b.Pattern), To: &Block{}})
	}
	if c.Default != nil || !analysis.Exhaustive(f.prog, c) {
		s.Default = &Block{}
	}
	return s
}

// decide evaluates the subject of a case, and ends the block with its switch.
// The blocks of the branches, and of the default if there is one, are still empty.
func (f *function) decide(c *flat.Case) *Switch {
	s, demand := f.newSwitch(c), &Demand{Span: c.Span}
	if c.Flex {
		for _, branch := range s.Cases {
			demand.Guesses = append(demand.Guesses, branch.Word)
		}
		if len(c.Branches) == 0 {
			demand = nil // there is nothing to guess, so a variable fails too
		}
	}
	f.subject(c, s, demand)
	if c.Default == nil && s.Default != nil {
		f.block = s.Default
		f.fail(c.Span)
	}
	return s
}

// enterCase goes on with the block of a case, and binds the variables of its pattern.
func (f *function) enterCase(c *Case, p flat.Pattern) {
	f.block = c.To
	for _, x := range p.Locals {
		v := f.newVar(x.Name)
		f.bind(x, variable(v))
		c.Fields = append(c.Fields, v)
	}
}

// selection lowers a case.
func (f *function) selection(c *flat.Case, k *exit) {
	s := f.decide(c)
	known := len(f.learnt)
	for i, b := range c.Branches {
		f.enterCase(&s.Cases[i], b.Pattern)
		f.lower(b.Body, k)
		f.forget(known)
	}
	if c.Default != nil {
		f.block = s.Default
		f.lower(c.Default, k)
		f.forget(known)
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
	} else if test, ok := f.guardCall(c, subject); ok {
		t := Target{Span: test.Span, Func: f.function(callee{name: test.Name, failsAt: f.site(f.Name, c.Span)}), Args: f.buildAll(test.Args)}
		a = f.call(t, demand)
	} else {
		a = f.value(subject, demand)
	}
	s.Subject = f.inVar(a)
	f.finish(s)
}

// maxGuardCopy bounds the nodes of a test that is copied for each guard.
const maxGuardCopy = 60

// guardCall returns the subject of a case if that is a recursive test, and the case fails unless it holds.
// In a search the test may go on from a saved frame, and False would have to resume the case's only to fail.
func (f *function) guardCall(c *flat.Case, subject flat.Expr) (*flat.Call, bool) {
	test, ok := subject.(*flat.Call)
	if !ok || !f.searches || test.IsValue() || len(test.Args) == 0 || !f.graph.Recursive(test.Name) {
		return nil, false
	}
	isGuard := c.Default == nil && len(c.Branches) == 1 && c.Branches[0].Pattern.Cons == flat.True
	return test, isGuard && flat.Size(f.prog.Func(test.Name).Body) <= maxGuardCopy && f.spend()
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
