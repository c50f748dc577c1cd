package pipeline

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/source"
)

// A Format is a language that a residual program is written in; it is the value of --emit.
type Format uint8

// The formats.
const (
	Flat Format = iota
	Curry
	FCY
	Go
)

// FormatNames has the name of each format, in order.
var FormatNames = []string{"flat", "curry", "fcy", "go"}

// A Text is a residual program in some format.
type Text struct {
	Bytes    []byte
	Warnings source.Diagnostics
}

// Emit writes a residual program. Go is the whole program for the expression,
// and flat with an expression is that alone. The rest are the main module.
func Emit(unit *compile.Unit, expr string, format Format, o Options) (Text, error) {
	switch {
	case format == Go:
		goal, err := Prepare(unit, expr, o)
		if err != nil {
			return Text{}, err
		}
		code, err := goal.GoSource(Settings{Warn: goal.Warnings.Merge})
		return Text{code, goal.Warnings}, err
	case format == Flat:
		listing, err := List(unit, expr, o)
		if err != nil {
			return Text{}, err
		}
		return listing.text()
	case expr != "":
		return Text{}, fmt.Errorf("the format %s holds a whole module; an expression can be written as flat or go", FormatNames[format])
	default:
		return foreignModule(unit, format, o)
	}
}

// A Listing is the part of a residual program that is written for people.
type Listing struct {
	Result
	Types []*flat.TypeDecl
	Funcs []*flat.Func
}

// List runs the passes on the main module or, unless that is "", on an expression.
func List(unit *compile.Unit, expr string, o Options) (*Listing, error) {
	if expr != "" {
		return listExpr(unit, "it", expr, o)
	}
	return listModule(unit, o)
}

func (l *Listing) text() (Text, error) {
	var text bytes.Buffer
	err := Guard("the printer", func() error { return flat.Print(&text, l.Types, l.Funcs) })
	return Text{text.Bytes(), l.Warnings}, err
}

// listModule lets anyone call the module's exports, and leaves its imports as they are.
// Derived instances would drown the rest, so it has only those that the rest uses.
func listModule(unit *compile.Unit, o Options) (*Listing, error) {
	main := unit.Main()
	o.Roots = nil
	for _, f := range main.Funcs {
		if f.Public && !f.Derived || f.Name.Name == "main" || o.Mode == Off {
			o.Roots = append(o.Roots, f.Name)
		}
	}
	return list(unit.Modules, main, o)
}

// listExpr lists a function of the given name, and the new functions that it calls.
func listExpr(unit *compile.Unit, name, expr string, o Options) (*Listing, error) {
	var entry flat.QName
	err := Guard(frontEnd, func() (err error) {
		unit, entry, err = unit.Define(name, expr)
		return err
	})
	if err != nil {
		return nil, err
	}
	modules := slices.Clone(unit.Modules)
	at := slices.IndexFunc(modules, func(m *flat.Module) bool { return m.Name == entry.Module })
	marked := *modules[at]
	marked.Funcs = slices.Clone(marked.Funcs)
	for i, f := range marked.Funcs {
		if f.Name == entry {
			marked.Funcs[i] = f.WithBody(flat.CallOf(f.Span, flat.Prelude("PEVAL"), f.Body))
		}
	}
	modules[at] = &marked
	o.Roots = []flat.QName{entry}
	return list(modules, &marked, o)
}

func list(modules []*flat.Module, own *flat.Module, o Options) (*Listing, error) {
	imported := map[flat.QName]bool{} // false for the module's own functions, absent for new ones
	for _, m := range modules {
		for _, f := range m.Funcs {
			imported[f.Name] = m != own
		}
	}
	local := func(name flat.QName) bool { return !imported[name] }
	o.Open, o.Within, o.Only = true, local, local
	result, err := Link(modules, o)
	if err != nil {
		return nil, err
	}
	return &Listing{result, own.Types, inReadingOrder(result.Program.Reachable(o.Roots...), own, imported)}, nil
}

// inReadingOrder returns a module's functions in the order of its text, each
// followed by the new functions that it is the first to call.
func inReadingOrder(p *flat.Program, own *flat.Module, declared map[flat.QName]bool) (funcs []*flat.Func) {
	seen := map[flat.QName]bool{}
	var add func(name flat.QName)
	add = func(name flat.QName) {
		f := p.Func(name)
		if f == nil || seen[name] {
			return
		}
		seen[name], funcs = true, append(funcs, f)
		if f.Body == nil {
			return
		}
		flat.Walk(f.Body, func(e flat.Expr) {
			if c, ok := e.(*flat.Call); ok && !c.Cons {
				if _, old := declared[c.Name]; !old {
					add(c.Name)
				}
			}
		})
	}
	for _, f := range own.Funcs {
		add(f.Name)
	}
	return funcs
}
