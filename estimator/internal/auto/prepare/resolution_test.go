package prepare

import (
	"math"
	"testing"
)

// ticking cuts the stamps off at ticks of so many nanoseconds.
func (l testLog) ticking(local, remote float64) testLog {
	cut := func(ns int64, tick float64) int64 {
		ns %= 1e6 * second // within what a float holds
		return int64(math.Round(math.Floor(float64(ns)/tick) * tick))
	}
	for i, e := range l {
		l[i] = stamps{cut(e.t1, local), cut(e.t2, remote), cut(e.t3, remote), cut(e.t4, local)}
	}
	return l
}

// withTrips gives exchange i a round trip of 2 ms plus extra(i).
func (l testLog) withTrips(extra func(i int64) int64) testLog {
	for i, e := range l {
		l[i].t4 = e.t3 - e.forward() + 2*ms + extra(int64(i))
	}
	return l
}

func TestMeasureResolution(t *testing.T) {
	const crystal = 1e9 / 32768
	fine := Resolution{1e-9, 1e-9, true, false, 0, false}
	for name, c := range map[string]struct {
		log  testLog
		want Resolution
	}{
		"fine":                     {steady(500), fine},
		"two ticks":                {steady(500).ticking(100, 10*us), Resolution{1e-7, 1e-5, true, false, 0, false}},
		"sent on the tick":         {steady(500).ticking(20*us, 20*us), Resolution{2e-5, 2e-5, true, true, 0, false}},
		"coarser than the delays":  {steady(500).ticking(second, second).skewed(2 * second), Resolution{1, 1, false, true, 0, false}},
		"too few to average":       {steady(11), Resolution{1e-9, 1e-9, false, false, 0, false}},
		"a watch crystal":          {steady(500).ticking(crystal, crystal), Resolution{crystal / 1e9, crystal / 1e9, true, true, 0, false}},
		"levels among strays":      {steady(500).withTrips(strayLevels), Resolution{5e-5, 5e-5, true, true, 0, false}},
		"too few for levels":       {steady(20).withTrips(func(i int64) int64 { return i % 3 * 50 * us }), fine},
		"a route change":           {steady(500).withTrips(func(i int64) int64 { return i / 250 * ms }), fine},
		"levels within the digits": {steady(500).withTrips(func(i int64) int64 { return i % 3 * 10 }), fine},
		"a level for each value":   {steady(500).withTrips(func(i int64) int64 { return i * 100 }), fine},
		"a single level":           {steady(500).withTrips(func(i int64) int64 { return max(0, i%12-10) * ms }), fine},
	} {
		got := run(t, c.log).Resolution
		if !(math.Abs(got.Local/c.want.Local-1) < 1e-3 && math.Abs(got.Remote/c.want.Remote-1) < 1e-3) ||
			got.Dithered != c.want.Dithered || got.PhaseLocked != c.want.PhaseLocked {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

// strayLevels keeps to levels 50 µs apart, but for a few values below and above them.
func strayLevels(i int64) int64 {
	switch {
	case i < 5:
		return -ms - i*us
	case i < 30:
		return ms + i*us
	}
	return i % 3 * 50 * us
}

func TestWhatTicksDoToTheOffset(t *testing.T) {
	for name, c := range map[string]struct {
		Resolution
		noise, bias, variance float64
	}{
		"alike":                        {Resolution{6, 12, true, false, 0, false}, 15, 0, 0},
		"lopsided":                     {Resolution{6, 24, true, false, 0, false}, 6, 9, 0},
		"not dithered":                 {Resolution{12, 24, false, false, 0, false}, 60, 0, 144},
		"lopsided under a steady poll": {Resolution{6, 24, false, true, 0, false}, 6, 9, 0.75},
		"sent on a coarse local tick":  {Resolution{24, 6, true, true, 0, false}, 6, -9, 48},
		"phase-locked":                 {Resolution{12, 12, true, true, 0, false}, 24, 0, 3},
		"nanoseconds":                  {Resolution{1e-9, 1e-9, true, true, 0, false}, 1e-18 / 6, 0, 1e-18 / 12},
	} {
		requireClose(t, name+": the rounding", c.rounding(), c.noise, 1e-12*c.noise)
		requireClose(t, name+": the bias", c.Bias(), c.bias, 0)
		requireClose(t, name+": the variance", c.OffsetVariance(), c.variance, 1e-12*c.variance)
	}
}

func TestAnEvenPollIsNoTick(t *testing.T) {
	log := make(testLog, 50)
	for i := range log {
		sent := int64(i) * 16 * ms
		log[i] = stamps{sent, sent + 4*ms, sent + 4*ms, sent + 8*ms}
	}
	if got := run(t, log).Resolution; got.Local != 1e-3 || got.Remote != 1e-3 {
		t.Errorf("got %+v, want ticks of the last digit", got)
	}
}

// tabulated makes each exchange one that is answered at once, and sent at about the given time.
func (l testLog) tabulated(sent func(i int64) int64) testLog {
	for i, e := range l {
		t1 := sent(int64(i))
		l[i] = stamps{t1, t1 + e.forward(), t1 + e.forward(), t1 + e.forward() + e.backward()}
	}
	return l
}

func TestWhatTicksDoToTheSeries(t *testing.T) {
	uneven := func(i int64) int64 { return (i + i/3) * second }
	answeredLater := steady(500).tabulated(uneven)
	answeredLater[7].t3++
	for name, c := range map[string]struct {
		log                 testLog
		rowTime             float64
		sawtooth, intervals bool
	}{
		"fine":                  {log: steady(500)},
		"equal coarse ticks":    {log: steady(500).ticking(ms, ms)},
		"a tick within scatter": {log: steady(500).ticking(1, 10*us), sawtooth: true},
		"a tick beyond scatter": {log: steady(500).skewed(37*us).ticking(1, 10*ms), sawtooth: true, intervals: true},
		"times cut off":         {log: steady(500).skewed(ms).tabulated(uneven), rowTime: 1, sawtooth: true},
		"an even poll":          {log: steady(500).skewed(ms).tabulated(func(i int64) int64 { return i * second })},
		"real exchanges":        {log: answeredLater},
	} {
		line := run(t, c.log)
		s, drifted := line.Series, math.Abs(line.Drift)*c.rowTime
		if line.Resolution.RowTime != c.rowTime || s.Sawtooth != c.sawtooth || s.Intervals != c.intervals {
			t.Errorf("%s: row time %g, sawtooth %t, intervals %t", name, line.Resolution.RowTime, s.Sawtooth, s.Intervals)
		}
		if s.Tick < drifted || s.Rounding < drifted*drifted/12 {
			t.Errorf("%s: tick %g and rounding %g leave out a drift of %g", name, s.Tick, s.Rounding, drifted)
		}
	}
}

func TestATimerWithDelaysBelowATickDoesNotDither(t *testing.T) {
	for trip, want := range map[int64]bool{0: false, 2 * ms: true} {
		log := make(testLog, 100)
		for i := range log {
			sent := int64(i) * second
			remote := sent + int64(i%3)*ms
			log[i] = stamps{sent, remote, remote, sent + trip + int64(i%10/9)*ms}
		}
		if got := run(t, log).Resolution; got.Dithered != want || !got.PhaseLocked {
			t.Errorf("round trips of %d ns: got %+v", trip, got)
		}
	}
}
