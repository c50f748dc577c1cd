package typing

import (
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
)

// DictionaryPrefix stands before a class's name in that of its dictionary's type and constructor.
const DictionaryPrefix = "_Dict#"

// ConstraintOf returns the constraint "C t" if t is the type of a dictionary,
// before or after its application to (), and nil otherwise.
func ConstraintOf(t flat.Type) *flat.TCons {
	if f, ok := t.(*flat.FuncType); ok {
		if from, ok := f.From.(*flat.TCons); ok && from.Name == flat.Unit {
			t = f.To
		}
	}
	if c, ok := t.(*flat.TCons); ok {
		if class, ok := strings.CutPrefix(c.Name.Name, DictionaryPrefix); ok {
			return &flat.TCons{Name: flat.QName{Module: c.Name.Module, Name: class}, Args: c.Args}
		}
	}
	return nil
}

// Overloaded splits a signature into the constraints of its dictionary
// parameters and the rest, which has no quantifiers.
func Overloaded(t flat.Type) (context []*flat.TCons, rest flat.Type) {
	switch t := t.(type) {
	case *flat.Forall:
		return Overloaded(t.Body)
	case *flat.FuncType:
		if ConstraintOf(t) != nil {
			break
		}
		context, rest = Overloaded(t.To)
		if c := ConstraintOf(t.From); c != nil {
			return append([]*flat.TCons{c}, context...), rest
		}
		return context, &flat.FuncType{From: t.From, To: rest}
	}
	return nil, t
}

// Split returns the constructor of t and its arguments. The name is zero if t begins with a variable.
func Split(t flat.Type) (flat.QName, []flat.Type) {
	switch t := t.(type) {
	case *flat.FuncType:
		return flat.TypeArrow, []flat.Type{t.From, t.To}
	case *flat.TCons:
		if t.Name != flat.TypeApply {
			return t.Name, t.Args
		}
	}
	return flat.QName{}, nil
}

// Instances indexes the instances of the classes with one parameter.
type Instances map[instanceKey]*flat.Func

type instanceKey struct{ class, typ flat.QName }

// InstancesOf finds the instances of a program by their functions' names and types.
func InstancesOf(p *flat.Program) Instances {
	instances := Instances{}
	for _, f := range p.Funcs {
		if !strings.HasPrefix(f.Name.Name, "_inst#") || !f.Public {
			continue
		}
		_, dictionary := Overloaded(f.Type)
		if c := ConstraintOf(dictionary); c != nil && len(c.Args) == 1 {
			head, _ := Split(c.Args[0])
			instances[instanceKey{c.Name, head}] = f
		}
	}
	return instances
}

// Reduce returns the function that makes the dictionary for a constraint, and
// the constraints of its arguments. The function is nil if there is no instance.
func (instances Instances) Reduce(c *flat.TCons) (instance *flat.Func, needs []*flat.TCons) {
	if len(c.Args) != 1 {
		return nil, nil
	}
	head, args := Split(c.Args[0])
	if instance = instances[instanceKey{c.Name, head}]; instance == nil || head == (flat.QName{}) {
		return nil, nil
	}
	context, dictionary := Overloaded(instance.Type)
	_, params := Split(ConstraintOf(dictionary).Args[0])
	if len(params) != len(args) || slices.ContainsFunc(params, isConstructed) {
		return nil, nil
	}
	for _, needed := range context {
		needs = append(needs, Substitute(needed, func(v flat.TVar) flat.Type {
			if at := slices.Index(params, flat.Type(v)); at >= 0 {
				return args[at]
			}
			return v
		}).(*flat.TCons))
	}
	return instance, needs
}

func isConstructed(t flat.Type) bool {
	_, isVariable := t.(flat.TVar)
	return !isVariable
}

// A Field is a place in a dictionary.
type Field struct {
	Dictionary flat.QName
	Index      int
}

// Methods has the method in each field of a dictionary. The other fields hold superclasses.
type Methods map[Field]flat.QName

// MethodsOf finds the functions that take a field from a dictionary, by a case
// of their own or by that of an auxiliary function. No pass must have rewritten them.
func MethodsOf(p *flat.Program) Methods {
	methods := Methods{}
	for _, f := range p.Funcs {
		body := f.Body
		if c, ok := body.(*flat.Call); ok && !c.Cons && strings.HasPrefix(c.Name.Name, f.Name.Name+"._#") {
			body = p.Func(c.Name).Body
		}
		c, ok := body.(*flat.Case)
		if !ok || !SelectsMethods(c) || !flat.IsSourceName(f.Name.Name) {
			continue
		}
		pattern := c.Branches[0].Pattern
		if v, ok := c.Branches[0].Body.(*flat.Var); ok {
			// A function that was specialized to a selector comes after the method.
			if at := (Field{pattern.Cons, slices.Index(pattern.Locals, v.Local)}); methods[at] == (flat.QName{}) {
				methods[at] = f.Name
			}
		}
	}
	return methods
}

// SelectsMethods reports whether c takes a dictionary apart.
func SelectsMethods(c *flat.Case) bool {
	return len(c.Branches) == 1 && strings.HasPrefix(c.Branches[0].Pattern.Cons.Name, DictionaryPrefix)
}
