package fcy

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/flat/typing"
	"github.com/curryspec/curryspec/source"
)

// Unifiers maps the Prelude's unification operators to the primitives behind
// them. Some systems call the operators without a dictionary.
var Unifiers = map[flat.QName]flat.QName{
	flat.Prelude("=:="):   prim.Unify,
	flat.Prelude("=:<="):  prim.Match,
	flat.Prelude("=:<<="): prim.MatchLinear,
}

// Link returns the file's module with its calls fitted to the given imports,
// which include the indirect ones. The error is a *source.Diagnostics.
func (f *File) Link(imports []*flat.Module) (*flat.Module, error) {
	world, own := flat.Join(imports...), flat.Join(f.Module)
	longNames := map[flat.QName]*flat.Func{}
	for _, g := range world.Funcs {
		longNames[ShortName(g.Name)] = g
	}
	var renamed map[flat.QName]flat.QName
	if f.High == Oldest {
		renamed = ownLongNames(f.Module)
	}
	target := func(c *flat.Call) (flat.QName, int, bool) {
		if g := own.Func(c.Name); g != nil {
			_, misfit := f.Arities[c.Name]
			name, long := renamed[c.Name]
			return cmp.Or(name, c.Name), len(g.Params), misfit || long
		}
		g := world.Func(c.Name)
		if bare, ok := Unifiers[c.Name]; ok && len(c.Args)+c.Missing == 2 {
			g = world.Func(bare)
		} else if g == nil && f.High == Oldest {
			g = longNames[c.Name]
		}
		if g == nil {
			return c.Name, 0, false
		}
		return g.Name, len(g.Params), true
	}
	m := *f.Module
	m.Funcs = slices.Clone(m.Funcs)
	for i, g := range m.Funcs {
		if g.Body != nil {
			m.Funcs[i] = g.WithBody(withoutMissingData(Refit(g.Body, target), m.Name, world))
			m.Funcs[i].Name = cmp.Or(renamed[g.Name], g.Name)
		}
	}
	return &m, check(&m, imports)
}

// ownLongNames returns the names that the generated functions of a module of
// version 3 have in later versions, where the front end here expects them.
func ownLongNames(m *flat.Module) map[flat.QName]flat.QName {
	endings := map[string]string{} // by the class and the type's constructor
	for _, f := range m.Funcs {
		_, dictionary := typing.Overloaded(f.Type)
		g, ok := ParseGenerated(f.Name.Name)
		if c := typing.ConstraintOf(dictionary); ok && g.Kind == "inst" && c != nil && len(c.Args) == 1 {
			_, params := typing.Split(c.Args[0])
			ending := ""
			for i := range params {
				ending += "#" + strconv.Itoa(i) + "#"
			}
			endings[g.Class.String()+"#"+g.Rest] = ending + "#"
		}
	}
	names := map[flat.QName]flat.QName{}
	for _, f := range m.Funcs {
		if g, ok := ParseGenerated(f.Name.Name); ok && f.Public && g.Kind != "def" {
			ending := endings[g.Class.String()+"#"+g.Rest]
			if g.Kind == "super" {
				ending = "#0#"
			}
			names[f.Name] = flat.QName{Module: m.Name, Name: f.Name.Name + ending}
		}
	}
	return names
}

// withoutMissingData turns each use of an imported Data instance that does not
// exist here into an error at run time. A type such as IORef has one only in
// some systems, and their front end derives one for every type that holds it.
func withoutMissingData(e flat.Expr, module string, world *flat.Program) flat.Expr {
	if c, ok := e.(*flat.Call); ok && !c.Cons && c.Name.Module != module && world.Func(c.Name) == nil {
		if g, ok := ParseGenerated(c.Name.Name); ok && g.Class == flat.Prelude("Data") {
			typ, _, _ := strings.Cut(g.Rest, "#")
			return flat.CallOf(c.Span, flat.Prelude("error"), flat.Text(c.Span, []rune(typ+" has no Data instance")))
		}
	}
	return flat.MapChildren(e, func(e flat.Expr) flat.Expr { return withoutMissingData(e, module, world) })
}

// maxFaults is how many faults are reported: a file that has more is not what it seems.
const maxFaults = 10

func check(m *flat.Module, imports []*flat.Module) error {
	var diags source.Diagnostics
	report := func(fault *flat.Fault) {
		if len(diags.List) < maxFaults {
			diags.Errorf(fault.Span, "%s", fault)
		}
	}
	p := flat.Join(append(slices.Clip(imports), m)...)
	for _, t := range m.Types {
		if fault := typing.CheckDecl(p, t); fault != nil {
			report(fault)
		}
	}
	var faults interface{ Unwrap() []error }
	if !diags.HasErrors() && errors.As(flat.Check(p), &faults) {
		for _, fault := range faults.Unwrap() {
			report(fault.(*flat.Fault))
		}
	}
	if diags.HasErrors() {
		return diags.Err()
	}
	for _, g := range m.Funcs {
		if fault := typing.Check(p, g, typing.Options{}); fault != nil {
			report(fault)
		}
	}
	return diags.Err()
}
