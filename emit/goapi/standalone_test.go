package goapi

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/rt"
)

func TestDetachCopiesWhatIsReached(t *testing.T) {
	const machine = `package rt

// A Box holds a Value.
type Box struct{ Value int }

// Get returns the value.
//
//nolint:all // a note
func (b Box) Get() int {
	guardMemory()
	unused := b.Value //nolint:all // another
	return unused + table[one]
}

func (Box) Put() { unused() }

// New makes a box.
func New() (Box, error) { return Box{Value: 1}, ErrOverflow }

const (
	zero = iota
	one
)

var table = [...]int{one: 2}

var ErrOverflow, Value error

func unused()      {}
func guardMemory() {}
`
	const want = `var _ = p_New().Get

// p_Box holds a Value.
type p_Box struct{ Value int }

// Get returns the value.
func (b p_Box) Get() int {
	unused := b.Value
	return unused + p_table[p_one]
}

// p_New makes a box.
func p_New() (p_Box, error) { return p_Box{Value: 1}, ErrOverflow }

const (
	p_zero = iota
	p_one
)

var p_table = [...]int{p_one: 2}

`
	decls := []dst.Decl{g.Var("_", nil, g.Select(g.CallRT("New"), "Get"))}
	copies := newCopier([]rt.SourceFile{{Text: []byte(machine)}}, "p_").detach(decls)
	if got := format(t, append(decls, copies...)...); got != want {
		t.Errorf("got\n%s", got)
	}
}

// The helpers that reach furthest build without the machine.
func TestDetachedHelpersBuild(t *testing.T) {
	var decls []dst.Decl
	for _, name := range strings.Fields("Deeper PlusInt PowFloat SinFloat ShowFloat ShowString FirstChar") {
		decls = append(decls, g.Var("_", nil, g.RT(name)))
	}
	decls = append(decls, g.Var("_", nil, g.Select(g.CallName("new", g.RT("Meter")), "Poll")))
	decls = append(decls, detach(decls, "p_")...)
	text := format(t, append(decls, Errors(true)...)...)
	imports := ""
	for _, path := range strings.Fields("errors iter math math/bits runtime slices strconv strings unicode unicode/utf8") {
		if strings.Contains(text, path[strings.LastIndex(path, "/")+1:]+".") {
			imports += "import \"" + path + "\"\n"
		}
	}
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, "", "package p\n"+imports+text, 0)
	if err == nil {
		_, err = (&types.Config{Importer: importer.Default()}).Check("p", positions, []*ast.File{file}, nil)
	}
	if err != nil || strings.Contains(text, "p_Machine") {
		t.Errorf("%v in\n%s", err, text)
	}
}
