package infer_test

import (
	"strings"
	"testing"

	"github.com/curryspec/curryspec/frontend/derive"
	"github.com/curryspec/curryspec/frontend/fronttest"
	"github.com/curryspec/curryspec/frontend/infer"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
)

func evidence(e *tree.Evidence) string {
	switch {
	case e.Param != nil:
		return "param"
	case e.Sub != nil:
		return "super(" + evidence(e.Sub) + ")"
	}
	text := types.Head(e.Instance.Head.Args[0]).Name.Name
	for _, arg := range e.Args {
		text += "<" + evidence(arg) + ">"
	}
	return text
}

func TestEvidence(t *testing.T) {
	for text, want := range map[string]string{
		"f x = (==) x": "param",
		"f :: Ord a => a -> a -> Bool\nf x = (==) x":                    "super(param)",
		"f :: Ord a => a -> [(a, Char)] -> Bool\nf x = (==) [(x, 'c')]": "[]<(,)<super(param)><Char>>",
		"f = show 1":                  "Int",
		"f = show (1 / 2)":            "Float",
		"default (Float)\nf = show 1": "Float",
	} {
		method := fronttest.Typed(t, text).Functions.Bindings[0].Rules[0].Arms[0].Body.(*tree.Apply).Func.(*tree.Ref)
		if got := evidence(method.Dicts[0]); got != want {
			t.Errorf("%s\ngot %s, want %s", text, got, want)
		}
	}
}

func TestUnsoundProgramsAreRejected(t *testing.T) {
	for text, want := range map[string]string{
		"f x = x x":                            "M:1:9: the 1st argument of x must have type a, but x has type a -> b",
		"f :: a -> b\nf x = x":                 "M:2:7: the result of f must have type b, but x has type a",
		"f :: a -> Bool\nf x = x == x":         "M:2:9: there is no instance Eq a",
		"f = (True : x, 'a' : x) where x = []": "M:1:22: the right operand of (:) must have type String",
		"f x = g where { g :: a; g = x }":      "M:1:22: this signature is too general",
		"f :: Bool\nf = x True where x free":   "M:2:18: there is no instance Data (Bool -> Bool)",
		"f = show (read \"\")":                 "M:1:5: the type a in this use of show is ambiguous",
	} {
		if _, got := fronttest.Run(text, derive.Instances, infer.Module); !strings.HasPrefix(got, want) {
			t.Errorf("%s\ngot %s", text, got)
		}
	}
}

func TestHolds(t *testing.T) {
	m := fronttest.Typed(t, "data T = T\nshown = [Just 'a']\nunshown = [Just T]")
	for name, want := range map[string]bool{"shown": true, "unshown": false} {
		if infer.Holds(m.Env, types.Pred{Class: m.Prelude.Class("Show"), Args: []types.Type{m.Value(name).Scheme.Type}}) != want {
			t.Errorf("wrong for %s", name)
		}
	}
}
