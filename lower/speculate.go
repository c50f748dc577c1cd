package lower

import (
	"maps"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/rt"
)

// Speculation computes a small expression at once, in place of suspending it, if all
// that it needs turns out to be evaluated (Faxén 2002, "Dynamic cheap eagerness").
// For "case v of Vec x _ -> k * x" the code looks at v, k and x. If one is still a
// suspension or a free variable, if a pattern fails or an integer is not small, it
// suspends the expression after all. So it never chooses, fails, waits or loops.
//
// This is no test for being total, as that of package analysis is: the code finds
// out when it runs, and has a way back.

const (
	// maxSpeculated bounds the nodes of an expression that is tried in place of one suspension.
	maxSpeculated = 48
	// maxSpeculations bounds such places in a function of the program; more are a table.
	maxSpeculations = 64
)

// A survey walks an expression to see whether it can be speculated.
type survey struct {
	*function
	nodes int
	// inner says of each variable that the expression binds whether it has its value yet.
	inner map[*flat.Local]bool
	// needed says that the code may go on to look at the current expression.
	needed bool
}

// speculable returns the number of nodes of es, and whether they can be speculated.
func (f *function) speculable(es ...flat.Expr) (nodes int, ok bool) {
	s := survey{function: f, inner: map[*flat.Local]bool{}}
	ok = s.all(es)
	return s.nodes, ok
}

func (s *survey) all(es []flat.Expr) bool {
	return !slices.ContainsFunc(es, func(e flat.Expr) bool { return !s.expr(e) })
}

// operands is all for expressions whose values may be needed.
func (s *survey) operands(es ...flat.Expr) bool {
	before := s.needed
	s.needed = true
	defer func() { s.needed = before }()
	return s.all(es)
}

func (s *survey) under(locals []*flat.Local, e flat.Expr) bool {
	for _, x := range locals {
		s.inner[x] = true
	}
	return s.expr(e)
}

func (s *survey) expr(e flat.Expr) bool {
	s.nodes++
	if s.nodes > maxSpeculated {
		return false
	}
	switch e := e.(type) {
	case *flat.Lit:
		return true
	case *flat.Var:
		if bound, ok := s.inner[e.Local]; ok {
			return bound
		}
		// What has just been built cannot have been evaluated.
		b := s.env[e.Local]
		return !b.open && (b.owner != s.function || b.atom.IsConst() || !s.pending[b.atom.Var] && (!s.needed || !s.untouched[b.atom.Var]))
	case *flat.Call:
		return s.call(e)
	case *flat.Let:
		b := e.Bindings[0]
		s.inner[b.Local] = false
		return len(e.Bindings) == 1 && s.operands(b.Value) && s.under([]*flat.Local{b.Local}, e.Body)
	case *flat.Strict:
		return s.operands(e.Value) && s.under([]*flat.Local{e.Local}, e.Body)
	case *flat.Case:
		branch := func(b flat.Branch) bool { return isStop(b.Body) || s.under(b.Pattern.Locals, b.Body) }
		return len(e.Branches) > 0 && s.operands(e.Subject) &&
			!slices.ContainsFunc(e.Branches, func(b flat.Branch) bool { return !branch(b) }) &&
			(e.Default == nil || branch(flat.Branch{Body: e.Default}))
	default:
		return false
	}
}

// isStop reports whether e only fails or raises an error, which is left to the suspension.
func isStop(e flat.Expr) bool {
	c, ok := e.(*flat.Call)
	return ok && (c.Calls(flat.Failed) || c.Calls(prim.Error))
}

func (s *survey) call(c *flat.Call) bool {
	switch op, _ := s.scalar(c); {
	case s.isStatic(c):
		return true
	case op != Leaf:
		return s.operands(c.Args...)
	case c.IsValue() || !s.needed && s.runsAhead(c):
		return s.all(c.Args)
	}
	rule := s.prog.Func(c.Name)
	return rule.Body != nil && len(c.Args) > 0 && !s.graph.Recursive(c.Name) && s.operands(c.Args...) && s.under(rule.Params, rule.Body)
}

// A speculation lowers an expression that is speculable.
type speculation struct {
	*function
	slow *Block
	// givesUp says that something leads to slow.
	givesUp bool
	// seen has the values of the variables that have been looked at on the current path.
	seen map[Atom]Atom
}

func (f *function) newSpeculation(slow *Block) *speculation {
	return &speculation{function: f, slow: slow, seen: map[Atom]Atom{}}
}

// speculate builds e, which has so many nodes.
func (f *function) speculate(e flat.Expr, nodes int) Atom {
	f.speculations[f.Name]++
	f.nodes += nodes / 2
	objects := f.objects // they may wait for a variable of their let
	f.objects = nil
	s := f.newSpeculation(&Block{})
	result := s.word(e)
	if s.givesUp {
		to, join := f.newVar(""), &Block{}
		f.emit(&Move{to, result})
		f.finish(&Goto{join})
		f.block = s.slow
		f.emit(&Move{to, f.suspend(e, true)})
		f.finish(&Goto{join})
		f.block, result = join, variable(to)
	}
	f.flush()
	f.objects = objects
	return result
}

func (s *speculation) giveUp() *Block {
	s.givesUp = true
	return s.slow
}

// word returns an atom that stands for e. It is a suspension if e ends with a variable that is one.
func (s *speculation) word(e flat.Expr) Atom {
	if s.isAtom(e) {
		a := s.build(e)
		if value, ok := s.seen[a]; ok {
			return value
		}
		return a
	}
	switch e := e.(type) {
	case *flat.Let:
		s.bind(e.Bindings[0].Local, s.word(e.Bindings[0].Value))
		return s.word(e.Body)
	case *flat.Strict:
		s.bind(e.Local, s.valueOf(e.Value, evaluated))
		return s.word(e.Body)
	case *flat.Case:
		return s.branches(e)
	default:
		return s.called(e.(*flat.Call))
	}
}

// valueOf returns the value of e, which is evaluated or small.
func (s *speculation) valueOf(e flat.Expr, need knowledge) Atom {
	a := s.word(e)
	if s.knows(a) >= need {
		return a
	}
	value, next := s.peek(a), &Block{}
	switch {
	case need == evaluated:
		s.finish(&Test{Term: onAtoms(IsLazy, value), Then: s.giveUp(), Else: next})
	case s.knows(a) == integer:
		s.finish(&Test{Term: onAtoms(IsSmallInteger, value), Then: next, Else: s.giveUp()})
	default:
		s.finish(&Test{Term: onAtoms(IsSmall, value), Then: next, Else: s.giveUp()})
	}
	s.block = next
	if value == a { // what is learnt holds on this path only
		value = variable(s.newVar(""))
		s.emit(&Move{value.Var, a})
	}
	s.known[value.Var], s.seen[a] = need, value
	return value
}

func (f *function) peek(a Atom) Atom {
	if f.isValue(a) {
		return a
	}
	in := &Peek{From: f.inVar(a), To: f.newVar("")}
	f.emit(in)
	return variable(in.To)
}

func (s *speculation) words(es []flat.Expr) []Atom {
	atoms := make([]Atom, len(es))
	for i, e := range es {
		atoms[i] = s.word(e)
	}
	return atoms
}

func (s *speculation) called(c *flat.Call) Atom {
	if tag, ok := s.valueTag(c); ok {
		return s.allocate(tag, s.words(c.Args))
	}
	if s.graph.Recursive(c.Name) {
		return s.ahead(c, s.words(c.Args))
	}
	op, _ := s.scalar(c)
	if op == Leaf {
		rule, renaming := s.prog.Func(c.Name), map[*flat.Local]*flat.Local{}
		for i, a := range s.words(c.Args) {
			renaming[rule.Params[i]] = rule.Params[i].Fresh()
			s.bind(renaming[rule.Params[i]], a)
		}
		return s.word(flat.Rename(rule.Body, renaming))
	}
	t, to := s.operands(op, c), s.newVar("")
	if op.IsArithmetic() && !isTotalDivision(op, t.Args[1].Atom) {
		end := &Try{To: to, Op: op, A: t.Args[0].Atom, B: t.Args[1].Atom, Then: &Block{}, Else: s.giveUp()}
		s.finish(end)
		s.block = end.Then
	} else {
		s.emit(&Compute{To: to, Term: t})
	}
	s.known[to] = evaluated
	if op.IsArithmetic() || op == Ord {
		s.known[to] = small
	}
	return variable(to)
}

func (s *speculation) operands(op Op, c *flat.Call) *Term {
	need := evaluated
	if s.needsIntegers(op, c) {
		need = small
	}
	atoms := make([]Atom, len(c.Args))
	for i, arg := range c.Args {
		atoms[i] = s.valueOf(arg, need)
	}
	return onAtoms(op, atoms...)
}

// decide ends the block with the switch of a case, which goes to fails if no branch matches.
func (s *speculation) decide(c *flat.Case, fails *Block) *Switch {
	end := s.newSwitch(c)
	if c.Default == nil && end.Default != nil {
		end.Default = fails
		s.givesUp = true
	}
	if op, call := s.scalar(c.Subject); op.IsTest() {
		s.finish(&Test{c.Span, s.operands(op, call), end.target(rt.True), end.target(rt.False)})
	} else {
		end.Subject = s.inVar(s.valueOf(c.Subject, evaluated))
		s.finish(end)
	}
	return end
}

func (s *speculation) branches(c *flat.Case) Atom {
	end := s.decide(c, s.slow)
	if len(c.Branches) == 1 && c.Default == nil && !isStop(c.Branches[0].Body) {
		s.enterCase(&end.Cases[0], c.Branches[0].Pattern)
		return s.word(c.Branches[0].Body)
	}
	to, join, seen := s.newVar(""), &Block{}, s.seen
	s.known[to] = small
	branch := func(body flat.Expr) {
		if isStop(body) {
			s.finish(&Goto{s.giveUp()})
			return
		}
		s.seen = maps.Clone(seen)
		a := s.word(body)
		s.known[to] = min(s.known[to], s.knows(a))
		s.emit(&Move{to, a})
		s.finish(&Goto{join})
	}
	for i, b := range c.Branches {
		s.enterCase(&end.Cases[i], b.Pattern)
		branch(b.Body)
	}
	if c.Default != nil {
		s.block = end.Default
		branch(c.Default)
	}
	s.block, s.seen = join, seen
	return variable(to)
}
