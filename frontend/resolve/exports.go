package resolve

import (
	"maps"
	"slices"

	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/types"
)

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
