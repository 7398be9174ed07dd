package delay

import (
	"math"
	"math/rand/v2"
	"testing"
)

func drawSamples(rows int, forward, backward draw) (samples [2]Sample) {
	random := rand.New(rand.NewPCG(5, 6))
	for d, wait := range [2]draw{forward, backward} {
		delays := make([]float64, rows)
		for i := range delays {
			delays[i] = wait(random)
		}
		samples[d] = NewSample(delays, 1e-5)
	}
	return samples
}

func TestChanceOfDifference(t *testing.T) {
	queue := exponential(1)
	for name, c := range map[string]struct {
		rows                  int
		other                 draw
		rounding, least, most float64
	}{
		"the same":         {2000, queue, 1e-12, 0, 0.1},
		"only shifted":     {2000, sumOf(queue, sometimes(1, 50)), 1e-12, 0, 0.1},
		"twice as slow":    {2000, exponential(2), 1e-12, 0.99, 1},
		"another shape":    {2000, sumOf(exponential(0.5), exponential(0.5)), 1e-12, 0.99, 1},
		"too few to tell":  {12, queue, 1e-12, 0.25, 0.75},
		"lost in rounding": {2000, exponential(2), 1e4, 0, 0.1},
	} {
		if got := ChanceOfDifference(drawSamples(c.rows, queue, c.other), c.rounding); !(got >= c.least && got <= c.most) {
			t.Errorf("%s: got %g", name, got)
		}
	}
}

func TestGaussianLawsHaveTheirFloorsInTheMiddle(t *testing.T) {
	noise := func(mean, sd float64) draw { return func(r *rand.Rand) float64 { return mean + sd*r.NormFloat64() } }
	const tolerance = 0.15
	floors, _ := Learn(drawSamples(2000, noise(5, 1), noise(-3, 1)), 1e-6, nil, Sketch).Floors(Limits{Depth: [2]float64{10, 10}, Jitter: math.Inf(1)})
	requireClose(t, "the forward floor", floors[0], 5, tolerance)
	requireClose(t, "the backward floor", floors[1], -3, tolerance)
}

func TestPoolGivesTheMomentsOfAMixture(t *testing.T) {
	const huge, tolerance = 5000, 1e-9 // a log weight that no float could hold as a weight
	got := pool([]belief{{-huge, 1e9, 1}, {huge, 0, 2}, {huge + math.Log(3), 4, 6}})
	requireClose(t, "the log weight", got.logWeight, huge+math.Log(4), tolerance)
	requireClose(t, "the mean", got.mean, 3, tolerance)
	requireClose(t, "the variance", got.variance, 5+3, tolerance)
}

func TestTruncationIsUniformOverATick(t *testing.T) {
	const tick, tolerance = 4, 0.1
	m := Truncation(drawSamples(100, exponential(1), exponential(9)), tick, 1e-6)
	for _, law := range m.Laws {
		for _, p := range []float64{0.1, 0.5, 0.9} {
			requireClose(t, "a quantile", law.Quantile(p), (p-0.5)*tick, tolerance)
		}
	}
	if floors, variance := m.Floors(Limits{}); floors != [2]float64{-tick / 2, -tick / 2} || variance != 0 {
		t.Errorf("the samples moved the floors to %v, with variance %g", floors, variance)
	}
}

func TestRoughRulesOutNoDelay(t *testing.T) {
	const jitter, leastLog = 0.01, -30
	for _, wait := range []float64{0, 3} {
		law, width := Rough(jitter, wait), max(wait, math.Sqrt(jitter))
		requireClose(t, "the median", law.Quantile(0.5), width, width/3)
		for _, x := range []float64{-100 * width, 100 * width} {
			if got := law.LogDensity(x, 0); !(got > leastLog) {
				t.Errorf("wait %g: the log density at %g is %g", wait, x, got)
			}
		}
	}
}
