package plain

import (
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/typing"
	"github.com/curryspec/curryspec/source"
)

// A builder translates one instance.
type builder struct {
	*translator
	info  *typing.Info
	types map[flat.TVar]*Shape
	from  source.Span

	env map[*flat.Local]*Var
	// forced has the bindings that env had before a variable was forced, for the end of the block.
	forced []binding
	// ready has the variables that are surely no suspensions. It is true for a normal form.
	ready map[*Var]bool
	// hole is where the next term goes.
	hole **Term
}

type binding struct {
	local *flat.Local
	v     *Var
}

// place returns at if that is in the user's code, and otherwise the user's call that has led here.
func (b *builder) place(at source.Span) source.Span {
	if at.InUserCode() {
		return at
	}
	return b.from
}

func (b *builder) shape(e flat.Expr) *Shape { return b.of(b.info.Type(e), b.types) }

func (b *builder) bind(x *flat.Local) *Var {
	b.env[x] = newVar(x.Name, b.of(b.info.Local(x), b.types))
	return b.env[x]
}

// block returns the terms that write adds. The last must end the block.
func (b *builder) block(write func()) (first *Term) {
	hole, mark := b.hole, len(b.forced)
	b.hole = &first
	write()
	for _, old := range slices.Backward(b.forced[mark:]) {
		b.env[old.local] = old.v
	}
	b.hole, b.forced = hole, b.forced[:mark]
	return first
}

func (b *builder) add(t *Term) *Term {
	t.Span = b.place(t.Span)
	*b.hole, b.hole = t, &t.Next
	return t
}

// define adds a statement with one result, which is in head normal form.
func (b *builder) define(shape *Shape, t *Term) *Var {
	v := newVar("", shape)
	t.Vars, b.ready[v] = vars(v), false
	b.add(t)
	return v
}

func (b *builder) isReady(v *Var) bool {
	_, ready := b.ready[v]
	return ready || v.Const != variable
}

func (b *builder) force(at source.Span, v *Var) *Var {
	if b.isReady(v) {
		return v
	}
	value := b.define(v.Shape, &Term{Span: at, Op: Force, Args: vars(v)})
	value.Name = v.Name
	return value
}

// normal makes v, which is ready, a normal form if deep is set.
func (b *builder) normal(at source.Span, v *Var, deep bool) *Var {
	if deep && v.Shape.hasParts() && v.Const == variable && !b.ready[v] {
		b.add(&Term{Span: at, Op: Normalize, Args: vars(v)})
	}
	return v
}

// code returns the code of a suspension or a lambda.
func (b *builder) code(at source.Span, params []*Var, result *Shape, write func()) *Func {
	return &Func{Span: b.place(at), Params: params, Results: vars(newVar("", result)), Body: b.block(write)}
}

func (b *builder) leave(to *Label, v *Var) {
	if to == nil {
		b.add(&Term{Op: Return, Args: vars(v)})
	} else {
		b.add(jump(to, v))
	}
}

// rule translates the body of an instance.
func (b *builder) rule(in *Func) {
	f := b.info.Func
	i, rest := copyLoop(f)
	if !in.Deep || rest == nil {
		b.tail(f.Body, in.Deep, nil)
		return
	}
	front := b.normal(f.Span, b.force(f.Span, b.env[f.Params[i]]), true)
	b.env[f.Params[i]] = tagged(front.Shape, nilTag)
	b.leave(nil, b.define(front.Shape, &Term{Span: f.Span, Op: Append, Args: vars(front, b.value(rest, true))}))
}

// copyLoop returns the parameter xs and the expression rest if f is "xs ++ rest", written as a recursion.
func copyLoop(f *flat.Func) (param int, rest flat.Expr) {
	c, ok := f.Body.(*flat.Case)
	if !ok || len(c.Branches) != 2 {
		return 0, nil
	}
	empty, more := c.Branches[0], c.Branches[1]
	if empty.Pattern.Cons == flat.Cons {
		empty, more = more, empty
	}
	cell, ok := more.Body.(*flat.Call)
	param = slices.Index(f.Params, localOf(c.Subject))
	if !ok || param < 0 || more.Pattern.Cons != flat.Cons || cell.Name != flat.Cons || cell.Missing > 0 || localOf(cell.Args[0]) != more.Pattern.Locals[0] {
		return 0, nil
	}
	passed := slices.Clone(f.Params)
	passed[param] = more.Pattern.Locals[1]
	again, ok := cell.Args[1].(*flat.Call)
	if !ok || !again.Calls(f.Name) || !slices.EqualFunc(again.Args, passed, func(e flat.Expr, x *flat.Local) bool { return localOf(e) == x }) {
		return 0, nil
	}
	return param, empty.Body
}

func localOf(e flat.Expr) *flat.Local {
	if v, ok := e.(*flat.Var); ok {
		return v.Local
	}
	return nil
}

// tail evaluates e, and ends the block: it returns the value, or passes it to a label.
func (b *builder) tail(e flat.Expr, deep bool, to *Label) {
	switch e := b.bindings(e, deep).(type) {
	case *flat.Case:
		b.selection(e, deep, to)
	case *flat.Or:
		side := func(e flat.Expr) *Arm { return &Arm{Body: b.block(func() { b.tail(e, deep, to) })} }
		b.add(&Term{Span: e.Span, Op: Choice, Arms: []*Arm{side(e.Left), side(e.Right)}})
	default:
		if !b.aborted(e) {
			b.leave(to, b.value(e, deep))
		}
	}
}

// value evaluates e to head normal form, or with deep to normal form.
func (b *builder) value(e flat.Expr, deep bool) *Var {
	switch e := b.bindings(e, deep).(type) {
	case *flat.Var:
		old := b.env[e.Local]
		if !b.isReady(old) {
			b.forced = append(b.forced, binding{e.Local, old})
			b.env[e.Local] = b.force(e.Span, old)
		}
		return b.normal(e.Span, b.env[e.Local], deep)
	case *flat.Lit:
		if fits(e.Value) {
			return b.literal(e.Value)
		}
		return b.joined(b.Int, deep, func(*Label) { b.add(&Term{Span: e.Span, Op: Overflow}) })
	case *flat.Let: // its variable is the rest of its body
		rest := e.Bindings[0]
		b.env[rest.Local] = tagged(b.shape(e), nilTag)
		front := b.value(e.Body, true)
		return b.appended(e.Span, front, b.value(rest.Value, true))
	case *flat.Call:
		if !isAbort(e) {
			return b.call(e, deep)
		}
		return b.joined(b.shape(e), deep, func(*Label) { b.aborted(e) })
	default:
		return b.joined(b.shape(e), deep, func(to *Label) { b.tail(e, deep, to) })
	}
}

func fits(l flat.Literal) bool {
	_, small := l.Int64()
	return small || l.Kind != flat.IntLit
}

// joined returns the value that the block of write passes to its label.
func (b *builder) joined(t *Shape, deep bool, write func(*Label)) *Var {
	after := &Label{Params: vars(newVar("", t))}
	b.add(join(b.block(func() { write(after) }), after))
	b.hole, b.ready[after.Params[0]] = &after.Body, deep
	return after.Params[0]
}

// bindings translates the lets around an expression, and returns that.
func (b *builder) bindings(e flat.Expr, deep bool) flat.Expr {
	for {
		switch let := e.(type) {
		case *flat.Typed:
			e = let.Body
		case *flat.Strict:
			b.name(let.Local, b.value(let.Value, b.normalizesFirst(let.Body, let.Local, deep)))
			e = let.Body
		case *flat.Let:
			if only := let.Bindings[0]; deep && len(let.Bindings) == 1 && b.shape(let).kind == listKind &&
				(tailSearch{tails: b.tails}).endsIn(let.Body, only.Local) && !occurs(only.Local, only.Value) {
				return e
			}
			b.let(let)
			e = let.Body
		case *flat.Free:
			refuse(b.place(let.Span), "a free variable is left at run time")
		default:
			return e
		}
	}
}

func (b *builder) name(x *flat.Local, v *Var) {
	if v.Name == "" {
		v.Name = x.Name
	}
	b.env[x] = v
}

// normalizesFirst reports whether the evaluation of e starts with the normal form of x.
func (b *builder) normalizesFirst(e flat.Expr, x *flat.Local, deep bool) bool {
	switch e := e.(type) {
	case *flat.Var:
		return deep && e.Local == x
	case *flat.Strict:
		return b.normalizesFirst(e.Value, x, false)
	case *flat.Call:
		switch {
		case e.Missing > 0 || len(e.Args) == 0:
		case isNormalForm(e):
			return b.normalizesFirst(e.Args[0], x, true)
		case e.Cons:
			return deep && b.normalizesFirst(e.Args[0], x, true)
		case deep:
			i, rest := copyLoop(b.Func(e.Name))
			return rest != nil && b.normalizesFirst(e.Args[i], x, true)
		}
	}
	return false
}

func (b *builder) let(e *flat.Let) {
	bindings := e.Bindings
	index := map[*flat.Local]*flat.Binding{}
	var nodes []*flat.Binding
	for i := range bindings {
		index[bindings[i].Local], nodes = &bindings[i], append(nodes, &bindings[i])
	}
	uses := func(binding *flat.Binding) (used []*flat.Binding) {
		for _, x := range flat.FreeLocals(binding.Value) {
			used = append(used, index[x])
		}
		return used
	}
	for _, group := range components(nodes, uses) {
		if first := group[0]; len(group) == 1 && !slices.Contains(uses(first), first) {
			b.name(first.Local, b.atom(first.Value, false))
			continue
		}
		for _, member := range group {
			b.add(&Term{Span: e.Span, Op: Hole, Vars: vars(b.bind(member.Local))})
		}
		for _, member := range group {
			hole := b.env[member.Local]
			code := b.code(member.Value.Pos(), nil, hole.Shape, func() { b.tail(member.Value, false, nil) })
			b.add(&Term{Span: e.Span, Op: Fill, Args: vars(hole), Func: code})
		}
	}
}

// atom returns e unevaluated. A variable in a field is delayed once more, so that
// [evaluateEarly] can choose to force it there.
func (b *builder) atom(e flat.Expr, field bool) *Var {
	switch e := e.(type) {
	case *flat.Var:
		if v := b.env[e.Local]; !field || b.isReady(v) {
			return v
		}
	case *flat.Lit:
		if fits(e.Value) {
			return b.literal(e.Value)
		}
	case *flat.Call:
		if e.IsValue() || e.Name == flat.PrependText {
			return b.call(e, false)
		}
	}
	v := newVar("", b.shape(e))
	code := b.code(e.Pos(), nil, v.Shape, func() { b.tail(e, false, nil) })
	b.add(&Term{Span: e.Pos(), Op: Delay, Vars: vars(v), Func: code, Field: field})
	return v
}

func (b *builder) selection(c *flat.Case, deep bool, to *Label) {
	subject := b.value(c.Subject, false)
	otherwise := func() {
		if c.Default == nil {
			b.add(&Term{Span: c.Span, Op: Fail})
		} else {
			b.tail(c.Default, deep, to)
		}
	}
	t := &Term{Span: c.Span, Op: Switch, Args: vars(subject)}
	for _, branch := range c.Branches {
		pattern, a := branch.Pattern, &Arm{}
		if pattern.IsLit() {
			a.Cases = vars(b.literal(pattern.Lit))
		} else {
			a.Cases = vars(tagged(subject.Shape, b.Cons(pattern.Cons).Index))
		}
		if !fits(pattern.Lit) || slices.ContainsFunc(t.Arms, func(other *Arm) bool { return sameVars(other.Cases, a.Cases) }) {
			continue
		}
		for _, x := range pattern.Locals {
			a.Vars = append(a.Vars, b.bind(x))
		}
		if len(a.Vars) > 0 {
			b.label(a, subject.Shape.constructor(a.Cases[0].Tag))
		}
		a.Body = b.block(func() { b.tail(branch.Body, deep, to) })
		t.Arms = append(t.Arms, a)
	}
	if len(t.Arms) == 0 || len(t.Arms) != len(subject.Shape.variants()) {
		t.Arms = append(t.Arms, &Arm{Body: b.block(otherwise)})
	}
	b.add(t)
}

// label names the variables of a pattern for the fields of a record, unless they have names.
func (b *builder) label(a *Arm, c *flat.Constructor) {
	for i, label := range c.Labels {
		if isNameless(a.Vars[i].Name) {
			a.Vars[i].Name = label
		}
	}
}

func isNameless(name string) bool {
	name = strings.TrimRight(name, "0123456789")
	return name == "" || name == "x" || name == "_"
}
