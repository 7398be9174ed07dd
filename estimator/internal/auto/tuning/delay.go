package tuning

// The histogram of delays, and the fence below which they count as wrongly stamped.
const (
	MiddleBins          = 28   // resolve the bulk of a law, and a fit's time grows with them
	TailBinDivisor      = 2    // a bin holds at most half as many delays as lie beyond it, so bins narrow towards the edges
	WidthQuantile       = 0.02 // a width runs from here to the median: near the floor, but clear of strays
	FenceLowQuantile    = 0.1  // the fence is measured from here, above any likely share of wrong stamps
	FenceHighQuantile   = 0.35 // and its spread up to here, below the queues of a busy path
	FenceSpreads        = 5    // Gaussian noise hardly ever reaches so far
	FenceSmallSample    = 200  // over the number of delays, adds spreads where their estimate is unsure
	LeastFastPathDelays = 6    // fewer delays below the fence can cluster by chance
	RarestFastPath      = 200  // a path taken by under one delay in this many is too thin to rest a floor on
	FastPathSeparation  = 3    // interquartile ranges between a cluster and the rest; wrong stamps scatter more
)

// The parts of a law.
const (
	TailPseudocount      = 0.25 // imagined delays in each tail, so that no real one is ever impossible
	MostEarlyWeight      = 1e-3 // or the lowest delays, which matter most, would be cheap to ignore
	LeastPartWeight      = 1e-9 // no data can tell it from zero, yet its logarithm can recover
	LeastEdgeWeight      = 0.02 // a lighter part has too few delays to define an edge
	SharpHumpJitters     = 4    // a hump with under this many times the noise's variance is an edge too
	EarlyTailNoises      = 3    // standard deviations; wide enough for the tail below the floor to ignore the noise
	NoisePerLeastWait    = 10   // shorter waits vanish in the noise, and would cancel to rounding error
	NoisePerLeastUniform = 100  // likewise for a uniform wait, whose formula cancels less
)

// Fisher scoring with Levenberg-Marquardt damping.
const (
	MostScoringSteps         = 16   // the next round resumes an unfinished fit
	ScoringLookahead         = 6    // gains shrink, so a fit that this many more like the last would not save is given up
	ConvergedGainsPerPenalty = 12   // a gain this many times under a parameter's penalty changes no choice of model
	FirstDamping             = 1e-3 // most fits start close, so the first step is almost undamped
	DampingFall              = 5    // after a gain; slower than the rise, to avoid alternating
	DampingRise              = 10   // after a loss, as Marquardt's rule has it
	LeastRetryDamping        = 0.01 // less would repeat the step that failed
	LongestLogStep           = 1.5  // the quadratic approximation holds no further in a logarithm
	LogParameterRidge        = 0.3  // keeps parts that explain almost nothing from taking huge steps
	NegligibleSensitivity    = 1e-4 // of a bin's log probability to a parameter; skipping less saves most of the work
)

// The penalised likelihood. "Penalties" are multiples of one parameter's, and a nat is a unit of log likelihood.
const (
	PenaltyLogDivisor     = 3     // BIC has 2, but a missing part harms the offset more than a spare one
	PenaltyDelaysPerNat   = 20000 // no mixture fits a large sample exactly, so the penalty also grows linearly
	OwnJitterPenalties    = 1     // the same clocks stamp both directions, so unequal noise needs more evidence
	BareFloorPenalties    = 5     // a floor that almost nothing rests on could be anywhere
	UniformPenalties      = 0.5   // a uniform part can put its upper edge at any chance gap
	UniformSurcharge      = 1     // nats besides, for small samples, which have most such gaps
	FalseEdgePenalties    = 4     // a hard edge that is not in the data pulls the estimate about more than any other misfit
	FalseEdgeDelaysPerNat = 10    // and the more so, the more delays its part holds
	EdgeContrast          = 2     // a real edge has at least this many times more delays just inside than just outside
	EdgeWindowsPerScale   = 5     // those are counted over a window short enough to tell an edge from a slope
	EdgeWindowNoises      = 2     // plus the standard deviations over which noise smears the edge
	AtomPreference        = 2     // penalties that a model may lose when the floor takes the place of a narrow hump
)

// The search for a model.
const (
	MostParts           = 10    // with the two tails; each costs time in every evaluation
	SketchParts         = 5     // the first, blurred delays show no more
	SmallSample         = 400   // delays; fewer are fitted about equally well by every starting model, so each is searched from
	LargeSample         = 20000 // delays; with more, a poor sketch would waste more time than it saves
	StartLateWeight     = 0.05  // covers the outliers until other parts take them
	StartLateWidths     = 3     // starts the power-law tail beyond the bulk
	UnequalWidthRatio   = 1.3   // directions that differ by more start with weights of their own
	UnequalWidthNoise   = 8     // over the root of the number of delays, allows for chance in that ratio
	MostExtensions      = 3     // proposals fitted in full at each step, since the quick estimate ranks them only roughly
	LeastProposalGain   = 1     // nats; a proposal that promises less seldom earns its penalty
	LeastNewWeight      = 1e-4  // lets a new part grow in a direction that did not ask for it
	MostNewWeight       = 0.5   // one Newton step is too rough to overturn the model
	MostDensityRatio    = 100   // keeps a single stray delay from deciding on a proposal
	LongestWaitQuantile = 0.999 // longer waits are left to the power-law tail
	LeastWaitRatio      = 2.5   // between proposed scales; the fit finds those in between
	MostWaitScales      = 10    // bounds the proposals when the tail is far longer than the noise
	NarrowHumpBins      = 3     // the fewest that show a peak
	WideHumpBins        = 10    // about a third of the bulk, as a second route would fill
	ShelfNearFloor      = 0.5   // of its scale; a shelf that near may be a plain queue
	DropTrialPenalties  = 2     // a part is tried for dropping if it seems worth less, since the Wald test is rough
	LeastAtomWeight     = 0.01  // a lighter hump must not move the floor
	AtomShiftsPerWidth  = 4     // a hump can stand for the floor only within a quarter of the width from it
	AtomScalesPerWidth  = 40    // and only if it is as narrow as timestamp noise
)

// UniformEndQuantiles are where a proposed uniform wait may end: under a queue, or as nearly the whole law.
var UniformEndQuantiles = [...]float64{0.5, 0.9, 0.99}

// The table of a law's score. A cell that misses a tolerance is computed exactly instead.
const (
	TableTolerance     = 0.02               // in log density: far less than one delay's evidence
	TableBendTolerance = 4 * TableTolerance // looser, since a change of curvature matters only to higher order
)
