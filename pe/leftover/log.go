package leftover

import (
	"slices"
	"strconv"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/source"
)

// This file notes which known data driving writes into the residual code, and why; see leftover.go.

// Log has the known data that a pass has written.
type Log struct {
	*driving.Driver
	// why is the cause for which the data that is being written has to be, if any.
	why     Cause
	written []writtenData
	noted   map[*node]Cause
	// search is where the keys in a list of pairs are tested against the literals in sought.
	search source.Span
	sought []string
}

// NewLog returns a log that is empty.
func NewLog(d *driving.Driver) *Log { return &Log{Driver: d, noted: map[*node]Cause{}} }

// Mark returns a function that forgets what is noted from now on.
func (s *Log) Mark() (undo func()) {
	written := s.written
	return func() { s.written = written }
}

// writtenData is a piece of known data in residual code. One of its fields says what kind.
type writtenData struct {
	why Cause
	// typ is a type of the user's. key is a text that names something, and list the start of a list.
	typ  *flat.TypeDecl
	key  *node
	list flat.Expr
	// entry is a literal or a constructor that has been a key.
	entry *symbol
	// lost is a key of an environment that could not be a table.
	lost string
	at   source.Span
	// index says that it is a number which selects a part of known data.
	index bool
}

// keyText returns the key, if it is one that the program has looked for.
func (d writtenData) keyText() string {
	if d.key == nil || !d.key.Atom.Opened && !d.key.Atom.Sought {
		return ""
	}
	return driving.TextOf(d.key)
}

// LosesKeys reports whether a key that the program looks for has been written.
func (s *Log) LosesKeys() bool {
	return slices.ContainsFunc(s.written, func(d writtenData) bool { return d.why != OverBudget && d.keyText() != "" })
}

// IsResult reports whether the code that is being written gives a part of the goal's result.
func (s *Log) IsResult() bool { return s.why == NoCause }

// Because writes code in which known data has a cause.
func (s *Log) Because(why Cause, write func() flat.Expr) flat.Expr {
	outer := s.why
	if outer != Hidden {
		s.why = why
	}
	code := write()
	s.why = outer
	return code
}

// CauseIn returns the cause for the known data in a node that is evaluated at run time.
func (s *Log) CauseIn(n *node, isCut bool) Cause {
	switch o := s.Op(n); {
	case o == s.Hide:
		return Grows
	case o.Rule == driving.RuleUnknown:
		s.written = append(s.written, writtenData{why: Hidden})
		return Hidden
	case isCut:
		return Returned
	case o.Text == driving.Appends && n.Arg(1).IsText():
	case o.Text == driving.Appends || o.Rule == driving.RuleScalar || o.Rule == driving.RuleNormal:
		return s.why
	case s.IsShared(o) && o.Owner.InUserCode() && s.why != Hidden && s.MayBeProgram(o.Owner):
		types := s.UserTypes(o.Owner.Type)
		if types == nil {
			s.written = append(s.written, writtenData{why: TooLarge, list: s.Sketch(n), at: n.At})
		}
		for _, t := range types {
			s.written = append(s.written, writtenData{why: TooLarge, typ: t})
		}
	}
	return Passed
}

// NoteWritten looks at a node that is about to be written.
func (s *Log) NoteWritten(n *node) {
	if s.why == NoCause || s.Automatic || n.Var != nil {
		return
	}
	if key, link := s.LostKey(n); key != nil {
		why := s.why
		if why == Grows && !link.Hides {
			why = Varies
		}
		s.written = append(s.written, writtenData{why: why, lost: s.nameOf(key), at: n.At})
		return
	}
	generalized := s.why == Grows || s.why == Varies
	// An index that the whistle gives up is a return address, for which a case over the places is the best there is.
	if s.why == Varies && n.Kind == abstraction.Lit && n.Index > 0 {
		s.written = append(s.written, writtenData{why: s.why, index: true})
	} else if generalized && n.IsText() && n.Atom.Key {
		s.written = append(s.written, writtenData{why: s.why, key: n})
	}
	if generalized && n.Key && n.Exact() && !n.Learnt {
		s.written = append(s.written, writtenData{why: s.why, entry: n.Symbol})
	}
	if n.Kind != abstraction.Cons || len(n.Args) == 0 {
		return
	}
	for _, key := range n.Keys() {
		if key.IsText() {
			s.written = append(s.written, writtenData{why: s.why, key: key})
		} else {
			s.written = append(s.written, writtenData{why: s.why, entry: key.Symbol})
		}
	}
	cons := s.Program.Cons(s.Op(n).Name)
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
		s.written = append(s.written, writtenData{why: s.why, list: s.Sketch(n)})
	}
	if t := cons.Type; t.InUserCode() && !t.Name.IsDictionary() {
		s.written = append(s.written, writtenData{why: s.why, typ: t})
	}
	for _, arg := range n.Args {
		if !n.Atom.Flat && !arg.IsText() {
			s.NoteWritten(arg)
		}
	}
}

func (s *Log) nameOf(key *node) string {
	switch {
	case key.IsText():
		return strconv.Quote(driving.TextOf(key))
	case key.Kind == abstraction.Lit:
		return key.Value.String()
	}
	return s.Op(key).Name.Name
}

// NoteTest looks at a test that is about to be written. It may be a search for a key that was once found while specializing.
func (s *Log) NoteTest(st driving.Stop) {
	for _, head := range st.Heads {
		if st.Subject.Role != abstraction.Key {
			return
		}
		if head.Kind == abstraction.Cons && head.Key {
			s.search, s.sought = st.Focus().At, append(s.sought, s.Op(&node{Symbol: head}).Name.Name)
		} else if atom := s.Atoms.Find(head, nil); atom != nil && atom.Key {
			s.search, s.sought = st.Focus().At, append(s.sought, head.Value.String())
		}
	}
}
