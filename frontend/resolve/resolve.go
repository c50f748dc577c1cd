// Package resolve finds what each name of a module stands for, and checks the
// kinds of its types. A syntax tree goes in, and a resolved tree comes out, with
// the module's interface and its top-level scope.
//
// A name is a constructor if one of that name is in scope, whatever its letter
// case; so only here do patterns part from expressions. A top-level definition
// hides an imported name. Special syntax always means the Prelude's functions.
//
// It is a part of curryspec's implementation, not an API for other programs.
package resolve

import (
	"slices"
	"strings"

	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

// Options give the surroundings of a module.
type Options struct {
	// Name is the module's name.
	Name string
	// Prelude is nil for the Prelude itself.
	Prelude *types.Module
	// Imports has the module of each import declaration.
	Imports []*types.Module
	// Outer supplies the names that the module neither defines nor imports, in
	// place of the implicit import of the Prelude. It may be nil.
	Outer *Scope
	// Library returns modules that a hint may propose to import. It may be nil.
	Library func() []*types.Module
	// Lint asks for warnings about likely slips, and Unused for those about unused names.
	Lint, Unused bool
	// Occurs is told of each name, in a definition or a use, and what it stands for. It may be nil.
	Occurs func(source.Span, types.Entity)
}

type resolver struct {
	Options
	module *tree.Module
	scope  *Scope
	diags  *source.Diagnostics

	// defaultRules is set if the module asks for default rules and deterministic operations.
	defaultRules bool

	locals map[string]*types.Value
	// shadowed records what each local hides, in the order of their declaration.
	shadowed []shadow
	// sites locates the values that declarations define.
	sites          map[*types.Value]site
	used           map[types.Entity]bool
	functionalUses []functionalUse
	// inGuard is set within a guard, where an unknown name may be meant to be free.
	inGuard bool
	// hints counts the searches for a similar name, each of which reads the whole scope.
	hints int

	// kinds has the kinds of the module's own types while they are inferred.
	kinds map[*types.Con]*kind
	// cyclicClasses is set if a class is its own superclass.
	cyclicClasses bool
	// synonyms has those that are still to be converted; nil marks one in progress.
	synonyms map[*types.Con]*syntax.Synonym
}

type shadow struct {
	local, hidden *types.Value
}

// Module resolves a module. The tree is fit for later passes only without errors.
func Module(m *syntax.Module, options Options, diags *source.Diagnostics) (*tree.Module, *Scope) {
	r := newResolver(m, options, diags)
	r.typeDecls(m)
	top := r.declare(valueDecls(m.Decls), true)
	r.fixities(m.Decls, r.module.Value)
	r.classBodies(m.Decls)
	r.module.Functions = r.define(top)
	r.checkStratified()
	for _, d := range m.Decls {
		if d, ok := d.(*syntax.Instance); ok {
			r.instance(d)
		}
	}
	r.exports(m.Exports)
	if r.Unused && !diags.HasErrors() {
		r.lintTopLevel()
	}
	return r.module, r.scope
}

// Expression returns a module with the one function "name = rhs". The name is
// not in scope in rhs.
func Expression(name string, rhs *syntax.Rhs, options Options, diags *source.Diagnostics) *tree.Module {
	r := newResolver(&syntax.Module{}, options, diags)
	at := rhs.Arms[0].Body.Pos()
	rule := r.rule(at, nil, rhs, flexible)
	f := r.newValue(&syntax.Name{Span: at, Text: name}, types.Function)
	r.module.Functions = &tree.Block{Bindings: []*tree.Binding{{Span: at, Func: f, Rules: []*tree.Rule{rule}}}}
	r.exports(nil)
	return r.module
}

func newResolver(m *syntax.Module, options Options, diags *source.Diagnostics) *resolver {
	own := &types.Module{Name: options.Name, Defined: types.NewNames(), Exported: types.NewNames()}
	r := &resolver{
		Options: options, diags: diags, defaultRules: m.DefaultRules(),
		module: &tree.Module{Module: own, Prelude: options.Prelude},
		scope:  &Scope{own: own, outer: options.Outer},
		locals: map[string]*types.Value{}, sites: map[*types.Value]site{}, used: map[types.Entity]bool{},
		kinds: map[*types.Con]*kind{}, synonyms: map[*types.Con]*syntax.Synonym{},
	}
	if options.Prelude == nil {
		r.module.Prelude = own
	}
	r.imports(m)
	r.importInstances()
	if r.Outer != nil {
		r.module.Defaults = r.Outer.defaults
	}
	return r
}

// valueDecls returns the declarations of functions and their types.
func valueDecls(decls []syntax.Decl) []syntax.Decl {
	return slices.DeleteFunc(slices.Clone(decls), func(d syntax.Decl) bool {
		switch d.(type) {
		case *syntax.Equation, *syntax.Signature, *syntax.External, *syntax.Free:
			return false
		}
		return true
	})
}

// newValue defines a top-level value.
func (r *resolver) newValue(name *syntax.Name, role types.Role) *types.Value {
	v := &types.Value{Ident: r.ident(name), Role: role, Fixity: types.DefaultFixity}
	r.enter(types.Values, v)
	return v
}

func (r *resolver) ident(name *syntax.Name) types.Ident {
	id := types.Ident{Span: name.Span}
	id.Name.Module, id.Name.Name = r.Name, name.Text
	return id
}

// enter adds an entity to the module's definitions.
func (r *resolver) enter(space types.Space, e types.Entity) {
	id := e.Identity()
	r.occurs(id.Span, e)
	if first := r.module.Defined[space][id.Name.Name]; first != nil {
		r.definedTwice(id.Span, id.Name.Name, first.Identity().Span)
	} else if types.Builtin(space, id.Name.Name) != nil {
		r.diags.Errorf(id.Span, "%s is built in, and cannot be defined", id.Name.Name)
	} else {
		r.module.Defined[space][id.Name.Name] = e
	}
}

func (r *resolver) occurs(at source.Span, e types.Entity) {
	if r.Occurs != nil {
		r.Occurs(at, e)
	}
}

func (r *resolver) definedTwice(at source.Span, name string, other source.Span) {
	if other.Start > at.Start {
		at, other = other, at
	}
	r.diags.Errorf(at, "%s is defined twice", name).Notef(other, "here is the first definition")
}

// bind brings a local into scope, until the scope is left.
func (r *resolver) bind(v *types.Value) {
	r.shadowed = append(r.shadowed, shadow{v, r.locals[v.Name.Name]})
	r.locals[v.Name.Name] = v
	r.occurs(v.Span, v)
}

// leave ends the scope of the locals that were bound since shadowed had that length.
func (r *resolver) leave(mark int) {
	for _, s := range slices.Backward(r.shadowed[mark:]) {
		name := s.local.Name.Name
		if r.locals[name] = s.hidden; s.hidden == nil {
			delete(r.locals, name)
		}
		if r.Unused && !r.used[s.local] && !strings.HasPrefix(name, "_") {
			r.diags.Warnf(s.local.Span, "%s is never used", name).Hintf("if that is intended, call it _%s", name)
		}
	}
	r.shadowed = r.shadowed[:mark]
}

// lintTopLevel finds the private functions that nothing uses, and warns of such imports.
func (r *resolver) lintTopLevel() {
	for _, b := range r.module.Functions.Bindings {
		if name := b.Func.Name.Name; !r.used[b.Func] && name != "main" && name[0] != '_' {
			r.module.Unused = append(r.module.Unused, b.Func)
		}
	}
	for _, imp := range r.scope.imports {
		needed := !imp.span.Known() || imp.module == r.Prelude
		visible := false
		imp.each(func(_ types.Space, e types.Entity) { visible, needed = true, needed || r.used[e] })
		if visible && !needed {
			r.diags.Warnf(imp.span, "nothing that is imported from %s is used", imp.module.Name).
				Hintf("for its instances alone, write: import %s ()", imp.module.Name)
		}
	}
}
