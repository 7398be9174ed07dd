package main

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/clockfit/clockfit/estimator/simulate"
)

// baseline scores a smoother that is given the true events and drift, and is tuned with the truth.
var baseline = method{name: "Baseline", reference: func(trials []trial, _ scoring) score {
	var logs []cleanLog
	for _, t := range trials {
		logs = append(logs, clean(&simulate.Run{Log: t.log(), Events: t.events}))
	}
	return score{errors: []float64{baselineError(logs)}}
}}

// baselineError returns the RMS error of the best smoother for some logs of equal length, chosen by that very error.
// The second round takes its minima about the first one's curve, so that wander does not blur wide windows.
func baselineError(logs []cleanLog) float64 {
	rows := len(logs[0].time)
	best := fit{meanSquare: math.Inf(1)}
	for _, softness := range []float64{0.01, 0.03, 0.1, 0.3, 1, 3, 100} {
		best = best.orSpline(logs, func(i int) (offsets, weights []float64) { return weightedOffsets(logs[i], softness) })
	}
	pilots := slices.Repeat([][]float64{make([]float64, rows)}, len(logs))
	equal := slices.Repeat([]float64{1}, rows)
	rowNumbers := floats.CumSum(make([]float64, rows), equal)
	for range 2 {
		for reach := 1; reach < 2*rows; reach *= 2 {
			windows := centred(rowNumbers, float64(reach))
			best = best.orSpline(logs, func(i int) (offsets, weights []float64) { return windowOffsets(logs[i], pilots[i], windows), equal })
		}
		pilots = best.curves
	}
	return math.Sqrt(best.meanSquare)
}

// fit is one smoother's estimates for each log, and their mean squared error.
type fit struct {
	curves     [][]float64
	meanSquare float64
}

// orSpline returns the best of f and the splines of every stiffness through each log's input.
func (f fit) orSpline(logs []cleanLog, input func(log int) (offsets, weights []float64)) fit {
	offsets, weights := make([][]float64, len(logs)), make([][]float64, len(logs))
	for i := range logs {
		offsets[i], weights[i] = input(i)
	}
	rows := float64(len(logs[0].time))
	// The bandwidths run from passing through every point to a straight line.
	for bandwidth := 0.25; bandwidth < rows; bandwidth *= math.Sqrt2 {
		var next fit
		for i := 0; i < len(logs) && next.meanSquare < f.meanSquare; i++ {
			curve := spline(logs[i].time, offsets[i], weights[i], bandwidth)
			distance := floats.Distance(curve, logs[i].truth, 2)
			next = fit{append(next.curves, curve), next.meanSquare + distance*distance/rows/float64(len(logs))}
		}
		if next.meanSquare < f.meanSquare {
			f = next
		}
	}
	return f
}

// weightedOffsets returns the raw offsets, with the weights 1/(excess + softness × mean excess)².
// The excess is the round trip above the least one, and bounds how wrong a raw offset can be.
func weightedOffsets(c cleanLog, softness float64) (offsets, weights []float64) {
	trips := floats.AddTo(make([]float64, len(c.time)), c.forward, c.backward)
	least := slices.Min(trips)
	meanExcess := floats.Sum(trips)/float64(len(trips)) - least
	for i, trip := range trips {
		doubt := (trip-least)/meanExcess + softness
		offsets, weights = append(offsets, (c.forward[i]-c.backward[i])/2), append(weights, 1/(doubt*doubt))
	}
	return offsets, weights
}

// windowOffsets returns the offsets from each direction's least delay in each window, measured about a pilot curve.
func windowOffsets(c cleanLog, pilot []float64, windows []window) []float64 {
	forward := floats.SubTo(make([]float64, len(pilot)), c.forward, pilot)
	backward := floats.AddTo(make([]float64, len(pilot)), c.backward, pilot)
	offsets := leastDelays(forward, backward, windows)
	floats.Add(offsets, pilot)
	return offsets
}
