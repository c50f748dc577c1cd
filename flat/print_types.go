package flat

import (
	"fmt"
	"strconv"
)

// FormatType returns the text of a type on one line, without an outermost quantifier.
func FormatType(t Type) string {
	var line page
	line.write(newPrinter().signature(t), 0, true)
	return line.String()
}

// String names the type variables a to z, then a1 and so on.
func (v TVar) String() string {
	const letters = 26
	if v < 0 {
		return "t" + strconv.Itoa(int(v))
	}
	name := string(rune('a' + v%letters))
	if v >= letters {
		name += strconv.Itoa(int(v / letters))
	}
	return name
}

func (p *printer) signature(t Type) *doc {
	if all, ok := t.(*Forall); ok {
		t = all.Body
	}
	return p.typ(t, anyLevel)
}

func (p *printer) typs(ts []Type, level int) []*doc {
	docs := make([]*doc, len(ts))
	for i, t := range ts {
		docs[i] = p.typ(t, level)
	}
	return docs
}

func (p *printer) typ(t Type, level int) *doc {
	d, own := p.bareType(t)
	if own < level {
		return parens(d)
	}
	return d
}

func (p *printer) bareType(t Type) (*doc, int) {
	switch t := t.(type) {
	case TVar:
		return text(t.String()), atomLevel
	case *FuncType:
		var parts []*doc
		var result Type = t
		for ok := true; ok; t, ok = result.(*FuncType) {
			parts, result = append(parts, p.typ(t.From, callLevel)), t.To
		}
		return filled(" ->", append(parts, p.typ(result, anyLevel))), anyLevel
	case *TCons:
		return p.typeCons(t)
	case *Forall:
		return join(withParams(text("forall"), t.Vars), text(". "), p.typ(t.Body, anyLevel)), anyLevel
	default:
		panic(fmt.Sprintf("flat.FormatType: unexpected %T", t))
	}
}

func (p *printer) typeCons(t *TCons) (*doc, int) {
	switch n := len(t.Args); {
	case t.Name == Nil && n == 1:
		if element, ok := t.Args[0].(*TCons); ok && element.Name == Prelude("Char") {
			return text(p.types(Prelude("String"))), atomLevel
		}
		return join(text("["), p.typ(t.Args[0], anyLevel), text("]")), atomLevel
	case n >= 2 && t.Name == Tuple(n):
		return parens(filled(",", p.typs(t.Args, anyLevel))), atomLevel
	case t.Name == TypeApply && n == 2:
		return application(p.typ(t.Args[0], callLevel), p.typs(t.Args[1:], atomLevel))
	case t.Name == TypeArrow && n == 2:
		return p.bareType(&FuncType{t.Args[0], t.Args[1]})
	default:
		return application(p.types.prefix(t.Name), p.typs(t.Args, atomLevel))
	}
}

func withParams(head *doc, params []TypeParam) *doc {
	parts := []*doc{head}
	for _, param := range params {
		parts = append(parts, text(param.Var.String()))
	}
	return separated(text(" "), parts)
}

func (p *printer) typeDecl(t *TypeDecl) *doc {
	head := withParams(p.types.prefix(t.Name), t.Params)
	keyword := "data "
	switch {
	case t.Synonym != nil:
		return join(text("type "), head, text(" = "), p.typ(t.Synonym, anyLevel))
	case len(t.Constructors) == 0:
		return join(text("external data "), head)
	case t.Newtype:
		keyword = "newtype "
	}
	alternatives := make([]*doc, len(t.Constructors))
	for i, c := range t.Constructors {
		alternatives[i], _ = application(p.values.prefix(c.Name), p.typs(c.Fields, atomLevel))
	}
	return group(text(keyword), head, nest(space, text("= "), separated(join(space, text("| ")), alternatives)))
}
