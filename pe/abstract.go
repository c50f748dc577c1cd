package pe

import (
	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file acts on the abstraction operator's whistle (thesis §7.3). Each action
// leads to terms that are smaller or more general, which cannot go on for ever.

// abstract returns the code for a term that is too like an ancestor, or else nil.
// Then fused says that it is an ancestor with one more frame, which it may be once.
func (s *specializer) abstract(term *abstraction.Term, kind stopKind, at path) (code flat.Expr, fused bool) {
	var wedged *config // the nearest ancestor in whose stack the term has new frames
	wedge := 0
	for a := at.parent; a != nil; a = a.from.parent {
		whistle, blows := s.blows(a, term, kind)
		if !blows || a.from.running != at.running {
			continue
		}
		frames := whistle.Gap
		if frames == 0 {
			return s.generalize(a, term, at), false
		}
		if root := s.withoutFrame(term, len(term.Spine)-frames-1); root != nil {
			s.record(at.parent, Shortened, a.term, term, abstraction.Generalization{})
			at.gains++
			return s.drive(root, at, held), false
		}
		if frames < len(a.term.Spine) {
			if wedged == nil {
				wedged, wedge = a, frames
			}
			continue
		}
		if s.mayFuse(a, term, term.Spine[len(term.Spine)-frames-1]) {
			if frames++; frames == len(term.Spine) {
				fused = true
				continue
			}
		}
		s.record(at.parent, Split, a.term, term, abstraction.Generalization{})
		return s.cut(term, frames, at), false
	}
	if wedged == nil {
		return nil, fused
	}
	s.record(wedged, Split, wedged.term, term, abstraction.Generalization{})
	s.restart = &restart{target: wedged, cut: wedge, body: func(at path) flat.Expr { return s.cut(wedged.term, wedge, at) }}
	return failure(term.Root), false
}

func (s *specializer) blows(ancestor *config, term *abstraction.Term, kind stopKind) (abstraction.Whistle, bool) {
	earlier := ancestor.term
	// A choice that has looked ahead must not forget at once what it has seen.
	if ancestor.general != nil || ancestor.cut > 0 || earlier == nil || ancestor.kind != kind || earlier.Focus().Symbol != term.Focus().Symbol ||
		(kind == stopChoice || kind == stopNarrow) && earlier.Knows() != term.Knows() {
		return abstraction.Whistle{}, false
	}
	s.steps++
	grain := abstraction.Fine
	if s.ambition == coarse {
		grain = abstraction.Coarse
	}
	return s.Abstract.Blows(earlier, term, grain)
}

// generalize folds a term to an ancestor that it is an instance of. Otherwise the
// ancestor starts again, as the generalization of the two.
func (s *specializer) generalize(ancestor *config, term *abstraction.Term, at path) flat.Expr {
	g := abstraction.Generalize(ancestor.term, term, s.plain)
	if g.Term == nil || losesVariable(g) {
		if code := s.solveOutermost(term, at); code != nil {
			s.record(at.parent, Split, ancestor.term, term, abstraction.Generalization{})
			return code
		}
	}
	switch {
	case g.Term == nil && len(term.Spine) > 1:
		s.record(at.parent, Split, ancestor.term, term, g)
		root, spine := term.Thaw()
		return s.sequence(root, spine[:2], at, nil)
	case g.Term == nil || g.Term.Key == ancestor.term.Key && at.spins(ancestor):
		return s.quote(term.Root)
	case g.Term.Key == ancestor.term.Key:
		s.record(at.parent, Instance, ancestor.term, term, g)
		sp := s.split(at, g.Right...)
		return sp.wrap(s.fold(ancestor, term.Root, sp.exprs(g.Right), at))
	case s.holdBack(g):
		s.restart = &restart{target: ancestor, body: func(at path) flat.Expr { return s.step(ancestor.term, at) }}
		return failure(term.Root)
	default:
		s.record(ancestor, Generalized, ancestor.term, term, g)
		s.restart = &restart{target: ancestor, general: g.Term, body: func(at path) flat.Expr { return s.instance(g.Term, g.Left, at) }}
		return failure(term.Root)
	}
}

// instance returns the code for a general term whose parameters stand for some nodes.
func (s *specializer) instance(general *abstraction.Term, args []*node, at path) flat.Expr {
	sp := s.split(at, args...)
	renaming := map[*flat.Local]*flat.Local{}
	var bindings []flat.Binding
	for i, value := range sp.exprs(args) {
		x := general.Params[i].Var
		renaming[x] = x.Fresh()
		bindings = append(bindings, flat.Binding{Local: renaming[x], Value: value})
	}
	root := abstraction.Copy(general.Root, func(_, copied *node) { copied.Var = renaming[copied.Var] })
	return sp.wrap(s.drive(root, at, held), bindings...)
}
