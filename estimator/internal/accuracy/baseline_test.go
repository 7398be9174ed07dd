package main

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/clockfit/clockfit/estimator/simulate"
)

func cleaned(t *testing.T, o simulate.Options) cleanLog {
	t.Helper()
	run, err := simulate.Generate(t.Context(), o, nil)
	if err != nil {
		t.Fatal(err)
	}
	return clean(run)
}

func TestCleaningUndoesEventsAndDrift(t *testing.T) {
	o := simulate.Options{Seed: 1, Rows: 400, Interval: 1, Delay: 0.003, Lambda: 4000, Wander: 0.01}
	want := cleaned(t, o)
	o.Offset, o.Skew, o.BadStamps, o.BadStampSize = -1.7e9, 1, 0.05, 0.001
	o.Changes = []simulate.Change{
		{Kind: simulate.RemoteStep, At: 0.2, Size: 3}, {Kind: simulate.ForwardRoute, At: 0.4, Size: 0.002},
		{Kind: simulate.LocalStep, At: 0.6, Size: -50}, {Kind: simulate.BackwardRoute, At: 0.8, Size: -0.001},
	}
	got := cleaned(t, o)
	for name, miss := range map[string]float64{
		"forward":  floats.Distance(got.forward, want.forward, math.Inf(1)),
		"backward": floats.Distance(got.backward, want.backward, math.Inf(1)),
		"truth":    floats.Distance(got.truth, want.truth, math.Inf(1)),
	} {
		if !(miss < 1e-8) {
			t.Errorf("%s is out by up to %v s", name, miss)
		}
	}
	if miss := floats.Distance(got.time, want.time, math.Inf(1)); !(miss < 0.003) {
		t.Errorf("the time is out by up to %v s", miss)
	}
}

func TestBaselineEqualsALiteralSearch(t *testing.T) {
	const rows = 40
	// The laws differ in which input suits them.
	for _, law := range []simulate.Law{simulate.Gaussian, simulate.Exponential, simulate.TwoHumps} {
		var logs []cleanLog
		for seed := range uint64(2) {
			logs = append(logs, cleaned(t, simulate.Options{Seed: seed, Rows: rows, Interval: 1, Uneven: 0.3, Delay: 0.01, Law: law, Lambda: 1000, Wander: 20}))
		}
		want, bestCurves := math.Inf(1), [][]float64(nil)
		search := func(input func(log, row int) (offset, weight float64)) {
			for bandwidth := 0.25; bandwidth < rows; bandwidth *= math.Sqrt2 {
				var curves [][]float64
				squares := 0.0
				for k, c := range logs {
					y, w := make([]float64, rows), make([]float64, rows)
					for i := range rows {
						y[i], w[i] = input(k, i)
					}
					curves = append(curves, literalSpline(t, c.time, y, w, bandwidth))
					for i, truth := range c.truth {
						squares += math.Pow(curves[k][i]-truth, 2)
					}
				}
				if rms := math.Sqrt(squares / (2 * rows)); rms < want {
					want, bestCurves = rms, curves
				}
			}
		}
		for _, softness := range []float64{0.01, 0.03, 0.1, 0.3, 1, 3, 100} {
			search(func(k, i int) (float64, float64) {
				c := logs[k]
				excess := floats.AddTo(make([]float64, rows), c.forward, c.backward)
				floats.AddConst(-slices.Min(excess), excess)
				return (c.forward[i] - c.backward[i]) / 2, math.Pow(excess[i]+softness*stat.Mean(excess, nil), -2)
			})
		}
		searchWindows := func(pilots [][]float64) {
			for _, reach := range []int{1, 2, 4, 8, 16, 32, 64} {
				search(func(k, i int) (float64, float64) {
					u, v := math.Inf(1), math.Inf(1)
					for j := max(0, i-reach); j <= min(rows-1, i+reach); j++ {
						u, v = min(u, logs[k].forward[j]-pilots[k][j]), min(v, logs[k].backward[j]+pilots[k][j])
					}
					return pilots[k][i] + (u-v)/2, 1
				})
			}
		}
		searchWindows([][]float64{make([]float64, rows), make([]float64, rows)})
		searchWindows(bestCurves)
		if got := baselineError(logs); !(math.Abs(got-want) < 1e-5*want) {
			t.Errorf("%s: the error is %v, want %v", law, got, want)
		}
	}
}

func TestBaselineIsAsGoodAsTheBestConstant(t *testing.T) {
	// For a constant offset and exponential delays, the least delays of the whole log have an error of 1/(λN√2).
	const rows, lambda = 200, 1000
	var logs []cleanLog
	for seed := range uint64(100) {
		logs = append(logs, cleaned(t, simulate.Options{Seed: seed, Rows: rows, Interval: 1, Skew: 30, Delay: 0.01, Lambda: lambda}))
	}
	if share := baselineError(logs) * lambda * rows * math.Sqrt2; !(share > 0.75 && share < 1.25) {
		t.Errorf("the error is %v times that of the least delays", share)
	}
}
