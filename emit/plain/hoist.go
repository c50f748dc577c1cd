package plain

import "slices"

// A hoisting computes variables at an earlier place than their statements have.
type hoisting struct {
	defs map[*Var]*Term
	// isLater reports whether a variable is bound after that place.
	isLater func(*Var) bool
}

// canHoist reports whether variables are there already, or take a few steps that no test has to allow.
func (h hoisting) canHoist(vs ...*Var) bool {
	return !slices.ContainsFunc(vs, func(v *Var) bool {
		def := h.defs[v]
		return h.isLater(v) && (def == nil || def.Op != Make && def.Op != Prefix && def.Op != Table && (def.Op != Prim || def.Prim.Partial) || !h.canHoist(def.Args...))
	})
}

// hoist returns a variable with the value of v. It puts the statements for that at a place, which it moves on.
func (h hoisting) hoist(place ***Term, v *Var) *Var {
	if !h.isLater(v) {
		return v
	}
	def := *h.defs[v]
	def.Args, def.Vars, def.Exact, def.Natural, def.Shrinks = slices.Clone(def.Args), freshVars(def.Vars), false, false, false
	for i, arg := range def.Args {
		def.Args[i] = h.hoist(place, arg)
	}
	def.Next = **place
	**place, *place = &def, &def.Next
	return def.Vars[0]
}
