package analysis

import (
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
)

// An Effect is a set of things that an evaluation may do besides returning one
// value or looping.
type Effect uint8

// The effects.
const (
	Choice  Effect = 1 << iota // has several results
	Free                       // makes or meets a free variable
	Fail                       // has no result; a black hole too
	Error                      // raises a run-time error
	Suspend                    // waits for a free variable
	impure                     // calls a primitive that passes know nothing of
	watched                    // tells a debugger, and is otherwise pure

	// Unsafe is an effect that passes must leave where it is.
	Unsafe = impure | watched
	Any    = Choice | Free | Fail | Error | Suspend | Unsafe
)

// Quiet reports whether the evaluation can only return or loop.
func (e Effect) Quiet() bool { return e&Any == 0 }

// Deterministic reports whether two evaluations end alike, so that one can
// stand for both.
func (e Effect) Deterministic() bool { return e&(Choice|Free|Suspend|Unsafe) == 0 }

// Shareable reports whether a top-level constant with these effects is evaluated
// only once. It is [Effect.Deterministic], but a debugger changes no sharing.
func (e Effect) Shareable() bool { return (e &^ watched).Deterministic() }

func (e Effect) String() string {
	var names []string
	for i, name := range []string{"choice", "free", "fail", "error", "suspend", "unsafe", "watched"} {
		if e&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return "{" + strings.Join(names, " ") + "}"
}

// Effects holds the effects of each function's own code: all that can happen
// when its result is evaluated to any depth or applied, provided that its
// arguments are ground and have no effects themselves. An IO action is a value,
// so running it is no effect.
type Effects struct {
	prog *flat.Program
	of   map[flat.QName]Effect
}

// NewEffects analyses the program of g.
func NewEffects(g *Graph) *Effects {
	t := &Effects{prog: g.Program, of: make(map[flat.QName]Effect, len(g.Program.Funcs))}
	for _, component := range g.Components {
		var effect Effect
		for _, f := range component {
			if f.Body == nil {
				effect |= primitiveEffect(&flat.Call{Name: f.Name})
			} else {
				effect |= t.Expr(f.Body)
			}
		}
		for _, f := range component {
			t.of[f.Name] = effect
		}
	}
	return t
}

// Func returns the effects of a function.
func (t *Effects) Func(name flat.QName) Effect { return t.of[name] }

// Expr returns the effects of e, taking its variables for ground values.
func (t *Effects) Expr(e flat.Expr) (effect Effect) {
	open := map[*flat.Local]bool{} // the variables of the lets whose bindings are being walked
	var walk func(flat.Expr)
	walk = func(e flat.Expr) {
		switch e := e.(type) {
		case *flat.Var:
			if open[e.Local] {
				effect |= Fail
			}
		case *flat.Call:
			if !e.Cons && prim.Of(e.Name).Partial {
				effect |= primitiveEffect(e)
			} else if !e.Cons {
				effect |= t.of[e.Name]
			}
		case *flat.Let:
			for _, b := range e.Bindings {
				open[b.Local] = true
			}
			for _, b := range e.Bindings {
				walk(b.Value)
				delete(open, b.Local)
			}
			walk(e.Body)
			return
		case *flat.Free:
			effect |= Free | Choice | Suspend
		case *flat.Or:
			effect |= Choice
		case *flat.Case:
			if !Exhaustive(t.prog, e) {
				effect |= Fail
			}
		}
		flat.Children(e, walk)
	}
	walk(e)
	return effect
}

// primitiveEffect returns the own effects of a call of an external function.
func primitiveEffect(c *flat.Call) Effect {
	switch info := prim.Of(c.Name); {
	case info.Watched:
		return watched | Fail | Error
	case info.Class == prim.Opaque:
		return impure | Fail | Error
	case info.Partial && !Total(c):
		return Error
	case info.Fails:
		return Fail
	default:
		return 0
	}
}

// Exhaustive reports whether c has a branch for every value of its subject.
func Exhaustive(p *flat.Program, c *flat.Case) bool {
	if c.Default != nil || len(c.Branches) == 0 {
		return c.Default != nil
	}
	t := p.Cons(c.Branches[0].Pattern.Cons).Type
	return t != nil && len(c.Branches) == len(t.Constructors)
}

// IsNewtype reports whether a constructor belongs to a newtype. Such a
// constructor is no head normal form, and matching it evaluates nothing.
func IsNewtype(p *flat.Program, constructor flat.QName) bool {
	t := p.Cons(constructor).Type
	return t != nil && t.Newtype
}

// Unwraps reports whether c matches a newtype's constructor.
func Unwraps(p *flat.Program, c *flat.Case) bool {
	return len(c.Branches) == 1 && len(c.Branches[0].Pattern.Locals) == 1 && IsNewtype(p, c.Branches[0].Pattern.Cons)
}

// IsSelector reports whether e selects a field of a variable that is a tuple or
// the like. The collector does that for a suspension which does nothing else,
// and so frees the other fields. A selector must not move into another suspension.
func IsSelector(p *flat.Program, e flat.Expr) bool {
	c, ok := e.(*flat.Case)
	if !ok || len(c.Branches) != 1 {
		return false
	}
	b := c.Branches[0]
	_, onVariable := c.Subject.(*flat.Var)
	field, ok := b.Body.(*flat.Var)
	return ok && onVariable && len(b.Pattern.Locals) > 1 && slices.Contains(b.Pattern.Locals, field.Local) &&
		len(p.Cons(b.Pattern.Cons).Type.Constructors) == 1
}
