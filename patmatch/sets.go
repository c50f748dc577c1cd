package patmatch

// This file has the uses of set functions: for the conditions before a default
// rule that need a search, and for deterministic operations.

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/frontend/core"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

// isDirect reports whether a rule's condition can be tested without a search.
func (c *compiler) isDirect(rule *core.Rule) bool { return !rule.Guarded || c.direct[rule] }

// directRules finds the rules before a default whose conditions yield exactly one
// truth value, if their variables are values. That takes the effects of compiled code,
// so it compiles the module on trial, again while that makes more conditions direct.
func directRules(m *core.Module, imports []*flat.Module) map[*core.Rule]bool {
	var candidates []*core.Rule
	for _, f := range m.Funcs {
		for i := range f.Rules {
			if f.HasDefault && f.Rules[i].Guarded {
				candidates = append(candidates, &f.Rules[i])
			}
		}
	}
	direct := map[*core.Rule]bool{}
	for found := len(candidates) > 0; found; {
		c := newCompiler(m, imports, direct, Lint{}, &source.Diagnostics{})
		if c.module(m); c.diags.HasErrors() {
			break
		}
		tests := map[*core.Rule]flat.Expr{}
		for _, rule := range candidates {
			test := condition(rule.Body, unit)
			// A function that comes from outside may do anything when it is applied.
			if free, _ := freeVariables(test); !direct[rule] && !holdFunctions(core.TypesOf(free)) {
				tests[rule] = c.copied(func(at source.Span) flat.Expr { return c.expr(unit(at)) }, test)
			}
		}
		effects := analysis.NewEffects(analysis.NewGraph(flat.Join(append(slices.Clip(imports), c.out)...)))
		found = false
		for rule, test := range tests {
			if effects.Expr(test)&^analysis.Error&analysis.Any == 0 {
				direct[rule], found = true, true
			}
		}
	}
	return direct
}

func unit(at source.Span) core.Expr { return &core.Global{Span: at, Name: flat.Unit, Cons: true} }

// holdFunctions reports whether a value of one of the types may contain a function.
func holdFunctions(ts []types.Type) (found bool) {
	seen := map[*types.Con]bool{}
	var visit func(types.Type)
	visit = func(leaf types.Type) {
		if con, ok := leaf.(*types.Con); ok && !seen[con] {
			seen[con], found = true, found || con == types.Arrow
			for _, constructor := range con.Constructors {
				types.Leaves(visit, constructor.Fields()...)
			}
		}
	}
	return !types.Leaves(visit, ts...) || found
}

// hasNoSolution returns the test that a rule's condition cannot hold.
func (c *compiler) hasNoSolution(rule *core.Rule) core.Expr {
	if c.searches[rule] == nil {
		c.searches[rule] = c.setFunction(rule.Span, "isEmpty", c.values(rule.Span, "applies", condition(rule.Body, unit), types.Unit))
	}
	return c.searches[rule]
}

// deterministic returns a function that yields the first value of f, for each value of the
// arguments (Antoy and Hanus, Eliminating Irrelevant Non-determinism, 2017).
func (c *compiler) deterministic(f *core.Func) *core.Func {
	all, first := *f, *f
	all.Name, all.Public, all.Deterministic, all.Doc = c.auxiliaryName("all"), false, false, ""
	c.function(&all)
	params, result := make([]*types.Value, f.Arity), f.Type
	for i := range params {
		from, to, _ := types.AsFunc(result)
		params[i], result = types.NewVariable(f.Span, "", from), to
	}
	call := core.Call(f.Span, &core.Global{Span: f.Span, Name: all.Name, Arity: all.Arity}, core.Refs(f.Span, params...)...)
	body := c.setFunction(f.Span, "selectValue", c.values(f.Span, "values", call, result))
	first.Rules, first.HasDefault = []core.Rule{{Span: f.Span, Patterns: core.Binding(params...), Body: body}}, false
	return &first
}

// values returns the set of the values of e, which has the type t. Its variables are the
// argument of the set function, as nested pairs, so that their choices stay outside.
func (c *compiler) values(at source.Span, name string, e core.Expr, t types.Type) core.Expr {
	pair := types.Builtin(types.Values, flat.Tuple(2).Name).(*types.Value)
	argument, pattern, argumentType := unit(at), &core.Pattern{}, types.Type(types.Unit)
	free, _ := freeVariables(e)
	for i, x := range slices.Backward(free) {
		if i == len(free)-1 {
			argument, pattern, argumentType = &core.Var{Span: at, Value: x}, core.Binding(x)[0], x.Scheme.Type
			continue
		}
		argument = core.Call(at, &core.Global{Span: at, Name: pair.Name, Cons: true, Arity: 2}, &core.Var{Span: at, Value: x}, argument)
		pattern = &core.Pattern{Cons: pair, Args: append(core.Binding(x), pattern)}
		argumentType = types.Apply(pair.Data, x.Scheme.Type, argumentType)
	}
	f := &core.Func{
		Span: at, Name: c.auxiliaryName(name), Type: types.Func(t, argumentType), Arity: 1,
		Rules: []core.Rule{{Span: at, Patterns: []*core.Pattern{pattern}, Body: e}},
	}
	locals, otherwise, copying := c.locals, c.otherwise, c.copying
	c.locals, c.otherwise, c.copying = map[*types.Value]*flat.Local{}, failure, true
	c.function(f)
	c.locals, c.otherwise, c.copying = locals, otherwise, copying
	return c.setFunction(at, "set1", &core.Global{Span: at, Name: f.Name, Arity: 1}, argument)
}

// auxiliaryName returns a new name like f._#alt2, which no source can have.
func (c *compiler) auxiliaryName(kind string) flat.QName {
	c.auxiliaries++
	return flat.QName{Module: c.owner.Name.Module, Name: fmt.Sprintf("%s._#%s%d", c.owner.Name.Name, kind, c.auxiliaries)}
}

func (c *compiler) setFunction(at source.Span, name string, args ...core.Expr) core.Expr {
	g := &core.Global{Span: at, Name: flat.QName{Module: core.SetFunctions, Name: name}, Arity: len(args)}
	defines := func(m *flat.Module) bool {
		return m.Name == g.Name.Module && slices.ContainsFunc(m.Funcs, func(f *flat.Func) bool { return f.Name == g.Name && len(f.Params) == g.Arity })
	}
	if !slices.ContainsFunc(c.imports, defines) {
		c.diags.Errorf(at, "this needs the library's %s, but the program has its own version of that module", g.Name)
	}
	return core.Call(at, g, args...)
}
