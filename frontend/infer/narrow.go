package infer

import (
	"slices"

	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
)

// A local function without a signature gets its most general type, so a loop
// over numbers would take dictionaries although it only ever counts with Int.
// Once all uses are known, a constraint that each of them meets with the same
// instance is dropped, and the body uses that instance directly. This comes after
// checking, and so has no bearing on which programs are accepted.

// An overloading is a group of local functions with a context.
type overloading struct {
	group   []*tree.Binding
	context []types.Pred
	// solved are the constraints in the bodies whose evidence comes from the context.
	solved []*wanted
	// refs are all occurrences, and uses has the context at each one outside the group.
	refs []*tree.Ref
	uses [][]types.Pred
}

// narrow drops such constraints within a top-level definition. Callers come first,
// since their types decide those of the functions that they call.
func (c *checker) narrow() {
	for _, o := range slices.Backward(c.overloadings) {
		for i, p := range slices.Backward(o.context) {
			if fixed, ok := c.agreed(o.uses, i); ok {
				for j, arg := range p.Args {
					unify(arg, fixed.Args[j])
				}
				c.dropConstraint(o, i)
			}
		}
	}
}

// agreed returns the constraint at an index, if it has no variables and is the same for all uses.
func (c *checker) agreed(uses [][]types.Pred, index int) (p types.Pred, ok bool) {
	if len(uses) == 0 {
		return p, false
	}
	p, ok = uses[0][index], true
	small := types.Leaves(func(leaf types.Type) { ok = ok && types.Head(leaf) != nil }, p.Args...)
	return p, ok && small && Holds(c.module.Env, p) &&
		!slices.ContainsFunc(uses, func(use []types.Pred) bool { return !use[index].Equal(p) })
}

func (c *checker) dropConstraint(o *overloading, index int) {
	dict := o.group[0].Dicts[index]
	for _, w := range o.solved {
		root := w.evidence
		for root.Sub != nil {
			root = root.Sub
		}
		if root.Param == dict {
			*w.evidence = tree.Evidence{}
			c.simplify([]*wanted{w})
		}
	}
	rest := slices.Delete(o.group[0].Dicts, index, index+1)
	for _, b := range o.group {
		b.Dicts = rest
	}
	for _, ref := range o.refs {
		ref.Dicts = slices.Delete(ref.Dicts, index, index+1)
	}
}
