package pe

import "github.com/curryspec/curryspec/abstraction"

// Specialization ends because every loop of it draws on one of these budgets.
// They count steps and nodes, never time, so that the result is always the same.

// limits are the budgets of one expression.
type limits struct {
	// steps bounds all passes together; size bounds the residual code of each.
	steps, size int
	// run and speculation bound one local run and the speculation of one thunk.
	run, speculation int
	// closed bounds all closed calls together, and data the result of one.
	closed, data int
	// term bounds one configuration.
	term int
	allowances
}

// allowances are the budgets of one place; see join.go.
type allowances struct {
	// variants is how many a place may have, by its level.
	variants [abstraction.Levels]allowance
	// contexts is how many stacks a position in known data may be driven under.
	contexts allowance
	// growth is how often the state of an automaton may grow along one path.
	growth int
	// pinned is how many values one call of "known" may have.
	pinned int
	// lost is how many configurations a restart may throw away.
	lost int
	// frames is how deep a stack may be before it is cut in the middle.
	frames int
	// chain is how deeply delayed arithmetic may nest before it is bound to a variable.
	chain int
}

// An allowance is a number of variants: some are free, and more come with each piece of new known data.
type allowance struct{ free, perCredit int }

var (
	usual = allowances{variants: [...]allowance{{32, 8}, {8, 4}, {4, 1}, {4, 1}, {1, 1}}, contexts: allowance{8, 4}, growth: 16, pinned: 1_000, lost: 64, frames: 32, chain: 8}
	// A mark is a request, and gets room for a large interpreted program.
	markLimits = limits{steps: 6_000_000, size: 20_000, run: 100_000, speculation: 20_000, closed: 3_000_000, data: 3_000, term: 20_000, allowances: usual}
	// A try is one of many.
	tryLimits = limits{steps: 200_000, size: 1_500, run: 10_000, speculation: 5_000, closed: 100_000, data: 400, term: 5_000, allowances: usual}
	// With these, small programs run into every limit; see [Options.Tight].
	tightLimits = [TightLevels]limits{
		{steps: 200_000, size: 1_500, run: 10_000, speculation: 5_000, closed: 100_000, data: 400, term: 5_000, allowances: allowances{frames: 32, chain: 8}},
		{steps: 200_000, size: 1_500, run: 6, speculation: 4, closed: 30, data: 3, term: 5_000, allowances: scarce},
		{steps: 200_000, size: 1_500, run: 10_000, speculation: 5_000, closed: 100_000, data: 400, term: 5_000, allowances: scarce},
		{steps: 2_000, size: 30, run: 40, speculation: 20, closed: 200, data: 10, term: 25, allowances: usual},
	}
	scarce = allowances{variants: [...]allowance{{1, 0}, {1, 0}, {1, 0}, {1, 0}, {1, 0}}, contexts: allowance{1, 0}, growth: 1, pinned: 1, lost: 1, frames: 2, chain: 1}
)

const (
	// A local run may let a configuration grow to minRunSize and nodesPerDatum for each node
	// of known data, or by the factor runGrowth, before it is taken again with care.
	minRunSize, nodesPerDatum, runGrowth = 400, 16, 4
	// minRunFuel is what is left of the fuel for a run after many have used it up.
	minRunFuel      = 2_000
	maxCarefulCalls = 200

	// minGrowth is what speculation may add to the smallest configuration.
	minGrowth = 64
	// maxRounds bounds how often evaluation is tried again after speculation has made progress.
	maxRounds = 4

	// A closed call after the first stop is evaluated if its arguments have minClosedSize
	// nodes. Its result may be dataGrowth times as large.
	minClosedSize = 16
	dataGrowth    = 8
	// Each node of the arguments adds fuelPerDatum to the fuel, so that a long text can be parsed.
	fuelPerDatum   = 300
	maxGeneration  = 4
	maxClosedDepth = 4

	// The budgets of a mark grow with each dataPerScale nodes of known data.
	dataPerScale = 400
	// A result that has used a budget up may have sizePerDatum nodes for each of them.
	sizePerDatum = 50
	// After cheapPasses steps, a pass follows only one that has saved a quarter of the code.
	maxPasses, cheapPasses = 4, 500_000
	// A loop is unrolled for a counter that falls from maxUnrolled or, if it tests an unknown, from maxUnrolledTests.
	maxUnrolled, maxUnrolledTests = 32, 4
	// maxSearched is how many ancestors the whistle goes through before they are told apart by what may change.
	maxSearched = 4
	// indexReach is one more than the operations after which an index still is one, as in "pc + 1 + offset".
	indexReach = 3
	// maxAlternatives bounds the look into a choice, and maxLookahead the tests taken out of it.
	maxAlternatives = 200
	maxLookahead    = 4
	// The range of a number of the input is forgotten once it has decided maxDecided comparisons.
	maxDecided = 8
	// A joined place gives up all values once its function has been made again maxWidenings times.
	maxWidenings = 3
	// A frame that has waited for minWaits procedures gets a call for every part of the program.
	minWaits = 16
	// maxSeries bounds the tests of one variable that are made without a configuration.
	maxSeries = 64
	// maxViewDepth bounds how deeply lists of rows with known keys nest.
	maxViewDepth = 3
	// idleFuel bounds the look into a branch that may make no difference.
	idleFuel   = 300
	maxSettled = 64

	// A function of the library that reaches more code than maxFusible is unfolded only for known data.
	maxFusible = 100

	// maxJoinPoint is the size up to which a binding that several branches end in is copied into them.
	maxJoinPoint = 30

	// minSharedValue is the size above which a value is a configuration.
	minSharedValue = 12
	// Residual code gets no warning for a known list of literals up to the size minLeftoverList,
	// nor for fewer than minLeftovers values of a type that do not nest.
	minLeftoverList, minLeftovers = 32, 8
	// maxInlineData is the size up to which known data is written where it is used.
	maxInlineData = 32
	// A mark's code is fused with its callers only up to the size maxFusedResidual.
	maxFusedResidual = 100
)

// scaleBudgets is told that more data has become known. The residual program of a mark is as large as that.
func (s *specializer) scaleBudgets() {
	if s.automatic || s.Tight > 0 {
		return
	}
	more := func(base int) int { return base * (s.atoms.Len() - s.known) / dataPerScale }
	s.limits.steps += more(s.base.steps)
	s.limits.size += more(s.base.size)
	s.limits.term += more(s.base.term)
	s.limits.run += more(s.base.run)
	s.known = s.atoms.Len()
}
