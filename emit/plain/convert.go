package plain

import (
	"fmt"
	"slices"
	"strings"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
)

// A mode says what a conversion does besides changing the rep.
type mode struct {
	// copies says that the result shares no memory with the operand, and checks that
	// the operand may be no Curry value. views says that a []byte need not be copied.
	copies, checks, views bool
}

// The states of a printer that writes a conversion.
const (
	withoutDepth = iota + 1
	withDepth
)

type conversion struct {
	from, to *rep
	mode
}

// isOwned reports whether Go can change a value of a form in place, or sees more in it than Curry does.
func isOwned(form *gotypes.Form) bool {
	return form.Elem != nil || form.Bytes || form.Variants != nil && !form.IsConstant() && form.Own()
}

func isFallible(form *gotypes.Form) bool {
	return form.IsInterface() || form.Invalid(g.Name("x")) != nil
}

// move returns x, which is at one place, for another. A suspension that goes to a strict place has been forced.
func (p *printer) move(x string, from, to place, m mode) string {
	if from.lazy && to.lazy && from.rep == to.rep {
		return x
	}
	if from.lazy {
		x, p.aborts = x+".Evaluated()", true
	}
	if x = p.convert(x, from.rep, to.rep, m); to.lazy {
		return p.ready(x, to)
	}
	return x
}

func (p *printer) ready(x string, to place) string {
	return fromRT("Ready") + "[" + to.syntax + "](" + x + ")"
}

func (p *printer) convert(x string, from, to *rep, m mode) string {
	if m.checks && from.shape.kind == enumKind && p.converting > 0 {
		m.copies = true
	}
	switch {
	case (from == to || from.kind == asSlice && to.kind == asSlice && from.syntax == to.syntax && from.element() == to.element() && !m.copies) && (!m.copies || from.form == nil || !from.form.Reaches(func(part *gotypes.Form) bool { return isOwned(part) || m.checks && isFallible(part) })):
		return x
	case from.kind == asReference:
		return p.convert("(*"+x+")", from.target, to, m)
	case to.kind == asReference || !m.copies && to.kind == asForm && pointsTo(to.form, from.form):
		return "(&" + x + ")"
	case from.shape.kind == opaqueKind:
		return x
	case from.kind == asString && to.kind == asString && m.views && from.form != nil && from.form.Bytes:
		return fmt.Sprintf("unsafe.String(unsafe.SliceData(%s), len(%[1]s))", x)
	case from.kind == asSlice && to.kind == asCells && from.element() == to.element() && !m.copies:
		return called(p.rt("Link"), x, "nil")
	case from.kind <= asString && to.kind <= asString:
		if tests, value := p.basic(x, from, to, m); tests == nil {
			return value
		}
	}
	key := conversion{from, to, m}
	if p.conversions[key] == "" {
		stem := "to"
		if to.form == nil {
			stem = "from"
		}
		p.conversions[key] = p.methods.Fresh(stem + g.Capitalize(typeHint(from, to)))
		p.conversion(key)
	}
	if from.shape.isRecursiveData() {
		depth := "0"
		if p.converting == withDepth {
			depth = "depth"
		}
		return p.method(p.conversions[key], depth, x)
	}
	return p.method(p.conversions[key], x)
}

// isRecursiveData reports whether the conversion of a value may nest to any depth.
func (t *Shape) isRecursiveData() bool {
	return t.reaches(func(part *Shape) bool { return part.kind == dataKind && part.isRecursive() })
}

func typeHint(from, to *rep) string {
	for _, r := range []*rep{to, from} {
		if r.form != nil && r.kind <= asString {
			return g.Camel(r.syntax, "value")
		}
	}
	return hint(from.shape, "tuple")
}

// basic converts a scalar or a string. It returns the tests that must come first.
func (p *printer) basic(x string, from, to *rep, m mode) (tests block, value string) {
	refuse := func(fault, abort string) { tests = append(tests, guarding(fault, p.abort(abort))) }
	if f := from.form; f != nil {
		if fault := f.Invalid(g.Name(x)); fault != nil && m.checks {
			refuse(g.Text(fault), "Invalid")
		}
		if fault := f.Exceeds(g.Name(x)); fault != nil {
			refuse(g.Text(fault), "Overflow")
		}
		x = g.Text(f.Read(g.Name(x)))
	}
	if f := to.form; f != nil {
		if fault := f.Unfit(g.Name(x)); fault != nil {
			refuse(g.Text(fault), "Overflow")
		}
		x = g.Text(f.Write(g.Name(x)))
	}
	return tests, x
}

// checkEnum returns the test that a value of an enumeration is one of its constants. It is made
// where the value is fetched, so no variable holds another.
func (p *printer) checkEnum(x string, r *rep, m mode) block {
	if m.checks && r.form != nil && r.shape.kind == enumKind {
		if r.form.IsInterface() {
			return block{{text: "_ = " + p.convert(x, r, r, mode{copies: true, checks: true})}}
		} else if fault := r.form.Invalid(g.Name(x)); fault != nil {
			return block{guarding(g.Text(fault), p.abort("Invalid"))}
		}
	}
	return nil
}

func (p *printer) abort(reason string) block {
	return block{{kind: leave, text: "panic(" + p.rt(reason) + ")"}}
}

func returning(values ...string) block {
	return block{{kind: leave, text: "return " + strings.Join(values, ", ")}}
}

// conversion declares the method for a conversion.
func (p *printer) conversion(c conversion) {
	name, outer := p.conversions[c], p.converting
	s := signature{params: []string{"x"}, types: []string{c.from.syntax}, results: []string{c.to.syntax}, depth: c.from.shape.isRecursiveData()}
	if p.converting = withoutDepth; s.depth {
		p.converting = withDepth
	}
	var body block
	if s.depth {
		body = p.enter(name, s, 256+4*(c.from.size+c.to.size))
	}
	switch {
	case c.from.kind <= asString && c.to.kind <= asString:
		tests, value := p.basic("x", c.from, c.to, c.mode)
		body = slices.Concat(tests, returning(value))
	case c.from.shape.kind == listKind:
		body = append(body, p.convertList(c)...)
	default:
		var clauses []alternative
		for tag, fields := range c.from.shape.variants() {
			clauses = append(clauses, alternative{tags: []int{tag}, reads: len(fields) > 0, body: func(field func(int) (string, place)) block {
				values := make([]string, len(fields))
				for i := range fields {
					x, from := field(i)
					values[i] = p.move(x, from, c.to.fields[tag][i], c.mode)
				}
				return returning(p.build(c.to, tag, values))
			}})
		}
		body = append(body, p.match(c.from, "x", "v", clauses, c.checks)...)
	}
	p.converting = outer
	text := p.declaration(name, s, body)
	if !s.depth { // no other conversion has called it yet
		p.conversions[c], text = p.once(name, text)
	}
	if text != "" {
		p.helpers = append(p.helpers, text)
	}
}

func (p *printer) convertList(c conversion) block {
	var header, x string
	from, to := place{rep: p.usual(p.Char)}, place{rep: p.usual(p.Char)}
	if c.from.kind != asString {
		from = c.from.element()
	}
	if c.to.kind != asString {
		to = c.to.element()
	}
	var body block
	room := "nil"
	switch c.from.kind {
	case asString:
		header, x = fmt.Sprintf(`for c, s := rune(0), %s; s != ""; {`, p.convert("x", c.from, p.usual(p.Text), mode{})), "c"
		body = block{{text: "c, s = " + p.rt("FirstChar") + "(s)"}}
		room = "make(%s, 0, len(x))"
	case asSlice:
		header, x = "for i := range x {", "x[i]"
		room = "make(%s, 0, len(x))"
	case asStack:
		header, x = "for i := len(x) - 1; i >= 0; i-- {", "x[i]"
		room = "make(%s, 0, len(x))"
	case asCells:
		header, x = "for ; x != nil; x = x.Tail {", "x.Head"
		room = "make(%s, 0, x.Len())"
	default:
		header, x = "for ; x != nil; x = x.Tail.Evaluated() {", "x.Head"
		p.aborts = true
	}
	x = p.move(x, from, to, c.mode)
	buffer, push, result := "[]"+to.goType(), "append", "out"
	switch c.to.kind {
	case asString:
		buffer, push, result = "[]byte", p.rt("AppendChar"), p.convert("string(out)", p.usual(p.Text), c.to, mode{})
		if c.to.form == nil && !c.copies {
			push = p.rt("JoinChar")
		}
	case asStack:
		result = p.rt("Reversed") + "(out)"
	case asCells:
		result = p.rt("Link") + "(out, nil)"
	case asStream:
		result = p.rt("LinkStream") + "(out, " + p.ready("nil", place{rep: c.to}) + ").Value"
	}
	var all block
	if room == "nil" {
		all = block{{text: "var out " + buffer}}
	} else {
		all = block{when(p.isEmpty("x", c.from), returning(place{rep: c.to}.zero())), {text: "out := " + fmt.Sprintf(room, buffer)}}
	}
	body = append(body, &stmt{text: "out = " + push + "(out, " + x + ")"})
	return slices.Concat(all, block{{text: header, body: body, closing: "}"}}, returning(result))
}

func (p *printer) isEmpty(x string, list *rep) condition {
	switch {
	case list.kind == asString && list.form == nil:
		return equals(x, `""`)
	case list.kind <= asStack:
		return comparing("len("+x+")", "==", ">", "0")
	}
	return equals(x, "nil")
}
