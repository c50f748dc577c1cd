package flat

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/curryspec/curryspec/source"
)

var nowhere source.Span

func own(name string) QName               { return QName{"M", name} }
func ref(x *Local) Expr                   { return Ref(nowhere, x) }
func num(n int64) Expr                    { return &Lit{Value: Int(n)} }
func call(q QName, args ...Expr) Expr     { return CallOf(nowhere, q, args...) }
func build(q QName, args ...Expr) Expr    { return ConsOf(nowhere, q, args...) }
func op(name string, a, b Expr) Expr      { return call(Prelude(name), a, b) }
func match(q QName, xs ...*Local) Pattern { return Pattern{Cons: q, Locals: xs} }

func ifThen(test, yes, no Expr) Expr {
	return &Case{Subject: test, Branches: []Branch{{match(False), no}, {match(True), yes}}}
}

func TestFormat(t *testing.T) {
	x, y, otherX, f := NewLocal("x"), NewLocal("y"), NewLocal("x"), NewLocal("f")
	for want, e := range map[string]Expr{
		"x - (y - 1) - 2":       op("minusInt", op("minusInt", ref(x), op("minusInt", ref(y), num(1))), num(2)),
		"(x + 1) `mod` (-2)":    op("modInt", op("plusInt", ref(x), num(1)), num(-2)),
		"f x (g y)":             call(Apply, call(Apply, ref(f), ref(x)), call(own("g"), ref(y))),
		"f f1":                  call(own("f"), ref(f)),
		"(x, x1)":               build(Tuple(2), ref(x), ref(otherX)),
		"[1, 2]":                build(Cons, num(1), build(Cons, num(2), build(Nil))),
		"(1 : x) : y":           build(Cons, build(Cons, num(1), ref(x)), ref(y)),
		`"a\"\n"`:               Text(nowhere, []rune("a\"\n")),
		"(1 ? 2) ? 3 ? 4":       &Or{Left: &Or{Left: num(1), Right: num(2)}, Right: &Or{Left: num(3), Right: num(4)}},
		"(:) 1":                 &Call{Name: Cons, Cons: true, Missing: 1, Args: []Expr{num(1)}},
		"(x <+> y) + 1":         op("plusInt", call(own("<+>"), ref(x), ref(y)), num(1)),
		"map Prelude.map":       call(own("map"), call(Prelude("map"))),
		"if x then 1 else 2":    ifThen(ref(x), num(1), num(2)),
		"let !_ = x in y":       &Strict{Local: f, Value: ref(x), Body: ref(y)},
		"let x free in x =:= y": &Free{Locals: []*Local{x}, Body: op("constrEq", ref(x), ref(y))},
		"fcase x of (y, _) -> y": &Case{Flex: true, Subject: ref(x),
			Branches: []Branch{{match(Tuple(2), y, f), ref(y)}}},
	} {
		if got := Format(e); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestPrint(t *testing.T) {
	xs, x, rest, n, m := NewLocal("xs"), NewLocal("x"), NewLocal("xs"), NewLocal("n"), NewLocal("n")
	integer := &TCons{Name: Prelude("Int")}
	tree := &TypeDecl{Name: own("Tree"), Params: []TypeParam{{}}, Constructors: []*Constructor{
		{Name: own("Leaf")},
		{Name: own("Node"), Fields: []Type{TVar(0), &TCons{own("Tree"), []Type{TVar(0)}}}},
	}}
	steps := ifThen(op("eqInt", ref(x), num(0)), ref(m), ifThen(op("ltInt", ref(x), ref(m)), num(1),
		&Case{Subject: ref(m), Branches: []Branch{{Pattern{Lit: Int(10)}, num(2)}}, Default: num(3)}))
	count := &Func{
		Name: own("count"), Params: []*Local{xs}, Type: &FuncType{&TCons{Nil, []Type{integer}}, integer},
		Body: &Case{Flex: true, Subject: ref(xs), Branches: []Branch{
			{match(Nil), num(0)},
			{match(Cons, x, rest), &Let{Bindings: []Binding{{n, call(own("count"), ref(rest))}},
				Body: &Strict{Local: m, Value: op("plusInt", ref(n), num(1)), Body: steps}}},
		}},
	}
	var got strings.Builder
	if err := Print(&got, []*TypeDecl{tree}, []*Func{count}); err != nil {
		t.Fatal(err)
	}
	want := `data Tree a = Leaf | Node a (Tree a)

count :: [Int] -> Int
count xs = fcase xs of
  []      -> 0
  x : xs1 ->
    let n = count xs1
        !n1 = n + 1
    in if x == 0 then n1
       else if x < n1 then 1
       else case n1 of
         10 -> 2
         _  -> 3
`
	if diff := cmp.Diff(want, got.String()); diff != "" {
		t.Error(diff)
	}
}

func TestFormatType(t *testing.T) {
	a, m := TVar(0), TVar(27)
	text := &TCons{Nil, []Type{&TCons{Name: Prelude("Char")}}}
	inner := &Forall{[]TypeParam{{Var: a}}, &FuncType{a, &TCons{TypeApply, []Type{m, a}}}}
	whole := &Forall{[]TypeParam{{Var: m}}, &FuncType{inner, &TCons{Tuple(2), []Type{text, &TCons{Name: Unit}}}}}
	if got, want := FormatType(whole), "(forall a. a -> b1 a) -> (String, ())"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDeepExpressionsPrintInLinearSpace(t *testing.T) {
	const depth = 5000
	e := num(0)
	for range depth {
		e = call(own("f"), num(1), e)
	}
	if size := len(Format(e)); size > depth*2*(maxIndent+10) {
		t.Errorf("%d calls took %d bytes", depth, size)
	}
}
