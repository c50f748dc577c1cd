package plain

import "slices"

// findStacks finds the classes of linked lists of which no value is used again after it has been
// extended or passed on. Go holds such a list as a slice with its head at the end, so that to
// push is to append: an accumulator, the stack of an interpreter.
func (p *Program) findStacks() {
	refused := map[*class]bool{}
	refuse := func(v *Var) {
		if v.Shape.kind == listKind {
			refused[v.flow()] = true
		}
	}
	for _, f := range p.Funcs {
		if f.Cached {
			refuse(f.Results[0])
		}
		o := &ownership{refuse: refuse, whole: map[*Var]*Var{}, region: map[*Var]int{}, after: map[*Label]map[*Var]bool{}, looping: loopLabels(f.Body), searches: f.effect&chooses != 0}
		o.visit(f.Body, 0)
	}
	p.terms(func(_ *Func, t *Term) {
		switch t.Op {
		case Prefix, Drop, Equal, Starts, Skip, Scan, Force, Delay, Hole, Lookup:
			for _, v := range slices.Concat(t.Args, t.Vars) {
				refuse(v)
			}
		case Switch:
			if t.switchesOnText() {
				refuse(t.Args[0])
			}
		}
	})
	p.variables(func(v *Var) {
		c := v.flow()
		c.stack = c.linked && !c.tail().lazy && !refused[c] && !c.inShared && (!c.shape.isText() || !c.head().lazy) &&
			!c.shape.args[0].reaches(func(part *Shape) bool { return part == c.shape })
	})
}

// An ownership follows the uses of lists from the end of a function to its start. A list and its tails count as one.
type ownership struct {
	refuse func(*Var)
	whole  map[*Var]*Var
	// A region is code that may run several times for one value of the variables around it.
	region   map[*Var]int
	regions  int
	after    map[*Label]map[*Var]bool
	looping  map[*Label]bool
	searches bool
}

func (o *ownership) owner(v *Var) *Var {
	for o.whole[v] != nil {
		v = o.whole[v]
	}
	return v
}

func (o *ownership) within(t *Term, bound []*Var, region int, repeats bool) map[*Var]bool {
	if repeats {
		o.regions++
		region = o.regions
	}
	for _, v := range bound {
		o.region[v] = region
	}
	return o.visit(t, region)
}

// visit returns the lists that are used from t on.
func (o *ownership) visit(t *Term, region int) map[*Var]bool {
	used := map[*Var]bool{}
	add := func(more map[*Var]bool) {
		for v := range more {
			used[v] = true
		}
	}
	for _, l := range t.Labels {
		o.after[l] = o.within(l.Body, l.Params, region, o.looping[l] || len(t.Labels) > 1 || o.searches)
	}
	for _, a := range t.Arms {
		if t.Op == Switch && t.Args[0].Shape.kind == listKind && len(a.Vars) > 0 {
			o.whole[a.Vars[1]] = t.Args[0]
		}
		add(o.within(a.Body, a.Vars, region, t.Op == Choice))
	}
	if t.Next != nil {
		used = o.within(t.Next, t.Vars, region, t.continues())
	}
	if t.hasCode() {
		o.within(t.Func.Body, t.Func.Params, region, true)
		for _, v := range freeVars(t.Func.Body, t.Func.Params...) {
			o.refuse(v)
		}
	}
	add(o.after[t.Label])
	for _, v := range t.Args {
		if v.Const != variable || v.Shape.kind != listKind || v.Buffer {
			continue
		}
		owner := o.owner(v)
		if reads := t.Op == Switch || t.Op == Length || t.Op == Spend || t.Op == Open; !reads && (used[owner] || o.region[owner] != region) {
			o.refuse(v)
		}
		used[owner] = true
	}
	return used
}
