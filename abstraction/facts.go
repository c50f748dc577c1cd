package abstraction

import (
	"encoding/binary"
	"slices"

	"github.com/curryspec/curryspec/flat/analysis"
)

// A Stage says how far a variable has surely been evaluated.
type Stage uint8

// The stages. None is for a head normal form that may be a free variable: lazy
// unification can bind that to any expression, and then it is unevaluated again.
const (
	Unevaluated Stage = iota // it may still fail, choose or raise an error
	Bound                    // to a head normal form that is no free variable
	Normal                   // to a normal form without free variables
	Scalar                   // to a number, a character or a constructor without fields
)

// Facts is what a branch has learnt about an unknown. The zero value says nothing.
type Facts struct {
	Stage Stage
	// Deterministic says that no part of it makes a choice, is a free variable or waits.
	Deterministic bool
	// Not lists constructors or literals that it is not.
	Not []*Symbol
	// Range bounds a number or a character.
	Range analysis.Range
	// Is is the known text that it equals, if any. IsNot lists some that it does not.
	Is    *Node
	IsNot []*Node
}

// maxExcluded bounds the lists in facts, so that a long series of tests takes linear time.
const maxExcluded = 32

// Excludes reports whether the unknown cannot have the head s.
func (f *Facts) Excludes(s *Symbol) bool {
	if n, ok := analysis.Ordinal(s.Value); ok && !f.Range.Has(n) {
		return true
	}
	return slices.ContainsFunc(f.Not, s.Same)
}

// Forced returns f for a variable that has been evaluated to head normal form.
func (f Facts) Forced() Facts {
	if f.Deterministic {
		return f.Reached(Bound)
	}
	return f
}

// Reached returns f for a variable that has been evaluated at least to a stage.
func (f Facts) Reached(stage Stage) Facts {
	f.Stage = max(f.Stage, stage)
	return f
}

// Without returns f for a variable that is bound, and has none of the heads.
func (f Facts) Without(heads ...*Symbol) Facts {
	f = f.Reached(Bound)
	if f.Not = slices.Clip(f.Not); len(f.Not) >= maxExcluded { // the latest must be kept, or its test would be made again
		f.Not = nil
	}
	for _, s := range heads {
		if n, ok := analysis.Ordinal(s.Value); ok && n == f.Range.Low() {
			f.Range = analysis.Between(n+1, f.Range.High())
		} else if !f.Excludes(s) {
			i, _ := slices.BinarySearchFunc(f.Not, s, compareSymbols)
			f.Not = slices.Clip(slices.Insert(f.Not, i, s))
		}
	}
	return f
}

// Compared returns f for a variable that has been compared with a known text.
func (f Facts) Compared(text *Node, equal bool) Facts {
	if equal {
		return Facts{Stage: Normal, Deterministic: f.Deterministic, Is: text}
	}
	if len(f.IsNot) < maxExcluded {
		f.IsNot = append(slices.Clip(f.IsNot), text)
	}
	return f.Reached(Bound)
}

// WithoutValues returns f without what it says of the variable's value.
func (f *Facts) WithoutValues() *Facts { return &Facts{Stage: f.Stage, Deterministic: f.Deterministic} }

// meet returns what holds in both. Facts can be weakened only finitely often.
func (f Facts) meet(g Facts) Facts {
	both := Facts{Stage: min(f.Stage, g.Stage), Deterministic: f.Deterministic && g.Deterministic, Range: f.Range.Widen(g.Range)}
	for _, s := range f.Not {
		if g.Excludes(s) {
			both.Not = append(both.Not, s)
		}
	}
	if f.Is == g.Is {
		both.Is = f.Is
	}
	for _, text := range f.IsNot {
		if slices.Contains(g.IsNot, text) {
			both.IsNot = append(both.IsNot, text)
		}
	}
	return both
}

func (f *Facts) appendKey(key []byte) []byte {
	key = binary.AppendUvarint(key, uint64(len(f.Not)))
	key = append(key, byte(f.Stage), asByte(f.Deterministic), byte(len(f.IsNot)), asByte(f.Is != nil), asByte(f.Range != analysis.Range{}))
	if f.Range != (analysis.Range{}) {
		key = binary.AppendVarint(binary.AppendVarint(key, f.Range.Low()), f.Range.High())
	}
	for _, s := range f.Not {
		key = s.appendKey(key)
	}
	if f.Is != nil {
		key = binary.AppendUvarint(key, uint64(f.Is.Atom.ID))
	}
	for _, text := range f.IsNot {
		key = binary.AppendUvarint(key, uint64(text.Atom.ID))
	}
	return key
}

func (s *Symbol) appendKey(key []byte) []byte {
	key = append(key, byte(s.Kind))
	if s.Kind == Lit {
		return s.Value.AppendKey(key)
	}
	return binary.AppendUvarint(key, uint64(s.ID))
}

// Compare orders known texts, literals and constructors without fields.
func Compare(a, b *Node) int {
	if a.IsText() && b.IsText() {
		return int(a.Atom.ID - b.Atom.ID)
	}
	return compareSymbols(a.Symbol, b.Symbol)
}

func compareSymbols(s, t *Symbol) int {
	var a, b [16]byte
	return slices.Compare(s.appendKey(a[:0]), t.appendKey(b[:0]))
}

func asByte(b bool) byte {
	if b {
		return 1
	}
	return 0
}
