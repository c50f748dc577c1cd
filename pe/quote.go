package pe

import (
	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// quote writes a graph as it is, without driving it.
func (s *specializer) quote(root *node) flat.Expr {
	q := quoter{specializer: s, uses: abstraction.Uses(root), names: map[*node]*flat.Local{}}
	nodes := 0
	abstraction.Visit(func(n *node) bool { nodes++; return n.Var == nil }, root) // what a variable holds is not written again
	s.size += nodes / 2
	body := q.expr(root)
	return declare(q.frees, q.bindings, body)
}

type quoter struct {
	*specializer
	uses     map[*node]int
	names    map[*node]*flat.Local
	frees    []*flat.Local
	bindings []flat.Binding
}

func (q *quoter) expr(n *node) flat.Expr {
	n = n.Resolve()
	q.noteWritten(n)
	switch {
	case n.Kind == abstraction.Cons && len(n.Args) == 0:
		return q.node(n)
	case n.Var != nil:
		return flat.Ref(n.At, n.Var)
	case n.Kind == abstraction.Lit:
		return &flat.Lit{Span: n.At, Value: n.Value}
	case n.Atom != nil && n.Atom.Size > maxInlineData:
		return flat.CallOf(n.At, q.dataName(n))
	case n.Atom != nil || n.Kind != abstraction.Free && q.uses[n] <= 1:
		return q.node(n)
	}
	x := q.names[n]
	if x == nil {
		x = flat.NewLocal("")
		if q.names[n] = x; n.Kind == abstraction.Free {
			q.frees = append(q.frees, x)
		} else {
			value := q.node(n)
			q.bindings = append(q.bindings, flat.Binding{Local: x, Value: value})
		}
	}
	return flat.Ref(n.At, x)
}

func (q *quoter) node(n *node) flat.Expr {
	if n.Prepends {
		return flat.Prepend(n.At, textOf(n.Arg(0)), q.expr(n.Args[1]))
	}
	o, args := q.op(n), make([]flat.Expr, len(n.Args))
	for i, arg := range n.Args {
		args[i] = q.expr(arg)
	}
	if o == q.hide {
		return args[0]
	}
	if o.code == nil || o.text == appends {
		return o.call(n.At, args)
	}
	var bindings []flat.Binding
	renaming := map[*flat.Local]*flat.Local{}
	for i, arg := range args[len(args)-len(o.captured):] {
		if v, ok := arg.(*flat.Var); ok {
			renaming[o.captured[i]] = v.Local
		} else {
			x := o.captured[i].Fresh()
			renaming[o.captured[i]], bindings = x, append(bindings, flat.Binding{Local: x, Value: arg})
		}
	}
	code := flat.Rename(withSubject(o.code, &flat.Lit{}), renaming)
	if o.rule != ruleChoice {
		code = withSubject(code, args[0])
	}
	return declare(nil, bindings, code)
}
