package syntax

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// expr = chain [ "::" scheme ].
func (p *parser) expr() Expr { return p.annotated(p.chain()) }

func (p *parser) annotated(e Expr) Expr {
	if !p.accept("::") {
		return e
	}
	scheme := p.scheme()
	return &Typed{p.since(e.Pos()), e, scheme}
}

// chain = [ "-" ] operand { operator [ "-" ] operand }.
func (p *parser) chain() Expr {
	c, dangling := p.openChain()
	if dangling != nil {
		p.unexpected("an expression")
	}
	return c.simplest()
}

// openChain reads a chain that may end with an operator before ")", as a left section does.
func (p *parser) openChain() (c *Chain, dangling *Name) {
	p.nested()
	defer p.unnested()
	c = &Chain{Span: p.here()}
	for {
		var minus source.Span
		if p.at("-") {
			minus = p.name().Span
		}
		c.Operands = append(c.Operands, Operand{minus, p.operand()})
		c.Span = p.since(c.Span)
		if !p.atOperator() {
			return c, nil
		}
		op := p.operator()
		if p.at(")") {
			return c, op
		}
		p.limit(len(c.Operators), MaxLength, "operators")
		c.Operators = append(c.Operators, op)
	}
}

func (c *Chain) simplest() Expr {
	if len(c.Operands) == 1 && !c.Operands[0].Minus.Known() {
		return c.Operands[0].Expr
	}
	return c
}

func (p *parser) atAtom() bool {
	switch p.kind() {
	case identToken, literalToken:
		return true
	case reservedToken:
		text := p.token().text
		return text == "(" || text == "[" || text == "_" || text == "~"
	}
	return false
}

func (p *parser) atOperand() bool {
	return p.atAtom() || p.at(`\`) || p.at("let") || p.at("if") || p.at("case") || p.at("fcase") || p.at("do")
}

// operand = atom { atom } | "\" atom { atom } "->" expr | "let" decls "in" expr
//
//	| "if" expr "then" expr "else" expr | ( "case" | "fcase" ) expr "of" alternatives | "do" stmts.
func (p *parser) operand() Expr {
	start := p.here()
	switch {
	case p.atAtom():
		f := p.atom()
		if !p.atAtom() {
			return f
		}
		args := p.atoms()
		return &Apply{p.since(start), f, args}
	case p.accept(`\`):
		params := p.atoms()
		p.expect("->")
		body := p.expr()
		return &Lambda{p.since(start), params, body}
	case p.accept("let"):
		decls := p.decls()
		p.closing("in", start)
		body := p.expr()
		return &Let{p.since(start), decls, body}
	case p.accept("if"):
		e := &If{Cond: p.expr()}
		p.closing("then", start)
		e.Then = p.expr()
		p.closing("else", start)
		e.Else = p.expr()
		e.Span = p.since(start)
		return e
	case p.accept("case"), p.accept("fcase"):
		e := &Case{Flex: start.Text() == "fcase", Subject: p.expr()}
		p.closing("of", start)
		p.nonEmptyBlock(func() {
			p.limit(len(e.Alts), MaxLength, "alternatives")
			e.Alts = append(e.Alts, p.equation("->"))
		})
		if e.Alts == nil {
			p.unexpected("an alternative")
		}
		e.Span = p.since(start)
		return e
	case p.accept("do"):
		return p.do(start)
	}
	p.unexpected("an expression")
	return nil
}

func (p *parser) do(start source.Span) Expr {
	var stmts []*Stmt
	p.nonEmptyBlock(func() {
		p.limit(len(stmts), MaxLength, "statements")
		stmts = append(stmts, p.stmt())
	})
	if stmts == nil {
		p.unexpected("a statement")
	}
	last := stmts[len(stmts)-1]
	if last.Pattern != nil || last.Expr == nil {
		if t := p.token(); p.kind() != boundaryToken && t.kind != endToken && t.text != ")" {
			p.unexpected("another statement")
		}
		p.diags.Errorf(last.Span, "the last statement of a do block must be an expression").
			Hintf("to end without a result, add: return ()")
		panic(bailout{})
	}
	return &Do{p.since(start), stmts[:len(stmts)-1], last.Expr}
}

// stmt = "let" decls | [ expr "<-" ] expr.
func (p *parser) stmt() *Stmt {
	start, s := p.here(), &Stmt{}
	if p.accept("let") {
		if s.Decls = p.decls(); p.acceptAligned("in") {
			body := p.expr()
			s.Expr, s.Decls = &Let{p.since(start), s.Decls, body}, nil
		}
	} else if s.Expr = p.expr(); p.accept("<-") {
		s.Pattern, s.Expr = s.Expr, p.expr()
	}
	s.Span = p.since(start)
	return s
}

func (p *parser) atoms() []Expr {
	atoms := []Expr{p.atom()}
	for p.atAtom() {
		p.limit(len(atoms), MaxArguments, "arguments")
		atoms = append(atoms, p.atom())
	}
	return atoms
}

// atom = primary { "{" [ field { "," field } ] "}" }.
func (p *parser) atom() Expr {
	e, depth := p.primary(), p.depth
	for p.at("{") {
		p.nested()
		record := &Record{Subject: e}
		p.braces(func() {
			for more := !p.at("}"); more; more = p.accept(",") {
				p.limit(len(record.Fields), MaxArguments, "fields")
				label := p.variable()
				p.expect("=")
				record.Fields = append(record.Fields, Field{label, p.expr()})
			}
		})
		record.Span, e = p.since(e.Pos()), record
	}
	p.depth = depth
	return e
}

// primary = variable [ "@" atom ] | literal | "_" | "~" atom | parenthesized | bracketed.
func (p *parser) primary() Expr {
	start := p.here()
	inner := func() Expr {
		p.nested()
		defer p.unnested()
		return p.atom()
	}
	switch {
	case p.kind() == identToken || p.atOperatorName():
		name := p.variable()
		if !p.accept("@") {
			return name
		}
		pattern := inner()
		return &As{p.since(start), p.unqualified(name), pattern}
	case p.kind() == literalToken:
		p.pos++
		return p.tokens[p.pos-1].literal
	case p.accept("_"):
		return &Wildcard{start}
	case p.accept("~"):
		pattern := inner()
		return &Lazy{p.since(start), pattern}
	case p.at("(") && p.ahead(1).text == ",":
		return p.tupleConstructor()
	case p.accept("("):
		return p.parenthesized(start)
	case p.accept("["):
		return p.bracketed(start)
	}
	p.unexpected("a pattern")
	return nil
}

// parenthesized = "(" [ operator chain | chain operator | expr { "," expr } ] ")".
func (p *parser) parenthesized(open source.Span) Expr {
	if p.accept(")") {
		return &Name{Span: p.since(open), Text: flat.Unit.Name}
	}
	var right *Name
	if p.atOperator() && !p.at("-") {
		right = p.operator()
	}
	chain, left := p.openChain()
	if left != nil && right != nil {
		p.unexpected("an expression")
	}
	if left != nil || right != nil {
		p.closing(")", open)
		if left != nil {
			return &Section{p.since(open), left, chain, true}
		}
		return &Section{p.since(open), right, chain, false}
	}
	parts := []Expr{p.annotated(chain.simplest())}
	if p.accept(",") {
		parts = append(parts, commas(p, p.expr)...)
	}
	p.closing(")", open)
	at := p.since(open)
	if len(parts) == 1 {
		return &Paren{at, parts[0]}
	}
	return &Apply{at, &Name{Span: at, Text: flat.Tuple(len(parts)).Name}, parts}
}

// bracketed = "[" [ expr { "," expr } | expr [ "," expr ] ".." [ expr ] | expr "|" stmt { "," stmt } ] "]".
func (p *parser) bracketed(open source.Span) Expr {
	if p.accept("]") {
		return &Name{Span: p.since(open), Text: flat.Nil.Name}
	}
	closed := func() source.Span {
		p.closing("]", open)
		return p.since(open)
	}
	elements := commas(p, p.expr)
	switch {
	case len(elements) == 1 && p.accept("|"):
		stmts := commas(p, p.stmt)
		return &Comprehension{closed(), elements[0], stmts}
	case len(elements) <= 2 && p.accept(".."):
		e := &Range{From: elements[0]}
		if len(elements) == 2 {
			e.Then = elements[1]
		}
		if !p.at("]") {
			e.To = p.expr()
		}
		e.Span = closed()
		return e
	}
	return &List{closed(), elements}
}
