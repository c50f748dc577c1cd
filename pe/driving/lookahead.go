package driving

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// prune replaces a choice by one side if the other fails without a test, so that a search
// through known facts takes no configuration for those that do not apply.
func (r *runner) prune(choice *node, o *op) Stop {
	if r.trying || r.pace != byRule && r.pace != speculating || r.SeesTree || !r.Speculates() {
		return Stop{Kind: StopChoice}
	}
	frames := r.stack[max(0, len(r.stack)-maxPruning):]
	if r.pace == speculating { // the choice may have other uses, and this one may never come
		frames = frames[len(frames)-1:]
	}
	for i, side := range o.Arms {
		if r.failsIn(frames, side) {
			r.Gains++
			return r.enter(choice, o.Arms[1-i], choice.Args, nil)
		}
	}
	return Stop{Kind: StopChoice}
}

// failsIn reports whether some inner frames of the stack fail soon, with one side for the choice in focus.
func (r *runner) failsIn(frames []*node, side *arm) bool {
	start, choice := r.checkpoint(), frames[len(frames)-1]
	trial := runner{Driver: r.Driver, pace: speculating, trying: true, fuel: idleFuel, stack: slices.Clone(frames)}
	trial.enter(choice, side, choice.Args, nil)
	fails := trial.reduceAll().Kind == StopFailure && r.Op(trial.stack[len(trial.stack)-1]).Rule == RuleFailed
	for _, n := range trial.stack {
		n.Busy = false
	}
	r.undo(start)
	r.fuel -= idleFuel - trial.fuel
	for _, n := range frames {
		n.Busy = true
	}
	return fails
}

// CommonTest finds the rule of thesis §8.2.3 while driving: if each alternative
// of a choice begins with a case on one unknown, the case can come first, and
// most alternatives then fail at once. That keeps the order of the values only
// if the unknown is neither a choice nor free.
func (d *Driver) CommonTest(root *node, st Stop) (test Stop, ok bool) {
	unknowns := map[*flat.Local]*node{}
	abstraction.Visit(func(n *node) bool {
		if n.Kind == abstraction.Unknown && (d.Reorder || n.Facts.Deterministic || IsBound(n)) {
			unknowns[n.Var] = n
		}
		return true
	}, root)
	if len(unknowns) == 0 || !d.Speculates() || d.SeesTree {
		return Stop{}, false
	}
	gains := d.Gains
	defer func() { d.Gains = gains }()
	l := lookahead{Driver: d, unknowns: unknowns, lastStep: d.Steps + lookaheadSteps, test: Stop{Kind: StopTest, Spine: st.Spine, Flex: true}}
	live := 0
	for _, alternative := range d.Alternatives(root, st) {
		before := l.tests
		if !l.look(alternative) {
			return Stop{}, false
		}
		if l.tests > before {
			live++
		}
	}
	l.test.Flex = !l.test.Rest
	return l.test, live > 1 && l.prunes
}

type lookahead struct {
	*Driver
	unknowns map[*flat.Local]*node
	lastStep int
	// test is the union of the tests that have been found.
	test  Stop
	tests int
	// prunes says that some alternative may not survive the test.
	prunes bool
}

// look reports whether a graph fails at once or begins with the common test.
func (l *lookahead) look(root *node) bool {
	if l.Steps > l.lastStep {
		return false
	}
	r := runner{Driver: l.Driver, pace: byRule, fuel: minRunFuel}
	switch st := r.run(root); st.Kind {
	case StopFailure:
		return true
	case StopChoice, StopNarrow:
		return !slices.ContainsFunc(l.Alternatives(root, st), func(side *node) bool { return !l.look(side) })
	case StopTest:
		return l.add(st)
	default:
		return false
	}
}

func (l *lookahead) add(st Stop) bool {
	subject := l.unknowns[st.Subject.Var]
	if subject == nil || l.test.Subject != nil && l.test.Subject != subject ||
		!st.Flex && !subject.Facts.Deterministic && !IsBound(subject) ||
		slices.ContainsFunc(st.Heads, func(head *symbol) bool { return head.Newtype }) {
		return false
	}
	if l.tests++; !subject.Facts.Deterministic && !IsBound(subject) && st.Rest {
		return false
	}
	l.prunes = l.prunes || !l.isComplete(st.Heads)
	l.test.Subject, l.test.Rest = subject, l.test.Rest || st.Rest
	for i, head := range st.Heads {
		if !slices.ContainsFunc(l.test.Heads, head.Same) {
			l.test.Heads, l.test.Names = append(l.test.Heads, head), append(l.test.Names, nil)
			if i < len(st.Names) {
				l.test.Names[len(l.test.Names)-1] = st.Names[i]
			}
		}
	}
	return true
}

// earlyTest returns a comparison that is cheap and total, in a thunk that holds known data. Only a
// comparison with a literal is of use here, so this asks less than analysis.Cheap does of code.
func (d *Driver) earlyTest(spine []*node) (test *node) {
	for i, frame := range slices.Backward(spine) {
		var holders []*node
		abstraction.Visit(func(n *node) bool {
			if slices.Contains(spine, n) {
				return false
			}
			if n.Kind == abstraction.Thunk && slices.ContainsFunc(n.Args, isProgram) {
				holders = append(holders, n)
			}
			return true
		}, frame.Args...)
		if abstraction.Reaches(func(n *node) bool {
			c, ok := d.Comparison(n)
			test = n
			// An outer frame may be a scanner of the list that the loop makes. What else waits there is no state of it.
			return ok && c.unknown.Facts.Stage >= abstraction.Normal && c.Literal.Exact() && (i == len(spine)-1 || c.Literal.Value.IsChar())
		}, holders...) {
			return test
		}
	}
	return nil
}

// EarlyStop is for a loop that is about to take the next element of its input. If known data waits for the
// comparison of an earlier one, it returns that test, so that "derive c r" is known in each branch.
func (d *Driver) EarlyStop(st Stop) (early Stop, ok bool) {
	if o := d.Op(st.Focus()); !d.Speculates() || len(o.open) == 0 || st.Kind != StopTest || !d.Opens(st.Heads) {
		return early, false
	}
	test := d.earlyTest(st.Spine)
	if test == nil || slices.Contains(st.Spine, test) {
		return early, false
	}
	c, _ := d.Comparison(test)
	early = c.stop()
	early.Spine = []*node{test}
	return early, early.Kind == StopCompare || !c.unknown.Facts.Excludes(c.Literal.Symbol) // else speculation has passed it over
}
