package derive

import (
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
)

// applied is the precedence of an application.
const applied = 10

// A notation says how Show writes, and Read reads, the values of one constructor.
type notation struct {
	// around has the tokens before, between and after the fields. A blank is a token for Show alone.
	around [][]string
	// outer is the precedence of the whole, and inner that of the fields.
	outer, inner int
}

func nameTokens(v *types.Value) []string {
	if syntax.IsOperator(v.Name.Name) {
		return []string{"(", v.Name.Name, ")"}
	}
	return []string{v.Name.Name}
}

func notationOf(c *types.Value) notation {
	if c.Arity == 2 && c.Labels == nil && syntax.IsOperator(c.Name.Name) {
		return notation{[][]string{nil, {" ", c.Name.Name, " "}, nil}, c.Fixity.Precedence, c.Fixity.Precedence + 1}
	}
	n := notation{make([][]string, c.Arity+1), applied, applied + 1}
	n.around[0] = nameTokens(c)
	for i := range c.Arity {
		switch {
		case c.Labels == nil:
			n.around[i] = append(n.around[i], " ")
		case i == 0:
			n.around[0] = slices.Concat(n.around[0], []string{" ", "{"}, nameTokens(c.Labels[0]), []string{" ", "=", " "})
			n.around[c.Arity], n.inner = []string{"}"}, 0
		default:
			n.around[i] = slices.Concat([]string{",", " "}, nameTokens(c.Labels[i]), []string{" ", "=", " "})
		}
	}
	return n
}

// needsParens tells whether a constructor needs parentheses in a place of that precedence.
func (b *builder) needsParens(c *types.Value, n notation, precedence *types.Value) tree.Expr {
	if c.Arity == 0 {
		return b.call("False")
	}
	return b.call(">", b.ref(precedence), b.number(n.outer))
}

func (b *builder) show() {
	for _, c := range b.con.Constructors {
		n, precedence, rest := notationOf(c), b.variable("d"), b.variable("rest")
		pattern, fields := b.fields(c, "x")
		written := func(after *types.Value) tree.Expr {
			var text tree.Expr = b.ref(after)
			for i, tokens := range slices.Backward(n.around) {
				if i < c.Arity {
					text = b.call("showsPrec", b.number(n.inner), b.ref(fields[i]), text)
				}
				if tokens != nil {
					text = b.call("++", b.text(strings.Join(tokens, "")), text)
				}
			}
			return text
		}
		body := written(rest)
		if c.Arity > 0 {
			after := b.variable("after")
			body = b.call("showParen", b.needsParens(c, n, precedence), b.lambda(after, written(after)), b.ref(rest))
		}
		b.define("showsPrec", body, b.bind(precedence), pattern, b.bind(rest))
	}
	if len(b.con.Constructors) == 0 {
		b.define("showsPrec", b.call("failed"))
	}
}

// read threads a list of (value so far, rest) through the tokens and fields of each constructor.
func (b *builder) read() {
	pair := types.Builtin(types.Values, flat.Tuple(2).Name).(*types.Value)
	// step defines "name arg readings = [(value, after) | (f, s) <- readings, (x, after) <- reader, guard]".
	step := func(name string, parts func(arg, f, s, x *types.Value) (value, reader, guard tree.Expr)) *tree.Binding {
		arg, readings := b.variable("arg"), b.variable("readings")
		f, s, x, after := b.variable("f"), b.variable("s"), b.variable("x"), b.variable("after")
		value, reader, guard := parts(arg, f, s, x)
		stmts := []*tree.Stmt{
			{Span: b.at, Pattern: b.match(pair, b.bind(f), b.bind(s)), Expr: b.ref(readings)},
			{Span: b.at, Pattern: b.match(pair, b.bind(x), b.bind(after)), Expr: reader},
			{Span: b.at, Expr: guard},
		}
		body, local := &tree.Comprehension{Span: b.at, Stmts: stmts, Result: b.apply(pair, value, b.ref(after))}, b.local(name, 2)
		local.Rules = []*tree.Rule{tree.Plain(b.at, body, b.bind(arg), b.bind(readings))}
		return local
	}
	token := step("token", func(wanted, f, s, found *types.Value) (value, reader, guard tree.Expr) {
		return b.ref(f), b.call("lex", b.ref(s)), b.call("eqString", b.ref(found), b.ref(wanted))
	})
	field := step("field", func(precedence, f, s, x *types.Value) (value, reader, guard tree.Expr) {
		return b.apply(f, b.ref(x)), b.call("readsPrec", b.ref(precedence), b.ref(s)), nil
	})
	precedence, input := b.variable("d"), b.variable("text")
	var results tree.Expr = b.ref(types.Nil())
	for _, c := range slices.Backward(b.con.Constructors) {
		n, start := notationOf(c), b.variable("s")
		var readings tree.Expr = &tree.List{Span: b.at, Elements: []tree.Expr{b.apply(pair, b.ref(c), b.ref(start))}}
		for i, tokens := range n.around {
			for _, text := range tokens {
				if text != " " {
					readings = b.apply(token.Func, b.text(text), readings)
				}
			}
			if i < c.Arity {
				readings = b.apply(field.Func, b.number(n.inner), readings)
			}
		}
		results = b.call("++", b.call("readParen", b.needsParens(c, n, precedence), b.lambda(start, readings), b.ref(input)), results)
	}
	steps := &tree.Block{Bindings: []*tree.Binding{token, field}}
	b.define("readsPrec", &tree.Let{Span: b.at, Block: steps, Body: results}, b.bind(precedence), b.bind(input))
}
