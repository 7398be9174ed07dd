package tuning

import "math"

// Yardsticks that all stages share. A nat is a unit of log likelihood.
const (
	SampleRows       = 1 << 14 // behind a statistic of the whole log, so that it costs the same at any length
	Outlier          = 3       // standard deviations that Gaussian noise seldom reaches
	Decisive         = 10      // nats that settle a comparison
	Hopeless         = 30      // nats below the best from which nothing recovers
	LeastRowsForLaws = 12      // fewer cannot show the shape of a law
	LeastStretch     = 6       // fewer rows cannot show a change by statistics, only by its sheer size
	LeastTicks       = 1.5     // a smaller jump is a coarse clock's own tick
	BestRows         = 0.1     // the share of the round trips that stand for the floor
	CalmShare        = 0.15    // of the blocks are taken to be free of congestion
)

// The smoother's prior.
const (
	VagueScales = 1e3  // typical errors: wide enough to bias nothing, and narrow enough for floats
	MostSkew    = 0.01 // the skew's standard deviation before any row is seen, which covers RC oscillators
)

// Choosing a model.
const (
	UsualSkewChange      = 3e-8 // how far a crystal's skew moves over a log; a ratio, so it assumes no unit
	FrequencyPriorWeight = 0.25 // nats for each factor of e from the usual walk: a hint that any data overrule
	CommonWalkPenalty    = 4    // nats, for one more rate
	SwingPenalty         = 6    // for a rate and a memory
	PhaseWalkPenalty     = 12   // it is rare, and can follow almost anything
	PromisingGain        = 1.5  // nats that a first guess must gain to be worth tuning
	ScoredNodes          = 2048 // fix a rate to within a few per cent, at any length of log
	ScoredRun            = 32   // neighbouring nodes in an excerpt: enough to show the quickest walks
	ClimbRatio           = 3    // of a rate in one step; the score is nearly a parabola over that
	NearSteps            = 2    // as far as sites that were fitted at one rate hold
	LadderRatio          = 8    // between the times tried for a new walk; a climb finds those in between
	MostSteps            = 18   // of a ladder or a climb; that many rungs span the rates of all clocks
	LeastWalkMemory      = 0.06 // of a log; a swing that is fitted to a true random walk seldom forgets sooner
	AlikeRatio           = 2    // of two rates that give practically the same estimate
)

// Finding changes.
const (
	ChangePenalty     = 6    // nats beyond the log of the rows, so that chance seldom invents a change in a log
	StepPenalty       = 4    // more for a clock step, which moves the answer and which users act on
	SecondSizePenalty = 8    // more for each further size that a kind has
	TrialDiscount     = 7    // what a change that inflates the walks can hide of its own worth
	TrialChanges      = 2    // are tried at that discount at once, since a detour has two ends
	SearchRounds      = 8    // each uncovers changes several times smaller than the round before
	PlacingRounds     = 3    // a change and the curve beside it have agreed by then
	JumpWidth         = 10   // of its prior, in its own sizes: no bias, and a small charge in the score
	SwingRange        = 5    // standard deviations from one end of a swing to the other
	MoreRestless      = 1.5  // the floors' variance changes by less through chance
	HopGroup          = 32   // neighbouring raw offsets that show the local drift
	EvidentScatters   = 10   // median deviations that even long-tailed hops do not reach
	LeastSlew         = 3    // rows; fewer between the two levels of a step are wrong stamps
	FarthestSlide     = 1024 // rows, several times the longest block
	WorthMoving       = 0.3  // nats; less would only make a change hop between equal rows
	PossiblePlace     = 3    // nats below the best row, which makes about a 95% set
	QueueOdds         = 4    // nats by which any long delay in congestion is less likely than a short one
)

// The survey.
const (
	BlockDivisor         = 4       // of the root of the rows: blocks and their number then grow together
	MostBlockRows        = 64      // beyond this a clock wanders within a block, unless the picks show otherwise
	MostBlocks           = 1 << 14 // bounds the survey's time and memory
	LeastBlocks          = 64      // are kept when blocks grow, to tell the models apart
	SharperPicks         = 8       // doubling a block divides a variance by 4 at most, unless packets hit the floor exactly
	LeastPicks           = 3       // in a stretch: two for its line, and one to test that
	NoiseAllowance       = 1.3     // for the winsorising and for chance, or a swing with no memory would make up the rest
	StrayPick            = 4       // variances; the least of three misses seldom reaches it
	StrayShare           = 0.2     // of the picks may be outliers without being the noise
	PickWindow           = 25      // picks whose scatter is steady enough to compare
	NoisyPicks           = 16      // times the calm variance, which such windows do not reach by chance
	QueuedLead           = 8       // times the usual lead of a pick over the next fastest packets, which a calm block does not reach
	MostNoisyDiscount    = 120     // picks that can all err the same way, in a long spell of load
	CongestionBlock      = 32      // rows whose median is steady to a fifth
	LeastCongestedBlocks = 3       // shorter bursts are just the tail of the law
	CongestedSlack       = 1.5     // times the calm slack, which steady queues seldom reach
	CongestedScatter     = 2       // the same for the scatter, which is noisier
	ScatterPieces        = 8       // of the log, whose scatter is compared
	ScatterChance        = 8       // over the root of a piece's rows: the most that chance parts their log scatters
)

// Expectation propagation.
const (
	MostRounds          = 14      // most fits need 3 to 5, and one that needs more than this is going in circles
	SettledMove         = 0.2     // variances; a smaller move of the offset no longer matters
	Sweeps              = 3       // in a round, after which the damping has left 6% of the old sites
	Damping             = 0.6     // the sites of a node are refitted together, and would overshoot
	LeastRest           = 0.02    // caps how much one delay may shrink a variance
	LeastCurvature      = 0.03    // per squared slope; bounds the step along a straight tail
	LeastPrecisionShare = 0.3     // caps the correction for dropped negative precisions, which is noisy
	LeastSoftness       = 0.1     // of the blur: an edge cannot be shown to be much sharper than the estimate beside it
	MostBlur            = 16      // times the usual; such residuals would only smear the law
	LawRows             = 1 << 15 // that the laws are learnt from; more would only find parts that do not matter
	MostNodes           = 1 << 18 // bounds the memory
	MostNodeRows        = 64      // beyond this the nodes cost little beside their rows
	NodeCoarseness      = 0.004   // the most wander within a node, as a share of the variance that its rows leave
	LeastBatches        = 6       // fewer say too little about their variance
	BatchSignificance   = 2.5     // standard deviations, as several lengths of batch are tried
	IndependentShare    = 0.3     // delays that are worth less than this are lasting queues
)

// Where the laws end.
const (
	EdgeDelays        = 2        // times the cube root of a sample lie where its law is still a power
	MostEdgeDelays    = 100      // the grids are too coarse for more evidence than these give
	EdgeNoises        = 4        // standard deviations below an edge, beyond which a delay is no noise
	MostStrayShare    = 0.05     // more delays below an edge are a part of the law, even in a dirty log
	SharpEdgeNoises   = 8        // a law that is wider than this has its noise in a small part of the edge
	FinestEdge        = 0.003    // of an edge's width, below which depths are not told apart
	DepthRatio        = 1.5      // between the depths tried for a floor
	NoiseRungs        = 20       // sizes of the noise that are tried
	UnequalNoise      = 0.02     // the prior probability that the directions' noise differs
	MostJitterRatio   = 1.5      // to the mixtures' own, which errs on the high side
	MixtureTrust      = 0.5      // the most weight of the mixtures' own floors
	MixtureTolerance  = 8        // halves that weight where they lie 1.5 standard deviations from the edges'
	GaussianTolerance = 0.15     // in the ratios of a law's quantiles, which parts for queues exceed
	NoiseSkewness     = 1.0 / 32 // how far queues too short to see move a median, for the width that they add
	ShapeDifference   = 0.3      // in the log spacings of two textbook laws of one mean
	EdgeCover         = 0.8      // set by simulation: a floor's variance comes mostly from a long tail that a 95% interval need not reach
	DifferenceDoubt   = 0.2      // the floors are parted only once equal laws are less likely than this, as parting them adds error
	DifferenceCover   = 0.5      // set by simulation, so that intervals hold on pairs of different laws
	DirtyShare        = 0.01     // of the rows being wrongly stamped suggests that more are unnoticed
)

// ShapeQuantiles part a sample finely near its floor, where its shape matters most.
var ShapeQuantiles = [...]float64{0.03, 0.12, 0.35, 0.7, 0.93}

// EdgeShapes lists the powers at which a law may start and the shares that do not wait at all,
// with their prior probabilities. One queue gives the first power, and each further one adds to it.
var EdgeShapes = [...]struct {
	Power           int
	Unqueued, Prior float64
}{
	{1, 1, 0.1}, {1, 0.7, 0.05}, {1, 0.3, 0.05}, {1, 0.08, 0.05}, {2, 0.3, 0.02}, {2, 0.08, 0.02},
	{1, 0, 0.3}, {2, 0, 0.17}, {3, 0, 0.1}, {4, 0, 0.08}, {6, 0, 0.06},
}

// The lowest level of a restless floor.
const (
	LeastRestlessJumps = 4   // fewer are a few routes, of which the lowest is simply taken as symmetric
	SpacedVisits       = 3   // spacings that are averaged; higher visits say little about the lowest level
	UnseenSpacings     = 2   // the standard deviation of the depth below the lowest visit, in mean spacings
	RestlessDepth      = 0.3 // of their span is left for the depth and the noise of two restless floors
)

// The interval. These were set by simulation, so that it holds 95% of the time across laws and lengths.
const (
	WideningForRates = 1.5 // over the curve's degrees of freedom, as its walks were learnt from the same rows
	WideningForTails = 0.9 // times the leverage, as errors on a sharp floor have long tails
	WideningForLaws  = 40  // over the rows, as the laws were learnt from them too
	GapAllowance     = 1.5 // times the widest gap in a tick's phases
	SwingsCover      = 0.3 // of the survey's variance, when both floors swing
	RivalCover       = 0.4 // of a squared distance, which puts a rival inside the interval
	CloseRival       = 3   // nats behind the best within which a rival is covered in full
	RivalFading      = 3   // nats further for each factor of e; no account is exactly true, so scores overstate
)

// Cover returns the share of its squared distance that a rival adds to the variance, when it is so many nats behind.
func Cover(behind float64) float64 {
	if !(behind < CloseRival+Decisive) {
		return 0
	}
	return RivalCover * min(1, math.Exp((CloseRival-behind)/RivalFading))
}
