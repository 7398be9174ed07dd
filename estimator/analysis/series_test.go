package analysis

import (
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit/fittest"
	"github.com/clockfit/clockfit/estimator/logfile"
	"github.com/clockfit/clockfit/estimator/simulate"
)

func TestSeriesKeepTheirDetailUnderAHugeOffset(t *testing.T) {
	o := fittest.Plain(500)
	o.Offset, o.Lambda, o.Delay = -1.7e9, 1e8, 1e-6
	for _, method := range Methods() {
		r := analyzed(t, fittest.Simulated(t, o), Options{Method: method})
		s, base := seriesOf(t, r), estimator.Nanoseconds(parseInteger(t, r.Chart.BaseNs))
		for row := range r.Exchanges {
			e := r.Log().At(row)
			truth, _ := r.Log().Truth(row)
			const tolerance = 1e-15
			expectNear(t, "raw", s[ColumnRaw][row], e.RawOffset().Sub(base).Seconds(), tolerance)
			expectNear(t, "truth", s[ColumnTruth][row], truth.Sub(base).Seconds(), tolerance)
			expectNear(t, "round trip", s[ColumnRoundTrip][row], e.RoundTrip().Seconds(), tolerance)
			expectNear(t, "forward", s[ColumnForward][row], e.Forward().Sub(base).Seconds()-s[ColumnOffset][row], tolerance)
			expectNear(t, "backward", s[ColumnBackward][row], e.Backward().Add(base).Seconds()+s[ColumnOffset][row], tolerance)
			if method != "live" || row >= 12 { // it starts with wide intervals
				expectNear(t, "offset", s[ColumnOffset][row], s[ColumnTruth][row], 1e-7)
				expectNear(t, "floor", s[ColumnFloor][row], 1e-6, 1e-7)
			}
			expectNear(t, "time", s[ColumnTime][row], float64(row), 1e-6)
			expectNear(t, "line", s[ColumnLine][row], float64(row+2), 0)
		}
		expectNear(t, "the first raw offset less the base", s[ColumnRaw][0], 0, 1e-6)
	}
	if r := analyzed(t, fittest.Simulated(t, simulate.Presets()[0].Options), Options{Method: "ml"}); r.Chart.BaseNs != "0" {
		t.Errorf("a modest offset has the base %s", r.Chart.BaseNs)
	}
}

func TestChunksEqualTheWhole(t *testing.T) {
	o := fittest.Plain(20_001)
	o.Interval, o.BadStamps, o.BadStampSize = 1e-4, 0.001, 0.01 // so that exchanges overlap and pass each other
	r := analyzed(t, fittest.Simulated(t, o), Options{Method: "map"})
	whole := seriesOf(t, r)
	if !slices.IsSorted(whole[ColumnTime]) || r.Chart.Axis != "date" || whole[ColumnTime][20_000] != r.Duration {
		t.Errorf("the time on the %s axis is out of order, or does not end at %v", r.Chart.Axis, r.Duration)
	}
	for _, from := range []int{0, 1, 4094, 19_994} {
		for name, want := range whole {
			got := make([]float64, 7)
			if err := r.ReadSeries(from, map[Column][]float64{name: got}); err != nil || !slices.Equal(got, want[from:from+7]) {
				t.Errorf("%s from %d: got %v and %v, want %v", name, from, got, err, want[from:from+7])
			}
		}
	}
	for _, bad := range []map[Column][]float64{{ColumnMargin: {0}}, {ColumnRaw: {0, 0}}, {ColumnRaw: {0}, ColumnTime: {}}} {
		if r.ReadSeries(20_000, bad) == nil {
			t.Errorf("%v was accepted", bad)
		}
	}
}

func TestAxis(t *testing.T) {
	o := fittest.Plain(50)
	for epoch, want := range map[logfile.Epoch][2]string{
		logfile.EpochUnix:      {"date", "Time since 2026-01-01 00:00:00 UTC"},
		logfile.EpochNTP:       {"date", "Time since 1956-01-02 00:00:00 UTC"},
		logfile.EpochTimeOfDay: {"time-of-day", "Time since 00:00:00"},
		logfile.EpochArbitrary: {"elapsed", "Time since the first exchange"},
		logfile.EpochNone:      {"exchange", "Exchanges since the first"},
	} {
		file := fittest.Simulated(t, o)
		file.Sources[0].Epoch = epoch
		r := analyzed(t, file, Options{})
		if got := [2]string{r.Chart.Axis, r.Chart.AxisLabel}; got != want || (r.Skew == nil) != (epoch == logfile.EpochNone) {
			t.Errorf("%s: got %q with the skew %v, want %q", epoch, got, r.Skew, want)
		}
	}
	o.Changes = []simulate.Change{{Kind: simulate.LocalStep, At: 0.5, Size: -3600}}
	if r := analyzed(t, fittest.Simulated(t, o), Options{Method: "raw"}); r.Chart.Axis != "exchange" || !slices.Contains(noteCodes(r), "time-runs-backwards") {
		t.Errorf("after a step back, the axis is %s and the notes are %v", r.Chart.Axis, r.Notes)
	}
}

func TestDriftLineIgnoresStepsAndBadStamps(t *testing.T) {
	o := fittest.Plain(3000)
	o.Skew, o.BadStamps, o.BadStampSize = 30, 0.005, 0.5
	o.Changes = []simulate.Change{{Kind: simulate.RemoteStep, At: 0.3, Size: 1.7e9}, {Kind: simulate.LocalStep, At: 0.6, Size: 0.05}}
	for _, method := range Methods() {
		r := analyzed(t, fittest.Simulated(t, o), Options{Method: method})
		expectNear(t, method+" slope", r.Chart.DriftSlope, 30e-6, 0.1e-6)
		if method != "ml" && method != "fge" && method != "map" { // these never recover from such a step
			s := seriesOf(t, r)
			expectNear(t, method+" line", r.Chart.DriftIntercept+r.Chart.DriftSlope*s[ColumnTime][2500], s[ColumnTruth][2500], 1e-4)
		}
	}
}

func TestPaperMethodsConvertTimes(t *testing.T) {
	o := fittest.Plain(100)
	o.Offset, o.Skew = 1.7e9, 1000
	r := analyzed(t, fittest.Simulated(t, o), Options{Method: "map"})
	a, b := r.Log().At(40).Middle(), r.Log().At(41).Middle()
	between := r.AtLocal(a.Mid(b))
	expectNear(t, "the offset between rows", between.Offset.Sub(r.fit.Row(40).Offset.Mid(r.fit.Row(41).Offset)).Seconds(), 0, 1e-14)
	expectNear(t, "the way back", r.AtRemote(a.Mid(b).Add(between.Offset)).Offset.Sub(between.Offset).Seconds(), 0, 1e-14)
	if before := r.AtLocal(estimator.Time{}); !before.Outside || before.Offset != r.fit.Row(0).Offset || between.Outside || between.Ambiguous {
		t.Errorf("got %+v before the log, and %+v within it", before, between)
	}

	o.Changes = []simulate.Change{{Kind: simulate.LocalStep, At: 0.5, Size: -10}}
	r = analyzed(t, fittest.Simulated(t, o), Options{Method: "raw"})
	for second, want := range map[float64]bool{30: false, 45: true, 60: false} {
		if got := r.AtLocal(estimator.Seconds(o.Start + second)); got.Ambiguous != want {
			t.Errorf("at second %v: got %+v", second, got)
		}
	}
}
