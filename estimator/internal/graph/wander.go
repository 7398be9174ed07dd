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

// clockNoise returns the covariance that θ and s gain in dt.
func (w Wander) clockNoise(dt float64) mat {
	skew := w.Skew * dt
	return symmetric(skew*dt*dt/3+w.Offset*dt, skew*dt/2, skew)
}

// evidence returns the log probability of the sites and of w, up to a constant.
// On a long chain it reads evenly spread pieces.
func (c *chain) evidence(w Wander) float64 {
	const pieces, pieceKnots = 4, 4096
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

// tuneWander moves the wander towards the best evidence. The sites hold only near the
// wander that they were fitted at, so the steps are short.
func (c *chain) tuneWander(allKinds bool) {
	const ratio, steps = 3, 3
	evidence := c.climb(&c.wander.Skew, c.evidence(c.wander), ratio, steps)
	if !allKinds {
		return
	}
	price := 3 + math.Log(float64(len(c.Rows)))/2
	for _, rate := range []*float64{&c.wander.Floor, &c.wander.Offset} {
		without := evidence
		if was := *rate; was > 0 {
			*rate = 0
			without = c.evidence(c.wander)
			*rate = was
		} else {
			*rate = c.noticeableWalk()
			if evidence = c.evidence(c.wander); evidence < without {
				*rate, evidence = 0, without
				continue
			}
		}
		if evidence = c.climb(rate, evidence, ratio, steps); evidence < without+price {
			*rate, evidence = 0, without
		}
	}
}

// noticeableWalk returns the rate of a walk that would about double the variance of the estimate.
func (c *chain) noticeableWalk() float64 {
	variance := median(numeric.Sample(len(c.knots), 256, func(k int) (float64, bool) { return c.knots[k].delayVariance, true }))
	return 2 * variance * variance * c.precision * float64(len(c.Rows)) / max(c.duration(), c.Tick)
}
