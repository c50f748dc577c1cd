package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file acts on the abstraction operator's whistle (thesis §7.3). Each action
// leads to terms that are smaller or more general, which cannot go on for ever.

// indexOf returns the hash under which the whistle finds an ancestor: that of its focus and the rarest of its known
// parts, so a long path through a program is not searched at each step. A later term may have lost a part that is not rigid.
func (s *specializer) indexOf(term *abstraction.Term) uint64 {
	best := indexHash(term, 0)
	fewest := len(s.place(best).open) + 1
	for _, d := range term.Outline().Known {
		n := len(s.place(indexHash(term, d.Hash)).open)
		if !d.Rigid {
			n += maxSearched
		}
		if n < fewest && s.Abstract == abstraction.Embed {
			best, fewest = indexHash(term, d.Hash), n
		}
	}
	return best
}

func indexHash(term *abstraction.Term, known uint64) uint64 {
	return abstraction.Mix(^uint64(term.Focus().ID), known)
}

// candidates returns the ancestors that may be embedded in a term, the nearest first.
func (s *specializer) candidates(term *abstraction.Term) (all []*config) {
	for _, d := range append([]abstraction.Datum{{}}, term.Outline().Known...) {
		if p := s.places[indexHash(term, d.Hash)]; p != nil {
			all = append(all, p.open...)
		}
	}
	slices.SortFunc(all, func(a, b *config) int { return b.id - a.id })
	return slices.Compact(all)
}

// An exemption says why a term gets code of its own though the whistle has blown.
type exemption struct {
	// fused says that it is an ancestor with one more frame, which it may be once.
	fused bool
	// grown is the longest chain of ancestors, each embedded in the next, that differ in known data.
	grown []*config
}

// whistle returns the code for a term that is too like an ancestor, or else nil.
func (s *specializer) whistle(term *abstraction.Term, kind stopKind, at path) (code flat.Expr, r exemption) {
	var deepened *config // the nearest ancestor in whose stack the term has new frames
	inner := 0
	for _, a := range s.candidates(term) {
		if s.steps > s.limits.steps { // the next step will notice
			break
		}
		frames, blows := s.blows(a, term, kind)
		if !blows || a.from.running != at.running {
			continue
		}
		if frames == 0 && s.proposeCall(a, term) {
			return failure(term.Root), r
		}
		if frames == 0 {
			g := abstraction.Generalize(a.term, term, s.deterministic)
			if !s.isState(a.term, g) {
				if code := s.generalize(a, term, g, at); code != nil {
					return code, r
				}
			} else if len(a.grown) >= len(r.grown) {
				r.grown = append(slices.Clip(a.grown), a)
			}
			continue
		}
		if root := s.withoutFrame(term, len(term.Spine)-frames-1); root != nil {
			s.record(at.parent, Shortened, a.term, term, abstraction.Generalization{})
			at.gains++
			return s.drive(root, at, held), r
		}
		if frames < len(a.term.Spine) {
			if deepened == nil {
				deepened, inner = a, frames
			}
			continue
		}
		if s.mayFuse(a, term, term.Spine[len(term.Spine)-frames-1]) {
			if frames++; frames == len(term.Spine) {
				r.fused = true
				continue
			}
		}
		s.record(at.parent, Split, a.term, term, abstraction.Generalization{})
		return s.cut(term, frames, at), r
	}
	switch {
	case deepened != nil:
		s.record(deepened, Split, deepened.term, term, abstraction.Generalization{})
		s.called[deepened.term.Outline().Inner[inner-1]] = true
		if s.defers(deepened) {
			return s.cut(term, inner, at), r
		}
		s.restart = &restart{target: deepened}
	case len(r.grown) > s.limits.growth:
		s.unbounded[r.grown[0].term.Outline().Hash[abstraction.Program]], s.restart = true, &restart{target: r.grown[0]}
		s.limits.growth -= s.limits.growth / 4 // each further state without a bound is given up sooner
	default:
		return nil, r
	}
	return failure(term.Root), r
}

// blows returns the [abstraction.Whistle.Gap] if the term is too like an ancestor.
func (s *specializer) blows(ancestor *config, term *abstraction.Term, kind stopKind) (gap int, blows bool) {
	// A choice that has looked ahead must not forget at once what it has seen.
	if ancestor.kind != kind || ancestor.cut > 0 || (kind == stopChoice || kind == stopNarrow) && ancestor.term.Knows() != term.Knows() {
		return 0, false
	}
	unrolled := int64(maxUnrolled)
	if kind.branches() {
		unrolled = maxUnrolledTests
	}
	whistle, blows := s.Abstract.Blows(ancestor.term, term, unrolled)
	s.steps += 1 + whistle.Work/2
	return whistle.Gap, blows
}

// isState reports whether a generalization would give up data that is wholly known. Such data
// is taken for the state of an automaton, as the derivatives of a regular expression are,
// until it has grown too often.
func (s *specializer) isState(ancestor *abstraction.Term, g abstraction.Generalization) bool {
	if s.Abstract != abstraction.Embed || s.unbounded[ancestor.Outline().Hash[abstraction.Program]] {
		return false
	}
	for i, earlier := range g.Left {
		later := g.Right[i]
		if later.Kind == abstraction.Cons && len(later.Args) > 0 && earlier.IsGround() && later.IsGround() && s.steers(later, map[*node]bool{}) {
			return true
		}
	}
	return false
}

// steers reports whether ground data has a part that driving has looked at. Output has none.
func (s *specializer) steers(n *node, seen map[*node]bool) bool {
	switch n = n.Resolve(); {
	case seen[n]:
		return false
	case n.Atom != nil && (n.Atom.Text || n.Atom.Opened):
		return n.Atom.Opened && s.op(n).name != flat.Nil
	}
	seen[n] = true
	return n.Kind == abstraction.Lit || slices.ContainsFunc(n.Args, func(arg *node) bool { return s.steers(arg, seen) })
}

// generalize folds a term to an ancestor that it is an instance of. Otherwise the
// ancestor starts again, as the generalization of the two. It returns nil
// if the term is that generalization, and gets code of its own.
func (s *specializer) generalize(ancestor *config, term *abstraction.Term, g abstraction.Generalization, at path) flat.Expr {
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
		return s.leave(term.Root, Grows)
	case g.Term.Key == ancestor.term.Key:
		s.record(at.parent, Instance, ancestor.term, term, g)
		sp := s.split(at, g.Right...)
		return sp.wrap(s.fold(ancestor, term.Root, sp.exprs(g.Right, Grows), at))
	case s.holdBack(ancestor.term):
		s.restart = &restart{target: ancestor}
	default:
		s.record(ancestor, Generalized, ancestor.term, term, g)
		s.generalized[ancestor.term.Key] = &generalized{g, g.Term, term}
		if s.defers(ancestor) {
			if g.Term.Key == term.Key {
				return nil
			}
			return s.instance(g.Term, g.Right, Grows, at)
		}
		s.restart = &restart{target: ancestor, body: func(at path) flat.Expr { return s.instance(g.Term, g.Left, Grows, at) }}
	}
	return failure(term.Root)
}

// defers reports whether an ancestor is to start again only in the next pass. To do that now would
// throw much away: in a program full of cycles, all that has been driven since the ancestor.
func (s *specializer) defers(ancestor *config) bool {
	if len(s.configs)-ancestor.id <= s.limits.lost || s.Abstract != abstraction.Embed {
		return false
	}
	s.unsettled = true
	return true
}

// instance returns the code for a general term whose parameters stand for some nodes.
func (s *specializer) instance(general *abstraction.Term, args []*node, why Cause, at path) flat.Expr {
	sp := s.split(at, args...)
	renaming := map[*flat.Local]*flat.Local{}
	var bindings []flat.Binding
	for i, value := range sp.exprs(args, why) {
		x := general.Params[i].Var
		renaming[x] = x.Fresh()
		bindings = append(bindings, flat.Binding{Local: renaming[x], Value: value})
	}
	root := abstraction.Copy(general.Root, func(_, copied *node) { copied.Var = renaming[copied.Var] })
	return sp.wrap(s.drive(root, at, generalizing), bindings...)
}
