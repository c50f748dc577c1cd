package lower

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// findRepeated returns the functions whose code may run any number of times. The
// others are cold, so their code is kept small.
//
// Those are the recursive ones, those that a partial call or Go may call, and all that
// they call. In a search, backtracking may return to any code.
func findRepeated(g *analysis.Graph, roots []flat.QName, constants []sharedConstant) map[flat.QName]bool {
	repeated, shared, searches := map[flat.QName]bool{}, map[flat.QName]bool{}, false
	for _, c := range constants {
		shared[c.name] = true
	}
	var todo []*flat.Func
	mark := func(f *flat.Func) {
		if f.Body != nil && !repeated[f.Name] && (!shared[f.Name] || g.Recursive(f.Name)) {
			repeated[f.Name], todo = true, append(todo, f)
		}
	}
	isRoot := map[flat.QName]bool{}
	for _, root := range roots {
		isRoot[root] = true
		if len(g.Program.Func(root).Params) > 0 {
			mark(g.Program.Func(root))
		}
	}
	for _, f := range g.Program.Funcs {
		if f.Body == nil {
			continue
		}
		if g.Recursive(f.Name) {
			mark(f)
		}
		flat.Walk(f.Body, func(e flat.Expr) {
			switch e := e.(type) {
			case *flat.Or, *flat.Free:
				searches = true
			case *flat.Call:
				if !e.Cons && e.Missing > 0 && (e != f.Body || !isRoot[f.Name]) { // that is the direct code of main
					mark(g.Program.Func(e.Name))
				}
			}
		})
	}
	if searches {
		for _, f := range g.Program.Funcs {
			mark(f)
		}
	}
	for ; len(todo) > 0; todo = todo[1:] {
		for _, callee := range g.Callees(todo[0].Name) {
			mark(callee)
		}
	}
	return repeated
}
