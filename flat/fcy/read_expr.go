package fcy

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

func (p *parser) local() *flat.Local { return &flat.Local{Index: p.index()} }

// expr = Var v | Lit lit | Comb comb qname [expr] | Or expr expr | Typed expr texp
//
//	| Let [binding] expr | Free [variable] expr | Case mode expr [branch]
//
// Each occurrence of a variable gets a Local of its own, until resolve joins them.
func (p *parser) expr() (e flat.Expr) {
	n := p.open()
	start := p.start()
	switch p.word("Var", "Lit", "Comb", "Or", "Typed", "Let", "Free", "Case") {
	case "Var":
		e = &flat.Var{Local: p.local(), Span: p.since(start)}
	case "Lit":
		e = &flat.Lit{Value: p.literal(), Span: p.since(start)}
	case "Comb":
		e = p.call(start)
	case "Or":
		e = &flat.Or{Left: p.expr(), Right: p.expr(), Span: p.since(start)}
	case "Typed":
		e = &flat.Typed{Body: p.expr(), Type: p.typ(), Span: p.since(start)}
	case "Let":
		e = &flat.Let{Bindings: list(p.scanner, p.binding), Body: p.expr(), Span: p.since(start)}
	case "Free":
		e = &flat.Free{Locals: list(p.scanner, p.freeVariable), Body: p.expr(), Span: p.since(start)}
	default:
		e = &flat.Case{Flex: p.atom("Rigid", "Flex") == "Flex", Subject: p.expr(),
			Branches: list(p.scanner, p.branch), Span: p.since(start)}
	}
	p.close(n)
	return e
}

// comb = FuncCall | ConsCall | FuncPartCall n | ConsPartCall n
func (p *parser) call(start int) *flat.Call {
	n := p.open()
	form := p.word("FuncCall", "ConsCall", "FuncPartCall", "ConsPartCall")
	c := &flat.Call{Cons: form == "ConsCall" || form == "ConsPartCall"}
	if form == "FuncPartCall" || form == "ConsPartCall" {
		if c.Missing = p.natural(maxArity); c.Missing == 0 {
			p.failAt(p.since(start), "a partial call must miss an argument")
		}
	}
	p.close(n)
	c.Name = p.name()
	c.Span = p.since(start)
	c.Args = list(p.scanner, p.expr)
	return c
}

// lit = Intc int | Floatc float | Charc char
func (p *parser) literal() (l flat.Literal) {
	n := p.open()
	form := p.word("Intc", "Floatc", "Charc")
	inner := p.open()
	switch form {
	case "Intc":
		l = p.integer()
	case "Floatc":
		l = p.float()
	default:
		l = p.character()
	}
	p.close(inner)
	p.close(n)
	return l
}

// binding = (v,texp,expr) in version 5, and (v,expr) before
func (p *parser) binding() (b flat.Binding) {
	p.tuple(func() { b.Local = p.local() }, func() {
		start := p.at
		p.open()
		p.close(0)
		p.peek()
		next := p.run(isWordByte)
		p.at = start
		if p.noteLocal(next == "TVar" || next == "FuncType" || next == "TCons" || next == "ForallType") {
			b.Local.Type = p.typ()
			p.expect(',')
		}
		b.Value = p.expr()
	})
	return b
}

// variable = (v,texp) in version 5, and v before
func (p *parser) freeVariable() *flat.Local {
	n := p.open()
	x := p.local()
	for n > 0 && p.accept(')') {
		n--
	}
	if p.noteLocal(n > 0) {
		p.expect(',')
		x.Type = p.typ()
	}
	p.close(n)
	return x
}

// noteLocal records whether a variable is bound with a type, and returns that.
func (p *parser) noteLocal(typed bool) bool {
	p.typedLocals, p.plainLocals = p.typedLocals || typed, p.plainLocals || !typed
	if p.typedLocals && p.plainLocals {
		p.failAt(p.since(p.at), "some variables are bound with a type, as in version 5, and some without")
	}
	return typed
}

// branch = Branch pat expr
// pat    = Pattern qname [v] | LPattern lit
func (p *parser) branch() (b flat.Branch) {
	n := p.open()
	p.word("Branch")
	pattern := p.open()
	if p.word("Pattern", "LPattern") == "Pattern" {
		b.Pattern = flat.Pattern{Cons: p.name(), Locals: list(p.scanner, p.local)}
	} else {
		b.Pattern.Lit = p.literal()
	}
	p.close(pattern)
	b.Body = p.expr()
	if c, ok := b.Body.(*flat.Call); ok && c.Calls(flat.Failed) {
		c.Span = source.Span{} // the front end adds these for missing constructors
	}
	p.close(n)
	return b
}

// resolve points each variable of a rule that was just read to its binder.
// Some tools reuse numbers, so an inner binder hides an outer one.
func (p *parser) resolve(f *flat.Func) {
	scope := map[int]*flat.Local{}
	var visit func(flat.Expr)
	within := func(at flat.Expr, locals []*flat.Local, body func()) {
		hidden := make(map[int]*flat.Local, len(locals))
		for _, x := range locals {
			if _, again := hidden[x.Index]; again {
				p.failAt(at.Pos(), "in %s: variable %d is bound twice", f.Name, x.Index)
			}
			hidden[x.Index], scope[x.Index] = scope[x.Index], x
		}
		body()
		for _, x := range locals {
			scope[x.Index] = hidden[x.Index]
		}
	}
	visit = func(e flat.Expr) {
		switch e := e.(type) {
		case *flat.Var:
			if scope[e.Local.Index] == nil {
				p.failAt(e.Span, "in %s: variable %d is not in scope", f.Name, e.Local.Index)
			}
			e.Local = scope[e.Local.Index]
		case *flat.Let, *flat.Free:
			var locals []*flat.Local
			flat.Binders(e, func(x *flat.Local) { locals = append(locals, x) })
			within(e, locals, func() { flat.Children(e, visit) })
		case *flat.Case:
			visit(e.Subject)
			for _, b := range e.Branches {
				within(e, b.Pattern.Locals, func() { visit(b.Body) })
			}
		default:
			flat.Children(e, visit)
		}
	}
	within(f.Body, f.Params, func() { visit(f.Body) })
}
