package resolve

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

func (r *resolver) exprs(es []syntax.Expr) []tree.Expr {
	resolved := make([]tree.Expr, len(es))
	for i, e := range es {
		resolved[i] = r.expr(e)
	}
	return resolved
}

func (r *resolver) expr(e syntax.Expr) tree.Expr {
	switch e := e.(type) {
	case *syntax.Name:
		return &tree.Ref{Span: e.Span, Value: r.value(e)}
	case *syntax.Literal:
		return &tree.Literal{Span: e.Span, Value: e.Value}
	case *syntax.Text:
		return &tree.Text{Span: e.Span, Value: e.Value}
	case *syntax.Apply:
		return &tree.Apply{Span: e.Span, Func: r.expr(e.Func), Args: r.exprs(e.Args)}
	case *syntax.Chain:
		return r.expr(r.group(e))
	case *syntax.Paren:
		return r.expr(e.Expr)
	case *syntax.Negate:
		return r.sugar(e.Span, "minus sign", "negate", r.expr(e.Expr))
	case *syntax.Section:
		op, operand := r.expr(e.Operator), r.expr(r.sectionOperand(e))
		if e.Left {
			return &tree.Apply{Span: e.Span, Func: op, Args: []tree.Expr{operand}}
		}
		return r.sugar(e.Span, "section", "flip", op, operand)
	case *syntax.List:
		return &tree.List{Span: e.Span, Elements: r.exprs(e.Elements)}
	case *syntax.Range:
		name, bounds := "enumFrom", []syntax.Expr{e.From}
		if e.Then != nil {
			name, bounds = name+"Then", append(bounds, e.Then)
		}
		if e.To != nil {
			name, bounds = name+"To", append(bounds, e.To)
		}
		return r.sugar(e.Span, "range", name, r.exprs(bounds)...)
	case *syntax.Comprehension:
		defer r.leave(len(r.shadowed))
		return &tree.Comprehension{Span: e.Span, Stmts: r.stmts(e.Stmts), Result: r.expr(e.Result)}
	case *syntax.Do:
		defer r.leave(len(r.shadowed))
		return &tree.Do{Span: e.Span, Stmts: r.stmts(e.Stmts), Result: r.expr(e.Result)}
	case *syntax.Lambda:
		return &tree.Lambda{Span: e.Span, Rule: r.rule(e.Span, e.Params, &syntax.Rhs{Arms: []syntax.Arm{{Body: e.Body}}}, flexible)}
	case *syntax.Let:
		defer r.leave(len(r.shadowed))
		return &tree.Let{Span: e.Span, Block: r.localBlock(e.Decls), Body: r.expr(e.Body)}
	case *syntax.If:
		return &tree.If{Span: e.Span, Cond: r.expr(e.Cond), Then: r.expr(e.Then), Else: r.expr(e.Else)}
	case *syntax.Case:
		c, place := &tree.Case{Span: e.Span, Flex: e.Flex, Subject: r.expr(e.Subject)}, rigid
		if e.Flex {
			place = flexible
		}
		for _, alt := range e.Alts {
			c.Alts = append(c.Alts, r.rule(alt.Left.Pos(), []syntax.Expr{alt.Left}, alt.Right, place))
		}
		return c
	case *syntax.Typed:
		return r.typed(e)
	case *syntax.Record:
		if name, ok := e.Subject.(*syntax.Name); ok && r.isConstructor(name) {
			return r.construction(e, name)
		}
		return r.update(e)
	case *syntax.Wildcard:
		return r.sugar(e.Span, "anonymous free variable", "unknown")
	case *syntax.As, *syntax.Lazy:
		r.diags.Errorf(e.Pos(), "this is a pattern, but an expression is expected here")
		return &tree.Omitted{Span: e.Pos()}
	default:
		panic(fmt.Sprintf("resolve: unexpected %T", e))
	}
}

// sugar returns the call of the Prelude's function that a form stands for.
func (r *resolver) sugar(at source.Span, form, function string, args ...tree.Expr) tree.Expr {
	ref := &tree.Ref{Span: at, Value: r.module.Prelude.Value(function), Sugar: form}
	if ref.Value == nil {
		r.diags.Errorf(at, "this %s stands for %s, which the Prelude does not define", form, function)
	}
	if len(args) == 0 {
		return ref
	}
	return &tree.Apply{Span: at, Func: ref, Args: args}
}

// stmts resolves statements, and leaves what they bind in scope.
func (r *resolver) stmts(stmts []*syntax.Stmt) []*tree.Stmt {
	resolved := make([]*tree.Stmt, len(stmts))
	for i, s := range stmts {
		resolved[i] = &tree.Stmt{Span: s.Span, Block: r.localBlock(s.Decls)}
		if s.Expr != nil {
			resolved[i].Expr = r.expr(s.Expr)
		}
		if s.Pattern != nil {
			patterns, _ := r.bindPatterns(binder, s.Pattern)
			resolved[i].Pattern = patterns[0]
		}
	}
	return resolved
}

// typed resolves an annotation. With a context, it abstracts over dictionaries,
// and so it becomes a local function.
func (r *resolver) typed(e *syntax.Typed) tree.Expr {
	body, scheme := r.expr(e.Expr), r.scheme(e.Scheme, &typeVars{})
	if len(scheme.Context) == 0 {
		return &tree.Typed{Span: e.Span, Expr: body, Scheme: scheme, Signature: e.Scheme.Span}
	}
	f := &types.Value{
		Ident: types.Ident{Span: e.Span, Name: flat.QName{Name: "_#typed"}},
		Role:  types.Function, Scheme: scheme, Signature: e.Scheme.Span,
	}
	binding := &tree.Binding{Span: e.Span, Func: f, Rules: []*tree.Rule{tree.Plain(e.Span, body)}}
	return &tree.Let{
		Span: e.Span, Block: &tree.Block{Bindings: []*tree.Binding{binding}},
		Body: &tree.Ref{Span: e.Span, Value: f, Sugar: "annotation"},
	}
}

// labels returns the label of each field, or nil if one is wrong.
func (r *resolver) labels(fields []syntax.Field) []*types.Value {
	labels := make([]*types.Value, len(fields))
	for i, field := range fields {
		// A variable that has the name of a label does not hide it here.
		label, _ := r.find(types.Values, field.Label).(*types.Value)
		switch {
		case label == nil:
			r.undefined(types.Values, field.Label, "field")
		case label.Role != types.Label:
			r.diags.Errorf(field.Label.Span, "%s is not the field of a record", field.Label)
		case slices.Contains(labels, label):
			r.diags.Errorf(field.Label.Span, "the field %s is given twice", field.Label)
		default:
			labels[i] = label
			continue
		}
		return nil
	}
	return labels
}

// positions returns, for each field of a constructor, what the record gives for it, or nil.
func (r *resolver) positions(e *syntax.Record, constructor *types.Value) []syntax.Expr {
	given := make([]syntax.Expr, constructor.Arity)
	for i, label := range r.labels(e.Fields) {
		if j := slices.Index(constructor.Labels, label); j >= 0 {
			given[j] = e.Fields[i].Value
		} else {
			d := r.diags.Errorf(e.Fields[i].Label.Span, "the constructor %s has no field %s", constructor.Name.Name, label.Name.Name)
			if constructor.InUserCode() {
				d.Notef(constructor.Span, "it is declared here")
			}
		}
	}
	return given
}

func (r *resolver) construction(e *syntax.Record, name *syntax.Name) tree.Expr {
	constructor := r.value(name)
	call := &tree.Apply{Span: e.Span, Func: &tree.Ref{Span: name.Span, Value: constructor}}
	for i, given := range r.positions(e, constructor) {
		if given != nil {
			call.Args = append(call.Args, r.expr(given))
			continue
		}
		call.Args = append(call.Args, &tree.Omitted{Span: e.Span})
		if r.Lint && constructor.Labels != nil && !r.diags.HasErrors() {
			r.diags.Warnf(name.Span, "the field %s is left out, so it is a free variable", constructor.Labels[i].Name.Name)
		}
	}
	return call
}

// update turns a record update into a flexible case, with an alternative for each
// constructor that has all its fields (thesis §4.2.3).
func (r *resolver) update(e *syntax.Record) tree.Expr {
	update := &tree.Case{Span: e.Span, Flex: true, Update: true, Subject: r.expr(e.Subject)}
	labels := r.labels(e.Fields)
	if len(labels) == 0 {
		if len(e.Fields) == 0 {
			r.diags.Errorf(e.Span, "a record update needs at least one field")
		}
		return update
	}
	constructors := slices.DeleteFunc(slices.Clone(labels[0].Data.Constructors), func(c *types.Value) bool {
		return slices.ContainsFunc(labels, func(label *types.Value) bool { return !slices.Contains(c.Labels, label) })
	})
	if len(constructors) == 0 {
		r.diags.Errorf(e.Span, "no constructor has all the fields of this update")
	}
	shared, values := &tree.Block{}, map[*types.Value]func() tree.Expr{}
	for i, label := range labels {
		value := r.expr(e.Fields[i].Value)
		values[label] = func() tree.Expr { return value }
		if len(constructors) > 1 {
			x := types.NewVariable(value.Pos(), label.Name.Name, nil)
			shared.Bindings = append(shared.Bindings, tree.Variable(x, value))
			values[label] = func() tree.Expr { return &tree.Ref{Span: x.Span, Value: x} }
		}
	}
	for _, c := range constructors {
		old := &tree.Call{Span: e.Subject.Pos(), Func: &tree.Ref{Span: e.Span, Value: c, Sugar: "record update"}}
		updated := &tree.Apply{Span: e.Span, Func: &tree.Ref{Span: e.Span, Value: c}}
		for _, label := range c.Labels {
			field := &tree.Bind{Span: e.Span}
			if value := values[label]; value != nil {
				updated.Args = append(updated.Args, value())
			} else {
				field.Var = types.NewVariable(e.Span, label.Name.Name, nil)
				updated.Args = append(updated.Args, &tree.Ref{Span: e.Span, Value: field.Var})
			}
			old.Args = append(old.Args, field)
		}
		update.Alts = append(update.Alts, tree.Plain(e.Span, updated, old))
	}
	return &tree.Let{Span: e.Span, Block: shared, Body: update}
}
