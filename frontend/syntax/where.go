package syntax

import (
	"slices"
	"unicode"
	"unicode/utf8"
)

// Curry's layout puts no semicolon before a where, so one that stands in the column
// of a block belongs to the item above it. In Haskell it ends the block, and belongs
// to the rule around that:
//
//	f x = case x of
//	  True  -> y
//	  False -> y + 1
//	  where y = 1
//
// Curry's reading comes first. Haskell's is taken where Curry's would leave a name
// undefined, as it would leave the first y here.

// An openRule is an equation whose right-hand side is being read.
type openRule struct {
	outer *openRule
	// start is its first token, and indent the column of its block.
	start  int
	indent int32
	// where has the declarations that an inner equation has read for this one,
	// and lifted marks that inner equation.
	where  []Decl
	lifted bool
}

func (p *parser) beginRule() *openRule {
	p.rule = &openRule{outer: p.rule, start: p.pos, indent: p.indent}
	return p.rule
}

// endRule returns the declarations of a rule's where clause.
func (p *parser) endRule(rule *openRule) []Decl {
	outer := rule.outer
	p.rule = nil
	defer func() { p.rule = outer }()
	if rule.where != nil {
		return rule.where
	}
	if outer == nil || !p.atAlignedWhere() || outer.indent >= rule.indent {
		return p.where()
	}
	p.pos++
	p.indent = outer.indent
	decls := p.decls()
	p.indent = rule.indent
	if p.ends(outer) && mentions(p.tokens[outer.start:rule.start], decls) {
		outer.where, rule.lifted = decls, true
		return nil
	}
	return decls
}

// ends reports whether the current token cannot be a part of a rule.
func (p *parser) ends(rule *openRule) bool {
	t := p.token()
	offside := t.first && t.column <= rule.indent
	return t.kind == endToken || offside || t.text == ";" || t.text == "}"
}

func (p *parser) atAlignedWhere() bool {
	t := p.token()
	return t.text == "where" && t.first && t.column == p.indent
}

// where = [ "where" decls ].
func (p *parser) where() []Decl {
	aligned := p.atAlignedWhere()
	if !aligned && !p.at("where") {
		return nil
	}
	p.pos++
	if aligned && p.indent > p.margin {
		// The declarations may stand in that column too.
		p.indent--
		defer func() { p.indent++ }()
	}
	return p.decls()
}

// mentions reports whether the tokens have a name that the declarations may define.
func mentions(tokens []token, decls []Decl) bool {
	defined := map[string]bool{}
	for _, d := range decls {
		switch d := d.(type) {
		case *Equation:
			mayDefine(d.Left, defined)
		case *Free:
			for _, name := range d.Names {
				defined[name.Text] = true
			}
		}
	}
	return slices.ContainsFunc(tokens, func(t token) bool { return defined[t.text] })
}

// mayDefine adds the names that a left-hand side may define. Only scopes can tell a
// rule from a pattern, so letter case says whether arguments count.
func mayDefine(left Expr, names map[string]bool) {
	all := func(parts ...Expr) {
		for _, part := range parts {
			mayDefine(part, names)
		}
	}
	switch left := left.(type) {
	case *Name:
		names[left.Text] = true
	case *Apply:
		all(left.Func)
		if name, ok := left.Func.(*Name); ok && !isVariable(name) {
			all(left.Args...)
		}
	case *Chain:
		if i := slices.IndexFunc(left.Operators, isVariable); i >= 0 {
			names[left.Operators[i].Text] = true
			return
		}
		for _, operand := range left.Operands {
			all(operand.Expr)
		}
	case *Paren:
		all(left.Expr)
	case *List:
		all(left.Elements...)
	case *As:
		all(left.Name, left.Pattern)
	case *Lazy:
		all(left.Pattern)
	case *Record:
		for _, field := range left.Fields {
			all(field.Value)
		}
	}
}

func isVariable(name *Name) bool {
	first, _ := utf8.DecodeRuneInString(name.Text)
	return !unicode.IsUpper(first) && first != ':' && first != '(' && first != '['
}
