package plain

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/flat/analysis"
)

// statement writes a statement, and reports whether it has written what follows too.
func (w *funcWriter) statement(t *Term) (done bool) {
	switch t.Op {
	case Copy:
		for i, v := range t.Vars {
			if value := w.value(t.Args[i], v); t.Args[i].Const == variable && isSelector(value) && !w.captured[v] {
				w.alias(v, value)
			} else {
				w.bind(v, value, true)
			}
		}
	case Call:
		return w.call(t)
	case Force:
		return w.force(t)
	case Apply:
		f := w.ofVar(t.Args[0])
		args := []string{w.depthNow(), w.plainly(t.Args[0]), w.as(t.Args[1], f.fields[0][0], mode{})}
		if f.chooses {
			return w.invoke(t, w.rt("ApplyEach"), args, signature{chooses: true})
		}
		return w.invoke(t, w.rt("Apply"), args, signature{fails: true})
	case Foreign:
		w.foreign(t)
	case Delay, Fill, Lambda:
		w.closure(t)
	case Hole:
		w.define([]string{w.declare(t.Vars[0])}, "&"+w.ofVar(t.Vars[0]).goType()[1:]+"{}")
	case Open:
		w.open(t)
	case Scan:
		w.scan(t)
	case Push, PushAll:
		w.update(t.Vars[0], w.pushed(t))
	case Update:
		w.updateNode(t)
	case Table:
		w.table(t)
	case Replace:
		if w.roots[t.Vars[0]] == nil {
			w.bind(t.Vars[0], w.plainly(t.Args[0]), false)
		} else {
			w.set(t.Vars[0], w.plainly(t.Args[0]))
		}
		w.line("%s[%s] = %s", w.text[t.Vars[0]], w.plainly(t.Args[1]), w.plainly(t.Args[2]))
	case Drop:
		w.drop(t)
	case Spend:
		w.spend(t)
	case Poll:
		w.aborts = true
		w.line("%s", w.method("Poll"))
	default:
		v := t.Vars[0]
		if t.Op == Contents && w.spares[w.rootOf(t.Args[0])] != "" {
			w.line("%s = %s", w.spares[w.rootOf(t.Args[0])], w.plainly(t.Args[0]))
			w.bind(v, called(w.rt("OrNil"), w.plainly(t.Args[0])), false)
			break
		} else if t.Op == Contents && w.ofVar(v) == w.ofVar(t.Args[0]) && !w.captured[v] && !w.onStack[w.rootOf(t.Args[0])] {
			w.alias(v, w.plainly(t.Args[0]))
			break
		}
		w.ascii[v] = t.Op == Prim
		if w.uses[v] == 0 && !t.isPure() {
			w.line("_ = %s", w.expression(t))
			break
		} else if t.isPure() && w.isPostponed(t) {
			w.pending[v] = t
			break
		}
		w.bind(v, w.expression(t), t.Op == Make && w.ofVar(v).form != nil && w.ofVar(v).form.IsInterface())
		if t.Op == Length && t.Metered && w.ofVar(t.Args[0]).kind != asSlice {
			w.pay(w.text[v] + "/16")
		}
	}
	return false
}

// isPostponed reports whether a statement without effects is written where its result is used.
func (w *funcWriter) isPostponed(t *Term) bool {
	v := t.Vars[0]
	if w.isStatic(t) {
		return true
	}
	if t.Op == Prim && w.uses[v] == w.pushes[v] && w.isNear(v) {
		return true
	}
	// A stack or a table may be overwritten before the place of the use.
	readsStack := !v.flow().stack && t.Op != Length && slices.ContainsFunc(t.Args, func(arg *Var) bool { return arg.flow().stack })
	if w.uses[v] != 1 || !w.isNear(v) || t.Metered && (t.Op == Length || t.mayGrow()) || readsStack || t.Op == Element && w.uses[t.Args[0]] > w.reads[t.Args[0]] {
		return false
	}
	switch user := w.user[v]; user.Op {
	case Switch:
		return v.Shape.isScalar()
	case Spend, Prefix, Widen, Foreign, Copy, Open:
		return false
	}
	return true
}

// isStatic reports whether a statement makes constant data, which is allocated once for all calls.
func (w *funcWriter) isStatic(t *Term) bool {
	return t.Op == Make && !t.Vars[0].flow().holds(func(c *class) bool { return c.stack || c.updated || c.forms != nil && !c.shape.isText() && !c.isEnum() }) &&
		!slices.ContainsFunc(t.Args, func(v *Var) bool { return v.Const == variable && !w.statics[v] || isWide(v) }) && w.markStatic(t.Vars[0])
}

func (c *class) isEnum() bool { return c.shape.kind == enumKind }

func (w *funcWriter) markStatic(v *Var) bool {
	w.statics[v] = true
	return true
}

func (w *funcWriter) scan(t *Term) {
	at, skipped := w.held(t.Args[0]), t.Args[1:]
	among := func(x string, cases []*Var) condition {
		cases = slices.Clone(cases)
		slices.Reverse(cases) // small letters first, and control characters last
		test := w.among(x, cases[0])
		for _, c := range cases[1:] {
			test = test.or(w.among(x, c))
		}
		return test
	}
	if at.kind != asString {
		w.bind(t.Vars[0], w.plainly(t.Args[0]), true)
		x := w.text[t.Vars[0]]
		step := w.block(func() {
			if w.line("%s = %[1]s.Tail", x); t.Metered {
				w.pay("1")
			}
		})
		w.add(guardedLoop(x+" != nil && "+among(x+".Head", skipped).yes, step))
		return
	}
	x := w.named(t.Args[0])
	if at != w.ofVar(t.Args[0]) {
		x = w.local("s")
		w.define([]string{x}, w.as(t.Args[0], at, mode{}))
	}
	var stops []*Var
	if skipped[len(skipped)-1].Range.High() == unicode.MaxRune {
		next := int64(0)
		for _, c := range skipped {
			if c.Range.Low() > next {
				stops = append(stops, &Var{Shape: w.Char, Const: interval, Range: analysis.Between(next, c.Range.Low()-1)})
			}
			next = c.Range.High() + 1
		}
	}
	var rest string
	skips := func(b string) string {
		if stops != nil {
			return among(b, stops).no
		}
		return among(b, skipped).yes
	}
	switch {
	case len(skipped) == 1 && skipped[0].Range == characters:
		rest = x + "[:0]"
	case t.Vars[0].flow().fromEnd:
		i := w.local("i")
		w.define([]string{i}, "len("+x+")")
		w.add(guardedLoop(i+" > 0 && "+skips(x+"["+i+"-1]"), block{{text: i + "--"}}))
		rest = x + "[:" + i + "]"
	case len(stops) == 1 && stops[0].Range.Low() == stops[0].Range.High():
		rest = called(w.rt("From"), x, g.Text(g.Rune(rune(stops[0].Range.Low()))))
	default:
		i := w.local("i")
		w.define([]string{i}, "0")
		w.add(guardedLoop(fmt.Sprintf("%s < len(%s) && %s", i, x, skips(x+"["+i+"]")), block{{text: i + "++"}}))
		rest = x + "[" + i + ":]"
	}
	w.bind(t.Vars[0], w.convert(rest, at.rep, w.ofVar(t.Vars[0]).rep, mode{}), false)
	if t.Metered && at == w.ofVar(t.Vars[0]) {
		w.pay(fmt.Sprintf("(len(%s) - len(%s))/16", x, w.text[t.Vars[0]]))
	}
}

func (w *funcWriter) table(t *Term) {
	var rows []string
	for _, v := range t.Args {
		rows = append(rows, w.plainly(v))
	}
	if zero := w.ofVar(t.Args[0]).zero(); !slices.ContainsFunc(rows, func(row string) bool { return row != zero }) {
		rows = nil
	}
	w.bind(t.Vars[0], w.ofVar(t.Vars[0]).syntax+"{"+strings.Join(rows, ", ")+"}", rows == nil)
}

func (w *funcWriter) updateNode(t *Term) {
	fields := t.Args[:len(t.Args)-1]
	node, r := w.named(t.Args[len(fields)]), w.ofVar(t.Vars[0])
	var to, from []string
	for i, v := range fields {
		if field := r.fields[t.Tag][i]; v.Const != undefined {
			to, from = append(to, node+"."+field.name), append(from, w.as(v, field, mode{}))
		}
	}
	if to != nil {
		w.line("%s = %s", strings.Join(to, ", "), strings.Join(from, ", "))
	}
	w.alias(t.Vars[0], node)
}

// update binds the next state of a buffer.
func (w *funcWriter) update(v *Var, value string) {
	if root := w.roots[v]; root != nil {
		w.set(v, w.text[root])
		w.line("%s = %s", w.text[v], value)
	} else {
		w.bind(v, value, false)
	}
}

func (w *funcWriter) pushed(t *Term) string {
	buffer, at := w.plainly(t.Args[0]), w.ofVar(t.Vars[0])
	v := t.Args[1]
	if !at.shape.isText() {
		if from := w.ofVar(v); t.Op == PushAll && v.Const == variable && !from.lazy && from.element() == at.element() && (from.kind == asCells || from.kind == asStack) {
			return called(w.rt(map[repKind]string{asCells: "AppendCells", asStack: "AppendStack"}[from.kind]), buffer, w.plainly(v))
		} else if t.Op == PushAll {
			return called("append", buffer, w.as(v, at, mode{})+"...")
		}
		return called("append", buffer, w.as(v, at.element(), mode{}))
	}
	reread := t.Vars[0].flow().head().reread
	if def := w.pending[v]; t.Op == PushAll && def != nil && def.Op == Prim {
		return w.shown(def, buffer)
	}
	switch value := w.as(v, place{rep: w.usual(v.Shape)}, mode{copies: !reread}); {
	case t.Op == Push && t.Natural:
		return called("append", buffer, "byte("+value+")")
	case t.Op == Push && reread:
		return called(w.rt("JoinChar"), buffer, value)
	case t.Op == Push:
		return called(w.rt("AppendChar"), buffer, value)
	case v.Const == variable && reread:
		return called(w.rt("JoinText"), buffer, value)
	case len(v.Text) == 1:
		return called("append", buffer, g.Text(g.Rune(rune(v.Text[0]))))
	default:
		return called("append", buffer, value+"...")
	}
}

func (w *funcWriter) pay(steps string) {
	w.aborts, w.retries, w.spends = true, true, true
	w.line("%s", w.method("Spend", steps))
}

func (w *funcWriter) spend(t *Term) {
	if len(t.Args) == 0 {
		w.pay("1")
		return
	}
	v := t.Args[0]
	paid := t.Next
	for paid.Op == Spend {
		paid = paid.Next
	}
	switch at := w.ofVar(v); {
	case v.Const != variable || t.Partial && v.flow().isLinked():
	case paid.mayGrow() && paid.Args[0] == v && !t.Partial:
		w.pay(called(w.grower(v)+".Copies", w.plainly(v)))
	case at.kind <= asStack: // Go copies so many in the time of a step
		w.pay("len(" + w.plainly(v) + ")/16")
	case at.kind == asCells:
		w.pay(w.plainly(v) + ".Len()")
	default:
		w.pay("len(" + w.as(v, place{rep: w.flat(at.rep)}, mode{}) + ")")
	}
}

func (w *funcWriter) drop(t *Term) {
	list, at := t.Vars[0], w.ofVar(t.Vars[0])
	held := at
	if at.kind == asStream {
		held = place{rep: w.flat(at.rep)}
	}
	name := map[repKind]string{asString: "DropChars", asSlice: "DropElements", asCells: "DropCells"}[held.kind]
	metered := t.Metered && held.kind != asSlice
	count := w.named(t.Args[1])
	call := called(w.rt(name), w.typed(t.Args[0], held), count)
	names := []string{"_", "_"}
	for i, v := range t.Vars {
		if w.uses[v] > 0 || metered && i == 1 {
			names[i] = w.declare(v)
		}
	}
	w.define(names, call)
	if held != at {
		w.alias(list, w.convert(names[0], held.rep, at.rep, mode{}))
	}
	if metered {
		w.pay("(" + count + " - " + names[1] + ")/16")
	}
}

// typed is as for an operand from which Go must infer a type.
func (w *funcWriter) typed(v *Var, at place) string {
	if x := w.as(v, at, mode{}); x != "nil" {
		return x
	}
	return "(" + at.goType() + ")(nil)"
}
