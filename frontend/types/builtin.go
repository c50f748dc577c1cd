package types

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
)

// MaxTuple is the number of components of the largest tuple.
const MaxTuple = 15

// The types that have a syntax of their own, and so no declaration in the Prelude's text.
var (
	Arrow = builtinType(flat.TypeArrow, 2)
	List  = listType()
	Unit  = tupleType(flat.Unit, 0)

	// Builtins are these and the tuple types.
	Builtins = builtinTypes()

	builtins = builtinNames()
)

// Builtin returns the entity that a name such as (,) or : stands for in every scope, or nil.
func Builtin(space Space, name string) Entity { return builtins[space][name] }

// ListOf returns the type of lists.
func ListOf(element Type) Type { return &App{List, element} }

// Nil returns the constructor of the empty list.
func Nil() *Value { return List.Constructors[0] }

// Cons returns the constructor (:).
func Cons() *Value { return List.Constructors[1] }

func builtinType(name flat.QName, arity int) *Con {
	return &Con{Ident: Ident{Name: name}, Kind: KindOfArity(arity), Params: make([]string, arity)}
}

func (c *Con) addBuiltin(name flat.QName, fields ...Type) *Value {
	v := &Value{
		Ident: Ident{Name: name}, Role: Constructor, Fixity: DefaultFixity,
		Scheme: &Scheme{Vars: c.Params, Type: Func(c.Applied(), fields...)},
		Arity:  len(fields), Data: c, Index: len(c.Constructors),
	}
	c.Constructors = append(c.Constructors, v)
	return v
}

func listType() *Con {
	c := builtinType(flat.Nil, 1)
	c.addBuiltin(flat.Nil)
	c.addBuiltin(flat.Cons, Gen(0), c.Applied()).Fixity = Fixity{flat.RightAssoc, 5}
	return c
}

func tupleType(name flat.QName, size int) *Con {
	c := builtinType(name, size)
	c.addBuiltin(name, Gens(size)...)
	return c
}

func builtinTypes() []*Con {
	all := []*Con{Arrow, Unit, List}
	for size := 2; size <= MaxTuple; size++ {
		all = append(all, tupleType(flat.Tuple(size), size))
	}
	return slices.Clip(all)
}

func builtinNames() Names {
	names := NewNames()
	for _, c := range Builtins {
		names[Types][c.Name.Name] = c
		for _, v := range c.Constructors {
			names[Values][v.Name.Name] = v
		}
	}
	return names
}
