package typing

import "github.com/curryspec/curryspec/flat"

// A node is a type during inference. Application is binary, so that "m a"
// unifies with "Either e a" and with "r -> a" by the one rule.
type node struct {
	kind     nodeKind
	name     flat.QName // of a constant
	fun, arg *node      // of an application
	number   flat.TVar  // of a variable of the signature
	same     *node      // what unification has made it equal to
	visit    int        // the last occur check that came by
}

type nodeKind uint8

const (
	unknown  nodeKind = iota
	declared          // a variable of the signature that is being checked
	skolem            // a variable of a polymorphic field that is being checked
	constant
	application
)

func con(name flat.QName) *node { return &node{kind: constant, name: name} }
func app(fun, arg *node) *node  { return &node{kind: application, fun: fun, arg: arg} }
func arrow(from, to *node) *node {
	return app(app(con(flat.TypeArrow), from), to)
}

func (n *node) find() *node {
	root := n
	for root.same != nil {
		root = root.same
	}
	for n != root {
		n.same, n = root, n.same
	}
	return root
}

// spine splits a type into its head and its arguments.
func (n *node) spine() (head *node, args []*node) {
	if n = n.find(); n.kind != application {
		return n, nil
	}
	head, args = n.fun.spine()
	return head, append(args, n.arg)
}

// exceeds reports whether n, written as a tree, has more than so many leaves.
func (n *node) exceeds(limit int) bool {
	var count func(*node)
	count = func(n *node) {
		if n = n.find(); n.kind != application {
			limit--
		} else if limit >= 0 {
			count(n.fun)
			count(n.arg)
		}
	}
	count(n)
	return limit < 0
}

// maxUnfoldings bounds how many erased newtypes one comparison looks through,
// since a recursive one has no end.
const maxUnfoldings = 1000

// unify makes two types equal, if they can be.
func (c *checker) unify(a, b *node) bool {
	if a, b = a.find(), b.find(); a == b {
		return true
	}
	if b.kind == unknown {
		a, b = b, a
	}
	if a.kind == unknown {
		if c.visits++; c.occurs(a, b) {
			return false
		}
		a.same = b
		return true
	}
	if c.Erased {
		if inner := c.unwrapped(a, b); inner != nil {
			return c.unify(inner, b)
		} else if inner := c.unwrapped(b, a); inner != nil {
			return c.unify(a, inner)
		}
	}
	if a.kind != application || b.kind != application {
		return a.kind == constant && b.kind == constant && a.name == b.name
	}
	if !c.unify(a.fun, b.fun) || !c.unify(a.arg, b.arg) {
		return false
	}
	// Joining the two keeps the work linear where types share their parts.
	if a, b = a.find(), b.find(); a != b && !c.Erased {
		a.same = b
	}
	return true
}

func (c *checker) occurs(v, in *node) bool {
	if in = in.find(); in.kind != application || in.visit == c.visits {
		return in == v
	}
	in.visit = c.visits
	return c.occurs(v, in.fun) || c.occurs(v, in.arg)
}

// unwrapped returns the field's type if n is a newtype that other cannot be as it stands.
func (c *checker) unwrapped(n, other *node) *node {
	head, args := n.spine()
	otherHead, _ := other.spine()
	t := c.prog.Type(head.name)
	if t == nil || !t.Newtype || len(args) != len(t.Params) || otherHead.name == head.name || otherHead.kind == unknown {
		return nil
	}
	if c.unfoldings++; c.unfoldings > maxUnfoldings {
		return nil
	}
	return c.convert(t.Constructors[0].Fields[0], bound(t.Params, args))
}

// An exporter turns nodes into types. It numbers the variables that the
// signature does not have from next, in steps.
type exporter struct {
	types      map[*node]flat.Type
	next, step flat.TVar
}

func newExporter(first, step flat.TVar) *exporter {
	return &exporter{map[*node]flat.Type{}, first, step}
}

func (x *exporter) typ(n *node) flat.Type {
	n = n.find()
	if _, ok := x.types[n]; !ok {
		x.types[n] = x.build(n)
	}
	return x.types[n]
}

func (x *exporter) build(n *node) flat.Type {
	switch n.kind {
	case declared:
		return n.number
	case constant:
		return &flat.TCons{Name: n.name}
	case application:
		return Applied(x.typ(n.fun), x.typ(n.arg))
	default:
		x.next += x.step
		return x.next - x.step
	}
}
