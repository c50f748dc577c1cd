package pe

import (
	"cmp"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/source"
)

// This file is the main loop (thesis §7.3). It takes configurations depth first,
// so the set of the thesis becomes a tree, and a configuration is compared with
// its ancestors only.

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
	// generalizing is held, for a generalization that must not be joined again.
	generalizing
)

// drive returns the residual code for a graph, which it uses up.
func (s *specializer) drive(root *node, at path, how entry) flat.Expr {
	if !s.spend(1) {
		return s.leave(root, OverBudget)
	}
	gains := s.gains
	root, st := s.evaluateAction(root, &at, how)
	at.gains += s.gains - gains
	from := origin(root)
	root = root.Resolve()
	switch st.kind {
	case stopValue:
		code := s.shareValue(root, at)
		if c, ok := code.(*flat.Call); ok && root.Atom != nil && c.Cons {
			c.Span = from
		}
		return code
	case stopFailure:
		return failure(st.focus())
	case stopFuel: // a loop without a call, such as the unification of two cycles
		return s.leave(root, OverBudget)
	case stopRaise: // its context is never reached
		return s.quote(st.focus())
	}
	if isArithmetic(root) { // there is nothing to learn from it, and no loop in it
		return s.quote(root)
	}
	if how < held && s.reassociate(root, st.spine) {
		at.gains++
		return s.drive(root, at, how)
	}
	if code := s.testEarly(root, st, at); code != nil {
		return code
	}
	if s.continuesSeries(st, at) {
		at.series++
		return s.step(root, st, at)
	}
	if sum := s.longSum(root, st.spine); sum != nil {
		return s.setAside(root, sum, at, how)
	}
	return s.configure(abstraction.NewTerm(root, st.spine), st, at, how)
}

// leave writes a graph without driving it.
func (s *specializer) leave(root *node, why Cause) flat.Expr {
	if s.restart != nil {
		return failure(root)
	}
	return s.because(why, func() flat.Expr { return s.quote(root) })
}

func exceeds(root *node, size int) bool {
	return abstraction.Reaches(func(*node) bool { size--; return size < 0 }, root)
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

// configure returns the code for a term: a call of the function for a variant of it,
// of those for the parts that abstraction cuts it into, or of a new one.
func (s *specializer) configure(term *abstraction.Term, st stop, at path, how entry) flat.Expr {
	s.steps += term.Size
	if term.Size > s.limits.term {
		return s.leave(term.Root, OverBudget)
	}
	if c := s.memo[memoKey{term.Key, at.running}]; c != nil {
		if at.spins(c) {
			return s.leave(term.Root, Grows)
		}
		if c.body == nil && s.proposeCall(c, term) {
			return failure(term.Root)
		}
		return s.fold(c, term.Root, variables(term.Root, term.Params), at)
	}
	frames := s.cutFrames(term, st, at)
	if s.restart != nil {
		return failure(term.Root)
	}
	address, joins := s.addressOf(term), how != generalizing && s.Abstract == abstraction.Embed
	if joins {
		if code := s.rejoin(term, address, at); code != nil {
			return code
		}
	}
	var code flat.Expr
	var exemption exemption
	if frames == 0 {
		code, exemption = s.whistle(term, st.kind, at)
	}
	if code == nil {
		if s.earn(term, address); joins {
			code = s.admit(term, address, at)
		}
	}
	if code != nil {
		return code
	}
	c := s.register(term, st.kind, at)
	c.address, c.exemption, c.cut = address, exemption, frames
	s.enrol(c)
	s.develop(c, st, at)
	return c.call(term.Root, variables(term.Root, term.Params))
}

// develop makes the body of a configuration, and again whenever a descendant asks for that.
func (s *specializer) develop(c *config, st stop, at path) {
	at.parent, at.idle = c, cmp.Or(at.idle, c)
	at.series = 0
	body := func(at path) (code flat.Expr) {
		s.asAncestor(c, func() {
			if c.cut > 0 {
				code = s.cut(c.term, c.cut, at)
				return
			}
			root, st := s.reopen(c.term)
			code = s.step(root, st, at)
		})
		return code
	}
	for {
		s.finish(c, body(at))
		switch restart := s.restart; {
		case restart != nil && restart.target == c && restart.body != nil:
			body, c.replaced = restart.body, true
		case restart != nil && restart.target == c:
			for _, later := range s.configs[c.id+1:] {
				s.discard(later, c)
			}
		default:
			return
		}
		s.restart, s.size = nil, c.size
		c.body, c.loops, c.gainful, c.folds, c.idleCalls = nil, 0, 0, nil, nil
		if !c.replaced {
			c.cut = s.cutFrames(c.term, st, at)
		}
	}
}

// finish gives a configuration its body, which is dummy code if a restart is unwinding past it.
func (s *specializer) finish(c *config, body flat.Expr) {
	c.looping = s.hasLoop(body)
	c.body = body
	if s.restart != nil {
		s.discard(c, s.restart.target)
	}
}

// discard forgets a configuration that has grown from an ancestor, and those that call it.
// All other functions stay: the ancestor will mean the same with its new body.
func (s *specializer) discard(c, ancestor *config) {
	if c.discarded || c.id <= ancestor.id {
		return
	}
	c.discarded = true
	if c.term != nil {
		delete(s.memo, memoKey{c.term.Key, c.from.running})
	}
	for _, caller := range c.callers {
		s.discard(caller, ancestor)
	}
}

// register makes the configuration for a term.
func (s *specializer) register(term *abstraction.Term, kind stopKind, at path) *config {
	c := s.newConfig(s.originOf(term.Spine), at)
	c.term, c.kind, s.memo[memoKey{term.Key, at.running}] = term, kind, c
	for _, frame := range term.Spine {
		frame.Birth = cmp.Or(frame.Birth, int32(c.id+1))
	}
	for _, param := range term.Params {
		c.params = append(c.params, param.Var)
	}
	return c
}

func (s *specializer) newConfig(origin *flat.Func, at path) *config {
	c := &config{id: len(s.configs), origin: origin, from: at, size: s.size}
	s.configs = append(s.configs, c)
	at.calls(c)
	return c
}

// calls notes that the code at the end of a path calls c.
func (at path) calls(c *config) {
	if at.parent != nil {
		c.callers = append(c.callers, at.parent)
	}
	if at.idle != nil {
		at.parent.idleCalls = append(at.parent.idleCalls, c)
	}
}

// fold calls the function of a configuration that has been met before.
func (s *specializer) fold(c *config, site *node, args []flat.Expr, at path) flat.Expr {
	if at.spins(c) {
		panic("pe: a fold without a step")
	}
	at.calls(c)
	if c.body == nil {
		c.loops++
		if at.gains > c.from.gains {
			c.gainful++
		}
	}
	if s.Explain && at.parent != nil {
		at.parent.folds = append(at.parent.folds, c)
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

func isArithmetic(root *node) bool {
	return !abstraction.Reaches(func(n *node) bool { return !n.Arithmetic && n.Kind != abstraction.Lit && n.Kind != abstraction.Unknown }, root)
}
