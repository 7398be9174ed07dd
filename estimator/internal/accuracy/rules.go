package main

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/clockfit/clockfit/estimator"
)

// window is the rows before and after a row that a rule sees with it.
type window struct{ before, after int }

func centred(rows int) window  { return window{rows / 2, rows / 2} }
func trailing(rows int) window { return window{rows - 1, 0} }

// rule is an estimator of the sort that people write by hand, from each row's U and V.
type rule func(forward, backward []float64, w window) (offsets []float64)

// leastRoundTrip takes the raw offset of the window's fastest exchange.
func leastRoundTrip(forward, backward []float64, w window) []float64 {
	trips := floats.AddTo(make([]float64, len(forward)), forward, backward)
	offsets := make([]float64, len(forward))
	for i, fastest := range w.argMin(trips) {
		offsets[i] = (forward[fastest] - backward[fastest]) / 2
	}
	return offsets
}

// leastDelays takes half the difference of the window's least U and its least V.
func leastDelays(forward, backward []float64, w window) []float64 {
	there, back := w.argMin(forward), w.argMin(backward)
	offsets := make([]float64, len(forward))
	for i := range offsets {
		offsets[i] = (forward[there[i]] - backward[back[i]]) / 2
	}
	return offsets
}

// argMin returns the index of the least value in each index's window, and of equal values the latest.
func (w window) argMin(values []float64) []int {
	least := make([]int, len(values))
	var rising []int // the indices that can still be a minimum
	next := 0
	for i := range values {
		for ; next < len(values) && next <= i+w.after; next++ {
			for len(rising) > 0 && values[rising[len(rising)-1]] >= values[next] {
				rising = rising[:len(rising)-1]
			}
			rising = append(rising, next)
		}
		if rising[0] < i-w.before {
			rising = rising[1:]
		}
		least[i] = rising[0]
	}
	return least
}

// windowRule scores a rule at the window that has the least true error over all the logs of a kind.
// The windows double in length until one always holds all the rows that it may see.
func windowRule(name string, estimate rule, shape func(rows int) window) method {
	return method{name: name, reference: func(trials []trial, how scoring) score {
		logs, longest := make([]plainLog, len(trials)), 0
		for i, t := range trials {
			logs[i], longest = plain(t.log()), max(longest, t.log().Len())
		}
		var scores []score
		for rows := 1; ; rows *= 2 {
			w := shape(rows)
			s := score{window: w.before + 1 + w.after}
			for _, l := range logs {
				s.addLog(estimate(l.forward, l.backward, w), l.truth, nil, how)
			}
			if scores = append(scores, s); w.before+1 >= longest {
				return slices.MinFunc(scores, byError)
			}
		}
	}}
}

// rawOffsets scores each row's own offset. Unlike the raw method, it also takes offset logs.
var rawOffsets = method{name: "`raw`", reference: func(trials []trial, how scoring) (s score) {
	for _, t := range trials {
		l := plain(t.log())
		s.addLog(leastDelays(l.forward, l.backward, window{}), l.truth, nil, how)
	}
	return s
}}

// plainLog is a log's U, V and truth in seconds. The first raw offset is taken out, since a float could not hold it.
type plainLog struct{ forward, backward, truth []float64 }

func plain(log *estimator.Log) (l plainLog) {
	base := log.At(0).RawOffset()
	for row := range log.Len() {
		e, truth := log.At(row), math.NaN()
		if offset, known := log.Truth(row); known {
			truth = offset.Sub(base).Seconds()
		}
		l.forward, l.backward = append(l.forward, e.Forward().Sub(base).Seconds()), append(l.backward, e.Backward().Add(base).Seconds())
		l.truth = append(l.truth, truth)
	}
	return l
}
