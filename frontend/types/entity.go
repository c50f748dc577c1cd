package types

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// An Entity is what a name stands for: a [*Value], a [*Con] or a [*Class].
type Entity interface {
	Identity() *Ident
	// Members are the constructors and labels of a type, or the methods of a class.
	Members() []*Value
}

// Ident is the name of an entity and the place where it is defined.
type Ident struct {
	source.Span
	// Name has no module for a local entity.
	Name flat.QName
}

// Identity returns id.
func (id *Ident) Identity() *Ident { return id }

// Role tells the kinds of values apart.
type Role uint8

// The roles.
const (
	// Variable is bound by a pattern, by free, or by a local equation without
	// parameters. It has one type, and all its uses share one value.
	Variable Role = iota
	// Function is defined by rules, at the top level or locally, or is external.
	Function
	Constructor
	Label
	Method
)

// A Fixity says how an operator groups.
type Fixity struct {
	Assoc      flat.Assoc
	Precedence int
}

// DefaultFixity is that of an operator without a declaration.
var DefaultFixity = Fixity{flat.LeftAssoc, 9}

// A Value is an entity that expressions name.
type Value struct {
	Ident
	Role Role
	// Scheme is the declared type, or nil until inference finds one. That of a method
	// begins with the variables of its class, and its context with the class itself.
	Scheme *Scheme
	// Signature is the place of the declared type, if there is one.
	Signature source.Span
	// Arity counts the parameters in the source; for a method, those of its default.
	Arity  int
	Fixity Fixity
	// Data is the type of a constructor or label, Class the class of a method.
	Data  *Con
	Class *Class
	// Index is the place of a constructor in its type, or of a method in its class.
	Index int
	// Labels has the label of each field of a record constructor.
	Labels []*Value
	// Infix marks a constructor that is declared between its fields.
	Infix bool
	// HasDefault marks a method that its class defines.
	HasDefault bool
}

// NewVariable returns a local variable. Its type may be nil.
func NewVariable(at source.Span, name string, t Type) *Value {
	v := &Value{Ident: Ident{at, flat.QName{Name: name}}, Fixity: DefaultFixity}
	if t != nil {
		v.Scheme = Mono(t)
	}
	return v
}

// IsLocal reports whether v is defined within a function.
func (v *Value) IsLocal() bool { return v.Name.Module == "" }

// Fields returns the types of a constructor's fields, over the parameters of its type.
func (v *Value) Fields() []Type {
	fields, _ := Params(v.Scheme.Type)
	return fields
}

// Members returns nil.
func (*Value) Members() []*Value { return nil }

// A Con is a type constructor or a synonym.
type Con struct {
	Ident
	Kind   *flat.Kind
	Params []string
	// Synonym is what a synonym stands for, over its parameters.
	Synonym           Type
	Constructors      []*Value
	Labels            []*Value
	Newtype, External bool
}

// Members returns the constructors and the labels.
func (c *Con) Members() []*Value { return slices.Concat(c.Constructors, c.Labels) }

// Applied returns the type applied to its own parameters.
func (c *Con) Applied() Type { return Apply(c, Gens(len(c.Params))...) }

// A Class is a type class.
type Class struct {
	Ident
	// Dict is the type of its dictionaries, which has the same parameters.
	Dict         *Con
	Supers       []Pred
	Methods      []*Value
	Dependencies []Dependency
}

// A Dependency says that the parameters at some indices determine those at others.
type Dependency struct{ From, To []int }

// Members returns the methods.
func (c *Class) Members() []*Value { return c.Methods }

// Applied returns the class applied to its own parameters.
func (c *Class) Applied() Pred { return Pred{c, Gens(len(c.Dict.Params))} }

// An Instance says that Head holds where Context does.
type Instance struct {
	source.Span
	Module  string
	Vars    []string
	Context []Pred
	Head    Pred
	// Arities has the number of parameters of each method's definition.
	Arities []int
}

// Space tells the names of values from those of types and classes.
type Space uint8

// The name spaces.
const (
	Values Space = iota
	Types
)

// Names maps the unqualified names of each space to entities.
type Names [2]map[string]Entity

// NewNames returns an empty table.
func NewNames() Names { return Names{{}, {}} }

// A Module is what other modules may know of a compiled one.
type Module struct {
	Name    string
	Imports []*Module
	// Defined has the top-level entities of the module, and Exported those that
	// importing it makes visible.
	Defined, Exported Names
	Instances         []*Instance
}

// Value returns the top-level value of that name, or nil.
func (m *Module) Value(name string) *Value {
	v, _ := m.Defined[Values][name].(*Value)
	return v
}

// Con returns the type constructor of that name, or nil.
func (m *Module) Con(name string) *Con {
	c, _ := m.Defined[Types][name].(*Con)
	return c
}

// Class returns the class of that name, or nil.
func (m *Module) Class(name string) *Class {
	c, _ := m.Defined[Types][name].(*Class)
	return c
}

// Exports reports whether m exports e.
func (m *Module) Exports(e Entity) bool {
	name := e.Identity().Name.Name
	return m.Exported[Values][name] == e || m.Exported[Types][name] == e
}

// An Env holds the instances that a module can use.
type Env map[instanceKey][]*Instance

// instanceKey has the type constructor of the instances of a class of one parameter.
type instanceKey struct {
	class *Class
	con   *Con
}

func keyOf(p Pred) instanceKey {
	if len(p.Args) != 1 {
		return instanceKey{p.Class, nil}
	}
	return instanceKey{p.Class, Head(p.Args[0])}
}

// Add adds an instance, unless there is one with the same head, which it returns.
func (env Env) Add(instance *Instance) (same *Instance) {
	key := keyOf(instance.Head)
	for _, other := range env[key] {
		if other.Head.Equal(instance.Head) {
			return other
		}
	}
	env[key] = append(env[key], instance)
	return nil
}

// Remove undoes [Env.Add].
func (env Env) Remove(instance *Instance) {
	key := keyOf(instance.Head)
	env[key] = slices.DeleteFunc(env[key], func(other *Instance) bool { return other == instance })
}

// Candidates returns the instances that may match p.
func (env Env) Candidates(p Pred) []*Instance {
	key := keyOf(p)
	if general := env[instanceKey{p.Class, nil}]; key.con != nil && len(general) > 0 {
		return slices.Concat(env[key], general)
	}
	return env[key]
}

// Lookup returns the instances whose heads match p, and the types that the
// variables of the first stand for. A variable that only its context has is nil.
func (env Env) Lookup(p Pred) (matches []*Instance, args []Type) {
	for _, instance := range env.Candidates(p) {
		bound := make([]Type, len(instance.Vars))
		if slices.EqualFunc(instance.Head.Args, p.Args, func(pattern, t Type) bool { return Match(pattern, t, bound) }) {
			if matches = append(matches, instance); len(matches) == 1 {
				args = bound
			}
		}
	}
	return matches, args
}
