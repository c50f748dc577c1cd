package driving

import (
	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// nondeterministic are the effects that a deterministic value is free of.
const nondeterministic = analysis.Choice | analysis.Free | analysis.Suspend | analysis.Unsafe

// Deterministic reports whether no part of n makes a choice, is a free variable or waits.
func (l *language) Deterministic(n *node) bool {
	seen := map[*node]bool{}
	var deterministic func(*node) bool
	deterministic = func(n *node) bool {
		switch n = n.Resolve(); {
		case seen[n] || n.Kind == abstraction.Lit:
			return true
		case n.Kind == abstraction.Unknown:
			return n.Facts.Deterministic || n.Facts.Stage == abstraction.Scalar
		case n.Kind == abstraction.Free || l.effect(l.Op(n))&nondeterministic != 0:
			return false
		}
		seen[n] = true
		for _, arg := range n.Args {
			if !deterministic(arg) {
				return false
			}
		}
		return true
	}
	return deterministic(n)
}

// ResultFacts returns what is known of a thunk's value once it has been evaluated.
func (d *Driver) ResultFacts(n *node) abstraction.Facts {
	facts := abstraction.Facts{Deterministic: d.Deterministic(n)}
	switch o := d.Op(n); {
	case o.Rule == RuleScalar || o.IsConstraint():
		return facts.Reached(abstraction.Scalar)
	case o.Rule == RuleNormal:
		return facts.Reached(d.OperandStage(n, n.Arg(0)))
	case o.Rule == ruleEnsure || o.Rule == ruleConvert:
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

func IsBound(n *node) bool {
	return n.IsValue() || n.Kind == abstraction.Unknown && n.Facts.Stage >= abstraction.Bound
}

func (d *Driver) Chooses(n *node) bool { return d.effect(d.Op(n))&analysis.Choice != 0 }
