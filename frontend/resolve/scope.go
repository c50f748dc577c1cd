package resolve

import (
	"cmp"
	"maps"
	"slices"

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
	return found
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

func (r *resolver) imports(m *syntax.Module) {
	implicit := r.Prelude != nil && r.Outer == nil && !slices.Contains(m.Extensions, "NoImplicitPrelude")
	for i, d := range m.Imports {
		imp := &imported{
			span: d.Span, module: r.Imports[i], qualifier: d.Module.Text, qualified: d.Qualified,
			listed: map[types.Entity]bool{}, hiding: d.Hiding || d.Items == nil,
		}
		if d.As != nil {
			imp.qualifier = d.As.Text
		}
		if d.Items != nil {
			for _, item := range d.Items.Items {
				r.importItem(imp, item)
			}
		}
		implicit = implicit && imp.module != r.Prelude
		r.scope.imports = append(r.scope.imports, imp)
	}
	if implicit {
		r.scope.imports = append(r.scope.imports, Importing(nil, r.Prelude, false).imports...)
	}
	own := r.module.Module
	add := func(m *types.Module) {
		if m != nil && m != own && m.Name != "" && !slices.Contains(own.Imports, m) {
			own.Imports = append(own.Imports, m)
		}
	}
	add(r.Prelude)
	for s := r.scope; s != nil; s = s.outer {
		add(s.own)
		for _, imp := range s.imports {
			add(imp.module)
		}
	}
}

func (r *resolver) importItem(imp *imported, item *syntax.Item) {
	exported := imp.module.Exported
	owner, value := exported[types.Types][item.Name.Text], exported[types.Values][item.Name.Text]
	if e := cmp.Or(owner, value); e != nil {
		r.occurs(item.Name.Span, e)
	}
	switch {
	case item.Module || item.Name.Qualifier != "":
		r.diags.Errorf(item.Name.Span, "an import list holds unqualified names only")
	case item.Owner && owner != nil:
		imp.listed[owner] = true
		for _, member := range r.members(item, owner, imp.module.Exports) {
			imp.listed[member] = true
		}
	case !item.Owner && (owner != nil || value != nil):
		imp.listed[owner] = true
		if v, _ := value.(*types.Value); v != nil && (owner == nil || imp.hiding || v.Role != types.Constructor) {
			imp.listed[value] = true
		}
	case imp.hiding:
		// Hiding what is not there does no harm, and other systems' libraries have more names.
		if r.Lint {
			r.diags.Warnf(item.Name.Span, "module %s does not export %s", imp.module.Name, item.Name)
		}
	default:
		d := r.diags.Errorf(item.Name.Span, "module %s does not export %s", imp.module.Name, item.Name)
		if private := imp.module.Value(item.Name.Text); private != nil {
			d.Notef(private.Span, "it is defined here, but missing from the export list")
		} else {
			suggest(d, item.Name.Text, slices.Concat(slices.Collect(maps.Keys(exported[0])), slices.Collect(maps.Keys(exported[1]))))
		}
	}
}

// members returns the members of owner that an item lists, among the available ones.
func (r *resolver) members(item *syntax.Item, owner types.Entity, available func(types.Entity) bool) (listed []*types.Value) {
	byName := map[string]*types.Value{}
	for _, member := range owner.Members() {
		if available(member) {
			if byName[member.Name.Name] = member; item.All {
				listed = append(listed, member)
			}
		}
	}
	for _, name := range item.Members {
		if member := byName[name.Text]; member != nil {
			listed = append(listed, member)
		} else {
			d := r.diags.Errorf(name.Span, "%s has no visible constructor, label or method %s", item.Name, name)
			suggest(d, name.Text, slices.Collect(maps.Keys(byName)))
		}
	}
	return listed
}

// importInstances collects the instances of all modules that any chain of imports reaches.
func (r *resolver) importInstances() {
	r.module.Env = types.Env{}
	seen := map[*types.Module]bool{}
	var visit func(m *types.Module, via source.Span)
	visit = func(m *types.Module, via source.Span) {
		if seen[m] {
			return
		}
		seen[m] = true
		for _, imported := range m.Imports {
			visit(imported, via)
		}
		for _, instance := range m.Instances {
			if same := r.module.Env.Add(instance); same != nil {
				r.diags.Errorf(via, "modules %s and %s both have an instance %s",
					same.Module, instance.Module, new(types.Printer).Pred(instance.Head)).
					Notef(same.Span, "here is one").Notef(instance.Span, "here is the other")
			}
		}
	}
	for _, imp := range r.scope.imports {
		visit(imp.module, imp.span)
	}
	visit(r.module.Module, source.Span{})
}

func (r *resolver) exports(list *syntax.ItemList) {
	if list == nil {
		r.exportModule(&syntax.Name{Text: r.Name})
		return
	}
	for _, item := range list.Items {
		if item.Module {
			r.exportModule(item.Name)
			continue
		}
		owner := r.find(types.Types, item.Name)
		if owner != nil {
			r.export(item.Name, types.Types, owner)
			for _, member := range r.members(item, owner, r.inScope) {
				r.export(item.Name, types.Values, member)
			}
		}
		if item.Owner {
			if owner == nil {
				r.undefined(types.Types, item.Name, "type or class")
			}
		} else if v := r.peek(item.Name); owner == nil || v != nil && v.Role != types.Constructor {
			if v = r.value(item.Name); v != nil {
				r.export(item.Name, types.Values, v)
			}
		}
	}
}

// inScope reports whether a value can be named, with or without a qualifier.
func (r *resolver) inScope(e types.Entity) bool {
	name := e.Identity().Name
	return name.Module == r.Name || slices.ContainsFunc(r.scope.imports, func(imp *imported) bool {
		return imp.lookup(types.Values, name.Name) == e
	})
}

// exportModule exports the entities that are in scope both as x and as M.x.
func (r *resolver) exportModule(name *syntax.Name) {
	known := name.Text == r.Name
	if known {
		for space, names := range r.module.Defined {
			for _, key := range slices.Sorted(maps.Keys(names)) {
				r.export(name, types.Space(space), names[key])
			}
		}
	}
	for _, imp := range r.scope.imports {
		if imp.qualifier == name.Text {
			known = true
			imp.each(func(space types.Space, e types.Entity) {
				if slices.Contains(r.scope.lookup(space, &syntax.Name{Text: e.Identity().Name.Name}), e) {
					r.export(name, space, e)
				}
			})
		}
	}
	if !known {
		r.diags.Errorf(name.Span, "module %s is exported, but not imported under that name", name)
	}
}

func (r *resolver) export(at *syntax.Name, space types.Space, e types.Entity) {
	name := e.Identity().Name
	if other := r.module.Exported[space][name.Name]; other != nil && other != e {
		r.diags.Errorf(at.Span, "%s and %s are exported under one name", other.Identity().Name, name)
	}
	r.module.Exported[space][name.Name], r.used[e] = e, true
}
