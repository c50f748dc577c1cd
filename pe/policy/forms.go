package policy

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file lets a call return an environment without losing its keys (compare the constructed product results of Baker-Finch,
// Glynn and Peyton Jones 2004). The results of the call are generalized to a form. It returns only what
// the form's parameters stand for, and the code that waits for it goes on with the form.
//
// A form begins with no alternative. The call is driven again until each of its results is an instance of one.

// A Form is what all results of a call are instances of. Its alternatives hold no work.
type Form struct {
	Alternatives []*abstraction.Term
	// call identifies the frames that are called, and round counts the forms that they have had before.
	call  uint64
	round int
}

// A fitting is a call that is being driven for a form.
type fitting struct {
	// wider covers the results so far, or is nil if none does. The code of misfits has one that the form itself does not.
	form, wider *Form
	misfits     []*Config
}

// MayReturnKeys reports whether so many inner frames of a term get a form if they become a call, and identifies them.
func (t *Tree) MayReturnKeys(term *abstraction.Term, frames int) (call uint64, ok bool) {
	depth := len(term.Spine) - frames
	if !t.HasLostKeys() || term.Spine[depth-1].Arithmetic {
		return 0, false
	}
	return term.Outline().Inner[frames-1], abstraction.HoldsKeys(term.Spine[depth]) || t.HoldsProgram(term.Spine[depth])
}

// Fit returns the code that write makes for a call, and the form of its results. That is nil if it returns them whole.
func (t *Tree) Fit(call uint64, at Path, write func(Path) flat.Expr) (flat.Expr, *Form) {
	if f := t.fittings[call]; f != nil {
		at.Form = f.form
		return write(at), f.form
	}
	form, known := t.forms[call]
	if !known {
		form = &Form{call: call}
	}
	for form != nil {
		f, size, last := &fitting{form: form, wider: form}, t.Size, t.Configs[len(t.Configs)-1]
		t.fittings[call], at.Form = f, form
		code := write(at)
		delete(t.fittings, call)
		for _, c := range f.misfits {
			t.discard(c, last)
		}
		if f.misfits == nil && form.Alternatives != nil && !slices.ContainsFunc(form.Alternatives, hasKeys) {
			f.wider = nil
		}
		if t.forms[call] = f.wider; f.misfits == nil && f.wider == form || t.Unwinds() {
			return code, form
		}
		form, t.Size = f.wider, size
	}
	at.Form = nil
	return write(at), nil
}

// Return finds the alternative that a result is an instance of, and what its parameters stand for.
// If there is none, the index is negative, and the code does not matter. So it is for a result that is no value.
func (t *Tree) Return(result *node, at Path) (alternative int, parts []*node) {
	f := t.fittings[at.Form.call]
	if result = result.Resolve(); result.IsSlot() || result.Kind == abstraction.Cons && !result.Newtype {
		term := abstraction.NewTerm(result, nil)
		t.Steps += term.Size
		for i, a := range at.Form.Alternatives {
			if g := abstraction.Generalize(a, term, t.Determinism()); g.Term != nil && g.Term.Key == a.Key {
				return i, g.Right
			}
		}
		f.wider = t.widenForm(f.form.round+1, f.wider, term)
	} else {
		f.wider = nil
	}
	f.misfits = append(f.misfits, at.Parent)
	return -1, nil
}

// widenForm returns a form that covers one more result, or nil. It takes a new alternative for one with other keys.
func (t *Tree) widenForm(round int, form *Form, result *abstraction.Term) *Form {
	if form == nil || round > maxForms {
		return nil
	}
	wider := &Form{slices.Clone(form.Alternatives), form.call, round}
	for i, a := range form.Alternatives {
		g := abstraction.Generalize(a, result, t.Determinism())
		if g.Term == nil {
			continue
		}
		if !slices.ContainsFunc(slices.Concat(g.Left, g.Right), func(part *node) bool { return hasKeys(skeleton(part)) }) {
			wider.Alternatives[i] = g.Term
			return wider
		}
		t.noteLoss(result.Root, true)
	}
	g := abstraction.Generalize(skeleton(result.Root), result, t.Determinism())
	if g.Term == nil || len(form.Alternatives) == maxAlternatives {
		return nil
	}
	wider.Alternatives = append(wider.Alternatives, g.Term)
	return wider
}

// skeleton returns a value with unknowns for all that is work, or has been computed. Their facts give way to any.
func skeleton(value *node) *abstraction.Term {
	return abstraction.NewTerm(abstraction.Copy(value, func(n, copied *node) {
		if copied.Var = nil; !n.IsSlot() && (!n.IsValue() || !n.Exact() || n.Var != nil && n != value) {
			*copied = *abstraction.NewUnknown(flat.NewLocal(""), abstraction.Facts{Deterministic: true, Stage: abstraction.Scalar})
		}
	}), nil)
}

func hasKeys(term *abstraction.Term) bool { return abstraction.HoldsKeys(term.Root) }
