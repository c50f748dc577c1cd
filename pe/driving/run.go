package driving

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file is the residualizing semantics (thesis §7.1) as graph reduction. A
// thunk is overwritten with its result, which keeps sharing and call-time choice.
// A run ends at the first step that needs residual code, and says which.

// A StopKind is the reason for which a run has ended.
type StopKind uint8

const (
	noStop        StopKind = iota
	StopValue              // the root is in head normal form
	StopFailure            // there is no value
	StopRaise              // the focus raises an error
	stopCall               // the unfolding rule forbids the call in focus
	StopChoice             // the focus is a choice
	StopNarrow             // subject, a free variable, is bound to each of heads
	StopTest               // subject, an unknown, is matched against heads
	StopCompare            // subject, an unknown, is compared with a literal
	StopText               // subject, an unknown, is compared with a known text
	StopForce              // subject, an unknown, must be evaluated
	StopEscape             // subject, a free variable, is waited for
	StopNormalize          // subject, a free variable, is bound once some unknowns are normalized
	StopEffect             // the focus waits for a primitive or unknown action
	StopOpaque             // the focus is left to run time
	StopFuel
)

// Branches reports whether the residual code for a stop tests an unknown.
func (k StopKind) Branches() bool { return k == StopTest || k == StopCompare || k == StopText }

// A Stop is where a run has ended.
type Stop struct {
	Kind    StopKind
	Spine   []*node
	Subject *node
	Heads   []*symbol
	// Flex says that a test narrows. Rest says that it goes on if no head matches.
	Flex, Rest bool
	// Names are those of the variables in each head's pattern, where there is one.
	Names [][]*flat.Local
}

// Focus returns the innermost frame.
func (st *Stop) Focus() *node { return st.Spine[len(st.Spine)-1] }

// A pace says which calls a run unfolds.
type pace uint8

const (
	byRule      pace = iota // those that the unfolding rule allows
	holding                 // none
	carefully               // one, and then only those that cannot loop
	speculating             // all, but it binds no free variable
	closing                 // all, within a closed call
)

// A runner is one local run.
type runner struct {
	*Driver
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
	// blocked has those that have come to no value when they were tried as an argument.
	blocked map[*node]bool
}

// run evaluates root to head normal form, as far as that is possible now.
func (r *runner) run(root *node) Stop {
	if root = root.Resolve(); root.Kind != abstraction.Thunk {
		return Stop{Kind: StopValue}
	}
	r.stack = append(r.stack[:0], root)
	root.Busy = true
	st := r.reduceAll()
	for _, n := range r.stack {
		n.Busy = false
	}
	st.Spine = slices.Clone(r.stack)
	return st
}

func (r *runner) reduceAll() Stop {
	for len(r.stack) > 0 {
		top := len(r.stack) - 1
		n := r.stack[top]
		if n.Kind != abstraction.Thunk {
			n.Busy, r.stack = false, r.stack[:top]
			if n = n.Resolve(); n.Kind != abstraction.Thunk || n.IsSlot() && top > 0 {
				continue
			}
			if st := r.demand(n); st.Kind != noStop {
				r.stack = append(r.stack, n)
				return st
			}
			continue
		}
		if r.fuel--; r.fuel < 0 {
			return Stop{Kind: StopFuel}
		}
		r.Steps++
		// To pass over slots is no step if they are absent.
		before, consults := r.checkpoint(), len(n.Args) > 0 && n.Arg(0).IsSlot() && r.Op(n).Rule != RuleCall
		st := r.reduce(n)
		r.stepped = r.stepped || !consults && st.Kind == noStop && len(r.stack) == top+1 && r.changedSince(before)
		if st.Kind != noStop {
			if st = r.confine(st); st.Kind != noStop {
				return st
			}
		}
	}
	return Stop{Kind: StopValue}
}

// demand is rule (VarExp). To demand a thunk under evaluation is a black hole.
func (r *runner) demand(n *node) Stop {
	if n.Busy {
		return Stop{Kind: StopFailure}
	}
	if n.View && !n.IsSlot() && r.ownView(n) {
		return Stop{}
	}
	if r.stuck[n] {
		return Stop{Kind: StopOpaque}
	}
	n.Busy, r.stack = true, append(r.stack, n)
	return Stop{}
}

// await demands the subject of a case or an application, unless that is a table which it can use.
func (r *runner) await(frame *node) Stop {
	if frame.Arg(0).IsSlot() {
		if st, ok := r.consult(frame); ok {
			return st
		}
	}
	return r.demand(frame.Arg(0))
}

// become replaces n by its result.
func (r *runner) become(n, result *node) Stop {
	r.bind(n, result)
	return Stop{}
}

func (r *runner) fail(n *node) Stop { return r.become(n, r.Primitive(flat.Failed, n.At)) }

// enter replaces n by one of its arms.
func (r *runner) enter(n *node, a *arm, captured, bound []*node) Stop {
	result := r.instantiateAt(n.At, a, captured, bound)
	if r.pace == closing { // its fuel is large, and must bound the memory too
		r.fuel -= a.size
	}
	if a.template.symbol == nil {
		r.bind(n, result)
		if t := a.template; t.atom != nil && t.at.InUserCode() { // see origin
			n.At = t.at
		}
		return Stop{}
	}
	r.write(n, *result) // nothing else knows the new node, and a loop needs no chain of links
	return Stop{}
}

func (r *runner) reduce(n *node) Stop {
	switch o := r.Op(n); o.Rule {
	case RuleCall:
		return r.unfold(n, o)
	case RuleCase:
		return r.match(n, o)
	case RuleStrict, RuleEnsure:
		return r.force(n, o)
	case RuleApply:
		return r.apply(n)
	case RuleScalar:
		return r.compute(n, o)
	case RuleConvert:
		return r.convert(n, o)
	case RuleNormal:
		return r.normalize(n, o)
	case RuleAnd:
		return r.conjoin(n)
	case RuleUnify:
		return r.unify(n)
	case RuleMatch:
		return r.linearize(n)
	case RuleLinear:
		return r.matchLazily(n)
	case RulePerform:
		return r.perform(n, o)
	case RulePrepend:
		return r.uncons(n)
	case RulePack:
		return r.resumePack(n, o)
	case RuleKnown:
		return r.pin(n)
	case RuleChoice:
		return r.prune(n, o)
	case RuleFailed:
		return Stop{Kind: StopFailure}
	case RuleRaise:
		return Stop{Kind: StopRaise}
	default:
		return Stop{Kind: StopOpaque}
	}
}

// unfold is rule (Fun).
func (r *runner) unfold(n *node, o *op) Stop {
	if r.IsShared(o) { // to unfold it in place would repeat its work at each use
		if value := r.constant(n); value != nil {
			return r.become(n, value)
		}
		return Stop{Kind: StopOpaque}
	}
	if r.pace != closing && r.isPointless(n) {
		return r.unfoldWithoutTest(n, o)
	}
	if index := r.awaitedIndex(n, o); index != nil {
		return r.demand(index)
	}
	if !r.proceeds(o) {
		return Stop{Kind: stopCall}
	}
	r.unfolded++
	r.enters(o)
	if r.pace != closing && r.Speculates() {
		if value := r.closedCall(n, maxClosedDepth); value != nil {
			return r.become(n, value)
		}
	}
	if r.Speculates() {
		return r.skip(n, o)
	}
	return r.enter(n, o.Arms[0], n.Args, nil)
}

// proceeds is the unfolding rule (thesis §7.2).
func (r *runner) proceeds(o *op) bool {
	switch {
	case r.pace == holding:
		return false
	case r.pace == carefully: // application can loop without a recursive function
		return r.unfolded == 0 || r.unfolded < maxCarefulCalls && !r.Graph.Recursive(o.Name)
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
func (r *runner) match(n *node, o *op) Stop {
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
		return r.await(n)
	case abstraction.Free:
		if !c.Flex {
			return Stop{Kind: StopEscape, Subject: subject}
		}
		return r.narrow(subject, o.Heads)
	case abstraction.Unknown:
		if r.writesHidden(n, o) {
			return Stop{Kind: StopOpaque}
		}
		st := Stop{Kind: StopTest, Subject: subject, Flex: c.Flex, Rest: c.Default != nil}
		for i, head := range o.Heads {
			if !subject.Facts.Excludes(head) {
				st.Heads, st.Names = append(st.Heads, head), append(st.Names, c.Branches[i].Pattern.Locals)
			}
		}
		if len(st.Heads) > 0 || subject.Facts.Stage < abstraction.Bound {
			return st
		}
	default:
		if o.lags && r.pace == speculating && subject.Var != nil {
			return Stop{Kind: StopOpaque}
		}
		if r.reenters(n, o) {
			hidden := &node{Symbol: r.Hide.Symbol, Args: []*node{subject}, At: n.At}
			r.write(n, node{Symbol: n.Symbol, Args: append([]*node{hidden}, captured...), At: n.At})
			return Stop{}
		}
		if i := slices.IndexFunc(o.Heads, subject.Same); i >= 0 {
			r.noteIndex(subject)
			subject.Key = subject.Key || o.equates && len(subject.Args) == 0 && !subject.Learnt && r.pace != closing
			return r.enter(n, o.Arms[i], captured, r.open(subject))
		}
	}
	if c.Default == nil {
		return r.fail(n)
	}
	return r.enter(n, o.Arms[len(o.Heads)], captured, nil)
}

// reenters reports whether an interpreter calls itself, for the same program, on data that it has
// built, as a rewriter does. An ancestor has the code for any data, and to go on would unroll that.
func (r *runner) reenters(n *node, o *op) (same bool) {
	subject := n.Arg(0)
	if len(o.open) == 0 || r.pace == closing || subject.Var != nil || subject.Atom != nil || len(subject.Args) == 0 ||
		subject.Newtype || o.Owner == nil || o.code != o.Owner.Body || !r.Graph.Recursive(o.Owner.Name) {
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
		r.Gains++
	}
	if value.Atom != nil {
		if f := r.Op(r.stack[len(r.stack)-1]).Owner; f != nil && textRules[f.Name] == compares && value.IsText() {
			value.Atom.Tested = true
		} else if r.inspect(value); value.Sequence {
			r.inspect(value.Args[1])
		}
		return value.Fields()
	}
	if value.Sequence {
		value.Birth = abstraction.Read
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
func (r *runner) narrow(variable *node, heads []*symbol) Stop {
	if len(heads) > 1 && r.SeesTree {
		return Stop{Kind: StopEscape, Subject: variable}
	}
	if len(heads) != 1 || !r.mayBind() {
		return Stop{Kind: StopNarrow, Subject: variable, Heads: heads}
	}
	return r.become(variable, r.guess(heads[0], variable))
}

// mayBind reports whether this run is surely reached, so that it may have effects on the heap.
func (r *runner) mayBind() bool { return r.pace != speculating && r.pace != closing }

// guess returns a constructor on new free variables.
func (d *Driver) guess(head *symbol, variable *node) *node {
	args := make([]*node, d.Fields(head))
	for i := range args {
		args[i] = &node{Symbol: abstraction.FreeSymbol, At: variable.At}
	}
	return d.value(head, variable.At, args)
}

// force evaluates the subject of a strict binding or the argument of ensureNotFree.
func (r *runner) force(n *node, o *op) Stop {
	head, hare := n.Arg(0), n.Arg(0)
	for head.Newtype {
		if head = head.Arg(0); hare.Newtype && hare.Arg(0).Newtype {
			if hare = hare.Arg(0).Arg(0); hare == head && head.Newtype {
				return r.fail(n) // a cycle of newtype constructors is a black hole
			}
		}
	}
	switch {
	case head.IsSlot() && o.Rule == RuleStrict:
		return r.enter(n, o.Arms[0], n.Args[1:], n.Args[:1])
	case head.Kind == abstraction.Thunk:
		return r.demand(head)
	case o.Rule == RuleEnsure && IsBound(head):
		return r.become(n, n.Args[0])
	case o.Rule == RuleEnsure:
		return Stop{Kind: StopOpaque}
	case IsBound(head) || head.Kind == abstraction.Free && r.mayBind():
		return r.enter(n, o.Arms[0], n.Args[1:], n.Args[:1])
	default: // by the time that a speculated thunk is demanded, a free variable may stand for anything
		return Stop{Kind: StopForce, Subject: head}
	}
}

// apply is higher-order application (thesis §8.1.2).
func (r *runner) apply(n *node) Stop {
	f := n.Arg(0)
	if f.Kind == abstraction.Thunk {
		return r.await(n)
	}
	if f.Kind != abstraction.Partial || r.Op(f).missing == 0 {
		return Stop{Kind: StopOpaque}
	}
	args := append(slices.Clip(r.open(f)), n.Args[1])
	r.write(n, node{Symbol: r.applied(r.Op(f)).Symbol, Args: args, At: n.At})
	return Stop{}
}

func (d *Driver) enters(o *op) {
	if !o.entered {
		o.entered, d.Entered = true, append(d.Entered, o.Owner)
	}
}
