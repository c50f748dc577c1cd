package random

import (
	"strings"
	"testing"
)

func TestReduce(t *testing.T) {
	const program = "f0 :: Int\nf0 = 1\n\nmain = PEVAL (S (add (S x1) (member (double x2))))\n"
	got := Reduce(program, func(text string) bool { return strings.Contains(text, "(double") })
	if want := "main = (double x2)\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
