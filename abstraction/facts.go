package abstraction

import (
	"encoding/binary"
	"slices"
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
	// Plain says that no part of it makes a choice, is a free variable or waits.
	Plain bool
	// Not lists constructors or literals that it is not.
	Not []*Symbol
	// Low and High bound a number or a character, where they are set.
	Low, High Limit
}

// A Limit is an inclusive end of a range, if Set.
type Limit struct {
	Set   bool
	Value int64
}

// Ordinal returns the position of a character or of an integer of moderate size.
func (s *Symbol) Ordinal() (n int64, ok bool) {
	const moderate = 1 << 62 // so that its neighbours have positions too
	n, ok = s.Value.Int64()
	if s.Value.IsChar() {
		return int64(s.Value.Char()), true
	}
	return n, ok && -moderate < n && n < moderate
}

// Excludes reports whether the unknown cannot have the head s.
func (f *Facts) Excludes(s *Symbol) bool {
	if n, ok := s.Ordinal(); ok && (f.Low.Set && n < f.Low.Value || f.High.Set && n > f.High.Value) {
		return true
	}
	return slices.ContainsFunc(f.Not, s.Same)
}

// Forced returns f for a variable that has been evaluated to head normal form.
func (f Facts) Forced() Facts {
	if f.Plain {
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
	f.Not = slices.Clone(f.Not)
	for _, s := range heads {
		if !f.Excludes(s) {
			f.Not = append(f.Not, s)
		}
	}
	slices.SortFunc(f.Not, compareSymbols)
	for f.Low.Set && slices.ContainsFunc(heads, func(s *Symbol) bool { n, ok := s.Ordinal(); return ok && n == f.Low.Value }) {
		f.Low.Value++
	}
	return f
}

// meet returns what holds in both. A range that differs is given up, not
// widened, so that facts can be weakened only finitely often.
func (f Facts) meet(g Facts) Facts {
	both := Facts{Stage: min(f.Stage, g.Stage), Plain: f.Plain && g.Plain}
	for _, s := range f.Not {
		if g.Excludes(s) {
			both.Not = append(both.Not, s)
		}
	}
	if f.Low.Set && g.Low.Set && f.Low.Value <= g.Low.Value {
		both.Low = f.Low
	}
	if f.High.Set && g.High.Set && f.High.Value >= g.High.Value {
		both.High = f.High
	}
	return both
}

func (f *Facts) appendKey(key []byte) []byte {
	key = append(key, byte(f.Stage), asByte(f.Plain), asByte(f.Low.Set), asByte(f.High.Set))
	key = binary.AppendVarint(binary.AppendVarint(key, f.Low.Value), f.High.Value)
	key = binary.AppendUvarint(key, uint64(len(f.Not)))
	for _, s := range f.Not {
		key = s.appendKey(key)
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

func compareSymbols(s, t *Symbol) int { return slices.Compare(s.appendKey(nil), t.appendKey(nil)) }

func asByte(b bool) byte {
	if b {
		return 1
	}
	return 0
}
