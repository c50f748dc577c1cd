package driving

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// nondeterministic are the effects that a deterministic value is free of.
const nondeterministic = analysis.Choice | analysis.Free | analysis.Suspend | analysis.Unsafe

// Deterministic reports whether no part of n makes a choice, is a free variable or waits.
func (l *language) Deterministic(n *node) bool { return l.Determinism()(n) }

// Determinism returns [language.Deterministic] for many nodes of a graph that does not change in between.
func (l *language) Determinism() func(*node) bool {
	// A node counts as deterministic while it is looked into, so a negative answer spoils what a cycle has shown.
	var answers map[*node]bool
	var deterministic func(*node) bool
	deterministic = func(n *node) bool {
		n = n.Resolve()
		switch {
		case n.Kind == abstraction.Unknown:
			return n.Facts.Deterministic || n.Facts.Stage == abstraction.Scalar
		case n.Kind == abstraction.Free || n.Kind != abstraction.Lit && l.effect(l.Op(n))&nondeterministic != 0:
			return false
		case len(n.Args) == 0 || answers[n] || l.plainAtoms[n]:
			return true
		case n.Atom != nil:
			l.plainAtoms[n] = !slices.ContainsFunc(n.Args, func(arg *node) bool { return !deterministic(arg) })
			return l.plainAtoms[n]
		case answers == nil:
			answers = map[*node]bool{}
		}
		answers[n] = true
		return !slices.ContainsFunc(n.Args, func(arg *node) bool { return !deterministic(arg) })
	}
	return func(n *node) bool {
		ok := deterministic(n)
		if !ok {
			answers = nil
		}
		return ok
	}
}

// ResultFacts returns what is known of a thunk's value once it has been evaluated.
func (d *Driver) ResultFacts(n *node) abstraction.Facts {
	facts := abstraction.Facts{Deterministic: d.Deterministic(n)}
	switch o := d.Op(n); {
	case o.Rule == RuleScalar || o.IsConstraint():
		return facts.Reached(abstraction.Scalar)
	case o.Rule == RuleNormal:
		return facts.Reached(d.OperandStage(n, n.Arg(0)))
	case o.Rule == RuleEnsure || o.Rule == RuleConvert:
		return facts.Reached(abstraction.Bound)
	default:
		return facts.Forced()
	}
}

// OperandStage returns how far a primitive that has returned has evaluated an operand.
func (d *Driver) OperandStage(call, operand *node) abstraction.Stage {
	switch o := d.Op(call); {
	case o.Rule == RuleScalar:
		return abstraction.Scalar
	case o.Rule == RuleNormal && (o.Name == prim.GroundNormalForm || d.Deterministic(operand)):
		return abstraction.Normal
	default:
		return abstraction.Unevaluated
	}
}

// IsBound reports whether n is in head normal form, and no free variable.
func IsBound(n *node) bool {
	return n.IsValue() || n.Kind == abstraction.Unknown && n.Facts.Stage >= abstraction.Bound
}

// Chooses reports whether the code of a node may make a choice.
func (d *Driver) Chooses(n *node) bool { return d.effect(d.Op(n))&analysis.Choice != 0 }
