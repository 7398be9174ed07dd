package graph

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/delay"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// gaussian is a belief about one number.
type gaussian struct{ mean, variance float64 }

// without returns the cavity: the belief with a site's own part taken out.
func (g gaussian) without(s site) gaussian {
	const leastRest = 1e-4 // a site that alone holds up the belief leaves only rounding error
	rest := 1 - float64(s.precision)*g.variance
	if rest < leastRest {
		return gaussian{g.mean, g.variance / leastRest}
	}
	growth := 1 / rest
	return gaussian{(g.mean - float64(s.pull)*g.variance) * growth, g.variance * growth}
}

// cavities calls each with what all other delays say about the excess of each delay at knot k.
func (c *chain) cavities(k int, past *message, each func(row int, cavity [2]gaussian)) {
	n := &c.knots[k]
	move, p := n.belief(past)
	mean := n.state.plus(move)
	// The variance of θ + a ± d, dt after the knot, is a quadratic in dt.
	flat, linear := p.clock.xx+2*p.cross.xy+p.path.yy+p.path.xx, 2*(p.clock.xy+p.cross.yy)
	flatSigned, linearSigned := 2*(p.cross.xx+p.path.xy), 2*p.cross.yx
	least := 1e-9 * c.Rounding
	for i, end := n.first, c.end(k); i < end; i++ {
		r := &c.Rows[i]
		if r.Bad {
			continue
		}
		sent := r.Time - n.time
		back := sent + float64(r.Span)
		var f, b gaussian
		f.mean, b.mean = mean.excess(r, n.time)
		f.variance = numeric.AtLeast(least, flat+flatSigned+sent*(linear+linearSigned+sent*p.clock.yy))
		b.variance = numeric.AtLeast(least, flat-flatSigned+back*(linear-linearSigned+back*p.clock.yy))
		each(i, [2]gaussian{f.without(c.sites[i][Forward]), b.without(c.sites[i][Backward])})
	}
	c.pace.work(c.end(k) - n.first)
}

// refiner refits sites during one sweep, and measures how far they can be trusted in the next.
type refiner struct {
	laws   [2]*delay.Table
	floors [2]float64
	reach  [2]float64 // of the noise above the floors
	trust  trust
	audit  audit
}

// refit moves s towards the site that gives the cavity the same mean and variance as the law does.
// It returns the slope of the log likelihood.
func (r *refiner) refit(s *site, direction int, cavity gaussian, congested bool) float64 {
	const (
		damping        = 0.6  // the sites of a knot are refitted together, and would overshoot
		leastRest      = 0.02 // caps how much one delay may shrink a variance
		leastCurvature = 0.03 // per squared slope; bounds the step along a straight tail
	)
	slope, curvature := r.laws[direction].Score(cavity.mean, cavity.variance)
	if congested && (slope < 0 || cavity.mean > r.reach[direction]+3*math.Sqrt(cavity.variance)) {
		slope, curvature = 0, 0
	}
	precision := curvature / numeric.AtLeast(leastRest, 1-curvature*cavity.variance)
	kept := numeric.AtLeast(leastCurvature*slope*slope/(1+slope*slope*cavity.variance), precision)
	if below := r.floors[direction] - cavity.mean; below > 0 && precision < 0 {
		// The tail below the floor curves the wrong way. This weight steps to the floor and no further.
		kept = numeric.AtLeast(kept, slope/(below+math.Sqrt(cavity.variance)))
	}
	r.audit.precision[direction] += precision
	r.audit.kept[direction] += kept

	leverage := kept * cavity.variance / (1 + kept*cavity.variance)
	r.audit.leverage += leverage
	r.audit.leverageSquares += leverage * leverage

	kept *= r.trust.precision[direction]
	pull := kept*(cavity.mean+slope*cavity.variance) + slope
	s.precision += float32(damping * (r.trust.share*kept - float64(s.precision)))
	s.pull += float32(damping * (r.trust.share*pull - float64(s.pull)))
	return slope
}

// refitSites refits the sites of the chosen knots, in order of time, so that each profits from those before it.
func (c *chain) refitSites(chosen func(k int) bool) *audit {
	r := refiner{laws: c.tables, floors: c.edges(), trust: c.trust}
	for d, floor := range r.floors {
		r.reach[d] = floor + 2*math.Sqrt(c.laws[d].Jitter)
	}
	refit := func(row int, cavity [2]gaussian) {
		sites, congested := &c.sites[row], &c.Rows[row].congested
		r.audit.add(
			r.refit(&sites[Forward], Forward, cavity[Forward], congested[Forward]),
			r.refit(&sites[Backward], Backward, cavity[Backward], congested[Backward]))
	}
	c.walk(func(k int, past *message) {
		if chosen(k) {
			c.cavities(k, past, refit)
			c.gather(k)
		}
	})
	return &r.audit
}

// sweep refits every site once.
func (c *chain) sweep() {
	audit := c.refitSites(func(int) bool { return true })
	c.precision = 0
	for d, kept := range audit.kept {
		c.precision += c.trust.share * c.trust.precision[d] * kept / float64(len(c.Rows))
	}
	c.precision = numeric.AtLeast(1e-6/(c.spread*c.spread), c.precision)
	c.trust = audit.trust()
}

func (c *chain) edges() [2]float64 {
	return [2]float64{c.laws[Forward].Edge(), c.laws[Backward].Edge()}
}

// stiffen makes each site of the chosen knots resist a move of more than its delay's distance from the floor. Along a straight
// tail a site pulls without limit, so a stretch that a new change sets free would leap far past its floor.
// The next sweeps undo this.
func (c *chain) stiffen(chosen func(k int) bool) {
	edges := c.edges()
	for k := range c.knots {
		if !chosen(k) {
			continue
		}
		n := &c.knots[k]
		noise := math.Sqrt(n.delayVariance)
		for i, end := n.first, c.end(k); i < end; i++ {
			for d := range c.laws {
				s, x := &c.sites[i][d], n.excessIn(d, &c.Rows[i])
				extra := math.Abs(float64(s.pull)-float64(s.precision)*x) / (math.Abs(x-edges[d]) + noise)
				s.precision, s.pull = s.precision+float32(extra), s.pull+float32(extra*x)
			}
		}
		c.pace.work(c.end(k) - n.first)
	}
}
