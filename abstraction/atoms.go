package abstraction

import (
	"encoding/binary"
	"unicode/utf8"

	"github.com/curryspec/curryspec/source"
)

// An Atom describes a hash-consed node: known data, whose parts are atoms too.
// Embedding takes atoms for letters of a finite alphabet, so two places in an
// interpreted program never embed each other.
type Atom struct {
	ID int32
	// Size is its number of nodes as a tree, up to maxSize.
	Size int32
	// Generation is 0 for the program's text, and otherwise one more than that of
	// the atoms it was computed from. Bounding it keeps the alphabet finite.
	Generation int32
	// Parents counts the atoms that have it as an argument.
	Parents int32
	// Whole says that it holds no thunk.
	Whole bool
	// Flat says that it has no parts, or is a list of literals. Text says that it is one of one or more characters.
	Flat, Text bool
	// Opened says that driving has looked into it, and Pinned that the program has declared it known.
	Opened, Pinned bool
	// A text is a Key once it has been compared with a known one, as the names in an environment are. It is
	// Tested once it has been compared with any other, and Sought if that was no part of the input.
	Key, Tested, Sought bool
}

// isSmall reports whether an atom also counts as the structure that it is: an
// initial environment or accumulator grows into one that is no atom.
func (a *Atom) isSmall() bool { return a.Size <= 16 && !a.Pinned }

const maxSize = 1 << 28

// Atoms is a table of atoms. The zero value is empty.
type Atoms struct {
	table map[string]*Node
	key   []byte
}

// Len returns the number of atoms.
func (t *Atoms) Len() int { return len(t.table) }

// Find returns the atom with that symbol and those atoms as arguments, or nil.
func (t *Atoms) Find(s *Symbol, args []*Node) *Node {
	t.key = AppendCall(t.key[:0], s, args)
	return t.table[string(t.key)]
}

// Intern is Find, but makes the atom if there is none.
func (t *Atoms) Intern(s *Symbol, args []*Node, at source.Span, generation int32) *Node {
	t.key = AppendCall(t.key[:0], s, args)
	if s.Kind == Thunk { // a failure or an error is reported with its place
		t.key = binary.AppendVarint(t.key, int64(at.Start))
	}
	if n := t.table[string(t.key)]; n != nil {
		return n
	}
	atom := &Atom{ID: int32(len(t.table)), Size: 1, Generation: generation, Whole: s.Kind != Thunk, Flat: len(args) == 0}
	for _, arg := range args {
		arg.Atom.Parents++
		atom.Size = min(atom.Size+arg.Atom.Size, maxSize)
		atom.Whole = atom.Whole && (arg.Atom.Whole || s.Kind == Partial)
	}
	if s.Sequence {
		head, tail := args[0], args[1]
		atom.Flat = head.Kind == Lit && tail.Atom.Flat
		atom.Text = head.Value.IsChar() && utf8.ValidRune(head.Value.Char()) && (tail.Atom.Text || tail.Kind == Cons && len(tail.Args) == 0)
	}
	if t.table == nil {
		t.table = map[string]*Node{}
	}
	n := &Node{Symbol: s, Args: args, At: at, Atom: atom}
	t.table[string(t.key)] = n
	return n
}

// AppendCall appends bytes that identify a symbol applied to atoms.
func AppendCall(key []byte, s *Symbol, atoms []*Node) []byte {
	key = s.appendKey(key)
	for _, arg := range atoms {
		key = binary.AppendUvarint(key, uint64(arg.Atom.ID))
	}
	return key
}
