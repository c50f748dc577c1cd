package driving

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// A sketch has "…" after maxSketch nodes. Known data, which is often a whole
// program, does not count: each piece of it is cut after maxSketchedData nodes.
const (
	maxSketch       = 80
	maxSketchedData = 6
)

// maxSketchedFrames is how many frames of a deep stack are shown, the innermost.
const maxSketchedFrames = 10

// SketchTerm shows a term for a report, without the outer frames of a deep stack.
func (d *Driver) SketchTerm(t *abstraction.Term) flat.Expr {
	if len(t.Spine) <= maxSketchedFrames {
		return d.Sketch(t.Root)
	}
	inner := t.Spine[len(t.Spine)-maxSketchedFrames]
	return flat.CallOf(t.Root.At, flat.Prelude("…"), d.Sketch(inner))
}

// Sketch shows a graph as a tree of calls.
func (d *Driver) Sketch(root *node) flat.Expr {
	room, inData := maxSketch, false
	placeholder := func(name string, at source.Span) flat.Expr { return flat.CallOf(at, flat.Prelude(name)) }
	frees := map[*node]*flat.Local{}
	var show func(*node) flat.Expr
	show = func(n *node) flat.Expr {
		switch n = n.Resolve(); {
		case n.Kind == abstraction.Unknown:
			return flat.Ref(n.At, n.Var)
		case n.Kind == abstraction.Lit:
			return &flat.Lit{Span: n.At, Value: n.Value}
		case n.Kind == abstraction.Free:
			if frees[n] == nil {
				frees[n] = flat.NewLocal("free")
			}
			return flat.Ref(n.At, frees[n])
		case n.Atom != nil && !inData:
			defer func(outer int) { room, inData = outer, false }(room)
			room, inData = maxSketchedData, true
			return show(n)
		case room <= 0 && len(n.Args) > 0 && (room < -maxSketch/4 || n.Arg(0).Kind != abstraction.Lit): // a name stays whole
			return placeholder("…", n.At)
		}
		room--
		name, nodes := d.asCall(n)
		args := make([]flat.Expr, len(nodes))
		for i, arg := range nodes {
			if args[i] = placeholder("_", n.At); arg != nil {
				args[i] = show(arg)
			}
		}
		call := d.Op(n).Call(n.At, args)
		call.Name = name
		return call
	}
	return show(root)
}

// asCall gives a node the look of a call. One that has only begun a function's
// rule is that function's call again, with nil for each argument that it ignores.
func (d *Driver) asCall(n *node) (flat.QName, []*node) {
	o := d.Op(n)
	switch {
	case o.code == nil || o.Text == Appends:
		return o.Name, n.Args
	case o == d.Guard:
		return flat.Prelude("&>"), n.Args
	}
	var subject *flat.Local
	if c, ok := o.code.(*flat.Case); ok {
		if v, ok := c.Subject.(*flat.Var); ok {
			subject = v.Local
		}
	}
	if o.code != o.Owner.Body || subject == nil && o.Rule != RuleChoice {
		return flat.QName{Module: o.Owner.Name.Module, Name: o.Owner.Name.Name + "…"}, n.Args
	}
	args := make([]*node, len(o.Owner.Params))
	for i, x := range o.Owner.Params {
		if k := slices.Index(o.captured, x); x == subject {
			args[i] = n.Args[0]
		} else if k >= 0 {
			args[i] = n.Args[len(n.Args)-len(o.captured)+k]
		}
	}
	return o.Owner.Name, args
}

var stopPhrases = map[StopKind]string{
	noStop: "partial call", StopValue: "constructor", StopEffect: "action", stopCall: "call", StopChoice: "choice", StopNarrow: "narrowing",
	StopTest: "test of an unknown", StopCompare: "comparison of an unknown", StopText: "comparison with a text", StopForce: "evaluation of an unknown",
	StopEscape: "wait for a free variable", StopNormalize: "unification with an unknown", StopOpaque: "operation left to run time",
}

func (k StopKind) String() string { return stopPhrases[k] }
