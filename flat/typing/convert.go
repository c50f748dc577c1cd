package typing

import (
	"fmt"
	"maps"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// An env says what type variables stand for. It makes a node of its kind for
// each that it does not know yet.
type env struct {
	kind  nodeKind
	vars  map[flat.TVar]*node
	order []flat.TVar
}

func newEnv(kind nodeKind) *env { return &env{kind: kind} }

func bound(params []flat.TypeParam, args []*node) *env {
	scope := &env{vars: map[flat.TVar]*node{}}
	for i, param := range params {
		scope.vars[param.Var] = args[i]
	}
	return scope
}

func (e *env) lookup(v flat.TVar) *node {
	if e.vars[v] == nil {
		if e.vars == nil {
			e.vars = map[flat.TVar]*node{}
		}
		e.vars[v], e.order = &node{kind: e.kind, number: v}, append(e.order, v)
	}
	return e.vars[v]
}

// A scheme is the type of a variable: a node, or a quantified type within a scope.
type scheme struct {
	mono  *node
	poly  *flat.Forall
	scope *env
}

func (c *checker) scheme(t flat.Type, scope *env) scheme {
	all, ok := t.(*flat.Forall)
	if !ok {
		return scheme{mono: c.convert(t, scope)}
	}
	for _, v := range Variables(all) {
		scope.lookup(v)
	}
	return scheme{poly: all, scope: scope}
}

// instance returns the type of a scheme, with a node of the given kind for each quantified variable.
func (c *checker) instance(s scheme, kind nodeKind) *node {
	if s.poly == nil {
		return s.mono
	}
	inner := &env{kind: kind, vars: maps.Clone(s.scope.vars)}
	for _, param := range s.poly.Vars {
		delete(inner.vars, param.Var)
	}
	return c.convert(s.poly.Body, inner)
}

func (c *checker) use(s scheme) *node { return c.instance(s, unknown) }

// maxExpansions bounds the synonyms that one function's types are expanded by.
const maxExpansions = 10_000

// convert turns a type into a node. A quantifier inside it counts as if it stood outermost.
func (c *checker) convert(t flat.Type, scope *env) *node {
	switch t := t.(type) {
	case flat.TVar:
		return scope.lookup(t)
	case *flat.FuncType:
		return arrow(c.convert(t.From, scope), c.convert(t.To, scope))
	case *flat.Forall:
		return c.convert(t.Body, scope)
	case *flat.TCons:
		args := make([]*node, len(t.Args))
		for i, arg := range t.Args {
			args[i] = c.convert(arg, scope)
		}
		head := con(t.Name)
		if t.Name == flat.TypeApply && len(args) > 0 {
			head, args = args[0], args[1:]
		} else if decl := c.prog.Type(t.Name); decl != nil && decl.Synonym != nil && len(args) >= len(decl.Params) {
			if c.expansions++; c.expansions > maxExpansions {
				c.failf(decl.Span, "the expansion of synonym %s has no end", t.Name)
			}
			head, args = c.convert(decl.Synonym, bound(decl.Params, args)), args[len(decl.Params):]
		}
		for _, arg := range args {
			head = app(head, arg)
		}
		return head
	default:
		panic(fmt.Sprintf("typing: unexpected %T", t))
	}
}

// wellFormed verifies that each constructor in t exists and has its arguments,
// but for the given number that t may lack. A negative number allows any.
func (c *checker) wellFormed(at source.Span, t flat.Type, lacks int) {
	switch t := t.(type) {
	case *flat.FuncType:
		c.wellFormed(at, t.From, 0)
		c.wellFormed(at, t.To, 0)
	case *flat.Forall:
		c.wellFormed(at, t.Body, lacks)
	case *flat.TCons:
		params := make([]flat.TypeParam, 2)
		if decl := c.prog.Type(t.Name); t.Name == flat.TypeApply {
			lacks = -1
		} else if decl != nil {
			params = decl.Params
		} else if t.Name != flat.TypeArrow {
			c.failf(at, "type %s is not defined", t.Name)
		}
		if len(t.Args) > len(params) || lacks == 0 && len(t.Args) < len(params) {
			c.failf(at, "type %s takes %d arguments, not %d", t.Name, len(params), len(t.Args))
		}
		for _, arg := range t.Args {
			c.wellFormed(at, arg, -1)
		}
	}
}

// CheckDecl verifies that a type of p is declared once, and that its fields are well formed.
func CheckDecl(p *flat.Program, t *flat.TypeDecl) *flat.Fault {
	c := newChecker(p, &flat.Func{Span: t.Span, Name: t.Name}, Options{}, nil)
	closed := func(at source.Span, field flat.Type, lacks int) {
		c.wellFormed(at, field, lacks)
		c.convert(field, newEnv(unknown))
		for _, v := range Variables(field) {
			if !slices.ContainsFunc(t.Params, func(param flat.TypeParam) bool { return param.Var == v }) {
				c.failf(at, "type variable %d is not in scope", int(v))
			}
		}
	}
	return c.guarded(func() {
		if p.Type(t.Name) != t {
			c.failf(t.Span, "the type is declared twice")
		}
		if t.Synonym != nil {
			closed(t.Span, t.Synonym, -1)
		}
		for _, cons := range t.Constructors {
			if p.Cons(cons.Name).Constructor != cons {
				c.failf(cons.Span, "constructor %s is declared twice", cons.Name)
			}
			for _, field := range cons.Fields {
				closed(cons.Span, field, 0)
			}
		}
	})
}
