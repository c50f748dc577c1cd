package patmatch_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/internal/driver/compile"
)

// A term is a value or a pattern of "data T = A | B | N T T". The name "_" is a wildcard.
type term struct {
	name string
	args []*term
	// code is what a let binds.
	code flat.Expr
}

func randomTerm(r *rand.Rand, depth int, names ...string) *term {
	if depth > 0 && r.IntN(2) == 0 {
		return &term{name: "N", args: []*term{randomTerm(r, depth-1, names...), randomTerm(r, depth-1, names...)}}
	}
	return &term{name: names[r.IntN(len(names))]}
}

func (t *term) String() string {
	if t.args == nil {
		return t.name
	}
	return fmt.Sprintf("(N %s %s)", t.args[0], t.args[1])
}

func (t *term) matches(value *term) bool {
	return t.name == "_" || t.name == value.name && slices.EqualFunc(t.args, value.args, (*term).matches)
}

// results returns the numbers that the tails of a case tree begin with.
func results(p *flat.Program, e flat.Expr, env map[*flat.Local]*term) []int {
	switch e := e.(type) {
	case *flat.Or:
		return append(results(p, e.Left, env), results(p, e.Right, env)...)
	case *flat.Let: // tests that several branches share
		env[e.Bindings[0].Local] = &term{code: e.Bindings[0].Value}
		return results(p, e.Body, env)
	case *flat.Var:
		return results(p, env[e.Local].code, env)
	case *flat.Case:
		value := env[e.Subject.(*flat.Var).Local]
		for _, b := range e.Branches {
			if b.Pattern.Cons.Name == value.name {
				for i, x := range b.Pattern.Locals {
					env[x] = value.args[i]
				}
				return results(p, b.Body, env)
			}
		}
		return results(p, e.Default, env)
	case *flat.Call:
		if e.Name.Name == "defaulted'default" {
			return []int{-1}
		} else if !e.Cons { // failed, or an alternative that has become a function
			return results(p, p.Func(e.Name).Body, env)
		}
		n, _ := e.Args[0].(*flat.Lit).Value.Int64()
		return []int{int(n)}
	}
	return nil
}

// A rigid case gives the first alternative that matches, rules give all, and a default
// rule applies if none does.
func TestAgainstPlainMatching(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		var patterns []*term
		var guarded []bool
		var alts, rules strings.Builder
		for i := range 1 + r.IntN(6) {
			patterns, guarded = append(patterns, randomTerm(r, 3, "A", "B", "_", "_")), append(guarded, r.IntN(3) == 0)
			guard := map[bool]string{true: "| g"}[guarded[i]]
			fmt.Fprintf(&alts, "  %s %s -> [%d, 0, 0]\n", patterns[i], guard, i)
			fmt.Fprintf(&rules, "every g %s %s = [%d]\n", patterns[i], guard, i)
		}
		text := "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}\n" +
			"data T = A | B | N T T\nfirst, every, defaulted :: Bool -> T -> [Int]\nfirst g x = case x of\n" + alts.String() + rules.String() +
			strings.ReplaceAll(rules.String(), "every", "defaulted") + "defaulted'default _ _ = []\n"
		u, err := compile.Load("M.curry", compile.Config{Sources: map[string]string{"M.curry": text}})
		if err != nil {
			t.Fatal(err)
		}
		p := flat.Join(u.Modules...)
		for range 50 {
			value, guard := randomTerm(r, 4, "A", "B"), &term{name: []string{"False", "True"}[r.IntN(2)]}
			var want []int
			for i, pattern := range patterns {
				if pattern.matches(value) && (!guarded[i] || guard.name == "True") {
					want = append(want, i)
				}
			}
			orDefault := append(slices.Clone(want), -1)[:max(1, len(want))]
			for name, want := range map[string][]int{"first": want[:min(1, len(want))], "every": want, "defaulted": orDefault} {
				f := p.Func(flat.QName{Module: "M", Name: name})
				got := results(p, f.Body, map[*flat.Local]*term{f.Params[0]: guard, f.Params[1]: value})
				if slices.Sort(got); !slices.Equal(got, want) {
					t.Fatalf("%s\n%s %s %s gives %v, want %v", text, name, guard, value, got, want)
				}
			}
		}
	}
}

// Only rules that overlap need a choice, and only a condition that may fail or choose a search.
func TestCostOfDefaultRules(t *testing.T) {
	for rules, want := range map[string]string{
		`f "tea" = 2`:                                     "",
		"f (n : _) | n > 0 && even n = failed":            "",
		`f s | all small s = x where x = 1 ? 2`:           "",
		`f [c] | checked c = 1`:                           "",
		"f (0 : _) = 1\nf [_] = 2":                        "choice choice",
		"f xs | head xs > 0 = 1":                          "choice search",
		"f (_ ++ [0]) = 1":                                "choice search",
		"f [Box p] | p True = 1":                          "choice search",
		"f xs | null xs = 1\n     | f (tail xs) == 0 = 2": "choice search",
	} {
		element := "Int"
		if strings.Contains(rules, `"`) {
			element = "Char"
		} else if strings.Contains(rules, "Box") {
			element = "Box"
		}
		text := "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}\ndata Box = Box (Bool -> Bool)\n" +
			"small, checked :: Int -> Bool\nsmall n = n < 9\nchecked n | small n = True\nchecked'default _ = False\n" +
			"f :: [" + element + "] -> Int\n" + rules + "\nf'default _ = 0\n"
		u, err := compile.Load("M.curry", compile.Config{Sources: map[string]string{"M.curry": text}})
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		flat.Walk(flat.Join(u.Main()).Func(flat.QName{Module: "M", Name: "f"}).Body, func(e flat.Expr) {
			if _, ok := e.(*flat.Or); ok {
				got = append(got, "choice")
			} else if call, ok := e.(*flat.Call); ok && call.Name.Name == "isEmpty" {
				got = append(got, "search")
			}
		})
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", rules, got, want)
		}
	}
}
