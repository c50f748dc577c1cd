package plain

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
)

// Each expression is an operand: an operation is in parentheses, which [g.Parse] removes again.

// plainly returns a variable as it is held.
func (w *funcWriter) plainly(v *Var) string { return w.as(v, w.ofVar(v), mode{}) }

// value returns v for the variable that it is passed to.
func (w *funcWriter) value(v, to *Var) string { return w.as(v, w.ofVar(to), mode{}) }

func (w *funcWriter) values(from, to []*Var) (values []string) {
	for i, v := range from {
		values = append(values, w.value(v, to[i]))
	}
	return values
}

// named returns an expression for v that is cheap to repeat.
func (w *funcWriter) named(v *Var) string {
	x := w.plainly(v)
	if _, number := v.integer(); isSelector(x) && x != "nil" || number {
		return x
	}
	if v.Const != variable {
		name := w.local(hint(v.Shape, "tuple"))
		w.add(&stmt{text: "var " + name + " " + w.ofVar(v).goType() + " = " + x, declares: []string{name}})
		return name
	}
	w.bind(v, x, w.pending[v] != nil)
	return w.text[v]
}

// as returns v for a place.
func (w *funcWriter) as(v *Var, to place, m mode) string {
	switch {
	case v.Const == undefined:
		return to.zero()
	case v.Const != variable && to.lazy:
		return w.ready(w.constant(v, to.rep), to)
	case v.Const != variable:
		return w.constant(v, to.rep)
	}
	x, from := w.text[v], w.ofVar(v)
	switch def := w.pending[v]; {
	case x != "":
	case def == nil:
		panic("plain: " + v.Name + " is not in scope")
	case w.statics[v] && !w.inStatic && (from.kind != asStruct || from.pointer || from.size > maxByValue):
		w.inStatic = true
		x = w.global(hint(v.Shape, "tuple"), from.rep, w.expression(def))
		w.inStatic = false
	default:
		x = w.expression(def)
	}
	return w.move(x, from, to, m)
}

func (w *funcWriter) constant(v *Var, r *rep) string {
	switch {
	case r.kind <= asString && r.form != nil:
		return w.convert(w.constant(v, w.usual(v.Shape)), w.usual(v.Shape), r, mode{})
	case v.Const == literal:
		return w.literalText(v)
	case v.Shape == w.Bool:
		return strconv.FormatBool(v.Tag == trueTag)
	case v.Shape.kind != listKind:
		return w.build(r, v.Tag, nil)
	case r.kind == asString:
		return g.Text(g.String(v.Text))
	case v.Text == "" && r.kind == asStack && v.Shape.isText():
		return w.stack(v, r)
	case v.Text == "":
		return "nil"
	case r.kind == asStack:
		return w.convert(g.Text(g.String(v.Text)), w.usual(v.Shape), r, mode{})
	case r.kind == asSlice && !r.element().lazy:
		return r.syntax + "(" + g.Text(g.String(v.Text)) + ")"
	}
	var elements []*Var
	for _, c := range v.Text {
		elements = append(elements, w.literal(flat.Char(c)))
	}
	return w.global("text", r, w.prepended(w.sliceOf(elements, r), tagged(v.Shape, nilTag), r))
}

func (w *funcWriter) literalText(v *Var) string {
	switch l := v.Lit; {
	case l.IsChar():
		return g.Text(g.Rune(l.Char()))
	case isWide(v):
		return called(w.rt("Wide"), l.String())
	case l.Kind == flat.IntLit:
		return signed(l.String())
	case math.IsInf(l.Float(), 0) || math.IsNaN(l.Float()) || l.Float() == 0 && math.Signbit(l.Float()):
		return w.floatBits(v)
	default:
		text := strconv.FormatFloat(l.Float(), 'g', -1, 64)
		if !strings.ContainsAny(text, ".e") {
			text += ".0"
		}
		return signed(text)
	}
}

func signed(number string) string {
	if strings.HasPrefix(number, "-") {
		return "(" + number + ")"
	}
	return number
}

// floatBits returns a float that is no constant to Go, which computes on those exactly.
func (w *funcWriter) floatBits(v *Var) string {
	if v.Const == undefined {
		return called(w.rt("FloatBits"), "0")
	}
	return called(w.rt("FloatBits"), fmt.Sprintf("%#x", math.Float64bits(v.Lit.Float())))
}

// expression returns the result of a statement without effects.
func (w *funcWriter) expression(t *Term) string {
	v := t.Vars[0]
	r := w.ofVar(v).rep
	switch {
	case t.Op == Lookup:
		return w.lookup(t)
	case t.Op == Element:
		return w.plainly(t.Args[0]) + "[" + w.plainly(t.Args[1]) + "]"
	case v.Shape == w.Bool:
		return w.test(t).yes
	case t.Op == Prim && v.Shape.isText():
		return w.convert("string("+w.shown(t, "make([]byte, 0, 24)")+")", w.usual(w.Text), r, mode{})
	case t.Op == Prim:
		return w.arithmetic(t)
	case t.mayGrow():
		return w.grown(t)
	case t.isExtension():
		return w.extension(t)
	case t.Op == Make:
		fields := make([]string, len(t.Args))
		for i, arg := range t.Args {
			fields[i] = w.as(arg, r.fields[t.Tag][i], mode{})
		}
		return w.allocated(t, r, w.build(r, t.Tag, fields))
	case t.Op == Contents && v.Shape.isText():
		return w.convert("string("+w.plainly(t.Args[0])+")", w.usual(w.Text), r, mode{})
	case t.Op == Ordinal:
		at := w.ofVar(t.Args[0])
		if at.form != nil && at.form.IsConstant() && !at.form.Own() {
			return "int(" + w.plainly(t.Args[0]) + ")"
		}
		return w.as(t.Args[0], place{rep: w.tagged(at.shape)}, mode{})
	case t.Op == Reverse:
		return w.reverse(t.Args[0], r)
	case t.Op == Widen && t.Args[2].isNil():
		return fmt.Sprintf("%s[:len(%[1]s)-len(%s)]", w.plainly(t.Args[0]), w.plainly(t.Args[1]))
	case t.Op == Widen:
		return fmt.Sprintf("%s[:len(%[1]s)-len(%s)+len(%s)]", w.plainly(t.Args[0]), w.plainly(t.Args[1]), w.plainly(t.Args[2]))
	case t.Op == Reversed:
		return w.convert(called(w.rt("Reversed"), w.typed(t.Args[0], place{rep: w.flat(r)})), w.flat(r), r, mode{})
	case t.Op == Contents && w.flat(r) != r: // the conversion is a copy
		return w.convert(w.plainly(t.Args[0]), w.flat(r), r, mode{})
	case t.Op == Contents:
		return w.convert(w.contents(t.Args[0]), w.flat(r), r, mode{})
	}
	return w.listOperation(t)
}

// reverse returns a list backwards, in a rep. A stack that is given away is that slice already.
func (w *funcWriter) reverse(list *Var, r *rep) string {
	from := w.ofVar(list).rep
	element := place{rep: w.usual(w.Char)}
	if from.kind != asString {
		element = from.element()
	}
	stack := place{rep: w.list(list.Shape, asStack, element)}
	return w.convert(w.typed(list, stack), w.list(list.Shape, asSlice, element), r, mode{})
}

// held returns the rep in which an operation on a list looks into it. A stream gets here only
// if it has been evaluated, and shares its class with one that has not.
func (w *funcWriter) held(list *Var) place {
	r := w.ofVar(list).rep
	if r.kind == asStream || r.kind == asCells && r.shape.isText() && r.element().lazy {
		r = w.flat(r)
	}
	return place{rep: r}
}

func (w *funcWriter) listOperation(t *Term) string {
	at := w.held(t.Args[0])
	if t.Op != Length {
		at = w.held(t.Vars[0])
	}
	list := w.typed(t.Args[0], at)
	var result string
	switch {
	case t.Op == Length && at.kind == asString && !w.ascii[t.Args[0]]:
		return called(w.rt("CountChars"), list)
	case t.Op == Length && at.kind <= asStack:
		return called("len", list)
	case t.Op == Length:
		return list + ".Len()"
	case t.Op == Skip && t.Vars[0].flow().fromEnd:
		result = fmt.Sprintf("%s[:len(%[1]s)-%d]", list, len(t.Args[1].Text))
	case t.Vars[0].flow().fromEnd:
		result = fmt.Sprintf("%s[len(%s):]", list, w.typed(t.Args[1], at))
	case t.Op == Skip && at.kind == asString:
		result = fmt.Sprintf("%s[%d:]", list, len(t.Args[1].Text))
	case t.Op == Skip:
		result = list + strings.Repeat(".Tail", len([]rune(t.Args[1].Text)))
	case at.kind == asCells:
		result = list + ".Before(" + w.as(t.Args[1], at, mode{}) + ")"
	default:
		result = fmt.Sprintf("%s[:len(%[1]s)-len(%s)]", list, w.typed(t.Args[1], at))
	}
	return w.convert(result, at.rep, w.ofVar(t.Vars[0]).rep, mode{})
}

// sliceOf returns a slice of elements for a list.
func (w *funcWriter) sliceOf(elements []*Var, list *rep) string {
	values := make([]string, len(elements))
	for i, v := range elements {
		values[i] = w.as(v, list.element(), mode{})
	}
	if text := strings.Join(values, ", "); len(text) <= 100 {
		return "[]" + list.element().goType() + "{" + text + "}"
	}
	return "[]" + list.element().goType() + "{\n" + strings.Join(values, ",\n") + ",\n}"
}

// concatenation returns the string for an extension, and for those that are written in its operands.
func (w *funcWriter) concatenation(t *Term) string {
	at, reread := w.ofVar(t.Vars[0]), t.Vars[0].flow().head().reread
	var parts []string
	// Only a part that is no constant, and follows another such, can join stray bytes.
	variables := 0
	var add func(*Term)
	add = func(t *Term) {
		for _, v := range t.Args {
			switch def := w.pending[v]; {
			case v.isNil():
				continue
			case v.Shape == w.Char && reread:
				parts = append(parts, "string("+called(w.rt("JoinChar"), "make([]byte, 0, 4)", w.plainly(v))+")")
			case v.Shape == w.Char:
				parts = append(parts, "string("+called(w.rt("AppendChar"), "make([]byte, 0, 4)", w.plainly(v))+")")
			case def != nil && def.isExtension() && !def.mayGrow() && w.text[v] == "" && !w.statics[v] && w.ofVar(v) == at:
				add(def)
				continue
			default:
				parts = append(parts, w.as(v, place{rep: at.rep}, mode{copies: !reread}))
			}
			if v.Const == variable || v.Shape == w.Char {
				variables++
			} else if variables < 2 {
				variables = 0
			}
		}
	}
	add(t)
	if len(parts) == 1 {
		return parts[0]
	} else if reread && variables > 1 {
		return called(w.rt("Joined"), parts...)
	}
	return "(" + strings.Join(parts, " + ") + ")"
}

// extension returns a list with elements or another list before it.
func (w *funcWriter) extension(t *Term) string {
	r := w.ofVar(t.Vars[0]).rep
	if r.kind == asString {
		return w.concatenation(t)
	}
	if r.kind == asStack && t.Args[0].Const == text {
		args := []string{w.stack(t.Args[1], r)}
		for _, c := range slices.Backward([]rune(t.Args[0].Text)) {
			args = append(args, g.Text(g.Rune(c)))
		}
		return called("append", args...)
	} else if r.kind == asStack && t.Op == Append {
		return called("append", w.typed(t.Args[1], place{rep: r}), w.as(t.Args[0], place{rep: r}, mode{})+"...")
	} else if r.kind == asStack {
		return called("append", w.stack(t.Args[1], r), w.as(t.Args[0], r.element(), mode{}))
	} else if t.Op == Append && r.kind == asCells && w.ofVar(t.Args[0]).rep == r && t.Args[0].Const == variable {
		return w.plainly(t.Args[0]) + ".Onto(" + w.as(t.Args[1], place{rep: r}, mode{}) + ")"
	} else if t.Op == Append {
		front := place{rep: r}
		if r.kind != asSlice {
			front.rep = w.list(r.shape, asSlice, r.element())
		}
		return w.prepended(w.typed(t.Args[0], front), t.Args[1], r)
	}
	elements, rest := vars(t.Args[0]), t.Args[1]
	for def := w.pending[rest]; def != nil && def.isCons() && w.text[rest] == "" && (w.inStatic || !w.statics[rest]); def = w.pending[rest] {
		elements, rest = append(elements, def.Args[0]), def.Args[1]
	}
	if r.kind != asSlice && len(elements) == 1 {
		head, tail := w.as(elements[0], r.element(), mode{}), w.as(rest, place{rep: r, lazy: r.kind == asStream}, mode{})
		return w.allocated(t, r, "(&"+r.syntax[1:]+"{Head: "+head+", Tail: "+tail+"})")
	}
	return w.prepended(w.sliceOf(elements, r), rest, r)
}

// prepended returns a list that has the elements of a slice before those of rest.
func (w *funcWriter) prepended(front string, rest *Var, r *rep) string {
	switch {
	case r.kind == asCells:
		return called(w.rt("Link"), front, w.as(rest, place{rep: r}, mode{}))
	case r.kind == asStream:
		return called(w.rt("LinkStream"), front, w.as(rest, place{rep: r, lazy: true}, mode{})) + ".Value"
	case !rest.isNil():
		front = called(w.rt("Concat"), front, w.as(rest, place{rep: r}, mode{}))
	}
	if !strings.HasPrefix(r.syntax, "[]") {
		return r.syntax + "(" + front + ")"
	}
	return front
}

func (w *funcWriter) operands(t *Term) (operands []string) {
	for _, v := range t.Args {
		operands = append(operands, w.as(v, place{rep: w.usual(v.Shape)}, mode{}))
	}
	return operands
}

// shown returns a buffer with the text of a primitive added.
func (w *funcWriter) shown(t *Term, buffer string) string {
	return called(w.rt(t.Prim.Go), buffer, w.operands(t)[0])
}

func (w *funcWriter) condition(v *Var) condition {
	if def := w.pending[v]; def != nil && def.Op != Element && def.Op != Lookup && w.text[v] == "" {
		return w.test(def)
	}
	return holds(w.plainly(v))
}

// test returns the result of a statement that is a Boolean.
func (w *funcWriter) test(t *Term) condition {
	if t.Op != Prim {
		at := w.held(t.Args[0])
		if t.Op == Equal && at != w.held(t.Args[1]) {
			at.rep = w.usual(w.Text)
		}
		list := w.typed(t.Args[0], at)
		switch {
		case t.Op == Equal && at.kind == asString:
			return equals(list, w.as(t.Args[1], at, mode{}))
		case t.Op == Equal:
			return holds(called(w.rt("CellsEqual"), list, w.as(t.Args[1], at, mode{})))
		case t.Args[0].flow().fromEnd:
			return holds(called(w.rt("Ends"), list, g.Text(g.String(t.Args[1].Text))))
		case at.kind == asString:
			return holds(called(w.rt("Starts"), list, g.Text(g.String(t.Args[1].Text))))
		}
		return holds(called(w.rt("CellsStart"), list, g.Text(g.String(t.Args[1].Text))))
	}
	if a, b := w.pending[t.Args[0]], w.pending[t.Args[len(t.Args)-1]]; t.Prim.Op == prim.Equal && a != nil && b != nil && a.Op == Ordinal && b.Op == Ordinal {
		if at := w.ofVar(a.Args[0]); at == w.ofVar(b.Args[0]) && (at.form == nil || at.form.IsConstant()) {
			return equals(w.plainly(a.Args[0]), w.plainly(b.Args[0]))
		}
	}
	x := w.operands(t)
	operators, ok := map[prim.Op][4]string{
		prim.Equal: {"==", "!=", "==", "!="}, prim.Less: {"<", ">=", ">", "<="}, prim.LessEq: {"<=", ">", ">=", "<"},
	}[t.Prim.Op]
	if !ok {
		return holds(called(w.rt(t.Prim.Go), x...))
	}
	c := comparing(x[0], operators[0], operators[1], x[1])
	if t.Args[0].Const != variable {
		c = comparing(x[1], operators[2], operators[3], x[0])
	}
	if t.Args[0].Shape == w.Float { // with NaN, "not less" is not "at least"
		c.no = "!" + c.yes
	}
	return c
}

var operators = map[prim.Op]string{
	prim.Add: "+", prim.Sub: "-", prim.Mul: "*", prim.Quot: "/", prim.Div: "/", prim.Rem: "%", prim.Mod: "%",
	prim.BitAnd: "&", prim.BitOr: "|", prim.BitXor: "^", prim.ShiftRight: ">>",
}

func (w *funcWriter) arithmetic(t *Term) string {
	x, op := w.operands(t), t.Prim.Op
	last := t.Args[len(x)-1]
	if t.Args[0].Shape == w.Float && last.Const != variable && (t.Args[0].Const != variable || op == prim.Div && (last.Const == undefined || last.Lit.Float() == 0)) {
		x[len(x)-1] = w.floatBits(last)
	}
	switch {
	case op == prim.Negate:
		return "(-" + x[0] + ")"
	case op == prim.Cast && t.Prim.Result != prim.Char:
		return called(w.usual(t.Vars[0].Shape).syntax, x[0])
	case operators[op] == "":
		return called(w.rt(t.Prim.Go), x...)
	}
	operation := "(" + x[0] + " " + operators[op] + " " + x[1] + ")"
	if t.Prim.Result == prim.Float {
		if op == prim.Mul || op == prim.Div { // a conversion rounds, which keeps Go from fusing this with a sum
			return "float64" + operation
		}
		return operation
	}
	k, known := last.integer()
	if left, ok := t.Args[0].integer(); ok && !known && (op == prim.Add || op == prim.Mul) {
		k, known, last, x = left, true, t.Args[0], []string{x[1], x[0]}
	}
	known = known && !isWide(last)
	isPower := known && k > 0 && k&(k-1) == 0
	switch {
	case last.Const == undefined || known && k == 0 && op >= prim.Quot && op <= prim.Mod || t.Args[0].Const != variable && t.Args[1].Const != variable:
		// Go would refuse to compile some of these, none of which is reached.
	case op == prim.Div && isPower:
		return fmt.Sprintf("(%s >> %d)", x[0], bits.TrailingZeros64(uint64(k)))
	case op == prim.Mod && isPower:
		return fmt.Sprintf("(%s & %d)", x[0], k-1)
	case op == prim.Div || op == prim.Mod:
		if t.Natural {
			return operation
		} else if op == prim.Div && known && k > 0 {
			return called(w.rt("DivConst"), x...)
		}
	case op == prim.ShiftRight && (t.Args[0].Const != variable || known && k >= 32): // go vet knows 32-bit computers
	case t.Exact || op == prim.Rem || op >= prim.BitAnd && op <= prim.BitXor:
		return operation
	case op == prim.Add && known:
		return called(w.rt("PlusConst"), x...)
	case op == prim.Sub && known:
		return called(w.rt("PlusConst"), x[0], strconv.FormatInt(-k, 10))
	case op == prim.Mul && known && k > 0:
		return called(w.rt("TimesConst"), x...)
	}
	return called(w.rt(t.Prim.Go), x...)
}
