package plain

import (
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// useLookups replaces the arms of a switch that differ only in constants by one, which fetches those
// from arrays. The specializer makes such a switch of each list that is indexed: digits, names of
// months. A load is faster than a jump that cannot be predicted.
func useLookups(p *Program) {
	for _, f := range p.Funcs {
		f.Body = rewrite(f.Body, func(t *Term) *Term {
			for _, withDefault := range []bool{true, false} {
				if t.Op != Switch || t.Args[0].Shape != p.Int && t.Args[0].Shape.kind != enumKind {
					break
				}
				if code := p.lookup(t, withDefault); code != nil {
					return code
				}
			}
			return t
		})
	}
}

// lookup returns the code for a switch, or nil. With withDefault, the number after the last case gets a row, as the last of a list often is the default.
func (p *Program) lookup(t *Term, withDefault bool) *Term {
	const fewArms, maxRows = 4, 256
	subject := t.Args[0]
	values := analysis.Between(0, int64(len(subject.Shape.variants()))-1)
	if subject.Shape == p.Int {
		low, high := int64(math.MaxInt32), int64(math.MinInt32)
		for _, c := range t.cases() {
			if n, ok := c.integer(); ok {
				low, high = min(low, n), max(high, n)
			}
		}
		if withDefault && high < math.MaxInt32 {
			high++
		}
		values = analysis.Between(low, high)
	}
	if len(t.Arms) <= fewArms || values.Empty() || !values.Within(small) || values.High()-values.Low() >= min(maxRows, 4*int64(len(t.Arms))) {
		return nil
	}
	var rows []end
	for n := values.Low(); n <= values.High(); n++ {
		c := tagged(subject.Shape, int(n))
		if subject.Shape == p.Int {
			c = p.literal(flat.Int(n))
		}
		rows = append(rows, end{Term: t.arm(c).Body})
	}
	if !isWithin(rows[0].Term, tiny) {
		return nil
	}
	rows[0].Term = newCloner(nil, nil).term(rows[0].Term)
	c, others := commonTo(rows, func(t *Term, v, w *Var) bool {
		return (t.passesValues() || t.Op == Push || t.Op == PushAll) && v.isListable() && w.isListable()
	})
	if others != nil {
		return nil
	}

	index, body := newVar("i", p.Int), c.terms[0]
	firsts, params := c.abstract()
	for n, i := range firsts {
		body = let(t.Span, params[n], Lookup, append(vars(index), c.column(i)...), body)
	}
	if subject.Shape != p.Int {
		return let(t.Span, index, Ordinal, t.Args, body)
	}
	body = &Term{Span: t.Span, Op: Prim, Prim: prim.Of(prim.MinusInt), Vars: vars(index), Args: vars(subject, p.literal(flat.Int(values.Low()))), Next: body, Exact: true}
	arms := []*Arm{{Cases: vars(&Var{Shape: p.Int, Const: interval, Range: values}), Body: body}}
	for _, a := range t.Arms {
		cases := a.Cases
		a.Cases = nil
		for _, c := range cases {
			for _, side := range []analysis.Range{analysis.Between(math.MinInt64, values.Low()-1), analysis.Between(values.High()+1, math.MaxInt64)} {
				if outside := c.bounds().Intersect(side); !outside.Empty() {
					a.Cases = append(a.Cases, &Var{Shape: p.Int, Const: interval, Range: outside})
				}
			}
		}
		if a.Cases != nil || cases == nil {
			arms = append(arms, a)
		}
	}
	t.Arms = arms
	return t
}

// isListable reports whether v is a constant that an array of the package can hold.
func (v *Var) isListable() bool {
	return v.Const != variable && v.Const != undefined && !isWide(v) && (v.Shape.kind <= enumKind && v.Shape.kind != floatKind || v.Shape.isText())
}

// lookup returns the result of a [Lookup].
func (w *funcWriter) lookup(t *Term) string {
	index, at := w.plainly(t.Args[0]), w.ofVar(t.Vars[0])
	held := at
	if at.shape.isText() {
		held = place{rep: w.usual(w.Text)}
	}
	var rows []string
	ascii := ""
	for _, v := range t.Args[1:] {
		if rows = append(rows, w.as(v, held, mode{})); v.isChar() && v.Lit.Char() < utf8.RuneSelf {
			ascii += string(v.Lit.Char())
		}
	}
	if len(ascii) == len(rows) {
		return fmt.Sprintf("rune(%s[%s])", g.Text(g.String(ascii)), index)
	}
	array := &rep{syntax: fmt.Sprintf("[%d]%s", len(rows), held.syntax)}
	return w.move(w.global("table", array, array.syntax+"{"+strings.Join(rows, ", ")+"}")+"["+index+"]", held, at, mode{})
}
