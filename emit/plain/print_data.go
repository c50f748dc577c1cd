package plain

import (
	"strings"

	g "github.com/curryspec/curryspec/emit/gosyntax"
)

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
