package desugar

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/core"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

func (d *desugarer) expr(e tree.Expr) core.Expr {
	switch e := e.(type) {
	case *tree.Ref:
		return d.use(e.Span, e.Value, e.Dicts...)
	case *tree.Literal:
		if value, plain := d.literal(e); plain {
			return &core.Lit{Span: e.Span, Value: value}
		}
		conversion := "fromInt"
		if e.Value.Kind == flat.FloatLit {
			conversion = "fromFloat"
		}
		return d.overloaded(e.Span, conversion, e.Dict, &core.Lit{Span: e.Span, Value: e.Value})
	case *tree.Text:
		return &core.Text{Span: e.Span, Value: e.Value}
	case *tree.Apply:
		args := make([]core.Expr, len(e.Args))
		for i, arg := range e.Args {
			args[i] = d.expr(arg)
		}
		if ref, ok := e.Func.(*tree.Ref); ok && len(args) == 1 && ref.Value.Name == flat.Prelude("negate") {
			if n, ok := args[0].(*core.Lit); ok && n.Value.Kind != flat.CharLit {
				return &core.Lit{Span: e.Span, Value: negated(n.Value)}
			}
		}
		return core.Call(e.Span, d.expr(e.Func), args...)
	case *tree.List:
		list := global(e.Span, types.Nil())
		for _, element := range slices.Backward(e.Elements) {
			list = cons(e.Span, d.expr(element), list)
		}
		return list
	case *tree.Omitted:
		x := types.NewVariable(e.Span, "", nil)
		return &core.Let{Span: e.Span, Free: []*types.Value{x}, Body: &core.Var{Span: e.Span, Value: x}}
	case *tree.Lambda:
		return lambda(e.Span, e.Type, d.rule(e.Rule, failure))
	case *tree.Let:
		return d.block(e.Span, e.Block, d.expr(e.Body))
	case *tree.If:
		return d.branch(e.Span, d.expr(e.Cond), d.expr(e.Then), d.expr(e.Else))
	case *tree.Case:
		c := &core.Case{Span: e.Span, Flex: e.Flex, Subject: d.expr(e.Subject)}
		if !e.Update && !d.derived {
			c.Type = e.Type
		}
		then := nextAlternative
		if e.Flex {
			then = failure
		}
		for _, alt := range e.Alts {
			c.Alts = append(c.Alts, d.rule(alt, then))
		}
		return c
	case *tree.Typed:
		return d.expr(e.Expr)
	case *tree.Do:
		return d.do(e)
	case *tree.Comprehension:
		return d.comprehension(e, e.Stmts, global(e.Span, types.Nil()))
	default:
		panic(fmt.Sprintf("desugar: unexpected %T", e))
	}
}

// literal returns the value of a literal whose type is Char, Int or Float.
func (d *desugarer) literal(e *tree.Literal) (value flat.Literal, plain bool) {
	switch t := types.Follow(e.Type); {
	case e.Value.Kind == flat.CharLit, e.Value.Kind == flat.IntLit && t == d.module.Prelude.Con("Int"):
		return e.Value, true
	case t != d.module.Prelude.Con("Float"):
		return value, false
	case e.Value.Kind == flat.IntLit:
		f, _ := new(big.Float).SetInt(e.Value.Big()).Float64()
		return flat.Float(f), true
	default:
		return e.Value, true
	}
}

func negated(n flat.Literal) flat.Literal {
	if n.Kind == flat.FloatLit {
		return flat.Float(-n.Float())
	}
	return flat.BigInt(new(big.Int).Neg(n.Big()))
}

func cons(at source.Span, head, tail core.Expr) core.Expr {
	return core.Call(at, global(at, types.Cons()), head, tail)
}

// branch returns a rigid case on a Bool.
func (d *desugarer) branch(at source.Span, condition, then, otherwise core.Expr) core.Expr {
	return &core.Case{Span: at, Subject: condition, Alts: []core.Rule{
		rule(at, then, &core.Pattern{Cons: d.module.Prelude.Value("True")}),
		rule(at, otherwise, &core.Pattern{Cons: d.module.Prelude.Value("False")}),
	}}
}

func localFunction(at source.Span, name string, t types.Type, arity int) *core.Func {
	return &core.Func{Span: at, Local: types.NewVariable(at, name, nil), Type: t, Arity: arity}
}

func lambda(at source.Span, t types.Type, only core.Rule) core.Expr {
	f := localFunction(at, "_#lambda", t, len(only.Patterns))
	f.Rules = []core.Rule{only}
	return &core.Let{Span: at, Funcs: []*core.Func{f}, Body: &core.Var{Span: at, Value: f.Local}}
}

// block declares a block around body, in groups that are as small as can be (thesis §4.3.2).
func (d *desugarer) block(at source.Span, block *tree.Block, body core.Expr) core.Expr {
	if block == nil {
		return body
	}
	for _, group := range slices.Backward(block.Groups(func(*tree.Binding) bool { return true })) {
		let := &core.Let{Span: at, Body: body}
		for _, b := range group {
			if b.Func != nil {
				f := d.function(b)
				f.Local, let.Funcs = b.Func, append(let.Funcs, f)
			} else {
				let.Bindings = append(let.Bindings, d.patternBinding(b)...)
			}
		}
		body = let
	}
	if len(block.Free) > 0 {
		body = &core.Let{Span: at, Free: block.Free, Body: body}
	}
	return body
}

func (d *desugarer) do(e *tree.Do) core.Expr {
	rest := d.expr(e.Result)
	for _, s := range slices.Backward(e.Stmts) {
		switch {
		case s.Expr == nil:
			rest = d.block(s.Span, s.Block, rest)
		case s.Pattern == nil:
			rest = d.overloaded(s.Span, ">>", s.Monad, d.expr(s.Expr), rest)
		default:
			at, next := s.Pattern.Pos(), d.matching(s.Pattern, rest)
			if s.Fail != nil {
				text := &core.Text{Span: at, Value: []rune("Pattern match failed!")}
				x := types.NewVariable(at, "", s.Type)
				next = rule(at, orElse(x, next, d.overloaded(at, "fail", s.Fail, text)), core.Binding(x)...)
			}
			rest = d.overloaded(s.Span, ">>=", s.Monad, d.expr(s.Expr), lambda(at, types.Func(e.Type, s.Type), next))
		}
	}
	return rest
}

// orElse returns the rigid case that tries one alternative on x.
func orElse(x *types.Value, alt core.Rule, otherwise core.Expr) core.Expr {
	alts := []core.Rule{alt, rule(alt.Span, otherwise, &core.Pattern{})}
	return &core.Case{Span: alt.Span, Subject: &core.Var{Span: alt.Span, Value: x}, Alts: alts}
}

// comprehension returns the elements that the statements yield, followed by rest,
// which is small. Each generator becomes a loop, and no list is built twice.
func (d *desugarer) comprehension(e *tree.Comprehension, stmts []*tree.Stmt, rest core.Expr) core.Expr {
	if len(stmts) == 0 {
		return cons(e.Span, d.expr(e.Result), rest)
	}
	s, at := stmts[0], stmts[0].Span
	if s.Expr == nil {
		return d.block(at, s.Block, d.comprehension(e, stmts[1:], rest))
	}
	if s.Pattern == nil {
		return d.branch(at, d.expr(s.Expr), d.comprehension(e, stmts[1:], rest), rest)
	}
	loop := localFunction(at, "_#each", types.Func(e.Type, types.ListOf(s.Type)), 1)
	x, xs := types.NewVariable(at, "", s.Type), types.NewVariable(at, "rest", types.ListOf(s.Type))
	again := core.Call(at, &core.Var{Span: at, Value: loop.Local}, &core.Var{Span: at, Value: xs})
	step, element := d.matching(s.Pattern, d.comprehension(e, stmts[1:], again)), core.Binding(x)[0]
	if step.Patterns[0].Tests() {
		step.Body = orElse(x, step, again)
	} else {
		element = step.Patterns[0]
	}
	loop.Rules = []core.Rule{
		rule(at, rest, &core.Pattern{Cons: types.Nil()}),
		rule(at, step.Body, &core.Pattern{Cons: types.Cons(), Args: append([]*core.Pattern{element}, core.Binding(xs)...)}),
	}
	return &core.Let{Span: at, Funcs: []*core.Func{loop}, Body: core.Call(at, &core.Var{Span: at, Value: loop.Local}, d.expr(s.Expr))}
}
