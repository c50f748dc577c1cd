// Package gosyntax has shorthands for building and printing Go syntax trees,
// and makes names, literals and comments of users' text.
//
// A node must not be used twice, so each function returns a new one.
//
// It is a part of curryspec's implementation, not an API for other programs.
package gosyntax

import (
	"go/token"

	"github.com/dave/dst"
)

// Machine is the name under which generated code imports package rt. Unlike
// "rt", it is no name that the user's package is likely to declare.
const Machine = "curryrt"

// Name returns an identifier.
func Name(s string) *dst.Ident { return dst.NewIdent(s) }

// Names returns an identifier for each name.
func Names(ss ...string) (idents []dst.Expr) {
	for _, s := range ss {
		idents = append(idents, Name(s))
	}
	return idents
}

// Exprs returns its arguments.
func Exprs(es ...dst.Expr) []dst.Expr { return es }

// Select returns x.field. It leaves out a dereference that Go implies.
func Select(x dst.Expr, field string) dst.Expr {
	if star, ok := x.(*dst.StarExpr); ok {
		x = star.X
	}
	return &dst.SelectorExpr{X: operand(x), Sel: Name(field)}
}

// operand puts x in parentheses if a suffix would bind to a part of it.
func operand(x dst.Expr) dst.Expr {
	switch x.(type) {
	case *dst.StarExpr, *dst.UnaryExpr, *dst.BinaryExpr:
		return &dst.ParenExpr{X: x}
	}
	return x
}

// RT names an export of the machine's package.
func RT(export string) dst.Expr { return Select(Name(Machine), export) }

// Call returns fn(args...).
func Call(fn dst.Expr, args ...dst.Expr) *dst.CallExpr { return &dst.CallExpr{Fun: fn, Args: args} }

// CallName calls a function, or converts to a type, by its name.
func CallName(fn string, args ...dst.Expr) *dst.CallExpr { return Call(Name(fn), args...) }

// CallRT calls a function of the machine's package.
func CallRT(fn string, args ...dst.Expr) *dst.CallExpr { return Call(RT(fn), args...) }

// Method returns receiver.method(args...).
func Method(receiver, method string, args ...dst.Expr) *dst.CallExpr {
	return Call(Select(Name(receiver), method), args...)
}

// Binary returns x op y. The printer adds the parentheses that it needs.
func Binary(x dst.Expr, op token.Token, y dst.Expr) dst.Expr {
	return &dst.BinaryExpr{X: x, Op: op, Y: y}
}

var opposites = map[token.Token]token.Token{
	token.EQL: token.NEQ, token.NEQ: token.EQL,
	token.LSS: token.GEQ, token.GEQ: token.LSS, token.LEQ: token.GTR, token.GTR: token.LEQ,
}

// Not returns the negation of a condition. A comparison of floats, which has
// no opposite, must be in parentheses.
func Not(x dst.Expr) dst.Expr {
	switch x := x.(type) {
	case *dst.UnaryExpr:
		if x.Op == token.NOT {
			return x.X
		}
	case *dst.BinaryExpr:
		if op, ok := opposites[x.Op]; ok {
			return Binary(x.X, op, x.Y)
		}
	}
	return &dst.UnaryExpr{Op: token.NOT, X: x}
}

// Star returns *x.
func Star(x dst.Expr) dst.Expr { return &dst.StarExpr{X: x} }

// Address returns &x.
func Address(x dst.Expr) dst.Expr { return &dst.UnaryExpr{Op: token.AND, X: x} }

// Index returns x[indices...], or x if there are none.
func Index(x dst.Expr, indices ...dst.Expr) dst.Expr {
	switch len(indices) {
	case 0:
		return x
	case 1:
		return &dst.IndexExpr{X: operand(x), Index: indices[0]}
	default:
		return &dst.IndexListExpr{X: x, Indices: indices}
	}
}

// From returns x[low:].
func From(x dst.Expr, low int) dst.Expr { return &dst.SliceExpr{X: operand(x), Low: Int(int64(low))} }

// Composite returns typ{elements...}.
func Composite(typ dst.Expr, elements ...dst.Expr) dst.Expr {
	return &dst.CompositeLit{Type: typ, Elts: elements}
}

// Keyed returns "key: value".
func Keyed(key string, value dst.Expr) dst.Expr {
	return &dst.KeyValueExpr{Key: Name(key), Value: value}
}

// Lines puts each expression of a list on a line of its own.
func Lines(es ...dst.Expr) []dst.Expr {
	for _, e := range es {
		e.Decorations().Before, e.Decorations().After = dst.NewLine, dst.NewLine
	}
	return es
}

// Assign returns "to = from".
func Assign(to, from dst.Expr) dst.Stmt { return AssignAll(Exprs(to), Exprs(from)) }

// AssignAll assigns several values at once.
func AssignAll(to, from []dst.Expr) dst.Stmt {
	return &dst.AssignStmt{Lhs: to, Tok: token.ASSIGN, Rhs: from}
}

// Define returns "name := from".
func Define(name string, from dst.Expr) dst.Stmt { return DefineAll(Names(name), from) }

// DefineAll defines several variables at once.
func DefineAll(to []dst.Expr, from ...dst.Expr) dst.Stmt {
	return &dst.AssignStmt{Lhs: to, Tok: token.DEFINE, Rhs: from}
}

// Var returns "var name typ = value". Either the type or the value may be nil.
func Var(name string, typ, value dst.Expr) *dst.GenDecl {
	spec := &dst.ValueSpec{Names: []*dst.Ident{Name(name)}, Type: typ}
	if value != nil {
		spec.Values = Exprs(value)
	}
	return &dst.GenDecl{Tok: token.VAR, Specs: []dst.Spec{spec}}
}

// Declare returns the statement "var name typ".
func Declare(name string, typ dst.Expr) dst.Stmt { return &dst.DeclStmt{Decl: Var(name, typ, nil)} }

// Do returns a call as a statement.
func Do(call dst.Expr) dst.Stmt { return &dst.ExprStmt{X: call} }

// Return returns a return statement.
func Return(results ...dst.Expr) dst.Stmt { return &dst.ReturnStmt{Results: results} }

// Block returns a block with each statement on a line of its own.
func Block(stmts ...dst.Stmt) *dst.BlockStmt {
	for _, s := range stmts {
		s.Decorations().Before = max(s.Decorations().Before, dst.NewLine)
		s.Decorations().After = max(s.Decorations().After, dst.NewLine)
	}
	return &dst.BlockStmt{List: stmts}
}

// If returns an if statement without an else.
func If(cond dst.Expr, then ...dst.Stmt) *dst.IfStmt {
	return &dst.IfStmt{Cond: cond, Body: Block(then...)}
}

// Range returns "for index := range over { body }".
func Range(index string, over dst.Expr, body ...dst.Stmt) dst.Stmt {
	return &dst.RangeStmt{Key: Name(index), Tok: token.DEFINE, X: over, Body: Block(body...)}
}

// Case returns a clause of a switch; without values it is the default.
func Case(values []dst.Expr, body ...dst.Stmt) dst.Stmt {
	return &dst.CaseClause{List: values, Body: Block(body...).List}
}

// Switch returns a switch on a value, or on conditions if that is nil.
func Switch(value dst.Expr, clauses ...dst.Stmt) dst.Stmt {
	return &dst.SwitchStmt{Tag: value, Body: Block(clauses...)}
}

// TypeSwitch returns "switch name := x.(type)". The name may be "".
func TypeSwitch(name string, x dst.Expr, clauses ...dst.Stmt) dst.Stmt {
	assertion := &dst.TypeAssertExpr{X: operand(x)}
	guard := Do(assertion)
	if name != "" {
		guard = Define(name, assertion)
	}
	return &dst.TypeSwitchStmt{Assign: guard, Body: Block(clauses...)}
}

// Field returns a field, a parameter or a result. The name may be "".
func Field(name string, typ dst.Expr) *dst.Field {
	if name == "" {
		return &dst.Field{Type: typ}
	}
	return &dst.Field{Names: []*dst.Ident{Name(name)}, Type: typ}
}

// Fields returns a list of fields.
func Fields(fields ...*dst.Field) *dst.FieldList { return &dst.FieldList{List: fields} }

// Struct returns a struct type.
func Struct(fields ...*dst.Field) dst.Expr {
	return &dst.StructType{Fields: &dst.FieldList{List: fields, Opening: true, Closing: true}}
}

// Signature returns the type of a function with unnamed results.
func Signature(params []*dst.Field, results ...dst.Expr) *dst.FuncType {
	t := &dst.FuncType{Func: true, Params: Fields(params...), Results: Fields()}
	for _, r := range results {
		t.Results.List = append(t.Results.List, Field("", r))
	}
	return t
}

// Func declares a function.
func Func(name string, signature *dst.FuncType, body ...dst.Stmt) *dst.FuncDecl {
	return &dst.FuncDecl{Name: Name(name), Type: signature, Body: Block(body...)}
}

// Closure returns a function literal.
func Closure(signature *dst.FuncType, body ...dst.Stmt) dst.Expr {
	return &dst.FuncLit{Type: signature, Body: Block(body...)}
}

// Type declares a type. The type parameters may be nil.
func Type(name string, params *dst.FieldList, typ dst.Expr) *dst.GenDecl {
	return &dst.GenDecl{Tok: token.TYPE, Specs: []dst.Spec{&dst.TypeSpec{Name: Name(name), TypeParams: params, Type: typ}}}
}

// Enumeration declares constants that count from 0. The type may be nil.
func Enumeration(typ dst.Expr, names ...string) *dst.GenDecl {
	decl := &dst.GenDecl{Tok: token.CONST, Lparen: true, Rparen: true}
	for i, name := range names {
		spec := &dst.ValueSpec{Names: []*dst.Ident{Name(name)}}
		if i == 0 {
			spec.Type, spec.Values = typ, Names("iota")
		}
		spec.Decs.Before, spec.Decs.After = dst.NewLine, dst.NewLine
		decl.Specs = append(decl.Specs, spec)
	}
	return decl
}
