package resolve

import (
	"slices"

	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
)

// classHead resolves the superclasses, dependencies and method signatures of a class.
func (r *resolver) classHead(c *types.Class, d *syntax.Class) {
	c.Supers = r.context(d.Context, r.paramsOf(c.Dict, c.Name.Name))
	indices := func(names []*syntax.Name) (indices []int) {
		for _, name := range names {
			if i := slices.Index(c.Dict.Params, name.Text); i >= 0 {
				indices = append(indices, i)
			} else {
				r.diags.Errorf(name.Span, "the type variable %s is not a parameter of %s", name, d.Name)
			}
		}
		return indices
	}
	for _, dep := range d.Dependencies {
		c.Dependencies = append(c.Dependencies, types.Dependency{From: indices(dep.From), To: indices(dep.To)})
	}
	for _, d := range d.Decls {
		if d, ok := d.(*syntax.Signature); ok {
			scheme := r.scheme(d.Scheme, r.paramsOf(c.Dict, ""), c.Applied())
			for _, name := range d.Names {
				m := r.newValue(name, types.Method)
				m.Class, m.Index, m.Scheme, m.Signature = c, len(c.Methods), scheme, d.Scheme.Span
				c.Methods = append(c.Methods, m)
			}
		}
	}
}

func (r *resolver) checkSuperclasses() {
	done := map[*types.Class]bool{} // false while its superclasses are visited
	var visit func(*types.Class)
	visit = func(c *types.Class) {
		if finished, seen := done[c]; seen {
			if !finished {
				r.cyclicClasses = true
				r.diags.Errorf(c.Span, "the class %s is its own superclass", c.Name.Name)
			}
			return
		}
		done[c] = false
		for _, super := range c.Supers {
			visit(super.Class)
		}
		done[c] = true
	}
	for _, c := range r.module.Classes {
		visit(c.Class)
	}
}

// minimal drops the constraints that others imply, and so their dictionaries, as other Curry systems do.
func (r *resolver) minimal(context []types.Pred) []types.Pred {
	if len(context) < 2 || r.cyclicClasses {
		return context
	}
	return types.Minimal(context)
}

// classBodies resolves the fixities and the default methods in classes.
func (r *resolver) classBodies(decls []syntax.Decl) {
	var declared []*syntax.Class
	for _, d := range decls {
		if d, ok := d.(*syntax.Class); ok {
			r.fixities(d.Decls, r.module.Value)
			declared = append(declared, d)
		}
	}
	for i, c := range r.module.Classes {
		c.Defaults = r.methods(c.Class, declared[i].Decls, true)
		for j, b := range c.Defaults {
			if b != nil {
				c.Methods[j].Arity, c.Methods[j].HasDefault = len(b.Rules[0].Patterns), true
			}
		}
	}
}

// methods returns the definition of each method of a class among decls, or nil.
func (r *resolver) methods(class *types.Class, decls []syntax.Decl, inClass bool) []*tree.Binding {
	bindings, names := make([]*tree.Binding, len(class.Methods)), namesOf(class.Methods)
	for _, d := range decls {
		switch d := d.(type) {
		case *syntax.Equation:
			name, params := r.ruleHead(d.Left, true)
			if name == nil {
				r.diags.Errorf(d.Left.Pos(), "expected the rule of a method, but found a pattern")
				continue
			}
			i := slices.Index(names, name.Text)
			if i < 0 {
				suggest(r.diags.Errorf(name.Span, "%s is not a method of the class %s", name, class.Name.Name), name.Text, names)
				continue
			}
			if bindings[i] == nil {
				bindings[i] = &tree.Binding{Span: name.Span, Func: class.Methods[i]}
			}
			r.occurs(name.Span, class.Methods[i])
			r.addRule(bindings[i], d, params)
		case *syntax.Signature, *syntax.Fixity:
			if !inClass {
				r.diags.Errorf(d.Pos(), "an instance holds rules only; types and fixities come from the class")
			}
		default:
			r.diags.Errorf(d.Pos(), "a method cannot be free or external")
		}
	}
	return bindings
}

func (r *resolver) instance(d *syntax.Instance) {
	vars := &typeVars{}
	head, ok := r.pred(d.Head.Type, vars)
	if !ok {
		return
	}
	in := &types.Instance{Span: d.Span, Module: r.Name, Head: head, Context: r.minimal(r.context(d.Head.Context, vars))}
	in.Vars = vars.names
	known := determined(in.Context, head.Args...)
	for i, name := range in.Vars {
		if known != nil && !known[types.Gen(i)] && !r.diags.HasErrors() {
			r.diags.Errorf(d.Span, "the context mentions the type variable %s, but the instance's type does not", name)
		}
	}
	if r.Lint && !r.diags.HasErrors() {
		r.lintDependencies(in)
	}
	if same := r.module.Env.Add(in); same != nil {
		r.diags.Errorf(d.Span, "there is already an instance %s", new(types.Printer).Pred(head)).
			Notef(same.Span, "it is declared here")
	}
	methods := r.methods(head.Class, d.Decls, false)
	r.module.Instances = append(r.module.Instances, &tree.Instance{Instance: in, Methods: methods})
	r.module.Module.Instances = append(r.module.Module.Instances, in)
	for i, b := range methods {
		if method := head.Class.Methods[i]; b == nil && r.Lint && !method.HasDefault {
			r.diags.Warnf(d.Span, "this instance does not define the method %s, which has no default", syntax.Spelled(method.Name.Name))
		}
	}
}

// lintDependencies warns of an instance that breaks a functional dependency of its class:
// by itself (the coverage condition), or together with another (the consistency condition).
func (r *resolver) lintDependencies(in *types.Instance) {
	class := in.Head.Class
	for _, dep := range class.Dependencies {
		from, to := in.Head.At(dep.From), in.Head.At(dep.To)
		known, open := types.Determined(in.Context, func(types.Type) bool { return false }, from...), ""
		types.Leaves(func(leaf types.Type) {
			if g, ok := leaf.(types.Gen); ok && !known[g] {
				open = in.Vars[g]
			}
		}, to...)
		if open != "" {
			r.diags.Warnf(in.Span, "this instance breaks a functional dependency of %s: nothing determines %s", class.Name.Name, open)
			continue
		}
		for _, other := range r.module.Env.Candidates(in.Head) {
			if contradicts(in, other, dep) || contradicts(other, in, dep) {
				r.diags.Warnf(in.Span, "this instance and another disagree on a functional dependency of %s", class.Name.Name).
					Notef(other.Span, "here is the other")
			}
		}
	}
}

// contradicts reports whether an instance covers the determining types of another, with other results.
func contradicts(general, special *types.Instance, dep types.Dependency) bool {
	args := make([]types.Type, len(general.Vars))
	match := func(pattern, t types.Type) bool { return types.Match(pattern, t, args) }
	return slices.EqualFunc(general.Head.At(dep.From), special.Head.At(dep.From), match) &&
		!slices.EqualFunc(general.Head.At(dep.To), special.Head.At(dep.To), match)
}
