package plain

import (
	"go/token"
	"slices"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/typing"
)

// maxHeads bounds the places where the machine enters one recursive group.
const maxHeads = 4

// Loops returns the code for the recursions of a program that work on scalars
// alone, for the machine to call. An attempt takes the machine and the words of
// the arguments. It returns the word for the result, or zero if an argument has
// not been evaluated or if the code gives up. After that it is not tried again,
// since each call that the machine then makes would give up too.
func Loops(p *flat.Program, prefix string) *Code {
	code := &Code{Attempts: map[flat.QName]string{}}
	candidates := newSelection(p)
	graph := analysis.NewGraph(candidates.program)
	forms := newForms(gotypes.NewTable(p), prefix)
	scalar := onScalars(graph, candidates.qualifies)
	for _, component := range graph.Components {
		if !scalar[component[0].Name] || !graph.Recursive(component[0].Name) {
			continue
		}
		accepted(func() {
			heads := loopHeads(graph, component)
			program, _ := typing.Infer(candidates.program.Reachable(heads...), erased)
			if heads = slices.DeleteFunc(heads, func(name flat.QName) bool { return !hasScalarType(program.Func(name)) }); len(heads) == 0 {
				return
			}
			u := newUnit(program, forms, forms.fresh("plain"+g.Capitalize(g.Camel(heads[0].Name, "loop"))))
			u.polls = true
			var roots []*instance
			for _, name := range heads {
				root := u.instance(name, nil)
				root.isRoot, roots = true, append(roots, root)
			}
			u.analyse()
			var decls []dst.Decl
			var names []string
			for _, root := range roots {
				name := forms.fresh("call" + g.Capitalize(stem(root)))
				decls, names = append(decls, u.hook(name, root)...), append(names, name)
			}
			code.Decls = slices.Concat(code.Decls, decls, u.declarations())
			for i, root := range roots {
				code.Attempts[root.Name] = names[i]
			}
		})
	}
	code.Decls = append(code.Decls, forms.decls...)
	return code
}

// maxReached bounds the functions that a loop reaches, as each loop has its own copy of them.
const maxReached = 200

// onScalars returns the functions that qualify and reach no recursive data, for
// which the machine's heap is faster than Go's.
func onScalars(graph *analysis.Graph, qualifies map[flat.QName]bool) map[flat.QName]bool {
	p := graph.Program
	isRecursive := func(constructor flat.QName) bool { return containsItself(p, p.Cons(constructor).Type) }
	scalar := map[flat.QName]bool{}
	for _, component := range graph.Components {
		ok := !slices.ContainsFunc(component, func(f *flat.Func) bool {
			return !qualifies[f.Name] && f.Name.Module != own || f.Body != nil && exists(f.Body, func(e flat.Expr) bool {
				c, isCall := e.(*flat.Call)
				return isCall && (builds(c) || c.Cons && isRecursive(c.Name) ||
					!c.Cons && !scalar[c.Name] && graph.Component(c.Name) != graph.Component(f.Name))
			})
		})
		for _, f := range component {
			scalar[f.Name] = ok
		}
	}
	return scalar
}

func containsItself(p *flat.Program, decl *flat.TypeDecl) bool {
	seen := map[flat.QName]bool{}
	var reaches func(flat.Type) bool
	fields := func(decl *flat.TypeDecl) bool {
		return decl != nil && slices.ContainsFunc(decl.Constructors, func(c *flat.Constructor) bool { return slices.ContainsFunc(c.Fields, reaches) })
	}
	reaches = func(t flat.Type) bool {
		c, ok := t.(*flat.TCons)
		if !ok {
			return false
		}
		first := !seen[c.Name]
		seen[c.Name] = true
		return c.Name == decl.Name || slices.ContainsFunc(c.Args, reaches) || first && fields(p.Type(c.Name))
	}
	return fields(decl)
}

// loopHeads returns members of a recursive group that each cycle passes, up to maxHeads.
func loopHeads(graph *analysis.Graph, component []*flat.Func) (heads []flat.QName) {
	group := graph.Component(component[0].Name)
	seen, open := map[*flat.Func]bool{}, map[*flat.Func]bool{}
	var visit func(*flat.Func)
	visit = func(f *flat.Func) {
		if open[f] && !slices.Contains(heads, f.Name) {
			heads = append(heads, f.Name)
		}
		if seen[f] || graph.Component(f.Name) != group {
			return
		}
		seen[f], open[f] = true, true
		for _, callee := range graph.Callees(f.Name) {
			visit(callee)
		}
		open[f] = false
	}
	visit(component[max(0, slices.IndexFunc(component, func(f *flat.Func) bool {
		return slices.ContainsFunc(graph.Callers(f.Name), func(caller *flat.Func) bool { return graph.Component(caller.Name) != group })
	}))])
	if heads = heads[:min(len(heads), maxHeads)]; len(graph.Program.Reachable(heads...).Funcs) > maxReached+len(component) {
		decline()
	}
	return heads
}

func hasScalarType(f *flat.Func) bool {
	t := f.Type
	if all, ok := t.(*flat.Forall); ok {
		t = all.Body
	}
	for range f.Params {
		arrow, ok := t.(*flat.FuncType)
		if !ok || !isScalar(arrow.From) {
			return false
		}
		t = arrow.To
	}
	return len(f.Params) > 0 && isScalar(t)
}

// hook returns the function that the machine calls, after the attempt that it makes.
func (u *unit) hook(name string, root *instance) []dst.Decl {
	attempt, gaveUp := u.fresh("try"+g.Capitalize(stem(root))), u.fresh("gaveUp"+g.Capitalize(stem(root)))
	scope := g.NewScope("m", "result", "ok")
	params := []*dst.Field{g.Field("m", g.Star(g.RT("Machine")))}
	var stmts []dst.Stmt
	args := g.Exprs(g.Method("m", "Surroundings"))
	for _, x := range root.Params {
		t, word := u.local(root, x), scope.Fresh(g.Camel(x.Name, "x"))
		params = append(params, g.Field(word, g.RT("Word")))
		missing := g.Method(word, "Lazy")
		var test dst.Expr = missing
		switch t.Kind {
		case gotypes.Int:
			test = g.Not(g.Method(word, "FitsInt"))
			args = append(args, g.CallName("int", g.Method(word, "Int")))
		case gotypes.Float:
			args = append(args, g.Method("m", "Float", g.Name(word)))
		case gotypes.Char:
			args = append(args, g.Method(word, "Rune"))
		default:
			args = append(args, g.Binary(g.Name(word), token.EQL, g.RT("True")))
		}
		check := g.If(test, g.Return(g.Int(0)))
		check.Init = g.Assign(g.Name(word), g.Method("m", "Peek", g.Name(word)))
		stmts = append(stmts, check)
	}
	var result dst.Expr = g.Name("result")
	switch root.result.Kind {
	case gotypes.Int:
		result = g.Method("m", "NewInt", g.CallName("int64", result))
	case gotypes.Float:
		result = g.Method("m", "NewFloat", result)
	default:
		result = g.CallRT(root.result.Title(), result)
	}
	try := g.If(g.Name("ok"), g.Return(result))
	try.Init = g.DefineAll(g.Names("result", "ok"), g.CallName(attempt, args...))
	stmts = slices.Concat([]dst.Stmt{g.If(g.Name(gaveUp), g.Return(g.Int(0)))}, stmts,
		[]dst.Stmt{try, g.Assign(g.Name(gaveUp), g.Name("true")), g.Return(g.Int(0))})
	return []dst.Decl{
		g.Var(gaveUp, g.Name("bool"), nil),
		g.Document(g.Func(name, g.Signature(params, g.RT("Word")), stmts...), name+" tries "+root.Name.String()+" in plain Go."),
		u.attempt(attempt, root),
	}
}
