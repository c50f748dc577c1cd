package trace

import (
	"regexp"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/source"
)

// A site is a call of the probe. Its number is the probe's first argument. The
// second lists its operands, and then the variables in scope.
type site struct {
	source.Span
	kind     siteKind
	function flat.QName
	// names has the source's name of each variable in scope, the innermost last.
	names    []string
	operands int
	// leads says that no expression around it starts on the same line.
	leads bool
}

type siteKind uint8

const (
	call      siteKind = iota // operands: the arguments. It returns the depth
	evaluate                  // returns the depth
	returned                  // operands: the depth before the call, and the result
	evaluated                 // likewise, for an expression
	passed                    // likewise, but not shown: a call's return has said it
	declared                  // operands: new free variables
	examined                  // operand: the subject of a case. It returns whether that is free
	narrowed                  // operand: the free subject of a flexible case
	waiting                   // operand: the free subject of a rigid case
	unmatched                 // operand: the subject, which no branch matches
)

// maxScope bounds the variables that a site knows, so that the program grows linearly.
const maxScope = 48

// instrument returns p with probes in the functions of the user's files. They
// evaluate nothing that the program would not, and nothing earlier.
func instrument(p *flat.Program, entry flat.QName) (*flat.Program, []site) {
	in := &instrumenter{program: p}
	funcs := slices.Clone(p.Funcs)
	for i, f := range funcs {
		if f.Body != nil && f.InUserCode() && !f.Name.IsDictionary() {
			in.inGoal = f.Name == entry
			funcs[i] = f.WithBody(in.function(f))
		}
	}
	probe := &flat.Func{Name: prim.Probe, External: prim.Probe.String(), Params: []*flat.Local{flat.NewLocal(""), flat.NewLocal("")}}
	return p.WithFuncs(append(funcs, probe)), in.sites
}

type instrumenter struct {
	program *flat.Program
	sites   []site

	owner  *flat.Func
	inGoal bool
	scope  []*flat.Local
	uses   map[*flat.Local][]source.Span
}

// A place says where an expression stands.
type place struct {
	// result says that its value is that of a rule or a choice, so it is a step even if it is one already.
	result bool
	// rule is the right-hand side that it is in, and step the innermost step around it.
	rule, step source.Span
}

var identifier = regexp.MustCompile(`^[\pL_][\pL\pN_']*$`)

func (in *instrumenter) function(f *flat.Func) flat.Expr {
	in.owner, in.scope, in.uses = f, slices.Clone(f.Params), map[*flat.Local][]source.Span{}
	flat.Walk(f.Body, func(e flat.Expr) {
		if v, ok := e.(*flat.Var); ok && v.Span != f.Span && identifier.MatchString(v.Text()) {
			in.uses[v.Local] = append(in.uses[v.Local], v.Span)
		}
	})
	var args []*flat.Local
	for i, x := range f.Params {
		if f.TakesDictionary(i) {
			in.scope[i] = flat.NewLocal("")
		} else if !f.Name.IsLifted() {
			args = append(args, x)
		}
	}
	body := in.expr(f.Body, place{result: !in.inGoal})
	if in.inGoal {
		return body
	}
	return in.around(f.Span, place{}, call, returned, body, args...)
}

func (in *instrumenter) expr(e flat.Expr, at place) flat.Expr {
	if !at.rule.Known() && e.Pos() != in.owner.Span {
		at.rule = e.Pos()
	}
	defer func(n int) { in.scope = in.scope[:n] }(len(in.scope))
	inner := at
	switch e := e.(type) {
	case *flat.Var, *flat.Lit, *flat.Call:
		return in.atomOrCall(e, at)
	case *flat.Case:
		return in.match(e, at)
	case *flat.Or:
		inner.result = true
		return &flat.Or{Span: e.Span, Left: in.expr(e.Left, inner), Right: in.expr(e.Right, inner)}
	case *flat.Strict:
		inner.result = false
		value := in.expr(e.Value, inner)
		in.scope = append(in.scope, e.Local)
		return &flat.Strict{Span: e.Span, Local: e.Local, Value: value, Body: in.expr(e.Body, at)}
	case *flat.Free:
		in.scope = append(in.scope, e.Locals...)
		body := in.expr(e.Body, at)
		for _, x := range slices.Backward(e.Locals) {
			if identifier.MatchString(x.Name) {
				body = then(in.probeOf(site{Span: e.Span, kind: declared, names: []string{x.Name}}, x), body)
			}
		}
		return &flat.Free{Span: e.Span, Locals: e.Locals, Body: body}
	case *flat.Let:
		flat.Binders(e, func(x *flat.Local) { in.scope = append(in.scope, x) })
		let := &flat.Let{Span: e.Span, Body: in.expr(e.Body, at)}
		inner.result = false
		for _, b := range e.Bindings {
			inner.rule = b.Value.Pos()
			let.Bindings = append(let.Bindings, flat.Binding{Local: b.Local, Value: in.expr(b.Value, inner)})
		}
		return let
	default:
		return flat.MapChildren(e, func(child flat.Expr) flat.Expr { return in.expr(child, at) })
	}
}

func (in *instrumenter) atomOrCall(e flat.Expr, at place) flat.Expr {
	c, isCall := e.(*flat.Call)
	if isCall && c.Name.IsDictionary() {
		return e
	}
	// What the front end has made of one expression has one span, and is one step.
	works := isCall && !c.IsValue() && c.Name.Module != "Curryspec.Goal" && !isNumeral(c)
	isStep := (works || at.result) && e.Pos().InUserCode() && e.Pos() != at.step && (e.Pos() != in.owner.Span || in.inGoal)
	inner := place{rule: at.rule, step: at.step, result: works && c.Name == flat.Prelude("?")}
	if isStep {
		inner.step = e.Pos()
	}
	head := isCall && c.Name == flat.Apply
	e = flat.MapChildren(e, func(child flat.Expr) flat.Expr {
		if selector, ok := child.(*flat.Call); ok && head && in.isMethod(selector) {
			return child
		}
		return in.expr(child, inner)
	})
	switch {
	case !isStep:
		return e
	case !works || at.result || in.announces(c.Name):
		return in.around(e.Pos(), at, evaluate, passed, e)
	default:
		return in.around(e.Pos(), at, evaluate, evaluated, e)
	}
}

// isNumeral reports whether c converts a literal to the type that it is used at.
func isNumeral(c *flat.Call) bool {
	if len(c.Args) == 0 {
		return false
	}
	literal, ok := c.Args[len(c.Args)-1].(*flat.Lit)
	return ok && literal.Span == c.Span
}

// isMethod reports whether c has nothing but dictionaries for arguments.
func (in *instrumenter) isMethod(c *flat.Call) bool {
	f := in.program.Func(c.Name)
	return !c.Cons && len(c.Args) > 0 && f.TakesDictionary(len(c.Args)-1)
}

// announces reports whether a function tells its own result.
func (in *instrumenter) announces(name flat.QName) bool {
	f := in.program.Func(name)
	return f.Body != nil && f.InUserCode()
}

// match tells when the subject of a case is free, or matches no branch. The
// case itself stays as it is, since further branches would change narrowing.
func (in *instrumenter) match(c *flat.Case, at place) flat.Expr {
	inner := at
	inner.result = false
	subject, x := in.expr(c.Subject, inner), flat.NewLocal("")
	if _, isCall := c.Subject.(*flat.Call); isCall {
		at.step = c.Subject.Pos()
	}
	branches := *c
	branches.Subject, branches.Branches = flat.Ref(c.Span, x), slices.Clone(c.Branches)
	check := &flat.Case{Span: c.Span, Subject: flat.Ref(c.Span, x), Default: in.probe(c.Span, at, unmatched, x)}
	onFree := waiting
	if c.Flex {
		onFree = narrowed
	}
	free := in.probe(c.Span, at, onFree, x)
	for i, b := range c.Branches {
		n := len(in.scope)
		in.scope = append(in.scope, b.Pattern.Locals...)
		branches.Branches[i].Body = in.expr(b.Body, at)
		in.scope, b.Pattern.Locals = in.scope[:n], slices.Clone(b.Pattern.Locals)
		for k, field := range b.Pattern.Locals {
			b.Pattern.Locals[k] = field.Fresh()
		}
		check.Branches = append(check.Branches, flat.Branch{Pattern: b.Pattern, Body: flat.ConsOf(c.Span, flat.Unit)})
	}
	if c.Default != nil {
		branches.Default = in.expr(c.Default, at)
	}
	var bound flat.Expr = check
	if analysis.Exhaustive(in.program, c) {
		bound = flat.ConsOf(c.Span, flat.Unit)
	}
	test := &flat.Case{Span: c.Span, Subject: in.probeOf(site{kind: examined}, x), Branches: []flat.Branch{
		{Pattern: flat.Pattern{Cons: flat.True}, Body: free}, {Pattern: flat.Pattern{Cons: flat.False}, Body: bound},
	}}
	if !c.InUserCode() {
		return &flat.Strict{Span: c.Span, Local: x, Value: subject, Body: &branches}
	}
	return &flat.Strict{Span: c.Span, Local: x, Value: subject, Body: then(test, &branches)}
}

// around puts e between two probes.
func (in *instrumenter) around(span source.Span, at place, before, after siteKind, e flat.Expr, operands ...*flat.Local) flat.Expr {
	depth, value := flat.NewLocal(""), flat.NewLocal("")
	return &flat.Strict{Span: span, Local: depth, Value: in.probe(span, at, before, operands...),
		Body: &flat.Strict{Span: span, Local: value, Value: e,
			Body: then(in.probe(span, at, after, depth, value), flat.Ref(span, value))}}
}

func then(first, second flat.Expr) flat.Expr {
	return &flat.Strict{Span: second.Pos(), Local: flat.NewLocal(""), Value: first, Body: second}
}

// probe returns a probe that is passed the variables in scope.
func (in *instrumenter) probe(span source.Span, at place, kind siteKind, operands ...*flat.Local) flat.Expr {
	s := site{Span: span, kind: kind, operands: len(operands), leads: at.step.File != span.File || line(at.step) != line(span)}
	if kind == passed {
		return in.probeOf(s, operands...)
	}
	values := slices.Clone(operands)
	// Rules may have different names for one parameter, so the names that this rule uses come last.
	for _, used := range []bool{false, true} {
		for _, x := range in.scope[max(0, len(in.scope)-maxScope):] {
			if name, here := in.name(x, at.rule); here == used && identifier.MatchString(name) {
				s.names, values = append(s.names, name), append(values, x)
			}
		}
	}
	return in.probeOf(s, values...)
}

// name returns what a rule calls a variable if it uses it, and else its first name.
func (in *instrumenter) name(x *flat.Local, rule source.Span) (name string, used bool) {
	for _, use := range in.uses[x] {
		if use.File == rule.File && rule.Start <= use.Start && use.End <= rule.End {
			return use.Text(), true
		}
	}
	return x.Name, false
}

func (in *instrumenter) probeOf(s site, values ...*flat.Local) flat.Expr {
	s.function = in.owner.Name
	list := flat.ConsOf(s.Span, flat.Nil)
	for _, x := range slices.Backward(values) {
		list = flat.ConsOf(s.Span, flat.Cons, flat.Ref(s.Span, x), list)
	}
	in.sites = append(in.sites, s)
	return flat.CallOf(s.Span, prim.Probe, &flat.Lit{Span: s.Span, Value: flat.Int(int64(len(in.sites) - 1))}, list)
}

func line(s source.Span) int {
	if !s.Known() {
		return 0
	}
	n, _ := s.File.Position(int(s.Start))
	return n
}
