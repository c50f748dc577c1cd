package goapi

import (
	"go/token"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/rt"
)

// ErrorNames are the names that [Errors] declares.
var ErrorNames = []string{"ErrNoValue", "ErrOverflow", "ErrArgument", "ErrUnbound", "CurryError"}

// Errors returns the declarations of the errors, which all files of a package
// share. They are the machine's, unless the package has none.
func Errors(standalone bool) (decls []dst.Decl) {
	for i, e := range []struct{ message, doc string }{
		{rt.ErrNoValue.Error(), "says that a function has no value."},
		{"curry: a number does not fit its Go type", "says that a number does not fit its Go type."},
		{rt.ErrArgument.Error(), "says that an argument is no Curry value: it holds a nil interface or\nrecord, a pointer to a constructor, a constant or rune out of range, or a cycle."},
		{rt.ErrUnbound.Error(), "says that a computation is suspended for ever, or that its result\nholds a free variable."},
	} {
		name := ErrorNames[i]
		value := g.RT(name)
		if standalone {
			value = g.Method("errors", "New", g.String(e.message))
		}
		decls = append(decls, g.Document(g.Var(name, nil, value), name+" "+e.doc))
	}
	const doc = "A *CurryError says that the Curry program called error, or divided by zero.\nIts field Message is the text."
	if !standalone {
		alias := g.Type("CurryError", nil, g.RT("CurryError"))
		alias.Specs[0].(*dst.TypeSpec).Assign = true
		return append(decls, g.Document(alias, doc))
	}
	text := g.Func("Error", g.Signature(nil, g.Name("string")), g.Return(g.Binary(g.String("curry: "), token.ADD, g.Select(g.Name("e"), "Message"))))
	text.Recv = g.Fields(g.Field("e", g.Star(g.Name("CurryError"))))
	return append(decls, g.Document(g.Type("CurryError", nil, g.Struct(g.Field("Message", g.Name("string")))), doc), text)
}
