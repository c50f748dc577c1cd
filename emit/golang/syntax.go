package golang

import (
	"go/token"
	"strconv"
	"strings"
	"unicode"

	"github.com/dave/dst"
)

// Shorthands for Go's syntax. A node must not be used twice, so each makes a new one.

func name(s string) *dst.Ident { return dst.NewIdent(s) }

func names(ss ...string) []*dst.Ident {
	idents := make([]*dst.Ident, len(ss))
	for i, s := range ss {
		idents[i] = name(s)
	}
	return idents
}

func selector(x dst.Expr, field string) dst.Expr { return &dst.SelectorExpr{X: x, Sel: name(field)} }

// fromRT names an export of the machine's package.
func fromRT(export string) dst.Expr { return selector(name("rt"), export) }

func call(fn dst.Expr, args ...dst.Expr) dst.Expr { return &dst.CallExpr{Fun: fn, Args: args} }

func method(x dst.Expr, method string, args ...dst.Expr) dst.Expr {
	return call(selector(x, method), args...)
}

// machine calls a method of the machine.
func machine(m string, args ...dst.Expr) dst.Expr { return method(name("m"), m, args...) }

func integer[N int | int32 | int64 | uint32 | uint8](n N) dst.Expr {
	if n < 0 {
		return &dst.UnaryExpr{Op: token.SUB, X: integer(-n)}
	}
	return &dst.BasicLit{Kind: token.INT, Value: strconv.FormatInt(int64(n), 10)}
}

func hex(n uint64) dst.Expr {
	return &dst.BasicLit{Kind: token.INT, Value: "0x" + strconv.FormatUint(n, 16)}
}

func binary(x dst.Expr, op token.Token, y dst.Expr) dst.Expr {
	return &dst.BinaryExpr{X: x, Op: op, Y: y}
}

func not(x dst.Expr) dst.Expr { return &dst.UnaryExpr{Op: token.NOT, X: x} }

func index(x dst.Expr, i int) dst.Expr { return &dst.IndexExpr{X: x, Index: integer(i)} }

func exprs(es ...dst.Expr) []dst.Expr { return es }

func assignAll(to, from []dst.Expr) dst.Stmt {
	return &dst.AssignStmt{Lhs: to, Tok: token.ASSIGN, Rhs: from}
}

func assign(to, from dst.Expr) dst.Stmt { return assignAll(exprs(to), exprs(from)) }

func returns(e dst.Expr) dst.Stmt { return &dst.ReturnStmt{Results: exprs(e)} }

func block(stmts ...dst.Stmt) *dst.BlockStmt {
	for _, s := range stmts {
		s.Decorations().Before = max(s.Decorations().Before, dst.NewLine)
	}
	return &dst.BlockStmt{List: stmts}
}

func when(init dst.Stmt, cond dst.Expr, then ...dst.Stmt) *dst.IfStmt {
	return &dst.IfStmt{Init: init, Cond: cond, Body: block(then...)}
}

func clause(value dst.Expr, body ...dst.Stmt) dst.Stmt {
	c := &dst.CaseClause{Body: block(body...).List}
	if value != nil {
		c.List = exprs(value)
	}
	return c
}

func declare(typ dst.Expr, variables ...string) dst.Stmt {
	return &dst.DeclStmt{Decl: &dst.GenDecl{Tok: token.VAR, Specs: []dst.Spec{&dst.ValueSpec{Names: names(variables...), Type: typ}}}}
}

func field(key string, value dst.Expr) dst.Expr {
	return &dst.KeyValueExpr{Key: name(key), Value: value}
}

// lines puts each expression of a list on a line of its own.
func lines(es ...dst.Expr) []dst.Expr {
	for _, e := range es {
		e.Decorations().Before, e.Decorations().After = dst.NewLine, dst.NewLine
	}
	return es
}

// comment returns a line comment for any text. It cannot end early or be a directive.
func comment(text string) string {
	return "// " + strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, text)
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
