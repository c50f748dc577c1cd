package plain

import (
	"cmp"
	"math"
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// matchIntervals turns a tree of comparisons of one number or character with constants into one
// switch, which has an arm for each outcome. A class of characters is such a tree, with the same
// code at many leaves.
func matchIntervals(p *Program) {
	for _, f := range p.Funcs {
		m := &intervalMatcher{Program: p, uses: countUses(f.Body)}
		m.visit(&f.Body)
	}
}

type intervalMatcher struct {
	*Program
	uses map[*Var]int
	// all asks for a switch in place of a single comparison too.
	all bool
	// subject and leaves describe the tree at hand, and tests counts its nodes.
	subject *Var
	leaves  []leaf
	tests   int
}

// A leaf is the code for some values.
type leaf struct {
	analysis.Range
	body *Term
}

// bounds returns the values of a literal or an interval.
func (v *Var) bounds() analysis.Range {
	if v.Const == interval {
		return v.Range
	}
	n, isNumber := v.integer()
	if !isNumber {
		n = int64(v.Lit.Char())
	}
	return analysis.Between(n, n)
}

func (t *Shape) isOrdinal() bool { return t.kind == intKind || t.kind == charKind }

func (t *Shape) values() analysis.Range {
	if t.kind == charKind {
		return characters
	}
	return analysis.Range{}
}

// tested returns the variable that t compares with constants, and the code for each of its values.
func (m *intervalMatcher) tested(t *Term) (v *Var, leaves []leaf) {
	otherwise := func(body *Term) {
		slices.SortFunc(leaves, byValue)
		low := int64(math.MinInt64)
		for _, l := range slices.Clone(leaves) {
			if l.Low() > low {
				leaves = append(leaves, leaf{analysis.Between(low, l.Low()-1), body})
			}
			if low = l.High() + 1; l.High() == math.MaxInt64 {
				return
			}
		}
		leaves = append(leaves, leaf{analysis.Between(low, math.MaxInt64), body})
	}
	if t.Op == Switch && t.Args[0].Shape.isOrdinal() {
		for _, a := range t.Arms {
			for _, c := range a.Cases {
				leaves = append(leaves, leaf{c.bounds(), a.Body})
			}
		}
		otherwise(t.Arms[len(t.Arms)-1].Body)
		return t.Args[0], leaves
	}
	if t.Op != Prim || !t.Args[0].Shape.isOrdinal() || analysis.OrderOf(t.Prim.Name) == 0 || t.Next.Op != Switch || t.Next.Args[0] != t.Vars[0] || m.uses[t.Vars[0]] != 1 {
		return nil, nil
	}
	v, bound, order := t.Args[0], t.Args[1], analysis.OrderOf(t.Prim.Name)
	if v.Const != variable {
		v, bound, order = bound, v, order.Flipped()
	}
	if bound.Const != literal || isWide(bound) {
		return nil, nil
	}
	leaves = []leaf{{order.Range(bound.bounds().Low()), t.Next.arm(m.boolean(true)).Body}}
	otherwise(t.Next.arm(m.boolean(false)).Body)
	return v, leaves
}

func byValue(a, b leaf) int { return cmp.Compare(a.Low(), b.Low()) }

func (m *intervalMatcher) collect(t *Term, within analysis.Range) {
	v, leaves := m.tested(t)
	if v != m.subject {
		m.leaves = append(m.leaves, leaf{within, t})
		return
	}
	m.tests++
	for _, l := range leaves {
		if values := l.Intersect(within); !values.Empty() {
			m.collect(l.body, values)
		}
	}
}

func (m *intervalMatcher) visit(place **Term) {
	t := *place
	if v, _ := m.tested(t); v != nil && v.Const == variable {
		m.subject, m.leaves, m.tests = v, nil, 0
		if m.collect(t, v.Shape.values()); m.tests > 1 || t.Op == Switch || m.all || t.Prim.Name == prim.EqChar {
			t = &Term{Span: t.Span, Op: Switch, Args: vars(v), Arms: m.arms()}
			*place = t
		}
	}
	if t.hasCode() {
		m.visit(&t.Func.Body)
	}
	t.branches(m.visit)
}

// arms returns those for the leaves. The default is the code for the last values.
func (m *intervalMatcher) arms() []*Arm {
	shape := m.subject.Shape
	slices.SortFunc(m.leaves, byValue)
	constant := func(values analysis.Range) *Var {
		switch n := values.Low(); {
		case n != values.High():
			return &Var{Shape: shape, Const: interval, Range: values}
		case shape == m.Char:
			return m.literal(flat.Char(rune(n)))
		default:
			return m.literal(flat.Int(n))
		}
	}
	var arms []*Arm
	var previous *Arm
	for _, l := range m.leaves {
		alone := !slices.ContainsFunc(m.leaves, func(other leaf) bool { return other.body == l.body && other.Range != l.Range })
		if shape == m.Char && l.Low() == l.High() && alone {
			generalize(l.body, constant(l.Range), m.subject)
		}
		i := slices.IndexFunc(arms, func(a *Arm) bool { return a.Body == l.body || sameCode(a.Body, l.body) })
		if i < 0 {
			i, arms = len(arms), append(arms, &Arm{Body: l.body})
		}
		a := arms[i]
		if last := len(a.Cases) - 1; a == previous {
			a.Cases[last] = constant(analysis.Between(a.Cases[last].bounds().Low(), l.High()))
		} else {
			a.Cases = append(a.Cases, constant(l.Range))
		}
		previous = a
	}
	previous.Cases = nil
	return append(slices.DeleteFunc(arms, func(a *Arm) bool { return a == previous }), previous)
}

// generalize passes a variable in place of the constant that it is known to hold. The
// specializer has done the opposite, which makes code differ that does the same.
func generalize(t *Term, constant, v *Var) (changed bool) {
	walk(t, func(t *Term) {
		for i, arg := range t.Args {
			if (t.Op == Call || t.Op == Make && !t.isCons()) && same(arg, constant) {
				t.Args[i], changed = v, true
			}
		}
	})
	return changed
}
