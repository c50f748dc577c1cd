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
	p.helpers = append(p.helpers, p.declaration(name, s, body))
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
	case asSlice:
		header, x = "for i := range x {", "x[i]"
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
	switch list.kind {
	case asString:
		return equals(x, `""`)
	case asSlice:
		return comparing("len("+x+")", "==", ">", "0")
	}
	return equals(x, "nil")
}

// build returns the value of a constructor, which is not one of lists, with fields that are in their reps.
func (p *printer) build(r *rep, tag int, fields []string) string {
	switch {
	case r.kind == asTag:
		return p.tag(r.shape, tag)
	case r.kind == asStruct:
		var keyed []string
		if len(r.fields) > 1 {
			keyed = append(keyed, "tag: "+p.tag(r.shape, tag))
		}
		for i, field := range fields {
			keyed = append(keyed, r.fields[tag][i].name+": "+field)
		}
		literal := strings.TrimPrefix(r.syntax, "*") + "{" + strings.Join(keyed, ", ") + "}"
		if r.pointer && len(fields) == 0 {
			return p.global(r.shape.constructor(tag).Name.Name, r, "&"+literal)
		} else if r.pointer {
			return "(&" + literal + ")"
		}
		return literal
	case r.form.Elem != nil && len(fields) == 0:
		return "nil"
	case r.form.Elem != nil:
		return p.rt("Pointer") + "[" + r.element().syntax + "](" + fields[0] + ")"
	}
	return g.Text(r.form.Variants[tag].Build(g.Names(fields...)))
}

// An alternative is a clause of a switch on constructors. One without tags is the default.
type alternative struct {
	tags []int
	// reads says that body asks for fields.
	reads bool
	body  func(field func(i int) (string, place)) block
}

// match returns the switch on the constructor of x, which is no list. The name v is free
// for the value in an interface. With checks, x may be no Curry value.
func (p *printer) match(r *rep, x, v string, clauses []alternative, checks bool) block {
	pointer := ""
	if r.kind == asReference {
		r, pointer, x = r.target, x, "(*"+x+")"
	}
	form, count := r.form, len(r.shape.variants())
	checks = checks && form != nil
	if form != nil && form.IsInterface() {
		return p.matchInterface(r, x, v, clauses, checks)
	}
	body := func(c alternative) block {
		return c.body(func(i int) (string, place) {
			field := r.fields[c.tags[0]][i]
			switch {
			case form == nil:
				return x + "." + field.name, field
			case form.Elem != nil:
				return "(*" + x + ")", field
			}
			text := g.Text(form.Variants[0].Field(g.Name(x), i))
			if pointer != "" {
				text = strings.Replace(text, x+".", pointer+".", 1)
			}
			return text, field
		})
	}
	var first block
	if checks && form.Elem == nil {
		if fault := form.Invalid(g.Name(x)); fault != nil {
			first = block{guarding(g.Text(fault), p.abort("Invalid"))}
		}
	}
	if len(clauses) == 1 || count == 1 {
		return append(first, body(clauses[0])...)
	}
	if form != nil && form.Elem != nil {
		absent := equals(x, "nil")
		if clauses[0].tags[0] != 0 {
			absent = absent.not()
		}
		return branch(absent, body(clauses[0]), body(clauses[1]))
	}
	subject, labels, bodies := x, make([][]string, len(clauses)), make([]block, len(clauses))
	if r.kind == asStruct {
		subject += ".tag"
	}
	for i, c := range clauses {
		for _, tag := range c.tags {
			if form != nil {
				labels[i] = append(labels[i], g.Text(form.Variants[tag].Label()))
			} else {
				labels[i] = append(labels[i], p.tag(r.shape, tag))
			}
		}
		bodies[i] = body(c)
	}
	return append(first, selection(subject, labels, bodies)...)
}

// selection returns a switch whose last clause is the default, or an if statement for two clauses.
func selection(subject string, labels [][]string, bodies []block) block {
	if len(bodies) == 2 && len(labels[0]) == 1 {
		return branch(equals(subject, labels[0][0]), bodies[0], bodies[1])
	} else if len(bodies) == 2 && len(labels[1]) == 1 {
		return branch(equals(subject, labels[1][0]), bodies[1], bodies[0])
	}
	s := &stmt{kind: cases, text: "switch " + subject + " "}
	for i, body := range bodies {
		text := "case " + strings.Join(labels[i], ", ") + ":"
		if i == len(bodies)-1 {
			text = "default:"
		}
		s.body = append(s.body, &stmt{kind: clause, text: text, body: body})
	}
	return block{s}
}

func (p *printer) matchInterface(r *rep, x, v string, clauses []alternative, checks bool) block {
	s, bound, covered := &stmt{kind: cases}, "", map[int]bool{}
	hasDefault := false
	for i, c := range clauses {
		tags := c.tags
		for tag := range r.fields {
			if c.tags == nil && !covered[tag] {
				tags = append(tags, tag)
			}
		}
		var labels []string
		for _, tag := range tags {
			covered[tag], labels = true, append(labels, g.Text(r.form.Variants[tag].Label()))
		}
		var body block
		variant, text := r.form.Variants[tags[0]], "case "+strings.Join(labels, ", ")+":"
		if fault := variant.Invalid(g.Name(v)); checks && c.reads && fault != nil {
			body = block{guarding(g.Text(fault), p.abort("Invalid"))}
		}
		body = append(body, c.body(func(i int) (string, place) {
			bound = v + " := "
			return g.Text(variant.Field(g.Name(v), i)), r.fields[tags[0]][i]
		})...)
		if i == len(clauses)-1 && !checks && !c.reads {
			text, hasDefault = "default:", true
		}
		s.body = append(s.body, &stmt{kind: clause, text: text, body: body})
	}
	if !hasDefault {
		s.body = append(s.body, &stmt{kind: clause, text: "default:", body: p.abort("Invalid")})
	}
	s.text = "switch " + bound + x + ".(type) "
	return block{s}
}
