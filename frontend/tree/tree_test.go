package tree_test

import (
	"fmt"
	"testing"

	"github.com/curryspec/curryspec/frontend/fronttest"
	"github.com/curryspec/curryspec/frontend/tree"
)

func TestGroupsFollowWhatTheyUse(t *testing.T) {
	m, _ := fronttest.Run("a = b\nb = (c, d)\nc = b\nd :: Int\nd = a")
	groups := func(ofInterest func(*tree.Binding) bool) string {
		var names [][]string
		for i, group := range m.Functions.Groups(ofInterest) {
			names = append(names, nil)
			for _, b := range group {
				names[i] = append(names[i], b.Func.Name.Name)
			}
		}
		return fmt.Sprint(names)
	}
	if got := groups(func(*tree.Binding) bool { return true }); got != "[[a b c d]]" {
		t.Errorf("with all uses, got %s", got)
	}
	if got := groups(func(b *tree.Binding) bool { return b.Func.Scheme == nil }); got != "[[b c] [a] [d]]" {
		t.Errorf("without the uses of d, got %s", got)
	}
}

func TestRefutable(t *testing.T) {
	for pattern, want := range map[string]bool{
		"x": false, "_": false, "()": false, "p@(x, (_, y))": false, "~(Just x)": false, "(x, ~[y])": false,
		"(Just x)": true, "(x, [])": true, "p@(_, 1)": true, `"a"`: true, "(id x)": true,
	} {
		if got := tree.Refutable(fronttest.Typed(t, "f "+pattern+" = ()").Functions.Bindings[0].Rules[0].Patterns[0]); got != want {
			t.Errorf("%s: got %t", pattern, got)
		}
	}
}
