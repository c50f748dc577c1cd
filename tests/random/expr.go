package random

import (
	"fmt"
	"slices"
	"strings"

	"pgregory.net/rapid"
)

// expr writes an atomic expression with about size nodes. Each is a group of
// its own to rapid, so that shrinking can drop it whole.
func (g *generator) expr(t typ, size int) string {
	return rapid.Custom(func(rt *rapid.T) string {
		inner := *g
		inner.t = rt
		return inner.form(t, size)
	}).Draw(g.t, "")
}

func (g *generator) form(t typ, size int) string {
	if size <= 1 {
		return g.leaf(t)
	}
	size--
	if g.capsules && domains[t] == "" && g.oneIn(8) {
		return g.capsule(t, size)
	}
	switch g.weighted(1, 12, 6, 7, 6, 3, 2, 3, 1, 2, 1) {
	case 0:
		return g.leaf(t)
	case 1:
		return g.operation(t, size)
	case 2:
		return g.branching(t, size)
	case 3:
		return g.call(t, size)
	case 4:
		return g.let(t, size)
	case 5:
		return applied(g.expr(t, size/2), "?", g.expr(t, size/2))
	case 6:
		free := g.dataType()
		inner, name := g.bind(free, false)
		return fmt.Sprintf("(let { %s :: %s; %[1]s free } in %[3]s)", name, free, inner.expr(t, size))
	case 7:
		return g.fill(oneOf(g, anyResult...), t, size)
	case 8:
		return g.constraint(t, size)
	case 9:
		return g.equation(t, size)
	default:
		return applied("PEVAL", g.expr(t, size))
	}
}

func (g *generator) leaf(t typ) string {
	if g.oneIn(40) {
		return g.stop()
	}
	if x, ok := g.variable(func(x variable) bool { return x.typ == t }); ok && !g.oneIn(6) {
		return x.name
	}
	return g.value(t, 1)
}

func (g *generator) variable(fits func(variable) bool) (x variable, ok bool) {
	vars := slices.DeleteFunc(slices.Clone(g.vars), func(x variable) bool { return !fits(x) })
	if len(vars) == 0 {
		return x, false
	}
	slices.Reverse(vars)
	return oneOf(g, vars...), true
}

func (g *generator) stop() string {
	if g.oneIn(2) {
		return fmt.Sprintf(`(error "e%d")`, g.pick(10))
	}
	return "failed"
}

// value writes a closed term without effects.
func (g *generator) value(t typ, depth int) string {
	switch t {
	case onNats:
		return oneOf(g, "S", "id", "(add (S Z))")
	case onInts:
		return oneOf(g, "work", "negate", "(+ 1)")
	case integer:
		return oneOf(g, "0", "1", "2", "0", "1", "2", "3", "7", "(-1)", "4611686018427387904")
	}
	c := constructors[t][0]
	if len(c.fields) == 0 && (t == boolean && g.oneIn(2) || t != boolean && depth > 0 && !g.oneIn(4)) {
		c = constructors[t][1]
	}
	words := []string{c.name}
	for _, field := range c.fields {
		words = append(words, g.value(field, depth-1))
	}
	return applied(words...)
}

// A template has a hole <T> for an expression of type T. The type r is that of
// the result, and d is a data type that is the same throughout the template.
type template string

var operations = map[typ][]template{
	boolean: {
		"not <Bool>", "<Bool> && <Bool>", "<Bool> || <Bool>", "leq <Nat> <Nat>", "<Nat> == (<Nat> :: Nat)",
		"<Int> == (<Int> :: Int)", "<Int> <= (<Int> :: Int)", "<Int> < (<Int> :: Int)",
		"<d> =:= (<d> :: d)", "<d> === (<d> :: d)", "<Bool> & <Bool>",
		"elem (<Int> :: Int) [0, 2, <Int>]", "all (leq <Nat>) (toList <List>)",
	},
	natural: {
		"S <Nat>", "S <Nat>", "add <Nat> <Nat>", "<(Nat -> Nat)> <Nat>", "twice <(Nat -> Nat)> <Nat>",
		"fold add <Nat> <List>", "member <List>",
	},
	integer: {
		"<Int> + <Int>", "<Int> + <Int>", "<Int> - <Int>", "<Int> * <Int>", "work <Int>", "work <Int>", "work <Int>",
		"count <Nat>", "<(Int -> Int)> <Int>", "twice <(Int -> Int)> <Int>", "div <Int> <Int>", "mod <Int> 3",
		"foldl (+) <Int> (map count (toList <List>))", "maybe <Int> id (lookup (<Int> :: Int) [(0, <Int>), (1, <Int>)])",
		"[7, 2, 0, 1] !! <Int>",
	},
	list: {
		"Cons <Nat> <List>", "Cons <Nat> <List>", "append <List> <List>", "each <(Nat -> Nat)> <List>",
		"prefix <Nat> <List>", "double <Nat>", "fold Cons <List> <List>",
		"fromList (reverse (toList <List>))", "fromList [<(Nat -> Nat)> n | n <- toList <List>, <Bool>]",
	},
	pair:   {"Pair <Bool> <Int>"},
	onNats: {"add <Nat>", "const <Nat>", "(?) <Nat>", "<(Nat -> Nat)> . <(Nat -> Nat)>", "twice <(Nat -> Nat)>"},
	onInts: {"(+) <Int>", "flip (-) <Int>", "<(Int -> Int)> . <(Int -> Int)>", "twice <(Int -> Int)>"},
}

var anyResult = []template{
	"if <Bool> then <r> else <r>", "if <Bool> then <r> else <r>", "seq (<d> :: d) <r>", "const <r> (<d> :: d)",
	"const <r> $! (<d> :: d)", "const <r> $!! (<d> :: d)", "const <r> $## (<d> :: d)",
	"id $!! <r>", "id $## <r>", "ensureNotFree <r>",
	"<Bool> &> <r>", "(<d> =:= (<d> :: d)) &> <r>", "seq (work <Int>) <r>", "seq (work <Int>) <r>",
}

func (g *generator) fill(form template, result typ, size int) string {
	data := g.dataType()
	text := strings.ReplaceAll(string(form), ":: d", ":: "+string(data))
	holes := map[string]typ{"<r>": result, "<d>": data}
	for t := range operations {
		holes["<"+string(t)+">"] = t
	}
	count := 0
	for hole := range holes {
		count += strings.Count(text, hole)
	}
	var b strings.Builder
next:
	for text != "" {
		for hole, t := range holes { // at most one is a prefix
			if rest, ok := strings.CutPrefix(text, hole); ok {
				b.WriteString(g.expr(t, (size+count-1)/count))
				text = rest
				continue next
			}
		}
		b.WriteByte(text[0])
		text = text[1:]
	}
	return "(" + b.String() + ")"
}

func (g *generator) operation(t typ, size int) string {
	if domain, ok := domains[t]; ok && g.oneIn(2) {
		inner, name := g.bind(domain, false)
		return fmt.Sprintf(`((\%s -> %s) :: %s)`, name, inner.expr(domain, size), t)
	}
	if t == integer && g.oneIn(8) {
		return g.fill(template("eval "+g.term(3)+" [<Int>, <Int>]"), t, size)
	}
	return g.fill(oneOf(g, operations[t]...), t, size)
}

// term writes a known term of the language that Support interprets.
func (g *generator) term(depth int) string {
	if depth == 0 || g.oneIn(5) {
		return oneOf(g, "(Var Z)", "(Var Z)", "(Var (S Z))", "Zero")
	}
	words := strings.Fields(oneOf(g, "Plus _ _", "Costly _", "Pick _ _", "Let _ _", "IfZero _ _ _", "Loop _ _"))
	for i := 1; i < len(words); i++ {
		words[i] = g.term(depth - 1)
	}
	return applied(words...)
}

// call applies an earlier function, or self, mostly to a part of its first argument.
func (g *generator) call(t typ, size int) string {
	funcs := slices.DeleteFunc(slices.Clone(g.funcs), func(f function) bool { return f.result != t })
	var given []string
	if f := g.self; f != nil && f.result == t {
		x, ok := g.variable(func(x variable) bool { return x.smaller && x.typ == f.params[0] })
		if ok && !g.oneIn(4) {
			funcs, given = []function{*f}, []string{x.name}
		} else if g.oneIn(12) {
			funcs = []function{*f}
		}
	}
	if len(funcs) == 0 {
		return g.through(t, size)
	}
	f := oneOf(g, funcs...)
	return g.saturate(f, given, size)
}

func (g *generator) saturate(f function, args []string, size int) string {
	for _, param := range f.params[len(args):] {
		args = append(args, g.expr(param, size/len(f.params)))
	}
	return applied(append([]string{f.name}, args...)...)
}

// through binds the result of a call of another type, for the rest to use.
func (g *generator) through(t typ, size int) string {
	if len(g.funcs) == 0 {
		return g.operation(t, size)
	}
	f := oneOf(g, g.funcs...)
	inner, name := g.bind(f.result, false)
	return fmt.Sprintf("(let { %s = %s } in %s)", name, g.saturate(f, nil, size/2), inner.branchOn(name, f.result, t, size/2))
}

func (g *generator) let(t typ, size int) string {
	bound := t
	if g.oneIn(2) {
		bound = g.anyType()
	}
	inner, name := g.bind(bound, false)
	scope := g
	if g.oneIn(8) { // a cyclic binding
		scope = inner
	}
	value := scope.expr(bound, size/2+1)
	if g.oneIn(3) { // shows whether the binding is evaluated twice
		value = applied("seq (work "+g.leaf(integer)+")", value)
	}
	bindings := fmt.Sprintf("%s :: %s; %[1]s = %[3]s", name, bound, value)
	if g.oneIn(20) { // two that refer to each other
		var other string
		inner, other = inner.bind(t, false)
		bindings = fmt.Sprintf("%s :: %s; %[1]s = %[3]s; %s :: %s; %[4]s = %[6]s",
			name, bound, inner.expr(bound, size/3+1), other, t, inner.expr(t, size/3+1))
	}
	return fmt.Sprintf("(let { %s } in %s)", bindings, inner.expr(t, size/2+2))
}

// equation unifies a variable with a constructor on variables, which may be that one again.
func (g *generator) equation(t typ, size int) string {
	x, ok := g.variable(func(x variable) bool { return constructors[x.typ] != nil })
	if !ok {
		return g.constraint(t, size)
	}
	c := constructors[x.typ][len(constructors[x.typ])-1]
	words := []string{c.name}
	for _, field := range c.fields {
		words = append(words, g.leaf(field))
	}
	sides := []string{x.name, applied(words...)}
	if g.oneIn(3) {
		slices.Reverse(sides)
	}
	return fmt.Sprintf("((%s =:= %s) &> %s)", sides[0], sides[1], g.expr(t, size))
}

// constraint solves for a new variable, in a conjunction whose left side may wait for it.
func (g *generator) constraint(t typ, size int) string {
	solved := g.dataType()
	inner, name := g.bind(solved, false)
	return fmt.Sprintf("(let { %s :: %s; %[1]s free } in (%[3]s & %[1]s =:= %[4]s) &> %s)", name, solved,
		inner.branchOn(name, solved, boolean, size/3), g.expr(solved, size/3), inner.expr(t, size/3))
}

func (g *generator) branching(t typ, size int) string {
	if x, ok := g.variable(func(x variable) bool { return constructors[x.typ] != nil }); ok && !g.oneIn(3) {
		return g.branchOn(x.name, x.typ, t, size)
	}
	subject := g.dataType()
	return g.branchOn(applied(g.expr(subject, size/2), "::", string(subject)), subject, t, size/2)
}

// branchOn writes a rigid or flexible case, with its branches in any order and perhaps one missing.
func (g *generator) branchOn(subject string, of, t typ, size int) string {
	if domain, ok := domains[of]; ok {
		return g.branchOn(applied(subject, g.leaf(domain)), domain, t, size)
	}
	cases := slices.Clone(constructors[of])
	if g.oneIn(4) {
		slices.Reverse(cases)
	}
	partial := len(cases) > 1 && g.oneIn(8)
	if partial {
		cases = cases[1:]
	}
	var branches []string
	for _, c := range cases {
		inner, pattern := g.pattern(c, subject == g.first)
		branches = append(branches, pattern+" -> "+inner.expr(t, size/2+1))
	}
	keyword := oneOf(g, "fcase", "case")
	if (of == integer || partial) && !g.oneIn(4) {
		branches = append(branches, "_ -> "+g.expr(t, size/2))
	}
	return fmt.Sprintf("(%s %s of { %s })", keyword, subject, strings.Join(branches, "; "))
}
