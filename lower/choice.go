package lower

import (
	"maps"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// choice lowers a choice. A side that is seen to fail at once needs no choice point.
func (f *function) choice(e *flat.Or, k *exit) {
	attempt := f.Shortcuts && f.mayFailSoon(e.Left)
	if attempt && k != nil { // the two sides of an attempt share what they return to
		f.callTo(f.part(e), k)
		return
	}
	end := &Choose{Frame: &Frame{Span: e.Span}, Left: &Block{}, Right: &Block{}}
	if _, binds := e.Left.(*flat.Let); f.Shortcuts && !attempt && !binds && k == nil {
		offer := f.build(e.Left)
		end.Offer = &offer
	}
	if f.Shortcuts && !prim.SeesTree(f.prog) { // a search tree shows every choice
		f.skipIfFails(e.Left, end.Right)
		f.skipIfFails(e.Right, end.Left)
	}
	f.finish(end)
	known := len(f.learnt)
	f.block = end.Left
	switch c, isCall := e.Left.(*flat.Call); {
	case end.Offer != nil:
		f.leave(*end.Offer, e.Left, nil)
	case !attempt:
		f.lower(e.Left, k)
	case isCall && f.prog.Func(c.Name).Body != nil && f.isTarget(c) && f.hasAtomsOnly(c):
		end.Attempt = f.tailCall(f.target(c))
	default:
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

// maxGuard bounds the patterns and the conditions that are tested ahead of a choice.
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

// skipIfFails goes to another block if e is seen to fail by values that are at hand.
// It speculates the tests with which e starts.
func (f *function) skipIfFails(e flat.Expr, other *Block) {
	next := &Block{}
	if x, branches := f.guard(e, maxGuard); isChoice(e) && x != nil {
		f.skipUnlessMatches(f.peek(f.lookup(x)), branches, other, next)
	} else if tests := f.leadingTests(e); tests[e] {
		f.newSpeculation(next).probe(e, tests, other)
	} else {
		return
	}
	f.finish(&Goto{next})
	f.block = next
}

func isChoice(e flat.Expr) bool {
	_, ok := e.(*flat.Or)
	return ok
}

// leadingTests returns the parts of e that can be speculated on the way to a failure.
func (f *function) leadingTests(e flat.Expr) map[flat.Expr]bool {
	s, tests := survey{function: f, inner: map[*flat.Local]bool{}}, map[flat.Expr]bool{}
	var visit func(flat.Expr) bool
	visit = func(e flat.Expr) (fails bool) {
		switch e := e.(type) {
		case *flat.Call:
			fails = e.Calls(flat.Failed)
		case *flat.Strict:
			s.inner[e.Local] = true
			fails = s.operands(e.Value) && visit(e.Body)
		case *flat.Case:
			if len(e.Branches) == 0 || len(e.Branches) > maxGuard || !s.operands(e.Subject) {
				return false
			}
			fails = visit(e.Default) || e.Default == nil && !analysis.Exhaustive(f.prog, e)
			for _, b := range e.Branches {
				for _, x := range b.Pattern.Locals {
					s.inner[x] = true
				}
				fails = visit(b.Body) || fails
			}
		}
		if fails {
			tests[e] = true
		}
		return fails
	}
	visit(e)
	return tests
}

// probe lowers the leading tests of e. Where they do not fail, it gives up.
func (s *speculation) probe(e flat.Expr, tests map[flat.Expr]bool, fails *Block) {
	if !tests[e] {
		s.finish(&Goto{s.giveUp()})
		return
	}
	switch e := e.(type) {
	case *flat.Strict:
		s.bind(e.Local, s.valueOf(e.Value, evaluated))
		s.probe(e.Body, tests, fails)
	case *flat.Case:
		end, seen := s.decide(e, fails), s.seen
		for i, b := range e.Branches {
			s.enterCase(&end.Cases[i], b.Pattern)
			s.seen = maps.Clone(seen)
			s.probe(b.Body, tests, fails)
		}
		if e.Default != nil {
			s.block, s.seen = end.Default, seen
			s.probe(e.Default, tests, fails)
		}
	default:
		s.finish(&Goto{fails})
	}
}

// skipUnlessMatches goes to other if a word is a value that none of some branches is for.
func (f *function) skipUnlessMatches(subject Atom, branches []flat.Branch, other, next *Block) {
	by := f.comparison(branches)
	if by == ByValue {
		return
	}
	s := &Switch{Subject: f.inVar(subject), By: by, Default: other}
	if !f.isValue(subject) {
		s.Default = &Block{End: &Test{Term: onAtoms(IsLazy, variable(s.Subject)), Then: next, Else: other}}
	}
	for _, b := range branches {
		if word := f.pattern(b.Pattern); s.target(word) != next {
			s.Cases = append(s.Cases, Case{Word: word, To: next})
		}
	}
	f.finish(s)
}
