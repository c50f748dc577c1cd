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

// A form is one of the Go functions that a lowered one may become.
type form uint8

const (
	general    form = iota // is called, and resumed
	resumeOnly             // takes over from the fast forms
	fast                   // is called
	fastForce              // is all of rt's Force for a suspension
	ahead                  // is called in place of making a suspension
)

func (b *body) isFast() bool { return b.form >= fast }

// A body is a Go function under construction. Go rejects a variable or a label
// that is never used, so those are settled when all else is there.
type body struct {
	*emitter
	// The member is the one whose code is being written. Only a loop has several.
	*member
	members []*member
	form    form
	stmts   []dst.Stmt
	scratch map[string]bool
	hasHole bool // see ahead.go

	labels  map[int][]string // by position in stmts
	targets map[string][]*dst.Ident
	resumes []dst.Stmt
	frames  []rt.ID
	next    *lower.Block // the one that is emitted after the current one
}

func (e *emitter) newBody(form form, funcs ...*lower.Func) *body {
	b := &body{emitter: e, form: form, scratch: map[string]bool{}, labels: map[int][]string{}, targets: map[string][]*dst.Ident{}}
	for i, f := range funcs {
		m := &member{f: f, read: make([]bool, len(f.Vars)), written: make([][]*dst.Ident, len(f.Vars)), isParam: map[lower.Var]bool{}}
		if b.members = append(b.members, m); i > 0 {
			m.suffix = fmt.Sprint("_", i)
		}
	}
	b.member = b.members[0]
	return b
}

// body emits a function, and returns the shapes of the frames that it resumes.
func (e *emitter) body(f *lower.Func, self string, form form) []rt.ID {
	b := e.newBody(form, f)
	params := b.enter()
	b.blocks()
	b.finish()
	e.declare(self, params, b.statements()...).Decs.Start.Append(g.Comment(describe(f)))
	return b.frames
}

func (b *body) blocks() {
	blocks := b.reached()
	for i, block := range blocks {
		if b.next = nil; i+1 < len(blocks) {
			b.next = blocks[i+1]
		}
		b.label(b.blockLabel(block))
		if b.form == ahead {
			b.blockAhead(block)
			continue
		}
		for _, in := range block.Instrs {
			b.instr(in)
		}
		b.end(block.End)
	}
}

func (b *body) statements() []dst.Stmt { return append(b.variables(), b.labelled()...) }

// reached returns the blocks that this form needs. A fast one leaves a choice by unwinding.
func (b *body) reached() (blocks []*lower.Block) {
	reached := map[*lower.Block]bool{b.f.Blocks[0]: true}
	for _, block := range b.f.Blocks {
		if !reached[block] {
			continue
		}
		blocks = append(blocks, block)
		successors := b.successors(block)
		switch c, chooses := block.End.(*lower.Choose); {
		case b.form == ahead:
			successors, _ = b.successorsAhead(block)
		case chooses && b.isFast() && c.Attempt != nil:
			successors = []*lower.Block{c.Right}
		case chooses && b.isFast():
			successors = nil
		}
		for _, next := range successors {
			reached[next] = true
		}
	}
	return blocks
}

// successors leaves out the way that a fast form knows to be impossible.
func (b *body) successors(block *lower.Block) []*lower.Block {
	if t, ok := block.End.(*lower.Test); ok && b.isFast() && t.Term.Op == lower.IsSmallInteger {
		return []*lower.Block{t.Then}
	}
	return block.Successors()
}

func (b *body) charge() dst.Expr { return integer(b.f.Reserve + rt.FrameCharge) }

// enter takes the arguments and tests the limit. It returns the parameters.
func (b *body) enter() (params []string) {
	params = []string{"self", "_"}
	switch {
	case b.form == resumeOnly:
		b.add(b.jump("resume"))
		b.resumeHere(b.f.Entry, lower.NoVar)
		return []string{"self", "value"}
	case b.form == fastForce || b.f.Role == lower.Suspended:
		if b.form == fastForce {
			b.add(when(nil, machine("Blocked", g.Name("self")), g.Return(machine("ForceRest", g.Name("lim"), g.Name("self")))),
				g.Do(machine("Enter", g.Name("self"))))
		}
		for i, v := range b.f.Params {
			b.add(g.Assign(b.set(v), machine("Field", g.Name("self"), integer(1+i))))
		}
	default:
		params = nil
		for _, v := range b.f.Params {
			params, b.isParam[v] = append(params, b.varName(v)), true
		}
	}
	if b.form == ahead {
		b.enterAhead()
	}
	b.start()
	return params
}

// start tests the limit, and tries the plain version. A call in tail position jumps here.
func (b *body) start() {
	b.label(b.startLabel())
	charge := &dst.AssignStmt{Lhs: g.Exprs(g.Name("lim")), Tok: token.SUB_ASSIGN, Rhs: g.Exprs(b.charge())}
	if b.isFast() {
		b.add(when(charge, machine("Exceeds", g.Name("lim")), b.save(b.f.Entry, machine("Yield"))))
	} else {
		b.add(when(charge, machine("Exceeds", g.Name("lim")), b.jump("resume")))
		b.resumeHere(b.f.Entry, lower.NoVar)
	}
	if b.form == ahead {
		return
	}
	if b.polls && b.f.Recursive && calls(b.f) {
		b.add(&dst.ExprStmt{X: machine("Tick")})
	}
	if attempt, ok := b.attempts[b.f.Name]; ok && b.f.Role == lower.Rule {
		args := g.Exprs(g.Name("m"))
		for _, v := range b.f.Params {
			args = append(args, b.get(v))
		}
		b.add(when(g.Assign(b.use(word), g.Call(g.Name(attempt), args...)), g.Binary(b.use(word), token.NEQ, integer(0)), b.leave(b.use(word))...))
	}
}

// finish adds the part that updates the suspension, or that resumes the function.
func (b *body) finish() {
	if len(b.targets["update"]) > 0 {
		b.label("update")
		b.add(when(nil, g.Binary(b.use(word), token.EQL, integer(0)), b.unwind(integer(0))))
		b.add(g.Return(machine("Update", g.Name("self"), b.use(word))))
	}
	if b.form == ahead {
		b.later()
	}
	if b.isFast() {
		return
	}
	if b.label("resume"); b.form == general {
		b.add(when(nil, g.Binary(g.Name("lim"), token.GTR, fromRT("Resumed")), b.save(b.f.Entry, machine("Yield"))))
	}
	b.add(g.Assign(g.Name("lim"), g.Binary(g.Select(g.Name("m"), "Window"), token.SUB, b.charge())))
	b.label("again")
	b.resumes[len(b.resumes)-1].(*dst.CaseClause).List = nil
	b.add(&dst.SwitchStmt{Tag: method(b.resumed(), "ID"), Body: g.Block(b.resumes...)})
}

// leave returns a result, which may be zero.
func (b *body) leave(result dst.Expr) []dst.Stmt {
	if b.form != fastForce {
		return []dst.Stmt{g.Return(result)}
	}
	return []dst.Stmt{g.Assign(b.use(word), result), b.jump("update")}
}

func describe(f *lower.Func) string {
	text := [...]string{"", "", "A suspension in ", "A part of "}[f.Role] + f.Name.String()
	if place := g.Place(f.Span); place != "" {
		text += " (" + place + ")"
	}
	return text
}

func (b *body) add(stmts ...dst.Stmt) { b.stmts = append(b.stmts, stmts...) }

// nested returns the statements that emit adds, which must have no labels, in place of adding them.
func (b *body) nested(emit func()) []dst.Stmt {
	start := len(b.stmts)
	emit()
	stmts := slices.Clone(b.stmts[start:])
	b.stmts = b.stmts[:start]
	return stmts
}

func (b *body) atom(a lower.Atom) dst.Expr {
	if a.IsConst() {
		return b.word(a.Word)
	}
	return b.get(a.Var)
}

// typed is atom for the receiver of a method.
func (b *body) typed(a lower.Atom) dst.Expr {
	e := b.atom(a)
	if _, isCall := e.(*dst.CallExpr); a.IsConst() && !isCall {
		return g.Call(fromRT("Word"), e)
	}
	return e
}

// The scratch variables.
const (
	words = "h"
	large = "hs"
	word  = "w"
	ok    = "ok"
)

func (b *body) use(scratch string) dst.Expr {
	b.scratch[scratch] = true
	return g.Name(scratch)
}

// variables declares all variables at the top, as no goto may pass a declaration.
func (b *body) variables() (decls []dst.Stmt) {
	var locals, floats []string
	for _, m := range b.members {
		itsWords, itsFloats := m.locals()
		locals, floats = append(locals, itsWords...), append(floats, itsFloats...)
	}
	if len(floats) > 0 {
		decls = append(decls, declare(g.Name("float64"), floats...))
	}
	if b.scratch[word] {
		locals = append(locals, word)
	}
	if len(locals) > 0 {
		decls = append(decls, declare(fromRT("Word"), locals...))
	}
	if b.scratch[words] {
		decls = append(decls, declare(&dst.StarExpr{X: fromRT("Block")}, words))
	}
	if b.scratch[large] {
		decls = append(decls, declare(&dst.ArrayType{Elt: fromRT("Word")}, large))
	}
	if b.scratch[ok] {
		decls = append(decls, declare(g.Name("bool"), ok))
	}
	return decls
}

// label names the statement that is added next.
func (b *body) label(label string) {
	b.labels[len(b.stmts)] = append(b.labels[len(b.stmts)], label)
}

func (b *body) jump(label string) dst.Stmt {
	ident := g.Name(label)
	b.targets[label] = append(b.targets[label], ident)
	return &dst.BranchStmt{Tok: token.GOTO, Label: ident}
}

// labelled returns the statements, each with one label if anything jumps to it.
func (b *body) labelled() []dst.Stmt {
	for i, s := range b.stmts {
		chosen := ""
		for _, label := range b.labels[i] {
			for _, ident := range b.targets[label] {
				if chosen == "" {
					chosen, b.stmts[i] = label, &dst.LabeledStmt{Label: g.Name(label), Stmt: s}
				}
				ident.Name = chosen
			}
		}
	}
	return b.stmts
}

// goTo ends a block with a jump, unless its target comes next.
func (b *body) goTo(block *lower.Block) {
	if block != b.next {
		b.add(b.jump(b.blockLabel(block)))
	}
}

// branch ends a block with a jump to one of two.
func (b *body) branch(init dst.Stmt, cond dst.Expr, then, otherwise *lower.Block) {
	if then == b.next {
		cond, then, otherwise = negate(cond), otherwise, then
	}
	b.add(when(init, cond, b.jump(b.blockLabel(then))))
	b.goTo(otherwise)
}

func negate(cond dst.Expr) dst.Expr {
	switch c := cond.(type) {
	case *dst.UnaryExpr:
		return c.X
	case *dst.BinaryExpr:
		if c.Op == token.EQL {
			return g.Binary(c.X, token.NEQ, c.Y)
		}
		return not(&dst.ParenExpr{X: c})
	default:
		return not(c)
	}
}

// save returns the statement that saves a frame and unwinds.
func (b *body) save(frame *lower.Frame, result dst.Expr) dst.Stmt {
	if b.form == ahead {
		return b.jump("later")
	}
	return b.unwind(b.saving(frame, result))
}

func (b *body) unwind(zero dst.Expr) dst.Stmt {
	if b.form == fastForce {
		zero = machine("SaveUpdate", g.Name("self"), zero)
	}
	return g.Return(zero)
}

func (b *body) saving(frame *lower.Frame, result dst.Expr) dst.Expr {
	args := g.Exprs(result, g.Hex(uint64(frame.Tag)))
	for _, v := range frame.Live {
		if b.f.Unboxed[v] { // no room is reserved for it
			args = append(args, machine("NewFloat", b.variable(v)))
		} else {
			args = append(args, b.get(v))
		}
	}
	for _, width := range []int{3, 6} {
		if len(frame.Live) <= width {
			for range width - len(frame.Live) {
				args = append(args, integer(0))
			}
			return machine(fmt.Sprint("Save", width), args...)
		}
	}
	return machine("Save", args...)
}

// resumeHere has a frame go on at the statement that is added next.
func (b *body) resumeHere(frame *lower.Frame, result lower.Var) {
	if b.isFast() {
		return
	}
	label := fmt.Sprint("r", len(b.frames))
	b.label(label)
	b.resume(frame, result, b.jump(label))
}

// resume adds the case that loads a frame's variables and its result, and goes on.
func (b *body) resume(frame *lower.Frame, result lower.Var, then ...dst.Stmt) {
	var to, from []dst.Expr
	for i, v := range frame.Live {
		field := machine("Field", b.resumed(), integer(1+i))
		if b.f.Unboxed[v] {
			field = machine("Float", field)
		}
		to, from = append(to, b.set(v)), append(from, field)
	}
	if result != lower.NoVar {
		to, from = append(to, b.set(result)), append(from, b.returned())
	}
	if len(to) > 0 {
		then = append([]dst.Stmt{g.AssignAll(to, from)}, then...)
	}
	b.resumes = append(b.resumes, clause(integer(frame.Tag.ID()), then...))
	b.frames = append(b.frames, frame.Tag.ID())
}

// resumed is the frame that is being resumed, and returned what it gets. The general
// form has other parameters, and finds them in the machine.
func (b *body) resumed() dst.Expr  { return b.parameter("self", "Frame") }
func (b *body) returned() dst.Expr { return b.parameter("value", "Value") }

func (b *body) parameter(name, field string) dst.Expr {
	if b.form == resumeOnly {
		return g.Name(name)
	}
	return g.Select(g.Name("m"), field)
}
