package combine

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

const ppm = 1e-6

func TestDriftsAreWeightedByTheirPrecision(t *testing.T) {
	readings := []reading{
		{Point: estimator.Point{Skew: 20 * ppm, SkewMargin: 2 * ppm, Margin: 3 * ms}},
		{Point: estimator.Point{Skew: 10 * ppm, SkewMargin: 1 * ppm, Margin: 2 * ms}},
		{Point: estimator.Point{Skew: -6 * ppm, SkewMargin: 2 * ppm, Margin: 4 * ms}},
	}
	// The weights are 1 : 4 : 1. With no majority, the margin must reach -8 ppm.
	for majority, margin := range map[bool]float64{true: 1, false: 17} {
		d := Decision{Majority: majority}
		d.takeRates(readings)
		stagetest.Close(t, "the drift", d.Skew/ppm, (20+4*10-6)/6, 1e-9)
		stagetest.Close(t, "its margin", d.SkewMargin/ppm, margin, 1e-9)
		if d.lead != readings[1] {
			t.Errorf("the lead is %+v", d.lead)
		}
	}
}

func TestEstimateLeansToWhereThePathsAreEven(t *testing.T) {
	// Both ranges are centred below their intersection's middle, or above it.
	for _, side := range []float64{1, -1} {
		b := ballot{ranges: []interval{around(0, 4), around(0, 5), around(side*7, 10)}}
		bound := mostAgreed(b.ranges).interval
		offset := b.estimateWithin(bound)
		if side*offset >= side*bound.middle() || side*offset < 0 || bound.reach(offset) > 4 {
			t.Errorf("got %v within %v", offset, bound)
		}
	}
}

func TestBoundIsNoWiderThanTheNarrowestRange(t *testing.T) {
	for _, side := range []float64{1, -1} {
		b := ballot{ranges: []interval{around(0, 4), around(side*3, 6), around(side*3, 6), around(side*3, 6)}}
		bound := mostAgreed(b.ranges).interval
		stagetest.Close(t, "the bound", bound.reach(b.estimateWithin(bound)), 4, 1e-9)
	}
}

func TestOffsetLogsGiveTheirMedianAndAnIntervalThatSpansThem(t *testing.T) {
	var b ballot
	for _, source := range [][2]float64{{9, 1}, {1, 8}, {2, 1}} {
		b.ranges = append(b.ranges, around(source[0], 100))
		b.readings = append(b.readings, reading{Point: estimator.Point{Margin: source[1]}})
	}
	if middle, spread := b.medianAndSpread(); middle != 2 || spread != 9 {
		t.Errorf("got %v ± %v, want 2 ± 9", middle, spread)
	}
}

func TestIntervalIsNearlyAsWideAsTheBound(t *testing.T) {
	c, sources := eventful(t)
	for i := range c.Log.Len() {
		d, own := c.Decision(i), sources[c.SourceOf(i)].Track
		if d.Present >= 3 && !(d.Margin > 0.94*d.Bound && d.Margin < d.Bound && d.Bound < own.AsymmetryBound+ms) || math.IsNaN(d.Skew) {
			t.Fatalf("row %d: got %+v", i, d)
		}
	}
}

func TestRangesThatBarelyMeetAreNoSurerThanTheMeasurements(t *testing.T) {
	const at, sliver = 2000, 1e-9
	c, sources := combineLogs(t, host{seed: 13}.poll(server{forward: 3 * ms, backward: ms, poll: 64}, server{forward: ms, backward: 3 * ms, poll: 64}))
	b := c.ballotAt(at)
	stagetest.Close(t, "a range's radius", b.ranges[0].radius(), sources[0].Track.AsymmetryBound+b.readings[0].Margin, 1e-12)
	for _, s := range sources {
		s.Track.AsymmetryBound -= mostAgreed(b.ranges).radius() - sliver
	}
	d, _ := c.decide(at)
	stagetest.Close(t, "the margin", d.Margin, min(b.readings[0].Margin, b.readings[1].Margin), 1e-12)
	stagetest.Close(t, "the bound", d.Bound, d.Margin, 1e-12)
}
