package abstraction

import (
	"github.com/curryspec/curryspec/flat"
)

// A Whistle says how a later term has grown from an earlier one.
type Whistle struct {
	// Gap is 0 if the stacks correspond frame by frame. Otherwise it is the number
	// of innermost frames that do, and the later stack has a new frame just outside them.
	Gap int
	// Work counts the pairs of nodes that were compared, whatever the answer.
	Work int
}

// maxWork bounds one comparison, whose work may be cubic. Beyond it the terms count as embedded, which is always safe.
const maxWork = 200_000

// A large term is embedded in none that has fewer nodes, which spares the comparisons on a long way down.
const largeTerm = 100

// Blows reports whether later is too like earlier, one of its ancestors.
// A counter that falls from at most unrolled is not.
func (o Operator) Blows(earlier, later *Term, unrolled int64) (Whistle, bool) {
	switch {
	case o == None || earlier.Focus().Symbol != later.Focus().Symbol:
		return Whistle{}, false
	case o == Embed:
		return Embeds(earlier, later, unrolled)
	case len(later.Spine) > len(earlier.Spine):
		return Whistle{Gap: len(earlier.Spine)}, true
	default:
		return Whistle{}, later.Size >= earlier.Size
	}
}

// Embeds reports whether a is embedded in b: the foci couple, and the other
// frames of a couple with some frames of b, in order. Two nodes couple if they
// have one symbol and their arguments are embedded homeomorphically.
//
// The symbols are finitely many, and so are the atoms and the classes into which
// other literals fall. So by the theorems of Kruskal and Higman, each infinite
// sequence of terms has one that is embedded in a later one.
func Embeds(a, b *Term, unrolled int64) (whistle Whistle, ok bool) {
	if len(a.Spine) > len(b.Spine) || a.Labels != b.Labels || a.Size > max(b.Size, largeTerm) {
		return Whistle{}, false
	}
	e := embedder{unrolled: unrolled}
	defer func() { whistle.Work = e.work }()
	j := len(b.Spine) - 1
	for i := len(a.Spine) - 1; i >= 0; i, j = i-1, j-1 {
		for ; j >= i && !e.frame(a, i, b, j); j-- {
			if i == len(a.Spine)-1 {
				return Whistle{}, false
			}
			if whistle.Gap == 0 {
				whistle.Gap = len(a.Spine) - 1 - i
			}
		}
		if j < i {
			return Whistle{}, false
		}
	}
	if whistle.Gap == 0 && j >= 0 {
		whistle.Gap = len(a.Spine)
	}
	return whistle, true
}

type embedder struct {
	unrolled int64
	memo     map[[2]int]bool
	work     int
}

// frame couples two frames, but for the arguments that they wait for.
func (e *embedder) frame(a *Term, i int, b *Term, j int) bool {
	if a.Spine[i].Symbol != b.Spine[j].Symbol {
		return false
	}
	x, y := a.frame(i), b.frame(j)
	for _, leaves := range []bool{true, false} { // two parts of a program differ sooner than two environments
		for k := range x.args {
			waitsX := i+1 < len(a.Spine) && x.Args[k] == a.Spine[i+1]
			waitsY := j+1 < len(b.Spine) && y.Args[k] == b.Spine[j+1]
			if waitsX != waitsY || !waitsX && y.args[k].index < 0 == leaves && !e.embeds(x.args[k], y.args[k]) {
				return false
			}
		}
	}
	return true
}

func (e *embedder) embeds(a, b *shape) bool {
	if a.size > b.size || a.symbols&^b.symbols != 0 {
		return false
	}
	if b.index < 0 {
		return e.leaves(a.Node, b.Node)
	}
	if e.work++; e.work > maxWork {
		return true
	}
	pair := [2]int{a.index, b.index}
	if a.index < 0 {
		return e.couples(a, b) || e.leafDives(a, b, map[*shape]bool{})
	}
	result, known := e.memo[pair]
	if !known {
		result = e.couples(a, b) || e.dives(a, b)
		if e.memo == nil {
			e.memo = map[[2]int]bool{}
		}
		e.memo[pair] = result
	}
	return result
}

func (e *embedder) couples(a, b *shape) bool {
	if len(b.args) == 0 {
		return e.leaves(a.Node, b.Node)
	}
	if a.Symbol != b.Symbol || len(a.parts()) != len(b.args) {
		return false
	}
	for i := range a.args {
		if !e.embeds(a.args[i], b.args[i]) {
			return false
		}
	}
	return true
}

func (e *embedder) dives(a, b *shape) bool {
	for _, arg := range b.args {
		if e.embeds(a, arg) {
			return true
		}
	}
	return false
}

// leafDives is dives for a leaf, which has no index to remember the results by.
func (e *embedder) leafDives(a, b *shape, seen map[*shape]bool) bool {
	for _, arg := range b.args {
		switch {
		case seen[arg]:
		case arg.index < 0:
			if e.leaves(a.Node, arg.Node) {
				return true
			}
		default:
			seen[arg] = true
			e.work++
			if e.couples(a, arg) || e.leafDives(a, arg, seen) {
				return true
			}
		}
	}
	return false
}

// leaves compares a with b, which has no parts to look into.
func (e *embedder) leaves(a, b *Node) bool {
	switch {
	case a.Kind == Lit && b.Kind == Lit:
		return a.Same(b.Symbol) || a.Value.Kind == b.Value.Kind &&
			!b.Exact() && magnitude(a.Value, e.unrolled) <= magnitude(b.Value, e.unrolled)
	case a.Kind == Lit: // the first value of an accumulator
		return b.Kind == Unknown && !a.IsIndex() && !a.Value.IsChar()
	case a.isConstant() && b.isConstant() && (a.Learnt || b.Learnt), a.Kind == Unknown && b.Learnt:
		return true // what tests have shown of the input, such as the cells of a board, is no progress
	case a.Atom != nil && b.Atom != nil:
		return a == b
	default:
		return a.Symbol == b.Symbol && len(a.Args) == 0
	}
}

// magnitude puts literals into finitely many classes, so that a small exponent
// counts down to its end and a rising counter is generalized.
func magnitude(l flat.Literal, large int64) int64 {
	n, ok := l.Int64()
	if !ok || n < -large || n > large {
		return large
	}
	return max(n, -n)
}

func (n *Node) isConstant() bool { return n.Kind == Cons && len(n.Args) == 0 }
