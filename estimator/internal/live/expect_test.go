package live

import (
	"math"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/series"
	"github.com/clockfit/clockfit/estimator/internal/auto/smoother"
	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

// lateBy returns a row of drifting whose delays lie so far above their floors.
func lateBy(row int, forward, backward float64) series.Row {
	s := drifting(row)
	return series.Row{Time: float64(row), Delay: [2]float64{s.Delay(series.Forward, 0) + forward, s.Delay(series.Backward, 0) + backward}}
}

func TestOnlyAGrossStepIsUnexpected(t *testing.T) {
	f := filterRows(queued(100, drifting, 1))
	for _, c := range []struct {
		name string
		row  series.Row
		tick float64
		want bool
	}{
		{"a step within the round trip", lateBy(100, usualFloor, -usualFloor), fineTick, true},
		{"a long queue", lateBy(100, 10, 0), fineTick, true},
		{"one early stamp", lateBy(100, 0, -10), fineTick, true},
		{"a step forward", lateBy(100, 0.1, -0.1), fineTick, false},
		{"a step back", lateBy(100, -0.1, 0.1), fineTick, false},
		{"one tick of a coarse clock", lateBy(100, 0.1, -0.1), 0.1, true},
		{"a slew during an outage", lateBy(1100, 0.1, -0.1), fineTick, true},
		{"a step during an outage", lateBy(1100, 10, -10), fineTick, false},
	} {
		if got := f.Expects(c.row, c.tick); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}

func TestSlackIsAboutWhatAWaitDoesToTheRawOffset(t *testing.T) {
	f := filterRows(queued(100, drifting, 1))
	stagetest.Close(t, "the slack with no wait", f.Slack(lateBy(100, 0, 0)), 0, meanWait)
	stagetest.Within(t, "the slack after a second's wait", f.Slack(lateBy(100, 0, 1)), 0.5, 2)
}

func TestUnevennessIsHalfTheRiseOfOneFloor(t *testing.T) {
	f := filterRows(queued(250, drifting.Jumping(150, smoother.State{forwardFloor: 20 * meanWait}), 1))
	stagetest.Close(t, "the unevenness", f.Unevenness(), 10*meanWait, meanWait)
}

func TestSoundRejectsWhatNoClockCouldDo(t *testing.T) {
	for skew, want := range map[float64]bool{0: true, -0.5: true, 1e9: false, -1e9: false, math.NaN(): false} {
		f := filterRows(queued(5, drifting, 1))
		if f.bank.leader.state[smoother.Skew] = skew; f.Sound() != want {
			t.Errorf("a skew of %g: got %v", skew, !want)
		}
	}
}
