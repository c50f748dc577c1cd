package driving

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// This file gives an environment one form, whatever the path that has built it. An entry may hide an older one,
//
//	exec env (Assign x e) = (x, eval env e) : env
//
// and branches may add different keys, or the same in another order. Such an environment is replaced by a table: a chain of
// slots, one for each key in a fixed order. A slot holds a Maybe, which becomes unknown where only some paths have set the key.
//
// A table stands for any environment that has the same first entry for each key. So only code that cannot tell those apart may
// use it (keywise.go). Any other use is written as a call of [Misread]. Code that has one is thrown away, and made again without tables.

// Misread is the function that stands for a table in residual code. No program has it.
var Misread = flat.QName{Module: "#table"}

// A Tabling says whether environments become tables.
type Tabling uint8

// The states of tabling. Wanted and Misused end a pass, and the goal starts again in the next state.
const (
	Unneeded Tabling = iota // no environment has lost its keys so far
	Wanted                  // one has, in a pass without tables
	Tabled
	Misused
	Refused // as Unneeded
	Hidden  // one has lost them again, so it is left to run time at once, and not only after many variants
)

// Restarts reports whether the state ends a pass.
func (t Tabling) Restarts() bool { return t == Wanted || t == Misused }

// A link is how a program adds an entry to an environment: by a list cell with a pair, a constructor of its own, a closure or the node of a Map.
type link struct {
	*symbol
	// key, value and rest are indices into its parts. The other parts are the same in all entries.
	key, value, rest int
	parts            []*node
	// slot is the symbol of its slots, whose arguments are a key, a Maybe and the rest.
	slot *symbol
	// keys are those of the environments that become tables.
	keys map[keyID]bool
	// Hides says that an entry has hidden another.
	Hides bool
}

// An entry has a key and a Maybe.
type entry struct{ key, maybe *node }

// A keyID is equal for equal keys.
type keyID struct {
	text *node
	flat.Literal
	constructor int32
}

func idOf(key *node) keyID {
	if key = key.Resolve(); key.IsValue() && len(key.Args) == 0 {
		return keyID{nil, key.Value, key.ID}
	}
	return keyID{text: key}
}

func (e entry) has(key *node) bool { return idOf(key) == idOf(e.key) }

var (
	pair, just, nothing = flat.Tuple(2), flat.Prelude("Just"), flat.Prelude("Nothing")
	mapNode, mapTip     = flat.QName{Module: "Curryspec.Map", Name: "Node"}, flat.QName{Module: "Curryspec.Map", Name: "Tip"}
)

func (d *Driver) isTree(l *link) bool { return d.ops[l.ID].Name == mapNode }

// partsOf returns the arguments of a value. For a list cell they are those of its pair, and its tail.
func (d *Driver) partsOf(n *node) []*node {
	switch {
	case n.Var != nil || !n.IsValue():
		return nil
	case !n.Sequence:
		return n.Args
	case d.Op(n.Arg(0)).callee == callee{Name: pair, IsCons: true} && n.Arg(0).Var == nil:
		return append(slices.Clip(n.Arg(0).Args), n.Args[1])
	}
	return nil
}

func isKey(n *node) bool { return n.IsText() || n.Key && !n.Computed }

// isOrdered reports whether a node is a known key whose order is no code of the user's.
func isOrdered(n *node) bool {
	return n.IsText() || n.Kind == abstraction.Lit && n.Value.Kind != flat.FloatLit
}

func (d *Driver) isKeyOf(l *link, n *node) bool {
	if d.isTree(l) {
		return isOrdered(n) && !n.Computed
	}
	return isKey(n)
}

// linkOf returns the link that a node looks like, or nil. It is new unless tables are wanted for it.
func (d *Driver) linkOf(n *node) *link {
	o, parts := d.Op(n), d.partsOf(n)
	switch {
	case o.link != nil:
		return o.link
	case len(parts) < 3:
		return nil
	case n.Sequence:
		return &link{symbol: n.Symbol, value: 1, rest: 2, parts: parts}
	case o.Name == mapNode && o.missing == 0:
		return &link{symbol: n.Symbol, key: 1, value: 2, rest: 3, parts: parts}
	}
	l := &link{symbol: n.Symbol, key: -1, value: -1, rest: -1, parts: parts}
	for i := range parts {
		switch part := n.Arg(i); {
		case part.Symbol == n.Symbol && l.rest < 0:
			l.rest = i
		case isKey(part) && l.key < 0:
			l.key = i
		case part.Atom != nil && d.Op(part).Name.IsDictionary():
		case l.value < 0:
			l.value = i
		default:
			return nil
		}
	}
	if min(l.key, l.value, l.rest) < 0 {
		return nil
	}
	return l
}

// unlink returns the parts of a node that adds an entry, or else nil.
func (d *Driver) unlink(l *link, n *node) []*node {
	parts := d.partsOf(n)
	if n.Symbol != l.symbol {
		return nil
	}
	for i, part := range parts {
		if !d.isTree(l) && i != l.key && i != l.value && i != l.rest && part.Resolve() != l.parts[i].Resolve() {
			return nil
		}
	}
	return parts
}

// relink returns the node that adds an entry to an environment.
func (d *Driver) relink(l *link, key, value, rest *node, at source.Span) *node {
	parts := slices.Clone(l.parts)
	switch parts[l.key], parts[l.value], parts[l.rest] = key, value, rest; {
	case l.Sequence:
		parts = []*node{d.Construct(pair, at, key, value), rest}
	case d.isTree(l):
		parts[0], parts[l.rest+1] = d.value(abstraction.Literal(flat.Int(1)), at, nil), rest
	}
	return &node{Symbol: l.symbol, Args: parts, At: at}
}

// An environment is the first entry for each key that a value begins with, in a fixed order, and the rest of the value.
type environment struct {
	entries []entry
	end     *node
	// hides says that there have been more entries, and tidy that they were slots in that order.
	hides, tidy bool
}

// read returns the environment that begins at a node. It adds the links and slots that it passes to seen.
func (d *Driver) read(l *link, n *node, seen map[*node]bool) environment {
	env := environment{tidy: true}
	add := func(e entry) bool {
		i, found := slices.BinarySearchFunc(env.entries, e, func(a, b entry) int { return abstraction.Compare(a.key, b.key) })
		if env.tidy = env.tidy && i == len(env.entries); !found {
			env.entries = slices.Insert(env.entries, i, e)
		}
		env.hides = env.hides || found
		return !found || env.entries[i].maybe.Kind == abstraction.Cons
	}
	var walk func(*node) (end *node)
	walk = func(n *node) *node {
		if n = n.Resolve(); n.Busy { // a cycle
			return n
		}
		n.Busy = n.Symbol == l.slot || n.Symbol == l.symbol
		defer func() { n.Busy = false }()
		d.Steps++
		switch parts := d.unlink(l, n); {
		case n.Symbol == l.slot && n.Arg(1).Symbol == l.slot.Absent.Symbol:
			env.tidy, seen[n] = false, true
			return walk(n.Args[2])
		case n.Symbol == l.slot && add(entry{n.Arg(0), n.Arg(1)}):
			seen[n] = true
			return walk(n.Args[2])
		case parts != nil && d.isKeyOf(l, parts[l.key].Resolve()) && add(entry{parts[l.key].Resolve().Thaw(), d.Construct(just, n.At, parts[l.value].Thaw())}):
			env.tidy, seen[n] = false, true
			end := walk(parts[l.rest])
			if d.isTree(l) && (d.Op(end).Name != mapTip || walk(parts[l.rest+1]) != end) {
				return n
			}
			return end
		}
		return n
	}
	if env.end = walk(n); d.isTree(l) && d.Op(env.end).Name != mapTip {
		return environment{end: n}
	}
	return env
}

// table returns the slots for some entries.
func (l *link) table(entries []entry, end *node, at source.Span) *node {
	end = end.Thaw()
	for _, e := range slices.Backward(entries) {
		end = &node{Symbol: l.slot, Args: []*node{e.key, e.maybe, end}, At: at}
	}
	return end
}

// environments calls visit for each environment in a graph whose link has been found by linkOf.
func (d *Driver) environments(root *node, linkOf func(*node) *link, visit func(*node, *link, environment)) {
	seen := map[*node]bool{}
	abstraction.Visit(func(n *node) bool {
		if l := linkOf(n); l != nil && !seen[n] {
			if env := d.read(l, n, seen); len(env.entries) > 0 {
				visit(n, l, env)
			}
		}
		return true
	}, root)
}

// NoteLoss is told that a graph is being generalized, or has grown large. Tables are wanted for the environments in it in
// which an entry hides another, and for all of them if the keys vary between paths. It reports whether they are hidden from now on.
func (d *Driver) NoteLoss(root *node, keysVary bool) (hidden bool) {
	state := d.Tabling
	if state != Unneeded && state != Refused || d.bulky || d.Automatic || !d.Speculates() {
		return false
	}
	d.environments(root, d.linkOf, func(_ *node, l *link, env environment) {
		sought := d.isTree(l) || slices.ContainsFunc(env.entries, func(e entry) bool { return e.key.Key || e.key.Atom.Key || e.key.Atom.Sought })
		lost := l.slot != nil && state == Refused && !env.end.IsValue()
		if !sought || !env.hides && !keysVary && !lost {
			return
		}
		if l.slot == nil {
			o := d.newOp(abstraction.Thunk, RuleRaise)
			o.Name, o.View, o.Absent, o.link = Misread, true, d.Construct(nothing, source.Span{}), l
			l.slot, l.keys, d.ops[l.ID].link = o.Symbol, map[keyID]bool{}, l
		}
		l.learnKeys(env)
		d.Tabling, l.Hides = state+1, l.Hides || env.hides
	})
	return d.Tabling == Hidden
}

// tabulate replaces the environments in a graph that have one of those keys by tables, and tidies the tables. Or it hides them.
func (d *Driver) tabulate(root *node) {
	if d.Tabling != Tabled && d.Tabling != Hidden || d.viewDepth > 0 { // the row of a view becomes code
		return
	}
	hidden := map[*node]bool{root.Resolve(): true} // it is being written
	linkOf := func(n *node) *link {
		if d.Op(n) == d.Hide {
			hidden[n.Arg(0)] = true
		}
		return d.Op(n).link
	}
	slots := 0
	d.environments(root, linkOf, func(n *node, l *link, env environment) {
		if slots += len(env.entries); d.Tabling == Tabled && slots > d.Known+MinRunSize {
			d.Tabling, d.bulky = Misused, true
		}
		if env.tidy || !n.IsSlot() && !slices.ContainsFunc(env.entries, func(e entry) bool { return l.keys[idOf(e.key)] }) {
			return
		}
		switch l.learnKeys(env); {
		case d.Tabling == Tabled:
			d.write(n, *l.table(env.entries, env.end, n.At))
		case d.Tabling == Hidden && !hidden[n]:
			moved := *n
			d.write(n, node{Symbol: d.Hide.Symbol, Args: []*node{&moved}, At: n.At})
			hidden[&moved] = true
		}
	})
}

func (l *link) learnKeys(env environment) {
	for _, e := range env.entries {
		l.keys[idOf(e.key)] = true
	}
}

// LostKey returns the key and the link of a node that adds an entry to an environment which could not be a table, or else nil.
func (d *Driver) LostKey(n *node) (*node, *link) {
	if l := d.Op(n).link; l != nil && d.Tabling >= Refused {
		if parts := d.unlink(l, n); parts != nil && l.keys[idOf(parts[l.key])] {
			return parts[l.key].Resolve(), l
		}
	}
	return nil, nil
}
