package flat

import (
	"fmt"
	"slices"
)

// Children calls visit for each direct subexpression of e, in the order of the text.
func Children(e Expr, visit func(Expr)) {
	switch e := e.(type) {
	case *Var, *Lit:
	case *Call:
		for _, arg := range e.Args {
			visit(arg)
		}
	case *Let:
		for _, b := range e.Bindings {
			visit(b.Value)
		}
		visit(e.Body)
	case *Strict:
		visit(e.Value)
		visit(e.Body)
	case *Free:
		visit(e.Body)
	case *Or:
		visit(e.Left)
		visit(e.Right)
	case *Case:
		visit(e.Subject)
		for _, b := range e.Branches {
			visit(b.Body)
		}
		if e.Default != nil {
			visit(e.Default)
		}
	case *Typed:
		visit(e.Body)
	default:
		panic(fmt.Sprintf("flat.Children: unexpected %T", e))
	}
}

// Walk calls visit for e and all its subexpressions, parents first.
func Walk(e Expr, visit func(Expr)) {
	var walk func(Expr)
	walk = func(e Expr) {
		visit(e)
		Children(e, walk)
	}
	walk(e)
}

// MapChildren returns e with each direct subexpression replaced by its image
// under f, which is called in the order of the text.
func MapChildren(e Expr, f func(Expr) Expr) Expr {
	switch e := e.(type) {
	case *Var, *Lit:
		return e
	case *Call:
		if len(e.Args) == 0 {
			return e
		}
		args := make([]Expr, len(e.Args))
		for i, arg := range e.Args {
			args[i] = f(arg)
		}
		return e.WithArgs(args)
	case *Let:
		bindings := make([]Binding, len(e.Bindings))
		for i, b := range e.Bindings {
			bindings[i] = Binding{b.Local, f(b.Value)}
		}
		return &Let{e.Span, bindings, f(e.Body)}
	case *Strict:
		return &Strict{e.Span, e.Local, f(e.Value), f(e.Body)}
	case *Free:
		return &Free{e.Span, e.Locals, f(e.Body)}
	case *Or:
		return &Or{e.Span, f(e.Left), f(e.Right)}
	case *Case:
		c := &Case{Span: e.Span, Flex: e.Flex, Subject: f(e.Subject), Branches: make([]Branch, len(e.Branches))}
		for i, b := range e.Branches {
			c.Branches[i] = Branch{b.Pattern, f(b.Body)}
		}
		if e.Default != nil {
			c.Default = f(e.Default)
		}
		return c
	case *Typed:
		return &Typed{e.Span, f(e.Body), e.Type}
	default:
		panic(fmt.Sprintf("flat.MapChildren: unexpected %T", e))
	}
}

// Binders calls visit for each variable that e itself binds.
func Binders(e Expr, visit func(*Local)) {
	switch e := e.(type) {
	case *Let:
		for _, b := range e.Bindings {
			visit(b.Local)
		}
	case *Strict:
		visit(e.Local)
	case *Free:
		for _, x := range e.Locals {
			visit(x)
		}
	case *Case:
		for _, b := range e.Branches {
			for _, x := range b.Pattern.Locals {
				visit(x)
			}
		}
	}
}

// FreeLocals returns the variables that occur in e and are bound outside it,
// in the order of their first occurrence.
func FreeLocals(e Expr) []*Local {
	var free []*Local
	seen := map[*Local]bool{}
	see := func(x *Local) { seen[x] = true }
	Walk(e, func(e Expr) {
		Binders(e, see)
		if v, ok := e.(*Var); ok && !seen[v.Local] {
			see(v.Local)
			free = append(free, v.Local)
		}
	})
	return free
}

// Size returns the number of nodes of e.
func Size(e Expr) (n int) {
	Walk(e, func(Expr) { n++ })
	return n
}

// Rename returns a copy of e in which every variable bound inside is fresh, and
// every other one is replaced by its image in renaming, if it has one. The
// fresh variables are added to renaming, which may be nil.
func Rename(e Expr, renaming map[*Local]*Local) Expr {
	if renaming == nil {
		renaming = map[*Local]*Local{}
	}
	refresh := func(x *Local) { renaming[x] = x.Fresh() }
	images := func(xs []*Local) []*Local {
		xs = slices.Clone(xs)
		for i, x := range xs {
			xs[i] = renaming[x]
		}
		return xs
	}
	var rename func(Expr) Expr
	rename = func(e Expr) Expr {
		Binders(e, refresh)
		e = MapChildren(e, rename)
		switch e := e.(type) { // every form that binds is a new node here
		case *Var:
			if image, ok := renaming[e.Local]; ok {
				return Ref(e.Span, image)
			}
		case *Let:
			for i, b := range e.Bindings {
				e.Bindings[i].Local = renaming[b.Local]
			}
		case *Strict:
			e.Local = renaming[e.Local]
		case *Free:
			e.Locals = images(e.Locals)
		case *Case:
			for i, b := range e.Branches {
				e.Branches[i].Pattern.Locals = images(b.Pattern.Locals)
			}
		}
		return e
	}
	return rename(e)
}

// Weight is the size of code without its variables, of which compression removes many.
func Weight(e Expr) (n int) {
	Walk(e, func(e Expr) {
		if _, variable := e.(*Var); !variable {
			n++
		}
	})
	return n
}

// ClosedFunc returns a function that shares no variable with the code that body is from.
func ClosedFunc(name QName, params []*Local, body Expr) *Func {
	f, renaming := &Func{Span: body.Pos(), Name: name}, map[*Local]*Local{}
	for _, x := range params {
		renaming[x] = x.Fresh()
		f.Params = append(f.Params, renaming[x])
	}
	f.Body = Rename(body, renaming)
	return f
}

// Declare puts free variables and bindings, if there are any, around a body.
func Declare(frees []*Local, bindings []Binding, body Expr) Expr {
	if len(bindings) > 0 {
		body = &Let{Span: body.Pos(), Bindings: bindings, Body: body}
	}
	if len(frees) > 0 {
		body = &Free{Span: body.Pos(), Locals: frees, Body: body}
	}
	return body
}

// Replace returns e with each outermost subexpression that has an image replaced by it.
func Replace(e Expr, image func(Expr) Expr) Expr {
	if other := image(e); other != nil {
		return other
	}
	return MapChildren(e, func(child Expr) Expr { return Replace(child, image) })
}
