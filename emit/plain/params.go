package plain

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// withoutUnused drops the parameters that are only passed on, as lists are once their sums are known.
func withoutUnused(p *flat.Program, root flat.QName) *flat.Program {
	used := map[*flat.Local]bool{}
	for _, x := range p.Func(root).Params {
		used[x] = true
	}
	// params returns those of a function that is called, or nil for any other expression.
	params := func(e flat.Expr) []*flat.Local {
		if c, ok := e.(*flat.Call); ok && !c.Cons && p.Func(c.Name).Body != nil {
			return p.Func(c.Name).Params
		}
		return nil
	}
	var strip func(flat.Expr) flat.Expr
	strip = func(e flat.Expr) flat.Expr {
		if xs := params(e); xs != nil {
			var args []flat.Expr
			for i, arg := range e.(*flat.Call).Args {
				if used[xs[i]] {
					args = append(args, arg)
				}
			}
			e = e.(*flat.Call).WithArgs(args)
		}
		return flat.MapChildren(e, strip)
	}
	analysis.NewGraph(p).Solve(func(f *flat.Func) (changed bool) {
		for _, x := range flat.FreeLocals(strip(f.Body)) {
			used[x], changed = true, changed || !used[x]
		}
		return changed
	})
	funcs := slices.Clone(p.Funcs)
	for i, f := range funcs {
		if f.Body == nil {
			continue
		}
		funcs[i] = f.WithBody(strip(f.Body))
		if kept := slices.DeleteFunc(slices.Clone(f.Params), func(x *flat.Local) bool { return !used[x] }); len(kept) < len(f.Params) {
			funcs[i].Params, funcs[i].Type = kept, nil
		}
	}
	return p.WithFuncs(funcs).Reachable(root)
}
