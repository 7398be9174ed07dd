package graph

import "math"

// On a long chain, the evidence reads so many evenly spread pieces.
const pieces, pieceKnots = 4, 4096

// evidence returns the log probability of the sites and of w, up to a constant.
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
	c.pace.work(knotCost * (to - from))
	return m.logIntegral() - math.Log(factor)/2
}

// usualSkewChange is how far a crystal's skew might move over a log. It is a ratio, so it assumes no unit.
const usualSkewChange = 3e-8

func (c *chain) usualWander() float64 {
	return usualSkewChange * usualSkewChange / max(c.Duration(), c.Tick)
}

// wanderPrior leans gently towards the usual wander. It decides only where the rows cannot,
// and there it keeps the wander from collapsing to zero.
func (c *chain) wanderPrior(w Wander) float64 {
	ratio := w.Skew / c.usualWander()
	return -0.25 * math.Log(ratio+1/ratio)
}
