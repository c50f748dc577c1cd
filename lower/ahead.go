package lower

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/rt"
)

// A producer is a function that suspends a recursive call in its result, and gets there
// by tests and arithmetic alone, as in "(x:xs) ++ ys = x : (xs ++ ys)". Once its first
// cell is needed, the next ones most often are. So emitted Go runs such a call ahead: it
// goes on while all that it looks at is evaluated, and for a few dozen cells at most.
// Wherever it would evaluate, call, choose or fail, the call is suspended after all.
//
// That is speculation (speculate.go) across a recursion. This file only guesses
// where it pays; to run any function ahead is right.

// maxProducerParams keeps the suspension of a producer within what each call reserves for a frame.
const maxProducerParams = rt.FrameCharge - 2

func (l *lowerer) findProducers() {
	producers := map[flat.QName]bool{}
	l.producers = producers
	l.graph.Solve(func(f *flat.Func) (changed bool) {
		if producers[f.Name] || !l.graph.Recursive(f.Name) || len(f.Params) == 0 || len(f.Params) > maxProducerParams {
			return false
		}
		producers[f.Name] = (&spine{l, f.Name}).produces(f.Body, false)
		return producers[f.Name]
	})
}

// A spine walks what the body of a function evaluates.
type spine struct {
	*lowerer
	name flat.QName
}

// produces reports whether a path through e takes no call, and ends with a value that
// holds a recursive one, or with the call of a producer. bound says that a let has such a call.
func (s *spine) produces(e flat.Expr, bound bool) bool {
	switch e := e.(type) {
	case *flat.Let:
		return s.produces(e.Body, bound || slices.ContainsFunc(e.Bindings, func(b flat.Binding) bool { return s.recurs(b.Value) }))
	case *flat.Strict:
		return s.takesNoCall(e.Value) && s.produces(e.Body, bound)
	case *flat.Case:
		return s.takesNoCall(e.Subject) && (s.produces(e.Default, bound) ||
			slices.ContainsFunc(e.Branches, func(b flat.Branch) bool { return s.produces(b.Body, bound) }))
	case *flat.Call:
		if e.Cons {
			return bound || slices.ContainsFunc(e.Args, s.recurs)
		}
		return e.Missing == 0 && s.producers[e.Name] && s.together(e.Name, s.name)
	default:
		return false
	}
}

// takesNoCall reports whether some way to evaluate e does.
func (s *spine) takesNoCall(e flat.Expr) bool {
	switch e := e.(type) {
	case *flat.Var, *flat.Lit:
		return true
	case *flat.Let:
		return s.takesNoCall(e.Body)
	case *flat.Strict:
		return s.takesNoCall(e.Value) && s.takesNoCall(e.Body)
	case *flat.Case:
		return s.takesNoCall(e.Subject) && (s.takesNoCall(e.Default) ||
			slices.ContainsFunc(e.Branches, func(b flat.Branch) bool { return s.takesNoCall(b.Body) }))
	case *flat.Call:
		op, _ := s.scalar(e)
		return e.IsValue() || op != Leaf && !slices.ContainsFunc(e.Args, func(arg flat.Expr) bool { return !s.takesNoCall(arg) })
	default:
		return false
	}
}

// recurs reports whether e is a recursive call, or is built of one.
func (s *spine) recurs(e flat.Expr) bool {
	switch e := e.(type) {
	case *flat.Let:
		return s.recurs(e.Body)
	case *flat.Strict:
		return s.takesNoCall(e.Value) && s.recurs(e.Body)
	case *flat.Case:
		return s.takesNoCall(e.Subject) && (s.recurs(e.Default) ||
			slices.ContainsFunc(e.Branches, func(b flat.Branch) bool { return s.recurs(b.Body) }))
	case *flat.Call:
		if e.Cons {
			return slices.ContainsFunc(e.Args, s.recurs)
		}
		return e.Missing == 0 && s.together(e.Name, s.name)
	default:
		return false
	}
}

// together reports whether two functions are of one recursion.
func (l *lowerer) together(f, g flat.QName) bool { return l.graph.Component(f) == l.graph.Component(g) }

// runsAhead reports whether c, which is to be suspended, is the recursive call of a producer.
func (f *function) runsAhead(c *flat.Call) bool {
	return !c.IsValue() && f.producers[c.Name] && f.producers[f.Name] && f.together(c.Name, f.Name)
}

// ahead builds the suspension of a producer's call, which emitted Go may run ahead.
func (f *function) ahead(c *flat.Call, args []Atom) Atom {
	fn := f.function(callee{name: c.Name})
	tag, words := f.suspension(fn, f.Name, c.Span), append([]Atom{constant(0)}, args...)
	if f.awaited > 0 { // an argument may be in a cycle
		return f.allocate(tag, words)
	}
	v := f.newVar("")
	f.emit(&Alloc{Objects: []Object{{v, tag, words}}, Ahead: fn})
	return variable(v)
}

// markAhead gives the functions that are run ahead the tag of their suspension.
func (l *lowerer) markAhead() {
	var mark func(*Func)
	mark = func(f *Func) {
		if f == nil || f.Later != 0 || f.Role != Rule || !l.producers[f.Name] {
			return
		}
		f.Later = l.suspension(f, f.Name, f.Span)
		for _, b := range f.Blocks {
			if c, ok := b.End.(*TailCall); ok {
				mark(c.Func)
			}
		}
	}
	for _, f := range l.code.Funcs {
		for _, b := range f.Blocks {
			for _, in := range b.Instrs {
				if a, ok := in.(*Alloc); ok {
					mark(a.Ahead)
				}
			}
		}
	}
}
