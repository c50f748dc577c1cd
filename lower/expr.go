package lower

import (
	"fmt"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/rt"
)

// An exit is a join point that takes the head normal form of an expression.
// The nil exit returns it.
type exit struct {
	to     Var
	block  *Block
	demand *Demand
	// shortcuts has, for some constants, the block that the join point would go on with.
	shortcuts map[rt.Word]*Block
}

// bindings lowers the forms at the start of e that have one way to go on, and returns the rest.
func (f *function) bindings(e flat.Expr) flat.Expr {
	for f.nodes < maxNodes {
		switch b := e.(type) {
		case *flat.Let:
			f.let(b.Bindings)
			e = b.Body
		case *flat.Free:
			f.free(b.Locals)
			e = b.Body
		case *flat.Strict:
			f.bind(b.Local, f.value(b.Value, f.strictDemand(b)))
			e = b.Body
		case *flat.Typed:
			e = b.Body
		case *flat.Case:
			if len(b.Branches) != 1 || b.Default != nil {
				return e
			}
			f.nodes++
			f.enterCase(&f.decide(b).Cases[0], b.Branches[0].Pattern)
			e = b.Branches[0].Body
			continue
		default:
			return e
		}
		f.nodes++
	}
	return e
}

// strictDemand returns what a strict binding may ask of its value, or nil. It takes a
// free variable, but where there is none, a demand spares the uses their own tests.
func (f *function) strictDemand(b *flat.Strict) *Demand {
	if !f.ground || b.Local.Name == resultName {
		return nil
	}
	x, isVar := b.Value.(*flat.Var)
	return &Demand{Span: b.Span, Integer: f.integers[b.Local] || isVar && f.integers[x.Local]}
}

// overflows reports whether e must become a function of its own.
func (f *function) overflows(e flat.Expr) bool {
	if f.isAtom(e) || f.spend() {
		return false
	}
	c, ok := e.(*flat.Call)
	return !ok || !f.hasAtomsOnly(c)
}

func (f *function) part(e flat.Expr) Target {
	fn, args := f.lift(e, Part)
	return Target{Span: e.Pos(), Func: fn, Args: args}
}

// lower evaluates e and leaves by an exit.
func (f *function) lower(e flat.Expr, k *exit) {
	if e = f.bindings(e); f.overflows(e) {
		f.callTo(f.part(e), k)
		return
	}
	switch e := e.(type) {
	case *flat.Case:
		f.selection(e, k)
	case *flat.Or:
		f.choice(e, k)
	case *flat.Var, *flat.Lit:
		f.leave(f.build(e), e, k)
	case *flat.Call:
		op, _ := f.scalar(e)
		switch result, isStep := f.step(e); {
		case isStep && k == nil:
			f.finish(&Return{Value: result, Evaluated: true})
		case isStep:
			f.jump(result, k)
		case op.IsTest() && k != nil && k.shortcuts[rt.True] != nil && k.shortcuts[rt.False] != nil:
			f.finish(&Test{e.Span, f.term(op, e), k.shortcuts[rt.True], k.shortcuts[rt.False]})
		case e.Calls(flat.Failed):
			f.fail(e.Span)
		case f.isTarget(e):
			f.callTo(f.target(e), k)
		default:
			f.leave(f.inPlace(e), e, k)
		}
	default:
		panic(fmt.Sprintf("lower: unexpected %T", e))
	}
}

// value evaluates e to head normal form. With a demand, that is no free variable.
func (f *function) value(e flat.Expr, demand *Demand) Atom {
	if e = f.bindings(e); f.overflows(e) {
		return f.call(f.part(e), demand)
	}
	switch e := e.(type) {
	case *flat.Var, *flat.Lit:
		return f.evaluate(f.build(e), e, demand)
	case *flat.Call:
		if result, isStep := f.step(e); isStep {
			return result
		}
		if e.Calls(flat.Failed) {
			f.fail(e.Span)
			return constant(rt.Unit)
		}
		if f.isTarget(e) {
			return f.call(f.target(e), demand)
		}
		return f.evaluate(f.inPlace(e), e, demand)
	}
	return f.join(e, &exit{demand: demand})
}

// join evaluates e towards a new join point, and goes on there.
func (f *function) join(e flat.Expr, k *exit) Atom {
	k.to, k.block = f.newVar(""), &Block{}
	known := len(f.learnt)
	f.nodes--
	f.lower(e, k)
	f.forget(known)
	f.block = k.block
	f.learn(k.to, k.demand.result())
	return variable(k.to)
}

// leave takes the head normal form of an atom, which stands for e, to an exit.
func (f *function) leave(a Atom, e flat.Expr, k *exit) {
	switch {
	case k != nil:
		f.jump(f.evaluate(a, e, k.demand), k)
	case f.failsAt != 0 && a == constant(rt.False):
		f.finish(&Fail{e.Pos(), f.failsAt})
	default:
		f.finish(&Return{Value: a, Evaluated: f.isValue(a)})
	}
}

func (f *function) jump(a Atom, k *exit) {
	if block := k.shortcuts[a.Word]; a.IsConst() && block != nil {
		f.finish(&Goto{block})
		return
	}
	f.emit(&Move{k.to, a})
	f.finish(&Goto{k.block})
}

func (f *function) evaluate(a Atom, e flat.Expr, demand *Demand) Atom {
	if f.knows(a) >= max(demand.result(), evaluated) {
		return a
	}
	v := f.inVar(a)
	f.emit(&Eval{Var: v, Frame: &Frame{Span: e.Pos(), Demand: demand}, Known: f.isValue(a)})
	f.learn(v, demand.result())
	return variable(v)
}

// isTarget reports whether c takes a call. The others are built or computed in place.
func (f *function) isTarget(c *flat.Call) bool {
	op, _ := f.scalar(c)
	_, isValue := f.valueTag(c)
	return op == Leaf && !isValue && !f.isStatic(c)
}

func (f *function) inPlace(c *flat.Call) Atom {
	if op, _ := f.scalar(c); op != Leaf {
		return f.compute(op, c)
	}
	if w, ok := f.static(c); ok {
		return constant(w)
	}
	tag, _ := f.valueTag(c)
	return f.allocate(tag, f.buildAll(c.Args))
}

// target prepares the arguments of a call.
func (f *function) target(c *flat.Call) Target {
	t := Target{Span: c.Span}
	rule := f.prog.Func(c.Name)
	switch {
	case rule.Body != nil:
		t.Func, t.Args = f.function(callee{name: c.Name}), f.buildAll(c.Args)
	case c.Name == performOp:
		return f.perform(c)
	case c.Name == flat.Apply:
		function, args := c.Args[0], c.Args[1:]
		if inner, ok := function.(*flat.Call); ok && inner.Calls(flat.Apply) && f.Shortcuts {
			function, args = inner.Args[0], []flat.Expr{inner.Args[1], c.Args[1]}
		}
		t.Args = append(t.Args, f.value(function, &Demand{Span: c.Span, Operation: "an application"}))
		t.Args = append(t.Args, f.buildAll(args)...)
	default:
		t.Primitive = f.external(rule)
		for _, arg := range c.Args {
			if prim.Implementing(rule).Strict {
				t.Args = append(t.Args, f.value(arg, &Demand{Span: c.Span, Operation: c.Name.Name}))
			} else {
				t.Args = append(t.Args, f.build(arg))
			}
		}
		if len(t.Args) > 2 {
			t.Args = []Atom{f.allocate(rt.ObjectTag(t.Primitive, len(t.Args)), t.Args)}
		}
	}
	return t
}

func (f *function) call(t Target, demand *Demand) Atom {
	v := f.newVar("")
	f.emit(&Call{v, t, &Frame{Span: t.Span, Demand: demand}})
	f.learn(v, demand.result())
	return variable(v)
}

func (f *function) callTo(t Target, k *exit) {
	if k != nil {
		f.jump(f.call(t, k.demand), k)
	} else {
		f.tailCall(t)
	}
}

func (f *function) tailCall(t Target) *TailCall {
	if f.failsAt != 0 && t.Func == f.funcs[callee{name: f.Name}] && t.Func != nil {
		t.Func = f.Func
	}
	end := &TailCall{Target: t}
	// What goes wrong in the library is reported at the user's call of it.
	// An action may go on after an error, and would return to that frame.
	if t.InUserCode() && !t.runsAction() && (t.Func == nil || !t.Func.InUserCode()) {
		end.Blame = f.blame(t.Span)
	}
	f.finish(end)
	return end
}
