package plain

import (
	"fmt"
	"slices"
	"strings"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
)

// A rep is the way in which Go holds values. Equal reps of one program are the same pointer.
type rep struct {
	kind   repKind
	shape  *Shape
	syntax string
	// form is set for a type of a signature, unless that is int, float64, bool or string.
	form *gotypes.Form
	// fields has the places in each constructor. Those of a function are its argument and its result.
	fields [][]place
	// target is what a reference points to.
	target *rep
	// pointer says that a struct is allocated, and chooses that a function takes a continuation.
	pointer, chooses bool
	size             int
}

type repKind uint8

const (
	asScalar repKind = iota
	asString
	asSlice
	asStack // a slice with the head at its end
	asCells
	asStream
	asForm // a type with constructors as a signature has it, or an opaque one
	asReference
	asTag    // an int for each constructor
	asStruct // with a tag, if there are several constructors
	asFunc
	asArray
)

// A place is the type of a variable or a field.
type place struct {
	*rep
	lazy bool
	name string
}

func (p place) goType() string {
	if p.lazy {
		return "*" + fromRT("Lazy") + "[" + p.syntax + "]"
	}
	return p.syntax
}

func (p place) bytes() int {
	if p.lazy {
		return word
	}
	return p.size
}

func (r *rep) element() place { return r.fields[consTag][0] }

func fromRT(name string) string { return g.Machine + "." + name }

// word is the size of an int or a pointer, where they are largest.
const word = 8

func (p place) zero() string {
	switch {
	case p.lazy:
		return "nil"
	case p.form != nil:
		return g.Text(p.form.Zero())
	case p.shape.kind == boolKind:
		return "false"
	case p.kind == asScalar || p.kind == asTag:
		return "0"
	case p.kind == asString:
		return `""`
	case p.kind == asStruct && !p.pointer || p.kind == asArray:
		return p.syntax + "{}"
	}
	return "nil"
}

// reps chooses the reps of one program.
type reps struct {
	*file
	interned map[repKey]*rep
}

type repKey struct {
	kind    repKind
	shape   *Shape
	syntax  string
	form    *gotypes.Form
	element *rep
}

func (rs *reps) intern(r *rep, element *rep) *rep {
	key := repKey{r.kind, r.shape, r.syntax, r.form, element}
	if rs.interned[key] == nil {
		rs.interned[key] = r
	}
	return rs.interned[key]
}

// usual returns the rep of a scalar, or that of a text as a string.
func (rs *reps) usual(t *Shape) *rep {
	if t.isText() {
		return rs.intern(&rep{kind: asString, shape: t, syntax: "string", size: 2 * word}, nil)
	}
	return rs.intern(&rep{shape: t, syntax: [...]string{intKind: "int", floatKind: "float64", charKind: "rune", boolKind: "bool"}[t.kind], size: word}, nil)
}

func (rs *reps) tagged(t *Shape) *rep {
	return rs.intern(&rep{kind: asTag, shape: t, syntax: "int", size: word}, nil)
}

func (rs *reps) list(t *Shape, kind repKind, element place) *rep {
	r := &rep{kind: kind, shape: t, fields: [][]place{nil, {element}}, size: word}
	switch kind {
	case asSlice, asStack:
		r.syntax, r.size = "[]"+element.goType(), 3*word
	case asCells:
		r.syntax = "*" + fromRT("Cell") + "[" + element.goType() + "]"
	default:
		r.syntax = "*" + fromRT("Stream") + "[" + element.goType() + "]"
	}
	return rs.intern(r, element.rep)
}

// flat returns the string or the slice that has the same elements as a list.
func (rs *reps) flat(list *rep) *rep {
	switch {
	case list.kind == asString || list.kind == asSlice:
		return list
	case list.shape.isText():
		return rs.usual(list.shape)
	}
	return rs.list(list.shape, asSlice, list.element())
}

func (rs *reps) ofForm(form *gotypes.Form, t *Shape) *rep {
	basic := form.Type.Kind <= gotypes.String
	if basic && form.Usual() && t.kind != charKind { // not each rune is a character
		return rs.usual(t)
	}
	r := &rep{kind: asForm, shape: t, form: form, syntax: g.Text(form.Syntax()), size: form.Size()}
	if known := rs.intern(r, nil); known != r { // its kind is not yet part of the key
		return known
	}
	switch {
	case t.isScalar():
		r.kind = asScalar
	case basic:
		r.kind = asString
	case form.Elem != nil:
		if t.kind == listKind {
			r.kind = asSlice
		}
		r.fields = [][]place{nil, {{}}}
		r.fields[1][0].rep = rs.ofForm(form.Elem, t.variants()[1][0])
	default:
		r.fields = make([][]place, len(form.Variants))
		for tag, variant := range form.Variants {
			for i, field := range variant.Fields {
				r.fields[tag] = append(r.fields[tag], place{rep: rs.ofForm(field, t.variants()[tag][i])})
			}
		}
	}
	return r
}

func (rs *reps) ofSlot(s *slot) place { return place{rep: rs.of(s.class.find()), lazy: s.lazy} }

func (rs *reps) ofVar(v *Var) place {
	r := rs.of(v.flow())
	if v.Buffer && v.Shape.isText() {
		r = rs.intern(&rep{kind: asSlice, shape: v.Shape, syntax: "[]byte", size: 3 * word}, nil)
	} else if v.Buffer && v.Shape.kind == listKind {
		r = rs.flat(r)
	}
	return place{rep: r, lazy: v.Lazy}
}

func (rs *reps) of(c *class) *rep {
	if c.rep != nil {
		return c.rep
	}
	switch t := c.shape; {
	case t.isScalar() || t.isText() && !c.isLinked():
		c.rep = rs.usual(t)
	case c.forms != nil && !c.converted:
		if c.rep = rs.ofForm(c.forms[0], t); c.isReference() {
			c.rep = rs.intern(&rep{kind: asReference, shape: t, syntax: "*" + c.rep.syntax, target: c.rep, size: word}, c.rep)
		}
	case t.kind == listKind && c.tail().lazy:
		c.rep = rs.list(t, asStream, rs.ofSlot(c.head()))
	case c.stack:
		c.rep = rs.list(t, asStack, rs.ofSlot(c.head()))
	case t.kind == listKind && c.isLinked():
		c.rep = rs.list(t, asCells, rs.ofSlot(c.head()))
	case t.kind == listKind:
		c.rep = rs.list(t, asSlice, rs.ofSlot(c.head()))
	case t.kind == funcKind:
		c.rep = rs.function(c)
	case t.kind == dataKind:
		rs.structure(c)
	case t.kind == tableKind:
		row := rs.of(newClass(t.args[0], nil).find())
		c.rep = rs.intern(&rep{kind: asArray, shape: t, syntax: fmt.Sprintf("[%d]%s", t.rows, row.syntax), size: t.rows * row.size}, row)
	default: // no value has an opaque type that Go does not pass
		c.rep = rs.tagged(t)
	}
	return c.rep
}

func (rs *reps) function(c *class) *rep {
	from, to := rs.ofSlot(c.slot(0, 0)), place{rep: rs.of(c.part(0, 1))}
	r := &rep{kind: asFunc, shape: c.shape, fields: [][]place{{from, to}}, chooses: c.slot(0, 1).effect&chooses != 0, size: word}
	if r.syntax = fmt.Sprintf("func(int, %s) (%s, error)", from.goType(), to.syntax); r.chooses {
		r.syntax = fmt.Sprintf("func(int, %s, func(int, %s) error) error", from.goType(), to.syntax)
	}
	return rs.intern(r, nil)
}

// maxUnboxed is the size of the largest struct that is copied rather than allocated.
const maxUnboxed = 16 * word

// structure declares the struct for a class. The constructors of a sum share fields of the same type.
func (rs *reps) structure(c *class) {
	t := c.shape
	r := &rep{kind: asStruct, shape: t, pointer: t.isRecursive(), size: word}
	name := ""
	if r.pointer {
		name = rs.fresh(hint(t, "tuple") + "Node")
		r.syntax, c.rep = "*"+name, r
	}
	var fields []place
	names, size := g.NewScope("tag"), 0
	if len(t.variants()) > 1 {
		size = word
	}
	r.fields = make([][]place, len(t.variants()))
	for tag, shapes := range t.variants() {
		for i, shape := range shapes {
			field := rs.ofSlot(c.slot(tag, i))
			j := slices.IndexFunc(fields, func(other place) bool {
				return other.rep == field.rep && other.lazy == field.lazy && !slices.Contains(r.fields[tag], other)
			})
			if j < 0 {
				stem := hint(shape, "pair")
				if labels := t.constructor(tag).Labels; labels != nil {
					stem = g.Camel(labels[i], stem)
				}
				field.name = names.Fresh(stem)
				j, fields, size = len(fields), append(fields, field), size+field.bytes()
			}
			r.fields[tag] = append(r.fields[tag], fields[j])
		}
	}
	body := "struct {\n"
	if len(t.variants()) > 1 {
		body += "tag int32\n"
	}
	// A character or a Boolean fits beside the tag.
	isShort := func(p place) bool { return !p.lazy && (p.shape.kind == charKind || p.shape.kind == boolKind) }
	for _, short := range []bool{true, false} {
		for _, field := range fields {
			if isShort(field) == short {
				body += field.name + " " + field.goType() + "\n"
			}
		}
	}
	key := t.String() + body
	if !r.pointer {
		name = rs.structs[key]
	}
	if name == "" || r.pointer {
		if name == "" {
			name = rs.fresh(hint(t, "tuple") + "Value")
		}
		rs.structs[key] = name
		rs.declare(fmt.Sprintf("%s\ntype %s %s}", g.Comment(name+" holds a Curry "+t.String()+"."), name, body))
	}
	if c.rep != nil {
		return
	}
	if r.syntax, r.size = name, size; size > maxUnboxed {
		r.syntax, r.size, r.pointer = "*"+name, word, true
	}
	c.rep = r
}

// tag returns the constant for a constructor in a rep of our own.
func (f *file) tag(t *Shape, tag int) string {
	if t.decl == nil || len(t.decl.Constructors) <= 1 {
		return "0"
	}
	first := t.constructor(0).Name
	if f.tags[first] == nil {
		for _, c := range t.decl.Constructors {
			f.tags[first] = append(f.tags[first], f.fresh(g.Capitalize(g.Camel(c.Name.Name, "operator"))))
		}
		f.declare(fmt.Sprintf("%s\nconst (\n%s = iota\n%s\n)", g.Comment("The constructors of "+t.name.Name+"."), f.tags[first][0], strings.Join(f.tags[first][1:], "\n")))
	}
	return f.tags[first][tag]
}

// hint returns a name for a value of a shape.
func hint(t *Shape, tuple string) string {
	switch {
	case t.isText():
		return "s"
	case t.isScalar():
		return [...]string{intKind: "n", floatKind: "x", charKind: "c", boolKind: "ok"}[t.kind]
	case t.kind == listKind && (t.args[0].isScalar() || t.args[0].kind == listKind):
		return "xs"
	case t.kind == listKind:
		return plural(hint(t.args[0], tuple))
	case t.kind == funcKind:
		return "f"
	case t.kind == tableKind:
		return "table"
	case t.name.IsTuple() || t.name == flat.Unit:
		return tuple
	}
	return g.Camel(t.name.Name, "x")
}

func plural(word string) string {
	switch {
	case strings.HasSuffix(word, "s") || strings.HasSuffix(word, "sh") || strings.HasSuffix(word, "ch") || strings.HasSuffix(word, "x"):
		return word + "es"
	case len(word) > 1 && strings.HasSuffix(word, "y") && !strings.ContainsAny(word[len(word)-2:len(word)-1], "aeou"):
		return word[:len(word)-1] + "ies"
	}
	return word + "s"
}
