package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// A place is where paths may meet: a skeleton within a region.
type place struct {
	region   int
	skeleton string
}

func (s *specializer) regionOf(first *abstraction.Term) int {
	if s.regions[first.Key] == 0 {
		s.regions[first.Key] = len(s.regions) + 1
	}
	return s.regions[first.Key]
}

// A joinTable has, for each place, the generalizations of the configurations met there.
type joinTable map[place][]*abstraction.Term

// losesVariable reports whether a generalization leaves a free variable to run time.
func losesVariable(g abstraction.Generalization) bool {
	return abstraction.Reaches(func(n *node) bool { return n.Kind == abstraction.Free }, g.Right...)
}

// losesOnlyNumbers reports whether the parameters of a generalization stand for
// variables, numbers and arithmetic.
func (s *specializer) losesOnlyNumbers(g abstraction.Generalization) bool {
	return !slices.ContainsFunc(slices.Concat(g.Left, g.Right), func(n *node) bool {
		return n.Var == nil && (n.Kind != abstraction.Lit || n.Value.IsChar()) && s.op(n).rule != ruleScalar
	})
}

// reroll deals with a term that is a known loop. If an ancestor is that loop with other
// numbers, it calls the loop itself, and its first round is not peeled off.
func (s *specializer) reroll(term *abstraction.Term, loop *config, at path) bool {
	for a := at.parent; a != nil && a.id > loop.id && a.from.region == at.region; a = a.from.parent {
		if a.term == nil || a.general != nil || a.cut > 0 || a.place.skeleton != loop.place.skeleton || a.from.running != at.running {
			continue
		}
		s.steps += term.Size
		if g := abstraction.Generalize(a.term, term, s.plain); g.Term != nil && g.Term.Key == term.Key && s.losesOnlyNumbers(g) {
			s.record(a, Generalized, a.term, term, g)
			s.restart = &restart{target: a, general: g.Term, body: func(at path) flat.Expr { return s.instance(g.Term, g.Left, at) }}
			return true
		}
	}
	return false
}

// join makes the configurations that differ only in their run-time data share one
// function, so that a sequence of conditionals does not multiply. It returns nil
// if the term is that function's.
//
// The exact ambition joins only where a loop was generalized and then discarded:
// to find each such loop again would take exponential time.
func (s *specializer) join(term *abstraction.Term, place place, at path) flat.Expr {
	for i, earlier := range s.joins[place] {
		s.steps += term.Size
		var g abstraction.Generalization
		if s.ambition == coarse {
			g = abstraction.Generalize(earlier, term, s.plain)
		} else {
			g = abstraction.Join(earlier, term, s.ambition < blended, s.plain)
		}
		if g.Term == nil || losesVariable(g) || s.ambition == exact && !s.losesOnlyNumbers(g) {
			continue
		}
		if g.Term.Key != earlier.Key {
			s.joins[place][i], s.unsettled = g.Term, s.ambition != exact
		}
		if g.Term.Key == term.Key {
			return nil
		}
		s.record(at.parent, Joined, earlier, term, g)
		return s.instance(g.Term, g.Right, at)
	}
	if s.ambition != exact {
		s.joins[place] = append(s.joins[place], term)
	}
	return nil
}
