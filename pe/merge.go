package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// commonTest finds the rule of thesis §8.2.3 while driving: if each alternative
// of a choice begins with a case on one unknown, the case can come first, and
// most alternatives then fail at once. That keeps the order of the values only
// if the unknown is neither a choice nor free.
func (s *specializer) commonTest(root *node, st stop) (test stop, ok bool) {
	unknowns := map[*flat.Local]*node{}
	abstraction.Visit(func(n *node) bool {
		if n.Kind == abstraction.Unknown && (s.Reorder || n.Facts.Deterministic || isBound(n)) {
			unknowns[n.Var] = n
		}
		return true
	}, root)
	if len(unknowns) == 0 || !s.speculates() || s.seesTree {
		return stop{}, false
	}
	gains := s.gains
	defer func() { s.gains = gains }()
	l := lookahead{specializer: s, unknowns: unknowns, room: maxAlternatives, test: stop{kind: stopTest, spine: st.spine, flex: true}}
	live := 0
	for _, alternative := range s.alternatives(root, st) {
		before := l.tests
		if !l.look(alternative) {
			return stop{}, false
		}
		if l.tests > before {
			live++
		}
	}
	l.test.flex = !l.test.rest
	return l.test, live > 1 && l.prunes
}

type lookahead struct {
	*specializer
	unknowns map[*flat.Local]*node
	room     int
	// test is the union of the tests that have been found.
	test  stop
	tests int
	// prunes says that some alternative may not survive the test.
	prunes bool
}

// look reports whether a graph fails at once or begins with the common test.
func (l *lookahead) look(root *node) bool {
	if l.room--; l.room < 0 {
		return false
	}
	r := runner{specializer: l.specializer, pace: byRule, fuel: minRunFuel}
	switch st := r.run(root); st.kind {
	case stopFailure:
		return true
	case stopChoice, stopNarrow:
		return !slices.ContainsFunc(l.alternatives(root, st), func(side *node) bool { return !l.look(side) })
	case stopTest:
		return l.add(st)
	default:
		return false
	}
}

func (l *lookahead) add(st stop) bool {
	subject := l.unknowns[st.subject.Var]
	if subject == nil || l.test.subject != nil && l.test.subject != subject ||
		!st.flex && !subject.Facts.Deterministic && !isBound(subject) ||
		slices.ContainsFunc(st.heads, func(head *symbol) bool { return head.Newtype }) {
		return false
	}
	if l.tests++; !subject.Facts.Deterministic && !isBound(subject) && st.rest {
		return false
	}
	l.prunes = l.prunes || !l.isComplete(st.heads)
	l.test.subject, l.test.rest = subject, l.test.rest || st.rest
	for i, head := range st.heads {
		if !slices.ContainsFunc(l.test.heads, head.Same) {
			l.test.heads, l.test.names = append(l.test.heads, head), append(l.test.names, nil)
			if i < len(st.names) {
				l.test.names[len(l.test.names)-1] = st.names[i]
			}
		}
	}
	return true
}
