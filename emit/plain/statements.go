package plain

import (
	"slices"
	"strings"
)

// The printer writes expressions as text, and statements as a tree that is just enough to turn
// jumps into the if, else and for that a person would write.

type block []*stmt

type stmt struct {
	kind stmtKind
	// text is the statement, or the part before its body. closing is the part after that.
	text, closing string
	cond          condition
	body, other   block
	label         *goLabel
	// declares has the variables that it adds to its block.
	declares []string
}

type stmtKind uint8

const (
	simple   stmtKind = iota
	leave             // a return or a panic
	jumpTo            // a goto, or within the label's loop a continue
	ifElse            // on cond
	cases             // a switch, whose body has the clauses
	clause            // of a switch
	braces            // a block
	loop              // of a label, while cond holds if that is set
	labelled          // the place of a label
)

// A condition is an expression and its negation.
type condition struct{ yes, no string }

func (c condition) not() condition { return condition{c.no, c.yes} }

func comparing(a, operator, opposite, b string) condition {
	return condition{"(" + a + " " + operator + " " + b + ")", "(" + a + " " + opposite + " " + b + ")"}
}

func equals(a, b string) condition { return comparing(a, "==", "!=", b) }

func holds(x string) condition { return condition{x, "!" + x} }

func (c condition) and(d condition) condition {
	return condition{"(" + c.yes + " && " + d.yes + ")", "(" + c.no + " || " + d.no + ")"}
}

func (c condition) or(d condition) condition { return c.not().and(d.not()).not() }

// clashes reports whether go vet would object to "c && d": it repeats a test, or wants two values of one operand.
func (c condition) clashes(d condition) bool {
	for part := range strings.SplitSeq(d.yes, " && ") {
		part = strings.Trim(part, "()")
		if operand, _, ok := strings.Cut(part, " == "); ok && strings.Contains(c.yes, "("+operand+" == ") || strings.Contains(c.yes, part) {
			return true
		}
	}
	return false
}

type goLabel struct{ name string }

func (b block) last() *stmt { return b[len(b)-1] }

// falls reports whether control can reach the end of a block.
func (b block) falls() bool {
	if len(b) == 0 {
		return true
	}
	switch s := b.last(); s.kind {
	case leave, jumpTo:
		return false
	case ifElse:
		return s.body.falls() || s.other.falls()
	case cases:
		return slices.ContainsFunc(s.body, func(c *stmt) bool { return c.body.falls() })
	case braces:
		return s.body.falls()
	case loop:
		return s.cond.yes != ""
	default:
		return true
	}
}

func (b block) has(wanted func(*stmt) bool) bool {
	return slices.ContainsFunc(b, func(s *stmt) bool { return wanted(s) || s.body.has(wanted) || s.other.has(wanted) })
}

func (b block) jumpsTo(l *goLabel) bool {
	return b.has(func(s *stmt) bool { return s.kind == jumpTo && s.label == l })
}

// jumpsInto reports whether a block has a jump to a label of another.
func (b block) jumpsInto(other block) bool {
	return slices.ContainsFunc(other, func(s *stmt) bool { return s.kind >= loop && b.jumpsTo(s.label) })
}

func (b block) size() (n int) {
	for _, s := range b {
		n += 1 + s.body.size() + s.other.size()
	}
	return n
}

// isSame reports whether two blocks are the same few simple statements.
func (b block) isSame(other block) bool {
	return slices.EqualFunc(b, other, func(s, t *stmt) bool {
		return s.kind <= jumpTo && s.kind == t.kind && s.text == t.text && s.label == t.label && s.body == nil && t.body == nil && s.declares == nil
	})
}

// branch returns the code that runs one of two blocks, neither of which falls. The longer is not indented.
func branch(c condition, yes, no block) block {
	if one := returnedCondition(c, yes, no); one != nil {
		return one
	} else if one := returnedCondition(c.not(), no, yes); one != nil {
		return one
	}
	if yes.size() > no.size() {
		c, yes, no = c.not(), no, yes
	}
	if no[0].kind == ifElse && no[0].other == nil && no[1:].isSame(yes) {
		return append(block{when(c.not(), no[:1])}, yes...)
	}
	if first := no[0]; first.kind == ifElse && first.other == nil && first.body.isSame(yes) && !c.not().clashes(first.cond.not()) {
		first.cond = c.or(first.cond)
		return no
	}
	return append(block{when(c, yes)}, no...)
}

// returnedCondition returns one statement for two that return Booleans, of which the second is a constant, or nil.
func returnedCondition(c condition, yes, no block) block {
	if len(yes) != 1 || len(no) != 1 || yes[0].kind != leave || yes[0].body != nil {
		return nil
	}
	value, returns := strings.CutPrefix(yes[0].text, "return ")
	switch d := holds(value); {
	case !returns:
	case no[0].text == "return false" && value == "true":
		return returning(c.yes)
	case no[0].text == "return true" && value == "false":
		return returning(c.no)
	case no[0].text == "return false" && !c.clashes(d):
		return returning(c.and(d).yes)
	}
	return nil
}

// when returns an if statement without an else.
func when(c condition, body block) *stmt {
	if len(body) == 1 && body[0].kind == ifElse && body[0].other == nil && !c.clashes(body[0].cond) {
		return &stmt{kind: ifElse, cond: c.and(body[0].cond), body: body[0].body}
	}
	return &stmt{kind: ifElse, cond: c, body: body}
}

// guarding returns an if statement that is never merged with another.
func guarding(header string, body block) *stmt {
	return &stmt{text: "if " + header + " {", body: body, closing: "}"}
}

func guardedLoop(cond string, body block) *stmt {
	return &stmt{text: "for " + cond + " {", body: body, closing: "}"}
}

// endsIn reports whether the last thing that a block does may be a jump to a label.
func (b block) endsIn(l *goLabel) bool {
	if len(b) == 0 {
		return false
	}
	s := b.last()
	return s.kind == jumpTo && s.label == l || s.kind == cases && slices.ContainsFunc(s.body, func(c *stmt) bool { return c.body.endsIn(l) }) ||
		(s.kind == ifElse || s.kind == braces) && (s.body.endsIn(l) || s.other.endsIn(l))
}

// fallInto removes the jumps to a label that stands at the end of a block. With nest, it
// does so for a jump in an if statement too, which then needs an else.
func (b block) fallInto(l *goLabel, nest bool) block {
	if len(b) == 0 {
		return b
	}
	switch s := b.last(); {
	case s.kind == jumpTo && s.label == l:
		return b[:len(b)-1].fallInto(l, nest)
	case s.kind == cases:
		for _, c := range s.body {
			c.body = c.body.fallInto(l, nest)
		}
	case s.kind == braces:
		s.body = s.body.fallInto(l, nest)
	case s.kind == ifElse:
		b = append(b[:len(b)-1], alternatives(s.cond, s.body.fallInto(l, nest), s.other.fallInto(l, nest))...)
	}
	for i := len(b) - 2; i >= 0 && b[i+1].kind != labelled && b[i+1].kind != loop; i-- {
		const short = 2
		if s := b[i]; s.kind == ifElse && s.other == nil && !s.body.falls() && s.body.endsIn(l) && (nest || b[i+1:].size() <= short) {
			b = append(b[:i:i], alternatives(s.cond, s.body.fallInto(l, nest), b[i+1:])...)
		}
	}
	return b
}

// alternatives returns the code that runs one of two blocks, which may fall.
func alternatives(c condition, yes, no block) block {
	switch {
	case len(yes) == 0 && len(no) == 0: // the condition may hold the only use of a variable
		return block{{text: "_ = " + c.yes}}
	case len(no) == 0:
		return block{when(c, yes)}
	case len(yes) == 0:
		return block{when(c.not(), no)}
	case !no.falls() && yes.falls():
		return append(block{when(c.not(), no)}, yes...)
	case !yes.falls():
		return append(block{when(c, yes)}, no...)
	}
	return block{{kind: ifElse, cond: c, body: yes, other: no}}
}

// looping returns the loop of a label. If it starts with its only way out, that is its condition.
func looping(l *goLabel, body block) block {
	s, after := &stmt{kind: loop, label: l, body: body}, block(nil)
	if test := body[0]; test.kind == ifElse && test.other == nil && !test.body.falls() {
		if !test.body.jumpsTo(l) && !test.body.jumpsInto(body[1:]) {
			s.cond, s.body, after = test.cond.not(), body[1:], test.body
		} else if !body[1:].jumpsTo(l) && !test.body.jumpsInto(body[1:]) {
			s.cond, s.body, after = test.cond, test.body, body[1:]
		}
	}
	s.body = s.body.fallInto(l, false)
	return append(block{s}, after...)
}

// sealed returns a block such that a goto may jump over it.
func (b block) sealed() block {
	if slices.ContainsFunc(b, func(s *stmt) bool { return s.declares != nil }) {
		return block{{kind: braces, body: b}}
	}
	return b
}

// String returns the source of the body of a function.
func (b block) String() string {
	w := &statementWriter{named: map[*goLabel]bool{}}
	w.write(b) // to find the labels that are named
	w.Reset()
	w.write(b)
	return w.String()
}

type statementWriter struct {
	strings.Builder
	named map[*goLabel]bool
	loops []*goLabel
}

func (w *statementWriter) line(parts ...string) {
	for _, part := range parts {
		w.WriteString(part)
	}
	w.WriteByte('\n')
}

func (w *statementWriter) write(b block) {
	for i, s := range b {
		switch s.kind {
		case jumpTo:
			w.jump(s.label)
		case ifElse:
			w.line("if ", s.cond.yes, " {")
			for ; len(s.other) == 1 && s.other[0].kind == ifElse; s = s.other[0] {
				w.write(s.body)
				w.line("} else if ", s.other[0].cond.yes, " {")
			}
			if w.write(s.body); s.other != nil {
				w.line("} else {")
				w.write(s.other)
			}
			w.line("}")
		case cases, braces:
			w.line(s.text, "{")
			w.write(s.body)
			w.line("}")
		case labelled, loop:
			if w.named[s.label] {
				w.line(s.label.name, ":")
			}
			if s.kind == loop {
				w.line("for ", s.cond.yes, " {")
				w.loops = append(w.loops, s.label)
				w.write(s.body)
				w.loops = w.loops[:len(w.loops)-1]
				w.line("}")
			} else if w.named[s.label] && i == len(b)-1 {
				w.line(";")
			}
		case clause:
			if len(s.body) > 0 || s.text != "default:" {
				w.line(s.text)
				w.write(s.body)
			}
		default:
			w.line(s.text)
			if w.write(s.body); s.closing != "" {
				w.line(s.closing)
			}
		}
	}
}

func (w *statementWriter) jump(l *goLabel) {
	switch i := slices.Index(w.loops, l); {
	case i >= 0 && i == len(w.loops)-1:
		w.line("continue")
		return
	case i >= 0:
		w.line("continue ", l.name)
	default:
		w.line("goto ", l.name)
	}
	w.named[l] = true
}
