package simulate

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestSlidesAreRaisedCosines(t *testing.T) {
	o := quiet(2000)
	o.Uneven, o.Asymmetry, o.SlideForward, o.SlideBackward, o.SlidePeriod = 0.5, 0.004, 0.003, 0.001, 300
	m := measureRun(generate(t, o))
	for i, at := range m.sent {
		expectNear(t, "a forward delay", m.forward[i], 0.012+0.003*(1-math.Cos(2*math.Pi*at/300))/2, 2e-9)
		expectNear(t, "a backward delay", m.backward[i], 0.008+0.001*(1-math.Cos(2*math.Pi*at/185.4))/2, 2e-9)
	}
}

func TestSlotWaitsAreJitteredSawteeth(t *testing.T) {
	o := quiet(20_000)
	o.SlotForward, o.SlotBackward, o.SlotPeriod = 0.005, 0.002, 250
	m := measureRun(generate(t, o))
	jitter := func(delays []float64, slot, period float64) (phases []float64) {
		for i, at := range m.sent {
			phases = append(phases, math.Remainder((delays[i]-0.01)/slot-at/period, 1))
		}
		mean, deviation := stat.MeanStdDev(phases, nil)
		expectNear(t, "the mean jitter", mean, 0, 3e-4)
		expectNear(t, "the jitter's deviation", deviation, 0.01, 3e-4)
		expectNear(t, "the least delay", slices.Min(delays), 0.01+slot/2000, slot/2000+2e-9)
		expectNear(t, "the longest delay", slices.Max(delays), 0.01+slot-slot/2000, slot/2000+2e-9)
		return phases
	}
	correlation := stat.Correlation(jitter(m.forward, 0.005, 250), jitter(m.backward, 0.002, 154.5), nil)
	expectNear(t, "the directions' correlation", correlation, 0, 0.03)
}

func TestHandoversDrawUniformLevelsOnTime(t *testing.T) {
	const rowsPerLevel, count = 15, 2000
	o := quiet(rowsPerLevel * count)
	o.Interval, o.HandoverForward, o.HandoverBackward, o.HandoverInterval = 0.1, 0.006, 0.002, 1.5
	run := generate(t, o)
	m := measureRun(run)
	levelsOf := func(delays []float64, size float64) (levels []float64) {
		for stretch := range slices.Chunk(delays, rowsPerLevel) {
			expectNear(t, "the spread between handovers", slices.Max(stretch)-slices.Min(stretch), 0, 2e-9)
			levels = append(levels, (stretch[0]-0.01)/size)
		}
		for rank, level := range slices.Sorted(slices.Values(levels)) {
			expectNear(t, "a quantile of the levels", level, float64(rank)/count, 0.04)
		}
		expectNear(t, "the lowest level", slices.Min(levels), 0.002, 0.002)
		expectNear(t, "successive levels' correlation", stat.Correlation(levels[1:], levels[:count-1], nil), 0, 0.07)
		return levels
	}
	correlation := stat.Correlation(levelsOf(m.forward, 0.006), levelsOf(m.backward, 0.002), nil)
	expectNear(t, "the directions' correlation", correlation, 0, 0.07)
	if len(run.Events) > 0 {
		t.Errorf("got the events %+v, want none", run.Events)
	}
}

func TestMotionLeavesTheRestOfALogAlone(t *testing.T) {
	o := Options{Seed: 3, Rows: 500, Interval: 1, Uneven: 0.3, Loss: 0.1, Delay: 0.01, Lambda: 1000,
		BurstShare: 0.2, BurstLength: 10, BurstForward: 0.01, BurstBackward: 0.01}
	still := measureRun(generate(t, o))
	o.SlideForward, o.SlidePeriod, o.SlotForward, o.SlotPeriod, o.HandoverForward, o.HandoverInterval = 1e-4, 70, 1e-4, 40, 1e-4, 15
	moving := measureRun(generate(t, o))
	for i := range still.sent {
		expectNear(t, "a sending time", moving.sent[i], still.sent[i], 0)
		expectNear(t, "a backward delay", moving.backward[i], still.backward[i], 2e-9)
		expectNear(t, "the forward lift", moving.forward[i]-still.forward[i], 1.5e-4, 1.5e-4)
	}
}

func TestMotionRunsThroughGapsAndIgnoresSteps(t *testing.T) {
	o := quiet(10)
	o.SlideForward, o.SlidePeriod = 0.004, 100
	o.Changes = []Change{{LocalStep, 0.2, 17}, {Gap, 0.5, 45}}
	expectNear(t, "the delay half a period on", measureRun(generate(t, o)).forward[5], 0.014, 2e-9)
}
