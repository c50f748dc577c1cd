package pe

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

const (
	ruleValue  rule = iota // a constructor or a partial call
	ruleAction             // an IO action, which is a value too
	ruleCall               // a function with a rule
	ruleCase               // arguments: the subject, then the captured variables
	ruleStrict             // likewise
	ruleChoice             // arguments: the captured variables
	ruleApply
	ruleScalar
	ruleConvert
	ruleEnsure
	ruleNormal
	ruleAnd
	ruleUnify
	ruleMatch
	ruleLinear
	rulePerform // an action that is being run, with its continuation or without
	rulePrepend // arguments: a known text, and the list after it
	ruleKnown
	ruleUnknown
	ruleFailed
	ruleRaise
	ruleOpaque // left to run time
)

var controlRules = map[flat.QName]rule{
	flat.Apply: ruleApply, flat.Failed: ruleFailed, prim.Error: ruleRaise, flat.Prelude("error"): ruleRaise,
	prim.EnsureNotFree: ruleEnsure, prim.NormalForm: ruleNormal, prim.GroundNormalForm: ruleNormal,
	prim.And: ruleAnd, prim.Unify: ruleUnify, prim.Match: ruleMatch, prim.MatchLinear: ruleLinear,
}

// An op is the meaning of a symbol. Each function and constructor has one for
// each number of missing arguments. Each case, strict binding and choice of the
// program has one too, as if it were lambda-lifted; that is a piece of code.
type op struct {
	*symbol
	rule rule
	callee
	// owner is the function whose body this is, or is a part of.
	owner *flat.Func

	code     flat.Expr
	captured []*flat.Local
	// arms are the body of a function or a strict binding, the two sides of a
	// choice, or the branches of a case and then its default.
	arms []*arm
	// heads has the pattern of each branch of a case.
	heads []*symbol

	// text is set on a case of text.go, and other is the argument that has its second list.
	text  textRule
	other int

	// scalar is the row of a primitive, and order says when it holds if it is a comparison.
	scalar *prim.Info
	order  analysis.Order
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
	// lags marks a case that speculation does not decide by what a branch has learnt.
	lags bool
	// open has its nodes that are the focus of an ancestor.
	open []*node
	// entered marks a function that has been unfolded.
	entered bool
}

// A callee is a function or a constructor that lacks some arguments.
type callee struct {
	name    flat.QName
	cons    bool
	missing int
}

// isConstant reports whether o calls a function without parameters.
func (o *op) isConstant() bool { return o.rule == ruleCall && len(o.owner.Params) == 0 }

// isConstraint reports whether the only value of o is True.
func (o *op) isConstraint() bool {
	return o.rule == ruleAnd || o.rule == ruleUnify || o.rule == ruleMatch || o.rule == ruleLinear
}

// call returns the residual call of o.
func (o *op) call(at source.Span, args []flat.Expr) *flat.Call {
	return &flat.Call{Span: at, Name: o.name, Cons: o.cons, Missing: o.missing, Args: args}
}

// A language is the part of the program that one specializer has met.
type language struct {
	*Session
	// automatic says that the job is a try, and tryUnfolds is its choice of functions.
	automatic  bool
	tryUnfolds func(*flat.Func) bool
	ops        []*op // by symbol
	callees    map[callee]*op
	atoms      abstraction.Atoms
	// data has the atoms that the residual code calls as constants.
	data map[flat.QName]*node

	truth, falsity *node
	// guard is the code of "case c of True -> x".
	guard *op
	// then is a bind that is being run, and start the frame below a whole action that is.
	then, start *op
	// hide is like "unknown", but accepts no warning.
	prepend, hide *op
	// identities are the cases that give their subject back.
	identities []*op
}

func newLanguage(w *Session, j *Job) *language {
	l := &language{Session: w, ops: []*op{{}}, callees: map[callee]*op{}, data: map[flat.QName]*node{}}
	l.automatic, l.tryUnfolds = j.mayUnfold != nil, j.mayUnfold
	l.truth, l.falsity = l.construct(flat.True, source.Span{}), l.construct(flat.False, source.Span{})
	c, x := flat.NewLocal("c"), flat.NewLocal("x")
	l.guard = l.codeOp(&flat.Case{Flex: true, Subject: &flat.Var{Local: c}, Branches: []flat.Branch{
		{Pattern: flat.Pattern{Cons: flat.True}, Body: &flat.Var{Local: x}},
	}}, nil)
	l.then, l.start = l.newOp(abstraction.Thunk, rulePerform), l.newOp(abstraction.Thunk, rulePerform)
	l.prepend, l.hide = l.newOp(abstraction.Thunk, rulePrepend), l.newOp(abstraction.Thunk, ruleUnknown)
	l.hide.name = flat.Prelude("id")
	l.then.name, l.prepend.name, l.prepend.Prepends = bindIO, flat.Prelude("++"), true
	return l
}

// op returns the meaning of a node's symbol; that of a variable or a literal is empty.
func (l *language) op(n *node) *op { return l.ops[n.ID] }

func (l *language) newOp(kind abstraction.Kind, r rule) *op {
	o := &op{symbol: &symbol{Kind: kind, ID: int32(len(l.ops))}, rule: r}
	l.ops = append(l.ops, o)
	return o
}

func (l *language) calleeOp(c callee) *op {
	if o := l.callees[c]; o != nil {
		return o
	}
	o := l.newOp(abstraction.Thunk, ruleOpaque)
	o.callee, l.callees[c] = c, o
	if !c.cons {
		o.owner = l.program.Func(c.name)
	}
	info := prim.Of(c.name)
	switch r, control := controlRules[c.name]; {
	case c.missing > 0:
		o.Kind, o.rule = abstraction.Partial, ruleValue
	case c.cons:
		o.Kind, o.rule = abstraction.Cons, ruleValue
		o.Sequence, o.Newtype = c.name == flat.Cons, analysis.IsNewtype(l.program, c.name)
	case control:
		o.rule = r
	case info.Class == prim.Action && o.owner.Body == nil:
		o.Kind, o.rule = abstraction.Partial, ruleAction
	case info.Class == prim.Scalar:
		o.rule, o.scalar, o.order, o.Arithmetic = ruleScalar, info, analysis.OrderOf(c.name), true
	case info.Class == prim.Convert:
		o.rule, o.scalar = ruleConvert, info
	case hintRule(o.owner) != 0:
		o.rule = hintRule(o.owner)
	case o.owner.Body != nil && l.mayUnfold(o.owner):
		o.rule, o.arms = ruleCall, []*arm{{params: o.owner.Params, body: o.owner.Body, owner: o.owner}}
	}
	return o
}

func (l *language) mayUnfold(f *flat.Func) bool {
	if l.MayUnfold != nil && !l.MayUnfold(f.Name) || l.automatic && !l.tryUnfolds(f) {
		return false
	}
	// A constant with a side effect, such as a global reference, is left to the machine.
	return len(f.Params) > 0 || l.effects.Func(f.Name)&analysis.Unsafe == 0
}

// applied returns the op of a partial call with one more argument.
func (l *language) applied(o *op) *op {
	if o.next == nil {
		o.next = l.calleeOp(callee{o.name, o.cons, o.missing - 1})
	}
	return o.next
}

// codeOp makes the op of a case, a strict binding or a choice.
func (l *language) codeOp(e flat.Expr, owner *flat.Func) *op {
	o := l.newOp(abstraction.Thunk, ruleChoice)
	o.code, o.owner, o.captured = e, owner, flat.FreeLocals(withSubject(e, &flat.Lit{}))
	addArm := func(body flat.Expr, bound ...*flat.Local) {
		params := append(o.captured[:len(o.captured):len(o.captured)], bound...)
		o.arms = append(o.arms, &arm{params: params, body: body, owner: owner})
	}
	switch e := e.(type) {
	case *flat.Or:
		addArm(e.Left)
		addArm(e.Right)
	case *flat.Strict:
		o.rule = ruleStrict
		addArm(e.Body, e.Local)
	case *flat.Case:
		o.rule = ruleCase
		l.markTextRule(o, e)
		for _, b := range e.Branches {
			addArm(b.Body, b.Pattern.Locals...)
			if b.Pattern.IsLit() {
				o.heads = append(o.heads, abstraction.Literal(b.Pattern.Lit))
			} else {
				o.heads = append(o.heads, l.constructor(b.Pattern.Cons))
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
	return l.calleeOp(callee{name: name, cons: true}).symbol
}

// fields returns the arity of a constructor or a literal.
func (l *language) fields(head *symbol) int {
	if head.Kind == abstraction.Lit {
		return 0
	}
	return len(l.program.Cons(l.ops[head.ID].name).Fields)
}

func (l *language) construct(name flat.QName, at source.Span, args ...*node) *node {
	return l.value(l.constructor(name), at, args)
}

// value returns a node for a constructor or a literal. One without fields is always an atom.
func (l *language) value(head *symbol, at source.Span, args []*node) *node {
	if len(args) == 0 {
		return l.atoms.Intern(head, nil, at, 0).Thaw()
	}
	return &node{Symbol: head, Args: args, At: at}
}

func (l *language) primitive(name flat.QName, at source.Span, args ...*node) *node {
	return &node{Symbol: l.calleeOp(callee{name: name}).symbol, Args: args, At: at}
}

// guarded returns "case condition of True -> result".
func (l *language) guarded(at source.Span, condition, result *node) *node {
	return &node{Symbol: l.guard.symbol, Args: []*node{condition, result}, At: at}
}

func (l *language) boolean(b bool) *node {
	if b {
		return l.truth
	}
	return l.falsity
}

func (l *language) effect(o *op) analysis.Effect {
	if !o.effectKnown {
		o.effectKnown = true
		switch {
		case o.code != nil:
			o.effect = l.effects.Expr(withSubject(o.code, &flat.Lit{}))
		case o.owner != nil:
			o.effect = l.effects.Func(o.name)
		}
	}
	return o.effect
}
