package analysis

import (
	"math"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit/fittest"
	"github.com/clockfit/clockfit/estimator/logfile"
)

func TestDriftThatTheLogCannotShowIsUnknown(t *testing.T) {
	r := Result{Duration: 60, Interval: &Interval{Margin: 0.07}, Skew: &Skew{}}
	got := summarizerOf(r, estimator.Point{Skew: 3000e-6, SkewMargin: 9000e-6}).skewFigure()
	if want := (Figure{Value: "unknown", Sentence: "The log is too short or too noisy to show how fast the clocks drift."}); got != want {
		t.Errorf("got %+v", got)
	}
	if got := summarizerOf(r, estimator.Point{Skew: 30_000e-6, SkewMargin: 9000e-6}).skewFigure(); got.Value != "+30,000 ppm" {
		t.Errorf("a drift that stands clear of a wide interval is %+v", got)
	}
}

func TestMissesByAConstantAreExplained(t *testing.T) {
	for _, c := range []struct {
		name      string
		shift     func(row int) float64 // of the remote stamps, in seconds
		explained bool
	}{
		{"no error", func(int) float64 { return 0 }, false},
		{"a constant within the bound", func(int) float64 { return 200e-6 }, true},
		{"a constant beyond the bound", func(int) float64 { return 0.5 }, false},
		{"an error that grows", func(row int) float64 { return float64(row) * 0.5e-6 }, false},
	} {
		file := fittest.Simulated(t, fittest.Plain(400))
		source, shifted := file.Sources[0].Log, new(estimator.Log)
		for row := range source.Len() {
			e, by := source.At(row), estimator.Seconds(c.shift(row))
			e.T2, e.T3 = e.T2.Add(by), e.T3.Add(by)
			truth, _ := source.Truth(row)
			shifted.Append(e)
			shifted.SetTruth(row, truth)
		}
		text := analyzed(t, fittest.FileOf(shifted), Options{}).Errors.Text
		if got := strings.Contains(text, "at 0.0% of the exchanges. That is because of a nearly constant error of 20"); got != c.explained || got != strings.Contains(text, "asymmetry") {
			t.Errorf("%s: %s", c.name, text)
		}
	}
}

func TestEventTimesCountFromTheStatedStart(t *testing.T) {
	// An exchange every 2 s from 00:00:00.9, and from row 5 or 50 on the local clock is ahead.
	logWith := func(from int, leap float64) *Result {
		log := new(estimator.Log)
		for row := range 100 {
			remote := estimator.Nanoseconds(1_767_225_600_900_000_000 + int64(row)*2e9 + int64(row*row%7)*1000)
			local := remote
			if row >= from {
				local = local.Add(estimator.Seconds(leap))
			}
			flight := estimator.Nanoseconds(1e6 + int64(row*row%5)*1000)
			log.Append(estimator.Exchange{T1: local.Sub(flight), T2: remote, T3: remote, T4: local.Add(flight), Line: row + 1})
		}
		file := fittest.FileOf(log)
		file.Sources[0].Epoch = logfile.EpochUnix
		return analyzed(t, file, Options{})
	}
	for _, c := range []struct {
		from int
		leap float64
		want string
	}{
		{50, -0.2, "After 1 min 40 s (2026-01-01 00:01:40 UTC, line 51)"},
		{50, -3600, "After 1 min 40 s, not counting the local clock's steps (2025-12-31 23:01:40 UTC, line 51)"},
		{5, 3, "After 13.0 s (2026-01-01 00:00:13 UTC, line 6)"},
	} {
		r := logWith(c.from, c.leap)
		if r.Summary.Start != "2026-01-01 00:00:00 UTC" || len(r.Events) != 1 || !strings.HasPrefix(r.Events[0].Text, c.want) {
			t.Errorf("from %s: got %+v, want %q", r.Summary.Start, r.Events, c.want)
		}
		// Where the chart's time is not the clock's, its axis must say so.
		if left := math.Abs(r.Duration-198-c.leap) > 1; left != strings.HasSuffix(r.Chart.AxisLabel, "less the clock's leaps") {
			t.Errorf("a leap of %g s gives %g s on the axis %q", c.leap, r.Duration, r.Chart.AxisLabel)
		}
	}
}
