package abstraction

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
)

// A Generalization is a term of which two others are instances.
type Generalization struct {
	// Term has no spine. It is nil if the two have nothing in common.
	Term *Term
	// Left and Right give, for each parameter of Term, the node that it stands for
	// in the first and in the second term.
	Left, Right []*Node
}

// Generalize returns the most specific generalization of a and b that keeps
// their sharing: each thunk and each free variable of an instance is either one
// node of the result, or lies wholly in what the parameters stand for.
//
// It asks deterministic whether a node is [Facts.Deterministic].
func Generalize(a, b *Term, deterministic func(*Node) bool) Generalization {
	g := generalizer{deterministic: deterministic}
	return g.terms(a, b)
}

// Join is Generalize for two paths that meet, of which b has a spine. Where known data,
// a key or code differs within a thunk, it makes a parameter of the whole thunk, which can
// then be specialized for what it holds.
func Join(a, b *Term, deterministic func(*Node) bool) Generalization {
	g := generalizer{deterministic: deterministic, spine: b.Spine}
	return g.terms(a, b)
}

func (g *generalizer) terms(a, b *Term) Generalization {
	g.banned, g.pads = map[*Node]bool{}, map[pair]*Node{}
	for {
		g.pairs, g.sources, g.partners, g.retry = make(map[pair]*Node, b.Size), make(map[*flat.Local]pair, len(b.Params)), map[*Node]*Node{}, false
		root := g.node(a.Root, b.Root, nil)
		if root.Kind == Unknown {
			return Generalization{}
		}
		result := Generalization{Term: NewTerm(root, nil)}
		for _, param := range result.Term.Params {
			source := g.sources[param.Var]
			result.Left, result.Right = append(result.Left, source.a), append(result.Right, source.b)
		}
		if g.banShared(result); !g.retry {
			return result
		}
	}
}

type pair struct{ a, b *Node }

type generalizer struct {
	deterministic func(*Node) bool
	// spine is set for a join.
	spine []*Node
	// banned has the thunks and free variables that must become parameters.
	banned map[*Node]bool
	pads   map[pair]*Node

	pairs    map[pair]*Node
	sources  map[*flat.Local]pair
	partners map[*Node]*Node // of the thunks and free variables in the result
	retry    bool
}

// node generalizes a pair. Above b, thunk is the nearest one that is no part of the spine, and for which no other waits.
func (g *generalizer) node(a, b, thunk *Node) *Node {
	switch {
	case a.Atom != nil && a == b:
		return a
	case a.Kind == Lit && a.Same(b.Symbol):
		return b
	case g.pairs[pair{a, b}] != nil:
		return g.pairs[pair{a, b}]
	case lacksSlot(a, b):
		return g.node(a, g.padded(b, a), thunk)
	case lacksSlot(b, a):
		return g.node(g.padded(a, b), b, thunk)
	case !g.agree(a, b) || thunk != nil && a.Atom != nil && b.Atom != nil && a.Kind == Cons: // however small, they are two programs
		if thunk != nil && (a.IsKnown() || b.IsKnown() || a.Key && b.Key && !a.Learnt && !b.Learnt) {
			g.banned[thunk], g.retry = true, true
		}
		return g.named(pair{a, b}, &Node{Symbol: UnknownSymbol, At: a.At, Facts: g.facts(a, b)})
	}
	n := &Node{Symbol: a.Symbol, At: a.At, Endless: a.Endless, Args: make([]*Node, len(a.Args))}
	if g.pairs[pair{a, b}] = n; b.Birth != 0 {
		n.Birth = b.Birth
	}
	if a.Var != nil && b.Var != nil {
		g.named(pair{a, b}, n).Learnt = a.Learnt && b.Learnt
	}
	if a.Unique() {
		g.partners[a], g.partners[b] = b, a
		if g.spine != nil && !slices.Contains(g.spine, b) && (thunk == nil || thunk.Arithmetic || thunk.Args[0] != b) {
			thunk = b
		}
	}
	isNew := a.Sequence && g.pairs[pair{a.Args[0], b.Args[0]}] == nil
	for i := range a.Args {
		n.Args[i] = g.node(a.Args[i], b.Args[i], thunk)
	}
	// Of a list that grows, a first cell of which nothing else knows would only be taken apart and built again.
	grows := func(n *Node) bool { return n.Args[1].Sequence && n.Args[1].Var == nil }
	if isNew && n.Var == nil && n.Args[0].Kind == Unknown && n.Args[1].Kind == Unknown && (grows(a) || grows(b)) {
		return g.named(pair{a, b}, &Node{Symbol: UnknownSymbol, At: a.At, Facts: g.facts(a, b)})
	}
	for _, side := range []*Node{a, b} { // an atom that has lost nothing stays one
		if side.Atom != nil && slices.EqualFunc(n.Args, side.Args, sameAtom) {
			g.pairs[pair{a, b}] = side
			return side
		}
	}
	return n
}

// lacksSlot reports whether other is a table, or the end of one, that has no slot for the first key of table.
func lacksSlot(table, other *Node) bool {
	return table.IsSlot() && (other.IsValue() || other.Symbol == table.Symbol && Compare(table.Args[0], other.Args[0]) < 0)
}

// padded returns other with an empty slot for the first key of table.
func (g *generalizer) padded(other, table *Node) *Node {
	if g.pads[pair{other, table}] == nil {
		g.pads[pair{other, table}] = &Node{Symbol: table.Symbol, Args: []*Node{table.Args[0], table.Absent, other}, At: table.At}
	}
	return g.pads[pair{other, table}]
}

func sameAtom(n, atom *Node) bool { return n == atom || n.Kind == Lit && n.Same(atom.Symbol) }

// agree reports whether the result has a node for a and b that is no parameter.
func (g *generalizer) agree(a, b *Node) bool {
	switch {
	case a.Symbol != b.Symbol || a.Kind == Unknown || g.banned[a] || g.banned[b]:
		return false
	case a.Kind == Thunk && (a.Atom != nil || b.Atom != nil), a.Prepends && a.Args[0] != b.Args[0]:
		return false
	case a.Atom != nil && b.Atom != nil: // to share a prefix of two lists gains nothing
		return a.Kind == Partial || !a.Sequence && a.Atom.isSmall()
	default: // one that has a partner already would be copied; banShared sees to that
		return !a.Unique() || g.partners[a] == nil && g.partners[b] == nil
	}
}

func (g *generalizer) named(source pair, n *Node) *Node {
	name := ""
	for _, x := range []*flat.Local{source.b.Var, source.a.Var} {
		if x != nil && x.Name != "" {
			name = x.Name
		}
	}
	n.Var, n.Input, n.Role = flat.NewLocal(name), source.a.Input && source.b.Input, max(source.a.Role, source.b.Role)
	g.pairs[source], g.sources[n.Var] = n, source
	return n
}

func (g *generalizer) facts(a, b *Node) *Facts {
	both := g.factsOf(a).meet(g.factsOf(b))
	return &both
}

func (g *generalizer) factsOf(n *Node) Facts {
	if n.Kind == Unknown {
		return *n.Facts
	}
	facts := Facts{Deterministic: g.deterministic(n)}
	switch {
	case n.Kind == Lit || n.Kind == Cons && len(n.Args) == 0:
		facts.Stage = Scalar
	case n.IsValue() && !n.Newtype:
		facts.Stage = Bound
	}
	return facts
}

// banShared bans what is both in the result and in one of its parameters.
func (g *generalizer) banShared(result Generalization) {
	Visit(func(n *Node) bool {
		if g.partners[n] != nil {
			g.banned[n], g.retry = true, true
		}
		return true
	}, slices.Concat(result.Left, result.Right)...)
}
