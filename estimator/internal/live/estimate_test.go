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

// The floors are zero, so a row can contradict the estimate by too little to pass for a step.
func TestNoPacketArrivesBeforeItLeft(t *testing.T) {
	const span = 10
	for _, c := range []struct {
		name                    string
		forward, backward, move float64 // in mean waits: the delays if the offset ran on, and how far it must move
	}{
		{"an early request", -0.5, 2, -0.5},
		{"an early reply", 2, -0.5, 0.5},
		{"no contradiction", 0.5, 0.5, 0},
		{"a wrong stamp", -100, 0, 0},
	} {
		f := filterRows(queued(100, stagetest.Jump(0, smoother.State{smoother.Skew: usualSkew}), 1))
		const offset = 100 * usualSkew
		r := series.Row{Time: 100, Span: span, Delay: [2]float64{offset + c.forward*meanWait, c.backward*meanWait - offset - span*usualSkew}}
		e := f.addRows([]series.Row{r}).estimates[100]
		stagetest.Close(t, c.name+": the move", (e.Offset-offset)/meanWait, c.move, 0.1)
		free, _ := f.unlimited(100)
		stagetest.Close(t, c.name+": the added deviation", math.Sqrt(e.OffsetVariance-free.OffsetVariance)/meanWait, math.Abs(c.move), 0.1)
		f.last.Tick = meanWait
		stagetest.Close(t, c.name+": the move within a tick", f.causalMove(), 0, 0)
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

func TestIntervalCoversAStepThatIsNotYetFollowed(t *testing.T) {
	const size = 3 * meanWait
	e, unsure := filterRows(append(queued(150, drifting, 1), lateBy(150, size, -size))).At(150)
	if moved := e.Offset - drifting(150)[smoother.Offset]; !unsure || moved > size/4 || 2*math.Sqrt(e.OffsetVariance) < size/2 {
		t.Errorf("got %+v, which has moved by %g, and unsure is %v", e, moved, unsure)
	}
}
