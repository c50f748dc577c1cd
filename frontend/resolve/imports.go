package resolve

import (
	"cmp"
	"maps"
	"slices"

	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

func (r *resolver) imports(m *syntax.Module) {
	implicit := r.Prelude != nil && r.Outer == nil && !m.Extensions.Has("NoImplicitPrelude")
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
	if c, ok := owner.(*types.Con); ok && c.Synonym != nil && item.Owner && r.Lint {
		r.diags.Warnf(item.Name.Span, "%s is a synonym, and has no constructors", item.Name).
			Hintf("other Curry systems reject this; write %s alone", item.Name)
	}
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
