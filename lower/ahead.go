package lower

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/rt"
)

// A producer is a function that suspends a recursive call for the rest of a list, and gets
// there by tests and arithmetic alone, as in "(x:xs) ++ ys = x : (xs ++ ys)". Once its first
// cell is needed, the next ones most often are. So emitted Go runs such a call ahead: it goes
// on while all that it looks at is evaluated, for a few cells at first and for more each time
// that those have been used up (see [rt.Machine.Ahead]). Wherever it would evaluate, call,
// choose or fail, the call is suspended after all.
//
// That is speculation (speculate.go) across a recursion. This file only guesses where it
// pays; to run any function ahead is right. It does not pay in a tree: that the end of one
// branch is needed says nothing of the others, and a pruned search would build them all.

// maxProducerParams keeps the suspension of a producer within what each call reserves for a frame.
const maxProducerParams = rt.FrameCharge - 2

// findProducers also notes the calls that are run ahead.
func (l *lowerer) findProducers() {
	l.producers, l.rests = map[flat.QName]bool{}, map[*flat.Call]bool{}
	l.graph.Solve(func(f *flat.Func) (changed bool) {
		if l.producers[f.Name] || !l.graph.Recursive(f.Name) || len(f.Params) == 0 || len(f.Params) > maxProducerParams {
			return false
		}
		l.producers[f.Name] = spine{l, f.Name}.produces(f.Body)
		return l.producers[f.Name]
	})
}

// A spine walks what the body of a function evaluates.
type spine struct {
	*lowerer
	name flat.QName
}

// ends visits the end of each path through e that takes no call, and the lets on the way.
// It reports whether any visit does.
func (s spine) ends(e flat.Expr, visit func(flat.Expr) bool) (found bool) {
	switch e := e.(type) {
	case nil:
		return false
	case *flat.Let:
		found = visit(e)
		return s.ends(e.Body, visit) || found
	case *flat.Strict:
		return s.takesNoCall(e.Value) && s.ends(e.Body, visit)
	case *flat.Case:
		if !s.takesNoCall(e.Subject) {
			return false
		}
		for _, b := range e.Branches {
			found = s.ends(b.Body, visit) || found
		}
		return s.ends(e.Default, visit) || found
	default:
		return visit(e)
	}
}

// takesNoCall reports whether some way to evaluate e does.
func (s spine) takesNoCall(e flat.Expr) bool {
	return s.ends(e, func(e flat.Expr) bool {
		switch e := e.(type) {
		case *flat.Var, *flat.Lit:
			return true
		case *flat.Call:
			op, _ := s.scalar(e)
			return e.IsValue() || op != Leaf && !slices.ContainsFunc(e.Args, func(arg flat.Expr) bool { return !s.takesNoCall(arg) })
		default:
			return false
		}
	})
}

// produces reports whether a path through a body suspends the rest, or ends with the call of a producer.
func (s spine) produces(body flat.Expr) bool {
	linear := s.recursions(body) == 1
	return s.ends(body, func(e flat.Expr) bool {
		switch e := e.(type) {
		case *flat.Let: // as in span, where the result's parts select from the one recursive call
			return linear && slices.ContainsFunc(e.Bindings, func(b flat.Binding) bool { return s.isRest(b.Value) })
		case *flat.Call:
			if e.Cons {
				return s.isRest(e)
			}
			return e.Missing == 0 && s.producers[e.Name] && s.recurs(e)
		default:
			return false
		}
	})
}

// isRest reports whether e may be a recursive call, or a chain of cells that ends with one. It notes those calls.
func (s spine) isRest(e flat.Expr) bool {
	return s.ends(e, func(e flat.Expr) bool {
		c, ok := e.(*flat.Call)
		switch {
		case !ok || c.Missing > 0:
			return false
		case c.Cons:
			i := s.restField(c.Name)
			return i >= 0 && s.isRest(c.Args[i])
		}
		s.rests[c] = s.recurs(c)
		return s.rests[c]
	})
}

// restField returns the one field of a constructor that has its own type, or -1.
func (s spine) restField(name flat.QName) int {
	c := s.prog.Cons(name)
	isOwn := func(t flat.Type) bool {
		applied, ok := t.(*flat.TCons)
		return ok && applied.Name == c.Type.Name
	}
	i := slices.IndexFunc(c.Fields, isOwn)
	if slices.ContainsFunc(c.Fields[i+1:], isOwn) {
		return -1
	}
	return i
}

func (s spine) recurs(c *flat.Call) bool {
	return s.graph.Component(c.Name) == s.graph.Component(s.name)
}

// recursions returns the most recursive calls that one path through e names.
func (s spine) recursions(e flat.Expr) (n int) {
	c, branches := e.(*flat.Case)
	flat.Children(e, func(child flat.Expr) {
		if !branches {
			n += s.recursions(child)
		} else if child != c.Subject {
			n = max(n, s.recursions(child))
		}
	})
	if call, ok := e.(*flat.Call); ok && !call.Cons && s.recurs(call) {
		n++
	} else if branches {
		n += s.recursions(c.Subject)
	}
	return n
}

// runsAhead reports whether c, which is to be suspended, is the recursive call of a producer.
func (f *function) runsAhead(c *flat.Call) bool { return f.rests[c] && f.producers[c.Name] }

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

// markAhead gives each function that is run ahead the shape of the suspension that it ends with.
func (l *lowerer) markAhead() {
	var mark func(*Func)
	mark = func(f *Func) {
		if f == nil || f.Later != 0 || f.Role != Rule || !l.producers[f.Name] {
			return
		}
		s := rt.Shape{Kind: rt.Suspension, Name: f.Name.String(), Size: 2 + len(f.Params)}
		if f.InUserCode() {
			s.Site = l.site(f.Name, f.Span)
		}
		f.Later = rt.CellTag(l.newShape(s), 1+len(f.Params))
		f.Suspensions = append(f.Suspensions, f.Later.ID())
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
