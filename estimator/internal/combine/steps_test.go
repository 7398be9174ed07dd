package combine

import (
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/auto/stagetest"
)

func TestOnlyStepsAlikeInTimeAndSizeAreTheLocalClocks(t *testing.T) {
	first := server{forward: ms, backward: ms, poll: 64, wrong: stepAt(2000, 20*ms)}
	for _, second := range []struct {
		at, size float64
		local    int
	}{{2000, 20 * ms, 1}, {3000, 20 * ms, 0}, {2000, 30 * ms, 0}} {
		other := first
		other.wrong = stepAt(second.at, second.size)
		if c, _ := combineLogs(t, host{seed: 14}.poll(first, other)); len(c.axis.steps) != second.local {
			t.Errorf("with %+v: got %+v", second, c.Events)
		}
	}
}

func TestStepThatNobodyCanConfirmMovesTheOffset(t *testing.T) {
	c, _ := combineLogs(t, host{seed: 15}.poll(server{forward: ms, backward: ms, poll: 64, wrong: stepAt(2000, 20*ms)}))
	if len(c.Events) != 1 || !c.Events[0].MovesOffset || c.Events[0].Witnesses != 0 {
		t.Errorf("got %+v", c.Events)
	}
}

func TestLocalStepsAreTakenOutInTheirOrder(t *testing.T) {
	s := server{forward: ms, backward: ms, poll: 64}
	h := host{seed: 16, step: func(t float64) float64 { return stepAt(1000, 500)(t) + stepAt(3000, -900)(t) }}
	c, _ := combineLogs(t, h.poll(s, s))
	wantBounded(t, c)
	last := c.Log.Len() - 1
	stagetest.Close(t, "the time elapsed", c.Elapsed(last), sent(c.Log.At(last))-sent(c.Log.At(0)), 0.1)
}

func TestSourcesThatHaveEndedDenyNoStep(t *testing.T) {
	stepper, ended := server{forward: ms, backward: ms, poll: 64, wrong: stepAt(2000, 20*ms)}, server{forward: ms, backward: ms, poll: 64, to: 1000}
	if c, _ := combineLogs(t, host{seed: 17}.poll(stepper, ended, ended)); c.Verdicts[0] != (Verdict{}) {
		t.Errorf("got %+v", c.Verdicts)
	}
}

func TestSourcesCannotAllBeOutvoted(t *testing.T) {
	var servers []server
	for _, at := range []float64{1000, 2000, 3000} {
		servers = append(servers, server{forward: 5 * ms, backward: 5 * ms, poll: 64, wrong: stepAt(at, 20*ms)})
	}
	if c, _ := combineLogs(t, host{seed: 18}.poll(servers...)); outvoted(c) != nil || c.Verdicts[0].LoneSteps != 1 {
		t.Errorf("got %+v", c.Verdicts)
	}
}
