package plain

import (
	"cmp"
	"slices"
)

// liveRanges say where the variables of a function are used, so that the printer
// can write an expression in place of one, or reuse its Go variable.
type liveRanges struct {
	uses map[*Var]int
	user map[*Var]*Term
	// pushes counts the uses of a list that add it to a buffer, and reads those of a table that leave it as it is.
	pushes, reads map[*Var]int
	// atOnce counts the uses of a field by the term that its arm consists of.
	atOnce map[*Var]int
	// far has the variables that are used in a loop or a closure and bound outside it, and
	// captured those of them that a suspension or a lambda keeps.
	far, captured map[*Var]bool
	looping       map[*Label]bool
	// roots has, for each state of a buffer, its first, whose Go variable they all share.
	roots map[*Var]*Var
	// closed has the roots whose contents are taken, and lost those with a state that goes elsewhere.
	closed, lost map[*Var]bool
	// recurring has the roots that are passed to the function's own recursion.
	recurring map[*Var]bool

	// homes has the Go variable for each parameter of a label, and aliased the variables that have none.
	homes   map[*Var]string
	aliased map[*Var]bool
}

// isNear reports whether each use of v runs at most once for each time that v is bound.
func (r *liveRanges) isNear(v *Var) bool { return !r.far[v] }

// A region is the body of a loop or of a closure. It counts those around it.
type region struct{ depth, code int }

func findLiveRanges(f *Func) *liveRanges {
	r := &liveRanges{
		uses: map[*Var]int{}, pushes: map[*Var]int{}, reads: map[*Var]int{}, atOnce: map[*Var]int{},
		user: map[*Var]*Term{}, far: map[*Var]bool{}, captured: map[*Var]bool{}, looping: loopLabels(f.Body),
		homes: map[*Var]string{}, aliased: map[*Var]bool{},
	}
	f.bodies(func(code *Func) { markClosures(code, func(*Term) {}) })
	home := map[*Var]region{}
	var visit func(t *Term, bound []*Var, in region, deeper bool)
	visit = func(t *Term, bound []*Var, in region, deeper bool) {
		if deeper {
			in.depth++
		}
		for _, v := range bound {
			home[v] = in
		}
		for _, v := range t.Args {
			r.uses[v]++
			r.user[v], r.far[v], r.captured[v] = t, r.far[v] || home[v] != in, r.captured[v] || home[v].code != in.code
		}
		switch t.Op {
		case PushAll:
			r.pushes[t.Args[1]]++
		case Element:
			r.reads[t.Args[0]]++
		}
		if t.hasCode() {
			visit(t.Func.Body, t.Func.Params, region{in.depth, in.code + 1}, true)
		}
		if t.Next != nil {
			visit(t.Next, t.Vars, in, t.continues())
		}
		for i, a := range t.Arms {
			if isExit(a.Body) {
				for _, v := range a.Body.Args {
					if slices.Contains(a.Vars, v) {
						r.atOnce[v]++
					}
				}
			}
			visit(a.Body, a.Vars, in, t.Op == Choice && i == 0)
		}
		for _, l := range t.Labels {
			visit(l.Body, l.Params, in, r.looping[l] || l.closure || len(t.Labels) > 1)
		}
	}
	visit(f.Body, f.Params, region{}, false)
	r.findRoots(f)
	r.closed, r.lost, r.recurring = map[*Var]bool{}, map[*Var]bool{}, map[*Var]bool{}
	walk(f.Body, func(t *Term) {
		for _, v := range buffers(t.Args) {
			root, next := r.rootOf(v), t.Vars
			if t.Op == Jump {
				next = t.Label.Params
			}
			if r.recurring[root] = r.recurring[root] || f.recurs(t); t.Op == Contents {
				r.closed[root] = true
			} else if !slices.ContainsFunc(next, func(state *Var) bool { return r.roots[state] == root }) {
				r.lost[root] = true
			}
		}
	})
	return r
}

func (r *liveRanges) rootOf(buffer *Var) *Var { return cmp.Or(r.roots[buffer], buffer) }

// buffers returns those of the variables that are buffers.
func buffers(vs []*Var) []*Var {
	return slices.DeleteFunc(slices.Clone(vs), func(v *Var) bool { return !v.Buffer })
}

// findRoots finds the states that come from one buffer alone. If any comes from two, or a search
// goes back to an old one, no state has a root.
func (r *liveRanges) findRoots(f *Func) {
	r.roots = map[*Var]*Var{}
	clash, opened := contains(f.Body, func(t *Term) bool { return t.effect()&chooses != 0 }), map[*Var]bool{}
	// A root is in scope at a label only if it is bound before that.
	at := map[*Var]int{}
	walk(f.Body, func(t *Term) { t.binders(func(v *Var) { at[v] = len(at) + 1 }) })
	for changed := true; changed; {
		changed = false
		pass := func(from, to *Var) {
			root := r.roots[from]
			if root == nil && from.Const == variable && (slices.Contains(f.Params, from) || opened[from]) {
				root = from
			}
			clash = clash || from.Const != variable || root != nil && r.roots[to] != nil && r.roots[to] != root
			if root != nil && r.roots[to] == nil {
				r.roots[to], changed = root, true
			}
		}
		walk(f.Body, func(t *Term) {
			switch t.Op {
			case Open, Table:
				opened[t.Vars[0]] = true
			case Push, PushAll, Replace:
				pass(t.Args[0], t.Vars[0])
			case Call:
				from, to := buffers(t.Args), buffers(t.Vars)
				for i, v := range to {
					if len(from) == len(to) && from[i].Const == variable && from[i].flow() == v.flow() {
						pass(from[i], v)
					} else {
						opened[v] = true
					}
				}
			case Jump:
				for i, v := range t.Label.Params {
					if v.Buffer {
						clash = clash || t.Label.closure || at[cmp.Or(r.roots[t.Args[i]], t.Args[i])] > at[v]
						pass(t.Args[i], v)
					}
				}
			}
		})
	}
	if clash {
		clear(r.roots)
	}
}
