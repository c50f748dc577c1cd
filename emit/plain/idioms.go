package plain

import (
	"math"
	"slices"

	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// The specializer copies the library's loops into their contexts, so they cannot be known by name.
// These passes find the loops over a list that Go does in one step, whatever follows them.

// A walker is a function that starts with a switch on a list parameter.
type walker struct {
	*Func
	list        int
	empty, cell *Arm
}

func walkerOf(f *Func) (w walker, ok bool) { return walkerAt(f, f.Body) }

// walkerAt is walkerOf for the code that f starts with, within its joins.
func walkerAt(f *Func, t *Term) (w walker, ok bool) {
	if f.group != nil && t.Op == Switch && t.Args[0].Shape.kind == listKind && !t.switchesOnText() {
		w = walker{Func: f, list: slices.Index(f.Params, t.Args[0])}
		w.empty, w.cell = t.listArms()
		ok = w.list >= 0 && w.empty != w.cell && len(w.cell.Vars) == 2 && !w.cell.Vars[0].Lazy && !w.cell.Vars[1].Lazy
	}
	return w, ok
}

// goesOn reports whether t calls the walker on the tail, with the same other arguments but for some.
func (w walker) goesOn(t *Term, changed ...int) bool {
	if t.Op != Call || t.Func != w.Func || t.Args[w.list] != w.cell.Vars[1] {
		return false
	}
	for i, v := range t.Args {
		if i != w.list && v != w.Params[i] && !slices.Contains(changed, i) {
			return false
		}
	}
	return true
}

// atEnd returns the code for the empty list, which then may run for any list.
func (w walker) atEnd() *Term {
	list := w.Params[w.list]
	substitute(w.empty.Body, map[*Var]*Var{list: tagged(list.Shape, nilTag)})
	return w.empty.Body
}

// rotateLoops makes a walker of a recursion that computes a little before it looks at its
// list. The switch becomes a function, into which [inline] copies what is left of the old one.
func rotateLoops(p *Program) {
	p.order()
	for _, f := range p.Funcs {
		place, n := &f.Body, 0
		for ; (*place).Op == Prim; n++ {
			place = &(*place).Next
		}
		t := *place
		if n == 0 || n > tiny/2 || t.Op != Switch || t.Args[0].Shape.kind != listKind || !slices.Contains(f.Params, t.Args[0]) ||
			!contains(t, func(t *Term) bool { return t.Op == Call && t.Func == f }) {
			continue
		}
		outline(f, place)
	}
	p.order()
}

// findCopies replaces the recursions that copy a list before their result by [Append], and those
// that compare two texts by [Equal].
func findCopies(p *Program) {
	p.order()
	for _, f := range p.Funcs {
		skipToEnd(f)
		p.findEqual(f)
		w, ok := walkerOf(f)
		if !ok || len(f.Results) != 1 {
			continue
		}
		list := f.Params[w.list]
		if call := w.cell.Body; w.goesOn(call) && call.Next.isCons() && call.Next.isTailCall() && sameVars(call.Next.Args, vars(w.cell.Vars[0], call.Vars[0])) {
			rest, whole := list.fresh(), list.fresh()
			appended := let(call.Next.Span, whole, Append, vars(list, rest), &Term{Op: Return, Args: vars(whole)})
			appended.Metered = call.Metered
			f.Body = continued(w.atEnd(), vars(rest), appended)
		}
	}
	p.order()
}

// skipToEnd removes a recursion that walks a list and does nothing else.
func skipToEnd(f *Func) {
	if w, ok := walkerOf(f); ok && w.goesOn(w.cell.Body) && w.cell.Body.isTailCall() {
		f.Body = w.atEnd()
	}
}

// findEqual replaces a recursion that walks two texts while they agree. It must end in one
// way if both are empty, and in another in all other cases.
func (p *Program) findEqual(f *Func) {
	start := afterJoins(&f.Body)
	w, ok := walkerAt(f, *start)
	if !ok || !f.Params[w.list].Shape.isText() {
		return
	}
	end, step := w.empty.Body, w.cell.Body
	if end.Op != Switch || step.Op != Switch || end.Args[0] != step.Args[0] || end.Args[0].Shape != p.Text || end.Partial || step.Partial || end.switchesOnText() || step.switchesOnText() {
		return
	}
	other := slices.Index(w.Params, end.Args[0])
	both, longer := end.listArms()
	shorter, cell := step.listArms()
	test := cell.Body
	if other < 0 || len(cell.Vars) == 0 || cell.Vars[1].Lazy || test.Op != Prim || test.Prim.Name != prim.EqChar || test.Next.Op != Switch || test.Next.Args[0] != test.Vars[0] ||
		!slices.Contains(test.Args, w.cell.Vars[0]) || !slices.Contains(test.Args, cell.Vars[0]) {
		return
	}
	call, differs := test.Next.arm(p.boolean(true)).Body, test.Next.arm(p.boolean(false)).Body
	lists := vars(w.Params[w.list], w.Params[other])
	uses := func(t *Term) bool { return mentions(t, lists[0]) || mentions(t, lists[1]) }
	for join := f.Body; join != *start; join = join.Next {
		if slices.ContainsFunc(join.Labels, func(l *Label) bool { return uses(l.Body) }) {
			return
		}
	}
	if !w.goesOn(call, other) || !call.isTailCall() || call.Args[other] != cell.Vars[1] || uses(both.Body) || uses(longer.Body) ||
		len(longer.Vars) > 0 || !sameCode(longer.Body, differs) || !sameCode(longer.Body, shorter.Body) {
		return
	}
	equal := newVar("", p.Bool)
	*start = let(test.Span, equal, Equal, lists, p.either(equal, both.Body, longer.Body))
}

// findCounts replaces the recursions that count a list's elements by [Length], and lets those
// that skip a number of them do so by [Drop].
func findCounts(p *Program) {
	p.order()
	for _, f := range p.Funcs {
		if f.group != nil && !p.findLength(f) {
			p.findDrop(f)
		}
	}
	p.order()
}

// stepped returns the parameter to which a statement adds a step, or -1.
func (p *Program) stepped(f *Func, t *Term, step int) int {
	switch {
	case t == nil || t.Op != Prim:
	case t.Prim.Name == prim.PlusInt && same(t.Args[1], p.number(step)), t.Prim.Name == prim.MinusInt && same(t.Args[1], p.number(-step)):
		return slices.Index(f.Params, t.Args[0])
	case t.Prim.Name == prim.PlusInt && same(t.Args[0], p.number(step)):
		return slices.Index(f.Params, t.Args[1])
	}
	return -1
}

func (p *Program) findLength(f *Func) bool {
	w, ok := walkerOf(f)
	if !ok {
		return false
	}
	sum := w.cell.Body
	i := p.stepped(f, sum, 1)
	if i < 0 || !w.goesOn(sum.Next, i) || sum.Next.Args[i] != sum.Vars[0] || !sum.Next.isTailCall() {
		return false
	}
	length, end := newVar("", p.Int), w.atEnd()
	substitute(end, map[*Var]*Var{f.Params[i]: sum.Vars[0]})
	f.Body = let(sum.Span, length, Length, vars(f.Params[w.list]), sum)
	f.Body.Metered = sum.Next.Metered
	sum.Args, sum.Next, sum.Exact = vars(f.Params[i], length), end, false
	sum.Prim = prim.Of(prim.PlusInt)
	return true
}

// findDrop looks for a list and a number such that, while the list has a cell and the number is
// positive, f does nothing but call itself on the tail and the number before.
func (p *Program) findDrop(f *Func) {
	for i, list := range f.Params {
		for j, n := range f.Params {
			if list.Shape.kind != listKind || list.Lazy || n.Shape != p.Int || n.Lazy {
				continue
			}
			for least := 1; least <= 2; least++ {
				if call := p.skipping(f, i, j, least); call != nil {
					p.dropFirst(f, i, j, least, call)
					return
				}
			}
		}
	}
}

// skipping follows f for a cell and a number from least up, and returns the call that it ends in if that only skips the cell.
func (p *Program) skipping(f *Func, list, number, least int) *Term {
	r := &ranger{Program: p, known: map[*Var]numbers{f.Params[number]: {Range: analysis.Between(int64(least), math.MaxInt64)}}, defs: map[*Var]*Term{}}
	w := walker{Func: f, list: list}
	for t := f.Body; ; {
		switch {
		case t.Op == Prim && !t.Prim.Partial:
			probe := *t
			r.defs[t.Vars[0]], r.known[t.Vars[0]] = t, numbers{Range: r.computed(&probe)}
			t = t.Next
		case t.Op == Join:
			t = t.Next
		case t.Op == Switch && t.Args[0] == f.Params[list] && !t.switchesOnText():
			if _, w.cell = t.listArms(); len(w.cell.Vars) == 0 || w.cell.Vars[1].Lazy {
				return nil
			}
			t = w.cell.Body
		case t.Op == Switch && r.decides(t) != nil:
			t = r.decides(t).Body
		case w.cell != nil && w.goesOn(t, number) && t.isTailCall() && p.stepped(f, r.defs[t.Args[number]], -1) == number:
			return t
		default:
			return nil
		}
	}
}

func (p *Program) dropFirst(f *Func, i, j, least int, call *Term) {
	list, n := f.Params[i], f.Params[j]
	f.Params[i], f.Params[j] = list.fresh(), n.fresh()
	count, lacking := n.fresh(), n.fresh()
	offset := func(v *Var, name *prim.Info, from *Var, next *Term) *Term {
		return &Term{Span: call.Span, Op: Prim, Prim: name, Vars: vars(v), Args: vars(from, p.number(least-1)), Next: next}
	}
	drop := &Term{Span: call.Span, Op: Drop, Vars: vars(list, lacking), Args: vars(f.Params[i], count), Metered: call.Metered}
	drop.Next = offset(n, prim.Of(prim.PlusInt), lacking, f.Body)
	f.Body = offset(count, prim.Of(prim.MinusInt), f.Params[j], drop)
	// After the drop, the call is not reached.
	*call = *unreached(f)
}
