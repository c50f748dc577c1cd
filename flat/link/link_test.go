package link_test

import (
	"strings"
	"testing"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/link"
	"github.com/curryspec/curryspec/internal/driver/compile"
)

var root = flat.QName{Module: "T", Name: "f"}

func modules(t *testing.T, text string) []*flat.Module {
	t.Helper()
	unit, err := compile.Load("T.curry", compile.Config{Sources: map[string]string{"T.curry": text}})
	if err != nil {
		t.Fatal(err)
	}
	return unit.Modules
}

func rule(t *testing.T, p *flat.Program) string {
	t.Helper()
	if err := flat.Check(p); err != nil {
		t.Fatal(err)
	}
	f := *p.Func(root)
	f.Type = nil
	return strings.Join(strings.Fields(flat.FormatFunc(&f)), " ")
}

func TestFormsOfTheFrontEndGo(t *testing.T) {
	for text, want := range map[string]string{
		"f a b = a `seq` b":                         "f a b = let !_ = a in b",
		"f a = not $! a":                            "f a = let !x = a in not x",
		"f a = (a :: Bool)":                         "f a = a",
		"newtype N = N Bool\nf a = N a":             "f a = a",
		"newtype N = N Bool\nf (N a) = [a]":         "f x = let a = x in [a]",
		"newtype N = N Bool\nf flags = map N flags": "f flags = map _new#N flags",
	} {
		if got := rule(t, link.Program(modules(t, text), []flat.QName{root})); got != want {
			t.Errorf("%q\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestAKeptNewtypeEvaluatesItsField(t *testing.T) {
	p := link.WithNewtypes(modules(t, "newtype N = N Bool\nf a = N a"), []flat.QName{root})
	if got, want := rule(t, p), "f a = let !x = a in N x"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestOnlyWhatTheRootsReachStays(t *testing.T) {
	p := link.Program(modules(t, "f = g\ng = True\nh = False"), []flat.QName{root})
	if p.Func(flat.QName{Module: "T", Name: "g"}) == nil || p.Func(flat.QName{Module: "T", Name: "h"}) != nil {
		t.Error("g should stay, and h should go")
	}
}
