package driving

import (
	"github.com/curryspec/curryspec/abstraction"
)

// This file is local control: how far one run goes before the main loop looks at it.

// A Course is what a local run needs to know of the way that has led to it.
type Course struct {
	// Running says that the result is an action which is run at once, and only then.
	Running bool
	// Careful is set from a run that did not end up to the next branching.
	Careful bool
	// Size is that of the last configuration.
	Size int
}

// Evaluate makes a local run, and goes on with the binds of an action that is being run. It returns
// what has taken the place of root, and reports whether the program has taken a step.
func (d *Driver) Evaluate(root *node, at *Course, how Entry) (_ *node, st Stop, stepped bool) {
	if !at.Running {
		st, stepped = d.localRun(root, at, how)
		return root, st, stepped
	}
	start := &node{Symbol: d.start.Symbol, Args: []*node{root}}
	if st, stepped = d.localRun(start, at, how); len(st.Spine) > 0 {
		st.Spine = st.Spine[1:]
	}
	return start.Args[0], st, stepped
}

// localRun first tries a run that only fuel bounds, since most end by themselves and comparing is what costs.
// If that does not end, the rule "embed" stops at each recursive call, where embedding is tested.
func (d *Driver) localRun(root *node, at *Course, how Entry) (st Stop, stepped bool) {
	d.trail.entries = d.trail.entries[:0]
	start, pace := d.checkpoint(), byRule
	if how >= Held {
		pace = holding
	} else if at.Careful {
		pace = carefully
	}
	st, r := d.settle(root, pace)
	if pace == byRule && (st.Kind == StopFuel || Exceeds(root, max(MinRunSize+NodesPerDatum*d.Known, runGrowth*at.Size))) {
		if d.undo(start); d.Unfold == UnfoldAll {
			return Stop{Kind: StopFuel}, false
		}
		d.Limits.Run, at.Careful = max(min(minRunFuel, d.Limits.Run), d.Limits.Run/2), true
		st, r = d.settle(root, carefully)
	}
	if how == Delayed && st.Kind == StopValue && r.unfolded > 0 && hasCode(root) {
		d.undo(start)
		st, r = d.settle(root, holding)
	}
	if st.Kind == StopFuel {
		d.undo(start)
	}
	return st, r.stepped && st.Kind != StopFuel
}

// settle runs and speculates in turns, since each can let the other go on.
func (d *Driver) settle(root *node, pace pace) (Stop, *runner) {
	r := &runner{Driver: d, pace: pace, fuel: d.Limits.Run}
	st := r.run(root)
	for range maxRounds {
		if st.Kind == StopFuel || st.Kind == StopFailure {
			break
		}
		before := d.checkpoint()
		if d.Speculate(root, st.Spine); !d.changedSince(before) {
			break
		}
		before = d.checkpoint()
		if st = r.run(root); !d.changedSince(before) {
			break
		}
	}
	return st, r
}

// hasCode reports whether a value holds a thunk or a partial call.
func hasCode(value *node) bool {
	code := func(n *node) bool {
		for i := range n.Args {
			if arg := n.Arg(i); arg.Kind == abstraction.Thunk || arg.Kind == abstraction.Partial {
				return true
			}
		}
		return false
	}
	value = value.Resolve()
	return value.Kind == abstraction.Partial || abstraction.Reaches(code, value)
}

// An Unfold rule decides where a local run stops (thesis 7.2). The zero value is the default.
type Unfold uint8

// The unfolding rules.
const (
	UnfoldEmbed Unfold = iota // until the run embeds an earlier state of its own
	UnfoldOne                 // one call
	UnfoldEach                // one call of each function
	UnfoldAll                 // every call
)

// UnfoldNames has the name of each rule, in order.
var UnfoldNames = []string{"embed", "one", "each", "all"}

func (u Unfold) String() string { return UnfoldNames[u] }

// An Entry says how driving begins.
type Entry uint8

const (
	// Continuing goes on with a computation.
	Continuing Entry = iota
	// Delayed starts a thunk. If that gives a value with thunks in it, the start is a
	// configuration, or else a producer like "from n" would never meet its like.
	Delayed
	// Held unfolds nothing, so that the graph itself becomes a configuration.
	Held
	// Generalizing is held, for a generalization that must not be joined again.
	Generalizing
)

// Exceeds reports whether a graph has more than so many nodes, without atoms.
func Exceeds(root *node, size int) bool {
	return abstraction.Reaches(func(*node) bool { size--; return size < 0 }, root)
}
