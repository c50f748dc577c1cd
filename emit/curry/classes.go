package curry

import (
	"reflect"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/flat/typing"
)

var dataClass = flat.Prelude("Data")

// classes is what FlatCurry still tells of the classes and instances of a program.
type classes struct {
	methods   typing.Methods
	instances typing.Instances
	selectors map[flat.QName]bool
}

func newClasses(p *flat.Program) *classes {
	cs := &classes{typing.MethodsOf(p), typing.InstancesOf(p), map[flat.QName]bool{}}
	for _, method := range cs.methods {
		cs.selectors[method] = true
	}
	return cs
}

// methodOf returns the method that an instance's function implements.
func methodOf(f *flat.Func) (flat.QName, bool) {
	g, ok := fcy.ParseGenerated(f.Name.Name)
	lifted := !strings.HasSuffix(g.Rest, "#") && !f.Public
	return flat.QName{Module: g.Class.Module, Name: g.Method}, ok && g.Kind == "impl" && !lifted
}

// maxReductions stops instances whose contexts do not get smaller.
const maxReductions = 1000

// simplified replaces constraints by the contexts of their instances, as far as
// that goes, since a signature may constrain variables only.
func (cs *classes) simplified(constraints []*flat.TCons) (simple []*flat.TCons) {
	work := slices.Clone(constraints)
	for i := 0; i < len(work); i++ {
		c := work[i]
		if instance, needs := cs.instances.Reduce(c); instance != nil && i < len(constraints)*maxReductions {
			work = append(work, needs...)
		} else if !slices.ContainsFunc(simple, func(d *flat.TCons) bool { return reflect.DeepEqual(c, d) }) {
			simple = append(simple, c)
		}
	}
	return simple
}
