package plain

import (
	"go/token"
	"slices"
	"unicode/utf8"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
)

// An arm is a branch of a case, with the code that binds its variables.
type arm struct {
	// labels select it in a switch. They are nil for the default.
	labels []dst.Expr
	bind   func()
	body   flat.Expr
}

func (b *body) writeArm(a arm, to target) {
	if a.bind != nil {
		a.bind()
	}
	b.into(a.body, to)
}

func (b *body) selection(c *flat.Case, to target) {
	if test, yes, no, ok := asConditional(c); ok {
		b.either(b.value(test), arm{body: yes}, arm{body: no}, to)
		return
	}
	t := b.typeOf(b.in, c.Subject)
	if t.IsScalar() {
		b.literals(c, to)
		return
	}
	subject := b.hold(nil, c.Subject)
	if isList(t) {
		empty := g.Binary(g.CallName("len", subject.get()), token.EQL, g.Int(0))
		more := branchFor(c, flat.Cons)
		b.either(empty, arm{body: branchFor(c, flat.Nil).Body}, arm{body: more.Body, bind: func() {
			if xs := more.Pattern.Locals; xs != nil {
				b.split(subject, t, xs[0], xs[1])
			}
		}}, to)
		return
	}
	b.constructors(c, subject, t, to)
}

// either writes a choice of two arms. If both return, the larger one follows the if statement.
func (b *body) either(condition dst.Expr, yes, no arm, to target) {
	if to.returns && isLarger(yes.body, no.body) {
		condition, yes, no = g.Not(condition), no, yes
	}
	then := b.block(func() { b.writeArm(yes, to) })
	if to.returns {
		b.add(g.If(condition, then...))
		b.writeArm(no, to)
		return
	}
	otherwise := b.block(func() { b.writeArm(no, to) })
	if len(then) == 0 {
		condition, then, otherwise = g.Not(condition), otherwise, nil
	}
	statement := g.If(condition, then...)
	if len(otherwise) > 0 {
		statement.Else = g.Block(otherwise...)
		if inner, ok := otherwise[0].(*dst.IfStmt); ok && len(otherwise) == 1 {
			statement.Else, inner.Decs = inner, dst.IfStmtDecorations{}
		}
	}
	b.add(statement)
}

// isLarger compares sizes in the time that the smaller takes.
func isLarger(a, b flat.Expr) bool {
	for limit := 16; ; limit *= 4 {
		size := func(e flat.Expr) (n int) {
			exists(e, func(flat.Expr) bool { n++; return n == limit })
			return n
		}
		if m, n := size(a), size(b); m < limit || n < limit {
			return m > n
		}
	}
}

// choose writes a switch on a value, or an if statement for two arms. The last arm is the default.
func (b *body) choose(value dst.Expr, arms []arm, to target) {
	if len(arms) == 2 && len(arms[0].labels) == 1 {
		b.either(g.Binary(value, token.EQL, arms[0].labels[0]), arms[0], arms[1], to)
		return
	}
	b.add(g.Switch(value, b.clauses(arms, to)...))
}

func (b *body) clauses(arms []arm, to target) (clauses []dst.Stmt) {
	arms[len(arms)-1].labels = nil
	for _, a := range arms {
		clauses = append(clauses, g.Case(a.labels, b.block(func() { b.writeArm(a, to) })...))
	}
	return clauses
}

func (b *body) literals(c *flat.Case, to target) {
	value := b.value(c.Subject)
	if slices.ContainsFunc(c.Branches, func(branch flat.Branch) bool { return isWide(branch.Pattern.Lit) }) {
		value = g.CallName("int64", value)
	}
	var arms []arm
	seen := map[flat.Literal]bool{}
	for _, branch := range c.Branches {
		l := branch.Pattern.Lit
		if seen[l] {
			continue
		}
		seen[l] = true
		label := g.Rune(l.Char())
		if n, ok := l.Int64(); ok {
			label = g.Int(n)
		}
		if last := len(arms) - 1; last >= 0 && same(arms[last].body, branch.Body) {
			arms[last].labels = append(arms[last].labels, label)
		} else {
			arms = append(arms, arm{labels: g.Exprs(label), body: branch.Body})
		}
	}
	b.choose(value, append(arms, arm{body: c.Default}), to)
}

// part binds x to a part of a value, in place.
func (b *body) part(x *flat.Local, of binding, get func(dst.Expr) dst.Expr) {
	b.env[x] = binding{func() dst.Expr { return get(of.get()) }, of.changes}
}

// split binds the head and the tail of a list that is not empty.
func (b *body) split(list binding, t *gotypes.Type, head, tail *flat.Local) {
	first := func(list dst.Expr) dst.Expr { return g.Index(list, g.Int(0)) }
	if t.Kind == gotypes.String {
		if b.uses[head]+b.uses[tail] == 0 {
			return
		}
		c, rest := b.fresh(head, b.local(b.in, head)), "_"
		decode := g.If(g.Binary(g.Name(c), token.GEQ, g.Hex(utf8.RuneSelf)))
		if b.uses[tail] == 0 {
			b.add(g.Define(c, g.CallName("rune", first(list.get()))))
		} else {
			rest = b.fresh(tail, t)
			b.add(g.DefineAll(g.Names(c, rest), g.CallName("rune", first(list.get())), g.From(list.get(), 1)))
		}
		decode.Body = g.Block(g.AssignAll(g.Names(c, rest), g.Exprs(g.CallRT("FirstChar", list.get()))))
		b.add(decode)
		b.env[head], b.env[tail] = named(c), named(rest)
		return
	}
	b.element(head, list, t, first)
	if b.part(tail, list, func(list dst.Expr) dst.Expr { return g.From(list, 1) }); b.uses[tail] > 1 {
		b.env[tail] = b.define(tail, t, b.env[tail].get())
	}
}

// element binds an element of a slice. A struct is not copied.
func (b *body) element(x *flat.Local, list binding, t *gotypes.Type, get func(dst.Expr) dst.Expr) {
	b.part(x, list, get)
	if element := t.Args[0]; b.uses[x] > 0 && b.isStruct(element) {
		name := b.fresh(x, element)
		b.add(g.Define(name, g.Address(get(list.get()))))
		b.part(x, named(name), g.Star)
	}
}

func (b *body) constructors(c *flat.Case, subject binding, t *gotypes.Type, to target) {
	owner, bound := subject, ""
	if t.Public && t.Kind == gotypes.Sum {
		bound = b.scope.Fresh("v")
		owner = named(bound)
	}
	var arms []arm
	seen := map[flat.QName]bool{}
	for _, branch := range c.Branches {
		if seen[branch.Pattern.Cons] {
			continue
		}
		seen[branch.Pattern.Cons] = true
		v := variantOf(t, branch.Pattern.Cons)
		arms = append(arms, arm{labels: g.Exprs(b.label(t, v)), body: branch.Body, bind: func() {
			for i, x := range branch.Pattern.Locals {
				b.part(x, owner, func(value dst.Expr) dst.Expr { return b.field(t, v, i, value) })
			}
		}})
	}
	if len(arms) < len(t.Variants()) {
		arms = append(arms, arm{body: c.Default})
	} else if bound != "" { // only a clause that names a type gives the variable that type
		arms = append(arms, arm{body: flat.CallOf(c.Span, flat.Failed)})
	}
	switch {
	case len(arms) == 1:
		b.writeArm(arms[0], to)
	case bound != "":
		b.add(g.TypeSwitch(bound, subject.get(), b.clauses(arms, to)...))
	case t.Public && t.Kind == gotypes.Maybe:
		isNothing := g.Binary(subject.get(), token.EQL, g.Name("nil"))
		if len(c.Branches[0].Pattern.Locals) > 0 {
			isNothing = g.Not(isNothing)
		}
		b.either(isNothing, arms[0], arms[1], to)
	case t.Kind == gotypes.Enum:
		b.choose(subject.get(), arms, to)
	default:
		b.choose(g.Select(subject.get(), tagField), arms, to)
	}
}
