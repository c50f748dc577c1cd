package flat

import (
	"errors"
	"fmt"

	"github.com/curryspec/curryspec/source"
)

// A Fault is a violation of FlatCurry's rules, found by [Check].
type Fault struct {
	Func    QName
	Span    source.Span
	Message string
}

func (f *Fault) Error() string { return fmt.Sprintf("in %s: %s", f.Func, f.Message) }

// Check verifies the scopes, the arities and the shapes of cases in p.
// The error joins one [Fault] for each function that has any.
func Check(p *Program) error {
	var faults []error
	for _, f := range p.Funcs {
		c := checker{prog: p, fn: f, inScope: map[*Local]bool{}}
		if p.Func(f.Name) != f {
			c.failf(f.Span, "the function is declared twice")
		}
		if (f.Body == nil) == (f.External == "") {
			c.failf(f.Span, "a function has either a rule or an external name")
		} else if f.Body != nil {
			c.within(f.Span, f.Params, func() { c.expr(f.Body) })
		}
		if c.fault != nil {
			faults = append(faults, c.fault)
		}
	}
	return errors.Join(faults...)
}

type checker struct {
	prog    *Program
	fn      *Func
	inScope map[*Local]bool // false once its scope has ended
	fault   *Fault
}

func (c *checker) failf(at source.Span, format string, args ...any) {
	if c.fault == nil {
		c.fault = &Fault{c.fn.Name, at, fmt.Sprintf(format, args...)}
	}
}

func (c *checker) within(at source.Span, locals []*Local, check func()) {
	for _, x := range locals {
		if _, bound := c.inScope[x]; bound {
			c.failf(at, "variable %s is bound twice", describe(x))
		}
		c.inScope[x] = true
	}
	check()
	for _, x := range locals {
		c.inScope[x] = false
	}
}

func describe(x *Local) string {
	if x.Name == "" {
		return fmt.Sprint(x.Index)
	}
	return x.Name
}

func (c *checker) expr(e Expr) {
	switch e := e.(type) {
	case nil:
		c.failf(c.fn.Span, "an expression is missing")
	case *Var:
		if !c.inScope[e.Local] {
			c.failf(e.Span, "variable %s is not in scope", describe(e.Local))
		}
	case *Lit:
		if e.Value.Kind == NoLit || e.Value.Kind == TextLit {
			c.failf(e.Span, "a literal is no number and no character")
		}
	case *Call:
		c.arity(e.Span, e.Name, e.Cons, len(e.Args)+e.Missing)
		if e.Name == PrependText {
			c.prepend(e)
		} else {
			Children(e, c.expr)
		}
	case *Let, *Free:
		var locals []*Local
		Binders(e, func(x *Local) { locals = append(locals, x) })
		c.within(e.Pos(), locals, func() { Children(e, c.expr) })
	case *Strict:
		c.expr(e.Value)
		c.within(e.Span, []*Local{e.Local}, func() { c.expr(e.Body) })
	case *Case:
		c.branches(e)
	default:
		Children(e, c.expr)
	}
}

func (c *checker) prepend(e *Call) {
	if len(e.Args) == 2 {
		if l, ok := e.Args[0].(*Lit); ok && l.Value.Kind == TextLit && l.Value.Text() != "" {
			c.expr(e.Args[1])
			return
		}
	}
	c.failf(e.Span, "%s takes a piece of text and a list", e.Name)
}

func (c *checker) arity(at source.Span, name QName, cons bool, used int) {
	arity := -1
	if info := c.prog.Cons(name); cons && info.Type != nil {
		arity = len(info.Fields)
	} else if f := c.prog.Func(name); !cons && f != nil {
		arity = len(f.Params)
	}
	if arity < 0 {
		c.failf(at, "%s is not defined", name)
	} else if arity != used {
		c.failf(at, "%s has arity %d, not %d", name, arity, used)
	}
}

func (c *checker) branches(e *Case) {
	c.expr(e.Subject)
	type head struct {
		cons QName
		lit  Literal
	}
	seen := map[head]bool{}
	for _, b := range e.Branches {
		p, first := b.Pattern, e.Branches[0].Pattern
		if !p.IsLit() {
			c.arity(e.Span, p.Cons, true, len(p.Locals))
		}
		if p.Lit.Kind != first.Lit.Kind || c.prog.Cons(p.Cons).Type != c.prog.Cons(first.Cons).Type {
			c.failf(e.Span, "the patterns of a case differ in type")
		}
		if seen[head{p.Cons, p.Lit}] {
			c.failf(e.Span, "a case has two branches for one pattern")
		}
		seen[head{p.Cons, p.Lit}] = true
		c.within(e.Span, p.Locals, func() { c.expr(b.Body) })
	}
	if e.Default != nil {
		if e.Flex {
			c.failf(e.Span, "a flexible case has a default branch")
		}
		c.expr(e.Default)
	}
}
