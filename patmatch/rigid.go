package patmatch

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/core"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

const (
	// MaxExpansion bounds the steps that the rigid cases of one function may take
	// to compile. A decision tree can be exponential in the number of alternatives.
	MaxExpansion = 2_000_000
	// maxCopied is the size of the largest alternative that is copied to each place that needs it.
	maxCopied = 8
)

// A decision is a tree that finds the first alternative that matches.
// The nil decision fails.
type decision struct {
	bindings []binding
	// An inner node examines subject.
	subject  *flat.Local
	branches []*branch
	outcomes []*decision
	// A leaf has a rule.
	rule *core.Rule
	// otherwise follows if there is no branch for the subject, or if the rule's guards are false.
	otherwise *decision
}

// A planner builds decisions, and counts the leaves of each rule.
type planner struct {
	budget *int
	leaves map[*core.Rule]int
	// trustGuards takes it that one of a rule's guards holds.
	trustGuards bool
}

func (p *planner) decide(m matrix) *decision {
	if len(m.rows) == 0 {
		return nil
	}
	d := &decision{}
	d.bindings, m = m.settle()
	for last := d; *p.budget >= 0; last, m.rows = last.otherwise, m.rows[1:] {
		first := m.rows[0]
		if j := slices.IndexFunc(first.patterns, (*core.Pattern).Tests); j >= 0 {
			p.examine(last, m, j)
			break
		}
		last.rule = first.rule
		p.leaves[first.rule]++
		if !first.rule.Guarded || p.trustGuards || len(m.rows) == 1 {
			break
		}
		last.otherwise = &decision{}
	}
	return d
}

func (p *planner) examine(d *decision, m matrix, j int) {
	branches, others, size := m.split(j, *p.budget/len(m.columns))
	if *p.budget -= size * len(m.columns); *p.budget < 0 {
		return
	}
	d.subject, d.branches = m.columns[j], branches
	for _, b := range branches {
		d.outcomes, b.matrix = append(d.outcomes, p.decide(b.matrix)), matrix{}
	}
	if !complete(branches) {
		d.otherwise = p.decide(others)
	}
}

// An emitter writes the decision of one case.
type emitter struct {
	*compiler
	source *core.Case
	leaves map[*core.Rule]int
	// bodies has, for each rule with several leaves that has been written once, what to write again.
	bodies map[*core.Rule]core.Expr
}

func (c *compiler) rigid(e *core.Case, m matrix) flat.Expr {
	p := planner{budget: &c.budget, leaves: map[*core.Rule]int{}}
	d := p.decide(m)
	out := emitter{c, e, p.leaves, map[*core.Rule]core.Expr{}}
	return out.decision(e.Span, d)
}

func (e *emitter) decision(at source.Span, d *decision) flat.Expr {
	if d == nil || e.budget < 0 {
		return flat.CallOf(at, flat.Failed)
	}
	e.bind(d.bindings)
	if d.rule != nil {
		return e.leaf(d)
	}
	at = e.source.Span
	examination := &flat.Case{Span: at, Subject: flat.Ref(at, d.subject)}
	for i, b := range d.branches {
		examination.Branches = append(examination.Branches, flat.Branch{Pattern: e.mention(b.pattern), Body: e.decision(at, d.outcomes[i])})
	}
	if d.otherwise != nil {
		examination.Default = e.decision(at, d.otherwise)
	}
	return examination
}

func (e *emitter) leaf(d *decision) flat.Expr {
	body, again := e.bodies[d.rule]
	if !again {
		body = d.rule.Body
		if e.leaves[d.rule] > 1 {
			body = e.share(d.rule)
			e.bodies[d.rule] = body
		}
	}
	otherwise, copying := e.otherwise, e.copying
	defer func() { e.otherwise, e.copying = otherwise, copying }()
	if e.copying = copying || again; d.rule.Guarded {
		e.otherwise = func(at source.Span) flat.Expr { return e.decision(at, d.otherwise) }
	}
	return e.expr(body)
}

// share returns what to write in each of several places that need an alternative.
// A large one becomes a function, whose call, unlike a shared variable, stays a tail call.
func (e *emitter) share(rule *core.Rule) core.Expr {
	if rule.Guarded || e.source.Type == nil {
		return rule.Body
	}
	free, size := freeVariables(rule.Body)
	if size <= maxCopied {
		return rule.Body
	}
	f := &core.Func{
		Span: rule.Span, Name: e.auxiliaryName("alt"),
		Type: types.Func(e.source.Type, core.TypesOf(free)...), Arity: len(free),
		Rules: []core.Rule{{Span: rule.Span, Patterns: core.Binding(free...), Body: rule.Body}},
	}
	locals := e.locals
	e.locals = map[*types.Value]*flat.Local{}
	e.function(f)
	e.locals = locals
	return core.Call(rule.Span, &core.Global{Span: rule.Span, Name: f.Name, Arity: f.Arity}, core.Refs(rule.Span, free...)...)
}

func freeVariables(e core.Expr) (free []*types.Value, size int) {
	seen := map[*types.Value]bool{}
	see := func(x *types.Value) { seen[x] = true }
	var visit func(core.Expr)
	visit = func(e core.Expr) {
		size++
		if text, ok := e.(*core.Text); ok {
			size += len(text.Value)
		} else if v, ok := e.(*core.Var); ok && !seen[v.Value] {
			see(v.Value)
			free = append(free, v.Value)
		}
		core.Children(e, see, visit)
	}
	visit(e)
	return free, size
}
