package rt_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/curryspec/curryspec/rt"
)

func givesUp(work func()) (gaveUp bool) {
	defer func() {
		r := recover()
		rt.GaveUp(r)
		gaveUp = r != nil
	}()
	work()
	return false
}

// Lists are extended, shortened and forked at random; none may ever change.
func TestPrependKeepsEveryList(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var front rt.Front[int]
	got, want := [][]int{nil}, [][]int{nil}
	for n := range 3000 {
		i := len(got) - 1 - random.IntN(min(len(got), 6))
		if drop := random.IntN(4); n%3 == 0 && drop <= len(got[i]) {
			got, want = append(got, got[i][drop:]), append(want, want[i][drop:])
			continue
		}
		if len(got[i]) > 40 {
			i = 0
		}
		elements := slices.Repeat([]int{n}, random.IntN(4))
		got, want = append(got, rt.Prepend(&front, got[i], elements...)), append(want, slices.Concat(elements, want[i]))
	}
	for i := range got {
		if !slices.Equal(got[i], want[i]) {
			t.Fatalf("list %d is %v; want %v", i, got[i], want[i])
		}
	}
}

func TestPrependGivesUpOnlyOnSharedLists(t *testing.T) {
	var front rt.Front[int]
	var evens, odds []int
	if givesUp(func() {
		for n := range 50_000 {
			evens, odds = rt.Prepend(&front, evens, 2*n), rt.Prepend(&front, odds, 2*n+1)
			rt.Prepend(&front, nil, n)
		}
	}) {
		t.Error("it gives up on lists that only grow")
	}
	if !givesUp(func() {
		for n := range 1000 {
			rt.Prepend(&front, evens[1:], n)
		}
	}) {
		t.Error("it goes on copying a long list")
	}
}

func TestPrependText(t *testing.T) {
	var front rt.Front[byte]
	end := rt.PrependText(&front, "", []byte("é"))
	if a, b := rt.PrependText(&front, end, []byte("caf")), rt.PrependText(&front, end, []byte("th")); a != "café" || b != "thé" {
		t.Errorf("got %q and %q", a, b)
	}
	if !givesUp(func() { rt.PrependText(&front, "\xa9", []byte("\xc3")) }) {
		t.Error("two stray bytes became one character")
	}
}
