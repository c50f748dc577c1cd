package driving

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file removes frames that make no difference, so that a stack does not
// grow in what is really a loop.

// dropIdleFrames looks for frames like that of "x || rest", where rest has turned out
// to be False. One that a like frame waits for is dropped. Any other only forgets its
// variables, because it would still bind x if that were free.
func (d *Driver) dropIdleFrames(spine []*node) {
	var o *op
	for i, frame := range spine[:max(0, len(spine)-1)] {
		outer := o
		o = d.Op(frame)
		if o.Rule != RuleCase || !d.isIdle(frame) {
			continue
		}
		if i > 0 && d.alike(outer, o) && abstraction.Uses(spine[0])[frame] == 1 {
			d.bind(frame, frame.Arg(0))
		} else if identity := d.identityOp(o); o != identity {
			d.write(frame, node{Symbol: identity.Symbol, Args: frame.Args[:1], At: frame.At})
		}
	}
}

// isIdle reports whether each branch of a case gives the constructor that it is for.
func (d *Driver) isIdle(frame *node) bool {
	o := d.Op(frame)
	evident := slices.ContainsFunc(o.Arms, func(a *arm) bool {
		c, ok := a.body.(*flat.Call)
		return ok && c.Cons && len(c.Args) == 0
	})
	if !evident || len(o.Heads) != len(o.Arms) || d.Opens(o.Heads) {
		return false
	}
	start := d.checkpoint()
	defer d.undo(start)
	for i, a := range o.Arms {
		result := d.instantiate(a, frame.Args[1:], nil)
		r := runner{Driver: d, pace: speculating, fuel: idleFuel}
		if r.run(result).Kind != StopValue || result.Resolve().Symbol != o.Heads[i] {
			return false
		}
	}
	return true
}

// alike reports whether two cases do the same to their subjects.
func (d *Driver) alike(a, b *op) bool {
	first, _ := a.code.(*flat.Case)
	second, _ := b.code.(*flat.Case)
	return first != nil && second != nil && first.Flex == second.Flex && first.Default == nil && second.Default == nil &&
		slices.EqualFunc(a.Heads, b.Heads, (*symbol).Same)
}

// covers reports whether a case has a branch for each constructor of the type that another tests.
func (d *Driver) covers(a, b *op) bool {
	return len(b.Heads) > 0 && slices.Contains(a.Heads, b.Heads[0]) && d.isComplete(a.Heads)
}

// isComplete reports whether some patterns are all the constructors of a type.
func (d *Driver) isComplete(heads []*symbol) bool {
	return len(heads) > 0 && heads[0].Kind == abstraction.Cons && !heads[0].Newtype &&
		len(heads) == len(d.Program.Cons(d.ops[heads[0].ID].Name).Type.Constructors)
}

// identityOp returns the case that is like o, and gives each constructor back.
func (d *Driver) identityOp(o *op) *op {
	for _, identity := range d.identities {
		if d.alike(identity, o) {
			return identity
		}
	}
	c, _ := withSubject(o.code, &flat.Lit{}).(*flat.Case)
	c.Branches = slices.Clone(c.Branches)
	for i, b := range c.Branches {
		c.Branches[i].Body = flat.ConsOf(c.Span, b.Pattern.Cons)
	}
	d.identities = append(d.identities, d.codeOp(c, o.Owner))
	return d.identities[len(d.identities)-1]
}

// WithoutFrame returns the graph of a term without a frame of its stack, if the
// next frame cannot tell the difference, as "head" cannot see "y : insert x ys"
// from "y : ys", "isJust" cannot see "fmap f m" from m, and nothing sees the empty rest of a
// block in "run [] $! env". Otherwise it returns nil.
func (d *Driver) WithoutFrame(term *abstraction.Term, frame int) *node {
	if frame < 1 || !d.Speculates() {
		return nil
	}
	if abstraction.Uses(term.Root)[term.Spine[frame]] > 1 || !d.passesOn(term, frame) && !d.isUnseen(term, frame) {
		return nil
	}
	root, spine := term.Thaw()
	d.bind(spine[frame], spine[frame].Arg(0))
	spine[frame-1].Birth = 0 // it has been of use
	return root
}

// passesOn reports whether a frame only evaluates its subject, as the next one would, and returns it.
func (d *Driver) passesOn(term *abstraction.Term, frame int) bool {
	outer, inner := d.Op(term.Spine[frame-1]), d.Op(term.Spine[frame])
	if inner.Rule != RuleStrict || outer.Rule != RuleStrict && (len(outer.Heads) == 0 || outer.Heads[0].Newtype) {
		return false
	}
	subject := abstraction.NewUnknown(flat.NewLocal(""), abstraction.Facts{Stage: abstraction.Bound})
	copied := abstraction.Copy(&node{Symbol: inner.Symbol, Args: slices.Concat([]*node{subject}, term.Spine[frame].Args[1:])}, nil)
	r := runner{Driver: d, pace: speculating, fuel: idleFuel}
	return r.run(copied).Kind == StopValue && copied.Resolve().Var == subject.Var
}

// isUnseen reports whether a term comes to the same with a case and without it, for each of its patterns.
func (d *Driver) isUnseen(term *abstraction.Term, frame int) bool {
	outer, inner := d.Op(term.Spine[frame-1]), d.Op(term.Spine[frame])
	// Unless the two are alike, a free variable would be narrowed in another order.
	if !d.alike(outer, inner) && (!d.covers(inner, outer) || !d.Deterministic(term.Spine[frame+1])) {
		return false
	}
	return !slices.ContainsFunc(inner.Heads, func(head *symbol) bool {
		value := abstraction.NewUnknown(nil, abstraction.Facts{})
		d.Learn(value, head, nil)
		with, without := d.outcome(term, frame, value, false), d.outcome(term, frame, value, true)
		return with == nil || without == nil || with.Key != without.Key ||
			!slices.EqualFunc(with.Params, without.Params, func(a, b *node) bool { return a.Var == b.Var })
	})
}

// outcome returns what a term comes to if the subject of a frame has some value.
func (d *Driver) outcome(term *abstraction.Term, frame int, value *node, skip bool) *abstraction.Term {
	root, spine := term.Thaw()
	subject := spine[frame].Arg(0)
	d.bind(subject, abstraction.Copy(value, nil))
	if skip {
		d.bind(spine[frame], subject)
	}
	st, _ := d.settle(root, speculating)
	if st.Kind == StopFuel {
		return nil
	}
	return abstraction.NewTerm(root, nil)
}
