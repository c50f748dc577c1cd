package goapi

import (
	"go/ast"
	"go/parser"
	"go/token"
	"regexp"
	"slices"
	"strings"

	"github.com/dave/dst"
	"github.com/dave/dst/decorator"
	"github.com/dave/dst/dstutil"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/rt"
)

// A standalone file imports no machine. It gets a copy of the declarations of
// package rt that it reaches, with the file's prefix before each name.

// overrides has the declarations that differ in such a copy.
const overrides = `package rt

// Deeper calls f on a new stack, so that only the memory bounds a recursion.
func Deeper(f func() error) (err error) {
	returned, done := false, make(chan any)
	go func() {
		defer func() { done <- recover() }()
		err, returned = f(), true
	}()
	if r := <-done; r != nil {
		panic(r)
	} else if !returned {
		runtime.Goexit()
	}
	return err
}
`

// isOmitted reports whether a statement only watches the memory, to hand over to the machine. A copy goes without it.
func isOmitted(s ast.Stmt) bool {
	switch s := s.(type) {
	case *ast.ExprStmt:
		return firstName(s.X) == "guardMemory" || firstName(s.X) == "guardHeap"
	case *ast.BlockStmt:
		return len(s.List) == 1 && isOmitted(s.List[0])
	case *ast.IfStmt:
		return s.Init == nil && isOmitted(s.Body) && (s.Else == nil || isOmitted(s.Else))
	}
	return false
}

// detach makes decls independent of the machine, and returns what they need of it.
// The errors are the package's own.
func detach(decls []dst.Decl, prefix string) []dst.Decl {
	files := append([]rt.SourceFile{{Name: "overrides", Text: []byte(overrides)}}, rt.Source()...)
	return newCopier(files, prefix).detach(decls)
}

// A piece is a declaration of the machine, which is copied whole.
type piece struct {
	file   *ast.File
	text   []byte
	syntax ast.Decl
	// A method is kept once its receiver is, and its name is selected.
	receiver, method string
	kept             bool
}

type copier struct {
	prefix   string
	pieces   []*piece
	declared map[string]*piece
	selected map[string]bool
	copies   map[*piece]string
}

// newCopier indexes the files. Of two declarations of a name, the first counts.
func newCopier(files []rt.SourceFile, prefix string) *copier {
	c := &copier{prefix: prefix, declared: map[string]*piece{}, selected: map[string]bool{"Error": true}, copies: map[*piece]string{}}
	for _, f := range files {
		file, err := parser.ParseFile(token.NewFileSet(), f.Name, f.Text, parser.ParseComments)
		if err != nil {
			panic(err)
		}
		for _, decl := range file.Decls {
			p := &piece{file: file, text: f.Text, syntax: decl}
			if function, ok := decl.(*ast.FuncDecl); ok && function.Recv != nil {
				p.receiver, p.method = firstName(function.Recv.List[0].Type), function.Name.Name
			}
			for _, name := range DeclaredNames(decl) {
				if c.declared[name.Name] == nil && !slices.Contains(ErrorNames, name.Name) {
					c.declared[name.Name] = p
				}
			}
			c.pieces = append(c.pieces, p)
		}
	}
	return c
}

// DeclaredNames returns the names that declarations add to their package's scope.
func DeclaredNames(decls ...ast.Decl) (names []*ast.Ident) {
	for _, decl := range decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			if decl.Recv == nil {
				names = append(names, decl.Name)
			}
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					names = append(names, spec.Name)
				case *ast.ValueSpec:
					names = append(names, spec.Names...)
				}
			}
		}
	}
	return slices.DeleteFunc(names, func(name *ast.Ident) bool { return name.Name == "_" || name.Name == "init" })
}

func firstName(x ast.Expr) string {
	for n := range ast.Preorder(x) {
		if name, ok := n.(*ast.Ident); ok {
			return name.Name
		}
	}
	return ""
}

func (c *copier) detach(decls []dst.Decl) []dst.Decl {
	for _, decl := range decls {
		dstutil.Apply(decl, func(at *dstutil.Cursor) bool {
			if s, ok := at.Node().(*dst.SelectorExpr); ok {
				if x, ok := s.X.(*dst.Ident); ok && x.Name == g.Machine {
					at.Replace(&dst.Ident{Name: c.need(s.Sel.Name), Decs: dst.IdentDecorations{NodeDecs: s.Decs.NodeDecs}})
					return false
				}
				c.selected[s.Sel.Name] = true
			}
			return true
		}, nil)
	}
	for more := true; more; {
		more = false
		for _, p := range c.pieces {
			if owner := c.declared[p.receiver]; owner != nil && owner.kept && c.selected[p.method] && !p.kept {
				c.keep(p)
				more = true
			}
		}
	}
	text := "package p\n"
	for _, p := range c.pieces {
		if p.kept {
			text += "\n" + c.copies[p] + "\n"
		}
	}
	file, err := decorator.Parse(text)
	if err != nil {
		panic(err)
	}
	return file.Decls
}

// need keeps the declaration of a name, if the machine has one, and returns the name in the copy.
func (c *copier) need(name string) string {
	p := c.declared[name]
	if p == nil {
		return name
	}
	if !p.kept {
		c.keep(p)
	}
	return c.prefix + name
}

// keep makes the copy of a piece, and of all that it names.
func (c *copier) keep(p *piece) {
	p.kept = true
	type edit struct {
		from, to token.Pos
		text     string
	}
	var edits []edit
	fields := map[*ast.Ident]bool{}
	start := p.syntax.Pos()
	ast.Inspect(p.syntax, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.CommentGroup:
			start = min(start, n.Pos())
			if found := docStart.FindStringSubmatch(n.List[0].Text); found != nil && c.declared[found[1]] == p {
				edits = append(edits, edit{n.Pos(), n.Pos() + token.Pos(len(found[0])), "// " + c.prefix + found[1]})
			}
		case *ast.ExprStmt, *ast.IfStmt:
			if isOmitted(n.(ast.Stmt)) {
				edits = append(edits, edit{n.Pos() - 1, n.End() + 1, ""})
				return false
			}
		case *ast.FuncDecl:
			fields[n.Name] = n.Recv != nil
		case *ast.SelectorExpr:
			fields[n.Sel], c.selected[n.Sel.Name] = true, true
		case *ast.InterfaceType:
			for _, method := range n.Methods.List {
				for _, name := range method.Names {
					c.selected[name.Name] = true
				}
			}
		case *ast.CompositeLit:
			for _, element := range n.Elts {
				if keyed, ok := element.(*ast.KeyValueExpr); ok && !hasKeys(n.Type) {
					name, _ := keyed.Key.(*ast.Ident)
					fields[name] = true
				}
			}
		case *ast.Ident:
			// The parser has resolved the names that the file declares, at any level.
			if !fields[n] && (n.Obj == nil || n.Obj == p.file.Scope.Lookup(n.Name)) {
				edits = append(edits, edit{n.Pos(), n.End(), c.need(n.Name)})
			}
		}
		return true
	})
	slices.SortStableFunc(edits, func(a, b edit) int { return int(a.from - b.from) })
	var text strings.Builder
	for _, e := range append(edits, edit{from: p.syntax.End()}) {
		if e.from >= start { // a comment may follow the last name
			text.Write(p.text[start-p.file.FileStart : e.from-p.file.FileStart])
			text.WriteString(e.text)
			start = e.to
		}
	}
	c.copies[p] = linterNotes.ReplaceAllString(text.String(), "")
}

var (
	docStart    = regexp.MustCompile(`^// (?:An? )?(\w+)`)
	linterNotes = regexp.MustCompile(`(\n//)?\s*//nolint.*`)
)

// hasKeys reports whether the keys in a literal of that type are expressions, and no fields.
func hasKeys(t ast.Expr) bool {
	switch t.(type) {
	case *ast.ArrayType, *ast.MapType:
		return true
	}
	return false
}
