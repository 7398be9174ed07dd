package estimator_test

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator"
)

func TestClockNeverRunsBackwardsAndCatchesUp(t *testing.T) {
	for _, step := range []float64{-0.2, 0.2, -5, 5} {
		tracker, local, offset := estimator.NewTracker(estimator.TrackerOptions{}), estimator.Seconds(1.7e9), 0.25
		clock := tracker.NewClock()
		if _, ok := clock.Read(local); ok {
			t.Fatal("the clock ran before any exchange")
		}
		var lastLocal, last estimator.Time
		for row := range 100 {
			if row == 50 {
				offset += step
			}
			local = local.Add(estimator.Seconds(1))
			remote := local.Add(estimator.Seconds(offset + 100e-6 + float64(row*row%7)*5e-6))
			tracker.Add(estimator.Exchange{T1: local, T2: remote, T3: remote, T4: local.Add(estimator.Seconds(230e-6 + float64(row%5)*5e-6))})
			now, _ := clock.Read(local)
			rate := now.Sub(last).Seconds() / local.Sub(lastLocal).Seconds()
			if row > 0 && (rate < 0.49 || math.Abs(step) < 1 && math.Abs(rate-1) > 0.051) {
				t.Fatalf("step %g, row %d: the clock ran at %g times the rate", step, row, rate)
			}
			lastLocal, last = local, now
		}
		if last != tracker.ToRemote(local) {
			t.Errorf("step %g: the clock is still out by %v", step, last.Sub(tracker.ToRemote(local)))
		}
		if earlier, _ := clock.Read(local.Sub(estimator.Seconds(10))); earlier != last {
			t.Errorf("step %g: an earlier local time moved the clock by %v", step, earlier.Sub(last))
		}
	}
}
