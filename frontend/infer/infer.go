// Package infer checks the types of a resolved module, and records in its tree
// what desugaring needs: the type of each variable, and the evidence for each
// class constraint.
//
// It is Hindley-Milner inference with levels. Expected types flow inwards with the
// reason for them, so that a message can name both places. Constraints are
// collected while a definition is checked, and solved at its end; what is left
// becomes its context, gets a default type, or passes to the enclosing definition.
// Functions are generalized; local variables never are, since they may be free.
//
// It is a part of curryspec's implementation, not an API for other programs.
package infer

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

type checker struct {
	module *tree.Module
	diags  *source.Diagnostics

	intType, floatType, charType, boolType *types.Con

	// level counts the definitions around the current place.
	level  int
	givens *givens
	wanted []*wanted
	// numerals are the integer patterns whose type may still be Int or Float.
	numerals []*tree.Literal
	// inFunctional is set within a functional pattern, whose numbers are overloaded.
	inFunctional bool
	// recursive has the uses of the functions whose types are being inferred.
	recursive map[*types.Value][]*tree.Ref
	// overloadings has the overloaded local functions of the current top-level
	// definition, in the order in which they were generalized.
	overloadings  []*overloading
	overloadingOf map[*types.Value]*overloading
	// reported has the messages about the current top-level definition.
	reported map[string]bool
}

// Module infers the types of m.
func Module(m *tree.Module, diags *source.Diagnostics) {
	c := &checker{
		module: m, diags: diags,
		intType: m.Prelude.Con("Int"), floatType: m.Prelude.Con("Float"),
		charType: m.Prelude.Con("Char"), boolType: m.Prelude.Con("Bool"),
		recursive: map[*types.Value][]*tree.Ref{}, reported: map[string]bool{},
		overloadingOf: map[*types.Value]*overloading{},
	}
	c.block(m.Functions)
	for _, class := range m.Classes {
		for _, b := range class.Defaults {
			if b != nil {
				c.declared(b, b.Func.Scheme, b.Func.Signature)
			}
		}
	}
	for _, in := range m.Instances {
		c.instance(in)
	}
}

func (c *checker) fresh() types.Type { return &types.Var{Level: c.level} }

func (c *checker) instance(in *tree.Instance) {
	class := in.Head.Class
	scheme := &types.Scheme{Vars: in.Vars, Context: in.Context, Type: types.Apply(class.Dict, in.Head.Args...)}
	in.Dicts, _ = c.underSignature(scheme, in.Span, "the instance", func(t types.Type) {
		_, args := types.Split(t)
		for _, super := range class.Supers {
			in.Supers = append(in.Supers, c.want(super.Subst(args), in.Span, "the superclass of "+class.Name.Name))
		}
	})
	for i, b := range in.Methods {
		arity := class.Methods[i].Arity
		if b != nil {
			c.declared(b, in.MethodScheme(b.Func), in.Span)
			arity = len(b.Rules[0].Patterns)
		}
		in.Arities = append(in.Arities, arity)
	}
}

// block checks declarations. Only the functions without signatures need an order.
func (c *checker) block(block *tree.Block) {
	if block == nil {
		return
	}
	for _, x := range block.Free {
		c.declareVariable(x)
		c.want(c.pred("Data", x.Scheme.Type), x.Span, "the free variable "+x.Name.Name)
	}
	for _, b := range block.Bindings {
		for _, x := range b.Vars {
			c.declareVariable(x)
		}
	}
	inferred := func(b *tree.Binding) bool { return b.Func != nil && !b.Func.Signature.Known() }
	for _, group := range block.Groups(inferred) {
		switch b := group[0]; {
		case inferred(b):
			c.inferred(group)
		case b.Func != nil:
			c.declared(b, b.Func.Scheme, b.Func.Signature)
		default:
			c.patternBinding(b)
		}
	}
}

func (c *checker) declareVariable(x *types.Value) {
	if x.Scheme == nil {
		x.Scheme = types.Mono(c.fresh())
	} else {
		x.Scheme = types.Mono(types.Subst(x.Scheme.Type, c.freshVars(x.Scheme)))
	}
}

func (c *checker) freshVars(s *types.Scheme) []types.Type {
	args := make([]types.Type, len(s.Vars))
	for i := range args {
		args[i] = c.fresh()
	}
	return args
}

func (c *checker) patternBinding(b *tree.Binding) {
	rule, why := b.Rules[0], reason{role: boundToPattern, at: b.Span}
	if v, ok := rule.Patterns[0].(*tree.Bind); ok && v.Var != nil {
		why = reason{role: result, value: v.Var, at: v.Var.Signature}
	}
	b.Type = c.fresh()
	c.pattern(rule.Patterns[0], b.Type, reason{})
	c.body(rule, b.Type, why)
}

// function checks the rules of a function against a type.
func (c *checker) function(b *tree.Binding, t types.Type, signature source.Span) {
	if !b.Func.IsLocal() {
		defer flat.Blame(b.Func.Name)
	}
	if b.Type = t; b.Rules == nil {
		return
	}
	first := b.Rules[0]
	params, res := c.arrows(t, len(first.Patterns))
	if len(params) < len(first.Patterns) {
		c.tooManyParameters(b, t, signature)
		return
	}
	for i, rule := range b.Rules {
		why := reason{role: result, value: b.Func, at: signature}
		if i > 0 && !signature.Known() {
			why = reason{role: laterRule, value: b.Func, at: first.Span}
		}
		c.rule(rule, params, res, reason{role: parameter, value: b.Func, at: why.at}, why)
	}
}

// arrows takes up to n parameters from a type, and makes it a function where it is unknown.
func (c *checker) arrows(t types.Type, n int) (params []types.Type, rest types.Type) {
	for range n {
		from, to, ok := types.AsFunc(t)
		if !ok {
			if from, to = c.fresh(), c.fresh(); unify(t, types.Func(to, from)) != nil {
				break
			}
		}
		params, t = append(params, from), to
	}
	return params, t
}

// definition runs check one level deeper, and returns the constraints that arise
// there and that no instance or given solves.
func (c *checker) definition(check func()) []*wanted {
	outer := c.wanted
	c.wanted = nil
	c.level++
	check()
	open := c.simplify(c.wanted)
	if c.level == 1 {
		open = c.settleNumerals(open)
	}
	c.level--
	c.wanted = outer
	return open
}

// finish follows each definition, and cleans up after a top-level one.
func (c *checker) finish() {
	if c.level > 0 {
		return
	}
	if len(c.reported) == 0 {
		c.narrow()
	}
	c.overloadings, c.overloadingOf, c.reported = nil, map[*types.Value]*overloading{}, map[string]bool{}
}

// declared checks a function that has a signature.
func (c *checker) declared(b *tree.Binding, s *types.Scheme, signature source.Span) {
	owner := "the signature of " + spelled(b.Func)
	if signature != b.Func.Signature {
		owner = "the instance's type for " + spelled(b.Func)
	}
	b.Dicts, b.Type = c.underSignature(s, signature, owner, func(t types.Type) { c.function(b, t, signature) })
}

// underSignature runs check on the type of s, whose variables are rigid and whose
// context is given. It returns the dictionary parameters and that type.
func (c *checker) underSignature(s *types.Scheme, at source.Span, owner string, check func(types.Type)) ([]*types.Value, types.Type) {
	rigid := make([]types.Type, len(s.Vars))
	for i, name := range s.Vars {
		rigid[i] = &types.Var{Level: c.level + 1, Rigid: &types.Promise{Span: at, Variable: name, Owner: owner}}
	}
	context := make([]types.Pred, len(s.Context))
	for i, p := range s.Context {
		context[i] = p.Subst(rigid)
	}
	outer, t := c.givens, types.Subst(s.Type, rigid)
	var dicts []*types.Value
	c.givens, dicts = assume(context, at, outer)
	open := c.definition(func() { check(t) })
	c.givens = outer
	c.postpone(c.defaults(open, c.ownedAlone(open), tree.DefaultAmbiguous))
	c.finish()
	return dicts, t
}

// inferred finds the types of functions without signatures that call each other.
// They all get one context.
func (c *checker) inferred(group []*tree.Binding) {
	numerals, errors := len(c.numerals), len(c.diags.List)
	var own []types.Type
	open := c.definition(func() {
		for _, b := range group {
			b.Func.Scheme, c.recursive[b.Func] = types.Mono(c.fresh()), nil
			own = append(own, b.Func.Scheme.Type)
		}
		for i, b := range group {
			c.function(b, own[i], source.Span{})
		}
	})
	if c.level > 0 {
		// The type of a numeral is Int or Float, so no function is polymorphic in it.
		for _, n := range c.numerals[numerals:] {
			c.keep(n.Type)
		}
	}
	open = c.defaults(open, c.undetermined(open, own), group[0].Defaulting)
	var abstracted []*wanted
	open = slices.DeleteFunc(open, func(w *wanted) bool {
		if len(c.ownVariables(w.pred.Args...)) == 0 {
			return false
		}
		abstracted = append(abstracted, w)
		return true
	})
	c.postpone(open)
	context := contextOf(abstracted, own[0])
	given, dicts := assume(context, group[0].Span, nil)
	for _, w := range abstracted {
		*w.evidence = *given.find(w.pred)
	}
	o := &overloading{group: group, context: context, solved: abstracted}
	narrowable := c.level > 0 && len(context) > 0 && len(c.diags.List) == errors
	if narrowable {
		c.overloadings = append(c.overloadings, o)
	}
	for _, b := range group {
		if types.TooLarge(b.Type) {
			c.tooLarge(b.Span)
		}
		if b.Dicts = dicts; len(c.diags.List) > errors {
			b.Func.Scheme = &types.Scheme{Vars: []string{""}, Type: types.Gen(0)} // fits every use
		} else {
			b.Func.Scheme = c.generalize(context, b.Type)
		}
		for _, ref := range c.recursive[b.Func] {
			for _, dict := range dicts {
				ref.Dicts = append(ref.Dicts, &tree.Evidence{Param: dict})
			}
		}
		if narrowable {
			o.refs, c.overloadingOf[b.Func] = append(o.refs, c.recursive[b.Func]...), o
		}
		delete(c.recursive, b.Func)
	}
	c.finish()
}

// owns reports whether t is an unknown that only the definition just checked mentions.
func (c *checker) owns(t types.Type) bool {
	v, ok := t.(*types.Var)
	return ok && v.Rigid == nil && v.Level > c.level
}

func (c *checker) ownVariables(ts ...types.Type) (vars []*types.Var) {
	types.Leaves(func(leaf types.Type) {
		if c.owns(leaf) && !slices.Contains(vars, leaf.(*types.Var)) {
			vars = append(vars, leaf.(*types.Var))
		}
	}, ts...)
	return vars
}

// keep hands the unknowns of the types over to the enclosing definition.
func (c *checker) keep(ts ...types.Type) {
	for _, v := range c.ownVariables(ts...) {
		v.Level = c.level
	}
}

func (c *checker) generalize(context []types.Pred, t types.Type) *types.Scheme {
	s, gens := &types.Scheme{}, map[types.Type]types.Gen{}
	quantify := func(leaf types.Type) types.Type {
		if !c.owns(leaf) {
			return leaf
		}
		if _, ok := gens[leaf]; !ok {
			gens[leaf], s.Vars = types.Gen(len(s.Vars)), append(s.Vars, "")
		}
		return gens[leaf]
	}
	s.Type = types.Map(t, quantify)
	for _, p := range context {
		s.Context = append(s.Context, p.Map(quantify))
	}
	return s
}
