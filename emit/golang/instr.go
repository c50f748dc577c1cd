package golang

import (
	"fmt"
	"go/token"
	"slices"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/lower"
	"github.com/curryspec/curryspec/rt"
)

// tailCharge makes a chain of tail calls, which Go keeps on its stack, unwind
// while that still fits the cache.
const tailCharge = 24

func (b *body) instr(in lower.Instr) {
	switch in := in.(type) {
	case *lower.Move:
		b.add(g.Assign(b.set(in.To), b.atom(in.From)))
	case *lower.Peek:
		if in.Likely {
			b.add(g.Assign(b.set(in.To), b.get(in.From)))
		} else {
			b.add(g.Assign(b.set(in.To), machine("Peek", b.get(in.From))))
		}
	case *lower.Alloc:
		b.alloc(in)
	case *lower.Eval:
		b.eval(in)
	case *lower.Call:
		b.add(b.call(in.To, b.target(in.Target, g.Name("lim")), in.Frame))
		b.resumeHere(in.Frame, in.To)
	case *lower.Compute:
		b.compute(in)
	default:
		panic(fmt.Sprintf("golang: unexpected %T", in))
	}
}

func (b *body) alloc(a *lower.Alloc) {
	if b.canRunAhead(a.Ahead) {
		b.runAhead(a)
		return
	}
	view := b.take(a.Size())
	offset := 0
	for _, o := range a.Objects {
		b.add(g.Assign(b.set(o.To), b.tagged(offset, o.Tag)))
		offset += len(o.Words)
	}
	offset = 0
	for _, o := range a.Objects {
		var to, from []dst.Expr
		for i, w := range o.Words {
			to = append(to, g.Index(b.use(view), integer(offset+i)))
			if o.Tag == rt.Variable {
				from = append(from, fromRT("Unbound"))
			} else {
				from = append(from, b.atom(w))
			}
		}
		b.add(g.AssignAll(to, from))
		offset += len(o.Words)
	}
}

// take allocates words, and returns the variable that views them.
func (b *body) take(size int) (view string) {
	if size > rt.MaxBlock {
		b.add(g.AssignAll(g.Exprs(b.use(large), b.use(word)), g.Exprs(machine("AllocLarge", integer(size)))))
		return large
	}
	b.add(g.AssignAll(g.Exprs(b.use(words), b.use(word)), g.Exprs(machine("Top"), machine("Alloc", integer(size)))))
	return words
}

// tagged returns the reference to an object among the words that have just been taken.
func (b *body) tagged(offset int, tag rt.Word) dst.Expr {
	start := b.use(word)
	if offset > 0 {
		start = g.Binary(start, token.ADD, g.Binary(integer(offset), token.SHL, integer(32)))
	}
	return g.Binary(start, token.ADD, b.word(tag))
}

// stuck is the test for a result that the function cannot go on with.
func (b *body) stuck(result dst.Expr, demand *lower.Demand) dst.Expr {
	switch {
	case demand == nil:
		return g.Binary(result, token.EQL, integer(0))
	case demand.Integer && b.isFast():
		return not(method(result, "IsSmall"))
	default:
		return method(result, "Lazy")
	}
}

// eval looks at a cell in place, and calls the machine only if that has no value.
func (b *body) eval(in *lower.Eval) {
	demand := in.Frame.Demand
	test, force := &lower.Demand{}, "Force"
	if demand != nil && demand.Integer && b.isFast() {
		test, force = demand, "Eval" // the first word of a big integer is not small either
	}
	switch {
	case b.form == ahead:
		b.evalAhead(in, test)
	case b.isFast() && (in.Known || in.Likely && demand != nil): // the machine evaluates for a frame that demands
		b.add(when(nil, b.stuck(b.get(in.Var), test), b.save(in.Frame, b.get(in.Var))))
	case in.Known && b.form == general:
		return
	case in.Known:
	case !b.isFast() || in.Likely:
		b.add(when(nil, b.stuck(b.get(in.Var), test), b.call(in.Var, machine("ValueOf", g.Name("lim"), b.get(in.Var)), in.Frame)))
	default:
		b.add(when(nil, b.stuck(b.get(in.Var), test),
			when(g.Assign(b.use(word), machine("Field", b.get(in.Var), integer(0))), b.stuck(b.use(word), test),
				when(g.Assign(b.use(word), machine(force, g.Name("lim"), b.get(in.Var))), b.stuck(b.use(word), demand),
					b.save(in.Frame, b.use(word)))),
			g.Assign(b.set(in.Var), b.use(word))))
	}
	b.resumeHere(in.Frame, in.Var)
}

// call assigns a result, and unwinds if the function cannot go on with that.
func (b *body) call(to lower.Var, result dst.Expr, frame *lower.Frame) dst.Stmt {
	return when(g.Assign(b.set(to), result), b.stuck(b.get(to), frame.Demand), b.save(frame, b.get(to)))
}

func (b *body) target(t lower.Target, lim dst.Expr) dst.Expr {
	args := g.Exprs(lim)
	for _, a := range t.Args {
		args = append(args, b.atom(a))
	}
	switch {
	case t.Func != nil && t.Func.Interpreted:
		return callInterpreted(t.Func, args)
	case t.Func != nil:
		return g.Call(g.Name(b.funcName(t.Func)), append(g.Exprs(g.Name("m")), args...)...)
	case t.Primitive == rt.Perform:
		return machine("Act", args...)
	case t.Primitive != 0:
		args = append(args, integer(0), integer(0))[:3]
		c := machine("Primitive", append(g.Exprs(integer(t.Primitive)), args...)...)
		c.(*dst.CallExpr).Args[0].Decorations().End.Append("/* " + letters(rt.Unqualified(b.Shapes[t.Primitive-rt.FirstID].Name)) + " */")
		return c
	case len(t.Args) == 2:
		return machine("Apply", args...)
	default:
		return machine("Apply2", args...)
	}
}

func (b *body) end(end lower.End) {
	switch end := end.(type) {
	case *lower.Return:
		b.result(end)
	case *lower.TailCall:
		b.tailCall(end)
	case *lower.Goto:
		b.goTo(end.To)
	case *lower.Switch:
		b.selection(end)
	case *lower.Test:
		if b.isFast() && end.Term.Op == lower.IsSmallInteger {
			b.goTo(end.Then)
			break
		}
		b.branch(nil, b.condition(end.Term), end.Then, end.Else)
	case *lower.Try:
		b.try(end)
	case *lower.Choose:
		b.choose(end)
	case *lower.Fail:
		b.add(b.unwind(machine("Fail", integer(end.Site))))
	default:
		panic(fmt.Sprintf("golang: unexpected %T", end))
	}
}

func (b *body) result(r *lower.Return) {
	value := b.atom(r.Value)
	switch {
	case r.Evaluated && b.form == resumeOnly && (b.callsItself() || b.searches && b.f.Recursive):
		if b.searches { // a choice within a chain of suspensions returns through all of it, again and again
			b.add(when(nil, machine("Updates"), g.Do(machine("Settle", b.atom(r.Value)))))
		}
		b.add(when(nil, machine("Repeats", g.Name("lim"), b.resumed()),
			g.AssignAll(g.Exprs(b.resumed(), b.returned()), g.Exprs(machine("Pop"), b.atom(r.Value))), b.jump("again")))
	case r.Evaluated:
	case !b.isFast():
		value = machine("Eval", g.Name("lim"), value)
	case r.Likely:
		b.add(when(nil, method(b.typed(r.Value), "Lazy"), b.leave(machine("Force", g.Name("lim"), b.atom(r.Value)))...))
	default:
		b.add(when(g.Assign(b.use(word), machine("Peek", value)), method(b.use(word), "Lazy"),
			b.leave(machine("Force", g.Name("lim"), b.atom(r.Value)))...))
		value = b.use(word)
	}
	if b.form == fastForce {
		value = machine("Update", g.Name("self"), value)
	}
	b.add(g.Return(value))
}

// callsItself reports whether a frame of the function may be the parent of another.
func (b *body) callsItself() bool {
	return slices.ContainsFunc(b.f.Blocks, func(block *lower.Block) bool {
		return slices.ContainsFunc(block.Instrs, func(in lower.Instr) bool {
			c, ok := in.(*lower.Call)
			return ok && c.Func == b.f
		})
	})
}

func (b *body) choose(c *lower.Choose) {
	if c.Attempt != nil {
		failed := g.Binary(g.Binary(b.use(word), token.EQL, integer(0)), token.LAND, machine("Retry"))
		b.add(when(nil, machine("Attempt"), b.nested(func() {
			b.add(when(g.Assign(b.use(word), b.lastCall(c.Attempt)), failed, b.jump(b.blockLabel(c.Right))))
			b.fork(c)
		})...))
	}
	if c.Offer != nil {
		b.add(b.save(c.Frame, machine("Offer", b.atom(*c.Offer))))
	} else {
		b.add(b.save(c.Frame, machine("Choose")))
	}
	if !b.isFast() {
		left := g.Binary(b.returned(), token.EQL, fromRT("False"))
		b.resume(c.Frame, lower.NoVar, when(nil, left, b.jump(b.blockLabel(c.Left))), b.jump(b.blockLabel(c.Right)))
	}
}

// fork unwinds from an attempt that has not failed. A right side that only builds a value is run at once.
func (b *body) fork(c *lower.Choose) {
	result, returns := c.Right.End.(*lower.Return)
	if !returns || !result.Evaluated || slices.ContainsFunc(c.Right.Instrs, func(in lower.Instr) bool { return !allocates(in) }) {
		b.add(b.unwind(machine("Fork", machine("Link"), b.saving(c.Frame, b.use(word)), integer(0))))
		return
	}
	b.add(&dst.AssignStmt{Lhs: g.Names("link"), Tok: token.DEFINE, Rhs: g.Exprs(machine("Link"))}, g.Do(b.saving(c.Frame, b.use(word))))
	for _, in := range c.Right.Instrs {
		b.instr(in)
	}
	b.add(b.unwind(machine("Fork", g.Name("link"), integer(0), b.atom(result.Value))))
}

func (b *body) lastCall(c *lower.TailCall) dst.Expr {
	lim := g.Binary(g.Name("lim"), token.SUB, integer(tailCharge))
	if c.Func == nil && (c.Primitive == 0 || c.Primitive == rt.Perform) {
		lim = machine("Halve", g.Name("lim"))
	}
	result := b.target(c.Target, lim)
	if c.Blame != 0 {
		return machine("Via", result, g.Hex(uint64(c.Blame)))
	}
	return result
}

func (b *body) tailCall(c *lower.TailCall) {
	i := slices.IndexFunc(b.members, func(m *member) bool { return m.f == c.Func })
	if i < 0 || b.form == resumeOnly {
		b.add(b.leave(b.lastCall(c))...)
		return
	}
	callee := b.members[i]
	var to, from []dst.Expr
	for i, a := range c.Args {
		if param := callee.f.Params[i]; a.Var != param || callee != b.member {
			to, from = append(to, callee.set(param)), append(from, b.atom(a))
		}
	}
	if len(to) > 0 {
		b.add(g.AssignAll(to, from))
	}
	b.add(b.jump(callee.startLabel()))
}

func (b *body) selection(s *lower.Switch) {
	cases, last := s.Cases, lower.Case{To: s.Default}
	if s.Default == nil {
		cases, last = cases[:len(cases)-1], cases[len(cases)-1]
	}
	switch {
	case len(cases) == 1 && !hasLoads(cases[0]) && !hasLoads(last):
		b.branch(nil, b.matches(s, cases[0].Word), cases[0].To, last.To)
		return
	case len(cases) <= 2 || s.By == lower.ByValue:
		for _, c := range cases {
			b.add(when(nil, b.matches(s, c.Word), append(b.loads(s, c), b.jump(b.blockLabel(c.To)))...))
		}
	default:
		b.add(b.table(s, cases))
	}
	b.add(b.loads(s, last)...)
	b.goTo(last.To)
}

func (b *body) matches(s *lower.Switch, w rt.Word) dst.Expr {
	switch s.By {
	case lower.ByTag:
		return method(b.get(s.Subject), "Is", b.word(w))
	case lower.ByWord:
		return g.Binary(b.get(s.Subject), token.EQL, b.word(w))
	default:
		return machine("Same", b.get(s.Subject), b.word(w))
	}
}

// table returns a switch on constants, for which Go makes a jump table or a binary search.
func (b *body) table(s *lower.Switch, cases []lower.Case) dst.Stmt {
	subject := b.get(s.Subject)
	key := func(w rt.Word) dst.Expr { return g.Hex(uint64(w)) }
	if s.By == lower.ByTag {
		subject, key = method(subject, "ID"), func(w rt.Word) dst.Expr { return integer(w.ID()) }
	} else if w := cases[0].Word; w == rt.Char(w.Rune()) { // a code point fits into an instruction, and a word does not
		subject, key = method(subject, "Rune"), func(w rt.Word) dst.Expr { return g.Rune(w.Rune()) }
	}
	var clauses []dst.Stmt
	seen := map[rt.Word]bool{}
	for _, c := range cases {
		if !seen[c.Word] {
			clauses = append(clauses, clause(key(c.Word), append(b.loads(s, c), b.jump(b.blockLabel(c.To)))...))
		}
		seen[c.Word] = true
	}
	return &dst.SwitchStmt{Tag: subject, Body: g.Block(clauses...)}
}

func hasLoads(c lower.Case) bool {
	return slices.ContainsFunc(c.Fields, func(v lower.Var) bool { return v != lower.NoVar })
}

func (b *body) loads(s *lower.Switch, c lower.Case) []dst.Stmt {
	if !hasLoads(c) {
		return nil
	}
	var to, from []dst.Expr
	for i, v := range c.Fields {
		if v != lower.NoVar {
			to, from = append(to, b.set(v)), append(from, machine("Field", b.get(s.Subject), integer(i)))
		}
	}
	return []dst.Stmt{g.AssignAll(to, from)}
}
