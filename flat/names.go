package flat

import (
	"strings"

	"github.com/curryspec/curryspec/source"
)

// Prelude returns the name of an entity of the Prelude.
func Prelude(name string) QName { return QName{"Prelude", name} }

// The constructors and types that are built in or that passes build.
var (
	Nil   = Prelude("[]") // also the name of the list type
	Cons  = Prelude(":")
	Unit  = Prelude("()")
	True  = Prelude("True")
	False = Prelude("False")

	TypeApply = Prelude("Apply")
	TypeArrow = Prelude("(->)")
)

// The functions of the Prelude that passes build or give a meaning.
// Package prim describes the external ones.
var (
	Apply       = Prelude("apply")
	Failed      = Prelude("failed")
	Seq         = Prelude("seq")
	StrictApply = Prelude("$!")
)

// Tuple returns the name of the tuple type and constructor with n components, n >= 2.
func Tuple(n int) QName { return Prelude("(" + strings.Repeat(",", n-1) + ")") }

// IsTuple reports whether q names a tuple type or constructor.
func (q QName) IsTuple() bool { return q.Module == "Prelude" && strings.HasPrefix(q.Name, "(,") }

// Ref returns an occurrence of x.
func Ref(at source.Span, x *Local) *Var { return &Var{Span: at, Local: x} }

// Refs returns an occurrence of each variable.
func Refs(at source.Span, xs []*Local) []Expr {
	refs := make([]Expr, len(xs))
	for i, x := range xs {
		refs[i] = Ref(at, x)
	}
	return refs
}

// CallOf returns a saturated call of a function.
func CallOf(at source.Span, name QName, args ...Expr) *Call {
	return &Call{Span: at, Name: name, Args: args}
}

// ConsOf returns a saturated call of a constructor.
func ConsOf(at source.Span, name QName, args ...Expr) *Call {
	return &Call{Span: at, Name: name, Cons: true, Args: args}
}

// Bool returns the constructor True or False.
func Bool(at source.Span, b bool) *Call {
	if b {
		return ConsOf(at, True)
	}
	return ConsOf(at, False)
}

// Elements splits e into the elements of its leading (:) constructors and the rest.
func Elements(e Expr) (elements []Expr, rest Expr) {
	for {
		c, ok := e.(*Call)
		if !ok || c.Name != Cons || c.Missing > 0 {
			return elements, e
		}
		elements, e = append(elements, c.Args[0]), c.Args[1]
	}
}
