package simplify

import (
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// tidy puts each let where it is needed. It splits lets into their recursive
// groups, drops dead bindings, writes a binding that is used once in the place
// of its use, and floats the others inwards, to the innermost branch or
// suspension that holds all their uses.
func tidy(p *flat.Program, body flat.Expr) flat.Expr {
	t := tidier{prog: p, uses: countOccurrences(body), vars: map[*flat.Local]*usePlace{}}
	var result flat.Expr
	t.block(&result, body, nil)
	return result
}

// A tidier builds the new body from the top. It sees a let's body before its
// bindings, and then patches the place where those belong.
type tidier struct {
	prog *flat.Program
	uses occurrences
	vars map[*flat.Local]*usePlace
}

// A scope is a place where a let may stand.
type scope struct {
	slot   *flat.Expr
	parent *scope
	depth  int
	// suspended says that it is the body of a suspension, and arithmetic that
	// this should stay bare, so that it can be computed ahead.
	suspended, arithmetic bool
}

func newScope(slot *flat.Expr, parent *scope) *scope {
	if parent == nil {
		return &scope{slot: slot}
	}
	return &scope{slot: slot, parent: parent, depth: parent.depth + 1}
}

// outsideSuspensions returns the innermost scope around s that is evaluated along with home.
func (s *scope) outsideSuspensions(home *scope) *scope {
	result := s
	for ; s != home; s = s.parent {
		if s.suspended {
			result = s.parent
		}
	}
	return result
}

// A usePlace has the live uses of a variable so far.
type usePlace struct {
	count int
	// home is the scope of its binding, and scope the innermost one around its uses.
	home, scope *scope
	// slot is its latest use, and lazy says whether that is an argument.
	slot *flat.Expr
	lazy bool
}

func commonScope(a, b *scope) *scope {
	for a != b {
		if a.depth < b.depth {
			a, b = b, a
		}
		a = a.parent
	}
	return a
}

func (t *tidier) block(slot *flat.Expr, e flat.Expr, parent *scope) {
	t.expr(slot, e, newScope(slot, parent), false)
}

// lazy places an argument or a binding. A let must not turn a value into a suspension.
func (t *tidier) lazy(slot *flat.Expr, e flat.Expr, in *scope) {
	if isAtom(e) || isBuilt(e) {
		t.expr(slot, e, in, true)
		return
	}
	inner := newScope(slot, in)
	inner.suspended, inner.arithmetic = true, asScalar(e) != nil
	t.expr(slot, e, inner, false)
}

func (t *tidier) expr(slot *flat.Expr, e flat.Expr, in *scope, lazy bool) {
	*slot = e
	switch e := e.(type) {
	case *flat.Lit:
	case *flat.Var:
		if use := t.vars[e.Local]; use != nil {
			if use.count == 0 {
				use.scope = in
			} else if use.scope != use.home {
				use.scope = commonScope(use.scope, in)
			}
			use.count, use.slot, use.lazy = use.count+1, slot, lazy
		}
	case *flat.Call:
		t.call(slot, e, in)
	case *flat.Let:
		t.let(slot, e, in)
	case *flat.Strict:
		t.strict(slot, e, in)
	case *flat.Free:
		t.free(slot, e, in)
	case *flat.Or:
		or := &flat.Or{Span: e.Span}
		*slot = or
		t.block(&or.Left, e.Left, in)
		t.block(&or.Right, e.Right, in)
	case *flat.Case:
		e = joinDefaults(e)
		c := &flat.Case{Span: e.Span, Flex: e.Flex, Branches: slices.Clone(e.Branches)}
		*slot = c
		t.expr(&c.Subject, e.Subject, in, false)
		for i, b := range e.Branches {
			t.block(&c.Branches[i].Body, b.Body, in)
		}
		if e.Default != nil {
			t.block(&c.Default, e.Default, in)
		}
	case *flat.Typed:
		t.expr(slot, e.Body, in, lazy)
	default:
		panic(fmt.Sprintf("simplify: unexpected %T", e))
	}
}

// joinDefaults makes one case of those that test a variable in each other's default.
func joinDefaults(c *flat.Case) *flat.Case {
	next := func(c *flat.Case) *flat.Case {
		if inner, ok := c.Default.(*flat.Case); ok && localOf(c.Subject) != nil && sameAtom(c.Subject, inner.Subject) {
			return inner
		}
		return nil
	}
	if next(c) == nil {
		return c
	}
	joined, seen := &flat.Case{Span: c.Span, Subject: c.Subject}, map[head]bool{}
	for ; c != nil; c = next(c) {
		for _, b := range c.Branches {
			if !seen[headOf(b.Pattern)] {
				seen[headOf(b.Pattern)], joined.Branches = true, append(joined.Branches, b)
			}
		}
		joined.Default = c.Default
	}
	return joined
}

func (t *tidier) call(slot *flat.Expr, c *flat.Call, in *scope) {
	if len(c.Args) == 0 {
		return
	}
	args, strict := make([]flat.Expr, len(c.Args)), strictOperands(c)
	*slot = c.WithArgs(args)
	for i, arg := range c.Args {
		if i < strict {
			t.expr(&args[i], arg, in, false)
		} else {
			t.lazy(&args[i], arg, in)
		}
	}
}

// strictOperands returns how many leading arguments c evaluates on the spot.
func strictOperands(c *flat.Call) int {
	switch {
	case asScalar(c) != nil:
		return len(c.Args)
	case c.Calls(flat.Apply), c.Calls(prim.EnsureNotFree):
		return 1
	default:
		return 0
	}
}

func (t *tidier) let(slot *flat.Expr, e *flat.Let, in *scope) {
	groups := recursiveGroups(e.Bindings)
	for _, b := range e.Bindings {
		t.vars[b.Local] = &usePlace{home: in}
	}
	if in.slot == slot && !in.arithmetic {
		t.expr(slot, e.Body, in, false)
	} else {
		t.block(slot, e.Body, in)
	}
	for _, group := range slices.Backward(groups) {
		t.place(e, group)
	}
}

// place puts a recursive group of e where its uses are.
func (t *tidier) place(e *flat.Let, group []flat.Binding) {
	var target *scope
	for _, b := range group {
		if use := t.vars[b.Local]; use.count > 0 && target == nil {
			target = use.scope
		} else if use.count > 0 {
			target = commonScope(target, use.scope)
		}
	}
	if target == nil {
		return
	}
	first := group[0]
	use := t.vars[first.Local]
	if analysis.IsSelector(t.prog, first.Value) {
		target = target.outsideSuspensions(use.home)
	}
	if len(group) == 1 && use.count == 1 && target == use.scope && !t.refersToItself(e, first) {
		if use.lazy {
			t.lazy(use.slot, first.Value, target)
		} else {
			t.expr(use.slot, first.Value, target, false)
		}
		return
	}
	for target.arithmetic && target != use.home {
		target = target.parent
	}
	placed := &flat.Let{Span: e.Span, Bindings: slices.Clone(group), Body: *target.slot}
	*target.slot = placed
	for i, b := range group {
		t.lazy(&placed.Bindings[i].Value, b.Value, target)
	}
}

func (t *tidier) refersToItself(e *flat.Let, b flat.Binding) bool {
	return t.uses[b.Local].recursive && (len(e.Bindings) == 1 || slices.Contains(flat.FreeLocals(b.Value), b.Local))
}

// recursiveGroups orders bindings so that each group needs only itself and those before it.
func recursiveGroups(bindings []flat.Binding) [][]flat.Binding {
	if len(bindings) == 1 {
		return [][]flat.Binding{bindings}
	}
	index := make(map[*flat.Local]int, len(bindings))
	for i, b := range bindings {
		index[b.Local] = i
	}
	edges := make([][]int, len(bindings))
	for i, b := range bindings {
		flat.Walk(b.Value, func(e flat.Expr) {
			if j, ok := index[localOf(e)]; ok {
				edges[i] = append(edges[i], j)
			}
		})
	}
	var groups [][]flat.Binding
	for _, component := range analysis.SCCs(edges) {
		slices.Sort(component)
		group := make([]flat.Binding, len(component))
		for k, i := range component {
			group[k] = bindings[i]
		}
		groups = append(groups, group)
	}
	return groups
}

func (t *tidier) free(slot *flat.Expr, e *flat.Free, in *scope) {
	locals := slices.DeleteFunc(slices.Clone(e.Locals), func(x *flat.Local) bool { return t.uses[x].count == 0 })
	if len(locals) == 0 {
		t.expr(slot, e.Body, in, false)
		return
	}
	free := &flat.Free{Span: e.Span, Locals: locals}
	*slot = free
	t.block(&free.Body, e.Body, in)
}

// strict drops a strict binding whose body starts by evaluating the same.
func (t *tidier) strict(slot *flat.Expr, e *flat.Strict, in *scope) {
	if next := localOf(firstEvaluated(t.prog, e.Body)); next != nil {
		switch count := t.uses[e.Local].count; {
		case count == 0 && isVar(e.Value, next):
			t.expr(slot, e.Body, in, false)
			return
		case count == 1 && next == e.Local:
			t.let(slot, let(e.Local, e.Value, e.Body), in)
			return
		}
	}
	strict := &flat.Strict{Span: e.Span, Local: e.Local}
	*slot = strict
	t.expr(&strict.Value, e.Value, in, false)
	t.block(&strict.Body, e.Body, in)
}

// firstEvaluated returns the subexpression that e evaluates before it does anything else.
func firstEvaluated(p *flat.Program, e flat.Expr) flat.Expr {
	switch e := e.(type) {
	case *flat.Strict:
		return firstEvaluated(p, e.Value)
	case *flat.Case:
		if !analysis.Unwraps(p, e) {
			return firstEvaluated(p, e.Subject)
		}
	case *flat.Call:
		for _, operand := range e.Args[:strictOperands(e)] {
			if _, literal := operand.(*flat.Lit); !literal {
				return firstEvaluated(p, operand)
			}
		}
	}
	return e
}
