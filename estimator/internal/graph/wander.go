package graph

import (
	"cmp"
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Wander holds the variances that the random walks add in a unit of time.
type Wander struct {
	Skew   float64 // every oscillator's
	Offset float64 // of a steered clock, or of the paper's model; mostly zero
	Floor  float64 // of a path that changes its length; mostly zero
}

// clockNoise returns the covariance that θ and s gain in dt.
func (w Wander) clockNoise(dt float64) mat {
	skew := w.Skew * dt
	return symmetric(skew*dt*dt/3+w.Offset*dt, skew*dt/2, skew)
}

const pieces, pieceKnots = 4, 4096

// evidence returns the log probability of the sites and of w, up to a constant.
// On a long chain it reads evenly spread pieces.
func (c *chain) evidence(w Wander) float64 {
	sum := c.wanderPrior(w)
	if len(c.knots) <= pieces*pieceKnots {
		return sum + c.pieceEvidence(0, len(c.knots), w)
	}
	for i := range pieces {
		from := i * (len(c.knots) - pieceKnots) / (pieces - 1)
		sum += c.pieceEvidence(from, from+pieceKnots, w)
	}
	return sum
}

func (c *chain) pieceEvidence(from, to int, w Wander) float64 {
	m := c.vague(from)
	if c.symmetric < c.knots[from].first || c.symmetric >= c.end(to-1) {
		c.pinAsymmetry(&m, from)
	}
	m.absorb(&c.knots[from].data)
	factor := 1.0
	for k := from + 1; k < to; k++ {
		l := c.link(k, w)
		if factor *= l.forward(&m); factor > 1e100 {
			m.level, factor = m.level-math.Log(factor)/2, 1
		}
		m.absorb(&c.knots[k].data)
	}
	c.pace.work(4 * (to - from))
	return m.logIntegral() - math.Log(factor)/2
}

// usualSkewChange is how far a crystal's skew might move over a log. It is a ratio, so it assumes no unit.
const usualSkewChange = 3e-8

func (c *chain) usualWander() float64 {
	return usualSkewChange * usualSkewChange / max(c.duration(), c.Tick)
}

// wanderPrior leans gently towards the usual wander. It decides only where the rows cannot,
// and there it keeps the wander from collapsing to zero.
func (c *chain) wanderPrior(w Wander) float64 {
	ratio := w.Skew / c.usualWander()
	return -0.25 * math.Log(ratio+1/ratio)
}

// climb multiplies *rate, a field of c.wander, by up to ratio^±steps to raise the evidence,
// which is now at present. It returns the evidence reached.
func (c *chain) climb(rate *float64, present, ratio float64, steps int) float64 {
	start := *rate
	at := func(power float64) float64 {
		*rate = start * math.Pow(ratio, power)
		return c.evidence(c.wander)
	}
	direction, best := 1.0, 0.0
	ahead := at(1)
	behind := present
	if !(ahead > present) {
		direction, behind, ahead = -1, ahead, at(-1)
	}
	for ahead > present {
		best, behind, present = best+direction, present, ahead
		if steps--; steps == 0 {
			*rate = start * math.Pow(ratio, best)
			return present
		}
		ahead = at(best + direction)
	}
	// The top of the parabola through the last three.
	if bend := 2*present - ahead - behind; bend > 0 && !math.IsInf(bend, 0) {
		offset := (ahead - behind) / (2 * bend)
		if top := at(best + direction*offset); top > present {
			return top
		}
	}
	*rate = start * math.Pow(ratio, best)
	return present
}

// searchSkewWander looks at all plausible rates for the best evidence, and returns that.
// Below the rate at which wander becomes noticeable the evidence is flat, so climbing alone would stall.
func (c *chain) searchSkewWander() float64 {
	const ratio, mostSteps, hopeless = 100, 16, 10
	best, rate := math.Inf(-1), c.usualWander()
	for i := range mostSteps {
		w := c.wander
		w.Skew = c.usualWander() * math.Pow(ratio, float64(i))
		if evidence := c.evidence(w); evidence > best {
			best, rate = evidence, w.Skew
		} else if !(evidence > best-hopeless) {
			break
		}
	}
	c.wander.Skew = rate
	return c.climb(&c.wander.Skew, best, 10, mostSteps)
}

// tuneWander moves the wander towards the best evidence, and returns that less the price of its walks.
// The sites hold only near the wander that they were fitted at, so the steps are short.
func (c *chain) tuneWander() float64 {
	const ratio, steps = 3, 3
	walk := c.noticeableWalk()
	evidence := c.evidence(c.wander)
	// probe raises a rate that is too low to matter, if a noticeable one has more evidence.
	probe := func(rate *float64, noticeable float64) {
		was := *rate
		for _, tried := range [...]float64{noticeable, 30 * noticeable} {
			if *rate = tried; tried > 10*was {
				if better := c.evidence(c.wander); better > evidence {
					evidence = better
					return
				}
			}
		}
		*rate = was
	}
	if c.settled {
		floorMoves, queuesLast := c.roundTripHabits()
		if floorMoves {
			probe(&c.wander.Floor, walk)
		}
		if floorMoves || !queuesLast && c.spread > c.Tick {
			probe(&c.wander.Offset, walk)
		}
	}
	for _, rate := range []*float64{&c.wander.Floor, &c.wander.Offset} {
		if *rate > 0 {
			evidence = c.climb(rate, evidence, ratio, steps)
		}
	}
	evidence = c.climb(&c.wander.Skew, evidence, ratio, steps)

	// The walks of θ and d are rare, so each stays only if it pays its price.
	all := c.wander
	best := evidence - c.walkPrice(all)
	for _, w := range []Wander{{all.Skew, 0, all.Floor}, {all.Skew, all.Offset, 0}, {all.Skew, 0, 0}} {
		if w != all && w != c.wander {
			if merit := c.evidence(w) - c.walkPrice(w); merit > best {
				best, c.wander = merit, w
			}
		}
	}
	return best
}

func (c *chain) walkPrice(w Wander) float64 {
	price := math.Log(float64(len(c.Rows))) * WalkPrice
	switch {
	case w.Floor > 0 && w.Offset > 0 && (w.Offset > 10*w.Floor || w.Floor > 10*w.Offset):
		return 1.5 * price
	case w.Floor > 0:
		return price / 2 // the round trips have shown it already, and each direction may walk by itself
	case w.Offset > 0:
		return 2.5 * price
	}
	return 0
}

var WalkPrice = Tune("walkprice", 1)

// noticeableWalk returns the rate at which a walk of θ or d would about double the estimate's variance.
func (c *chain) noticeableWalk() float64 {
	variance := median(numeric.Sample(len(c.knots), 256, func(k int) (float64, bool) { return c.knots[k].delayVariance, true }))
	return variance * variance * c.precision * float64(len(c.Rows)) / max(c.duration(), c.Tick)
}

// roundTripHabits tells a floor that moves from queues that last. Both would pass for walks,
// but round trips keep returning to the same floor when only queues come and go.
func (c *chain) roundTripHabits() (floorMoves, queuesLast bool) {
	const pieces, leastRows = 8, 10
	var wanders, gaps, memories []float64
	from := 0
	for i := 0; i <= len(c.changes); i++ {
		if i < len(c.changes) && (c.changes[i].path == samePath || c.changes[i].merit < 4*c.price()) {
			continue
		}
		_, to := c.stretch(i)
		var floors []float64
		for piece := 0; piece < pieces && to-from >= max(pieces*leastRows, len(c.Rows)/pieces); piece++ {
			start := from + piece*(to-from)/pieces
			memories = append(memories, memory(c.roundTrips(start, min(to, start+routeWindow), routeWindow)))
			trips := c.roundTrips(start, start+(to-from)/pieces, routeWindow)
			floor := numeric.Quantile(trips, 0.02)
			floors, gaps = append(floors, floor), append(gaps, numeric.Quantile(trips, 0.25)-floor)
		}
		if floors != nil {
			wanders = append(wanders, numeric.Quantile(floors, 0.6)-numeric.Quantile(floors, 0.15))
		}
		from = to
	}
	congested := numeric.Quantile(gaps, 0.9) > 5*numeric.Quantile(gaps, 0.1)
	return !congested && median(wanders) > Gate*median(gaps)+c.Tick, median(memories) > 1.5
}

var Gate = Tune("gate", 0.5)

// beyondDoubt is the merit, in prices, at which no wander could explain a change.
const beyondDoubt = 25

// dropRivalled drops the weakest change that more wander would explain as well, and reports whether there was one.
// The test of a single change cannot see that, as it takes the wander as known.
func (c *chain) dropRivalled(tune func() float64) bool {
	const mostDoubtful = 4
	var doubtful []int
	for k := range c.knots {
		if ch := c.knots[k].change; ch != nil && !ch.leap && !ch.vetted && ch.merit < beyondDoubt*c.price() {
			doubtful = append(doubtful, k)
		}
	}
	if len(doubtful) == 0 {
		return false
	}
	slices.SortStableFunc(doubtful, func(a, b int) int { return cmp.Compare(c.knots[a].change.merit, c.knots[b].change.merit) })
	doubtful = doubtful[:min(len(doubtful), mostDoubtful)]
	with := tune()
	wander := c.wander
	for _, k := range doubtful {
		ch := c.knots[k].change
		c.knots[k].change = nil
		// The evidence already charges for the change's size, but not for its place.
		if c.sampled(k) && tune() > with-RivalPrice {
			c.refute(ch.Row)
			c.changes = slices.DeleteFunc(slices.Clone(c.changes), func(other Change) bool { return other.Row == ch.Row })
			return true
		}
		c.knots[k].change, c.wander, ch.vetted = ch, wander, true
	}
	return false
}

var RivalPrice = Tune("rival", 4)

// sampled tells whether the evidence reads knot k.
func (c *chain) sampled(int) bool { return len(c.knots) <= pieces*pieceKnots }
