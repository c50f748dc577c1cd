package plain

import "slices"

// A descent says where the variables of a function come from.
type descent struct {
	// whole has the value that a variable is a part of, and alias the one that it is the same as.
	whole, alias map[*Var]*Var
	// leftBy has the call that has returned a part as the rest of a list. That may be all of the list, unless it is in shorter.
	leftBy  map[*Var]*Term
	shorter map[*Var]bool
	defs    map[*Var]*Term
	// nonEmpty has the lists that are known to have a cell, while the code is walked, and consumes the calls that take that.
	nonEmpty map[*Var]bool
	consumes map[*Term]bool
}

func newDescent(group []*Func) descent {
	d := descent{map[*Var]*Var{}, map[*Var]*Var{}, map[*Var]*Term{}, map[*Var]bool{}, map[*Var]*Term{}, map[*Var]bool{}, map[*Term]bool{}}
	for _, f := range group {
		d.visit(f.Body)
	}
	return d
}

func (d descent) visit(t *Term) {
	for _, v := range t.Vars {
		d.defs[v] = t
	}
	if t.hasCode() {
		d.visit(t.Func.Body)
	}
	switch t.Op {
	case Force:
		d.alias[t.Vars[0]] = t.Args[0]
	case Delay:
		if v := onlyResult(t.Func.Body); v != nil {
			d.alias[t.Vars[0]] = v
		}
	case Skip:
		d.whole[t.Vars[0]] = t.Args[0]
	case Call:
		if rest := t.Func.rest; rest != nil {
			d.consumes[t] = rest.consumes && d.nonEmpty[d.original(t.Args[rest.param])]
			d.left(t.Vars[0], t, -1)
		}
	case Switch:
		subject := d.original(t.Args[0])
		for _, a := range t.Arms {
			for i, v := range a.Vars {
				d.whole[v] = subject
				d.left(v, d.defs[subject], i)
			}
			known := d.nonEmpty[subject]
			d.nonEmpty[subject] = known || len(a.Cases) == 1 && a.Cases[0].Const == bare && a.Cases[0].Tag == consTag
			d.visit(a.Body)
			d.nonEmpty[subject] = known
		}
		return
	}
	t.branches(func(next **Term) { d.visit(*next) })
}

// onlyResult returns the value that t returns, if it does so at one place.
func onlyResult(t *Term) *Var {
	var all []*Var
	walkLocal(t, func(t *Term) {
		if t.Op == Return {
			all = append(all, t.Args...)
		}
	})
	if len(all) != 1 {
		return nil
	}
	return all[0]
}

// left records that v is a rest, if a call returns one in that field.
func (d descent) left(v *Var, call *Term, field int) {
	if call != nil && call.Op == Call && call.Func.rest != nil && call.Func.rest.field == field {
		d.whole[v], d.leftBy[v], d.shorter[v] = call.Args[call.Func.rest.param], call, d.consumes[call]
	}
}

func (d descent) original(v *Var) *Var {
	for d.alias[v] != nil {
		v = d.alias[v]
	}
	return v
}

// path returns v, the value that it is a part of, and so on.
func (d descent) path(v *Var) (path []*Var) {
	for ; v != nil; v = d.whole[v] {
		v = d.original(v)
		path = append(path, v)
	}
	return path
}

// isPart reports whether v is whole, or a part of it.
func (d descent) isPart(v, whole *Var) bool { return slices.Contains(d.path(v), d.original(whole)) }

// isSmaller reports whether v is a part of whole, and surely not all of it.
func (d descent) isSmaller(v, whole *Var) bool {
	path := d.path(v)
	steps := path[:max(0, slices.Index(path, d.original(whole)))]
	return slices.ContainsFunc(steps, func(part *Var) bool { return d.leftBy[part] == nil || d.shorter[part] })
}

func (d descent) overlap(a, b *Var) bool {
	as, bs := d.path(a), d.path(b)
	for i, v := range as {
		if j := slices.Index(bs, v); j >= 0 { // the fields of a constructor are apart, but a rest may have any of them
			return i == 0 || j == 0 || d.leftBy[as[i-1]] != nil || d.leftBy[bs[j-1]] != nil
		}
	}
	return false
}

// isLeftBy reports whether v is in the rest that a call has returned.
func (d descent) isLeftBy(v *Var, call *Term) bool {
	return slices.ContainsFunc(d.path(v), func(part *Var) bool { return d.leftBy[part] == call })
}

// A rest says that a function returns a tail of a list, and has walked only what is before that, as
// dropWhile and span do. So a loop that goes on with the rest, as words does, is linear.
type rest struct {
	// field is the place of the tail in the result, or -1 for all of that.
	param, field int
	// consumes says that the tail is shorter, unless the list is empty.
	consumes bool
}

// findRests finds the rests of a group of functions, which must all have them at the same place of their results.
func findRests(group []*Func) {
	result := group[0].Results[0].Shape
	lists := []*Shape{result}
	if result.kind == dataKind && len(result.variants()) == 1 {
		lists = append(lists, result.variants()[0]...)
	}
	for i, list := range slices.Backward(lists) {
		for _, consumes := range []bool{true, false} {
			ok := list.kind == listKind
			for _, f := range group {
				f.rest = &rest{slices.IndexFunc(f.Params, func(v *Var) bool { return v.Shape == list }), i - 1, consumes}
				ok = ok && f.rest.param >= 0 && f.Results[0].Shape == result
			}
			if ok && !slices.ContainsFunc(group, func(f *Func) bool { return !newDescent([]*Func{f}).returnsRest(f) }) {
				return
			}
		}
	}
	for _, f := range group {
		f.rest = nil
	}
}

// returnsRest reports whether f does what its rest says, if the functions that it calls do.
func (d descent) returnsRest(f *Func) bool {
	list, ok := f.Params[f.rest.param], true
	isTail := func(v *Var) bool { return v.Shape == list.Shape && d.isPart(v, list) }
	// calls has those on the path that have walked the list.
	var visit func(t *Term, calls []*Term, own, empty bool) []*Term
	labels := map[*Label][]*Term{}
	visit = func(t *Term, calls []*Term, own, empty bool) []*Term {
		for i, v := range t.Args {
			switch {
			case !isTail(v) || t.Op == Switch || t.Op == Force || t.Op == Return:
			case t.Op == Call && t.Func.rest != nil && t.Func.rest.param == i:
				calls = append(slices.Clip(calls), t)
			case t.Op != Make || t.Vars[0].Shape != f.Results[0].Shape || i != f.rest.field:
				ok = false
			}
		}
		switch {
		case t.hasCode():
			calls = visit(t.Func.Body, calls, false, empty)
		case t.Op == Jump:
			labels[t.Label] = union(labels[t.Label], calls)
		case t.Op == Return && own:
			tail := d.restIn(t.Args[0], f.rest.field)
			ok = ok && tail != nil && (tail.isNil() || isTail(tail) && (!f.rest.consumes || empty || d.isSmaller(tail, list)) &&
				!slices.ContainsFunc(calls, func(call *Term) bool { return !d.isLeftBy(tail, call) }))
		}
		all := calls
		if t.Next != nil {
			all = visit(t.Next, calls, own, empty)
		}
		for _, a := range t.Arms {
			isEmpty := t.Op == Switch && d.original(t.Args[0]) == list && len(a.Cases) == 1 && a.Cases[0].isNil()
			all = union(all, visit(a.Body, calls, own, empty || isEmpty))
		}
		for _, l := range t.Labels {
			visit(l.Body, labels[l], own, empty)
		}
		return all
	}
	visit(f.Body, nil, true, false)
	return ok
}

// restIn returns a variable for a field of a result, or nil if that is not known.
func (d descent) restIn(result *Var, field int) *Var {
	switch def := d.defs[d.original(result)]; {
	case field < 0:
		return d.original(result)
	case def == nil:
	case def.Op == Make:
		return d.original(def.Args[field])
	case def.Op == Call:
		v := newVar("", result.Shape.variants()[0][field])
		d.left(v, def, field)
		return v
	}
	return nil
}
