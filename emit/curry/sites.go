package curry

import (
	"slices"
	"sort"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/source"
)

// A site is where the text defines a function: at the top level, or as a method
// in a class or an instance.
type site struct {
	fn *flat.Func
	// name is what the text calls it.
	name string
	// rules has each run of its equations that no other declaration interrupts.
	rules    []source.Span
	topLevel bool
	// signed tells whether a top-level function has a signature.
	signed bool
}

// sites returns the sites of the module's functions, in the order of the text.
func sites(tree *syntax.Module, m *flat.Module) (all []*site) {
	byName := map[string][]*flat.Func{}
	for _, f := range m.Funcs {
		name := f.Name.Name
		if g, ok := fcy.ParseGenerated(name); ok {
			if _, isMethod := methodOf(f); !isMethod && name != "_def#"+g.Method+"#"+g.Class.String() {
				continue
			}
			name = g.Method
		}
		if f.File == tree.File {
			byName[name] = append(byName[name], f)
		}
	}
	for _, funcs := range byName {
		slices.SortStableFunc(funcs, func(f, g *flat.Func) int { return int(f.Start - g.Start) })
	}
	all = block(tree.Decls, byName, true)
	for _, decl := range tree.Decls {
		switch decl := decl.(type) {
		case *syntax.Class:
			all = append(all, block(decl.Decls, byName, false)...)
		case *syntax.Instance:
			all = append(all, block(decl.Decls, byName, false)...)
		}
	}
	slices.SortFunc(all, func(a, b *site) int { return int(a.rules[0].Start - b.rules[0].Start) })
	return all
}

// block finds the sites among the declarations of one block. A function starts
// within its first equation, which tells it from its namesakes in other blocks.
func block(decls []syntax.Decl, byName map[string][]*flat.Func, topLevel bool) (all []*site) {
	found := map[string]*site{}
	signed, unsure := map[string]bool{}, map[string]bool{}
	var previous *site
	for _, decl := range decls {
		var current *site
		switch decl := decl.(type) {
		case *syntax.Signature:
			for _, name := range decl.Names {
				signed[name.Text] = true
			}
		case *syntax.Equation:
			names := slices.DeleteFunc(defined(decl.Left), func(name string) bool { return byName[name] == nil })
			for _, name := range names {
				unsure[name] = unsure[name] || len(names) > 1
			}
			if len(names) != 1 {
				break
			}
			name := names[0]
			if f := startingIn(byName[name], decl.Span); found[name] == nil && f != nil {
				found[name] = &site{fn: f, name: name, topLevel: topLevel}
				all = append(all, found[name])
			}
			if current = found[name]; current == nil {
				unsure[name] = true
			} else if current == previous {
				current.rules[len(current.rules)-1].End = decl.End
			} else {
				current.rules = append(current.rules, decl.Span)
			}
		}
		previous = current
	}
	for _, s := range all {
		s.signed = signed[s.name]
	}
	return slices.DeleteFunc(all, func(s *site) bool { return unsure[s.name] })
}

func startingIn(funcs []*flat.Func, span source.Span) *flat.Func {
	i := sort.Search(len(funcs), func(i int) bool { return funcs[i].Start >= span.Start })
	if i == len(funcs) || funcs[i].Start >= span.End {
		return nil
	}
	return funcs[i]
}

// defined returns the names that a left-hand side may define. Of a chain's
// operators only precedence would tell the one.
func defined(left syntax.Expr) (names []string) {
	switch left := left.(type) {
	case *syntax.Name:
		return []string{left.Text}
	case *syntax.Apply:
		return defined(left.Func)
	case *syntax.Paren:
		return defined(left.Expr)
	case *syntax.Chain:
		for _, operator := range left.Operators {
			names = append(names, operator.Text)
		}
	}
	return names
}
