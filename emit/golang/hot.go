package golang

import (
	"slices"

	"github.com/curryspec/curryspec/lower"
	"github.com/curryspec/curryspec/rt"
)

// chooseHot selects the functions that get copies: the recursive ones and then others
// that may be repeated, the small ones first, as far as Go's time for them stays in proportion.
func chooseHot(funcs []*lower.Func) []bool {
	const floor, share = 3000, 4
	sizes, budget := make([]int, len(funcs)), share*floor
	var candidates []*lower.Func
	for i, f := range funcs {
		if f.Interpreted {
			continue
		}
		sizes[i] = f.Size()
		budget += sizes[i]
		if len(f.Params) > 0 && f.Repeated {
			candidates = append(candidates, f)
		}
	}
	cost := func(f *lower.Func) int {
		if f.Recursive {
			return sizes[f.Index]
		}
		return 4 * sizes[f.Index]
	}
	slices.SortStableFunc(candidates, func(f, g *lower.Func) int { return cost(f) - cost(g) })
	hot := make([]bool, len(funcs))
	for _, f := range candidates {
		budget -= share * sizes[f.Index]
		hot[f.Index] = budget >= 0
	}
	return hot
}

// searches reports whether code makes a choice or a free variable.
func searches(code *lower.Code) bool {
	isFree := func(in lower.Instr) bool {
		a, ok := in.(*lower.Alloc)
		return ok && slices.ContainsFunc(a.Objects, func(o lower.Object) bool { return o.Tag == rt.Variable })
	}
	return slices.ContainsFunc(code.Funcs, func(f *lower.Func) bool {
		return slices.ContainsFunc(f.Blocks, func(b *lower.Block) bool {
			_, chooses := b.End.(*lower.Choose)
			return chooses || slices.ContainsFunc(b.Instrs, isFree)
		})
	})
}

// calls reports whether f makes a call that is not in tail position.
func calls(f *lower.Func) bool {
	return slices.ContainsFunc(f.Blocks, func(b *lower.Block) bool {
		return slices.ContainsFunc(b.Instrs, func(in lower.Instr) bool { _, ok := in.(*lower.Call); return ok })
	})
}
