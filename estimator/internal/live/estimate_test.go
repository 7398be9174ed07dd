package live

import (
	"math"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

func TestEstimateRunsOnAtTheSkewAndGrowsUnsure(t *testing.T) {
	f := filterRows(queued(300, drifting, 1))
	var before Estimate
	for _, row := range []int{300, 2000, 100_000} {
		e, _ := f.At(float64(row))
		stagetest.Close(t, "the offset", e.Offset, drifting(row)[smoother.Offset], 3*math.Sqrt(e.OffsetVariance))
		stagetest.Close(t, "the skew", e.Skew, usualSkew, min(usualSkew/100, 3*math.Sqrt(e.SkewVariance)))
		for _, floor := range e.Floors {
			stagetest.Close(t, "a floor", floor, usualFloor, meanWait/10)
		}
		if !(e.OffsetVariance > 4*before.OffsetVariance && e.SkewVariance > before.SkewVariance) {
			t.Errorf("at %d s: got %+v after %+v", row, e, before)
		}
		before = e
	}
}

// With floors of zero, a filter that lags behind the clock soon contradicts a row.
func TestNoPacketArrivesBeforeItLeft(t *testing.T) {
	const skew, span = -1e-3, 0.5
	rows := queued(200, func(row int) smoother.State {
		return smoother.State{smoother.Offset: skew*float64(row) + 10*meanWait*math.Sin(float64(row)/20)}
	}, 1)
	for i := range rows {
		rows[i].Span = span
		rows[i].Delay[series.Backward] -= skew * span
	}
	for i, e := range filterRows(rows).estimates {
		forward, backward := rows[i].Delay[series.Forward]-e.Offset, rows[i].Delay[series.Backward]+e.Offset+e.Skew*span
		if i >= 10 && min(forward, backward) < -meanWait/20 {
			t.Fatalf("row %d: the estimate leaves delays of %.3g and %.3g s", i, forward, backward)
		}
	}
}

func TestStepIsUnsureButCoveredUntilItIsReported(t *testing.T) {
	truth := drifting.Jumping(150, smoother.State{smoother.Offset: 20 * meanWait})
	f := filterRows(queued(170, truth, 1))
	if f.unsure[149] || !f.unsure[150] || !f.unsure[151] || slices.Contains(f.unsure[160:], true) {
		t.Errorf("from the row before the step, unsure is %v", f.unsure[149:])
	}
	for row := 150; row < 170; row++ {
		e := f.estimates[row]
		stagetest.Close(t, "the offset", e.Offset, truth(row)[smoother.Offset], 3*math.Sqrt(e.OffsetVariance))
	}
	stagetest.Close(t, "the offset at the step's second row", f.estimates[151].Offset, truth(151)[smoother.Offset], 2*meanWait)
}
