package prepare

import "testing"

var ordinary = typical{tick: 0.001, spacing: 1, longSpacing: 2, trip: 0.01, longTrip: 0.011, leastTrip: -0.002, offsetNoise: 0.001, repliesLater: true}

func TestImpossible(t *testing.T) {
	for name, c := range map[string]struct {
		adjust           func(*typical)
		trip, turnaround float64
		want             bool
	}{
		"ordinary":                     {nil, 0.01, 0, false},
		"too short":                    {nil, -0.003, 0, true},
		"absurdly long":                {nil, 300, 0, true},
		"a stall of few spacings":      {nil, 150, 0, false},
		"a stall of few round trips":   {func(u *typical) { u.longSpacing = 0.1 }, 50, 0, false},
		"an early reply":               {nil, 1.01, -1, true},
		"early by protocol":            {func(u *typical) { u.repliesLater = false }, 1.01, -1, false},
		"early by rounding":            {nil, 0.02, -0.001, false},
		"early without a trip to show": {nil, 0.1, -1, false},
		"early in an ordinary trip":    {func(u *typical) { u.longTrip = 2 }, 1.01, -1, false},
	} {
		u := ordinary
		if c.adjust != nil {
			c.adjust(&u)
		}
		if u.impossible(&Timing{Turnaround: c.turnaround}, c.trip) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestOffsetBound(t *testing.T) {
	requireClose(t, "the bound", ordinary.offsetBound(1), 0.5, 0)
	requireClose(t, "the bound of a negative round trip", ordinary.offsetBound(-1), 0.5055, 1e-12)
}

func TestIsStep(t *testing.T) {
	for name, c := range map[string]struct {
		change       Change
		bound, drift float64
		want         bool
	}{
		"beyond rounding and noise": {Change{0, 0, 0.033}, 0, 0, true},
		"within them":               {Change{0, 0, 0.031}, 0, 0, false},
		"within the delays":         {Change{1, 2, 1}, 1, 0, false},
		"the known drift":           {Change{10, 15, 5}, 0, 0.5, false},
		"skew across an outage":     {Change{1000, 1020, 20}, 0, 0, false},
		"one long gap is no outage": {Change{1000, 1, 20}, 0, 0, true},
	} {
		u := ordinary
		if u.drift = c.drift; u.isStep(&c.change, c.bound) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestSteppedClockAndElapsed(t *testing.T) {
	for _, c := range []struct {
		local, remote float64
		clock         string
		elapsed       float64
	}{
		{-5, 50, "local", 50}, {100, 3, "local", 3}, {50, -5, "remote", 50}, {3, 100, "remote", 3},
		{50, -1, "", 50}, {3, 20.005, "", 3}, {-5, -9, "", 1}, {100, 10, "", 10}, {15, 2, "", 2}, {15, 10, "", 15}, {10, 100, "", 10},
	} {
		change := &Change{Local: c.local, Remote: c.remote}
		if clock, elapsed := ordinary.pace().SteppedClock(change), ordinary.pace().Elapsed(change); clock != c.clock || elapsed != c.elapsed {
			t.Errorf("%v: got %q and %g", c, clock, elapsed)
		}
	}
}
