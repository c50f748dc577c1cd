package plain

import (
	"slices"
	"unicode/utf8"

	"github.com/curryspec/curryspec/flat"
)

// useViews finds the results that are a prefix of an argument, as those of take, span and
// splitAt are. Such a function returns the rest of the argument instead, and so builds nothing
// and is a loop. Its caller takes the [Prefix], which is a view of a string or a slice.
func useViews(p *Program) {
	p.analyse()
	for _, f := range p.Funcs {
		if f.group != nil {
			copyReturns(f)
		}
	}
	v := &viewer{Program: p, params: map[result][]int{}, cells: map[*Var][]cell{}, defs: map[*Var]*Term{}}
	var all []result
	for _, f := range p.Funcs {
		for i, r := range f.Results {
			if f == p.Entry || f.Cached || r.Shape.kind != listKind || r.Lazy || r.flow().hasLazyField() {
				continue
			}
			all = append(all, result{f, i})
			for j, param := range f.Params {
				if param.Shape == r.Shape && !param.Lazy && !param.flow().hasLazyField() {
					v.params[result{f, i}] = append(v.params[result{f, i}], j)
				}
			}
		}
	}
	prune := func() {
		for changed := true; changed; {
			changed = false
			for _, r := range all {
				before := len(v.params[r])
				v.params[r] = slices.DeleteFunc(slices.Clone(v.params[r]), func(j int) bool { return !v.returnsPrefix(r, j, false) })
				changed = changed || len(v.params[r]) < before
			}
		}
	}
	prune()
	for _, r := range all {
		if v.params[r] = v.params[r][:min(1, len(v.params[r]))]; !v.builds(r.f) {
			v.params[r] = nil
		}
	}
	prune()
	for _, r := range all {
		if len(v.params[r]) > 0 {
			v.returnsPrefix(r, v.params[r][0], true)
		}
	}
	v.takePrefixes()
}

// copyReturns puts a label that only extends lists and returns in the place of its few jumps, each of which knows more of those lists.
func copyReturns(f *Func) {
	const fewJumps = 3
	jumps := map[*Label]int{}
	for _, l := range targets(f.Body) {
		jumps[l]++
	}
	f.Body = rewriteLocal(f.Body, func(t *Term) *Term {
		if t.Op != Jump || jumps[t.Label] > fewJumps || !t.Label.Body.isExtension() {
			return t
		}
		end := t.Label.Body
		for end.isExtension() {
			end = end.Next
		}
		if end.Op != Return || !isWithin(t.Label.Body, tiny) {
			return t
		}
		return newCloner(t.Label.Params, t.Args).term(t.Label.Body)
	})
	dropUnused(f)
}

// unmeterViews stops metering a total loop over a list if each caller goes on with the rest that
// it returns. Lazy evaluation has to walk the list to get that rest, too.
func unmeterViews(p *Program) {
	p.analyse()
	walks := map[*Func]bool{}
	for _, f := range p.Funcs {
		walks[f] = f.group != nil && f.effect.isTotal() &&
			!contains(f.Body, func(t *Term) bool { return t.effect() != 0 && t.Func != f || t.isExtension() })
	}
	for _, f := range p.Funcs {
		views, uses := map[*Var]int{}, countUses(f.Body)
		walk(f.Body, func(t *Term) {
			if t.Op == Prefix {
				views[t.Args[1]]++
			}
		})
		f.calls(func(t *Term) {
			if t.Func != f && !slices.ContainsFunc(t.Vars, func(v *Var) bool { return v.Shape.kind == listKind && uses[v] > views[v] }) {
				walks[t.Func] = false
			}
		})
	}
	p.terms(func(_ *Func, t *Term) { t.Metered = t.Metered && (t.Op != Call || !walks[t.Func]) })
}

type viewer struct {
	*Program
	// params has the parameters of which a result may be a prefix.
	params map[result][]int
	// cells has what is known of a list on the path that is being walked.
	cells map[*Var][]cell
	defs  map[*Var]*Term
	// ends has the rest that a call now returns in place of a prefix.
	ends map[*Var]*Var
}

// A cell is a way in which a list was taken apart.
type cell struct{ head, tail *Var }

// builds reports whether f is a recursion, or extends a list, and so is worth changing.
func (v *viewer) builds(f *Func) bool {
	return contains(f.Body, func(t *Term) bool { return t.isExtension() || t.Op == Call })
}

// returnsPrefix reports whether a result is always a prefix of a parameter. With change, it is replaced by the rest.
func (v *viewer) returnsPrefix(r result, param int, change bool) bool {
	ok := true
	equals := map[*Var]*Var{}
	var visit func(t *Term)
	visit = func(t *Term) {
		for _, x := range t.Vars {
			v.defs[x] = t
		}
		if t.Op == Return {
			end := v.end(t.Args[r.i], r.f.Params[param], equals)
			if ok = ok && end != nil; change {
				t.Args[r.i] = end
			}
		}
		if t.Op != Switch {
			t.branches(func(next **Term) { visit(*next) })
			return
		}
		subject := t.Args[0]
		for _, a := range t.Arms {
			known, before := v.cells[subject], equals[subject]
			if subject.Shape.kind == listKind && len(a.Vars) > 0 {
				v.cells[subject] = append(slices.Clip(known), cell{a.Vars[0], a.Vars[1]})
			} else if len(a.Cases) == 1 && subject.Shape.kind != floatKind && !subject.Shape.hasParts() {
				equals[subject] = a.Cases[0]
			}
			visit(a.Body)
			v.cells[subject], equals[subject] = known, before
		}
	}
	visit(r.f.Body)
	return ok
}

// end returns what is left of a list after front, or nil if that is not known to be a prefix.
func (v *viewer) end(front, list *Var, equals map[*Var]*Var) *Var {
	def := v.defs[front]
	after := func(head, rest *Var, list *Var) *Var {
		for _, c := range v.cells[list] {
			if c.head == head || equals[c.head] != nil && same(equals[c.head], head) {
				return v.end(rest, c.tail, equals)
			}
		}
		return nil
	}
	switch {
	case front.Const == undefined:
		return front
	case front.isNil():
		return list
	case front == list:
		return tagged(list.Shape, nilTag)
	case front.Const == text && utf8.RuneCountInString(front.Text) == 1:
		return after(v.literal(flat.Char([]rune(front.Text)[0])), v.text(""), list)
	case def == nil:
	case def.isCons():
		return after(def.Args[0], def.Args[1], list)
	case def.Op == Append && def.Args[0].Const == text && utf8.RuneCountInString(def.Args[0].Text) == 1:
		return after(v.literal(flat.Char([]rune(def.Args[0].Text)[0])), def.Args[1], list)
	case def.Op == Prefix && def.Args[0] == list:
		return def.Args[1]
	case def.Op == Call && slices.ContainsFunc(v.params[result{def.Func, slices.Index(def.Vars, front)}], func(j int) bool { return def.Args[j] == list }):
		return v.endOf(front)
	}
	return nil
}

func (v *viewer) endOf(front *Var) *Var {
	if v.ends == nil {
		v.ends = map[*Var]*Var{}
	}
	if v.ends[front] == nil {
		v.ends[front] = newVar("end", front.Shape)
	}
	return v.ends[front]
}

// takePrefixes makes each call of a changed function compute its old result.
func (v *viewer) takePrefixes() {
	for _, f := range v.Funcs {
		f.calls(func(t *Term) {
			for i, front := range t.Vars {
				if params := v.params[result{t.Func, i}]; len(params) > 0 {
					t.Vars[i] = v.endOf(front)
					t.Next = let(t.Span, front, Prefix, vars(t.Args[params[0]], t.Vars[i]), t.Next)
				}
			}
		})
	}
}

// mergeResults drops a result that is always the same as another, as the two of span now are.
func mergeResults(p *Program) {
	type pair struct {
		f    *Func
		i, j int
	}
	differ, empty := map[pair]bool{}, map[*Term][]*Var{}
	for changed := true; changed; {
		changed = false
		for _, f := range p.Funcs {
			defs := definitions(f.Body)
			equal := func(t *Term, a, b *Var) bool {
				if def := defs[a]; def != nil && def.Op == Call && def == defs[b] && a != b {
					return !differ[pair{def.Func, slices.Index(def.Vars, a), slices.Index(def.Vars, b)}]
				}
				return same(a, b) || b.isNil() && slices.Contains(empty[t], a) || a.isNil() && slices.Contains(empty[t], b)
			}
			var visit func(t *Term, known []*Var)
			visit = func(t *Term, known []*Var) {
				empty[t] = known
				for i, a := range t.Args {
					for j, b := range t.Args {
						if key := (pair{f, i, j}); t.Op == Return && !differ[key] && (a.Shape != b.Shape || f.Results[i].Lazy || f.Results[j].Lazy || !equal(t, a, b)) {
							differ[key], changed = true, true
						}
					}
				}
				for _, a := range t.Arms {
					if len(a.Cases) == 1 && a.Cases[0].isNil() {
						visit(a.Body, append(slices.Clip(known), t.Args[0]))
					} else {
						visit(a.Body, known)
					}
				}
				for _, l := range t.Labels {
					visit(l.Body, known)
				}
				if t.Next != nil {
					visit(t.Next, known)
				}
			}
			if len(f.Results) > 1 {
				visit(f.Body, nil)
			}
		}
	}
	for _, f := range p.Funcs {
		f.calls(func(t *Term) {
			for j, v := range t.Vars {
				for i, first := range t.Vars[:j] {
					if first.Shape == v.Shape && !differ[pair{t.Func, i, j}] {
						t.Vars[j], t.Next = v.fresh(), copied(vars(v), vars(first), t.Next)
						break
					}
				}
			}
		})
	}
}
