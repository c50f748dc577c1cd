package lower

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// An action that is only run, and at most once, need not be evaluated to a value
// first: nothing could share that. This file finds the variables that hold such
// an action, supposing that the body of their function is run once.

// A use says what the run of a body does with a variable.
type use uint8

const (
	notRun    use = iota
	runHere       // it is run in one place
	runEither     // it is run in several places, which exclude each other
	escapes       // anything else
)

func (u use) isRunOnce() bool { return u == runHere || u == runEither }

// onceParams says of each parameter of each function whether it is run once.
type onceParams map[flat.QName][]bool

// findOnceParams starts from all parameters, and drops them until that is consistent.
func findOnceParams(g *analysis.Graph) onceParams {
	once := onceParams{}
	for _, f := range g.Program.Funcs {
		if f.Body != nil {
			once[f.Name] = slices.Repeat([]bool{true}, len(f.Params))
		}
	}
	g.Solve(func(f *flat.Func) (changed bool) {
		w := useWalker{once, map[*flat.Local]use{}}
		w.run(f.Body)
		for i, x := range f.Params {
			if once[f.Name][i] && !w.uses[x].isRunOnce() {
				once[f.Name][i], changed = false, true
			}
		}
		return changed
	})
	return once
}

// A useWalker notes the uses of variables.
type useWalker struct {
	once onceParams
	uses map[*flat.Local]use
}

// run walks an action that is run once, and returns the variables that it may run.
func (w useWalker) run(e flat.Expr) (vars []*flat.Local) {
	switch e := loosen(e).(type) {
	case *flat.Var:
		if w.uses[e.Local] < runEither {
			w.uses[e.Local]++
		}
		return []*flat.Local{e.Local}
	case *flat.Call:
		return w.call(e)
	case *flat.Let:
		vars = w.run(e.Body)
		if w.delays(e) {
			return w.then(vars, w.run(e.Bindings[0].Value))
		}
		for _, b := range e.Bindings {
			w.escape(b.Value)
		}
	case *flat.Strict:
		w.escape(e.Value)
		vars = w.run(e.Body)
	case *flat.Free:
		vars = w.run(e.Body)
	case *flat.Typed:
		vars = w.run(e.Body)
	case *flat.Or:
		vars = append(w.run(e.Left), w.run(e.Right)...)
	case *flat.Case:
		w.escape(e.Subject)
		for _, b := range e.Branches {
			vars = append(vars, w.run(b.Body)...)
		}
		if e.Default != nil {
			vars = append(vars, w.run(e.Default)...)
		}
	}
	return vars
}

// delays reports whether a let, whose body has been walked, binds an action that is run once.
func (w useWalker) delays(e *flat.Let) bool {
	b := e.Bindings[0]
	if len(e.Bindings) > 1 || !w.uses[b.Local].isRunOnce() {
		return false
	}
	return !slices.Contains(flat.FreeLocals(b.Value), b.Local)
}

func (w useWalker) call(c *flat.Call) (vars []*flat.Local) {
	if c.Calls(prim.BindIO) || c.Calls(catch) {
		vars = w.run(c.Args[0])
		if k, ok := c.Args[1].(*flat.Call); ok && k.Missing == 1 {
			return w.then(vars, w.arguments(k))
		}
		w.escape(c.Args[1])
		return vars
	}
	if c.IsValue() {
		w.escape(c)
		return nil
	}
	return w.arguments(c)
}

func (w useWalker) arguments(c *flat.Call) (vars []*flat.Local) {
	for i, arg := range c.Args {
		if w.once.has(c, i) {
			vars = w.then(vars, w.run(arg))
		} else {
			w.escape(arg)
		}
	}
	return vars
}

func (once onceParams) has(c *flat.Call, i int) bool {
	params := once[c.Name]
	return !c.Cons && params != nil && params[i]
}

// then joins the variables of two runs on one path.
func (w useWalker) then(first, second []*flat.Local) []*flat.Local {
	for _, x := range first {
		if w.uses[x] == runEither && slices.Contains(second, x) {
			w.uses[x] = escapes
		}
	}
	return append(second, first...)
}

func (w useWalker) escape(e flat.Expr) {
	flat.Walk(e, func(e flat.Expr) {
		if v, ok := e.(*flat.Var); ok {
			w.uses[v.Local] = escapes
		}
	})
}

// loosen makes a strict binding of an action lazy where that changes nothing: the
// action is a value already, or it is the next to be run.
func loosen(e flat.Expr) flat.Expr {
	s, ok := e.(*flat.Strict)
	if !ok {
		return e
	}
	first := s.Body
	for c, ok := first.(*flat.Call); ok && c.Calls(prim.BindIO); c, ok = first.(*flat.Call) {
		first = c.Args[0]
	}
	next, _ := first.(*flat.Var)
	if v, ok := s.Value.(*flat.Var); ok && next != nil && next.Local == v.Local && !slices.Contains(flat.FreeLocals(s.Body), s.Local) {
		return loosen(s.Body)
	}
	if isAction(s.Value) || next != nil && next.Local == s.Local {
		return &flat.Let{Span: s.Span, Bindings: []flat.Binding{{Local: s.Local, Value: s.Value}}, Body: s.Body}
	}
	return e
}

// isAction reports whether e is a primitive action, which is a value.
func isAction(e flat.Expr) bool {
	c, ok := e.(*flat.Call)
	return ok && !c.IsValue() && prim.Of(c.Name).Class == prim.Action
}
