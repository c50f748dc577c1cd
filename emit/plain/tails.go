package plain

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
)

// A function may take the rest of its result as a parameter, as ++ and shows do, and as many do
// that the specializer makes. Where the whole result is needed, "f x rest" is "f x [] ++ rest":
// the rest is then evaluated after the call and without a delay, and both parts go to one buffer.

// tailParams has, for such functions, the position of that parameter.
type tailParams map[flat.QName]int

func findTailParams(p *flat.Program) tailParams {
	tails, chooses := tailParams{}, false
	candidates := map[*flat.Func][]int{}
	for _, f := range p.Funcs {
		if f.Body == nil {
			continue
		}
		flat.Walk(f.Body, func(e flat.Expr) {
			_, isChoice := e.(*flat.Or)
			chooses = chooses || isChoice
		})
		for i, x := range f.Params {
			if (tailSearch{optimistic: true}).endsIn(f.Body, x) {
				candidates[f] = append(candidates[f], i)
			}
		}
	}
	for changed := true; changed; {
		changed = false
		for f, positions := range candidates {
			if delete(tails, f.Name); len(positions) > 0 {
				tails[f.Name] = positions[len(positions)-1]
			}
		}
		for f, positions := range candidates {
			s := tailSearch{tails: tails}
			if chooses { // a search has no buffers, so an accumulator would be copied again and again
				s.recursive = f.Name
			}
			if i, ok := tails[f.Name]; ok && !s.endsIn(f.Body, f.Params[i]) {
				candidates[f], changed = positions[:len(positions)-1], true
			}
		}
	}
	return tails
}

type tailSearch struct {
	tails tailParams
	// optimistic takes any argument of a call for its tail, and recursive must be passed the tail as it is.
	optimistic bool
	recursive  flat.QName
}

func occurs(x *flat.Local, es ...flat.Expr) (found bool) {
	for _, e := range es {
		flat.Walk(e, func(e flat.Expr) { found = found || localOf(e) == x })
	}
	return found
}

// endsIn reports whether each value of e is a list that ends in x, and x has no other use.
func (s tailSearch) endsIn(e flat.Expr, x *flat.Local) bool {
	switch e := e.(type) {
	case *flat.Var:
		return e.Local == x
	case *flat.Typed:
		return s.endsIn(e.Body, x)
	case *flat.Strict:
		return !occurs(x, e.Value) && s.endsIn(e.Body, x)
	case *flat.Let:
		if only := e.Bindings[0]; len(e.Bindings) == 1 && occurs(x, only.Value) {
			return !occurs(only.Local, only.Value) && s.endsIn(only.Value, x) && !occurs(x, e.Body) && s.endsIn(e.Body, only.Local)
		}
		return !slices.ContainsFunc(e.Bindings, func(b flat.Binding) bool { return occurs(x, b.Value) }) && s.endsIn(e.Body, x)
	case *flat.Case:
		return !occurs(x, e.Subject) && (e.Default == nil || s.endsIn(e.Default, x)) &&
			!slices.ContainsFunc(e.Branches, func(b flat.Branch) bool { return !s.endsIn(b.Body, x) })
	case *flat.Call:
		i, ok := s.tails[e.Name]
		switch {
		case e.Missing > 0:
			return false
		case isAbort(e):
			return !occurs(x, e)
		case e.Name == flat.Cons || e.Name == flat.PrependText:
			i, ok = 1, true
		case s.optimistic && !e.Cons:
			i = slices.IndexFunc(e.Args, func(arg flat.Expr) bool { return occurs(x, arg) })
			ok = i >= 0
		}
		return ok && !occurs(x, e.Args[:i]...) && !occurs(x, e.Args[i+1:]...) && s.endsIn(e.Args[i], x) && (e.Name != s.recursive || localOf(e.Args[i]) != nil)
	}
	return false
}
