package plain

import (
	"fmt"
	"go/token"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
)

// isSimple reports whether e is a Go expression that needs no statements before it.
func (b *body) isSimple(e flat.Expr) bool {
	switch e := e.(type) {
	case *flat.Var, *flat.Lit:
		return true
	case *flat.Call:
		if e.Name == flat.Cons {
			elements, rest := flat.Elements(e)
			if _, n := leadingText(elements); b.typeOf(b.in, e).Kind == gotypes.String {
				return n == len(elements) && is(rest, flat.Nil)
			}
			return is(rest, flat.Nil) && b.areSimple(elements...)
		}
		if site := b.in.sites[e]; site != nil && (site.to.appends || slices.ContainsFunc(site.to.Params, func(x *flat.Local) bool { return b.lazy[x] })) {
			return false
		}
		return !givesUp(e) && !builds(e) && b.addedSum(e) == nil && b.areSimple(e.Args...)
	default:
		test, yes, no, ok := asConditional(e)
		return ok && (isTruthValue(yes) || isTruthValue(no)) && b.areSimple(test, yes, no)
	}
}

func (b *body) areSimple(es ...flat.Expr) bool {
	return !slices.ContainsFunc(es, func(e flat.Expr) bool { return !b.isSimple(e) })
}

func isTruthValue(e flat.Expr) bool { return is(e, flat.True) || is(e, flat.False) }

// value returns the Go for e, and adds the statements that must come before.
// The caller must use it before it adds any other.
func (b *body) value(e flat.Expr) dst.Expr {
	switch e := b.bindings(e).(type) {
	case *flat.Var:
		if b.lazy[e.Local] {
			return g.Call(g.Select(b.env[e.Local].get(), "Get"), b.deeper())
		}
		return b.env[e.Local].get()
	case *flat.Lit:
		return literal(e.Value)
	case *flat.Call:
		return b.call(e)
	default:
		if !b.isSimple(e) {
			return b.hold(nil, e).get()
		}
		test, yes, no, _ := asConditional(e)
		switch {
		case is(no, flat.False):
			return junction(b.value(test), token.LAND, b.value(yes))
		case is(yes, flat.True):
			return junction(b.value(test), token.LOR, b.value(no))
		case is(yes, flat.False) && is(no, flat.True):
			return g.Not(b.value(test))
		case is(yes, flat.False):
			return junction(g.Not(b.value(test)), token.LAND, b.value(no))
		default:
			return junction(g.Not(b.value(test)), token.LOR, b.value(yes))
		}
	}
}

// values returns the Go for operands that are evaluated from left to right.
// Those for which params has a lazy variable are delayed.
func (b *body) values(es []flat.Expr, params []*flat.Local) []dst.Expr {
	isDelayed := func(i int) bool { return params != nil && b.lazy[params[i]] }
	last := len(es) - 1 // the last that needs statements
	for last >= 0 && (isDelayed(last) || b.isSimple(es[last])) {
		last--
	}
	values := make([]dst.Expr, len(es))
	for i, e := range es {
		switch {
		case isDelayed(i):
			values[i] = b.delayed(e)
		case i < last && !isConstant(e):
			values[i] = b.hold(nil, e).get()
		default:
			values[i] = b.value(e)
		}
	}
	return values
}

func (b *body) arguments(c *flat.Call) []dst.Expr { return b.values(c.Args, b.in.sites[c].to.Params) }

// delayed returns the Go for e as the value of a lazy variable.
func (b *body) delayed(e flat.Expr) dst.Expr {
	if x := variable(e); b.lazy[x] {
		return b.env[x].get()
	}
	t := b.typeOf(b.in, e)
	if b.isCheap(e) {
		return g.Address(g.Composite(b.later(t), g.Keyed("Value", b.hold(nil, e).get())))
	}
	outer, hadDepth := map[*flat.Local]binding{}, b.hasDepth
	for _, x := range flat.FreeLocals(e) {
		if outer[x] = b.env[x]; outer[x].changes { // a closure would see the next round's value
			name := b.fresh(x, b.local(b.in, x))
			b.add(g.Define(name, outer[x].get()))
			b.env[x] = named(name)
		}
	}
	b.hasDepth = true
	stmts := b.block(func() { b.into(e, target{returns: true}) })
	maps.Copy(b.env, outer)
	b.hasDepth = hadDepth
	compute := g.Closure(g.Signature([]*dst.Field{g.Field(depth, g.Name("int"))}, b.syntax(t)), stmts...)
	return g.Address(g.Composite(b.later(t), g.Keyed("Compute", compute)))
}

func (b *body) deeper() dst.Expr {
	if !b.hasDepth {
		return g.Int(0)
	}
	return g.Binary(g.Name(depth), token.ADD, g.Int(int64(b.levels(b.in))))
}

// wordsPerLevel is the stack that one level of depth stands for.
const wordsPerLevel = 256

// levels returns how much deeper a call from an instance is. A frame with
// large records counts as several, since what is limited is the stack's size.
func (u *unit) levels(in *instance) int {
	if in.frame == 0 {
		for _, member := range in.loop {
			flat.Walk(member.Body, func(e flat.Expr) {
				in.frame += u.words(u.typeOf(member, e))
			})
		}
	}
	return 1 + in.frame/wordsPerLevel
}

// words returns a bound for the size of a value.
func (f *forms) words(t *gotypes.Type) (n int) {
	if f.isPointer(t) || !f.isStruct(t) && !isPrivate(t) {
		return 2
	}
	for _, part := range t.Parts() {
		n += f.words(part)
	}
	return n
}

// invoke calls the method for an instance. The buffer is nil unless that appends.
func (b *body) invoke(in *instance, buf dst.Expr, args []dst.Expr) dst.Expr {
	var first []dst.Expr
	if in.counts {
		first = append(first, b.deeper())
	}
	if in.appends {
		first = append(first, buf)
	}
	return g.Method(self, b.method(in), append(first, args...)...)
}

func (b *body) call(c *flat.Call) dst.Expr {
	site, t := b.in.sites[c], b.typeOf(b.in, c)
	switch {
	case givesUp(c):
		return g.Call(g.Index(g.RT("NoValueOf"), b.syntax(t)))
	case c.Cons && isConstant(c) && b.isAllocated(t) && len(c.Args) > 0 && !hasWide(c):
		return b.constant(t, b.construct(c, t))
	case c.Cons:
		return b.construct(c, t)
	case builds(c) || site != nil && site.to.appends:
		return b.built(c, t)
	case site != nil:
		return b.invoke(site.to, nil, b.arguments(c))
	default:
		return b.operation(c)
	}
}

func (b *body) construct(c *flat.Call, t *gotypes.Type) dst.Expr {
	elements, rest := flat.Elements(c)
	switch {
	case t.Kind == gotypes.Bool:
		return g.Name(strconv.FormatBool(c.Name == flat.True))
	case !isList(t):
		return b.variant(t, c.Name, b.fields(c, c.Args))
	case t.Kind == gotypes.String:
		if text, n := leadingText(elements); n == len(elements) && is(rest, flat.Nil) {
			return g.String(text)
		} else if isConstant(c) {
			decline() // it holds a surrogate
		}
	case len(elements) == 0:
		return g.Name("nil")
	case is(rest, flat.Nil):
		return g.Composite(b.syntax(t), b.fields(c, elements)...)
	}
	return b.built(c, t)
}

// fields returns the Go for the parts of c. Those of a constant are no constants of their own.
func (b *body) fields(c *flat.Call, parts []flat.Expr) []dst.Expr {
	if !isConstant(c) {
		return b.values(parts, nil)
	}
	fields := make([]dst.Expr, len(parts))
	for i, part := range parts {
		if inner, ok := part.(*flat.Call); ok {
			fields[i] = b.construct(inner, b.typeOf(b.in, inner))
		} else {
			fields[i] = literal(part.(*flat.Lit).Value)
		}
	}
	const perLine = 4
	if len(fields) > perLine && c.Name == flat.Cons {
		return g.Lines(fields...)
	}
	return fields
}

// isWide reports whether l is an integer that int does not hold on every computer.
func isWide(l flat.Literal) bool {
	n, ok := l.Int64()
	return ok && int64(int32(n)) != n
}

// hasWide reports whether making a constant may give up.
func hasWide(e flat.Expr) bool {
	return exists(e, func(e flat.Expr) bool {
		l, ok := e.(*flat.Lit)
		return ok && isWide(l.Value)
	})
}

func literal(l flat.Literal) dst.Expr {
	switch n, _ := l.Int64(); {
	case isWide(l):
		return g.CallRT("Wide", g.Int(n))
	case l.Kind == flat.IntLit:
		return g.Int(n)
	case l.IsChar():
		return g.Rune(l.Char())
	}
	f := l.Float()
	if math.IsInf(f, 0) || math.IsNaN(f) || f == 0 && math.Signbit(f) {
		return g.CallRT("FloatBits", g.Hex(math.Float64bits(f)))
	}
	digits := strconv.FormatFloat(math.Abs(f), 'g', -1, 64)
	if !strings.ContainsAny(digits, ".e") {
		digits += ".0"
	}
	var number dst.Expr = &dst.BasicLit{Kind: token.FLOAT, Value: digits}
	if f < 0 {
		number = &dst.UnaryExpr{Op: token.SUB, X: number}
	}
	return number
}

// junction returns x && y or x || y. go vet objects to a chain that tests one
// thing twice; a conversion breaks the chain.
func junction(x dst.Expr, op token.Token, y dst.Expr) dst.Expr {
	if name, ok := y.(*dst.Ident); ok && name.Name == strconv.FormatBool(op == token.LAND) {
		return x
	}
	if tested := tests(x, op); slices.ContainsFunc(tests(y, op), func(t string) bool { return slices.Contains(tested, t) }) {
		x = g.CallName("bool", x)
	}
	if chain, ok := y.(*dst.BinaryExpr); ok && chain.Op == op {
		return g.Binary(junction(x, op, chain.X), op, chain.Y)
	}
	return g.Binary(x, op, y)
}

// tests returns what each link of a chain of && or || tests, as text.
func tests(e dst.Expr, op token.Token) []string {
	if inner, ok := e.(*dst.ParenExpr); ok {
		e = inner.X
	}
	switch binary, ok := e.(*dst.BinaryExpr); {
	case ok && binary.Op == op:
		return append(tests(binary.X, op), tests(binary.Y, op)...)
	case ok && (op == token.LAND && binary.Op == token.EQL || op == token.LOR && binary.Op == token.NEQ):
		return slices.DeleteFunc([]string{spelling(binary.X), spelling(binary.Y)}, func(s string) bool { return s == "" })
	default:
		return []string{spelling(e)}
	}
}

// spelling returns the tokens of e, or "" for a literal.
func spelling(e dst.Expr) string {
	if _, isLiteral := e.(*dst.BasicLit); isLiteral {
		return ""
	}
	var text strings.Builder
	dst.Inspect(e, func(n dst.Node) bool {
		switch n := n.(type) {
		case *dst.Ident:
			fmt.Fprint(&text, n.Name, " ")
		case *dst.BasicLit:
			fmt.Fprint(&text, n.Value, " ")
		case *dst.BinaryExpr:
			fmt.Fprint(&text, n.Op, " ")
		}
		return true
	})
	return text.String()
}
