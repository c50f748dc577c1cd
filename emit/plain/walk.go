package plain

import (
	"slices"

	"github.com/curryspec/curryspec/flat/analysis"
)

// branches visits the terms that may run after t, within its function.
func (t *Term) branches(visit func(**Term)) {
	if t.Next != nil {
		visit(&t.Next)
	}
	for _, a := range t.Arms {
		visit(&a.Body)
	}
	for _, l := range t.Labels {
		visit(&l.Body)
	}
}

// walkLocal visits t and all terms after it, but not the code of suspensions and lambdas.
func walkLocal(t *Term, visit func(*Term)) { descend(t, false, visit) }

// walk visits all terms within t.
func walk(t *Term, visit func(*Term)) { descend(t, true, visit) }

func descend(t *Term, entersCode bool, visit func(*Term)) {
	if visit(t); entersCode && t.hasCode() {
		descend(t.Func.Body, true, visit)
	}
	if t.Next != nil {
		descend(t.Next, entersCode, visit)
	}
	for _, a := range t.Arms {
		descend(a.Body, entersCode, visit)
	}
	for _, l := range t.Labels {
		descend(l.Body, entersCode, visit)
	}
}

// rewriteLocal replaces t and each term after it by its image, the later ones first.
func rewriteLocal(t *Term, image func(*Term) *Term) *Term {
	t.branches(func(next **Term) { *next = rewriteLocal(*next, image) })
	return image(t)
}

// rewrite is rewriteLocal that enters suspensions and lambdas too.
func rewrite(t *Term, image func(*Term) *Term) *Term {
	return rewriteLocal(t, func(t *Term) *Term {
		if t.hasCode() {
			t.Func.Body = rewrite(t.Func.Body, image)
		}
		return image(t)
	})
}

func contains(t *Term, wanted func(*Term) bool) bool {
	found := wanted(t) || t.hasCode() && contains(t.Func.Body, wanted)
	t.branches(func(next **Term) { found = found || contains(*next, wanted) })
	return found
}

func mentions(t *Term, v *Var) bool {
	return contains(t, func(t *Term) bool { return slices.Contains(t.Args, v) })
}

func size(t *Term) (n int) {
	walk(t, func(*Term) { n++ })
	return n
}

// isWithin reports whether t has at most so many terms, in no more time than that.
func isWithin(t *Term, limit int) bool {
	return !contains(t, func(*Term) bool { limit--; return limit < 0 })
}

// binders visits the variables that t itself binds.
func (t *Term) binders(visit func(*Var)) {
	each := func(vs []*Var) {
		for _, v := range vs {
			visit(v)
		}
	}
	each(t.Vars)
	for _, a := range t.Arms {
		each(a.Vars)
	}
	for _, l := range t.Labels {
		each(l.Params)
	}
	if t.hasCode() {
		each(t.Func.Params)
	}
}

// freeVars returns the variables that t uses and does not bind, in the order of their first use.
func freeVars(t *Term, bound ...*Var) (free []*Var) {
	seen := map[*Var]bool{}
	for _, v := range bound {
		seen[v] = true
	}
	walk(t, func(t *Term) {
		for _, v := range t.Args {
			if v.Const == variable && !seen[v] {
				seen[v], free = true, append(free, v)
			}
		}
		t.binders(func(v *Var) { seen[v] = true })
	})
	return free
}

func countUses(t *Term) map[*Var]int {
	uses := map[*Var]int{}
	walk(t, func(t *Term) {
		for _, v := range t.Args {
			uses[v]++
		}
	})
	return uses
}

// definitions returns the statement that binds each variable.
func definitions(t *Term) map[*Var]*Term {
	defs := map[*Var]*Term{}
	walk(t, func(t *Term) {
		for _, v := range t.Vars {
			defs[v] = t
		}
	})
	return defs
}

// A cloner copies code with new variables and labels.
type cloner struct {
	vars   map[*Var]*Var
	labels map[*Label]*Label
}

// newCloner returns a cloner that replaces each variable of from by that of to.
func newCloner(from, to []*Var) *cloner {
	c := &cloner{map[*Var]*Var{}, map[*Label]*Label{}}
	for i, v := range from {
		c.vars[v] = to[i]
	}
	return c
}

func (c *cloner) bind(vs []*Var) []*Var {
	copies := freshVars(vs)
	for i, v := range vs {
		c.vars[v] = copies[i]
		copies[i].class, copies[i].pending = v.class, v.pending
	}
	return copies
}

func (c *cloner) function(f *Func) *Func {
	g := *f
	g.Params, g.Results = c.bind(f.Params), c.bind(f.Results)
	g.Body = c.term(f.Body)
	return &g
}

func (c *cloner) term(t *Term) *Term {
	u := *t
	u.Args = slices.Clone(t.Args)
	for i, v := range u.Args {
		if image := c.vars[v]; image != nil {
			u.Args[i] = image
		}
	}
	if image := c.labels[t.Label]; image != nil {
		u.Label = image
	}
	if t.hasCode() {
		u.Func = c.function(t.Func)
	}
	u.Vars, u.Labels, u.Arms = c.bind(t.Vars), nil, nil
	for _, l := range t.Labels {
		c.labels[l] = &Label{Span: l.Span, Name: l.Name, Params: c.bind(l.Params), Body: l.Body}
		u.Labels = append(u.Labels, c.labels[l])
	}
	for _, a := range t.Arms {
		u.Arms = append(u.Arms, &Arm{Cases: slices.Clone(a.Cases), Vars: c.bind(a.Vars), Body: a.Body})
	}
	u.branches(func(next **Term) { *next = c.term(*next) })
	return &u
}

func substitute(t *Term, image map[*Var]*Var) {
	walk(t, func(t *Term) {
		for i, v := range t.Args {
			if other := image[v]; other != nil {
				t.Args[i] = other
			}
		}
	})
}

// continued returns body, whose returns now go on with next, which sees the results as vs.
func continued(body *Term, vs []*Var, next *Term) *Term {
	if next.Op == Return && slices.Equal(next.Args, vs) {
		return body
	}
	after := &Label{Params: vs, Body: next}
	walkLocal(body, func(t *Term) {
		if t.Op == Return {
			t.Op, t.Label = Jump, after
		}
	})
	return join(body, after)
}

// bodies visits f, and the code of the suspensions and lambdas in it.
func (f *Func) bodies(visit func(*Func)) {
	visit(f)
	walkLocal(f.Body, func(t *Term) {
		if t.hasCode() {
			t.Func.bodies(visit)
		}
	})
}

// calls visits the calls within f.
func (f *Func) calls(visit func(*Term)) {
	walk(f.Body, func(t *Term) {
		if t.Op == Call {
			visit(t)
		}
	})
}

// components returns the strongly connected components of a graph, those that others lead to first.
func components[N comparable](nodes []N, next func(N) []N) (groups [][]N) {
	index := make(map[N]int, len(nodes))
	for i, n := range nodes {
		index[n] = i
	}
	edges := make([][]int, len(nodes))
	for i, n := range nodes {
		for _, to := range next(n) {
			if j, ok := index[to]; ok {
				edges[i] = append(edges[i], j)
			}
		}
	}
	for _, indices := range analysis.SCCs(edges) {
		slices.Sort(indices)
		group := make([]N, len(indices))
		for i, j := range indices {
			group[i] = nodes[j]
		}
		groups = append(groups, group)
	}
	return groups
}

// order drops the functions that the entry does not reach, sorts the others, and returns
// them in groups: a recursion, or one function. A call within a suspension counts.
func (p *Program) order() [][]*Func {
	callees := map[*Func][]*Func{}
	reached := []*Func{p.Entry}
	seen := map[*Func]bool{p.Entry: true}
	for i := 0; i < len(reached); i++ {
		f := reached[i]
		f.calls(func(t *Term) {
			callees[f] = append(callees[f], t.Func)
			if !seen[t.Func] {
				seen[t.Func], reached = true, append(reached, t.Func)
			}
		})
	}
	groups := components(reached, func(f *Func) []*Func { return callees[f] })
	for _, group := range groups {
		for _, f := range group {
			f.group = nil
			if len(group) > 1 || slices.Contains(callees[f], f) {
				f.group = group[0]
			}
		}
	}
	p.Funcs = slices.Concat(groups...)
	return groups
}

// recurs reports whether a term of f is a call within f's own recursion.
func (f *Func) recurs(t *Term) bool { return t.Op == Call && f.group != nil && t.Func.group == f.group }

// callers returns the calls of each function.
func (p *Program) callers() map[*Func][]*Term {
	sites := map[*Func][]*Term{}
	for _, f := range p.Funcs {
		f.calls(func(t *Term) { sites[t.Func] = append(sites[t.Func], t) })
	}
	return sites
}

// loops reports whether the labels of a join jump to each other.
func (t *Term) loops() bool {
	return slices.ContainsFunc(t.Labels, func(l *Label) bool {
		return contains(l.Body, func(u *Term) bool { return u.Op == Jump && slices.Contains(t.Labels, u.Label) })
	})
}

// loopLabels returns the labels within t that are jumped to from their own join's labels.
func loopLabels(t *Term) map[*Label]bool {
	looping, open := map[*Label]bool{}, map[*Label]bool{}
	var visit func(*Term)
	visit = func(t *Term) {
		if t.Op == Jump && open[t.Label] {
			looping[t.Label] = true
		}
		if t.hasCode() {
			visit(t.Func.Body)
		}
		if t.Op != Join {
			t.branches(func(next **Term) { visit(*next) })
			return
		}
		visit(t.Next)
		for _, l := range t.Labels {
			open[l] = true
		}
		for _, l := range t.Labels {
			visit(l.Body)
		}
		for _, l := range t.Labels {
			open[l] = false
		}
	}
	visit(t)
	return looping
}
