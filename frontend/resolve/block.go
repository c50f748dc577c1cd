package resolve

import (
	"maps"
	"slices"

	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
	"github.com/curryspec/curryspec/source/spell"
)

// A block is a list of declarations whose names are in scope, and whose
// right-hand sides are still to be resolved.
type block struct {
	tree.Block
	top       bool
	names     map[string]*types.Value
	equations []equation
	hasRules  map[*types.Value]bool
	// current is the binding that is being resolved.
	current *tree.Binding
}

type equation struct {
	*syntax.Equation
	binding *tree.Binding
	params  []syntax.Expr
}

// A site is the binding that defines a value.
type site struct {
	block *block
	index int
}

// localBlock resolves local declarations and leaves their names in scope.
func (r *resolver) localBlock(decls []syntax.Decl) *tree.Block {
	if len(decls) == 0 {
		return nil
	}
	b := r.declare(decls, false)
	r.fixities(decls, func(name string) *types.Value { return b.names[name] })
	return r.define(b)
}

func (r *resolver) declare(decls []syntax.Decl, top bool) *block {
	b := &block{top: top, names: map[string]*types.Value{}, hasRules: map[*types.Value]bool{}}
	for _, d := range decls {
		switch d := d.(type) {
		case *syntax.Equation:
			r.declareEquation(b, d)
		case *syntax.Free:
			for _, name := range d.Names {
				if top {
					r.diags.Errorf(name.Span, "a free variable must be declared in a let or a where")
				} else if x := types.NewVariable(name.Span, name.Text, nil); r.declareValue(b, x) {
					b.Free = append(b.Free, x)
				}
			}
		case *syntax.External:
			for _, name := range d.Names {
				if !top {
					r.diags.Errorf(name.Span, "an external function must be declared at the top level")
				}
				r.declareFunction(b, name)
			}
		}
	}
	for _, d := range decls {
		if d, ok := d.(*syntax.Signature); ok {
			r.signature(b, d)
		}
	}
	return b
}

func (r *resolver) declareValue(b *block, v *types.Value) (ok bool) {
	name := v.Name.Name
	if first := b.names[name]; first != nil {
		r.definedTwice(v.Span, name, first.Span)
		return false
	}
	if b.names[name] = v; b.top {
		v.Name.Module = r.Name
		r.enter(types.Values, v)
	} else {
		r.bind(v)
	}
	return true
}

func (r *resolver) declareFunction(b *block, name *syntax.Name) *tree.Binding {
	f := types.NewVariable(name.Span, name.Text, nil)
	f.Role = types.Function
	r.declareValue(b, f)
	r.sites[f] = site{b, len(b.Bindings)}
	b.Bindings = append(b.Bindings, &tree.Binding{Span: name.Span, Func: f})
	return b.Bindings[len(b.Bindings)-1]
}

func (r *resolver) declareEquation(b *block, d *syntax.Equation) {
	name, params := r.ruleHead(d.Left, b.top)
	if name == nil && b.top {
		r.diags.Errorf(d.Left.Pos(), "a pattern cannot be bound at the top level").
			Hintf("define each name by an equation of its own")
		return
	}
	if name == nil || len(params) == 0 && !b.top {
		p := r.newPatterns(binder)
		binding := &tree.Binding{Span: d.Left.Pos(), Rules: []*tree.Rule{{Patterns: []tree.Pattern{p.pattern(d.Left)}}}}
		binding.Vars = p.vars
		for _, x := range p.vars {
			r.declareValue(b, x)
			r.sites[x] = site{b, len(b.Bindings)}
		}
		b.Bindings, b.equations = append(b.Bindings, binding), append(b.equations, equation{d, binding, nil})
		return
	}
	var binding *tree.Binding
	if f := b.names[name.Text]; f != nil && f.Role == types.Function && b.hasRules[f] {
		binding = b.Bindings[r.sites[f].index]
		r.occurs(name.Span, f)
		if r.Lint && b.equations[len(b.equations)-1].binding != binding {
			r.diags.Warnf(name.Span, "this rule of %s stands apart from the others", name).Notef(f.Span, "the first is here")
		}
	} else {
		binding = r.declareFunction(b, name)
		binding.Func.Arity, b.hasRules[binding.Func] = len(params), true
	}
	b.equations = append(b.equations, equation{d, binding, params})
}

// ruleHead returns the function that a left-hand side defines, with its
// parameters, or nil if the left-hand side is a pattern. At the top level, an
// imported constructor is no obstacle to a function of its name.
func (r *resolver) ruleHead(left syntax.Expr, top bool) (name *syntax.Name, params []syntax.Expr) {
	switch left := left.(type) {
	case *syntax.Name:
		if left.Qualifier == "" && types.Builtin(types.Values, left.Text) == nil && left.Text[0] != '(' && (top || !r.isConstructor(left)) {
			return left, nil
		}
	case *syntax.Apply:
		inner := left.Func
		if paren, ok := inner.(*syntax.Paren); ok {
			inner = paren.Expr
		}
		if name, params = r.ruleHead(inner, top); name != nil {
			return name, slices.Concat(params, left.Args)
		}
	case *syntax.Chain:
		for i, op := range left.Operators {
			if op.Qualifier == "" && !r.isConstructor(op) {
				return op, []syntax.Expr{subchain(left, 0, i+1), subchain(left, i+1, len(left.Operands))}
			}
		}
	}
	return nil, nil
}

func subchain(c *syntax.Chain, from, to int) *syntax.Chain {
	at := c.Operands[from].Minus.To(c.Operands[from].Expr.Pos()).To(c.Operands[to-1].Expr.Pos())
	return &syntax.Chain{Span: at, Operands: c.Operands[from:to], Operators: c.Operators[from : to-1]}
}

func (r *resolver) signature(b *block, d *syntax.Signature) {
	scheme := r.scheme(d.Scheme, &typeVars{})
	scheme.Context = r.minimal(scheme.Context)
	for _, name := range d.Names {
		switch v := b.names[name.Text]; {
		case v == nil:
			d := r.diags.Errorf(name.Span, "%s has a type signature, but no definition beside it", name)
			suggest(d, name.Text, slices.Collect(maps.Keys(b.names)))
		case v.Scheme != nil:
			r.diags.Errorf(name.Span, "%s has two type signatures", name).Notef(v.Signature, "here is the first")
		case v.Role == types.Variable && slices.ContainsFunc(scheme.Vars, func(name string) bool { return name != "_" }):
			r.diags.Errorf(d.Scheme.Span, "this signature is too general: the local variable %s cannot be polymorphic", name).
				Hintf("remove the signature; its type variables are not those of the enclosing function")
		default:
			v.Scheme, v.Signature = scheme, d.Scheme.Span
			if r.defaultRules && b.top && b.hasRules[v] {
				b.Bindings[r.sites[v].index].Deterministic = r.declaresDeterministic(d.Scheme.Type)
			}
			r.occurs(name.Span, v)
		}
	}
}

// fixities gives the values that declared returns their declared fixities.
func (r *resolver) fixities(decls []syntax.Decl, declared func(name string) *types.Value) {
	seen := map[*types.Value]source.Span{}
	for _, d := range decls {
		d, ok := d.(*syntax.Fixity)
		if !ok {
			continue
		}
		for _, name := range d.Names {
			v := declared(name.Text)
			if first, twice := seen[v]; twice {
				r.diags.Errorf(name.Span, "%s has two fixity declarations", name).Notef(first, "here is the first")
			} else if v != nil {
				v.Fixity, seen[v] = types.Fixity{Assoc: d.Assoc, Precedence: d.Precedence}, name.Span
			} else if r.Prelude != nil || name.Text != ":" {
				r.diags.Errorf(name.Span, "%s has a fixity declaration, but no definition beside it", name)
			}
		}
	}
}

func (r *resolver) define(b *block) *tree.Block {
	for _, eq := range b.equations {
		b.current = eq.binding
		if eq.binding.Func != nil {
			r.addRule(eq.binding, eq.Equation, eq.params)
			continue
		}
		rule := r.rule(eq.Left.Pos(), nil, eq.Right, binder)
		rule.Patterns = eq.binding.Rules[0].Patterns
		eq.binding.Rules[0] = rule
	}
	b.current = nil
	r.addDefaultRules(b)
	for _, binding := range b.Bindings {
		if f := binding.Func; binding.Rules == nil && f.Scheme == nil {
			r.diags.Errorf(f.Span, "the external function %s needs a type signature", f.Name.Name)
		} else if binding.Rules == nil {
			params, _ := types.Params(f.Scheme.Type)
			f.Arity = len(params)
		}
	}
	return &b.Block
}

func (r *resolver) addRule(b *tree.Binding, d *syntax.Equation, params []syntax.Expr) {
	if len(b.Rules) > 0 && len(b.Rules[0].Patterns) != len(params) {
		r.diags.Errorf(d.Left.Pos(), "this rule of %s has %s, but the first has %d",
			b.Func.Name.Name, spell.Count(len(params), "parameter"), len(b.Rules[0].Patterns)).
			Notef(b.Rules[0].Span, "all rules must have as many as this one")
	}
	b.Rules = append(b.Rules, r.rule(d.Left.Pos(), params, d.Right, flexible))
}

func (r *resolver) rule(at source.Span, params []syntax.Expr, rhs *syntax.Rhs, place patternPlace) *tree.Rule {
	defer r.leave(len(r.shadowed))
	rule := &tree.Rule{Span: at}
	rule.Patterns, rule.Equal = r.bindPatterns(place, params...)
	rule.Where = r.localBlock(rhs.Where)
	for _, arm := range rhs.Arms {
		var guard tree.Expr
		if outer := r.inGuard; arm.Guard != nil {
			r.inGuard = true
			guard = r.expr(arm.Guard)
			r.inGuard = outer
		}
		rule.Arms = append(rule.Arms, tree.Arm{Guard: guard, Body: r.expr(arm.Body)})
	}
	return rule
}
