package goapi

import (
	"fmt"
	"slices"
	"strings"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/plain"
	"github.com/curryspec/curryspec/source"
)

// explain says how each function runs, and what in it may be slow.
func explain(in Input, plans []plain.Plan, standalone bool) string {
	var b strings.Builder
	for i, plan := range plans {
		name, seen := in.Functions[i].Name, map[string]bool{}
		note := func(at source.Span, text string) {
			if place := g.Place(at); place != "" {
				text = place + ": " + text
			}
			if !seen[text] {
				seen[text] = true
				fmt.Fprintf(&b, "  %s\n", text)
			}
		}
		switch {
		case plan.Attempts == nil:
			fmt.Fprintf(&b, "%s runs on the machine.\n", name)
		case standalone:
			fmt.Fprintf(&b, "%s is plain Go.\n", name)
		default:
			fmt.Fprintf(&b, "%s is plain Go. The machine takes over if a number exceeds int, or a recursion gets very deep.\n", name)
		}
		if plan.Refusal != nil {
			note(plan.Refusal.Span, plan.Refusal.Cause)
		}
		for _, n := range slices.Concat(in.Functions[i].Interpreted, plan.Notes) {
			note(n.Span, n.Text)
		}
	}
	return b.String()
}
