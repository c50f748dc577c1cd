package driving

import (
	"strconv"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// Quoted returns a graph as it is. It calls note with each node that it writes.
func (d *Driver) Quoted(root *node, note func(*node)) flat.Expr {
	root = d.unpackAll(root)
	q := quoter{Driver: d, note: note, uses: abstraction.Uses(root), names: map[*node]*flat.Local{}}
	body := q.expr(root)
	return flat.Declare(q.frees, q.bindings, body)
}

type quoter struct {
	*Driver
	note     func(*node)
	uses     map[*node]int
	names    map[*node]*flat.Local
	frees    []*flat.Local
	bindings []flat.Binding
}

func (q *quoter) expr(n *node) flat.Expr {
	n = n.Resolve()
	q.note(n)
	switch {
	case n.Kind == abstraction.Cons && len(n.Args) == 0:
		return q.node(n)
	case n.Var != nil:
		return flat.Ref(n.At, n.Var)
	case n.Kind == abstraction.Lit:
		return &flat.Lit{Span: n.At, Value: n.Value}
	case n.Atom != nil && n.Atom.Size > MaxInlineData:
		return flat.CallOf(n.At, q.DataName(n))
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
		return flat.Prepend(n.At, TextOf(n.Arg(0)), q.expr(n.Args[1]))
	}
	args := make([]flat.Expr, len(n.Args))
	for i, arg := range n.Args {
		args[i] = q.expr(arg)
	}
	return q.Written(n, args)
}

// Written returns the code for a node, given that for its arguments.
func (d *Driver) Written(n *node, args []flat.Expr) flat.Expr {
	o := d.Op(n)
	if o == d.Hide {
		return args[0]
	}
	if o.code == nil || o.Text == Appends {
		return o.Call(n.At, args)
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
	if o.Rule != RuleChoice {
		code = withSubject(code, args[0])
	}
	return flat.Declare(nil, bindings, code)
}

// DataName returns the name of the constant for a large atom.
func (d *Driver) DataName(atom *node) flat.QName {
	name := flat.QName{Module: DataModule, Name: strconv.Itoa(int(atom.Atom.ID))}
	d.Data[name] = atom
	return name
}

// Variables returns the residual variables of some nodes.
func Variables(site *node, nodes []*node) []flat.Expr {
	refs := make([]flat.Expr, len(nodes))
	for i, n := range nodes {
		refs[i] = flat.Ref(site.At, n.Var)
	}
	return refs
}

// The provisional modules of large known data, and of views. No program has them.
const DataModule, ViewModule = "#data", "#view"
