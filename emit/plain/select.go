package plain

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// maxFunctionSize bounds the nodes of a function, apart from its constants. Go
// is slow to compile a large one.
const maxFunctionSize = 10_000

// A selection has the functions that can be plain.
type selection struct {
	// program has only the forms Var, Lit, saturated Call, Case, Strict, and Let
	// of one variable that is not recursive, in the functions that qualify.
	program   *flat.Program
	qualifies map[flat.QName]bool

	never map[flat.QName]bool
	// unfit is set when a function turns out to need the machine.
	unfit bool
}

func newSelection(p *flat.Program) *selection {
	s := &selection{program: p, qualifies: map[flat.QName]bool{}, never: analysis.NeverReturn(analysis.NewGraph(p))}
	funcs := slices.Clone(p.Funcs)
	for i, f := range funcs {
		if f.Body == nil {
			s.qualifies[f.Name] = f.Name == flat.Failed || isOperation(f.Name)
			continue
		}
		s.unfit = false
		body := s.reduce(flat.Unpack(f.Body))
		if s.qualifies[f.Name] = !s.unfit && codeSize(body) <= maxFunctionSize; s.qualifies[f.Name] {
			funcs[i] = refreshed(f.WithBody(body))
		}
	}
	s.program = p.WithFuncs(funcs)
	graph := analysis.NewGraph(s.program)
	graph.Solve(func(f *flat.Func) bool {
		if !s.qualifies[f.Name] || !slices.ContainsFunc(graph.Callees(f.Name), func(callee *flat.Func) bool { return !s.qualifies[callee.Name] }) {
			return false
		}
		s.qualifies[f.Name] = false
		return true
	})
	s.program = withIdioms(s.program, s.qualifies)
	return s
}

// refreshed returns f with variables of its own.
func refreshed(f *flat.Func) *flat.Func {
	renaming := map[*flat.Local]*flat.Local{}
	params := make([]*flat.Local, len(f.Params))
	for i, x := range f.Params {
		params[i] = x.Fresh()
		renaming[x] = params[i]
	}
	f = f.WithBody(flat.Rename(f.Body, renaming))
	f.Params = params
	return f
}

func codeSize(e flat.Expr) (n int) {
	flat.Walk(e, func(e flat.Expr) {
		_, isLit := e.(*flat.Lit)
		if c, isCall := e.(*flat.Call); !isLit && (!isCall || !c.Cons) {
			n++
		}
	})
	return n
}

func givesUp(e flat.Expr) bool {
	c, ok := e.(*flat.Call)
	return ok && c.Calls(flat.Failed)
}

// reduce returns e in the forms of plain code. What can have no value becomes a
// call of failed, which gives up, so the message of an error may need the machine.
func (s *selection) reduce(e flat.Expr) flat.Expr {
	outer := s.unfit
	if e = s.form(flat.MapChildren(e, s.reduce)); givesUp(e) {
		s.unfit = outer
	}
	return e
}

func (s *selection) form(e flat.Expr) flat.Expr {
	failed := flat.CallOf(e.Pos(), flat.Failed)
	switch e := e.(type) {
	case *flat.Var:
	case *flat.Lit:
		s.unfit = s.unfit || !fits(e.Value)
	case *flat.Call:
		return s.call(e)
	case *flat.Strict:
		if givesUp(e.Value) || givesUp(e.Body) {
			return failed
		}
	case *flat.Let:
		if givesUp(e.Body) {
			return failed
		}
		return s.let(e)
	case *flat.Case:
		if givesUp(e.Subject) || !slices.ContainsFunc(bodies(e), func(body flat.Expr) bool { return !givesUp(body) }) {
			return failed
		}
		for _, b := range e.Branches {
			s.unfit = s.unfit || !fits(b.Pattern.Lit) || b.Pattern.Lit.Kind == flat.FloatLit
		}
		if e.Default == nil && !analysis.Exhaustive(s.program, e) {
			e.Default = failed
		}
		if e.Flex = false; len(e.Branches) == 0 { // on ground values, all cases are rigid
			return &flat.Strict{Span: e.Span, Local: flat.NewLocal(""), Value: e.Subject, Body: e.Default}
		}
	default:
		s.unfit = true
	}
	return e
}

func fits(l flat.Literal) bool {
	_, small := l.Int64()
	return small || l.Kind != flat.IntLit
}

func (s *selection) call(c *flat.Call) flat.Expr {
	switch {
	case c.Missing > 0:
		s.unfit = true
	case !c.Cons && s.never[c.Name], (c.Cons || isOperation(c.Name)) && slices.ContainsFunc(c.Args, givesUp):
		return flat.CallOf(c.Span, flat.Failed)
	case c.Cons:
	case c.Name == prim.EnsureNotFree || c.Name == prim.NormalForm || c.Name == prim.GroundNormalForm:
		return c.Args[0] // plain values are ground normal forms
	case c.Name == prim.And:
		failed := func() flat.Expr { return flat.CallOf(c.Span, flat.Failed) }
		return s.form(conditional(c.Args[0], s.form(conditional(c.Args[1], flat.Bool(c.Span, true), failed())), failed()))
	case s.program.Func(c.Name).Body == nil && !isOperation(c.Name):
		s.unfit = true
	}
	return c
}

// let orders bindings so that each comes after those that it uses.
func (s *selection) let(e *flat.Let) flat.Expr {
	index := map[*flat.Local]int{}
	for i, b := range e.Bindings {
		index[b.Local] = i
	}
	uses := make([][]int, len(e.Bindings))
	for i, b := range e.Bindings {
		for _, x := range flat.FreeLocals(b.Value) {
			if j, ok := index[x]; ok {
				uses[i] = append(uses[i], j)
			}
		}
	}
	body := e.Body
	for _, group := range slices.Backward(analysis.SCCs(uses)) {
		if len(group) > 1 || slices.Contains(uses[group[0]], group[0]) {
			s.unfit = true
			return e
		}
		body = &flat.Let{Span: e.Span, Bindings: []flat.Binding{e.Bindings[group[0]]}, Body: body}
	}
	return body
}
