package policy

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/pe/driving"
)

// This file acts on the abstraction operator's whistle (thesis §7.3). Each action
// leads to terms that are smaller or more general, which cannot go on for ever.

// indexOf returns the hash under which the whistle finds an ancestor: that of its focus and the rarest of its known
// parts, so a long path through a program is not searched at each step. A later term may have lost a part that is not rigid.
func (t *Tree) indexOf(term *abstraction.Term) uint64 {
	best := indexHash(term, 0)
	fewest := len(t.place(best).open) + 1
	for _, d := range term.Outline().Known {
		n := len(t.place(indexHash(term, d.Hash)).open)
		if !d.Rigid {
			n += maxSearched
		}
		if n < fewest && t.Abstract == abstraction.Embed {
			best, fewest = indexHash(term, d.Hash), n
		}
	}
	return best
}

func indexHash(term *abstraction.Term, known uint64) uint64 {
	return abstraction.Mix(^uint64(term.Focus().ID), known)
}

// candidates returns the ancestors that may be embedded in a term, the nearest first.
func (t *Tree) candidates(term *abstraction.Term) (all []*Config) {
	for _, d := range append([]abstraction.Datum{{}}, term.Outline().Known...) {
		if p := t.places[indexHash(term, d.Hash)]; p != nil {
			all = append(all, p.open...)
		}
	}
	slices.SortFunc(all, func(a, b *Config) int { return b.ID - a.ID })
	return slices.Compact(all)
}

// An exemption says why a term gets code of its own though the whistle has blown.
type exemption struct {
	// fused says that it is an ancestor with one more frame, which it may be once.
	fused bool
	// grown is the longest chain of ancestors, each embedded in the next, that differ in known data.
	grown []*Config
}

// whistle returns the verdict for a term that is too like an ancestor, or else nil.
func (t *Tree) whistle(term *abstraction.Term, kind driving.StopKind, at Path) (v Verdict, r exemption) {
	var deepened *Config // the nearest ancestor in whose stack the term has new frames
	inner := 0
	for _, a := range t.candidates(term) {
		if t.Steps > t.Limits.Steps { // the next step will notice
			break
		}
		frames, blows := t.blows(a, term, kind)
		if !blows || a.From.Running != at.Running {
			continue
		}
		if frames == 0 && t.proposeCall(a, term) {
			return Unwind{}, r
		}
		if frames == 0 {
			g := abstraction.Generalize(a.Term, term, t.Determinism())
			if !t.isState(a.Term, g) {
				if v := t.generalize(a, term, g, at); v != nil {
					return v, r
				}
			} else if len(a.grown) >= len(r.grown) {
				r.grown = append(slices.Clip(a.grown), a)
			}
			continue
		}
		if root := t.WithoutFrame(term, len(term.Spine)-frames-1); root != nil {
			t.record(at.Parent, Shortened, a.Term, term, abstraction.Generalization{})
			return Shorten{root}, r
		}
		if frames < len(a.Term.Spine) {
			if deepened == nil {
				deepened, inner = a, frames
			}
			continue
		}
		if t.mayFuse(a, term, term.Spine[len(term.Spine)-frames-1]) {
			if frames++; frames == len(term.Spine) {
				r.fused = true
				continue
			}
		}
		t.record(at.Parent, Split, a.Term, term, abstraction.Generalization{})
		return Cut{frames}, r
	}
	switch {
	case deepened != nil:
		t.record(deepened, Split, deepened.Term, term, abstraction.Generalization{})
		t.called[deepened.Term.Outline().Inner[inner-1]] = true
		if t.defers(deepened) {
			return Cut{inner}, r
		}
		t.restart = &restart{target: deepened}
	case len(r.grown) > t.Room.growth:
		t.unbounded[r.grown[0].Term.Outline().Hash[abstraction.Program]], t.restart = true, &restart{target: r.grown[0]}
	default:
		return nil, r
	}
	return Unwind{}, r
}

// blows returns the [abstraction.Whistle.Gap] if the term is too like an ancestor.
func (t *Tree) blows(ancestor *Config, term *abstraction.Term, kind driving.StopKind) (gap int, blows bool) {
	// A choice that has looked ahead must not forget at once what it has seen.
	if ancestor.Kind != kind || ancestor.cut > 0 || (kind == driving.StopChoice || kind == driving.StopNarrow) && ancestor.Term.Knows() != term.Knows() {
		return 0, false
	}
	unrolled := int64(maxUnrolled)
	if kind.Branches() {
		unrolled = maxUnrolledTests
	}
	whistle, blows := t.Abstract.Blows(ancestor.Term, term, unrolled)
	t.Steps += 1 + whistle.Work/2
	return whistle.Gap, blows
}

// isState reports whether a generalization would give up data that is wholly known. Such data
// is taken for the state of an automaton, as the derivatives of a regular expression are,
// until it has grown too often.
func (t *Tree) isState(ancestor *abstraction.Term, g abstraction.Generalization) bool {
	if t.Abstract != abstraction.Embed || t.unbounded[ancestor.Outline().Hash[abstraction.Program]] {
		return false
	}
	for i, earlier := range g.Left {
		later := g.Right[i]
		if later.Kind == abstraction.Cons && len(later.Args) > 0 && earlier.IsGround() && later.IsGround() && t.steers(later, map[*node]bool{}) {
			return true
		}
	}
	return false
}

// steers reports whether ground data has a part that driving has looked at. Output has none.
func (t *Tree) steers(n *node, seen map[*node]bool) bool {
	switch n = n.Resolve(); {
	case seen[n]:
		return false
	case n.Atom != nil && (n.Atom.Text || n.Atom.Opened):
		return n.Atom.Opened && t.Op(n).Name != flat.Nil
	}
	seen[n] = true
	return n.Kind == abstraction.Lit || slices.ContainsFunc(n.Args, func(arg *node) bool { return t.steers(arg, seen) })
}

// generalize folds a term to an ancestor that it is an instance of. Otherwise the
// ancestor starts again, as the generalization of the two. It returns nil
// if the term is that generalization, and gets code of its own.
func (t *Tree) generalize(ancestor *Config, term *abstraction.Term, g abstraction.Generalization, at Path) Verdict {
	if t.noteLoss(term.Root, false); g.Term == nil || losesVariable(g) {
		if v := t.cutAtConstraint(term); v != nil {
			t.record(at.Parent, Split, ancestor.Term, term, abstraction.Generalization{})
			return v
		}
	}
	switch {
	case g.Term == nil && len(term.Spine) > 1:
		t.record(at.Parent, Split, ancestor.Term, term, g)
		return Cut{len(term.Spine) - 1}
	case g.Term == nil || g.Term.Key == ancestor.Term.Key && ancestor.From.Form == at.Form && at.spins(ancestor):
		return Leave{}
	case g.Term.Key == ancestor.Term.Key && ancestor.From.Form != at.Form:
		return instanceOf(g, term)
	case g.Term.Key == ancestor.Term.Key:
		t.record(at.Parent, Instance, ancestor.Term, term, g)
		return Fold{ancestor, g.Right}
	case t.HoldBack(ancestor.Term):
		t.restart = &restart{target: ancestor}
	default:
		t.record(ancestor, Generalized, ancestor.Term, term, g)
		t.generalized[ancestor.Term.Key] = &generalized{g, g.Term, term}
		if t.defers(ancestor) {
			return instanceOf(g, term)
		}
		t.restart = &restart{target: ancestor, general: &Generalize{Term: g.Term, Args: g.Left}}
	}
	return Unwind{}
}

// instanceOf returns the verdict that drives a generalization for the later term, or nil if the two are the same.
func instanceOf(g abstraction.Generalization, term *abstraction.Term) Verdict {
	if g.Term.Key == term.Key {
		return nil
	}
	return Generalize{Term: g.Term, Args: g.Right}
}

// defers reports whether an ancestor is to start again only in the next pass. To do that now would
// throw much away: in a program full of cycles, all that has been driven since the ancestor.
func (t *Tree) defers(ancestor *Config) bool {
	if len(t.Configs)-ancestor.ID <= t.Room.lost || t.Abstract != abstraction.Embed {
		return false
	}
	t.Unsettled = true
	return true
}

// A generalized term was found embedded in a later one.
type generalized struct {
	abstraction.Generalization
	term, later *abstraction.Term
}
