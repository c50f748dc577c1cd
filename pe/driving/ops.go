package driving

import (
	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/source"
)

type (
	node   = abstraction.Node
	symbol = abstraction.Symbol
)

// A rule says how the nodes of a symbol are evaluated.
type rule uint8

// The rules.
const (
	RuleValue  rule = iota // a constructor or a partial call
	RuleAction             // an IO action, which is a value too
	RuleCall               // a function with a rule
	RuleCase               // arguments: the subject, then the captured variables
	RuleStrict             // likewise
	RuleChoice             // arguments: the captured variables
	RuleApply
	RuleScalar
	RuleConvert
	RuleEnsure
	RuleNormal
	RuleAnd
	RuleUnify
	RuleMatch
	RuleLinear
	RulePerform // an action that is being run, with its continuation or without
	RulePrepend // arguments: a known text, and the list after it
	RulePack
	RuleKnown
	RuleUnknown
	RuleFailed
	RuleRaise
	RuleOpaque // left to run time
)

var controlRules = map[flat.QName]rule{
	flat.Apply: RuleApply, flat.Failed: RuleFailed, prim.Error: RuleRaise, flat.Prelude("error"): RuleRaise,
	prim.EnsureNotFree: RuleEnsure, prim.NormalForm: RuleNormal, prim.GroundNormalForm: RuleNormal,
	prim.And: RuleAnd, prim.Unify: RuleUnify, prim.Match: RuleMatch, prim.MatchLinear: RuleLinear,
}

// An op is the meaning of a symbol. Each function and constructor has one for
// each number of missing arguments. Each case, strict binding and choice of the
// program has one too, as if it were lambda-lifted; that is a piece of code.
type op struct {
	*abstraction.Symbol
	Rule rule
	callee
	// Owner is the function whose body this is, or is a part of.
	Owner *flat.Func

	code     flat.Expr
	captured []*flat.Local
	// Arms are the body of a function or a strict binding, the two sides of a
	// choice, or the branches of a case and then its default.
	Arms []*arm
	// Heads has the pattern of each branch of a case.
	Heads []*symbol

	// Text is set on a case of text.go, and other is the argument that has its second list.
	Text  textRule
	other int

	// Scalar is the row of a primitive, and order says when it holds if it is a comparison.
	Scalar *prim.Info
	order  analysis.Order
	// pack is what a packed frame stands for.
	pack pack
	// link is set on the entries of environments that become tables, and on their slots.
	link *link
	// inMap is what a case of Data.Map does with the keys other than its own.
	inMap reaction
	// next is the op of a partial call with one more argument.
	next *op
	// normalizer is the code of normalForm for a constructor, once it is needed.
	normalizer *arm
	// effect is that of its own code, once effectKnown is set.
	effect      analysis.Effect
	effectKnown bool
	// reach and loops are the results of [Reach], once it has been asked.
	reach int
	loops bool
	// costly marks a function of which a closed call could not be evaluated, and makesText one that has given a text.
	costly, makesText bool
	// equates marks a case of "==" or "compare" on a type of the user's.
	equates bool
	// lags marks a case that speculation does not decide by what a branch has learnt.
	lags bool
	// wasted counts the steps of its speculations that did not end. After many, they get only so much fuel.
	wasted, fuel int
	// open has its nodes that are the focus of an ancestor.
	open []*node
	// entered marks a function that has been unfolded.
	entered bool
}

// A callee is a function or a constructor that lacks some arguments.
type callee struct {
	Name    flat.QName
	IsCons  bool
	missing int
}

// isConstant reports whether o calls a function without parameters.
func (o *op) isConstant() bool { return o.Rule == RuleCall && len(o.Owner.Params) == 0 }

// IsConstraint reports whether the only value of o is True.
func (o *op) IsConstraint() bool {
	return o.Rule == RuleAnd || o.Rule == RuleUnify || o.Rule == RuleMatch || o.Rule == RuleLinear
}

// Call returns the residual call of o.
func (o *op) Call(at source.Span, args []flat.Expr) *flat.Call {
	return &flat.Call{Span: at, Name: o.Name, Cons: o.IsCons, Missing: o.missing, Args: args}
}

// A language is the part of the program that one driver has met.
type language struct {
	Setting
	ops     []*op // by symbol
	callees map[callee]*op
	Atoms   abstraction.Atoms
	// plainAtoms has those that are deterministic.
	plainAtoms map[*node]bool
	// Data has the atoms that the residual code calls as constants.
	Data map[flat.QName]*node

	Truth, falsity *node
	// Guard is the code of "case c of True -> x".
	Guard *op
	// Then is a bind that is being run, and start the frame below a whole action that is.
	Then, start *op
	// Hide is like "unknown", but accepts no warning.
	prepend, Hide *op
	// identities are the cases that give their subject back.
	identities []*op
}

func newLanguage(setting Setting) *language {
	l := &language{Setting: setting, ops: []*op{{}}, callees: map[callee]*op{}, plainAtoms: map[*node]bool{}, Data: map[flat.QName]*node{}}
	l.Truth, l.falsity = l.Construct(flat.True, source.Span{}), l.Construct(flat.False, source.Span{})
	c, x := flat.NewLocal("c"), flat.NewLocal("x")
	l.Guard = l.codeOp(&flat.Case{Flex: true, Subject: &flat.Var{Local: c}, Branches: []flat.Branch{
		{Pattern: flat.Pattern{Cons: flat.True}, Body: &flat.Var{Local: x}},
	}}, nil)
	l.Then, l.start = l.newOp(abstraction.Thunk, RulePerform), l.newOp(abstraction.Thunk, RulePerform)
	l.prepend, l.Hide = l.newOp(abstraction.Thunk, RulePrepend), l.newOp(abstraction.Thunk, RuleUnknown)
	l.Hide.Name = flat.Prelude("id")
	l.Then.Name, l.prepend.Name, l.prepend.Prepends = BindIO, flat.Prelude("++"), true
	return l
}

// Op returns the meaning of a node's symbol; that of a variable or a literal is empty.
func (l *language) Op(n *node) *op { return l.ops[n.ID] }

func (l *language) newOp(kind abstraction.Kind, r rule) *op {
	o := &op{Symbol: &symbol{Kind: kind, ID: int32(len(l.ops))}, Rule: r}
	l.ops = append(l.ops, o)
	return o
}

func (l *language) calleeOp(c callee) *op {
	if o := l.callees[c]; o != nil {
		return o
	}
	o := l.newOp(abstraction.Thunk, RuleOpaque)
	o.callee, l.callees[c] = c, o
	if !c.IsCons {
		o.Owner = l.Program.Func(c.Name)
	}
	info := prim.Of(c.Name)
	switch r, control := controlRules[c.Name]; {
	case c.missing > 0:
		o.Kind, o.Rule = abstraction.Partial, RuleValue
	case c.IsCons:
		o.Kind, o.Rule = abstraction.Cons, RuleValue
		o.Sequence, o.Newtype = c.Name == flat.Cons, analysis.IsNewtype(l.Program, c.Name)
	case control:
		o.Rule = r
	case info.Class == prim.Action && o.Owner.Body == nil:
		o.Kind, o.Rule = abstraction.Partial, RuleAction
	case info.Class == prim.Scalar:
		o.Rule, o.Scalar, o.order, o.Arithmetic = RuleScalar, info, analysis.OrderOf(c.Name), true
	case info.Class == prim.Convert:
		o.Rule, o.Scalar = RuleConvert, info
	case hintRule(o.Owner) != 0:
		o.Rule = hintRule(o.Owner)
	case o.Owner.Body != nil && l.unfolds(o.Owner):
		o.Rule, o.Arms = RuleCall, []*arm{{params: o.Owner.Params, body: o.Owner.Body, owner: o.Owner}}
	}
	return o
}

func (l *language) unfolds(f *flat.Func) bool {
	// A constant with a side effect, such as a global reference, is left to the machine.
	return l.MayUnfold(f) && (len(f.Params) > 0 || l.Effects.Func(f.Name)&analysis.Unsafe == 0)
}

// applied returns the op of a partial call with one more argument.
func (l *language) applied(o *op) *op {
	if o.next == nil {
		o.next = l.calleeOp(callee{o.Name, o.IsCons, o.missing - 1})
	}
	return o.next
}

// codeOp makes the op of a case, a strict binding or a choice.
func (l *language) codeOp(e flat.Expr, owner *flat.Func) *op {
	o := l.newOp(abstraction.Thunk, RuleChoice)
	o.code, o.Owner, o.captured = e, owner, flat.FreeLocals(withSubject(e, &flat.Lit{}))
	addArm := func(body flat.Expr, bound ...*flat.Local) {
		params := append(o.captured[:len(o.captured):len(o.captured)], bound...)
		o.Arms = append(o.Arms, &arm{params: params, body: body, owner: owner})
	}
	switch e := e.(type) {
	case *flat.Or:
		addArm(e.Left)
		addArm(e.Right)
	case *flat.Strict:
		o.Rule = RuleStrict
		addArm(e.Body, e.Local)
	case *flat.Case:
		o.Rule = RuleCase
		l.markTextRule(o, e)
		if owner != nil && owner.Name.Module == mapNode.Module && owner.Body == e {
			o.inMap = usualInMap[owner.Name.Written()]
		}
		o.equates = owner != nil && owner.InUserCode() && (owner.Name.Written() == "==" || owner.Name.Written() == "compare")
		for _, b := range e.Branches {
			addArm(b.Body, b.Pattern.Locals...)
			if b.Pattern.IsLit() {
				o.Heads = append(o.Heads, abstraction.Literal(b.Pattern.Lit))
			} else {
				o.Heads = append(o.Heads, l.constructor(b.Pattern.Cons))
			}
		}
		if e.Default != nil {
			addArm(e.Default)
		}
	}
	return o
}

// withSubject replaces what a case or a strict binding evaluates first.
func withSubject(code, subject flat.Expr) flat.Expr {
	switch code := code.(type) {
	case *flat.Case:
		copied := *code
		copied.Subject = subject
		return &copied
	case *flat.Strict:
		copied := *code
		copied.Value = subject
		return &copied
	default:
		return code
	}
}

func (l *language) constructor(name flat.QName) *symbol {
	return l.calleeOp(callee{Name: name, IsCons: true}).Symbol
}

// Fields returns the arity of a constructor or a literal.
func (l *language) Fields(head *symbol) int {
	if head.Kind == abstraction.Lit {
		return 0
	}
	return len(l.Program.Cons(l.ops[head.ID].Name).Fields)
}

// Construct returns a node for a constructor.
func (l *language) Construct(name flat.QName, at source.Span, args ...*node) *node {
	return l.value(l.constructor(name), at, args)
}

// value returns a node for a constructor or a literal. One without fields is always an atom.
func (l *language) value(head *symbol, at source.Span, args []*node) *node {
	if len(args) == 0 {
		return l.Atoms.Intern(head, nil, at, 0).Thaw()
	}
	return &node{Symbol: head, Args: args, At: at}
}

// Primitive returns a node for the call of a function.
func (l *language) Primitive(name flat.QName, at source.Span, args ...*node) *node {
	return &node{Symbol: l.Function(name).Symbol, Args: args, At: at}
}

// Guarded returns "case condition of True -> result".
func (l *language) Guarded(at source.Span, condition, result *node) *node {
	return &node{Symbol: l.Guard.Symbol, Args: []*node{condition, result}, At: at}
}

func (l *language) boolean(b bool) *node {
	if b {
		return l.Truth
	}
	return l.falsity
}

func (l *language) effect(o *op) analysis.Effect {
	if !o.effectKnown {
		o.effectKnown = true
		switch {
		case o.code != nil:
			o.effect = l.Effects.Expr(withSubject(o.code, &flat.Lit{}))
		case o.Owner != nil:
			o.effect = l.Effects.Func(o.Name)
		}
	}
	return o.effect
}

// Function returns the op of a function with all its arguments.
func (l *language) Function(name flat.QName) *op { return l.calleeOp(callee{Name: name}) }
