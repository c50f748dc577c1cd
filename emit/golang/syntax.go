package golang

import (
	"go/token"
	"strings"
	"unicode"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
)

// The shorthands that this package needs besides those of gosyntax.

func names(ss ...string) []*dst.Ident {
	idents := make([]*dst.Ident, len(ss))
	for i, s := range ss {
		idents[i] = g.Name(s)
	}
	return idents
}

// fromRT names an export of the machine's package.
func fromRT(export string) dst.Expr { return g.Select(g.Name("rt"), export) }

func method(x dst.Expr, method string, args ...dst.Expr) dst.Expr {
	return g.Call(g.Select(x, method), args...)
}

// machine calls a method of the machine.
func machine(m string, args ...dst.Expr) dst.Expr { return method(g.Name("m"), m, args...) }

func integer[N int | int32 | int64 | uint32 | uint8](n N) dst.Expr {
	return g.Int(int64(n))
}

func not(x dst.Expr) dst.Expr { return &dst.UnaryExpr{Op: token.NOT, X: x} }

func when(init dst.Stmt, cond dst.Expr, then ...dst.Stmt) *dst.IfStmt {
	return &dst.IfStmt{Init: init, Cond: cond, Body: g.Block(then...)}
}

func clause(value dst.Expr, body ...dst.Stmt) dst.Stmt {
	c := &dst.CaseClause{Body: g.Block(body...).List}
	if value != nil {
		c.List = g.Exprs(value)
	}
	return c
}

func declare(typ dst.Expr, variables ...string) dst.Stmt {
	return &dst.DeclStmt{Decl: &dst.GenDecl{Tok: token.VAR, Specs: []dst.Spec{&dst.ValueSpec{Names: names(variables...), Type: typ}}}}
}

// letters returns the ASCII letters of a name, as a hint for the reader. A number makes it unique.
func letters(s string) string {
	s = strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII || !unicode.IsLetter(r) {
			return -1
		}
		return r
	}, s)
	return s[:min(len(s), 32)]
}
