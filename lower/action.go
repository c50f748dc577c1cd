package lower

import (
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/rt"
)

// step lowers an operation of direct code that takes no call, and returns its
// result, which is not evaluated. It reports whether c is one.
func (f *function) step(c *flat.Call) (result Atom, ok bool) {
	reference := func() Atom { return f.value(c.Args[0], &Demand{Span: c.Span, Operation: "an IORef"}) }
	in := &Compute{}
	switch c.Name {
	case resultOp:
		return f.build(c.Args[0]), true
	case newOp:
		return f.allocate(rt.Reference, f.buildAll(c.Args)), true
	case commitOp:
		in.Term, in.Frame = onAtoms(Commit, f.build(c.Args[0])), &Frame{Span: c.Span}
	case readOp:
		in.Term = onAtoms(ReadRef, reference())
	case writeOp:
		in.Term = onAtoms(WriteRef, reference(), f.build(c.Args[1]))
	default:
		return Atom{}, false
	}
	in.To = f.newVar("")
	f.emit(in)
	if c.Name == readOp {
		return variable(in.To), true
	}
	return constant(rt.Unit), true
}

// perform returns the call that interprets an action. That is evaluated first, so it needs no suspension.
func (f *function) perform(c *flat.Call) Target {
	action := f.value(c.Args[0], &Demand{Span: c.Span, Operation: "an action"})
	return Target{Span: c.Span, Primitive: rt.Perform, Args: []Atom{action, f.build(c.Args[1])}}
}

// runsAction reports whether the result of a call may be that of an action, and so a suspension.
func (t *Target) runsAction() bool {
	return t.Primitive == rt.Perform || t.Func != nil && strings.HasSuffix(t.Func.Name.Name, directSuffix)
}
