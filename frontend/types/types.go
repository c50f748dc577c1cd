// Package types represents Curry's types, and the entities that a module
// declares and offers to others: values, type constructors, classes, instances.
//
// The entities of a module are immutable once it is compiled, and hold no [Var].
// It is a part of curryspec's implementation, not an API for other programs.
package types

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// MaxSize is the number of nodes of the largest type, written as a tree.
const MaxSize = 100_000

// A Type is a [*Con], an [*App], a [Gen] or a [*Var]. Synonyms are expanded.
type Type interface{ typ() }

// App applies a type to one argument.
type App struct{ Func, Arg Type }

// Gen is a variable that a scheme or a declaration binds, numbered from 0.
type Gen int

// Var is a variable of type inference.
type Var struct {
	// Link is the type that the variable has been found to be, or nil.
	Link Type
	// Level counts the definitions around the outermost place that knows the variable.
	Level int
	// Rigid is set for a variable of a signature, which equals no other type.
	Rigid *Promise
}

// A Promise is a signature's claim that a variable may be any type.
type Promise struct {
	source.Span
	Variable string
	// Owner says whose signature it is.
	Owner string
}

func (*Con) typ() {}
func (*App) typ() {}
func (Gen) typ()  {}
func (*Var) typ() {}

// A Pred is a class constraint.
type Pred struct {
	Class *Class
	Args  []Type
}

// A Scheme is a type that holds for all values of its variables that meet the context.
type Scheme struct {
	// Vars names each Gen. An inferred variable has the name "".
	Vars    []string
	Context []Pred
	Type    Type
}

// Mono returns the scheme without variables of its own.
func Mono(t Type) *Scheme { return &Scheme{Type: t} }

// Follow returns what t stands for: anything but a linked variable.
func Follow(t Type) Type {
	end := t
	for v, ok := end.(*Var); ok && v.Link != nil; v, ok = end.(*Var) {
		end = v.Link
	}
	for t != end {
		v := t.(*Var)
		t, v.Link = v.Link, end
	}
	return end
}

// Apply applies a type to arguments.
func Apply(t Type, args ...Type) Type {
	for _, arg := range args {
		t = &App{t, arg}
	}
	return t
}

// Split is the inverse of [Apply].
func Split(t Type) (head Type, args []Type) {
	for {
		app, ok := Follow(t).(*App)
		if !ok {
			slices.Reverse(args)
			return Follow(t), args
		}
		t, args = app.Func, append(args, app.Arg)
	}
}

// Head returns the constructor that t applies, or nil if that is a variable.
func Head(t Type) *Con {
	for {
		switch u := Follow(t).(type) {
		case *App:
			t = u.Func
		case *Con:
			return u
		default:
			return nil
		}
	}
}

// Func returns the type of functions from the parameters to the result.
func Func(result Type, params ...Type) Type {
	for _, param := range slices.Backward(params) {
		result = &App{&App{Arrow, param}, result}
	}
	return result
}

// AsFunc takes a function type apart.
func AsFunc(t Type) (from, to Type, ok bool) {
	if outer, ok := Follow(t).(*App); ok {
		if inner, ok := Follow(outer.Func).(*App); ok && Follow(inner.Func) == Arrow {
			return inner.Arg, outer.Arg, true
		}
	}
	return nil, nil, false
}

// Params returns all parameters of a function type, and its result.
func Params(t Type) (params []Type, result Type) {
	for from, to, ok := AsFunc(t); ok; from, to, ok = AsFunc(t) {
		params, t = append(params, from), to
	}
	return params, t
}

// Gens returns the first n bound variables.
func Gens(n int) []Type {
	gens := make([]Type, n)
	for i := range gens {
		gens[i] = Gen(i)
	}
	return gens
}

// Map returns t with each leaf replaced by its image. It shares what stays the same.
func Map(t Type, image func(leaf Type) Type) Type {
	app, ok := Follow(t).(*App)
	if !ok {
		return image(Follow(t))
	}
	f, arg := Map(app.Func, image), Map(app.Arg, image)
	if f == app.Func && arg == app.Arg {
		return app
	}
	return &App{f, arg}
}

// Subst returns t with each Gen replaced by its argument.
func Subst(t Type, args []Type) Type {
	if len(args) == 0 {
		return t
	}
	return Map(t, func(leaf Type) Type {
		if g, ok := leaf.(Gen); ok {
			return args[g]
		}
		return leaf
	})
}

// Map returns p with each leaf replaced by its image.
func (p Pred) Map(image func(leaf Type) Type) Pred {
	args := make([]Type, len(p.Args))
	for i, arg := range p.Args {
		args[i] = Map(arg, image)
	}
	return Pred{p.Class, args}
}

// Subst returns p with each Gen replaced by its argument.
func (p Pred) Subst(args []Type) Pred {
	q := Pred{p.Class, make([]Type, len(p.Args))}
	for i, arg := range p.Args {
		q.Args[i] = Subst(arg, args)
	}
	return q
}

// Leaves calls visit for each constructor and variable of the types, from left to
// right. It stops and returns false once they prove larger than [MaxSize].
func Leaves(visit func(leaf Type), types ...Type) (ok bool) {
	budget := MaxSize
	for _, t := range types {
		leaves(t, visit, &budget)
	}
	return budget >= 0
}

func leaves(t Type, visit func(Type), budget *int) {
	for *budget--; *budget >= 0; *budget-- {
		app, ok := Follow(t).(*App)
		if !ok {
			visit(Follow(t))
			return
		}
		leaves(app.Func, visit, budget)
		t = app.Arg
	}
}

// TooLarge reports whether the types have more than [MaxSize] nodes.
func TooLarge(types ...Type) bool { return !Leaves(func(Type) {}, types...) }

// Equal reports whether two types are the same, as far as they are known.
func Equal(a, b Type) bool {
	a, b = Follow(a), Follow(b)
	x, isApp := a.(*App)
	y, bothApps := b.(*App)
	return a == b || isApp && bothApps && Equal(x.Func, y.Func) && Equal(x.Arg, y.Arg)
}

// Equal reports whether two constraints are the same.
func (p Pred) Equal(q Pred) bool {
	return p.Class == q.Class && slices.EqualFunc(p.Args, q.Args, Equal)
}

// Match reports whether t is an instance of pattern, and records in args what
// each Gen of the pattern stands for.
func Match(pattern, t Type, args []Type) bool {
	switch pattern := pattern.(type) {
	case Gen:
		if args[pattern] == nil {
			args[pattern] = t
			return true
		}
		return Equal(args[pattern], t)
	case *App:
		app, ok := Follow(t).(*App)
		return ok && Match(pattern.Func, app.Func, args) && Match(pattern.Arg, app.Arg, args)
	default:
		return pattern == Follow(t)
	}
}

// Determined returns the variables that the known types mention, and those that
// functional dependencies of the context derive from them and from fixed variables.
func Determined(context []Pred, fixed func(variable Type) bool, known ...Type) map[Type]bool {
	set := map[Type]bool{}
	add := func(leaf Type) { set[leaf] = true }
	for _, t := range known {
		Leaves(add, t)
	}
	for size := -1; size != len(set); {
		size = len(set)
		for _, p := range context {
			for _, dep := range p.Class.Dependencies {
				all := true
				Leaves(func(leaf Type) {
					_, isCon := leaf.(*Con)
					all = all && (isCon || set[leaf] || fixed(leaf))
				}, p.At(dep.From)...)
				if all {
					Leaves(add, p.At(dep.To)...)
				}
			}
		}
	}
	return set
}

// Implied returns p and all its superclasses, which must not form a cycle.
func (p Pred) Implied() []Pred {
	all := []Pred{p}
	for i := 0; i < len(all); i++ {
		for _, super := range all[i].Class.Supers {
			if q := super.Subst(all[i].Args); !slices.ContainsFunc(all, q.Equal) {
				all = append(all, q)
			}
		}
	}
	return all
}

// Minimal returns a context without the constraints that another of them implies.
func Minimal(context []Pred) (minimal []Pred) {
	var all []Pred
	for _, p := range context {
		if !slices.ContainsFunc(all, p.Equal) {
			covered := p.Implied()
			minimal = slices.DeleteFunc(minimal, func(q Pred) bool { return slices.ContainsFunc(covered, q.Equal) })
			minimal, all = append(minimal, p), append(all, covered...)
		}
	}
	return minimal
}

// At returns the arguments of p at the given indices.
func (p Pred) At(indices []int) []Type {
	args := make([]Type, len(indices))
	for i, index := range indices {
		args[i] = p.Args[index]
	}
	return args
}

// KindOfArity returns the kind of a constructor of n ordinary types.
func KindOfArity(n int) (kind *flat.Kind) {
	for range n {
		kind = &flat.Kind{To: kind}
	}
	return kind
}
