// Package level ties the offset to the one assumption that no log can test: that the
// lowest levels of the forward and the backward floor are equal.
package level

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/auto/delay"
	"github.com/clockfit/clockfit/estimator/internal/auto/ep"
	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/tuning"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// Anchor moves f's curve so that its floors are where the delays end, and their lowest levels are equal.
// It corrects the variances to match, and returns the laws above the new floors. The curve must show the floors' swings.
func Anchor(f *ep.Fit, leastRoundTrip float64) (laws [2]delay.Law) {
	curve, routes := &f.Curve, findRoutes(f)
	// The floors add up to the least round trip at most, and are unlikely to be far below that.
	deepest := max(0, leastRoundTrip/4) + f.Tick
	limits := delay.Limits{Depth: [2]float64{deepest, deepest}, Jitter: math.Inf(1), Dirty: isDirty(f.Series)}
	visits := [2]visits{lowVisits(f, &routes, series.Forward), lowVisits(f, &routes, series.Backward)}
	limits.Restless = visits[0] != nil || visits[1] != nil
	if visits[0] != nil && visits[1] != nil {
		// What lies unseen below both floors alike cancels, so guessing at it would only add error.
		spans := [2]float64{visits[0].span(), visits[1].span()}
		for d, span := range spans {
			limits.Depth[d] = min(deepest, max(tuning.RestlessDepth*span, span-spans[1-d]))
		}
		// Two laws that swings have blurred say nothing about the stamps' noise.
		limits.Jitter = math.Pow(tuning.RestlessDepth*max(limits.Depth[0], limits.Depth[1]), 2)
	}
	ends, variance := routes.laws(f).Floors(limits)

	var lowest [2]float64
	var unseen float64
	gradients := map[int]smoother.State{}
	for d, k := range routes.node {
		seen := curve.Points[k].State[smoother.Floor+d] + ends[d]
		depth, unsure := visits[d].unseen(seen)
		lowest[d], unseen = seen-depth, unseen+unsure*unsure
		gradient := gradients[k]
		gradient[smoother.Floor+d] = smoother.Sign(d) / 2
		gradients[k] = gradient
		laws[d] = f.Laws.Laws[d]
		laws[d].Floor -= ends[d]
	}
	variance = max(variance, unseen) // they are two views of one gap
	f.Chain.Job.Tracef("level: where the delays end adds %.2g s to the standard deviation; %d and %d low visits", math.Sqrt(variance)/2, len(visits[0]), len(visits[1]))

	f.Chain.Anchor(curve, gradients)
	shift := smoother.State{smoother.Floor: ends[0], smoother.Floor + 1: ends[1]}
	shift.Add((lowest[0]-lowest[1])/2, &smoother.Asymmetry)
	for k := range curve.Points {
		p := &curve.Points[k]
		p.State.Add(1, &shift)
		p.Clock = smoother.Trend{Value: f.Widening*p.Clock.Value + variance/4, Cross: f.Widening * p.Clock.Cross, Rate: f.Widening * p.Clock.Rate}
	}
	return laws
}

// isDirty tells whether many rows lie off the curve, as wrong stamps and wild spells do.
func isDirty(s *series.Series) bool {
	off := 0
	for i := range s.Rows {
		off += numeric.OneIf(s.Rows[i].Bad || s.Rows[i].Wild)
	}
	return float64(off) > tuning.DirtyShare*float64(len(s.Rows))
}
