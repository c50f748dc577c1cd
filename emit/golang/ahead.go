package golang

import (
	"go/token"
	"slices"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/lower"
	"github.com/curryspec/curryspec/rt"
)

// The form that runs ahead (see lower/ahead.go) returns a word that stands for its call,
// and never unwinds. Where a fast form would, or would call anything but a producer,
// this one returns a suspension of itself. Its limit bounds all that it does.
//
// A call of itself whose result only becomes a field of its own is a jump (tail recursion
// modulo cons): hole then points to that field, and at the start to the variable first.

const aheadSuffix = "_ahead"

// canRunAhead reports whether f, which may be nil, has that form.
func (e *emitter) canRunAhead(f *lower.Func) bool { return f != nil && f.Later != 0 && e.hot[f.Index] }

// runAhead runs a call in place of allocating its suspension. Where a stream comes one cell at a
// time the call would give up at once, so the argument that it starts with is looked at first.
func (b *body) runAhead(a *lower.Alloc) {
	f, o := a.Ahead, a.Objects[0]
	run := g.Assign(b.set(o.To), b.callAhead(f, o.Words[1:]))
	if first := f.Blocks[0].Instrs; b.form != ahead && len(first) > 0 {
		if in, ok := first[0].(*lower.Eval); ok && !in.Likely && slices.Contains(f.Params, in.Var) {
			isLazy := method(machine("Peek", b.atom(o.Words[1+slices.Index(f.Params, in.Var)])), "Lazy")
			suspend := b.nested(func() { b.alloc(&lower.Alloc{Objects: a.Objects}) })
			b.add(&dst.IfStmt{Cond: isLazy, Body: g.Block(suspend...), Else: g.Block(run)})
			return
		}
	}
	b.add(run)
}

// callAhead returns the call that runs f ahead.
func (b *body) callAhead(f *lower.Func, atoms []lower.Atom) dst.Expr {
	args := g.Exprs(g.Name("m"), g.Name("lim"))
	if b.form != ahead {
		args[1] = machine("Ahead", b.pace())
	}
	for _, a := range atoms {
		args = append(args, b.atom(a))
	}
	return g.Call(g.Name(b.funcName(f)+aheadSuffix), args...)
}

// pace returns how far the function runs a call ahead.
func (b *body) pace() dst.Expr {
	switch {
	case b.form == fastForce && b.f.Later != 0:
		return machine("Pace", g.Name("self"), g.Hex(uint64(b.f.Later)), integer(1+len(b.f.Params)))
	case b.form == resumeOnly && !b.searches: // it has lost its pace by chance, and would cut the pieces short for good
		return fromRT("FullPace")
	default:
		return fromRT("FirstPace")
	}
}

// enterAhead declares the hole, if the function has a use for one.
func (b *body) enterAhead() {
	b.hasHole = slices.ContainsFunc(b.f.Blocks, func(block *lower.Block) bool { return b.findLink(block) != nil })
	if b.hasHole {
		b.add(declare(fromRT("Word"), "first"),
			&dst.AssignStmt{Lhs: g.Exprs(g.Name("hole")), Tok: token.DEFINE, Rhs: g.Exprs(address(g.Name("first")))})
	}
}

func address(e dst.Expr) dst.Expr { return &dst.UnaryExpr{Op: token.AND, X: e} }

// successorsAhead returns where a block may go on, and whether it gives up at once.
func (b *body) successorsAhead(block *lower.Block) (next []*lower.Block, stops bool) {
	switch end := block.End.(type) {
	case *lower.Choose, *lower.Fail:
		return nil, true
	case *lower.TailCall:
		if !b.canRunAhead(end.Func) {
			return nil, true
		}
	}
	switch {
	case slices.ContainsFunc(block.Instrs, func(in lower.Instr) bool { _, ok := in.(*lower.Call); return ok }):
		return nil, true
	case b.findLink(block) != nil:
		return nil, false
	default:
		return b.successors(block), false
	}
}

func (b *body) blockAhead(block *lower.Block) {
	if _, stops := b.successorsAhead(block); stops {
		b.add(b.jump("later"))
		return
	}
	if link := b.findLink(block); link != nil {
		b.link(link)
		return
	}
	for _, in := range block.Instrs {
		b.instr(in)
	}
	switch end := block.End.(type) {
	case *lower.Return:
		if !slices.ContainsFunc(block.Instrs, allocates) { // so the limit bounds a recursion that branches, too
			b.add(g.Do(machine("Tick")))
		}
		b.returnAhead(b.atom(end.Value))
	case *lower.TailCall:
		if end.Func == b.f {
			b.tailCall(end)
		} else {
			b.returnAhead(b.callAhead(end.Func, end.Args))
		}
	default:
		b.end(end)
	}
}

func allocates(in lower.Instr) bool {
	a, ok := in.(*lower.Alloc)
	return ok && a.Ahead == nil
}

func (b *body) returnAhead(result dst.Expr) {
	if b.hasHole {
		b.add(g.Assign(&dst.StarExpr{X: g.Name("hole")}, result))
		result = g.Name("first")
	}
	b.add(g.Return(result))
}

// A link is the end of a path that returns an object, one of whose fields is the function's own call.
type link struct {
	before []lower.Instr
	args   []lower.Atom
	// last has that field at an offset.
	last   *lower.Alloc
	offset int
	result lower.Atom
}

// findLink returns the link that starts in a block, or nil.
func (b *body) findLink(block *lower.Block) *link {
	at := slices.IndexFunc(block.Instrs, func(in lower.Instr) bool { a, ok := in.(*lower.Alloc); return ok && a.Ahead == b.f })
	if at < 0 {
		return nil
	}
	call := block.Instrs[at].(*lower.Alloc).Objects[0]
	rest, end, tail := block.Instrs[at+1:], block.End, call.To
	if join, ok := end.(*lower.Goto); ok && len(rest) == 1 { // as after a speculation
		if move, ok := rest[0].(*lower.Move); ok && move.From.Var == tail {
			rest, end, tail = join.To.Instrs, join.To.End, move.To
		}
	}
	result, ok := end.(*lower.Return)
	if !ok || len(rest) != 1 || !allocates(rest[0]) || result.Value.Var == tail {
		return nil
	}
	l := &link{before: block.Instrs[:at], args: call.Words[1:], last: &lower.Alloc{}, result: result.Value}
	size, uses := 0, 0
	for _, o := range rest[0].(*lower.Alloc).Objects {
		o.Words = slices.Clone(o.Words)
		for i, w := range o.Words {
			if w.Var == tail || w.Var == call.To {
				o.Words[i], l.offset = lower.Atom{Var: lower.NoVar}, size+i
				uses++
			}
		}
		l.last.Objects, size = append(l.last.Objects, o), size+len(o.Words)
	}
	if uses != 1 || size > rt.MaxBlock {
		return nil
	}
	return l
}

func (b *body) link(l *link) {
	for _, in := range l.before {
		b.instr(in)
	}
	b.alloc(l.last)
	b.add(g.Assign(&dst.StarExpr{X: g.Name("hole")}, b.atom(l.result)),
		g.Assign(g.Name("hole"), address(g.Index(b.use(words), integer(l.offset)))))
	b.tailCall(&lower.TailCall{Target: lower.Target{Func: b.f, Args: l.args}})
}

// evalAhead looks at a word, and gives up unless it is a value that meets the demand.
func (b *body) evalAhead(in *lower.Eval, test *lower.Demand) {
	if in.Known || in.Likely {
		b.add(when(nil, b.stuck(b.get(in.Var), test), b.jump("later")))
		return
	}
	b.add(when(nil, b.stuck(b.get(in.Var), test),
		when(g.Assign(b.use(word), machine("Field", b.get(in.Var), integer(0))), b.stuck(b.use(word), test), b.jump("later")),
		g.Assign(b.set(in.Var), b.use(word))))
}

// later adds the way out, which suspends the call.
func (b *body) later() {
	b.label("later")
	fields := g.Exprs(integer(0))
	slots := g.Exprs(g.Index(b.use(words), integer(0)))
	for i, v := range b.f.Params {
		slots, fields = append(slots, g.Index(b.use(words), integer(1+i))), append(fields, b.get(v))
	}
	slots, fields = append(slots, g.Index(b.use(words), integer(len(fields)))), append(fields, machine("NextPace"))
	b.take(len(fields))
	b.add(g.AssignAll(slots, fields))
	b.returnAhead(b.tagged(0, b.f.Later))
}
