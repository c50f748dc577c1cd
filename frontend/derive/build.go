package derive

import (
	"strconv"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

// A builder writes the rules of one instance. Inference fills in each node, so
// none may stand in two places.
type builder struct {
	at       source.Span
	prelude  *types.Module
	con      *types.Con
	instance *tree.Instance
}

// define adds a rule to a method. Without any, as for a type without
// constructors, the method keeps its default.
func (b *builder) define(method string, body tree.Expr, params ...tree.Pattern) {
	m := b.prelude.Value(method)
	if b.instance.Methods[m.Index] == nil {
		b.instance.Methods[m.Index] = &tree.Binding{Span: b.at, Func: m}
	}
	binding := b.instance.Methods[m.Index]
	binding.Rules = append(binding.Rules, tree.Plain(b.at, body, params...))
}

// local returns a local function without rules.
func (b *builder) local(name string, arity int) *tree.Binding {
	f := b.variable(name)
	f.Role, f.Arity = types.Function, arity
	return &tree.Binding{Span: b.at, Func: f}
}

func (b *builder) variable(name string) *types.Value { return types.NewVariable(b.at, name, nil) }

func (b *builder) ref(v *types.Value) *tree.Ref { return &tree.Ref{Span: b.at, Value: v} }

func (b *builder) apply(f *types.Value, args ...tree.Expr) tree.Expr {
	return &tree.Apply{Span: b.at, Func: b.ref(f), Args: args}
}

// call applies a function or a constructor of the Prelude.
func (b *builder) call(name string, args ...tree.Expr) tree.Expr {
	return b.apply(b.prelude.Value(name), args...)
}

func (b *builder) number(n int) *tree.Literal {
	return &tree.Literal{Span: b.at, Value: flat.Int(int64(n)), Type: b.prelude.Con("Int")}
}

func (b *builder) text(s string) *tree.Text { return &tree.Text{Span: b.at, Value: []rune(s)} }

func (b *builder) lambda(x *types.Value, body tree.Expr) tree.Expr {
	return &tree.Lambda{Span: b.at, Rule: tree.Plain(b.at, body, b.bind(x))}
}

// bind returns the pattern of a variable, or a wildcard for nil.
func (b *builder) bind(x *types.Value) tree.Pattern { return &tree.Bind{Span: b.at, Var: x} }

func (b *builder) match(c *types.Value, args ...tree.Pattern) tree.Pattern {
	return &tree.Call{Span: b.at, Func: b.ref(c), Args: args}
}

// fields returns a pattern for a constructor, and the variables for its fields.
func (b *builder) fields(c *types.Value, prefix string) (tree.Pattern, []*types.Value) {
	vars, args := make([]*types.Value, c.Arity), make([]tree.Pattern, c.Arity)
	for i := range vars {
		vars[i] = b.variable(prefix + strconv.Itoa(i+1))
		args[i] = b.bind(vars[i])
	}
	return b.match(c, args...), vars
}

// filled returns a constructor with the same method in each field.
func (b *builder) filled(c *types.Value, method string) tree.Expr {
	args := make([]tree.Expr, c.Arity)
	for i := range args {
		args[i] = b.call(method)
	}
	return b.apply(c, args...)
}

// when returns "case subject of constructor -> then; other -> otherwise".
func (b *builder) when(subject tree.Expr, constructor string, then tree.Expr, other *types.Value, otherwise tree.Expr) tree.Expr {
	return &tree.Case{Span: b.at, Subject: subject, Alts: []*tree.Rule{
		tree.Plain(b.at, then, b.match(b.prelude.Value(constructor))),
		tree.Plain(b.at, otherwise, b.bind(other)),
	}}
}
