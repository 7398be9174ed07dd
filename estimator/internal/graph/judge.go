package graph

import "math"

// price is what a change must gain: it could have been at any row.
func (c *chain) price() float64 { return math.Log(float64(len(c.Rows))) + 6 }

// kinds lists what a change can be, and what each must gain beyond the price.
var kinds = []struct {
	kind
	surcharge float64
}{
	{kind{step, samePath}, 0},
	{kind{turn, samePath}, 8},
	{kind{steady, bothAlike}, 0},
	{kind{steady, forwardOnly}, 0.5},
	{kind{steady, backwardOnly}, 0.5},
	{kind{steady, eachItsOwn}, 8},
	{kind{step, bothAlike}, 14},
	{kind{turn, bothAlike}, 22},
}

// judge returns the change at w's place that best explains the seam.
// It has no kind if none reaches the least merit.
func (c *chain) judge(s *seam, w *witness, withPaths bool, least float64) Change {
	ch := w.change
	merit := func(gain float64) float64 { return c.trust.discount(max(0, gain)) - c.price() }
	best, bestGain := verdict{}, math.Inf(-1)
	for _, k := range kinds {
		if ch.leap && k.clock == steady || k.path != samePath && !withPaths {
			continue
		}
		v := s.test(k.kind)
		if gain := v.gain - k.surcharge; gain > bestGain && merit(gain) > least && w.allows(v) {
			best, bestGain = v, gain
		}
	}
	ch.merit = merit(bestGain)
	switch {
	case ch.leap:
		if ch.merit = math.Inf(1); best.clock == steady {
			best = s.test(kind{step, samePath})
		}
	case best.clock == steady && best.path != samePath:
		// Where the offset is too unsure to tell which direction changed, as after a gap, do not pretend to.
		if open := s.test(kind{steady, eachItsOwn}); open.jump.path.x*open.jump.path.x < 16*open.variance[1] {
			best, best.jump.path.y = open, 0
		}
	}
	ch.kind = best.kind
	ch.expect(best.jump, c.spread)
	if best.clock != steady {
		ch.offsetVariance = best.variance[0]
	}
	if best.path != samePath {
		ch.floorVariance = best.variance[len(clockDirections[best.clock])]
	}
	return ch
}

// witness checks verdicts against the rows themselves, since the sites hold only near the present estimate.
type witness struct {
	c        *chain
	change   Change
	knot     int // just after the change
	from, to int // the rows between the neighbouring changes

	trips *contrast // nil until needed
}

func (w *witness) allows(v verdict) bool {
	const fewRows = 32
	c, ch := w.c, &w.change
	size, now := math.Abs(v.jump.clock.x), c.Rows[ch.Row].Time
	switch {
	case v.path == eachItsOwn && math.Abs(v.jump.path.y) > 1.5*math.Abs(v.jump.path.x):
		return false // floors that move in opposite directions are a step
	case v.clock == step && !ch.leap && size < 1.5*c.Tick,
		v.clock == turn && math.Abs(v.jump.clock.y)*min(now-c.Rows[w.from].Time, c.Rows[w.to-1].Time-now) < 4*c.Tick:
		return false // a coarse clock's own ticks
	case v.kind == kind{step, samePath} && !ch.leap && size*float64(w.to-w.from) < 50*c.spread:
		return false // so few rows find the floors no better than this, whatever law they seem to follow
	case v.path != samePath && ch.sighted:
		return true
	case v.path != samePath && min(ch.Row-w.from, w.to-ch.Row) < fewRows:
		return w.roundTrips().evident() // so few rows may be one queue
	case v.path != samePath:
		return w.roundTrips().plausible() || w.roundTrips().surprise() > 1 &&
			(w.oneWay(Forward, routeWindow/2).plausible() || w.oneWay(Backward, routeWindow/2).plausible())
	case !ch.leap && (ch.sighted || w.oneWay(Forward, fewRows).stayed(size) || w.oneWay(Backward, fewRows).stayed(size)):
		return false // a step moves both floors
	default:
		trips := w.roundTrips() // which a step leaves alone
		return !trips.evident() && (math.Abs(trips.rise) <= size/2 || !trips.plausible())
	}
}

func (w *witness) roundTrips() contrast {
	if w.trips == nil {
		w.trips = new(w.c.trips.compare(w.from, w.change.Row, w.to, routeWindow))
	}
	return *w.trips
}

// oneWay contrasts one direction's delays, with the offset taken from a line through the knot.
func (w *witness) oneWay(direction, window int) contrast {
	n := &w.c.knots[w.knot]
	delays := signal{Series: w.c.Series, delay: func(row int) float64 { return n.excessIn(direction, &w.c.Rows[row]) }}
	return delays.compare(w.from, w.change.Row, w.to, window)
}
