package plain

import (
	"slices"

	"github.com/curryspec/curryspec/flat/prim"
)

// peelBaseCases has a recursion on scalars that calls itself more than once test for its base
// case before each call. Most calls end there, and Go inlines no recursive function.
func peelBaseCases(p *Program) {
	p.analyse()
	for _, f := range p.Funcs {
		nested := func(t *Term) bool { return t.Op == Call && t.Func == f && !t.Speculative && !t.isTailCall() }
		calls := 0
		walkLocal(f.Body, func(t *Term) {
			if t.Op == Call && t.Func == f {
				calls++
			}
		})
		if calls < 2 || f.effect&chooses != 0 || !areScalars(f.Params) || !areScalars(f.Results) {
			continue
		}
		head, other := baseTest(f)
		if head == nil {
			continue
		}
		f.Body = rewrite(f.Body, func(t *Term) *Term {
			if !nested(t) {
				return t
			}
			call, peeled := *t, newCloner(f.Params, t.Args).term(head)
			call.Vars = freshVars(t.Vars)
			call.Next = &Term{Op: Return, Args: slices.Clone(call.Vars)}
			switchOf(peeled).Arms[other].Body = &call
			return continued(peeled, t.Vars, t.Next)
		})
	}
}

// baseTest returns a copy of the test with which f starts, if one of its two arms just
// returns. The other arm, whose index it returns too, is left to be filled.
func baseTest(f *Func) (head *Term, other int) {
	test := switchOf(f.Body)
	if test.Op != Switch || len(test.Arms) != 2 {
		return nil, 0
	}
	base := slices.IndexFunc(test.Arms, func(a *Arm) bool { return a.Body.Op == Return })
	if base < 0 {
		return nil, 0
	}
	other = 1 - base
	body := test.Arms[other].Body
	test.Arms[other].Body = &Term{Op: Fail}
	head = newCloner(nil, nil).term(f.Body)
	test.Arms[other].Body = body
	return head, other
}

// switchOf steps over a comparison.
func switchOf(t *Term) *Term {
	if t.Op == Prim && t.Prim.Result == prim.Bool {
		return t.Next
	}
	return t
}

func areScalars(vs []*Var) bool {
	return !slices.ContainsFunc(vs, func(v *Var) bool { return v.Lazy || !v.Shape.isScalar() })
}
