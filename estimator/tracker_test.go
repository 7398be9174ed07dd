package estimator_test

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator"
)

func TestAddSecondsRefusesWhatIsNoTime(t *testing.T) {
	tracker := estimator.NewTracker(estimator.TrackerOptions{})
	for _, bad := range []float64{math.NaN(), math.Inf(-1), 1e10} {
		if verdict, _ := tracker.AddSeconds(1, 2, bad, 1.5); verdict != estimator.Invalid || verdict.Used() || tracker.Ready() {
			t.Errorf("%g gave %s", bad, verdict)
		}
	}
	for seconds, ns := range map[float64]int64{1767225600.123: 1767225600_123_000_000, -2.000000001: -2_000_000_001} {
		if got, ok := estimator.StampFromSeconds(seconds); !ok || got != estimator.Nanoseconds(ns) {
			t.Errorf("%f became %v", seconds, got)
		}
	}
}

func TestLawsBeforeAnyExchangeLieOnTheFloor(t *testing.T) {
	forward, backward := estimator.NewTracker(estimator.TrackerOptions{}).Laws()
	for _, law := range []estimator.DelayLaw{forward, backward} {
		if got := [...]float64{law.CDF(-1e-9), law.CDF(0), law.CDF(1), law.Quantile(0.5)}; got != [...]float64{0, 1, 1, 0} {
			t.Errorf("got %v", got)
		}
	}
}
