package infer

import (
	"slices"

	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
)

// undetermined returns a test for the unknowns that a use of a definition with
// the given types would not fix.
func (c *checker) undetermined(open []*wanted, own []types.Type) func(*types.Var) bool {
	if len(open) == 0 {
		return nil
	}
	var context []types.Pred
	for _, w := range open {
		context = append(context, withDependencies(w.pred)...)
	}
	known := types.Determined(context, func(t types.Type) bool { return !c.owns(t) }, own...)
	return func(v *types.Var) bool { return !known[v] }
}

// ownedAlone returns a test for the unknowns that share no constraint with an
// unknown of an enclosing definition, which might yet determine them.
func (c *checker) ownedAlone(open []*wanted) func(*types.Var) bool {
	for _, w := range open {
		outer := false
		types.Leaves(func(leaf types.Type) { outer = outer || isUnknown(leaf) && !c.owns(leaf) }, w.pred.Args...)
		if outer {
			c.keep(w.pred.Args...)
		}
	}
	return func(*types.Var) bool { return true }
}

// constraintsOn lists the definition's own unknowns, each with the constraints that mention it.
func (c *checker) constraintsOn(open []*wanted) (vars []*types.Var, on map[*types.Var][]*wanted) {
	on = map[*types.Var][]*wanted{}
	for _, w := range open {
		for _, v := range c.ownVariables(w.pred.Args...) {
			if on[v] == nil {
				vars = append(vars, v)
			}
			on[v] = append(on[v], w)
		}
	}
	return vars, on
}

// defaults chooses types for the ambiguous unknowns, and reports those that have
// no default. It returns the constraints that remain.
func (c *checker) defaults(open []*wanted, ambiguous func(*types.Var) bool, degree tree.Defaulting) []*wanted {
	for len(open) > 0 {
		vars, on := c.constraintsOn(open)
		chosen := false
		for _, v := range vars {
			if ambiguous(v) || degree == tree.DefaultAll || degree == tree.DefaultNumbers && c.numeric(v, on[v]) {
				chosen = c.choose(v, on[v], c.candidates(v, on[v], degree)) || chosen
			}
		}
		if chosen {
			c.level++ // unknowns that solving adds belong to the definition
			open = c.simplify(open)
			c.level--
			continue
		}
		reported := map[*wanted]bool{}
		for _, v := range vars {
			if ambiguous(v) || degree == tree.DefaultAll {
				c.ambiguous(v, on[v])
				for _, w := range on[v] {
					reported[w] = true
				}
			}
		}
		return slices.DeleteFunc(open, func(w *wanted) bool { return reported[w] })
	}
	return nil
}

func (c *checker) numeric(v *types.Var, ws []*wanted) bool {
	num := c.pred("Num", v)
	return slices.ContainsFunc(ws, func(w *wanted) bool {
		return w.pred.Equal(num) || slices.ContainsFunc(w.pred.Implied(), num.Equal)
	})
}

func (c *checker) candidates(v *types.Var, ws []*wanted, degree tree.Defaulting) []types.Type {
	data := c.pred("Data", v)
	switch numeric := c.numeric(v, ws); {
	case numeric && c.module.Defaults != nil:
		return c.module.Defaults
	case numeric:
		return []types.Type{c.intType, c.floatType}
	case degree == tree.DefaultAll:
		return []types.Type{types.Unit, c.module.Prelude.Con("IO"), c.intType}
	case !slices.ContainsFunc(ws, func(w *wanted) bool { return !w.pred.Equal(data) }):
		return []types.Type{types.Unit} // the type of a free variable that nothing looks at
	}
	return nil
}

// choose binds v to the first candidate that meets its constraints.
func (c *checker) choose(v *types.Var, ws []*wanted, candidates []types.Type) bool {
	for _, candidate := range candidates {
		replace := func(leaf types.Type) types.Type {
			if leaf == v {
				return candidate
			}
			return leaf
		}
		if !slices.ContainsFunc(ws, func(w *wanted) bool { return !Holds(c.module.Env, w.pred.Map(replace)) }) {
			v.Link = candidate
			return true
		}
	}
	return false
}

// settleNumerals decides, at the end of a top-level definition, whether its
// integer patterns match Int or Float. They are not overloaded.
func (c *checker) settleNumerals(open []*wanted) []*wanted {
	if len(c.numerals) == 0 {
		return open
	}
	c.level--
	_, on := c.constraintsOn(open)
	c.level++
	for _, n := range c.numerals {
		if v, ok := types.Follow(n.Type).(*types.Var); ok && v.Rigid == nil && !c.choose(v, on[v], []types.Type{c.intType, c.floatType}) {
			v.Link = c.intType
		}
		if t := types.Follow(n.Type); t != c.intType && t != c.floatType {
			d := c.errorf(n.Span, "a number in a pattern matches an Int or a Float, but here it must match %s", new(types.Printer).Type(t))
			if types.Head(t) == nil {
				d.Hintf("for any type of number, compare in a guard: | x == %s", n.Value)
			}
		}
	}
	c.numerals = nil
	return c.simplify(open)
}
