package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file is the residualizing semantics (thesis §7.1) as graph reduction. A
// thunk is overwritten with its result, which keeps sharing and call-time choice.
// A run ends at the first step that needs residual code, and says which.

// A stopKind is the reason for which a run has ended.
type stopKind uint8

const (
	running       stopKind = iota
	stopValue              // the root is in head normal form
	stopFailure            // there is no value
	stopRaise              // the focus raises an error
	stopCall               // the unfolding rule forbids the call in focus
	stopChoice             // the focus is a choice
	stopNarrow             // subject, a free variable, is bound to each of heads
	stopTest               // subject, an unknown, is matched against heads
	stopCompare            // subject, an unknown, is compared with a literal
	stopText               // subject, an unknown, is compared with a known text
	stopForce              // subject, an unknown, must be evaluated
	stopEscape             // subject, a free variable, is waited for
	stopNormalize          // subject, a free variable, is bound once some unknowns are normalized
	stopEffect             // the focus waits for a primitive or unknown action
	stopOpaque             // the focus is left to run time
	stopFuel
)

// branches reports whether the residual code for a stop tests an unknown.
func (k stopKind) branches() bool { return k == stopTest || k == stopCompare || k == stopText }

// A stop is where a run has ended.
type stop struct {
	kind    stopKind
	spine   []*node
	subject *node
	heads   []*symbol
	// flex says that a test narrows. rest says that it goes on if no head matches.
	flex, rest bool
	// names are those of the variables in each head's pattern, where there is one.
	names [][]*flat.Local
}

func (st *stop) focus() *node { return st.spine[len(st.spine)-1] }

// A pace says which calls a run unfolds.
type pace uint8

const (
	byRule      pace = iota // those that the unfolding rule allows
	holding                 // none
	careful                 // one, and then only those that cannot loop
	speculating             // all, but it binds no free variable
	closing                 // all, within a closed call
)

// A runner is one local run.
type runner struct {
	*specializer
	pace  pace
	fuel  int
	stack []*node
	// calls are the functions that it has unfolded, for the rule "each".
	calls    []*op
	unfolded int
	// trying says that it only finds out whether a call is pointless.
	trying bool
	// stepped says that it has reduced a redex of the program.
	stepped bool
	// origins has the number that each of its results has been computed from.
	origins map[*node]*node
	// stuck has the thunks that speculation has taken as far as they go.
	stuck map[*node]bool
}

// run evaluates root to head normal form, as far as that is possible now.
func (r *runner) run(root *node) stop {
	if root = root.Resolve(); root.Kind != abstraction.Thunk {
		return stop{kind: stopValue}
	}
	r.stack = append(r.stack[:0], root)
	root.Busy = true
	st := r.reduceAll()
	for _, n := range r.stack {
		n.Busy = false
	}
	st.spine = slices.Clone(r.stack)
	return st
}

func (r *runner) reduceAll() stop {
	for len(r.stack) > 0 {
		top := len(r.stack) - 1
		n := r.stack[top]
		if n.Kind != abstraction.Thunk {
			n.Busy, r.stack = false, r.stack[:top]
			if n = n.Resolve(); n.Kind != abstraction.Thunk {
				continue
			}
			if st := r.demand(n); st.kind != running {
				r.stack = append(r.stack, n)
				return st
			}
			continue
		}
		if r.fuel--; r.fuel < 0 {
			return stop{kind: stopFuel}
		}
		r.steps++
		before := r.checkpoint()
		st := r.reduce(n)
		r.stepped = r.stepped || st.kind == running && len(r.stack) == top+1 && r.changedSince(before)
		if st.kind != running {
			if st = r.confine(st); st.kind != running {
				return st
			}
		}
	}
	return stop{kind: stopValue}
}

// demand is rule (VarExp). To demand a thunk under evaluation is a black hole.
func (r *runner) demand(n *node) stop {
	if n.Busy {
		return stop{kind: stopFailure}
	}
	if n.View && r.ownView(n) {
		return stop{}
	}
	if r.stuck[n] {
		return stop{kind: stopOpaque}
	}
	n.Busy, r.stack = true, append(r.stack, n)
	return stop{}
}

// become replaces n by its result.
func (r *runner) become(n, result *node) stop {
	r.bind(n, result)
	return stop{}
}

func (r *runner) fail(n *node) stop { return r.become(n, r.primitive(flat.Failed, n.At)) }

// enter replaces n by one of its arms.
func (r *runner) enter(n *node, a *arm, captured, bound []*node) stop {
	result := r.instantiateAt(n.At, a, captured, bound)
	if r.pace == closing { // its fuel is large, and must bound the memory too
		r.fuel -= a.size
	}
	if a.template.symbol == nil {
		r.bind(n, result)
		if t := a.template; t.atom != nil && t.at.InUserCode() { // see origin
			n.At = t.at
		}
		return stop{}
	}
	r.write(n, *result) // nothing else knows the new node, and a loop needs no chain of links
	return stop{}
}

func (r *runner) reduce(n *node) stop {
	switch o := r.op(n); o.rule {
	case ruleCall:
		return r.unfold(n, o)
	case ruleCase:
		return r.match(n, o)
	case ruleStrict, ruleEnsure:
		return r.force(n, o)
	case ruleApply:
		return r.apply(n)
	case ruleScalar:
		return r.compute(n, o)
	case ruleConvert:
		return r.convert(n, o)
	case ruleNormal:
		return r.normalize(n, o)
	case ruleAnd:
		return r.conjoin(n)
	case ruleUnify:
		return r.unify(n)
	case ruleMatch:
		return r.linearize(n)
	case ruleLinear:
		return r.matchLazily(n)
	case rulePerform:
		return r.perform(n, o)
	case rulePrepend:
		return r.uncons(n)
	case ruleKnown:
		return r.pin(n)
	case ruleChoice:
		return stop{kind: stopChoice}
	case ruleFailed:
		return stop{kind: stopFailure}
	case ruleRaise:
		return stop{kind: stopRaise}
	default:
		return stop{kind: stopOpaque}
	}
}

// unfold is rule (Fun).
func (r *runner) unfold(n *node, o *op) stop {
	if r.isShared(o) { // to unfold it in place would repeat its work at each use
		if value := r.constant(n); value != nil {
			return r.become(n, value)
		}
		return stop{kind: stopOpaque}
	}
	if r.pace != closing && r.isPointless(n) {
		return r.unfoldWithoutTest(n, o)
	}
	if index := r.awaitedIndex(n, o); index != nil {
		return r.demand(index)
	}
	if !r.proceeds(o) {
		return stop{kind: stopCall}
	}
	r.unfolded++
	r.enters(o)
	if r.pace != closing && r.speculates() {
		if value := r.closedCall(n, maxClosedDepth); value != nil {
			return r.become(n, value)
		}
	}
	if r.speculates() {
		return r.skip(n, o)
	}
	return r.enter(n, o.arms[0], n.Args, nil)
}

// proceeds is the unfolding rule (thesis §7.2).
func (r *runner) proceeds(o *op) bool {
	switch {
	case r.pace == holding:
		return false
	case r.pace == careful: // application can loop without a recursive function
		return r.unfolded == 0 || r.unfolded < maxCarefulCalls && !r.graph.Recursive(o.name)
	case r.pace == byRule && r.Unfold == UnfoldOne:
		return r.unfolded == 0
	case r.pace == byRule && r.Unfold == UnfoldEach:
		if slices.Contains(r.calls, o) {
			return false
		}
		r.calls = append(r.calls, o)
	}
	return true
}

// match is rules (Select) and (Guess), and the case on an unknown.
func (r *runner) match(n *node, o *op) stop {
	if st, ok := r.matchText(n, o); ok {
		return st
	}
	subject, captured := n.Arg(0), n.Args[1:]
	c, _ := o.code.(*flat.Case)
	if subject.Kind == abstraction.Unknown && subject.Facts.Is != nil {
		subject = subject.Facts.Is
	}
	switch subject.Kind {
	case abstraction.Thunk:
		return r.demand(subject)
	case abstraction.Free:
		if !c.Flex {
			return stop{kind: stopEscape, subject: subject}
		}
		return r.narrow(subject, o.heads)
	case abstraction.Unknown:
		st := stop{kind: stopTest, subject: subject, flex: c.Flex, rest: c.Default != nil}
		for i, head := range o.heads {
			if !subject.Facts.Excludes(head) {
				st.heads, st.names = append(st.heads, head), append(st.names, c.Branches[i].Pattern.Locals)
			}
		}
		if len(st.heads) > 0 || subject.Facts.Stage < abstraction.Bound {
			return st
		}
	default:
		if o.lags && r.pace == speculating && subject.Var != nil {
			return stop{kind: stopOpaque}
		}
		if r.reenters(n, o) {
			hidden := &node{Symbol: r.hide.symbol, Args: []*node{subject}, At: n.At}
			r.write(n, node{Symbol: n.Symbol, Args: append([]*node{hidden}, captured...), At: n.At})
			return stop{}
		}
		if i := slices.IndexFunc(o.heads, subject.Same); i >= 0 {
			r.noteIndex(subject)
			return r.enter(n, o.arms[i], captured, r.open(subject))
		}
	}
	if c.Default == nil {
		return r.fail(n)
	}
	return r.enter(n, o.arms[len(o.heads)], captured, nil)
}

// reenters reports whether an interpreter calls itself, for the same program, on data that it has
// built, as a rewriter does. An ancestor has the code for any data, and to go on would unroll that.
func (r *runner) reenters(n *node, o *op) (same bool) {
	subject := n.Arg(0)
	if len(o.open) == 0 || r.pace == closing || subject.Var != nil || subject.Atom != nil || len(subject.Args) == 0 ||
		subject.Newtype || o.owner == nil || o.code != o.owner.Body || !r.graph.Recursive(o.owner.Name) {
		return false
	}
	for i, earlier := range o.open[len(o.open)-1].Args {
		if isProgram(earlier) && earlier != n.Arg(i) {
			return false
		}
		same = same || isProgram(earlier)
	}
	return same
}

// open returns the arguments of a known value, which the residual program need not take apart.
func (r *runner) open(value *node) []*node {
	if value.Var == nil && (len(value.Args) > 0 || value.Kind == abstraction.Partial) {
		r.gains++
	}
	if value.Atom != nil {
		if f := r.op(r.stack[len(r.stack)-1]).owner; f != nil && textRules[f.Name] == compares && isText(value) {
			value.Atom.Tested = true
		} else if r.inspect(value); value.Sequence {
			r.inspect(value.Args[1])
		}
		return value.Fields()
	}
	return value.Args
}

// inspect notes that driving has looked at an atom. To parse the fixed input or to compute a constant does not count.
func (r *runner) inspect(atom *node) {
	if !r.closed.eager && (r.pace != closing || r.closed.generation > 0) {
		atom.Atom.Opened = true
	}
}

// narrow binds a free variable at once if there is only one way to.
func (r *runner) narrow(variable *node, heads []*symbol) stop {
	if len(heads) > 1 && r.seesTree {
		return stop{kind: stopEscape, subject: variable}
	}
	if len(heads) != 1 || !r.mayBind() {
		return stop{kind: stopNarrow, subject: variable, heads: heads}
	}
	return r.become(variable, r.guess(heads[0], variable))
}

// mayBind reports whether this run is surely reached, so that it may have effects on the heap.
func (r *runner) mayBind() bool { return r.pace != speculating && r.pace != closing }

// guess returns a constructor on new free variables.
func (s *specializer) guess(head *symbol, variable *node) *node {
	args := make([]*node, s.fields(head))
	for i := range args {
		args[i] = &node{Symbol: abstraction.FreeSymbol, At: variable.At}
	}
	return s.value(head, variable.At, args)
}

// force evaluates the subject of a strict binding or the argument of ensureNotFree.
func (r *runner) force(n *node, o *op) stop {
	head, hare := n.Arg(0), n.Arg(0)
	for head.Newtype {
		if head = head.Arg(0); hare.Newtype && hare.Arg(0).Newtype {
			if hare = hare.Arg(0).Arg(0); hare == head && head.Newtype {
				return r.fail(n) // a cycle of newtype constructors is a black hole
			}
		}
	}
	switch {
	case head.Kind == abstraction.Thunk:
		return r.demand(head)
	case o.rule == ruleEnsure && isBound(head):
		return r.become(n, n.Args[0])
	case o.rule == ruleEnsure:
		return stop{kind: stopOpaque}
	case isBound(head) || head.Kind == abstraction.Free && r.mayBind():
		return r.enter(n, o.arms[0], n.Args[1:], n.Args[:1])
	default: // by the time that a speculated thunk is demanded, a free variable may stand for anything
		return stop{kind: stopForce, subject: head}
	}
}

// apply is higher-order application (thesis §8.1.2).
func (r *runner) apply(n *node) stop {
	f := n.Arg(0)
	if f.Kind == abstraction.Thunk {
		return r.demand(f)
	}
	if f.Kind != abstraction.Partial || r.op(f).missing == 0 {
		return stop{kind: stopOpaque}
	}
	args := append(slices.Clip(r.open(f)), n.Args[1])
	r.write(n, node{Symbol: r.applied(r.op(f)).symbol, Args: args, At: n.At})
	return stop{}
}
