package resolve

import (
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source/spell"
)

// addDefaultRules gives each function f that has an f'default beside it the last
// rule "f x1 … xn = f'default x1 … xn". So the two are typed like any caller and callee.
func (r *resolver) addDefaultRules(b *block) {
	for index, fallback := range b.Bindings {
		if fallback.Func == nil {
			continue
		}
		name, isDefault := strings.CutSuffix(fallback.Func.Name.Name, "'default")
		switch f := b.names[name]; {
		case !isDefault:
		case !r.defaultRules:
			if r.Lint && f != nil {
				r.diags.Warnf(fallback.Span, "%s'default is an ordinary function here, which %[1]s does not fall back on", name).
					Hintf("for default rules, begin the file with {-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}")
			}
		case !b.hasRules[f]:
			r.diags.Warnf(fallback.Span, "this default rule is never applied, since there are no rules of %s beside it", name)
		case f.Arity != fallback.Func.Arity:
			r.diags.Warnf(fallback.Span, "this default rule is never applied, since it has %s, but the rules of %s have %d",
				spell.Count(fallback.Func.Arity, "parameter"), name, f.Arity)
		default:
			binding := b.Bindings[r.sites[f].index]
			binding.Rules, binding.HasDefault = append(binding.Rules, forwarding(fallback)), true
			binding.Uses, r.used[fallback.Func] = append(binding.Uses, index), true
		}
	}
}

// forwarding returns the rule that passes its arguments on to a function.
func forwarding(to *tree.Binding) *tree.Rule {
	at := to.Span
	var patterns []tree.Pattern
	var args []tree.Expr
	for range to.Func.Arity {
		x := types.NewVariable(at, "", nil)
		patterns, args = append(patterns, &tree.Bind{Span: at, Var: x}), append(args, &tree.Ref{Span: at, Value: x})
	}
	var call tree.Expr = &tree.Ref{Span: at, Value: to.Func}
	if args != nil {
		call = &tree.Apply{Span: at, Func: call, Args: args}
	}
	return tree.Plain(at, call, patterns...)
}

// declaresDeterministic reports whether the result in a signature is written "DET t".
func (r *resolver) declaresDeterministic(t *syntax.Type) bool {
	for t.Head.Text == flat.TypeArrow.Name && len(t.Args) == 2 {
		t = t.Args[1]
	}
	found := r.scope.lookup(types.Types, t.Head)
	return len(found) == 1 && found[0].Identity().Name == flat.Prelude("DET")
}
