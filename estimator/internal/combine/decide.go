package combine

import (
	"math"
	"slices"

	"github.com/clockfit/clockfit/estimator"
)

// ballot holds the readings of the sources that are present at one moment.
type ballot struct {
	reference estimator.Time // what the ranges count from
	readings  []reading
	ranges    []interval
}

func (c *Combination) ballotAt(at float64) (b ballot) {
	var offsets []float64
	for _, m := range c.members {
		if r := m.read(&c.axis, at); r.present {
			b.readings = append(b.readings, r)
			offsets = append(offsets, r.Offset.Sub(b.readings[0].Offset).Seconds())
		}
	}
	if len(offsets) == 0 {
		return b
	}
	// Counting from the median keeps the majority's digits, however far off a liar is.
	b.reference = b.readings[0].Offset.Add(estimator.Seconds(median(offsets)))
	distances := make([]float64, len(offsets))
	for i, r := range b.readings {
		offsets[i] = r.Offset.Sub(b.reference).Seconds()
		distances[i] = math.Abs(offsets[i])
	}
	usualDistance := median(distances)
	for i, r := range b.readings {
		bound := r.member.Track.AsymmetryBound
		if r.member.Log.OffsetsOnly() {
			// With no bound, only lying much further out than the others counts against a source.
			bound = max(5*usualDistance, r.member.leeway)
		}
		b.ranges = append(b.ranges, around(offsets[i], max(bound+r.Margin, 1e-15)))
	}
	return b
}

func (b ballot) keep(wanted func(i int) bool) ballot {
	kept := ballot{reference: b.reference}
	for i := range b.readings {
		if wanted(i) {
			kept.readings, kept.ranges = append(kept.readings, b.readings[i]), append(kept.ranges, b.ranges[i])
		}
	}
	return kept
}

func (b ballot) trusted() ballot {
	return b.keep(func(i int) bool { return b.readings[i].member.trusted })
}

// Decision is the estimate at one moment. Its Margin allows for unequal delays.
type Decision struct {
	estimator.Point
	// Bound is the furthest that the offset can lie from the estimate, if the agreeing sources keep right time.
	// For offset logs it is only their spread.
	Bound float64
	// Present counts the sources that were being polled, and Agreeing those that the estimate rests on.
	Present, Agreeing int
	// Majority tells whether more than half of those present agree. If not, the interval spans them all.
	Majority bool

	lead reading // the most precise of the agreeing sources
}

// decide reports false if no trusted source is present.
func (c *Combination) decide(at float64) (d Decision, ok bool) {
	all := c.ballotAt(at)
	b := all.trusted()
	if len(b.ranges) == 0 {
		return d, false
	}
	enough := len(b.ranges)
	if enough > 1 && (c.Rivals != nil || slices.ContainsFunc(b.readings, func(r reading) bool { return c.Verdicts[r.member.index].LoneSteps > 0 })) {
		enough-- // one of them is known to be wrong at times
	}
	bound, winners := agreedBy(b.ranges, enough), mostAgreed(all.ranges)
	d.Present = len(all.ranges)
	// Outvoted sources block the others only if they themselves now make up a majority.
	d.Majority = mostAgreed(b.ranges).isMajorityOf(len(b.ranges)) && (winners.meets(bound.interval) || !winners.isMajorityOf(d.Present))
	if d.Majority {
		trusted := b
		b = trusted.keep(func(i int) bool { return trusted.ranges[i].meets(bound.interval) })
	} else {
		b, bound = all, agreedBy(all.ranges, 1)
	}
	d.Agreeing = len(b.ranges)

	var offset float64
	switch {
	case b.readings[0].member.Log.OffsetsOnly():
		offset, d.Bound = b.medianAndSpread()
		d.Margin = d.Bound
	case !d.Majority:
		offset, d.Bound, d.Margin = bound.middle(), bound.radius(), bound.radius()
	default:
		offset = b.estimateWithin(bound.interval)
		// An uneven link near the host shifts all sources alike, so no part of the bound is ruled out by their number.
		d.Bound = bound.reach(offset)
		d.Margin = d.Bound - 0.05*bound.radius()
	}
	d.Offset = b.reference.Add(estimator.Seconds(offset))
	d.takeRates(b.readings)
	// Ranges that barely meet do not make the answer more precise than the measurements.
	d.Margin = max(d.Margin, d.lead.Margin)
	d.Bound = max(d.Bound, d.Margin)
	return d, true
}

// estimateWithin returns the likeliest offset whose worst case is no worse than the best source's.
func (b ballot) estimateWithin(bound interval) float64 {
	tightest := math.Inf(1)
	for _, r := range b.ranges {
		tightest = min(tightest, r.radius())
	}
	offset := likeliest(bound, b.ranges)
	leeway := max(0, tightest-bound.radius())
	return max(bound.middle()-leeway, min(offset, bound.middle()+leeway))
}

// medianAndSpread returns the median of the estimates, and the distance from it that covers all their intervals.
func (b ballot) medianAndSpread() (middle, spread float64) {
	var offsets []float64
	for _, r := range b.ranges {
		offsets = append(offsets, r.middle())
	}
	middle = median(offsets)
	for i, r := range b.readings {
		spread = max(spread, math.Abs(offsets[i]-middle)+r.Margin)
	}
	return middle, spread
}

// takeRates sets the lead and the skew. The sources' errors in the skew all come partly from the
// local clock's wander, so the margin is the best one's, and is not narrowed by their number.
func (d *Decision) takeRates(readings []reading) {
	d.lead, d.SkewMargin = readings[0], math.Inf(1)
	var total float64
	for _, r := range readings {
		if r.Margin < d.lead.Margin {
			d.lead = r
		}
		weight := 1 / (r.SkewMargin*r.SkewMargin + 1e-40)
		total, d.Skew, d.SkewMargin = total+weight, d.Skew+weight*r.Skew, min(d.SkewMargin, r.SkewMargin)
	}
	if total > 0 {
		d.Skew /= total
	}
	for i := 0; !d.Majority && i < len(readings); i++ {
		d.SkewMargin = max(d.SkewMargin, math.Abs(readings[i].Skew-d.Skew)+readings[i].SkewMargin)
	}
}
