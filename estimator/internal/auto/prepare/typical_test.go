package prepare

import "testing"

func TestRoughDrift(t *testing.T) {
	requireClose(t, "a drift that only long lags show", run(t, steady(2000).skewed(10*us)).Drift, 1e-5, 1e-8)
	requireClose(t, "a drift within the round trip", run(t, steady(2000).skewed(1*us)).Drift, 0, 0)
	erratic := steady(15)
	for i := range erratic {
		erratic[i:].step(0, int64(i*i%7)*10*ms)
	}
	requireClose(t, "a drift that the slopes disagree on", run(t, erratic).Drift, 0, 0)
}

func TestALocalClockThatRunsBackIsNotNewestFirst(t *testing.T) {
	log := steady(50)
	for i := range log {
		log[i:].step(-2*second, 0)
	}
	if run(t, log).typical.newestFirst {
		t.Error("the log was reversed")
	}
}

func TestRepliesMayComeFirstByProtocol(t *testing.T) {
	log := steady(50)
	if !run(t, log).typical.repliesLater {
		t.Error("replies should come later")
	}
	for i := range log[:20] {
		log[i].t3, log[i].t4 = log[i].t3-100*ms, log[i].t4-100*ms
	}
	if run(t, log).typical.repliesLater {
		t.Error("replies should be free to come first")
	}
}

func TestNoiseIsMeasuredOnlyWithEnoughRows(t *testing.T) {
	requireClose(t, "the noise", run(t, steady(500)).typical.offsetNoise, 12e-6, 5e-6)
	log := steady(2)
	log[1:].step(0, hour)
	if line := run(t, log); len(line.Epochs) != 2 {
		t.Errorf("epochs %v, want a step between two rows", line.Epochs)
	}
	run(t, steady(1))
}

func TestALongTurnaroundUnderSkewLeavesTheRoundTrip(t *testing.T) {
	log := steady(100).skewed(10 * ms)
	log[50].t3, log[50].t4 = log[50].t3+505*ms, log[50].t4+500*ms
	if run(t, log).Series.Rows[50].Bad {
		t.Error("the row was marked bad")
	}
}

func TestRoundingMayMakeARoundTripNegative(t *testing.T) {
	requireClose(t, "the least round trip", run(t, steady(100).ticking(second, second)).typical.leastTrip, -2, 0)
}

func TestRepeatedRowsLeaveTheDrift(t *testing.T) {
	log := steady(6).skewed(10 * ms)
	log = append(testLog{log[0]}, log...)
	requireClose(t, "the drift", run(t, log).Drift, 0.01, 1e-4)
	log = testLog{log[1], log[2], log[2], log[3], log[4], log[4], log[5], log[6]}
	requireClose(t, "the drift", run(t, log).Drift, 0.01, 1e-4)
}
