// Package tree defines a Curry module whose names are resolved. Package resolve
// builds it, derive adds to it, infer fills in the fields marked "inferred", and
// desugar reads it.
//
// Forms that only abbreviate a call or a case are gone already: operators,
// sections, negation, ranges, tuples and records.
// It is a part of curryspec's implementation, not an API for other programs.
package tree

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

// A Module holds the declarations of one module, in the order of its text.
type Module struct {
	*types.Module
	Prelude *types.Module
	// Env has the instances of the module and of all that it imports.
	Env         types.Env
	Types       []*types.Con
	Classes     []*Class
	Instances   []*Instance
	Derivations []Derivation
	Functions   *Block
	// Defaults are the types that an ambiguous number may have, best first.
	Defaults []types.Type
	// Unused are the private functions that nothing mentions, if warnings about those are wanted.
	Unused []*types.Value
}

// A Class has, for each method, its default definition or nil.
type Class struct {
	*types.Class
	Defaults []*Binding
}

// An Instance has, for each method of the class, its definition or nil.
type Instance struct {
	*types.Instance
	Methods []*Binding
	Derived bool
	// Supers has the evidence for each superclass, in terms of Dicts. Inferred.
	Supers []*Evidence
	Dicts  []*types.Value
}

// A Derivation asks for a derived instance.
type Derivation struct {
	source.Span
	Type  *types.Con
	Class *types.Class
	// Implicit marks an instance of Data that is left out where it is impossible.
	Implicit bool
}

// A Block is a set of declarations that may refer to each other.
type Block struct {
	Free     []*types.Value
	Bindings []*Binding
}

// Groups returns the bindings in groups that use each other, each after the groups
// that it uses. Only the uses of bindings that are of interest count.
func (block *Block) Groups(ofInterest func(*Binding) bool) (groups [][]*Binding) {
	edges := make([][]int, len(block.Bindings))
	for i, b := range block.Bindings {
		for _, j := range b.Uses {
			if ofInterest(block.Bindings[j]) {
				edges[i] = append(edges[i], j)
			}
		}
	}
	for _, component := range analysis.SCCs(edges) {
		slices.Sort(component)
		group := make([]*Binding, len(component))
		for i, index := range component {
			group[i] = block.Bindings[index]
		}
		groups = append(groups, group)
	}
	return groups
}

// A Binding defines a function by rules, or the variables of a pattern.
type Binding struct {
	source.Span
	// Func is the function or method that is defined. An external one has no rules.
	Func  *types.Value
	Rules []*Rule
	// HasDefault marks a last rule that applies only if no other does, and
	// Deterministic a function of which only the first value is wanted.
	HasDefault, Deterministic bool
	// Without Func, the one rule has the pattern that binds Vars.
	Vars []*types.Value
	// Uses has the indices of the bindings of the same block that this one mentions.
	Uses []int
	// Defaulting says how eagerly a function's constraints get default types.
	Defaulting Defaulting

	// Dicts are the dictionary parameters, and Type is the type after them. Inferred.
	Dicts []*types.Value
	Type  types.Type
}

// Defaulting says which constraints of a function without a signature are
// resolved by default types, and do not become a part of its type.
type Defaulting uint8

// The degrees of defaulting.
const (
	// DefaultAmbiguous takes the numbers that the type does not mention.
	DefaultAmbiguous Defaulting = iota
	// DefaultNumbers takes all numbers.
	DefaultNumbers
	// DefaultAll also takes () for other types, and IO for monads, as a goal needs.
	DefaultAll
)

// A Rule is a rule of a function, a lambda or an alternative of a case.
type Rule struct {
	source.Span
	Patterns []Pattern
	// Equal pairs the variables that the source repeats in the patterns.
	Equal []*Repetition
	Where *Block
	Arms  []Arm
}

// An Arm is a guarded expression. A nil Guard always holds.
type Arm struct{ Guard, Body Expr }

// A Repetition is a variable that stands for a second occurrence of First.
type Repetition struct {
	First, Again *types.Value
	Data         *Evidence // inferred
}

// Evidence says where the dictionary for a class constraint comes from.
// It is a parameter, an instance, or a superclass's part of other evidence.
type Evidence struct {
	Param *types.Value

	Instance *types.Instance
	Args     []*Evidence

	Sub   *Evidence
	Class *types.Class // the class of Sub
	Super int          // the index among its superclasses
}

// An Expr is an expression.
type Expr interface {
	Pos() source.Span
	expr()
}

// Ref is an occurrence of a value.
type Ref struct {
	source.Span
	Value *types.Value
	// Sugar names the form that stands for this value, if the source does not name it.
	Sugar string
	// Dicts has the evidence for the value's context. Inferred.
	Dicts []*Evidence
}

// Literal is a character or a number, in an expression or a pattern.
type Literal struct {
	source.Span
	Value flat.Literal
	// Type is inferred, unless it is set already. Dict is the evidence that it is
	// a number, where it is not plainly Int or Float.
	Type types.Type
	Dict *Evidence
}

// Text is a string, in an expression or a pattern.
type Text struct {
	source.Span
	Value []rune
}

// Apply is an application.
type Apply struct {
	source.Span
	Func Expr
	Args []Expr
}

// List is a list of given elements.
type List struct {
	source.Span
	Elements []Expr
}

// Omitted is a field that a record construction leaves out: a free variable.
type Omitted struct{ source.Span }

// Lambda is a function of one rule.
type Lambda struct {
	source.Span
	Rule *Rule
	Type types.Type // inferred
}

// Let is an expression under local declarations.
type Let struct {
	source.Span
	Block *Block
	Body  Expr
}

// If is a conditional.
type If struct {
	source.Span
	Cond, Then, Else Expr
}

// Case is a case or fcase expression.
type Case struct {
	source.Span
	Flex bool
	// Update marks the case that a record update stands for.
	Update  bool
	Subject Expr
	Alts    []*Rule
	Type    types.Type // inferred
}

// Typed is an expression with a type that has no context.
type Typed struct {
	source.Span
	Expr      Expr
	Scheme    *types.Scheme
	Signature source.Span
}

// Do is a do block.
type Do struct {
	source.Span
	Stmts  []*Stmt
	Result Expr
	Type   types.Type // inferred
}

// Comprehension is a list comprehension.
type Comprehension struct {
	source.Span
	Stmts  []*Stmt
	Result Expr
	Type   types.Type // inferred
}

// A Stmt is "Pattern <- Expr", "Expr" or "let Block".
type Stmt struct {
	source.Span
	Pattern Pattern
	Expr    Expr
	Block   *Block
	// Type is that of the pattern. In a do block, Monad is the evidence for the
	// bind, and Fail that for a pattern which may not match. Inferred.
	Type        types.Type
	Monad, Fail *Evidence
}

func (*Ref) expr()           {}
func (*Literal) expr()       {}
func (*Text) expr()          {}
func (*Apply) expr()         {}
func (*List) expr()          {}
func (*Omitted) expr()       {}
func (*Lambda) expr()        {}
func (*Let) expr()           {}
func (*If) expr()            {}
func (*Case) expr()          {}
func (*Typed) expr()         {}
func (*Do) expr()            {}
func (*Comprehension) expr() {}

// A Pattern is one of the types below, a [*Literal] or a [*Text].
type Pattern interface {
	Pos() source.Span
	pattern()
}

// Bind is Var@Pattern. Either may be nil, so it is also a variable or a wildcard.
type Bind struct {
	source.Span
	Var     *types.Value
	Pattern Pattern
}

// Call applies a constructor to patterns or, within [Functional], any function.
type Call struct {
	source.Span
	Func *Ref
	Args []Pattern
}

// Lazy is ~Pattern.
type Lazy struct {
	source.Span
	Pattern Pattern
	Type    types.Type // inferred
}

// Functional is a pattern that is evaluated, and then matched with (=:<=).
// Within it, the pattern of a [Bind] is a Functional of its own.
type Functional struct {
	source.Span
	Pattern Pattern
	Type    types.Type // inferred
	Data    *Evidence  // inferred
}

func (*Literal) pattern()    {}
func (*Text) pattern()       {}
func (*Bind) pattern()       {}
func (*Call) pattern()       {}
func (*Lazy) pattern()       {}
func (*Functional) pattern() {}

// Refutable reports whether some value of its type does not match p.
func Refutable(p Pattern) bool {
	switch p := p.(type) {
	case *Bind:
		return p.Pattern != nil && Refutable(p.Pattern)
	case *Lazy:
		return false
	case *Call:
		for _, arg := range p.Args {
			if Refutable(arg) {
				return true
			}
		}
		return len(p.Func.Value.Data.Constructors) > 1
	default:
		return true
	}
}

// Plain returns the rule "patterns = body".
func Plain(at source.Span, body Expr, patterns ...Pattern) *Rule {
	return &Rule{Span: at, Patterns: patterns, Arms: []Arm{{Body: body}}}
}

// Variable returns the binding "x = value".
func Variable(x *types.Value, value Expr) *Binding {
	rule := Plain(value.Pos(), value, &Bind{Span: x.Span, Var: x})
	return &Binding{Span: x.Span, Vars: []*types.Value{x}, Rules: []*Rule{rule}}
}
