package driving

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// An arm is an expression that evaluation may go on with.
type arm struct {
	params []*flat.Local
	body   flat.Expr
	owner  *flat.Func

	template *template // compiled when it is first entered
	slots    int
	size     int // the nodes that it builds
}

// A template builds the nodes of an expression, up to the arms in it. This is the
// thesis's rules (Flatten), (Let) and (Free), applied all at once.
type template struct {
	// Exactly one of symbol, atom and body is set, or else this is a variable's slot.
	symbol *symbol
	atom   *node
	body   *template
	slot   int
	// args are the arguments of symbol. With body, they are the bindings of the
	// slots from slot on, and nil stands for a free variable.
	args []*template
	at   source.Span
}

type compiler struct {
	*language
	owner *flat.Func
	slots map[*flat.Local]int
	size  int
}

func (l *language) compile(a *arm) {
	c := compiler{language: l, owner: a.owner, slots: make(map[*flat.Local]int, len(a.params))}
	for _, x := range a.params {
		c.declare(x)
	}
	a.template = c.expr(a.body)
	a.slots, a.size = len(c.slots), c.size
}

func (c *compiler) declare(x *flat.Local) { c.slots[x] = len(c.slots) }

func (c *compiler) expr(e flat.Expr) *template {
	t := &template{at: e.Pos(), slot: len(c.slots)}
	switch e := e.(type) {
	case *flat.Var:
		t.slot = c.slots[e.Local]
	case *flat.Lit:
		t.atom = c.Atoms.Intern(abstraction.Literal(e.Value), nil, e.Span, 0)
	case *flat.Call:
		c.call(t, e)
	case *flat.Let:
		if joined := withoutJoinPoint(e); joined != nil {
			return c.expr(joined)
		}
		flat.Binders(e, c.declare)
		for _, b := range e.Bindings {
			t.args = append(t.args, c.expr(b.Value))
		}
		t.body = c.expr(e.Body)
	case *flat.Free:
		flat.Binders(e, c.declare)
		t.args, t.body = make([]*template, len(e.Locals)), c.expr(e.Body)
	case *flat.Case:
		c.code(t, e, c.expr(e.Subject))
	case *flat.Strict:
		c.code(t, e, c.expr(e.Value))
	case *flat.Or:
		c.code(t, e)
	case *flat.Typed:
		return c.expr(e.Body)
	default:
		panic(fmt.Sprintf("pe: unexpected %T", e))
	}
	return t
}

// withoutJoinPoint returns the body of a let with a copy of the binding at each use, if that is only
// ever the result of a branch, or else nil. As a thunk it would be built before it is known to be needed.
func withoutJoinPoint(let *flat.Let) flat.Expr {
	if len(let.Bindings) != 1 || flat.Weight(let.Bindings[0].Value) > maxJoinPoint {
		return nil
	}
	binding := let.Bindings[0]
	var atTails func(flat.Expr) flat.Expr
	atTails = func(e flat.Expr) flat.Expr {
		switch e := e.(type) {
		case *flat.Var:
			if e.Local == binding.Local {
				return flat.Rename(binding.Value, nil)
			}
		case *flat.Case:
			return withSubject(flat.MapChildren(withSubject(e, &flat.Lit{}), atTails), e.Subject)
		}
		return e
	}
	if body := atTails(let.Body); !slices.Contains(flat.FreeLocals(body), binding.Local) {
		return body
	}
	return nil
}

func (c *compiler) code(t *template, e flat.Expr, subject ...*template) {
	o := c.codeOp(e, c.owner)
	t.symbol, t.args = o.Symbol, subject
	c.size++
	for _, x := range o.captured {
		t.args = append(t.args, &template{slot: c.slots[x]})
	}
}

// call makes closed data an atom, and so a reference to a constant too.
func (c *compiler) call(t *template, e *flat.Call) {
	if text, rest, ok := flat.AsPrepend(e); ok {
		t.symbol, t.args = c.prepend.Symbol, []*template{c.expr(flat.Text(e.Span, []rune(text))), c.expr(rest)}
		c.size++
		return
	}
	if t.atom = c.Data[e.Name]; t.atom != nil { // in the code of a view
		return
	}
	o := c.calleeOp(callee{e.Name, e.Cons, e.Missing})
	var atoms []*node
	for _, arg := range e.Args {
		a := c.expr(arg)
		if t.args = append(t.args, a); a.atom != nil {
			atoms = append(atoms, a.atom)
		}
	}
	if len(atoms) == len(e.Args) && (o.Kind != abstraction.Thunk && internable(o.Symbol, atoms) || c.IsShared(o)) {
		t.atom, t.args = c.Atoms.Intern(o.Symbol, atoms, e.Span, 0), nil
	} else {
		t.symbol = o.Symbol
		c.size++
	}
}

// internable excludes a newtype around a thunk: whoever evaluates the one must update the other.
func internable(s *symbol, atoms []*node) bool {
	return !s.Newtype || atoms[0].Kind != abstraction.Thunk
}

// IsShared reports whether o is a constant that has one value for the whole run.
func (l *language) IsShared(o *op) bool { return o.isConstant() && l.effect(o).Deterministic() }

// instantiate builds an arm on the values of its parameters.
func (l *language) instantiate(a *arm, captured, bound []*node) *node {
	return l.instantiateAt(source.Span{}, a, captured, bound)
}

// instantiateAt builds an arm in place of a node. If that is the user's and the arm
// is the library's, the new nodes have its span: the origin of "plusInt x 1" is "x + 1".
func (l *language) instantiateAt(at source.Span, a *arm, captured, bound []*node) *node {
	if a.template == nil {
		l.compile(a)
	}
	var small [16]*node
	env := small[:]
	if a.slots > len(small) {
		env = make([]*node, a.slots)
	}
	copy(env[copy(env, captured):], bound)
	return l.build(a.template, env, at)
}

func (l *language) build(t *template, env []*node, site source.Span) *node {
	at := t.at
	if site.InUserCode() && !at.InUserCode() {
		at = site
	}
	switch {
	case t.symbol != nil:
		n := &node{Symbol: t.symbol, At: at, Args: make([]*node, len(t.args))}
		for i, arg := range t.args {
			n.Args[i] = l.build(arg, env, site)
		}
		return n
	case t.atom != nil:
		n := t.atom.Thaw()
		if n.Kind == abstraction.Lit {
			n.At = at
		}
		return n
	case t.body == nil:
		return env[t.slot]
	}
	for i := range t.args {
		env[t.slot+i] = &node{Symbol: abstraction.FreeSymbol, At: at}
	}
	for i, value := range t.args {
		if value != nil {
			x := env[t.slot+i]
			*x = l.Indirection(x, l.build(value, env, site))
		}
	}
	return l.build(t.body, env, site)
}

// Indirection returns the contents that make n stand for target. A node that
// stands for itself is a black hole, which is a failure.
func (l *language) Indirection(n, target *node) node {
	if target = target.Resolve().Thaw(); target == n {
		return *l.Primitive(flat.Failed, n.At)
	}
	return node{Symbol: abstraction.LinkSymbol, Args: []*node{target}, At: n.At}
}
