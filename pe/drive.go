package pe

import (
	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// This file is the main loop (thesis §7.3). It takes configurations depth first,
// so the set of the thesis becomes a tree, and a configuration is compared with
// its ancestors only.

// An ambition says how many distinctions an attempt keeps. When a budget runs
// out, the next attempt has the next one.
type ambition uint8

const (
	exact   ambition = iota // a place gets code for all that is known there
	joined                  // the paths that meet at one place share its code
	blended                 // even if they have built data with different keys
	coarse                  // and known data is generalized like any other
)

// A specializer works on one expression.
type specializer struct {
	*language
	limits limits
	trail  trail
	closed closedCalls
	// steps counts the work done. gains counts the allocations, applications and
	// tests that the residual program is spared.
	steps, gains int
	// entered lists the functions that have been unfolded.
	entered []*flat.Func
	// data has the atoms that the residual code calls as constants.
	data map[flat.QName]*node
	// regions numbers the keys of the configurations with which one begins.
	regions map[string]int

	attempt
}

// An attempt is the process tree for one ambition.
type attempt struct {
	ambition ambition
	// configs has every configuration after its ancestors.
	configs []*config
	memo    map[memoKey]*config
	size    int
	// variants counts the configurations of each skeleton; joins has their generalization.
	variants map[place]int
	joins    joinTable
	// loops has, by skeleton, what the whistle has generalized configurations to.
	loops map[string][]*abstraction.Term
	// unsettled says that a join has changed since code was made for it.
	unsettled bool

	// plainCode has the residual expressions that are known to be plain.
	plainCode map[flat.Expr]bool

	// While restart or exhausted is set, driving returns at once, with dummy code.
	restart   *restart
	exhausted budget
}

// A memoKey identifies variants. Code for an action that is being run serves no other.
type memoKey struct {
	term    string
	running bool
}

// A budget names the limit that an attempt has run into.
type budget string

const (
	outOfSteps budget = "steps"
	outOfSize  budget = "code size"
)

// A config is a node of the process tree, and a residual function.
type config struct {
	id     int
	params []*flat.Local
	body   flat.Expr
	origin *flat.Func
	term   *abstraction.Term // nil for the body of a partial call
	kind   stopKind
	place  place

	from path
	// size is that of the attempt when the configuration was met.
	size int
	// If it has been generalized or cut, what came of that takes its place among the ancestors.
	general *abstraction.Term
	cut     bool
	// fused says that it is an ancestor with one more frame.
	fused bool
	// trusted says that code relies on its values being plain; distrusted, that they are not.
	trusted, distrusted bool
	// loops says that a descendant folds to it; gainful, that work is saved on the way.
	loops, gainful bool

	// folds and events are for the report.
	folds  []int
	events []event
}

// A path is the way from the root to a configuration.
type path struct {
	parent *config
	gains  int
	// careful is set from a run that did not end up to the next branching.
	careful bool
	// region numbers the computation whose result is being made, or is 0 at its start.
	// Only the paths of one region meet again.
	region int
	// running says that the result is an action which is run at once, and only then.
	running bool
}

// apart returns the path to a computation of its own.
func (at path) apart() path {
	at.region, at.running = 0, false
	return at
}

// A restart discards what has grown from an ancestor, and gives it another body.
type restart struct {
	target  *config
	general *abstraction.Term // nil if the stack is cut
	body    func(at path) flat.Expr
}

func (s *specializer) halted() bool { return s.restart != nil || s.exhausted != "" }

// spend accounts for residual code, and reports whether the attempt goes on.
func (s *specializer) spend(size int) bool {
	switch s.size += size; {
	case s.halted():
	case s.steps > s.limits.steps:
		s.exhausted = outOfSteps
	case s.size > s.limits.size:
		s.exhausted = outOfSize
	}
	return !s.halted()
}

// An entry says how driving begins.
type entry uint8

const (
	// continuing goes on with a computation.
	continuing entry = iota
	// delayed starts a thunk. If that gives a value with thunks in it, the start is a
	// configuration, or else a producer like "from n" would never meet its like.
	delayed
	// held unfolds nothing, so that the graph itself becomes a configuration.
	held
)

// drive returns the residual code for a graph, which it uses up.
func (s *specializer) drive(root *node, at path, how entry) flat.Expr {
	if !s.spend(1) {
		return failure(root)
	}
	gains := s.gains
	root, st := s.evaluateAction(root, &at, how)
	at.gains += s.gains - gains
	from := origin(root)
	switch root = root.Resolve(); {
	case s.halted():
		return failure(root)
	case st.kind == stopValue:
		plain := s.plain(root)
		code := s.residualValue(root, at)
		if c, ok := code.(*flat.Call); ok && root.Atom != nil && c.Cons {
			c.Span = from
		}
		s.plainCode[code] = plain
		return code
	case st.kind == stopFailure:
		return failure(st.focus())
	case st.kind == stopFuel: // a loop without a call, such as the unification of two cycles
		return s.quote(root)
	case st.kind == stopRaise: // its context is never reached
		code := s.quote(st.focus())
		s.plainCode[code] = true
		return code
	default:
		return s.configure(abstraction.NewTerm(root, st.spine), st, at)
	}
}

// origin returns the span of the last link to a node. An atom stands for all its
// occurrences and has the span of the first, so that link tells which one was meant.
func origin(n *node) source.Span {
	for n.Kind == abstraction.Link && n.Args[0].Kind == abstraction.Link {
		n = n.Args[0]
	}
	return n.At
}

func failure(n *node) flat.Expr { return flat.CallOf(n.At, flat.Failed) }

func isFailure(e flat.Expr) bool {
	c, ok := e.(*flat.Call)
	return ok && c.Calls(flat.Failed)
}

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
	if how == held {
		pace = holding
	} else if at.careful {
		pace = careful
	}
	st, unfolded := s.settle(root, pace)
	if pace == byRule && (st.kind == stopFuel || s.outgrows(root, at.parent)) {
		if s.Unfold == UnfoldAll {
			s.exhausted = outOfSteps
			return st
		}
		s.undo(start)
		s.limits.run, at.careful = max(minRunFuel, s.limits.run/2), true
		st, unfolded = s.settle(root, careful)
	}
	if how == delayed && st.kind == stopValue && unfolded > 0 && hasCode(root) {
		s.undo(start)
		st, _ = s.settle(root, holding)
	}
	if st.kind == stopFuel {
		s.undo(start)
	}
	return st
}

// settle runs and speculates in turns, since each can let the other go on.
func (s *specializer) settle(root *node, pace pace) (st stop, unfolded int) {
	r := runner{specializer: s, pace: pace, fuel: s.limits.run}
	st = r.run(root)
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
	return st, r.unfolded
}

func (s *specializer) outgrows(root *node, parent *config) bool {
	room := minRunSize
	if parent != nil && parent.term != nil {
		room = max(room, runGrowth*parent.term.Size)
	}
	return abstraction.Reaches(func(*node) bool { room--; return room < 0 }, root)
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

// configure returns the code for a term: a call of the function for a variant of it,
// of those for the parts that abstraction cuts it into, or of a new one.
func (s *specializer) configure(term *abstraction.Term, st stop, at path) flat.Expr {
	if s.steps += term.Size; term.Size > maxTermSize {
		s.exhausted = outOfSize
		return failure(term.Root)
	}
	if c := s.memo[memoKey{term.Key, at.running}]; c != nil {
		return s.fold(c, term.Root, variables(term.Root, term.Params), at)
	}
	if frames := s.operandFrames(term, st); frames > 0 {
		return s.cut(term, frames, at)
	}
	if s.ambition != exact && st.kind == stopNarrow { // each solution would get a copy of the context
		if code := s.solveOutermost(term, at); code != nil {
			return code
		}
	}
	if at.region == 0 {
		at.region = s.regionOf(term)
	}
	place := place{at.region, term.Skeleton()}
	if code := s.reuse(term, place.skeleton, at); code != nil {
		return code
	}
	if code := s.join(term, place, at); code != nil {
		return code
	}
	code, fused := s.abstract(term, st.kind, at)
	if code != nil {
		return code
	}
	c := s.newConfig(s.originOf(term.Spine), at)
	c.term, c.kind, c.place, c.fused = term, st.kind, place, fused
	s.memo[memoKey{term.Key, at.running}] = c
	for _, param := range term.Params {
		c.params = append(c.params, param.Var)
	}
	if s.variants[place]++; s.ambition < coarse && s.Abstract == abstraction.Embed && s.variants[place] > maxVariants {
		s.exhausted = outOfSize
	}
	at.parent = c
	s.develop(c, at)
	return c.call(term.Root, variables(term.Root, term.Params))
}

// develop makes the body of a configuration, and again whenever a descendant asks for that.
func (s *specializer) develop(c *config, at path) {
	body := func(at path) flat.Expr { return s.step(c.term, at) }
	for {
		c.body = body(at)
		if s.restart != nil && s.restart.target == c {
			body, c.general, c.cut = s.restart.body, s.restart.general, s.restart.general == nil
			s.restart = nil
		} else if !s.betrays(c) {
			return
		}
		s.discardAfter(c)
		c.body, c.loops, c.gainful, c.trusted, c.folds = nil, false, false, false, nil
	}
}

func (s *specializer) newConfig(origin *flat.Func, at path) *config {
	c := &config{id: len(s.configs), origin: origin, from: at, size: s.size}
	s.configs = append(s.configs, c)
	return c
}

func (s *specializer) discardAfter(c *config) {
	for _, dead := range s.configs[c.id+1:] {
		if dead.term != nil {
			delete(s.memo, memoKey{dead.term.Key, dead.from.running})
			s.variants[dead.place]--
		}
		if dead.general != nil && s.joins[dead.place] == nil {
			s.joins[dead.place] = []*abstraction.Term{dead.general}
		}
	}
	s.configs, s.size = s.configs[:c.id+1], c.size
}

// fold calls the function of a configuration that has been met before.
func (s *specializer) fold(c *config, site *node, args []flat.Expr, at path) flat.Expr {
	for a := at.parent; a != nil && a.id >= c.id; a = a.from.parent {
		if a == c {
			c.loops, c.gainful = true, c.gainful || at.gains > c.from.gains
		}
	}
	if s.Explain && at.parent != nil {
		at.parent.folds = append(at.parent.folds, c.id)
	}
	return c.call(site, args)
}

func (c *config) call(site *node, args []flat.Expr) flat.Expr {
	if c.body != nil && isFailure(c.body) {
		return c.body
	}
	return flat.CallOf(site.At, configName(c.id), args...)
}

func variables(site *node, nodes []*node) []flat.Expr {
	refs := make([]flat.Expr, len(nodes))
	for i, n := range nodes {
		refs[i] = flat.Ref(site.At, n.Var)
	}
	return refs
}

// originOf picks the function that a residual one is named after: the innermost
// on the stack that is recursive, if possible one of the user's.
func (s *specializer) originOf(spine []*node) (origin *flat.Func) {
	best := -1
	for _, frame := range spine {
		f, rank := s.op(frame).owner, 0
		if f == nil || f.Body == nil {
			continue
		}
		if s.graph.Recursive(f.Name) {
			rank += 2
		}
		if f.InUserCode() {
			rank++
		}
		if rank >= best {
			origin, best = f, rank
		}
	}
	return origin
}

func (s *specializer) enters(o *op) {
	if !o.entered {
		o.entered, s.entered = true, append(s.entered, o.owner)
	}
}
