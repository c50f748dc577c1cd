package simplify

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// evaluateEarly replaces suspensions by strict bindings: those that are surely
// demanded, and those that are cheap and total.
func (o *optimizer) evaluateEarly() {
	strictness := analysis.NewStrictness(o.flow(o.whole()), o.program)
	o.mapFuncs(func(f *flat.Func) *flat.Func {
		s := strictifier{
			prog: o.program, strictness: strictness, fn: f.Name, everywhere: o.Only == nil,
			facts: strictness.Facts(f.Name), uses: countOccurrences(f.Body),
		}
		return f.WithBody(tidy(o.program, s.expr(f.Body)))
	})
}

type strictifier struct {
	prog       *flat.Program
	strictness *analysis.Strictness
	fn         flat.QName
	facts      analysis.Facts
	// everywhere says that all functions are rewritten. Only then is what is ready
	// really evaluated, as the primitives that convert to text need it to be.
	everywhere bool
	uses       occurrences
}

// A prologue is a sequence of strict bindings.
type prologue []flat.Binding

func (p *prologue) add(name string, e flat.Expr) flat.Expr {
	x := flat.NewLocal(name)
	*p = append(*p, flat.Binding{Local: x, Value: e})
	return flat.Ref(e.Pos(), x)
}

func (p prologue) before(body flat.Expr) flat.Expr {
	for _, b := range slices.Backward(p) {
		body = &flat.Strict{Span: b.Value.Pos(), Local: b.Local, Value: b.Value, Body: body}
	}
	return body
}

// expr rewrites an expression for the time at which it is evaluated.
func (s *strictifier) expr(e flat.Expr) flat.Expr {
	var p prologue
	switch e := e.(type) {
	case *flat.Call:
		c := s.call(e, &p)
		return p.before(c)
	case *flat.Let:
		if len(e.Bindings) == 1 {
			return s.let(e)
		}
		return s.cyclic(e)
	case *flat.Strict:
		if s.everywhere && localOf(e.Value) != nil && s.facts.Of(e.Value).Ready {
			return let(e.Local, e.Value, s.expr(e.Body))
		}
	}
	return flat.MapChildren(e, s.expr)
}

// cyclic rewrites a let whose values must stay values.
func (s *strictifier) cyclic(e *flat.Let) flat.Expr {
	var value func(flat.Expr) flat.Expr
	value = func(e flat.Expr) flat.Expr {
		if isBuilt(e) {
			return flat.MapChildren(e, value)
		}
		return s.expr(e)
	}
	bindings := slices.Clone(e.Bindings)
	for i, b := range bindings {
		bindings[i].Value = value(b.Value)
	}
	return &flat.Let{Span: e.Span, Bindings: bindings, Body: s.expr(e.Body)}
}

func (s *strictifier) let(e *flat.Let) flat.Expr {
	x, value := e.Bindings[0].Local, e.Bindings[0].Value
	var p prologue
	before, demanded := s.strictness.Binding(s.fn, x)
	if !demanded || isAtom(value) || isBuilt(value) || s.uses[x].recursive {
		value = s.lazy(value, x.Name, &p) // what is ready does not depend on x
		if n := len(p) - 1; n >= 0 && isVar(value, p[n].Local) {
			p[n].Local = x
			return p.before(s.expr(e.Body))
		}
		return p.before(let(x, value, s.expr(e.Body)))
	}
	for _, y := range before {
		p.add("", flat.Ref(e.Span, y))
	}
	p = append(p, flat.Binding{Local: x, Value: s.expr(value)})
	return p.before(s.expr(e.Body))
}

// lazy rewrites an argument or a binding, and adds its ready parts to p.
func (s *strictifier) lazy(e flat.Expr, name string, p *prologue) flat.Expr {
	if isAtom(e) {
		return e
	}
	if isBuilt(e) {
		return flat.MapChildren(e, func(arg flat.Expr) flat.Expr { return s.lazy(arg, "", p) })
	}
	if !s.facts.Of(e).Ready {
		return s.expr(e)
	}
	if strict, ok := e.(*flat.Strict); ok {
		*p = append(*p, flat.Binding{Local: strict.Local, Value: s.expr(strict.Value)})
		return s.lazy(strict.Body, name, p)
	}
	return p.add(name, e)
}

func (s *strictifier) call(c *flat.Call, p *prologue) flat.Expr {
	args := make([]flat.Expr, len(c.Args))
	for i := range strictOperands(c) {
		args[i] = s.expr(c.Args[i])
	}
	var params []*flat.Local
	if !c.IsValue() {
		params = s.prog.Func(c.Name).Params
		s.demandedArgs(c, params, args, p)
	}
	// An argument may be ready only because an operand before it is evaluated.
	settled := strictOperands(c) == 0 || s.facts.Of(c.Args[0]).Ready && !s.facts.Of(c.Args[0]).Free
	for i, arg := range c.Args {
		switch {
		case args[i] != nil:
		case !settled:
			args[i] = s.lazyInPlace(arg)
		case i < len(params):
			args[i] = s.lazy(arg, params[i].Name, p)
		default:
			args[i] = s.lazy(arg, "", p)
		}
	}
	return c.WithArgs(args)
}

func (s *strictifier) lazyInPlace(e flat.Expr) flat.Expr {
	if isBuilt(e) {
		return flat.MapChildren(e, s.lazyInPlace)
	}
	return s.expr(e)
}

// demandedArgs evaluates the arguments of c that the function demands. A
// variable is no new suspension, and is evaluated only to keep the order.
func (s *strictifier) demandedArgs(c *flat.Call, params []*flat.Local, args []flat.Expr, p *prologue) {
	demanded := s.strictness.Params(c.Name)
	if normalized(c) != nil {
		demanded = []int{0}
	}
	var waiting []flat.Expr
	for _, i := range demanded {
		switch arg := c.Args[i]; {
		case isValue(s.prog, arg):
		case localOf(arg) != nil:
			if !s.facts.Of(arg).Head.Quiet() {
				waiting = append(waiting, arg)
			}
		default:
			for _, variable := range waiting {
				p.add("", variable)
			}
			waiting = nil
			args[i] = p.add(params[i].Name, s.expr(arg))
		}
	}
}
