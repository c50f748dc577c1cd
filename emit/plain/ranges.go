package plain

import (
	"math"
	"slices"
	"unicode"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// useRanges follows what tests and arithmetic show about integers and characters. It removes
// the arms that cannot be taken, which makes code total: a division by a number that was
// tested, a table indexed by a remainder. And it marks arithmetic that needs no check.
// The ranges of parameters and results come from all calls, by a fixed point with widening.
func useRanges(p *Program) {
	p.analyse()
	r := &ranger{Program: p, known: map[*Var]numbers{}, defs: map[*Var]*Term{}, passed: map[any]*flow{}, fromGo: p.fromGo(), unread: map[*Var]bool{}, dry: true}
	for r.changed = true; r.changed; r.round++ {
		r.changed = false
		for i := range p.Funcs {
			if r.round%2 == 0 {
				i = len(p.Funcs) - 1 - i
			}
			r.function(p.Funcs[i])
		}
	}
	r.dry = false
	for _, f := range p.Funcs {
		r.function(f)
	}
	p.order()
}

// numbers are the values that a variable may have.
type numbers struct {
	analysis.Range
	nonZero bool
}

type ranger struct {
	*Program
	known map[*Var]numbers
	defs  map[*Var]*Term
	// passed has what a parameter, a result or a field has been given so far, and unread the variables that have been given nothing.
	fromGo  map[*class]bool
	passed  map[any]*flow
	unread  map[*Var]bool
	results []*Var
	// dry says that the ranges are still being found, so no term may change.
	dry, changed bool
	round        int
}

// A flow is a range that grows. It has done so in some rounds, last in round.
type flow struct {
	analysis.Range
	rounds, round int
}

func (r *ranger) function(f *Func) {
	if f != r.Entry {
		r.receive(f.Params, f.Params)
		r.useConstants(f.Params, f.Body)
	}
	r.results = f.Results
	f.Body = r.term(f.Body)
}

// useConstants replaces in t each of the variables that has only one value.
func (r *ranger) useConstants(vs []*Var, t *Term) {
	for _, v := range vs {
		values := r.known[v].Range
		if n := values.Low(); r.dry || v.Lazy || v.Buffer || n != values.High() || v.Shape == r.Char {
			continue
		} else if v.Shape == r.Int {
			substitute(t, map[*Var]*Var{v: r.literal(flat.Int(n))})
		} else if len(v.Shape.variants()[n]) == 0 {
			substitute(t, map[*Var]*Var{v: tagged(v.Shape, int(n))})
		}
	}
}

func (r *ranger) pass(from, to []*Var) {
	for i, v := range to {
		r.give(from[i], v)
	}
}

// give adds the range of v to that of a variable or a slot.
func (r *ranger) give(v *Var, to any) {
	const patience = 3
	if v.Shape.hasRange() && v.Const != undefined && !r.unread[v] {
		now, old := r.of(v), r.passed[to]
		if old == nil {
			r.passed[to], r.changed = &flow{Range: now, round: r.round}, true
		} else if !now.Within(old.Range) {
			now = analysis.Between(min(old.Low(), now.Low()), max(old.High(), now.High()))
			if old.round != r.round {
				old.rounds, old.round = old.rounds+1, r.round
			}
			if old.rounds > patience {
				now = old.Widen(now)
			}
			old.Range, r.changed = now, true
		}
	}
}

func (r *ranger) receive(vs, from []*Var) {
	for i, v := range vs {
		r.take(v, from[i])
	}
}

func (r *ranger) take(v *Var, from any) {
	if given := r.passed[from]; given != nil {
		r.known[v], r.unread[v] = numbers{Range: given.Range}, false
	} else if v.Shape.hasRange() {
		r.known[v], r.unread[v] = numbers{}, r.dry
	}
}

var characters = analysis.Between(0, unicode.MaxRune)

func only(tag int) analysis.Range { return analysis.Between(int64(tag), int64(tag)) }

// hasRange reports whether the values of a shape are followed: as numbers, or by the tags of their constructors.
func (t *Shape) hasRange() bool { return t.isOrdinal() || len(t.variants()) > 1 }

func (r *ranger) of(v *Var) analysis.Range {
	if v.Shape.isOrdinal() && (v.Const == literal || v.Const == interval) {
		return v.bounds()
	}
	switch v.Const {
	case bare:
		return only(v.Tag)
	case text:
		return only(consTag)
	}
	if v.Shape == r.Char {
		return r.known[v].Intersect(characters)
	}
	return r.known[v].Range
}

func (r *ranger) term(t *Term) *Term {
	if t.hasCode() {
		results := r.results
		r.results = t.Func.Results
		t.Func.Body, r.results = r.term(t.Func.Body), results
	}
	switch t.Op {
	case Delay:
		r.receive(t.Vars, t.Func.Results)
	case Force, Ordinal:
		r.known[t.Vars[0]], r.unread[t.Vars[0]] = numbers{Range: r.of(t.Args[0])}, r.unread[t.Args[0]]
	case Append:
		if t.Args[0].Const == text {
			r.known[t.Vars[0]] = numbers{Range: only(consTag)}
		}
	case Prim:
		v, marked := t.Vars[0], t
		if r.dry {
			marked = &Term{Op: Prim, Prim: t.Prim, Args: t.Args}
		}
		r.defs[v], r.unread[v] = t, slices.ContainsFunc(t.Args, func(arg *Var) bool { return r.unread[arg] })
		if t.Prim.Result == prim.Int {
			r.known[v] = numbers{Range: r.computed(marked)}
		}
	case Make:
		r.known[t.Vars[0]] = numbers{Range: only(t.Tag)}
		t.stores(func(v *Var, s *slot) { r.give(v, s) })
	case Push:
		t.Natural = t.Natural || !r.dry && t.Args[1].Shape == r.Char && r.of(t.Args[1]).High() <= unicode.MaxASCII
	case Length:
		r.known[t.Vars[0]] = numbers{Range: analysis.Between(0, math.MaxInt64)}
	case Drop:
		count := r.of(t.Args[1])
		r.known[t.Vars[1]], r.unread[t.Vars[1]] = numbers{Range: analysis.Between(min(count.Low(), 0), count.High())}, r.unread[t.Args[1]]
	case Call:
		r.pass(t.Args, t.Func.Params)
		r.receive(t.Vars, t.Func.Results)
		r.useConstants(t.Vars, t.Next)
	case Return:
		r.pass(t.Args, r.results)
	case Jump:
		r.pass(t.Args, t.Label.Params)
	case Switch:
		if r.unread[t.Args[0]] && r.dry {
			return t
		}
		if subject := t.Args[0]; subject.Shape.kind == dataKind && !r.fromGo[subject.flow()] {
			t.loads(func(s *slot, v *Var) { r.take(v, s) })
		}
		return r.selection(t)
	case Join:
		t.Next = r.term(t.Next)
		for _, l := range t.Labels {
			r.receive(l.Params, l.Params)
			l.Body = r.term(l.Body)
		}
		return t
	}
	t.branches(func(next **Term) { *next = r.term(*next) })
	return t
}

// fewSteps is the most rounds of a loop that counts as short.
const fewSteps = 1024

// small is the range of int on every computer.
var small = analysis.Between(math.MinInt32, math.MaxInt32)

func plus(a, b, infinity int64) int64 {
	const moderate = 1 << 61
	if max(a, b) > moderate || min(a, b) < -moderate {
		return infinity
	}
	return a + b
}

// computed returns the range of a primitive's result, and marks the term by its operands.
func (r *ranger) computed(t *Term) analysis.Range {
	a := r.of(t.Args[0])
	if t.Prim.Op == prim.Cast && t.Args[0].Shape == r.Char {
		return a
	}
	if len(t.Args) != 2 {
		return analysis.Range{}
	}
	b := r.of(t.Args[1])
	t.Natural = t.Natural || a.Low() >= 0 && b.Low() >= 0
	var result analysis.Range
	switch t.Prim.Op {
	case prim.Add:
		result = analysis.Between(plus(a.Low(), b.Low(), math.MinInt64), plus(a.High(), b.High(), math.MaxInt64))
		if t.Natural {
			result = result.Intersect(analysis.Between(max(a.Low(), b.Low()), math.MaxInt64))
		}
		t.Exact = t.Exact || (min(a.High(), b.High()) <= 0 || result.High() <= small.High()) && (max(a.Low(), b.Low()) >= 0 || result.Low() >= small.Low())
	case prim.Sub:
		result = analysis.Between(plus(a.Low(), ^b.High()+1, math.MinInt64), plus(a.High(), -max(b.Low(), -math.MaxInt64), math.MaxInt64))
		t.Exact = t.Exact || t.Natural || result.Within(small)
		t.Shrinks = t.Shrinks || a.Within(analysis.Between(0, fewSteps)) && b.Low() >= 1
	case prim.Mul:
		if a.Within(small) && b.Within(small) {
			corners := []int64{a.Low() * b.Low(), a.Low() * b.High(), a.High() * b.Low(), a.High() * b.High()}
			result = analysis.Between(slices.Min(corners), slices.Max(corners))
		} else if t.Natural {
			result = analysis.Between(0, math.MaxInt64)
		}
		t.Exact = t.Exact || result.Within(small)
	case prim.Div, prim.Quot:
		t.Shrinks = t.Shrinks || a.Low() >= 1 && b.Low() >= 2
		if t.Exact = t.Exact || b.Low() >= 0; t.Natural {
			result = analysis.Between(0, a.High())
		}
	case prim.BitAnd:
		for _, operand := range []analysis.Range{a, b} {
			if operand.Low() >= 0 {
				result = result.Intersect(analysis.Between(0, operand.High()))
			}
		}
	case prim.ShiftRight:
		t.Shrinks = t.Shrinks || a.Low() >= 1 && b.Low() >= 1
		if t.Exact = t.Exact || b.Low() >= 0; a.Low() >= 0 {
			result = analysis.Between(0, a.High())
		}
	case prim.Mod, prim.Rem:
		if b.Low() >= 0 && (t.Natural || t.Prim.Op == prim.Mod) {
			result = analysis.Between(0, plus(b.High(), -1, math.MaxInt64))
		}
	}
	return result
}
