// Package patmatch compiles rules with nested patterns to case trees, and so
// turns the lambda-lifted core language into FlatCurry (Peemöller 2017, §4.5).
//
// Flexible matching (§4.5.1) branches on the leftmost position where every rule
// has a constructor, so it evaluates no argument that some rule can do without.
// If there is none, the rules are split and joined by a choice. Rigid matching
// (§4.5.2) examines what the first remaining alternative asks for, and nothing twice.
// Default rules are flexible matching with a continuation; see defaults.go.
//
// It is a part of curryspec's implementation, not an API for other programs.
package patmatch

import (
	"fmt"
	"maps"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/core"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

// Lint says which warnings are wanted.
type Lint struct{ Overlapping, Incomplete bool }

type compiler struct {
	lint  Lint
	diags *source.Diagnostics
	out   *flat.Module
	// mentioned has the modules whose names occur.
	mentioned map[string]bool
	// imports are all modules that this one depends on.
	imports []*flat.Module
	// Of the guarded rules before a default, direct has those whose conditions need
	// no search, and searches has the tests of the others.
	direct   map[*core.Rule]bool
	searches map[*core.Rule]core.Expr

	// The rest concerns the current function.
	owner  *core.Func
	locals map[*types.Value]*flat.Local
	// otherwise yields what follows the innermost alternative with guards.
	otherwise continuation
	// auxiliaries counts the parts that have become functions.
	auxiliaries int
	// copying is set while an alternative is compiled once more.
	copying bool
	// budget is what is left of MaxExpansion.
	budget int
}

// Module compiles the functions of m, which must be lambda-lifted. The imports, direct
// and indirect, are needed only if it has default rules or deterministic operations.
func Module(m *core.Module, imports []*flat.Module, lint Lint, diags *source.Diagnostics) *flat.Module {
	return newCompiler(m, imports, directRules(m, imports), lint, diags).module(m)
}

func newCompiler(m *core.Module, imports []*flat.Module, direct map[*core.Rule]bool, lint Lint, diags *source.Diagnostics) *compiler {
	return &compiler{
		lint: lint, diags: diags, out: &flat.Module{Name: m.Name, Types: m.Types, Ops: m.Ops},
		mentioned: map[string]bool{}, locals: map[*types.Value]*flat.Local{},
		imports: imports, direct: direct, searches: map[*core.Rule]core.Expr{},
	}
}

func (c *compiler) module(m *core.Module) *flat.Module {
	for _, f := range m.Funcs {
		c.owner, c.auxiliaries, c.budget = f, 0, MaxExpansion
		c.function(f)
		if c.budget < 0 {
			c.diags.Errorf(f.Span, "the alternatives of a case in %s combine in more than the limit of %d ways", f.Name.Name, MaxExpansion).
				Hintf("split the case into several, each of which examines fewer values")
		}
	}
	for _, name := range m.Imports {
		c.mentioned[name] = true
	}
	delete(c.mentioned, m.Name)
	c.out.Imports = slices.Sorted(maps.Keys(c.mentioned))
	return c.out
}

func (c *compiler) function(f *core.Func) {
	defer flat.Blame(c.owner.Name)
	if f.Deterministic {
		f = c.deterministic(f)
	}
	compiled := &flat.Func{Span: f.Span, Name: f.Name, Public: f.Public, Derived: f.Derived, Type: c.signature(f), Doc: f.Doc}
	c.out.Funcs = append(c.out.Funcs, compiled)
	rows := rowsOf(f.Rules)
	for i := range f.Arity {
		compiled.Params = append(compiled.Params, localFor(rows, func(r row) *core.Pattern { return r.patterns[i] }))
	}
	if len(rows) == 0 {
		compiled.External = f.Name.String()
		return
	}
	if f.Written > 0 {
		c.lintRules(f, compiled.Params)
	}
	if m := (matrix{compiled.Params, rows}); f.HasDefault {
		compiled.Body = c.defaulted(f.Span, m)
	} else {
		compiled.Body = c.flexible(f.Span, m)
	}
}

func (c *compiler) signature(f *core.Func) flat.Type {
	small := types.Leaves(func(leaf types.Type) {
		if con, ok := leaf.(*types.Con); ok && con.Name.Module != "Prelude" {
			c.mentioned[con.Name.Module] = true
		}
	}, f.Type)
	if !small {
		c.diags.Errorf(f.Span, "the type here is larger than the limit of %d parts", types.MaxSize)
		return nil
	}
	return types.Flat(f.Type)
}

func (c *compiler) local(x *types.Value) *flat.Local {
	c.locals[x] = flat.NewLocal(x.Name.Name)
	return c.locals[x]
}

func (c *compiler) expr(e core.Expr) flat.Expr {
	if c.copying {
		c.budget--
	}
	if c.budget < 0 {
		return flat.CallOf(e.Pos(), flat.Failed)
	}
	switch e := e.(type) {
	case *core.Var:
		return flat.Ref(e.Span, c.locals[e.Value])
	case *core.Global:
		return c.apply(e.Span, e, nil)
	case *core.Lit:
		return &flat.Lit{Span: e.Span, Value: e.Value}
	case *core.Text:
		return flat.Text(e.Span, e.Value)
	case *core.Apply:
		return c.apply(e.Span, e.Func, e.Args)
	case *core.Let:
		return c.let(e)
	case *core.Case:
		return c.match(e)
	case *core.Result:
		return c.expr(e.Body)
	case *core.Otherwise:
		return c.otherwise(e.Span)
	default:
		panic(fmt.Sprintf("patmatch: unexpected %T", e))
	}
}

// apply calls a known function with as many arguments as it takes, and passes the rest one by one.
func (c *compiler) apply(at source.Span, f core.Expr, args []core.Expr) (result flat.Expr) {
	if g, ok := f.(*core.Global); ok {
		n := min(len(args), g.Arity)
		call := &flat.Call{Span: at, Name: g.Name, Cons: g.Cons, Missing: g.Arity - n}
		if n > 0 {
			call.Args = make([]flat.Expr, n)
		}
		for i, arg := range args[:n] {
			call.Args[i] = c.expr(arg)
		}
		if g.Name.Module != "Prelude" {
			c.mentioned[g.Name.Module] = true
		}
		result, args = call, args[n:]
	} else {
		result = c.expr(f)
	}
	for _, arg := range args {
		result = flat.CallOf(at, flat.Apply, result, c.expr(arg))
	}
	return result
}

func (c *compiler) let(e *core.Let) flat.Expr {
	free, let := &flat.Free{Span: e.Span}, &flat.Let{Span: e.Span}
	for _, x := range e.Free {
		free.Locals = append(free.Locals, c.local(x))
	}
	for _, b := range e.Bindings {
		let.Bindings = append(let.Bindings, flat.Binding{Local: c.local(b.Var)})
	}
	for i, b := range e.Bindings {
		let.Bindings[i].Value = c.expr(b.Value)
	}
	result := c.expr(e.Body)
	if let.Bindings != nil {
		let.Body, result = result, let
	}
	if free.Locals != nil {
		free.Body, result = result, free
	}
	return result
}

// match compiles a case. Its subject gets a variable only where one is needed.
func (c *compiler) match(e *core.Case) flat.Expr {
	subject, rows := c.expr(e.Subject), rowsOf(e.Alts)
	x := localFor(rows, func(r row) *core.Pattern { return r.patterns[0] })
	variable, isVariable := subject.(*flat.Var)
	if isVariable {
		x = variable.Local
	}
	c.lintCase(e, x)
	var body flat.Expr
	if m := (matrix{[]*flat.Local{x}, rows}); e.Flex {
		body = c.flexible(e.Span, m)
	} else {
		body = c.rigid(e, m)
	}
	if isVariable {
		return body
	}
	named := slices.ContainsFunc(e.Alts, func(alt core.Rule) bool { return alt.Patterns[0].Vars != nil })
	if top, ok := body.(*flat.Case); ok && !named {
		if examined, ok := top.Subject.(*flat.Var); ok && examined.Local == x {
			top.Subject = subject
			return top
		}
	}
	return &flat.Let{Span: e.Span, Bindings: []flat.Binding{{Local: x, Value: subject}}, Body: body}
}
