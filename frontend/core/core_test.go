package core

import (
	"strings"
	"testing"

	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

var nowhere source.Span

func variable(name string) *types.Value { return types.NewVariable(nowhere, name, nil) }

func use(name string) Expr { return &Var{Value: variable(name)} }

// Passes rely on a variable being bound before it is visited.
func TestChildrenBindBeforeTheyVisit(t *testing.T) {
	pattern := &Pattern{Vars: []*types.Value{variable("all")}, Cons: types.Cons(), Args: Binding(variable("x"), variable("xs"))}
	e := &Let{
		Free:     []*types.Value{variable("u")},
		Bindings: []Definition{{variable("v"), Call(nowhere, use("g"), use("u"))}},
		Funcs:    []*Func{{Local: variable("g"), Rules: []Rule{{Body: use("unseen")}}}},
		Body:     &Case{Subject: use("v"), Alts: []Rule{{Patterns: []*Pattern{pattern}, Body: &Result{Body: use("x")}}}},
	}
	var events []string
	var visit func(Expr)
	visit = func(e Expr) {
		if x, ok := e.(*Var); ok {
			events = append(events, x.Value.Name.Name)
		}
		Children(e, func(x *types.Value) { events = append(events, "+"+x.Name.Name) }, visit)
	}
	visit(e)
	if got, want := strings.Join(events, " "), "+u +v +g g u v +all +x +xs x"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCallJoinsApplicationsWithoutSharingArguments(t *testing.T) {
	f, b, c := use("f"), use("b"), use("c")
	partial := Call(nowhere, f, append(make([]Expr, 0, 4), use("a"))...)
	first, second := Call(nowhere, partial, b).(*Apply), Call(nowhere, partial, c).(*Apply)
	if first.Func != f || len(first.Args) != 2 || first.Args[1] != b || second.Args[1] != c || Call(nowhere, f) != f {
		t.Errorf("got %v and %v", first, second)
	}
}
