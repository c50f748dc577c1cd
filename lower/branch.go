package lower

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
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

// choice lowers a choice. A side that is seen to fail at once needs no choice point.
func (f *function) choice(e *flat.Or, k *exit) {
	attempt := f.Shortcuts && f.mayFailSoon(e.Left)
	if attempt && k != nil { // the two sides of an attempt share what they return to
		f.callTo(f.part(e), k)
		return
	}
	end := &Choose{Frame: &Frame{Span: e.Span}, Left: &Block{}, Right: &Block{}}
	if f.Shortcuts && f.prog.Func(prim.SomeSearchTree) == nil { // a search tree shows every choice
		f.skipIfFails(e.Left, end.Right)
		f.skipIfFails(e.Right, end.Left)
	}
	f.finish(end)
	known := len(f.learnt)
	if f.block = end.Left; !attempt {
		f.lower(e.Left, k)
	} else if c, ok := e.Left.(*flat.Call); ok && f.prog.Func(c.Name).Body != nil && f.isTarget(c) && f.hasAtomsOnly(c) {
		end.Attempt = f.tailCall(f.target(c))
	} else {
		end.Attempt = f.tailCall(f.part(e.Left))
	}
	f.forget(known)
	f.block = end.Right
	f.lower(e.Right, k)
	f.forget(known)
}

// mayFailSoon reports whether e is more than a value.
func (f *function) mayFailSoon(e flat.Expr) bool {
	switch e := e.(type) {
	case *flat.Lit, *flat.Var:
		return false
	case *flat.Call:
		return !e.IsValue()
	case *flat.Let:
		return f.mayFailSoon(e.Body)
	default:
		return true
	}
}

// maxGuard bounds the patterns that are tested ahead of a choice.
const maxGuard = 8

// guard returns a variable that e matches before all else, and the branches
// without one of which it fails.
func (f *function) guard(e flat.Expr, allowed int) (*flat.Local, []flat.Branch) {
	switch e := e.(type) {
	case *flat.Case:
		if v, ok := e.Subject.(*flat.Var); ok && len(e.Branches) <= allowed && !analysis.Exhaustive(f.prog, e) {
			return v.Local, e.Branches
		}
	case *flat.Or:
		if allowed < 2 {
			break
		}
		if x, left := f.guard(e.Left, allowed-1); len(left) > 0 {
			if y, right := f.guard(e.Right, allowed-len(left)); x == y {
				return x, slices.Concat(left, right)
			}
		}
	}
	return nil, nil
}

// skipIfFails goes to another block if the guard of e has a value that it does not match.
func (f *function) skipIfFails(e flat.Expr, other *Block) {
	x, branches := f.guard(e, maxGuard)
	by := f.comparison(branches)
	if x == nil || by == ByValue {
		return
	}
	subject := f.lookup(x)
	next := &Block{}
	s := &Switch{Subject: f.inVar(f.peek(subject)), By: by, Default: other}
	if !f.isValue(subject) {
		s.Default = &Block{End: &Test{Term: &Term{Op: IsLazy, Args: []*Term{{Atom: variable(s.Subject)}}}, Then: next, Else: other}}
	}
	for _, b := range branches {
		if word := f.pattern(b.Pattern); s.target(word) != next {
			s.Cases = append(s.Cases, Case{Word: word, To: next})
		}
	}
	f.finish(s)
	f.block = next
}
