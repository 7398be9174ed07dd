package live

import (
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

func TestVarianceGrowsAsThatOfASummedWalk(t *testing.T) {
	const wander, dt = 2, 1000
	want := 0.0
	for left := dt - 0.5; left > 0; left-- {
		want += wander * left * left // each second's turn of the skew acts for the time that is left
	}
	v := (&hypothesis{rates: rates{wander: wander}}).view(dt)
	stagetest.Within(t, "the offset's variance", v.middleVariance, want, 1.001)
	stagetest.Within(t, "the skew's", v.skewVariance, wander*dt, 1.001)
}

func TestLateRowLeavesTheTimeAsItIs(t *testing.T) {
	h := filterRows(queued(20, drifting, 1)).bank.leader
	h.advance(20, smoother.Jump{})
	h.advance(10, smoother.Jump{})
	stagetest.Close(t, "the time", h.time, 20, 0)
}
