package pe

import (
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/pe/policy"
)

// budgets are those of one expression, and those of each of its places.
type budgets struct {
	limits     driving.Limits
	allowances policy.Allowances
}

var (
	// A mark is a request, and gets room for a large interpreted program.
	markBudgets = budgets{driving.Limits{Steps: 6_000_000, Size: 20_000, Run: 100_000, Speculation: 20_000, Closed: 3_000_000, Data: 3_000, Term: 20_000, Pinned: 1_000, Pack: 8}, policy.Usual}
	// A try is one of many.
	tryBudgets = budgets{driving.Limits{Steps: 200_000, Size: 1_500, Run: 10_000, Speculation: 5_000, Closed: 100_000, Data: 400, Term: 5_000, Pinned: 1_000, Pack: 8}, policy.Usual}
	// With these, small programs run into every limit; see [Options.Tight].
	tightBudgets = [TightLevels]budgets{
		{driving.Limits{Steps: 200_000, Size: 1_500, Run: 10_000, Speculation: 5_000, Closed: 100_000, Data: 400, Term: 5_000, Pack: 2}, policy.Bare},
		{driving.Limits{Steps: 200_000, Size: 1_500, Run: 6, Speculation: 4, Closed: 30, Data: 3, Term: 5_000, Pinned: 1, Pack: 1}, policy.Scarce},
		{driving.Limits{Steps: 200_000, Size: 1_500, Run: 10_000, Speculation: 5_000, Closed: 100_000, Data: 400, Term: 5_000, Pinned: 1, Pack: 1}, policy.Scarce},
		{driving.Limits{Steps: 2_000, Size: 30, Run: 40, Speculation: 20, Closed: 200, Data: 10, Term: 25, Pinned: 1_000, Pack: 8}, policy.Usual},
	}
)
