package plain

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/source"
)

func isAbort(e flat.Expr) bool {
	c, ok := e.(*flat.Call)
	return ok && (c.Calls(flat.Failed) || c.Calls(prim.Error))
}

func isNormalForm(c *flat.Call) bool {
	return c.Calls(prim.NormalForm) || c.Calls(prim.GroundNormalForm)
}

// aborted ends the block if e is a failure or an error.
func (b *builder) aborted(e flat.Expr) bool {
	if !isAbort(e) {
		return false
	}
	if c := e.(*flat.Call); c.Name == flat.Failed {
		b.add(&Term{Span: c.Span, Op: Fail})
	} else {
		b.add(&Term{Span: c.Span, Op: Raise, Args: vars(b.value(c.Args[0], true))})
	}
	return true
}

// An operand is an argument that is translated when it is known how it is needed:
// an expression, or a parameter of a lambda.
type operand struct {
	e flat.Expr
	v *Var
}

func (b *builder) lazily(o operand, field bool) *Var {
	if o.e != nil {
		return b.atom(o.e, field)
	}
	if !field || b.isReady(o.v) {
		return o.v
	}
	v := o.v.fresh()
	code := b.code(b.from, nil, v.Shape, func() { b.leave(nil, b.force(b.from, o.v)) })
	b.add(&Term{Op: Delay, Vars: vars(v), Func: code, Field: true})
	return v
}

func (b *builder) strictly(o operand, deep bool) *Var {
	if o.e != nil {
		return b.value(o.e, deep)
	}
	return b.normal(b.from, b.force(b.from, o.v), deep)
}

func (b *builder) call(c *flat.Call, deep bool) *Var {
	args := make([]operand, len(c.Args))
	for i, arg := range c.Args {
		args[i].e = arg
		if c.Missing > 0 { // all calls of the closure share it
			args[i] = operand{v: b.atom(arg, true)}
		}
	}
	return b.partial(c, args, c.Missing, b.shape(c), deep)
}

// partial returns a call that lacks so many arguments, as a lambda for each.
func (b *builder) partial(c *flat.Call, args []operand, missing int, t *Shape, deep bool) *Var {
	if missing == 0 {
		return b.saturated(c, args, t, deep)
	}
	param := newVar("", t.args[0])
	return b.define(t, &Term{Span: c.Span, Op: Lambda, Func: b.code(c.Span, vars(param), t.args[1], func() {
		b.leave(nil, b.partial(c, append(slices.Clip(args), operand{v: param}), missing-1, t.args[1], false))
	})})
}

func (b *builder) saturated(c *flat.Call, args []operand, t *Shape, deep bool) *Var {
	if c.Cons {
		return b.constructed(c, args, t, deep)
	}
	f := b.Func(c.Name)
	if f.Body == nil {
		return b.primitive(c, args, t, deep)
	}
	call := &Term{Span: c.Span, Op: Call, Args: make([]*Var, len(args))}
	tail, hasTail := b.tails[c.Name]
	hasTail = hasTail && deep && t.kind == listKind
	if i, rest := copyLoop(f); deep && rest != nil {
		if call.Args[i] = b.strictly(args[i], true); hasTail && localOf(rest) == f.Params[tail] {
			return b.appended(c.Span, call.Args[i], b.strictly(args[tail], true))
		}
	}
	for i, arg := range args {
		if call.Args[i] == nil && (!hasTail || i != tail) {
			call.Args[i] = b.lazily(arg, false)
		}
	}
	types := map[flat.TVar]*Shape{}
	for v, instance := range b.info.Instance(c) {
		types[v] = b.of(instance, b.types)
	}
	call.Func = b.instance(c.Name, types, deep, false, b.place(c.Span))
	if hasTail {
		call.Args = slices.Delete(call.Args, tail, tail+1)
		front := b.isNormal(b.define(t, call), true)
		return b.appended(c.Span, front, b.strictly(args[tail], true))
	}
	return b.normal(c.Span, b.isNormal(b.define(t, call), call.Func.Deep), deep)
}

// appended joins two lists in normal form.
func (b *builder) appended(at source.Span, front, rest *Var) *Var {
	if rest.isNil() {
		return front
	}
	return b.isNormal(b.define(front.Shape, &Term{Span: at, Op: Append, Args: vars(front, rest)}), true)
}

// isNormal records whether v is a normal form, and returns it.
func (b *builder) isNormal(v *Var, normal bool) *Var {
	b.ready[v] = normal
	return v
}

func (b *builder) field(o operand, deep bool) *Var {
	if deep {
		return b.strictly(o, true)
	}
	return b.lazily(o, true)
}

func (b *builder) constructed(c *flat.Call, args []operand, t *Shape, deep bool) *Var {
	tag := b.Cons(c.Name).Index
	if len(args) == 0 {
		return tagged(t, tag)
	}
	made := &Term{Span: c.Span, Op: Make, Tag: tag}
	for _, arg := range args {
		made.Args = append(made.Args, b.field(arg, deep))
	}
	if t.isText() && made.Args[0].isChar() {
		return b.prepended(c.Span, string(made.Args[0].Lit.Char()), made.Args[1], deep)
	}
	return b.isNormal(b.define(t, made), deep)
}

func (b *builder) prepended(at source.Span, front string, rest *Var, deep bool) *Var {
	if rest.Const != variable {
		return b.text(front + rest.Text)
	}
	return b.isNormal(b.define(b.Text, &Term{Span: at, Op: Append, Args: vars(b.text(front), rest)}), deep)
}

// require goes on if v is the constant c, or with negated if it is not. Otherwise it ends with the given term.
func (b *builder) require(v, c *Var, negated bool, otherwise *Term) {
	yes, no := &Arm{Cases: vars(c)}, &Arm{}
	goOn, stop := yes, no
	if negated {
		goOn, stop = no, yes
	}
	stop.Body = otherwise
	b.add(&Term{Span: otherwise.Span, Op: Switch, Args: vars(v), Arms: []*Arm{yes, no}})
	otherwise.Span, b.hole = b.place(otherwise.Span), &goOn.Body
}

func (b *builder) primitive(c *flat.Call, args []operand, t *Shape, deep bool) *Var {
	at, row := c.Span, prim.Implementing(b.Func(c.Name))
	switch {
	case c.Name.Module == prim.ForeignModule:
		return b.foreign(c, args, t)
	case row.Class == prim.Scalar || row.Class == prim.Convert && row.Params != nil:
		return b.computed(at, row, args)
	}
	switch row.Name {
	case flat.PrependText:
		return b.prepended(at, c.Args[0].(*flat.Lit).Value.Text(), b.field(args[1], deep), deep)
	case flat.Failed:
		return b.joined(t, deep, func(*Label) { b.add(&Term{Span: at, Op: Fail}) })
	case prim.Error:
		return b.joined(t, deep, func(*Label) { b.add(&Term{Span: at, Op: Raise, Args: vars(b.strictly(args[0], true))}) })
	case flat.Apply:
		function := b.strictly(args[0], false)
		return b.normal(at, b.define(t, &Term{Span: at, Op: Apply, Args: vars(function, b.lazily(args[1], false))}), deep)
	case prim.EnsureNotFree:
		return b.strictly(args[0], deep)
	case prim.NormalForm, prim.GroundNormalForm:
		return b.strictly(args[0], true)
	case prim.And:
		for _, arg := range args {
			b.require(b.strictly(arg, false), b.boolean(true), false, &Term{Span: at, Op: Fail})
		}
		return b.boolean(true)
	case prim.Unify, prim.Match, prim.MatchLinear: // without free variables, each compares its operands
		left := b.strictly(args[0], false)
		return b.define(t, &Term{Span: at, Op: Call, Args: vars(left, b.strictly(args[1], false)), Func: b.unifier(at, left.Shape)})
	}
	refuse(b.place(at), "%s needs the machine", row.Written())
	return nil
}

func (b *builder) computed(at source.Span, row *prim.Info, args []operand) *Var {
	t := &Term{Span: at, Op: Prim, Prim: row}
	for _, arg := range args {
		t.Args = append(t.Args, b.strictly(arg, true))
	}
	if row.Partial && row.Op >= prim.Quot && row.Op <= prim.Mod {
		b.require(t.Args[1], b.number(0), true, &Term{Span: at, Op: Raise, Args: vars(b.text("division by zero"))})
	}
	return b.isNormal(b.define(b.operand(row.Result), t), true)
}

func (b *builder) foreign(c *flat.Call, args []operand, t *Shape) *Var {
	if b.typedProgram.types == nil || b.typedProgram.types.Foreign(c.Name) == nil {
		refuse(b.place(c.Span), "the external function %s needs the machine", c.Name.Name)
	}
	call := &Term{Span: c.Span, Op: Foreign, Foreign: b.typedProgram.types.Foreign(c.Name)}
	for _, arg := range args {
		call.Args = append(call.Args, b.strictly(arg, true))
	}
	return b.isNormal(b.define(t, call), true)
}

// unifier returns the function that is True for two equal values of a shape, and fails for others.
func (b *builder) unifier(at source.Span, t *Shape) *Func {
	if t.kind == funcKind || t.kind == opaqueKind {
		refuse(b.place(at), "values of the type %s are unified", t)
	}
	if known := b.unifiers[t]; known != nil {
		return known
	}
	f := &Func{Span: b.place(at), Name: "unify", Params: vars(newVar("a", t), newVar("b", t)), Results: vars(newVar("", b.Bool))}
	b.unifiers[t] = f
	f.Body = b.block(func() {
		left, right := b.force(at, f.Params[0]), b.force(at, f.Params[1])
		if name := map[kind]string{intKind: "eqInt", floatKind: "eqFloat", charKind: "eqChar"}[t.kind]; name != "" {
			equal := b.define(b.Bool, &Term{Op: Prim, Prim: prim.Of(flat.Prelude(name)), Args: vars(left, right)})
			b.require(equal, b.boolean(true), false, &Term{Op: Fail})
			b.leave(nil, b.boolean(true))
			return
		}
		selection := &Term{Op: Switch, Args: vars(left)}
		for tag := range t.variants() {
			mine, theirs := pattern(t, tag), pattern(t, tag)
			theirs.Body = b.block(func() {
				result := b.boolean(true)
				for i, v := range mine.Vars {
					result = b.define(b.Bool, &Term{Op: Call, Func: b.unifier(at, v.Shape), Args: vars(v, theirs.Vars[i])})
				}
				b.leave(nil, result)
			})
			mine.Body = &Term{Op: Switch, Args: vars(right), Arms: []*Arm{theirs}}
			if len(t.variants()) > 1 {
				mine.Body.Arms = append(mine.Body.Arms, &Arm{Body: &Term{Op: Fail}})
			}
			selection.Arms = append(selection.Arms, mine)
		}
		b.add(selection)
	})
	return f
}

// pattern returns an arm without a body, which binds the fields of a constructor.
func pattern(t *Shape, tag int) *Arm {
	a := &Arm{Cases: vars(tagged(t, tag))}
	for i, field := range t.variants()[tag] {
		a.Vars = append(a.Vars, newVar("", field))
		if labels := t.constructor(tag).Labels; labels != nil {
			a.Vars[i].Name = labels[i]
		}
	}
	return a
}
