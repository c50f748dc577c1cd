// Package typing checks and infers the types of FlatCurry.
//
// [Infer] gives each function without a signature its principal type. [Check]
// verifies a body against its signature, and [Of] also returns the type of every
// variable and subexpression. Dictionaries are ordinary arguments here. Local
// variables are never generalized; only the field of a dictionary, and a
// parameter that is declared so, is polymorphic.
//
// The programs must have passed [flat.Check].
//
// It is a part of curryspec's implementation, not an API for other programs.
package typing

import (
	"reflect"

	"github.com/curryspec/curryspec/flat"
)

// Options says how types are compared.
type Options struct {
	// Erased is for a program whose newtype constructors were erased: a newtype
	// then equals the type of its field.
	Erased bool
}

// Check verifies that the signature of f is well formed and that its body has that type.
func Check(p *flat.Program, f *flat.Func, o Options) *flat.Fault {
	c := newChecker(p, f, o, nil)
	return c.guarded(func() { c.function(f.Type) })
}

// An Info has the types within one function.
//
// They are written in the type variables of its signature. A negative variable
// is one that the signature does not determine: nothing in the function
// depends on it, so any type will do, or it is bound by a polymorphic field.
type Info struct {
	// Func is the function with a body in which no node occurs twice. The
	// methods know the nodes of that body. Its variables are the original's.
	Func *flat.Func

	checker *checker
	export  *exporter
}

// Of checks f, which has a signature and a body, and returns the types within it.
func Of(p *flat.Program, f *flat.Func, o Options) (*Info, *flat.Fault) {
	f = f.WithBody(unshared(f.Body))
	c := newChecker(p, f, o, nil)
	c.exprs, c.instances = map[flat.Expr]*node{}, map[*flat.Call]*env{}
	if fault := c.guarded(func() { c.function(f.Type) }); fault != nil {
		return nil, fault
	}
	return &Info{Func: f, checker: c, export: newExporter(-1, -1)}, nil
}

// Type returns the type of a subexpression of Func.Body.
func (i *Info) Type(e flat.Expr) flat.Type { return i.export.typ(i.checker.exprs[e]) }

// Local returns the type of a variable. For a polymorphic one it is an instance.
func (i *Info) Local(x *flat.Local) flat.Type {
	return i.export.typ(i.checker.use(i.checker.locals[x]))
}

// Instance returns what each type variable of the called function's signature,
// or each parameter of the called constructor's type, stands for at this call.
func (i *Info) Instance(call *flat.Call) map[flat.TVar]flat.Type {
	types := map[flat.TVar]flat.Type{}
	scope := i.checker.instances[call]
	for _, v := range scope.order {
		types[v] = i.export.typ(scope.vars[v])
	}
	return types
}

func unshared(e flat.Expr) flat.Expr {
	switch e := e.(type) {
	case *flat.Var:
		return flat.Ref(e.Span, e.Local)
	case *flat.Lit:
		return &flat.Lit{Span: e.Span, Value: e.Value}
	case *flat.Call:
		if len(e.Args) == 0 {
			return e.WithArgs(nil)
		}
	}
	return flat.MapChildren(e, unshared)
}

// maxRefinements bounds how often the type of one function is refined. With
// polymorphic recursion typability is undecidable, and the type of an ill-typed
// function may grow for ever.
const maxRefinements = 200

// Infer returns p with a principal type for each function that has none. One
// that has no type gets a fault and keeps a nil Type; its callers are typed as
// if it had every type.
//
// It is Mycroft's iteration, which allows polymorphic recursion: each function
// starts at the type "forall a. a", and is inferred again, with its callees'
// types taken as polymorphic, whenever one of those has changed.
func Infer(p *flat.Program, o Options) (*flat.Program, []*flat.Fault) {
	order, callers := untyped(p)
	types := map[flat.QName]flat.Type{}
	stale := map[flat.QName]bool{}
	for _, f := range order {
		types[f.Name], stale[f.Name] = anyType, true
	}
	var faults []*flat.Fault
	failed, refinements := map[flat.QName]bool{}, map[flat.QName]int{}
	for work := order; len(work) > 0; {
		round := work
		work = nil
		for _, f := range round {
			if stale[f.Name] = false; failed[f.Name] {
				continue
			}
			next, fault := principal(p, f, o, types)
			if fault == nil && reflect.DeepEqual(next, types[f.Name]) {
				continue
			}
			if refinements[f.Name]++; fault == nil && refinements[f.Name] > maxRefinements {
				fault = &flat.Fault{Func: f.Name, Span: f.Span, Message: "its type grows without end"}
			}
			if fault != nil {
				faults, failed[f.Name], next = append(faults, fault), true, anyType
			}
			types[f.Name] = next
			for _, caller := range callers[f.Name] {
				if !stale[caller.Name] {
					stale[caller.Name], work = true, append(work, caller)
				}
			}
		}
	}
	funcs := make([]*flat.Func, len(p.Funcs))
	for i, f := range p.Funcs {
		if funcs[i] = f; f.Type == nil && !failed[f.Name] {
			funcs[i] = f.WithBody(f.Body)
			funcs[i].Type = types[f.Name]
		}
	}
	return p.WithFuncs(funcs), faults
}

var anyType = &flat.Forall{Vars: []flat.TypeParam{{}}, Body: flat.TVar(0)}

// untyped returns the functions without a signature, callees first, and which of them call each.
func untyped(p *flat.Program) (order []*flat.Func, callers map[flat.QName][]*flat.Func) {
	callers = map[flat.QName][]*flat.Func{}
	seen := map[*flat.Func]bool{}
	var visit func(*flat.Func)
	visit = func(f *flat.Func) {
		if f.Type != nil || seen[f] {
			return
		}
		seen[f] = true
		flat.Walk(f.Body, func(e flat.Expr) {
			if c, ok := e.(*flat.Call); ok && !c.Cons && p.Func(c.Name).Type == nil {
				callers[c.Name] = append(callers[c.Name], f)
				visit(p.Func(c.Name))
			}
		})
		order = append(order, f)
	}
	for _, f := range p.Funcs {
		visit(f)
	}
	return order, callers
}

// maxTypeSize bounds an inferred type, which can be exponentially larger than its function.
const maxTypeSize = 20_000

func principal(p *flat.Program, f *flat.Func, o Options, assumed map[flat.QName]flat.Type) (t flat.Type, fault *flat.Fault) {
	c := newChecker(p, f, o, assumed)
	fault = c.guarded(func() {
		whole := c.function(nil)
		if whole.exceeds(maxTypeSize) {
			c.failf(f.Span, "its type has more than %d parts", maxTypeSize)
		}
		t = Generalize(p, newExporter(0, 1).typ(whole))
	})
	return t, fault
}
