package own

import (
	"errors"
	"math"
	"math/big"
	"os"
	"reflect"
	"strconv"
	"testing"
	"time"

	"example.com/own/geo"
)

// An outcome is what a generated function returns.
type outcome[T any] struct {
	value T
	err   error
}

func of[T any](value T, err error) outcome[T] { return outcome[T]{value, err} }

func (o outcome[T]) is(t *testing.T, want T) {
	t.Helper()
	if o.err != nil || !reflect.DeepEqual(o.value, want) {
		t.Errorf("got %#v, %v; want %#v", o.value, o.err, want)
	}
}

func (o outcome[T]) fails(t *testing.T, want error) {
	t.Helper()
	if !errors.Is(o.err, want) || !reflect.ValueOf(&o.value).Elem().IsZero() {
		t.Errorf("got %#v, %v; want the error %v", o.value, o.err, want)
	}
}

func pointer[T any](v T) *T { return &v }

func TestEmbedded(t *testing.T) {
	a := Account{Audit{"ada", 7}, &Contact{[]byte("a@b")}, 12, true, Notes{"x", "y"}, []rune("käse")}
	of(Describe(a)).is(t, "ada 7 a@b True käse x y")
	of(Rename("bo", a)).is(t, Account{Audit{"bo", 7}, &Contact{[]byte("bo@")}, 0, true, Notes{"ada", "x", "y"}, []rune("esäk")})
	of(Describe(Account{})).fails(t, ErrArgument)
	a.secret[0] = -1
	of(Describe(a)).fails(t, ErrArgument)
}

func TestRecursive(t *testing.T) {
	leaf := &Tree{Label: "leaf"}
	tree := Tree{"root", []*Tree{leaf, {"inner", []*Tree{leaf}}}}
	of(Depth(tree)).is(t, 3)
	of(Mirror(tree)).is(t, Tree{"root", []*Tree{{"inner", []*Tree{leaf}}, leaf}})
	of(Depth(Tree{Children: []*Tree{nil}})).fails(t, ErrArgument)

	const n = 300_000
	long, err := Chain(n)
	if err != nil {
		t.Fatal(err)
	}
	of(Total(*long)).is(t, n*(n+1)/2)
	of(Chain(0)).is(t, nil)
}

func TestInterface(t *testing.T) {
	x := ExprVar{"x"}
	e := &Add{&Mul{x, x}, Num(3)}
	of(Eval(map[string]int{"x": 5}, e)).is(t, 28)
	of(Derive("x", e)).is(t, &Add{&Add{&Mul{Num(1), x}, &Mul{x, Num(1)}}, Num(0)})
	for _, bad := range []Expr{nil, (*Add)(nil), &x, &Add{x, nil}} {
		of(Eval(map[string]int{"x": 5}, bad)).fails(t, ErrArgument)
	}
	var missing *CurryError
	if _, err := Eval(nil, x); !errors.As(err, &missing) {
		t.Errorf("got %v for a key that the map lacks", err)
	}
}

func TestGeneric(t *testing.T) {
	of(Swap(Pair[int, []string]{1, []string{"a"}})).is(t, Pair[[]string, int]{[]string{"a"}, 1})
	of(Unwrap(Good[*int]{pointer(4)})).is(t, Good[int]{4})
	of(Unwrap(Good[*int]{})).is(t, Bad{"nothing"})
	of(Unwrap(Good[int]{})).fails(t, ErrArgument)
}

func TestOtherPackages(t *testing.T) {
	of(Move(1, geo.Circle{Centre: geo.At("c", 1, 2), Radius: 3})).is(t, geo.Circle{Centre: geo.At("c", 2, 2), Radius: 3})
	of(Move(1, geo.Polygon{geo.At("p", 0, 0)})).is(t, geo.Polygon{geo.At("p", 1, 0)})
	of(Move(1, geo.Polygon{})).is(t, &geo.Blank{})
	of(Move(1e300, geo.Circle{})).fails(t, ErrOverflow)
	of(Corners(geo.Polygon{geo.At("p", 0, 0), geo.At("q", 0, 0)})).is(t, []string{"p", "q"})
	of(Later(time.Minute)).is(t, 61*time.Second)
	of(Later(math.MaxInt64)).fails(t, ErrOverflow)
	of(Weekend(time.Monday)).is(t, []time.Weekday{time.Saturday, time.Sunday})
	of(Weekend(time.Sunday)).is(t, []time.Weekday{time.Sunday})
	of(Weekend(7)).fails(t, ErrArgument)
}

func TestNumbers(t *testing.T) {
	type wide = struct {
		V1, V2 int
		V3     float64
		V4     rune
	}
	of(Widen(Sizes{-128, 1 << 40, 0.5, 0xe9})).is(t, wide{-128, 1 << 40, 0.5, 'é'})
	of(Widen(Sizes{Large: math.MaxUint64})).fails(t, ErrOverflow)
	of(Narrow(127, 5, math.Inf(1), 'é')).is(t, Sizes{127, 5, float32(math.Inf(1)), 0xe9})
	of(Narrow(128, 0, 0, 'a')).fails(t, ErrOverflow)
	of(Narrow(0, -1, 0, 'a')).fails(t, ErrOverflow)
	of(Narrow(0, 0, 0, 'λ')).fails(t, ErrOverflow)
	of(Mask(-6, 3)).is(t, -24|5&3)
	of(Mask(1, 64)).fails(t, ErrOverflow)
}

func TestMixedWithGenerated(t *testing.T) {
	open := Invoice{Open{}, Pair[uint8, Notes]{9, Notes{"a"}}}
	of(Bill(open)).is(t, Folder{Invoices: []Invoice{open, {Paid{9}, open.Lines}}})
}

func TestMaps(t *testing.T) {
	store := Store{map[uint8]Shelf{1: {"tea": 3, "rice": 65535}, 2: nil}, map[Weekday]struct{}{time.Friday: {}}}
	of(Stock(store, 1, "tea")).is(t, pointer(3))
	for _, shelf := range []int{2, 3, 257, -255} {
		of(Stock(store, shelf, "tea")).is(t, nil)
	}
	of(Restock(-1, store)).is(t, Store{map[uint8]Shelf{1: {"tea": 2, "rice": 65534}, 2: nil}, map[Weekday]struct{}{time.Monday: {}, time.Friday: {}}})
	of(Restock(1, store)).fails(t, ErrOverflow)
	of(Restock(0, Store{Open: map[Weekday]struct{}{9: {}}})).fails(t, ErrArgument)
	if store.Shelves[1]["tea"] != 3 || len(store.Open) != 1 {
		t.Errorf("the argument has become %v", store)
	}
	of(Counts("b a b")).is(t, map[string]int{"a": 1, "b": 2})
	of(Counts("")).is(t, nil)
	for name, want := range map[string]int{"low": 1, "lower": 2, "high": 3, "lo": 0, "": 0, "lowest": 0} {
		of(Grade(name)).is(t, want)
	}
	of(Allowed(map[int]struct{}{4: {}, 5: {}}, 4)).is(t, struct {
		V1 bool
		V2 int
	}{true, 2})
	of(Common(map[string]struct{}{"c": {}, "a": {}, "b": {}}, map[string]struct{}{"c": {}, "a": {}})).is(t, []string{"a", "c"})
	of(Cell(map[Spot]rune{{0, 0}: 'a', {1, 0}: 'b', {2, 2}: 'c'}, 5)).is(t, "ac")
	of(Same(map[int]bool{1: true})).is(t, true)
	of(Same(nil)).is(t, false)
}

func TestMapsInFields(t *testing.T) {
	art := Course{"art", map[string]uint8{"bo": 2, "ada": 3}}
	school := School{[]*Course{&art, {"logic", map[string]uint8{"ada": 1}}, {}}}
	of(Mark(school, "ada")).is(t, 7)
	of(Pupils(school)).is(t, []string{"ada", "bo", "ada"})
	of(Enrolled(art)).is(t, 2)
}

func TestEntriesAreCheckedWhenRead(t *testing.T) {
	days := map[string]Weekday{"rest": time.Sunday, "none": 9}
	of(Named(days, "rest")).is(t, true)
	of(Named(days, "none")).fails(t, ErrArgument)
	of(Walk(Directory{"a": {"b": nil, "c": nil}}, []string{"a"})).is(t, 2)
}

func TestFunctions(t *testing.T) {
	of(Parsed([]string{"1", "20"})).is(t, 21)
	of(Parsed([]string{"1", "", "x"})).fails(t, ErrEmpty)
	of(Parsed([]string{"x", ""})).fails(t, strconv.ErrSyntax)
	of(Skipped(false, "")).is(t, []int{1})
	of(Skipped(true, "")).fails(t, ErrEmpty)
	of(Halves("a:b:c")).is(t, []string{"a", "b:c"})
	of(Halves("a")).is(t, nil)
	of(Joined("a b c")).is(t, "c/b/a")
	of(Lookup("oak")).is(t, "oak")
	of(Lookup("")).fails(t, ErrArgument)
	of(Again(4)).is(t, 5)
	of(Factorial(30)).is(t, new(big.Int).MulRange(1, 30))
}

func TestPanicPassesThrough(t *testing.T) {
	defer func() {
		if r := recover(); r != 7 {
			t.Errorf("recovered %v", r)
		}
		of(Crash(-1)).is(t, -1)
	}()
	_, _ = Crash(7)
}

func TestBytes(t *testing.T) {
	of(Greet([]byte("> "), []byte("zo\xffé"))).is(t, []byte("> hello, zo\xffé!"))
	if got, err := Greet(append(make([]byte, 0, 64), '>'), []byte("nobody")); string(got) != ">" || err == nil {
		t.Errorf("got %q, %v", got, err)
	}
	// The argument may lie in the room after dst.
	buffer := append(make([]byte, 0, 64), "ada lovelace"...)
	of(Greet(buffer[:0], buffer)).is(t, []byte("hello, ada lovelace!"))

	line := []byte("first second")
	word := of(Head(line))
	clear(line)
	word.is(t, "first")
	of(Parity([]byte{0xff, 1})).is(t, []int{1, 2})
}

func TestReadsInPlace(t *testing.T) {
	if os.Getenv("CURRYSPEC_MACHINE") != "" {
		t.Skip("the machine copies its arguments")
	}
	school := School{[]*Course{{"art", map[string]uint8{"bo": 2, "ada": 3}}}}
	if n := testing.AllocsPerRun(10, func() { _, _ = Mark(school, "ada") }); n != 0 {
		t.Errorf("Mark allocates %v times", n)
	}
	tree := Tree{"root", []*Tree{{}, {}}}
	if n := testing.AllocsPerRun(10, func() { _, _ = Depth(tree) }); n != 0 {
		t.Errorf("Depth allocates %v times", n)
	}
}
