package syntax

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// module = [ "module" name [ items ] "where" ] block of imports and declarations.
func (p *parser) module(m *Module) {
	if p.accept("module") {
		m.Name = p.moduleName()
		if p.at("(") {
			m.Exports = p.items()
		}
		p.expect("where")
	}
	if p.at("{") {
		p.block(func() { p.topDecl(m) })
		if p.kind() != endToken {
			p.unexpected("the end of the module")
		}
		return
	}
	// This is the loop of block, except that it resumes at the next declaration after an error.
	column := p.token().column
	p.margin = column
	for p.token().kind != endToken && len(p.diags.List) < maxErrors {
		p.indent, p.itemStart, p.depth, p.rule = column, p.pos, 0, nil
		if p.accept(";") {
			continue
		}
		start := p.pos
		if p.attempt(func() { p.topDecl(m); p.endOfDecl(column) }) {
			continue
		}
		p.pos = min(max(p.pos, start+1), len(p.tokens)-1)
		for t := p.token(); t.kind != endToken && (!t.first || t.column > column || !startsItem(t)); t = p.token() {
			p.pos++
		}
	}
}

func (p *parser) endOfDecl(column int32) {
	switch t := p.token(); {
	case t.kind == endToken, p.at(";"):
	case t.text == ")" || t.text == "]" || t.text == "}":
		p.failf(p.here(), "this `%s` closes nothing", t.text)
	case !t.first || t.column > column:
		p.unexpected("the end of the declaration")
	case t.column < column:
		p.failf(p.here(), "this line must begin in column %d, as the first declaration does", column)
	}
}

func (p *parser) moduleName() *Name {
	n := p.identifier("the name of a module")
	return &Name{Span: n.Span, Text: n.String()}
}

// items = "(" { item | "," } ")".
// item  = "module" name | variable [ "(" ".." ")" | "(" variables ")" ].
func (p *parser) items() *ItemList {
	list, open := &ItemList{}, p.here()
	p.expect("(")
	for more := true; more; more = p.accept(",") {
		if p.at(",") || p.at(")") {
			continue
		}
		item := &Item{Module: p.accept("module")}
		if item.Module {
			item.Name = p.moduleName()
		} else if item.Name = p.variable(); p.at("(") {
			item.Owner, item.All = true, p.ahead(1).text == ".."
			if item.All {
				p.pos += 2
				p.expect(")")
			} else {
				item.Members = parens(p, p.variable)
			}
		}
		list.Items = append(list.Items, item)
	}
	p.closing(")", open)
	return list
}

// import = "import" [ "qualified" ] name [ "as" name ] [ [ "hiding" ] items ].
func (p *parser) importDecl() *Import {
	start := p.here()
	p.pos++
	d := &Import{Qualified: p.accept("qualified"), Module: p.moduleName()}
	if p.accept("as") {
		d.As = p.moduleName()
	}
	if d.Hiding = p.accept("hiding"); d.Hiding || p.at("(") {
		d.Items = p.items()
	}
	d.Span = p.since(start)
	return d
}

func (p *parser) topDecl(m *Module) {
	var d Decl
	switch start := p.here(); p.token().text {
	case "import":
		if len(m.Decls) > 0 {
			p.failf(start, "imports must come before all declarations")
		}
		m.Imports = append(m.Imports, p.importDecl())
		return
	case "data", "newtype", "external":
		d = p.data()
	case "type":
		p.pos++
		name, params := p.typeHead()
		p.expect("=")
		body := p.typ()
		d = &Synonym{p.since(start), name, params, body}
	case "class":
		d = p.class()
	case "instance":
		p.pos++
		head := p.scheme()
		d = &Instance{Span: p.since(start), Head: head, Decls: p.where()}
	case "default":
		p.pos++
		types := parens(p, p.typ)
		d = &Default{p.since(start), types}
	default:
		d = p.decl()
	}
	m.Decls = append(m.Decls, d)
}

// typeHead = identifier { identifier | "_" }.
func (p *parser) typeHead() (name *Name, params []*Name) {
	name = p.unqualified(p.identifier("the name of a type"))
	for p.kind() == identToken || p.at("_") {
		p.limit(len(params), MaxArguments, "parameters")
		params = append(params, p.unqualified(p.name()))
	}
	return name, params
}

// data = "external" "data" typeHead
//
//	| ( "data" | "newtype" ) typeHead [ "=" constructor { "|" constructor } ] [ "deriving" classes ].
func (p *parser) data() *Data {
	start := p.here()
	d := &Data{External: p.accept("external")}
	if d.Newtype = !d.External && p.accept("newtype"); !d.Newtype {
		p.expect("data")
	}
	d.Name, d.Params = p.typeHead()
	for more := !d.External && p.accept("="); more; more = p.accept("|") {
		d.Constructors = append(d.Constructors, p.constructor())
	}
	class := func() *Name { return p.identifier("the name of a class") }
	if p.accept("deriving") {
		if p.at("(") {
			d.Deriving = parens(p, class)
		} else {
			d.Deriving = []*Name{class()}
		}
	}
	d.Span = p.since(start)
	if d.Newtype && (len(d.Constructors) != 1 || len(d.Constructors[0].Fields) != 1) {
		p.failf(d.Name.Span, "the newtype %s must have exactly one constructor, with one field", d.Name)
	}
	return d
}

// constructor = variable { atomicType } | appliedType operator appliedType
//
//	| variable "{" variables "::" type { "," variables "::" type } "}".
func (p *parser) constructor() *Constructor {
	start, c := p.here(), &Constructor{}
	if p.atOperatorName() {
		c.Name = p.variable()
		for p.atAtomicType() {
			c.Fields = append(c.Fields, p.atomicType())
		}
	} else {
		named := p.kind() == identToken
		if !p.atAtomicType() {
			p.unexpected("a constructor")
		}
		left := p.appliedType()
		switch {
		case p.at("!"):
			p.failf(p.here(), "Curry has no strict fields; remove the !")
		case p.atOperator():
			c.Name, c.Infix = p.operator(), true
			c.Fields = []*Type{left, p.appliedType()}
		case named:
			c.Name, c.Fields = left.Head, left.Args
		default:
			p.failf(left.Span, "expected the name of a constructor before this type")
		}
	}
	if len(c.Fields) == 0 && p.at("{") {
		p.braces(func() {
			for more := !p.at("}"); more; more = p.accept(",") {
				labels := commas(p, p.variable)
				p.expect("::")
				field := p.typ()
				for _, label := range labels {
					c.Labels, c.Fields = append(c.Labels, p.unqualified(label)), append(c.Fields, field)
				}
			}
		})
	}
	p.limit(len(c.Fields)-1, MaxArguments, "fields")
	c.Span = p.since(start)
	p.unqualified(c.Name)
	return c
}

// class = "class" [ context "=>" ] typeHead [ "|" dependency { "," dependency } ] [ "where" decls ].
func (p *parser) class() *Class {
	start := p.here()
	p.pos++
	head := p.scheme()
	d := &Class{Context: head.Context, Name: p.unqualified(head.Type.Head)}
	if !IsIdentifier(d.Name.Text) {
		p.failf(head.Type.Span, "expected the name of a class")
	}
	for _, param := range head.Type.Args {
		if len(param.Args) > 0 || !IsIdentifier(param.Head.Text) {
			p.failf(param.Span, "a parameter of a class must be a type variable")
		}
		d.Params = append(d.Params, p.unqualified(param.Head))
	}
	names := func() (names []*Name) {
		for p.kind() == identToken {
			names = append(names, p.name())
		}
		return names
	}
	for more := p.accept("|"); more; more = p.accept(",") {
		from := names()
		p.expect("->")
		d.Dependencies = append(d.Dependencies, Dependency{from, names()})
	}
	d.Span = p.since(start)
	d.Decls = p.where()
	return d
}

func (p *parser) decls() (decls []Decl) {
	p.nested()
	defer p.unnested()
	p.block(func() {
		p.limit(len(decls), MaxLength, "declarations")
		decls = append(decls, p.decl())
	})
	return decls
}

// decl = fixity | variables ( "::" scheme | "free" | "external" ) | chain rhs.
func (p *parser) decl() Decl {
	start := p.here()
	switch p.token().text {
	case "infix":
		return p.fixity(flat.NonAssoc)
	case "infixl":
		return p.fixity(flat.LeftAssoc)
	case "infixr":
		return p.fixity(flat.RightAssoc)
	case "data", "newtype", "type", "class", "instance", "import":
		p.failf(start, "a declaration with `%s` must stand at the top level, at the start of its line", p.token().text)
	}
	after := p.ahead(1).text
	if p.atOperatorName() {
		after = p.ahead(3).text
	} else if p.kind() != identToken {
		after = ""
	}
	if after != "," && after != "::" && after != "free" && after != "external" {
		if !p.atOperand() && !p.at("-") {
			p.unexpected("a declaration")
		}
		return p.equation("=")
	}
	names := commas(p, func() *Name { return p.unqualified(p.variable()) })
	switch {
	case p.accept("free"):
		return &Free{p.since(start), names}
	case p.accept("external"):
		return &External{p.since(start), names}
	}
	p.expect("::")
	scheme := p.scheme()
	return &Signature{p.since(start), names, scheme}
}

// fixity = ( "infix" | "infixl" | "infixr" ) [ digit ] operator { "," operator }.
func (p *parser) fixity(assoc flat.Assoc) Decl {
	start, precedence := p.here(), 9
	p.pos++
	if number, ok := p.token().literal.(*Literal); ok {
		n, whole := number.Value.Int64()
		if precedence = int(n); !whole || n > 9 {
			p.failf(p.here(), "a precedence is a number from 0 to 9")
		}
		p.pos++
	}
	names := commas(p, func() *Name { return p.unqualified(p.operator()) })
	return &Fixity{p.since(start), assoc, precedence, names}
}

// equation = chain ( sign expr | "|" chain sign expr { "|" chain sign expr } ) [ "where" decls ].
func (p *parser) equation(sign string) *Equation {
	start, rule := p.here(), p.beginRule()
	left, rhs := p.chain(), &Rhs{}
	for p.accept("|") {
		p.limit(len(rhs.Arms), MaxLength, "guards")
		guard := p.chain()
		if p.at(",") {
			p.failf(p.here(), "a guard is one condition; join conditions with &&")
		}
		p.expect(sign)
		rhs.Arms = append(rhs.Arms, Arm{guard, p.expr()})
	}
	if rhs.Arms == nil {
		p.expect(sign)
		rhs.Arms = []Arm{{Body: p.expr()}}
	}
	equation := &Equation{p.since(start), left, rhs}
	if rhs.Where = p.endRule(rule); !rule.lifted {
		equation.Span = p.since(start)
	}
	return equation
}

// scheme = [ context "=>" ] type. A context reads as a type does.
func (p *parser) scheme() *Scheme {
	start := p.here()
	s := &Scheme{Type: p.typ()}
	if p.accept("=>") {
		s.Context = []*Type{s.Type}
		if s.Type.Head.Text[0] == '(' && s.Type.Head.Text != flat.TypeArrow.Name {
			s.Context = s.Type.Args
		}
		s.Type = p.typ()
	}
	s.Span = p.since(start)
	return s
}

func builtinType(at source.Span, name flat.QName, args ...*Type) *Type {
	return &Type{at, &Name{Span: at, Text: name.Name}, args}
}

// type = appliedType [ "->" type ].
func (p *parser) typ() *Type {
	p.nested()
	defer p.unnested()
	from := p.appliedType()
	if !p.accept("->") {
		return from
	}
	to := p.typ()
	return builtinType(p.since(from.Span), flat.TypeArrow, from, to)
}

// appliedType = atomicType { atomicType }.
func (p *parser) appliedType() *Type {
	t := p.atomicType()
	for p.atAtomicType() {
		p.limit(len(t.Args), MaxArguments, "arguments")
		t.Args = append(t.Args, p.atomicType())
		t.Span = p.since(t.Span)
	}
	return t
}

func (p *parser) atAtomicType() bool {
	return p.kind() == identToken || p.at("_") || p.at("(") || p.at("[")
}

// atomicType = identifier | "_" | "[" [ type ] "]" | "(" "->" ")" | "(" { "," } ")" | "(" types ")".
func (p *parser) atomicType() *Type {
	start := p.here()
	switch {
	case p.kind() == identToken || p.at("_"):
		return &Type{Span: start, Head: p.name()}
	case p.accept("["):
		var element []*Type
		if !p.at("]") {
			element = append(element, p.typ())
		}
		p.closing("]", start)
		return builtinType(p.since(start), flat.Nil, element...)
	case !p.at("("):
		p.unexpected("a type")
	case p.ahead(1).text == "->":
		p.pos += 2
		p.closing(")", start)
		return builtinType(p.since(start), flat.TypeArrow)
	case p.ahead(1).text == ",":
		name := p.tupleConstructor()
		return &Type{Span: name.Span, Head: name}
	}
	parts := parens(p, p.typ)
	if len(parts) == 1 {
		parts[0].Span = p.since(start)
		return parts[0]
	}
	return builtinType(p.since(start), tupleName(len(parts)), parts...)
}

func tupleName(size int) flat.QName {
	if size == 0 {
		return flat.Unit
	}
	return flat.Tuple(size)
}

// tupleConstructor = "(" "," { "," } ")".
func (p *parser) tupleConstructor() *Name {
	start, size := p.here(), 1
	for p.pos++; p.accept(","); {
		size++
	}
	if !p.at(")") {
		p.failf(p.since(start), "a component of this tuple is missing")
	}
	p.pos++
	return &Name{Span: p.since(start), Text: flat.Tuple(size).Name}
}
