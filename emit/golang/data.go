package golang

import (
	"slices"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/eval"
	"github.com/curryspec/curryspec/lower"
)

// Interpreted functions are one string, which a copy of package eval runs. They share the
// machine's shapes and frames with the compiled ones, so only a direct call needs an adapter.

// interpreted names the variable that holds them.
const interpreted = "interpreted"

func interprets(code *lower.Code) bool {
	return slices.ContainsFunc(code.Funcs, func(f *lower.Func) bool { return f.Interpreted })
}

// callInterpreted is given the limit and the arguments.
func callInterpreted(f *lower.Func, args []dst.Expr) dst.Expr {
	index := integer(f.Index)
	index.Decorations().End.Append("/* " + letters(f.Name.Name) + " */")
	return method(g.Name(interpreted), "Call", append(g.Exprs(g.Name("m"), args[0], index), args[1:]...)...)
}

// withData returns the expression that adds the interpreted functions to a program.
func (e *emitter) withData(program dst.Expr) dst.Expr {
	text, called := eval.Encode(e.Code)
	var adapters []dst.Expr
	for _, f := range called {
		args := g.Exprs(g.Name("m"), g.Name("lim"))
		for i := range f.Params {
			args = append(args, g.Index(g.Name("args"), integer(i)))
		}
		name := e.funcName(f) + "_call"
		params := e.declare(name, nil, g.Return(g.Call(g.Name(e.funcName(f)), args...))).Type.Params
		params.List = append(params.List, &dst.Field{Names: names("args"), Type: &dst.ArrayType{Elt: fromRT("Word")}})
		adapters = append(adapters, g.Name(name))
	}
	e.decls = append(e.decls, declare(g.Select(g.Name("eval"), "Data"), interpreted).(*dst.DeclStmt).Decl)
	return method(g.Name(interpreted), "Decode", program, longText(text), listOf(g.Select(g.Name("eval"), "Compiled"), adapters))
}
