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
//
// A type that the program only takes apart needs no twin. Its own fields change,
// and each match on it converts them, right where they are used.
type Linker struct {
	usage
	table   *Table
	modules []*flat.Module
	module  *flat.Module
	maps    map[*Form]*goMap
	// twinned has the forms that hold a map, and originals their constructors' old names.
	twinned   []*Form
	originals map[*Case]flat.QName
	// inPlace has, by name, the constructors of the types that hold a map but need no twin.
	inPlace map[flat.QName]*Case
}

// Link ends the publishing of types. It takes the functions that Go calls, and
// the forms of all their parameters and results.
func (tb *Table) Link(modules []*flat.Module, entries []flat.QName, params, results []*Form) (l *Linker, refusal *Refusal) {
	l = &Linker{
		table: tb, module: &flat.Module{Name: foreignModule},
		maps: map[*Form]*goMap{}, originals: map[*Case]flat.QName{}, inPlace: map[flat.QName]*Case{},
	}
	outgoing := slices.Clone(results)
	for _, f := range tb.foreign {
		outgoing = append(outgoing, f.Params...)
	}
	all := func() []*Form {
		from := slices.Concat(params, results)
		for _, f := range tb.foreign {
			from = append(append(from, f.Params...), f.Result)
		}
		return within(from...)
	}
	refusal = Catch(func() {
		for _, f := range all() {
			if f.isMap() {
				l.maps[f] = tb.goMap(f, typing.InstancesOf(tb.prog))
			}
		}
	})
	if refusal != nil {
		return nil, refusal
	}
	tb.declarations, tb.linked = tb.Declarations(), true
	if len(l.maps) > 0 {
		l.usage = usageOf(tb.prog, entries)
		l.chooseTwins(all(), within(results...))
		l.walks = l.walks || slices.ContainsFunc(outgoing, func(f *Form) bool { return l.index(f) >= 0 })
		l.makeTwins()
	}
	for _, f := range l.twinned {
		l.conversion("in", f, l.view)
		l.conversion("out", f, l.copied)
	}
	for _, f := range tb.foreign {
		l.module.Funcs = append(l.module.Funcs, f.declaration())
	}
	for _, m := range modules {
		if m.Name == mapModule && len(l.maps) > 0 {
			m = l.withViews(m)
		}
		l.modules = append(l.modules, l.withRules(l.withFieldsInPlace(m)))
	}
	l.modules = append(l.modules, l.module)
	tb.prog = flat.Join(l.modules...)
	return l, nil
}

// within returns some forms, and their parts at any depth.
func within(from ...*Form) (forms []*Form) {
	reaches(from, (*Form).Parts, func(f *Form) bool { forms = append(forms, f); return false })
	return forms
}

func (f *Form) isMap() bool { return f.Key != nil }

// chooseTwins finds the forms that need a twin. One in a result does, as the caller must own its maps.
func (l *Linker) chooseTwins(forms, results []*Form) {
	onlyRead := func(f *Form) bool {
		t := f.Type
		return !l.searches && (t.Kind == Struct || t.Kind == Sum) && len(t.Args) == 0 &&
			!slices.ContainsFunc(f.Variants, func(c *Case) bool { return l.built[c.Name] }) &&
			!slices.ContainsFunc(results, func(result *Form) bool { return result.Type == t })
	}
	converted := func(f *Form) []*Form {
		if onlyRead(f) {
			return nil
		}
		return f.Parts()
	}
	for _, f := range forms {
		if reaches([]*Form{f}, converted, (*Form).isMap) {
			l.twinned = append(l.twinned, f)
		} else if onlyRead(f) && f.Reaches((*Form).isMap) {
			for _, c := range f.Variants {
				l.inPlace[c.Name] = c
			}
		}
	}
}

// withFieldsInPlace returns m with the new fields of the types that need no twin.
func (l *Linker) withFieldsInPlace(m *flat.Module) *flat.Module {
	if len(l.inPlace) == 0 {
		return m
	}
	changed := *m
	changed.Types, changed.Funcs = slices.Clone(m.Types), slices.Clone(m.Funcs)
	for i, decl := range m.Types {
		retyped := *decl
		retyped.Constructors = slices.Clone(decl.Constructors)
		for j, c := range decl.Constructors {
			if held := l.inPlace[c.Name]; held != nil {
				constructor := *c
				constructor.Fields = nil
				for _, field := range held.Fields {
					constructor.Fields = append(constructor.Fields, field.Type.Flat())
				}
				retyped.Constructors[j], changed.Types[i] = &constructor, &retyped
			}
		}
	}
	for i, f := range m.Funcs {
		if f.Body != nil {
			changed.Funcs[i] = f.WithBody(l.Matching(f.Body))
		}
	}
	return &changed
}

// Matching returns code of the program as it is in [Linker.Modules]. For a type without
// a twin, "case e of C x -> b" becomes "case e of C y -> let x = in y in b".
func (l *Linker) Matching(e flat.Expr) flat.Expr {
	e = flat.MapChildren(e, l.Matching)
	match, ok := e.(*flat.Case)
	if !ok || len(match.Branches) == 0 || l.inPlace[match.Branches[0].Pattern.Cons] == nil {
		return e
	}
	changed := *match
	changed.Branches = slices.Clone(match.Branches)
	for i := range changed.Branches {
		b := &changed.Branches[i]
		b.Pattern.Locals = slices.Clone(b.Pattern.Locals)
		for j, field := range l.inPlace[b.Pattern.Cons].Fields {
			if x := b.Pattern.Locals[j]; l.index(field) >= 0 {
				b.Pattern.Locals[j] = x.Fresh()
				value := l.In(field, flat.Ref(match.Span, b.Pattern.Locals[j]))
				b.Body = &flat.Let{Span: match.Span, Bindings: []flat.Binding{{Local: x, Value: value}}, Body: b.Body}
			}
		}
	}
	return &changed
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
	// The twins are public in place of their originals.
	holdsMap := map[*Type]bool{}
	for _, f := range l.twinned {
		holdsMap[f.Type] = true
		f.Type = twins[f]
	}
	for t := range holdsMap {
		t.Public = false
	}
	tb.Public = slices.DeleteFunc(tb.Public, func(t *Type) bool { return holdsMap[t] })
	for _, f := range l.twinned {
		tb.publish(f.Type)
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
