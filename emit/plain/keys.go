package plain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// groupFolds finds the folds over one list that do the same, each for the elements with another key:
// a sum for each region, a count for each range of ages. They become one fold, whose state is
// in tables with a row for each. That is a third of the time of a switch on the key, which the
// processor cannot predict.
func groupFolds(p *Program) {
	p.analyse()
	m := &foldMerger{Program: p, folds: p.folds()}
	keyed := map[*Func]*keyedFold{}
	for f, w := range m.folds {
		keyed[f] = p.keyedFold(w)
	}
	m.eachFirstFold(func(place **Term, list *Var) {
		first := keyed[(*place).Func]
		if first == nil {
			return
		}
		calls, h := m.foldsFrom(*place, list)
		var members []member
		for _, t := range calls {
			if k := keyed[t.Func]; k != nil && k.isLike(first) && !slices.ContainsFunc(members, k.overlaps) {
				members = append(members, member{k, t})
			}
		}
		if len(members) > 2 { // two states fit the registers
			p.group(place, members, h)
		}
	})
}

// A key is what a round of a fold computes from the element alone: the element, a field of a
// record, or a primitive's result.
type key struct {
	v *Var
	// def is the primitive, or the switch that binds the field. It is nil for the element and for a constant.
	def      *Term
	operands []*key
	// text is the same for keys that are computed alike.
	text string
}

// keys returns the variables of a round that are keys.
func (w walker) keys() map[*Var]*key {
	head := w.cell.Vars[0]
	keys := map[*Var]*key{head: {v: head, text: "x"}}
	walkLocal(w.cell.Body, func(t *Term) {
		var operands []*key
		text := ""
		for _, v := range t.Args {
			k := keys[v]
			if v.Const == literal {
				k = &key{v: v, text: v.Lit.String()}
			} else if k == nil {
				return
			}
			operands, text = append(operands, k), text+" "+k.text
		}
		switch {
		case t.Op == Prim:
			keys[t.Vars[0]] = &key{t.Vars[0], t, operands, "(" + t.Prim.Name.Name + text + ")"}
		case t.Op == Switch && len(t.Args[0].Shape.variants()) == 1:
			for i, v := range t.Arms[0].Vars {
				keys[v] = &key{v, t, operands, fmt.Sprint("(", i, text, ")")}
			}
		}
	})
	return keys
}

// compute returns the code that computes a key for an element, and goes on with what use makes of it.
func (k *key) compute(head *Var, use func(*Var) *Term) *Term {
	var operands []*Var
	var from func(i int) *Term
	from = func(i int) *Term {
		if i < len(k.operands) {
			return k.operands[i].compute(head, func(v *Var) *Term {
				operands = append(operands, v)
				return from(i + 1)
			})
		}
		if k.def.Op == Prim {
			v := k.v.fresh()
			return &Term{Span: k.def.Span, Op: Prim, Prim: k.def.Prim, Vars: vars(v), Args: operands, Next: use(v)}
		}
		old := k.def.Arms[0]
		a := &Arm{Cases: slices.Clone(old.Cases), Vars: freshVars(old.Vars)}
		a.Body = use(a.Vars[slices.Index(old.Vars, k.v)])
		return &Term{Span: k.def.Span, Op: Switch, Args: operands, Arms: []*Arm{a}}
	}
	switch {
	case k.def != nil:
		return from(0)
	case k.v.Const == literal:
		return use(k.v)
	}
	return use(head)
}

// A keyedFold leaves its state as it is, unless the key of an element is one of some cases.
type keyedFold struct {
	walker
	key   *key
	cases []*Var
	// active is the fold for a list that has only such elements.
	active walker
}

// keyedFold returns a fold as a keyed one, or nil.
func (p *Program) keyedFold(w walker) (found *keyedFold) {
	w = w.copy()
	(&intervalMatcher{Program: p, uses: countUses(w.Body), all: true}).visit(&w.cell.Body)
	keys := w.keys()
	walkLocal(w.cell.Body, func(t *Term) {
		if found != nil || t.Op != Switch || keys[t.Args[0]] == nil || len(t.Arms) != 2 || t.Args[0].Shape == p.Bool {
			return
		}
		for _, a := range t.Arms {
			k := &keyedFold{walker: w, key: keys[t.Args[0]], cases: t.casesOf(a)}
			if idle, ok := k.assuming(false); found == nil && k.cases != nil && ok && idle.isIdle() {
				if k.active, _ = k.assuming(true); contains(k.active.Body, k.active.recurs) {
					p.simplifyFunc(k.active.Func)
					if k.active, ok = walkerOf(k.active.Func); ok {
						found = k
					}
				}
			}
		}
	})
	return found
}

func (w walker) copy() walker {
	f := copyFunc(w.Func)
	f.group = f
	w, _ = walkerOf(f)
	return w
}

// casesOf returns the constants that select an arm, or nil if they are not a few numbers, texts or constructors without fields.
func (t *Term) casesOf(a *Arm) (cases []*Var) {
	shape := t.Args[0].Shape
	if shape.isOrdinal() || t.switchesOnText() {
		return a.Cases
	}
	for tag := range shape.variants() {
		if c := tagged(shape, tag); shape.kind == enumKind && t.arm(c) == a {
			cases = append(cases, c)
		}
	}
	return cases
}

// assuming returns a copy of the fold in which each key is one of the cases, or none is. That
// is not ok if the fold asks more of the key.
func (k *keyedFold) assuming(among bool) (w walker, ok bool) {
	w, ok = k.copy(), true
	keys := w.keys()
	w.cell.Body = rewriteLocal(w.cell.Body, func(t *Term) *Term {
		if t.Op != Switch || keys[t.Args[0]] == nil || keys[t.Args[0]].text != k.key.text {
			return t
		}
		i := slices.IndexFunc(t.Arms, func(a *Arm) bool { return sameVars(t.casesOf(a), k.cases) })
		if i < 0 || len(t.Arms) != 2 {
			ok = false
			return t
		} else if among {
			return t.Arms[i].Body
		}
		return t.Arms[1-i].Body
	})
	return w, ok
}

// isIdle reports whether each round of a fold passes on its state as it is.
func (w walker) isIdle() bool {
	budget := maxInlined
	var idle func(t *Term, passed map[*Var]*Var) bool
	idle = func(t *Term, passed map[*Var]*Var) bool {
		value := func(v *Var) *Var { return cmp.Or(passed[v], v) }
		switch budget--; {
		case budget < 0:
			return false
		case t.Op == Call:
			return slices.EqualFunc(w.state(t.Args), w.state(w.Params), func(v, param *Var) bool { return value(v) == param })
		case t.Op == Jump:
			for i, v := range t.Args {
				passed[t.Label.Params[i]] = value(v)
			}
			return idle(t.Label.Body, passed)
		case t.Op == Switch:
			return !slices.ContainsFunc(t.Arms, func(a *Arm) bool { return !idle(a.Body, passed) })
		}
		return t.Next != nil && idle(t.Next, passed)
	}
	return idle(w.cell.Body, map[*Var]*Var{})
}

// isLike reports whether two folds differ only in their cases, and in what they do at the end.
func (k *keyedFold) isLike(other *keyedFold) bool {
	a, b := k.active, other.active
	c := newComparison()
	c.images = map[*Func]*Func{a.Func: a.Func, b.Func: a.Func}
	return k.key.text == other.key.text && a.list == b.list && c.bind(a.Params, b.Params) && c.bind(a.Results, b.Results) &&
		c.bind(a.cell.Vars, b.cell.Vars) && c.terms(a.cell.Body, b.cell.Body)
}

// A member is a call of a keyed fold.
type member struct {
	*keyedFold
	call *Term
}

func (k *keyedFold) overlaps(m member) bool {
	return slices.ContainsFunc(k.cases, func(a *Var) bool {
		return slices.ContainsFunc(m.cases, func(b *Var) bool {
			return same(a, b) || a.Shape.isOrdinal() && !a.bounds().Intersect(b.bounds()).Empty()
		})
	})
}

// group puts one call at a place, which does the work of the members.
func (p *Program) group(place **Term, members []member, h hoisting) {
	slices.SortStableFunc(members, func(a, b member) int {
		if x, y := a.cases[0], b.cases[0]; x.Shape.isOrdinal() {
			return cmp.Compare(x.bounds().Low(), y.bounds().Low())
		}
		return cmp.Compare(a.cases[0].Tag, b.cases[0].Tag)
	})
	w, first := members[0].active, members[0].call
	column := func(i int) (values []*Var) {
		for _, m := range members {
			values = append(values, m.call.Args[i])
		}
		return values
	}
	// A parameter that is the same for all members and in all rounds needs no table.
	f := &Func{Span: w.Span, Name: w.Name, Params: freshVars(w.Params)}
	var tables []int
	for i, v := range w.Params {
		if i == w.list || !w.changes(v) && !slices.ContainsFunc(column(i), func(arg *Var) bool { return !same(arg, first.Args[i]) }) {
			continue
		}
		if v.Lazy || v.Shape.kind > enumKind || len(v.Shape.args) > 0 {
			return
		}
		f.Params[i] = &Var{Name: v.Name, Shape: p.tableOf(v.Shape, len(members)), Buffer: true}
		tables, f.Results = append(tables, i), append(f.Results, f.Params[i].fresh())
	}
	call := &Term{Span: first.Span, Op: Call, Func: f, Vars: freshVars(f.Results)}
	call.Metered = slices.ContainsFunc(members, func(m member) bool { return m.call.Metered })
	p.defineGroup(f, members, tables, call.Metered)

	for i, v := range f.Params {
		if !slices.Contains(tables, i) {
			call.Args = append(call.Args, h.hoist(&place, first.Args[i]))
			continue
		}
		table := let(first.Span, v.fresh(), Table, column(i), nil)
		for row, start := range table.Args {
			table.Args[row] = h.hoist(&place, start)
		}
		table.Next, *place, place = *place, table, &table.Next
		call.Args = append(call.Args, table.Vars[0])
	}
	call.Next, *place = *place, call
	for row, m := range members {
		state := slices.Clone(m.call.Args)
		for _, i := range tables {
			state[i] = w.Params[i].fresh()
		}
		code := continued(m.end(m.state(state)), m.call.Vars, m.call.Next)
		for j, i := range slices.Backward(tables) {
			code = let(m.call.Span, state[i], Element, vars(call.Vars[j], p.number(row)), code)
		}
		*m.call = *code
	}
}

// defineGroup gives a body to the fold for some members. It has tables at some positions of its parameters, and returns those.
func (p *Program) defineGroup(f *Func, members []member, tables []int, metered bool) {
	w := members[0].active
	cell := &Arm{Cases: slices.Clone(w.cell.Cases), Vars: freshVars(w.cell.Vars)}
	goOn := func(state []*Var) *Term {
		call := tailCall(f, slices.Replace(slices.Clone(state), w.list, w.list+1, cell.Vars[1]))
		call.Metered = metered
		return call
	}
	row, end := newVar("row", p.Int), &Term{Op: Return}
	before, after, changed := slices.Clone(f.Params), freshVars(w.Params), slices.Clone(f.Params)
	for _, i := range tables {
		before[i], changed[i], end.Args = w.Params[i].fresh(), f.Params[i].fresh(), append(end.Args, f.Params[i])
	}
	round := goOn(changed)
	for _, i := range slices.Backward(tables) {
		round = let(f.Span, changed[i], Replace, vars(f.Params[i], row, after[i]), round)
	}
	round = w.step(cell.Vars[0], w.state(before), w.state(after), round)
	for _, i := range slices.Backward(tables) {
		round = let(f.Span, before[i], Element, vars(f.Params[i], row), round)
	}
	l := &Label{Params: vars(row), Body: round}
	cell.Body = members[0].key.compute(cell.Vars[0], func(key *Var) *Term { return join(p.rowOf(key, members, l, goOn(f.Params)), l) })
	f.Body = listSwitch(f.Params[w.list], end, cell)
}

// rowOf returns the code that passes the member for a key to a label. For an enumeration, [simplify] may find that to be its tag.
func (p *Program) rowOf(key *Var, members []member, to *Label, otherwise *Term) *Term {
	t := &Term{Op: Switch, Args: vars(key)}
	consecutive := key.Shape == p.Int
	for row, m := range members {
		t.Arms = append(t.Arms, &Arm{Cases: slices.Clone(m.cases), Body: jump(to, p.number(row))})
		n, ok := m.cases[0].integer()
		consecutive = consecutive && ok && len(m.cases) == 1 && n-int64(row) == members[0].cases[0].bounds().Low()
	}
	if consecutive {
		least, row := members[0].cases[0], newVar("row", p.Int)
		values := &Var{Shape: p.Int, Const: interval, Range: analysis.Between(least.bounds().Low(), members[len(members)-1].cases[0].bounds().Low())}
		t.Arms = []*Arm{{Cases: vars(values), Body: &Term{Op: Prim, Prim: prim.Of(prim.MinusInt), Vars: vars(row), Args: vars(key, least), Next: jump(to, row)}}}
	}
	if key.Shape.kind != enumKind || len(t.cases()) < len(key.Shape.variants()) {
		t.Arms = append(t.Arms, &Arm{Body: otherwise})
	}
	return t
}
