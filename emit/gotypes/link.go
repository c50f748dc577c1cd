package gotypes

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/typing"
	"github.com/curryspec/curryspec/source"
)

// A Linker joins a program to the Go package, in FlatCurry, so that the
// specializer sees the joints and no back end has to.
//
// A bound external function gets a rule that calls its [Foreign]. A Go map becomes
// an opaque value, and so each type that holds one gets a twin with the same
// constructors, which is the type that its form has from now on. [Linker.In] and
// [Linker.Out] convert lazily between a twin and its original.
type Linker struct {
	table   *Table
	modules []*flat.Module
	module  *flat.Module
	maps    map[*Form]*goMap
	// twinned has the forms that hold a map, and originals their constructors' old names.
	twinned   []*Form
	originals map[*Case]flat.QName
}

// Link ends the publishing of types. The roots are the forms of all signatures.
func (tb *Table) Link(modules []*flat.Module, roots []*Form) (l *Linker, refusal *Refusal) {
	l = &Linker{table: tb, module: &flat.Module{Name: foreignModule}, maps: map[*Form]*goMap{}, originals: map[*Case]flat.QName{}}
	all := func() (forms []*Form) {
		from := slices.Clone(roots)
		for _, f := range tb.foreign {
			from = append(append(from, f.Params...), f.Result)
		}
		reaches(from, (*Form).Parts, func(f *Form) bool { forms = append(forms, f); return false })
		return forms
	}
	refusal = Catch(func() {
		for _, f := range all() {
			if f.Key != nil {
				l.maps[f] = tb.goMap(f, typing.InstancesOf(tb.prog))
			}
		}
	})
	if refusal != nil {
		return nil, refusal
	}
	tb.declarations, tb.linked = tb.Declarations(), true
	l.twinned = slices.DeleteFunc(all(), func(f *Form) bool { return !f.Reaches(func(part *Form) bool { return part.Key != nil }) })
	l.makeTwins()
	for _, f := range l.twinned {
		l.conversion("in", f, l.view)
		l.conversion("out", f, l.copied)
	}
	for _, f := range tb.foreign {
		l.module.Funcs = append(l.module.Funcs, f.declaration())
	}
	for _, m := range modules {
		if m.Name == mapModule && len(l.maps) > 0 {
			m = withViews(m)
		}
		l.modules = append(l.modules, l.withRules(m))
	}
	l.modules = append(l.modules, l.module)
	tb.prog = flat.Join(l.modules...)
	return l, nil
}

// Modules returns the program with its joints.
func (l *Linker) Modules() []*flat.Module { return slices.Clip(l.modules) }

// withRules returns m with a rule for each bound external function.
func (l *Linker) withRules(m *flat.Module) *flat.Module {
	changed := *m
	changed.Funcs = slices.Clone(m.Funcs)
	for _, foreign := range l.table.foreign {
		i := slices.Index(m.Funcs, foreign.origin)
		if i < 0 {
			continue
		}
		f := *foreign.origin
		var args []flat.Expr
		for j, param := range foreign.Params {
			args = append(args, l.Out(param, flat.Ref(f.Span, f.Params[j])))
		}
		f.External, f.Body = "", l.In(foreign.Result, foreign.call(f.Span, args...))
		changed.Funcs[i] = &f
	}
	return &changed
}

func (l *Linker) index(f *Form) int { return slices.Index(l.twinned, f) }

// makeTwins gives each form that holds a map a new type.
func (l *Linker) makeTwins() {
	tb, twins := l.table, map[*Form]*Type{}
	var twin func(f *Form) *Type
	twin = func(f *Form) *Type {
		t := f.Type
		switch {
		case l.index(f) < 0:
			return t
		case twins[f] != nil:
		case t.Decl != nil && t.Kind != Maybe:
			decl := &flat.TypeDecl{Span: t.Decl.Span, Public: true, Name: l.twinName(f, t.Decl.Name)}
			l.module.Types = append(l.module.Types, decl)
			kind := t.Kind
			if kind == Map {
				kind = Opaque
			}
			twins[f] = tb.intern(kind, decl)
		case t.Kind == Tuple:
			var parts []*Type
			for _, part := range f.Variants[0].Fields {
				parts = append(parts, twin(part))
			}
			twins[f] = tb.intern(Tuple, nil, parts...)
		default:
			twins[f] = tb.intern(t.Kind, t.Decl, twin(f.Elem))
		}
		return twins[f]
	}
	for _, f := range l.twinned {
		t := twin(f)
		for i, c := range f.Variants {
			l.originals[c] = c.Name
			if t.Decl == nil {
				continue
			}
			constructor := *f.Type.Decl.Constructors[i]
			constructor.Name, constructor.Fields = l.twinName(f, c.Name), nil
			for _, field := range c.Fields {
				constructor.Fields = append(constructor.Fields, twin(field).Flat())
			}
			c.Name, t.Decl.Constructors = constructor.Name, append(t.Decl.Constructors, &constructor)
		}
	}
	// The originals are ordinary types again, which are resolved anew if plain Go needs them.
	holdsMap := map[*Type]bool{}
	for _, f := range l.twinned {
		holdsMap[f.Type] = true
		delete(tb.published, f.Type.Decl)
		f.Type = twins[f]
	}
	for t := range holdsMap {
		t.Public, t.variants, t.recursive = false, nil, nil
	}
	tb.Public = slices.DeleteFunc(tb.Public, func(t *Type) bool { return holdsMap[t] })
	for _, f := range l.twinned {
		if !f.Type.Public {
			f.Type.Public, tb.Public = true, append(tb.Public, f.Type)
		}
	}
	for _, t := range tb.Public { // another instance of a generic type may still be public
		tb.published[t.Decl] = true
	}
}

func (l *Linker) twinName(f *Form, original flat.QName) flat.QName {
	return flat.QName{Module: foreignModule, Name: fmt.Sprint(original.Name, "#", l.index(f))}
}

// In returns the Curry value for e, which comes from Go in the form f.
func (l *Linker) In(f *Form, e flat.Expr) flat.Expr { return l.convert("in", f, e) }

// Out returns the value that goes to Go in the form f for the Curry value e.
func (l *Linker) Out(f *Form, e flat.Expr) flat.Expr { return l.convert("out", f, e) }

func (l *Linker) convert(direction string, f *Form, e flat.Expr) flat.Expr {
	if l.index(f) < 0 {
		return e
	}
	return flat.CallOf(e.Pos(), l.twinName(f, flat.QName{Name: direction}), e)
}

// copied returns the body of the function that makes a Go map of the Curry map x.
func (l *Linker) copied(f *Form, x *flat.Local) flat.Expr {
	build, at := l.maps[f].build, source.Span{}
	return build.call(at, l.Out(build.Params[0], flat.CallOf(at, inMaps("toList"), flat.Ref(at, x))))
}

// conversion declares the function that converts f in one direction.
func (l *Linker) conversion(direction string, f *Form, ofMap func(*Form, *flat.Local) flat.Expr) {
	x, at := flat.NewLocal("x"), source.Span{}
	match := &flat.Case{Flex: true, Subject: flat.Ref(at, x)}
	branch := func(from, to flat.QName, fields ...*Form) {
		pattern, result := flat.Pattern{Cons: from}, flat.ConsOf(at, to)
		for _, field := range fields {
			y := flat.NewLocal("")
			pattern.Locals, result.Args = append(pattern.Locals, y), append(result.Args, l.convert(direction, field, flat.Ref(at, y)))
		}
		match.Branches = append(match.Branches, flat.Branch{Pattern: pattern, Body: result})
	}
	var body flat.Expr = match
	switch {
	case f.Key != nil:
		body = ofMap(f, x)
	case f.Type.Kind == List:
		branch(flat.Nil, flat.Nil)
		branch(flat.Cons, flat.Cons, f.Elem, f)
	case f.Type.Kind == Maybe:
		branch(flat.Prelude("Nothing"), flat.Prelude("Nothing"))
		branch(flat.Prelude("Just"), flat.Prelude("Just"), f.Elem)
	}
	for _, c := range f.Variants {
		if direction == "in" {
			branch(c.Name, l.originals[c], c.Fields...)
		} else {
			branch(l.originals[c], c.Name, c.Fields...)
		}
	}
	l.module.Funcs = append(l.module.Funcs, &flat.Func{Name: l.twinName(f, flat.QName{Name: direction}), Params: []*flat.Local{x}, Body: body})
}
