package derive

import (
	"slices"

	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
)

// A comparison has a rule for each pair of at most maxTable constructors or, in
// an enumeration, where comparing their indices is all there is to do, maxEnumTable.
const maxTable, maxEnumTable = 8, 4

// A comparison describes a method that compares two values field by field.
type comparison struct {
	method string
	// same is the result for equal constructors without fields. For different
	// ones it is less or greater, by their order.
	same, less, greater string
	// then joins the result for one field to that for the rest.
	then func(first, rest tree.Expr) tree.Expr
}

// compare defines a comparison. Both forms narrow free variables in the same
// order; the second keeps the size linear in the number of constructors.
func (b *builder) compare(how comparison) {
	constructors := b.con.Constructors
	pair := func(c, d *types.Value) (body tree.Expr, left, right tree.Pattern) {
		left, xs := b.fields(c, "x")
		right, ys := b.fields(d, "y")
		switch {
		case c.Index < d.Index:
			return b.call(how.less), left, right
		case c.Index > d.Index:
			return b.call(how.greater), left, right
		case c.Arity == 0:
			return b.call(how.same), left, right
		}
		body = b.call(how.method, b.ref(xs[c.Arity-1]), b.ref(ys[c.Arity-1]))
		for i := c.Arity - 2; i >= 0; i-- {
			body = how.then(b.call(how.method, b.ref(xs[i]), b.ref(ys[i])), body)
		}
		return body, left, right
	}
	if len(constructors) == 0 {
		b.define(how.method, b.call("failed"), b.bind(nil), b.bind(nil))
	}
	isEnumeration := !slices.ContainsFunc(constructors, func(c *types.Value) bool { return c.Arity > 0 })
	if len(constructors) <= maxEnumTable || len(constructors) <= maxTable && !isEnumeration {
		for _, c := range constructors {
			for _, d := range constructors {
				body, left, right := pair(c, d)
				b.define(how.method, body, left, right)
			}
		}
		return
	}
	index, alike := b.local("index", 1), b.local("alike", 2)
	for _, c := range constructors {
		pattern, _ := b.fields(c, "x")
		index.Rules = append(index.Rules, tree.Plain(b.at, b.number(c.Index), pattern))
		body, left, right := pair(c, c)
		alike.Rules = append(alike.Rules, tree.Plain(b.at, body, left, right))
	}
	x, y := b.variable("x"), b.variable("y")
	order := b.call(how.method, b.apply(index.Func, b.ref(x)), b.apply(index.Func, b.ref(y)))
	body := &tree.Let{Span: b.at, Block: &tree.Block{Bindings: []*tree.Binding{index}}, Body: order}
	if !isEnumeration {
		body.Block.Bindings = append(body.Block.Bindings, alike)
		body.Body = how.then(order, b.apply(alike.Func, b.ref(x), b.ref(y)))
	}
	b.define(how.method, body, b.bind(x), b.bind(y))
}

func (b *builder) equality(method string) {
	b.compare(comparison{method, "True", "False", "False", func(first, rest tree.Expr) tree.Expr {
		return b.call("&&", first, rest)
	}})
}

func (b *builder) eq() { b.equality("==") }

func (b *builder) data() {
	b.equality("===")
	for _, c := range b.con.Constructors {
		b.define("aValue", b.filled(c, "aValue"))
	}
	if len(b.con.Constructors) == 0 {
		b.define("aValue", b.call("failed"))
	}
}

func (b *builder) ord() {
	b.compare(comparison{"compare", "EQ", "LT", "GT", func(first, rest tree.Expr) tree.Expr {
		order := b.variable("order")
		return b.when(first, "EQ", rest, order, b.ref(order))
	}})
	// The default of (<) would compare twice.
	x, y := b.variable("x"), b.variable("y")
	b.define("<", b.when(b.call("compare", b.ref(x), b.ref(y)), "LT", b.call("True"), nil, b.call("False")), b.bind(x), b.bind(y))
}

func (b *builder) enum() {
	constructors := b.con.Constructors
	first, last := constructors[0], constructors[len(constructors)-1]
	for _, c := range constructors {
		b.define("toEnum", b.ref(c), b.number(c.Index))
		b.define("fromEnum", b.number(c.Index), b.match(c))
	}
	from := b.variable("x")
	b.define("enumFrom", b.call("enumFromTo", b.ref(from), b.ref(last)), b.bind(from))
	x, y := b.variable("x"), b.variable("y")
	rising := b.call("<=", b.call("fromEnum", b.ref(x)), b.call("fromEnum", b.ref(y)))
	bound := &tree.If{Span: b.at, Cond: rising, Then: b.ref(last), Else: b.ref(first)}
	b.define("enumFromThen", b.call("enumFromThenTo", b.ref(x), b.ref(y), bound), b.bind(x), b.bind(y))
}

func (b *builder) bounded() {
	constructors := b.con.Constructors
	b.define("minBound", b.filled(constructors[0], "minBound"))
	b.define("maxBound", b.filled(constructors[len(constructors)-1], "maxBound"))
}
