package plain

import (
	"slices"

	"github.com/curryspec/curryspec/flat/prim"
)

// A loop over a list is a walker that calls itself only in the tail, on the list's tail, and uses
// no more of the list than its head. Its other parameters are its state.

func loopOf(f *Func) (w walker, ok bool) {
	if w, ok = walkerOf(f); !ok || f.Cached || f.effect&chooses != 0 {
		return w, false
	}
	uses, calls := countUses(f.Body), 0
	walkLocal(w.cell.Body, func(t *Term) {
		if t.Op == Call && t.Func == f && t.isTailCall() && t.Args[w.list] == w.cell.Vars[1] {
			calls++
		}
	})
	recursive := 0
	walk(f.Body, func(t *Term) {
		if f.recurs(t) {
			recursive++
		}
	})
	return w, calls == recursive && uses[w.cell.Vars[1]] == calls && uses[f.Params[w.list]] == 1
}

// state returns the arguments or parameters of a loop but for its list.
func (w walker) state(all []*Var) []*Var { return slices.Delete(slices.Clone(all), w.list, w.list+1) }

// step returns a copy of the code for one element. It goes on with next, which sees the new state as after.
func (w walker) step(head *Var, state, after []*Var, next *Term) *Term {
	l := &Label{Params: after, Body: next}
	body := newCloner(append(w.state(w.Params), w.cell.Vars[0]), append(slices.Clone(state), head)).term(w.cell.Body)
	walkLocal(body, func(t *Term) {
		if t.Op == Call && t.Func == w.Func {
			*t = *jump(l, w.state(t.Args)...)
		}
	})
	return join(body, l)
}

// end returns a copy of the code for the end of the list.
func (w walker) end(state []*Var) *Term {
	return newCloner(w.state(w.Params), state).term(w.empty.Body)
}

// isFold reports whether a loop is total, always walks the whole list, and builds none.
func (w walker) isFold() bool {
	returns := 0
	walkLocal(w.cell.Body, func(t *Term) {
		if t.Op == Call && t.Func == w.Func {
			returns--
		} else if t.Op == Return {
			returns++
		}
	})
	costs := func(t *Term) bool { return t.effect() != 0 && t.Func != w.Func || t.isGuarded() }
	builds := slices.ContainsFunc(w.Params, func(v *Var) bool { return v.Buffer && v.Shape.kind == listKind })
	return returns == 0 && w.effect.isTotal() && !builds && !contains(w.Body, costs)
}

// isGuarded reports whether t is safe only for the arguments of its function's callers, and so might not be at an earlier place.
func (t *Term) isGuarded() bool {
	return t.Partial || t.Op == Prim && (t.Prim.Partial || t.Prim.Op == prim.ShiftRight) && t.Args[len(t.Args)-1].Const == variable
}

// folds returns those of the program, which must have been analysed.
func (p *Program) folds() map[*Func]walker {
	folds := map[*Func]walker{}
	for _, f := range p.Funcs {
		if w, ok := loopOf(f); ok && w.isFold() {
			folds[f] = w
		}
	}
	return folds
}

// maxFused bounds the folds in one loop, whose states should stay in registers.
const maxFused = 10

// mergeFolds computes the folds over one list in one loop, where the first of them is. A later one
// may not be needed, but it costs no more than a constant factor.
func mergeFolds(p *Program) {
	p.analyse()
	m := &foldMerger{Program: p, folds: p.folds()}
	m.eachFirstFold(m.merge)
}

type foldMerger struct {
	*Program
	folds map[*Func]walker
	defs  map[*Var]*Term
}

func (m *foldMerger) listOf(t *Term) *Var {
	if w, ok := m.folds[t.Func]; ok && t.Op == Call {
		return t.Args[w.list]
	}
	return nil
}

// eachFirstFold visits the place of each call of a fold, before those that come after it.
func (m *foldMerger) eachFirstFold(at func(place **Term, list *Var)) {
	var visit func(**Term)
	visit = func(place **Term) {
		t := *place
		if list := m.listOf(t); list != nil && list.Const == variable {
			at(place, list)
		}
		if t.hasCode() {
			visit(&t.Func.Body)
		}
		t.branches(visit)
	}
	for _, f := range m.Funcs {
		if _, isFold := m.folds[f]; !isFold {
			m.defs = definitions(f.Body)
			visit(&f.Body)
		}
	}
	m.order()
}

// foldsFrom returns the folds over a list, from the call first on, that could be done there, and the way to get their arguments.
func (m *foldMerger) foldsFrom(first *Term, list *Var) (calls []*Term, h hoisting) {
	later := map[*Var]bool{}
	walk(first, func(t *Term) { t.binders(func(v *Var) { later[v] = true }) })
	h = hoisting{defs: m.defs, isLater: func(v *Var) bool { return later[v] }}
	walk(first, func(t *Term) {
		if m.listOf(t) == list && h.canHoist(t.Args...) {
			calls = append(calls, t)
		}
	})
	return calls, h
}

func (m *foldMerger) merge(place **Term, list *Var) {
	first := *place
	calls, h := m.foldsFrom(first, list)
	var distinct []*Term
	like := map[*Term]int{}
	for _, t := range calls {
		if i := slices.IndexFunc(distinct, func(u *Term) bool { return u.Func == t.Func && sameVars(u.Args, t.Args) }); i >= 0 {
			like[t] = i
		} else if len(distinct) < maxFused {
			like[t], distinct = len(distinct), append(distinct, t)
		}
	}
	if len(distinct) < 2 {
		return
	}
	call := &Term{Span: first.Span, Op: Call, Args: vars(list), Next: first}
	var folds []walker
	var results [][]*Var
	for _, t := range distinct {
		folds, results = append(folds, m.folds[t.Func]), append(results, freshVars(t.Vars))
		for _, v := range m.folds[t.Func].state(t.Args) {
			call.Args = append(call.Args, h.hoist(&place, v))
		}
		call.Metered = call.Metered || t.Metered
	}
	call.Func, call.Vars, *place = m.together(folds, call.Metered), slices.Concat(results...), call
	for t, i := range like {
		*t = *copied(t.Vars, results[i], t.Next)
	}
}

// together returns the loop that does the work of several folds. If they make the same tests, each
// outcome of those gets its own copy of the later folds, in which they are decided.
func (m *foldMerger) together(folds []walker, metered bool) *Func {
	const maxPaths = 64
	joined, paths := oneAfterAnother(folds, metered, false), 1
	for _, w := range folds {
		calls := 0
		w.calls(func(*Term) { calls++ })
		paths = min(paths*calls, maxPaths+1)
	}
	if paths == 1 || paths > maxPaths {
		return joined
	}
	threaded := oneAfterAnother(folds, metered, true)
	m.simplifyFunc(joined)
	if m.simplifyFunc(threaded); 2*size(threaded.Body) <= 3*size(joined.Body) {
		return threaded
	}
	return joined
}

func oneAfterAnother(folds []walker, metered, copies bool) *Func {
	first := folds[0]
	f := &Func{Span: first.Span, Name: "folds", Params: vars(first.Params[first.list].fresh())}
	cell := &Arm{Cases: slices.Clone(first.cell.Cases), Vars: freshVars(first.cell.Vars)}
	var states, afters, results [][]*Var
	for _, w := range folds {
		states, afters, results = append(states, freshVars(w.state(w.Params))), append(afters, freshVars(w.state(w.Params))), append(results, freshVars(w.Results))
	}
	f.Params, f.Results = append(f.Params, slices.Concat(states...)...), freshVars(slices.Concat(results...))
	cell.Body = tailCall(f, append(vars(cell.Vars[1]), slices.Concat(afters...)...))
	cell.Body.Metered = metered
	end := &Term{Op: Return, Args: slices.Concat(results...)}
	for i, w := range slices.Backward(folds) {
		cell.Body, end = w.step(cell.Vars[0], states[i], afters[i], cell.Body), continued(w.end(states[i]), results[i], end)
		if l := cell.Body.Labels[0]; copies {
			cell.Body = rewriteLocal(cell.Body.Next, func(t *Term) *Term {
				if t.Op == Jump && t.Label == l {
					return newCloner(l.Params, t.Args).term(l.Body)
				}
				return t
			})
		}
	}
	f.Body = listSwitch(f.Params[0], end, cell)
	return f
}

func listSwitch(list *Var, empty *Term, cell *Arm) *Term {
	return &Term{Op: Switch, Args: vars(list), Arms: []*Arm{{Cases: vars(tagged(list.Shape, nilTag)), Body: empty}, cell}}
}

func tailCall(f *Func, args []*Var) *Term {
	results := freshVars(f.Results)
	return &Term{Span: f.Span, Op: Call, Func: f, Vars: results, Args: args, Next: &Term{Op: Return, Args: slices.Clone(results)}}
}

// fuseLoops removes a list that one total loop pushes and one other loop reads: the reader's step
// takes the place of each push. The specializer has fused what it could; this is for a list that
// had several readers before [mergeFolds].
func fuseLoops(p *Program) {
	p.analyse()
	for _, f := range p.Funcs {
		uses := countUses(f.Body)
		f.bodies(func(code *Func) {
			if code.effect&chooses != 0 {
				return
			}
			defs := map[*Var]*Term{}
			walkLocal(code.Body, func(t *Term) {
				if t.Op == Call && t.Func != f {
					fuseInto(t, defs, uses)
				}
				for _, v := range t.Vars {
					defs[v] = t
				}
			})
		})
	}
	p.order()
}

func fuseInto(t *Term, defs map[*Var]*Term, uses map[*Var]int) {
	reader, ok := walkerOf(t.Func)
	if !ok {
		return
	}
	list := t.Args[reader.list]
	if defs[list] == nil || defs[list].Op != Contents || uses[list] != 1 {
		return
	}
	call := defs[defs[list].Args[0]]
	if call == nil || call.Op != Call || len(call.Vars) != 1 || len(buffers(call.Args)) != 1 {
		return
	}
	i := slices.IndexFunc(call.Args, func(v *Var) bool { return v.Buffer })
	if _, ok := loopOf(t.Func); !ok || defs[call.Args[i]] == nil || defs[call.Args[i]].Op != Open || !onlyPushes(call.Func, size(reader.cell.Body)+size(reader.empty.Body)) {
		return
	}
	t.Func, t.Args = fused(call.Func, i, reader), slices.Replace(slices.Clone(call.Args), i, i+1, reader.state(t.Args)...)
	t.Metered = t.Metered || call.Metered
}

// onlyPushes reports whether f is a total loop that adds single elements to its buffer, and
// at so few places that each can have a copy of so many terms.
func onlyPushes(f *Func, terms int) bool {
	const maxGrowth = 800
	places := 0
	ok := f.effect.isTotal() && !contains(f.Body, func(t *Term) bool {
		if t.Op == Push || t.Op == Return {
			places++
		}
		return t.Op == PushAll || t.Op == Open || t.Op == Contents || t.hasCode() || t.Op == Return && t.Args[0].Const != variable ||
			t.Op == Jump && slices.ContainsFunc(t.Args, func(v *Var) bool { return v.Const == undefined }) ||
			t.Op == Call && (len(buffers(t.Args)) > 0 || f.recurs(t)) && (t.Func != f || !t.isTailCall())
	})
	return ok && places*terms <= maxGrowth
}

// fused returns the loop in which the state of a reader takes the place of a writer's buffer.
func fused(writer *Func, buffer int, reader walker) *Func {
	f := copyFunc(writer)
	f.Results = freshVars(reader.Results)
	states := map[*Var][]*Var{}
	expand := func(vs []*Var) (expanded []*Var) {
		for _, v := range vs {
			if !v.Buffer {
				expanded = append(expanded, v)
				continue
			}
			if states[v] == nil {
				states[v] = freshVars(reader.state(reader.Params))
			}
			expanded = append(expanded, states[v]...)
		}
		return expanded
	}
	var visit func(*Term) *Term
	visit = func(t *Term) *Term {
		switch {
		case t.Op == Push:
			return reader.step(t.Args[1], expand(t.Args[:1]), expand(t.Vars), visit(t.Next))
		case t.Op == Return:
			return reader.end(expand(t.Args))
		case t.Op == Call && t.Func == f:
			call := tailCall(f, expand(t.Args))
			call.Metered = t.Metered
			return call
		case t.Op == Jump:
			t.Args = expand(t.Args)
		}
		for _, l := range t.Labels {
			l.Params = expand(l.Params)
		}
		t.branches(func(next **Term) { *next = visit(*next) })
		return t
	}
	f.Params = slices.Replace(f.Params, buffer, buffer+1, expand(f.Params[buffer:buffer+1])...)
	f.Body = visit(f.Body)
	return f
}
