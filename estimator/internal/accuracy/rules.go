package main

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/numeric"
)

// rule is an estimator of the sort that people write by hand, from each row's U and V.
type rule func(forward, backward []float64, windows []window) (offsets []float64)

// leastRoundTrip takes the raw offset of the window's fastest exchange.
func leastRoundTrip(forward, backward []float64, windows []window) []float64 {
	trips := floats.AddTo(make([]float64, len(forward)), forward, backward)
	offsets := make([]float64, len(windows))
	for i, fastest := range argMin(trips, windows) {
		offsets[i] = (forward[fastest] - backward[fastest]) / 2
	}
	return offsets
}

// leastDelays takes half the difference of the window's least U and its least V.
func leastDelays(forward, backward []float64, windows []window) []float64 {
	there, back := argMin(forward, windows), argMin(backward, windows)
	offsets := make([]float64, len(windows))
	for i := range offsets {
		offsets[i] = (forward[there[i]] - backward[back[i]]) / 2
	}
	return offsets
}

// movingMean takes the mean of the window's raw offsets, and so needs no delays.
func movingMean(forward, backward []float64, windows []window) []float64 {
	sums := floats.CumSum(make([]float64, len(forward)+1), append([]float64{0}, rawOffsets(forward, backward)...))
	offsets := make([]float64, len(windows))
	for i, w := range windows {
		offsets[i] = (sums[w.end] - sums[w.first]) / float64(w.end-w.first)
	}
	return offsets
}

func rawOffsets(forward, backward []float64) []float64 {
	offsets := floats.SubTo(make([]float64, len(forward)), forward, backward)
	floats.Scale(0.5, offsets)
	return offsets
}

// noFilter scores each row's own offset. Unlike the raw method, it also takes offset logs.
var noFilter = method{name: "No filter", reference: func(trials []trial, how scoring) (s score) {
	for _, t := range trials {
		l := plain(t.log())
		s.addLog(rawOffsets(l.forward, l.backward), l.truth, nil, how)
	}
	return s
}}

// tuned scores a rule at the reach that has the least true error over all the logs.
func tuned(name string, estimate rule, windows shape) method {
	return method{name: name, reference: func(trials []trial, how scoring) score {
		var logs []plainLog
		for _, t := range trials {
			logs = append(logs, plain(t.log()))
		}
		var scores []score
		for _, reach := range reaches(logs) {
			var s score
			for _, l := range logs {
				s.addLog(estimate(l.forward, l.backward, windows(l.time, reach)), l.truth, nil, how)
			}
			scores = append(scores, s)
		}
		return slices.MinFunc(scores, byError)
	}}
}

// reaches returns 0, and then 1, 2, 4, … usual intervals until one spans every log.
// Each has half an interval to spare, so that jitter does not decide which rows are in.
func reaches(logs []plainLog) []float64 {
	var gaps []float64
	var longest float64
	for _, l := range logs {
		for i := 1; i < len(l.time); i++ {
			if gap := l.time[i] - l.time[i-1]; gap > 0 {
				gaps, longest = append(gaps, gap), max(longest, l.time[i])
			}
		}
	}
	all := []float64{0}
	if len(gaps) > 0 {
		for usual, n := numeric.Median(gaps), 1.0; slices.Max(all) < longest; n *= 2 {
			all = append(all, (n+0.5)*usual)
		}
	}
	return all
}

// plainLog is a log in seconds, less its first time and raw offset, beside which a float would lose digits.
type plainLog struct{ time, forward, backward, truth []float64 }

func plain(log *estimator.Log) (l plainLog) {
	base, time := log.At(0).RawOffset(), 0.0
	for row := range log.Len() {
		e, truth := log.At(row), math.NaN()
		if offset, known := log.Truth(row); known {
			truth = offset.Sub(base).Seconds()
		}
		time += math.Abs(e.T1.Sub(log.At(max(0, row-1)).T1).Seconds()) // a clock that is set back leaves a gap
		l.time, l.truth = append(l.time, time), append(l.truth, truth)
		l.forward, l.backward = append(l.forward, e.Forward().Sub(base).Seconds()), append(l.backward, e.Backward().Add(base).Seconds())
	}
	return l
}
