// Package fcy reads the FlatCurry files of other Curry systems: the text of a
// .fcy file goes in, and a module comes out that fits curryspec's library.
//
// [Read] parses one file. [File.Link] then adapts its calls to the names and
// arities that its imports have here, and checks scopes, arities and types.
// docs/flatcurry.md describes the format and its versions.
//
// It is a part of curryspec's implementation, not an API for other programs.
package fcy

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// A File is a module as its writer saw the world.
type File struct {
	Source *source.File
	Module *flat.Module
	// ImportSpans has the place of each import.
	ImportSpans []source.Span
	Dialect
}

// Read parses a file of version 3, 4 or 5. The error is a *source.Diagnostics.
func Read(file *source.File) (f *File, err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *source.Diagnostics:
			f, err = nil, r
		default:
			panic(r)
		}
	}()
	p := parser{scanner: &scanner{file: file, text: file.Text}}
	p.preamble()
	f = p.program()
	if p.start() < len(p.text) {
		p.expected("the end of the file")
	}
	f.Dialect = dialectOf(f.Module, p.typedLocals, p.plainLocals)
	return f, nil
}

type parser struct {
	*scanner
	module string
	// typedLocals and plainLocals tell which forms of Let and Free have occurred.
	typedLocals, plainLocals bool
}

// prog = Prog module [import] [type] [func] [op]
func (p *parser) program() *File {
	n := p.open()
	p.word("Prog")
	p.module = p.string()
	f := &File{Source: p.file, Module: &flat.Module{Name: p.module}}
	f.Module.Imports = list(p.scanner, func() string {
		start := p.start()
		name := p.string()
		f.ImportSpans = append(f.ImportSpans, p.since(start))
		return name
	})
	f.Module.Types = list(p.scanner, p.typeDecl)
	f.Module.Funcs = list(p.scanner, p.function)
	f.Module.Ops = list(p.scanner, p.operator)
	p.close(n)
	return f
}

// qname = (module,string)
func (p *parser) name() (q flat.QName) {
	p.tuple(func() { q.Module = p.string() }, func() { q.Name = p.string() })
	return q
}

// declared reads the name that a declaration introduces.
func (p *parser) declared() (flat.QName, source.Span) {
	start := p.start()
	name := p.name()
	if name.Module != p.module {
		p.failAt(p.since(start), "module %s cannot declare %s", p.module, name)
	} else if name.Name == "" {
		p.failAt(p.since(start), "a name cannot be empty")
	}
	return name, p.since(start)
}

func (p *parser) public() bool { return p.atom("Public", "Private") == "Public" }

// type = Type qname vis [(t,kind)] [cons] | TypeSyn qname vis [(t,kind)] texp
//
//	| TypeNew qname vis [(t,kind)] (NewCons qname vis texp)
func (p *parser) typeDecl() *flat.TypeDecl {
	n := p.open()
	form := p.word("Type", "TypeSyn", "TypeNew")
	t := &flat.TypeDecl{Newtype: form == "TypeNew"}
	t.Name, t.Span = p.declared()
	t.Public = p.public()
	t.Params = list(p.scanner, p.typeParam)
	switch form {
	case "Type":
		t.Constructors = list(p.scanner, p.constructor)
	case "TypeSyn":
		t.Synonym = p.typ()
	default:
		t.Constructors = []*flat.Constructor{p.newConstructor()}
	}
	p.close(n)
	return t
}

func (p *parser) typeParam() (param flat.TypeParam) {
	if start := p.start(); isDigit(p.peek()) {
		p.index()
		p.failAt(p.since(start), "a type variable has no kind: this is FlatCurry of version 2, "+
			"from Curry 2, and only versions 3, 4 and 5 can be read")
	}
	p.tuple(func() { param.Var = flat.TVar(p.index()) }, func() { param.Kind = p.kind() })
	return param
}

// kind = KStar | KArrow kind kind
func (p *parser) kind() (k *flat.Kind) {
	n := p.open()
	if p.word("KStar", "KArrow") == "KArrow" {
		k = &flat.Kind{From: p.kind(), To: p.kind()}
	}
	p.close(n)
	return k
}

// cons = Cons qname arity vis [texp]
func (p *parser) constructor() *flat.Constructor {
	n := p.open()
	p.word("Cons")
	c := &flat.Constructor{}
	c.Name, c.Span = p.declared()
	arity := p.natural(maxArity)
	c.Public = p.public()
	c.Fields = list(p.scanner, p.typ)
	if arity != len(c.Fields) {
		p.failAt(c.Span, "%s has arity %d, but %d fields", c.Name, arity, len(c.Fields))
	}
	p.close(n)
	return c
}

func (p *parser) newConstructor() *flat.Constructor {
	n := p.open()
	p.word("NewCons")
	c := &flat.Constructor{}
	c.Name, c.Span = p.declared()
	c.Public = p.public()
	c.Fields = []flat.Type{p.typ()}
	p.close(n)
	return c
}

// texp = TVar t | FuncType texp texp | TCons qname [texp] | ForallType [(t,kind)] texp
func (p *parser) typ() (t flat.Type) {
	n := p.open()
	switch p.word("TVar", "FuncType", "TCons", "ForallType") {
	case "TVar":
		t = flat.TVar(p.index())
	case "FuncType":
		t = &flat.FuncType{From: p.typ(), To: p.typ()}
	case "TCons":
		t = &flat.TCons{Name: p.name(), Args: list(p.scanner, p.typ)}
	default:
		t = &flat.Forall{Vars: list(p.scanner, p.typeParam), Body: p.typ()}
	}
	p.close(n)
	return t
}

// op = Op qname fixity precedence
func (p *parser) operator() flat.Op {
	const maxPrecedence = 9
	n := p.open()
	p.word("Op")
	op := flat.Op{Name: p.name()}
	switch p.atom("InfixOp", "InfixlOp", "InfixrOp") {
	case "InfixlOp":
		op.Assoc = flat.LeftAssoc
	case "InfixrOp":
		op.Assoc = flat.RightAssoc
	}
	op.Precedence = p.natural(maxPrecedence)
	p.close(n)
	return op
}

// func = Func qname arity vis texp rule
// rule = Rule [v] expr | External string
func (p *parser) function() *flat.Func {
	n := p.open()
	p.word("Func")
	f := &flat.Func{}
	f.Name, f.Span = p.declared()
	arity := p.natural(maxArity)
	f.Public = p.public()
	f.Type = p.typ()
	rule := p.open()
	if p.word("Rule", "External") == "Rule" {
		f.Params = list(p.scanner, p.local)
		f.Body = p.expr()
		p.resolve(f)
	} else if f.External = p.string(); f.External != f.Name.String() {
		// Nothing could check that another primitive has this type.
		p.failAt(f.Span, "%s is external under another name, %q", f.Name, f.External)
	} else if arity <= arrows(f.Type) {
		for range arity {
			f.Params = append(f.Params, flat.NewLocal(""))
		}
	} else {
		p.failAt(f.Span, "%s has arity %d, which its type does not allow", f.Name, arity)
	}
	if arity != len(f.Params) {
		p.failAt(f.Span, "%s has arity %d, but %d parameters", f.Name, arity, len(f.Params))
	}
	p.close(rule)
	p.close(n)
	return f
}

func arrows(t flat.Type) int {
	switch t := t.(type) {
	case *flat.Forall:
		return arrows(t.Body)
	case *flat.FuncType:
		return 1 + arrows(t.To)
	default:
		return 0
	}
}
