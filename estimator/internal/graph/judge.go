package graph

import (
	"cmp"
	"math"
	"sync"
)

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

// judge gives ch, before knot k, the kind that best explains the seam, in the stretch of rows [from, to).
// It gives no kind that has less merit than least.
func (c *chain) judge(s *seam, k int, ch Change, from, to int, withPaths bool, least float64) candidate {
	oneWay := func(direction, window int) contrast { return c.oneWay(direction, k).compare(from, ch.Row, to, window) }
	trips := sync.OnceValue(func() contrast { return c.trips.compare(from, ch.Row, to, routeWindow) })
	rerouted := sync.OnceValue(func() bool {
		if min(ch.Row-from, to-ch.Row) < 32 {
			return trips().evident() // so few rows may be one queue
		}
		return trips().plausible() || trips().surprise() > 1 &&
			(oneWay(Forward, routeWindow/2).plausible() || oneWay(Backward, routeWindow/2).plausible())
	})
	// The sites hold only near the present estimate, so the rows themselves must agree.
	allowed := func(v verdict) bool {
		size, now := math.Abs(v.jump.clock.x), c.Rows[ch.Row].Time
		switch {
		case v.path == eachItsOwn && math.Abs(v.jump.path.y) > 1.5*math.Abs(v.jump.path.x):
			return false // floors that move in opposite directions are a step
		case v.clock == step && !ch.leap && size < 1.5*c.Tick:
			return false // a coarse clock's own tick
		case v.clock == turn && math.Abs(v.jump.clock.y)*min(now-c.Rows[from].Time, c.Rows[to-1].Time-now) < 4*c.Tick:
			return false
		case v.path != samePath:
			return ch.sighted || rerouted()
		case !ch.leap && (oneWay(Forward, 32).stayed(size) || oneWay(Backward, 32).stayed(size)):
			return false // congestion in one direction biases the raw offsets
		default:
			return (ch.leap || !ch.sighted) && !trips().evident() && !(math.Abs(trips().rise) > size/2 && trips().plausible())
		}
	}
	best, merit := verdict{}, math.Inf(-1)
	worthwhile := func(gain float64) bool { return gain > merit && c.trust.discount(gain)-c.price() > least }
	for _, k := range kinds {
		if ch.leap && k.clock == steady || k.path != samePath && !withPaths {
			continue
		}
		if v := s.test(k.kind); worthwhile(v.gain-k.surcharge) && allowed(v) {
			best, merit = v, v.gain-k.surcharge
		}
	}
	if ch.leap && best.clock == steady {
		best = s.test(kind{step, samePath})
	}
	if best.clock == steady && best.path != samePath {
		// Where the offset is too unsure to tell which direction changed, as after a gap, do not pretend to.
		if open := s.test(kind{steady, eachItsOwn}); open.jump.path.x*open.jump.path.x < 16*open.variance[1] {
			best = open
		}
	}
	ch.kind, ch.Earliest, ch.Latest = best.kind, cmp.Or(ch.Earliest, ch.Row), cmp.Or(ch.Latest, ch.Row)
	ch.expect(best.jump, c.spread)
	if best.clock != steady {
		ch.offsetVariance = best.variance[0]
	}
	if best.path != samePath {
		ch.floorVariance = best.variance[len(clockDirections[best.clock])]
	}
	if ch.merit = c.trust.discount(max(0, merit)) - c.price(); ch.leap {
		ch.merit = math.Inf(1)
	}
	return candidate{Change: ch}
}
