package graph

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// refiner refits sites during one sweep, and measures how far they can be trusted in the next.
type refiner struct {
	*chain
	floors   [2]float64
	reach    [2]float64 // of the noise above the floors
	cavities cavities
	audit    audit
}

// refitSites refits the sites of the chosen knots, in order of time, so that each profits from those before it.
func (c *chain) refitSites(chosen func(k int) bool) *audit {
	r := refiner{chain: c, floors: c.edges()}
	for d, floor := range r.floors {
		r.reach[d] = floor + 2*math.Sqrt(c.laws[d].Jitter)
	}
	c.walk(func(k int, past *message) {
		if chosen(k) {
			r.cavities.measure(c, k, past)
			r.refit(Forward)
			r.refit(Backward)
			r.audit.add(r.cavities.delays[Forward], r.cavities.delays[Backward])
			c.gather(k)
		}
	})
	return &r.audit
}

// refit moves one direction's sites towards those that give each cavity the same mean and variance as the law does.
func (r *refiner) refit(direction int) {
	const (
		damping        = 0.6  // the sites of a knot are refitted together, and would overshoot
		leastRest      = 0.02 // caps how much one delay may shrink a variance
		leastCurvature = 0.03 // per squared slope; bounds the step along a straight tail
	)
	direction &= 1 // spares the bounds checks
	delays, a := r.cavities.delays[direction], &r.audit
	r.tables[direction].Score(delays)
	for i, row := range r.cavities.rows {
		q := &delays[i]
		mean, variance := q.X, q.Blur
		if r.Rows[row].Congested[direction] && (q.Slope < 0 || mean > r.reach[direction]+3*math.Sqrt(variance)) {
			q.Slope, q.Curvature = 0, 0
		}
		slope := q.Slope
		precision := q.Curvature / numeric.AtLeast(leastRest, 1-q.Curvature*variance)
		kept := numeric.AtLeast(leastCurvature*slope*slope/(1+slope*slope*variance), precision)
		if below := r.floors[direction] - mean; below > 0 && precision < 0 {
			// The tail below the floor curves the wrong way. This weight steps to the floor and no further.
			kept = numeric.AtLeast(kept, slope/(below+math.Sqrt(variance)))
		}
		leverage := kept * variance / (1 + kept*variance)
		a.precision[direction] += precision
		a.kept[direction] += kept
		a.leverage += leverage
		a.leverageSquares += leverage * leverage

		kept *= r.trust.precision[direction]
		s, pull := &r.sites[row][direction], kept*(mean+slope*variance)+slope
		s.precision += float32(damping * (r.trust.share*kept - float64(s.precision)))
		s.pull += float32(damping * (r.trust.share*pull - float64(s.pull)))
	}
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
