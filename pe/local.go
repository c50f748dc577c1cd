package pe

import (
	"github.com/curryspec/curryspec/abstraction"
)

// This file is local control: how far one run goes before the main loop looks at it.

// evaluateAction is evaluate, but goes on with the binds of an action that is being run.
func (s *specializer) evaluateAction(root *node, at *path, how entry) (*node, stop) {
	if !at.running {
		return root, s.evaluate(root, at, how)
	}
	start := &node{Symbol: s.start.symbol, Args: []*node{root}}
	st := s.evaluate(start, at, how)
	if len(st.spine) > 0 {
		st.spine = st.spine[1:]
	}
	return start.Args[0], st
}

// evaluate makes a local run. Under the rule "embed" it first tries one that only
// fuel bounds, since most runs end by themselves and comparing is what costs. If
// that does not end, it stops at each recursive call, where embedding is tested.
func (s *specializer) evaluate(root *node, at *path, how entry) stop {
	s.trail.entries = s.trail.entries[:0]
	start, pace := s.checkpoint(), byRule
	if how >= held {
		pace = holding
	} else if at.careful {
		pace = careful
	}
	st, r := s.settle(root, pace)
	if pace == byRule && (st.kind == stopFuel || s.outgrows(root, at.parent)) {
		if s.undo(start); s.Unfold == UnfoldAll {
			s.exhausted = outOfSteps
			return stop{kind: stopFuel}
		}
		s.limits.run, at.careful = max(min(minRunFuel, s.limits.run), s.limits.run/2), true
		st, r = s.settle(root, careful)
	}
	if how == delayed && st.kind == stopValue && r.unfolded > 0 && hasCode(root) {
		s.undo(start)
		st, r = s.settle(root, holding)
	}
	if st.kind == stopFuel {
		s.undo(start)
	} else if r.stepped {
		at.idle = nil
	}
	return st
}

// settle runs and speculates in turns, since each can let the other go on.
func (s *specializer) settle(root *node, pace pace) (stop, *runner) {
	r := &runner{specializer: s, pace: pace, fuel: s.limits.run}
	st := r.run(root)
	for range maxRounds {
		if st.kind == stopFuel || st.kind == stopFailure {
			break
		}
		before := s.checkpoint()
		if s.speculate(root, st.spine); !s.changedSince(before) || st.kind == stopValue {
			break
		}
		before = s.checkpoint()
		if st = r.run(root); !s.changedSince(before) {
			break
		}
	}
	return st, r
}

func (s *specializer) outgrows(root *node, parent *config) bool {
	room := minRunSize + nodesPerDatum*s.known
	if parent != nil && parent.term != nil {
		room = max(room, runGrowth*parent.term.Size)
	}
	return exceeds(root, room)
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
