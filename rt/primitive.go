package rt

import (
	"fmt"
	"maps"
	"slices"
	"sync"
)

// A Primitive implements an external function. The function's row in the
// compiler's table (package flat/prim) decides how the code is called:
//
//	strict    it gets values, and unwinds only to raise an error
//	action    it runs when the action does, whose fields are the arguments; its result need not be evaluated
//	other     it gets its arguments unevaluated, and may unwind for any reason
type Primitive struct {
	// Name is "Module.name".
	Name string
	// Code takes the arguments as they are if there are at most two, and else
	// as the fields of self.
	Code Code
}

var groups []func() []Primitive

// provide adds a group of primitives. The file that has them calls it from init,
// so a copy of the machine may leave out a file that its program does not need.
func provide(group func() []Primitive) { groups = append(groups, group) }

var primitives = sync.OnceValue(func() map[string]Code {
	table := map[string]Code{}
	for _, group := range groups {
		for _, p := range group() {
			table[p.Name] = p.Code
		}
	}
	return table
})

// PrimitiveNames returns the names of all primitives, in order.
func PrimitiveNames() []string { return slices.Sorted(maps.Keys(primitives())) }

// primitiveCode puts off the error for an unknown primitive until it is called.
func primitiveCode(name string) Code {
	if code, ok := primitives()[name]; ok {
		return code
	}
	return func(m *Machine, _ int, _, _ Word) Word {
		return m.raise(fmt.Sprintf("the external function %s is not implemented", name))
	}
}
