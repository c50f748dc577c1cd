package plain

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/curryspec/curryspec/flat/analysis"
)

// findScans speeds up the loops over a text that, for some characters, do nothing but go on. A [Scan]
// at the start of such a loop skips those by bytes, without decoding or slicing for each.
func findScans(p *Program) {
	for _, f := range p.Funcs {
		looping := loopLabels(f.Body)
		walk(f.Body, func(t *Term) {
			for _, l := range t.Labels {
				if looping[l] {
					p.findScan(l)
				}
			}
		})
	}
}

func (p *Program) findScan(l *Label) {
	t := l.Body
	metered := false
	for t.Op == Join || t.Op == Poll || t.Op == Spend {
		t, metered = t.Next, metered || t.Op == Spend
	}
	if t.Op != Switch || t.Args[0].Shape != p.Text || t.switchesOnText() || t.Partial || !slices.Contains(l.Params, t.Args[0]) {
		return
	}
	text := t.Args[0]
	_, cell := t.listArms()
	if len(cell.Vars) == 0 || cell.Vars[0].Lazy || cell.Vars[1].Lazy {
		return
	}
	var skipped []*Var
	add := func(low, high int64) {
		if n := len(skipped); n > 0 && skipped[n-1].Range.High() == low-1 {
			low, skipped = skipped[n-1].Range.Low(), skipped[:n-1]
		}
		skipped = append(skipped, &Var{Shape: p.Char, Const: interval, Range: analysis.Between(low, high)})
	}
	for c := range int64(utf8.RuneSelf) {
		if p.goesOn(l, text, cell, analysis.Between(c, c)) {
			add(c, c)
		}
	}
	if p.goesOn(l, text, cell, analysis.Between(utf8.RuneSelf, unicode.MaxRune)) {
		add(utf8.RuneSelf, unicode.MaxRune)
	}
	if skipped == nil {
		return
	}
	// An arm for characters that have all been skipped is not taken any more.
	if test := cell.Body; test.Op == Switch && test.Args[0] == cell.Vars[0] {
		isSkipped := func(c *Var) bool {
			return slices.ContainsFunc(skipped, func(s *Var) bool { return c.bounds().Within(s.Range) })
		}
		last := test.Arms[len(test.Arms)-1]
		beyondASCII := slices.ContainsFunc(test.Arms, func(a *Arm) bool {
			return slices.ContainsFunc(a.Cases, func(c *Var) bool { return c.bounds().High() >= utf8.RuneSelf })
		})
		arms := slices.DeleteFunc(slices.Clone(test.Arms), func(a *Arm) bool {
			if a == last {
				return !beyondASCII && a.Body.Op == Jump && skipped[len(skipped)-1].Range.High() == unicode.MaxRune
			}
			return !slices.ContainsFunc(a.Cases, func(c *Var) bool { return !isSkipped(c) })
		})
		if len(arms) > 0 {
			test.Arms, arms[len(arms)-1].Cases = arms, nil
		}
	}
	whole := text.fresh()
	l.Params[slices.Index(l.Params, text)] = whole
	l.Body = let(t.Span, text, Scan, append(vars(whole), skipped...), l.Body)
	l.Body.Metered = metered
}

// goesOn reports whether, for some first characters, a loop only starts again with the rest of its text.
func (p *Program) goesOn(l *Label, text *Var, cell *Arm, first analysis.Range) bool {
	r := &ranger{Program: p, known: map[*Var]numbers{cell.Vars[0]: {Range: first}}, defs: map[*Var]*Term{}}
	const maxSteps = 64
	t := cell.Body
	for range maxSteps {
		switch {
		case t.Op == Prim && t.Vars[0].Shape == p.Bool:
			r.defs[t.Vars[0]], t = t, t.Next
		case t.Op == Join:
			t = t.Next
		case t.Op == Switch && r.decides(t) != nil:
			t = r.decides(t).Body
		case t.Op == Jump && t.Label == l:
			return slices.EqualFunc(t.Args, l.Params, func(arg, param *Var) bool {
				return arg == param && param != text || param == text && arg == cell.Vars[1]
			})
		case t.Op == Jump && len(t.Args) == 0:
			t = t.Label.Body
		default:
			return false
		}
	}
	return false
}
