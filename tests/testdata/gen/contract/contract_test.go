package contract

import (
	"context"
	"errors"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"
)

// Generated code leaves these names to the package.
var rt, machine, program, mirror, Piece, Text, fmt, sync struct{}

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
	if !reflect.DeepEqual(o.err, want) || !reflect.ValueOf(&o.value).Elem().IsZero() {
		t.Errorf("got %#v, %v; want the zero value and %v", o.value, o.err, want)
	}
}

func pointer[T any](v T) *T { return &v }

func TestForms(t *testing.T) {
	leaf := Leaf[int]{}
	one := Node[int]{leaf, 1, leaf}
	of(Mirror(Node[int]{one, 2, leaf})).is(t, Node[int]{leaf, 2, one})
	of(Twin(one)).is(t, struct{ V1, V2 Tree[int] }{one, one})
	of(Size(Rose{Label: 1, Children: []Rose{{}, {Children: []Rose{{}}}}})).is(t, 4)
	of(Boxes(Box[int]{[]int{1, 2}})).is(t, Box[int]{[]int{2, 4}})
	of(Unpack(Box[rune]{[]rune("hé")})).is(t, Box[rune]{[]rune("hé")})
	of(Rename(Person{Name: Name{"a"}}, Name{"b"})).is(t, Person{Name{"b"}, []Name{{"a"}}})
	of(Nothings(nil)).is(t, pointer[*int](nil))
	of(Nothings(pointer[*int](nil))).is(t, nil)
	of(Nothings(pointer(pointer(1)))).is(t, pointer(pointer(2)))
	of(Sign(-3)).is(t, LT)
	of(Marked(Marker{})).is(t, []Marker{{}, {}})
	of(Phantom(On)).is(t, Off)
	of(Mean([]float64{1, 2})).is(t, 1.5)
	if got := GT.String() + Ordering(-1).String(); got != "GTOrdering(-1)" {
		t.Errorf("String gives %q", got)
	}
	got, err := Swap(struct {
		V1 rune
		V2 float64
		V3 struct{}
	}{V1: 'x'}, Left[bool, string]{true})
	if err != nil || got.V1 != (Right[string, bool]{true}) || !math.Signbit(got.V2) || got.V3 != 'x' {
		t.Errorf("Swap gives %#v, %v", got, err)
	}
}

func TestText(t *testing.T) {
	text, err := os.ReadFile("odd.txt")
	if err != nil {
		t.Fatal(err)
	}
	of(Odd()).is(t, string(text))
	for _, s := range []string{"", "aé🙂", "\xff\xc3", "\xed\xb2\x80", "\uFFFD"} {
		of(Echo(s)).is(t, s)
	}
	of(Join("caf", "é")).is(t, 5)
	of(Join("caf\xc3", "\xa9")).is(t, 5) // two stray bytes do not become one character
	of(Render(Customer{"Ann\xff", []int{3, -20}})).is(t, "Dear Ann\xff, you owe:  3 -20.")
	of(Reversed(" a bé  c")).is(t, []string{"c", "bé", "a"})
}

func TestErrors(t *testing.T) {
	of(Halve(3)).fails(t, ErrNoValue)
	of(Loose(1)).fails(t, ErrUnbound)
	of(Stuck(1)).fails(t, ErrUnbound)
	of(Boxes(Box[int]{[]int{1, math.MaxInt}})).fails(t, ErrOverflow)
	of(Calculate([]Op{Push{1}, Push{0}, Divide{}})).fails(t, &CurryError{Message: "division by zero"})
	var all []outcome[int]
	for n, err := range Partly() {
		all = append(all, of(n, err))
	}
	if want := []outcome[int]{{1, nil}, {0, &CurryError{Message: "two"}}}; !reflect.DeepEqual(all, want) {
		t.Errorf("Partly gives %v; want %v", all, want)
	}
}

func TestArguments(t *testing.T) {
	of(Code(0x10FFFF)).is(t, 0x10FFFF)
	of(Code(-1)).fails(t, ErrArgument)
	of(Code(0x110000)).fails(t, ErrArgument)
	of(Phantom(2)).fails(t, ErrArgument)
	of(Mirror(nil)).fails(t, ErrArgument)
	of(Mirror(Node[int]{Leaf[int]{}, 1, &Leaf[int]{}})).fails(t, ErrArgument)
	of(Unpack(Box[rune]{[]rune{-1}})).fails(t, ErrArgument)
	of(Calculate([]Op{Push{1}, Push{0}, Divide{}, nil})).fails(t, ErrArgument)

	ring := &Link{V2: &Link{V2: &Link{}}}
	ring.V2.V2.V2 = ring.V2
	of(Depth(*ring)).fails(t, ErrArgument)
	roses := make([]Rose, 2)
	roses[1].Children = roses
	of(Size(roses[1])).fails(t, ErrArgument)
	shared := []Rose{{}}
	of(Size(Rose{Children: []Rose{{Children: shared}, {Children: shared}}})).is(t, 5)
}

func TestCallerOwnsResults(t *testing.T) {
	xs := []int{1, 2}
	got, _ := Same(xs)
	clear(got)
	both, _ := Flatten([][]int{xs, {}})
	if both.V2[1] != nil {
		t.Error("an empty result is not nil")
	}
	clear(both.V1)
	clear(both.V2[0])
	if !slices.Equal(xs, []int{1, 2}) {
		t.Errorf("the argument is now %v", xs)
	}
	of(Same([]int{})).is(t, nil)
	first, _ := Table()
	*first[0] = 7
	of(Table()).is(t, []*int{pointer(1), nil})
}

func TestDeepValues(t *testing.T) {
	const n = 300_000
	link, err := Chain(n)
	if err != nil {
		t.Fatal(err)
	}
	of(Depth(link)).is(t, n)
	of(Count(n)).is(t, n)
	of(Accumulated(n, 1)).is(t, n*(n+1)/2)
	of(Echo(strings.Repeat("ab", n))).is(t, strings.Repeat("ab", n))
}

func TestLaziness(t *testing.T) {
	of(Naturals(3)).is(t, []int{0, 1, 2})
	of(Accumulated(-3, 0)).is(t, 0)
	of(Guarded(-1, []int{1})).fails(t, &CurryError{Message: "negative"})
	of(Guarded(0, []int{1})).fails(t, &CurryError{Message: "division by zero"})
	of(Subsets(make([]int, 60))).is(t, [][]int{nil, {0}})
}

func TestNumbers(t *testing.T) {
	of(Collatz(27)).is(t, 111)
	of(Finite(math.Inf(1))).fails(t, &CurryError{Message: "cannot truncate Infinity"})
	of(AddUp(" 12 (-3) ((4))")).is(t, 13)
	of(AddUp("1 (2")).fails(t, ErrNoValue)
	of(Collatz(math.MaxInt)).is(t, 862) // passes the range of int on the way
	of(Totals([]int{3, -4, 5})).is(t, struct{ V1, V2, V3 int }{4, 2, -50})
	of(Calculate([]Op{Push{-7}, Push{2}, Divide{}})).is(t, pointer(-4))
	of(Calculate([]Op{Push{math.MinInt}, Push{-1}, Divide{}, Push{-1}, Add{}})).is(t, pointer(math.MaxInt))
}

func TestContext(t *testing.T) {
	of(Spin(t.Context(), -1)).is(t, -1)
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	for _, n := range []int{1, -1} { // the second call starts after the end
		if _, err := Spin(ctx, n); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("Spin(%d): %v", n, err)
		}
	}
}

func TestAllocations(t *testing.T) {
	customer, xs := Customer{"Ann", []int{3, 20}}, []int{1, 2, 3}
	many := slices.Repeat(xs, 100)
	for name, c := range map[string]struct {
		call func()
		want float64
	}{
		"Collatz": {func() { Collatz(27) }, 0},
		"Totals":  {func() { Totals(xs) }, 0},
		"Render":  {func() { Render(customer) }, 1},
		"AddUp":   {func() { AddUp("1 22 333") }, 0},
		// A few for each key, and none for an insertion.
		"MostFrequent": {func() { MostFrequent(many) }, 10},
		// The error, and no second run.
		"Cells": {func() { Cells(`a","b`) }, 1},
	} {
		if got := testing.AllocsPerRun(10, c.call); got > c.want {
			t.Errorf("%s allocates %v times; want %v", name, got, c.want)
		}
	}
}

func TestDelayedTailIsNotCut(t *testing.T) {
	const want = " neves eerht eerht eerht eerhtthree three three three seven "
	if got, err := Mirrored(30); got != want || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestOldMapsStay(t *testing.T) {
	of(MostFrequent([]int{5, 1, 4, 1, 2, 3, 1, 5})).is(t, 3)
	of(BeforeAndAfter([]int{1, 2, 3}, []int{3, 4, 1, 3})).is(t, struct{ V1, V2 []int }{[]int{2, 1, 3, 1}, []int{1, 1, 1}})
}
