package plain

import (
	"fmt"
	"slices"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
)

// prefixBuffer is the bytes that are set aside for the characters that go before a string.
const prefixBuffer = 16

// prepended returns a list that grows at its front, as an accumulator does.
func (b *body) prepended(c *flat.Call, t *gotypes.Type) dst.Expr {
	elements, rest := flat.Elements(c)
	switch {
	case t.Kind == gotypes.String:
	case c.Name == concat:
		return g.Call(g.Index(g.RT("PrependList"), b.syntax(t.Args[0])), append(g.Exprs(attemptState(), b.front(t)), b.values(c.Args, nil)...)...)
	default:
		return g.Call(g.Index(g.RT("Prepend"), b.syntax(t.Args[0])), append(g.Exprs(b.front(t)), b.values(append([]flat.Expr{rest}, elements...), nil)...)...)
	}
	prefix := b.scope.Fresh(buffer)
	b.add(g.Define(prefix, b.newBuffer(t, prefixBuffer)))
	if c.Name == concat {
		b.into(c.Args[0], target{name: prefix, buffer: t})
		rest = c.Args[1]
	} else {
		b.appendChars(elements, prefix)
	}
	return g.CallRT("PrependText", b.front(t), b.value(rest), g.Name(prefix))
}

// front returns the address of the rt.Front for a type of list, which is a field of the attempt's state.
func (u *unit) front(t *gotypes.Type) dst.Expr {
	if u.fronts[t] == "" {
		name, element := u.methods.Fresh(fmt.Sprint("front", len(u.fronts)+1)), dst.Expr(g.Name("byte"))
		if t.Kind != gotypes.String {
			element = u.syntax(t.Args[0])
		}
		u.fronts[t], u.fields = name, append(u.fields, g.Field(name, g.Index(g.RT("Front"), element)))
	}
	return g.Address(g.Select(g.Name(self), u.fronts[t]))
}

// grows reports whether a list is made by adding to one that an earlier round of
// a loop may have made. To append to a new buffer would copy it in each round.
func (b *body) grows(e flat.Expr) bool {
	for c, ok := e.(*flat.Call); ok && (c.Name == flat.Cons || c.Name == concat); c, ok = e.(*flat.Call) {
		e = c.Args[1]
	}
	if c, ok := e.(*flat.Case); ok && len(c.Branches) == 1 { // a selector, as in span
		e = c.Branches[0].Body
	}
	return variable(e) != nil && b.graph.Recursive(b.in.Name) && !isElement(b.in.Func, variable(e))
}

// isElement reports whether x is an element of a list in a parameter of f, or a part of one.
func isElement(f *flat.Func, x *flat.Local) (element bool) {
	for x != nil && !slices.Contains(f.Params, x) {
		var whole *flat.Local
		exists(f.Body, func(e flat.Expr) bool {
			c, ok := e.(*flat.Case)
			return ok && slices.ContainsFunc(c.Branches, func(branch flat.Branch) bool {
				i := slices.Index(branch.Pattern.Locals, x)
				if i >= 0 {
					whole, element = variable(c.Subject), element || i == 0 && branch.Pattern.Cons == flat.Cons
				}
				return i >= 0
			})
		})
		x = whole
	}
	return x != nil && element
}
