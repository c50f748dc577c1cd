package lower

import (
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
func (f *function) skipIfFails(e flat.Expr, other *Block) {
	next := &Block{}
	defer func() {
		f.finish(&Goto{next})
		f.block = next
	}()
	for range maxGuard {
		if x, branches := f.guard(e, maxGuard); x != nil {
			f.skipUnlessMatches(f.peek(f.lookup(x)), branches, other, next)
			return
		}
		c, ok := e.(*flat.Case)
		if !ok || len(c.Branches) != 1 || c.Default != nil || !f.skipUnlessHolds(c, other, next) {
			return
		}
		e = c.Branches[0].Body
	}
}

// skipUnlessHolds speculates the subject of a case with one branch, if that is
// arithmetic or a comparison, and reports whether it has.
func (f *function) skipUnlessHolds(c *flat.Case, fails, unsure *Block) bool {
	op, call := f.scalar(c.Subject)
	if _, ok := f.speculable(c.Subject); !ok {
		return false
	}
	s, pattern, holds := f.newSpeculation(unsure), c.Branches[0].Pattern, &Block{}
	var test *Term
	switch {
	case op.IsArithmetic() && f.literal(pattern.Lit).IsSmall():
		test = onAtoms(EqInt, s.word(call), constant(f.literal(pattern.Lit)))
	case op.IsTest():
		test = s.operands(op, call)
	default:
		return false
	}
	if pattern.Cons == flat.False {
		f.finish(&Test{c.Span, test, fails, holds})
	} else {
		f.finish(&Test{c.Span, test, holds, fails})
	}
	f.block = holds
	return true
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
