package analysis

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
)

// NeverReturn returns the functions whose calls surely have no head normal
// form: each path fails, raises an error or loops.
func NeverReturn(g *Graph) map[flat.QName]bool {
	never := map[flat.QName]bool{flat.Failed: true, prim.Error: true}
	for _, f := range g.Program.Funcs {
		if f.Body != nil {
			never[f.Name] = true
		}
	}
	var hopeless func(flat.Expr) bool
	hopeless = func(e flat.Expr) bool {
		switch e := e.(type) {
		case *flat.Call:
			return !e.IsValue() && (never[e.Name] || prim.Of(e.Name).Class == prim.Scalar && slices.ContainsFunc(e.Args, hopeless))
		case *flat.Let:
			return hopeless(e.Body)
		case *flat.Free:
			return hopeless(e.Body)
		case *flat.Strict:
			return hopeless(e.Value) || hopeless(e.Body)
		case *flat.Or:
			return hopeless(e.Left) && hopeless(e.Right)
		case *flat.Case:
			return hopeless(e.Subject) || (e.Default == nil || hopeless(e.Default)) &&
				!slices.ContainsFunc(e.Branches, func(b flat.Branch) bool { return !hopeless(b.Body) })
		default:
			return false
		}
	}
	g.Solve(func(f *flat.Func) bool {
		if !never[f.Name] || hopeless(f.Body) {
			return false
		}
		never[f.Name] = false
		return true
	})
	return never
}
