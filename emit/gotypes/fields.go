package gotypes

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/dave/dst"
)

// A path leads from a struct, through those embedded in it, to a field. The empty
// one is the value itself, as for "newtype Cents = Cents Int" and "type Cents int64".
type path []step

type step struct {
	name string
	// visible says that the package may name the field, and needed that the last
	// field's name alone would mean another.
	visible, needed bool
	// For an embedded struct: its type, and whether the field is a pointer to it.
	syntax  dst.Expr
	pointer bool
}

// matchFields finds the place of each field of a constructor in its Go type.
func (tb *Table) matchFields(c *Case, v Variant, held types.Type, at site) {
	target, pointer := pointee(held)
	record, isStruct := target.Underlying().(*types.Struct)
	if len(v.Fields) == 1 && (!isStruct || tb.isOwnType(v.Fields[0].Type, target) && c.form.Type != v.Fields[0].Type) {
		c.syntax, c.paths = tb.typeSyntax(held, at), []path{nil}
		c.Fields = []*Form{tb.match(v.Fields[0].Type, held, at)}
		return
	}
	if !isStruct {
		tb.mismatch(at, v.Name.Name+" needs a struct, or a pointer to one",
			"%s is %s in Go, which does not fit the constructor %s", at.what, tb.pkg.text(target.Underlying()), v.Name.Name)
	}
	c.syntax, c.pointer = tb.typeSyntax(target, at), pointer
	var taken [][]*types.Var
	for i, field := range v.Fields {
		route := tb.route(v, i, record, at)
		last := route[len(route)-1]
		here := site{"the field " + tb.pkg.text(target) + "." + last.Name(), at.curry, last}
		for j, other := range taken {
			if n := min(len(route), len(other)); slices.Equal(route[:n], other[:n]) {
				tb.mismatch(here, "leave out one of them", "the fields %s and %s of %s would both be held in the Go field %s",
					label(v, j), label(v, i), v.Name.Name, route[n-1].Name())
			}
		}
		taken = append(taken, route)
		c.paths = append(c.paths, tb.path(target, route, here))
		c.Fields = append(c.Fields, tb.match(field.Type, last.Type(), here))
	}
}

func (tb *Table) isOwnType(t *Type, held types.Type) bool {
	return t.IsDeclared() && types.Identical(tb.pkg.typeName(t.Decl).Type(), held)
}

func label(v Variant, i int) string {
	if v.Labels == nil {
		return position(i)
	}
	return v.Labels[i]
}

// route returns the Go fields that lead to field i of a constructor. Without
// labels, those are V1, V2 and so on, or else the struct's in their order.
func (tb *Table) route(v Variant, i int, record *types.Struct, at site) []*types.Var {
	// A label such as type' stands for one that Curry reserves.
	routes := tb.routes(record, label(v, i))
	if len(routes) == 0 {
		routes = tb.routes(record, strings.TrimRight(label(v, i), "'_"))
	}
	switch {
	case len(routes) == 1:
		return routes[0]
	case len(routes) > 1:
		tb.mismatch(at, "rename one of them", "%s has two Go fields for the field %s: %s and %s",
			at.what, label(v, i), dotted(routes[0]), dotted(routes[1]))
	case v.Labels != nil:
		var names []string
		for field := range record.Fields() {
			if field.Embedded() && isInvalid(field.Type()) {
				tb.misfit(v.Fields[i].Type, field.Type(), site{"the embedded field " + field.Name(), at.curry, field})
			}
			names = append(names, field.Name())
		}
		hint := fmt.Sprintf("add a field %s, in any letter case", goName(v.Labels[i]))
		if len(names) > 0 {
			hint += "; it has " + strings.Join(names, ", ")
		}
		tb.mismatch(at, hint, "%s has no Go field for the field %s", at.what, v.Labels[i])
	case record.NumFields() != len(v.Fields):
		tb.mismatch(at, "give both as many, or give the constructor's fields names",
			"%s has %d Go fields, and the constructor %s has %d", at.what, record.NumFields(), v.Name.Name, len(v.Fields))
	}
	return []*types.Var{record.Field(i)}
}

func dotted(route []*types.Var) string {
	var names []string
	for _, field := range route {
		names = append(names, field.Name())
	}
	return strings.Join(names, ".")
}

// routes returns the best routes to a field of that name in any letter case. As
// in Go, a field hides those of embedded structs, unless it is hidden itself.
func (tb *Table) routes(record *types.Struct, name string) (hidden [][]*types.Var) {
	type level struct {
		record *types.Struct
		route  []*types.Var
	}
	seen := map[*types.Struct]bool{record: true}
	for levels := []level{{record: record}}; len(levels) > 0; {
		var next []level
		var found [][]*types.Var
		for _, l := range levels {
			for field := range l.record.Fields() {
				route := append(slices.Clip(l.route), field)
				switch {
				case !strings.EqualFold(field.Name(), name):
				case tb.pkg.sees(field):
					found = append(found, route)
				case hidden == nil:
					hidden = append(hidden, route)
				}
				target, _ := pointee(field.Type())
				if inner, ok := target.Underlying().(*types.Struct); ok && field.Embedded() && !seen[inner] {
					next = append(next, level{inner, route})
				}
			}
		}
		for _, spelling := range []string{goName(name), name} {
			exact := slices.DeleteFunc(slices.Clone(found), func(route []*types.Var) bool { return route[len(route)-1].Name() != spelling })
			if len(exact) > 0 {
				return exact
			}
		}
		if len(found) > 0 {
			return found
		}
		for _, l := range next {
			seen[l.record] = true
		}
		levels = next
	}
	return hidden
}

// path returns how generated code follows a route.
func (tb *Table) path(record types.Type, route []*types.Var, at site) (p path) {
	last := route[len(route)-1]
	promoted, _, _ := types.LookupFieldOrMethod(record, true, tb.pkg.Types, last.Name())
	for _, field := range route {
		s := step{name: field.Name(), visible: tb.pkg.sees(field) && field.Name() != "_", needed: len(route) > 1 && promoted != last}
		if field != last {
			var target types.Type
			target, s.pointer = pointee(field.Type())
			s.syntax = tb.pkg.syntax(target)
		}
		if !s.visible && (field == last || s.pointer || s.needed) || s.pointer && s.syntax == nil {
			at.in = field
			tb.mismatch(at, "export it, or leave it out of the Curry type and read it with an external function",
				"the Go field %s of %s is not exported by its package", field.Name(), tb.pkg.text(record))
		}
		p = append(p, s)
	}
	return p
}
