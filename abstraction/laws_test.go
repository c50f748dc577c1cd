package abstraction

import (
	"flag"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "500", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

var (
	nilSymbol  = &Symbol{Kind: Cons, ID: 1}
	consSymbol = &Symbol{Kind: Cons, ID: 2, Sequence: true}
	unary      = &Symbol{Kind: Thunk, ID: 3}
	binary2    = &Symbol{Kind: Thunk, ID: 4}
	top        = &Symbol{Kind: Thunk, ID: 5}

	table   Atoms
	nilAtom = table.Intern(nilSymbol, nil, source.Span{}, 0)
)

func app(s *Symbol, args ...*Node) *Node { return &Node{Symbol: s, Args: args} }
func unknown() *Node                     { return NewUnknown(flat.NewLocal(""), Facts{}) }
func number(n int64) *Node               { return &Node{Symbol: Literal(flat.Int(n)), Computed: true} }
func term(n *Node) *Term                 { root := app(top, n); return NewTerm(root, []*Node{root}) }
func never(*Node) bool                   { return false }

func embeds(a, b *Term) bool {
	_, ok := Embeds(a, b, 32)
	return ok
}

// graphs draws an acyclic graph in which any node may be shared.
var graphs = rapid.Custom(func(t *rapid.T) *Node {
	nodes := []*Node{unknown()}
	earlier := func() *Node { return nodes[len(nodes)-1-rapid.IntRange(0, len(nodes)-1).Draw(t, "arg")] }
	for range rapid.IntRange(0, 7).Draw(t, "size") {
		var n *Node
		switch rapid.IntRange(0, 6).Draw(t, "kind") {
		case 0:
			n = app(unary, earlier())
		case 1:
			n = app(binary2, earlier(), earlier())
		case 2:
			n = app(consSymbol, earlier(), earlier())
		case 3:
			n = unknown()
		case 4:
			n = app(FreeSymbol)
		case 5:
			n = number(rapid.Int64Range(0, 3).Draw(t, "number"))
		default:
			n = nilAtom
		}
		nodes = append(nodes, n)
	}
	return nodes[len(nodes)-1]
})

// naive is homeomorphic embedding by its definition, on trees.
func naive(a, b *Node) bool {
	switch {
	case slices.ContainsFunc(b.Args, func(arg *Node) bool { return naive(a, arg) }):
		return true
	case a.Kind == Lit:
		return b.Kind == Unknown || b.Kind == Lit && magnitude(a.Value, 32) <= magnitude(b.Value, 32)
	default:
		return a.Symbol == b.Symbol && slices.EqualFunc(a.Args, b.Args, naive)
	}
}

func TestEmbeddingAgreesWithItsDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := graphs.Draw(t, "a"), graphs.Draw(t, "b")
		if got, want := embeds(term(a), term(b)), naive(a, b); got != want {
			t.Fatalf("Embeds = %v, want %v", got, want)
		}
	})
}

func TestEmbeddingIsAQuasiOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := graphs.Draw(t, "a"), graphs.Draw(t, "b")
		if !embeds(term(a), term(a)) {
			t.Fatal("not reflexive")
		}
		if c := app(binary2, graphs.Draw(t, "c"), b); embeds(term(a), term(b)) && !embeds(term(a), term(c)) {
			t.Fatal("not transitive")
		}
	})
}

func TestLongSequencesBlow(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var earlier []*Term
		for range 200 {
			next := term(graphs.Draw(t, "next"))
			if slices.ContainsFunc(earlier, func(e *Term) bool { return embeds(e, next) }) {
				return
			}
			earlier = append(earlier, next)
		}
		t.Fatal("no term embeds an earlier one")
	})
}

// instantiate puts what the parameters stand for in their places.
func instantiate(general *Term, args []*Node) *Node {
	root := Copy(general.Root, nil)
	for i, param := range general.Params {
		Visit(func(n *Node) bool {
			if n.Var == param.Var {
				*n = Node{Symbol: LinkSymbol, Args: []*Node{args[i]}}
			}
			return true
		}, root)
	}
	return Copy(root, nil)
}

// sameWork reports whether two graphs are one tree, with the same thunks and free variables shared.
func sameWork(a, b *Node, partners map[*Node]*Node) bool {
	if a.Unique() {
		if partners[a] != nil || partners[b] != nil {
			return partners[a] == b
		}
		partners[a], partners[b] = b, a
	}
	return a.Same(b.Symbol) && a.Var == b.Var &&
		slices.EqualFunc(a.Args, b.Args, func(x, y *Node) bool { return sameWork(x, y, partners) })
}

func TestBothTermsAreInstancesWithTheirSharing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := term(graphs.Draw(t, "a")), term(graphs.Draw(t, "b"))
		g := Generalize(a, b, never)
		for instance, args := range map[*Term][]*Node{a: g.Left, b: g.Right} {
			root := instantiate(g.Term, args)
			if !sameWork(root, NewTerm(instance.Root, nil).Root, map[*Node]*Node{}) {
				t.Fatal("the instance differs from the term")
			}
		}
	})
}

func TestGeneralizationIsMostSpecific(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := term(graphs.Draw(t, "a")), term(graphs.Draw(t, "b"))
		if g := Generalize(a, NewTerm(a.Root, nil), never); g.Term.Key != a.Key {
			t.Fatal("a term and its variant have another generalization")
		}
		g := Generalize(a, b, never).Term
		if Generalize(b, a, never).Term.Key != g.Key {
			t.Fatal("not symmetric")
		}
		if Generalize(g, a, never).Term.Key != g.Key {
			t.Fatal("a generalization changes when it meets its own instance")
		}
	})
}

func TestRepeatedVariablesStayRepeated(t *testing.T) {
	x, y := unknown(), app(unary, unknown())
	g := Generalize(term(app(binary2, x, x)), term(app(binary2, y, y)), never)
	if len(g.Term.Params) != 1 {
		t.Errorf("f x x and f y y give %d parameters, want 1", len(g.Term.Params))
	}
	g = Generalize(term(app(binary2, x, x)), term(app(binary2, app(unary, x), app(unary, x))), never)
	if len(g.Term.Params) != 2 {
		t.Errorf("two equal calls give %d parameters, want 2", len(g.Term.Params))
	}
}

func TestNumbersAndAtoms(t *testing.T) {
	index := func(n int64) *Node { return &Node{Symbol: Literal(flat.Int(n)), Computed: true, Index: 1} }
	list := func(n int) *Node {
		list := nilAtom
		for range n {
			list = table.Intern(consSymbol, []*Node{nilAtom, list}, source.Span{}, 0)
		}
		return list
	}
	for _, c := range []struct {
		name string
		a, b *Node
		want bool
	}{
		{"a rising counter", number(1), number(2), true},
		{"a small counter that falls", number(4), number(3), false},
		{"a large counter that falls", number(1000), number(999), true},
		{"a program counter", index(3), index(7), false},
		{"an index that has become a counter", index(3), number(21), true},
		{"two places in known data", list(20), list(21), false},
		{"known data that has grown", list(1), app(consSymbol, nilAtom, app(consSymbol, unknown(), nilAtom)), true},
	} {
		if got := embeds(term(c.a), term(c.b)); got != c.want {
			t.Errorf("%s: embeds = %v, want %v", c.name, got, c.want)
		}
	}
}

func TestGrowthOfTheStack(t *testing.T) {
	stack := func(symbols ...*Symbol) *Term {
		spine, n := make([]*Node, len(symbols)), unknown()
		for i, s := range slices.Backward(symbols) {
			n = app(s, n)
			spine[i] = n
		}
		return NewTerm(n, spine)
	}
	other := &Symbol{Kind: Thunk, ID: 6}
	for gap, later := range []*Term{stack(top, unary), stack(top, other, unary), stack(other, top, unary)} {
		if w, ok := Embeds(stack(top, unary), later, 32); !ok || w.Gap != gap {
			t.Errorf("Embeds = %v, %v; want the gap %d", w, ok, gap)
		}
	}
	if embeds(stack(top, unary), stack(top, unary, other)) {
		t.Error("terms with different foci embed")
	}
}

func TestTheWorkOfOneComparisonIsBounded(t *testing.T) {
	chain := func(length int, end *Node) *Term {
		for range length {
			end = app(binary2, end, number(1))
		}
		return term(end)
	}
	// Each of a million pairs of links would be tried, to find that the ends differ.
	w, ok := Embeds(chain(1000, nilAtom), chain(2000, unknown()), 32)
	if !ok || w.Work > 2*maxWork {
		t.Errorf("Embeds = %v, %v; want it to give up, with the safe answer", w, ok)
	}
}
