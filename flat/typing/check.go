package typing

import (
	"fmt"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// A checker types one function. At the first fault it panics with a
// *flat.Fault, which guarded recovers.
type checker struct {
	Options
	prog    *flat.Program
	fn      *flat.Func
	assumed map[flat.QName]flat.Type // for functions without a signature
	locals  map[*flat.Local]scheme

	// These are nil unless the caller wants the types within the function.
	exprs     map[flat.Expr]*node
	instances map[*flat.Call]*env

	visits, unfoldings, expansions int
}

func newChecker(p *flat.Program, f *flat.Func, o Options, assumed map[flat.QName]flat.Type) *checker {
	return &checker{Options: o, prog: p, fn: f, assumed: assumed, locals: map[*flat.Local]scheme{}}
}

func (c *checker) guarded(run func()) (fault *flat.Fault) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *flat.Fault:
			fault = r
		default:
			panic(r)
		}
	}()
	run()
	return nil
}

func (c *checker) failf(at source.Span, format string, args ...any) {
	if !at.Known() {
		at = c.fn.Span
	}
	panic(&flat.Fault{Func: c.fn.Name, Span: at, Message: fmt.Sprintf(format, args...)})
}

// maxShown is the size of the largest type that a message spells out.
const maxShown = 200

func (c *checker) expect(at source.Span, found, wanted *node) {
	if c.unfoldings = 0; c.unify(found, wanted) {
		return
	}
	if found.exceeds(maxShown) || wanted.exceeds(maxShown) {
		c.failf(at, "this does not have the expected type")
	}
	x := newExporter(-1, -1)
	c.failf(at, "expected type %s, found %s", flat.FormatType(x.typ(wanted)), flat.FormatType(x.typ(found)))
}

// function types the rule, against a signature if there is one, and returns the function's type.
func (c *checker) function(signature flat.Type) *node {
	params, result := make([]scheme, len(c.fn.Params)), &node{}
	if signature != nil {
		c.wellFormed(c.fn.Span, signature, 0)
		params, result = c.split(c.fn.Span, signature, newEnv(declared), len(params))
	}
	for i, x := range c.fn.Params {
		if signature == nil {
			params[i].mono = &node{}
		}
		c.locals[x] = params[i]
	}
	if c.fn.Body != nil {
		c.expr(c.fn.Body, result)
	}
	for i := len(params) - 1; i >= 0; i-- {
		result = arrow(c.use(params[i]), result)
	}
	return result
}

// split takes n parameters off a signature.
func (c *checker) split(at source.Span, t flat.Type, scope *env, n int) (params []scheme, result *node) {
	for len(params) < n {
		if all, ok := t.(*flat.Forall); ok {
			t = all.Body
		} else if f, ok := t.(*flat.FuncType); ok {
			params, t = append(params, c.scheme(f.From, scope)), f.To
		} else {
			break
		}
	}
	// The remaining arrows are behind a synonym or a type variable.
	for result = c.convert(t, scope); len(params) < n; {
		from, to := &node{}, &node{}
		c.expect(at, arrow(from, to), result)
		params, result = append(params, scheme{mono: from}), to
	}
	return params, result
}

var literalTypes = [...]string{flat.IntLit: "Int", flat.FloatLit: "Float", flat.CharLit: "Char"}

func literalType(l flat.Literal) *node {
	if l.Kind == flat.TextLit {
		return app(con(flat.Nil), con(flat.Prelude("Char")))
	}
	return con(flat.Prelude(literalTypes[l.Kind]))
}

func (c *checker) expr(e flat.Expr, wanted *node) {
	if c.exprs != nil {
		c.exprs[e] = wanted
	}
	switch e := e.(type) {
	case *flat.Var:
		c.expect(e.Span, c.use(c.locals[e.Local]), wanted)
	case *flat.Lit:
		c.expect(e.Span, literalType(e.Value), wanted)
	case *flat.Call:
		c.call(e, wanted)
	case *flat.Let:
		for _, b := range e.Bindings {
			c.bind(e.Span, b.Local)
		}
		for _, b := range e.Bindings {
			c.expr(b.Value, c.locals[b.Local].mono)
		}
		c.expr(e.Body, wanted)
	case *flat.Strict:
		c.expr(e.Value, c.bind(e.Span, e.Local))
		c.expr(e.Body, wanted)
	case *flat.Free:
		for _, x := range e.Locals {
			c.bind(e.Span, x)
		}
		c.expr(e.Body, wanted)
	case *flat.Or:
		c.expr(e.Left, wanted)
		c.expr(e.Right, wanted)
	case *flat.Case:
		c.branches(e, wanted)
	case *flat.Typed:
		c.expect(e.Span, c.annotation(e.Span, e.Type), wanted)
		c.expr(e.Body, wanted)
	default:
		panic(fmt.Sprintf("typing: unexpected %T", e))
	}
}

func (c *checker) bind(at source.Span, x *flat.Local) *node {
	t := &node{}
	if x.Type != nil {
		t = c.annotation(at, x.Type)
	}
	c.locals[x] = scheme{mono: t}
	return t
}

// annotation converts a type that stands inside a rule. Writers differ in how
// they number its variables, so those stand for any type.
func (c *checker) annotation(at source.Span, t flat.Type) *node {
	c.wellFormed(at, t, 0)
	return c.convert(t, newEnv(unknown))
}

func (c *checker) call(e *flat.Call, wanted *node) {
	var params []scheme
	var result *node
	scope := newEnv(unknown)
	if e.Cons {
		params, result = c.constructor(e.Name, scope)
	} else {
		params, result = c.split(e.Span, c.signature(e.Name), scope, len(e.Args))
	}
	if c.instances != nil {
		c.instances[e] = scope
	}
	for i := len(params) - 1; i >= len(e.Args); i-- {
		result = arrow(c.use(params[i]), result)
	}
	c.expect(e.Span, result, wanted)
	for i, arg := range e.Args {
		c.expr(arg, c.instance(params[i], skolem))
	}
}

func (c *checker) signature(name flat.QName) flat.Type {
	if t := c.prog.Func(name).Type; t != nil {
		return t
	} else if t, ok := c.assumed[name]; ok {
		return t
	}
	return anyType
}

func (c *checker) constructor(name flat.QName, scope *env) (fields []scheme, result *node) {
	info := c.prog.Cons(name)
	result = con(info.Type.Name)
	for _, param := range info.Type.Params {
		result = app(result, scope.lookup(param.Var))
	}
	for _, field := range info.Fields {
		fields = append(fields, c.scheme(field, scope))
	}
	return fields, result
}

func (c *checker) branches(e *flat.Case, wanted *node) {
	subject := &node{}
	c.expr(e.Subject, subject)
	for _, b := range e.Branches {
		if b.Pattern.IsLit() {
			c.expect(e.Subject.Pos(), subject, literalType(b.Pattern.Lit))
		} else {
			fields, result := c.constructor(b.Pattern.Cons, newEnv(unknown))
			c.expect(e.Subject.Pos(), subject, result)
			for i, x := range b.Pattern.Locals {
				c.locals[x] = fields[i]
			}
		}
		c.expr(b.Body, wanted)
	}
	if e.Default != nil {
		c.expr(e.Default, wanted)
	}
}
