package driving

// Specialization ends because every loop of it draws on a budget.
// Budgets count steps and nodes, never time, so that the result is always the same.

// Limits are the budgets of one expression.
type Limits struct {
	// Steps bounds all passes of an attempt together; Size bounds the residual code of each.
	Steps, Size int
	// Run and Speculation bound one local run and the speculation of one thunk.
	Run, Speculation int
	// Closed bounds all closed calls together, and Data the result of one.
	Closed, Data int
	// Term bounds one configuration.
	Term int
	// Pack is how many frames of a deep stack are packed into one.
	Pack int
	// Pinned is how many values one call of "known" may have.
	Pinned int
	// Fixed says that they do not grow with the known data.
	Fixed bool
}

const (
	// A local run may let a configuration grow to MinRunSize and NodesPerDatum for each node
	// of known data, or by the factor runGrowth, before it is taken again with care.
	MinRunSize, NodesPerDatum, runGrowth = 400, 16, 4
	// minRunFuel is what is left of the fuel for a run after many have used it up.
	minRunFuel      = 2_000
	maxCarefulCalls = 200
	// A shared thunk that holds known data may take this share of the steps to become a value.
	expandShare = 8
	// A function whose speculation has wasted its fuel maxWasted times gets little more.
	maxWasted = 5
	// minGrowth is what speculation may add to the smallest configuration.
	minGrowth = 64
	// maxRounds bounds how often evaluation is tried again after speculation has made progress.
	maxRounds = 4
	// A closed call after the first stop is evaluated if its arguments have minClosedSize
	// nodes. Its result may be dataGrowth times as large.
	minClosedSize = 16
	dataGrowth    = 8
	// A constant that may be a program may be programGrowth times as large as other data.
	programGrowth = 16
	// Each node of the arguments adds fuelPerDatum to the fuel, so that a long text can be parsed.
	fuelPerDatum   = 300
	maxGeneration  = 4
	maxClosedDepth = 4
	// The budgets of a mark grow with each dataPerScale nodes of known data.
	dataPerScale = 400
	// indexReach is one more than the operations after which an index still is one, as in "pc + 1 + offset".
	indexReach = 3
	// lookaheadSteps bounds the look into a choice, and MaxLookahead the tests taken out of it.
	lookaheadSteps = 10_000
	MaxLookahead   = 4
	// A side of a choice is tried with maxPruning frames that wait for it.
	maxPruning = 16
	// The range of a number of the input is forgotten once it has decided maxDecided comparisons.
	maxDecided = 8
	// A pack of thunks has as many nodes as one of frames that have nodesPerFrame.
	nodesPerFrame = 8
	// maxViewDepth bounds how deeply lists of rows with known keys nest.
	maxViewDepth = 3
	// idleFuel bounds the look into a branch that may make no difference.
	idleFuel   = 300
	maxSettled = 64
	// A function of the library that reaches more code than maxFusible is unfolded only for known data.
	maxFusible = 100
	// maxJoinPoint is the size up to which a binding that several branches end in is copied into them.
	maxJoinPoint = 30
	// MaxInlineData is the size up to which known data is written where it is used.
	MaxInlineData = 32
)

// ScaleBudgets is told that more data has become known. The residual program of a mark is as large as that.
func (d *Driver) ScaleBudgets() {
	if d.Limits.Fixed {
		return
	}
	more := func(base int) int { return base * (d.Atoms.Len() - d.Known) / dataPerScale }
	d.Limits.Steps += more(d.base.Steps)
	d.Limits.Size += more(d.base.Size)
	d.Limits.Term += more(d.base.Term)
	d.Limits.Run += more(d.base.Run)
	d.Known = d.Atoms.Len()
}

// Renew gives a new attempt a share of the steps that the first had.
func (d *Driver) Renew(share int) {
	d.Limits.Steps = d.Steps + d.base.Steps*(dataPerScale+d.Known)/dataPerScale/share
}
