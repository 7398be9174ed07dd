package main

import (
	"math"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator"
)

func TestRulesByHand(t *testing.T) {
	time := []float64{0, 1, 2, 3, 60} // the last row is alone in its window
	forward := []float64{5, 2, 9, 4, 8}
	backward := []float64{1, 6, 3, 2, 2} // so the round trips are 6, 8, 12, 6 and 10, and the raw offsets 2, -2, 3, 1 and 3
	for name, c := range map[string]struct {
		rule    rule
		windows []window
		want    []float64
	}{
		"round trip, centred":  {leastRoundTrip, centred(time, 1), []float64{2, 2, 1, 1, 3}},
		"round trip, trailing": {leastRoundTrip, trailing(time, 1), []float64{2, 2, -2, 1, 3}},
		"round trip, tied":     {leastRoundTrip, trailing(time, 60), []float64{2, 2, 2, 1, 1}},
		"delays, centred":      {leastDelays, centred(time, 1), []float64{0.5, 0.5, 0, 1, 3}},
		"delays, trailing":     {leastDelays, trailing(time, 1), []float64{2, 0.5, -0.5, 1, 3}},
		"mean, centred":        {movingMean, centred(time, 1), []float64{0, 1, 2.0 / 3, 2, 3}},
		"no reach":             {leastDelays, centred(time, 0), []float64{2, -2, 3, 1, 3}},
	} {
		if got := c.rule(forward, backward, c.windows); !slices.EqualFunc(got, c.want, near) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestTrailingWindowsHoldNoLaterRowOfTheSameTime(t *testing.T) {
	if got, want := trailing([]float64{0, 0, 0}, 1), []window{{0, 1}, {0, 2}, {0, 3}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// handLog has an exchange every 100 s. Each row gives the true offset and the two delays, in seconds.
func handLog(rows ...[3]float64) trial {
	log := new(estimator.Log)
	for i, row := range rows {
		t1, offset := estimator.Seconds(float64(100*i)), estimator.Seconds(row[0])
		remote := t1.Add(offset).Add(estimator.Seconds(row[1]))
		log.Append(estimator.Exchange{T1: t1, T2: remote, T3: remote, T4: t1.Add(estimator.Seconds(row[1] + row[2]))})
		log.SetTruth(i, offset)
	}
	return trialOf(log)
}

func TestRulesAreTunedWithTheTruth(t *testing.T) {
	// Only a window over the whole log fits the first, and only a single row the second.
	steady := handLog([3]float64{1e9, 1, 5}, [3]float64{1e9, 3, 3}, [3]float64{1e9, 3, 3}, [3]float64{1e9, 5, 1})
	moving := handLog([3]float64{0, 1, 1}, [3]float64{20, 1, 1}, [3]float64{0, 1, 1}, [3]float64{20, 1, 1})
	rule := tuned("", leastDelays, centred)
	for name, c := range map[string]struct {
		method method
		varied bool
		want   float64
	}{
		"a window for each":   {rule, true, 0},
		"one window for both": {rule, false, 1}, // a single row, with errors of -2 and 2 among eight
		"no filter":           {noFilter, false, 1},
		"the raw method":      {product("raw"), false, 1},
	} {
		s, err := c.method.measure(t.Context(), kind{varied: c.varied}, []trial{steady, moving}, scoring{})
		if err != nil || !near(s.rms(), c.want) {
			t.Errorf("%s: got %v and %v, want %v", name, s.rms(), err, c.want)
		}
	}
}

func TestReachesDoubleUntilTheySpanTheLog(t *testing.T) {
	for _, c := range [][2][]float64{{{0, 2, 4, 4, 12}, {0, 3, 5, 9, 17}}, {{0}, {0}}} {
		if got := reaches([]plainLog{{time: c[0]}}); !slices.Equal(got, c[1]) {
			t.Errorf("%v: got %v, want %v", c[0], got, c[1])
		}
	}
}

func TestPlainTimeNeverFalls(t *testing.T) {
	log := new(estimator.Log)
	for _, local := range []float64{50, 52, 45, 46} {
		log.AppendSamples(estimator.Sample{Local: estimator.Seconds(local)})
	}
	if l := plain(log); !slices.Equal(l.time, []float64{0, 2, 9, 10}) || !math.IsNaN(l.truth[0]) {
		t.Errorf("got %+v", l)
	}
}
