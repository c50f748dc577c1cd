package driving

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file keeps known text in one piece. To append to it is one step, which gives a node
// "prepend text rest". To compare an unknown with it is one test, and a series of such
// tests becomes a decision tree. Any other code sees a text character by character.

// A textRule marks the first case of a function of the Prelude that has a rule here.
type textRule uint8

const (
	Appends  textRule = iota + 1 // its arguments are the two lists
	compares                     // its first and its last argument are
)

var textRules = map[flat.QName]textRule{
	flat.Prelude("++"): Appends, flat.Prelude("eqList"): compares, flat.Prelude("eqString"): compares,
}

// markTextRule gives a case its rule, if it has the form that the Prelude gives it.
func (l *language) markTextRule(o *op, c *flat.Case) {
	if f := o.Owner; f != nil && f.Body == o.code && textRules[f.Name] != 0 && len(f.Params) >= 2 && l.Speculates() {
		lists := f.Params[len(f.Params)-2:]
		subject, _ := c.Subject.(*flat.Var)
		if other := slices.Index(o.captured, lists[1]); subject != nil && subject.Local == lists[0] && other >= 0 {
			o.Text, o.other, o.Name = textRules[f.Name], other+1, f.Name
		}
	}
}

// TextOf returns the characters of a known text.
func TextOf(atom *node) string {
	var text []rune
	for ; atom.Sequence; atom = atom.Args[1] {
		text = append(text, atom.Args[0].Value.Char())
	}
	return string(text)
}

// matchText reports whether a case has been dealt with by a rule of this file.
func (r *runner) matchText(n *node, o *op) (st Stop, ok bool) {
	switch o.Text {
	case Appends:
		return r.appendText(n)
	case compares:
		return r.compareText(n, o)
	default:
		return st, false
	}
}

// Reassociate turns "(xs ++ ys) ++ zs" on a spine into "xs ++ (ys ++ zs)", which copies xs once.
func (d *Driver) Reassociate(root *node, spine []*node) (changed bool) {
	var uses map[*node]int
	for i := len(spine) - 1; i > 0; i-- {
		outer, inner := spine[i-1], spine[i]
		if d.Op(inner).Text != Appends || outer.Symbol != inner.Symbol {
			continue
		}
		if uses == nil {
			uses = abstraction.Uses(root)
		}
		if uses[inner] == 1 {
			outer.Args, changed = []*node{inner.Args[0], {Symbol: outer.Symbol, Args: []*node{inner.Args[1], outer.Args[1]}, At: outer.At}}, true
		}
	}
	return changed
}

// appendText reduces "xs ++ ys" if xs begins with known text. If nothing is known of xs and
// nothing looks at the result, a copy of (++) would gain nothing, so that is left to run time.
func (r *runner) appendText(n *node) (st Stop, ok bool) {
	front, rest := n.Arg(0), n.Args[1]
	switch {
	case r.pace == closing:
		return st, false
	case front.Kind == abstraction.Unknown:
		return Stop{Kind: StopOpaque}, !slices.ContainsFunc(r.stack, func(frame *node) bool { return r.Op(frame).Text != Appends })
	case front.Prepends:
		front, rest = front.Arg(0), &node{Symbol: n.Symbol, Args: []*node{front.Args[1], rest}, At: n.At}
	case !front.IsText():
		return st, false
	}
	r.write(n, node{Symbol: r.prepend.Symbol, Args: []*node{front, rest}, At: n.At})
	return st, true
}

// uncons takes the first character off a piece of text, if code without a rule here waits for it.
func (r *runner) uncons(n *node) Stop {
	text, rest, top := n.Arg(0), n.Args[1], len(r.stack)-1
	switch {
	case r.pace == closing:
	case top == 0:
		return Stop{Kind: StopValue}
	case r.Op(r.stack[top-1]).Text == Appends:
		n.Busy, r.stack = false, r.stack[:top]
		return Stop{}
	}
	if text.Args[1].IsText() {
		rest = &node{Symbol: n.Symbol, Args: []*node{text.Args[1], rest}, At: n.At}
	}
	r.write(n, *r.Construct(flat.Cons, n.At, text.Args[0].Thaw(), rest))
	return Stop{}
}

// compareText reduces "xs == ys" if one side is known text, and the other is too or is unknown.
func (r *runner) compareText(n *node, o *op) (st Stop, ok bool) {
	subject, text := n.Arg(0), n.Arg(o.other)
	if subject.IsText() && !text.IsText() && r.pace != closing {
		args := slices.Clone(n.Args)
		args[0], args[o.other] = text, subject
		r.write(n, node{Symbol: n.Symbol, Args: args, At: n.At})
		return st, true
	}
	if subject.Kind == abstraction.Unknown && subject.Facts.Is != nil {
		subject = subject.Facts.Is
	}
	if !text.IsText() {
		return st, false
	}
	text.Atom.Tested = text.Atom.Tested || r.pace != closing
	switch {
	case subject.IsText():
		if subject == n.Arg(0) {
			r.inspect(text)
			r.inspect(subject)
			subject.Atom.Key, text.Atom.Key = subject.Atom.Opened, text.Atom.Opened
		}
		r.Gains++
		return r.become(n, r.boolean(subject == text)), true
	case subject.Kind != abstraction.Unknown || subject.Facts.Excludes(text.Symbol):
		return st, false
	case slices.Contains(subject.Facts.IsNot, text):
		return r.become(n, r.falsity), true
	default:
		text.Atom.Sought = text.Atom.Sought || !subject.Input
		return Stop{Kind: StopText, Subject: subject}, true
	}
}

// ComparedText returns the known text of a stop that compares an unknown with one.
func (d *Driver) ComparedText(st Stop) *node { return st.Focus().Arg(d.Op(st.Focus()).other) }
