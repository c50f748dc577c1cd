package plain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/flat/typing"
	"github.com/curryspec/curryspec/source"
)

// A Shape is a Curry type without variables and newtypes. Equal shapes are the same pointer.
// How Go holds a value of a shape is decided late, and for each [class] apart.
type Shape struct {
	kind kind
	name flat.QName
	// decl is nil for a function. A type constructor that lacks arguments occurs
	// only as an argument of another shape.
	decl *flat.TypeDecl
	args []*Shape
	rows int

	table     *shapes
	id, depth int
	fields    [][]*Shape
	recursive *bool
	class     *class
}

type kind uint8

const (
	intKind kind = iota
	floatKind
	charKind
	boolKind
	enumKind // constructors without arguments only
	listKind
	dataKind
	funcKind
	opaqueKind // no constructors
	tableKind  // rows of its argument; no Curry type
)

// The tags of the constructors that passes know.
const (
	nilTag, consTag   = 0, 1
	falseTag, trueTag = 0, 1
)

// shapes makes the shapes of one program.
type shapes struct {
	program  *flat.Program
	interned map[string]*Shape

	Int, Float, Char, Bool, Unit, Text *Shape
}

func newShapes(p *flat.Program) *shapes {
	s := &shapes{program: p, interned: map[string]*Shape{}}
	named := func(name string) *Shape { return s.apply(flat.Prelude(name), nil, 0) }
	s.Int, s.Float, s.Char, s.Bool, s.Unit = named("Int"), named("Float"), named("Char"), named("Bool"), named("()")
	s.Text = s.apply(flat.Nil, []*Shape{s.Char}, 0)
	return s
}

func (s *shapes) operand(t prim.Type) *Shape {
	return [...]*Shape{prim.Int: s.Int, prim.Float: s.Float, prim.Char: s.Char, prim.Bool: s.Bool, prim.Text: s.Text}[t]
}

// maxShapeDepth bounds the nesting of a shape, which has no end under polymorphic recursion.
const maxShapeDepth = 48

// of returns the shape of t. Nothing depends on a variable that vars lacks, so any shape will do for it.
func (s *shapes) of(t flat.Type, vars map[flat.TVar]*Shape) *Shape { return s.resolve(t, vars, 0) }

func (s *shapes) resolve(t flat.Type, vars map[flat.TVar]*Shape, unwrapped int) *Shape {
	switch t := t.(type) {
	case flat.TVar:
		if known := vars[t]; known != nil {
			return known
		}
		return s.Unit
	case *flat.FuncType:
		return s.apply(flat.TypeArrow, []*Shape{s.resolve(t.From, vars, unwrapped), s.resolve(t.To, vars, unwrapped)}, unwrapped)
	case *flat.TCons:
		args := make([]*Shape, len(t.Args))
		for i, arg := range t.Args {
			args[i] = s.resolve(arg, vars, unwrapped)
		}
		if t.Name != flat.TypeApply {
			return s.apply(t.Name, args, unwrapped)
		}
		if args[0] == s.Unit {
			return s.Unit
		}
		return s.apply(args[0].name, append(slices.Clip(args[0].args), args[1]), unwrapped)
	default:
		refuse(source.Span{}, "a value of the polymorphic type %s is left at run time", flat.FormatType(t))
		return nil
	}
}

func (s *shapes) apply(name flat.QName, args []*Shape, unwrapped int) *Shape {
	key, depth := name.String(), 0
	for _, arg := range args {
		key, depth = fmt.Sprint(key, " ", arg.id), max(depth, arg.depth+1)
	}
	if known := s.interned[key]; known != nil {
		return known
	}
	t := &Shape{name: name, decl: s.program.Type(name), args: args, table: s, depth: depth}
	if depth > maxShapeDepth || unwrapped > maxShapeDepth {
		refuse(source.Span{}, "the type %s is nested without end", name.Name)
	}
	if t.decl != nil && t.decl.Newtype && len(args) == len(t.decl.Params) {
		return s.resolve(t.decl.Constructors[0].Fields[0], t.arguments(), unwrapped+1)
	}
	t.kind, t.id = kindOf(name, t.decl), len(s.interned)
	s.interned[key] = t
	return t
}

// tableOf returns the shape of a table with so many rows.
func (s *shapes) tableOf(row *Shape, rows int) *Shape {
	t := s.apply(flat.QName{Name: fmt.Sprint("Table", rows)}, []*Shape{row}, 0)
	t.kind, t.rows = tableKind, rows
	return t
}

var builtinKinds = map[flat.QName]kind{
	flat.Prelude("Int"): intKind, flat.Prelude("Float"): floatKind, flat.Prelude("Char"): charKind,
	flat.Prelude("Bool"): boolKind, flat.Nil: listKind, flat.TypeArrow: funcKind,
}

func kindOf(name flat.QName, decl *flat.TypeDecl) kind {
	if k, ok := builtinKinds[name]; ok {
		return k
	}
	switch {
	case decl == nil || len(decl.Constructors) == 0:
		return opaqueKind
	case slices.ContainsFunc(decl.Constructors, func(c *flat.Constructor) bool { return len(c.Fields) > 0 }):
		return dataKind
	default:
		return enumKind
	}
}

func (t *Shape) arguments() map[flat.TVar]*Shape {
	vars := map[flat.TVar]*Shape{}
	for i, param := range t.decl.Params {
		vars[param.Var] = t.args[i]
	}
	return vars
}

// variants returns the fields of each constructor. A function is like one
// constructor, of its argument and its result.
func (t *Shape) variants() [][]*Shape {
	switch {
	case t.fields != nil:
	case t.kind == funcKind:
		t.fields = [][]*Shape{t.args}
	case t.kind >= boolKind && t.kind <= dataKind:
		vars, all := t.arguments(), [][]*Shape{}
		for _, c := range t.decl.Constructors {
			if strings.HasPrefix(c.Name.Name, typing.DictionaryPrefix) && slices.ContainsFunc(c.Fields, isPolymorphic) {
				refuse(source.Span{}, "an instance of the class %s is chosen at run time, and has polymorphic methods",
					strings.TrimPrefix(c.Name.Name, typing.DictionaryPrefix))
			}
			fields := make([]*Shape, len(c.Fields))
			for i, field := range c.Fields {
				fields[i] = t.table.of(field, vars)
			}
			all = append(all, fields)
		}
		t.fields = all
	}
	return t.fields
}

func isPolymorphic(t flat.Type) bool {
	all, ok := t.(*flat.Forall)
	return ok && len(all.Vars) > 0
}

// reaches reports whether a part of a value of t, at any depth, can have a shape that is wanted.
func (t *Shape) reaches(wanted func(*Shape) bool) bool {
	seen := map[*Shape]bool{}
	var visit func(*Shape) bool
	visit = func(t *Shape) bool {
		return slices.ContainsFunc(slices.Concat(t.variants()...), func(part *Shape) bool {
			if seen[part] {
				return false
			}
			seen[part] = true
			return wanted(part) || visit(part)
		})
	}
	return visit(t)
}

func (t *Shape) isRecursive() bool {
	if t.recursive == nil {
		found := t.reaches(func(part *Shape) bool { return part == t })
		t.recursive = &found
	}
	return *t.recursive
}

func (t *Shape) isScalar() bool { return t.kind <= boolKind }

// hasParts reports whether the head normal form of a value is less than its normal form.
func (t *Shape) hasParts() bool { return t.kind == listKind || t.kind == dataKind }

func (t *Shape) isText() bool { return t == t.table.Text }

func (t *Shape) constructor(tag int) *flat.Constructor { return t.decl.Constructors[tag] }

func (t *Shape) String() string {
	parts := make([]string, len(t.args))
	for i, arg := range t.args {
		parts[i] = arg.String()
	}
	switch {
	case len(parts) == 0:
		return t.name.Name
	case t.kind == listKind:
		return "[" + parts[0] + "]"
	case t.kind == funcKind:
		return "(" + strings.Join(parts, " -> ") + ")"
	case t.name.IsTuple():
		return "(" + strings.Join(parts, ", ") + ")"
	default:
		return "(" + t.name.Name + " " + strings.Join(parts, " ") + ")"
	}
}
