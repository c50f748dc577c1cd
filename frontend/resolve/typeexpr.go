package resolve

import (
	"slices"

	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source/spell"
)

// typeVars are the type variables of one signature or declaration.
type typeVars struct {
	names []string
	kinds []*kind
	// owner is the declaration whose parameters they are, if it admits no others.
	owner string
}

func (vars *typeVars) add(name string, k *kind) types.Gen {
	vars.names, vars.kinds = append(vars.names, name), append(vars.kinds, k)
	return types.Gen(len(vars.names) - 1)
}

func (r *resolver) kindOf(c *types.Con) *kind {
	if k := r.kinds[c]; k != nil {
		return k
	}
	return kindFromFlat(c.Kind)
}

// paramsOf returns the parameters of one of the module's own declarations.
func (r *resolver) paramsOf(c *types.Con, owner string) *typeVars {
	vars, k := &typeVars{owner: owner}, r.kindOf(c)
	for _, name := range c.Params {
		vars.add(name, k.from)
		k = k.to
	}
	return vars
}

// scheme resolves a signature. Its variables follow those in vars.
func (r *resolver) scheme(s *syntax.Scheme, vars *typeVars, context ...types.Pred) *types.Scheme {
	t := r.typ(s.Type, star(), vars)
	context = append(context, r.context(s.Context, vars)...)
	scheme := &types.Scheme{Vars: vars.names, Context: context, Type: t}
	known := determined(context, t)
	for _, p := range context {
		ambiguous := -1
		types.Leaves(func(leaf types.Type) {
			if g, ok := leaf.(types.Gen); ok && !known[g] {
				ambiguous = int(g)
			}
		}, p.Args...)
		if ambiguous >= 0 && !r.diags.HasErrors() {
			name := vars.names[ambiguous]
			d := r.diags.Errorf(s.Span, "this type is ambiguous: %s is constrained by %s, but the type does not mention it",
				name, p.Class.Name.Name)
			suggest(d, name, vars.names)
		}
	}
	return scheme
}

// determined returns the variables that the types fix, directly or by functional dependencies.
func determined(context []types.Pred, known ...types.Type) map[types.Type]bool {
	if len(context) == 0 {
		return nil
	}
	return types.Determined(context, func(types.Type) bool { return false }, known...)
}

func (r *resolver) context(context []*syntax.Type, vars *typeVars) (preds []types.Pred) {
	for _, t := range context {
		if p, ok := r.pred(t, vars); ok && !slices.ContainsFunc(preds, p.Equal) {
			preds = append(preds, p)
		}
	}
	return preds
}

func (r *resolver) class(name *syntax.Name) *types.Class {
	switch e := r.find(types.Types, name).(type) {
	case *types.Class:
		return e
	case nil:
		r.undefined(types.Types, name, "class")
	default:
		r.diags.Errorf(name.Span, "%s is a type, but a class is expected here", name)
	}
	return nil
}

func (r *resolver) pred(t *syntax.Type, vars *typeVars) (p types.Pred, ok bool) {
	if p.Class = r.class(t.Head); p.Class == nil {
		return p, false
	}
	if want := len(p.Class.Dict.Params); len(t.Args) != want {
		r.diags.Errorf(t.Span, "the class %s takes %s, but has %d here", t.Head, spell.Count(want, "type"), len(t.Args))
		return p, false
	}
	k := r.kindOf(p.Class.Dict)
	for _, arg := range t.Args {
		p.Args, k = append(p.Args, r.typ(arg, k.from, vars)), k.to
	}
	return p, true
}

// typ resolves a type that must have the given kind, and expands its synonyms.
func (r *resolver) typ(t *syntax.Type, want *kind, vars *typeVars) types.Type {
	head, k := r.typeName(t.Head, vars)
	whole, fits := k, true
	args := make([]types.Type, len(t.Args))
	for i, arg := range t.Args {
		if k = k.follow(); k.from == nil {
			arrow := &kind{from: new(kind), to: new(kind)}
			fits = unifyKinds(k, arrow) && fits
			k = arrow
		}
		args[i], k = r.typ(arg, k.from, vars), k.to
	}
	if fits = fits && unifyKinds(k, want); !fits {
		r.kindError(t, whole, k, want)
	}
	c, _ := head.(*types.Con)
	if c == nil || !r.expandSynonym(c, t.Head) {
		return types.Apply(head, args...)
	}
	if len(args) < len(c.Params) {
		if fits {
			r.diags.Errorf(t.Span, "the synonym %s must have its %s", t.Head, spell.Count(len(c.Params), "argument"))
		}
		return types.Unit
	}
	expanded := types.Apply(types.Subst(c.Synonym, args), args[len(c.Params):]...)
	if types.TooLarge(expanded) {
		r.diags.Errorf(t.Span, "with its synonyms expanded, this type is larger than the limit of %d parts", types.MaxSize)
		return types.Unit
	}
	return expanded
}

func (r *resolver) kindError(t *syntax.Type, whole, found, want *kind) {
	switch takes := whole.arity(); {
	case len(t.Args) > takes:
		r.diags.Errorf(t.Span, "the type %s takes %s, but has %d here", t.Head, spell.Count(takes, "argument"), len(t.Args))
	case want.follow().star:
		r.diags.Errorf(t.Span, "the type %s takes %s, but has %d here", t.Head, spell.Count(takes, "argument"), len(t.Args)).
			Hintf("a type with arguments needs parentheses where it is itself an argument or a field")
	default:
		r.diags.Errorf(t.Span, "expected a type of kind %s, but %s has kind %s", want, t.Text(), found).
			Hintf("a type of kind * -> * still lacks one argument, as Maybe does")
	}
}

// typeName returns what the name of a type stands for, and its kind.
// An unknown name is a new variable, where the declaration admits one.
func (r *resolver) typeName(name *syntax.Name, vars *typeVars) (types.Type, *kind) {
	if i := slices.Index(vars.names, name.Text); i >= 0 && name.Qualifier == "" && name.Text != "_" {
		return types.Gen(i), vars.kinds[i]
	}
	k := new(kind)
	switch e := r.find(types.Types, name).(type) {
	case *types.Con:
		return e, r.kindOf(e)
	case *types.Class:
		r.diags.Errorf(name.Span, "%s is a class, but a type is expected here", name).
			Hintf("a constraint stands before =>, as in: %s a => a -> a", name)
	default:
		switch {
		case name.Qualifier != "" || name.Text[0] == '(' || vars.owner != "" && syntax.IsCapitalized(name.Text):
			r.undefined(types.Types, name, "type")
		case vars.owner != "":
			d := r.diags.Errorf(name.Span, "the type variable %s is not a parameter of %s", name, vars.owner)
			suggest(d, name.Text, vars.names)
		default:
			if r.Lint && syntax.IsCapitalized(name.Text) {
				r.explain(r.diags.Warnf(name.Span, "there is no type %s, so this is a type variable", name), types.Types, name)
			}
			return vars.add(name.Text, k), k
		}
	}
	return types.Unit, k
}

// expandSynonym reports whether c is a synonym, and sees that its body is resolved.
func (r *resolver) expandSynonym(c *types.Con, use *syntax.Name) bool {
	d, pending := r.synonyms[c]
	if pending && d == nil {
		r.diags.Errorf(use.Span, "the synonym %s is defined in terms of itself", use).
			Hintf("a recursive type needs data or newtype")
	} else if pending {
		r.synonyms[c] = nil
		result := r.kindOf(c)
		for range c.Params {
			result = result.to
		}
		c.Synonym = r.typ(d.Type, result, r.paramsOf(c, c.Name.Name))
		delete(r.synonyms, c)
	}
	return c.Synonym != nil
}
