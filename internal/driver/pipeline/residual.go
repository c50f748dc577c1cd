package pipeline

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/curryspec/curryspec/emit/curry"
	emitfcy "github.com/curryspec/curryspec/emit/fcy"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/flat/residual"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/source"
)

// A Module is a unit's main module after the passes, for other Curry systems.
type Module struct {
	Warnings source.Diagnostics

	unit     *compile.Unit
	residual residual.Result
	// thorough asks for a warning about every function that stays as it was, marked or not.
	thorough bool
}

// Specialize runs the passes on the main module. Anyone may call its functions,
// and its imports stay as they are.
func Specialize(unit *compile.Unit, o Options) (Module, error) {
	m := Module{unit: unit, thorough: o.Check}
	b, err := guarded("link", func() (*residual.Boundary, error) { return residual.Around(unit.Modules, o.Residual), nil })
	if err != nil {
		return m, err
	}
	var result Result
	if o.Mode != Off {
		o.Roots, o.Open, o.lazy = b.Roots, true, true
		o.Within, o.Only, o.MayUnfold, o.MayInline = b.Inside, b.Inside, b.MayUnfold, b.MayInline
		if result, err = Run(b.Linked, o); err != nil {
			return m, err
		}
	}
	m.Warnings = result.Warnings
	err = Guard("the residual module", func() error {
		m.residual = b.Module(result.Program)
		m.warn(m.residual.Refused)
		return nil
	})
	return m, err
}

// warn reports the functions that stay as they were, if that loses a mark.
func (m *Module) warn(refused []*flat.Fault) {
	if len(refused) == 0 {
		return
	}
	original := flat.Join(m.unit.Main())
	for _, fault := range refused {
		if m.thorough || hasMark(original, original.Func(fault.Func), map[*flat.Func]bool{}) {
			m.Warnings.Warnf(fault.Span, "%s stays as it was, since its residual code cannot be written in this module: %s",
				fault.Func.Name, fault.Message)
		}
	}
}

// hasMark reports whether f has a mark, or a private function that it calls has.
func hasMark(p *flat.Program, f *flat.Func, seen map[*flat.Func]bool) (found bool) {
	if f.Body == nil || seen[f] {
		return false
	}
	seen[f] = true
	flat.Walk(f.Body, func(e flat.Expr) {
		if c, ok := e.(*flat.Call); ok && !found {
			g := p.Func(c.Name)
			found = c.IsMark() || g != nil && !g.Public && hasMark(p, g, seen)
		}
	})
	return found
}

// FCY returns the module as a .fcy file.
func (m *Module) FCY(version fcy.Version) ([]byte, error) {
	return guarded("the .fcy writer", func() ([]byte, error) {
		o := emitfcy.Options{Version: version, Complete: func(*flat.Func) bool { return true }}
		if m.unit.Syntax() == nil { // what was read from a .fcy file is written back as it was
			o.Arities, o.Imports = m.unit.Dialect().Arities, m.unit.Main().Imports
			o.Complete = func(f *flat.Func) bool { return m.residual.Changed[f.Name] }
		}
		text, err := emitfcy.Module(m.residual.Module, m.residual.Program, o)
		if fault := (*flat.Fault)(nil); errors.As(err, &fault) {
			err = &InternalError{Pass: "the .fcy writer", Func: fault.Func, Cause: fault.Message}
		}
		return text, err
	})
}

// Curry returns the module as Curry source. It may add to the warnings.
func (m *Module) Curry() ([]byte, error) {
	return guarded("the Curry writer", func() ([]byte, error) {
		if tree := m.unit.Syntax(); tree != nil {
			text, refused := curry.Splice(m.unit.Modules, m.residual, curry.Source{Tree: tree, Compile: m.compile})
			m.warn(refused)
			return []byte(text), nil
		}
		text, fault := curry.Whole(m.unit.Modules, m.residual)
		var diags source.Diagnostics
		if fault != nil {
			diags.Errorf(fault.Span, "%s cannot be written as Curry: %s", fault.Func.Name, fault.Message)
		} else if errs := m.compile(text); len(errs) > 0 {
			diags.Errorf(source.Span{}, "module %s cannot be written as Curry: %s", m.residual.Module.Name, errs[0].Message)
		}
		return []byte(text), diags.Err()
	})
}

func (m *Module) compile(text string) []*source.Diagnostic {
	var diags *source.Diagnostics
	if err := m.unit.CheckInstead(text); errors.As(err, &diags) {
		return diags.List
	} else if err != nil {
		return []*source.Diagnostic{{Message: err.Error()}}
	}
	return nil
}

// PrintChanges writes the new and the changed functions as readable FlatCurry.
func (m *Module) PrintChanges(w io.Writer) error {
	return flat.Print(w, nil, slices.DeleteFunc(slices.Clone(m.residual.Module.Funcs),
		func(f *flat.Func) bool { return !m.residual.Changed[f.Name] }))
}

func foreignModule(unit *compile.Unit, format Format, o Options) (Text, error) {
	o.Residual.AsSource = format == Curry
	m, err := Specialize(unit, o)
	if err != nil {
		return Text{}, err
	}
	var text []byte
	if format == Curry {
		text, err = m.Curry()
	} else {
		text, err = m.FCY(cmp.Or(o.FCYVersion, fcy.Newest))
	}
	return Text{text, m.Warnings}, err
}
