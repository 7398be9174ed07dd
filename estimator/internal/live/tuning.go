package live

// These are the values that the tracker was tuned with. A nat is a unit of log likelihood.
// A law's width runs from its low end to its median, and its spread is half of its bulk.

// The ladders of rates.
const (
	usualWander = 5e-10 // of a crystal's skew in a second, from which the search starts
	wanderRatio = 3     // between rungs; the best rate in between would gain only a few per cent
	calmestRung = -7    // 2e-13 in a second, as of an atomic clock
	wildestRung = 14    // 0.2% in a second, beyond an RC oscillator
	finestWalk  = 1e-14 // seconds a row, below any stamp's resolution
	walkRatio   = 3     // between rungs, as for the wander
	slowWalk    = 0.02  // widths a row: a slide that takes hundreds of rows to show
	fastWalk    = 0.5   // the same for a floor that moves about as much as the waits scatter
)

// The contest of accounts. A penalty is the nats by which a rival starts behind, and makes a false win that much rarer.
const (
	calmPenalty   = 1   // a calmer clock does no harm until the data object
	rungPenalty   = 2.5 // for each rung wilder, since a wild clock forgets what was known
	walkPenalty   = 12  // a floor that walks forgets too, and is rare
	roughPenalty  = 10  // more while the law is a guess, whose misfit would pass for a walk
	habitPenalty  = 3   // more for each factor of e by which the other floor has moved more often
	retunePenalty = 2   // for changing or ending a walk
	swapSkews     = 50  // standard deviations by which the skew may be out, if the wrong floor was taken to walk
	takeover      = 1   // nats of lead that a rival needs, so that two equals do not take turns
	giveUp        = 7   // nats lost since its start, from which a rival seldom recovers
	restDivisor   = 32  // a loser rests for this part of the rows so far, which saves most of the work
	longestRest   = 512 // rows; a surprise ends it anyway
)

// Sharing a node.
const (
	mostNodeRows = 32   // beyond this the nodes cost little beside their rows
	nodeWander   = 0.05 // the most wander within a node, as a share of the variance at its start
	nodeStrain   = 0.15 // standard deviations by which waiting sites may leave the estimate stale
)

// The site of a delay.
const (
	strayShare   = 1e-3 // of the delays are taken to be wrongly stamped, by any order of magnitude
	queueOnset   = 3e-3 // the chance in each row that congestion starts, so that one long delay is only the law's tail
	queueEnd     = 0.03 // and that it ends, so that one short delay does not end it
	queuedShare  = 0.9  // of the packets wait in it; the rest still reach the floor
	queueSpreads = 3    // the least scale of its waits, or it would only mimic the law
	queueGain    = 0.25 // of each wait goes into that scale, which thus follows within a few rows
	queueLeap    = 8    // scales, the most that one wait counts for, so that a wrong stamp is soon forgotten
	vagueSpreads = 2    // a prediction that is this much wider than the law sees it as a Gaussian
	blankSpreads = 100  // and one that is this much wider knows too little to doubt a stamp
	leastRest    = 0.25 // of a variance is left by one delay, since no later pass can take back a rash site
	mostGrowth   = 0.3  // of a variance is added where the law curves the wrong way
)

// Changes.
const (
	lowNoises     = 4   // standard deviations below the law's low end that make a delay a surprise
	highRun       = 8   // rows in a row above the law's median, which chance gives once in 256
	runDoubt      = 0.3 // widths by which the least of such a run lies above its floor, give or take as much
	changePenalty = 10  // nats: about one change in 20,000 rows
	secondSize    = 2   // more for a change with two sizes
	raisedPenalty = 8   // more for a step, if a restless floor may only have come down again
	followLead    = 1.5 // nats of lead at which the estimate follows a step that is not yet sure
	sureChange    = 8   // nats of lead at which a change is adopted and reported
	leastStepRows = 3   // an offset that comes back sooner was wrongly stamped, as in auto
	leastPathRows = 6   // a floor must stay for longer, since queues come and go
	trialRows     = 48  // a change that has not gained by then makes room for the next
	longestTrial  = 384 // rows for one that gains slowly
	strayWidths   = 2   // below a surprise, from where a delay is a bad stamp
)

// Learning the laws.
const (
	roughWait      = 0.85  // of the round trips' median excess is each direction's wait, which errs on the wide side
	roughRows      = 2     // over the rows adds to that, as a few round trips may agree by chance
	roughNoise     = 0.25  // of that wait; a soft edge forgives a wrong guess
	firstLaws      = 40    // rows; predictions from fewer are too blurred to show a law's shape
	replayRows     = 128   // are filtered again under each new law; more would take too long for one call
	lostWidths     = 3     // times the width that the round trips show, which both directions cannot truly exceed
	lessonGrowth   = 0.3   // of the rows so far come between two lessons, so that each has something new to learn
	longestLesson  = 16384 // rows between lessons in the long run, which keeps their cost under that of the filters
	lawRows        = 4096  // the latest residuals are kept: enough for the tails, and quick to sort
	mostLawParts   = 6     // with the two tails; each costs time in every row
	mostBlur       = 4     // times the median; residuals of vaguer predictions would only smear the law
	leastCalmShare = 0.2   // of the rows; congestion that leaves fewer is the law
)

// Levelling the floors.
const (
	keptLows      = 8  // shortest delays: enough to outvote a stray, and to show how thinly they lie
	lowAllowance  = 1  // standard deviations of the clock's error are added to each, so that rough early ones give way
	unseenWidths  = 1  // below a floor at its lowest, a short delay can only have been an error
	settlingRows  = 64 // that it takes to find a floor after it has jumped
	evenNoises    = 2  // standard deviations within which two floors count as having risen alike
	restlessMoves = 2  // of one floor alone; a single one is a new route
)

// The interval. These were set by simulation, so that it holds 95% of the time across laws and lengths.
const (
	widening    = 1.15 // of the filters' variance, as errors on a sharp floor have long tails
	earlyRows   = 30   // over the rows widens it further, as the laws were learnt from them too
	lowsDoubt   = 0.3  // of the spacing of the shortest delays
	clockDoubt  = 0.5  // of the clock's variance, which was in those delays too
	riseDoubt   = 0.3  // of a rise of the round trip that may be either floor's
	walkShare   = 0.25 // of that, if only one floor has ever moved
	unseenShare = 0.3  // of a restless floor's range may lie below its lowest level so far
)

// Judging an exchange before it is filtered.
const (
	recentExchanges = 32   // are remembered to spot repeats; a reply is seldom overtaken by more
	mostRefusals    = 8    // in a row overrule a tracker that rests on very few exchanges
	outageSpacings  = 1000 // after so long a gap, the exchanges that follow must bear its end out
	chanceGap       = 0.2  // of a tick is left between the phases of the recent exchanges by chance alone
	mostRateChange  = 1e-3 // a daemon slews by half this at most, so a faster move of the offset is a step
	absurdSkew      = 1e6  // beyond any mistake of a unit that floats could still follow
)
