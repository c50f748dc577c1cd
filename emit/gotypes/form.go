package gotypes

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/flat"
)

// A Form is the Go type that holds a Curry type at some place: a parameter, a
// field, an element. An Int may be a uint16 in one field and a Cents in the next.
// Equal forms of one [Table] are the same pointer, so that of a recursive type is a
// cyclic graph.
//
// The methods return new syntax. They may copy their operands, which should
// therefore be variables or selections from variables.
type Form struct {
	Type *Type
	// Elem is what the slice of a List holds, or what the pointer of a Maybe points to.
	Elem *Form
	// Bytes says that a String is a []byte.
	Bytes bool
	// Variants has the constructors of a Tuple, an Enum, a Struct or a Sum, in Curry's order.
	Variants []*Case
	// Key and Value are set for a Go map. Its Type is Opaque: see [Table.Link].
	Key, Value *Form

	held      types.Type
	syntax    dst.Expr
	holding   holding
	generated bool
}

// A holding is the way in which a form tells its constructors apart.
type holding uint8

const (
	asRecord    holding = iota + 1 // there is only one
	asConstant                     // by the value of an integer or a string
	asInterface                    // by the dynamic type
)

// A Case is a constructor in some form.
type Case struct {
	Name   flat.QName
	Fields []*Form

	form *Form
	// syntax is its constant or its type. With pointer, its values point to that type.
	syntax  dst.Expr
	pointer bool
	paths   []path
	value   constant.Value
	untyped bool
}

func clone(x dst.Expr) dst.Expr { return dst.Clone(x).(dst.Expr) }

// Syntax returns the Go type.
func (f *Form) Syntax() dst.Expr { return clone(f.syntax) }

// Zero returns the zero value.
func (f *Form) Zero() dst.Expr {
	switch info := basicOf(f.held).Info(); {
	case f.generated && f.holding == asConstant || info&types.IsNumeric != 0:
		return g.Int(0)
	case f.generated && f.holding == asInterface:
		return g.Name("nil")
	case info&types.IsBoolean != 0:
		return g.Name("false")
	case info&types.IsString != 0:
		return g.String("")
	}
	switch f.held.Underlying().(type) {
	case *types.Struct, *types.Array:
		return g.Composite(f.Syntax())
	}
	return g.Name("nil")
}

// Size returns about how many bytes a value takes on a 64-bit processor, without what it points to.
func (f *Form) Size() int {
	fields := 0
	switch {
	case f.generated && f.holding == asConstant:
		return 8
	case f.generated && f.holding == asInterface:
		return 16
	case f.holding == asRecord && !f.Variants[0].pointer:
		for _, field := range f.Variants[0].Fields { // go/types knows a generated struct only by its name
			fields += (field.Size() + 7) &^ 7
		}
	}
	return max(fields, int(types.SizesFor("gc", "amd64").Sizeof(f.held)))
}

// Parts returns the forms of the values that a value of f holds directly.
func (f *Form) Parts() (parts []*Form) {
	for _, c := range f.Variants {
		parts = append(parts, c.Fields...)
	}
	return slices.DeleteFunc(append(parts, f.Elem, f.Key, f.Value), func(part *Form) bool { return part == nil })
}

// Reaches reports whether f, or a part of it at any depth, is wanted.
func (f *Form) Reaches(wanted func(*Form) bool) bool {
	return reaches([]*Form{f}, (*Form).Parts, wanted)
}

// CheckedParts returns the parts that must be Curry values for a value of f to be one. A
// map's entry is checked when it is read, so that a call that looks up a key does not take time for
// all the others. But a map that may be in a cycle is checked whole.
func (f *Form) CheckedParts() []*Form {
	if f.Key != nil && !f.Recursive() {
		return nil
	}
	return f.Parts()
}

// Fallible reports whether some Go value of f is no Curry value.
func (f *Form) Fallible() bool {
	return reaches([]*Form{f}, (*Form).CheckedParts, func(part *Form) bool {
		return part.Invalid(g.Name("x")) != nil || part.IsInterface() || part.Recursive()
	})
}

// Recursive reports whether a value of f can hold another.
func (f *Form) Recursive() bool {
	return reaches(f.Parts(), (*Form).Parts, func(part *Form) bool { return part == f })
}

// Own reports whether f, or a part of it, differs from [Type.Syntax] with generated types alone.
func (f *Form) Own() bool {
	return f.Reaches(func(f *Form) bool {
		t := f.Type
		return f.Key != nil || t.IsDeclared() && !f.generated || !types.Identical(f.held, t.table.goType(t, nil))
	})
}

// IsConstant reports whether the constructors are constants, which a switch on the value tells apart.
func (f *Form) IsConstant() bool { return f.holding == asConstant }

// IsInterface reports whether the constructors are types, which a type switch tells apart.
func (f *Form) IsInterface() bool { return f.holding == asInterface }

// Invalid returns the condition that x is no Curry value, whatever its parts are,
// or nil if it always is one. An interface is judged by [Form.Switch] instead.
func (f *Form) Invalid(x dst.Expr) dst.Expr {
	switch {
	case f.Type.Kind == Char:
		return f.noCodePoint(x)
	case f.holding == asRecord:
		return f.Variants[0].Invalid(x)
	case f.holding != asConstant:
		return nil
	case f.generated:
		return g.Binary(g.CallName("uint", x), token.GEQ, g.Int(int64(len(f.Variants))))
	}
	sorted := slices.SortedFunc(slices.Values(f.Variants), func(a, b *Case) int {
		if constant.Compare(a.value, token.LSS, b.value) {
			return -1
		}
		return 1
	})
	low, high := sorted[0], sorted[len(sorted)-1]
	if low.value.Kind() == constant.Int && len(sorted) > 2 {
		if width, _ := constant.Int64Val(constant.BinaryOp(high.value, token.SUB, low.value)); width == int64(len(sorted)-1) {
			return Any(g.Binary(clone(x), token.LSS, clone(low.syntax)), g.Binary(x, token.GTR, clone(high.syntax)))
		}
	}
	var unlike []dst.Expr
	for _, c := range f.Variants {
		unlike = append(unlike, g.Binary(clone(x), token.NEQ, clone(c.syntax)))
	}
	return joined(token.LAND, unlike)
}

// Any returns the disjunction of the conditions that are not nil, or nil.
func Any(conditions ...dst.Expr) dst.Expr { return joined(token.LOR, conditions) }

func joined(op token.Token, conditions []dst.Expr) (all dst.Expr) {
	for _, c := range conditions {
		if all == nil {
			all = c
		} else if c != nil {
			all = g.Binary(all, op, c)
		}
	}
	return all
}

// A Clause is a branch of a [Form.Switch].
type Clause struct {
	Case *Case
	Body []dst.Stmt
}

// Switch returns the statement that runs the clause for the constructor of x, and
// otherwise the last statements, as for a value that is no Curry value. In a clause
// for an interface, the variable v, unless it is "", holds the constructor's value.
// A record has nothing to switch on: its value is x.
func (f *Form) Switch(x dst.Expr, v string, clauses []Clause, otherwise []dst.Stmt) dst.Stmt {
	var list []dst.Stmt
	for _, c := range clauses {
		list = append(list, g.Case(g.Exprs(c.Case.Label()), c.Body...))
	}
	if len(otherwise) > 0 {
		list = append(list, g.Case(nil, otherwise...))
	}
	if f.holding == asInterface {
		return g.TypeSwitch(v, x, list...)
	}
	return g.Switch(x, list...)
}

// Label returns the constant of c, or the type of its values.
func (c *Case) Label() dst.Expr {
	if c.pointer {
		return g.Star(clone(c.syntax))
	}
	return clone(c.syntax)
}

// Pointers returns those that are followed from c's value v to its fields, outer ones first.
func (c *Case) Pointers(v dst.Expr) (pointers []dst.Expr) {
	if c.pointer {
		pointers = append(pointers, clone(v))
	}
	seen := map[string]bool{}
	for _, p := range c.paths {
		x, key := v, ""
		for _, s := range p {
			key += "." + s.name
			if s.visible {
				x = g.Select(x, s.name)
			}
			if s.pointer && !seen[key] {
				seen[key], pointers = true, append(pointers, clone(x))
			}
		}
	}
	return pointers
}

// Invalid returns the condition that the fields of c's value v cannot be read, or nil.
func (c *Case) Invalid(v dst.Expr) dst.Expr {
	var missing []dst.Expr
	for _, p := range c.Pointers(v) {
		missing = append(missing, g.Binary(p, token.EQL, g.Name("nil")))
	}
	return Any(missing...)
}

// Field returns field i of c's value v, in place. It is addressable if v is.
func (c *Case) Field(v dst.Expr, i int) dst.Expr {
	p := c.paths[i]
	for j, s := range p {
		if j == len(p)-1 || s.needed {
			v = selectFrom(v, s.name)
		}
	}
	return v
}

// selectFrom keeps a dereference, which Go implies for one pointer but not for two.
func selectFrom(x dst.Expr, field string) dst.Expr {
	if _, ok := x.(*dst.StarExpr); ok {
		x = &dst.ParenExpr{X: x}
	}
	return g.Select(x, field)
}

// Build returns the value of c with fields that are in their forms. All other
// fields of the Go type are zero.
func (c *Case) Build(fields []dst.Expr) dst.Expr {
	switch {
	case c.form.holding == asConstant && (c.untyped || len(c.form.Type.Args) > 0):
		return g.Call(c.form.Syntax(), c.Label())
	case c.form.holding == asConstant:
		return c.Label()
	case len(c.paths) == 1 && c.paths[0] == nil && c.form.holding == asInterface && c.Fields[0].Variants == nil:
		return g.Call(&dst.ParenExpr{X: c.Label()}, fields[0]) // the field may be a constant, or of an unnamed type
	case len(c.paths) == 1 && c.paths[0] == nil:
		return fields[0]
	}
	// A literal cannot name an embedded struct that its package hides, so the fields in one are assigned.
	literal := &dst.CompositeLit{Type: clone(c.syntax)}
	var assigned []dst.Stmt
	name := c.form.Type.table.pkg.Prefix + "value"
	for i, p := range c.paths {
		if !place(literal, p, fields[i]) {
			assigned = append(assigned, g.Assign(c.Field(g.Name(name), i), fields[i]))
		}
	}
	var value dst.Expr = literal
	if c.pointer {
		value = g.Address(literal)
	}
	if assigned == nil {
		return value
	}
	body := slices.Concat([]dst.Stmt{g.Define(name, value)}, assigned, []dst.Stmt{g.Return(g.Name(name))})
	return g.Call(g.Closure(g.Signature(nil, c.Label()), body...))
}

// place puts a value into a struct's literal, or the literal of a struct embedded
// in it, and reports whether the package can name all on the way.
func place(literal *dst.CompositeLit, p path, value dst.Expr) bool {
	s := p[0]
	if len(p) == 1 {
		literal.Elts = append(literal.Elts, g.Keyed(s.name, value))
		return true
	}
	if !s.visible || s.syntax == nil {
		return false
	}
	i := slices.IndexFunc(literal.Elts, func(e dst.Expr) bool { return e.(*dst.KeyValueExpr).Key.(*dst.Ident).Name == s.name })
	if i < 0 {
		inner := g.Composite(clone(s.syntax))
		if s.pointer {
			inner = g.Address(inner)
		}
		i, literal.Elts = len(literal.Elts), append(literal.Elts, g.Keyed(s.name, inner))
	}
	inner := literal.Elts[i].(*dst.KeyValueExpr).Value
	if address, ok := inner.(*dst.UnaryExpr); ok {
		inner = address.X
	}
	return place(inner.(*dst.CompositeLit), p[1:], value)
}
