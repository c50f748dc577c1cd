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
}

func randomTerm(r *rand.Rand, depth int, names ...string) *term {
	if depth > 0 && r.IntN(2) == 0 {
		return &term{"N", []*term{randomTerm(r, depth-1, names...), randomTerm(r, depth-1, names...)}}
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
		if !e.Cons { // failed, or an alternative that has become a function
			return results(p, p.Func(e.Name).Body, env)
		}
		n, _ := e.Args[0].(*flat.Lit).Value.Int64()
		return []int{int(n)}
	}
	return nil
}

// A rigid case gives the first alternative that matches, and rules give all.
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
		text := "data T = A | B | N T T\nfirst, every :: Bool -> T -> [Int]\nfirst g x = case x of\n" + alts.String() + rules.String()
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
			for name, want := range map[string][]int{"first": want[:min(1, len(want))], "every": want} {
				f := p.Func(flat.QName{Module: "M", Name: name})
				got := results(p, f.Body, map[*flat.Local]*term{f.Params[0]: guard, f.Params[1]: value})
				if slices.Sort(got); !slices.Equal(got, want) {
					t.Fatalf("%s\n%s %s %s gives %v, want %v", text, name, guard, value, got, want)
				}
			}
		}
	}
}
