package pe

// Specialization ends because every loop of it draws on one of these budgets.
// They count steps and nodes, never time, so that the result is always the same.

// limits are the budgets of one expression.
type limits struct {
	// steps bounds all attempts together; size bounds the residual code of each.
	steps, size int
	// run and speculation bound one local run and the speculation of one thunk.
	run, speculation int
	// closed bounds all closed calls together, and data the result of one.
	closed, data int
	// term bounds one configuration, and variants how many may share a skeleton before they are joined.
	term, variants int
}

var (
	// A mark is a request, and gets room for a large interpreted program.
	markLimits = limits{steps: 6_000_000, size: 20_000, run: 100_000, speculation: 20_000, closed: 3_000_000, data: 3_000, term: 5_000, variants: 40}
	// An automatic attempt is one of many.
	autoLimits = limits{steps: 200_000, size: 1_500, run: 10_000, speculation: 5_000, closed: 100_000, data: 400, term: 5_000, variants: 40}
	// With these, small programs run into every limit; see [Options.Tight].
	tightLimits = [TightLevels]limits{
		{steps: 200_000, size: 1_500, run: 10_000, speculation: 5_000, closed: 100_000, data: 400, term: 5_000, variants: 0},
		{steps: 200_000, size: 1_500, run: 6, speculation: 4, closed: 30, data: 3, term: 5_000, variants: 1},
		{steps: 2_000, size: 30, run: 40, speculation: 20, closed: 200, data: 10, term: 25, variants: 1},
	}
)

const (
	// A local run may let a configuration grow to minRunSize,
	// or by the factor runGrowth, before it is taken again with care.
	minRunSize = 400
	runGrowth  = 4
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

	// The budgets of a mark grow with each dataPerScale nodes that its closed parts give, up to maxScale times.
	dataPerScale = 1_000
	maxScale     = 20
	// maxPasses bounds the attempts with one ambition.
	maxPasses = 4
	// maxAlternatives bounds the look into a choice, and maxLookahead the tests taken out of it.
	maxAlternatives = 200
	maxLookahead    = 4
	// idleFuel bounds the look into a branch that may make no difference.
	idleFuel   = 300
	maxSettled = 64

	// minSharedValue is the size above which a value is a configuration.
	minSharedValue = 12
	// maxInlineData is the size up to which known data is written where it is used.
	maxInlineData = 32
	// autoSteps bounds the automatic attempts together; it is looked at after each autoBatch of them.
	autoSteps = 1_000_000
	autoBatch = 8
	// A call of which only numbers are known seldom pays, and gets one numberShare of the steps.
	numberShare = 20
	// A mark's code is fused with its callers only up to the size maxFusedResidual.
	maxFusedResidual = 100
	// maxAutoCase is the size of the largest case that is tried together with its subject.
	maxAutoCase = 24
	// maxAutoLibrary bounds the library's code that one function may bring into an automatic attempt.
	maxAutoLibrary = 300
	// autoGrowth bounds an automatic result, relative to the code and data that it replaces.
	autoGrowth = 4
)
