package simplify

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// mergeParams makes a function use one parameter where all calls pass the same
// variable for two. The other one is dead then.
//
// It starts from the guess that all parameters of a function are equal, and
// splits them at each call that shows otherwise.
func (o *optimizer) mergeParams() (changed bool) {
	// first has, for each parameter, the position of the first one that equals it.
	first := map[flat.QName][]int{}
	for _, f := range o.program.Funcs {
		if f.Body != nil && len(f.Params) > 1 && o.owns(f.Name) {
			first[f.Name] = make([]int, len(f.Params))
		}
	}
	analysis.NewGraph(o.program).SolveDown(func(f *flat.Func) (split bool) {
		equal := map[*flat.Local]*flat.Local{}
		for i, j := range first[f.Name] {
			equal[f.Params[i]] = f.Params[j]
		}
		eachCall(f.Body, func(c *flat.Call) { split = splitParams(first[c.Name], c.Args, equal) || split })
		return split
	})
	o.mapFuncs(func(f *flat.Func) *flat.Func {
		renaming := map[*flat.Local]*flat.Local{}
		for i, j := range first[f.Name] {
			if i != j {
				renaming[f.Params[i]] = f.Params[j]
			}
		}
		if len(renaming) == 0 {
			return f
		}
		changed = true
		g := f.WithBody(flat.Rename(f.Body, renaming))
		g.Type = nil
		return g
	})
	return changed
}

func splitParams(first []int, args []flat.Expr, equal map[*flat.Local]*flat.Local) (split bool) {
	type class struct {
		old int
		arg *flat.Local
	}
	classes := map[class]int{}
	for i, old := range first {
		first[i] = i
		if i < len(args) && localOf(args[i]) != nil {
			c := class{old, localOf(args[i])}
			if x := equal[c.arg]; x != nil {
				c.arg = x
			}
			if j, ok := classes[c]; ok {
				first[i] = j
			} else {
				classes[c] = i
			}
		}
		split = split || first[i] != old
	}
	return split
}
