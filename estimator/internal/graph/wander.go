package graph

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Wander holds the variances that the random walks add in a unit of time.
type Wander struct {
	Skew   float64 // every oscillator's
	Offset float64 // of a steered clock, or of the paper's model; mostly zero
	Floor  float64 // of a path that changes its length; mostly zero
}

func (w Wander) near(v Wander) bool {
	near := func(a, b float64) bool { return a <= 2*b && b <= 2*a }
	return near(w.Skew, v.Skew) && near(w.Offset, v.Offset) && near(w.Floor, v.Floor)
}

// clockNoise returns the covariance that θ and s gain in dt.
func (w Wander) clockNoise(dt float64) mat {
	skew := w.Skew * dt
	return symmetric(skew*dt*dt/3+w.Offset*dt, skew*dt/2, skew)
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
func (c *chain) tuneWander(allowed walks) float64 {
	const ratio, steps = 3, 2
	walk := c.noticeableWalk()
	evidence := c.evidence(c.wander)
	// A walk is tried at a low rate first. At a high one, the sites would promise far more than the laws keep.
	probe := func(rate *float64, leastGain float64) {
		if *rate > 0 {
			return
		}
		*rate = walk
		if better := c.evidence(c.wander); better > evidence+leastGain {
			evidence = better
		} else {
			*rate = 0
		}
	}
	switch allowed {
	case bothWalks:
		probe(&c.wander.Floor, 0)
		probe(&c.wander.Offset, 0)
	case offsetWalk:
		probe(&c.wander.Offset, 4)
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
	rivals := []Wander{{all.Skew, 0, all.Floor}, {all.Skew, all.Offset, 0}, {all.Skew, 0, 0}}
	if all.Floor > 0 {
		// If each direction walks by itself, θ walks as d does. A wild skew can mimic that, and no short step leads away from it.
		rivals = append(rivals, Wander{c.usualWander(), all.Floor, all.Floor})
	}
	for _, w := range rivals {
		if w != all && w != c.wander {
			if merit := c.evidence(w) - c.walkPrice(w); merit > best {
				best, c.wander = merit, w
			}
		}
	}
	return best
}

func (c *chain) walkPrice(w Wander) float64 {
	price := math.Log(float64(len(c.Rows)))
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

// noticeableWalk returns the rate at which a walk of θ or d would about double the estimate's variance.
func (c *chain) noticeableWalk() float64 {
	variance := numeric.Median(numeric.Sample(len(c.knots), 256, func(k int) (float64, bool) { return c.knots[k].delayVariance, true }))
	return variance * variance * c.precision * float64(len(c.Rows)) / max(c.Duration(), c.Tick)
}
