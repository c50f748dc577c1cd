package gosyntax

import (
	"go/ast"
	"go/printer"
	"go/token"
	"strings"

	"github.com/dave/dst"
	"github.com/dave/dst/decorator"
	"github.com/dave/dst/dstutil"
)

// Text returns the source of an expression. An identifier in it may be the source of any operand.
func Text(x dst.Expr) string {
	if name, ok := x.(*dst.Ident); ok {
		return name.Name
	}
	restorer := decorator.NewRestorer()
	file, err := restorer.RestoreFile(&dst.File{Name: Name("p"), Decls: []dst.Decl{Var("_", nil, x)}})
	var text strings.Builder
	if err == nil {
		err = printer.Fprint(&text, restorer.Fset, file.Decls[0].(*ast.GenDecl).Specs[0].(*ast.ValueSpec).Values[0])
	}
	if err != nil {
		panic(err)
	}
	return text.String()
}

// groupLeft turns a && (b && c) into a && b && c, and likewise for ||.
func groupLeft(x *dst.BinaryExpr) {
	if right, ok := x.Y.(*dst.BinaryExpr); ok && right.Op == x.Op && (x.Op == token.LAND || x.Op == token.LOR) {
		left := &dst.BinaryExpr{X: x.X, Op: x.Op, Y: right.X}
		groupLeft(left)
		x.X, x.Y = left, right.Y
	}
}

// Parse returns the declarations in a text, without the parentheses that they do not need.
// So the text may have them around each operation.
func Parse(text string) ([]dst.Decl, error) {
	file, err := decorator.ParseFile(token.NewFileSet(), "", "package p\n\n"+text, 0)
	if err != nil {
		return nil, err
	}
	dstutil.Apply(file, nil, func(c *dstutil.Cursor) bool {
		if operation, ok := c.Node().(*dst.BinaryExpr); ok {
			groupLeft(operation)
		}
		paren, ok := c.Node().(*dst.ParenExpr)
		if !ok {
			return true
		}
		switch paren.X.(type) {
		case *dst.BinaryExpr, *dst.UnaryExpr, *dst.StarExpr, *dst.ParenExpr:
		default:
			return true
		}
		_, isUnary := c.Parent().(*dst.UnaryExpr)
		_, isStar := c.Parent().(*dst.StarExpr)
		_, isBinary := c.Parent().(*dst.BinaryExpr)
		// The printer puts back those that the precedence of binary operators needs.
		if isBinary || !isUnary && !isStar && c.Name() != "X" && c.Name() != "Fun" {
			c.Replace(paren.X)
		}
		return true
	})
	return file.Decls, nil
}
