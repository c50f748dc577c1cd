package plain

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/flat/analysis"
)

func (w *funcWriter) arm(a *Arm) block { return w.block(func() { w.term(a.Body) }) }

func (w *funcWriter) selection(t *Term) {
	subject := t.Args[0]
	switch at := w.ofVar(subject); {
	case len(t.Arms) == 1 && len(t.Arms[0].Vars) == 0:
		w.term(t.Arms[0].Body)
	case subject.Shape == w.Bool:
		test := w.condition(subject)
		w.add(branch(test, w.arm(t.arm(w.boolean(true))), w.arm(t.arm(w.boolean(false))))...)
	case at.kind == asCells && t.switchesOnText():
		w.selectCells(t)
	case subject.Shape.isScalar() || t.switchesOnText():
		w.selectConstant(t)
	case subject.Shape.kind == listKind:
		x := w.named(subject)
		empty, cell := t.listArms()
		if empty == cell {
			w.uncons(x, subject, cell)
			w.term(cell.Body)
			return
		}
		w.add(branch(w.isEmpty(x, at.rep), w.arm(empty), w.block(func() {
			if len(cell.Vars) > 0 {
				w.uncons(x, subject, cell)
			}
			w.term(cell.Body)
		}))...)
	default:
		w.selectConstructor(t)
	}
}

func (w *funcWriter) selectConstant(t *Term) {
	at := place{rep: w.usual(t.Args[0].Shape)}
	// Go finds a value among many quickly, and tries conditions in turn.
	var ranged, listed []*Arm
	for _, a := range t.Arms[:len(t.Arms)-1] {
		if slices.ContainsFunc(a.Cases, func(c *Var) bool { return c.Const == interval || isWide(c) }) {
			ranged = append(ranged, a)
		} else {
			listed = append(listed, a)
		}
	}
	var subject string
	if ranged != nil {
		subject = w.named(t.Args[0])
	} else {
		subject = w.as(t.Args[0], at, mode{})
	}
	var labels [][]string
	var bodies []block
	for _, a := range listed {
		var constants []string
		for _, c := range a.Cases {
			constants = append(constants, w.constant(c, at.rep))
		}
		labels, bodies = append(labels, constants), append(bodies, w.arm(a))
	}
	code := w.arm(t.Arms[len(t.Arms)-1])
	if listed != nil {
		code = selection(subject, append(labels, nil), append(bodies, code))
	}
	for _, a := range slices.Backward(ranged) {
		test := w.among(subject, a.Cases[0])
		for _, c := range a.Cases[1:] {
			test = test.or(w.among(subject, c))
		}
		if len(t.Arms) == 2 {
			code = branch(test, w.arm(a), code)
		} else {
			code = append(block{when(test, w.arm(a))}, code...)
		}
	}
	w.add(code...)
}

// among returns the condition that a number or a character is a case.
func (w *funcWriter) among(x string, c *Var) condition {
	values, all := c.bounds(), c.Shape.values()
	compare := func(operator, opposite string, n int64) condition {
		switch {
		case c.Shape == w.Char:
			return comparing(x, operator, opposite, g.Text(g.Rune(rune(n))))
		case n < -math.MaxInt32 || n > math.MaxInt32:
			return comparing("int64("+x+")", operator, opposite, strconv.FormatInt(n, 10))
		}
		return comparing(x, operator, opposite, strconv.FormatInt(n, 10))
	}
	switch {
	case values.Low() == values.High():
		return compare("==", "!=", values.Low())
	case values.Low() == all.Low():
		return compare("<=", ">", values.High())
	case values.High() == all.High():
		return compare(">=", "<", values.Low())
	}
	return compare(">=", "<", values.Low()).and(compare("<=", ">", values.High()))
}

func isWide(v *Var) bool {
	n, ok := v.integer()
	return ok && (n < -math.MaxInt32 || n > math.MaxInt32)
}

func (w *funcWriter) selectCells(t *Term) {
	x, at := w.named(t.Args[0]), w.ofVar(t.Args[0])
	code := w.arm(t.Arms[len(t.Arms)-1])
	for _, a := range slices.Backward(t.Arms[:len(t.Arms)-1]) {
		var tests []string
		for _, c := range a.Cases {
			tests = append(tests, called(w.rt("CellsEqual"), x, w.constant(c, at.rep)))
		}
		code = append(block{when(holds("("+strings.Join(tests, " || ")+")"), w.arm(a))}, code...)
	}
	w.add(code...)
}

func (w *funcWriter) selectConstructor(t *Term) {
	subject := t.Args[0]
	x, at := w.named(subject), w.ofVar(subject)
	var clauses []alternative
	for _, a := range w.armsOf(t, at.rep) {
		c := alternative{reads: slices.ContainsFunc(a.Vars, func(v *Var) bool { return w.uses[v] > 0 })}
		for _, k := range a.Cases {
			c.tags = append(c.tags, k.Tag)
		}
		c.body = func(field func(int) (string, place)) block {
			return w.block(func() {
				for i, v := range a.Vars {
					if w.uses[v] > 0 {
						text, from := field(i)
						w.load(v, text, from, subject)
					}
				}
				w.term(a.Body)
			})
		}
		clauses = append(clauses, c)
	}
	w.add(w.block(func() {
		v := ""
		if at.form != nil && at.form.IsInterface() {
			v = w.local(hint(subject.Shape, "v"))
		}
		w.add(w.match(at.rep, x, v, clauses, w.standalone && subject.flow().imported && !subject.flow().isEnum())...)
	})...)
}

// armsOf returns the arms of a switch on constructors that must be written. The fields that a struct
// does not use are zero, so "case m of Just n -> n; Nothing -> 0" needs no test.
func (w *funcWriter) armsOf(t *Term, r *rep) []*Arm {
	i := slices.IndexFunc(t.Arms, func(a *Arm) bool { return len(a.Vars) > 0 })
	if r.kind != asStruct || len(t.Arms) != 2 || i < 0 {
		return t.Arms
	}
	full, other := t.Arms[i], t.Arms[1-i].Body
	isZero := func(v, field *Var) bool {
		return same(v, field) || slices.Contains(full.Vars, field) && !field.Lazy && (same(v, w.number(0)) || same(v, w.boolean(false)))
	}
	if isExit(other) && other.Op == full.Body.Op && other.Label == full.Body.Label && slices.EqualFunc(other.Args, full.Body.Args, isZero) &&
		len(slices.Concat(r.fields...)) == len(full.Vars) {
		return []*Arm{full}
	}
	return t.Arms
}

// load binds a variable to a field of whole. Unless that may be updated, the field can stand for the variable.
func (w *funcWriter) load(v *Var, field string, from place, whole *Var) {
	m := mode{checks: w.standalone && whole.flow().imported, views: v.Shape.isText() && !v.flow().head().escapes}
	value := w.move(field, from, w.ofVar(v), m)
	w.add(w.checkEnum(field, from.rep, m)...)
	if w.captured[v] || whole.flow().updated && w.uses[v] > w.atOnce[v] || !isSelector(value) && (w.uses[v] > 1 || w.far[v]) {
		w.bind(v, value, false)
	} else {
		w.alias(v, value)
	}
}

func (w *funcWriter) alias(v *Var, text string) {
	w.aliased[v] = true
	w.set(v, text)
}

// isSelector reports whether an expression is a variable or a field of one.
func isSelector(x string) bool {
	return !strings.ContainsFunc(x, func(r rune) bool { return r != '.' && r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// uncons binds the head and the tail of a list that is not empty.
func (w *funcWriter) uncons(x string, list *Var, a *Arm) {
	head, tail, r := a.Vars[0], a.Vars[1], w.ofVar(list).rep
	first, rest := x+".Head", x+".Tail"
	from := place{rep: w.usual(w.Char)}
	switch r.kind {
	case asString:
		decoder := "FirstChar"
		first, rest = "rune("+x+"[0])", x+"[1:]"
		if list.flow().fromEnd {
			first, rest, decoder = "rune("+x+"[len("+x+")-1])", x+"[:len("+x+")-1]", "LastChar"
		}
		if w.decodes(a) {
			first, rest = w.decode(called(w.rt(decoder), x), head, tail)
		}
	case asSlice:
		first, rest, from = x+"[0]", x+"[1:]", r.element()
	case asStack:
		first, rest, from = x+"[len("+x+")-1]", x+"[:len("+x+")-1]", r.element()
	default:
		from = r.element()
	}
	if w.uses[head] > 0 && r.kind == asStack { // a push may overwrite it
		w.bind(head, w.move(first, from, w.ofVar(head), mode{}), false)
	} else if w.uses[head] > 0 {
		w.load(head, first, from, list)
	}
	if at := (place{rep: r, lazy: r.kind == asStream}); w.uses[tail] > 0 && (w.captured[tail] || at.lazy != tail.Lazy) {
		w.load(tail, rest, at, list)
	} else {
		w.alias(tail, rest)
	}
}

// decode declares the first character of a string and its rest, as far as they are used.
func (w *funcWriter) decode(call string, head, tail *Var) (first, rest string) {
	first, rest = "_", "_"
	if w.uses[head] > 0 {
		first = w.declare(head)
	}
	if w.uses[tail] > 0 {
		rest = w.declare(tail)
	}
	w.define([]string{first, rest}, call)
	return first, rest
}

// decodes reports whether the code for a character and the rest of a string needs more than the
// first byte: whether it uses either of them on a path that a character beyond ASCII takes.
func (w *funcWriter) decodes(a *Arm) bool {
	head, tail := a.Vars[0], a.Vars[1]
	r := &ranger{Program: w.Program, known: map[*Var]numbers{head: {Range: analysis.Between(utf8.RuneSelf, unicode.MaxRune)}}, defs: map[*Var]*Term{}}
	reached := map[*Label]bool{}
	depends := func(v *Var) bool { return v == head || v == tail || r.defs[v] != nil }
	var needs func(*Term) bool
	needs = func(t *Term) bool {
		switch {
		case t.Op == Prim && analysis.OrderOf(t.Prim.Name) != 0 && slices.Contains(t.Args, head):
			r.defs[t.Vars[0]] = t
			return needs(t.Next)
		case t.Op == Switch && t.Args[0] != tail && depends(t.Args[0]):
			taken := r.decides(t)
			return taken == nil || needs(taken.Body)
		case slices.ContainsFunc(t.Args, depends) || t.hasCode() && needs(t.Func.Body) || t.Next != nil && needs(t.Next):
			return true
		}
		reached[t.Label] = true
		return slices.ContainsFunc(t.Arms, func(a *Arm) bool { return needs(a.Body) }) ||
			slices.ContainsFunc(t.Labels, func(l *Label) bool { return (reached[l] || len(t.Labels) > 1) && needs(l.Body) })
	}
	return w.uses[head]+w.uses[tail] > 0 && needs(a.Body)
}

// isRange reports whether a loop takes one element of a slice in each round, or one byte of a string.
// If the rounds are metered, it must walk the whole list, and pays for that afterwards.
func (w *funcWriter) isRange(l *Label) bool {
	t := l.unmetered()
	if t.Op != Switch || t.Args[0].Shape.kind != listKind || t.Partial || t.switchesOnText() || slices.ContainsFunc(l.Params, func(v *Var) bool { return w.captured[v] }) {
		return false
	}
	i, kind := slices.Index(l.Params, t.Args[0]), w.ofVar(t.Args[0]).kind
	empty, cell := t.listArms()
	return i >= 0 && len(cell.Vars) > 0 && !cell.Vars[1].Lazy && (kind == asSlice || kind == asString && !t.Args[0].flow().fromEnd && !w.decodes(cell)) &&
		!contains(empty.Body, func(u *Term) bool { return u.Op == Jump && u.Label == l }) &&
		!contains(cell.Body, func(u *Term) bool { return u.Op == Jump && u.Label == l && u.Args[i] != cell.Vars[1] }) &&
		(t == l.Body || !leaves(cell.Body, l))
}

// unmetered returns the body of a label after its payment.
func (l *Label) unmetered() *Term {
	if l.Body.Op == Spend && len(l.Body.Args) == 0 {
		return l.Body.Next
	}
	return l.Body
}

// leaves reports whether t may return, or jump to a label outside it other than its loop.
func leaves(t *Term, loop *Label) (found bool) {
	walkLocal(t, func(t *Term) { found = found || t.Op == Return || t.effect()&chooses != 0 })
	return found || jumpsOut(t, loop)
}

// rangeLoop returns such a loop with an index, which is faster than to cut the slice in each round.
func (w *funcWriter) rangeLoop(l *Label) block {
	list := l.unmetered().Args[0]
	empty, cell := l.unmetered().listArms()
	x, r, i := w.homes[list], w.ofVar(list).rep, ""
	for _, v := range l.Params {
		w.set(v, w.homes[v])
	}
	body := w.block(func() {
		index := "i"
		if cell.Vars[0].Name == index {
			cell.Vars[0].Name = ""
		}
		i, w.ranged[list] = w.local(index), true
		w.alias(list, x+"["+i+":]")
		head, tail := cell.Vars[0], cell.Vars[1]
		if w.uses[head] > 0 && r.kind == asString {
			w.load(head, "rune("+x+"["+i+"])", place{rep: w.usual(w.Char)}, list)
		} else if w.uses[head] > 0 {
			w.load(head, x+"["+i+"]", r.element(), list)
		}
		if w.alias(tail, x+"["+i+"+1:]"); w.captured[tail] {
			w.bind(tail, w.text[tail], false)
		}
		w.term(cell.Body)
		w.ranged[list] = false
	})
	header := "range len(" + x + ")"
	if r.kind == asSlice {
		header = "range " + x
	}
	if strings.Contains(body.String(), x+"["+i) {
		header = i + " := " + header
	}
	label := w.labels[l]
	return append(block{{kind: loop, label: label, cond: condition{yes: header}, body: body.fallInto(label, false)}}, w.block(func() {
		if l.unmetered() != l.Body {
			w.pay("len(" + x + ") + 1")
		}
		w.alias(list, x+"[:0]")
		w.term(empty.Body)
	})...)
}
