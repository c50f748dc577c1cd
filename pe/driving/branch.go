package driving

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file goes on from a stop: it gives the graph of each branch.

// Reopen returns a copy of a term, and the stop in that copy.
func (d *Driver) Reopen(term *abstraction.Term) (*node, Stop) {
	root := abstraction.Copy(term.Root, nil)
	d.Steps += term.Size
	return root, d.Resume(root)
}

// Fork returns a copy of a graph, and the copy of one of its nodes.
func (d *Driver) Fork(root, n *node) (newRoot, newNode *node) {
	newRoot = abstraction.Copy(root, func(original, copied *node) {
		if d.Steps++; original == n {
			newNode = copied
		}
	})
	return newRoot, newNode
}

// OnlyOther returns the constructors that a default branch is for, if they are at most one.
func (d *Driver) OnlyOther(st Stop) (others []*symbol, ok bool) {
	if !st.Rest || len(st.Heads) == 0 || st.Heads[0].Kind == abstraction.Lit {
		return nil, false
	}
	for _, c := range d.Program.Cons(d.ops[st.Heads[0].ID].Name).Type.Constructors {
		if head := d.constructor(c.Name); !slices.Contains(st.Heads, head) && !st.Subject.Facts.Excludes(head) {
			others = append(others, head)
		}
	}
	return others, len(others) <= 1
}

// Learn gives an unknown a head, on new unknowns, and returns that as a pattern.
func (d *Driver) Learn(unknown *node, head *symbol, names []*flat.Local) flat.Pattern {
	pattern := flat.Pattern{Cons: d.ops[head.ID].Name, Lit: head.Value}
	facts := abstraction.Facts{Deterministic: unknown.Facts.Deterministic}
	if unknown.Facts.Stage == abstraction.Normal {
		facts.Stage = abstraction.Normal
	}
	var fields []*node
	for i := range d.Fields(head) {
		x := flat.NewLocal("")
		if i < len(names) {
			x = names[i].Fresh()
		}
		pattern.Locals, fields = append(pattern.Locals, x), append(fields, abstraction.NewUnknown(x, facts))
		fields[i].Input = unknown.Input
	}
	if head.Sequence && !unknown.Input {
		fields[0].Role = abstraction.Element
	} else if unknown.Role == abstraction.Element && len(fields) == 2 {
		fields[0].Role = abstraction.Key
	}
	if head.Kind == abstraction.Lit {
		*unknown = node{Symbol: head, At: unknown.At, Learnt: true, Input: unknown.Input}
	} else {
		*unknown = node{Symbol: head, Args: fields, Var: unknown.Var, At: unknown.At, Learnt: true, Input: unknown.Input}
	}
	return pattern
}

// Alternatives returns a graph for each side of a choice, or each guess of a free variable.
func (d *Driver) Alternatives(root *node, st Stop) []*node {
	var roots []*node
	if st.Kind == StopNarrow {
		for _, head := range st.Heads {
			copied, variable := d.Fork(root, st.Subject)
			*variable = d.Indirection(variable, d.guess(head, variable))
			roots = append(roots, copied)
		}
		return roots
	}
	for _, side := range d.Op(st.Focus()).Arms {
		copied, choice := d.Fork(root, st.Focus())
		*choice = d.Indirection(choice, d.instantiateAt(choice.At, side, choice.Args, nil))
		roots = append(roots, copied)
	}
	return roots
}

// Opens reports whether a case with these patterns takes fields out of its subject.
func (d *Driver) Opens(heads []*symbol) bool {
	return slices.ContainsFunc(heads, func(head *symbol) bool { return d.Fields(head) > 0 })
}

// Resume finds the stop of a graph again.
func (d *Driver) Resume(root *node) Stop {
	r := runner{Driver: d, pace: holding, fuel: d.Limits.Run}
	return r.run(root)
}

// Within runs develop while a focus is that of an ancestor.
func (d *Driver) Within(focus *node, develop func()) {
	o := d.Op(focus)
	o.open, d.closed.stopped = append(o.open, focus), true
	develop()
	o.open = o.open[:len(o.open)-1]
}

// Decide returns a copy of a graph in which the test in focus has an answer. Its subject learns a range, or which text it is or is not.
func (d *Driver) Decide(root *node, st Stop, answer bool) *node {
	var focus, subject *node
	newRoot := abstraction.Copy(root, func(original, copied *node) {
		if d.Steps++; original == st.Subject {
			subject = copied
		} else if original == st.Focus() {
			focus = copied
		}
	})
	*focus = d.Indirection(focus, d.boolean(answer))
	if st.Kind == StopText {
		facts := subject.Facts.Compared(d.ComparedText(st), answer)
		subject.Facts = &facts
		return newRoot
	}
	c, _ := d.Comparison(st.Focus())
	facts := subject.Facts.Reached(abstraction.Scalar)
	facts.Range, subject.Facts = facts.Range.Intersect(c.where(answer)), &facts
	if n := facts.Range.Low(); n == facts.Range.High() {
		only := flat.Int(n)
		if c.Literal.Value.IsChar() {
			only = flat.Char(rune(n))
		}
		d.Learn(subject, abstraction.Literal(only), nil)
	}
	return newRoot
}

// Forces goes on after the residual program has evaluated the subject of a stop. It reports whether that is a step of the program.
func (d *Driver) Forces(st Stop) bool {
	forced(st.Subject)
	strict, o := st.Focus(), d.Op(st.Focus())
	if o.Rule == RuleStrict {
		d.bind(strict, d.instantiateAt(strict.At, o.Arms[0], strict.Args[1:], strict.Args[:1]))
	}
	return o.Rule == RuleStrict
}

// Normalizes binds the free variable of a stop, and returns the unknowns that the residual program must normalize first.
func (d *Driver) Normalizes(st Stop) (unknowns []*node) {
	term := otherSide(st.Focus(), st.Subject)
	ends, _ := d.looseEnds(term)
	for _, end := range ends {
		if end.Kind == abstraction.Unknown {
			unknowns = append(unknowns, end)
			forced(end)
		}
	}
	d.bind(st.Subject, term)
	d.bind(st.Focus(), d.Truth)
	return unknowns
}

func forced(unknown *node) {
	facts := unknown.Facts.Forced()
	unknown.Facts = &facts
}
