package analysis

import (
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/fit/fittest"
	"github.com/clockfit/clockfit/estimator/internal/track"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// summarizerOf gives some figures the fit of a log that has times but no date, and no events.
func summarizerOf(r Result, last estimator.Point) summarizer {
	log := new(estimator.Log)
	log.Append(estimator.Exchange{})
	r.fit = fit.Of(new(logfile.File), logfile.Source{Log: log, Epoch: logfile.EpochArbitrary}, &track.Estimate{Track: constant{}, Log: log, HasIntervals: true}, fit.Options{})
	return summarizer{&r, last}
}

type constant struct{ track.Track }

func (constant) Row(int) estimator.Point { return estimator.Point{} }

func (constant) Elapsed(int) float64 { return 0 }

func TestSummary(t *testing.T) {
	const asymmetry = "If one direction is always slower than the other, which no log can show, the offset is out by up to 2.00 ms, half the least round trip."
	for _, c := range []struct {
		last                    estimator.Point
		ahead                   string
		offset, skew            Figure
		certainty, asymmetrical string
	}{
		{
			estimator.Point{Offset: estimator.Nanoseconds(12_345_678), Margin: 4.2e-6, Skew: 17.0412e-6, SkewMargin: 0.031e-6}, "remote",
			Figure{"+12.346 ms", "± 4 µs", "The remote clock is 12.346 ms ahead of the local clock."},
			Figure{"+17.04 ppm", "± 0.03 ppm", "The remote clock runs 17.04 ppm fast: it gains about 1.47 s a day on the local clock."},
			"+12.341 ms and +12.350 ms", "",
		},
		{
			estimator.Point{Offset: estimator.Nanoseconds(-1_700_000_000_123_456_789), Margin: 5e-9, Skew: -2e-9, SkewMargin: 1e-9}, "local",
			Figure{"−1,700,000,000.123456789 s", "± 5 ns", "The remote clock is 1,700,000,000.123456789 s (about 53.9 years) behind the local clock."},
			Figure{"−2.0 ppb", "± 1.0 ppb", "The remote clock runs 2.0 ppb slow: it loses about 170 µs a day on the local clock."},
			"−1,700,000,000.123456794 s and −1,700,000,000.123456784 s", "",
		},
		{
			estimator.Point{Offset: estimator.Nanoseconds(-3000), Margin: 12e-6, Skew: 1e-6, SkewMargin: 4e-6}, "unclear",
			Figure{"−3 µs", "± 12 µs", "The clocks seem to agree within 15 µs: the log cannot tell which is ahead."},
			Figure{"+1 ppm", "± 4 ppm", "No drift shows: the clocks' rates agree to within 5 ppm."},
			"−15 µs and +9 µs", "",
		},
		{
			estimator.Point{Offset: estimator.Nanoseconds(500_000), Margin: 50e-6, SkewMargin: 4e-6}, "remote",
			Figure{"+500 µs", "± 50 µs", "The remote clock is 500 µs ahead of the local clock."},
			Figure{"0 ppm", "± 4 ppm", "No drift shows: the clocks' rates agree to within 4 ppm."},
			"+450 µs and +550 µs", " That could change which clock is ahead.",
		},
	} {
		r := Result{Exchanges: 5000, Duration: 5000, Offset: c.last.Offset.Seconds(), Interval: &Interval{Margin: c.last.Margin}, Skew: &Skew{}, AsymmetryBound: 0.002, LeastRoundTrip: 0.004}
		got := summarizerOf(r, c.last).summary()
		want := Summary{
			Ahead: c.ahead, Offset: c.offset, Skew: c.skew, Asymmetry: Figure{Value: "± 2.00 ms", Sentence: asymmetry + c.asymmetrical},
			Certainty:      "At the last exchange the offset is between " + c.certainty + ", with 95% confidence, if both directions have the same least delay.",
			LeastRoundTrip: "4.00 ms", Duration: "1 h 23 min", Extent: "5,000 exchanges over 1 h 23 min",
		}
		if got != want {
			t.Errorf("got  %+v\nwant %+v", got, want)
		}
	}
}

func TestDriftThatIsUnclearAtTheEndIsGivenForTheWholeLog(t *testing.T) {
	r := Result{Duration: 7200, Interval: &Interval{Margin: 0.07}, Skew: &Skew{}}
	r.Chart.DriftSlope = -88e-6
	got := summarizerOf(r, estimator.Point{Skew: -20e-6, SkewMargin: 120e-6}).skewFigure().Sentence
	if want := "At the end the clocks' rates agree to within 140 ppm. Over the whole log the drift averages about −90 ppm."; got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestEventSentences(t *testing.T) {
	r := analyzed(t, fittest.Simulated(t, fittest.Plain(200)), Options{Method: "raw"})
	ms := func(n float64) estimator.Time { return estimator.Seconds(n / 1000) }
	for want, e := range map[string]estimator.Event{
		"the remote clock stepped back by 15.001 ms":                                                   {Kind: estimator.ClockStep, Size: ms(-15.0012), Margin: 5e-6, Clock: "remote"},
		"the local clock stepped forward by 15 ms":                                                     {Kind: estimator.ClockStep, Size: ms(-15), Margin: 5e-3, Clock: "local"},
		"one of the clocks stepped, and the offset rose by 15 ms":                                      {Kind: estimator.ClockStep, Size: ms(15), Margin: 5e-3},
		"the route changed, and the backward delay fell by 15.00 ms":                                   {Kind: estimator.RouteChange, Size: ms(-15), Backward: -0.015},
		"the route changed, and the round trip rose by 15.00 ms: 10.0 ms forward and 5.00 ms backward": {Kind: estimator.RouteChange, Size: ms(15), Forward: 0.01, Backward: 0.005},
		"a stamp of the forward message is out by 15.00 ms, so it was left out":                        {Kind: estimator.BadStamp, Size: ms(-15), Forward: -0.015},
	} {
		e.Row = 125
		r.fit.Events = track.Events{e}
		if got, want := (eventTeller{Fit: r.fit}).describe(0).Text, "After 2 min 5 s (2026-01-01 00:02:05 UTC, line 127), "+want+"."; got != want {
			t.Errorf("got  %q\nwant %q", got, want)
		}
	}
}

func TestLongListsOfEventsKeepTheChiefOnes(t *testing.T) {
	r := analyzed(t, fittest.Simulated(t, fittest.Plain(1000)), Options{Method: "raw"})
	for row := range 999 {
		r.fit.Events = append(r.fit.Events, estimator.Event{Kind: estimator.BadStamp, Row: row, Size: estimator.Nanoseconds(int64(5000 - row))})
	}
	r.fit.Events = append(r.fit.Events, estimator.Event{Kind: estimator.ClockStep, Row: 999, Size: estimator.Nanoseconds(1)})
	r.describeEvents()
	if len(r.Events) != maxEvents || r.Events[maxEvents-2].Row != maxEvents-2 || r.Events[maxEvents-1].Row != 999 ||
		r.EventCounts != (EventCounts{ClockSteps: 1, BadStamps: 999}) || r.Notes[0].Code != "many-events" {
		t.Errorf("got %d events of %+v, ending in %+v, with %v", len(r.Events), r.EventCounts, r.Events[len(r.Events)-1], r.Notes)
	}
}
