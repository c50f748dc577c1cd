package plain

import (
	"maps"
	"slices"
)

// updateInPlace finds the classes of trees of which no node is used again after it has been passed
// on, as with a map that a loop adds to. A node that a function has taken apart is then its own,
// and serves for one that it makes (Reinking et al., "Perceus", 2021, but without counts).
// The classes must be final.
func (p *Program) updateInPlace() {
	if p.Entry.effect&chooses != 0 {
		return
	}
	var classes []*class
	p.terms(func(_ *Func, t *Term) {
		if t.Op == Make && t.Vars[0].flow().isNode() {
			classes = withNew(classes, t.Vars[0].flow())
		}
	})
	for _, c := range classes {
		if u := p.newUpdater(c); u.ok {
			for _, f := range p.Funcs {
				u.reuse(f.Body, nil)
			}
		}
	}
}

// isNode reports whether the values of a class are pointers to a recursive struct of our own.
func (c *class) isNode() bool {
	return c.shape.kind == dataKind && c.shape.isRecursive() && (c.forms == nil || c.converted)
}

// An updater follows the variables that hold nodes of one class, at any depth.
type updater struct {
	nodes   *class
	holders map[*class]bool
	// origins has the variable and the field that each comes from.
	origins map[*Var]origin
	// lent has the parameters whose nodes are only read, and cursors those of them that belong to labels.
	lent, cursors map[*Var]bool
	// after has the variables that are used after each term, and atLabel those that a label uses.
	after   map[*Term]varSet
	atLabel map[*Label]varSet
	// spare has the nodes that all jumps to a label have left over.
	spare map[*Label][]opened
	ok    bool
}

type varSet map[*Var]bool

type origin struct {
	whole *Var
	field int
}

// An opened node has been taken apart by an arm.
type opened struct {
	node *Var
	*Arm
}

func (p *Program) newUpdater(c *class) *updater {
	u := &updater{
		nodes: c, holders: map[*class]bool{}, origins: map[*Var]origin{}, lent: varSet{}, cursors: varSet{},
		after: map[*Term]varSet{}, atLabel: map[*Label]varSet{}, spare: map[*Label][]opened{}, ok: true,
	}
	for _, f := range p.Funcs {
		u.survey(f)
	}
	for changed := u.ok; changed; {
		changed = false
		p.terms(func(_ *Func, t *Term) {
			for i, v := range t.Args {
				if root, _ := u.place(v); u.lent[root] && u.givesAway(t, i) {
					u.lent[root], u.cursors[root], changed = false, false, true
				}
			}
		})
	}
	for _, f := range p.Funcs {
		for changed := u.ok; changed; {
			changed = false
			u.uses(f.Body, &changed)
		}
		walkLocal(f.Body, func(t *Term) { u.ok = u.ok && u.isLastUse(t) })
	}
	return u
}

func (u *updater) follows(v *Var) bool {
	if v.Const != variable || !v.Shape.hasParts() {
		return false
	}
	c := v.flow()
	if _, known := u.holders[c]; !known {
		u.holders[c] = c.holds(func(part *class) bool { return part == u.nodes })
	}
	return u.holders[c]
}

// survey notes the parameters and fields in f, and whether it does anything with nodes that is not followed.
func (u *updater) survey(f *Func) {
	for _, v := range f.Params {
		u.lent[v] = u.follows(v)
	}
	u.ok = u.ok && (!f.Cached || !slices.ContainsFunc(f.Results, u.follows))
	touches := func(t *Term) bool { return slices.ContainsFunc(slices.Concat(t.Args, t.Vars), u.follows) }
	walkLocal(f.Body, func(t *Term) {
		for _, l := range t.Labels {
			for _, v := range l.Params {
				u.lent[v], u.cursors[v] = u.follows(v), u.follows(v)
			}
		}
		for _, a := range t.Arms {
			for i, v := range a.Vars {
				u.origins[v] = origin{t.Args[0], i}
			}
		}
		isFollowed := t.Op == Make && !t.isCons() || t.Op == Call || t.Op == Switch || t.Op == Jump || t.Op == Return
		u.ok = u.ok && (isFollowed || !touches(t)) && (!t.hasCode() || !contains(t.Func.Body, touches))
	})
}

// place returns the variable that v is a part of, and the fields that lead from there to v.
func (u *updater) place(v *Var) (root *Var, fields []int) {
	if o, ok := u.origins[v]; ok {
		root, fields = u.place(o.whole)
		return root, append(fields, o.field)
	}
	return v, nil
}

// holds reports whether part may be whole, or be in it.
func (u *updater) holds(whole, part *Var) bool {
	a, outer := u.place(whole)
	b, inner := u.place(part)
	return a == b && len(outer) <= len(inner) && slices.Equal(outer, inner[:len(outer)])
}

// isCursor reports whether v comes from a parameter of a label that reads nodes. Those may belong to any variable.
func (u *updater) isCursor(v *Var) bool {
	root, _ := u.place(v)
	return u.cursors[root]
}

// givesAway reports whether the nodes of an operand are another's after t.
func (u *updater) givesAway(t *Term, i int) bool {
	switch {
	case !u.follows(t.Args[i]):
		return false
	case t.Op == Call:
		return !u.lent[t.Func.Params[i]]
	case t.Op == Jump:
		return !u.lent[t.Label.Params[i]]
	}
	return t.Op != Switch
}

// uses returns the variables that are used from t on, with the fields that are yet to be loaded. For a loop, it must be repeated.
func (u *updater) uses(t *Term, changed *bool) varSet {
	after := varSet{}
	add := func(to varSet, t *Term, bound []*Var) {
		for v := range u.uses(t, changed) {
			if root, _ := u.place(v); !slices.Contains(bound, root) {
				to[v] = true
			}
		}
	}
	for _, l := range t.Labels {
		used := varSet{}
		add(used, l.Body, l.Params)
		*changed = *changed || len(used) > len(u.atLabel[l])
		u.atLabel[l] = used
	}
	for _, a := range t.Arms {
		add(after, a.Body, nil)
	}
	if t.Next != nil {
		add(after, t.Next, t.Vars)
	}
	maps.Copy(after, u.atLabel[t.Label])
	u.after[t] = after
	used := maps.Clone(after)
	for _, v := range t.Args {
		if u.follows(v) && (t.Op != Switch || v.flow() == u.nodes) { // to look into what holds a node is harmless
			used[v] = true
		}
	}
	return used
}

// isLastUse reports whether nothing else has the nodes that t gives away.
func (u *updater) isLastUse(t *Term) bool {
	for i, v := range t.Args {
		if !u.givesAway(t, i) {
			continue
		}
		others := slices.Collect(maps.Keys(u.after[t]))
		for j, other := range t.Args {
			if j != i && u.follows(other) && (t.Op != Jump || u.givesAway(t, j)) {
				others = append(others, other)
			}
		}
		if slices.ContainsFunc(others, func(w *Var) bool { return u.holds(v, w) || u.holds(w, v) || t.Op != Jump && u.isCursor(w) }) {
			return false
		}
	}
	return true
}

// reuse turns each Make from t on into an [Update], if one of the spare nodes fits.
func (u *updater) reuse(t *Term, spare []opened) {
	without := func(v *Var) {
		spare = slices.DeleteFunc(slices.Clone(spare), func(o opened) bool { return u.holds(v, o.node) })
	}
	for i, v := range t.Args {
		if u.givesAway(t, i) {
			without(v)
		}
	}
	switch t.Op {
	case Make:
		if o, ok := u.bestFor(t, spare); ok {
			spare = slices.DeleteFunc(slices.Clone(spare), func(other opened) bool { return u.holds(other.node, o.node) && u.holds(o.node, other.node) })
			t.update(o)
		}
	case Jump:
		if before, reached := u.spare[t.Label]; reached {
			spare = slices.DeleteFunc(slices.Clone(before), func(o opened) bool { return !slices.Contains(spare, o) })
		}
		u.spare[t.Label] = spare
	case Switch:
		root, _ := u.place(t.Args[0])
		for _, a := range t.Arms {
			if u.follows(t.Args[0]) && t.Args[0].flow() == u.nodes && len(a.Vars) > 0 && !u.lent[root] {
				u.reuse(a.Body, append(slices.Clip(spare), opened{t.Args[0], a}))
			} else {
				u.reuse(a.Body, spare)
			}
		}
	case Join:
		for _, l := range t.Labels {
			if u.spare[l] = spare; len(t.Labels) > 1 || t.loops() {
				u.spare[l] = nil
			}
		}
	}
	if t.Next != nil {
		u.reuse(t.Next, spare)
	}
	for _, l := range t.Labels {
		u.reuse(l.Body, u.spare[l])
	}
}

// bestFor returns the spare node that nothing reads after t, and that has most of its fields already.
func (u *updater) bestFor(t *Term, spare []opened) (best opened, ok bool) {
	most := -1
	later := slices.Collect(maps.Keys(u.after[t]))
	for _, o := range spare {
		if t.Vars[0].flow() != u.nodes || o.Cases[0].Tag != t.Tag || slices.ContainsFunc(later, func(v *Var) bool { return u.holds(v, o.node) || u.isCursor(v) }) {
			continue
		}
		if kept := keptFields(t, o); kept > most && (kept > 0 || !u.isRemade(o, t.Next, map[*Label]bool{})) {
			best, most = o, kept
		}
	}
	return best, most >= 0
}

// isRemade reports whether a node is made from t on that has a field of an opened one, and so has the better claim to it.
func (u *updater) isRemade(o opened, t *Term, seen map[*Label]bool) bool {
	return contains(t, func(t *Term) bool {
		if t.Op == Jump && !seen[t.Label] {
			seen[t.Label] = true
			return u.isRemade(o, t.Label.Body, seen)
		}
		return t.Op == Make && t.Vars[0].flow() == u.nodes && t.Tag == o.Cases[0].Tag && keptFields(t, o) > 0
	})
}

func keptFields(t *Term, o opened) (kept int) {
	for i, v := range t.Args {
		if v == o.Vars[i] {
			kept++
		}
	}
	return kept
}

func (t *Term) update(o opened) {
	for i, v := range t.Args {
		if v == o.Vars[i] {
			t.Args[i] = undefinedOf(v.Shape)
		}
	}
	t.Op, t.Args = Update, append(t.Args, o.node)
	o.node.flow().updated = true
}
