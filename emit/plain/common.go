package plain

import (
	"cmp"
	"slices"
)

// shareEnds makes one label of the pieces of a function that do the same to other variables, from
// some term on. The specializer copies what follows a test into its branches, and mostly to no gain.
// It comes last, so that each copy has had the benefit of what is known in its branch.
func shareEnds(p *Program) {
	p.analyse()
	for _, f := range p.Funcs {
		f.bodies(func(code *Func) {
			for code.effect&chooses == 0 && shareLargest(code) { // in a search, a label would be a closure
			}
		})
	}
}

// An end is a term and all that follows it.
type end struct {
	*Term
	size int
}

// shareLargest shares what saves most, and reports whether there was any such.
func shareLargest(f *Func) (shared bool) {
	s := &sharing{parent: map[*Term]*Term{}, place: map[*Term]**Term{}}
	live := &liveRanges{}
	live.findRoots(f)
	mayDiffer := func(t *Term, v, w *Var) bool {
		if v.Const != variable || w.Const != variable {
			return t.passesValues() && v.Const != undefined && w.Const != undefined
		}
		return v.flow() == w.flow() && (!v.Buffer || live.rootOf(v) == live.rootOf(w)) // so that their forms stay as they are
	}
	var outlines []uint64
	alike := map[uint64][]end{}
	var visit func(parent *Term, place **Term) (outline uint64, size int)
	visit = func(parent *Term, place **Term) (outline uint64, size int) {
		t := *place
		s.parent[t], s.place[t] = parent, place
		outline, size = t.outline(), t.lines()
		t.branches(func(next **Term) {
			more, n := visit(t, next)
			outline, size = mix(outline, more), size+n
		})
		if alike[outline] == nil {
			outlines = append(outlines, outline)
		}
		alike[outline] = append(alike[outline], end{t, size})
		return outline, size
	}
	visit(nil, &f.Body)
	slices.SortStableFunc(outlines, func(a, b uint64) int { return cmp.Compare(alike[b][0].size, alike[a][0].size) })
	gone := map[*Term]bool{}
	for _, outline := range outlines {
		for ends := slices.DeleteFunc(alike[outline], func(e end) bool { return gone[e.Term] }); len(ends) > 1; {
			var c *common
			if c, ends = commonTo(ends, mayDiffer); c.pays() && s.shareEnd(c) {
				for _, t := range c.terms {
					walkLocal(t, func(t *Term) { gone[t] = true })
				}
				shared = true
			}
		}
	}
	return shared
}

// outline is the same for terms that may differ only in their variables.
func (t *Term) outline() uint64 {
	h := &hasher{}
	sum := mix(uint64(t.Op)+1, uint64(t.Tag))
	if !t.passesValues() {
		sum = h.operands(sum, t.Args)
	}
	for _, a := range t.Arms {
		sum = h.operands(sum, a.Cases)
	}
	return sum
}

// lines estimates the Go for a term by itself.
func (t *Term) lines() int {
	switch {
	case t.hasCode():
		return size(t.Func.Body) + 2
	case t.Op == Call && t.effect()&fails != 0:
		return 3 + len(t.Args)/4
	}
	return 1 + len(t.Args)/4
}

// passesValues reports whether t is no better off for a constant operand.
func (t *Term) passesValues() bool { return t.Op == Call || t.Op == Jump || t.Op == Return }

// A common is code that several ends have. It is the first of them.
type common struct {
	terms []*Term
	size  int
	// operands are the places of the free variables and constants in the first, and values has what each end has there.
	operands []**Var
	values   [][]*Var
}

// commonTo returns what the first end has in common with those that it can, and the other ends.
func commonTo(ends []end, mayDiffer func(t *Term, v, w *Var) bool) (c *common, others []end) {
	c = &common{size: ends[0].size}
	for _, e := range ends {
		var operands []**Var
		var values []*Var
		comparison := newComparison()
		comparison.free = func(t *Term, v **Var, w *Var) bool {
			operands, values = append(operands, v), append(values, w)
			return same(*v, w) || (*v).Shape == w.Shape && (*v).Lazy == w.Lazy && (*v).Buffer == w.Buffer && mayDiffer(t, *v, w)
		}
		if !comparison.terms(ends[0].Term, e.Term) {
			others = append(others, e)
			continue
		}
		c.terms, c.operands, c.values = append(c.terms, e.Term), operands, append(c.values, values)
	}
	return c, others
}

// params returns an operand for each parameter that the label needs, and that parameter for each operand, or -1.
func (c *common) params() (firsts, of []int) {
	alike := func(i, j int) bool {
		return !slices.ContainsFunc(c.values, func(values []*Var) bool { return !same(values[i], values[j]) })
	}
	for i := range c.operands {
		param := slices.IndexFunc(firsts, func(j int) bool { return alike(i, j) })
		if param < 0 && slices.ContainsFunc(c.values, func(values []*Var) bool { return !same(values[i], c.values[0][i]) }) {
			param, firsts = len(firsts), append(firsts, i)
		}
		of = append(of, param)
	}
	return firsts, of
}

// abstract puts new variables where the ends differ. It returns those, and an operand for each.
func (c *common) abstract() (firsts []int, params []*Var) {
	firsts, of := c.params()
	for _, i := range firsts {
		params = append(params, c.values[0][i].fresh())
	}
	for i, param := range of {
		if param >= 0 {
			*c.operands[i] = params[param]
		}
	}
	return firsts, params
}

// column returns what each end has for an operand.
func (c *common) column(operand int) (values []*Var) {
	for _, row := range c.values {
		values = append(values, row[operand])
	}
	return values
}

// pays reports whether the jumps and the parameters are less code than the copies.
func (c *common) pays() bool {
	firsts, _ := c.params()
	n := len(c.terms)
	return (n-1)*c.size > 2*n+len(firsts)+1 && len(firsts) <= maxParts
}

func (s *sharing) shareEnd(c *common) bool {
	body, top := c.terms[0], s.ancestor(c.terms)
	if contains(body, func(t *Term) bool { return t.Op == Jump && slices.Contains(top.Labels, t.Label) }) {
		return false
	}
	firsts, params := c.abstract()
	l := &Label{Span: body.Span, Params: params, Body: body}
	for n, t := range c.terms {
		to := jump(l)
		for _, i := range firsts {
			to.Args = append(to.Args, c.values[n][i])
		}
		*s.place[t] = to
	}
	s.join(top, l)
	return true
}
