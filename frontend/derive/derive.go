// Package derive adds derived instances to a resolved module: Eq, Ord, Enum,
// Bounded, Show and Read where they are asked for, and Data for every type that
// holds no function. Their rules are checked like those of any other instance.
//
// It is a part of curryspec's implementation, not an API for other programs.
package derive

import (
	"cmp"
	"slices"

	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

// generators has, for each class that can be derived, what writes its methods.
var generators = map[string]func(*builder){
	"Data": (*builder).data, "Eq": (*builder).eq, "Ord": (*builder).ord,
	"Enum": (*builder).enum, "Bounded": (*builder).bounded,
	"Show": (*builder).show, "Read": (*builder).read,
}

// A pending instance has a context that may still grow.
type pending struct {
	tree.Derivation
	instance *types.Instance
	failed   bool
	// users are the pending instances whose contexts depend on this one.
	users map[*pending]bool
}

type deriver struct {
	module  *tree.Module
	diags   *source.Diagnostics
	pending map[*types.Instance]*pending
}

// Instances carries out the derivations of m.
func Instances(m *tree.Module, diags *source.Diagnostics) {
	d := deriver{m, diags, map[*types.Instance]*pending{}}
	var all []*pending
	for _, derivation := range m.Derivations {
		if p := d.declare(derivation); p != nil {
			all = append(all, p)
		}
	}
	// Contexts start empty and grow to their least fixed point, which no order affects.
	for work := slices.Clone(all); len(work) > 0; work = work[1:] {
		if p := work[0]; !p.failed && d.grow(p) {
			for user := range p.users {
				work = append(work, user)
			}
		}
	}
	for _, p := range all {
		if p.failed {
			continue
		}
		b := &builder{
			at: p.Span, prelude: m.Prelude, con: p.Type,
			instance: &tree.Instance{Instance: p.instance, Derived: true, Methods: make([]*tree.Binding, len(p.Class.Methods))},
		}
		generators[p.Class.Name.Name](b)
		m.Instances, m.Module.Instances = append(m.Instances, b.instance), append(m.Module.Instances, p.instance)
	}
}

func (d *deriver) declare(derivation tree.Derivation) *pending {
	con, class := derivation.Type, derivation.Class.Name
	enumeration := len(con.Constructors) > 0 && !slices.ContainsFunc(con.Constructors, func(c *types.Value) bool { return c.Arity > 0 })
	switch {
	case class.Module != "Prelude" || generators[class.Name] == nil:
		d.diags.Errorf(derivation.Span, "an instance of %s cannot be derived", class.Name).
			Hintf("only Eq, Ord, Enum, Bounded, Show, Read and Data can; write the instance yourself")
	case con.External:
		d.diags.Errorf(derivation.Span, "no instance can be derived for the external type %s", con.Name.Name)
	case class.Name == "Enum" && !enumeration:
		d.diags.Errorf(derivation.Span, "to derive Enum, %s must have constructors, all without fields", con.Name.Name)
	case class.Name == "Bounded" && !enumeration && len(con.Constructors) != 1:
		d.diags.Errorf(derivation.Span, "to derive Bounded, %s must have one constructor, or none with fields", con.Name.Name)
	default:
		instance := &types.Instance{
			Span: derivation.Span, Module: d.module.Name, Vars: con.Params,
			Head: types.Pred{Class: derivation.Class, Args: []types.Type{con.Applied()}},
		}
		if same := d.module.Env.Add(instance); same == nil {
			d.pending[instance] = &pending{Derivation: derivation, instance: instance, users: map[*pending]bool{}}
			return d.pending[instance]
		} else if !derivation.Implicit {
			d.diags.Errorf(derivation.Span, "there is already an instance %s for %s", class.Name, con.Name.Name).
				Notef(same.Span, "it is declared here")
		}
	}
	return nil
}

// grow adds what the fields need to the context of p, and reports whether p has changed.
func (d *deriver) grow(p *pending) bool {
	context := slices.Clone(p.instance.Context)
	for _, c := range p.Type.Constructors {
		for _, field := range c.Fields() {
			budget := types.MaxSize
			missing := d.reduce(p, types.Pred{Class: p.Class, Args: []types.Type{field}}, &context, &budget)
			if missing == nil {
				continue
			}
			if p.failed = true; p.Implicit {
				d.module.Env.Remove(p.instance)
				return true
			}
			var printer types.Printer
			printer.Scheme(c.Scheme) // names the variables as the declaration does
			d.diags.Errorf(p.Span, "cannot derive %s for %s: there is no instance %s",
				p.Class.Name.Name, p.Type.Name.Name, printer.Pred(*missing)).
				Notef(c.Span, "a field of %s needs it", c.Name.Name)
			return false
		}
	}
	slices.SortFunc(context, func(a, b types.Pred) int {
		byVariable := func(s, t types.Type) int { return cmp.Compare(s.(types.Gen), t.(types.Gen)) }
		return cmp.Or(slices.CompareFunc(a.Args, b.Args, byVariable), cmp.Compare(a.Class.Name.String(), b.Class.Name.String()))
	})
	changed := len(context) > len(p.instance.Context)
	p.instance.Context = context
	return changed
}

// reduce adds to context the constraints on plain variables that goal comes down
// to. It returns the constraint that stands in the way, if any does.
func (d *deriver) reduce(p *pending, goal types.Pred, context *[]types.Pred, budget *int) (missing *types.Pred) {
	if len(goal.Args) > 0 && !slices.ContainsFunc(goal.Args, func(t types.Type) bool { _, simple := t.(types.Gen); return !simple }) {
		if !slices.ContainsFunc(*context, goal.Equal) {
			*context = append(*context, goal)
		}
		return nil
	}
	matches, args := d.module.Env.Lookup(goal)
	if *budget--; len(matches) == 0 || slices.Contains(args, nil) || *budget < 0 {
		return &goal
	}
	if used := d.pending[matches[0]]; used != nil {
		used.users[p] = true
	}
	for _, part := range matches[0].Context {
		if missing := d.reduce(p, part.Subst(args), context, budget); missing != nil {
			return missing
		}
	}
	return nil
}
