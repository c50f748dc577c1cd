package plain

import (
	"fmt"
	"maps"
	"slices"

	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/typing"
	"github.com/curryspec/curryspec/source"
)

// Translation copies each function for each type at which it is called, and makes
// lazy evaluation explicit: an argument is delayed, and a variable is forced where
// its value is needed.
//
// Go gets the normal form of a result, which is computed from left to right. So the
// arguments of a constructor in the result need no delay, and a call there is one of a
// deep copy of the callee, which returns a normal form too. This is the only demand
// that is found here. That for head normal forms has been found in FlatCurry, by
// [analysis.Strictness], and has become strict bindings.

// A typed program is a FlatCurry program whose functions are typed when they are first needed.
type typedProgram struct {
	*flat.Program
	effects *analysis.Effects
	infos   map[flat.QName]*typing.Info
	tails   tailParams
	// types is nil if the program calls no function of the user's Go package.
	types *gotypes.Table
}

var erased = typing.Options{Erased: true}

func newTypedProgram(p *flat.Program, types *gotypes.Table) *typedProgram {
	p, _ = typing.Infer(p, erased) // a function without a type is refused when it is reached
	return &typedProgram{p, analysis.NewEffects(analysis.NewGraph(p)), map[flat.QName]*typing.Info{}, findTailParams(p), types}
}

func (p *typedProgram) info(name flat.QName) *typing.Info {
	if p.infos[name] == nil {
		f := p.Func(name)
		if f.Type == nil {
			refuse(f.Span, "the function %s has no type", name.Name)
		}
		info, fault := typing.Of(p.Program, f, erased)
		if fault != nil {
			refuse(fault.Span, "the function %s has no type: %s", name.Name, fault.Message)
		}
		p.infos[name] = info
	}
	return p.infos[name]
}

type translator struct {
	*typedProgram
	*shapes
	instances map[instanceKey]*Func
	copies    map[flat.QName]int
	unifiers  map[*Shape]*Func
	queue     []func()
}

type instanceKey struct {
	name         flat.QName
	types        string
	deep, isRoot bool
}

// maxCopies bounds the instances of one function, which polymorphic recursion has no end of.
const maxCopies = 200

// translate returns the program whose entry computes the normal form of a function without type variables.
func translate(source *typedProgram, root flat.QName) *Program {
	t := &translator{
		typedProgram: source, shapes: newShapes(source.Program),
		instances: map[instanceKey]*Func{}, copies: map[flat.QName]int{}, unifiers: map[*Shape]*Func{},
	}
	f := t.instance(root, nil, true, true, source.Func(root).Span)
	entry := &Func{Span: f.Span, Name: f.Name, Params: freshVars(f.Params), Results: freshVars(f.Results), Deep: true}
	results := freshVars(f.Results)
	entry.Body = &Term{Op: Call, Func: f, Vars: results, Args: slices.Clone(entry.Params), Next: &Term{Op: Return, Args: slices.Clone(results)}}
	for i := 0; i < len(t.queue); i++ {
		t.queue[i]()
	}
	for key, f := range t.instances {
		if key.deep {
			f.shallow = t.instances[instanceKey{name: key.name, types: key.types}]
		}
	}
	p := &Program{shapes: t.shapes, Entry: entry}
	p.order()
	return p
}

// instance returns a function at a type. A deep one lacks its tail parameter. The place is that of the call, or of the user's code that leads to it.
func (t *translator) instance(name flat.QName, types map[flat.TVar]*Shape, deep, isRoot bool, from source.Span) *Func {
	b := &builder{translator: t, info: t.info(name), types: types, env: map[*flat.Local]*Var{}, ready: map[*Var]bool{}, from: from}
	f := b.info.Func
	result := b.shape(f.Body)
	cached := len(f.Params) == 0 && t.effects.Func(name).Shareable() && !isData(f.Body)
	key := instanceKey{name: name, deep: deep && result.hasParts() && !cached}
	if _, ok := t.tails[name]; ok {
		key.isRoot = isRoot
	}
	for _, v := range slices.Sorted(maps.Keys(types)) {
		key.types += fmt.Sprint(v, ":", types[v].id, " ")
	}
	if known := t.instances[key]; known != nil {
		return known
	}
	if t.copies[name]++; t.copies[name] > maxCopies {
		refuse(from, "the function %s is called at ever new types", name.Name)
	}
	in := &Func{Span: f.Span, Name: name.Name, Results: vars(newVar("", result)), Cached: cached, Deep: key.deep}
	for i, x := range f.Params {
		if tail, ok := t.tails[name]; ok && key.deep && i == tail && result.kind == listKind && !isRoot {
			b.env[x] = tagged(result, nilTag)
		} else {
			in.Params = append(in.Params, b.bind(x))
		}
	}
	t.instances[key] = in
	t.queue = append(t.queue, func() {
		defer flat.Blame(name)
		defer placeRefusal(b.place(f.Span))
		in.Body = b.block(func() { b.rule(in) })
	})
	return in
}

// isData reports whether e has nothing but constructors and literals.
func isData(e flat.Expr) bool {
	data := true
	flat.Walk(e, func(e flat.Expr) {
		switch e := e.(type) {
		case *flat.Lit:
		case *flat.Call:
			data = data && (e.IsValue() || e.Name == flat.PrependText)
		default:
			data = false
		}
	})
	return data
}
