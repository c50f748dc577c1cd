// Package abstraction decides when the specializer must stop telling two
// configurations apart, and what it keeps of them (Peemöller 2017, §7.3).
//
// A configuration is a graph of [Node]s, in which an edge that occurs twice is
// a shared computation. [NewTerm] freezes one. [Operator.Blows] compares two
// terms, by homeomorphic embedding unless asked otherwise, and [Generalize]
// returns their most specific generalization. [Term.Outline] finds the terms whose
// paths meet. Known data is hash-consed in [Atoms], so its size does not count.
//
// It is a part of curryspec's implementation, not an API for other programs.
package abstraction

import (
	"slices"
	"sync/atomic"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// Kind is what a node stands for.
type Kind uint8

// The kinds of nodes.
const (
	Unknown Kind = iota // a variable of the residual program
	Free                // an unbound free variable that the residual program has not seen
	Link                // an indirection to its one argument
	Lit                 // a literal
	Cons                // a constructor with its fields
	Partial             // a partial call or an action: a value whose arguments no pattern sees
	Thunk               // a computation that has not run
)

// A Symbol labels nodes. A program has finitely many, but for literals.
type Symbol struct {
	Kind Kind
	// ID tells the symbols of kinds Cons, Partial and Thunk apart. It is positive.
	ID int32
	// Value is the value of a Lit.
	Value flat.Literal
	// Sequence marks the list constructor, whose head is an element, never a key.
	Sequence bool
	// Newtype marks a constructor that is no head normal form: its field decides.
	Newtype bool
	// Arithmetic marks a primitive on numbers or characters.
	Arithmetic bool
	// Prepends marks the thunk that puts a known text before a list.
	Prepends bool
	// View marks a thunk that does no work, and so may be copied.
	View bool
	// Packed marks a thunk that stands for a large part of a graph.
	Packed bool
	// Absent is set on the slot of a table, and is the Maybe of one whose key has no entry. Such a slot equals its rest.
	Absent *Node
	// Key marks a literal or a constructor without fields once a known one has been looked for, as in an environment.
	Key bool
}

// The symbols of the kinds that have only one.
var (
	UnknownSymbol = &Symbol{Kind: Unknown}
	FreeSymbol    = &Symbol{Kind: Free}
	LinkSymbol    = &Symbol{Kind: Link}
)

// Literal returns a symbol for a literal.
func Literal(value flat.Literal) *Symbol { return &Symbol{Kind: Lit, Value: value} }

// Same reports whether s and t are one symbol.
func (s *Symbol) Same(t *Symbol) bool {
	return s == t || s.Kind == Lit && t.Kind == Lit && s.Value == t.Value
}

// A Node is a cell of the specializer's heap.
type Node struct {
	*Symbol
	Args []*Node
	// At is the source that it came from, and no part of its identity.
	At source.Span

	// Var is the residual variable that holds the node at run time. An Unknown
	// has one, and so has a constructor that need not be built again.
	Var *flat.Local
	// Facts is what has been learnt about an Unknown.
	Facts *Facts
	// Atom is set on hash-consed nodes, which never change.
	Atom *Atom

	// Computed marks a literal that comes from arithmetic, not from the program.
	// Learnt marks a literal or a constructor that a test has shown an unknown to be.
	Computed, Learnt bool
	// Input marks an unknown, learnt or not, that is a part of the goal's variables.
	Input bool
	// Role is the place of an unknown in a list of pairs that is no input.
	Role Role
	// Pinned marks a literal that the program has declared known.
	Pinned bool
	// Index, if positive, says that a number selects a part of known data, as a program
	// counter does, or has just been computed from such a one. Its values are different places.
	Index int8

	// Decided counts the comparisons that the range of an unknown has decided.
	Decided int8

	// Busy marks a thunk under evaluation.
	Busy bool
	// Endless marks a thunk whose speculation has been tried, and did not end.
	Endless bool

	// Birth tells the frames of a stack apart. Copies keep it, and a step of the frame clears it.
	// For a list cell it tells the joins apart at which cells have been new, or is [Read].
	Birth int32

	// A traversal stamps the nodes that it has seen, and numbers them.
	stamp uint32
	index int32
}

// A Role is a place in a list of pairs, such as an environment.
type Role uint8

// The roles.
const (
	Element Role = iota + 1
	Key          // the first field of an element
)

// stamps makes the stamp of each traversal a new one. Traversals do not nest.
var stamps atomic.Uint32

// NewUnknown returns the node of a residual variable.
func NewUnknown(x *flat.Local, facts Facts) *Node {
	return &Node{Symbol: UnknownSymbol, Var: x, Facts: &facts}
}

// Resolve follows indirections.
func (n *Node) Resolve() *Node {
	for n.Kind == Link {
		n = n.Args[0]
	}
	return n
}

// Arg returns an argument, past any indirection.
func (n *Node) Arg(i int) *Node { return n.Args[i].Resolve() }

// IsValue reports whether n is a known head normal form.
func (n *Node) IsValue() bool { return n.Kind == Lit || n.Kind == Cons || n.Kind == Partial }

// IsSlot reports whether n is a table, with a key, a Maybe and a rest.
func (n *Node) IsSlot() bool { return n.Absent != nil }

// IsKnown reports whether n is code or structured data that the specializer knows.
func (n *Node) IsKnown() bool {
	return n.Kind == Partial || len(n.Args) > 0 && n.Var == nil && n.IsGround()
}

// IsGround reports whether n is a value in which nothing is unknown or computed.
func (n *Node) IsGround() bool {
	return !Reaches(func(n *Node) bool { return !n.IsValue() || n.Kind == Lit && !n.Exact() }, n)
}

// Unique reports whether a copy of n would repeat work, a choice or a free variable.
func (n *Node) Unique() bool { return n.Atom == nil && (n.Kind == Thunk && !n.View || n.Kind == Free) }

// Exact reports whether a literal is one of finitely many.
func (n *Node) Exact() bool { return !n.Computed || n.IsIndex() }

// IsIndex reports whether a literal says where in known data the computation is.
func (n *Node) IsIndex() bool { return n.Pinned || n.Index > 0 }

// IsText reports whether n is a known list of one or more characters.
func (n *Node) IsText() bool { return n.Atom != nil && n.Atom.Text }

// Read is the Birth of a list cell that driving has taken apart.
const Read = -1

// Keys returns the names in an entry that the program has built, as for an environment: those of its fields, but for the last, that may be one.
func (n *Node) Keys() (keys []*Node) {
	if n.IsSlot() {
		return []*Node{n.Arg(0)}
	}
	if n.Kind != Cons || n.Atom != nil || n.Var != nil || n.Sequence {
		return nil
	}
	for i := range len(n.Args) - 1 {
		if key := n.Arg(i); key.IsText() || key.Key && !key.Learnt && !key.Computed {
			keys = append(keys, key)
		}
	}
	return keys
}

// HoldsKeys reports whether a computation may return an environment, whose keys a cut would lose.
func HoldsKeys(root *Node) bool {
	return Reaches(func(n *Node) bool {
		return n.IsSlot() || slices.ContainsFunc(n.Keys(), func(key *Node) bool { return key.Key || key.Atom.Opened || key.Atom.Sought })
	}, root)
}

// Thaw returns a node that may stand for n in a heap. Literals and thunks are
// written to there, so those of an atom are copied.
func (n *Node) Thaw() *Node {
	if n.Atom == nil || n.Kind == Cons || n.Kind == Partial {
		return n
	}
	return &Node{Symbol: n.Symbol, Args: n.Fields(), At: n.At}
}

// Fields returns a copy of the arguments, thawed.
func (n *Node) Fields() []*Node {
	fields := make([]*Node, len(n.Args), len(n.Args)+1)
	for i, arg := range n.Args {
		fields[i] = arg.Thaw()
	}
	return fields
}

// Visit calls visit once for each node that the roots reach, parents first,
// and goes on below it if visit says so. It skips atoms and indirections.
func Visit(visit func(*Node) bool, roots ...*Node) {
	stamp := stamps.Add(1)
	var walk func(*Node)
	walk = func(n *Node) {
		if n = n.Resolve(); n.Atom != nil || n.stamp == stamp {
			return
		}
		n.stamp = stamp
		if visit(n) {
			for _, arg := range n.Args {
				walk(arg)
			}
		}
	}
	for _, root := range roots {
		walk(root)
	}
}

// Reaches reports whether the roots reach a node, other than an atom, that passes a test.
func Reaches(test func(*Node) bool, roots ...*Node) (found bool) {
	Visit(func(n *Node) bool {
		found = found || test(n)
		return !found
	}, roots...)
	return found
}

// Copy returns a copy of the graph below root, without indirections. If replace
// is not nil, it may change each copied node before its arguments are copied.
func Copy(root *Node, replace func(original, copied *Node)) *Node {
	root, _ = copyAll(root, replace)
	return root
}

// copyAll also returns the copies, by the index that it leaves in each original.
func copyAll(root *Node, replace func(original, copied *Node)) (*Node, []*Node) {
	stamp, copies := stamps.Add(1), make([]*Node, 0, 64)
	var clone func(*Node) *Node
	clone = func(n *Node) *Node {
		if n = n.Resolve(); n.Atom != nil {
			return n.Thaw()
		}
		if n.stamp == stamp {
			return copies[n.index]
		}
		c := new(Node)
		*c = *n
		n.stamp, n.index, copies = stamp, int32(len(copies)), append(copies, c)
		c.Busy = false
		if replace != nil {
			replace(n, c)
		}
		args := make([]*Node, len(c.Args))
		for i, arg := range c.Args {
			args[i] = clone(arg)
		}
		c.Args = args
		return c
	}
	root = clone(root)
	return root, copies
}
