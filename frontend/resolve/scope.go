package resolve

import (
	"maps"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

// A Scope is what the top level of a module can name. It is immutable.
type Scope struct {
	own      *types.Module
	imports  []*imported
	outer    *Scope
	defaults []types.Type
}

// Importing returns a scope that adds the exports of a module to outer, which
// may be nil. They hide its names, unless they are to be qualified.
func Importing(outer *Scope, m *types.Module, qualified bool) *Scope {
	s := &Scope{own: &types.Module{}, outer: outer}
	s.imports = []*imported{{module: m, qualifier: m.Name, qualified: qualified, hiding: true}}
	if outer != nil {
		s.defaults = outer.defaults
	}
	return s
}

// Has reports whether an unqualified name of a value is in scope.
func (s *Scope) Has(name string) bool { return s.lookup(types.Values, &syntax.Name{Text: name}) != nil }

// Meanings returns the types, classes and values that a name may stand for.
func (s *Scope) Meanings(name *syntax.Name) []types.Entity {
	return slices.Concat(s.lookup(types.Types, name), s.lookup(types.Values, name))
}

// imported is what one import declaration makes visible.
type imported struct {
	span      source.Span
	module    *types.Module
	qualifier string
	qualified bool
	// listed are the only visible entities or, if hiding, the only invisible ones.
	listed map[types.Entity]bool
	hiding bool
}

func (imp *imported) lookup(space types.Space, name string) types.Entity {
	if e := imp.module.Exported[space][name]; e != nil && imp.listed[e] != imp.hiding {
		return e
	}
	return nil
}

// each visits the visible entities in the order of their names.
func (imp *imported) each(visit func(types.Space, types.Entity)) {
	for space, names := range imp.module.Exported {
		for _, name := range slices.Sorted(maps.Keys(names)) {
			if e := imp.lookup(types.Space(space), name); e != nil {
				visit(types.Space(space), e)
			}
		}
	}
}

// lookup returns the entities that a name may stand for.
func (s *Scope) lookup(space types.Space, name *syntax.Name) (found []types.Entity) {
	for ; s != nil && found == nil; s = s.outer {
		if e := s.own.Defined[space][name.Text]; e != nil && (name.Qualifier == "" || name.Qualifier == s.own.Name) {
			return []types.Entity{e}
		}
		for _, imp := range s.imports {
			if name.Qualifier == imp.qualifier || name.Qualifier == "" && !imp.qualified {
				if e := imp.lookup(space, name.Text); e != nil && !slices.Contains(found, e) {
					found = append(found, e)
				}
			}
		}
	}
	if e := types.Builtin(space, name.Text); e != nil {
		return []types.Entity{e}
	}
	if len(found) > 1 && slices.ContainsFunc(found, named(unknownHint)) {
		found = slices.DeleteFunc(found, named(flat.Prelude(unknownHint.Name)))
	}
	return found
}

// unknownHint hides the Prelude's function of that name, so that it can be used as a warning proposes.
var unknownHint = flat.QName{Module: "Control.Specialize", Name: "unknown"}

func named(name flat.QName) func(types.Entity) bool {
	return func(e types.Entity) bool { return e.Identity().Name == name }
}

// find returns the top-level entity that a name stands for, or nil. It reports an ambiguity.
func (r *resolver) find(space types.Space, name *syntax.Name) types.Entity {
	found := r.scope.lookup(space, name)
	if found == nil {
		return nil
	}
	if len(found) > 1 {
		a, b := found[0].Identity().Name, found[1].Identity().Name
		r.diags.Errorf(name.Span, "%s is ambiguous: it could be %s or %s", name, a, b).
			Hintf("qualify it, or hide one of them, as in: import %s hiding (%s)", b.Module, syntax.Spelled(b.Name))
	}
	r.used[found[0]] = true
	r.occurs(name.Span, found[0])
	return found[0]
}

// value returns the value that a name stands for, or reports that there is none.
func (r *resolver) value(name *syntax.Name) *types.Value {
	v := r.locals[name.Text]
	if v != nil && name.Qualifier == "" {
		r.used[v] = true
		r.occurs(name.Span, v)
	} else if v, _ = r.find(types.Values, name).(*types.Value); v == nil {
		r.undefined(types.Values, name, "name")
		return nil
	}
	if s, ok := r.sites[v]; ok && s.block.current != nil {
		s.block.current.Uses = append(s.block.current.Uses, s.index)
	}
	return v
}

// peek is value without errors or records.
func (r *resolver) peek(name *syntax.Name) *types.Value {
	if v := r.locals[name.Text]; v != nil && name.Qualifier == "" {
		return v
	}
	if found := r.scope.lookup(types.Values, name); found != nil {
		return found[0].(*types.Value)
	}
	return nil
}

func (r *resolver) isConstructor(name *syntax.Name) bool {
	v := r.peek(name)
	return v != nil && v.Role == types.Constructor
}
