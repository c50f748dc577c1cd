package curry

import (
	"fmt"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/flat/residual"
	"github.com/curryspec/curryspec/flat/typing"
	"github.com/curryspec/curryspec/frontend/syntax"
)

// Whole writes a module that has no text, from its FlatCurry alone. Records
// become constructors and selector functions, and derived instances are written
// out. The modules are those from before the passes, with this one last.
func Whole(modules []*flat.Module, r residual.Result) (string, *flat.Fault) {
	w := whole{emitter: newEmitter(modules, r, &syntax.Module{}), members: map[string][]*flat.Func{}, done: map[flat.QName]bool{}}
	var roots, plain []flat.QName
	for _, f := range r.Module.Funcs {
		g, generated := fcy.ParseGenerated(f.Name.Name)
		_, isImpl := methodOf(f)
		switch {
		case generated && g.Class == dataClass:
		case isImpl || generated && g.Kind == "def" && f.Public && !isMissingDefault(f):
			key := g.Class.String() + "#" + g.Rest
			w.members[key], roots = append(w.members[key], f), append(roots, f.Name)
		case !w.isAuxiliary(f.Name) && !w.classes.selectors[f.Name]:
			plain = append(plain, f.Name)
		}
	}
	roots = append(roots, plain...)
	w.prepare(roots)
	cause := w.blame(nil)
	for _, name := range roots {
		if fault := cause[name]; fault != nil {
			return "", &flat.Fault{Func: name, Span: w.original.Func(name).Span, Message: fault.Message}
		}
	}
	for _, t := range r.Module.Types {
		w.typeDecl(t)
	}
	for _, f := range r.Module.Funcs {
		if g, ok := fcy.ParseGenerated(f.Name.Name); ok && g.Kind == "inst" && g.Class != dataClass && f.Public {
			context, dictionary := typing.Overloaded(f.Type)
			w.withMembers("instance "+w.scope.notation().Head(types(context), typing.ConstraintOf(dictionary)), nil, g.Class.String()+"#"+g.Rest)
		}
	}
	for _, name := range plain {
		auxiliaries := w.reach(w.funcs[name], w.done)
		w.definitions(append([]*erased{w.funcs[name]}, auxiliaries...))
	}
	for _, imported := range r.Module.Imports { // it may be there for its instances alone
		if imported != "Prelude" {
			w.scope.needed[imported] = true
		}
	}
	header := []string{"module " + r.Module.Name + exportList(append(w.exports, w.exportedFunctions()...), "") + " where"}
	if imports := w.scope.imports(); len(imports) > 0 {
		header = append(header, strings.Join(imports, "\n"))
	}
	if w.severalParams {
		header[0] = "{-# LANGUAGE MultiParamTypeClasses, FlexibleInstances, FlexibleContexts #-}\n" + header[0]
	}
	return strings.Join(append(header, w.decls...), "\n\n") + "\n", nil
}

type whole struct {
	*emitter
	// members has the methods of each class and instance, by the end of their names.
	members        map[string][]*flat.Func
	done           map[flat.QName]bool
	decls, exports []string
	severalParams  bool
}

// isMissingDefault recognizes what the front end makes for a method without a default.
func isMissingDefault(f *flat.Func) bool {
	c, ok := f.Body.(*flat.Call)
	if !ok || !c.Calls(flat.Prelude("error")) {
		return false
	}
	text, _ := flat.AsText(c.Args[0])
	return strings.HasPrefix(strings.ToLower(string(text)), "no instance or default method")
}

func (w *whole) definitions(funcs []*erased) {
	for _, f := range funcs {
		w.decls = append(w.decls, w.definition(f))
	}
}

func (w *whole) typeDecl(t *flat.TypeDecl) {
	name, isClass := strings.CutPrefix(t.Name.Name, typing.DictionaryPrefix)
	var members []string
	switch {
	case isClass && len(t.Constructors) == 1:
		members = w.class(t)
	case len(t.Constructors) == 1 && strings.HasPrefix(t.Constructors[0].Name.Name, "_Constr#"):
		empty := *t
		empty.Constructors = nil
		w.decls = append(w.decls, strings.TrimPrefix(w.scope.notation().Data(&empty), "external "))
	default:
		w.decls = append(w.decls, w.scope.notation().Data(t))
		for _, c := range t.Constructors {
			if c.Public {
				members = append(members, prefixed(c.Name.Name))
			}
		}
	}
	if len(members) > 0 {
		name = fmt.Sprintf("%s(%s)", name, strings.Join(members, ", "))
	}
	if t.Public {
		w.exports = append(w.exports, name)
	}
}

// class writes the class of a dictionary type, and returns its public methods.
func (w *whole) class(t *flat.TypeDecl) (public []string) {
	self := &flat.TCons{Name: t.Name}
	for _, param := range t.Params {
		self.Args = append(self.Args, param.Var)
	}
	class := typing.ConstraintOf(self)
	w.severalParams = w.severalParams || len(t.Params) != 1
	var supers []flat.Type
	var signatures []string
	for i, typ := range t.Constructors[0].Fields {
		method, isMethod := w.classes.methods[typing.Field{Dictionary: t.Constructors[0].Name, Index: i}]
		if super := typing.ConstraintOf(typ); !isMethod && super != nil {
			supers = append(supers, super)
			continue
		}
		context, rest := typing.Overloaded(typ)
		signatures = append(signatures, w.scope.notation().Signature(method, types(context), rest))
		if isMethod && w.original.Func(method).Public {
			public = append(public, prefixed(method.Name))
		}
	}
	w.withMembers("class "+w.scope.notation().Head(supers, class), signatures, class.Name.String()+"#")
	return public
}

// withMembers writes a class or an instance, and then the functions that its methods need.
func (w *whole) withMembers(head string, lines []string, key string) {
	var auxiliaries []*erased
	for _, f := range w.members[key] {
		g, _ := fcy.ParseGenerated(f.Name.Name)
		if g.Kind == "impl" && isDefault(w.funcs[f.Name], g) {
			continue
		}
		auxiliaries = append(auxiliaries, w.reach(w.funcs[f.Name], w.done)...)
		lines = append(lines, w.rule(w.funcs[f.Name], g.Method))
	}
	if len(lines) > 0 {
		head = indented(head+" where\n"+strings.Join(lines, "\n"), "  ")
	}
	w.decls = append(w.decls, head)
	w.definitions(auxiliaries)
}

// isDefault reports whether an instance's method only calls the class's default.
func isDefault(f *erased, g fcy.Generated) bool {
	c, ok := f.Body.(*flat.Call)
	return ok && len(f.Params) == 0 && len(c.Args) == 0 && c.Name.Name == "_def#"+g.Method+"#"+g.Class.String()
}
