package golang

import (
	"fmt"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/lower"
)

// A member is a lowered function within a Go function. It names its variables and labels.
type member struct {
	f *lower.Func
	// suffix keeps its variables and labels apart from those of the others.
	suffix  string
	read    []bool
	written [][]*dst.Ident
	// isParam has the variables that are parameters of the Go function.
	isParam map[lower.Var]bool
}

func (m *member) varName(v lower.Var) string {
	hint := letters(m.f.Vars[v])
	if hint == "" {
		hint = "v"
	}
	return fmt.Sprintf("%s_%d%s", hint, v, m.suffix)
}

// variable reads a variable as it is, so as a float64 if it is unboxed.
func (m *member) variable(v lower.Var) dst.Expr {
	m.read[v] = true
	return g.Name(m.varName(v))
}

// get reads a variable as a word.
func (m *member) get(v lower.Var) dst.Expr {
	if m.f.Unboxed[v] {
		return boxed(m.variable(v))
	}
	return m.variable(v)
}

func (m *member) set(v lower.Var) dst.Expr {
	ident := g.Name(m.varName(v))
	m.written[v] = append(m.written[v], ident)
	return ident
}

// locals returns the variables to declare, and blanks the assignments to the others.
func (m *member) locals() (words, floats []string) {
	for i, read := range m.read {
		switch v := lower.Var(i); {
		case read && m.f.Unboxed[v]:
			floats = append(floats, m.varName(v))
		case read && !m.isParam[v]:
			words = append(words, m.varName(v))
		case !read:
			for _, ident := range m.written[v] {
				ident.Name = "_"
			}
		}
	}
	return words, floats
}

func (m *member) blockLabel(block *lower.Block) string { return fmt.Sprint("b", block.Index, m.suffix) }
func (m *member) startLabel() string                   { return "start" + m.suffix }
