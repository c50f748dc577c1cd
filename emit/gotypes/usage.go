package gotypes

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
)

// A usage says what the code that some functions reach does with maps and constructors.
// The [Linker] leaves out what that code cannot need, so that a lookup in a Go map
// stays cheap even where the specializer loses sight of the map.
type usage struct {
	built map[flat.QName]bool
	// makesTrees says that it builds a map.
	makesTrees bool
	// walks says that it may need the tree of a Go map, and searches that it may need only
	// a part of one. Then the tree must be shared, as to build it costs far more.
	walks, searches bool
}

// The functions of the library's maps that need no tree of a map that they are given, and those that visit all of it.
var (
	treeless   = []string{"lookup", "size", "fromList", "fromListWith", "fromListWithKey"}
	traversals = []string{"foldrWithKey", "foldlWithKey"}
)

func usageOf(p *flat.Program, entries []flat.QName) usage {
	// visit shows the code that the entries reach, without entering some functions of maps.
	visit := func(without []string, see func(flat.Expr)) {
		reaches(entries, func(name flat.QName) (callees []flat.QName) {
			if f := p.Func(name); f.Body != nil && (name.Module != mapModule || !slices.Contains(without, name.Name)) {
				flat.Walk(f.Body, func(e flat.Expr) {
					see(e)
					if c, ok := e.(*flat.Call); ok && !c.Cons {
						callees = append(callees, c.Name)
					}
				})
			}
			return callees
		}, func(flat.QName) bool { return false })
	}
	opensMap := func(without []string) (found bool) {
		visit(without, func(e flat.Expr) {
			c, ok := e.(*flat.Case)
			found = found || ok && len(c.Branches) > 0 && c.Branches[0].Pattern.Cons == mapName
		})
		return found
	}
	u := usage{built: map[flat.QName]bool{}, walks: opensMap(treeless), searches: opensMap(slices.Concat(treeless, traversals))}
	visit(nil, func(e flat.Expr) {
		if c, ok := e.(*flat.Call); ok && c.Cons {
			u.built[c.Name] = true
		}
	})
	u.makesTrees = u.built[mapName]
	return u
}
