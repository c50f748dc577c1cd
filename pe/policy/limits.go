package policy

import "github.com/curryspec/curryspec/abstraction"

// Allowances are the budgets of one place; see join.go.
type Allowances struct {
	// variants is how many a place may have, by its level.
	variants [abstraction.Levels]allowance
	// contexts is how many stacks a position in known data may be driven under.
	contexts allowance
	// growth is how often the state of an automaton may grow along one path.
	growth int
	// lost is how many configurations a restart may throw away.
	lost int
	// remade is how many functions of joined places a pass may make again before it becomes a draft.
	remade int
	// frames is how deep a stack may be before it is cut in the middle.
	frames int
	// chain is how deeply delayed arithmetic may nest before it is bound to a variable.
	chain int
	// lavish is the number of steps after which a goal counts as large, and its precision as too dear.
	lavish int
	// floor says that a deep stack is cut even if that loses keys or shared data.
	floor bool
}

// An allowance is a number of variants: some are free, and more come with each piece of new known data.
type allowance struct{ free, perCredit int }

var (
	// Usual has the allowances of a goal, and Floor those of one that has used a budget up.
	Usual = Allowances{variants: variants, contexts: allowance{8, 4}, growth: 16, lost: 64, remade: 200, frames: 32, chain: 8, lavish: 2_000_000}
	Floor = Allowances{variants: variants, contexts: allowance{8, 4}, growth: 4, lost: 64, remade: 200, frames: 8, chain: 8, floor: true}
	// Scarce and Bare are used up by small programs, for tests.
	Scarce = Allowances{variants: [...]allowance{{1, 0}, {1, 0}, {1, 0}, {1, 0}, {1, 0}}, contexts: allowance{1, 0}, growth: 1, lost: 1, frames: 2, chain: 1}
	Bare   = Allowances{frames: 32, chain: 8}

	variants = [...]allowance{{32, 8}, {8, 4}, {4, 1}, {4, 1}, {1, 1}}
)

const (
	// A loop is unrolled for a counter that falls from maxUnrolled or, if it tests an unknown, from maxUnrolledTests.
	maxUnrolled, maxUnrolledTests = 32, 4
	// maxUnrolledCode bounds the code of all rounds of a loop over a computed list.
	maxUnrolledCode = 100
	// maxSearched is how many ancestors the whistle goes through before they are told apart by what may change.
	maxSearched = 4
	// Environments become tables once a position has maxKeySets variants for its keys.
	maxKeySets = 4
	// A joined place gives up all values once its function has been made again maxWidenings times.
	maxWidenings = 3
	// A frame that has waited for minWaits procedures gets a call for every part of the program.
	minWaits = 16
	// A call is driven for at most maxForms forms, of maxAlternatives each.
	maxForms, maxAlternatives = 8, 4
	// maxSeries bounds the tests of one variable that are made without a configuration.
	maxSeries = 64
)
