package resolve

import (
	"math/big"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
	"github.com/curryspec/curryspec/source/spell"
)

// patternPlace says where a pattern stands. Only flexible matching admits
// functional patterns and repeated variables.
type patternPlace string

const (
	flexible patternPlace = ""
	rigid    patternPlace = "a case alternative"
	binder   patternPlace = "a binding"
)

// patterns resolves the patterns of one rule (thesis §4.2.4).
type patterns struct {
	*resolver
	place patternPlace
	vars  []*types.Value
	named map[string]*types.Value
	equal []*tree.Repetition
	// functional has the variables of the functional pattern that is being read, or is nil.
	functional map[string]*types.Value
	// lazy is set under a tilde.
	lazy bool
}

func (r *resolver) newPatterns(place patternPlace) *patterns {
	return &patterns{resolver: r, place: place, named: map[string]*types.Value{}}
}

// bindPatterns resolves patterns, and brings their variables into scope.
func (r *resolver) bindPatterns(place patternPlace, params ...syntax.Expr) ([]tree.Pattern, []*tree.Repetition) {
	p := r.newPatterns(place)
	resolved := p.list(params)
	for _, x := range p.vars {
		r.bind(x)
	}
	return resolved, p.equal
}

func (p *patterns) list(es []syntax.Expr) []tree.Pattern {
	resolved := make([]tree.Pattern, len(es))
	for i, e := range es {
		resolved[i] = p.pattern(e)
	}
	return resolved
}

func (p *patterns) pattern(e syntax.Expr) tree.Pattern {
	switch e := e.(type) {
	case nil:
		return &tree.Bind{}
	case *syntax.Wildcard:
		return &tree.Bind{Span: e.Span}
	case *syntax.Name:
		if e.Qualifier != "" || p.isConstructor(e) {
			return p.call(e.Span, e, nil)
		}
		if p.Lint && syntax.IsCapitalized(e.Text) {
			p.explain(p.diags.Warnf(e.Span, "there is no constructor %s, so this is a variable, which matches anything", e), types.Values, e)
		}
		return &tree.Bind{Span: e.Span, Var: p.variable(e)}
	case *syntax.Literal:
		return &tree.Literal{Span: e.Span, Value: e.Value}
	case *syntax.Negate:
		if n, ok := e.Expr.(*syntax.Literal); ok && n.Value.Kind == flat.IntLit {
			return &tree.Literal{Span: e.Span, Value: flat.BigInt(new(big.Int).Neg(n.Value.Big()))}
		} else if ok && n.Value.Kind == flat.FloatLit {
			return &tree.Literal{Span: e.Span, Value: flat.Float(-n.Value.Float())}
		}
	case *syntax.Text:
		return &tree.Text{Span: e.Span, Value: e.Value}
	case *syntax.Paren:
		return p.pattern(e.Expr)
	case *syntax.Chain:
		return p.pattern(p.group(e))
	case *syntax.Apply:
		if name, ok := e.Func.(*syntax.Name); ok {
			return p.call(e.Span, name, e.Args)
		}
	case *syntax.List:
		var list tree.Pattern = &tree.Call{Span: e.Span, Func: &tree.Ref{Span: e.Span, Value: types.Nil()}}
		for _, element := range slices.Backward(p.list(e.Elements)) {
			list = &tree.Call{Span: e.Span, Func: &tree.Ref{Span: e.Span, Value: types.Cons()}, Args: []tree.Pattern{element, list}}
		}
		return list
	case *syntax.Record:
		if name, ok := e.Subject.(*syntax.Name); ok && p.isConstructor(name) {
			return p.call(e.Span, name, p.positions(e, p.peek(name)))
		} else if ok {
			p.undefined(types.Values, name, "constructor")
			return &tree.Bind{Span: e.Span}
		}
	case *syntax.As:
		bind := &tree.Bind{Span: e.Span, Var: p.variable(e.Name), Pattern: p.pattern(e.Pattern)}
		if p.functional != nil {
			bind.Pattern = &tree.Functional{Span: e.Span, Pattern: bind.Pattern}
		}
		return bind
	case *syntax.Lazy:
		return p.lazyPattern(e)
	case *syntax.Typed:
		p.diags.Errorf(e.Scheme.Span, "a pattern cannot have a type annotation")
		return p.pattern(e.Expr)
	}
	p.diags.Errorf(e.Pos(), "this is an expression, but a pattern is expected here")
	return &tree.Bind{Span: e.Pos()}
}

// A functionalUse is a function of the module that a pattern in a top-level binding calls.
type functionalUse struct {
	ref  *tree.Ref
	user *tree.Binding
}

func (r *resolver) noteFunctional(ref *tree.Ref) {
	if s, ok := r.sites[ref.Value]; ok && s.block.top && s.block.current != nil {
		r.functionalUses = append(r.functionalUses, functionalUse{ref, s.block.current})
	}
}

// checkStratified sees that no function is defined through a pattern that needs
// the function itself (thesis, definition 4.2).
func (r *resolver) checkStratified() {
	if r.functionalUses == nil {
		return
	}
	component := map[*types.Value]int{}
	for i, group := range r.module.Functions.Groups(func(*tree.Binding) bool { return true }) {
		for _, b := range group {
			component[b.Func] = i
		}
	}
	for _, use := range r.functionalUses {
		if component[use.ref.Value] == component[use.user.Func] {
			r.diags.Errorf(use.ref.Span, "this functional pattern calls %s, which depends on %s, the function being defined",
				use.ref.Value.Name.Name, use.user.Func.Name.Name)
		}
	}
}

func (p *patterns) lazyPattern(e *syntax.Lazy) tree.Pattern {
	if p.functional != nil {
		p.diags.Errorf(e.Span, "a lazy pattern cannot stand within a functional pattern")
	}
	outer := p.lazy
	p.lazy = true
	lazy := &tree.Lazy{Span: e.Span, Pattern: p.pattern(e.Pattern)}
	p.lazy = outer
	return lazy
}

// variable returns the variable for one occurrence of a name. A repeated name gets a new
// variable that must equal the first, except within one functional pattern.
func (p *patterns) variable(name *syntax.Name) *types.Value {
	if x := p.functional[name.Text]; x != nil {
		p.used[x] = true
		return x
	}
	x, first := types.NewVariable(name.Span, name.Text, nil), p.named[name.Text]
	switch {
	case first == nil:
		p.named[name.Text], p.vars = x, append(p.vars, x)
		if len(p.vars) == syntax.MaxArguments+1 {
			p.diags.Errorf(name.Span, "here are more variables than the limit of %d", syntax.MaxArguments)
		}
	case p.place == flexible:
		p.equal, p.used[first] = append(p.equal, &tree.Repetition{First: first, Again: x}), true
	default:
		p.diags.Errorf(name.Span, "the variable %s is repeated, which %s does not allow", name, p.place).
			Notef(first.Span, "here is its first occurrence").Hintf("give it another name, and compare the two in a guard")
	}
	if p.functional != nil {
		p.functional[name.Text] = x
	}
	return x
}

func (p *patterns) call(at source.Span, name *syntax.Name, args []syntax.Expr) tree.Pattern {
	if p.peek(name) == nil {
		p.undefined(types.Values, name, "constructor")
		return &tree.Call{Span: at, Args: p.list(args)}
	}
	f := p.value(name)
	call := &tree.Call{Span: at, Func: &tree.Ref{Span: name.Span, Value: f}}
	if f.Role == types.Function {
		p.noteFunctional(call.Func)
	}
	switch {
	case f.Role == types.Constructor:
		if len(args) > f.Arity || len(args) < f.Arity && p.functional == nil {
			d := p.diags.Errorf(at, "the constructor %s has %s, but this pattern gives it %d", name, spell.Count(f.Arity, "field"), len(args))
			if len(args) == 0 {
				d.Hintf("a constructor and its fields go in parentheses, as in (%s%s)", name, strings.Repeat(" _", f.Arity))
			} else if f.InUserCode() {
				d.Notef(f.Span, "it is declared here")
			}
		}
	case p.place != flexible:
		p.diags.Errorf(name.Span, "%s is no constructor, and %s cannot have a functional pattern", name, p.place).
			Hintf("functional patterns may stand in the rules of a function and in fcase")
	case p.lazy:
		p.diags.Errorf(name.Span, "%s is no constructor, and a lazy pattern cannot hold a functional pattern", name)
	case f.IsLocal():
		p.diags.Errorf(name.Span, "a functional pattern can call top-level functions only, but %s is local", name)
	case p.functional == nil:
		p.functional = map[string]*types.Value{}
		call.Args = p.list(args)
		p.functional = nil
		return &tree.Functional{Span: at, Pattern: call}
	}
	call.Args = p.list(args)
	return call
}
