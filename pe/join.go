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

// reuse calls a loop that has been generalized before, if a term only starts it with other numbers.
func (s *specializer) reuse(term *abstraction.Term, skeleton string, at path) flat.Expr {
	for _, loop := range s.loops[skeleton] {
		s.steps += term.Size
		g := abstraction.Join(loop, term, true, s.plain)
		if g.Term != nil && g.Term.Key == loop.Key && loop.Key != term.Key && s.losesOnlyNumbers(g) {
			s.record(at.parent, Instance, loop, term, g)
			return s.instance(g.Term, g.Right, at)
		}
	}
	return nil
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
