// Package proptest finds the Test.Prop properties of a module, and makes a goal
// for each that tests it.
//
// A goal is FlatCurry over the library's module Curryspec.Test. It enumerates
// the arguments from their types, smallest first, so the first counter-example
// is a smallest one and every run is the same.
//
// It is a part of curryspec's implementation, not an API for other programs.
package proptest

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/typing"
	"github.com/curryspec/curryspec/source"
)

// Library is the module that the goals call.
const Library = "Curryspec.Test"

// A goal prints its verdict and exits with one of these. Any other status means
// that the program ended some other way.
const (
	Passed = 70
	Failed = 71
)

var (
	propType    = flat.QName{Module: "Test.Prop.Types", Name: "Prop"}
	propIOType  = flat.QName{Module: "Test.Prop.Types", Name: "PropIO"}
	equivalence = flat.QName{Module: "Test.Prop", Name: "<=>"}
)

// Properties returns the top-level functions of m that return a Prop or are a
// PropIO, in the order of the text. One that takes a function, an action or a
// property is taken for a helper of the others.
func Properties(m *flat.Module) (properties []*flat.Func) {
	for _, f := range m.Funcs {
		_, t := typing.Overloaded(f.Type)
		params, result := arrows(t)
		name, _ := typing.Split(result)
		if flat.IsSourceName(f.Name.Name) && (name == propType && !slices.ContainsFunc(params, isCode) || name == propIOType && len(params) == 0) {
			properties = append(properties, f)
		}
	}
	slices.SortStableFunc(properties, func(f, g *flat.Func) int { return int(f.Start - g.Start) })
	return properties
}

func isCode(t flat.Type) bool {
	name, args := typing.Split(t)
	return name == flat.TypeArrow || name == flat.Prelude("IO") || name == propType || slices.ContainsFunc(args, isCode)
}

func arrows(t flat.Type) (params []flat.Type, result flat.Type) {
	for f, ok := t.(*flat.FuncType); ok; f, ok = t.(*flat.FuncType) {
		params, t = append(params, f.From), f.To
	}
	return params, t
}

// A Goal is the action that tests a property, or the reason why there can be none.
type Goal struct {
	Entry    flat.QName
	Obstacle error
}

// Goals returns a goal for each property of one module, and the module that defines
// them. The program holds the properties' module and [Library].
func Goals(p *flat.Program, properties []*flat.Func, limits Limits) (*flat.Module, []Goal) {
	m, goals := &flat.Module{Name: goalModule}, make([]Goal, len(properties))
	instances, generators := typing.InstancesOf(p), map[string]*generator{}
	for i, property := range properties {
		// Generators are shared, but not those of an attempt that fails.
		b := &builder{prog: p, instances: instances, home: property.Name.Module, funcs: m.Funcs, generators: maps.Clone(generators)}
		if goals[i].Entry, goals[i].Obstacle = b.goal(property, limits); goals[i].Obstacle == nil {
			m.Funcs, generators = b.funcs, b.generators
		}
	}
	return m, goals
}

func (b *builder) goal(property *flat.Func, limits Limits) (entry flat.QName, err error) {
	context, t := typing.Overloaded(property.Type)
	chosen, err := b.chooseTypes(context, limits.DefaultType)
	if err != nil {
		return entry, err
	}
	var dictionaries []flat.Expr
	for _, c := range context {
		dictionaries = append(dictionaries, b.dictionary(typing.Substitute(c, chosen).(*flat.TCons), 0))
	}
	subject := b.call(property.Name, dictionaries...)
	params, result := arrows(typing.Substitute(t, chosen))
	var action flat.Expr
	if name, _ := typing.Split(result); name == propIOType {
		action = b.library("checkPropIO", flat.Text(nowhere, []rune(property.Name.Name)), subject)
	} else {
		if c, ok := property.Body.(*flat.Call); ok && c.Calls(equivalence) && len(params) == 0 {
			subject, params = b.equivalence(property, dictionaries, chosen)
		}
		calls := b.library("call", subject)
		for _, param := range params {
			calls = b.library("argument", calls, b.display(param), b.values(param))
		}
		action = b.library("checkProp", number(limits.Tests), number(limits.Discards), calls)
	}
	if err := b.finish(); err != nil {
		return entry, err
	}
	return b.define(nil, action), nil
}

const goalModule = "Curryspec.Test#goal"

var nowhere source.Span

type builder struct {
	prog      *flat.Program
	instances typing.Instances
	// home is the module of the property.
	home  string
	funcs []*flat.Func

	generators map[string]*generator
	pending    []*generator
	arguments  []*generator
}

func number(n int) flat.Expr { return &flat.Lit{Value: flat.Int(int64(n))} }

func (b *builder) define(params []*flat.Local, body flat.Expr) flat.QName {
	f := &flat.Func{Name: flat.QName{Module: goalModule, Name: fmt.Sprint("f", len(b.funcs))}, Params: params, Body: body}
	b.funcs = append(b.funcs, f)
	return f.Name
}

// call applies a function of the program to any number of arguments.
func (b *builder) call(name flat.QName, args ...flat.Expr) flat.Expr {
	arity := len(b.prog.Func(name).Params)
	direct := min(arity, len(args))
	return applied(&flat.Call{Name: name, Args: args[:direct], Missing: arity - direct}, args[direct:])
}

func applied(e flat.Expr, args []flat.Expr) flat.Expr {
	for _, arg := range args {
		e = flat.CallOf(nowhere, flat.Apply, e, arg)
	}
	return e
}

func (b *builder) library(name string, args ...flat.Expr) flat.Expr {
	return b.call(flat.QName{Module: Library, Name: name}, args...)
}

// maxInstanceDepth stops instances whose contexts do not get smaller.
const maxInstanceDepth = 100

// dictionary returns the dictionary for a constraint without variables, or nil.
func (b *builder) dictionary(c *flat.TCons, depth int) flat.Expr {
	instance, needs := b.instances.Reduce(c)
	if instance == nil || depth > maxInstanceDepth {
		return nil
	}
	args := make([]flat.Expr, len(needs))
	for i, needed := range needs {
		if args[i] = b.dictionary(needed, depth+1); args[i] == nil {
			return nil
		}
	}
	return b.call(instance.Name, args...)
}

// chooseTypes gives each type variable the first default type that has the instances it needs.
func (b *builder) chooseTypes(context []*flat.TCons, preferred string) (func(flat.TVar) flat.Type, error) {
	defaultTypes := []string{"Ordering", "Int", "Float"}
	if preferred != "" {
		defaultTypes = slices.Insert(defaultTypes, 0, preferred)
	}
	choices := map[flat.TVar]int{}
	chosen := func(v flat.TVar) flat.Type { return &flat.TCons{Name: flat.Prelude(defaultTypes[choices[v]])} }
	for i := 0; i < len(context); i++ {
		c := context[i]
		if b.dictionary(typing.Substitute(c, chosen).(*flat.TCons), 0) != nil {
			continue
		}
		vars := typing.Variables(c)
		if len(vars) == 0 || choices[vars[0]] == len(defaultTypes)-1 {
			return nil, errors.New("none of " + strings.Join(defaultTypes, ", ") + " meets the constraint " +
				flat.FormatType(c) + "; give the property a type without variables")
		}
		choices[vars[0]]++
		i = -1
	}
	return chosen, nil
}

// display returns the function that shows a value of a type.
func (b *builder) display(t flat.Type) flat.Expr {
	if show := b.dictionary(&flat.TCons{Name: flat.Prelude("Show"), Args: []flat.Type{t}}, 0); show != nil {
		return b.call(flat.Prelude("show"), show)
	}
	return b.library("showPlain")
}

// equivalence turns the property "f <=> g" into a function of the arguments of
// f and g, and returns that with their types.
func (b *builder) equivalence(property *flat.Func, dictionaries []flat.Expr, chosen func(flat.TVar) flat.Type) (flat.Expr, []flat.Type) {
	info, fault := typing.Of(b.prog, property, typing.Options{})
	if fault != nil {
		panic(fault)
	}
	sides := info.Func.Body.(*flat.Call).Args
	types, _ := arrows(typing.Substitute(info.Type(sides[0]), chosen))
	params := make([]*flat.Local, len(types))
	for i := range params {
		params[i] = flat.NewLocal("")
	}
	args := flat.Refs(nowhere, params)
	name := b.define(slices.Concat(property.Params, params), b.library("equivalent", applied(sides[0], args), applied(sides[1], args)))
	return &flat.Call{Name: name, Args: dictionaries, Missing: len(params)}, types
}
