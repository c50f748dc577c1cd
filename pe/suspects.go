package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// This file notes which known data driving writes into the residual code, and why; see leftover.go.

// suspects has the known data that a pass has written.
type suspects struct {
	// why is the cause for which the data that is being written has to be, if any.
	why     Cause
	written []writtenData
	noted   map[*node]Cause
	// search is where the keys in a list of pairs are tested against the literals in sought.
	search source.Span
	sought []string
	// dispatch is where an unknown index is tested against the places in known data, if anywhere.
	dispatch source.Span
}

// writtenData is a piece of known data in residual code. One of its fields says what kind.
type writtenData struct {
	why Cause
	// typ is a type of the user's. key is a text that names something, and list the start of a list.
	typ  *flat.TypeDecl
	key  *node
	list flat.Expr
	// index says that it is a number which selects a part of known data, and entry that it is a literal which has been a key.
	index, entry bool
}

// keyText returns the key, if it is one that the program has looked for.
func (d writtenData) keyText() string {
	if d.key == nil || !d.key.Atom.Opened && !d.key.Atom.Sought {
		return ""
	}
	return textOf(d.key)
}

func (s *suspects) losesKeys() bool {
	return slices.ContainsFunc(s.written, func(d writtenData) bool { return d.keyText() != "" })
}

// because writes code in which known data has a cause.
func (s *specializer) because(why Cause, write func() flat.Expr) flat.Expr {
	outer := s.why
	if outer != Hidden {
		s.why = why
	}
	code := write()
	s.why = outer
	return code
}

// causeIn returns the cause for the known data in a node that is evaluated at run time.
func (s *specializer) causeIn(n *node, isCut bool) Cause {
	switch o := s.op(n); {
	case o == s.hide:
		return Grows
	case o.rule == ruleUnknown:
		s.written = append(s.written, writtenData{why: Hidden})
		return Hidden
	case isCut:
		return Returned
	case o.text == appends && isText(n.Arg(1)):
	case o.text == appends || o.rule == ruleScalar || o.rule == ruleNormal:
		return s.why
	case s.isShared(o) && o.owner.InUserCode() && s.why != Hidden:
		for _, t := range s.userTypes(o.owner.Type) {
			s.written = append(s.written, writtenData{why: TooLarge, typ: t})
		}
	}
	return Passed
}

func (s *specializer) userTypes(t flat.Type) (types []*flat.TypeDecl) {
	if c, ok := t.(*flat.TCons); ok {
		if decl := s.program.Type(c.Name); decl != nil && decl.InUserCode() {
			types = append(types, decl)
		}
		for _, arg := range c.Args {
			types = append(types, s.userTypes(arg)...)
		}
	}
	return types
}

// noteWritten looks at a node that is about to be written.
func (s *specializer) noteWritten(n *node) {
	if s.why == NoCause || s.automatic || n.Var != nil {
		return
	}
	generalized := s.why == Grows || s.why == Varies
	// An index that the whistle gives up is a return address, for which a case over the places is the best there is.
	if s.why == Varies && n.Kind == abstraction.Lit && n.Index > 0 {
		s.written = append(s.written, writtenData{why: s.why, index: true})
	} else if generalized && isText(n) && n.Atom.Key {
		s.written = append(s.written, writtenData{why: s.why, key: n})
	}
	if generalized && n.Kind == abstraction.Lit && n.Exact() && !n.Learnt && s.isKey(n.Symbol) {
		s.written = append(s.written, writtenData{why: s.why, entry: true})
	}
	if n.Kind != abstraction.Cons || len(n.Args) == 0 {
		return
	}
	for _, key := range keysOf(n) {
		s.written = append(s.written, writtenData{why: s.why, key: key})
	}
	cons := s.program.Cons(s.op(n).name)
	for i, field := range cons.Fields { // what a parser builds from the input was never known
		if t, ok := field.(*flat.TCons); ok && t.Name == cons.Type.Name && s.why == Returned && !n.Arg(i).IsValue() && n.Atom == nil {
			s.written = append(s.written, writtenData{why: Hidden, typ: cons.Type})
		}
	}
	if n.Atom == nil || s.noted[n] == s.why {
		return
	}
	s.noted[n] = s.why
	if n.Sequence && n.Atom.Opened && !n.Atom.Key && s.why != Returned && s.why != Passed && (!n.Atom.Flat || n.Atom.Size > minLeftoverList) {
		s.written = append(s.written, writtenData{why: s.why, list: s.sketch(n)})
	}
	if t := cons.Type; t.InUserCode() && !t.Name.IsDictionary() {
		s.written = append(s.written, writtenData{why: s.why, typ: t})
	}
	for _, arg := range n.Args {
		if !n.Atom.Flat && !isText(arg) {
			s.noteWritten(arg)
		}
	}
}

// noteTest looks at a test that is about to be written. It may be a search for a key that was once found while specializing.
func (s *specializer) noteTest(st stop) {
	for _, head := range st.heads {
		if st.subject.Role == abstraction.Key && s.isKey(head) {
			s.search, s.sought = st.focus().At, append(s.sought, head.Value.String())
		}
	}
}

func (s *specializer) isKey(literal *symbol) bool {
	atom := s.atoms.Find(literal, nil)
	return atom != nil && atom.Atom.Key
}
