package plain

import (
	"fmt"
	"slices"
	"strings"

	g "github.com/curryspec/curryspec/emit/gosyntax"
)

// A funcWriter writes one function, with the closures in it.
type funcWriter struct {
	*printer
	*liveRanges
	out block
	// text has the Go for each variable that is in scope, and pending the statements that are
	// written where their result is used. undo restores text and taken at the end of a block.
	text    map[*Var]string
	pending map[*Var]*Term
	taken   map[string]bool
	undo    []func()

	labels     map[*Label]*goLabel
	labelNames g.Scope
	// statics has the variables that hold constant data, and inStatic is set while that is written.
	statics  map[*Var]bool
	inStatic bool
	// outermost is the buffer for the text that Go gets.
	outermost *Var
	// onStack has the buffers whose contents must be copied from the stack.
	onStack map[*Var]bool
	// ranged has the lists that the loops around walk by an index.
	ranged map[*Var]bool
	// spares has the variable that a buffer's slice goes back to.
	spares map[*Var]string
	// ascii has the texts that show has written.
	ascii map[*Var]bool
	context
}

// A context is the Go function or closure that is being written.
type context struct {
	returns []*Var
	signature
	usesDepth, declaresFault bool
	// resumed says that it is a continuation, of which there may be a chain of any length.
	resumed bool
	// otherwise is the right side of the choice whose left side is being written.
	otherwise *goLabel
	size      int
	// loops has the labels around that may be jumped to again, and prologue what is declared before all of them.
	loops    []*Label
	prologue block
}

func newFuncWriter(p *printer, f *Func) *funcWriter {
	return &funcWriter{
		printer: p, liveRanges: findLiveRanges(f), text: map[*Var]string{}, pending: map[*Var]*Term{}, taken: map[string]bool{},
		labels: map[*Label]*goLabel{}, labelNames: g.NewScope(), statics: map[*Var]bool{}, ascii: map[*Var]bool{}, ranged: map[*Var]bool{},
		onStack: map[*Var]bool{}, spares: map[*Var]string{},
	}
}

// frame estimates the stack that code needs. Go keeps most small values in registers, and may copy a large one.
func (w *funcWriter) frame(f *Func) int {
	small, large := 0, 0
	count := func(v *Var) {
		if size := w.ofVar(v).bytes(); size > maxByValue {
			large += 2 * size
		} else {
			small += size
		}
	}
	for _, v := range slices.Concat(f.Params, f.Results) {
		count(v)
	}
	walkLocal(f.Body, func(t *Term) {
		if t.binders(count); t.Op == Open {
			large += w.room(t)
		}
	})
	return 64 + min(small, 256+small/8) + large
}

// body returns the code of a function, a suspension or a lambda, whose parameters are declared.
func (w *funcWriter) body(f *Func, s signature) (body block, usesDepth bool) {
	markClosures(f, func(*Term) {})
	outer := w.context
	w.context = context{returns: f.Results, signature: s, size: w.frame(f)}
	body = w.block(func() { w.term(f.Body) })
	body = append(w.prologue, body...)
	if w.declaresFault {
		body = append(block{{text: "var fault error"}}, body...)
	}
	usesDepth, w.context = w.usesDepth, outer
	if last := body.last(); last.text == "return " {
		body = body[:len(body)-1]
	}
	return body, usesDepth
}

// block returns the statements that write adds.
func (w *funcWriter) block(write func()) block {
	out, mark := w.out, len(w.undo)
	w.out = nil
	write()
	for _, undo := range slices.Backward(w.undo[mark:]) {
		undo()
	}
	out, w.out, w.undo = w.out, out, w.undo[:mark]
	return out
}

func (w *funcWriter) add(stmts ...*stmt) { w.out = append(w.out, stmts...) }

func (w *funcWriter) line(format string, args ...any) {
	w.add(&stmt{text: fmt.Sprintf(format, args...)})
}

// define adds a statement that declares variables.
func (w *funcWriter) define(names []string, value string) {
	w.add(&stmt{text: strings.Join(names, ", ") + " := " + value, declares: names})
}

func (w *funcWriter) take(name string) {
	if !w.taken[name] {
		w.taken[name], w.undo = true, append(w.undo, func() { delete(w.taken, name) })
	}
}

// local returns a name that hides nothing, and is free again after the block.
func (w *funcWriter) local(stem string) string {
	name := stem
	for n := 2; w.taken[name] || w.isReserved(name); n++ {
		name = fmt.Sprint(stem, n)
	}
	w.take(name)
	return name
}

func (w *funcWriter) set(v *Var, text string) {
	old := w.text[v]
	w.text[v], w.undo = text, append(w.undo, func() { w.text[v] = old })
}

// declare gives a variable a name.
func (w *funcWriter) declare(v *Var) string {
	stem := hint(v.Shape, "tuple")
	if !isNameless(v.Name) {
		stem = g.Camel(strings.TrimRight(v.Name, "0123456789"), stem)
	}
	w.set(v, w.local(stem))
	return w.text[v]
}

// bind declares a variable with a value. With typed, Go might give the value another type.
func (w *funcWriter) bind(v *Var, value string, typed bool) {
	name := w.declare(v)
	if at := w.ofVar(v); typed && (at.kind > asString && at.kind != asTag || at.lazy || at.shape.kind == floatKind && value == "0" || at.shape.kind == charKind && value == "0") {
		if value == at.zero() {
			w.add(&stmt{text: "var " + name + " " + at.goType(), declares: []string{name}})
		} else {
			w.add(&stmt{text: "var " + name + " " + at.goType() + " = " + value, declares: []string{name}})
		}
		return
	}
	w.define([]string{name}, value)
}

func (w *funcWriter) depthNow() string {
	w.usesDepth = true
	return "depth"
}

// failWith returns the statement that ends the function with an error.
func (w *funcWriter) failWith(err string) block {
	switch {
	case w.otherwise == nil:
	case err == fromRT("ErrFailed"):
		return block{{kind: jumpTo, label: w.otherwise}}
	case err == "err" || err == "fault":
		return block{guarding(err+" != "+w.rt("ErrFailed"), returning(err)), {kind: jumpTo, label: w.otherwise}}
	}
	var values []string
	for _, v := range w.returns {
		if !w.chooses {
			values = append(values, w.ofVar(v).zero())
		}
	}
	return returning(append(values, err)...)
}
