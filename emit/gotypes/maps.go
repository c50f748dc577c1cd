package gotypes

import (
	"fmt"
	"go/token"
	"go/types"
	"math"
	"slices"

	"github.com/dave/dst"
	"github.com/dave/dst/decorator"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/typing"
	"github.com/curryspec/curryspec/source"
)

// A map of the library is a tree. To read a Go map in place, the type gets a second
// constructor, View, with three fields: a function that looks up a key in the Go map,
// its size, and the tree of its entries, which is built if another operation needs it.

const mapModule = "Curryspec.Map"

var (
	mapName  = flat.QName{Module: mapModule, Name: "Map"}
	viewName = flat.QName{Module: mapModule, Name: "View"}
)

func inMaps(name string) flat.QName { return flat.QName{Module: mapModule, Name: name} }

// isSet reports whether decl is the library's Set, which is a newtype of a map.
func isSet(decl *flat.TypeDecl) bool { return decl.Name == inMaps("Set") }

// withViews returns the library's module of maps with the constructor View. Only
// the four functions that it names, and derived code, know how a map is represented.
func (l *Linker) withViews(m *flat.Module) *flat.Module {
	changed := *m
	changed.Types, changed.Funcs = slices.Clone(m.Types), slices.Clone(m.Funcs)
	i := slices.IndexFunc(m.Types, func(t *flat.TypeDecl) bool { return t.Name == mapName })
	decl := *m.Types[i]
	ordinary := decl.Constructors[0]
	lookup := &flat.FuncType{From: decl.Params[0].Var, To: &flat.TCons{Name: flat.Prelude("Maybe"), Args: []flat.Type{decl.Params[1].Var}}}
	view := &flat.Constructor{Span: decl.Span, Name: viewName, Fields: []flat.Type{lookup, &flat.TCons{Name: flat.Prelude("Int")}, ordinary.Fields[0]}}
	decl.Newtype, decl.Constructors = false, []*flat.Constructor{ordinary, view}
	onlyViews := !l.makesTrees && !l.walks
	if onlyViews {
		decl.Constructors = decl.Constructors[1:]
	}
	changed.Types[i] = &decl

	for i, f := range m.Funcs {
		at, fields := f.Span, []*flat.Local{flat.NewLocal("look"), flat.NewLocal("size"), flat.NewLocal("tree")}
		var ofView flat.Expr
		switch f.Name.Name {
		case "fromTree": // as strict as the newtype was
			x := flat.NewLocal("tree")
			changed.Funcs[i] = f.WithBody(&flat.Strict{Span: at, Local: x, Value: flat.Ref(at, f.Params[0]), Body: flat.ConsOf(at, ordinary.Name, flat.Ref(at, x))})
			continue
		case "lookup":
			ofView = flat.CallOf(at, flat.Apply, flat.Ref(at, fields[0]), flat.Ref(at, f.Params[len(f.Params)-2]))
		case "size":
			ofView = flat.Ref(at, fields[1])
		case "toTree":
			ofView = flat.Ref(at, fields[2])
		default:
			changed.Funcs[i] = f.WithBody(withoutViews(f.Body, ordinary.Name))
			continue
		}
		branches := []flat.Branch{
			{Pattern: flat.Pattern{Cons: ordinary.Name, Locals: []*flat.Local{flat.NewLocal("")}}, Body: f.Body},
			{Pattern: flat.Pattern{Cons: viewName, Locals: fields}, Body: ofView},
		}
		if onlyViews {
			branches = branches[1:]
		}
		changed.Funcs[i] = f.WithBody(&flat.Case{Span: at, Flex: true, Subject: flat.Ref(at, f.Params[len(f.Params)-1]), Branches: branches})
	}
	return &changed
}

// withoutViews lets a match on the ordinary constructor, as in the derived instance of Data, see a view's tree.
func withoutViews(e flat.Expr, ordinary flat.QName) flat.Expr {
	e = flat.MapChildren(e, func(child flat.Expr) flat.Expr { return withoutViews(child, ordinary) })
	match, ok := e.(*flat.Case)
	if !ok || len(match.Branches) == 0 || match.Branches[0].Pattern.Cons != ordinary {
		return e
	}
	changed := *match
	changed.Subject = flat.CallOf(match.Span, inMaps("fromTree"), flat.CallOf(match.Span, inMaps("toTree"), match.Subject))
	return &changed
}

// A goMap has the operations on one type of Go map.
type goMap struct {
	lookup, size, entries, build *Foreign
	// order is the dictionary of Ord for its keys.
	order flat.Expr
}

// goMap makes the operations for a form. It must run under [Catch].
func (tb *Table) goMap(f *Form, instances typing.Instances) *goMap {
	key, value := f.Type.Args[0], f.Type.Args[1]
	var declared source.Span
	if key.Decl != nil {
		declared = key.Decl.Span
	}
	if f.Key.Reaches(func(part *Form) bool { return !part.comparesAsCurry() }) {
		refuse(declared, "the type %s cannot be the key of a Go map, as == would not compare it as Curry does", flat.FormatType(key.Flat()))
	}
	m := &goMap{order: dictionary(instances, &flat.TCons{Name: flat.Prelude("Ord"), Args: []flat.Type{key.Flat()}})}
	if m.order == nil {
		refuse(declared, "the type %s cannot be the key of a map, as it has no instance of Ord", flat.FormatType(key.Flat()))
	}
	if tb.helpers == nil {
		tb.helpers = mapHelpers(tb.pkg.Prefix)
	}
	at := site{what: "a map"}
	found := tb.match(tb.intern(Maybe, tb.prog.Type(flat.Prelude("Maybe")), value), types.NewPointer(f.Value.held), at)
	pairs := tb.match(tb.intern(List, nil, tb.intern(Tuple, nil, key, value)), types.NewSlice(tupleOf(f.Key.held, f.Value.held)), at)
	operation := func(name string, callee dst.Expr, result *Form, params ...*Form) *Foreign {
		return tb.addForeign(name, &Foreign{Params: params, Result: result, Trusted: result == f || f.Recursive(), Call: func(args ...dst.Expr) dst.Expr {
			return g.Call(clone(callee), args...)
		}})
	}
	helper := func(name string) dst.Expr { return g.Name(tb.pkg.Prefix + name) }
	m.lookup = operation("mapLookup", helper("mapLookup"), found, f, f.Key)
	m.size = operation("mapSize", g.Name("len"), tb.match(tb.Basic(Int), types.Typ[types.Int], at), f)
	m.entries = operation("mapEntries", helper("mapEntries"), pairs, f)
	m.build = operation("mapOf", g.Index(helper("mapOf"), f.Syntax()), f, pairs)
	return m
}

// comparesAsCurry reports whether Go's == looks at all of f that Curry sees, and at no more.
func (f *Form) comparesAsCurry() bool {
	for _, c := range f.Variants {
		if c.pointer || slices.ContainsFunc(c.paths, func(p path) bool { return len(p) > 1 }) {
			return false
		}
		if record, ok := f.held.Underlying().(*types.Struct); ok && !f.generated && record.NumFields() != len(c.Fields) {
			return false
		}
	}
	return f.Elem == nil && f.Key == nil && !f.Bytes && f.Type.Kind != Opaque && (f.generated || f.holding != asInterface)
}

// dictionary returns the dictionary for a constraint without variables, or nil.
func dictionary(instances typing.Instances, constraint *flat.TCons) flat.Expr {
	instance, needs := instances.Reduce(constraint)
	if instance == nil {
		return nil
	}
	call := &flat.Call{Name: instance.Name, Missing: len(instance.Params) - len(needs)}
	for _, needed := range needs {
		arg := dictionary(instances, needed)
		if arg == nil {
			return nil
		}
		call.Args = append(call.Args, arg)
	}
	return call
}

// view returns the body of the function that makes a Curry map of the Go map x.
func (l *Linker) view(f *Form, x *flat.Local) flat.Expr {
	m, at := l.maps[f], source.Span{}
	table, key := flat.NewLocal("table"), flat.NewLocal("key")
	found := l.In(m.lookup.Result, m.lookup.call(at, flat.Ref(at, table), flat.Ref(at, key)))
	look := &flat.Func{
		Name: flat.QName{Module: foreignModule, Name: fmt.Sprint("look#", l.index(f))}, Params: []*flat.Local{table, key},
		Body: withinKeys(f.Key, key, found),
	}
	l.module.Funcs = append(l.module.Funcs, look)
	var tree flat.Expr = flat.ConsOf(at, inMaps("Tip"))
	if l.walks {
		entries := l.In(m.entries.Result, m.entries.call(at, flat.Ref(at, x)))
		tree = flat.CallOf(at, inMaps("toTree"), flat.CallOf(at, inMaps("fromList"), m.order, entries))
	}
	return flat.ConsOf(at, viewName,
		&flat.Call{Name: look.Name, Missing: 1, Args: []flat.Expr{flat.Ref(at, x)}},
		m.size.call(at, flat.Ref(at, x)),
		tree)
}

// withinKeys guards a lookup, as a number that the keys' type cannot hold is just absent.
func withinKeys(f *Form, key *flat.Local, lookup flat.Expr) flat.Expr {
	if f.Type.Kind != Int && f.Type.Kind != Char || f.Usual() {
		return lookup
	}
	at := source.Span{}
	number := func() flat.Expr {
		if f.Type.Kind == Char {
			return flat.CallOf(at, flat.Prelude("ordChar"), flat.Ref(at, key))
		}
		return flat.Ref(at, key)
	}
	guard := func(less, more flat.Expr) {
		lookup = &flat.Case{Subject: flat.CallOf(at, flat.Prelude("ltEqInt"), less, more), Branches: []flat.Branch{
			{Pattern: flat.Pattern{Cons: flat.True}, Body: lookup},
			{Pattern: flat.Pattern{Cons: flat.False}, Body: flat.ConsOf(at, flat.Prelude("Nothing"))},
		}}
	}
	low, high := f.bounds()
	if high < math.MaxInt64 {
		guard(number(), &flat.Lit{Value: flat.Int(high)})
	}
	if low > math.MinInt64 {
		guard(&flat.Lit{Value: flat.Int(low)}, number())
	}
	return lookup
}

// Helpers returns the declarations that foreign calls may mention, by name.
func (tb *Table) Helpers() []dst.Decl { return tb.helpers }

func mapHelpers(prefix string) []dst.Decl {
	file, err := decorator.ParseFile(token.NewFileSet(), "", fmt.Sprintf(`package p

func %smapLookup[K comparable, V any](m map[K]V, key K) *V {
	if value, ok := m[key]; ok {
		return &value
	}
	return nil
}

func %[1]smapEntries[K comparable, V any](m map[K]V) []struct{ V1 K; V2 V } {
	entries := make([]struct{ V1 K; V2 V }, len(m))
	i := 0
	for entries[i].V1, entries[i].V2 = range m {
		i++
	}
	return entries
}

func %[1]smapOf[M ~map[K]V, K comparable, V any](entries []struct{ V1 K; V2 V }) M {
	if len(entries) == 0 {
		return nil
	}
	m := make(M, len(entries))
	for _, entry := range entries {
		m[entry.V1] = entry.V2
	}
	return m
}
`, prefix), 0)
	if err != nil {
		panic(err)
	}
	return file.Decls
}
