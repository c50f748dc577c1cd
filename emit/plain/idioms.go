package plain

import (
	"slices"
	"unicode/utf8"

	"github.com/curryspec/curryspec/flat"
)

// own is the module of the functions that this package adds. No Curry module has its name.
const own = "plain#"

// The operations that idioms become. They evaluate all of their arguments.
var (
	isText = flat.QName{Module: own, Name: "isText"} // String -> String -> Bool, the second a constant
	concat = flat.QName{Module: own, Name: "concat"} // [a] -> [a] -> [a]
)

func basic(name string) flat.Type { return &flat.TCons{Name: flat.Prelude(name)} }

func listOf(element flat.Type) flat.Type {
	return &flat.TCons{Name: flat.Nil, Args: []flat.Type{element}}
}

// external declares an operation with the types of its arguments and its result.
func external(name flat.QName, types ...flat.Type) *flat.Func {
	f := &flat.Func{Name: name, External: name.String(), Type: types[len(types)-1]}
	for _, t := range slices.Backward(types[:len(types)-1]) {
		f.Params, f.Type = append(f.Params, flat.NewLocal("")), &flat.FuncType{From: t, To: f.Type}
	}
	return f
}

// withIdioms rewrites the selected functions of p.
func withIdioms(p *flat.Program, selected map[flat.QName]bool) *flat.Program {
	text, list := listOf(basic("Char")), listOf(flat.TVar(0))
	join := external(concat, list, list, list)
	join.Type = &flat.Forall{Vars: []flat.TypeParam{{}}, Body: join.Type}
	p = p.MapBodies(func(f *flat.Func) flat.Expr {
		if !selected[f.Name] {
			return f.Body
		}
		return copyLoop(f)
	})
	rewriter := idioms{p}
	p = p.MapBodies(func(f *flat.Func) flat.Expr {
		if !selected[f.Name] {
			return f.Body
		}
		return withBaseCases(f.WithBody(rewriter.rewrite(f.Body)))
	})
	return p.WithFuncs(append(p.Funcs, join, external(isText, text, text, basic("Bool"))))
}

// copyLoop returns the body of f, as a concatenation if it has the form
//
//	f xs a = case xs of [] -> e; y : ys -> y : f ys a
func copyLoop(f *flat.Func) flat.Expr {
	l, ok := asListCase(f.Body)
	if !ok || mentions(l.empty, l.list) || givesUp(l.empty) {
		return f.Body
	}
	cell, ok := callOf(l.more, flat.Cons)
	if !ok || !isVariable(cell[0], l.head) {
		return f.Body
	}
	args, ok := callOf(cell[1], f.Name)
	if !ok || !slices.EqualFunc(args, f.Params, func(arg flat.Expr, x *flat.Local) bool {
		return x == l.list && isVariable(arg, l.tail) || x != l.list && isVariable(arg, x)
	}) {
		return f.Body
	}
	return flat.CallOf(f.Body.Pos(), concat, flat.Ref(f.Body.Pos(), l.list), l.empty)
}

type idioms struct{ program *flat.Program }

func (r idioms) rewrite(e flat.Expr) flat.Expr {
	if compared, ok := textComparison(e); ok {
		e = compared
	}
	switch e := flat.MapChildren(e, r.rewrite).(type) {
	case *flat.Call:
		return r.call(e)
	case *flat.Case:
		return mergeConditions(e)
	case *flat.Strict:
		// A list that is only copied is better built in its place.
		if sides, ok := callOf(e.Body, concat); ok && isVariable(sides[0], e.Local) && !mentions(sides[1], e.Local) {
			return flat.CallOf(e.Span, concat, e.Value, sides[1])
		}
		return e
	default:
		return e
	}
}

// call inlines a short text, and a small function that concatenates, so that
// both sides go to one buffer.
func (r idioms) call(c *flat.Call) flat.Expr {
	if c.Name == plus {
		if negated, ok := callOf(c.Args[1], minus); ok && isZero(negated[0]) {
			return flat.CallOf(c.Span, minus, c.Args[0], negated[1])
		}
	}
	f := r.program.Func(c.Name)
	if c.Cons || f == nil || f.Body == nil {
		return c
	}
	if len(c.Args) == 0 {
		const short = 200
		if text, ok := flat.AsText(f.Body); ok && len(text) <= short {
			return f.Body
		}
	}
	const small = 20
	if !is(f.Body, concat) || flat.Size(f.Body) > small || slices.ContainsFunc(c.Args, givesUp) {
		return c
	}
	uses := map[*flat.Local]int{}
	flat.Walk(f.Body, func(e flat.Expr) { uses[variable(e)]++ })
	for i, x := range f.Params {
		if uses[x] > 1 && variable(c.Args[i]) == nil { // it would be computed twice
			return c
		}
	}
	return substituted(f.Body, f.Params, c.Args)
}

// A textTree is a nest of cases that compares a string with some constants, character by character.
type textTree struct {
	texts  [][]rune
	bodies []flat.Expr
	// other is where all other strings lead.
	other flat.Expr
	// parts are the characters and tails that the cases bind.
	parts []*flat.Local
}

// textComparison returns e with whole strings compared, if it is a textTree.
func textComparison(e flat.Expr) (flat.Expr, bool) {
	l, ok := asListCase(e)
	var t textTree
	if !ok || !t.add(e, l.list, nil) || t.other == nil || len(t.texts) < 2 ||
		slices.ContainsFunc(append(t.bodies, t.other), func(body flat.Expr) bool { return mentions(body, t.parts...) }) {
		return nil, false
	}
	at, result := e.Pos(), t.other
	for i, text := range slices.Backward(t.texts) {
		if !same(t.bodies[i], t.other) {
			result = conditional(flat.CallOf(at, isText, flat.Ref(at, l.list), flat.Text(at, text)), flat.Rename(t.bodies[i], nil), result)
		}
	}
	if result == t.other { // the string is still evaluated
		result = then(flat.Ref(at, l.list), result)
	}
	return result, true
}

// add adds the expression that a string reaches if it is prefix followed by rest.
func (t *textTree) add(e flat.Expr, rest *flat.Local, prefix []rune) bool {
	if test, yes, no, ok := asConditional(e); ok && prefix != nil {
		// The optimizer keeps a test apart whose two outcomes are large.
		if l, ok := asListCase(test); ok && l.list == rest && flat.Size(test) <= maxCheap {
			e = distributed(test, yes, no)
		}
	}
	l, ok := asListCase(e)
	if !ok || l.list != rest {
		return t.addOther(e)
	}
	t.texts, t.bodies = append(t.texts, slices.Clone(prefix)), append(t.bodies, l.empty)
	t.parts = append(t.parts, l.head, l.tail)
	c, ok := l.more.(*flat.Case)
	if !ok || !isVariable(c.Subject, l.head) || c.Default == nil {
		return t.addOther(l.more)
	}
	for _, b := range c.Branches {
		char := b.Pattern.Lit
		if !char.IsChar() || !utf8.ValidRune(char.Char()) || !t.add(b.Body, l.tail, append(prefix, char.Char())) {
			return false
		}
	}
	return t.addOther(c.Default)
}

// distributed moves a conditional into the branches of its test. The result shares its parts.
func distributed(test, yes, no flat.Expr) flat.Expr {
	switch c, isCase := test.(*flat.Case); {
	case isCase:
		return mapBodies(c, func(body flat.Expr) flat.Expr { return distributed(body, yes, no) })
	case is(test, flat.True):
		return yes
	case is(test, flat.False):
		return no
	default:
		return conditional(test, yes, no)
	}
}

func (t *textTree) addOther(e flat.Expr) bool {
	if t.other == nil {
		t.other = e
	}
	return t.other == e || same(t.other, e)
}

// mergeConditions turns nested conditionals that share a branch into one with && or ||.
func mergeConditions(c *flat.Case) flat.Expr {
	test, yes, no, ok := asConditional(c)
	if !ok {
		return c
	}
	if is(yes, flat.True) && is(no, flat.False) {
		return test
	}
	if is(no, flat.False) && !isConditional(yes) {
		return both(test, yes)
	}
	if second, innerYes, innerNo, ok := asConditional(yes); ok && same(innerNo, no) {
		return conditional(both(test, second), innerYes, no)
	}
	if second, innerYes, innerNo, ok := asConditional(no); ok && same(innerYes, yes) {
		return conditional(conditional(test, flat.Bool(c.Span, true), second), yes, innerNo)
	}
	return c
}

func isConditional(e flat.Expr) bool {
	_, ok := casesOn(e, flat.True, flat.False)
	return ok
}

// both returns a && b. A range of one character is a test for equality.
func both(a, b flat.Expr) flat.Expr {
	atMost := flat.Prelude("ltEqChar")
	low, isLow := callOf(a, atMost)
	high, isHigh := callOf(b, atMost)
	if isLow && isHigh && same(low[0], high[1]) && same(low[1], high[0]) {
		return flat.CallOf(a.Pos(), flat.Prelude("eqChar"), high...)
	}
	return conditional(a, b, flat.Bool(a.Pos(), false))
}
