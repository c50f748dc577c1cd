package plain

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
)

// A target is where the value of an expression goes. The zero target drops it.
type target struct {
	// name is the variable that is assigned or, for a buffer, appended to.
	name string
	// buffer is the type of the list that is built, or nil.
	buffer  *gotypes.Type
	returns bool
}

// into adds the statements that evaluate e for a target.
func (b *body) into(e flat.Expr, to target) {
	e = b.bindings(e)
	c, isCall := e.(*flat.Call)
	switch {
	case givesUp(e):
		b.add(g.Do(g.CallName("panic", g.RT("GiveUp"))))
	case isCall && to.returns && b.in.sites[c] != nil && b.in.sites[c].jumps:
		b.jump(b.in.sites[c].to, b.arguments(c))
	case isCall && b.addedSum(c) != nil:
		total := func() dst.Expr { return g.Name(b.addedSum(c).read.Name) }
		b.add(g.Assign(total(), g.CallRT("PlusInt", total(), b.value(c.Args[0]))))
	case b.isSelection(e, to):
		b.selection(e.(*flat.Case), to)
	case to.buffer != nil:
		b.appendTo(e, to)
	case to.returns:
		b.add(g.Return(b.value(e)))
	case to.name != "":
		b.add(g.Assign(g.Name(to.name), b.value(e)))
	default:
		b.drop(e)
	}
}

// isSelection reports whether e is a case that takes statements. A call in tail position must stay one.
func (b *body) isSelection(e flat.Expr, to target) bool {
	_, isCase := e.(*flat.Case)
	return isCase && (!b.isSimple(e) || to.returns && exists(e, func(e flat.Expr) bool {
		c, ok := e.(*flat.Call)
		return ok && b.in.sites[c] != nil && b.in.sites[c].jumps
	}))
}

func (b *body) addedSum(c *flat.Call) *sum {
	if i := slices.IndexFunc(b.sums, func(s *sum) bool { return s.add == c.Name }); i >= 0 {
		return b.sums[i]
	}
	return nil
}

func (b *body) drop(e flat.Expr) {
	if x := variable(e); isConstant(e) || x != nil && !b.lazy[x] {
		return
	}
	value := b.value(e)
	if call, ok := value.(*dst.CallExpr); ok && b.callee(e) != nil && !b.in.sites[e.(*flat.Call)].to.appends {
		b.add(g.Do(call))
	} else {
		b.add(g.Assign(g.Name("_"), value))
	}
}

// bindings adds the statements for the forms at the start of e that only bind, and returns the rest.
func (b *body) bindings(e flat.Expr) flat.Expr {
	for {
		switch form := e.(type) {
		case *flat.Strict:
			if b.uses[form.Local] > 0 {
				b.env[form.Local] = b.hold(form.Local, form.Value)
			} else {
				b.into(form.Value, target{})
			}
			e = form.Body
		case *flat.Let:
			switch x, value := form.Bindings[0].Local, form.Bindings[0].Value; {
			case b.uses[x] == 0:
			case b.lazy[x]:
				delayed, name := b.delayed(value), b.fresh(x, b.local(b.in, x))
				b.add(g.Define(name, delayed))
				b.env[x] = named(name)
			default:
				b.env[x] = b.hold(x, value)
			}
			e = form.Body
		default:
			return e
		}
	}
}

// hold evaluates e into a variable named after x, which may be nil.
func (b *body) hold(x *flat.Local, e flat.Expr) binding {
	e = b.bindings(e)
	if y := variable(e); y != nil && !b.lazy[y] {
		return b.env[y]
	}
	t := b.typeOf(b.in, e)
	if b.isSelection(e, target{}) {
		name := b.fresh(x, t)
		b.add(g.Declare(name, b.syntax(t)))
		b.into(e, target{name: name})
		return named(name)
	}
	return b.define(x, t, b.value(e))
}

func (b *body) define(x *flat.Local, t *gotypes.Type, value dst.Expr) binding {
	name := b.fresh(x, t)
	_, isCall := value.(*dst.CallExpr)
	// nil, and the struct of a variant, do not have the type of the variable.
	if !isCall && (t.Kind == gotypes.List || t.Kind == gotypes.Maybe || t.Kind == gotypes.Sum) && !isSlice(value) {
		b.add(&dst.DeclStmt{Decl: g.Var(name, b.syntax(t), value)})
	} else {
		b.add(g.Define(name, value))
	}
	return named(name)
}

func isSlice(e dst.Expr) bool {
	_, ok := e.(*dst.SliceExpr)
	return ok
}

// appendTo adds the elements of a list to a buffer.
func (b *body) appendTo(e flat.Expr, to target) {
	buf := func() dst.Expr { return g.Name(to.name) }
	isText := to.buffer.Kind == gotypes.String
	c, isCall := e.(*flat.Call)
	var appended dst.Expr
	switch {
	case isCall && c.Name == flat.Nil:
		if to.returns {
			b.add(g.Return(buf()))
		}
		return
	case isCall && c.Name == flat.Cons:
		elements, rest := flat.Elements(e)
		if isText {
			b.appendChars(elements, to.name)
		} else {
			b.add(g.Assign(buf(), g.CallName("append", append(g.Exprs(buf()), b.values(elements, nil)...)...)))
		}
		b.into(rest, to)
		return
	case isCall && c.Name == concat:
		b.into(c.Args[0], target{name: to.name, buffer: to.buffer})
		b.into(c.Args[1], to)
		return
	case isCall && shows[c.Name] != "":
		appended = g.CallRT(shows[c.Name], buf(), b.value(c.Args[0]))
	case isCall && b.in.sites[c] != nil && b.in.sites[c].to.appends:
		appended = b.invoke(b.in.sites[c].to, buf(), b.arguments(c))
	case isText:
		appended = g.CallRT("AppendText", attemptState(), buf(), b.value(e))
	default:
		appended = g.CallRT("AppendList", attemptState(), buf(), b.value(e))
	}
	if to.returns {
		b.add(g.Return(appended))
	} else {
		b.add(g.Assign(buf(), appended))
	}
}

func attemptState() dst.Expr { return g.Address(g.Select(g.Name(self), "Attempt")) }

// leadingText returns the literal characters at the start of a list, and how many they are.
func leadingText(chars []flat.Expr) (text string, n int) {
	var bytes []byte
	for ; n < len(chars); n++ {
		l, ok := chars[n].(*flat.Lit)
		if !ok || !utf8.ValidRune(l.Value.Char()) {
			break
		}
		bytes = utf8.AppendRune(bytes, l.Value.Char())
	}
	return string(bytes), n
}

func (b *body) appendChars(chars []flat.Expr, name string) {
	for len(chars) > 0 {
		text, n := leadingText(chars)
		appended := g.CallName("append", g.Name(name), g.String(text))
		if appended.Ellipsis = true; n == 0 {
			appended, n = g.CallRT("AppendChar", g.Name(name), b.value(chars[0])), 1
		}
		b.add(g.Assign(g.Name(name), appended))
		chars = chars[n:]
	}
}

// The bytes that are set aside on the stack for a string that is built.
const (
	innerBuffer  = 64
	resultBuffer = 512
)

func (u *unit) newBuffer(t *gotypes.Type, size int64) dst.Expr {
	return g.CallName("make", u.bufferType(t), g.Int(0), g.Int(size))
}

// built returns a list that is made by appending, unless it grows at its front.
func (b *body) built(e *flat.Call, t *gotypes.Type) dst.Expr {
	if b.grows(e) {
		return b.prepended(e, t)
	}
	name := b.scope.Fresh(buffer)
	if t.Kind == gotypes.String {
		b.add(g.Define(name, b.newBuffer(t, innerBuffer)))
	} else {
		b.add(g.Declare(name, b.syntax(t)))
	}
	b.appendTo(e, target{name: name, buffer: t})
	if t.Kind == gotypes.String {
		return g.CallName("string", g.Name(name))
	}
	return g.Name(name)
}

// constant returns the name of a variable of the package that holds a constant.
func (b *body) constant(t *gotypes.Type, value dst.Expr) dst.Expr {
	name := fmt.Sprintf("%sData%d", b.receiver, len(b.constants)+1)
	b.constants = append(b.constants, g.Var(name, b.syntax(t), value))
	return g.Name(name)
}
