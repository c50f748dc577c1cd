// Package desugar turns a typed tree into the core language (Peemöller 2017,
// §4.2 and §4.3.1). Classes become dictionaries; guards, do blocks and list
// comprehensions become cases and local functions; lazy, functional and
// non-linear patterns become bindings and conditions.
//
// It is a part of curryspec's implementation, not an API for other programs.
package desugar

import (
	"cmp"
	"maps"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/core"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

type desugarer struct {
	module *tree.Module
	out    *core.Module
	// derived is set within a derived instance.
	derived bool
}

// Module desugars a module whose types have been inferred without errors.
func Module(m *tree.Module) *core.Module {
	d := &desugarer{module: m, out: &core.Module{Name: m.Name, Ops: fixities(m.Module)}}
	for _, imported := range m.Imports {
		d.out.Imports = append(d.out.Imports, imported.Name)
	}
	if m.Module == m.Prelude {
		for _, con := range types.Builtins {
			d.dataType(con)
		}
	}
	for _, con := range m.Types {
		d.dataType(con)
	}
	for _, class := range m.Classes {
		d.class(class)
	}
	for _, in := range m.Instances {
		d.derived = in.Derived
		d.instance(in)
	}
	d.derived = false
	for _, b := range m.Functions.Bindings {
		f := d.function(b)
		f.Name, f.Public = b.Func.Name, m.Exports(b.Func)
		f.Doc = syntax.DocOfLine(documented(cmp.Or(b.Func.Signature, b.Span)))
		d.out.Funcs = append(d.out.Funcs, f)
	}
	return d.out
}

func fixities(m *types.Module) (ops []flat.Op) {
	for _, name := range slices.Sorted(maps.Keys(m.Defined[types.Values])) {
		if v := m.Value(name); v.Fixity != types.DefaultFixity {
			ops = append(ops, flat.Op{Name: v.Name, Assoc: v.Fixity.Assoc, Precedence: v.Fixity.Precedence})
		}
	}
	return ops
}

// documented returns a place whose comment is wanted. Those of the library are not.
func documented(at source.Span) source.Span {
	if !at.InUserCode() {
		return source.Span{}
	}
	return at
}

func (d *desugarer) public(e types.Entity) bool {
	return d.module.Exports(e) || !e.Identity().Known()
}

func (d *desugarer) dataType(con *types.Con) {
	decl := &flat.TypeDecl{Span: con.Span, Name: con.Name, Public: d.public(con), Params: con.FlatParams(), Newtype: con.Newtype}
	decl.Doc = syntax.DocOfLine(documented(con.Span))
	for _, c := range con.Constructors {
		alt := &flat.Constructor{Span: c.Span, Name: c.Name, Public: d.public(c), Infix: c.Infix, Doc: syntax.Doc(documented(c.Span))}
		alt.Precedence = c.Fixity.Precedence
		for _, field := range c.Fields() {
			alt.Fields = append(alt.Fields, types.Flat(field, decl.Params...))
		}
		for _, label := range c.Labels {
			alt.Labels = append(alt.Labels, label.Name.Name)
		}
		decl.Constructors = append(decl.Constructors, alt)
	}
	d.out.Types = append(d.out.Types, decl)
	for _, label := range con.Labels {
		selector := &core.Func{Span: label.Span, Name: label.Name, Public: d.public(label), Type: label.Scheme.Type, Arity: 1}
		for _, c := range con.Constructors {
			if i := slices.Index(c.Labels, label); i >= 0 {
				selector.Rules = append(selector.Rules, selection(label.Span, c, i, label.Name.Name))
			}
		}
		d.out.Funcs = append(d.out.Funcs, selector)
	}
}

// selection returns the rule that yields one field of a constructor.
func selection(at source.Span, c *types.Value, index int, name string) core.Rule {
	if !syntax.IsIdentifier(name) {
		name = ""
	}
	field := types.NewVariable(at, name, nil)
	args := slices.Repeat([]*core.Pattern{{}}, c.Arity)
	args[index] = core.Binding(field)[0]
	return rule(at, &core.Var{Span: at, Value: field}, &core.Pattern{Cons: c, Args: args})
}

func rule(at source.Span, body core.Expr, patterns ...*core.Pattern) core.Rule {
	return core.Rule{Span: at, Patterns: patterns, Body: body}
}

// function desugars the rules of a binding. Its dictionaries are its first parameters.
func (d *desugarer) function(b *tree.Binding) *core.Func {
	if !b.Func.IsLocal() {
		defer flat.Blame(b.Func.Name)
	}
	f := &core.Func{
		Span: b.Span, HasDefault: b.HasDefault, Deterministic: b.Deterministic,
		Type: types.Func(b.Type, core.TypesOf(b.Dicts)...), Arity: len(b.Dicts) + b.Func.Arity,
	}
	then := failure
	if b.HasDefault {
		then = defaultRule
	}
	for _, r := range b.Rules {
		desugared := d.rule(r, then)
		desugared.Patterns = append(core.Binding(b.Dicts...), desugared.Patterns...)
		f.Rules, f.Arity = append(f.Rules, desugared), len(desugared.Patterns)
	}
	if !d.derived {
		f.Written = f.Arity - len(b.Dicts)
	}
	return f
}
