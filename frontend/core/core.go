// Package core defines Curry without sugar and without classes (Peemöller 2017,
// §4.3): functions by rules with nested patterns, and few forms of expressions.
// Package desugar builds it, lift removes its local functions, and patmatch
// turns it into FlatCurry.
//
// It is a part of curryspec's implementation, not an API for other programs.
package core

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

// SetFunctions is the module that the code for default rules may call.
const SetFunctions = "Control.Search.SetFunctions"

// A Module has its types in their final form already.
type Module struct {
	Name    string
	Imports []string
	Types   []*flat.TypeDecl
	Ops     []flat.Op
	Funcs   []*Func
}

// A Func is a function. All of its rules that match apply.
type Func struct {
	source.Span
	Name flat.QName
	// Local is what expressions call a local function by, and is nil at the top level.
	Local  *types.Value
	Public bool
	// Derived marks a part of a derived instance.
	Derived bool
	// Written counts the parameters that the programmer wrote. They come last.
	Written int
	Type    types.Type
	Arity   int
	// Rules is empty for an external function.
	Rules []Rule
	// HasDefault marks a last rule that applies only if no other does. It has variables
	// for patterns. The others mark their results with [Result], and end with [Otherwise].
	HasDefault bool
	// Deterministic marks a function of which only the first value is wanted.
	Deterministic bool
	Doc           string
}

// A Rule is a rule of a function or an alternative of a case.
type Rule struct {
	source.Span
	Patterns []*Pattern
	Body     Expr
	// Guarded marks a rule that may not apply although its patterns match.
	Guarded bool
}

// A Pattern is a constructor with patterns, a literal, or neither, which matches
// anything. Its variables all stand for the whole value.
type Pattern struct {
	Vars []*types.Value
	Cons *types.Value
	Args []*Pattern
	Lit  flat.Literal
}

// Tests reports whether p looks at its value.
func (p *Pattern) Tests() bool { return p.Cons != nil || p.Lit.Kind != flat.NoLit }

// Binders calls visit for each variable of p.
func (p *Pattern) Binders(visit func(*types.Value)) {
	for _, x := range p.Vars {
		visit(x)
	}
	for _, arg := range p.Args {
		arg.Binders(visit)
	}
}

// Binding returns a pattern for each variable.
func Binding(vars ...*types.Value) []*Pattern {
	patterns := make([]*Pattern, len(vars))
	for i := range vars {
		patterns[i] = &Pattern{Vars: vars[i : i+1 : i+1]}
	}
	return patterns
}

// An Expr is an expression. It is immutable.
type Expr interface {
	Pos() source.Span
	expr()
}

// Var is a variable or a local function.
type Var struct {
	source.Span
	Value *types.Value
}

// Global is a top-level function or a constructor.
type Global struct {
	source.Span
	Name  flat.QName
	Cons  bool
	Arity int
}

// Lit is a literal.
type Lit struct {
	source.Span
	Value flat.Literal
}

// Text is a string.
type Text struct {
	source.Span
	Value []rune
}

// Apply applies a function to any number of arguments.
type Apply struct {
	source.Span
	Func Expr
	Args []Expr
}

// Let declares free variables, variables and functions, which may all refer to each other.
type Let struct {
	source.Span
	Free     []*types.Value
	Bindings []Definition
	Funcs    []*Func
	Body     Expr
}

// A Definition binds a variable lazily.
type Definition struct {
	Var   *types.Value
	Value Expr
}

// Case matches a value. If it is flexible, all alternatives that match apply;
// otherwise the first does.
type Case struct {
	source.Span
	Flex    bool
	Subject Expr
	Alts    []Rule
	// Type is that of the result, for a case that the programmer wrote. Otherwise it is nil.
	Type types.Type
}

// Otherwise stands where no guard of a rigid case's alternative holds. It goes on
// with the next alternative, or with a function's default rule.
type Otherwise struct{ source.Span }

// Result is Body. It marks where the conditions of a rule before a default have held.
type Result struct {
	source.Span
	Body Expr
}

func (*Var) expr()       {}
func (*Global) expr()    {}
func (*Lit) expr()       {}
func (*Text) expr()      {}
func (*Apply) expr()     {}
func (*Let) expr()       {}
func (*Case) expr()      {}
func (*Otherwise) expr() {}
func (*Result) expr()    {}

// Call applies f, and joins nested applications.
func Call(at source.Span, f Expr, args ...Expr) Expr {
	if len(args) == 0 {
		return f
	}
	if inner, ok := f.(*Apply); ok {
		return &Apply{at, inner.Func, slices.Concat(inner.Args, args)}
	}
	return &Apply{at, f, args}
}

// Refs returns an occurrence of each variable.
func Refs(at source.Span, vars ...*types.Value) []Expr {
	refs := make([]Expr, len(vars))
	for i, x := range vars {
		refs[i] = &Var{at, x}
	}
	return refs
}

// TypesOf returns the type of each variable.
func TypesOf(vars []*types.Value) []types.Type {
	ts := make([]types.Type, len(vars))
	for i, x := range vars {
		ts[i] = x.Scheme.Type
	}
	return ts
}

// Children calls visit for each direct subexpression of e, and before those, bind
// for each variable that e binds. It does not enter local functions.
func Children(e Expr, bind func(*types.Value), visit func(Expr)) {
	switch e := e.(type) {
	case *Var, *Global, *Lit, *Text, *Otherwise:
	case *Result:
		visit(e.Body)
	case *Apply:
		visit(e.Func)
		for _, arg := range e.Args {
			visit(arg)
		}
	case *Let:
		e.Binders(bind)
		for _, b := range e.Bindings {
			visit(b.Value)
		}
		visit(e.Body)
	case *Case:
		visit(e.Subject)
		Rules(e.Alts, bind, visit)
	default:
		panic(fmt.Sprintf("core.Children: unexpected %T", e))
	}
}

// Binders calls visit for each variable and function that e declares.
func (e *Let) Binders(visit func(*types.Value)) {
	for _, x := range e.Free {
		visit(x)
	}
	for _, b := range e.Bindings {
		visit(b.Var)
	}
	for _, f := range e.Funcs {
		visit(f.Local)
	}
}

// Rules is [Children] for rules.
func Rules(rules []Rule, bind func(*types.Value), visit func(Expr)) {
	for _, rule := range rules {
		for _, p := range rule.Patterns {
			p.Binders(bind)
		}
		visit(rule.Body)
	}
}
